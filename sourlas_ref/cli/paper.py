"""`sourlas paper` and `sourlas basin`."""

import json
import os
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from .._inputs import require
from ..experiments.basins import measure_basin
from ..formats.text import may_write, write_text
from ..paper.claims import claims
from ..paper.measure import measure, read_results
from ..paper.report import FIGURES, cells, report_lines
from ..pictures.canvas import canvas
from ..pictures.paper import draw_figure_1, draw_flip_rates, draw_maps
from .console import progress, report, table, workers
from .options import Args, add_command
from .simulate import setup_from


def register(commands: Any) -> None:
    add_command(
        commands,
        "basin",
        basin,
        "profile! n! flip! trials stages ties order seed jobs json",
        trials=10,
    )
    add_command(
        commands,
        "paper",
        paper,
        "out! quick redraw seed jobs force json",
        out={"metavar": "DIR", "type": Path},
        jobs=min(os.cpu_count() or 1, 8),
        quick={"action": "store_true", "help": "N = 1,000 and 4 trials, in place of 10,000 and 10"},
        redraw={"action": "store_true", "help": "remake the report and figures from DIR's numbers"},
    )


def basin(args: Args) -> None:
    """search for the least starting overlap from which descent converges"""
    setup = setup_from(args)
    with workers(args.jobs) as executor:
        result = measure_basin(setup, executor, progress)
    spread = "" if result["standard_error"] is None else f" +- {result['standard_error']:.3f}"
    found = f"basin {result['basin']:.3f}{spread} (trials: {args.trials}, each found to {result['resolution']:.3f})"
    report(
        args,
        result,
        [found, "The starts are planted, with independent errors. 1 means that none converges."],
    )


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
