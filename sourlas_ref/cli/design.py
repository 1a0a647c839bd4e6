"""`sourlas design`."""

from ..formats.profiles import format_profile
from ..theory.recipe import design
from .console import report, table
from .options import Args, Commands, add_command, number


def register(commands: Commands) -> None:
    parser = add_command(commands, "design", run)
    rate = "message bits over bits sent, from 0.01 to 0.9, such as 1/7"
    parser.requires("rate", type=number, metavar="R", help=rate)
    parser.requires("flip")
    parser.accepts("n", default=10_000)
    parser.accepts("decoder", choices=("belief", "descent"), default="belief")
    parser.accepts("json")


def run(args: Args) -> int:
    """find a profile for a rate and a noise level, and predict its errors"""
    found = design(args.rate, args.flip, args.n, args.decoder)
    profile, works = (
        format_profile(found["profile"]),
        found["threshold"] > args.flip >= found["error_floor"] - 1e-9,
    )
    setting = f"--profile {profile} --n {args.n} --flip {args.flip:g} --decoder {args.decoder}"
    rows = [
        ("profile", profile),
        (
            "threshold",
            f"f = {found['threshold']:.4f} for an endless code (Shannon's limit is {found['shannon_flip']:.4f})",
        ),
        ("error floor", f"{found['error_floor']:.2g}"),
        ("failed words", f"{found['failure_rate']:.2g} at N = {args.n:,}"),
        ("bit error rate", f"{found['bit_error_rate']:.2g}, predicted for blind decoding"),
        ("to measure it", f"sourlas simulate {setting} --words 20"),
    ]
    lines = table(rows)
    if not works:
        lines.append("The best profile found falls short of this flip rate. Lower the rate.")
    if args.decoder == "descent":
        lines.append("Mean field is rough, and leaves out the few words that a blind start loses.")
    if found["threshold"] > found["shannon_flip"]:
        lines.append(
            "Shannon's limit is for no errors at all, so a code with an error floor can pass it."
        )
    report(args, {**found, "profile": profile, "rate": args.rate}, lines)
    return int(not works)
