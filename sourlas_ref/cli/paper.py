"""`sourlas paper`."""

import json
import os
import sys
from importlib.util import find_spec
from pathlib import Path

from .._inputs import require
from ..formats.text import may_write, write_text
from ..paper.claims import claims
from ..paper.measure import measure, read_results
from ..paper.report import FIGURES, cells, report_lines
from ..pictures.canvas import canvas
from ..pictures.paper import draw_figure_1, draw_flip_rates, draw_maps
from .console import progress, report, table, workers
from .options import Args, Commands, add_command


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
        require(args.out.is_dir() or not args.out.exists(), f"{args.out} is a file, not a folder")
        args.out.mkdir(parents=True, exist_ok=True)
        require(os.access(args.out, os.W_OK), f"{args.out} cannot be written to")
        for name in numbers.name, "report.md", *FIGURES:
            may_write(args.out / name, args.force)
        with workers(args.jobs) as executor:
            results = measure(
                *((1000, 4) if args.quick else (10_000, 10)), args.seed, executor, progress
            )
        write_text(numbers, json.dumps(results).replace("]}, ", "]},\n") + "\n", args.force)
    results = read_results(numbers)
    try:
        page, rows = (
            "\n".join(report_lines(results)) + "\n",
            [(claim.topic, *cells(claim)) for claim in claims(results)],
        )
    except (LookupError, TypeError, ArithmeticError) as error:
        raise ValueError(f"{numbers} is incomplete: {error!r}") from None
    write_text(args.out / "report.md", page, overwrite=True)
    if find_spec("matplotlib"):
        for name, draw in zip(FIGURES, (draw_figure_1, draw_maps, draw_flip_rates), strict=True):
            with canvas(
                args.out / name, *((9, 3.6) if draw is draw_maps else (7, 4.6)), overwrite=True
            ) as figure:
                draw(figure, results)
    else:
        print(
            "sourlas: no figures, as matplotlib is not installed; install it and add --redraw",
            file=sys.stderr,
        )
    headline = [
        ("Table 1", "paper", "ours", "verdict"),
        *(row[1:] for row in rows if row[0] == "Table 1"),
    ]
    lines = [line.replace("±", "+-") for line in table(headline)]
    keys = "topic", "claim", "paper", "ours", "verdict"
    summary = {"claims": [dict(zip(keys, row, strict=True)) for row in rows]}
    report(args, summary, [*lines, f"All {len(rows)} rows are in {args.out / 'report.md'}."])
