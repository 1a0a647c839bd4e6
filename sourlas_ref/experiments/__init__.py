"""Measuring: trials, basins, sweeps, and files sent through the channel."""

from .basins import measure_basin
from .points import read_sweep
from .setup import Setup
from .summary import Summary
from .sweeps import sweep
from .trials import simulate

__all__ = ["Setup", "Summary", "measure_basin", "read_sweep", "simulate", "sweep"]
