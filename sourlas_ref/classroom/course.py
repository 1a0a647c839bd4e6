"""A student's folder: setting it up, the hints, what a pass shows, and joining the answers into a
decoder.
"""

from collections.abc import Iterator
from contextlib import redirect_stdout, suppress
from inspect import getsource
from pathlib import Path
from random import Random
from textwrap import dedent, fill
from typing import Any

from .._inputs import require
from ..construction import make_code
from ..formats.text import write_text
from ..ising import overlap, random_bits
from . import given
from .caller import Printed, load
from .checker import STARTERS, mark
from .exercises import EXERCISES, Exercise, file_of

HERE = Path(__file__).parent
GLOSSARY = {
    "as_": "A call that starts with `as_` only checks the input.",
    "total(": "`total` is `sum`, without rounding errors.",
    "voters": "A spin's `voters` are its own checks, listed beforehand to save searching.",
    "rule": "A `rule` is a function from a spin's field and value to its new value.",
}


def set_up(folder: Path) -> int:
    """Write the starters that are not there already. Returns how many."""
    require(folder.is_dir() or not folder.exists(), f"{folder} is a file, not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    missing = [name for name in map(file_of, EXERCISES) if not (folder / name).exists()]
    for name in missing:
        write_text(folder / name, (STARTERS / name).read_text())
    return len(missing)


def require_course(folder: Path) -> None:
    started = any((folder / file_of(exercise)).is_file() for exercise in EXERCISES)
    inside = any(Path(file_of(exercise)).is_file() for exercise in EXERCISES)
    advice = (
        "you are in the course's folder, so give . as DIR"
        if inside
        else "`sourlas exercises init DIR` makes one"
    )
    require(
        started,
        f"{folder} is not a course's folder; give the folder first, and then the exercise ({advice})",
    )


def lesson(exercise: Exercise) -> tuple[list[str], str]:
    """The hints, and the explanation."""
    section = (HERE / "lessons.md").read_text().split(f"## {exercise.name}\n")[1].split("\n## ")[0]
    *hints, explanation = section.strip().split("\n\n")
    return [hint.removeprefix("Hint: ") for hint in hints], explanation


def next_hints(folder: Path, exercise: Exercise) -> list[str]:
    """The hints seen so far and one more. The folder remembers how many that is."""
    hints, memory, seen = lesson(exercise)[0], folder / ".hints" / exercise.name, 0
    with suppress(OSError, ValueError):
        seen = max(0, int(memory.read_text()))
    memory.parent.mkdir(exist_ok=True)
    write_text(memory, str(min(seen + 1, len(hints))), overwrite=True)
    return [
        f"Hint {number} of {len(hints)}: {hint}" for number, hint in enumerate(hints[: seen + 1], 1)
    ]


def reward(exercise: Exercise) -> str:
    path = exercise.models[0].__module__.replace(".", "/")
    code = "\n".join(dedent(getsource(model)) for model in exercise.models)
    glossary = "".join(f" {meaning}" for word, meaning in GLOSSARY.items() if word in code)
    return f"{lesson(exercise)[1]}\n\n{fill(f'Compare {path}.py.{glossary}', 120)}\n\n{code}"


def run_decoder(folder: Path, seed: int) -> list[str]:
    """The lines of `story_of`, without whatever the student's functions print."""
    with redirect_stdout(Printed(folder)):
        return list(story_of(folder, seed))


def story_of(folder: Path, seed: int) -> Iterator[str]:
    """Send a message with the student's first ten functions, each calling the others in place of
    the given ones.
    """
    parts: dict[str, Any] = {}
    for exercise in EXERCISES[:10]:
        parts[exercise.function] = getattr(given, exercise.function)
        if mark(folder, exercise)["status"] == "passed":
            names = vars(load(folder / file_of(exercise)))
            names.update(
                {
                    name: part
                    for name, part in parts.items()
                    if names.get(name) is getattr(given, name)
                }
            )
            parts[exercise.function] = names[exercise.function]
        else:
            yield f"{file_of(exercise)} has not passed yet, so the given {exercise.function} stands in."
    n, flip, rng = 300, 0.2, Random(seed)
    checks, bits = make_code(n, {2: 5, 7: 2}, rng), random_bits(n, rng)
    received = parts["transmit"](
        parts["encode"](checks, bits), flip, [rng.random() for _ in checks]
    )
    message, couplings = parts["to_spins"](bits), parts["to_couplings"](checks, received)
    start = parts["to_spins"](parts["transmit"](bits, 0.35, [rng.random() for _ in bits]))
    flipped = list(parts["gauge"](checks, couplings, start, message)[0]).count(-1)
    yield f"{n} bits were sent as {len(checks)} parities (profile 2:5,7:2), and the channel flipped {flipped}."
    yield f"The start is planted near the message, which is side information: overlap {overlap(start, message):.2f}."
    for name, stages in (
        ("the pairs alone", [2]),
        ("all checks at once", [7]),
        ("the cascade", [2, 7]),
    ):
        spins = parts["cascade"](checks, couplings, start, stages)
        m, H = overlap(spins, message), parts["energy"](checks, couplings, spins)
        yield f"  {name:<19} overlap {m:5.2f}, {round(n * (1 - m) / 2):3} wrong bits, energy {H}"
