"""`sourlas trace`."""

from collections.abc import Iterator, Sequence

from .._inputs import require
from ..cascade import switched_on
from ..experiments.setup import Setup
from ..experiments.story import CHOSEN, Story, tell
from ..fields import field_on, voters_of
from ..formats.profiles import format_profile
from ..gauge import gauge_transform
from ..hamiltonian import energy, terms
from ..ising import overlap, to_bits, to_spins
from ..pictures.canvas import canvas, may_draw
from ..pictures.story import draw_story
from .console import report, table
from .options import Args, Commands, add_command
from .setups import setup_from

MAX_TRACE = 40


def register(commands: Commands) -> None:
    parser = add_command(commands, "trace", run)
    parser.accepts("profile", default=format_profile(CHOSEN.profile))
    for name in "n", "flip", "start", "seed":
        parser.accepts(name, default=getattr(CHOSEN, name))
    parser.accepts("stages", "ties", "order", "plot", "force", "json")


def run(args: Args) -> None:
    """follow one tiny message, and print every step"""
    setup = setup_from(args, backend="reference")
    small = setup.n <= MAX_TRACE and setup.checks <= 25 * MAX_TRACE
    require(
        small,
        f"trace prints up to {MAX_TRACE} bits and {25 * MAX_TRACE:,} checks; use simulate for more",
    )
    if args.plot:
        may_draw(args.plot, args.force)
    story = tell(setup)
    if args.plot:
        with canvas(args.plot, 10, 12, args.force) as figure:
            draw_story(figure, story)
    report(args, story, [*sending(setup, story), *decoding(setup, story)])


def row(label: str, values: Sequence[float], signed: bool = True, remark: str = "") -> str:
    return (
        f"  {label:<14}"
        + "".join(f"{x:+3g}" if signed and x else f"{x:3g}" for x in values)
        + remark
    )


def sending(setup: Setup, story: Story) -> Iterator[str]:
    checks, couplings, start, message = (
        story["checks"],
        story["couplings"],
        story["start"],
        to_spins(story["bits"]),
    )
    yield f"Code {format_profile(setup.profile)} on N = {setup.n} bits, flip rate {setup.flip:g}, seed {setup.seed}."
    if setup.seed == CHOSEN.seed:
        yield "This seed was chosen to show the cascade at work on the default code. Try others with --seed."
    yield "\n1. The message, and its spins S = 2 s - 1"
    yield from (
        row("position", range(setup.n), False),
        row("bits", story["bits"], False),
        row("spins", message),
    )
    yield "\n2. The start: " + (
        "planted near the message, which is side information"
        if story["side_information"]
        else "found blind"
    )
    gauged, gauged_start = gauge_transform(checks, couplings, start, message)
    yield row("spins", start, remark=f"   overlap {overlap(start, message):.3g}")
    yield row("gauged", gauged_start, remark="   +1 where the start is right")
    yield "\n3. The checks: parity t is sent, r arrives, and J is what r says the product of the spins is"
    columns = zip(
        checks,
        story["codeword"],
        story["received"],
        couplings,
        gauged,
        terms(checks, couplings, start),
        strict=True,
    )
    rows = [
        (
            "",
            a,
            " ".join(map(str, check)),
            t,
            r,
            f"{J:+}",
            f"{G:+}" + " flipped" * (t != r),
            "violated" * (term < 0),
        )
        for a, (check, t, r, J, G, term) in enumerate(columns)
    ]
    yield from table([("", "check", "spins", "t", "r", "J", "gauged J", "at the start"), *rows])
    before, after = energy(checks, couplings, start), energy(checks, gauged, gauged_start)
    yield f"  H = violated - satisfied = {before}, and after the gauge transformation {after}"


def decoding(setup: Setup, story: Story) -> Iterator[str]:
    result, before, message = story["result"], story["start"], to_spins(story["bits"])
    for number, stage in enumerate(result["stages"]):
        on = switched_on(story["checks"], story["couplings"], stage["k"])
        voters = voters_of(*on, setup.n)
        yield f"\n{4 + number}. Descent on the checks with K <= {stage['k']} ({setup.order}; ties: {setup.tie_rule})"
        yield row("spins", before, remark=f"   H {energy(*on, before)}")
        for t, step in enumerate((step for step in result["trace"] if step["stage"] == number), 1):
            after = step["spins"]
            seen = after if setup.order == "sequential" else before
            yield row(
                f"sweep {t} meets",
                [field_on(i, voters[i], seen[:i] + before[i:]) for i in range(setup.n)],
            )
            yield row(
                "spins",
                after,
                remark=f"   H {step['energy']}, overlap {overlap(after, message):.3g}",
            )
            before = after
        settled = stage["stopped"] == "settled"
        yield (
            "  settled: that sweep met no spin opposed to its field"
            if settled
            else "  stopped: too many sweeps"
        )
    wrong = sum(S != s for S, s in zip(before, message, strict=True))
    yield f"\n{4 + len(result['stages'])}. The answer"
    yield row("bits", to_bits(before), False, f"   {wrong} wrong, as only the sender can tell")
    if not result["sign_known"]:
        yield "  Every K is even, so the checks cannot tell this answer from its mirror image."
