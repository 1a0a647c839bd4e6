"""Exercise 8. One sweep.

Visit the spins in order, from 0 up. A spin becomes +1 if its field is positive, and -1 if it is
negative. If its field is zero, a tie, it flips. Each spin sees the changes made before it in the
same sweep. Return the new spins. A spin that is in no check has a field of zero, so it flips in
every sweep.

Exercise 7's function is given, so you need not have finished it.
"""

from sourlas_ref.classroom.given import field  # noqa: F401


def sweep(checks: list[list[int]], couplings: list[int], spins: list[int]) -> list[int]:
    """sweep([[0, 1]], [1], [1, -1, 1]) is [-1, -1, -1]."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(sweep)
