"""Exercise 19. Break the mirror symmetry.

The mirror image of a state is the state with every spin flipped. The product of two spins is the
same in both. So checks on two spins (pairs) cannot tell the message from its mirror image, and from
a random start they may lead to either. What happens to the product of three spins, or of five?

`spins` is the state that the pairs have found. Return it or its mirror image, whichever has the
lower energy on all the checks. If the two energies are equal, return the spins unchanged.

A correct `energy` from exercise 6 is imported below.

Predict: from a random start, how often will the pairs lead to the mirror image? Will the checks on
7 spins notice, even if some spins are still wrong? When you pass, an experiment with your function
shows the answer.
"""

from sourlas_ref.classroom.given import energy  # noqa: F401


def orient(checks: list[list[int]], couplings: list[int], spins: list[int]) -> list[int]:
    """Example:

    orient(checks=[[0, 1], [0, 1, 2]], couplings=[1, 1], spins=[-1, -1, -1]) returns [1, 1, 1].

    The spins have energy 0, and their mirror image has the lower energy -2.
    """
    raise NotImplementedError


LESSON = """
Hint: The mirror image is `[-S for S in spins]`.

Hint: Compute both energies, and return the mirror image only if its energy is strictly lower.

In the mirror image a product of an odd number of spins changes sign, and a product of an even
number does not. So only checks with odd K can tell the message from its mirror image. All of them
together decide this one question, so the decision is reliable even while they are still too noisy
to correct single spins. It fails only if the pairs have ended far from both states.
"""
