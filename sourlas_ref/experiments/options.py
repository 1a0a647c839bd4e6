"""The `options` cell of a sweep's row: what sets a point apart, beyond its profile, n and flip."""

import re
import zlib
from collections.abc import Iterable
from dataclasses import fields
from functools import partial
from itertools import chain
from urllib.parse import quote

from .._inputs import as_choice
from ..cascade import default_stages
from ..construction import make_code
from ..dynamics import DEFAULT_TIES
from ..formats.profiles import parse_profile
from ..pipeline.families import FAMILIES
from .setup import Setup

Options = dict[str, str]

OWN_COLUMN = ("profile", "n", "flip", "trials", "words", "seed", "backend")  # or have no effect
# These are sums over a row's words, for when the profile and n do not tell them.
MEASURED = ("symbols", "sent", "squares")


def parse_options(text: str) -> Options:
    """
    >>> parse_options("decoder=belief start=0.1")
    {'decoder': 'belief', 'start': '0.1'}
    """
    return dict(re.findall(r"(\w+)=(.*?)(?= \w+=|$)", text))


def format_options(options: Options) -> str:
    return " ".join(f"{name}={value}" for name, value in options.items())


def shown(value: object) -> str:
    """As one word that is the same in every process.

    >>> shown([2, 9]), shown(0.1), shown(partial(sorted, reverse=True))
    ('2+9', '0.1', 'sorted-b0f416cb')
    """
    if isinstance(value, partial):
        arguments = [*value.args, *chain.from_iterable(sorted(value.keywords.items()))]
        text = " ".join(shown(x) if callable(x) else repr(x) for x in arguments)
        return f"{shown(value.func)}-{zlib.crc32(text.encode()):08x}"
    if callable(value):
        return quote(getattr(value, "__name__", type(value).__name__), safe="<>")
    if isinstance(value, str):
        return value
    if isinstance(value, Iterable):
        return "+".join(map(str, value))
    return f"{value:.12g}"


def options_of(setup: Setup) -> Options:
    values = {field.name: getattr(setup, field.name) for field in fields(Setup)}
    values["code"] = setup.digest
    for name in OWN_COLUMN:
        del values[name]
    return {name: shown(value) for name, value in values.items() if value is not None}


def essential(options: Options, profile: str, flip: float) -> Options:
    """Without what was measured, and without defaults, even if they were spelled out.

    >>> essential({"ties": "flip", "stages": "2+9", "start": "0.1"}, "2:5,9:2", 0.25)
    {'start': '0.1'}
    """
    name = options.get("family", "sourlas")
    family = FAMILIES[as_choice("family", name, FAMILIES)]
    sizes = [[0] * K for K in parse_profile(profile)]
    defaults = {
        "family": "sourlas",
        "decoder": family.decoder,
        "channel": family.channel,
        "stages": default_stages(sizes),
        "ties": DEFAULT_TIES.get(options.get("order", "sequential")),
        "order": "sequential",
        "max_sweeps": family.sweep_limit(options.get("decoder", family.decoder)),
        "assumed_flip": flip,
        "bias": 0.5,
        "build": make_code,
    }
    spelled = {name: shown(value) for name, value in defaults.items() if value is not None}
    kept = {name: value for name, value in options.items() if value != spelled.get(name)}
    return {name: value for name, value in kept.items() if name not in MEASURED}
