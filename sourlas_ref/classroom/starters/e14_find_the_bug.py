"""Exercise 14. Find the bug.

The function below should give the same results as `descend` in exercise 9, but faster. It computes
each field once, and then updates the affected fields whenever a spin flips. It runs, and its answer
is often right, but not always. Make it give the right results on every input. It is enough to
correct one line, although the checker tests only the results, and not how you got them.
"""

from math import prod


def descend(
    checks: list[list[int]], couplings: list[int], spins: list[int], max_sweeps: int
) -> tuple[list[int], int]:
    """Return the spins and the number of sweeps done."""
    spins, fields = list(spins), [0] * len(spins)
    incident: list[list[int]] = [[] for _ in spins]  # the checks that each spin is in

    def vote(a: int, j: int) -> int:
        return couplings[a] * prod(spins[other] for other in checks[a] if other != j)

    for a, check in enumerate(checks):
        for j in check:
            incident[j].append(a)
            fields[j] += vote(a, j)
    sweeps, opposed = 0, True
    while opposed and sweeps < max_sweeps:
        sweeps, opposed = sweeps + 1, False
        for i in range(len(spins)):
            if fields[i] * spins[i] <= 0:
                opposed = opposed or fields[i] != 0
                spins[i] = -spins[i]
                for a in incident[i]:
                    for j in checks[a]:
                        if j != i:
                            fields[j] += vote(a, j)
    return spins, sweeps


LESSON = """
Hint: The fields are right until the first spin flips. Which lines run only after a flip?

Hint: Take one check on two spins. Write down the field on spin 1 before and after spin 0 flips.

Hint: If a vote changes from -1 to +1, by how much does the field change?

The old vote must be removed, and the new one added, so the field changes by twice the new vote. A
bug like this raises no error, and shows only in a comparison with a slow, simple implementation.
`sourlas check` makes that comparison for a program in any language.
"""
