"""Exercise 7. The local field.

Each check that holds spin i votes on it: for +1 or for -1, whichever would satisfy the check while
its other spins stay as they are. The local field h on spin i is the sum of those votes.
"""


def field(checks: list[list[int]], couplings: list[int], spins: list[int], i: int) -> int:
    """field([[0, 1], [1, 2], [0]], [1, -1, 1], [1, -1, -1], 1) is 2."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(field)
