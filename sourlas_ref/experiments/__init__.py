"""Measuring and drawing: trials, the paper's results, sweeps and pictures."""

from .setup import Setup
from .summary import Summary
from .trials import simulate

__all__ = ["Setup", "Summary", "simulate"]
