"""Where the running job is: on which engine, which its values then borrow, and on which thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import get_ident, main_thread
from typing import TypeVar

T = TypeVar("T")

CURRENT_ENGINE: ContextVar[str] = ContextVar("casbridge_engine", default="auto")
NAMED_BACKEND: ContextVar[str] = ContextVar("casbridge_named", default="auto")  # by the user
_MAIN_THREAD = main_thread().ident


def current_engine() -> str:
    """The name of the running job's engine, or "auto" outside a job."""
    return CURRENT_ENGINE.get()


def on_main_thread() -> bool:
    """Whether cypari2 and Sage may be touched here.

    After a fork Python calls the forking thread the main one, but PARI's state does not move to it.
    """
    return get_ident() == _MAIN_THREAD


@contextmanager
def setting(variable: ContextVar[T], value: T) -> Iterator[T]:
    """The variable has this value inside the block, for this thread or task only."""
    token = variable.set(value)
    try:
        yield value
    finally:
        variable.reset(token)
