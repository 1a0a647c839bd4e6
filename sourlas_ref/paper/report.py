"""The saved numbers as a Markdown page."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import inf

from ..experiments.intervals import mean_and_error
from ..experiments.summary import LOST
from .claims import topics
from .measure import Results
from .plan import TABLE_FLIP
from .readings import OURS
from .verdicts import NO_CLAIM, RULE, VERDICTS, Claim, Topic, verdict, worst

FULL_N = 10_000
FIGURES = {
    "why-cascade.png": "Against K: the noise that can be borne, and the start that descent needs",
    "figure-1.png": "Figure 1: where the pairs end, and the basin of the complete system",
    "mean-field.png": "The mean-field maps of cases (a), (b) and (c), with their fixed points",
    "flip-rate.png": "Overlap against flip rate, with Shannon's bound",
}


def paper_cell(claim: Claim) -> str:
    if claim.paper is None:
        return "none"
    if isinstance(claim.paper, str):
        return claim.paper
    least, most = claim.paper
    if most == inf:
        return f"above {least:g}"
    if least == -inf:
        return f"below {most:g}"
    return f"{least:g} to {most:g}"


def our_cell(claim: Claim) -> str:
    if not claim.values:
        return ""
    mean, error = mean_and_error(claim.values)
    digits = 1 if mean > 2 else 4  # only counts of sweeps are so large
    mean = round(mean, digits) or 0.0  # never -0.0
    if error is None:
        return f"{mean:.{digits}f}"
    return f"{mean:.{digits}f} ± {error:.{digits}f}"


def cells(claim: Claim) -> dict[str, str]:
    return {
        "claim": claim.text,
        "reading": claim.reading,
        "paper": paper_cell(claim),
        "cavity": "" if claim.cavity is None else f"{claim.cavity:.4f}",
        "ours": our_cell(claim),
        "verdict": verdict(claim),
    }


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def by_reading(topic: Topic) -> dict[str, list[Claim]]:
    """Empty if the topic leaves nothing to be read in more than one way."""
    rows = defaultdict(list)
    for claim in topic.claims:
        if claim.reading:
            rows[claim.reading].append(claim)
    return dict(rows)


def claims_table(topic: Topic) -> str:
    """A row for each claim."""
    columns = ["claim", "paper", "cavity", "ours", "verdict"]
    if topic.claims[0].cavity is None:
        columns.remove("cavity")
    rows = [[row[column] for column in columns] for row in map(cells, topic.claims)]
    return markdown_table(columns, rows)


def marked_cell(claim: Claim) -> str:
    """Bold if it is borne out, and in italics if it is close."""
    mark = {"borne out": "**", "close": "*"}.get(verdict(claim), "")
    return f"{mark}{our_cell(claim)}{mark}"


def readings_table(readings: dict[str, list[Claim]]) -> str:
    """A row for each reading, and a column for each claim."""
    first = next(iter(readings.values()))
    header = ["reading", *(claim.text for claim in first), "verdict"]
    rows = [["the paper", *map(paper_cell, first), ""]]
    for label, claims in readings.items():
        rows.append([label, *map(marked_cell, claims), worst(claims)])
    return markdown_table(header, rows)


def values_table(readings: dict[str, list[Claim]]) -> str:
    """The same, for numbers of which the paper says nothing."""
    first = next(iter(readings.values()))
    header = ["reading", *(claim.text for claim in first)]
    rows = [[label, *map(our_cell, claims)] for label, claims in readings.items()]
    return markdown_table(header, rows)


def where_it_holds(readings: dict[str, list[Claim]]) -> str:
    sentences = []
    for word in "borne out", "close":
        labels = [label for label, claims in readings.items() if worst(claims) == word]
        if len(labels) == len(readings):
            sentences.append(f"{word.capitalize()} under every reading.")
        elif labels:
            sentences.append(f"{word.capitalize()} under: {'; '.join(labels)}.")
    return " ".join(sentences) or "No reading bears all of it out."


def tally(topic: Topic) -> str:
    """As in "of 3 readings: 2 borne out, 1 close"."""
    readings = by_reading(topic)
    if readings:
        counts = Counter(map(worst, readings.values()))
    else:
        counts = Counter(map(verdict, topic.claims))
    words = [*reversed(VERDICTS), NO_CLAIM]
    if counts.total() == 1:
        return next(iter(counts))
    parts = [f"{counts[word]} {word}" for word in words if counts[word]]
    return f"of {counts.total()} {'readings' if readings else 'rows'}: {', '.join(parts)}"


def opening(results: Results) -> Iterator[str]:
    quick = results["n"] < FULL_N
    command = f"sourlas paper --out DIR --seed {results['seed']}"
    if quick:
        command += " --quick"
    yield "# Kanter and Saad's claims, measured"
    yield (
        f"Written by `{command}` from the numbers in [results.json](results.json).\n"
        f"Unless a topic says otherwise: N = {results['n']:,}, f = {TABLE_FLIP}, and sequential"
        f" descent with {OURS}.\nA start is an overlap planted by us, which is side information."
        f" Each of the {results['trials']} trials has its own code, message and noise."
    )
    if quick:
        yield (
            "**This is a quick run. Codes this short often fail, so its verdicts say little about"
            " the paper.**"
        )


def failed_words(results: Results) -> str:
    """Those of the runs that could hide a failure in a mean: a few lost words, or no halt."""
    rows = []
    for name, run in results["runs"].items():
        if name.startswith(("basin", "partial")):
            continue
        trials = len(run["values"])
        lost = sum(m < LOST for m in run["values"])
        halted = run.get("halted")  # older results do not say
        restless = halted.count(False) if halted and run["decoder"] != "thermal" else 0
        if 0 < lost < trials or restless:
            unhalted = f"{restless} of {trials}" if halted else ""
            rows.append([name, f"{lost} of {trials}", unhalted])
    return markdown_table(["run", f"below overlap {LOST}", "last stage did not halt"], rows)


def is_judged(topic: Topic) -> bool:
    return worst(topic.claims) != NO_CLAIM


def paragraphs(results: Results) -> Iterator[str]:
    found = topics(results)
    judged = filter(is_judged, found)
    yield from opening(results)
    yield markdown_table(["topic", "verdicts"], [(topic.title, tally(topic)) for topic in judged])
    yield "## The rule"
    yield RULE
    yield "Our numbers carry ± one standard error. **Bold** is borne out, and *italic* is close."
    for topic in found:
        yield f"## {topic.title}"
        yield topic.note
        readings = by_reading(topic)
        if not is_judged(topic):
            yield values_table(readings)
        elif readings:
            yield readings_table(readings)
            yield where_it_holds(readings)
        else:
            yield claims_table(topic)
    yield "## Failed words"
    yield (
        "Every word is counted in the means above. In these runs only some of the words failed,"
        " or some reached the limit on sweeps."
    )
    yield failed_words(results)
    yield "## Figures"
    yield "Error bars are one standard error."
    for name, caption in FIGURES.items():
        yield f"![{caption}]({name})"


def report_text(results: Results) -> str:
    return "\n\n".join(paragraphs(results)) + "\n"
