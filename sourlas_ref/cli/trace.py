"""The command `sourlas trace`, which encodes and decodes a short message and prints each step."""

from collections.abc import Iterator, Sequence

from .._inputs import require
from ..cascade import switched_on
from ..experiments.setup import Setup
from ..experiments.trace import WALKTHROUGH_SETUP, WordTrace, trace_word
from ..fields import field_on, incident_checks
from ..formats.profiles import format_profile
from ..gauge import gauge_transform
from ..hamiltonian import energy, terms
from ..ising import overlap, to_bits, to_spins
from ..pictures.canvas import canvas, require_drawable
from ..pictures.trace import draw_trace
from .console import report, table
from .options import Args, Commands, add_command
from .setups import setup_from

MAX_BITS = 40  # A row of this many values still fits in a wide terminal.
MAX_CHECKS = 1000


def register(commands: Commands) -> None:
    """Add the command and its flags to the command-line parser."""
    parser = add_command(commands, "trace", run)
    parser.accepts("profile", default=format_profile(WALKTHROUGH_SETUP.profile))
    for name in "n", "flip", "start", "seed":
        parser.accepts(name, default=getattr(WALKTHROUGH_SETUP, name))
    parser.accepts("stages", "ties", "order", "ensemble", "plot", "force", "json")


def run(args: Args) -> None:
    """encode and decode one short message, and print every step"""
    setup = setup_from(args, backend="reference")
    limit = f"trace prints up to {MAX_BITS} bits and {MAX_CHECKS:,} checks; use simulate for more"
    require(setup.n <= MAX_BITS and setup.checks <= MAX_CHECKS, limit)
    if args.plot:
        require_drawable(args.plot, args.force)
    trace = trace_word(setup)
    if args.plot:
        with canvas(args.plot, 10, 11, args.force) as figure:
            draw_trace(figure, trace)
    lines = [
        *message_and_start(setup, trace),
        *checks_table(trace),
        *descent_steps(setup, trace),
        *decoded_message(trace),
    ]
    report(args, trace, lines)


def row(label: str, values: Sequence[float], signed: bool = True, remark: str = "") -> str:
    """Format one line of output: a label, a column for each spin, and a remark."""
    cells = [f"{x:+3g}" if signed and x else f"{x:3g}" for x in values]
    return f"  {label:<16}{''.join(cells)}   {remark}".rstrip()


def message_and_start(setup: Setup, trace: WordTrace) -> Iterator[str]:
    """Yield the lines that show the settings, the message and the decoder's starting spins."""
    code = f"Code {format_profile(setup.profile)} on N = {setup.n} bits"
    yield f"{code}, flip rate {setup.flip:g}, seed {setup.seed}."
    if setup.seed == WALKTHROUGH_SETUP.seed:
        yield "This seed was chosen so that the default code decodes well. Try others with --seed."

    message = to_spins(trace["bits"])
    yield "\n1. The message, and its spins S = 2 s - 1"
    yield row("position", range(setup.n), signed=False)
    yield row("bits", trace["bits"], signed=False)
    yield row("spins", message)

    start = trace["start"]
    _, gauged = gauge_transform(trace["checks"], trace["couplings"], start, message)
    if trace["side_information"]:
        yield "\n2. The start: planted near the message, which is side information"
    else:
        yield f"\n2. The start: found blind, with {trace['start_sweeps']} heat-bath sweeps"
    yield row("spins", start, remark=f"overlap {overlap(start, message):.3g}")
    yield row("gauged", gauged, remark="+1 where the start is right")


def checks_table(trace: WordTrace) -> Iterator[str]:
    """Yield a table with a row for each check, and the energy of the starting spins."""
    checks = trace["checks"]
    couplings = trace["couplings"]
    start = trace["start"]
    gauged, gauged_start = gauge_transform(checks, couplings, start, to_spins(trace["bits"]))

    yield "\n3. The checks: the parity t is sent, and r is received"
    yield "  The coupling J equals the product of the check's message spins, unless r was flipped."
    rows: list[Sequence[object]] = [
        ("", "check", "spins", "t", "r", "J", "gauged J", "at the start")
    ]
    for a, term in enumerate(terms(checks, couplings, start)):
        spins = " ".join(map(str, checks[a]))
        t = trace["codeword"][a]
        r = trace["received"][a]
        noise = "+1" if gauged[a] > 0 else "-1 flipped"
        state = "violated" if term < 0 else ""
        rows.append(("", a, spins, t, r, f"{couplings[a]:+}", noise, state))
    yield from table(rows)
    before = energy(checks, couplings, start)
    after = energy(checks, gauged, gauged_start)
    yield f"  H = violated - satisfied = {before}, and after the gauge transformation {after}"


def descent_steps(setup: Setup, trace: WordTrace) -> Iterator[str]:
    """Yield the local fields and the spins of every sweep, stage by stage.

    Each field is the one that its spin had at the moment when the spin was updated.
    """
    before = trace["start"]
    message = to_spins(trace["bits"])
    rule = f"{setup.order} updates; tie rule: {setup.algorithm.keywords['ties']}"
    for number, stage in enumerate(trace["result"]["stages"]):
        checks, couplings = switched_on(trace["checks"], trace["couplings"], stage["k"])
        incident = incident_checks(checks, couplings, setup.n)
        yield f"\n{4 + number}. Descent on the checks with K <= {stage['k']} ({rule})"
        yield row("spins", before, remark=f"H {energy(checks, couplings, before)}")
        sweeps = [sweep for sweep in trace["result"]["trace"] if sweep["stage"] == number]
        for t, sweep in enumerate(sweeps, 1):
            after = sweep["spins"]
            # In sequential order, spin i sees the new values of the spins before it.
            seen = after if setup.order == "sequential" else before
            fields = [field_on(i, incident[i], seen[:i] + before[i:]) for i in range(setup.n)]
            yield row(f"sweep {t} fields", fields)
            remark = f"H {sweep['energy']}, overlap {overlap(after, message):.3g}"
            yield row("spins", after, remark=remark)
            before = after
        if stage["stopped"] == "settled":
            yield "  settled: in the last sweep, no spin was opposed to its field"
        else:
            yield "  stopped: the stage reached its limit on sweeps"


def decoded_message(trace: WordTrace) -> Iterator[str]:
    """Yield the lines that show the decoded bits, and how many of them are wrong."""
    result = trace["result"]
    bits = to_bits(result["spins"])
    wrong = sum(mine != true for mine, true in zip(bits, trace["bits"], strict=True))
    yield f"\n{4 + len(result['stages'])}. The decoded message"
    yield row("bits", bits, signed=False, remark=f"{wrong} wrong (the decoder cannot know this)")
    if not result["sign_known"]:
        yield "  Every K is even, so the checks cannot tell these spins from their mirror image."
