"""Running a batch. This process only moves bytes: the workers parse, compute and format."""

from __future__ import annotations

import argparse
import logging
import sys
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from typing import Any, BinaryIO

from casbridge._batches.chunking import Work, on_helpers
from casbridge._batches.dask_clusters import on_dask
from casbridge._cli import batch_files, job_text
from casbridge._cli.batch_jobs import Defaults, Line, Record, find_command, lost_record, record
from casbridge._cli.status import Status
from casbridge._cli.terminal import complain
from casbridge._version import __version__
from casbridge.backends.errors import InputError, Unsupported
from casbridge.backends.plain.cores import usable_cores
from casbridge.backends.running.children import require_children

_Runner = Callable[[Work, Iterator[Line | None]], Generator[list[Record], None, None]]

_TROUBLES = {
    Status.BAD_INPUT: "bad input or unsupported",
    Status.UNDECIDED: "undecided or timed out",
    Status.DISAGREE: "backends disagree",
    Status.INTERNAL_ERROR: "internal error",
}


def run_batch(options: argparse.Namespace) -> Status:
    require_children("casbridge batch")
    to_file = options.output not in (None, "-")
    if options.resume and not to_file:
        raise InputError("--resume needs --output FILE")
    defaults = Defaults(
        command=options.command and find_command(options.command).name,
        backend=options.backend,
        cross_check=options.cross_check,
        floats=options.floats,
        no_transform=options.no_transform,
        certificate=options.certificate,
        read_files=options.read_files,
    )
    work = Work(partial(record, defaults), partial(lost_record, defaults), _size, options.timeout)
    statuses: Counter[int] = Counter()
    with ExitStack() as stack:
        source = stack.enter_context(batch_files.opened_input(options.input))
        runner = stack.enter_context(_runner(options))
        # Records on the terminal are progress enough, and a bar would garble them.
        bar = (
            sys.stderr.isatty() and not options.no_progress and (to_file or not sys.stdout.isatty())
        )
        total = job_text.count_jobs(source, options.encoding) if bar else None
        lines = job_text.job_lines(source, options.encoding)
        if to_file:
            sink = stack.enter_context(
                batch_files.opened_output(options.output, source, options.resume, options.overwrite)
            )
        else:
            sink = sys.stdout.buffer
            batch_files.check_distinct(source, sink)
        if options.resume:
            statuses.update(batch_files.resumed(options.output, filter(None, lines), defaults))
        progress = stack.enter_context(_progress_bar(total, statuses.total())) if bar else None
        for records in stack.enter_context(closing(runner(work, lines))):
            _write(sink, b"".join([text for _, text in records]))
            statuses.update([status for status, _ in records])
            if progress is not None:
                progress.update(len(records))
    return _summed_up(statuses)


def _size(line: Line) -> int:
    return len(line[1])


def _write(sink: BinaryIO, data: bytes) -> None:
    """Past Python's buffer, which after an error would try again as the file is closed."""
    raw, rest = getattr(sink, "raw", sink), memoryview(data)
    try:
        while rest:
            rest = rest[raw.write(rest) or 0 :]
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write the records: {error.strerror}") from None


def _progress_bar(total: int | None, done: int) -> Any:
    from tqdm import tqdm

    return tqdm(total=total, initial=done, unit=" jobs", dynamic_ncols=True)


def _summed_up(statuses: Counter[int]) -> Status:
    troubles = {status: statuses[status] for status in _TROUBLES if statuses[status]}
    if troubles:
        kinds = ", ".join(f"{_TROUBLES[status]}: {count}" for status, count in troubles.items())
        complain(f"no answer for {sum(troubles.values())} of {statuses.total()} jobs ({kinds})")
    return max(troubles, default=Status.YES)


@contextmanager
def _runner(options: argparse.Namespace) -> Iterator[_Runner]:
    if options.scheduler is None:
        yield partial(on_helpers, workers=options.jobs or usable_cores())
        return
    with _dask_client(options.scheduler) as client:
        try:
            _check_cluster(client.get_executor(pure=False))
            yield partial(on_dask, executor=client, workers=None)
        except Exception as error:
            if client.status == "running" and not isinstance(error, CancelledError):
                raise
            raise Unsupported(
                f"lost the Dask cluster ({type(error).__name__}); the records so far are complete"
            ) from None


def _dask_client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise Unsupported("--scheduler needs Dask: pip install 'casbridge[dask]'") from None
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # it logs tracebacks
    if not address:  # Dask would start a cluster of its own
        raise InputError("--scheduler needs an address, such as tcp://HOST:8786")
    try:
        return Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None


def _check_cluster(executor: Any) -> None:
    """Otherwise each job would fail on its own. This waits until the cluster has a worker."""
    from importlib import import_module

    try:
        found = executor.submit(lambda: import_module("casbridge").__version__).result()
    except ImportError:
        found = "none"
    if found != __version__:
        raise Unsupported(f"the Dask workers need casbridge {__version__}, and have {found}")
