"""Run several decoders on the same words, and measure the gain of each over the first."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import fields
from functools import partial
from operator import sub

from .._inputs import require
from .fingerprints import decoder_name
from .intervals import Interval, gain_interval
from .setup import Setup
from .summary import Summary, summarize
from .tasks import run_tasks
from .totals import Totals, WordResult
from .trials import chunk_size, chunks_of, run_words

# The fields in which the setups may differ. None of them affects a code, a message or the noise.
OPTIONS = ("start", "stages", "ties", "order", "max_sweeps", "scale", "assumed_flip", "backend")
DECODING_FIELDS = ("decoder", "program", "label", *OPTIONS)


class Comparison(Summary):
    """A `Summary` with two more keys, for one side of a comparison."""

    label: str
    gain: Interval


def compare(setups: Iterable[Setup], executor: Executor | None = None) -> list[Comparison]:
    """Run setups that differ only in how they decode, on the same codes, words and starts.

    The words are drawn one at a time. So they are the words of `simulate`, unless that draws a
    batch. A note says if a setup had other side information than the first.

    Args:
        setups: the experiments. The first is the one that the others are measured against.
        executor: a `concurrent.futures` executor to share the work. It does not change the result.

    Returns:
        A `Summary` for each setup, with two more keys. "label" names the setup. "gain" is its
        overlap minus the first setup's, word by word: the mean, and the two ends of its 95%
        interval. `pictures.describe` prints the list as a table.

    >>> sides = [Setup({1: 1, 3: 2}, 50, 0.15, words=20, decoder=d) for d in ("descent", "belief")]
    >>> descent, belief = compare(sides)
    >>> belief["label"], belief["gain"][1] > 0
    ('belief', True)
    """
    setups = list(setups)
    check_comparable(setups)
    first = setups[0]
    first.forget_code()
    size = max(chunk_size(setup, batches=False) for setup in setups)
    sides = [Totals() for _ in setups]
    tasks = chunks_of(range(first.trials), first.words, size)
    for chunks in run_tasks(partial(run_sides, setups), tasks, executor, None):
        for words, totals in zip(chunks, sides, strict=True):
            totals.add(words)

    results = []
    for setup, totals in zip(setups, sides, strict=True):
        summary = summarize(setup, totals)
        if side_information(setup) != side_information(first):
            both = f"it had {side_information(setup)}, and the first had {side_information(first)}"
            summary["notes"].append(f"the sides had different side information: {both}")
        gain = gain_interval(list(map(sub, totals.overlaps, sides[0].overlaps)))
        results.append(Comparison(**summary, label=label_of(setup, first), gain=gain))
    return results


def check_comparable(setups: list[Setup]) -> None:
    """Raise ValueError unless the setups differ only in how they decode, and run all the words."""
    require(setups, "compare needs a list of setups")
    require(not setups[0].max_errors, "compare runs every word, so it takes no max_errors")
    # A matrix decides `profile` and `n`, which come before it, so it is named first.
    for name in "code", *(field.name for field in fields(Setup)):
        values = [getattr(setup, name) for setup in setups]
        same = name in DECODING_FIELDS or values.count(values[0]) == len(values)
        require(same, f"the setups differ in {name}, but may differ only in how they decode")


def run_sides(setups: list[Setup], trial: int, words: range) -> list[list[WordResult]]:
    """Return each setup's errors in the words with these indices, all sent with one code."""
    code = setups[0].code_for(trial)
    return [run_words(setup, code, trial, words) for setup in setups]


def side_information(setup: Setup) -> str:
    """Return a phrase for what the decoder is told of the message, apart from the received word."""
    if setup.start is None:
        return "none"
    return f"a planted {'prior' if setup.start_is_prior else 'start'} at overlap {setup.start:g}"


def label_of(setup: Setup, first: Setup) -> str:
    """Return the setup's label, or else name its decoder and how it differs from the first.

    A label that was only copied from the first setup would not tell the two apart, and is not used.
    """
    if setup.label and (setup is first or setup.label != first.label):
        return setup.label
    words = [setup.program or decoder_name(setup.decoder)]
    for name in OPTIONS:
        value = getattr(setup, name)
        if value != getattr(first, name):
            shown = decoder_name(value) if name == "backend" else value
            words.append(f"{name}={shown}")
    return " ".join(words)
