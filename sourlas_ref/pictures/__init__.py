"""Drawing, apart from measuring: each function is handed its numbers.

A `plot_` function returns a matplotlib figure, which shows itself in a notebook and has `savefig`.
`describe` puts a result in a few lines. matplotlib is loaded only when something is drawn.
"""

from .descriptions import describe
from .graph import plot_code
from .landscape import plot_landscape
from .runs import plot_run
from .sweeps import plot_sweep

__all__ = ["describe", "plot_code", "plot_landscape", "plot_run", "plot_sweep"]
