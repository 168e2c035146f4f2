"""Which engines there are, and running a job on one of them.

A job is a module-level function ``job(backend, *args)``. Its arguments and its result are values,
never an engine's objects, so that it can run in another process.
"""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from functools import cache
from importlib import import_module
from threading import RLock
from typing import TYPE_CHECKING, TypeVar

from casbridge.backends.errors import InputError, Unsupported, warn, without_advice
from casbridge.backends.plain.current import (
    CURRENT_ENGINE,
    NAMED_BACKEND,
    current_engine,
    on_main_thread,
    setting,
)
from casbridge.backends.running import outside
from casbridge.backends.running.job_clock import CLOCK
from casbridge.backends.running.progress import stage
from casbridge.backends.running.signals import Interruptible, keeping_handlers

if TYPE_CHECKING:
    from casbridge.backends.interface import Backend
    from casbridge.backends.interface.real_solver import RealSolver

T = TypeVar("T")

# Name: the module with its ``create()``, and what pip calls the engine.
ADAPTERS = {
    "pari": ("casbridge.backends.pari.backend", "cypari2"),
    "sympy": ("casbridge.backends.sympy.backend", "sympy"),
    "flint": ("casbridge.backends.flint.backend", "python-flint"),
    "passagemath": ("casbridge.backends.passagemath.backend", "casbridge[passagemath]"),
}
FASTEST_FIRST = ("flint", "pari", "sympy")
# What only some engines can do, and which, the fastest first.
_CAPABILITIES = {"class groups": ("pari",), "lattice isometry": ("pari",)}
# These crash the process when touched off the main thread: PARI keeps its stack in thread-local
# storage, and cysignals, which both use, has one jump buffer for all threads.
_MAIN_THREAD_ONLY = frozenset({"pari", "passagemath"})
FRAGILE_LIBRARIES = ("cypari2", "cypari", "sage")  # so do their objects

_PYTHONS_NUMBERS = (("SYMPY_GROUND_TYPES", "python"),)

_USED: ContextVar[set[str] | None] = ContextVar("casbridge_engines_used", default=None)
_APART = ContextVar("casbridge_engines_apart", default=False)
_loaded: dict[str, Backend | None] = {}
_loading = RLock()  # threads that import one package at once can see it half made


def available_backends() -> tuple[str, ...]:
    """The names of the engines that import here.

    >>> "sympy" in available_backends()
    True
    """
    return tuple(name for name in backend_names() if is_available(name))


def backend_names() -> list[str]:
    """Ours, then those from outside, whether they import or not."""
    return list({**ADAPTERS, **outside.factories()})


def is_available(name: str) -> bool:
    if name in _loaded:
        return _loaded[name] is not None
    if name in _MAIN_THREAD_ONLY and not on_main_thread():
        return _is_available_in_helper(name)
    return _load(name) is not None


def _why_missing(name: str) -> str:
    return _fault(name) or (
        f"it needs {ADAPTERS[name][1]}" if name in ADAPTERS else "it cannot be imported"
    )


def engines_with(capability: str) -> list[str]:
    """The installed engines that have it, as an ``order`` for ``run``. No other is imported."""
    return list(filter(is_available, _CAPABILITIES[capability]))


@cache
def real_solver() -> RealSolver | None:
    """What decides sign conditions in many variables. It serves every backend."""
    try:
        with importing():
            solver: RealSolver = import_module("casbridge.backends.z3.solver").Z3Solver()
    except ImportError:
        return None
    return solver


def check_name(name: object) -> None:
    if not isinstance(name, str) or not (
        name == "auto" or name in ADAPTERS or name in outside.factories()
    ):
        known = ", ".join(backend_names())
        raise InputError(f"unknown backend {name!r}; choose from auto, {known}")


def run(name: str, job: Callable[..., T], *args: object, order: Sequence[str] = FASTEST_FIRST) -> T:
    """``job(backend, *args)`` on the named backend.

    "auto" is the first installed engine in ``order`` that does not raise ``Unsupported``.
    """
    if name != "auto":
        check_name(name)
        if not is_available(name):
            raise Unsupported(
                f"the {name} backend is not available here: {_why_missing(name)}; "
                f"available are {', '.join(available_backends())}"
            )
        return _run_on(name, job, args)
    refusal = "no engine is installed; install sympy"
    for candidate in order:
        if is_available(candidate):
            try:
                return _run_on(candidate, job, args)
            except Unsupported as error:
                refusal = without_advice(error)
    raise Unsupported(refusal)


