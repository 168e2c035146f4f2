"""Linear systems."""

from __future__ import annotations

from functools import partial

from casbridge._checks import at_a_point
from casbridge._declaring.check import (
    Check,
)
from casbridge._input.systems import read_system
from casbridge.algorithms.results import Question
from casbridge.algorithms.systems import recheck
from casbridge.algorithms.systems.system import LinearSystem
from casbridge.backends.running.choice import run


def _recheck(question: Question, found: LinearSystem) -> list[str]:
    read = read_system({**dict(zip("ABCD", question.inputs)), **question.options}, None)
    if (found.variable, found.dt, found.positive) != (read.variable, read.dt, read.positive):
        return ["it has another variable, sampling time or signs"]
    return run("auto", recheck.linear_system, read.given, found)


_VERDICTS = ("is_stable", "is_minimum_phase", "is_stabilizable", "is_detectable")
SYSTEM = Check(
    _recheck,
    at_a_point=at_a_point.transfer,
    left_open=lambda record: [key for key in _VERDICTS if record.get(key, True) is None],
    attempts=lambda found: (
        (name, partial(run, "auto", recheck.holds_everywhere, found, name))
        for name in _VERDICTS
        if found.generic_in
    ),
)
