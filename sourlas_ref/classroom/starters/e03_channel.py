"""Exercise 3. Noise.

The codeword travels through a noisy channel, which flips some of its bits (0 becomes 1, and 1
becomes 0). The number `flip` is the probability that a bit is flipped. Return the list of bits that
arrive.

Do not draw random numbers yourself, because your answer could then not be checked. The list
`uniforms` holds one random number between 0 and 1 for each bit. Flip a bit if its number is below
`flip`. (The two are never exactly equal.)
"""


def transmit(codeword: list[int], flip: float, uniforms: list[float]) -> list[int]:
    """Example: transmit(codeword=[0, 0, 1], flip=0.25, uniforms=[0.1, 0.9, 0.2]) returns [1, 0, 0].

    The first and last bits flip, because 0.1 and 0.2 are below 0.25.
    """
    raise NotImplementedError


LESSON = """
Hint: `zip(codeword, uniforms)` pairs each bit with its random number.

Hint: If the bit is t and its random number is u, the bit that arrives is `1 - t` when `u < flip`,
and otherwise `t`.

This is the binary symmetric channel. At a flip rate of 1/2, what arrives says nothing about what
was sent. Shannon's theorem gives the fewest bits that any code must send to correct all errors. At
a flip rate of 1/4, that is 5.3 bits for each message bit. The paper's codes send 7.
"""
