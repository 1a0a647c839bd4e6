"""Exercise 21. A word of your own.

`RECEIVED`, below, is a noisy codeword that was made for you alone. Its message is a short text of
256 bits. It was sent as 768 checks on two spins (pairs) and 1,280 checks on five, through a channel
that flipped about 12% of them. This time you get no starting guess. Write the whole decoder. Any
method that finds the message passes, and this one is known to work:

1. Turn the received bits into couplings, and give each spin a random value.
2. Using the pairs alone, do 50 sweeps of the heat bath, which is the random update of exercise 18.
   Use the inverse temperature `beta = log((1 - flip) / flip) / 4`. This is half of the value that
   matches the channel's noise. With a larger beta, the spins sometimes get stuck with one part of
   them matching the message and another part matching its mirror image (all spins reversed).
3. Choose between that state and its mirror image, as in exercise 19.
4. Run the cascade, and return bits, not spins.

Take every random number from `rng.random()`. The checker passes the checks and your word to your
function, and shows you the text that it decodes. Correct functions from exercises 4, 10, 18 and 19
are imported below, but you may use your own in their place.
"""

from random import Random

from sourlas_ref.classroom.given import cascade, orient, to_couplings, warm_sweep  # noqa: F401


def recover(
    checks: list[list[int]], received: list[int], n: int, flip: float, rng: Random
) -> list[int]:
    """Return the n bits of the message."""
    raise NotImplementedError


# Do not change these two values.
STUDENT = ""
RECEIVED = ""


LESSON = """
Hint: Make two shorter lists for the pairs and their couplings, as in exercise 10. Pass only those
to `warm_sweep`.

Hint: Each call of `warm_sweep` needs new random numbers: `[rng.random() for _ in range(n)]`.

Hint: Pass all the checks to `orient` and `cascade`, with the stages [2, 5]. A spin S is the bit `(S
+ 1) // 2`.

This is a complete receiver: it knew the code and the flip rate, and nothing about the message. The
checker did not know your text either. It tested that your bits violate no more checks than the
noise can explain, and that no single flip would lower the energy.
"""
