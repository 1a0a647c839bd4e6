"""The input of a decoder: a spin model built from the received word, without the sent message."""

from typing import NamedTuple

from ..records import Bits, Checks, Couplings, Fields
from .channels import Values


class Problem(NamedTuple):
    """What a decoder is given: a spin model, which never holds the message.

    The probability of the spins S is proportional to exp(-beta H(S) + sum of prior_i S_i), and `n`
    is their number. They are the message, except in a Gallager or MacKay-Neal code. There a spin is
    +1 where its bit of `received` is wrong, and the right spins satisfy every check.

    Args:
        checks: for each check, the spins in it.
        couplings: J for each check.
        beta: the inverse Nishimori temperature, which is 1e100 if the checks are certain.
        priors: a field on each spin, which is 0 unless something else is known of it.
        received: for a Gallager or MacKay-Neal code, the bit that each spin would invert.
        start: the planted spins, which are side information, or None.
        start_overlap: the mean overlap of those spins with the message.
        prior_size: for a Gallager or MacKay-Neal code, the channel's beta: a typical |prior|.
    """

    checks: Checks
    couplings: Couplings
    beta: float
    priors: Fields
    received: Bits | None = None
    start: Values | None = None
    start_overlap: float = 0.0
    prior_size: float = 0.0

    @property
    def n(self) -> int:
        """The number of spins."""
        return len(self.priors)

    @property
    def parity(self) -> bool:
        """Whether the checks are parity checks, so that a solution must satisfy all of them."""
        return self.received is not None

    def with_prior_terms(self) -> "Problem":
        """Return the same model, with each prior turned into a term of H that has K = 1.

        This is for decoders that take no priors. The new terms are not bits that were sent, so use
        the original problem to choose the starting spins and to ask if S can be told from -S.

        >>> problem = Problem(checks=[[0, 1]], couplings=[1], beta=2.0, priors=[0.0, -1.0])
        >>> problem.with_prior_terms()[:4]  # The prior -1 becomes the coupling -1 / beta.
        ([[0, 1], [1]], [1, -0.5], 2.0, [0.0, 0.0])
        """
        if not any(self.priors):
            return self
        checks = list(self.checks)
        couplings = list(self.couplings)
        for i, prior in enumerate(self.priors):
            if prior:
                checks.append([i])
                couplings.append(prior / self.beta)
        return self._replace(checks=checks, couplings=couplings, priors=[0.0] * self.n)
