"""The course: exercises that build a cascade decoder, and their checker.

Set it up with `sourlas exercises init`. In a notebook or a script, `check` tries a function and
`hint` helps with it. `hidden_text` tells a teacher what a student's own word should say.

    exercises, inputs, mistakes, judges    what is asked, and what it is tried on
    starters/, lessons.md, interludes.md   what the student reads
    given, sketch, puzzle                  what the student is handed
    course, notebook                       writing the course, as files and as a notebook
    sources, caller, verdicts              reading an answer, running it, and saying what is wrong
    live, checker                          checking in this process, and in another
    handins, flags, gradebook              marking a class
"""

from .live import check, hint
from .puzzle import hidden_text

__all__ = ["check", "hidden_text", "hint"]
