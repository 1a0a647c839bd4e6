"""Exercise 15. Measure a basin.

A code with large K decodes only from a start that is already close to the message. The starts that
work are its basin of attraction. The given `final_overlap(K, flip, start)` sends 2,000 bits as
6,000 checks of K spins, descends from a start with overlap `start` (between 0 and 1), and returns
the overlap at the end. Call it a success if that is above 0.95. Return the least start that
succeeds, to within 0.02. Each call takes about a tenth of a second.
"""

from sourlas_ref.classroom.given import final_overlap  # noqa: F401


def basin(K: int, flip: float) -> float:
    """The edge of the basin: a number between 0 and 1."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(basin)
