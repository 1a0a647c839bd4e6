"""A sweep in fixed point. The idea: one Python integer holds thousands of numbers, a byte each.

Adding two such integers adds all the numbers, and `translate` looks them all up in a table. The
bytes come from many words, and from many checks too: those that share no spin cannot hear each
other, so they may as well speak at once. `sweep` equals the reference's `speak`, check by check.

No byte may carry into its neighbour, so each is kept within 0 to 255, whatever the code:

    byte       holds                                       range
    high, low  h = 32 (high - 127) + low - 16              1 to 253, and 0 to 31
    message    16 - u                                      0 to 32
    rest       low + message                               0 to 63
    heard      128 + h - u, with `high` first clamped      0 to 255
               so that what was sure stays sure
    total      the costs so far, held at 127               0 to 127, and 254 in between
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from operator import itemgetter
from struct import Struct
from typing import NamedTuple, TypeVar

from ..fixed_point import LOUDEST, SURE, UNKNOWN, Tables
from ..layered import smallest_first
from ..records import Checks

MOST_ENTRIES = 512  # in a layer: enough to share Python's costs, and few enough to stay in cache
LEVEL = 127  # the `high` of a field of 0
TOP_BIT = 128  # beside a cost, it says that the sign is negative

CLAMPED = bytes(32 * min(6, max(0, high - LEVEL + 3)) for high in range(256))
CARRIED = bytes(min(253, max(1, high_plus_one - 1)) for high_plus_one in range(256))

Item = TypeVar("Item")


class Layer(NamedTuple):
    """Checks of one K that share no spin."""

    K: int
    numbers: list[int]  # their places in the code
    spins: list[int]  # in K columns: the first spin of each, the second spin of each, and so on


class ByteTables(NamedTuple):
    """The reference's tables, as `translate` wants them."""

    cost: bytes  # from `heard` to a cost and a sign
    message: bytes  # from the others' cost and sign to 16 - u
    square: bytes  # from 128 + h


@dataclass
class Word:
    """All that the decoder holds of one word."""

    lows: bytearray  # for each spin
    highs: bytearray
    negatives: list[bytes]  # for each layer: 1 for each check whose coupling is -1
    messages: list[bytes]  # for each layer: column after column


