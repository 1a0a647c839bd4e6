"""Exercise 11. The best that any decoder could do.

For a short message you can try every state of the n spins. Return all the states with the lowest
energy, the ground states, as a sorted list of lists. There is often more than one.

Exercise 6's function is given.
"""

from sourlas_ref.classroom.given import energy  # noqa: F401


def ground_states(checks: list[list[int]], couplings: list[int], n: int) -> list[list[int]]:
    """ground_states([[0, 1]], [-1], 2) is [[-1, 1], [1, -1]]."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(ground_states)
