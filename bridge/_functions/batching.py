"""Many calls of one function."""

from __future__ import annotations

import gc
import math
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any, NoReturn, TypeVar

from casbridge._declaring.declaration import declaration_of
from casbridge._input.foreign import foreign_rows, library_of
from casbridge._input.reader import Reader
from casbridge.backends.errors import CasbridgeError, InputError
from casbridge.backends.plain.current import on_main_thread
from casbridge.backends.plain.stored import stored
from casbridge.backends.running import outside
from casbridge.backends.running.choice import FRAGILE_LIBRARIES
from casbridge.backends.running.progress import silent
from casbridge.backends.running.shipping import Shipped

__all__ = ["BatchFailure", "batch"]

T = TypeVar("T")


@stored("BatchFailure")
@dataclass(frozen=True)
class BatchFailure:
    """Stands in a batch's results for the input at ``index``, which ended in ``error``.

    It is neither a yes nor a no, so ``bool`` of it raises the error.

    >>> import casbridge as cb
    >>> _, failure = batch(cb.segre, ["[1]", "[1 2]"])
    >>> failure.index, str(failure.error)
    (1, 'A is not square: it has 1 row and 2 columns')
    """

    index: int
    error: Exception

    def __bool__(self) -> NoReturn:
        raise self.error


def batch(
    function: Callable[..., T],
    inputs: Iterable[object],
    *,
    executor: Executor | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    **options: object,
) -> Iterator[T | BatchFailure]:
    """The result of ``function`` for each input, in order, streamed in constant memory.

    An input is a tuple of arguments, a dict of them by name, or the only argument; for a function
    that needs several, a list of them will do too. ``options``, such as ``backend=``, go to every
    call. A call that fails gives a ``BatchFailure``, and the others go on.

    The calls run on ``executor``, which is any ``concurrent.futures`` executor or a Dask client
    (``jobs`` then says how many workers it has); else in ``jobs`` helper processes; else
    here. ``timeout`` limits each call to so many seconds, by running it in a helper process. There,
    and on Dask, a crash costs one call. A helper has to import the function, which therefore cannot
    be in ``__main__``, except on Dask or as an ``algorithm``.

    >>> import casbridge
    >>> pairs = [("[0 2; 41 0]", "[0 1; 82 0]"), ("[1 1; 0 1]", "[1 0; 0 1]")]
    >>> [bool(verdict) for verdict in batch(casbridge.similar, pairs)]
    [True, False]
    >>> print(next(batch(casbridge.segre, ["[1 2]"])).error)
    A is not square: it has 1 row and 2 columns
    """
    _check(function, inputs, executor, jobs, timeout)
    several = _needs_several(function, options)
    if executor is None and jobs is None and timeout is None:
        return map(partial(_call, function, options, several), enumerate(inputs))
    from casbridge._batches.dask_clusters import client_of

    options = _detached(options, options.get("floats"))
    if (declaration := declaration_of(function)) and not declaration.checks:  # a user's algorithm
        function = Shipped(function)
    do = partial(_call, function, options, several)
    if factory := outside.REGISTERED.get(str(options.get("backend"))):
        do = partial(_with_backend, options["backend"], Shipped(factory), do)
    if executor is None or (timeout is not None and not client_of(executor)):
        _check_importable(function, options)
    numbered = (_detached_job(job, options) for job in enumerate(inputs))
    return _in_parallel(do, numbered, executor, jobs, timeout)


def _in_parallel(
    do: Callable[[Any], Any],
    numbered: Iterable[tuple[int, object]],
    executor: Executor | None,
    jobs: int | None,
    timeout: float | None,
) -> Iterator[Any]:
    from casbridge._batches.chunking import Work, on_executor, on_helpers
    from casbridge._batches.dask_clusters import client_of, on_dask
    from casbridge.backends.plain.cores import usable_cores

    if _has_fragile_objects() and on_main_thread():
        gc.collect()  # or a worker thread might, and freeing PARI objects there corrupts PARI
    work = Work(
        partial(_call_elsewhere, do),
        lambda job, error: BatchFailure(job[0], error),
        timeout=timeout,
    )
    if executor is None:
        stream = on_helpers(work, numbered, jobs or 1)
    elif client_of(executor):
        stream = on_dask(work, numbered, executor, jobs)
    else:
        workers = jobs or getattr(executor, "_max_workers", None) or 8 * usable_cores()
        stream = on_executor(work, numbered, executor, workers, isolated=timeout is not None)
    with closing(stream):
        for results in stream:
            yield from results


