"""The command `sourlas paper`, which measures the paper's claims and writes a report on them."""

import os
from importlib.util import find_spec
from pathlib import Path

from .._inputs import require
from ..formats.text import atomic_file, require_writable, write_text
from ..paper.claims import topics
from ..paper.measure import Results, measure, read_results, results_text
from ..paper.report import FIGURES, FULL_N, cells, report_text
from ..pictures.canvas import as_png
from ..pictures.paper import DRAWINGS
from .console import progress, report, table, warn, workers
from .options import Args, Commands, add_command

TABLE_COLUMNS = ("claim", "paper", "ours", "verdict")  # of the summary printed at the end


def register(commands: Commands) -> None:
    """Add the command and its options to the parser."""
    parser = add_command(commands, "paper", paper)
    parser.requires("out", metavar="DIR", type=Path, help="the folder to write the files into")
    parser.accepts(
        "quick", action="store_true", help="use N = 1,000 and 4 trials instead of 10,000 and 10"
    )
    parser.accepts(
        "redraw",
        action="store_true",
        help="only redraw the report and figures, from DIR/results.json",
    )
    parser.accepts("jobs", default=min(os.cpu_count() or 1, 8))
    parser.accepts("seed", "force", "json")


def paper(args: Args) -> None:
    """measure the claims of Kanter and Saad's paper, and write results, a report and figures"""
    numbers = args.out / "results.json"
    if not args.redraw:
        measure_into(numbers, args)
    results = read_results(numbers)
    try:
        rows = claim_rows(results)
        files = render_files(results)
    except (LookupError, TypeError, AttributeError, ArithmeticError, ValueError) as error:
        raise ValueError(f"{numbers} is incomplete: {error!r}") from None
    write_all(args.out, files, args.force)
    if not find_spec("matplotlib"):
        warn("the figures need matplotlib: install it, and run this command again with --redraw")

    headline = [["Table 1", *TABLE_COLUMNS[1:]]]
    for row in rows:
        if row["topic"] == "Table 1":
            headline.append([row[key].replace("±", "+-") for key in TABLE_COLUMNS])
    ending = f"All {len(rows)} comparisons are in {args.out / 'report.md'}."
    report(args, {"claims": rows}, [*table(headline), ending])


def measure_into(numbers: Path, args: Args) -> None:
    """Run all the simulations and save their numbers, after checking that DIR can be written to."""
    folder = numbers.parent
    require(folder.is_dir() or not folder.exists(), f"{folder} is a file, not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    for name in numbers.name, "report.md", *FIGURES:
        require_writable(folder / name, args.force)
    n, trials = (1000, 4) if args.quick else (FULL_N, 10)
    with workers(args.jobs) as executor:
        results = measure(n, trials, args.seed, executor, progress)
    write_text(numbers, results_text(results), args.force)


def claim_rows(results: Results) -> list[dict[str, str]]:
    """Return one row of text for each comparison with the paper, as `--json` prints them."""
    rows = []
    for topic in topics(results):
        rows += [{"topic": topic.title} | cells(claim) for claim in topic.claims]
    return rows


def render_files(results: Results) -> dict[str, bytes]:
    """Return the contents of report.md, and of the plots if matplotlib is installed, by name."""
    files = {"report.md": report_text(results).encode("utf-8")}
    if find_spec("matplotlib"):
        for name, draw in DRAWINGS.items():
            files[name] = as_png(draw(results))
    return files


def write_all(folder: Path, files: dict[str, bytes], force: bool) -> None:
    """Write all the files into the folder, or none of them if one cannot be written.

    An existing file with different contents may have been edited by hand, so it is replaced only if
    `force` is true.
    """
    for name, content in files.items():
        path = folder / name
        require_writable(path, overwrite=True)
        differs = path.is_file() and path.read_bytes() != content
        require(
            force or not differs,
            f"{path} exists with different contents (it was edited, or made from other results"
            " or by another version); use --force to replace it",
        )
    for name, content in files.items():
        with atomic_file(folder / name, overwrite=True) as draft:
            draft.write_bytes(content)
