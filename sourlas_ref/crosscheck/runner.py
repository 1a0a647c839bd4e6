"""Putting cases to a backend, be it a program or a function, and surviving whatever it does."""

import json
import os
import re
import signal
import subprocess
import tempfile
import traceback
from collections.abc import Callable, Generator, Sequence
from contextlib import closing, suppress
from queue import Empty, Queue
from threading import Thread
from time import monotonic, sleep
from typing import IO, NamedTuple

from .compare import brief
from .ops import Answer, Case
from .protocol import bare

LONGEST_LINE = 2**26
GRACE = 0.5  # seconds for a program to exit after its last answer
START_UP = 30  # seconds for a program to start, and the most that it gets to compile an op
END = b""  # stands for the end of a program's output
LAST_WORDS = 2**16  # bytes of standard error that are searched for the cause of a crash
LONGEST_CAUSE = 1000  # characters
NAMES_AN_ERROR = re.compile("Error|ERROR|Exception|panic")


class Reply(NamedTuple):
    trouble: str | None  # "crash", "hang" or "unreadable"
    detail: str
    answer: Answer


Replies = Generator[Reply, None, None]
Ask = Callable[[Sequence[Case]], Replies]  # a reply for each case, in order


def ask_function(function: Callable[[Case], object], cases: Sequence[Case]) -> Replies:
    """Cases and answers pass through JSON, so the function meets just what a program would."""
    for case in cases:
        sent = json.loads(json.dumps(bare(case)))
        try:
            got = function(sent)
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            yield Reply("crash", f"{error!r} at {frame.filename}:{frame.lineno}", {})
            continue
        if isinstance(got, dict):
            got = {"id": case["id"]} | got
        yield read_reply(case, json.dumps(got, default=as_plain))


def as_plain(value: object) -> object:
    """Arrays count as lists."""
    return value.tolist() if hasattr(value, "tolist") else repr(value)


def read_reply(case: Case, line: str) -> Reply:
    try:
        got = json.loads(line)
    except (ValueError, RecursionError):
        got = None
    if not isinstance(got, dict):
        detail = f"not a JSON object on one line: {brief(line.strip())}"
        if not line.lstrip().startswith(("{", "[")):
            detail += "; a banner or a log must go to standard error"
        return Reply("unreadable", detail, {})
    if got.get("id") != case["id"]:
        detail = f"expected the id {case['id']!r}, got {brief(got.get('id'))}"
        return Reply("unreadable", detail, {})
    return Reply(None, "", got)


def cause_in(said: str) -> str:
    r"""The last line that names an error, or else the last line.

    Many languages follow the error with the frames of the stack, which they indent, and a footer.

    >>> cause_in("TypeError: no spins\n    at sweep (mine.js:3)\n\nNode.js v20\n")
    'TypeError: no spins'
    """
    lines = said.strip().splitlines()
    for place in reversed(range(len(lines))):
        line = lines[place]
        if NAMES_AN_ERROR.search(line) and not line[0].isspace():
            count = 2 if line.endswith(":") else 1
            return " ".join(lines[place : place + count])[:LONGEST_CAUSE]
    return lines[-1][:LONGEST_CAUSE] if lines else ""


