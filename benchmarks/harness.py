"""Timing casbridge and its peers on the same input, each run in a fresh child process."""

from __future__ import annotations

import contextlib
import math
import multiprocessing
import os
import resource
import shutil
import signal
import statistics
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from importlib.util import find_spec
from typing import Any

_SECONDS_FOR_EACH_REPEAT = 0.4
CPU_TIME = "CASBRIDGE_BENCHMARK_CPU_TIME"


@dataclass(frozen=True)
class Contestant:
    """``run(input)`` is timed. ``answer(result)`` is not: it checks witnesses and returns what
    the contestants must agree on. A peer that only measures a cost has no ``answer``.

    ``needs`` is a module or a program, without which the contestant is reported as missing.
    ``note(result)`` is a further figure to print, such as the size of a transform's entries.
    """

    name: str
    run: Callable[[Any], Any]
    answer: Callable[[Any], object] | None = None
    needs: str | None = None
    note: Callable[[Any], str] | None = None

    @property
    def installed(self) -> bool:
        return self.needs is None or bool(shutil.which(self.needs) or find_spec(self.needs))


@dataclass(frozen=True)
class Case:
    """``make(size)`` builds the seeded input as plain Python data.

    Each child first runs the input of size ``warm_up``, so that imports are not timed. ``target``
    is the least ratio of the best peer's time to ours that we aim for, at ``target_size``.
    """

    name: str
    title: str
    make: Callable[[int], Any]
    sizes: Sequence[int]
    warm_up: int
    ours: Contestant
    peers: Sequence[Contestant] = ()
    target: float | None = None
    target_size: int | None = None


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float  # peak resident memory, over that of the warmed-up process
    answer: object
    note: str


def measure(
    contestants: Sequence[Contestant], warm: Any, data: Any, repeats: int, limit: float
) -> dict[Contestant, Timing]:
    """For each that keeps to the time limit, the median of ``repeats`` runs: fewer if they are
    long, and more if they are short and therefore noisy. The contestants take turns, so that a
    change in the machine's speed falls on all of them."""
    runs: dict[Contestant, list[Timing]] = {contestant: [] for contestant in contestants}
    enough = time.monotonic() + _SECONDS_FOR_EACH_REPEAT * (repeats - 1) * len(runs)

    def wants_more(done: list[Timing]) -> bool:
        few = len(done) < repeats or time.monotonic() < enough
        return few and sum(run.seconds for run in done) < limit / 2

    while turn := [contestant for contestant, done in runs.items() if wants_more(done)]:
        for contestant in turn:
            if run := _in_child(contestant, warm, data, limit, check=not runs[contestant]):
                runs[contestant].append(run)
            else:
                del runs[contestant]
    return {
        contestant: replace(
            done[0],
            seconds=statistics.median(run.seconds for run in done),
            megabytes=max(run.megabytes for run in done),
        )
        for contestant, done in runs.items()
    }


def rows(case: Case, sizes: Sequence[int], repeats: int, limit: float) -> Iterator[list[str]]:
    """One row of the report for each size and peer. Raises if two answers differ."""
    warm = case.make(case.warm_up)
    previous: tuple[int, float] | None = None
    in_time = [peer for peer in case.peers if peer.installed]
    for size in sizes:
        timings = measure([case.ours, *in_time], warm, case.make(size), repeats, limit)
        in_time = [peer for peer in in_time if peer in timings]
        if (ours := timings.get(case.ours)) is None:
            yield [case.title, str(size), f"> {limit:g} s", *[""] * 6]
            return
        growth = ""
        if previous:
            growth = f"n^{math.log(ours.seconds / previous[1]) / math.log(size / previous[0]):.1f}"
        previous = size, ours.seconds
        own = [case.title, str(size), _cost(ours), growth]
        if not case.peers:
            yield [*own, "", "", "", "", ours.note]
        for peer in case.peers:
            if not peer.installed:
                yield [*own, peer.name, "not installed", "", "", ours.note]
                continue
            theirs = timings.get(peer)
            if theirs and peer.answer is not None and theirs.answer != ours.answer:
                raise AssertionError(f"{case.name}, size {size}: {peer.name} has another answer")
            ratio = (theirs.seconds if theirs else limit) / ours.seconds
            target = ""
            if case.target and size == (case.target_size or case.sizes[-1]):
                target = f"{case.target:.2g}×" if case.target < 10 else f"{case.target:g}×"
                target += " met" if ratio >= case.target else " MISSED" if theirs else " unknown"
            cost = _cost(theirs) if theirs else f"> {limit:g} s"
            shown = (
                f"{'' if theirs else '> '}{ratio:.{0 if ratio >= 100 else 2 if ratio < 3 else 1}f}×"
            )
            yield [*own, peer.name, cost, shown, target, ours.note]


def _cost(timing: Timing) -> str:
    seconds = timing.seconds
    duration = f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"
    return f"{duration}, {timing.megabytes:.0f} MB"


def _in_child(
    contestant: Contestant, warm: Any, data: Any, limit: float, check: bool
) -> Timing | None:
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_timed, args=(contestant, warm, data, check, sender))
    child.start()
    sender.close()
    try:
        receiver.recv()  # warmed up
        if not receiver.poll(limit):
            return None
        seconds, megabytes = receiver.recv()
        return Timing(seconds, megabytes, *receiver.recv())
    except EOFError:
        raise RuntimeError(f"{contestant.name} failed") from None
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)  # also a program that the peer started
        child.join()


def clock() -> float:
    """Wall time; or, for a busy machine, the CPU time of this process and its finished children."""
    if not os.environ.get(CPU_TIME):
        return time.perf_counter()
    return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def _timed(contestant: Contestant, warm: Any, data: Any, check: bool, sender: Any) -> None:
    os.setsid()
    contestant.run(warm)
    before = _peak_megabytes(resource.RUSAGE_SELF)
    sender.send(None)
    start = clock()
    result = contestant.run(data)
    seconds = clock() - start
    own = _peak_megabytes(resource.RUSAGE_SELF) - before
    sender.send((seconds, max(own, _peak_megabytes(resource.RUSAGE_CHILDREN))))
    answer = contestant.answer(result) if check and contestant.answer else None
    sender.send((answer, contestant.note(result) if check and contestant.note else ""))


def _peak_megabytes(who: int) -> float:
    return resource.getrusage(who).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
