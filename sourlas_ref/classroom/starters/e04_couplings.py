"""Exercise 4. What the receiver learns.

Each received parity says what the product of its check's spins should be. That claim, -1 or +1, is
the check's coupling, J. A check on one bit is easy: parity 1 means bit 1, which is spin +1. Now try
two bits on paper: if their parity is 1, what is the product of their spins? And for three? The
number of bits in a check is called K.
"""


def to_couplings(checks: list[list[int]], received: list[int]) -> list[int]:
    """to_couplings([[0], [0, 1], [0, 1, 2]], [1, 1, 0]) is [1, -1, -1]."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(to_couplings)
