"""`sourlas design`."""

from ..formats.profiles import format_profile
from ..pipeline.batches import CROWD
from ..theory.recipe import WAYS, design
from .console import report, table
from .options import Args, Commands, add_command, number

# Between these flip rates, fixed point has six or more steps to a message, and an uncapped beta.
WELL_ROUNDED = 0.018, 0.41


def register(commands: Commands) -> None:
    parser = add_command(commands, "design", run)
    rate = "message bits over bits sent, from 0.01 to 0.9, such as 1/7"
    parser.requires("rate", type=number, metavar="R", help=rate)
    parser.requires("flip")
    parser.accepts("n", default=10_000)
    parser.accepts("decoder", choices=WAYS, default="belief")
    judge = "judge descent by the cavity method, which is slower and closer than mean field"
    parser.accepts("cavity", action="store_true", help=judge)
    parser.accepts("json")


def quickest(decoder: str, flip: float) -> str:
    """The options with which `simulate` gets through most words of such a design."""
    if decoder == "descent":
        return "--decoder descent --words 1000"
    if WELL_ROUNDED[0] <= flip <= WELL_ROUNDED[1]:
        return f"--decoder fixed-point --words {CROWD}"
    return "--decoder layered --words 20"


def run(args: Args) -> int:
    """find a profile for a rate and a noise level, and predict its errors"""
    found = design(args.rate, args.flip, args.n, args.decoder, args.cavity)
    profile = format_profile(found["profile"])
    limit = found["threshold"]
    shannon = found["shannon_flip"]
    works = limit > args.flip >= found["error_floor"] - 1e-9
    setting = f"--profile {profile} --n {args.n} --flip {args.flip:g}"
    rows = [
        ("profile", profile),
        ("threshold", f"f = {limit:.4f} for an endless code (Shannon's limit is {shannon:.4f})"),
        ("error floor", f"{found['error_floor']:.2g}"),
        ("failed words", f"{found['failure_rate']:.2g} at N = {args.n:,}"),
        ("bit error rate", f"{found['bit_error_rate']:.2g}, predicted for blind decoding"),
        ("to measure it", f"sourlas simulate {setting} {quickest(args.decoder, args.flip)}"),
    ]
    lines = table(rows)
    if not works:
        lines.append("The best profile found falls short of this flip rate. Lower the rate.")
    if args.cavity:
        lines.append("The cavity method leaves out the few words that a blind start loses.")
    elif args.decoder == "descent":
        lines.append("Mean field is rough, and leaves out the few words that a blind start loses.")
    if args.decoder == "fixed-point" and not WELL_ROUNDED[0] <= args.flip <= WELL_ROUNDED[1]:
        lines.append("At this flip rate fixed point is too coarse to match these figures.")
    if limit > shannon:
        cause = "Shannon's limit is for no errors at all"
        lines.append(f"{cause}, so a code with an error floor can pass it.")
    report(args, {**found, "profile": profile, "rate": args.rate}, lines)
    return int(not works)
