import json
import os
import select
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from casbridge._cli.batch_jobs import Defaults, record
from casbridge._cli.main import main
from tests.running.processes import (
    COMMAND,
    assert_all_gone,
    endless_pipe,
    linux_only,
    reader_of,
    rig_clock,
    started,
    until,
)


def pair(k):
    """Similar exactly when k is not a multiple of 3."""
    return {"command": "similar", "inputs": [[[k, k % 3], [0, k]], [[k, 1], [0, k]]], "id": k}


def written(path, jobs):
    path.write_text("".join(json.dumps(job) + "\n" for job in jobs))
    return str(path)


def records(path):
    return [json.loads(line) for line in path.read_bytes().splitlines()]


def answer(line, **defaults):
    text = line if isinstance(line, bytes) else json.dumps(line).encode()
    status, text = record(Defaults(**defaults), (1, text))
    found = json.loads(text)
    assert found["status"] == status and text.count(b"\n") == 1
    return found


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """An input of 1,500 jobs, and its output."""
    folder = tmp_path_factory.mktemp("batch")
    jobs, output = written(folder / "jobs", map(pair, range(1500))), folder / "output"
    assert main(["batch", jobs, "-o", str(output), "--jobs", "2"]) == 0
    return jobs, output


def test_records_are_right_and_in_order(finished):
    found = [(r["line"], r["id"], r["equivalent"], r["status"]) for r in records(finished[1])]
    assert found == [(k + 1, k, k % 3 != 0, int(k % 3 == 0)) for k in range(1500)]


@pytest.mark.parametrize(
    ("line", "defaults", "key", "value"),
    [
        ({"command": "charpoly", "A": "[0 2; 3 0]", "method": "faddeev"}, {}, "value", "x^2 - 6"),
        ({"inputs": [[[0.1]]]}, {"command": "charpoly"}, "value", "x - 1/10"),
        ({"command": "minpoly", "A": [[1 / 3]]}, {"floats": "rational"}, "value", "x - 1/3"),
        ({"command": "jordan_form", "inputs": [[[2]]]}, {}, "command", "jordan"),
        ({"command": "segre", "A": [[2]], "metric": None, "id": [1.5, {}]}, {}, "id", [1.5, {}]),
        ({**pair(1), "no_transform": True}, {}, "transform", None),
        ({**pair(1), "backend": "sympy"}, {"cross_check": True}, "cross_check", None),
        (b'{"command": "charpoly", "A": [[%s]]}' % (b"7" * 5000), {}, "value", "x - " + "7" * 5000),
    ],
    ids=range(8),
)  # fmt: skip
def test_ways_to_write_a_job(line, defaults, key, value):
    found = answer(line, **defaults)
    assert found["status"] == 0 and found.get(key) == value


def test_a_cross_checked_record_is_reproducible():
    first, second = (answer(pair(1), cross_check=True) for _ in range(2))
    assert first == second and first["cross_check"]["agree"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"{", "not JSON"),
        (b"\xff", "not UTF-8"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"id": %s}' % (b"[" * 50 + b"]" * 50), "nested too deeply"),
        (b'{"command": "segre", "A": [[NaN]]}', "NaN"),
        (b'{"command": "segre", "A": [[0.10000000000000000001]]}', "rounded float"),
        (b'{"command": "segre", "A": [[1]], "A": [[2]]}', "twice"),
        ([[1]], "JSON object"),
        ({"A": [[1]]}, 'no "command"'),
        ({"command": ["segre"]}, "unknown command"),
        ({"command": "batch"}, "unknown command"),
        ({"command": "similar", "inputs": [[[1]]]}, "needs B"),
        ({"command": "segre", "inputs": [[1, 2], [3, 4]]}, "takes [A]"),
        ({"command": "segre", "inputs": "[1]"}, "must be a list"),
        ({"command": "segre", "inputs": [[[1]]], "A": [[1]]}, "A twice"),
        ({**pair(1), "ovre": "ZZ"}, "no argument 'ovre'"),
        ({**pair(1), "backend": {}}, "unknown backend"),
        ({**pair(1), "floats": []}, "floats must be"),
        ({**pair(1), "cross_check": "no"}, "true or false"),
        ({**pair(1), "format_version": 2}, "format_version 1"),
    ],
    ids=range(20),
)
def test_a_bad_line_gets_an_error_record(line, cause):
    found = answer(line)
    assert found["status"] == 2 and cause in found["error"]


