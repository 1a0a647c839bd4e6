"""Many words at once. The idea: one Python integer, a lane, holds one bit of thousands of words.

Bit w of every lane belongs to word w, so one XOR adds a parity for all of them, and a circuit of
ANDs and XORs counts votes for all of them. Physicists call it multi-spin coding. `encode_lanes`
equals the reference's `encode`.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from hashlib import shake_128
from itertools import count, islice, zip_longest
from operator import xor
from random import Random

from ..records import Bits, Checks

Lanes = list[int]

LANE_BYTES = 40_000_000  # for one copy of the checks and spins; decoding holds about four
BIT_OF = [bytes(byte >> bit & 1 for byte in range(256)) for bit in range(8)]


def chunk_width(n: int, checks: int) -> int:
    """How many words to take at a time, so that memory does not grow with their number.

    >>> chunk_width(10_000, 70_000), chunk_width(100_000, 700_000)
    (4096, 512)
    """
    affordable = 8 * LANE_BYTES // (n + checks)
    power_of_two = 2 ** affordable.bit_length()
    return min(max(power_of_two, 64), 16_384)


def pack(words: Iterable[Sequence[int]]) -> tuple[Lanes, int]:
    """From words of equal length to a lane for each position.

    Returns the lanes and their width, the number of words.

    >>> pack([[1, 0, 1], [0, 0, 1]])
    ([1, 0, 3], 2)
    """
    words = iter(words)
    table = bytearray()  # for each eight words, a row with a byte for each position
    length = 0
    width = 0
    while eight := list(islice(words, 8)):
        length = len(eight[0])
        width += len(eight)
        row = sum(int.from_bytes(bytes(word), "little") << w for w, word in enumerate(eight))
        table += row.to_bytes(length, "little")
    return [int.from_bytes(table[i::length], "little") for i in range(length)], width


def unpack(lanes: Lanes, width: int) -> Iterator[Bits]:
    """The words in turn: the reverse of `pack`.

    >>> list(unpack([1, 0, 3], 2))
    [[1, 0, 1], [0, 0, 1]]
    """
    size = (width + 7) // 8
    table = bytearray()
    for lane in lanes:
        table += lane.to_bytes(size, "little")
    for byte in range(size):
        eight = table[byte::size]
        for bit in range(min(8, width - 8 * byte)):
            yield list(eight.translate(BIT_OF[bit]))


def encode_lanes(checks: Checks, bits: Lanes) -> Iterator[int]:
    """t = A s (mod 2), for every word.

    >>> list(encode_lanes([[0, 1]], [0b0011, 0b0101])) == [0b0110]
    True
    """
    return (reduce(xor, map(bits.__getitem__, check)) for check in checks)


def random_lanes(chance: float, width: int, rng: Random) -> Iterator[int]:
    """Endless lanes in which each bit is 1 with the given chance, exactly.

    Each word compares a uniform number with the chance, a binary digit at a time. A fair lane
    decides half of the undecided words, so about log2(width) + 2 of them decide all. Fair bits come
    from SHAKE-128, keyed by the rng: that is much quicker than 53 bits a call, and as a standard it
    is the same on every Python.

    >>> round(next(random_lanes(0.1, 100_000, Random(1))).bit_count() / 100_000, 2)
    0.1
    """
    key = repr((rng.random(), rng.random())).encode()
    size = (width + 7) // 8
    everyone = (1 << width) - 1
    digests = (shake_128(key + b"%d" % serial).digest(size) for serial in count())
    fair = (int.from_bytes(digest, "little") for digest in digests)
    while True:
        ones = 0
        undecided = everyone
        digits = chance
        while undecided and digits:
            decided = undecided & next(fair)
            undecided ^= decided
            digits *= 2
            if digits >= 1:
                ones |= decided
                digits -= 1
        yield ones


def add_noise(lanes: Iterable[int], flip: float, width: int, rng: Random) -> Lanes:
    """The binary symmetric channel, for every word.

    >>> add_noise([0b0011], 1.0, 4, Random(1)) == [0b1100]
    True
    """
    return list(map(xor, lanes, random_lanes(flip, width, rng)))


def tally(lanes: Lanes) -> Lanes:
    """For each word, how many of the lanes hold a 1: in binary, with a lane for each digit.

    The lowest digit comes first. A full adder turns three lanes of one weight into one of that
    weight, and a carry of twice the weight.

    >>> tally([0b001, 0b011, 0b111]) == [0b101, 0b011]  # the words count 3, 2 and 1
    True
    """
    digits = []
    while lanes:
        rest = iter(lanes)
        lanes = []  # the carries
        digit = next(rest)
        for a, b in zip_longest(rest, rest):
            if b is None:
                lanes.append(a & digit)
                digit ^= a
            else:
                either = a ^ b
                lanes.append(a & b | either & digit)
                digit ^= either
        digits.append(digit)
    return digits


def at_least(digits: Lanes, bar: int, among: int) -> int:
    """The words, among those given, whose tally is at least `bar`.

    >>> bin(at_least([0b101, 0b011], 2, among=0b111))
    '0b11'
    """
    if bar == 0:
        return among
    if bar >> len(digits):
        return 0
    lowest = (bar & -bar).bit_length() - 1  # digits below the bar's lowest 1 cannot matter
    words = digits[lowest]
    for p in range(lowest + 1, len(digits)):
        words = words & digits[p] if bar >> p & 1 else words | digits[p]
    return words & among


def differences(a: Lanes, b: Lanes, width: int) -> list[int]:
    """For each word, in how many positions the two differ: its bit errors.

    >>> differences([0b01, 0b11], [0b00, 0b00], 2)
    [2, 1]
    """
    return numbers(tally(list(map(xor, a, b))), width)


def count_in(digits: Lanes, words: int) -> Lanes:
    """A tally, with one more for each of these words.

    >>> numbers(count_in([0b11], 0b01), 2)
    [2, 1]
    """
    total = []
    carry = words
    for digit in digits:
        total.append(digit ^ carry)
        carry &= digit
    return [*total, carry] if carry else total


def numbers(digits: Lanes, width: int) -> list[int]:
    """A tally, as a number for each word."""
    return [sum(bit << p for p, bit in enumerate(word)) for word in unpack(digits, width)]
