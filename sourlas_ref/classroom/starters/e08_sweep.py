"""Exercise 8. One sweep.

A sweep updates every spin once, in the order 0, 1, 2 and so on. A spin becomes +1 if its local
field is positive, and -1 if its field is negative. If the field is zero, which is called a tie,
flip the spin. (A spin that is in no check has a field of zero, so it flips in every sweep.)

Compute each field from the latest values of the spins, including those already changed in this
sweep. Return the new list of spins.

A correct `field` from exercise 7 is imported below, so you need not have finished that exercise.

Predict: one code has checks on K = 2 spins, and another on K = 7. For which of them will sweeps
improve a guess with 30% of its spins wrong? Which will correct every spin of a guess with 5% wrong?
When you pass, an experiment with your function shows the answer.
"""

from sourlas_ref.classroom.given import field  # noqa: F401


def sweep(checks: list[list[int]], couplings: list[int], spins: list[int]) -> list[int]:
    """Example: sweep(checks=[[0, 1]], couplings=[1], spins=[1, -1, 1]) returns [-1, -1, -1].

    Spin 0 flips to agree with spin 1, which then stays. Spin 2 is in no check, so its field is
    zero, and a spin in zero field is flipped.
    """
    raise NotImplementedError


LESSON = """
Hint: Make a copy, `new = list(spins)`, and loop over its positions.

Hint: Compute the field from the copy, so that it includes the earlier changes: `h = field(checks,
couplings, new, i)`.

Hint: One test covers all three cases: flip the spin if `h * new[i] <= 0`.

One wrong spin reverses a check's vote on its other spins. So while many spins are wrong, the vote
of a large check is almost random, and only small checks help. But a large check votes on many
spins, so each spin gets more votes, and near the message these correct the last errors.

Flipping a spin in zero field leaves the energy unchanged, and it may make a later flip possible
that does lower the energy. Kanter and Saad's paper sets such a spin to -1 instead. We flip it
because the paper's rule favours the bit 0, and works only from a guess that is already close to the
message.
"""
