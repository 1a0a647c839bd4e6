"""What a decoder is handed: a problem, its settings, and perhaps a start. Never the message."""

from collections.abc import Sequence
from typing import NamedTuple

from ..backend import Backend, BackendChoice, as_backend
from ..dynamics import DEFAULT_TIES
from ..records import Checks, Couplings, Fields
from .channels import Values


class Problem(NamedTuple):
    """P(S) is proportional to exp(-beta H(S) + the sum of prior_i S_i)."""

    checks: Checks
    couplings: Couplings
    beta: float
    priors: Fields  # one for each spin
    certain: bool = False  # the checks hold for sure, so a decoder is done when it satisfies them


class Decoding(NamedTuple):
    """The receiver's choices. None leaves a choice to the decoder."""

    decoder: str
    stages: Sequence[int] | None = None
    ties: str | None = None
    order: str = "sequential"
    max_sweeps: int | None = None  # for each stage
    backend: BackendChoice = "fast"
    bias: float = 0.5  # the chance that a message bit is 1, which the receiver knows

    @property
    def arithmetic(self) -> Backend:
        return as_backend(self.backend)

    @property
    def tie_rule(self) -> str:
        return self.ties or DEFAULT_TIES[self.order]


class Planted(NamedTuple):
    """Side information: the message as heard through a second channel."""

    message: Values
    overlap: float  # with the true message, on average
