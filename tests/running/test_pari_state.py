import os
import signal
import sys

import pytest

import casbridge as cb
from tests.running.processes import ROOT, needs_pari, python, started

pytestmark = needs_pari


def test_the_users_pari_is_as_they_left_it():
    pytest.importorskip("cypari2")
    printed = python(
        """
        import cypari2
        pari = cypari2.Pari(2_000_000, 2**30, maxprime=70_000)
        pari.allocatemem(1_000_000, 2**30, silent=True)
        pari("x = 5; y = [1, 2]; setrand(42)")
        pari.set_real_precision(50)
        pari.default("factor_proven", 0)
        mine = pari("Mod(z, z^2 + 1)")
        names = "realprecision primelimit nbthreads debugmem factor_proven seriesprecision".split()

        def state():
            values = [pari.getrand(), pari("[x, y]"), mine, *map(pari.default, names)]
            return [*map(str, values), pari.stacksize(), pari.stacksizemax()]

        before = state()
        import casbridge as cb
        from casbridge.backends.running.choice import run
        from tests.running.jobs import pari_huge_vector

        assert str(cb.segre("[x 1 0; 0 x 0; 0 0 y]", backend="pari")) in ("[(2)(1)]", "[(1)(2)]")
        assert run("pari", pari_huge_vector) == 20_000_001
        assert state() == before, (state(), before)
        print("same")
    """,
        CASBRIDGE_PARI_STACK_MB="500",
    )
    assert printed == "same"


def test_a_stack_overflow_is_a_clear_error_on_any_thread():
    lines = python(
        """
        import threading
        import casbridge as cb
        from casbridge.backends.running.choice import run
        from tests.running.jobs import pari_huge_vector

        def overflow():
            try:
                run("pari", pari_huge_vector)
            except cb.Unsupported as error:
                print(error, cb.charpoly([[2]], backend="pari"))

        overflow()
        threading.Thread(target=overflow).start()
        """,
        CASBRIDGE_PARI_STACK_MB="20",
    ).splitlines()
    assert len(lines) == 2
    assert all("20 MB" in x and "CASBRIDGE_PARI_STACK_MB" in x and "x - 2" in x for x in lines)


@pytest.mark.parametrize("first_use", ["cb.available_backends()", "cb.matrix([[1]]).to_pari()"])
def test_the_programs_signal_handlers_stay(first_use):
    printed = python(f"""
        import signal
        import casbridge as cb

        seen = []
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # as under nohup
        for number in (signal.SIGINT, signal.SIGALRM):
            signal.signal(number, lambda number, frame: seen.append(number))
        {first_use}
        cb.charpoly([[1]], backend="pari")
        for number in (signal.SIGHUP, signal.SIGINT, signal.SIGALRM):
            signal.raise_signal(number)
        print(seen)
    """)
    assert printed == "[2, 14]"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("before", ["", "signal.signal(2, signal.default_int_handler)"])
def test_ctrl_c_stops_pari_in_a_program_and_in_a_notebook(before):
    source = f"""
import gc, signal
import casbridge as cb
from casbridge.backends.running.choice import run
from tests.running.jobs import pari_endless

cb.charpoly([[1]], backend="pari")
{before}
handler = signal.getsignal(2)
try:
    run("pari", pari_endless)
except KeyboardInterrupt:
    print(cb.charpoly([[2]], backend="pari"), gc.isenabled(), signal.getsignal(2) is handler)
"""
    with started(sys.executable, "-c", source, cwd=ROOT) as process:
        assert process.stdout.readline() == "started\n"
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=60)[0] == "x - 2 True True\n"


def test_a_failing_job_leaves_the_callers_own_traceback_whole():
    def fail(evidence):
        raise KeyError

    try:
        fail(42)
    except KeyError as mine:
        with pytest.raises(cb.InputError):
            cb.segre([[1]], metric=[[0]], backend="pari")
        assert mine.__traceback__.tb_next.tb_frame.f_locals["evidence"] == 42
