"""Running a stream of jobs on Dask.

Dask blames a worker's death on every task that it was running, and waits for ever if no worker is
left. So each job runs in a helper process of the worker's, where a crash costs only itself.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable
from time import monotonic
from typing import Any

from casbridge._batches.chunking import Work, on_executor
from casbridge.backends.errors import Unsupported

_PATIENCE = 30.0  # seconds, for a worker to be started again
_GUESSED_WORKERS = 16  # of a cluster that has none yet


def client_of(executor: object) -> Any:
    """The Dask client that this is, or that it sends its jobs to; else None."""
    if hasattr(executor, "get_executor"):
        return executor
    is_dasks = type(executor).__module__ == "distributed.cfexecutor"
    return getattr(executor, "_client", None) if is_dasks else None


def on_dask(
    work: Work, jobs: Iterable[Any], executor: Any, workers: int | None
) -> Generator[list[Any], None, None]:
    import cloudpickle

    client = client_of(executor)
    threads = sum(client.nthreads().values())
    seen = monotonic() if threads else None

    def check_for_workers() -> None:
        """A cluster that has had no worker yet may still be starting."""
        nonlocal seen
        if client.status not in ("running", "connecting"):
            raise Unsupported("the Dask client has been closed")
        if client.nthreads():
            seen = monotonic()
        elif seen is not None and monotonic() - seen > _PATIENCE:
            raise Unsupported(f"the Dask cluster has had no worker left for {_PATIENCE:g} s")

    return on_executor(
        work,
        jobs,
        client.get_executor(pure=False) if executor is client else executor,
        workers or threads or _GUESSED_WORKERS,
        isolated=True,
        pickled=cloudpickle.dumps,
        while_waiting=check_for_workers,
    )
