"""The command `sourlas design`, which prints the result of `theory.design`."""

from ..fast.fixed_point_batch import FIXED_POINT_BATCH
from ..formats.profiles import format_profile
from ..theory.profile_design import DESIGN_METHODS, design
from .console import report, table
from .options import Args, Commands, add_command, number

# The fixed-point decoder matches the predictions only between these flip rates. Below them it
# assumes more noise than there is, and above them its checks' messages are rounded too coarsely.
FIXED_POINT_FLIPS = 0.018, 0.41


def register(commands: Commands) -> None:
    """Add the command and its options to the parser."""
    parser = add_command(commands, "design", run)
    rate = "the code rate: message bits divided by bits sent, from 0.01 to 0.9, such as 1/7"
    parser.requires("rate", type=number, metavar="R", help=rate)
    parser.requires("flip", help="the flip rate of the binary symmetric channel")
    parser.accepts("n", default=10_000, help="the number of message bits")
    parser.accepts(
        "decoder", choices=DESIGN_METHODS, default="belief", help="the decoder to design for"
    )
    cavity = "with --decoder descent, predict errors by the cavity method instead of mean field"
    parser.accepts("cavity", action="store_true", help=cavity)
    parser.accepts("json")


def simulate_options(decoder: str, flip: float) -> str:
    """Return the options of `sourlas simulate` that test a profile for this decoder fastest."""
    if decoder == "descent":
        return "--decoder descent --words 1000"
    if FIXED_POINT_FLIPS[0] <= flip <= FIXED_POINT_FLIPS[1]:
        return f"--decoder fixed-point --words {FIXED_POINT_BATCH}"
    return "--decoder layered --words 20"


def run(args: Args) -> int:
    """search for a good profile for a code rate and a flip rate, and predict its error rates"""
    found = design(args.rate, args.flip, args.n, args.decoder, args.cavity)
    profile = format_profile(found["profile"])
    connectivity = sum(K * share for K, share in found["profile"].items())
    limit = found["threshold"]
    shannon = found["shannon_flip"]
    works = limit > args.flip >= found["error_floor"] - 1e-9
    setting = f"--profile {profile} --n {args.n} --flip {args.flip:g}"
    options = simulate_options(args.decoder, args.flip)
    rows = [
        ("profile", profile),
        ("bit error rate", f"{found['bit_error_rate']:.2g}, predicted for blind decoding"),
        ("frame error rate", f"{found['frame_error_rate']:.2g}, predicted at N = {args.n:,}"),
        ("stalled words", f"{found['failure_rate']:.2g} of all words, by a fitted model"),
        ("error floor", f"{found['error_floor']:.2g}, the bit error rate of the other words"),
        ("threshold", f"f = {limit:.4f} at large N (Shannon's limit for no errors: {shannon:.4f})"),
        ("edges", f"{connectivity:.4g} per message bit"),
        ("to measure it", f"sourlas simulate {setting} {options}"),
    ]
    lines = table(rows)
    if not works:
        lines.append("The best profile found falls short of this flip rate. Lower the code rate.")
    if args.decoder == "descent":
        theory = "the cavity method, with a fitted beta" if args.cavity else "mean field"
        lines.append(f"These predictions come from {theory}, and may be too high or too low.")
        lines.append("They leave out words on which the start without side information fails.")
    if args.decoder == "fixed-point" and "fixed-point" not in options:
        lines.append("At this flip rate, fixed-point arithmetic is too coarse to achieve this.")
    if limit > shannon:
        lines.append("The threshold can exceed Shannon's limit, as this code has an error floor.")
    report(args, {**found, "profile": profile, "rate": args.rate}, lines)
    return int(not works)
