"""The command, stopped in the middle of an engine's C code."""

import os
import signal

import pytest

from tests.running.processes import (
    COMMAND,
    assert_all_gone,
    busy_child,
    endless_matrix,
    linux_only,
    members,
    started,
)

pytestmark = linux_only


@pytest.fixture
def endless(tmp_path):
    path = tmp_path / "endless.txt"
    path.write_text(endless_matrix())
    return [*COMMAND, "charpoly", path]


def test_timeout(endless):
    with started(*endless, "--timeout", "1.5") as process:
        assert process.communicate(timeout=60) == ("", "casbridge: timed out after 1.5 s\n")
        assert (process.returncode, members(process)) == (3, [])


def test_ctrl_c(endless):
    with started(*endless) as process:
        busy_child(process)
        os.killpg(process.pid, signal.SIGINT)
        assert_all_gone(process)
        assert (process.communicate(), process.returncode) == (("", ""), 130)


@pytest.mark.slow
def test_killing_the_command_ends_the_computation(endless):
    with started(*endless) as process:
        busy_child(process)
        process.kill()
        assert_all_gone(process)


def test_a_killed_computation_is_no_answer(endless):
    with started(*endless) as process:
        os.kill(busy_child(process), signal.SIGKILL)
        output, error = process.communicate(timeout=60)
        assert (output, process.returncode) == ("", 5)
        assert error == "casbridge: the computing process was killed, perhaps for lack of memory\n"
