"""The command `sourlas exercises`: create, check and mark the course."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from .._inputs import require
from ..classroom import init_course, mark_class, run_decoder
from ..classroom.checker import Checked, Mark, as_mark, best_of, call_student
from ..classroom.course import command, next_hints, selection_in
from ..classroom.exercises import EXERCISES, OWN_WORD, assumed_set, exercise_named, find, select
from ..classroom.gradebook import Row, file_label, messages, printable, student_label
from ..classroom.lessons import explanation
from ..classroom.notebook import NOTEBOOK, read_notebook
from ..classroom.unpacking import course_files, portable, unpacked
from ..formats.profiles import parse_ranges
from .console import report, say, table, warn, workers
from .options import Args, Commands, Parser, add_command, add_group, typed


def register(commands: Commands) -> None:
    group = add_group(commands, "exercises", "a self-checking course that builds a decoder")

    parser = add_command(group, "init", init)
    parser.add_argument("folder", type=Path, metavar="DIR", help="the folder to create")
    accept_only(parser)
    parser.accepts("notebook", action="store_true", help=f"also write {NOTEBOOK}, for Jupyter")
    parser.accepts(
        "student", metavar="NAME", help="add exercise 21, a noisy codeword for this student"
    )
    parser.accepts(
        "secret", metavar="TEXT", help="any text; with --student, it sets exercise 21's message"
    )

    parser = add_command(group, "check", check)
    parser.add_argument(
        "folder",
        type=Path,
        metavar="DIR",
        help="a course folder, Python file, notebook or zip file",
    )
    parser.add_argument("name", nargs="?", metavar="NAME", help="one exercise's name or number")
    accept_only(parser)
    parser.accepts("seed", default=None, help="repeat the same test inputs (default: new ones)")
    parser.accepts("json")

    parser = add_command(group, "hint", hint)
    parser.add_argument("folder", type=Path, metavar="DIR", help="the course folder")
    parser.add_argument("name", metavar="NAME", help="the exercise's name or number")

    parser = add_command(group, "run", decode)
    parser.add_argument(
        "folders", nargs="+", metavar="DIR", help="the course folder, or one for each week"
    )
    parser.accepts("seed")

    parser = add_command(group, "mark", mark_all)
    parser.add_argument(
        "folder",
        type=Path,
        metavar="DIR",
        help="a download from Canvas or Moodle, zipped or not, or any folder that holds a folder, "
        "zip file or notebook for each student",
    )
    parser.accepts(
        "names",
        metavar="REGEX",
        help="for any other platform: a pattern for the start of each name in the download, with "
        "the group (?P<student>...), and optionally the groups id, late and file",
    )
    accept_only(parser)
    parser.accepts("out", help="write the gradebook to this CSV file")
    parser.accepts("feedback", metavar="DIR", help="write a text file for each student here")
    parser.accepts(
        "secret", metavar="TEXT", help="the secret given to init, to check exercise 21's texts"
    )
    parser.accepts("seed", "jobs", "force", "json")


def accept_only(parser: Parser) -> None:
    numbers = typed(lambda text: parse_ranges(text, 1, EXERCISES[-1].number))
    parser.accepts("only", type=numbers, metavar="1-7,9", help="only these exercise numbers")


def init(args: Args) -> None:
    """write the exercises into a folder; existing files are kept"""
    folder = args.folder
    written = init_course(
        folder, only=args.only, notebook=args.notebook, student=args.student, secret=args.secret
    )
    exercises = [exercise for exercise in EXERCISES if exercise.file in written]
    new = [written[exercise.file] for exercise in exercises]
    lines = [
        f"Wrote {sum(new)} exercises in {folder}, and kept {new.count(False)} that were there."
    ]
    if args.student and not args.secret:
        lines.append("Without --secret, anyone can work out the hidden text from the name.")
    if args.notebook:
        done = "Wrote" if written[NOTEBOOK] else "Kept"
        lines.append(f"{done} {folder / NOTEBOOK}, the course as a notebook. Open it in Jupyter.")
        with suppress(ValueError):  # The file that was kept need not be a notebook.
            held = read_notebook(folder / NOTEBOOK)
            if lacking := [str(e.number) for e in exercises if e.name not in held]:
                lines.append(
                    f"It lacks these exercises: {', '.join(lacking)}. To get a notebook that has "
                    "them, rename this one and repeat the command, or give a new folder."
                )
    else:
        first = exercises[0]
        lines += [
            f"Open {folder / first.file} in an editor. Run the file to check it, or type:",
            "  " + command("check", folder, first.number),
            "  " + command("hint", folder, first.number),
        ]
    say(lines)


def check(args: Args) -> int:
    """check one exercise, or all of them; this runs the student's code with your permissions"""
    path = args.folder
    name = args.name
    require(not (name and args.only), "give either an exercise's name or --only, not both")
    folder = path.parent if path.is_file() else path
    named = exercise_named(path.name) if path.is_file() else None
    if named:
        name = name or named.name
    chosen = [find(name)] if name else select(args.only) if args.only else selection_in(folder)
    with unpacked(course_files(path)) as (work, problems):
        require(work, problems[0] if problems else f"{path} holds no exercise")
        for problem in problems:
            warn(problem)
        if named:  # The files beside it may be other students' answers.
            versions = work.get(named.name, [])
            work[named.name] = [v for v in versions if v.path.name == portable(path.name)]
        checked = {e.name: best_of(work, e, args.seed) for e in chosen or assumed_set(work)}
        marks = [as_mark(work, find(name), *best) for name, best in checked.items()]
        passed = sum(result["status"] == "passed" for result in marks)
        summary = {"passed": passed, "total": len(marks), "exercises": marks}
        report(args, summary, describe(folder, marks, checked))
    if not (chosen or args.json) and marks[-1]["name"] == "design" and path.is_dir():
        say([f"\nThere are more exercises: {command('init', path)}"])
    return int(passed < len(marks))


