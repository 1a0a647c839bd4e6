"""Join a student's answers to exercises 1 to 10 into a decoder, and try it on one message."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from types import ModuleType

from ..ising import overlap
from .checker import Work, best_of
from .demonstrations import send
from .exercises import EXERCISES, earlier_than, select
from .runner import CapturedOutput, load
from .unpacking import course_files, unpacked

N = 300
FLIP = 0.2
START = 0.3  # the overlap of the starting guess
DECODERS = {"the pairs alone": [2], "all checks at once": [7], "the cascade": [2, 7]}


def run_decoder(*folders: str | Path, seed: int = 0) -> list[str]:
    """Join a student's answers into a decoder, and send 300 bits through it.

    This runs the student's code with your permissions. What it prints is discarded.

    Args:
        folders: The course folders, such as one for each week. Together they hold the student's
            answers to exercises 1 to 10. This package's solution stands in for any that is missing.
        seed: Determines the code, the message and the noise.

    Returns:
        The lines of a report.
    """
    files = [file for folder in folders for file in course_files(Path(folder))]
    search_path = list(sys.path)
    try:
        with unpacked(files) as (work, _), redirect_stdout(CapturedOutput()):
            functions, remarks = assemble(work, seed)
            return remarks + send_and_decode(functions, seed)
    finally:
        sys.path[:] = search_path
        for exercise in EXERCISES:  # The next call must not find these answers.
            sys.modules.pop(exercise.stem, None)


def assemble(work: Work, seed: int) -> tuple[ModuleType, list[str]]:
    """Return the functions of exercises 1 to 10, and a remark for each exercise not yet passed.

    The student's function is used if it passes, and this package's solution otherwise. If an answer
    imports the solution of an earlier exercise, the student's own passing answer replaces it.
    """
    own = ModuleType("own")
    remarks = []
    for exercise in select(range(1, 11)):
        name = exercise.function
        version, verdict = best_of(work, exercise, seed)
        if verdict.status == "passed":
            sys.path.append(str(version.path.parent))  # A student may import a file of their own.
            names = vars(load(version.path, version.source))
            for earlier in earlier_than(exercise):
                if names.get(earlier.function) is earlier.solution:
                    names[earlier.function] = getattr(own, earlier.function)
            setattr(own, name, names[name])
        else:
            setattr(own, name, exercise.solution)
            remarks.append(f"{exercise.file}: {verdict.status}, so our own `{name}` is used.")
    return own, remarks


def send_and_decode(own: ModuleType, seed: int) -> list[str]:
    """Send random bits, decode them with the student's functions (`own`), and return a report.

    They are decoded three times: with the K = 2 checks alone, with all checks, and by the cascade.
    """
    checks, couplings, start, message = send(N, {2: 5, 7: 2}, START, seed, FLIP, own)
    gauged_couplings, _ = own.gauge(checks, couplings, start, message)
    flipped = list(gauged_couplings).count(-1)
    lines = [
        f"{N} bits were sent as {len(checks)} parities, and the channel flipped {flipped}.",
        "Some checks have 2 spins, and are called pairs. The others have 7 spins.",
        "The overlap is 1 if every bit is right, and about 0 for a random guess.",
        f"Decoding starts from a guess with overlap {overlap(start, message):.2f}. "
        "We made it from the message, which a real receiver could not do.",
    ]
    for name, stages in DECODERS.items():
        spins = own.cascade(checks, couplings, start, stages)
        m = overlap(spins, message)
        wrong = round(N * (1 - m) / 2)
        H = own.energy(checks, couplings, spins)
        lines.append(f"  {name:<19} overlap {m:5.2f}, {wrong:3} wrong bits, energy {H}")
    return lines
