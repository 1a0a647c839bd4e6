"""The usual slips of convention.

Each is tried by making the reference commit it, and comparing with the backend.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from .compare import difference
from .protocol import Answer, Case, answer


def scaled(factor: float, values: Any) -> Any:
    return [scaled(factor, x) for x in values] if isinstance(values, list) else factor * values


def mirrored(record: dict[str, Any]) -> dict[str, Any]:
    """S -> -S in every state, and in all that changes sign with it."""
    odd = ("spins", "priors", "fields", "magnetizations", "ground_states")
    new = {key: scaled(-1, value) if key in odd else value for key, value in record.items()}
    changes: dict[str, Callable[[Any], Any]] = {
        "ground_states": sorted,
        "trace": lambda steps: [*map(mirrored, steps)],
    }
    return new | {key: change(new[key]) for key, change in changes.items() if key in new}


def slips_for(case: Case) -> Iterator[tuple[str, Answer]]:
    """Each slip that could touch this case, and the answer that it would give."""
    op, right = case["op"], answer(case)
    opposite = "the opposite bit-to-spin map: here bit 1 is spin +1, and bit 0 is spin -1"
    if op == "encode":
        yield opposite, right | {"couplings": [1 - 2 * t for t in right["codeword"]]}
        unsigned = [2 * t - 1 for t in right["codeword"]]
        yield (
            "couplings mapped like message bits, without the sign (-1)^(K+1)",
            right | {"couplings": unsigned},
        )
        return
    yield "a mirrored state: every spin has the opposite sign", mirrored(right)
    yield opposite, mirrored(answer(mirrored(case)))
    yield (
        "the opposite sign of J or H: here H = -sum of J S...S",
        answer(case | {"couplings": scaled(-1, case["couplings"])}),
    )
    if "fields" in right:
        ratios = "log-likelihood ratios instead of fields: a field is half of ln(P(+1) / P(-1))"
        for factor in 2, -2:
            yield ratios, {"fields": scaled(factor, right["fields"])}
            if op == "belief":
                yield (
                    ratios,
                    {
                        "fields": scaled(
                            factor,
                            answer(case | {"priors": scaled(1 / factor, case["priors"])})["fields"],
                        )
                    },
                )
    if "beta" in case:
        for name, times in ("half", 0.5), ("twice", 2):
            yield (
                f"a temperature convention: it acts as if beta were {name} as large",
                answer(case | {"beta": times * case["beta"]}),
            )
    if op == "cascade":
        for ties in "flip", "keep", "minus":
            yield (
                f"another tie rule: it uses '{ties}' where '{case['ties']}' is asked for",
                answer(case | {"ties": ties}),
            )
        for order in "sequential", "parallel":
            yield (
                f"another order: it is {order} where {case['order']} is asked for",
                answer(case | {"order": order}),
            )


def recognise(answered: Sequence[tuple[Case, Answer]]) -> list[str]:
    """The slips that predict a backend's answers in most cases where they would show, unless
    another predicts more.
    """
    ops = {case["op"] for case, got in answered if difference(case["expected"], got)}
    shows: dict[tuple[str, str], set[int]] = defaultdict(set)
    explains: dict[tuple[str, str], set[int]] = defaultdict(set)
    for number, (case, got) in enumerate(answered):
        visible = {
            key: value for key, value in case["expected"].items() if key in got
        }  # no trace, if it gave none
        for name, slipped in slips_for(case) if case["op"] in ops else ():
            if "error" not in slipped and difference(visible, slipped):
                shows[case["op"], name].add(number)
                explains[case["op"], name].update(() if difference(slipped, got) else [number])
    likely = {slip: cases for slip, cases in explains.items() if 2 * len(cases) > len(shows[slip])}
    return [
        f"{op}: {name} (explains {len(cases)} of the {len(shows[op, name])} cases where it would show)"
        for (op, name), cases in likely.items()
        if not any(cases < others for others in likely.values())
    ]
