"""Exercise 19. Break the mirror symmetry.

Turn every spin over, and the product of two spins stays as it was. So pairs cannot tell the message
from its mirror image, and from a random start they find either. What does the mirror do to a check
of three, or of five?

`spins` is what the pairs found. Return it or its mirror image, whichever has the lower energy on
all the checks. If the two are equal, keep the spins as they are.

Exercise 6's function is given.
"""

from sourlas_ref.classroom.given import energy  # noqa: F401


def orient(checks: list[list[int]], couplings: list[int], spins: list[int]) -> list[int]:
    """orient([[0, 1], [0, 1, 2]], [1, 1], [-1, -1, -1]) is [1, 1, 1]."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(orient)
