"""`sourlas paper`."""

import os
from importlib.util import find_spec
from pathlib import Path

from .._inputs import require
from ..formats.text import may_write, whole_file, write_text
from ..paper.claims import topics
from ..paper.measure import Results, measure, read_results, results_text
from ..paper.report import FIGURES, FULL_N, cells, report_text
from ..pictures.canvas import as_png
from ..pictures.paper import DRAWINGS
from .console import progress, report, table, warn, workers
from .options import Args, Commands, add_command

HEADLINE = ("claim", "paper", "cavity", "ours", "verdict")


def register(commands: Commands) -> None:
    parser = add_command(commands, "paper", paper)
    parser.requires("out", metavar="DIR", type=Path)
    parser.accepts(
        "quick", action="store_true", help="N = 1,000 and 4 trials, in place of 10,000 and 10"
    )
    parser.accepts(
        "redraw", action="store_true", help="remake the report and figures from DIR's numbers"
    )
    parser.accepts("jobs", default=min(os.cpu_count() or 1, 8))
    parser.accepts("seed", "force", "json")


def paper(args: Args) -> None:
    """measure every claim of the paper, and write numbers, a report and figures"""
    numbers = args.out / "results.json"
    if not args.redraw:
        measure_into(numbers, args)
    results = read_results(numbers)
    try:
        rows = claim_rows(results)
        files = made_from(results)
    except (LookupError, TypeError, AttributeError, ArithmeticError, ValueError) as error:
        raise ValueError(f"{numbers} is incomplete: {error!r}") from None
    write_all(args.out, files, args.force)
    if not find_spec("matplotlib"):
        warn("no figures, as matplotlib is not installed; install it and add --redraw")

    headline = [["Table 1", *HEADLINE[1:]]]
    for row in rows:
        if row["topic"] == "Table 1":
            headline.append([row[key].replace("±", "+-") for key in HEADLINE])
    ending = f"All {len(rows)} comparisons are in {args.out / 'report.md'}."
    report(args, {"claims": rows}, [*table(headline), ending])


def measure_into(numbers: Path, args: Args) -> None:
    folder = numbers.parent
    require(folder.is_dir() or not folder.exists(), f"{folder} is a file, not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    require(os.access(folder, os.W_OK), f"{folder} cannot be written to")
    for name in numbers.name, "report.md", *FIGURES:
        may_write(folder / name, args.force)
    n, trials = (1000, 4) if args.quick else (FULL_N, 10)
    with workers(args.jobs) as executor:
        results = measure(n, trials, args.seed, executor, progress)
    write_text(numbers, results_text(results), args.force)


def claim_rows(results: Results) -> list[dict[str, str]]:
    rows = []
    for topic in topics(results):
        rows += [{"topic": topic.title} | cells(claim) for claim in topic.claims]
    return rows


def made_from(results: Results) -> dict[str, bytes]:
    """The report, and the figures if they can be drawn, by the names of their files."""
    files = {"report.md": report_text(results).encode("utf-8")}
    if find_spec("matplotlib"):
        for name, draw in DRAWINGS.items():
            files[name] = as_png(draw(results))
    return files


def write_all(folder: Path, files: dict[str, bytes], force: bool) -> None:
    """Write every file or none. One that is there with other content may hold someone's edits."""
    for name, content in files.items():
        path = folder / name
        may_write(path, overwrite=True)
        differs = path.is_file() and path.read_bytes() != content
        require(
            force or not differs,
            f"{path} was edited, or made from other numbers or by another version;"
            " use --force to replace it",
        )
    for name, content in files.items():
        with whole_file(folder / name, overwrite=True) as draft:
            draft.write_bytes(content)
