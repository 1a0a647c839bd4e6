"""Let programs and students' answers import Shannon's bound from here too."""

from ..bisection import bisection as bisection
from ..shannon import *  # noqa: F403
from .finite_length import least_block_error_rate as least_block_error_rate