def describe(folder: Path, marks: list[Mark], checked: dict[str, Checked]) -> Iterator[str]:
    """Yield each exercise's status and advice. If none is wrong, explain the last one passed."""
    yield from table(
        (file_label(result), result["status"], ", ".join(result["flags"])) for result in marks
    )
    passed = [result["name"] for result in marks if result["status"] == "passed"]
    wrong = [result["name"] for result in marks if result["status"] in ("failed", "error")]
    if passed and not wrong:
        last = find(passed[-1])
        version, _ = checked[last.name]
        yield "\n" + explanation(last, lambda shown: call_student(version, last, shown)[-1])
    yield from messages(marks)
    if to_do := wrong or [result["name"] for result in marks if result["name"] not in passed]:
        yield f"\nFor a hint: {command('hint', folder, to_do[0])}"


def hint(args: Args) -> None:
    """show the hints for an exercise, one more each time"""
    require(args.folder.is_dir(), f"{args.folder} is not a folder; give the course folder first")
    course_files(args.folder)  # This refuses a folder that holds no course.
    say(next_hints(args.folder, find(args.name)))


def decode(args: Args) -> None:
    """join your answers to exercises 1 to 10 into a decoder, and try it on a random message"""
    say(run_decoder(*args.folders, seed=args.seed))


def mark_all(args: Args) -> None:
    """mark a whole class; this runs the students' code with your permissions"""
    # The workers' temporary files go in one folder, which is removed even if they are killed.
    with (
        TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        workers(args.jobs, scratch) as pool,
    ):
        gradebook = mark_class(
            args.folder,
            names=args.names,
            only=args.only,
            out=args.out,
            feedback=args.feedback,
            secret=args.secret,
            seed=args.seed,
            overwrite=args.force,
            executor=pool,
            log=warn,
        )
    rows = gradebook["students"]
    lines = list(describe_class(rows))
    if unassigned := ", ".join(gradebook["passed_over"]):
        lines.append(f"Not assigned to any student, and so not marked: {printable(unassigned)}")
    if args.secret is None and any(mark["name"] == OWN_WORD.name for mark in rows[0]["exercises"]):
        lines.append("Without --secret, the hidden texts were not compared with yours.")
    lines += [f"Wrote {path}." for path in (args.out, args.feedback) if path]
    if modules := ", ".join(gradebook["not_installed"]):
        lines.append(
            f"Some answers got no mark because this Python cannot import {modules}. Unless that is "
            "a student's own file, install it and mark again."
        )
    report(args, gradebook, lines)


def describe_class(rows: list[Row]) -> Iterator[str]:
    """Yield each student's score, followed by any warnings about their work."""
    scores = [
        (printable(student_label(row)), f"{row['passed']:2} of {row['total']}") for row in rows
    ]
    for line, row in zip(table(scores), rows, strict=True):
        yield line
        yield from (f"    {printable(flag)}" for flag in row["flags"])
