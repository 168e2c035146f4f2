import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from random import Random

import pytest

import casbridge as cb
from casbridge._selfcheck.planting import direct_sum, jordan_block, scrambled
from casbridge.backends.running.choice import run
from tests.running import jobs
from tests.running.processes import (
    ROOT,
    assert_all_gone,
    linux_only,
    needs_pari,
    python,
    started,
)


def in_thread(function, *args, **kwargs):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function, *args, **kwargs).result()


@pytest.mark.parametrize("engine", ["auto", *cb.available_backends()])
def test_planted_forms_from_threads_and_the_main_one_at_once(engine):
    def solve(seed):
        J = direct_sum(jordan_block(-seed - 1, 2), jordan_block(Fraction(1, 3), 1 + seed % 3))
        A = cb.matrix(scrambled(J, Random(seed)))
        found = cb.jordan_form(A, backend=engine)
        assert found.form == cb.matrix(J)
        assert A @ found.transform == found.transform @ found.form  # computed only now
        root = cb.segre([[0, 0, seed + 9], [1, 0, 0], [0, 1, 0]], backend=engine).blocks[0][0]
        assert root.is_real and root**3 == seed + 9
        return seed

    with ThreadPoolExecutor(3) as pool:
        theirs = pool.map(solve, range(9))
        assert [*map(solve, range(3)), *theirs] == [*range(3), *range(9)]


def test_cross_check_in_a_thread_has_every_engine():
    huge = Fraction(10**5000 + 1, 3)
    check = in_thread(cb.cross_check, cb.similar, [[huge, 1], [0, 1]], [[1, 0], [0, huge]])
    assert check.agree and check.value
    assert tuple(check.results) == cb.available_backends()


@needs_pari
def test_errors_come_back_and_a_dead_helper_is_replaced():
    with pytest.raises(cb.InputError, match="singular"):
        in_thread(cb.segre, [[1]], metric=[[0]], backend="pari")
    with pytest.raises(RuntimeError, match=r"PariError.*inverse"):
        in_thread(run, "pari", jobs.pari_error)
    with pytest.raises(cb.CasbridgeError, match="killed"):
        in_thread(run, "pari", jobs.suicide)
    helper = in_thread(run, "pari", jobs.process_id)
    assert helper != os.getpid() == run("pari", jobs.process_id)
    assert in_thread(run, "pari", jobs.process_id) == helper  # it outlives the thread
    with pytest.raises(cb.Unsupported, match="main thread"):
        in_thread(cb.matrix([[1]]).to_pari)


@needs_pari
def test_an_unguarded_script_runs_once_and_survives_forks(tmp_path):
    script = tmp_path / "script.py"
    script.write_text("""
import os, sys, threading, warnings
import casbridge as cb
warnings.simplefilter("ignore", DeprecationWarning)  # on forking with threads

def ask():
    print(cb.charpoly([[1, 2], [3, 4]], backend="pari"), flush=True)

def in_thread(function):
    thread = threading.Thread(target=function)
    thread.start()
    thread.join()

def forked(function):
    if not (child := os.fork()):
        function()
        os._exit(0)
    assert os.waitpid(child, 0)[1] == 0

in_thread(ask)
assert "cypari2" not in sys.modules
forked(lambda: in_thread(ask))
ask()
in_thread(lambda: forked(ask))  # the child's main thread is not the one that PARI lives on
in_thread(ask)
""")
    with started(sys.executable, script) as process:
        assert process.communicate(timeout=200) == ("x^2 - 5*x - 2\n" * 5, "")


@needs_pari
def test_no_pari_object_is_left_for_another_thread_to_free():
    pytest.importorskip("cypari2")
    printed = python("""
        import gc, threading
        import casbridge as cb
        from casbridge.backends.running.choice import run
        from casbridge.backends.pari.library import pari
        from tests.running.jobs import pari_cycle

        def work():
            cb.jordan_form("[i 1; 0 sqrt(2)]", backend="pari").transform
            cb.segre("[a 1; 1 0]", backend="pari")
            run("pari", pari_cycle, False)
            try:
                run("pari", pari_cycle, True)
            except ValueError as error:
                return [error]

        errors = work()
        before = pari.getstack(), list(map(int, pari.getheap()))
        thread = threading.Thread(target=lambda: (errors.clear(), gc.collect()))
        thread.start()
        thread.join()
        assert (pari.getstack(), list(map(int, pari.getheap()))) == before and gc.isenabled()
        print("clean")
    """)
    assert printed == "clean"


@linux_only
@needs_pari
@pytest.mark.parametrize("end", ["kill", "ctrl-c"])
def test_a_busy_helper_ends_with_its_parent(end):
    source = """
import os, threading, time
from casbridge.backends.running.choice import run
from tests.running import jobs

def in_thread(job):
    thread = threading.Thread(target=run, args=("pari", job))
    thread.start()
    return thread

in_thread(jobs.process_id).join()
if not (child := os.fork()):  # a copy of the parent must not keep the helper alive
    os.setsid()
    os.read(0, 1)
    os._exit(0)
in_thread(jobs.pari_endless)
time.sleep(1000)
"""
    with started(sys.executable, "-c", source, cwd=ROOT, stdin=-1) as process:
        assert process.stderr.readline() == "started\n"
        if end == "kill":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGINT)
        assert_all_gone(process)


@linux_only
def test_flints_threads_end_with_the_call_and_stay_out_of_a_batch():
    pytest.importorskip("flint")
    source = """
import os, flint, casbridge as cb
from casbridge.backends.plain.cores import cores_for_a_job, usable_cores

assert cores_for_a_job() == usable_cores()
ones = [[1] * 100] * 100
def is_right():
    return cb.charpoly(ones, backend="flint") == cb.matrix("[x^100 - 100*x^99]")[0, 0]

assert is_right() and flint.ctx.threads == 1
if os.fork() == 0:
    os._exit(not is_right())
assert os.wait()[1] == 0
print(*cb.batch(cb.algorithm(lambda backend, A: cores_for_a_job()), ["[1]"], timeout=600))
"""
    assert python(source, OMP_NUM_THREADS="") == "1"
