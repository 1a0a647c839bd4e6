"""Format the stored numbers, and the verdicts on them, as the Markdown page report.md."""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

from ..experiments.intervals import mean_and_error
from ..experiments.totals import STALLED_OVERLAP
from .claims import topics
from .measure import Results
from .plan import PLAIN, TABLE_FLIP
from .readings import DEFAULT_READING
from .verdicts import NO_CLAIM, RULE, Claim, Topic, verdict, worst_verdict

FULL_N = 10_000  # the paper's message length; a run with shorter messages is a quick run
FIGURES = {
    "why-cascade.png": "The MAP threshold and the initial overlap that descent needs, against K",
    "exit-chart.png": "EXIT chart of pairs alone, large checks alone, and the cascade",
    "figure-1.png": "The paper's Figure 1, by mean field and by simulation",
    "mean-field.png": "The mean-field maps of cases (a), (b) and (c), with their fixed points",
    "flip-rate.png": "Bit error rate against flip rate, with Shannon's bound",
}

# The settings that `poor_words_table` shows, and plain descriptions of some stored values.
SETTINGS = ("flip", "start", "ties", "order", "stages", "decoder", "build")
PLAIN_WORDS = {
    "build careless": "Poisson ensemble",
    "build loopy": "with 4-cycles",
    "start None": "blind",
}


def printed_cell(claim: Claim) -> str:
    """Return the number that the paper prints for a claim, or "" if it prints none."""
    return claim.expected if isinstance(claim.expected, str) else ""


def criterion_cell(claim: Claim) -> str:
    """Return the range that we accept for a claim that the paper makes in words, or else ""."""
    if not isinstance(claim.expected, tuple):
        return ""
    least, most = claim.expected
    if most == inf:
        return f"above {least:g}"
    if least == -inf:
        return f"below {most:g}"
    return f"{least:g} to {most:g}"


def our_cell(claim: Claim) -> str:
    """Return our measured mean and its standard error, or "" if the simulation is missing."""
    if not claim.values:
        return ""
    mean, error = mean_and_error(claim.values)
    digits = 1 if mean > 2 else 4  # only counts, of sweeps or of minima, are so large
    mean = round(mean, digits) or 0.0  # avoids printing -0.0
    if error is None:
        return f"{mean:.{digits}f}"
    return f"{mean:.{digits}f} ± {error:.{digits}f}"


def cells(claim: Claim) -> dict[str, str]:
    """Return the texts that describe one claim, such as the paper's value, ours and the verdict.

    The keys of the dict are those that `sourlas paper --json` prints.
    """
    return {
        "claim": claim.text,
        "reading": claim.reading,
        "paper": printed_cell(claim) or "none",
        "criterion": criterion_cell(claim),
        "cavity": "" if claim.cavity is None else f"{claim.cavity:.4f}",
        "ours": our_cell(claim),
        "verdict": verdict(claim),
    }


def marked_cell(claim: Claim) -> str:
    """Return our measurement in bold if it confirms the claim, and in italics if it nearly does."""
    mark = {"borne out": "**", "close": "*"}.get(verdict(claim), "")
    return f"{mark}{our_cell(claim)}{mark}"


def markdown_table(rows: list[list[str]]) -> str:
    """Return a Markdown table with the first row as its header, leaving out any empty column."""
    columns = []
    for header, *body in zip(*rows, strict=True):
        if any(body):
            columns.append([header, "---", *body])
    lines = zip(*columns, strict=True)
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def claims_table(topic: Topic) -> str:
    """Return a Markdown table with a row for each claim in one section of the report.

    It is for sections that do not compare several guesses at the paper's unstated settings.
    """
    rows = [["claim", "the paper", "our criterion", "ours", "verdict"]]
    for claim in topic.claims:
        expected = printed_cell(claim), criterion_cell(claim)
        rows.append([claim.text, *expected, our_cell(claim), verdict(claim)])
    return markdown_table(rows)