def layers_of(checks: Checks, n: int) -> list[Layer]:
    """Each check goes in the first layer after those of the earlier checks that share its spins.

    >>> [layer.numbers for layer in layers_of([[0, 1], [1, 2], [3, 4], [0]], 5)]
    [[3], [0, 2], [1]]
    """
    groups: dict[tuple[int, int], list[int]] = defaultdict(list)
    depths: dict[int, list[int]] = defaultdict(lambda: [0] * n)
    for a in smallest_first(checks):
        check = checks[a]
        depth_of = depths[len(check)]
        depth = 1 + max(map(depth_of.__getitem__, check))
        for i in check:
            depth_of[i] = depth
        groups[len(check), depth].append(a)
    layers = []
    for (K, _), group in sorted(groups.items()):
        most = max(1, MOST_ENTRIES // K)
        for first in range(0, len(group), most):
            numbers = group[first : first + most]
            columns = zip(*(checks[a] for a in numbers), strict=True)
            layers.append(Layer(K, numbers, list(chain.from_iterable(columns))))
    return layers


def byte_tables(tables: Tables) -> ByteTables:
    sizes = [min(abs(byte - 128), SURE) for byte in range(256)]
    negative_costs = [TOP_BIT + tables.cost[size] for size in sizes[:128]]
    positive_costs = [tables.cost[size] for size in sizes[128:]]
    messages = [tables.message[min(cost, UNKNOWN)] for cost in range(TOP_BIT)]
    return ByteTables(
        cost=bytes(negative_costs + positive_costs),
        message=bytes([LOUDEST - u for u in messages] + [LOUDEST + u for u in messages]),
        square=bytes(tables.square[size] for size in sizes),
    )


def pick(items: Sequence[Item], places: list[int]) -> Sequence[Item]:
    """The items at those places. A loop in C waits for several of them from memory at once.

    >>> pick("abc", [2, 0]), pick("abc", [1])
    (('c', 'a'), ('b',))
    """
    if len(places) == 1:
        return (items[places[0]],)
    picked: Sequence[Item] = itemgetter(*places)(items)
    return picked


def silent_word(layers: list[Layer], negatives: Sequence[int], fields: Sequence[int]) -> Word:
    """Before any check has spoken. `negatives` is 1 for each coupling of -1, and otherwise 0.

    >>> fields_of(silent_word([], [], [-64, 0, 17]))
    [-64, 0, 17]
    """
    lows = bytearray([(h + 16) % 32 for h in fields])
    highs = bytearray([(h + 16) // 32 + LEVEL for h in fields])
    signs = [bytes(pick(negatives, layer.numbers)) for layer in layers]
    messages = [silence(len(layer.spins)) for layer in layers]
    return Word(lows, highs, signs, messages)


@lru_cache(maxsize=1024)
def silence(length: int) -> bytes:
    """So many messages of 0. The words share them, so a check takes no memory until it speaks."""
    return bytes([LOUDEST]) * length


def fields_of(word: Word) -> list[int]:
    pairs = zip(word.highs, word.lows, strict=True)
    return [32 * (high - LEVEL) + low - 16 for high, low in pairs]


def clamped_fields(word: Word) -> bytearray:
    """128 + h for each spin, or something else that is just as sure."""
    n = len(word.lows)
    fields = join(word.highs.translate(CLAMPED)) + join(word.lows) + every(16, n)
    return split(fields, n)


def join(numbers: bytes | bytearray) -> int:
    return int.from_bytes(numbers, "little")


def split(lanes: int, length: int) -> bytearray:
    """A bytearray, because it translates twice as fast as bytes do."""
    return bytearray(lanes.to_bytes(length, "little"))


@lru_cache(maxsize=32)
def every(byte: int, length: int) -> int:
    """The same number in every lane."""
    return join(bytes([byte]) * length)


def weave(rows: Sequence[bytes | bytearray]) -> bytearray:
    """The first byte of every row, then the second of every row, and so on.

    >>> weave([b"abc", b"ABC"])
    bytearray(b'aAbBcC')
    """
    width = len(rows)
    woven = bytearray(width * len(rows[0]))
    for w, row in enumerate(rows):
        woven[w::width] = row
    return woven


@lru_cache(maxsize=256)
def cutter(width: int, count: int) -> Struct:
    """Its `unpack` cuts bytes into so many pieces of that width."""
    return Struct(f"{width}s" * count)


def sweep(words: list[Word], layers: list[Layer], k: int, tables: ByteTables) -> None:
    """The checks with K <= k speak in turn, in each of the words, which change in place."""
    width = len(words)
    lows = list(by_spin([word.lows for word in words]))
    highs = list(by_spin([word.highs for word in words]))
    for place, layer in enumerate(layers):
        if layer.K <= k:
            negatives = weave([word.negatives[place] for word in words])
            old = weave([word.messages[place] for word in words])
            new = speak(layer, negatives, old, lows, highs, tables)
            for w, word in enumerate(words):
                word.messages[place] = new[w::width]
    all_lows = bytearray().join(lows)
    all_highs = bytearray().join(highs)
    for w, word in enumerate(words):
        word.lows = all_lows[w::width]
        word.highs = all_highs[w::width]


def by_spin(rows: list[bytearray]) -> Iterator[bytes]:
    """From bytes for each word to bytes for each spin."""
    for (spin,) in cutter(len(rows), 1).iter_unpack(weave(rows)):
        yield spin


def speak(
    layer: Layer,
    negatives: bytearray,
    old: bytearray,
    lows: list[bytes],
    highs: list[bytes],
    tables: ByteTables,
) -> bytes:
    """One layer's turn. It changes `lows` and `highs` in place, and returns its new messages."""
    length = len(old)
    spins = layer.spins
    low = b"".join(pick(lows, spins))
    high = b"".join(pick(highs, spins))
    rest = join(low) + join(old)
    heard = rest + join(bytearray(high).translate(CLAMPED))
    signed_costs = join(split(heard, length).translate(tables.cost))

    others = of_the_others(signed_costs, negatives, layer.K)
    new = split(others, length).translate(tables.message)

    moved = rest + every(32, length) - join(new)  # low + 32 - the old u + the new u: 0 to 95
    high_plus_one = join(high) + (moved >> 5 & every(3, length))
    cut = cutter(len(lows[0]), len(spins)).unpack
    new_lows = cut((moved & every(31, length)).to_bytes(length, "little"))
    new_highs = cut(split(high_plus_one, length).translate(CARRIED))
    for i, low, high in zip(spins, new_lows, new_highs, strict=True):
        lows[i] = low
        highs[i] = high
    return bytes(new)


def of_the_others(signed_costs: int, negatives: bytearray, K: int) -> int:
    """For each of K columns, the total cost of the others, and the parity of their signs and J's.

    The columns are folded in half until one is left. A total that passes 127 stays there: less any
    one cost, that is still UNKNOWN.

    >>> list(split(of_the_others(join(bytes([1, 2, TOP_BIT + 4])), bytearray([0]), 3), 3))
    [134, 133, 3]
    """
    column = len(negatives)
    top_bit = every(TOP_BIT, K * column)
    signs = signed_costs & top_bit
    costs = signed_costs ^ signs
    parity = signs
    total = costs
    left = K
    while left > 1:
        left = (left + 1) // 2
        half = 8 * column * left
        lower = (1 << half) - 1
        parity = (parity & lower) ^ (parity >> half)
        total = (total & lower) + (total >> half)
        if overflowed := total & top_bit:
            total = (total ^ overflowed) | (overflowed - (overflowed >> 7))
    parity ^= join(negatives) * TOP_BIT
    for_every_column = join((total | parity).to_bytes(column, "little") * K)
    return (for_every_column - costs) ^ signs
