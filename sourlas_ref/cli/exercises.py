"""`sourlas exercises`."""

from collections.abc import Iterator
from pathlib import Path
from textwrap import indent

from ..classroom.checker import Mark, mark
from ..classroom.course import next_hints, require_course, reward, run_decoder, set_up
from ..classroom.exercises import EXERCISES, file_of, find
from .console import report, table
from .options import Args, Commands, add_command, add_group


def register(commands: Commands) -> None:
    group = add_group(commands, "exercises", "a self-checking course that builds a decoder")

    parser = add_command(group, "init", init)
    parser.add_argument("folder", type=Path, metavar="DIR")

    parser = add_command(group, "check", check)
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.add_argument("name", nargs="?", metavar="NAME", help="its name or number")
    parser.accepts("json")

    parser = add_command(group, "hint", hint)
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.add_argument("name", metavar="NAME", help="its name or number")

    parser = add_command(group, "run", decode)
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.accepts("seed")


def init(args: Args) -> None:
    """put the exercises in a folder; files that are there already are kept"""
    written = set_up(args.folder)
    print(
        f"Wrote {written} exercises in {args.folder}, and kept {len(EXERCISES) - written} that were there."
    )
    print(f"Open {args.folder / file_of(EXERCISES[0])} in an editor. Then:")
    print(f"  sourlas exercises check {args.folder} 1")
    print(f"  sourlas exercises hint {args.folder} 1")


def check(args: Args) -> int:
    """mark one exercise, or all; this runs the student's code, with your permissions"""
    if args.folder.is_file() and not args.name:
        args.folder, args.name = args.folder.parent, args.folder.name
    require_course(args.folder)
    marks = [
        mark(args.folder, exercise) for exercise in ([find(args.name)] if args.name else EXERCISES)
    ]
    passed = sum(result["status"] == "passed" for result in marks)
    report(
        args,
        {"passed": passed, "total": len(marks), "exercises": marks},
        describe(args.folder, marks),
    )
    return int(passed < len(marks))


def describe(folder: Path, marks: list[Mark]) -> Iterator[str]:
    """Every status; what the last of the opening run of passes has earned; and what is wrong with
    the rest.
    """
    yield from table((result["file"], result["status"]) for result in marks)
    first = next((p for p, result in enumerate(marks) if result["status"] != "passed"), len(marks))
    if first:
        yield f"\nYou passed {marks[first - 1]['name']}. {reward(find(marks[first - 1]['name']))}".rstrip()
    for p, result in enumerate(marks):
        if result["message"] and (p == first or result["status"] != "not started"):
            yield "\n" + indent(result["message"], "  ")
    if marks[first:]:
        yield f"\nFor a hint: sourlas exercises hint {folder} {marks[first]['name']}"


def hint(args: Args) -> None:
    """show one more hint each time"""
    require_course(args.folder)
    print(*next_hints(args.folder, find(args.name)), sep="\n")


def decode(args: Args) -> None:
    """join your first ten functions into a decoder, and send a message through it"""
    require_course(args.folder)
    print(*run_decoder(args.folder, args.seed), sep="\n")
