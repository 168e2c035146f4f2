"""Running a stream of jobs on an executor: in order, in bounded memory, and cheaply for tiny jobs.

Jobs travel in chunks, sized by how long the last ones took. A chunk that turns out slow comes back
unfinished, and one that fails is tried again in parts, so that a fault costs only its own job.

The stream may hold a None for "no job just now", so that results need not wait for further input.
"""

from __future__ import annotations

import os
import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from dataclasses import dataclass, field
from functools import partial
from time import monotonic
from typing import Any

from casbridge._input import limits
from casbridge.backends.errors import Unsupported
from casbridge.backends.running.helpers import Helpers, opened, shared_helpers
from casbridge.backends.running.job_clock import CLOCK

_AIMED_SECONDS = 0.05
_MOST_SECONDS = 0.25
_MOST_JOBS = 512
_MOST_WEIGHT = 2**18
# Finished chunks that may wait behind a slow one, for each worker.
_BACKLOG = 64
# These say that the executor itself is at fault, so that trying further jobs is of no use.
_FATAL = (BrokenExecutor, CancelledError, OSError, Unsupported)


@dataclass(frozen=True)
class Work:
    """``do(job)`` is a job's result, and raises nothing; ``failed(job, error)`` is that of a job
    that was lost. ``weight(job)``, its size in bytes, keeps large jobs out of one chunk."""

    do: Callable[[Any], Any]
    failed: Callable[[Any, Exception], Any]
    weight: Callable[[Any], int] = lambda job: 0
    timeout: float | None = None
    reading_limits: limits.Limits = field(default_factory=limits.current)  # go with the jobs


def on_executor(
    work: Work,
    jobs: Iterable[Any],
    executor: Executor,
    workers: int,
    isolated: bool,
    pickled: Callable[[object], bytes] = pickle.dumps,
    while_waiting: Callable[[], None] = lambda: None,
) -> Generator[list[Any], None, None]:
    """The results in order, a list at a time. With ``isolated``, the executor's workers hand the
    jobs to helper processes of their own, which can be stopped. ``while_waiting`` is called every
    second in which nothing finishes, and may raise."""

    def submit(chunk: list[Any]) -> Future[Any]:
        # One opaque callable, since Dask would search plain arguments for tasks and keys.
        if isolated:
            request = _request(work, chunk, pickled)
            return executor.submit(partial(_in_shared_helper, request, work.timeout))
        return executor.submit(partial(_run_chunk, work.do, chunk, work.reading_limits))

    return _Stream(work, iter(jobs), submit, workers).results(while_waiting)


def on_helpers(work: Work, jobs: Iterable[Any], workers: int) -> Generator[list[Any], None, None]:
    """The same on new helper processes, which end with the stream."""
    helpers, threads = Helpers(workers), ThreadPoolExecutor(workers, "casbridge")

    def submit(chunk: list[Any]) -> Future[Any]:
        return threads.submit(helpers.exchange, _request(work, chunk, pickle.dumps), work.timeout)

    try:
        yield from _Stream(work, iter(jobs), submit, workers).results(lambda: None)
    finally:
        helpers.close()
        threads.shutdown(cancel_futures=True)


@dataclass(frozen=True)
class _Finished:
    """The results of the first jobs of a chunk."""

    results: list[Any]
    seconds: float


@dataclass
class _Chunk:
    jobs: list[Any]
    results: list[Any] | None = None
    rest: list[_Chunk] = field(default_factory=list)  # for the jobs after those with results
    alone: bool = False


