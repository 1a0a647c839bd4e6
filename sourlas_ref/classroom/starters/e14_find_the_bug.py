"""Exercise 14. Find the bug.

This should do just what exercise 9 does, only faster: it works out each field once, and then
corrects the fields whenever a spin flips. It runs, and it is often right. One line is wrong. Find
it and mend it.
"""

from math import prod


def descend(
    checks: list[list[int]], couplings: list[int], spins: list[int], max_sweeps: int
) -> tuple[list[int], int]:
    """Returns the spins and the number of sweeps done."""
    spins, fields = list(spins), [0] * len(spins)
    homes: list[list[int]] = [[] for _ in spins]  # the checks that each spin is in

    def vote(a: int, j: int) -> int:
        return couplings[a] * prod(spins[other] for other in checks[a] if other != j)

    for a, check in enumerate(checks):
        for j in check:
            homes[j].append(a)
            fields[j] += vote(a, j)
    sweeps, opposed = 0, True
    while opposed and sweeps < max_sweeps:
        sweeps, opposed = sweeps + 1, False
        for i in range(len(spins)):
            if fields[i] * spins[i] <= 0:
                opposed = opposed or fields[i] != 0
                spins[i] = -spins[i]
                for a in homes[i]:
                    for j in checks[a]:
                        if j != i:
                            fields[j] += vote(a, j)
    return spins, sweeps


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(descend, "find_the_bug")
