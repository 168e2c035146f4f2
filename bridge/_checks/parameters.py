"""The checks of cases, and of answers that hold for every value of the symbols."""

from __future__ import annotations

from typing import Any

from casbridge._checks.similarity import checked_segre
from casbridge._declaring.check import Check
from casbridge.algorithms.parameters import recheck
from casbridge.algorithms.results import Question
from casbridge.backends.running.choice import run
from casbridge.backends.values import domain_of


def _cases(question: Question, found: Any) -> list[str]:
    function, *inputs = question.inputs
    return run(
        "auto", recheck.problems, function, inputs, bool(question.options.get("discrete")), found
    )


def only_answer(question: Question, answer: object) -> bool:
    function, discrete = question.command.replace("-", "_"), bool(question.options.get("discrete"))
    if not domain_of(*question.inputs).symbols and checked_segre(question.inputs[0]) is None:
        return False  # both methods start from the same diagonal blocks
    return run("auto", recheck.is_only_answer, function, question.inputs, discrete, answer)


CASES = Check(_cases, witnesses=())
ONLY_ANSWER = Check(only_answer, witnesses=())
