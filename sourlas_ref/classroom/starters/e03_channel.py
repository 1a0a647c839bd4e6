"""Exercise 3. Noise.

The channel flips each bit, from 0 to 1 or from 1 to 0, with probability `flip`. So that your answer
can be checked, you are handed the random numbers: one for each bit, uniform between 0 and 1. A bit
is flipped when its number is below `flip`.
"""


def transmit(codeword: list[int], flip: float, uniforms: list[float]) -> list[int]:
    """transmit([0, 0, 1], 0.25, [0.1, 0.9, 0.2]) is [1, 0, 0]."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(transmit)
