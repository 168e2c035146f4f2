"""Helper processes: fresh interpreters that run calls for any thread of this one.

They are not ``multiprocessing`` children, which would import the user's ``__main__`` again, cannot
be started from a daemonic process such as a Dask worker, and outlive a parent that is killed.
"""

from __future__ import annotations

import atexit
import math
import mmap
import os
import pickle
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, suppress
from multiprocessing.connection import Pipe
from threading import RLock, Semaphore
from typing import Any, TypeVar

from casbridge.backends.errors import CasbridgeError, Unsupported
from casbridge.backends.plain.cores import usable_cores
from casbridge.backends.running import children, job_clock
from casbridge.backends.running.signals import is_default_interrupt

T = TypeVar("T")
Environment = tuple[tuple[str, str], ...]  # variables that are set for a helper

_START = (
    "import sys; sys.path[:] = sys.argv[5:]; "
    "from casbridge.backends.running.helper_main import serve; serve(*map(int, sys.argv[1:5]))"
)

# A fork must not come between the opening of a helper's pipes and their entry here.
_lock = RLock()
_living: set[_Helper] = set()
_shared: dict[Environment, Helpers] = {}


class Helpers:
    """Up to ``size`` helpers, started as they are needed, and replaced when they die."""

    def __init__(self, size: int, environment: Environment = ()) -> None:
        children.require_children("a helper process")
        self._environment = environment
        self._places = Semaphore(size)
        self._idle: list[_Helper] = []
        self._busy: set[_Helper] = set()
        self._closed = False

    def call(self, function: Callable[..., T], *args: object) -> T:
        """``function(*args)`` in a helper. Raises what it raises, or ``ProcessLost``."""
        reply = self.exchange(pickle.dumps((function, args), pickle.HIGHEST_PROTOCOL))
        if isinstance(reply, tuple):
            raise reply[1]
        value: T = opened(reply)
        return value

    def exchange(
        self, request: bytes, timeout: float | None = None
    ) -> bytes | tuple[int | None, CasbridgeError]:
        """The reply to a pickled (function, arguments). If the helper died, or
        a job on its ``JobClock`` passed the time limit: that job's position, and the error."""
        with self._places:
            helper = self._borrow()
            reply = None
            try:
                reply = helper.exchange(request, timeout or math.inf)
                return reply
            finally:
                with _lock:
                    self._busy.remove(helper)
                    if isinstance(reply, bytes) and not self._closed:
                        self._idle.append(helper)
                    else:
                        helper.close()

    def close(self) -> None:
        """End all helpers now, whatever they are doing."""
        with _lock:
            self._closed = True
            for helper in self._busy:
                helper.kill()  # the thread that waits for it closes it
            while self._idle:
                self._idle.pop().close()

    def _borrow(self) -> _Helper:
        with _lock:
            if self._closed:
                raise children.ProcessLost("the helper processes have been shut down")
            while self._idle and not self._idle[-1].is_alive():
                self._idle.pop().close()
            helper = self._idle.pop() if self._idle else _Helper(self._environment)
            self._busy.add(helper)
            return helper


def opened(reply: bytes) -> Any:
    """The value in a helper's reply; an error in it is raised."""
    value, error = pickle.loads(reply)
    if error is not None:
        raise error
    return value


def shared_helpers(environment: Environment = ()) -> Helpers:
    """The helpers that stay until this process ends."""
    with _lock:
        if environment not in _shared:
            _shared[environment] = Helpers(max(4, usable_cores()), environment)
        return _shared[environment]


class _Helper:
    def __init__(self, environment: Environment) -> None:
        self._ready = False
        with ExitStack() as theirs, ExitStack() as ours:
            self._connection, channel = Pipe()
            ours.enter_context(self._connection)
            theirs.enter_context(channel)
            lifeline, held_end = os.pipe()
            theirs.callback(os.close, lifeline)
            ours.callback(os.close, held_end)
            file = theirs.enter_context(tempfile.TemporaryFile())
            file.truncate(job_clock.SIZE)
            self._clock = job_clock.JobClock(mmap.mmap(file.fileno(), job_clock.SIZE))
            self._clock.stop()
            self._process = _started([channel.fileno(), lifeline, file.fileno()], environment)
            self._pipes = ours.pop_all()
        _living.add(self)

    def exchange(self, request: bytes, timeout: float) -> bytes | tuple[int | None, CasbridgeError]:
        try:
            if not self._ready:
                self._connection.recv_bytes()
                self._ready = True
            self._connection.send_bytes(request)
            position, used = None, 0.0
            while not children.is_readable(self._connection.fileno(), timeout - used):
                position, used = self._clock.read()
                if used >= timeout:
                    return position, children.timed_out(timeout)
            return self._connection.recv_bytes()
        except (EOFError, ConnectionError):
            pass
        except OSError:  # in the middle of a message
            self.kill()
        exit_code = self._process.wait()
        if exit_code == -signal.SIGINT:
            raise KeyboardInterrupt
        if exit_code > 0 and not self._ready:
            raise Unsupported(f"{sys.executable} does not start as a helper process")
        return self._clock.read()[0], children.lost(exit_code)

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.kill()
        self._pipes.close()
        _living.discard(self)

    def disown(self) -> None:
        """In a forked copy of the parent, which must neither use the helper nor keep it alive."""
        self._process.returncode = 0
        with suppress(OSError):
            self._pipes.close()


def _started(descriptors: list[int], environment: Environment) -> subprocess.Popen[bytes]:
    """The terminal's Ctrl-C reaches the helper too. It dies of it, unless this program has chosen
    to handle Ctrl-C itself; until it knows which, the signal is blocked."""
    if not sys.executable or getattr(sys, "frozen", False):
        raise Unsupported("a helper process needs a Python interpreter, and this program has none")
    interruptible = is_default_interrupt(signal.getsignal(signal.SIGINT))
    words = [*descriptors, int(interruptible), *sys.path]
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        return subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, words)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            pass_fds=descriptors,
            env=os.environ | dict(environment),
        )
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _after_fork() -> None:
    global _lock, _shared
    _lock, _shared = RLock(), {}
    while _living:
        _living.pop().disown()


@atexit.register
def _end_all() -> None:
    for helper in list(_living):
        helper.kill()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: _lock.acquire(),
        after_in_parent=lambda: _lock.release(),
        after_in_child=_after_fork,
    )
