"""Step 3. The sender transmits parities of the message, and not the message itself.

Next: `channel`.
"""

from math import prod

from ._inputs import as_bits, as_checks, as_spins
from .records import Bits, Checks, Spins


def encode(checks: Checks, bits: Bits) -> Bits:
    """t = A s (mod 2).

    >>> encode([[0, 1], [1, 2], [0, 1, 2]], [0, 1, 1])
    [1, 0, 0]
    """
    bits = as_bits(bits)
    checks = as_checks(checks, len(bits))
    return [sum(bits[i] for i in check) % 2 for check in checks]


def encode_spins(checks: Checks, message: Spins) -> list[int]:
    """J0 = the product of the check's message spins: the same codeword, as noiseless couplings.

    >>> encode_spins([[0, 1], [1, 2], [0, 1, 2]], [-1, 1, 1])
    [-1, 1, -1]
    """
    message = as_spins(message)
    checks = as_checks(checks, len(message))
    return [prod(message[i] for i in check) for check in checks]
