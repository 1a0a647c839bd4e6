"""Turn a command's options into a code's matrix, and into the `Setup` of an experiment."""

from dataclasses import fields
from typing import Any

from .._inputs import require
from ..experiments.setup import Setup
from ..extensions.gallager import gallager_code
from ..formats import StoredCode, read_code
from ..formats.profiles import parse_puncture
from ..pipeline.families import FAMILIES, choose_family
from ..pipeline.rank_check import loses_more_than_sign, missing_rank, rank_warning
from ..pipeline.sourlas import SourlasCode
from ..records import Checks
from .console import warn
from .options import Args

FILE_OPTIONS = ("transpose", "lift", "variable", "puncture")  # how to read the file of --code
MATRIX_OPTIONS = ("profile", "n", "ensemble", "code", *FILE_OPTIONS)
NOISE_OPTIONS = ("flip", "sigma", "ebn0", "erasure")
EXPERIMENT_OPTIONS = (
    *("channel", "family", "parity", "q", "reach", "bias", "trials", "words", "max_errors", "seed"),
    *("decoder", "start", "stages", "ties", "order", "max_sweeps", "scale", "assumed_flip"),
    *("backend", "program", "jobs", "json"),
)
# A parity-check matrix that is transposed by mistake leaves only one message bit for each of its
# redundant checks. So a rate below this one suggests that mistake.
LEAST_RATE = 0.2


def family_from(args: Args) -> str:
    """Return the name of the family that --family or --parity asks for."""
    return choose_family(getattr(args, "family", None), getattr(args, "parity", False))


def matrix_from(args: Args) -> StoredCode:
    """Read the file of --code, check its shape against the flags, and apply --puncture."""
    checks, n, punctured = read_code(
        args.code, args.transpose, lift=args.lift, variable=args.variable
    )
    family = FAMILIES[family_from(args)]
    word_length = family.codeword_length(n, len(checks))
    if family.parity_matrix:
        check_as_parity(args, checks, n)
    else:
        check_as_generator(args, checks, n, word_length)
    return StoredCode(checks, n, parse_puncture(args.puncture, punctured, word_length))


def check_as_parity(args: Args, checks: Checks, n: int) -> None:
    """Refuse a parity-check matrix with no room for a message, and warn if it looks transposed."""
    if len(checks) < n:
        return
    turn = "leave out --transpose" if args.transpose else "add --transpose"
    advice = f"{turn} if its rows are the bits, or leave out --parity if it is a generator matrix"
    try:
        k = len(gallager_code(checks, n)["positions"])
    except ValueError as error:
        raise ValueError(f"{args.code}: {error}; {advice}") from None
    if len(checks) > n and k < LEAST_RATE * n:
        room = f"its rank leaves only {k:,} of {n:,} bits for the message"
        warn(f"{args.code} has more rows than columns, and {room}; {advice}")


def check_as_generator(args: Args, checks: Checks, n: int, word_length: int) -> None:
    """Refuse a generator matrix that has an empty row, or whose codewords are too short."""
    shape = f"{args.code} has {len(checks)} rows and {n} columns"
    turn = "--transpose if it puts its rows first or is a k x n generator"
    advice = "leave out --transpose" if args.transpose else turn
    if "parity" in args:
        advice = f"add --parity if it is a parity-check matrix, or {advice}"
    require(word_length >= n, f"{shape}, too few parities to carry a message; {advice}")
    if [] in checks:
        raise ValueError(f"{args.code}: row {checks.index([]) + 1} is empty")


def code_from(args: Args) -> StoredCode | None:
    """Return the matrix of --code, or None if a random code is to be constructed."""
    if getattr(args, "code", None) is not None:
        alone = args.profile is None and args.n is None and args.ensemble is None
        require(alone, "--code takes the place of --profile, --n and --ensemble")
        code = matrix_from(args)
        if FAMILIES[family_from(args)] is SourlasCode:
            missing = missing_rank(code.checks, code.n)
            if loses_more_than_sign(code.checks, missing):
                warn(rank_warning(code.checks, code.n, missing))
        return code
    for name in FILE_OPTIONS:
        given = getattr(args, name, None)
        require(given is None or given is False, f"--{name} is for the file of --code")
    profile = getattr(args, "profile", None) or FAMILIES[family_from(args)].default_profile
    require(profile and args.n is not None, "--profile and --n are required, or else --code")
    return None


def setup_from(args: Args, **changes: object) -> Setup:
    """Return the `Setup` (the settings of a simulation) that the command-line options describe.

    Each keyword in `changes` overrides the setting of that name.
    """
    given = {field.name: getattr(args, field.name, None) for field in fields(Setup)}
    given["family"] = family_from(args)
    given["puncture"] = None  # The code carries it.
    if "code" not in changes:
        given["code"] = code_from(args)
    given |= changes
    settings: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    return Setup(**settings)


def start_rows(start: float | None, start_sweeps: int) -> list[tuple[str, str]]:
    """Return the report's (label, text) rows that say how the decoder's first guess was made.

    The guess either has the overlap `start` with the true message or, if `start` is None, is made
    without knowing the message, using `start_sweeps` heat-bath sweeps.
    """
    if start is not None:
        return [("side information", f"a start planted at overlap {start:g}")]
    rows = [("side information", "none (blind)")]
    if start_sweeps:
        rows.append(("blind start", f"{start_sweeps} heat-bath sweeps, which use the noise level"))
    return rows
