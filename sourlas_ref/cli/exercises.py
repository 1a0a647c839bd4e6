"""`sourlas exercises`."""

from collections.abc import Iterator
from pathlib import Path
from textwrap import indent

from ..classroom.assembly import run_decoder
from ..classroom.checker import Mark, exercises_in, mark, work_in
from ..classroom.course import command, next_hints, require_course, set_up
from ..classroom.exercises import ADDED, ALL, EXERCISES, OWN_WORD, file_of, find
from ..classroom.gradebook import Row, as_csv, gradebook, mark_hand_in, printable
from ..classroom.handins import find_hand_ins
from ..classroom.lessons import reward
from ..classroom.notebook import NOTEBOOK
from ..experiments.tasks import run_tasks
from ..formats.text import may_write, write_text
from .console import progress, report, say, table, warn, workers
from .options import Args, Commands, add_command, add_group

WARNING = (
    "marking runs the students' code with your permissions; use a throwaway account or container"
)


def register(commands: Commands) -> None:
    group = add_group(commands, "exercises", "a self-checking course that builds a decoder")

    parser = add_command(group, "init", init)
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.accepts("notebook", action="store_true", help=f"write {NOTEBOOK} too, for Jupyter")
    parser.accepts("student", metavar="NAME", help="end with a noisy word for this student alone")
    parser.accepts("secret", metavar="TEXT", help="with the name, it decides what the word hides")

    parser = add_command(group, "check", check)
    parser.add_argument("folder", type=Path, metavar="DIR", help="or one file, or a notebook")
    parser.add_argument("name", nargs="?", metavar="NAME", help="its name or number")
    parser.accepts("seed", default=None, help="the same inputs each time (default: fresh ones)")
    parser.accepts("json")

    parser = add_command(group, "hint", hint)
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.add_argument("name", metavar="NAME", help="its name or number")

    parser = add_command(group, "run", decode)
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.accepts("seed")

    parser = add_command(group, "mark", mark_class)
    parser.add_argument(
        "folder", type=Path, metavar="DIR", help="holds a folder, zip file or notebook a student"
    )
    parser.accepts("out", help="write the gradebook here, as CSV")
    parser.accepts("secret", metavar="TEXT", help="as given to init: checks each hidden text")
    parser.accepts("seed", "jobs", "force", "json")


def init(args: Args) -> None:
    """put the exercises in a folder; files that are there already are kept"""
    folder = args.folder
    written = set_up(folder, args.notebook, args.student, args.secret)
    new = [written[name] for name in map(file_of, ALL) if name in written]
    kept = new.count(False)
    lines = [f"Wrote {sum(new)} exercises in {folder}, and kept {kept} that were there."]
    if args.student and not args.secret:
        lines.append("With no --secret, anyone can work out the hidden text from the name.")
    if args.notebook:
        done = "Wrote" if written[NOTEBOOK] else "Kept"
        lines.append(f"{done} {folder / NOTEBOOK}, the course as a notebook. Open it in Jupyter.")
    else:
        lines += [
            f"Open {folder / file_of(EXERCISES[0])} in an editor. Run it to check it, or:",
            "  " + command("check", folder, 1),
            "  " + command("hint", folder, 1),
        ]
    say(lines)


def check(args: Args) -> int:
    """mark one exercise, or all; this runs the student's code, with your permissions"""
    path, name = args.folder, args.name
    is_notebook = path.is_file() and path.suffix.lower() == ".ipynb"
    if not is_notebook:
        if path.is_file() and not name:
            path, name = path.parent, path.name
        require_course(path)
    work = work_in(path)
    exercises = [find(name)] if name else exercises_in(work)
    marks = [mark(work, exercise, args.seed) for exercise in exercises]
    passed = sum(result["status"] == "passed" for result in marks)
    lines = list(describe(path.parent if is_notebook else path, marks))
    if not name and ADDED[0] not in exercises and not is_notebook:
        lines.append(f"\nThere are {len(ADDED)} more exercises: {command('init', path)}")
    report(args, {"passed": passed, "total": len(marks), "exercises": marks}, lines)
    return int(passed < len(marks))


def label(result: Mark) -> str:
    if result["file"].lower().endswith(".ipynb"):
        return f"{result['file']}: {result['name']}"
    return result["file"]


def describe(folder: Path, marks: list[Mark]) -> Iterator[str]:
    """Every status, what the opening run of passes has earned, and what is wrong with the rest."""
    yield from table(
        (label(result), result["status"], ", ".join(result["flags"])) for result in marks
    )
    unpassed = [result for result in marks if result["status"] != "passed"]
    run = marks[: marks.index(unpassed[0])] if unpassed else marks
    if run:
        yield "\n" + reward(find(run[-1]["name"]))
        if run[-1]["name"] == "cascade":
            yield f"\nTo join your functions into a decoder: {command('run', folder)}"
    for result in marks:
        waiting = result["status"] == "not started" and result is not unpassed[0]
        if result["message"] and not waiting:
            yield "\n" + indent(result["message"], "  ")
    if unpassed:
        yield f"\nFor a hint: {command('hint', folder, unpassed[0]['name'])}"


def hint(args: Args) -> None:
    """show one more hint each time"""
    require_course(args.folder)
    say(next_hints(args.folder, find(args.name)))


def decode(args: Args) -> None:
    """join your first ten functions into a decoder, and send a message through it"""
    require_course(args.folder)
    say(run_decoder(args.folder, args.seed))


def mark_class(args: Args) -> None:
    """mark a folder of hand-ins; this runs the students' code, with your permissions"""
    hand_ins, strays = find_hand_ins(args.folder)
    if args.out:
        sent = [path for paths in hand_ins.values() for path in paths]
        may_write(args.out, args.force, *sent)
    tasks = [(student, paths, args.seed, args.secret) for student, paths in hand_ins.items()]
    with workers(args.jobs) as pool:
        warn(WARNING)
        rows = gradebook(run_tasks(mark_hand_in, tasks, pool, progress))
    lines = list(describe_class(rows))
    if strays:
        lines.append(f"Not hand-ins, so passed over: {printable(', '.join(strays))}")
    if args.secret is None and rows[0]["exercises"][-1]["name"] == OWN_WORD.name:
        lines.append("Without --secret, the hidden texts were not compared with yours.")
    if args.out:
        write_text(args.out, as_csv(rows), args.force)
        lines.append(f"Wrote {args.out}.")
    report(args, {"seed": args.seed, "students": rows, "passed_over": strays}, lines)


def describe_class(rows: list[Row]) -> Iterator[str]:
    scores = [
        (printable(row["student"]), f"{row['passed']:2} of {len(row['exercises'])}") for row in rows
    ]
    for line, row in zip(table(scores), rows, strict=True):
        yield line
        yield from (f"    {printable(flag)}" for flag in row["flags"])
