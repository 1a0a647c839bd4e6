"""When two answers are the same.

Integers must be equal, and reals within TOLERANCE * max(1, |expected|).
"""

from typing import Any

from .protocol import Answer

TOLERANCE = 1e-6


def difference(expected: Answer, got: Answer) -> str | None:
    """The first place where they differ, or None.

    `trace` may be left out, and further keys are not looked at.

    >>> difference({"fields": [0.5, 2]}, {"fields": [0.5000001, 3]})
    'fields[1]: expected 2, got 3'
    """
    if "error" in got:
        return f"it refused a valid case: {brief(got['error'])}"
    wanted = {
        key: value
        for key, value in expected.items()
        if key != "id" and (key != "trace" or key in got)
    }
    return differ("", wanted, got)


def differ(place: str, expected: Any, got: Any) -> str | None:
    if isinstance(expected, dict) and isinstance(got, dict):
        named = ((f"{place}.{key}".lstrip("."), key) for key in expected)
        found = (
            differ(at, expected[key], got[key]) if key in got else f"{at} is missing"
            for at, key in named
        )
        return next(filter(None, found), None)
    if isinstance(expected, list) and isinstance(got, list):
        found = (
            differ(f"{place}[{i}]", *pair)
            for i, pair in enumerate(zip(expected, got, strict=False))
        )
        lengths = (
            f"{place}: expected {len(expected)} entries, got {len(got)}"
            if len(expected) != len(got)
            else None
        )
        return next(filter(None, found), lengths)
    if type(got) in (int, float) and type(expected) in (int, float):
        slack = TOLERANCE * max(1, abs(expected)) if isinstance(expected, float) else 0
        if expected - slack <= got <= expected + slack:
            return None
    return f"{place}: expected {brief(expected)}, got {brief(got)}"


def brief(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 160 else text[:157] + "..."
