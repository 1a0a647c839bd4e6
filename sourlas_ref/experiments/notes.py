"""Write a remark on each thing about an experiment's result that could mislead."""

from math import fsum

from ..pipeline.backends import backend_notes
from .setup import Setup
from .totals import Totals


def notes_for(setup: Setup, totals: Totals, shannon_rate: float | None) -> list[str]:
    """Return a remark on each thing about the result that could mislead."""
    notes = []
    if shannon_rate == 0:
        notes.append("at this noise level the received word holds no information about the message")
    if setup.stages and setup.stages[-1] < max(setup.profile):
        last = setup.stages[-1]
        notes.append(f"the checks with K above {last} are sent, but no stage switches them on")
    if not totals.sign_known:
        notes.append(sign_note(setup, totals))
    if setup.start_is_prior:
        kept = f"the {setup.decoder} decoder keeps the planted start as a prior"
        notes.append(f"{kept}, so it acts as a second channel; descent only starts from it")
    if totals.frame_errors < (setup.max_errors or 0):
        found = f"{totals.frame_errors:,} of the {setup.max_errors:,} frame errors asked for"
        notes.append(f"--trials {setup.trials} ended the run short, with {found}")
    if totals.frame_errors and not setup.program:
        notes += setup.algorithm.erasure_advice(setup.noise)
    return notes + idle_settings(setup, totals)


def sign_note(setup: Setup, totals: Totals) -> str:
    """Return the warning for a code in which several messages have the same codeword.

    For bits, these are a message and its inverse. For multilevel symbols or angles, they are
    messages that differ by one constant added to every symbol.
    """
    if totals.levels > 2 or setup.kind.angles:
        return "the shift is undetermined: adding one value to every symbol changes no check in use"
    size = fsum(map(abs, totals.overlaps)) / len(totals.overlaps)
    cause = "the sign is undetermined, as every K in use is even"
    return f"{cause}; the mean of |overlap| is {size:.4f}"


def idle_settings(setup: Setup, totals: Totals) -> list[str]:
    """Return a remark on each setting that the user gave, but that had no effect."""
    notes = []
    if setup.assumed_flip is not None and not noise_level_matters(setup, totals):
        cause = f"on this channel and from such a start, {setup.algorithm.name} does not use it"
        notes.append(f"the assumed noise level changes nothing: {cause}")
    return [*notes, *backend_notes(setup.backend, totals.called)]


def noise_level_matters(setup: Setup, totals: Totals) -> bool:
    """Return whether the noise level that the decoder assumed can have changed the result."""
    if setup.noise.certain:  # Its beta is infinite at any level.
        return False
    sent_as_llrs = setup.program and setup.kind.parity
    if totals.start_sweeps or setup.bias != 0.5 or sent_as_llrs:
        return True
    return setup.algorithm.uses_beta_on_parity if setup.kind.parity else setup.algorithm.uses_beta
