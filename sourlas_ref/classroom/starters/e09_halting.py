"""Exercise 9. When to stop.

Ties flip for ever (a spin in no check is always one), so you cannot wait until nothing changes. The
rule is to stop after the first sweep that meets no spin opposed to its field. Turning such a spin
lowers the energy, and flipping a tie does not, so it is also the first sweep that leaves the energy
as it was. That sweep counts, and its flips stand. Never do more than `max_sweeps`. Return the spins
and the number of sweeps done.

The functions of exercises 6 and 8 are given.
"""

from sourlas_ref.classroom.given import energy, sweep  # noqa: F401


def descend(
    checks: list[list[int]], couplings: list[int], spins: list[int], max_sweeps: int
) -> tuple[list[int], int]:
    """descend([[0, 1]], [1], [1, -1], 100) is ([-1, -1], 2)."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(descend)
