"""Send any bytes through the binary symmetric channel, and decode them without side information.

A piece of the file is cut into N parts, and part i supplies bit i of every message (bit slicing).
The decoder is given only what arrives. The file's length is taken as known.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby
from math import ceil
from random import Random
from typing import NamedTuple

from .._inputs import as_choice, as_counts, as_flip
from ..extensions.gallager import decoding_beta
from ..fast.batches import ProblemBatch, states_of
from ..fast.bitslice import Slices, add_noise, encode_slices, unpack
from ..fast.descent_batch import BatchState, final_state
from ..fast.fixed_point_batch import StageEnd
from ..fast.gc_pause import gc_paused
from ..formats.profiles import parse_profile
from ..ising import to_bits, to_spins
from ..pipeline.decoder import Decoder
from ..pipeline.decoders import DECODERS
from ..pipeline.families import ENSEMBLES
from ..pipeline.sourlas import SourlasCode
from ..records import Checks, Profile
from ..theory.profile_design import DESIGN_METHODS

BLOCK = 10_000  # message bits in a codeword, by default
SEND_DECODERS = [name for name in DECODERS if "stages" in DECODERS[name].options]
# The default profiles, each under the highest flip rate that it is for. Every stage ends well
# inside the basin of the next, and a bit has enough checks that half of them are flipped less than
# once in 10^10 bits. The profiles are reliable and fast, but do not have the highest possible rate.
PROFILES = {
    0.02: parse_profile("1:1,3:1,19:1"),
    0.1: parse_profile("1:1,3:1,7:1,41:1"),
    0.15: parse_profile("1:1,2:2,7:1,15:1,41:1"),
    0.2: parse_profile("1:1,2:3,5:1,9:1,21:1,51:1"),
    0.25: parse_profile("1:1,2:5,7:2,21:2,81:1"),
}
# What `design --decoder fixed-point` finds for rates 1/2, 1/3, 1/5 and 1/7 at the flip rates 0.07,
# 0.14, 0.215 and 0.25. Up to the flip rates here, their error floor too is below one bit in 10^10.
DESIGNED = {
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
DESIGNED_FOR = ("layered", "fixed-point")  # the decoders that those profiles were tried with


class Link(NamedTuple):
    """A code, a channel with its source of noise, and a decoder."""

    checks: Checks
    n: int
    flip: float
    rng: Random
    decoder: Decoder

    @property
    def piece(self) -> int:
        """The number of bytes to send at a time."""
        batch_decoder = self.decoder.batch
        words = batch_decoder.max_words(self.n, len(self.checks)) if batch_decoder else 8
        return self.n * words // 8


def profile_for(flip: float, decoder: str = "descent", n: int = BLOCK) -> Profile:
    """Return the check-degree profile that `sourlas send` uses by default at this flip rate.

    A profile maps each K to the number of checks of that degree per message bit. The layered and
    fixed-point decoders get profiles of a higher rate, if the message length n is at least BLOCK
    (10,000). In the example, descent gets 4 checks per message bit, and the layered decoder gets 2.

    >>> profile_for(0.05), round(sum(profile_for(0.05, "layered").values()), 6)
    ({1: 1.0, 3: 1.0, 7: 1.0, 41: 1.0}, 2.0)
    """
    designed = decoder in DESIGNED_FOR and n >= BLOCK
    profiles = DESIGNED if designed else PROFILES
    for limit, profile in profiles.items():
        if as_flip(flip) <= limit:
            return profile
    cause = f"there is no default profile above a flip rate of {max(profiles)}"
    goal = decoder if decoder in DESIGN_METHODS else "descent"
    advice = f"choose one with --profile; `sourlas design --decoder {goal}` can find it"
    raise ValueError(f"{cause}: {advice}")


def plain_profile(profile: Profile) -> Profile:
    """Return a check-degree profile with the same rate as this one, but only K = 1 and K = 2.

    >>> plain_profile({1: 1, 3: 1, 7: 1})
    {1: 1, 2: 2}
    """
    pairs = sum(profile.values()) - 1
    return {1: 1, 2: pairs} if pairs > 0.01 else {1: pairs + 1}


@gc_paused()
def open_link(
    profile: Profile,
    n: int,
    flip: float,
    seed: int,
    decoder: str = "descent",
    ensemble: str = "regular",
) -> Link:
    """Construct a random code, and return it with the channel and the decoder to use it with."""
    as_counts(n, profile)
    as_choice("decoder", decoder, SEND_DECODERS)
    decoding_beta(flip)
    checks = ENSEMBLES[ensemble](n, profile, Random(seed))
    return Link(checks, n, flip, Random(f"channel/{seed}"), DECODERS[decoder]())


def send_bytes(link: Link, data: bytes) -> Iterator[bytes]:
    """Send the bytes, and yield what the receiver holds after each stage.

    >>> link = open_link(profile={1: 1, 3: 1, 9: 1}, n=200, flip=0.02, seed=0)
    >>> list(send_bytes(link, b"Sourlas"))[-1]
    b'Sourlas'
    """
    for _, stage in groupby(send_steps(link, data), lambda step: step.k):
        yield as_bytes(final_state(stage).bits, len(data))


def send_steps(link: Link, data: bytes) -> Iterator[BatchState]:
    """Send the bytes, and yield the decoder's state at the start and after each sweep.

    Use `as_bytes` to turn the bits of a state back into bytes. With descent, those bits are updated
    after every sweep. With the other decoders, they change only when a stage ends.
    """
    size = ceil(len(data) / link.n)
    bits = [int.from_bytes(data[i * size : (i + 1) * size], "little") for i in range(link.n)]
    arrived = add_noise(encode_slices(link.checks, bits), link.flip, 8 * size, link.rng)
    beta = decoding_beta(link.flip)
    decoder = link.decoder
    batch = ProblemBatch(
        link.checks, link.n, arrived, 8 * size, beta, record_start=decoder.log.record_start
    )
    rng = Random("decoder")
    states = decoder.batch.run(batch, rng) if decoder.batch else one_by_one(batch, decoder, rng)
    yield next(states)
    for state in states:
        if state.sweep or not state.going:  # The start of a later stage shows nothing new.
            yield state


def one_by_one(batch: ProblemBatch, decoder: Decoder, rng: Random) -> Iterator[BatchState]:
    """Decode a batch a word at a time, for a decoder that has no batch version."""
    code = SourlasCode(batch.checks, batch.n)
    words = []
    for word in unpack(batch.received, batch.width):
        stages = decoder.solve(code.to_problem(to_spins(word), batch.beta), rng)["stages"]
        ends = [StageEnd(end["sweeps"], end["stopped"], to_bits(end["spins"])) for end in stages]
        words.append(ends)
    return states_of([end["k"] for end in stages], words)


def as_bytes(slices: Slices, length: int) -> bytes:
    """Join the n parts that a piece of a file was cut into, and return its first `length` bytes."""
    size = ceil(length / len(slices))
    return b"".join(part.to_bytes(size, "little") for part in slices)[:length]


def uncoded(data: bytes, flip: float, rng: Random) -> bytes:
    """Return the bytes as they would arrive with no error-correcting code."""
    [noisy] = add_noise([int.from_bytes(data, "little")], flip, 8 * len(data), rng)
    return noisy.to_bytes(len(data), "little")


def wrong_bits(data: bytes, copies: Iterable[bytes]) -> list[int]:
    """Return the number of bits in which each copy differs from the data.

    >>> wrong_bits(b"a", [b"a", b"b"])
    [0, 2]
    """
    sent = int.from_bytes(data, "little")
    return [(sent ^ int.from_bytes(copy, "little")).bit_count() for copy in copies]
