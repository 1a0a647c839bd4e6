"""Exercise 12. Predict a sweep without doing it.

Apply the gauge transformation of exercise 5, so that a correct spin is +1. Each coupling is then -1
with probability `flip`, and otherwise +1. The mean of the spins is called the overlap, m. Assume
that all couplings and spins are independent, and that each spin has mean m. This is the mean-field
approximation.

One spin is in C checks, each on K spins, so its field h is a sum of C votes. First find the
probability that one vote is +1. Then return the mean sign of the field, P(h > 0) - P(h < 0), which
predicts the overlap after the update. Do not round it.

Predict: if each result is used as the next m, where does the overlap end? Does that depend on the
first m, for K = 2 and for K = 7? When you pass, an experiment with your function shows the answer.
"""


def mean_sign(K: int, C: int, flip: float, m: float) -> float:
    """Example: mean_sign(K=3, C=1, flip=0.25, m=0.5) returns 0.125.

    With more checks and no noise, mean_sign(K=2, C=3, flip=0, m=0.5) returns 0.6875.
    """
    raise NotImplementedError


LESSON = """
Hint: A vote is a coupling times K - 1 spins. The mean of a product of independent variables is the
product of their means.

Hint: The mean of a coupling is 1 - 2 * flip. A vote with mean x is +1 with probability p = (1 + x)
/ 2.

Hint: Exactly v of the C votes are +1 with probability `math.comb(C, v) * p**v * (1 - p)**(C - v)`,
and then h = 2 * v - C.

If the result is greater than m, the overlap is predicted to grow. The mean vote is proportional to
m**(K - 1). For pairs it grows in proportion to m, but for large K it stays near 0 until m is close
to 1. That is why large checks need a good start.

A value of m that the function returns unchanged is called a fixed point. Below, the pairs lead from
every start to one fixed point, short of 1. The large checks lead to 0 or almost to 1, depending on
the start. The cascade works if the fixed point of the pairs is a good enough start for the large
checks. This predicts an average, and a single short message can do much better or worse.
"""
