"""Exercise 9. When to stop.

A sweep never raises the energy, so repeating the sweep of exercise 8 takes the energy down. This is
called descent. You cannot simply wait until no spin changes, because a spin in zero field flips in
every sweep. Instead, stop after the first sweep that does not lower the energy, or after
`max_sweeps` sweeps if that comes first.

Return two things: the spins as they are after the last sweep, and the number of sweeps done. That
number includes the last sweep, even though it did not lower the energy.

Correct versions of `energy` and `sweep`, from exercises 6 and 8, are imported below.
"""

from sourlas_ref.classroom.given import energy, sweep  # noqa: F401


def descend(
    checks: list[list[int]], couplings: list[int], spins: list[int], max_sweeps: int
) -> tuple[list[int], int]:
    """Example:

    descend(checks=[[0, 1]], couplings=[1], spins=[1, -1], max_sweeps=100) returns ([-1, -1], 2).

    The first sweep flips spin 0. The second does not lower the energy, but it is counted too.
    """
    raise NotImplementedError


LESSON = """
Hint: Loop at most `max_sweeps` times, and count the sweeps.

Hint: In the loop: compute the energy, do a sweep, add one to the count, and only then compare the
new energy with the old one.

Every sweep except the last lowers the energy, and the energy has a lower bound, so descent always
stops. It stops after the first sweep that meets no spin with the opposite sign to its field. A flip
in zero field during that sweep can still leave such a spin. The result need not be the message, and
the decoder cannot be certain whether it is.
"""
