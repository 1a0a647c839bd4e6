"""The verdict on one reply: passed, unsupported, wrong, or the trouble that the runner met."""

from collections.abc import Generator, Sequence
from contextlib import closing
from typing import NamedTuple

from .criteria import fault_in, is_declined
from .ops import Case
from .runner import Ask, Reply


class Judged(NamedTuple):
    case: Case
    reply: Reply
    verdict: str
    detail: str

    @property
    def kind(self) -> tuple[str, bool]:
        """Two cases fail alike if this is the same. A refusal is not like a wrong number."""
        return self.verdict, "error" in self.reply.answer


def judge(case: Case, reply: Reply) -> Judged:
    if reply.trouble:
        return Judged(case, reply, reply.trouble, reply.detail)
    if is_declined(case, reply.answer):
        return Judged(case, reply, "unsupported", "")
    if found := fault_in(case, reply.answer):
        return Judged(case, reply, "wrong", found)
    return Judged(case, reply, "passed", "")


def put(ask: Ask, cases: Sequence[Case]) -> Generator[Judged, None, None]:
    """Ask and judge, case by case. Closing this ends the backend."""
    with closing(ask(cases)) as replies:
        for case, reply in zip(cases, replies, strict=True):
            yield judge(case, reply)
