"""The table of decoders, with what each can take."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from .._inputs import MAX_SPINS, require
from ..belief import MAX_ITERATIONS
from ..dynamics import MAX_SWEEPS
from ..exact import MAX_EXACT
from ..records import Decoded
from . import solvers
from .batches import DESCENT_ON_LANES, FIXED_POINT_ON_LANES, Batcher
from .channels import CHANNELS
from .problem import Decoding, Planted, Problem

STAGED = ("start", "stages", "max_sweeps")


class Decoder(NamedTuple):
    solve: Callable[[Problem, Decoding, Planted | None, Random], Decoded]
    settings: tuple[str, ...]  # those that it heeds; any other is refused
    max_sweeps: int | None  # its default
    takes_certain: bool = False  # whether it can work with checks that hold for sure
    channels: tuple[str, ...] = tuple(CHANNELS)
    most_spins: int = MAX_SPINS
    batcher: Batcher | None = None


DECODERS = {
    "descent": Decoder(
        solvers.descent, (*STAGED, "ties", "order"), MAX_SWEEPS, batcher=DESCENT_ON_LANES
    ),
    "thermal": Decoder(solvers.thermal, STAGED, MAX_SWEEPS),
    "belief": Decoder(solvers.belief, STAGED, MAX_ITERATIONS, takes_certain=True),
    "exact": Decoder(solvers.exact, (), None, takes_certain=True, most_spins=MAX_EXACT),
    "layered": Decoder(solvers.layered, STAGED, MAX_ITERATIONS, takes_certain=True),
    "fixed-point": Decoder(
        solvers.fixed_point,
        STAGED,
        MAX_ITERATIONS,
        channels=("binary",),
        batcher=FIXED_POINT_ON_LANES,
    ),
}


def check_decoder(name: str, channel: str, spins: int, certain: bool) -> None:
    """Refuse, with the reason, a kind of problem that this decoder cannot take."""
    decoder = DECODERS[name]
    if certain and not decoder.takes_certain:
        able = " or ".join(other for other in DECODERS if DECODERS[other].takes_certain)
        cause = f"the {name} decoder cannot take parity checks, which hold for sure"
        raise ValueError(f"{cause}: such a code is decoded by belief propagation; use {able}")
    channels = " or ".join(decoder.channels)
    require(channel in decoder.channels, f"the {name} decoder is for the {channels} channel only")
    limit = f"the {name} decoder is limited to N = {decoder.most_spins:,}"
    require(spins <= decoder.most_spins, f"{limit}, and N is {spins:,}")
