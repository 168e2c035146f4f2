import os
import signal
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

import casbridge as cb
from casbridge._cli.main import main
from tests.running.processes import until
from tests.running.test_batch_command import (
    around_an_endless_job,
    assert_only_it_failed,
    pair,
    written,
)
from tests.running.test_batch_function import PAIRS, TRUTH

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def cluster():
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        yield cluster


def test_the_function_on_a_client(cluster, backend):
    with distributed.Client(cluster, set_as_default=False) as client:
        results = cb.batch(cb.similar, PAIRS, executor=client, backend=backend)
        assert list(map(bool, results)) == TRUTH


def test_a_timeout_on_the_cluster(cluster, tmp_path):
    words = ["batch", around_an_endless_job(tmp_path), "-o", str(tmp_path / "output")]
    assert main([*words, "--scheduler", cluster.scheduler_address, "--timeout", "1"]) == 3
    assert_only_it_failed(tmp_path / "output", 3, "timed out")


@pytest.mark.slow
def test_the_same_file_as_at_home_though_a_dask_worker_dies(cluster, tmp_path):
    jobs = written(tmp_path / "jobs", map(pair, range(2500)))
    here, there = tmp_path / "here", tmp_path / "there"

    def kill_a_worker():
        until(lambda: there.exists() and there.stat().st_size)
        os.kill(cluster.workers[0].pid, signal.SIGKILL)
        return there.stat().st_size

    with ThreadPoolExecutor(1) as pool:
        size_then = pool.submit(kill_a_worker)
        assert (
            main(["batch", jobs, "-o", str(there), "--scheduler", cluster.scheduler_address]) == 0
        )
    assert main(["batch", jobs, "-o", str(here), "-j", "1"]) == 0
    assert there.read_bytes() == here.read_bytes() and size_then.result() < here.stat().st_size


def test_a_scheduler_that_does_not_answer(tmp_path, capsys):
    import dask

    jobs, output = written(tmp_path / "jobs", [pair(1)]), tmp_path / "output"
    output.write_text("earlier work")
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert main(["batch", jobs, "-o", str(output), "--overwrite", "--scheduler", address]) == 2
    assert "cannot reach" in capsys.readouterr().err and output.read_text() == "earlier work"
