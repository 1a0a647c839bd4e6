"""Exercise 17. What no code can beat.

A coin that comes up 1 with probability p holds `H2(p) = -p log2(p) - (1 - p) log2(1 - p)` bits of
information. That is its entropy. A coin that always falls the same way, with p = 0, holds none.

The noise is such a coin, so each bit sent can carry at most `1 - H2(flip)` bits of news. A message
bit holds 1 bit, but if a share `error_rate` of them may arrive wrong, only `1 - H2(error_rate)` of
it has to get through. Return the highest rate that this allows, in message bits for each bit sent.
It is Shannon's bound, and the paper's Eq. 1.
"""


def best_rate(flip: float, error_rate: float) -> float:
    """best_rate(0, 0) is 1, best_rate(0.25, 0) is about 0.189, and best_rate(0.25, 0.03) 0.234."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(best_rate)
