"""Exercise 1. Bits as spins.

A message is a list of bits, 0 or 1. A physicist would rather have spins, -1 or +1, because flipping
one is then multiplying by -1. Bit 1 is spin +1, and bit 0 is spin -1.

In every exercise, replace the `raise` line with your code, return a new value, and leave the
arguments as they were.
"""


def to_spins(bits: list[int]) -> list[int]:
    """to_spins([0, 1, 1]) is [-1, 1, 1]."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(to_spins)
