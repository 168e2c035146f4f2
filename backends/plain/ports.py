"""A way for a layer to call on a higher one without importing it."""

from collections.abc import Callable
from typing import Generic, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

BINDERS: list[Callable[[], None]] = []  # these run when a port is called before it is bound


class Port(Generic[P, T]):
    """A function that is declared where it is needed, by decorating its signature, and bound by
    ``casbridge._binding``."""

    def __init__(self, declaration: Callable[P, T]) -> None:
        self._declaration = declaration
        self._function: Callable[P, T] | None = None

    def bind(self, provider: Callable[P, T]) -> Callable[P, T]:
        """It returns the provider, and so serves as a decorator too."""
        self._function = provider
        return provider

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> T:
        if self._function is None:
            for bind in BINDERS:
                bind()
        return (self._function or self._declaration)(*args, **kwargs)
