"""Exercise 21. A word of your own.

`RECEIVED`, below, was sent to you alone. It hides a short text: 256 bits, sent as 768 pairs and
1,280 checks of five, through a channel that flipped about 12% of them. This time nobody gives you a
start near the message.

Write the whole decoder. Turn what was received into couplings, and toss a coin for each spin. Let
the pairs alone order in a heat bath, for 50 sweeps at `beta = log((1 - flip) / flip) / 4`. That is
half the Nishimori value: in a colder bath, rival patches now and then freeze in. Choose between
that state and its mirror image. Finish with the cascade, and return bits, not spins. Take every
random number from `rng.random()`.

The checker hands your function the code and your word, and shows you the text that it finds. The
functions of exercises 4, 10, 18 and 19 are given. To run on your own from end to end, use yours in
their place.
"""

from random import Random

from sourlas_ref.classroom.given import cascade, orient, to_couplings, warm_sweep  # noqa: F401


def recover(
    checks: list[list[int]], received: list[int], n: int, flip: float, rng: Random
) -> list[int]:
    """The n bits of the message."""
    raise NotImplementedError


# Leave these two as they are.
STUDENT = ""
RECEIVED = ""


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(recover)
