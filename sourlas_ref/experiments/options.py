"""Read and write the `options` column of a sweep's CSV file.

The column holds settings such as the decoder. Rows with the same code and the same settings belong
to one curve of error rate against noise.
"""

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
from ..extensions.min_sum import SCALE
from ..formats.profiles import parse_profile
from ..pipeline.decoders import DECODERS
from ..pipeline.families import FAMILIES
from ..pipeline.function_decoder import FunctionDecoder
from .fingerprints import backend_name, decoder_name, describe, name_of, program_name, with_checksum
from .setup import Setup

Options = dict[str, str]

NOISE_FIELDS = ("flip", "sigma", "erasure", "ebn0")  # The column `flip` holds the noise level.
OTHER_FIELDS = ("profile", "n", "trials", "words", "seed", "max_errors", "backend")
# The `options` column also holds these. Rows that differ only in them belong to the same curve.
ROW_FACTS = ("symbols", "sent", "squares", "ebn0")


def parse_options(text: str) -> Options:
    """Parse the text in the `options` column of a sweep's CSV file, and return a dict.

    >>> parse_options("decoder=belief start=0.1")
    {'decoder': 'belief', 'start': '0.1'}
    """
    return dict(re.findall(r"(\w+)=(.*?)(?= \w+=|$)", text))


def format_options(options: Options) -> str:
    """Return these options as text for the `options` column of a sweep's CSV file."""
    return " ".join(f"{name}={value}" for name, value in options.items())


def format_value(value: object) -> str:
    """Return an option's value as text for a CSV file. Every process gives the same text.

    A function is written as its name, with a checksum of any arguments that `partial` has bound.

    >>> format_value([2, 9]), format_value(0.1), format_value(partial(sorted, reverse=True))
    ('2+9', '0.1', 'sorted-b0f416cb')
    """
    if isinstance(value, partial):
        arguments = [*value.args, *chain.from_iterable(sorted(value.keywords.items()))]
        text = " ".join(format_value(x) if callable(x) else repr(x) for x in arguments)
        return f"{format_value(value.func)}-{zlib.crc32(text.encode()):08x}"
    if callable(value):
        return quote(name_of(value), safe="<>")
    if isinstance(value, str):
        return value
    if isinstance(value, Iterable):
        return "+".join(map(str, value))
    return f"{value:.12g}"


def options_of(setup: Setup) -> Options:
    """Return an experiment's settings for the `options` column of a sweep's CSV file."""
    values = {field.name: getattr(setup, field.name) for field in fields(Setup)}
    for name in *NOISE_FIELDS, *OTHER_FIELDS:
        del values[name]
    values["code"] = setup.digest
    values["backend"] = backend_name(setup.backend)
    values["program"] = setup.program and program_name(setup.program)
    values["label"] = setup.label and quote(setup.label.strip(), safe=" ")
    values["puncture"] = None
    if setup.puncture:
        bits = f"{len(setup.puncture)}bits"
        values["puncture"] = with_checksum(bits, format_value(setup.puncture))
    if callable(setup.decoder):
        values["decoder"] = with_checksum(decoder_name(setup.decoder), describe(setup.decoder))
    options = {name: format_value(value) for name, value in values.items() if value is not None}

    # With a label, "-own" takes the place of the checksums. It also tells a function of the user's
    # from one of ours that has the same name.
    for name in setup.own_parts:
        if setup.label or options[name] == make_code.__name__:
            options[name] = re.sub("-[0-9a-f]{8}$", "", options[name]) + "-own"
    return options


def identifying_options(options: Options, profile: str) -> Options:
    """Return only the options that tell one error-rate curve from another.

    Options at their defaults are dropped. So are the entries that can vary along one curve, such as
    Eb/N0, which ROW_FACTS lists. In this example, the tie rule and the stages are the defaults.

    >>> options = {"ties": "flip", "stages": "2+9", "start": "0.1"}
    >>> identifying_options(options, profile="2:5,9:2")
    {'start': '0.1'}
    """
    family = FAMILIES[as_choice("family", options.get("family", "sourlas"), FAMILIES)]
    decoder = DECODERS.get(options.get("decoder", family.default_decoder), FunctionDecoder)
    one_check_of_each_k = [[0] * K for K in parse_profile(profile)]
    defaults = {
        "family": "sourlas",
        "decoder": family.default_decoder,
        "channel": family.default_channel,
        "stages": default_stages(one_check_of_each_k),
        "ties": DEFAULT_TIES.get(options.get("order", "sequential"), ""),
        "order": "sequential",
        "max_sweeps": family.default_sweeps or decoder.default_sweeps,
        "bias": 0.5,
        "build": make_code,
        "ensemble": "regular",
        "scale": SCALE,
    }
    written = {name: format_value(value) for name, value in defaults.items()}
    kept = {name: value for name, value in options.items() if value != written.get(name)}
    return {name: value for name, value in kept.items() if name not in ROW_FACTS}
