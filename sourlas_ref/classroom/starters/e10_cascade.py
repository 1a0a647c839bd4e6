"""Exercise 10. The cascade.

`stages` is a rising list, such as [2, 5]. For each k in it, descend on the checks that have at most
k spins, starting from where the stage before ended. Allow each stage 100 sweeps. Return the last
spins. Run every stage, even one with no checks, in which all the spins are ties.

Exercise 9's function is given.
"""

from sourlas_ref.classroom.given import descend  # noqa: F401


def cascade(
    checks: list[list[int]], couplings: list[int], spins: list[int], stages: list[int]
) -> list[int]:
    """cascade([[0, 1, 2], [0, 1], [1, 2]], [1, 1, 1], [-1, 1, 1], [2, 3]) is [1, 1, 1]."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(cascade)