def test_a_job_never_names_a_file(tmp_path):
    (tmp_path / "A.csv").write_text("1,2\n3,4")
    assert answer({"command": "charpoly", "A": str(tmp_path / "A.csv")})["status"] == 2


def test_a_pipe_with_blank_and_bad_lines():
    lines = f"\ufeff{json.dumps(pair(0))}\r\n\r\nnonsense\n{json.dumps(pair(1))}"
    done = subprocess.run([*COMMAND, "batch", "-j", "1"], input=lines.encode(), capture_output=True)
    found = [(r["line"], r["status"]) for r in map(json.loads, done.stdout.splitlines())]
    assert (found, done.returncode) == ([(1, 1), (3, 2), (4, 0)], 2)
    assert done.stderr == b"casbridge: no answer for 1 of 3 jobs (bad input or unsupported: 1)\n"


@linux_only
def test_a_record_does_not_wait_for_the_next_line():
    with started(*COMMAND, "batch", stdin=-1) as process:
        for k in range(5):
            print(json.dumps(pair(k)), file=process.stdin, flush=True)
            assert select.select([process.stdout], [], [], 60)[0]
            assert json.loads(process.stdout.readline())["id"] == k


@pytest.mark.parametrize(("cut", "tail"), [(0, b""), (1, b""), (700, b"\0" * 9), (9000, b"")])
def test_resuming_after_a_torn_line(finished, tmp_path, cut, tail):
    whole, output = finished[1].read_bytes(), tmp_path / "output"
    output.write_bytes(whole[: len(whole) - cut] + tail)
    assert main(["batch", finished[0], "-o", str(output), "--resume", "-j", "1"]) == 0
    assert output.read_bytes() == whole


@linux_only
def test_killed_halfway_and_resumed(finished, tmp_path):
    output, lines = tmp_path / "output", Path(finished[0]).read_text().splitlines(True)
    with started(*COMMAND, "batch", "-o", output, "--resume", "-j", "2", stdin=-1) as process:
        print(*lines[:750], lines[750][:9], sep="", end="", file=process.stdin, flush=True)
        until(lambda: output.exists() and output.stat().st_size)
        assert main(["batch", finished[0], "-o", str(output), "--resume"]) == 2  # it is locked
        process.kill()
        assert_all_gone(process)
    assert output.stat().st_size < finished[1].stat().st_size
    assert main(["batch", finished[0], "-o", str(output), "--resume", "-j", "1"]) == 0
    assert output.read_bytes() == finished[1].read_bytes()


def test_no_work_is_lost_or_mixed(finished, tmp_path, capsys):
    jobs, output = finished[0], tmp_path / "output"
    torn = finished[1].read_bytes()[:5000]
    changed = written(tmp_path / "changed", map(pair, [0, 1, 5, *range(3, 99)]))
    short = written(tmp_path / "short", map(pair, range(2)))
    for content, words, cause in [
        (torn, [jobs], "--resume"),
        (torn, [changed, "--resume"], "line 3 is not the record"),
        (torn, [short, "--resume"], "more records than"),
        (torn, [jobs, "--resume", "--no-transform"], "line 1 is not the record"),
        (torn.replace(b'"id"', b"id", 1), [jobs, "--resume"], "damaged"),
        (b"my notes", [jobs, "--resume"], "not a record"),
        (torn, [str(output), "--overwrite"], "is the input"),
        (torn, [str(tmp_path / "missing"), "--overwrite"], "cannot read"),
        (torn, [jobs, "--overwrite", "--command", "serge"], "unknown command"),
    ]:
        output.write_bytes(content)
        assert main(["batch", *words, "-o", str(output)]) == 2
        assert cause in capsys.readouterr().err and output.read_bytes() == content
    assert main(["batch", short, "-o", str(output), "--overwrite", "-j", "1"]) == 0
    assert records(output) == records(finished[1])[:2]


