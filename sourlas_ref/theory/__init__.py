"""Predict how a code performs, without simulating it.

Most of these functions work in the limit of large N (the thermodynamic limit), on the binary
symmetric channel (BSC). Those that take a profile assume regular variable degrees: as in
`make_code`, every spin is in the same number of checks of each degree K, to within one. They do not
describe the Poisson ensemble.

The paper's own analysis is in the reference, as `sourlas_ref.mean_field` and `sourlas_ref.shannon`.
Their functions can be imported from here too. The files below go beyond the paper.

Reading order

    finite_length        the best frame error rate for a message of finite length
    message_passing      one iteration of belief propagation, on distributions of messages
    density_evolution    the bit error rate and the threshold of belief propagation
    cavity               the overlap at any temperature, and an estimate of where descent ends
    thermodynamics       the free energy, and the threshold of an optimal (MAP) decoder
    exit_chart           the information that one iteration of belief propagation gains
    profile_design       the search for a good profile, which uses the three files below
    belief_design        candidate profiles for belief propagation
    descent_design       candidate profiles for descent
    simplex              a small solver for linear programmes
"""

from ..mean_field import (
    basin,
    best_share,
    end_magnetization,
    field_distribution,
    fixed_points,
    mean_sign,
)
from ..shannon import (
    binary_entropy,
    critical_flip,
    least_bit_error_rate,
    shannon_rate,
)
from . import mean_field, shannon  # noqa: F401
from .cavity import cavity_overlap
from .density_evolution import error_floor, threshold
from .finite_length import least_block_error_rate
from .profile_design import design
from .thermodynamics import free_energy, paramagnet_free_energy, thermodynamic_threshold

__all__ = [
    "basin",
    "best_share",
    "binary_entropy",
    "cavity_overlap",
    "critical_flip",
    "design",
    "end_magnetization",
    "error_floor",
    "field_distribution",
    "fixed_points",
    "free_energy",
    "least_bit_error_rate",
    "least_block_error_rate",
    "mean_sign",
    "paramagnet_free_energy",
    "shannon_rate",
    "thermodynamic_threshold",
    "threshold",
]
