"""Send test cases to a user's program or Python function (a backend), and collect its replies.

A crash, a hang or an unreadable answer becomes a reply like any other, so the run can go on.
"""

import json
import os
import tempfile
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from time import monotonic, sleep
from typing import IO, NamedTuple

from ..pipeline.backends import to_lists, users_line
from .compare import quoted
from .ops import Answer, Case
from .process import END_OF_OUTPUT, EXIT_WAIT, Process
from .protocol import to_line

START_UP = 30  # seconds for a program to start, and the most extra time for each op's first answer


class Reply(NamedTuple):
    """A tested program's answer to one test case, or the reason why there is none."""

    failure: str | None  # "crash", "hang" or "unreadable"; None if there is an answer
    detail: str  # a description of the failure
    answer: Answer


Replies = Generator[Reply, None, None]
Ask = Callable[[Sequence[Case]], Replies]  # sends cases to one backend, and yields a reply to each


def ask_function(function: Callable[[Case], object], cases: Sequence[Case]) -> Replies:
    """Call a Python function on each test case, and yield the replies.

    Cases and answers are converted to JSON and back, so the function is treated like a program.
    """
    for case in cases:
        sent = json.loads(to_line(case))
        try:
            got = function(sent)
        except (Exception, SystemExit) as error:
            yield Reply("crash", f"{error!r}{users_line(error)}", {})
            continue
        if isinstance(got, dict):
            got = {"id": case["id"]} | got
        yield parse_reply(case, json.dumps(to_lists(got), default=repr))


def parse_reply(case: Case, line: str) -> Reply:
    """Parse a line of a program's output, which must be a JSON object with the test case's id."""
    try:
        got = json.loads(line)
    except (ValueError, RecursionError):
        got = None
    if not isinstance(got, dict):
        detail = f"not a JSON object on one line: {quoted(line.strip())}"
        if not line.lstrip().startswith(("{", "[")):
            detail += "; a banner or a log must go to standard error"
        return Reply("unreadable", detail, {})
    if got.get("id") != case["id"]:
        detail = f"expected the id {case['id']!r}, got {quoted(got.get('id'))}"
        return Reply("unreadable", detail, {})
    return Reply(None, "", got)


def reply_from(process: Process, case: Case, line: bytes | None, timeout: float) -> Reply:
    """Convert the result of `Process.next_line` to a reply: a hang, a crash, or an answer."""
    if line is None:
        return Reply("hang", f"no answer in {timeout:g} s", {})
    if line == END_OF_OUTPUT:
        return Reply("crash", process.describe_crash("with no answer"), {})
    return parse_reply(case, line.decode("utf-8-sig", "replace"))


def unclean_exit(process: Process) -> Reply | None:
    """Return a failure if the program prints more after its last answer, or exits with an error."""
    if extra := process.next_line(EXIT_WAIT):
        text = quoted(extra.decode(errors="replace"))
        return Reply("unreadable", f"a line after the last answer: {text}", {})
    if process.exit_status():
        return Reply("crash", process.describe_crash("after its last answer"), {})
    return None


def wait_for_start(process: Process, stdin: IO[bytes], timeout: float) -> bool:
    """Wait until the program reads or prints something. Return False if the time runs out.

    The program shares our position in its input file, so we can see when it starts to read.
    """
    deadline = monotonic() + timeout
    while process.lines.empty() and os.lseek(stdin.fileno(), 0, os.SEEK_CUR) == 0:
        if monotonic() >= deadline:
            return False
        sleep(0.005)
    return True


class Program:
    """A program to be tested, run as a command, which gets `timeout` seconds for each answer."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self.command = command
        self.timeout = timeout
        self.start_up: float = START_UP
        # The first answer to each op gets extra time, in case the program compiles code for it.
        self.warm_up = min(4 * timeout, START_UP)
        self.has_answered = False

    def ask(self, cases: Sequence[Case]) -> Replies:
        """Yield a reply to each test case. After a failure, restart the program for the rest."""
        done = 0
        while done < len(cases):
            was_alone = done == len(cases) - 1
            with closing(self.run_once(cases[done:])) as replies:
                for reply in replies:
                    if reply.failure:
                        break
                    done += 1
                    yield reply
                else:
                    return
            alone = [reply] if was_alone else self.isolate_failure(cases[done:], reply)
            if alone[-1].failure == "hang" and not self.has_answered:
                self.warm_up = 0  # The extra time did not help, so do not spend it again.
            done += len(alone)
            yield from alone

    def isolate_failure(self, cases: Sequence[Case], failed: Reply) -> list[Reply]:
        """Run each test case in its own process until one fails, and return the replies so far.

        A program that crashes may lose answers that it had not flushed, so the first case without
        an answer need not be the cause. If no case fails alone, the first is reported as failing.
        """
        replies: list[Reply] = []
        for case in cases:
            replies += self.run_once([case])
            if replies[-1].failure:
                return replies
        detail = f"{failed.detail} (only among other cases: each case passes when run alone)"
        return [failed._replace(detail=detail), *replies[1:]]

    def run_once(self, cases: Sequence[Case]) -> Replies:
        """Start the program with all the test cases as input. Yield replies until one fails."""
        with tempfile.TemporaryFile() as stdin:
            for case in cases:
                stdin.write(to_line(case).encode() + b"\n")
            stdin.seek(0)
            with closing(Process(self.command, stdin, len(cases) + 1)) as process:
                has_started = wait_for_start(process, stdin, self.start_up)
                for reply in self.read_replies(process, cases):
                    if reply.failure == "hang" and not (has_started or self.has_answered):
                        self.start_up = 0  # The extra time did not help, so do not spend it again.
                    yield reply
                    if reply.failure:
                        return

    def read_replies(self, process: Process, cases: Sequence[Case]) -> Replies:
        """Read the running program's output, and yield its reply to each test case.

        If the program prints more after its last answer, or exits with an error, the last reply is
        replaced by that failure.
        """
        ops_seen = set()
        for number, case in enumerate(cases, 1):
            limit = self.timeout if case["op"] in ops_seen else self.timeout + self.warm_up
            ops_seen.add(case["op"])
            line = process.next_line(limit)
            self.has_answered |= bool(line)
            reply = reply_from(process, case, line, self.timeout)
            if number == len(cases) and not reply.failure:
                reply = unclean_exit(process) or reply
            yield reply
