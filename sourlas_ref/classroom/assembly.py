"""Joining a student's first ten functions into a decoder, and sending a message through it."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from random import Random
from types import SimpleNamespace

from ..construction import make_code
from ..ising import overlap, random_bits
from . import given
from .caller import Printed, load
from .checker import best_of, work_in
from .exercises import EXERCISES, file_of

N = 300
FLIP = 0.2
SPOILT = 0.35  # the share of wrong bits in the planted start
DECODERS = {"the pairs alone": [2], "all checks at once": [7], "the cascade": [2, 7]}


def run_decoder(folder: Path, seed: int) -> list[str]:
    """The story in lines, without whatever the student's functions print."""
    search_path = list(sys.path)
    sys.path.append(str(folder.resolve()))  # a student may import an earlier exercise
    try:
        with redirect_stdout(Printed()):
            parts, remarks = assemble(folder, seed)
            return remarks + story_of(parts, seed)
    finally:
        sys.path[:] = search_path


def assemble(folder: Path, seed: int) -> tuple[SimpleNamespace, list[str]]:
    """The functions that pass, each calling the others in place of the given ones."""
    work = work_in(folder)
    parts: dict[str, object] = {}
    remarks = []
    for exercise in EXERCISES[:10]:
        name = exercise.function
        if exercise.name in work:
            version, verdict = best_of(work[exercise.name], exercise, seed)
            if verdict.status == "passed":
                names = vars(load(version.path, version.source))
                for earlier, part in parts.items():
                    if names.get(earlier) is getattr(given, earlier):
                        names[earlier] = part
                parts[name] = names[name]
                continue
        parts[name] = getattr(given, name)
        remarks.append(f"{file_of(exercise)} has not passed yet, so the given {name} stands in.")
    return SimpleNamespace(**parts), remarks


def story_of(own: SimpleNamespace, seed: int) -> list[str]:
    rng = Random(seed)
    checks = make_code(N, {2: 5, 7: 2}, rng)
    bits = random_bits(N, rng)
    message = own.to_spins(bits)
    codeword = own.encode(checks, bits)
    received = own.transmit(codeword, FLIP, [rng.random() for _ in checks])
    couplings = own.to_couplings(checks, received)
    start = own.to_spins(own.transmit(bits, SPOILT, [rng.random() for _ in bits]))
    gauged_couplings, _ = own.gauge(checks, couplings, start, message)
    flipped = list(gauged_couplings).count(-1)
    lines = [
        f"{N} bits were sent as {len(checks)} parities (profile 2:5,7:2), "
        f"and the channel flipped {flipped}.",
        "The start is planted near the message, which is side information: "
        f"overlap {overlap(start, message):.2f}.",
    ]
    for name, stages in DECODERS.items():
        spins = own.cascade(checks, couplings, start, stages)
        m = overlap(spins, message)
        wrong = round(N * (1 - m) / 2)
        H = own.energy(checks, couplings, spins)
        lines.append(f"  {name:<19} overlap {m:5.2f}, {wrong:3} wrong bits, energy {H}")
    return lines
