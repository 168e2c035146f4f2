"""Fields of a result that are computed when first read, such as a costly transform."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from typing import Any, Generic, Self, TypeVar, cast, overload

from casbridge.backends.interface import Fields
from casbridge.backends.plain.current import NAMED_BACKEND
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.choice import confined_to, is_available, run

T = TypeVar("T")
U = TypeVar("U")


@stored("Later")
class Later(Generic[T]):
    """``job(backend, *args)``, not yet run. It holds only values, so it can be pickled."""

    _is_named = False  # whether the user chose the engine

    def __init__(self, backend: Fields, job: Callable[..., T], *args: object) -> None:
        self._engine, self._job, self._args = backend.name, job, args
        self._is_named = NAMED_BACKEND.get() == backend.name

    def given(self, *more: object) -> Later[T]:
        """The same job with further arguments."""
        other = copy(self)
        other._args = (*self._args, *more)
        return other

    def beside(self, job: Callable[..., U], *args: object) -> Later[U]:
        """Another job on the same engine."""
        other: Any = copy(self)
        other._job, other._args = job, args
        return cast(Later[U], other)

    def compute(self, *more: object) -> T:
        """Run the job, with any further arguments after the stored ones."""
        # A result may be unpickled where its engine is not installed.
        engine = self._engine if is_available(self._engine) else "auto"
        with confined_to(engine if self._is_named else "auto"):
            return run(engine, self._job, *self._args, *more)


class Lazy(Generic[T]):
    """A dataclass field that takes a value or a ``Later``, and always reads as the value.

    Left out of the constructor's arguments, it is None.
    """

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type) -> T: ...
    def __get__(self, instance: object, owner: type) -> Self | T | None:
        if instance is None:
            return None
        stored: T | Later[T] = instance.__dict__[self._name]
        if isinstance(stored, Later):
            stored = instance.__dict__[self._name] = stored.compute()
        return stored

    def __set__(self, instance: object, value: T | Later[T]) -> None:
        instance.__dict__[self._name] = value
