"""Numbers and profiles as people type them: `25%`, `1/7`, `1e4`, `10_000` and `2:5,9:2`."""

import re
from math import isfinite

from .._inputs import as_profile, require
from ..records import Profile

THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+")  # as in 10,000


def parse_number(text: str) -> float:
    """A decimal comma is refused, since it could as well separate two numbers.

    >>> [parse_number(text) for text in ("0.25", "25%", "1/4", "1e4", "10_000")]
    [0.25, 0.25, 0.25, 10000.0, 10000.0]
    """
    text = text.strip()
    if "," in text:
        spelling = text.replace(",", "" if THOUSANDS.fullmatch(text) else ".")
        advice = f"; write {spelling}" if spelling.count(".") < 2 else ""
        raise ValueError(f"{text!r} has a comma{advice}")
    above, slash, below = re.sub(r"\s*%$", "/100", text).partition("/")
    try:
        value = float(above) / float(below) if slash else float(above)
    except (ValueError, ZeroDivisionError):
        raise ValueError(f"{text!r} is not a number; write it like 0.25, 25%, 1/4 or 1e4") from None
    require(isfinite(value), f"{text!r} is not a finite number")
    return value


def parse_count(text: str) -> int:
    """A whole number from 0 up.

    >>> parse_count("1e4")
    10000
    """
    if text.strip().isdecimal():
        return int(text)
    value = parse_number(text)
    require(value.is_integer() and value >= 0, f"{text!r} is not a whole number from 0 up")
    return int(value)


def parse_profile(text: str) -> dict[int, float]:
    """K:share pairs, with commas between them. Braces are how Python and a sweep's file show them.

    >>> parse_profile("2:5, 9:1/2"), parse_profile("{2: 5}")
    ({2: 5.0, 9: 0.5}, {2: 5.0})
    """
    profile: dict[int, float] = {}
    pairs = text.strip().strip("'")  # Windows' cmd passes single quotes on.
    for part in pairs.removeprefix("{").removesuffix("}").split(","):
        advice = "write K:share pairs like 2:5,9:1.5, with no spaces and a point for decimals"
        require(part.count(":") == 1, f"{text!r} is not a profile; {advice}")
        K, share = part.split(":")
        require(parse_count(K) not in profile, f"K = {K.strip()} is given twice in {text!r}")
        profile[parse_count(K)] = parse_number(share)
    return as_profile(profile)


def format_profile(profile: Profile) -> str:
    """The reverse of `parse_profile`.

    >>> format_profile({9: 2.0, 2: 4.5})
    '2:4.5,9:2'
    """
    return ",".join(f"{K}:{share:.12g}" for K, share in sorted(profile.items()))
