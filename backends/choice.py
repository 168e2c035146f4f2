"""Which engines there are, and running a job on one of them.

A job is a module-level function ``job(backend, *args)``. Its arguments and its result are values,
never an engine's objects, so that it can run in another process.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from importlib import import_module
from threading import current_thread, main_thread
from typing import TYPE_CHECKING, TypeVar

from casbridge.backends.current import CURRENT_ENGINE, current_engine
from casbridge.backends.errors import InputError, Unsupported

if TYPE_CHECKING:
    from casbridge.backends.interface import Backend

T = TypeVar("T")

# Name: the module with its ``create()``, and what pip calls the engine.
ADAPTERS = {
    "pari": ("casbridge.backends.pari.backend", "cypari2"),
    "sympy": ("casbridge.backends.sympy.backend", "sympy"),
    "flint": ("casbridge.backends.flint.backend", "python-flint"),
    "passagemath": ("casbridge.backends.passagemath.backend", "casbridge[passagemath]"),
}
FASTEST_FIRST = ("flint", "pari", "sympy")


def available_backends() -> tuple[str, ...]:
    """The names of the engines that import here."""
    return tuple(name for name in ADAPTERS if is_available(name))


def is_available(name: str) -> bool:
    return not _must_avoid(name) and _load(name) is not None


def check_name(name: object) -> None:
    if not isinstance(name, str) or (name != "auto" and name not in ADAPTERS):
        raise InputError(f"unknown backend {name!r}; choose from auto, {', '.join(ADAPTERS)}")


def run(name: str, job: Callable[..., T], *args: object, order: Sequence[str] = FASTEST_FIRST) -> T:
    """``job(backend, *args)`` on the named backend.

    "auto" is the first installed engine in ``order`` that does not raise ``Unsupported``.
    """
    if name != "auto":
        check_name(name)
        if not is_available(name):
            raise Unsupported(
                f"the {name} backend is not available here: it needs {ADAPTERS[name][1]}; "
                f"available are {', '.join(available_backends())}"
            )
        return _run_on(name, job, args)
    refusal = "no engine is installed; install sympy"
    for candidate in order:
        if is_available(candidate):
            try:
                return _run_on(candidate, job, args)
            except Unsupported as error:
                refusal = str(error).removesuffix('; use backend="auto"')
    raise Unsupported(refusal)


def run_on_current(job: Callable[..., T], *args: object) -> T:
    """Run a value's side job on the engine of the job in progress, or on any that can."""
    try:
        return run(current_engine(), job, *args)
    except Unsupported:
        if current_engine() == "auto":
            raise
        return run("auto", job, *args)


def _run_on(name: str, job: Callable[..., T], args: tuple[object, ...]) -> T:
    backend = _load(name)
    assert backend is not None
    if current_engine() == name:
        return job(backend, *args)
    token = CURRENT_ENGINE.set(name)
    try:
        with backend.session():
            return job(backend, *args)
    finally:
        CURRENT_ENGINE.reset(token)


def _must_avoid(name: str) -> bool:
    """cypari2 crashes the process when it is touched off the main thread."""
    return name == "pari" and current_thread() is not main_thread()


@cache
def _load(name: str) -> Backend | None:
    try:
        backend: Backend = import_module(ADAPTERS[name][0]).create()
    except ImportError:
        return None
    return backend
