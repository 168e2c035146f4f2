"""Starting programs as a user would, and seeing what they leave behind."""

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
    """The CPU seconds of each living process in the program's session."""
    found = {}
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError, IndexError):
            fields = path.read_text().rpartition(")")[2].split()
            if int(fields[3]) == process.pid and fields[0] != "Z":
                ticks = int(fields[11]) + int(fields[12])
                found[int(path.parent.name)] = ticks / os.sysconf("SC_CLK_TCK")
    return found


def until(condition):
    deadline = time.monotonic() + 100
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return value


def busy_child(process, seconds=1.2):
    """A child that has computed for long enough to be past its imports and its input."""
    return until(
        lambda: [p for p, used in members(process).items() if p != process.pid and used > seconds]
    )[0]


def assert_all_gone(process):
    """Before they have computed for another second, however busy the machine is."""
    before = members(process)
    while now := members(process):
        assert all(used - before.get(pid, 0) < 1 for pid, used in now.items())
        time.sleep(0.02)
