"""What to expect without simulating.

Reading order

    shannon           what no code can beat
    mean_field        the paper's own theory of descent
    recursion         belief propagation on an endless code, which the next three share
    density           where belief propagation ends
    cavity            where descent ends
    thermodynamics    what a perfect decoder could bear
    recipe            a search for a good profile
"""

from .cavity import cavity_overlap
from .density import error_floor, threshold
from .mean_field import (
    basin,
    best_share,
    end_magnetization,
    field_distribution,
    fixed_points,
    mean_sign,
)
from .recipe import design
from .shannon import (
    binary_entropy,
    critical_flip,
    least_bit_error_rate,
    least_block_error_rate,
    shannon_rate,
)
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
