"""The settings that the paper leaves unstated, and the values that we try for them.

A *reading* is one possible interpretation of the paper, such as "ties are flipped, and the initial
overlap is 0.1". It has a label, and a dict of the fields that it changes in an experiment's
`Setup`. The report shows the result of every reading. Labels are part of the names of stored runs,
so they must not change.
"""

from typing import TypedDict

from ..dynamics import TIES
from ..records import Profile


class Changes(TypedDict, total=False):
    """The fields of a `Setup` that our guesses at the paper's unstated settings may change."""

    profile: Profile
    flip: float
    decoder: str
    start: float | None
    ties: str


Readings = dict[str, Changes]

# A tie is a spin in zero field. We try every rule for it, because the paper sets it to -1
# (`minus`), but the paper's halting rule ignores such spins, as `keep` does.
DEFAULT_READING = "`flip` ties from 0.1"
PRINTED_READING = "`minus` ties from 0.8"  # the paper's rule, from a start at which it works

TIES_AND_STARTS: Readings = {
    f"`{ties}` ties from {start}": {"ties": ties, "start": start}
    for ties in TIES
    for start in (0.1, 0.5, 0.8)
}
# This entry names no tie rule, so that parallel updates can use their own default, `random`.
TIES_AND_STARTS[DEFAULT_READING] = {}
MAIN_READINGS: Readings = {
    label: TIES_AND_STARTS[label] for label in (DEFAULT_READING, PRINTED_READING)
}

TIE_RULES: Readings = {f"`{ties}` ties": {"ties": ties} for ties in TIES}
FLIP_AND_MINUS: Readings = {label: TIE_RULES[label] for label in ("`flip` ties", "`minus` ties")}
FIGURE_STARTS = (0.1, 0.25, 0.3, 0.6)  # initial overlaps; 0.25 is fitted to Figure 1's crossing


def from_starts(*starts: float) -> Readings:
    """Return the settings for starting a simulation from each of these initial overlaps.

    For an overlap of 0.8, the result maps the label "from 0.8" to the setting {"start": 0.8}.
    """
    return {f"from {start}": {"start": start} for start in starts}


STATIC_STARTS = from_starts(0.3, 0.8)
SIGN_STARTS = from_starts(0, 0.1)
BIAS_STARTS = from_starts(0.1, 0.3)

FLIPS_AND_STARTS: Readings = {
    f"f = {flip}, from {start}": {"flip": flip, "start": start}
    for flip in (0.25, 0.2, 0.15)
    for start in (0.3, 0.8)
}
HEAT_BATH_STARTS: Readings = dict(list(FLIPS_AND_STARTS.items())[:2])  # those with f = 0.25

# For K = 6: the rates and flip rates of the paper's two examples, then few checks and little noise.
K6_SETTINGS: Readings = {
    f"C = {C}, f = {flip}": {"profile": {6: C / 6}, "flip": flip}
    for C, flip in [
        (18, 0.14),
        (42, 0.25),
        (6, 0.02),
        (6, 0.01),
        (4, 0.02),
        (4, 0.01),
        (3, 0.02),
        (3, 0.01),
    ]
}

# The decoders that know the flip rate, and so work at the Nishimori temperature. Belief propagation
# keeps a planted start as a prior, which descent does not, so it is also run without one.
NISHIMORI_DECODERS: Readings = {
    "heat bath": {"decoder": "thermal"},
    "belief propagation": {"decoder": "belief"},
    "belief propagation, blind": {"decoder": "belief", "start": None},
}

# Format 1 of results.json stores these runs under names that do not follow `run_name`'s pattern.
STORED_NAMES = {
    f"table {code}, `{ties}` ties from 0.1": f"ties {ties} {code}"
    for code in ("2:7", "2:5,5:2", "2:5,7:2", "2:5,9:2")
    for ties in TIES
}


def run_name(experiment: str, label: str, readings: Readings) -> str:
    """Return the key in results.json of an experiment run with the settings `readings[label]`.

    The first of the `readings` is stored under the experiment's name alone.

    >>> [run_name("static b", label, STATIC_STARTS) for label in STATIC_STARTS]
    ['static b', 'static b, from 0.8']
    """
    if label == next(iter(readings)):
        return experiment
    name = f"{experiment}, {label}"
    return STORED_NAMES.get(name, name)
