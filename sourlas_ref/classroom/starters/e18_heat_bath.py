"""Exercise 18. A warm sweep.

Descent never goes uphill, so it can get stuck. A heat bath sometimes does. Visit the spins in
order, as in exercise 8, each seeing the changes before it. If flipping a spin would raise the
energy by dH, it flips with probability `1 / (1 + exp(beta * dH))`. A large beta is cold, and at
beta = 0 a spin is a tossed coin.

Work out dH from the spin and its field. As in exercise 3, you are handed the random numbers: spin i
flips when `uniforms[i]` is below that probability. Return the new spins.

Exercise 7's function is given.
"""

from sourlas_ref.classroom.given import field  # noqa: F401


def warm_sweep(
    checks: list[list[int]],
    couplings: list[int],
    spins: list[int],
    beta: float,
    uniforms: list[float],
) -> list[int]:
    """warm_sweep([[0, 1]], [1], [1, 1], 0.5, [0.2, 0.9]) is [-1, 1]."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(warm_sweep)
