"""Exercise 16. Beat the paper.

A profile says how many checks of each K to send for each message bit. The paper's best is {2: 5, 9: 2}, which reaches
an overlap of 0.993. Find one that reaches 0.994 or more on the same terms: shares that add up to at most 7, 10,000
bits, a flip rate of 0.25, and descent from a start at overlap 0.1, with one stage for each K. Shares may be fractions.
Try your ideas with

    sourlas simulate --profile 2:5,9:2 --n 10000 --flip 0.25 --start 0.1 --words 32

and look at the overlap that each stage hands to the next. Checking this one sends 256 words, so it takes a while.
"""


def profile() -> dict[int, float]:
    """Your design, such as {2: 5, 9: 2}."""
    raise NotImplementedError
