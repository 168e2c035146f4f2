"""How much input is read. A few characters can ask for more than any machine holds."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass, fields, replace
from functools import lru_cache

from casbridge.backends.errors import InputError
from casbridge.backends.plain.current import setting
from casbridge.backends.plain.stored import stored

ENVIRONMENT_VARIABLE = "CASBRIDGE_LIMITS"


@stored("Limits")
@dataclass(frozen=True, kw_only=True)
class Limits:
    """The most that is read; ``casbridge.limits`` changes it.

    ``file_size`` counts bytes of a file or characters of a text, and ``order`` rows or columns.
    The others hold for each entry: the ``digits`` of a number, the ``degree`` of a polynomial,
    an ``exponent``, the ``nesting`` of brackets, the products of ``terms`` that multiplying it
    out takes, and the ``field_degree`` over Q that its radicals generate.

    >>> Limits().order, Limits().degree
    (5000, 2000)
    """

    file_size: int = 2**28
    order: int = 5_000
    digits: int = 1_000_000
    degree: int = 2_000
    exponent: int = 1_000_000
    nesting: int = 100
    terms: int = 1_000_000
    field_degree: int = 2**32


NAMES = tuple(field.name for field in fields(Limits))
_IN_FORCE: ContextVar[Limits | None] = ContextVar("casbridge_limits", default=None)


def current() -> Limits:
    return _IN_FORCE.get() or _from_environment(os.environ.get(ENVIRONMENT_VARIABLE, ""))


def applied(limits: Limits) -> AbstractContextManager[Limits]:
    """These limits, for this thread or task only."""
    return setting(_IN_FORCE, limits)  # type: ignore[arg-type]


def changed(limits: Limits, changes: Mapping[str, int]) -> Limits:
    for name, value in changes.items():
        if name not in NAMES:
            raise InputError(f"there is no limit {name!r}; the limits are {', '.join(NAMES)}")
        if type(value) is not int or not 0 < value < 10**18:
            raise InputError(f"the limit {name} must be a positive integer below 10^18")
    return replace(limits, **changes)


def settings(text: str) -> dict[str, int]:
    """The changes that a text such as "order=10000,digits=5000000" asks for."""
    changes = {}
    for item in filter(str.strip, text.split(",")):
        if not (match := re.fullmatch(r"\s*([\w-]+)\s*=\s*([0-9]{1,18})\s*", item)):
            raise InputError(f"a limit is set as NAME=NUMBER, such as order=10000, not {item!r}")
        changes[match[1].replace("-", "_")] = int(match[2])
    return changes


def check(name: str, amount: int, what: str) -> None:
    """Refuse an amount past the named limit; ``what`` says what there is too much of."""
    if amount > getattr(current(), name):
        raise exceeded(name, what)


def exceeded(name: str, what: str) -> InputError:
    return InputError(
        f"{what}: the limit is {name}={getattr(current(), name)}; "
        f"raise it with casbridge.limits({name}=N) or --limit {name}=N"
    )


def check_shape(rows: int, columns: int) -> None:
    if max(rows, columns) > current().order:
        raise exceeded(
            "order", f"the matrix has too many {'rows' if rows > columns else 'columns'}"
        )


@lru_cache(maxsize=8)
def _from_environment(text: str) -> Limits:
    try:
        return changed(Limits(), settings(text))
    except InputError as error:
        raise InputError(f"{ENVIRONMENT_VARIABLE}: {error}") from None