def run_on_current(job: Callable[..., T], *args: object) -> T:
    """Run a value's side job on the engine of the job in progress, or on any that can."""
    name = current_engine() if current_engine() != "auto" else NAMED_BACKEND.get()
    try:
        return run(name, job, *args)
    except Unsupported:
        if name == "auto":
            raise
        return run("auto", job, *args)


def confined_to(name: str) -> AbstractContextManager[object]:
    """Inside, the user has named this backend: it does all that it can, also the side jobs that
    values have while no job is running."""
    check_name(name)
    return setting(NAMED_BACKEND, name)


def recorded_engines() -> AbstractContextManager[set[str]]:
    """It gives the set of the engines that finish a job inside the block."""
    return setting(_USED, set())  # type: ignore[arg-type]


def kept_apart() -> AbstractContextManager[object]:
    """Inside, SymPy computes on Python's own numbers: in a helper process, if here it uses FLINT's,
    which it chooses once and for all when it is imported."""
    return setting(_APART, os.name == "posix" and not getattr(sys, "frozen", False))


def _run_on(name: str, job: Callable[..., T], args: tuple[object, ...]) -> T:
    is_apart = name == "sympy" and _APART.get() and _needs_separating(name)
    result: T
    if is_apart or (name in _MAIN_THREAD_ONLY and not on_main_thread()):
        with stage(lambda: _described(job, name)):
            environment = _PYTHONS_NUMBERS if is_apart else ()
            result, engines = _in_helper(
                _run_recorded, name, job, args, NAMED_BACKEND.get(), environment=environment
            )
    else:
        result, engines = _run_here(name, job, args), {name}
    if (used := _USED.get()) is not None:
        used |= engines
    return result


def _needs_separating(name: str) -> bool:
    backend = _loaded[name]
    return CURRENT_ENGINE.get() != name and bool(backend and backend.shared_engine())


def _run_recorded(
    name: str, job: Callable[..., T], args: tuple[object, ...], named: str
) -> tuple[T, set[str]]:
    with recorded_engines() as used, setting(NAMED_BACKEND, named):
        return run(name, job, *args), used


def _run_here(name: str, job: Callable[..., T], args: tuple[object, ...]) -> T:
    backend = _loaded[name] if name in _loaded else _load(name)
    assert backend is not None
    if CURRENT_ENGINE.get() == name:
        return backend.perform(job, args)
    token = CURRENT_ENGINE.set(name)
    try:
        with (
            stage(lambda: _described(job, name), args),
            Interruptible() if name in _MAIN_THREAD_ONLY else nullcontext(),
            backend.session(),
        ):
            return backend.perform(job, args)
    finally:
        CURRENT_ENGINE.reset(token)


def _described(job: Callable[..., object], engine: str) -> str:
    words = getattr(getattr(job, "func", job), "__name__", "computing").removesuffix("_job")
    return f"{words.replace('_', ' ').strip()} on {engine}"


def _in_helper(
    function: Callable[..., T], *args: object, environment: tuple[tuple[str, str], ...] = ()
) -> T:
    with _loading:
        from casbridge.backends.running.helpers import shared_helpers

    return shared_helpers(environment).call(function, *args)


@cache
def _is_available_in_helper(name: str) -> bool:
    return os.name == "posix" and _in_helper(is_available, name)


@contextmanager
def importing() -> Iterator[None]:
    """For an engine or a subject: one thread at a time, and not on the clock of a job. It makes
    many objects and no garbage, and collecting meanwhile would take a fifth of the time."""
    with _loading, CLOCK.paused():
        collecting = gc.isenabled()
        gc.disable()
        try:
            yield
        finally:
            if collecting:
                gc.enable()


def forget(name: str) -> None:
    """The backend is made anew when it is next used."""
    _loaded.pop(name, None)


def _load(name: str) -> Backend | None:
    guard = keeping_handlers() if name in _MAIN_THREAD_ONLY else nullcontext()
    with importing(), guard:
        if name not in _loaded:
            if fault := _fault(name):
                if name == "passagemath":
                    _loaded[name] = None
                    return None
                warn(fault)  # PARI itself works, but the user's Sage does not
            try:
                if name in ADAPTERS:
                    _loaded[name] = import_module(ADAPTERS[name][0]).create()
                else:
                    adapter = import_module("casbridge.backends.published.adapter")
                    _loaded[name] = adapter.create(name, outside.factories()[name])
            except ImportError:
                _loaded[name] = None
    return _loaded[name]


def _fault(name: str) -> str | None:
    if name not in _MAIN_THREAD_ONLY:
        return None
    from casbridge.backends.running.installation import sage_fault

    return sage_fault()


def _after_fork() -> None:
    global _loading
    _loading = RLock()  # the thread that held it does not exist here


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
