"""Exercise 5. The gauge transformation.

`spins` is the decoder's guess, and `message` is the truth, also as spins. Multiply each spin by its
message spin: it becomes +1 if it was right. Then change each coupling so that J times the product
of its check's spins stays what it was. Return the new couplings and the new spins.
"""


def gauge(
    checks: list[list[int]], couplings: list[int], spins: list[int], message: list[int]
) -> tuple[list[int], list[int]]:
    """gauge([[0, 1]], [-1], [1, 1], [-1, 1]) is ([1], [-1, 1])."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(gauge)
