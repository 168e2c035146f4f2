"""All engines run the same algorithm, so only a check can expose a bug in it."""

import pytest

import casbridge as cb
from casbridge._output.json_output import document
from tests.mutations.bugs import SUBJECTS

SAMPLE = 2  # of each subject, in the default run


def answer(bug):
    result = bug.function(*bug.args, **bug.kwargs)
    cases = result.cases if bug.function is cb.degeneracies else ()  # not all of these are written
    return document("", result), repr(result), [case.eigenvalues for case in cases]


@pytest.mark.parametrize(
    "bug",
    [
        pytest.param(bug, id=f"{subject}: {bug.title}", marks=[pytest.mark.slow] * (k >= SAMPLE))
        for subject, bugs in SUBJECTS.items()
        for k, bug in enumerate(bugs)
    ],
)
def test_the_cross_check_catches(bug):
    true = answer(bug)
    sound = cb.cross_check(bug.function, *bug.args, **bug.kwargs)
    assert sound.agree, sound
    with bug.planted():
        assert answer(bug) != true, "the bug does not change this answer"
        check = cb.cross_check(bug.function, *bug.args, **bug.kwargs)
    assert not check.agree
    assert any("verify()" in problem or "checking" in problem for problem in check.problems), check
    assert answer(bug) == true
