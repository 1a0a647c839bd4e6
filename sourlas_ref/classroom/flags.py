"""What a teacher may want to look at. A flag says what was seen, and never changes a mark."""

import ast
import re
import unicodedata
from itertools import combinations

from .. import __all__ as REFERENCE_NAMES
from . import given
from .exercises import ALL, Exercise, number_of, starter_of
from .sources import essence_of, name_bound, outline, root_of

Outlines = dict[str, tuple[str, ...]]  # of one student's answers, by the exercise's name

# Tools that do no exercise's work for it.
HARMLESS = {
    "make_code",
    "measure",
    "final_overlap",
    "nishimori_beta",
    "overlap",
    "random_bits",
    "switched_on",
    "to_bits",
    "Bits",
    "Checks",
    "Couplings",
    "Profile",
    "Spins",
}
# In words of an outline, beyond the starter's. The hints all but dictate answers shorter than this.
LONG_ANSWER = 75
MANY_ANSWERS = 5  # so many short ones, with none that differs, are worth a look too
MAX_NAMED = 3


def borrowing(exercise: Exercise, source: str) -> list[str]:
    """A flag if the answer is imported, or leans on more of the reference than it is given."""
    statements = essence_of(source, exercise.function)
    earlier = {known.function for known in ALL[: number_of(exercise) - 1]}
    allowed = (HARMLESS | earlier) - {exercise.function}
    borrowed = sorted(names_from_package(statements) - allowed)
    if borrowed:
        return [f"uses the reference's {', '.join(borrowed)}"]
    for statement in statements:
        if isinstance(statement, ast.ImportFrom) and statement.module:
            if name_bound(statement.names[0]) == exercise.function:
                return [f"is imported from {statement.module}"]
    if not outline(source, exercise.function):
        return ["is not defined in this file"]
    return []


def names_from_package(statements: list[ast.stmt]) -> set[str]:
    """The last word of everything that the statements take from sourlas_ref."""
    nodes = [node for statement in statements for node in ast.walk(statement)]
    imported: dict[str, str] = {}  # the name here, and the name there
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("sourlas_ref"):
            imported |= {name_bound(alias): alias.name for alias in node.names}
        if isinstance(node, ast.Import):
            ours = [alias for alias in node.names if alias.name.startswith("sourlas_ref")]
            imported |= {name_bound(alias): alias.name for alias in ours}
    if imported.pop("*", None):
        own = {name_bound(node) for node in nodes}
        read = {node.id for node in nodes if isinstance(node, ast.Name)} - own
        imported |= {name: name for name in read & {*given.__all__, *REFERENCE_NAMES}}
    dotted = [node for node in nodes if isinstance(node, ast.Attribute)]
    dotted = [node for node in dotted if root_of(node) in imported]
    stems = {node.value for node in dotted}  # as `given` is in `given.energy`
    modules = {root_of(node) for node in dotted}
    names = {node.attr for node in dotted if node not in stems}
    return names | {there for here, there in imported.items() if here not in modules}


def is_long(exercise: Exercise, answer: tuple[str, ...]) -> bool:
    starter = outline(starter_of(exercise), exercise.function)
    return len(answer) - len(starter) >= LONG_ANSWER


def likenesses(answers: dict[str, Outlines]) -> dict[str, list[str]]:
    """For each student, flags that name the others whose answers differ only in names and comments.

    Short answers agree by nature. So two hand-ins must share a long one, or have many and share
    them all.
    """
    long = {
        (student, exercise.name)
        for student, outlines in answers.items()
        for exercise in ALL
        if exercise.name in outlines and is_long(exercise, outlines[exercise.name])
    }
    others: dict[str, dict[str, list[str]]] = {student: {} for student in answers}
    for first, second in combinations(answers, 2):
        mine, theirs = answers[first], answers[second]
        shared = [name for name in mine if mine[name] == theirs.get(name)]
        all_shared = len(shared) == min(len(mine), len(theirs)) >= MANY_ANSWERS
        if all_shared or any((first, name) in long for name in shared):
            which = ", ".join(shared)
            others[first].setdefault(which, []).append(second)
            others[second].setdefault(which, []).append(first)
    return {
        student: [
            f"same as {few(names)} but for names and comments: {which}"
            for which, names in groups.items()
        ]
        for student, groups in others.items()
    }


def few(names: list[str]) -> str:
    """
    >>> few(["a", "b"]), few(["a", "b", "c", "d", "e"])
    ('a, b', 'a, b, c and 2 more')
    """
    named = ", ".join(names[:MAX_NAMED])
    rest = len(names) - MAX_NAMED
    return f"{named} and {rest} more" if rest > 0 else named


def is_named_in(student: str, hand_in: str) -> bool:
    """Is each word of the name in the hand-in's, however a course's website has joined them?

    A hand-in may also go by a part of the name.

    >>> is_named_in("Zoë O'Neil", "oneilzoe_1234_late"), is_named_in("Ada", "bob")
    (True, False)
    >>> is_named_in("Ada Lovelace", "ada"), is_named_in("Ada Lovelace", "Ada Byron")
    (True, False)
    """

    def words(text: str) -> list[str]:
        letters = unicodedata.normalize("NFKD", text.casefold())
        bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
        return re.findall(r"[^\W_]+", bare)

    joined = "".join(words(hand_in))
    shortened = bool(joined) and set(words(hand_in)) <= set(words(student))
    return shortened or all(word in joined for word in words(student))
