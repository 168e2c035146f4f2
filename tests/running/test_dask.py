import os
import signal
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

import casbridge as cb
from casbridge._batches import dask_clusters
from casbridge._cli.main import main
from tests.running.jobs import obey
from tests.running.processes import linux_only, rig_clock, until
from tests.running.test_batch_command import (
    around_an_endless_job,
    assert_only_it_failed,
    pair,
    written,
)
from tests.running.test_batch_function import PAIRS, TRUTH

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")


def local_cluster(workers, threads):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=threads,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(workers=2, threads=1) as cluster:
        yield cluster


def test_the_function_on_a_client(cluster, backend):
    with distributed.Client(cluster, set_as_default=False) as client:
        results = cb.batch(cb.similar, PAIRS, executor=client, backend=backend)
        assert list(map(bool, results)) == TRUTH


def test_a_job_that_kills_its_process_costs_only_itself(cluster):
    class Local(int):
        """Only cloudpickle can send this."""

    orders = [1, 2, "die", 3, 4, 5]
    with distributed.Client(cluster, set_as_default=False) as client:
        workers = set(client.nthreads())
        results = list(cb.batch(lambda x: Local(obey(x)), orders, executor=client))
        assert set(client.nthreads()) == workers
    assert "killed" in str(results.pop(2).error) and results == [1, 2, 3, 4, 5]


def kill_the_worker(order):
    if order == "die":
        os.kill(os.getppid(), signal.SIGKILL)
    return obey(order)


@pytest.mark.slow
def test_a_job_that_kills_the_dask_worker_itself_fails_no_other():
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        local_cluster(workers=1, threads=4) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        results = list(cb.batch(kill_the_worker, ["nap", "die", *["nap"] * 4], executor=client))
    assert isinstance(results.pop(1), cb.BatchFailure) and results == ["nap"] * 5


def test_a_cluster_that_has_lost_its_workers_does_not_hang(monkeypatch):
    monkeypatch.setattr(dask_clusters, "_PATIENCE", 0.5)
    with (
        local_cluster(workers=1, threads=1) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):

        def inputs():
            cluster.scale(0)
            until(lambda: not client.nthreads())
            yield 1

        with pytest.raises(cb.Unsupported, match="no worker left"):
            list(cb.batch(obey, inputs(), executor=client))


@linux_only
def test_a_timeout_on_the_cluster(cluster, tmp_path):
    with (
        around_an_endless_job(tmp_path) as (words, pipe),
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        words += ["--scheduler", cluster.scheduler_address, "--timeout", "0.1"]
        client.run(rig_clock, pipe)
        try:
            assert main(words) == 3
        finally:
            client.run(rig_clock, None)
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
    jobs, output = written(tmp_path / "jobs", [pair(1)]), tmp_path / "output"
    output.write_text("earlier work")
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert main(["batch", jobs, "-o", str(output), "--overwrite", "--scheduler", address]) == 2
    assert "cannot reach" in capsys.readouterr().err and output.read_text() == "earlier work"
