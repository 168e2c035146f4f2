"""The ways in which a function declines to answer, or answers with a doubt."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class CasbridgeError(Exception):
    """The base of every error that casbridge raises on purpose.

    >>> import casbridge as cb
    >>> try:
    ...     cb.segre("[1 2]")
    ... except CasbridgeError as error:
    ...     print(error)
    A is not square: it has 1 row and 2 columns
    """


class InputError(CasbridgeError, ValueError):
    """The input is wrong; the message names the place and the cause.

    >>> import casbridge as cb
    >>> cb.matrix("[1 2; 3 1/0]")
    Traceback (most recent call last):
    casbridge.backends.errors.InputError: row 2, column 2: division by zero
    """


class Unsupported(CasbridgeError):
    """This backend cannot do this job; the message names what would work.

    >>> import casbridge as cb
    >>> cb.integer_classes("x^3 - 11", backend="flint")
    Traceback (most recent call last):
    casbridge.backends.errors.Unsupported: this needs class groups, ...
    """


def unsupported_by(backend: str, what: str) -> Unsupported:
    """It advises the automatic choice, which gives the refusal ``without_advice``."""
    lack = f"the {backend} backend does not support {what}"
    error = Unsupported(f'{lack}; use backend="auto"')
    vars(error)["_lack"] = lack
    return error


def without_advice(error: Unsupported) -> str:
    return str(vars(error).get("_lack", error))


class Undecided(CasbridgeError):
    """There is no proof either way; the message says what was established.

    >>> import casbridge as cb
    >>> cb.linear_system("1/(s + k)").is_stable
    Traceback (most recent call last):
    casbridge.backends.errors.Undecided: the system is stable just for ... k > 0
    """


class CasbridgeWarning(UserWarning):
    """The call was answered, but its input has a second reading.

    The message names both readings, and how to choose.

    >>> import warnings, casbridge as cb
    >>> with warnings.catch_warnings(action="error", category=CasbridgeWarning):
    ...     cb.eigenvalues("[a 1; 1 a]")  # is a the unknown, or a parameter?
    Traceback (most recent call last):
    casbridge.backends.errors.CasbridgeWarning: a is read as the variable: ...
    """


# ``warnings.catch_warnings`` is not safe among threads, and batches run on some.
_COLLECTED: ContextVar[list[str] | None] = ContextVar("casbridge_warnings", default=None)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Inside this block, on this thread, ``warn`` only adds its message to the list, once."""
    messages: list[str] = []
    token = _COLLECTED.set(messages)
    try:
        yield messages
    finally:
        _COLLECTED.reset(token)


def warn(message: str) -> None:
    """Raise a ``CasbridgeWarning`` at the caller's line outside casbridge."""
    if (messages := _COLLECTED.get()) is not None:
        messages += [] if message in messages else [message]
        return
    frame, level = sys._getframe(1), 2
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("casbridge."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, CasbridgeWarning, stacklevel=level)
