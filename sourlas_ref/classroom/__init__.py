"""A self-checking course, in which students build a cascade decoder.

Students call `check`, `hint` and `run_decoder` from a notebook or a script. Teachers call
`init_course`, `mark_class` and `hidden_text`, or use `sourlas exercises`.

    exercises, starters/                the table of exercises; their statements and hints
    answers.md, demonstrations          the model answers; the experiments that follow a pass
    inputs, judges, mistakes            test inputs, tests of open answers, known wrong answers
    given, mock_axes, puzzle            what an answer may use
    course, notebook, interludes.md     writing the course, as files and as a notebook
    sources, runner, verdicts           reading an answer, running it, and comparing its results
    imports                             finding an answer that only calls this package's solution
    in_process, checker                 checking in this process, and in a separate one
    lessons, assembly                   feedback for the student; a decoder made of their answers
    submissions, unpacking              finding the students in a download, and their answers
    marking, similarity, gradebook      marking a class
"""

from .assembly import run_decoder
from .course import init_course
from .in_process import check, hint
from .marking import mark_class
from .puzzle import hidden_text

__all__ = ["check", "hidden_text", "hint", "init_course", "mark_class", "run_decoder"]
