"""Putting cases to a backend, be it a program or a Python function, and surviving whatever it does."""

import json
import os
import signal
import subprocess
import tempfile
import traceback
from collections.abc import Callable, Generator, Sequence
from contextlib import closing, suppress
from queue import Empty, Queue
from threading import Thread
from time import monotonic
from typing import IO, Any, NamedTuple

from .compare import brief
from .protocol import Answer, Case, bare


class Reply(NamedTuple):
    trouble: str | None  # "crash", "hang" or "unreadable"
    detail: str
    answer: Answer


Replies = Generator[Reply, None, None]
Ask = Callable[[Sequence[Case]], Replies]  # a reply for each case, in order

LONGEST_LINE = 2**26
GRACE = 0.5  # seconds for a program to exit after its last answer


def ask_function(function: Callable[[Case], Any], cases: Sequence[Case]) -> Replies:
    """Cases and answers pass through JSON, so the function meets just what a program would.

    Arrays count as lists.
    """
    for case in cases:
        try:
            got = function(json.loads(json.dumps(bare(case))))
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            yield Reply("crash", f"{error!r} at {frame.filename}:{frame.lineno}", {})
            continue
        named = {"id": case["id"]} | got if isinstance(got, dict) else got
        yield read_reply(
            case,
            json.dumps(named, default=lambda x: x.tolist() if hasattr(x, "tolist") else repr(x)),
        )


def read_reply(case: Case, line: str) -> Reply:
    try:
        got = json.loads(line)
    except (ValueError, RecursionError):
        got = None
    if not isinstance(got, dict):
        return Reply("unreadable", f"not a JSON object on one line: {brief(line.strip())}", {})
    if got.get("id") != case["id"]:
        return Reply(
            "unreadable", f"expected the id {case['id']!r}, got {brief(got.get('id'))}", {}
        )
    return Reply(None, "", got)


def ask_program(command: Sequence[str], timeout: float, cases: Sequence[Case]) -> Replies:
    """One process answers as many cases as it can.

    A program that dies may take earlier answers with it, unflushed. So after trouble each case gets
    a process to itself, until one is found that causes trouble alone; if none does, the trouble
    comes from running them together.
    """
    done = 0
    while done < len(cases):
        first = done
        with closing(converse(command, timeout, cases[done:])) as replies:
            for reply in replies:
                if reply.trouble:
                    break
                done += 1
                yield reply
            else:
                return
        alone: list[Reply] = [reply] if first == len(cases) - 1 else []
        while done + len(alone) < len(cases) and not (alone and alone[-1].trouble):
            alone += converse(command, timeout, [cases[done + len(alone)]])
        if not alone[-1].trouble:
            alone[0] = reply._replace(
                detail=f"{reply.detail} (only among other cases: each is answered alone)"
            )
        done += len(alone)
        yield from alone


def converse(command: Sequence[str], timeout: float, cases: Sequence[Case]) -> Replies:
    """Start the program, send it every case, close its input, and read answers until the first
    trouble.
    """
    lines: Queue[bytes] = Queue()
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as errors:
        given.write("".join(json.dumps(bare(case)) + "\n" for case in cases).encode())
        given.seek(0)
        child = subprocess.Popen(
            command, stdin=given, stdout=subprocess.PIPE, stderr=errors, start_new_session=True
        )
        Thread(target=listen, args=(child.stdout, lines, len(cases)), daemon=True).start()
        try:
            for number, case in enumerate(cases, 1):
                try:
                    line = lines.get(timeout=timeout)
                except Empty:
                    yield Reply("hang", f"no answer in {timeout:g} s", {})
                    return
                reply = read_reply(case, line.decode("utf-8-sig", "replace"))
                if not line or (number == len(cases) and not reply.trouble):
                    reply = ending(child, errors, lines, reply if line else None)
                yield reply
                if reply.trouble:
                    return
        finally:
            with suppress(OSError):
                os.killpg(child.pid, signal.SIGKILL) if hasattr(os, "killpg") else child.kill()
            child.wait()


def listen(stream: IO[bytes], lines: Queue[bytes], wanted: int) -> None:
    """Pass on the lines that are not blank, one more than are wanted at most, and then b"" for the
    end.
    """
    with stream:
        while wanted >= 0 and (line := stream.readline(LONGEST_LINE)):
            if line.strip():
                lines.put(line)
                wanted -= 1
    lines.put(b"")


def ending(
    child: subprocess.Popen[bytes], errors: IO[bytes], lines: Queue[bytes], last: Reply | None
) -> Reply:
    """The last answer stands only if the program then ends well.

    `last` is None if its output stopped short.
    """
    deadline = monotonic() + GRACE
    with suppress(Empty):
        if last and (extra := lines.get(timeout=GRACE)):
            return Reply(
                "unreadable",
                f"a line after the last answer: {brief(extra.decode(errors='replace'))}",
                {},
            )
    with suppress(subprocess.TimeoutExpired):
        child.wait(max(0, deadline - monotonic()))
    status = child.returncode
    if last and not status:
        return last
    errors.seek(max(0, errors.seek(0, os.SEEK_END) - 1000))
    said = errors.read().decode(errors="replace").strip().splitlines()[-1:]
    how = (
        "closed its output"
        if status is None
        else f"signal {-status}"
        if status < 0
        else f"exit status {status}"
    )
    return Reply("crash", ": ".join([f"{how}, {'after' if last else 'with no'} answer", *said]), {})