class Program:
    """A backend that is a command. It is started again as often as need be."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self.command = command
        self.timeout = timeout
        self.start_up: float = START_UP
        self.warm_up = min(4 * timeout, START_UP)  # more for an op's first answer, as a JIT needs
        self.has_answered = False

    def ask(self, cases: Sequence[Case]) -> Replies:
        """One process answers as many cases as it can."""
        done = 0
        while done < len(cases):
            was_alone = done == len(cases) - 1
            with closing(self.converse(cases[done:])) as replies:
                for reply in replies:
                    if reply.trouble:
                        break
                    done += 1
                    yield reply
                else:
                    return
            alone = [reply] if was_alone else self.find_culprit(cases[done:], reply)
            if alone[-1].trouble == "hang" and not self.has_answered:
                self.warm_up = 0  # waiting longer did not help
            done += len(alone)
            yield from alone

    def find_culprit(self, cases: Sequence[Case], trouble: Reply) -> list[Reply]:
        """A program that dies may take earlier answers with it, unflushed.

        So each case gets a process to itself, until one causes trouble alone. If none does, the
        trouble comes from running them together.
        """
        replies: list[Reply] = []
        for case in cases:
            replies += self.converse([case])
            if replies[-1].trouble:
                return replies
        detail = f"{trouble.detail} (only among other cases: each is answered alone)"
        return [trouble._replace(detail=detail), *replies[1:]]

    def converse(self, cases: Sequence[Case]) -> Replies:
        """Start the program with every case as its input, and read until the first trouble."""
        with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as errors:
            for case in cases:
                given.write(json.dumps(bare(case)).encode() + b"\n")
            given.seek(0)
            with closing(Process(self.command, given, errors, len(cases))) as process:
                has_started = process.wait_for_start(self.start_up)
                for reply in self.replies_from(process, cases):
                    if reply.trouble == "hang" and not (has_started or self.has_answered):
                        self.start_up = 0  # waiting longer did not help
                    yield reply
                    if reply.trouble:
                        return

    def replies_from(self, process: "Process", cases: Sequence[Case]) -> Replies:
        warm_ops = set()
        for number, case in enumerate(cases, 1):
            limit = self.timeout if case["op"] in warm_ops else self.timeout + self.warm_up
            warm_ops.add(case["op"])
            line = process.next_line(limit)
            if line is None:
                yield Reply("hang", f"no answer in {self.timeout:g} s", {})
            elif line == END:
                yield process.crash("with no answer")
            else:
                self.has_answered = True
                reply = read_reply(case, line.decode("utf-8-sig", "replace"))
                if number == len(cases) and not reply.trouble:
                    reply = process.bad_ending() or reply
                yield reply


class Process:
    """One run of a program, whose output is read with a time limit."""

    def __init__(
        self, command: Sequence[str], given: IO[bytes], errors: IO[bytes], answers: int
    ) -> None:
        self.given = given
        self.errors = errors
        self.lines: Queue[bytes] = Queue()
        self.child = subprocess.Popen(
            command, stdin=given, stdout=subprocess.PIPE, stderr=errors, start_new_session=True
        )
        Thread(target=self.listen, args=(self.child.stdout, answers), daemon=True).start()

    def listen(self, stream: IO[bytes], wanted: int) -> None:
        """Pass on the lines that are not blank, at most one more than are wanted, and then END."""
        with stream:
            while wanted >= 0 and (line := stream.readline(LONGEST_LINE)):
                if line.strip():
                    self.lines.put(line)
                    wanted -= 1
        self.lines.put(END)

    def wait_for_start(self, limit: float) -> bool:
        """It has started once it reads or prints. We share its place in the file that it reads."""
        deadline = monotonic() + limit
        while self.lines.empty() and os.lseek(self.given.fileno(), 0, os.SEEK_CUR) == 0:
            if monotonic() >= deadline:
                return False
            sleep(0.005)
        return True

    def next_line(self, limit: float) -> bytes | None:
        try:
            return self.lines.get(timeout=limit)
        except Empty:
            return None

    def status(self) -> int | None:
        """None if it is still running after the time of grace."""
        with suppress(subprocess.TimeoutExpired):
            self.child.wait(GRACE)
        return self.child.returncode

    def bad_ending(self) -> Reply | None:
        """The last answer stands only if the program then ends well."""
        if extra := self.next_line(GRACE):
            quoted = brief(extra.decode(errors="replace"))
            return Reply("unreadable", f"a line after the last answer: {quoted}", {})
        return self.crash("after answer") if self.status() else None

    def crash(self, when: str) -> Reply:
        """How it ended, and what its standard error gives as the cause."""
        status = self.status()
        if status is None:
            how = "closed its output"
        elif status < 0:
            how = f"signal {-status}"
        else:
            how = f"exit status {status}"
        size = self.errors.seek(0, os.SEEK_END)
        self.errors.seek(max(0, size - LAST_WORDS))
        said = self.errors.read().decode(errors="replace")
        if cause := cause_in(said):
            return Reply("crash", f"{how}, {when}: {cause}", {})
        return Reply("crash", f"{how}, {when}", {})

    def close(self) -> None:
        """End it, and whatever it started."""
        with suppress(OSError):
            if hasattr(os, "killpg"):
                os.killpg(self.child.pid, signal.SIGKILL)
            else:
                self.child.kill()
        self.child.wait()
