"""The hints, and what a pass shows."""

from inspect import getsource
from pathlib import Path
from textwrap import dedent, fill

from .exercises import Exercise

LESSONS = Path(__file__).with_name("lessons.md")
WIDTH = 100
GLOSSARY = {
    "as_": "A call that starts with `as_` only checks the input.",
    "total(": "`total` is `sum`, without rounding errors.",
    "voters": "A spin's `voters` are its own checks, listed beforehand to save searching.",
    "rule": "A `rule` is a function from a spin's field and value to its new value.",
}


def section(path: Path, title: str) -> str:
    """What stands under a `## title` of a page, if it has one."""
    _, _, rest = path.read_text("utf-8").partition(f"\n## {title}\n")
    return rest.partition("\n## ")[0].strip()


def lesson(exercise: Exercise) -> tuple[list[str], str]:
    """The hints, and the explanation."""
    paragraphs = section(LESSONS, exercise.name).split("\n\n")
    *hints, explanation = [paragraph.replace("\n", " ") for paragraph in paragraphs]
    return [hint.removeprefix("Hint: ") for hint in hints], explanation


def hints_for(exercise: Exercise, count: int) -> list[str]:
    """The first so many, or all that there are."""
    hints, _ = lesson(exercise)
    numbered = enumerate(hints[:count], 1)
    return [f"Hint {number} of {len(hints)}: {hint}" for number, hint in numbered]


def reward(exercise: Exercise) -> str:
    """The explanation, and the reference's way of doing it."""
    _, explanation = lesson(exercise)
    parts = [fill(f"You passed {exercise.name}. {explanation}", WIDTH)]
    if exercise.models:
        path = exercise.models[0].__module__.replace(".", "/")
        code = "\n".join(dedent(getsource(model)) for model in exercise.models)
        meanings = [meaning for word, meaning in GLOSSARY.items() if word in code]
        parts.append(fill(" ".join([f"Compare {path}.py.", *meanings]), WIDTH))
        parts.append(code.rstrip())
    return "\n\n".join(parts)
