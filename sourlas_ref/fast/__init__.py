"""The same answers, sooner, and still with the standard library alone.

Each file opens with its one idea.

This package is a backend: `sourlas_ref.decode(..., backend="fast")`.
"""

from .cached import heat_bath, run_cascade
from .crowd import fixed_point_cascade
from .quotients import layered_cascade
from .quotients import layering as layering
from .ratios import belief_fields
from .ratios import flooding as flooding
from .steady import belief_cascade
from .words import decode_words, encode_words

__all__ = [
    "belief_cascade",
    "belief_fields",
    "decode_words",
    "encode_words",
    "fixed_point_cascade",
    "heat_bath",
    "layered_cascade",
    "run_cascade",
]
