"""When two answers are the same: integers equal, and reals within tolerance * max(1, size)."""

from .ops import Answer

TOLERANCE = 1e-6
LONGEST_QUOTE = 160


def difference(expected: Answer, got: Answer, tolerance: float = TOLERANCE) -> str | None:
    """The first place where they differ, or None. Further keys in `got` are not looked at.

    >>> difference({"fields": [0.5, 2]}, {"fields": [0.5000001, 3]})
    'fields[1]: expected 2, got 3'
    """
    wanted = keys_to_judge(expected, got)
    missing = [key for key in wanted if key not in got]
    if 0 < len(missing) < len(wanted):
        return f'{missing[0]} is missing; to leave keys out, list them under "unsupported"'
    return differ("", {key: expected[key] for key in wanted}, got, tolerance)


def keys_to_judge(expected: Answer, got: Answer) -> list[str]:
    """An answer may leave out `trace`, and the keys that it lists as unsupported.

    >>> keys_to_judge({"spins": [1], "trace": [], "log_z": 0}, {"unsupported": ["log_z"]})
    ['spins']
    """
    if got.get("unsupported") is True:
        return []
    excused = ["trace", *left_out(got)]
    return [key for key in expected if key != "id" and (key in got or key not in excused)]


def left_out(got: Answer) -> list[str]:
    listed = got.get("unsupported")
    if not isinstance(listed, list):
        return []
    return [key for key in listed if isinstance(key, str) and key not in got]


def differ(place: str, expected: object, got: object, tolerance: float = TOLERANCE) -> str | None:
    """The same for any two JSON values. `place` says where in the answer they stand."""
    if isinstance(expected, dict) and isinstance(got, dict):
        for key in expected:
            inside = f"{place}.{key}".lstrip(".")
            if key not in got:
                return f"{inside} is missing"
            if found := differ(inside, expected[key], got[key], tolerance):
                return found
        return None
    if isinstance(expected, list) and isinstance(got, list):
        for i, (ours, theirs) in enumerate(zip(expected, got, strict=False)):
            if found := differ(f"{place}[{i}]", ours, theirs, tolerance):
                return found
        if len(expected) != len(got):
            return f"{place}: expected {len(expected)} entries, got {len(got)}"
        return None
    if is_close(expected, got, tolerance):
        return None
    return f"{place}: expected {brief(expected)}, got {brief(got)}"


def is_close(expected: object, got: object, tolerance: float) -> bool:
    if not isinstance(got, int | float) or isinstance(got, bool):
        return False
    if isinstance(expected, float):
        slack = tolerance * max(1, abs(expected))
        return expected - slack <= got <= expected + slack
    return type(expected) is int and got == expected


def brief(value: object) -> str:
    text = repr(value)
    if len(text) <= LONGEST_QUOTE:
        return text
    return text[: LONGEST_QUOTE - 3] + "..."
