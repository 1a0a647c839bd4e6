"""What to expect without simulating. Reading order: shannon, mean_field, density, recipe."""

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
from .shannon import binary_entropy, critical_flip, least_bit_error_rate, shannon_rate

__all__ = [
    "basin",
    "best_share",
    "binary_entropy",
    "critical_flip",
    "design",
    "end_magnetization",
    "error_floor",
    "field_distribution",
    "fixed_points",
    "least_bit_error_rate",
    "mean_sign",
    "shannon_rate",
    "threshold",
]
