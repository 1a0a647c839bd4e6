"""Measure error rates by simulation.

Reading order

    setup                     an experiment: the code, the channel, the decoder and the start
    trials, batch_trials      draw messages, send and decode them, and count the errors
    program                   let an outside program do the decoding
    totals, summary           add up the errors, and turn them into rates
    intervals, notes          error bars, and remarks on what could mislead
    comparison                run several decoders on the same words
    sweeps, stored_trials     run a grid of experiments into a CSV file
    options, fingerprints     name each curve in that file
    points                    read it back
    basins, trace, sending    basins of attraction; one word in detail; a file through the channel
    tasks                     share the work among processes
"""

from .basins import measure_basin
from .comparison import compare
from .points import read_sweep
from .setup import Setup
from .summary import Summary
from .sweeps import sweep
from .trials import simulate

__all__ = ["Setup", "Summary", "compare", "measure_basin", "read_sweep", "simulate", "sweep"]
