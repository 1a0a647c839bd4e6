"""Exercise 5. The gauge transformation.

The gauge transformation is a change of variables that turns the true message into all +1. The
decoder is the program that tries to recover the message. `spins` is its guess, and `message` is the
true message, also written as spins.

First multiply each spin by the message spin at the same position, so that a correct spin becomes +1
and a wrong one -1. Now consider a check's coupling times the product of its spins. Choose the new
coupling so that this number is the same with the new spins as it was with the old ones. Return two
lists: the new couplings, and then the new spins.

Predict: the channel flips a few of the parities. Which of the new couplings will be -1, and does
that depend on the message? When you pass, an experiment with your function shows the answer.
"""


def gauge(
    checks: list[list[int]], couplings: list[int], spins: list[int], message: list[int]
) -> tuple[list[int], list[int]]:
    """Example:

    gauge(checks=[[0, 1]], couplings=[-1], spins=[1, 1], message=[-1, 1]) returns ([1], [-1, 1]).

    These are the new couplings and the new spins.
    """
    raise NotImplementedError


LESSON = """
Hint: The new spin at position i is `spins[i] * message[i]`.

Hint: The product of a check's spins has now been multiplied by the product of its message spins,
which is +1 or -1. What must the coupling be multiplied by, to cancel that factor?

Hint: Multiply the coupling by the same factor: `prod(message[i] for i in check)`, with `from math
import prod`.

After the transformation the message is all +1, and a coupling is -1 exactly where the channel
flipped the parity. So all messages are equally hard to decode, and in theory we need to study only
the all +1 message. In physics this is a model of a magnet: its couplings favour spins that all
point one way, except for a few that have the wrong sign. A decoder cannot use the transformation,
because it needs the message.
"""
