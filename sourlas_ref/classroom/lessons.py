"""The texts that a student reads: an exercise's statement, its hints, and what follows a pass.

The exercise's file in starters/ ends with the string LESSON, which is left out of the student's
copy. It holds a paragraph for each hint, and then the lesson. The model answer is in answers.md.
If the file defines `after_passing`, the student's copy calls it after a pass, to draw a picture.
"""

import re
from collections.abc import Callable
from itertools import cycle
from pathlib import Path
from textwrap import fill, indent

from .exercises import Exercise, find
from .runner import Demonstration, Event

Cell = tuple[str, str]  # "markdown" or "code", and the text

STARTERS = Path(__file__).with_name("starters")
WIDTH = 100
MAIN = """

# Running this file checks your answer. Write your own code above this comment.
if __name__ == "__main__":
    from sourlas_ref import classroom

"""
EXIT = "    if not passed:\n        raise SystemExit(1)\n"


def read_starter(exercise: Exercise) -> tuple[str, list[str], list[str]]:
    """Return the code in the exercise's file, its hints, and the paragraphs of its lesson."""
    text = (STARTERS / exercise.file).read_text("utf-8")
    code, _, rest = text.partition('\n\nLESSON = """\n')
    paragraphs = [part.replace("\n", " ") for part in rest.removesuffix('\n"""\n').split("\n\n")]
    hints = [paragraph for paragraph in paragraphs if paragraph.startswith("Hint")]
    return code, hints, paragraphs[len(hints) :]


def cells_in(page: str, title: str) -> list[Cell]:
    """Return the text and the code under one title, in a Markdown file of this folder."""
    _, _, rest = STARTERS.with_name(page).read_text("utf-8").partition(f"\n## {title}\n")
    section, _, _ = rest.partition("\n## ")
    pieces = re.split(r"```(?:python)?\n?", section)
    cells = zip(cycle(["markdown", "code"]), map(str.strip, pieces), strict=False)
    return [(kind, text) for kind, text in cells if text]


def starter_of(exercise: Exercise) -> str:
    """Return the file that a student gets: the statement, the function, and a call of `check`."""
    code, _, _ = read_starter(exercise)
    # Where two exercises have a function of the same name, the later one must be named.
    name = "" if find(exercise.function).name == exercise.name else f', "{exercise.name}"'
    main = f"    passed = classroom.check({exercise.function}{name})\n"
    if "def after_passing" in code:
        main += "    if passed:\n        after_passing()\n"
    return code + MAIN + main + EXIT


def hints_for(exercise: Exercise, count: int) -> list[str]:
    """Return the first `count` hints, or all of them if there are fewer."""
    _, hints, _ = read_starter(exercise)
    numbered = enumerate(hints[:count], 1)
    shown = [hint.replace("Hint", f"Hint {number} of {len(hints)}", 1) for number, hint in numbered]
    if count < len(hints):
        shown[-1] += "\nFor the next hint, run this again."
    return shown


def explanation(exercise: Exercise, demonstrate: Callable[[Demonstration], Event]) -> str:
    """Return what is shown after a pass: the lesson, any experiment, and a model answer.

    `demonstrate` runs an experiment with the student's function, and returns a record of it.
    """
    _, _, (first, *rest) = read_starter(exercise)
    parts = [fill(text, WIDTH) for text in [f"You passed {exercise.name}. {first}", *rest]]
    demonstrated = demonstrate(exercise.demonstration) if exercise.demonstration else {}
    if "error" in demonstrated:
        parts.append(
            "Your pass stands, but an experiment with your function, on larger inputs, did not "
            f"finish.\n{demonstrated['error']}: {demonstrated['text']}\n{exercise.if_endless}"
        )
    elif demonstrated:
        parts.append(
            f"Was your prediction right? Here is your function at work.\n{demonstrated['got']}"
        )
    parts.append("A model answer:")
    for kind, text in cells_in("answers.md", exercise.name):
        parts.append(indent(text, "    ") if kind == "code" else text)
    return "\n\n".join(parts)
