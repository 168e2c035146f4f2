"""One call of a command's function, whether from the command line or from a batch."""

from __future__ import annotations

from typing import Any, NamedTuple

from casbridge._api.cross_checking import CrossCheck, cross_check
from casbridge._cli.command import Command, Status
from casbridge._input.reader import Reader
from casbridge._output.json_output import document, encode
from casbridge.algorithms.results import Details, generic_note
from casbridge.backends.values import domain_of


class Answer(NamedTuple):
    command: Command
    result: object
    check: CrossCheck[object] | None
    note: Details

    @property
    def status(self) -> Status:
        if self.check is not None and not self.check.agree:
            return Status.DISAGREE
        return Status.NO if self.command.is_no(self.result) else Status.YES

    def document(self, witnesses: bool) -> dict[str, Any]:
        checked = {} if self.check is None else {"cross_check": encode(self.check, witnesses)}
        return {**document(self.command.name, self.result, witnesses), **self.note, **checked}


def answer_to(command: Command, keywords: dict[str, Any], backend: str, checked: bool) -> Answer:
    check: CrossCheck[object] | None = None
    if checked:
        check = cross_check(command.function, **keywords)
        result = check.value
    else:
        result = command.function(**keywords, backend=backend)
    note: Details = {}
    if command.generic:
        matrix = Reader(keywords.get("floats")).matrix(keywords[command.arguments[0].name])
        note = generic_note(domain_of(matrix).symbols)
    return Answer(command, result, check, note)