def _call(
    function: Callable[..., T], options: Mapping[str, object], several: bool, job: tuple[int, Any]
) -> T | BatchFailure:
    index, given = job
    if isinstance(given, BatchFailure):
        return given
    try:
        with silent():
            if isinstance(given, Mapping):
                return function(**{**options, **given})
            if isinstance(given, tuple) or (several and isinstance(given, list)):
                return function(*given, **options)
            return function(given, **options)
    except Exception as error:
        return _failure(index, error)


def _with_backend(name: Any, factory: Callable[[], object], do: Callable[..., T], job: object) -> T:
    """A worker does not know what this program has registered."""
    outside.REGISTERED.setdefault(name, factory)
    return do(job)


def _failure(index: int, error: Exception) -> BatchFailure:
    """A refusal goes without its traceback, which would tie the caller's variables into a cycle."""
    refusal = isinstance(error, CasbridgeError)
    return BatchFailure(index, type(error)(*error.args) if refusal else error)


def _call_elsewhere(do: Callable[[Any], object], job: tuple[int, object]) -> object:
    result = do(job)
    if isinstance(result, BatchFailure):
        from casbridge.backends.running.helper_main import portable

        return BatchFailure(result.index, portable(result.error))
    return result


def _has_fragile_objects() -> bool:
    return any(library in sys.modules for library in FRAGILE_LIBRARIES)


def _detached_job(job: tuple[int, Any], options: Mapping[str, object]) -> tuple[int, object]:
    index, given = job
    floats = options.get("floats")
    try:
        return index, _detached(
            given, given.get("floats", floats) if type(given) is dict else floats
        )
    except InputError as error:
        return index, _failure(index, error)


def _detached(x: Any, floats: Any) -> Any:
    """With cypari2's and Sage's objects read here: on an executor's thread, even pickling one of
    them can crash the process."""
    if type(x) in (int, str) or not _has_fragile_objects():
        return x
    if type(x) in (list, tuple):
        return type(x)([_detached(item, floats) for item in x])
    if type(x) is dict:
        return {key: _detached(item, floats) for key, item in x.items()}
    if library_of(x) not in FRAGILE_LIBRARIES:
        return x
    rows = foreign_rows(x)
    if rows is not x:
        return _detached(rows, floats)
    reader = Reader(floats, prime_fields=True)
    value = reader.scalar(x)
    return f"Mod({value}, {reader.characteristic})" if reader.characteristic else value


def _needs_several(function: Callable[..., object], options: Mapping[str, object]) -> bool:
    from inspect import signature

    try:
        parameters = signature(function).parameters.values()
    except ValueError:  # some built-in functions have none
        return False
    needed = [p for p in parameters if p.kind <= p.POSITIONAL_OR_KEYWORD and p.default is p.empty]
    return sum(p.name not in options for p in needed) > 1


def _check(
    function: object, inputs: object, executor: object, jobs: object, timeout: object
) -> None:
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures executor, not {executor!r}")
    if not callable(function):
        raise InputError(f"batch takes a function, such as casbridge.similar, not {function!r}")
    if isinstance(inputs, str | bytes | Mapping):
        raise InputError(f"inputs must be a list or other iterable, not a {type(inputs).__name__}")
    if jobs is not None and not (isinstance(jobs, int) and jobs > 0):
        raise InputError(f"jobs must be a positive integer, not {jobs!r}")
    if timeout is not None and not (isinstance(timeout, int | float) and 0 < timeout < math.inf):
        raise InputError(f"timeout must be a positive number of seconds, not {timeout!r}")


def _check_importable(function: Any, options: Mapping[str, object]) -> None:
    import pickle

    advice = "put it in a module, or give an executor= and no timeout="
    if getattr(getattr(function, "func", function), "__module__", None) == "__main__":
        raise InputError(f"a helper process cannot import a function from __main__; {advice}")
    try:
        pickle.dumps((function, options))
    except Exception as error:
        raise InputError(
            f"the function cannot go to a helper process ({error}); {advice}"
        ) from None
