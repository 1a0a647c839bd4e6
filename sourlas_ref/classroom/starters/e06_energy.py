"""Exercise 6. The energy of a guess.

A check is satisfied when the product of its spins equals its coupling, and violated when it does
not. The energy H is the number of violated checks minus the number of satisfied ones. Decoding is a
search for a low energy.
"""


def energy(checks: list[list[int]], couplings: list[int], spins: list[int]) -> int:
    """energy([[0, 1], [1, 2], [2]], [1, 1, -1], [1, 1, -1]) is -1."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(energy)
