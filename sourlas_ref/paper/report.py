"""The saved numbers as a Markdown page."""

from collections.abc import Iterator
from itertools import groupby
from math import inf

from ..experiments.summary import LOST, mean_and_error
from .claims import RULE, Claim, claims, verdict
from .measure import Results

FIGURES = {
    "figure-1.png": "Figure 1: where the pairs end, and the basin of the complete system",
    "mean-field.png": "The mean-field maps of cases (a), (b) and (c), with their fixed points",
    "flip-rate.png": "Overlap against flip rate, with Shannon's bound",
}


def cells(claim: Claim) -> tuple[str, str, str, str]:
    mean, error = mean_and_error(claim.values)
    ours = (
        f"{mean:.1f} ± {error:.1f}"
        if mean > 5
        else f"{mean:.4f}" + ("" if error is None else f" ± {error:.4f}")
    )
    if isinstance(claim.paper, str):
        return claim.text, claim.paper, ours, verdict(claim)
    least, most = claim.paper
    return (
        claim.text,
        f"above {least:g}" if most == inf else f"{least:g} to {most:g}",
        ours,
        verdict(claim),
    )


def report_lines(results: Results) -> Iterator[str]:
    n, trials, seed = results["n"], results["trials"], results["seed"]
    yield "# Kanter and Saad's claims, measured\n"
    command = f"sourlas paper --out DIR --seed {seed}{' --quick' * (n < 10_000)}"
    yield f"Written by `{command}` from the numbers in [results.json](results.json)."
    yield f"Unless a row says otherwise: N = {n:,}, f = 0.25, sequential descent with `flip` ties, and a start planted"
    yield f"at overlap 0.1, which is side information. Each of the {trials} trials has its own code, message and noise."
    if n < 10_000:
        yield "\n**This is a quick run. Codes this short often fail, so its verdicts say little about the paper.**"
    yield f"\n## The rule\n\n{RULE}"
    for topic, rows in groupby(claims(results), lambda claim: claim.topic):
        title, _, detail = topic.partition(" (") if topic.endswith(")") else (topic, "", "")
        yield f"\n## {title}\n" + f"\nMeasured: {detail[:-1]}.\n" * bool(detail)
        yield "| | paper | ours ± standard error | verdict |\n|---|---|---|---|"
        yield from (f"| {' | '.join(cells(claim))} |" for claim in rows)
    yield f"\n## Failed words\n\nThese ended below overlap {LOST}. They are counted in the means above.\n"
    yield "| run | failed |\n|---|---|"
    for name, run in results["runs"].items():
        if (lost := sum(m < LOST for m in run["values"])) and not name.startswith(
            ("basin", "partial", "flip", "case c")
        ):
            yield f"| {name} | {lost} of {trials} |"
    yield "\n## Figures\n\nError bars are one standard error."
    yield from (f"\n![{caption}]({name})" for name, caption in FIGURES.items())
