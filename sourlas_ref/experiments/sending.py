"""Any bytes through the channel and back, decoded blind.

No transposing is needed: a piece of the file is cut into N slices, each slice is read as a lane,
and so its bits go to different words. The decoder is handed only what arrives, and the file's
length is taken as known.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby
from random import Random
from typing import NamedTuple

from .._inputs import as_choice, as_counts, as_flip
from ..blind import informative
from ..construction import make_code
from ..fast.batch import Step, last_step
from ..fast.collector import no_gc
from ..fast.crowd import End
from ..fast.lanes import Lanes, add_noise, encode_lanes, unpack
from ..formats.profiles import parse_profile
from ..ising import to_bits, to_spins
from ..pipeline.batches import Received, steps_of
from ..pipeline.binary import Sourlas
from ..pipeline.channels import Noise
from ..pipeline.decoders import DECODERS
from ..pipeline.problem import Decoding
from ..records import Checks, Profile
from ..theory.recipe import WAYS

BLOCK = 10_000
RECEIVERS = [name for name in DECODERS if "stages" in DECODERS[name].settings]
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
# What `design --decoder fixed-point` finds for rates 1/2, 1/3, 1/5 and 1/7 at the flip rates 0.07,
# 0.14, 0.215 and 0.25. Up to the flip rates here, they keep to the same one bit in 10^10.
DESIGNED: dict[float, Profile] = {
    0.065: parse_profile(
        "1:0.354,3:0.881,4:0.59,27:0.117,61:0.022,101:0.016,201:0.005,401:0.008,2001:0.007"
    ),
    0.135: parse_profile(
        "1:0.366,3:2.168,13:0.176,19:0.143,41:0.055,61:0.033,"
        "101:0.017,201:0.017,401:0.01,2001:0.015"
    ),
    0.215: parse_profile(
        "1:0.262,2:1.245,3:2.3,9:0.711,19:0.092,27:0.173,"
        "41:0.04,61:0.061,101:0.041,201:0.026,401:0.02,2001:0.029"
    ),
    0.25: parse_profile(
        "1:0.203,2:2.349,3:2.395,7:1.152,13:0.126,19:0.373,"
        "41:0.2,61:0.025,101:0.077,201:0.032,401:0.03,2001:0.038"
    ),
}


class Link(NamedTuple):
    checks: Checks
    n: int
    flip: float
    rng: Random
    decoder: str = "descent"

    @property
    def piece(self) -> int:
        """How many bytes to send at a time."""
        batcher = DECODERS[self.decoder].batcher
        words = batcher.width(self.n, len(self.checks)) if batcher else 8
        return self.n * words // 8


def profile_for(flip: float, decoder: str = "descent", n: int = BLOCK) -> Profile:
    """The first default that covers the flip rate. A short block cannot take the designed ones.

    >>> profile_for(0.05), round(sum(profile_for(0.05, "layered").values()), 6)
    ({1: 1, 3: 1, 7: 1, 41: 1}, 2.0)
    """
    designed = decoder in ("layered", "fixed-point") and n >= BLOCK
    profiles = DESIGNED if designed else PROFILES
    for limit, profile in profiles.items():
        if as_flip(flip) <= limit:
            return profile
    cause = f"there is no default profile above a flip rate of {max(profiles)}"
    goal = decoder if decoder in WAYS else "descent"
    advice = f"choose one with --profile; `sourlas design --decoder {goal}` can find it"
    raise ValueError(f"{cause}: {advice}")


def plain_profile(profile: Profile) -> Profile:
    """The code of the same rate with no large checks: the bits themselves, and pairs.

    >>> plain_profile({1: 1, 3: 1, 7: 1})
    {1: 1, 2: 2}
    """
    pairs = sum(profile.values()) - 1
    return {1: 1, 2: pairs} if pairs > 0.01 else {1: pairs + 1}


@no_gc()
def open_link(profile: Profile, n: int, flip: float, seed: int, decoder: str = "descent") -> Link:
    as_counts(n, profile)
    as_choice("decoder", decoder, RECEIVERS)
    informative(Noise("binary", flip).beta)
    checks = make_code(n, profile, Random(seed))
    return Link(checks, n, flip, Random(f"channel/{seed}"), decoder)


def send_bytes(link: Link, data: bytes) -> Iterator[bytes]:
    """What the receiver holds after each stage.

    >>> list(send_bytes(open_link({1: 1, 3: 1, 9: 1}, 200, 0.02, seed=0), b"Sourlas"))[-1]
    b'Sourlas'
    """
    for _, stage in groupby(send_steps(link, data), lambda step: step.k):
        yield as_bytes(last_step(stage).bits, len(data))


def send_steps(link: Link, data: bytes) -> Iterator[Step]:
    """The receiver's lanes at the start and after each sweep. `as_bytes` reads them.

    Only descent shows what each sweep did. The other decoders show their bits as a stage ends.
    """
    size = lane_size(len(data), link.n)
    bits = [int.from_bytes(data[i * size : (i + 1) * size], "little") for i in range(link.n)]
    arrived = add_noise(encode_lanes(link.checks, bits), link.flip, 8 * size, link.rng)
    received = Received(link.checks, link.n, arrived, 8 * size, Noise("binary", link.flip).beta)
    batcher = DECODERS[link.decoder].batcher
    run = batcher.run if batcher else one_by_one
    steps = run(received, Decoding(link.decoder), None, Random("decoder"))
    yield next(steps)
    for step in steps:
        if step.sweep or not step.going:  # a later stage's start shows nothing new
            yield step


def one_by_one(received: Received, decoding: Decoding, start: None, rng: Random) -> Iterator[Step]:
    """For a decoder that has no lanes."""
    code = Sourlas(received.checks, received.n)
    words = []
    for word in unpack(received.bits, received.width):
        problem = code.pose(to_spins(word), received.beta, prior=0.0)
        stages = code.solve(problem, decoding, start, rng)["stages"]
        words.append([End(end["sweeps"], end["stopped"], to_bits(end["spins"])) for end in stages])
    return steps_of([end["k"] for end in stages], words)


def lane_size(length: int, n: int) -> int:
    """In bytes. The last lanes are padded with zeros."""
    return (length + n - 1) // n


def as_bytes(lanes: Lanes, length: int) -> bytes:
    size = lane_size(length, len(lanes))
    return b"".join(lane.to_bytes(size, "little") for lane in lanes)[:length]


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
