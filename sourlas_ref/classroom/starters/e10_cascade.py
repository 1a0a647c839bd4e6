"""Exercise 10. The cascade.

The cascade decodes in stages: first with the small checks only, and then with larger ones too.
`stages` is an increasing list of check sizes, such as [2, 5]. For each k in it, run `descend` on
only those checks that have at most k spins, with `max_sweeps` = 100. The first stage starts from
`spins`, and each later stage starts from the result of the one before. Return the spins after the
last stage.

A correct `descend` from exercise 9 is imported below.

Predict: a code has checks on 2 spins and on 7. The stages [2, 7] ignore the large checks at first,
while the single stage [7] uses all the checks at once. From a guess with 30% of its spins wrong,
which ends closer to the message? When you pass, an experiment with your function shows the answer.
"""

from sourlas_ref.classroom.given import descend  # noqa: F401


def cascade(
    checks: list[list[int]], couplings: list[int], spins: list[int], stages: list[int]
) -> list[int]:
    """cascade([[0, 1, 2], [0, 1], [1, 2]], [1, 1, 1], [-1, 1, 1], [2, 3]) returns [1, 1, 1]."""
    raise NotImplementedError


LESSON = """
Hint: For each k, build two shorter lists: the checks with `len(check) <= k`, and the couplings of
those checks.

Hint: `descend` returns the spins and the number of sweeps. Keep the spins, and pass them to the
next stage.

This is the main idea of the paper. Checks on two spins (pairs) improve even a poor guess, but they
usually leave some errors. Large checks correct those errors, but their votes are almost random
until the pairs have brought the guess close to the message. If they are used too early, those
random votes outnumber the useful ones: below, a spin has 6 votes from pairs and 28 from the rest.

A real receiver has no copy of the message to start from. Exercises 18, 19 and 21 do without one.
"""
