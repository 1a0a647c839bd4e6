"""Exercise 13. A vote that knows how sure it is.

In belief propagation a spin is not -1 or +1 but has a field h, and its mean is tanh(h). In the same
way a check with coupling J says that the mean of the product of its spins is `tanh(beta * J)`,
where beta is large on a quiet channel. `others` holds the fields of the check's other spins, which
are taken as independent. The check then has a mean for the remaining spin: its own, times those of
the others. Return that opinion as a field.
"""


def message(J: float, beta: float, others: list[float]) -> float:
    """message(-1, 0.5, []) is -0.5, and message(1, 0.5, [1.0]) is about 0.368."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(message)
