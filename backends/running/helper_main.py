"""The inside of a helper process: it runs one call after another on its main thread."""

from __future__ import annotations

import mmap
import os
import pickle
import signal
import sys
import traceback
from multiprocessing.connection import Connection

from casbridge.backends.errors import CasbridgeError
from casbridge.backends.plain.cores import keep_to_one_core
from casbridge.backends.running import job_clock, progress
from casbridge.backends.running.children import end_with_parent
from casbridge.backends.running.choice import FRAGILE_LIBRARIES


def serve(channel: int, lifeline: int, clock: int, interruptible: int) -> None:
    end_with_parent(lifeline)
    signal.signal(signal.SIGINT, signal.SIG_DFL if interruptible else signal.SIG_IGN)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
    job_clock.CLOCK.share(mmap.mmap(clock, job_clock.SIZE))
    progress.become_worker()
    keep_to_one_core()
    sys.stdout = sys.stderr  # the parent's standard output is for its results
    for descriptor in (channel, lifeline, clock):
        os.set_inheritable(descriptor, False)
    connection = Connection(channel)
    try:
        connection.send_bytes(b"")  # ready
        while True:
            connection.send_bytes(_reply(connection.recv_bytes()))
    except (EOFError, OSError):
        os._exit(0)


def _reply(request: bytes) -> bytes:
    try:
        function, args = pickle.loads(request)
        result = function(*args)
        # A function that came through cloudpickle may return what only that can pickle.
        reply: bytes = sys.modules.get("cloudpickle", pickle).dumps((result, None), -1)
        return reply
    except Exception as error:
        return pickle.dumps((None, portable(error)))


def portable(error: Exception) -> Exception:
    """The error, or a stand-in if it cannot travel: a ``PariError`` holds an object of PARI's."""
    copy: Exception = RuntimeError(f"{type(error).__name__}: {error}")
    if type(error).__module__.partition(".")[0] not in FRAGILE_LIBRARIES:
        try:
            copy = pickle.loads(pickle.dumps(error))
        except Exception:
            copy.add_note("The error itself cannot be pickled.")
    if not isinstance(error, CasbridgeError):
        copy.add_note("".join(traceback.format_exception(error)))
    return copy
