"""The settings that the paper leaves unstated, and the values that we try for them.

A reading is a label, and what it changes in the Table's setup. The report shows every one.
"""

from typing import TypedDict

from ..records import Profile


class Changes(TypedDict, total=False):
    """Fields of a Setup."""

    profile: Profile
    flip: float
    decoder: str
    start: float
    ties: str


Readings = dict[str, Changes]

TIES = ("flip", "random", "keep", "minus")  # the paper prints `minus`, and halts as for `keep`
OURS = "`flip` ties from 0.1"  # the setup as it stands
PRINTED = "`minus` ties from 0.8"  # the printed rule, from a start close enough for it to work

DESCENTS: Readings = {
    f"`{ties}` ties from {start}": {"ties": ties, "start": start}
    for ties in TIES
    for start in (0.1, 0.5, 0.8)
}
DESCENTS[OURS] = {}  # the default rule, which parallel updates replace by `random`
OURS_AND_PRINTED: Readings = {label: DESCENTS[label] for label in (OURS, PRINTED)}

TIE_RULES: Readings = {f"`{ties}` ties": {"ties": ties} for ties in TIES}
FLIP_AND_MINUS: Readings = {label: TIE_RULES[label] for label in ("`flip` ties", "`minus` ties")}
FIGURE_STARTS = (0.1, 0.25, 0.3, 0.6)

STARTS: Readings = {f"from {start}": {"start": start} for start in (0.3, 0.8)}
NOISES_AND_STARTS: Readings = {
    f"f = {flip}, from {start}": {"flip": flip, "start": start}
    for flip in (0.25, 0.2, 0.15)
    for start in (0.3, 0.8)
}
WARM: Readings = dict(list(NOISES_AND_STARTS.items())[:2])  # at the Table's flip rate only

# For K = 6: the settings of the paper's two examples, and then few checks and little noise.
SIXES: Readings = {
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

KNOWING_DECODERS: Readings = {
    "heat bath": {"decoder": "thermal"},
    "belief propagation": {"decoder": "belief"},
}

# Format 1 of results.json stores these runs under names of their own.
STORED_NAMES = {
    f"table {code}, `{ties}` ties from 0.1": f"ties {ties} {code}"
    for code in ("2:7", "2:5,5:2", "2:5,7:2", "2:5,9:2")
    for ties in TIES
}


def run_name(experiment: str, label: str, readings: Readings) -> str:
    """The name under which a run is stored. The first reading keeps the experiment's own.

    >>> [run_name("static b", label, STARTS) for label in STARTS]
    ['static b', 'static b, from 0.8']
    """
    if label == next(iter(readings)):
        return experiment
    name = f"{experiment}, {label}"
    return STORED_NAMES.get(name, name)
