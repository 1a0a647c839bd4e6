"""Exercise 2. Parity checks.

The sender does not send the message. It sends one parity for each check. A check is a list of
positions in the message, counted from 0. Its parity is 1 if an odd number of the bits at those
positions are 1, and otherwise 0. The list of parities is the codeword.
"""


def encode(checks: list[list[int]], bits: list[int]) -> list[int]:
    """encode([[0, 1], [1, 2], [0, 1, 2]], [0, 1, 1]) is [1, 0, 0]."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(encode)
