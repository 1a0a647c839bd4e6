"""Any bytes through the channel and back, decoded blind.

No transposing is needed: a piece of the file is cut into N slices, each slice is read as a lane,
and so its bits go to different words. The decoder is handed only what arrives, and the file's
length is taken as known.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby
from random import Random
from typing import NamedTuple

from .._inputs import as_counts, as_flip, require
from ..blind import informative
from ..construction import make_code
from ..fast.batch import Step, last_step
from ..fast.collector import no_gc
from ..fast.lanes import Lanes, add_noise, chunk_width, encode_lanes
from ..pipeline.batches import DESCENT_ON_LANES, Received
from ..pipeline.channels import Noise
from ..pipeline.problem import Decoding
from ..records import Checks, Profile

BLOCK = 10_000
# For flip rates up to each of these. Every stage ends well inside the basin of the next, and a bit
# has enough checks that half of them are flipped less than once in 10^10 bits. They are chosen to
# be sure and quick, not lean.
PROFILES: dict[float, Profile] = {
    0.02: {1: 1, 3: 1, 19: 1},
    0.1: {1: 1, 3: 1, 7: 1, 41: 1},
    0.15: {1: 1, 2: 2, 7: 1, 15: 1, 41: 1},
    0.2: {1: 1, 2: 3, 5: 1, 9: 1, 21: 1, 51: 1},
    0.25: {1: 1, 2: 5, 7: 2, 21: 2, 81: 1},
}


class Link(NamedTuple):
    checks: Checks
    n: int
    flip: float
    rng: Random

    @property
    def piece(self) -> int:
        """How many bytes to send at a time."""
        return self.n * chunk_width(self.n, len(self.checks)) // 8


def profile_for(flip: float) -> Profile:
    """
    >>> profile_for(0.05)
    {1: 1, 3: 1, 7: 1, 41: 1}
    """
    advice = "choose one with --profile; `sourlas design --decoder descent` can find it"
    require(
        as_flip(flip) <= max(PROFILES),
        f"there is no default profile above a flip rate of {max(PROFILES)}: {advice}",
    )
    return next(profile for limit, profile in PROFILES.items() if flip <= limit)


def plain_profile(profile: Profile) -> Profile:
    """The code of the same rate with no large checks: the bits themselves, and pairs.

    >>> plain_profile({1: 1, 3: 1, 7: 1})
    {1: 1, 2: 2}
    """
    pairs = sum(profile.values()) - 1
    return {1: 1, 2: pairs} if pairs > 0.01 else {1: pairs + 1}


@no_gc()
def open_link(profile: Profile, n: int, flip: float, seed: int) -> Link:
    as_counts(n, profile)
    informative(Noise("binary", flip).beta)
    return Link(make_code(n, profile, Random(seed)), n, flip, Random(f"channel/{seed}"))


def send_bytes(link: Link, data: bytes) -> Iterator[bytes]:
    """What the receiver holds after each stage.

    >>> list(send_bytes(open_link({1: 1, 3: 1, 9: 1}, 200, 0.02, seed=0), b"Sourlas"))[-1]
    b'Sourlas'
    """
    for _, stage in groupby(send_steps(link, data), lambda step: step.k):
        yield as_bytes(last_step(stage).bits, len(data))


def send_steps(link: Link, data: bytes) -> Iterator[Step]:
    """The receiver's lanes at the start and after each sweep. `as_bytes` reads them."""
    size = lane_size(len(data), link.n)
    bits = [int.from_bytes(data[i * size : (i + 1) * size], "little") for i in range(link.n)]
    arrived = add_noise(encode_lanes(link.checks, bits), link.flip, 8 * size, link.rng)
    received = Received(link.checks, link.n, arrived, 8 * size, Noise("binary", link.flip).beta)
    return DESCENT_ON_LANES.run(received, Decoding("descent"), None, Random("decoder"))


def lane_size(length: int, n: int) -> int:
    """In bytes. The last lanes are padded with zeros."""
    return (length + n - 1) // n


def as_bytes(lanes: Lanes, length: int) -> bytes:
    size = lane_size(length, len(lanes))
    return b"".join(lane.to_bytes(size, "little") for lane in lanes)[:length]


def send_whole(link: Link, data: bytes) -> list[bytes]:
    """`send_bytes`, a piece at a time."""
    pieces = (
        send_bytes(link, data[start : start + link.piece])
        for start in range(0, len(data), link.piece)
    )
    return list(map(b"".join, zip(*map(list, pieces), strict=True)))


def uncoded(data: bytes, flip: float, rng: Random) -> bytes:
    [lane] = add_noise([int.from_bytes(data, "little")], flip, 8 * len(data), rng)
    return lane.to_bytes(len(data), "little")


def wrong_bits(data: bytes, copies: Iterable[bytes]) -> list[int]:
    """
    >>> wrong_bits(b"a", [b"a", b"b"])
    [0, 2]
    """
    sent = int.from_bytes(data, "little")
    return [(sent ^ int.from_bytes(copy, "little")).bit_count() for copy in copies]
