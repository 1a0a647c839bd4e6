"""Exercise 16. Beat the paper.

A profile says how many checks of each K to send for each message bit. The paper's best is
{2: 5, 9: 2}, which reaches an overlap of 0.993. Find one that reaches 0.994 or more on these terms:
shares that add up to at most 7, 10,000 bits, a flip rate of 0.25, and descent from a start at
overlap 0.1, with one stage for each K. Shares may be fractions. The start is our choice, as the
paper does not state its own. Try your ideas in a terminal, or after a `!` in a notebook, with

    python3 -m sourlas_ref simulate --profile 2:5,9:2 --n 10000 --flip 0.25 --start 0.1 --words 32

and look at the overlap that each stage hands to the next. The checker shows that too. It sends the
same 256 words each time, which takes a quarter of a minute or so.
"""


def profile() -> dict[int, float]:
    """Your design, such as {2: 5, 9: 2}."""
    raise NotImplementedError


if __name__ == "__main__":
    from sourlas_ref import classroom

    classroom.check(profile)
