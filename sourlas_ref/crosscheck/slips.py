"""The usual slips of convention. Each is tried by making the reference commit it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from .criteria import fault_in
from .ops import Answer, Case
from .protocol import answer, length

Slip = tuple[str, Answer]  # in words, and the answer that it would give

OPPOSITE_MAP = "the opposite bit-to-spin map: here bit 1 is spin +1, and bit 0 is spin -1"
UNSIGNED = "couplings mapped like message bits, without the sign (-1)^(K+1)"
MIRRORED = "a mirrored state: every spin has the opposite sign"
OPPOSITE_SIGN = "the opposite sign of J or H: here H = -sum of J S...S"
RATIOS = "log-likelihood ratios instead of fields: a field is half of ln(P(+1) / P(-1))"

TOO_LONG = 100_000  # characters; a longer case would be slow to answer once for each slip
FEWEST_CASES = 2  # one match may be chance


def scaled(factor: float, values: Sequence[float]) -> list[float]:
    return [factor * x for x in values]


def mirrored(record: Answer) -> Answer:
    """S -> -S in every state of a case or an answer, and in all that changes sign with it."""
    new = dict(record)
    for key in record.keys() & {"spins", "priors", "fields", "magnetizations"}:
        new[key] = scaled(-1, record[key])
    if "ground_states" in record:
        new["ground_states"] = sorted(scaled(-1, state) for state in record["ground_states"])
    if "trace" in record:
        new["trace"] = [mirrored(sweep) for sweep in record["trace"]]
    return new


def slips_for(case: Case) -> Iterator[Slip]:
    """Each slip that could touch this case."""
    if case["op"] == "decode":  # under the other slips, decoders need not agree
        yield MIRRORED, mirrored(case["expected"])
        return
    right = answer(case)
    if case["op"] == "encode":
        yield OPPOSITE_MAP, right | {"couplings": [1 - 2 * t for t in right["codeword"]]}
        yield UNSIGNED, right | {"couplings": [2 * t - 1 for t in right["codeword"]]}
        return
    yield MIRRORED, mirrored(right)
    yield OPPOSITE_MAP, mirrored(answer(mirrored(case)))
    yield OPPOSITE_SIGN, answer(case | {"couplings": scaled(-1, case["couplings"])})
    if "fields" in right:
        yield from ratio_slips(case, right)
    if "beta" in case:
        for name, factor in ("half", 0.5), ("twice", 2):
            words = f"a temperature convention: it acts as if beta were {name} as large"
            yield words, answer(case | {"beta": factor * case["beta"]})
    if case["op"] == "cascade":
        yield from rule_slips(case)


def ratio_slips(case: Case, right: Answer) -> Iterator[Slip]:
    """With either sign, and with the priors read as fields or as ratios too."""
    for factor in 2, -2:
        yield RATIOS, {"fields": scaled(factor, right["fields"])}
        if "priors" in case:
            misread = answer(case | {"priors": scaled(1 / factor, case["priors"])})
            yield RATIOS, {"fields": scaled(factor, misread["fields"])}


def rule_slips(case: Case) -> Iterator[Slip]:
    for ties in "flip", "keep", "minus":
        words = f"another tie rule: it uses '{ties}' where '{case['ties']}' is asked for"
        yield words, answer(case | {"ties": ties})
    for order in "sequential", "parallel":
        words = f"another order: it is {order} where {case['order']} is asked for"
        yield words, answer(case | {"order": order})


def recognise(answered: Sequence[tuple[Case, Answer]]) -> list[str]:
    """The slips that explain the answers to one op.

    A slip must predict the answer in every case where it would show, and between them the slips
    must predict every wrong answer. Otherwise the bug is something else, and none is named.
    """
    answered = [(case, got) for case, got in answered if length(case) <= TOO_LONG]
    wrong = {number for number, (case, got) in enumerate(answered) if fault_in(case, got)}
    if not wrong:
        return []
    shows: dict[str, set[int]] = defaultdict(set)
    explains: dict[str, set[int]] = defaultdict(set)
    for number, (case, got) in enumerate(answered):
        for words, slipped in slips_for(case):
            if "error" in slipped or not would_show(case, slipped, got):
                continue
            shows[words].add(number)
            if not fault_in(case | {"expected": slipped}, got):
                explains[words].add(number)
    consistent = {words: cases for words, cases in explains.items() if cases == shows[words]}
    explained = set().union(*consistent.values())
    if len(explained) < FEWEST_CASES or not wrong <= explained:
        return []
    return [
        f"{words} (explains {len(cases)} of the {len(cases)} cases where it would show)"
        for words, cases in consistent.items()
        if not any(cases < others for others in consistent.values())
    ]


def would_show(case: Case, slipped: Answer, got: Answer) -> bool:
    """Would the slip spoil the part of the answer that this backend gives?"""
    given = {key: value for key, value in slipped.items() if key in got}
    return fault_in(case, given | {"unsupported": got.get("unsupported")}) is not None
