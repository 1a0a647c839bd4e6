"""Turn the counts of an experiment into error rates and other statistics."""

from typing import TypedDict

from ..pipeline.channels import ebn0_for
from .intervals import Interval, counting_error, mean_and_error, rate_interval, wilson_interval
from .notes import notes_for
from .setup import Setup
from .totals import Totals, overlap_of


class StageSummary(TypedDict):
    """The overlap and the sweeps of one decoding stage, averaged over the words."""

    k: int
    overlap: float
    sweeps: float
    rms_error: float | None


class Summary(TypedDict):
    """The result of `simulate`, as a dict. Where the symbols are not bits, "bits" counts symbols.

    Attributes:
        bit_error_rate, frame_error_rate: each is the rate and the two ends of its 95% interval.
        words, bits, bit_errors: how many messages and message bits were sent, and the wrong bits.
        block_errors: the frame errors, which are the words with any wrong bit.
        lost_words: the stalled words, whose overlap is below 0.9.
        unconverged_words: the words whose decoder stopped without converging.
        overlap, standard_error, overlaps: the mean, its error across words, and each word's value.
        rms_error: in radians for phases, and otherwise None.
        stages: the mean overlap and the mean number of sweeps of each stage. The list is empty if
            your decoder reports different stages for different words.
        family, rate: the family's name, and message bits over bits sent.
        shannon_rate: the highest rate at which such messages can be sent without error.
        ebn0_db: Eb/N0 in dB for bits on the AWGN channel, and otherwise None.
        side_information: whether decoding started from a noisy copy of the message.
        start_sweeps: the heat-bath sweeps that were run to find the starting spins, or 0.
        sign_known: False if the code cannot tell the message from its inverse.
        notes: warnings in plain text about anything in the result that could mislead.
    """

    bit_error_rate: Interval
    frame_error_rate: Interval
    words: int
    bits: int
    bit_errors: int
    block_errors: int
    lost_words: int
    unconverged_words: int
    overlap: float
    standard_error: float | None
    overlaps: list[float]
    rms_error: float | None
    stages: list[StageSummary]
    family: str
    rate: float
    shannon_rate: float | None
    ebn0_db: float | None
    side_information: bool
    start_sweeps: int
    sign_known: bool
    notes: list[str]


def summarize(setup: Setup, totals: Totals) -> Summary:
    """Return the error rates and other statistics of an experiment, from its counts."""
    count = len(totals.overlaps)
    errors = totals.bit_errors
    levels = totals.levels
    rate = totals.symbols / totals.sent
    limit = setup.kind.highest_rate(setup.noise, setup.bias, setup.q)

    overlap, standard_error = mean_and_error(totals.overlaps)
    if count > 1 and len(set(totals.overlaps)) == 1:  # They agree by chance, so use the bit count.
        standard_error = levels / (levels - 1) * counting_error(errors, totals.symbols)

    ebn0 = setup.ebn0
    if ebn0 is None and setup.noise.level_is_sigma and setup.kind.binary:
        ebn0 = ebn0_for(setup.level, rate)

    stages = [
        StageSummary(
            k=k,
            overlap=overlap_of(totals.errors[stage], totals.symbols, levels),
            sweeps=totals.sweeps[stage] / count,
            rms_error=totals.rms_error(stage),
        )
        for stage, k in enumerate(totals.stages)
    ]
    return {
        "bit_error_rate": rate_interval(errors, totals.squared_errors, count, totals.symbols),
        "frame_error_rate": wilson_interval(totals.frame_errors, count),
        "words": count,
        "bits": totals.symbols,
        "bit_errors": errors,
        "block_errors": totals.frame_errors,
        "lost_words": totals.stalled,
        "unconverged_words": totals.unconverged,
        "overlap": overlap,
        "standard_error": standard_error,
        "overlaps": totals.overlaps,
        "rms_error": totals.rms_error(-1),
        "stages": stages,
        "family": setup.family,
        "rate": rate,
        "shannon_rate": limit,
        "ebn0_db": ebn0,
        "side_information": setup.start is not None,
        "start_sweeps": totals.start_sweeps,
        "sign_known": totals.sign_known,
        "notes": notes_for(setup, totals, limit),
    }
