"""Exercise 12. Predict a sweep without doing it.

Work in the gauge, where +1 means right. A coupling is -1 with probability `flip`, and otherwise +1.
Each spin has mean m, the overlap. Pretend that all of them are independent. A spin hears C votes,
each from a check of K spins. First find the chance that one vote is +1. Then return the mean sign
of the field: P(h > 0) - P(h < 0). Do not round it.
"""


def mean_sign(K: int, C: int, flip: float, m: float) -> float:
    """mean_sign(3, 1, 0.25, 0.5) is 0.125, and mean_sign(2, 3, 0, 0.5) is 0.6875."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(mean_sign)
