"""Exercise 13. A message of belief propagation.

Belief propagation keeps a real number h for each spin, called its field, in place of a value of -1
or +1. The estimated mean of the spin is tanh(h), so h = 0 means that nothing is known about it.

On its own, a check with coupling J says that the product of its spins has the mean `tanh(beta *
J)`, where beta is large if the channel has little noise. `others` holds the fields of all but one
of the check's spins, which we treat as independent. The check's estimate for the mean of the
remaining spin is `tanh(beta * J)` times the means of all the others. Return the field that has this
mean. It is called the check's message to that spin.

Predict: how large must the mean of the other spins be before a check on 7 spins sends a message
half as strong as a check on 2? When you pass, an experiment with your function shows the answer.
"""


def message(J: float, beta: float, others: list[float]) -> float:
    """Example: message(J=1, beta=0.5, others=[1.0]) returns about 0.368.

    With no other spins the result is beta J: message(J=-1, beta=0.5, others=[]) returns -0.5.
    """
    raise NotImplementedError


LESSON = """
Hint: The mean is tanh(beta * J), multiplied by tanh(h) for each h in `others`.

Hint: `math.atanh` turns a mean back into a field.

If any of the other spins has h = 0, the message is 0. So a large check sends weak messages until
nearly all its spins are reliable, and belief propagation behaves like a cascade without being given
any stages. In coding theory this is the check-node update of the sum-product algorithm, and 2 * h
is the log-likelihood ratio.
"""
