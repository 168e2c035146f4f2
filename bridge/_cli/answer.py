"""One call of a command's function, whether from the command line or from a batch."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from casbridge._cli.status import Status
from casbridge._declaring.declaration import Declaration
from casbridge._output.json_output import document, encode
from casbridge.algorithms.results import Details, Question
from casbridge.backends.errors import collected_warnings

if TYPE_CHECKING:
    from casbridge._functions.cross_checking import CrossCheck


class Answer(NamedTuple):
    command: Declaration
    question: Question
    backend: str
    result: object
    check: CrossCheck[object] | None
    note: Details

    @property
    def status(self) -> Status:
        if self.check is not None and not self.check.agree:
            return Status.DISAGREE
        return Status.NO if self.command.is_no(self.result) else Status.YES

    def document(self, witnesses: bool, certified: bool = False) -> dict[str, Any]:
        """A certificate always has its witnesses. Engines that disagree give none."""
        checked = {} if self.check is None else {"cross_check": encode(self.check, witnesses)}
        if not certified or self.status == Status.DISAGREE:
            return {**document(self.command.name, self.result, witnesses, self.note), **checked}
        from casbridge._verifying.checking import certified as record  # few runs need the checker

        return {**record(self.command, self.question, self.result, self.backend), **checked}


def answer_to(
    command: Declaration, keywords: dict[str, Any], backend: str, checked: bool
) -> Answer:
    check: CrossCheck[object] | None = None
    keywords = command.keywords(keywords)
    if checked:
        from casbridge._functions.cross_checking import compare_engines

        check, question = compare_engines(command.function, (), keywords, None)
        result, backend = check.value, next(iter(check.results))
    else:
        question, result = command.answer((), {**keywords, "backend": backend})
    assert question
    with collected_warnings():  # the function has given them
        return Answer(command, question, backend, result, check, command.note(question))
