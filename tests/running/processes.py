"""Starting programs as a user would, and seeing what they leave behind."""

import math
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from random import Random
from textwrap import dedent

import pytest

import casbridge
from casbridge.backends.running import helpers
from casbridge.backends.running.job_clock import JobClock

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
needs_pari = pytest.mark.skipif("pari" not in casbridge.available_backends(), reason="no PARI")
COMMAND = [sys.executable, "-m", "casbridge"]
ROOT = Path(__file__).parents[2]


def endless_matrix():
    """Quick to read, but its characteristic polynomial is one call of minutes into C."""
    random = Random(0)
    rows = (" ".join(f"{random.randint(2, 99)}^3000" for _ in range(100)) for _ in range(100))
    return ";".join(rows)


def python(source, **environment):
    """What a program prints; it must succeed without a word on standard error."""
    done = subprocess.run(
        [sys.executable, "-c", dedent(source)],
        capture_output=True,
        text=True,
        timeout=200,
        env=os.environ | environment,
        cwd=ROOT,
    )
    assert (done.returncode, done.stderr) == (0, ""), done.stderr
    return done.stdout.strip()


@contextmanager
def started(*words, **settings):
    """A program in a session of its own, as a shell starts it."""
    settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **settings}
    # A test runner that was started in the background ignores SIGINT, and would hand that down.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        process = subprocess.Popen(list(map(str, words)), start_new_session=True, **settings)
    finally:
        signal.signal(signal.SIGINT, previous)
    with process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def members(process):
    """The living processes in the program's session."""
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError, IndexError):
            fields = path.read_text().rpartition(")")[2].split()
            if int(fields[3]) == process.pid and fields[0] != "Z":
                found.append(int(path.parent.name))
    return found


def until(condition):
    """The deadline only keeps a failing test from hanging."""
    deadline = time.monotonic() + 200
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def child_of(process, condition):
    """The first child for whose folder in /proc the condition holds."""

    def found():
        for pid in members(process):
            with suppress(OSError):
                if pid != process.pid and condition(Path(f"/proc/{pid}")):
                    return pid

    return until(found)


def busy_child(process):
    """A child that has read its input, since only then does it load an engine."""
    return child_of(process, lambda folder: "flint" in (folder / "maps").read_text())


def reader_of(process, pipe):
    """The child that is inside the job whose input is this pipe."""
    return child_of(process, lambda folder: pipe in map(Path.readlink, (folder / "fd").iterdir()))


@contextmanager
def endless_pipe(path):
    """A file that is never at its end."""
    os.mkfifo(path)
    with open(path, "r+b", buffering=0):
        try:
            yield path
        finally:
            rig_clock(None)


def rig_clock(pipe, read=JobClock.read):
    """In this process, time is up for the job that reads the pipe, and for no other; until this
    is called with None."""

    def rigged(clock):
        is_up = _is_waiting_in(clock, pipe)
        return read(clock)[0], math.inf if is_up else 0

    JobClock.read = rigged if pipe else read


def _is_waiting_in(clock, pipe):
    """Whether the helper with this clock has the pipe open."""
    (helper,) = (each for each in [*helpers._living] if each._clock is clock)
    with suppress(OSError):
        return Path(pipe) in map(Path.readlink, Path(f"/proc/{helper._process.pid}/fd").iterdir())


def assert_all_gone(process):
    until(lambda: not members(process))
