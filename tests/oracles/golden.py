"""Regenerate the golden file: `PYTHONPATH=tests python -m oracles.golden`.

It stops on any disagreement.
"""

import json
from importlib.metadata import version

from oracles.catalogue import catalogue
from oracles.peers import PEERS
from sourlas_ref.crosscheck.cases import FORMAT, GOLDEN, is_fair
from sourlas_ref.crosscheck.compare import difference
from sourlas_ref.crosscheck.protocol import solved
from sourlas_ref.formats.text import write_text


def confirm(case):
    """The version of each peer that could compute this case.

    Between them they must cover all of its answer.
    """
    versions, covered = {}, set()
    for name, peer in PEERS.items():
        if theirs := peer(case):
            if found := difference({key: case["expected"][key] for key in theirs}, theirs):
                raise AssertionError(f"{name} disagrees on {case['id']}: {found}")
            versions[name] = version(name)
            covered |= theirs.keys()
    assert not versions or covered == case["expected"].keys(), (
        f"{case['id']} is only partly confirmed"
    )
    return versions


def rounded(value):
    """Twelve digits, so that the file is the same whatever the maths library."""
    if isinstance(value, dict):
        return {key: rounded(x) for key, x in value.items()}
    return list(map(rounded, value)) if isinstance(value, list) else round(value, 12) + 0


def golden_text():
    lines = []
    for case in map(solved, catalogue()):
        assert is_fair(case), f"{case['id']} saturates"
        record = {
            "format": FORMAT,
            **case,
            "expected": rounded(case["expected"]),
            "confirmed_by": confirm(case),
        }
        lines.append(json.dumps(record, separators=(",", ":")) + "\n")
    return "".join(lines)


if __name__ == "__main__":
    write_text(GOLDEN, golden_text(), overwrite=True)
    print(f"wrote {GOLDEN}")
