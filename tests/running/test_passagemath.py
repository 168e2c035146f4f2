import pytest

import casbridge as cb
from tests.running.processes import python

pytestmark = pytest.mark.skipif(
    "passagemath" not in cb.available_backends(), reason="passagemath is not installed"
)


def test_it_takes_part_in_a_cross_check():
    check = cb.cross_check(cb.jordan_form, "[0 0 2; 1 0 0; 0 1 0]")
    assert check.agree and check.results["passagemath"].form[0, 0] ** 3 == 2
    assert any(note.startswith("passagemath runs on flint") for note in check.notes)


def test_it_is_skipped_for_symbols():
    check = cb.cross_check(cb.charpoly, "[a 1; 1 0]")
    assert check.agree and "symbols" in check.skipped["passagemath"]


def test_the_programs_random_numbers_and_handlers_stay():
    printed = python("""
        import random, signal
        import casbridge as cb

        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        state = random.getstate()
        print(cb.segre("[0 0 2; 1 0 0; 0 1 0]", backend="passagemath"), random.getstate() == state)
        signal.raise_signal(signal.SIGHUP)
    """)
    assert printed == "[(1)(1)(1)] True"
