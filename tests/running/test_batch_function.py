import itertools
import multiprocessing
import threading
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import casbridge as cb
from casbridge.backends.running import helpers
from tests.running.jobs import obey
from tests.running.processes import endless_pipe, linux_only, rig_clock

# Similar exactly when k is not a multiple of 3.
PAIRS = [([[k, k % 3], [0, k]], [[k, 1], [0, k]]) for k in range(60)]
TRUTH = [k % 3 != 0 for k in range(60)]


def processes():
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


@pytest.mark.parametrize("make", [lambda: ThreadPoolExecutor(3), processes])
def test_any_executor_keeps_the_order_and_isolates_bad_input(make):
    with make() as executor:
        inputs = [*PAIRS[:30], ([[1, 2]], [[1]]), *PAIRS[30:]]
        results = list(cb.batch(cb.similar, inputs, executor=executor))
    failure = results.pop(30)
    assert list(map(bool, results)) == TRUTH and all(v.verify() for v in results)
    assert failure.index == 30
    with pytest.raises(cb.InputError, match="not square"):
        bool(failure)


def test_forms_of_input_and_options():
    A, B = PAIRS[1]
    assert list(map(bool, cb.batch(cb.similar, [(A, B), [A, B], {"B": A, "A": B}]))) == [True] * 3
    assert all(cb.batch(cb.similar, [A, "[1 0; 5 1]"], B=B))
    rounded = [[[1 / 3]], ([[2 / 3]],)]
    assert list(map(str, cb.batch(cb.charpoly, rounded, floats="rational"))) == [
        "x - 1/3",
        "x - 2/3",
    ]
    assert list(cb.batch(cb.segre, [], jobs=2)) == []


@linux_only
def test_a_crash_or_a_timeout_costs_one_call(tmp_path):
    hang = tmp_path / "pipe"
    orders = [*range(300), "die", *range(300), hang, "unpicklable", threading.Lock(), *range(99)]
    before = set(helpers._living)
    with endless_pipe(hang):
        rig_clock(hang)
        results = list(cb.batch(obey, orders, jobs=2, timeout=0.1))
    failures = {k: str(r.error) for k, r in enumerate(results) if isinstance(r, cb.BatchFailure)}
    assert list(failures) == [300, 601, 602, 603] == [results[k].index for k in failures]
    assert "killed" in failures[300] and failures[601] == "timed out after 0.1 s"
    assert isinstance(results[601].error, cb.Undecided)
    assert all(results[k] == order for k, order in enumerate(orders) if k not in failures)
    assert helpers._living == before


def test_jobs_that_turn_slow_are_all_done_once_and_in_order():
    orders, seen = [*range(2000), *["nap"] * 12, *range(50)], []
    with ThreadPoolExecutor(2) as pool:
        results = list(cb.batch(lambda x: seen.append(x) or obey(x), orders, executor=pool))
    assert results == orders and len(seen) == len(orders)


def test_an_endless_input_is_read_only_a_bounded_way_ahead_of_a_stuck_job():
    source, release, ahead = itertools.count(), threading.Event(), []

    def watch():
        ahead.append(next(source))
        release.set()

    threading.Timer(1, watch).start()
    with ThreadPoolExecutor(2) as pool:
        results = cb.batch(lambda k: release.wait() if k == 0 else k, source, executor=pool)
        assert list(itertools.islice(results, 3)) == [True, 1, 2]
        results.close()
    assert 10 < ahead[0] <= 2 * 64 * 512


def test_leaving_early_ends_a_busy_helper():
    before = set(helpers._living)
    results = cb.batch(obey, [1, "hang"], jobs=1)
    assert next(results) == 1
    results.close()
    assert helpers._living == before


def test_results_come_before_an_error_of_the_input():
    results = cb.batch(abs, (6 // k for k in (3, 2, 1, 0)), executor=ThreadPoolExecutor(1))
    assert list(itertools.islice(results, 3)) == [2, 3, 6]
    with pytest.raises(ZeroDivisionError):
        next(results)


def test_a_broken_executor_is_not_blamed_on_the_inputs():
    with processes() as pool, pytest.raises(BrokenExecutor):
        list(cb.batch(obey, ["die", 1, 2], executor=pool))


@pytest.mark.parametrize(
    ("function", "inputs", "settings", "cause"),
    [
        ("segre", [], {}, "takes a function"),
        (cb.segre, "[1]", {}, "iterable"),
        (cb.segre, [], {"jobs": 0}, "jobs"),
        (cb.segre, [], {"timeout": float("nan")}, "timeout"),
        (cb.segre, [], {"executor": 4}, "executor"),
        (lambda A: A, [], {"jobs": 2}, "put it in a module"),
    ],
)
def test_mistakes_are_refused_at_once(function, inputs, settings, cause):
    with pytest.raises(cb.InputError, match=cause):
        cb.batch(function, inputs, **settings)


def test_limits_go_with_the_jobs():
    with cb.limits(order=1):
        small, large = cb.batch(cb.charpoly, ["[2]", "[1 2; 3 4]"], jobs=1)
    assert str(small) == "x - 2" and "order=1" in str(large.error)


def test_pari_objects_are_read_before_another_thread_sees_them():
    pari = pytest.importorskip("cypari2").Pari()
    inputs = [pari("[1, 1/2; 0, 1]"), [[pari(1), 0], [0, 1]], pari("Mat(Mod(x, x^2 - 2))")]
    with ThreadPoolExecutor(1) as pool:
        yes, no, bad = cb.batch(cb.similar, inputs, executor=pool, B=pari("[1, 1; 0, 1]"))
    assert yes and not no and isinstance(bad.error, cb.InputError)
    assert bad.error.__traceback__ is bad.error.__context__ is None  # they would hold PARI objects