@linux_only
def test_a_full_disk_is_one_line(finished, capsys):
    assert main(["batch", finished[0], "-o", "/dev/full", "-j", "1"]) == 2
    assert capsys.readouterr().err.startswith("casbridge: cannot write the records: No space")


@contextmanager
def around_an_endless_job(tmp_path):
    """The words of the command, and the pipe on which that job waits."""
    endless = {"command": "charpoly", "A": {"file": str(tmp_path / "pipe")}, "id": "endless"}
    jobs = written(tmp_path / "jobs", [*map(pair, range(40)), endless, *map(pair, range(40, 50))])
    with endless_pipe(tmp_path / "pipe") as pipe:
        yield ["batch", jobs, "-o", str(tmp_path / "output"), "--read-files"], pipe


def assert_only_it_failed(output, status, cause):
    found = records(output)
    failed = found.pop(40)
    assert (failed["id"], failed["command"], failed["status"]) == ("endless", "charpoly", status)
    assert cause in failed["error"]
    assert [r["equivalent"] for r in found] == [k % 3 != 0 for k in range(50)]


@linux_only
def test_a_timeout_costs_one_job_and_is_remembered(tmp_path):
    with around_an_endless_job(tmp_path) as (words, pipe):
        rig_clock(pipe)
        assert main([*words, "-j", "1", "--timeout", "0.1"]) == 3
        assert_only_it_failed(tmp_path / "output", 3, "timed out after 0.1 s")
        assert main([*words, "-j", "1", "--resume"]) == 3


@linux_only
def test_a_killed_worker_costs_one_job(tmp_path):
    output = tmp_path / "output"
    with around_an_endless_job(tmp_path) as (words, _), started(*COMMAND, *words, "-j", 1) as run:
        os.kill(reader_of(run, tmp_path / "pipe"), signal.SIGKILL)
        assert run.wait(100) == 5
    assert_only_it_failed(output, 5, "killed")


@linux_only
@pytest.mark.parametrize("send", [os.killpg, pytest.param(os.kill, marks=pytest.mark.slow)])
def test_ctrl_c_leaves_no_process_and_no_false_record(tmp_path, send):
    output = tmp_path / "output"
    with around_an_endless_job(tmp_path) as (words, _), started(*COMMAND, *words, "-j", 1) as run:
        reader_of(run, tmp_path / "pipe")
        send(run.pid, signal.SIGINT)
        assert_all_gone(run)
        assert (run.communicate(), run.returncode) == (("", ""), 130)
    assert all("equivalent" in r for r in records(output))


@linux_only
def test_a_progress_bar_on_a_terminal(tmp_path):
    pytest.importorskip("tqdm")
    import termios

    jobs, (screen, terminal) = written(tmp_path / "jobs", map(pair, range(7))), os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    subprocess.run([*COMMAND, "batch", jobs, "-j", "1"], stdout=subprocess.PIPE, stderr=terminal)
    assert b"7/7" in os.read(screen, 10_000)
    os.close(terminal)
    os.close(screen)


def test_a_line_past_the_limit_costs_one_job(tmp_path):
    jobs = written(tmp_path / "jobs", [pair(1), {**pair(2), "id": "x" * 3_000_000}, pair(3)])
    output = tmp_path / "output"
    assert main(["batch", jobs, "-o", str(output), "-j", "1", "--limit", "file_size=500"]) == 2
    assert [r["status"] for r in records(output)] == [0, 2, 1]
    assert "file_size=500" in records(output)[1]["error"]


@linux_only
@pytest.mark.slow
def test_a_hundred_thousand_pairs_killed_halfway_and_resumed(tmp_path):
    from benchmarks.cases.batch import job_file

    jobs, whole, broken = str(job_file(100_000)), tmp_path / "whole", tmp_path / "broken"
    assert main(["batch", jobs, "-o", str(whole)]) == 0
    with started(*COMMAND, "batch", jobs, "-o", broken) as process:
        until(lambda: broken.exists() and broken.stat().st_size > whole.stat().st_size / 2)
        process.kill()
        assert_all_gone(process)
    assert broken.stat().st_size < whole.stat().st_size
    assert main(["batch", jobs, "-o", str(broken), "--resume", "-j", "1"]) == 0
    assert broken.read_bytes() == whole.read_bytes()
