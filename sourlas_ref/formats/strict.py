"""JSON that is read without forgiveness."""

import json
from math import isfinite
from typing import Any

from .._inputs import require


def finite(text: str) -> float:
    require(isfinite(float(text)), f"{text} is not a finite number")
    return float(text)


def unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    require(len(dict(pairs)) == len(pairs), "a key is given twice")
    return dict(pairs)


def parse_json(line: str) -> Any:
    """No NaN, no infinity, and no key given twice. As with `json.loads`, any type may come back."""
    try:
        return json.loads(line, parse_float=finite, parse_constant=finite, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        raise ValueError(f"not JSON: {error.msg} at column {error.colno}") from None
    except RecursionError:
        raise ValueError("nested too deeply") from None
