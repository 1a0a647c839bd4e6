"""From a command's options to a matrix, and to a Setup."""

from dataclasses import fields
from typing import Any

from .._inputs import require
from ..experiments.setup import Setup
from ..extensions.gallager import gallager_code
from ..formats.matrices import read_matrix
from ..pipeline.families import FAMILIES
from ..pipeline.receiver import loses_more_than_sign, missing_rank, rank_warning
from ..records import Checks
from .console import warn
from .options import Args

MATRIX = ("profile", "n", "code", "transpose")
EXPERIMENT = (
    *("family", "parity", "q", "reach", "channel", "bias", "trials", "words", "seed"),
    *("decoder", "start", "stages", "ties", "order", "max_sweeps", "assumed_flip", "backend"),
)
LEAST_RATE = 0.2  # A matrix on its side has one message bit for each redundant check, so few.


def family_from(args: Args) -> str:
    family: str | None = getattr(args, "family", None)
    if getattr(args, "parity", False):
        require(family in (None, "gallager"), f"--parity means --family gallager, not {family}")
        return "gallager"
    return family or "sourlas"


def matrix_from(args: Args) -> tuple[Checks, int]:
    """The file of --code, if its shape suits the flags."""
    checks, n = read_matrix(args.code, args.transpose)
    if family_from(args) == "gallager":
        check_as_parity(args, checks, n)
    else:
        check_as_generator(args, checks, n)
    return checks, n


def check_as_parity(args: Args, checks: Checks, n: int) -> None:
    """H may have more rows than columns, but then so many are redundant that a message fits."""
    if len(checks) < n:
        return
    turn = "leave out --transpose" if args.transpose else "add --transpose"
    advice = f"{turn} if it is on its side, or leave out --parity if it is a generator matrix"
    try:
        k = len(gallager_code(checks, n)["positions"])
    except ValueError as error:
        raise ValueError(f"{args.code}: {error}; {advice}") from None
    if len(checks) > n and k < LEAST_RATE * n:
        room = f"its rank leaves only {k:,} of {n:,} bits for the message"
        warn(f"{args.code} has more rows than columns, and {room}; {advice}")


def check_as_generator(args: Args, checks: Checks, n: int) -> None:
    shape = f"{args.code} has {len(checks)} rows and {n} columns"
    turn = "--transpose if it puts its rows first or is a k x n generator"
    advice = "leave out --transpose" if args.transpose else turn
    if "parity" in args:
        advice = f"add --parity if it is a parity-check matrix, or {advice}"
    require(len(checks) >= n, f"{shape}, too few parities to carry a message; {advice}")
    if [] in checks:
        raise ValueError(f"{args.code}: row {checks.index([]) + 1} is empty")


def code_from(args: Args) -> tuple[Checks, int] | None:
    """The user's matrix, or None if one is to be drawn."""
    if getattr(args, "code", None) is not None:
        alone = args.profile is None and args.n is None
        require(alone, "--code takes the place of --profile and --n")
        checks, n = matrix_from(args)
        if family_from(args) == "sourlas":
            missing = missing_rank(checks, n)
            if loses_more_than_sign(checks, missing):
                warn(rank_warning(checks, n, missing))
        return checks, n
    require(not getattr(args, "transpose", False), "--transpose is for the file of --code")
    profile = getattr(args, "profile", None) or FAMILIES[family_from(args)].profile
    require(profile and args.n is not None, "--profile and --n are required, or else --code")
    return None


def setup_from(args: Args, **changes: object) -> Setup:
    given = {field.name: getattr(args, field.name, None) for field in fields(Setup)}
    given["family"] = family_from(args)
    if "code" not in changes:
        given["code"] = code_from(args)
    given |= changes
    settings: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    return Setup(**settings)


def side_information(setup: Setup) -> str:
    return "none (blind)" if setup.start is None else f"a start planted at overlap {setup.start:g}"
