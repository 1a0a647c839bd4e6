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

MAX_BITS = 40  # a row of so many still fits a wide terminal
MAX_CHECKS = 1000


def register(commands: Commands) -> None:
    parser = add_command(commands, "trace", run)
    parser.accepts("profile", default=format_profile(CHOSEN.profile))
    for name in "n", "flip", "start", "seed":
        parser.accepts(name, default=getattr(CHOSEN, name))
    parser.accepts("stages", "ties", "order", "plot", "force", "json")


def run(args: Args) -> None:
    """follow one tiny message, and print every step"""
    setup = setup_from(args, backend="reference")
    limit = f"trace prints up to {MAX_BITS} bits and {MAX_CHECKS:,} checks; use simulate for more"
    require(setup.n <= MAX_BITS and setup.checks <= MAX_CHECKS, limit)
    if args.plot:
        may_draw(args.plot, args.force)
    story = tell(setup)
    if args.plot:
        with canvas(args.plot, 10, 12, args.force) as figure:
            draw_story(figure, story)
    lines = [
        *opening(setup, story),
        *checks_table(story),
        *descent(setup, story),
        *answer(story),
    ]
    report(args, story, lines)


def row(label: str, values: Sequence[float], signed: bool = True, remark: str = "") -> str:
    cells = [f"{x:+3g}" if signed and x else f"{x:3g}" for x in values]
    return f"  {label:<14}{''.join(cells)}   {remark}".rstrip()


def opening(setup: Setup, story: Story) -> Iterator[str]:
    code = f"Code {format_profile(setup.profile)} on N = {setup.n} bits"
    yield f"{code}, flip rate {setup.flip:g}, seed {setup.seed}."
    if setup.seed == CHOSEN.seed:
        chosen = "This seed was chosen to show the cascade at work on the default code."
        yield f"{chosen} Try others with --seed."

    message = to_spins(story["bits"])
    yield "\n1. The message, and its spins S = 2 s - 1"
    yield row("position", range(setup.n), signed=False)
    yield row("bits", story["bits"], signed=False)
    yield row("spins", message)

    start = story["start"]
    _, gauged = gauge_transform(story["checks"], story["couplings"], start, message)
    if story["side_information"]:
        yield "\n2. The start: planted near the message, which is side information"
    else:
        yield "\n2. The start: found blind"
    yield row("spins", start, remark=f"overlap {overlap(start, message):.3g}")
    yield row("gauged", gauged, remark="+1 where the start is right")


def checks_table(story: Story) -> Iterator[str]:
    checks = story["checks"]
    couplings = story["couplings"]
    start = story["start"]
    gauged, gauged_start = gauge_transform(checks, couplings, start, to_spins(story["bits"]))

    meaning = "J is what r says the product of the spins is"
    yield f"\n3. The checks: parity t is sent, r arrives, and {meaning}"
    rows: list[Sequence[object]] = [
        ("", "check", "spins", "t", "r", "J", "gauged J", "at the start")
    ]
    for a, term in enumerate(terms(checks, couplings, start)):
        spins = " ".join(map(str, checks[a]))
        t = story["codeword"][a]
        r = story["received"][a]
        noise = "+1" if gauged[a] > 0 else "-1 flipped"
        state = "violated" if term < 0 else ""
        rows.append(("", a, spins, t, r, f"{couplings[a]:+}", noise, state))
    yield from table(rows)
    before = energy(checks, couplings, start)
    after = energy(checks, gauged, gauged_start)
    yield f"  H = violated - satisfied = {before}, and after the gauge transformation {after}"


def descent(setup: Setup, story: Story) -> Iterator[str]:
    before = story["start"]
    message = to_spins(story["bits"])
    rule = f"{setup.order}; ties: {setup.tie_rule}"
    for number, stage in enumerate(story["result"]["stages"]):
        checks, couplings = switched_on(story["checks"], story["couplings"], stage["k"])
        voters = voters_of(checks, couplings, setup.n)
        yield f"\n{4 + number}. Descent on the checks with K <= {stage['k']} ({rule})"
        yield row("spins", before, remark=f"H {energy(checks, couplings, before)}")
        sweeps = [sweep for sweep in story["result"]["trace"] if sweep["stage"] == number]
        for t, sweep in enumerate(sweeps, 1):
            after = sweep["spins"]
            seen = after if setup.order == "sequential" else before
            fields = [field_on(i, voters[i], seen[:i] + before[i:]) for i in range(setup.n)]
            yield row(f"sweep {t} meets", fields)
            remark = f"H {sweep['energy']}, overlap {overlap(after, message):.3g}"
            yield row("spins", after, remark=remark)
            before = after
        if stage["stopped"] == "settled":
            yield "  settled: that sweep met no spin opposed to its field"
        else:
            yield "  stopped: too many sweeps"


def answer(story: Story) -> Iterator[str]:
    result = story["result"]
    bits = to_bits(result["spins"])
    wrong = sum(mine != true for mine, true in zip(bits, story["bits"], strict=True))
    yield f"\n{4 + len(result['stages'])}. The answer"
    yield row("bits", bits, signed=False, remark=f"{wrong} wrong, as only the sender can tell")
    if not result["sign_known"]:
        yield "  Every K is even, so the checks cannot tell this answer from its mirror image."