class _Stream:
    def __init__(
        self,
        work: Work,
        jobs: Iterator[Any],
        submit: Callable[[list[Any]], Future[Any]],
        workers: int,
    ) -> None:
        self._work, self._jobs, self._submit, self._workers = work, jobs, submit, workers
        self._size = 1
        self._running: dict[Future[Any], _Chunk] = {}
        self._suspects: deque[_Chunk] = deque()  # of killing a worker; each runs alone
        self._more = True
        self._input_error: Exception | None = None

    def results(self, while_waiting: Callable[[], None]) -> Generator[list[Any], None, None]:
        chunks: deque[_Chunk] = deque()
        try:
            while chunks or self._more:
                while chunks and (results := chunks[0].results) is not None:
                    chunks.extendleft(reversed(chunks.popleft().rest))
                    yield results
                if self._suspects and not self._running:
                    suspect = self._suspects.popleft()
                    self._running[self._submit(suspect.jobs)] = suspect
                busy = self._suspects or len(self._running) >= 2 * self._workers
                busy = busy or any(chunk.alone for chunk in self._running.values())
                if self._more and not busy and len(chunks) < _BACKLOG * self._workers:
                    if jobs := self._take():
                        chunks.append(self._start(jobs))
                elif self._running and not wait(self._running, 1, FIRST_COMPLETED).done:
                    while_waiting()
                for future in [future for future in self._running if future.done()]:
                    self._settle(self._running.pop(future), future)
        finally:
            for future in self._running:
                future.cancel()
        if self._input_error:
            raise self._input_error

    def _take(self) -> list[Any]:
        jobs: list[Any] = []
        weight, weigh = 0, self._work.weight
        try:
            for job in self._jobs:
                if job is None:
                    return jobs
                jobs.append(job)
                weight += weigh(job)
                if len(jobs) >= self._size or weight > _MOST_WEIGHT:
                    return jobs
        except Exception as error:  # first deliver what came before it
            self._input_error = error
        self._more = False
        return jobs

    def _start(self, jobs: list[Any]) -> _Chunk:
        chunk = _Chunk(jobs)
        try:
            self._running[self._submit(jobs)] = chunk
        except _Unpicklable as error:
            self._narrow_down(chunk, error.args[0])
        return chunk

    def _settle(self, chunk: _Chunk, future: Future[Any]) -> None:
        try:
            outcome = future.result()
            if isinstance(outcome, bytes):  # a helper's reply
                outcome = opened(outcome)
        except _FATAL:
            raise
        except Exception as error:
            if type(error).__name__ == "KilledWorker" and not chunk.alone:
                # Dask gives this to the jobs that ran beside the culprit too.
                chunk.results, chunk.rest = [], [_Chunk([job], alone=True) for job in chunk.jobs]
                self._suspects += chunk.rest
                return
            outcome = None, error
        if isinstance(outcome, _Finished):
            done = len(outcome.results)
            fitting = int(done * _AIMED_SECONDS / max(outcome.seconds, 1e-6))
            self._size = max(1, min(fitting, 4 * max(done, self._size // 4), _MOST_JOBS))
            chunk.results, chunk.rest = outcome.results, self._start_all(chunk.jobs[done:])
        elif outcome[0] is None:
            self._narrow_down(chunk, outcome[1])
        else:
            k, cause = outcome
            culprit = _Chunk([], [self._work.failed(chunk.jobs[k], cause)])
            self._size = max(1, min(self._size, k))
            chunk.results = []
            chunk.rest = [
                *self._start_all(chunk.jobs[:k]),
                culprit,
                *self._start_all(chunk.jobs[k + 1 :]),
            ]

    def _start_all(self, jobs: list[Any]) -> list[_Chunk]:
        return [self._start(jobs[k : k + self._size]) for k in range(0, len(jobs), self._size)]

    def _narrow_down(self, chunk: _Chunk, error: Exception) -> None:
        """The error belongs to one of the jobs, or to none of them."""
        jobs, half = chunk.jobs, len(chunk.jobs) // 2
        if half:
            chunk.results, chunk.rest = [], [self._start(jobs[:half]), self._start(jobs[half:])]
        else:
            chunk.results = [self._work.failed(jobs[0], error)]


class _Unpicklable(Exception):
    pass


def _request(work: Work, jobs: list[Any], pickled: Callable[[object], bytes]) -> bytes:
    try:
        call = _run_chunk, (work.do, jobs, work.reading_limits)
        return pickled(call)
    except Exception as error:
        raise _Unpicklable(error) from None


def _in_shared_helper(request: bytes, timeout: float | None) -> object:
    if timeout is None and os.name != "posix":  # which has no helpers
        function, args = pickle.loads(request)
        return function(*args)
    return shared_helpers().exchange(request, timeout)


def _run_chunk(do: Callable[[Any], Any], jobs: list[Any], allowed: limits.Limits) -> _Finished:
    start = monotonic()
    results = []
    with limits.applied(allowed):
        for position, job in enumerate(jobs):
            CLOCK.start(position)
            results.append(do(job))
            if monotonic() - start > _MOST_SECONDS:
                break
    CLOCK.stop()
    return _Finished(results, monotonic() - start)