def readings_table(topic: Topic) -> str:
    """Return a table with a row for each guess at the paper's settings, and a column per claim.

    The first rows give the paper's numbers, and the ranges that we accept where it gives none.
    """
    readings = defaultdict(list)
    for claim in topic.claims:
        readings[claim.reading].append(claim)
    first = next(iter(readings.values()))

    rows = [["reading", *(claim.text for claim in first), "verdict"]]
    for label, cell in ("the paper", printed_cell), ("our criterion", criterion_cell):
        if any(map(cell, first)):
            rows.append([label, *map(cell, first), ""])
    for label, claims in readings.items():
        rows.append([label, *map(marked_cell, claims), worst_verdict(claims)])
    if worst_verdict(topic.claims) == NO_CLAIM:
        rows = [row[:-1] for row in rows]
    return markdown_table(rows)


def opening(results: Results) -> Iterator[str]:
    """Yield the title, and the paragraphs that say how the numbers were made."""
    quick = results["n"] < FULL_N
    command = f"sourlas paper --out DIR --seed {results['seed']}"
    if quick:
        command += " --quick"
    yield "# Kanter and Saad's claims, measured"
    yield (
        f"Written by `{command}` from the numbers in [results.json](results.json).\n"
        "Like the paper, we give the final overlap m. The bit error rate is (1 - m)/2."
        " The profile `2:5,9:2` has 5N checks with K = 2 and 2N with K = 9."
    )
    yield (
        f"Unless a topic says otherwise, N = {results['n']:,}, f = {TABLE_FLIP}, and the decoder"
        f' is sequential descent with {DEFAULT_READING}.\n"From 0.1" means that the decoder'
        " starts at overlap 0.1 with the message, which is side information.\nA tie is a spin in"
        " zero field: `flip` reverses it, `random` tosses a coin, `keep` leaves it, and `minus`"
        f" sets it to -1.\nEach of the {results['trials']} trials has its own code, message and"
        " noise."
    )
    if quick:
        yield (
            "**This is a quick run. Codes this short often fail, so its verdicts say little about"
            " the paper.**"
        )


def poor_words_table(results: Results) -> str:
    """Return a Markdown table of the simulations whose mean overlap hides failures to decode.

    A simulation is listed if some of its trials, but not all, ended with an overlap below
    STALLED_OVERLAP, or if the decoder did not halt in some trial.
    """
    usual = results["runs"][f"table {PLAIN}"]
    rows = [["profile", "settings", f"overlap below {STALLED_OVERLAP}", "last stage did not halt"]]
    for name, run in results["runs"].items():
        # The report's tables show no mean overlap of these runs.
        if name.startswith(("basin", "partial", "minima", "bias", "flip")):
            continue
        low = sum(m < STALLED_OVERLAP for m in run["values"])
        halted = run.get("halted")  # the results of release 1.0 lack this
        unhalted = halted.count(False) if halted and run["decoder"] != "thermal" else 0
        if 0 < low < results["trials"] or unhalted:
            changes = []
            for key in SETTINGS:
                if run[key] != usual[key]:
                    change = f"{key} {run[key]}"
                    changes.append(PLAIN_WORDS.get(change, change))
            row = [f"`{run['profile']}`", ", ".join(changes), str(low)]
            rows.append([*row, str(unhalted) if halted else ""])
    return markdown_table(rows)


def paragraphs(results: Results) -> Iterator[str]:
    """Yield the headings, paragraphs and tables of the report, in order."""
    yield from opening(results)
    yield "## The rule"
    yield RULE
    for topic in topics(results):
        yield f"## {topic.title}"
        yield topic.note
        yield readings_table(topic) if topic.claims[0].reading else claims_table(topic)
    yield "## Words that a mean could hide"
    yield (
        "The means above include every word. In these runs, only some of the"
        f" {results['trials']} words ended at a low overlap, or some reached the limit on sweeps."
        " A word that ends near the mirror image of the message has a low overlap too."
    )
    yield poor_words_table(results)
    yield "## Figures"
    yield "Error bars are one standard error."
    for name, caption in FIGURES.items():
        yield f"![{caption}]({name})"


def report_text(results: Results) -> str:
    """Return the whole text of report.md."""
    return "\n\n".join(paragraphs(results)) + "\n"
