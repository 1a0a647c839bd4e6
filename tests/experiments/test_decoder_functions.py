"""A plain function of the user's is a decoder."""

import traceback
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import pytest

import sourlas_ref as ref
from sourlas_ref import fast
from sourlas_ref.experiments import Setup, compare, measure_basin, read_sweep, simulate, sweep
from sourlas_ref.pipeline import Problem
from sourlas_ref.pipeline.families import FAMILIES

PLANTED = Setup({2: 3, 3: 1}, 30, 0.2, start=0.5, trials=2, words=3)


def descent(problem, rng):
    spins = problem.start
    if spins is None:
        spins = ref.blind_start(problem.checks, problem.couplings, problem.n, problem.beta, rng)
    return fast.run_cascade(problem.checks, problem.couplings, spins)


def exact(problem, rng):
    model = problem.with_prior_terms()
    solution = ref.solve_exactly(model.checks, model.couplings, model.n, model.beta)
    return tuple(1.0 if m > 0 else -1.0 for m in solution["magnetizations"])


class OwnError(ValueError):
    pass


def broken(problem, rng):
    raise OwnError("my own words")


def test_a_function_that_does_descent_gives_the_results_of_descent(tmp_path):
    mine = replace(PLANTED, decoder=descent)
    assert simulate(mine) == simulate(PLANTED)
    assert simulate(mine)["bit_errors"] > 0
    assert measure_basin(mine) == measure_basin(PLANTED)
    sweep(tmp_path / "s.csv", [PLANTED, mine])
    ours, theirs = sorted(read_sweep(tmp_path / "s.csv"), key=lambda point: point["decoder"])
    assert theirs["decoder"].startswith("descent-")
    assert theirs["bit_error_rate"] == ours["bit_error_rate"]


def test_a_function_finds_its_own_blind_start():
    blind = replace(PLANTED, start=None)
    mine = simulate(replace(blind, decoder=descent))
    assert mine["overlaps"] == simulate(blind)["overlaps"]
    assert (mine["start_sweeps"], mine["side_information"]) == (0, False)


@pytest.mark.parametrize("family", [name for name in FAMILIES if FAMILIES[name].binary])
@pytest.mark.slow
def test_a_function_decodes_every_binary_family(family):
    profile = {"gallager": {4: 0.5}}.get(family, {1: 1, 3: 1})
    n = 8 if family == "gallager" else 3
    setup = Setup(
        profile,
        n,
        sigma=1.2,
        words=40,
        family=family,
        decoder=exact,
        reach={"one-way": 1}.get(family),
    )
    mine = simulate(setup)
    ours = simulate(replace(setup, decoder="exact")) if family != "one-way" else None
    assert 0 < mine["bit_error_rate"][0] < 0.3
    assert simulate(replace(setup, sigma=0.2))["bit_errors"] == 0
    assert ours is None or ours["overlaps"] == mine["overlaps"]


def test_a_function_is_refused_where_it_would_be_ignored():
    for change, cause in [
        ({"family": "multilevel", "q": 3}, "supports only --decoder descent"),
        ({"stages": [2, 3]}, "takes no --stages"),
        ({"program": "python"}, "not both"),
    ]:
        with pytest.raises(ValueError, match=cause):
            replace(PLANTED, decoder=descent, **change)


def test_a_function_is_called_once_a_word_and_cannot_change_the_code():
    seen = []

    def vandal(problem, rng):
        assert isinstance(problem, Problem)
        seen.append(repr(problem.checks))
        problem.checks[0].clear()
        problem.checks.pop()
        return problem.start

    summary = simulate(replace(PLANTED, decoder=vandal, start=1, trials=1, words=40))
    assert (len(seen), len(set(seen)), summary["overlap"]) == (40, 1, 1)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (None, "NoneType"),
        ({"bits": [1] * 30}, "NoneType"),
        ([1] * 29, "29 values"),
        ([0, 1] * 15, "convert bits with to_spins"),
        ([0.5] * 30, "not 0.5"),
        (iter([1] * 30), "list_iterator"),
        ({"spins": [1] * 30, "stages": [3, 4]}, "k, sweeps, spins"),
    ],
)
def test_a_malformed_answer_gets_one_line(answer, cause):
    with pytest.raises(
        ValueError, match=f"^the decoder must (return 30 spins|answer as).*{cause}"
    ) as error:
        simulate(replace(PLANTED, decoder=lambda problem, rng: answer))
    assert "\n" not in str(error.value)


def test_words_that_report_different_stages_are_still_counted():
    def fickle(problem, rng):
        stages = [2, 3] if rng.random() < 0.5 else [3]
        return fast.run_cascade(problem.checks, problem.couplings, problem.start, stages)

    summary = simulate(replace(PLANTED, decoder=fickle, words=10))
    assert summary["stages"] == []
    assert summary["bit_errors"] == round(sum(15 * (1 - m) for m in summary["overlaps"]))


def test_the_users_exception_keeps_its_type_and_its_traceback(tmp_path):
    setup = replace(PLANTED, decoder=broken)
    runs = simulate, measure_basin, lambda s: compare([s]), lambda s: sweep(tmp_path / "s", [s])
    for run in runs:
        with pytest.raises(OwnError, match=r"^my own words$") as error:
            run(setup)
        assert traceback.extract_tb(error.tb)[-1].name == "broken"


@pytest.mark.slow
def test_processes_change_nothing(tmp_path):
    mine = replace(PLANTED, decoder=descent)
    with ProcessPoolExecutor(2) as pool:
        assert simulate(mine, pool) == simulate(mine)
        assert measure_basin(mine, pool) == measure_basin(mine)
        assert compare([PLANTED, mine], pool) == compare([PLANTED, mine])
        assert sweep(tmp_path / "pool.csv", [mine], pool) == sweep(tmp_path / "here.csv", [mine])
        with pytest.raises(OwnError) as error:
            simulate(replace(PLANTED, decoder=broken), pool)
    assert "in broken" in str(error.value.__cause__)
    assert (tmp_path / "pool.csv").read_text() == (tmp_path / "here.csv").read_text()


@pytest.mark.parametrize("words", [1, 20])
@pytest.mark.parametrize(
    ("checks", "cause"), [([[0, 0]], "twice"), ([[-1]], "spin -1"), ([], "at least one check")]
)
def test_a_construction_that_is_not_a_code_is_refused(checks, cause, words):
    with pytest.raises(ValueError, match=cause):
        simulate(replace(PLANTED, words=words, build=lambda n, profile, rng: checks))


def test_a_sweep_stores_the_rate_that_a_construction_really_has(tmp_path):
    def single(n, profile, rng):
        return [[i] for i in range(n)]

    sweep(tmp_path / "s.csv", [replace(PLANTED, build=single)])
    assert read_sweep(tmp_path / "s.csv")[0]["rate"] == 1
