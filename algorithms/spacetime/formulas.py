"""The values in a ``Spacetime`` that are made of formulas."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Self

from casbridge.backends.generic.elementary.zeros import brief
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.expression import Expression, to_sympy, written_size

Signs = Mapping[Expression, int]
_MOST_PARTS_WRITTEN = 200_000


def text_of(x: Expression) -> str:
    """In full, unless that would run to megabytes."""
    return str(x) if written_size(x) <= _MOST_PARTS_WRITTEN else brief(x)


class _Abridged(str):
    """Whole in JSON and in exports, and cut short where it is shown to a person."""

    def __str__(self) -> str:
        return self[:] if len(self) <= 600 else f"{self[:500]} … {self[-80:]}"


@stored("Inequality")
class Inequality(str):
    """The text of an inequality such as ``x > 0``, which ``assume=`` takes, with ``to_sympy()``.

    Where one will not do, it joins several by "and" and "or". ``alternatives`` has, for each part
    between the "or"s, the sign that each formula is to have.

    >>> import casbridge
    >>> g = "ds^2 = exp(k*t + x) (-dt^2 + dx^2 + dy^2 + dz^2)"
    >>> casbridge.spacetime(g).cases[0].where
    ((k - 1)*(k + 1) > 0,)
    """

    alternatives: tuple[dict[Expression, int], ...]

    def __new__(cls, *alternatives: Signs) -> Self:
        texts = (
            " and ".join(f"{text_of(x)} {'>' if sign > 0 else '<'} 0" for x, sign in signs.items())
            for signs in alternatives
        )
        self = super().__new__(cls, " or ".join(texts))
        self.alternatives = tuple(map(dict, alternatives))
        return self

    def __reduce__(self) -> tuple[type[Self], tuple[Signs, ...]]:
        return type(self), self.alternatives

    def __repr__(self) -> str:
        return str(self)

    def to_sympy(self) -> Any:
        return to_sympy(self.alternatives)

    def _sympy_(self) -> Any:
        return self.to_sympy()


def inequalities(*alternatives: Signs) -> tuple[Inequality, ...]:
    """Those that must all hold for one of the alternatives to hold."""
    if len(alternatives) > 1:
        return (Inequality(*alternatives),)
    return tuple(Inequality({x: sign}) for x, sign in alternatives[0].items())


@stored("Components")
class Components(tuple[Any, ...]):
    """A vector or a matrix of ``Expression``s: a tuple, of rows for a matrix, that also takes two
    indices and has ``to_sympy()``. Its text is read back wherever a tensor is.

    >>> import casbridge
    >>> G = casbridge.spacetime("diag(-1, t^2, t^2, t^2)", "t x y z").einstein
    >>> G[0, 0], G.to_sympy().trace()
    (3/t^2, -3 + 3/t**2)
    """

    def __new__(cls, items: Iterable[Expression | Sequence[Expression]]) -> Self:
        return super().__new__(cls, (x if isinstance(x, Expression) else cls(x) for x in items))

    def __getitem__(self, index: Any) -> Any:
        return self[index[0]][index[1]] if isinstance(index, tuple) else super().__getitem__(index)

    def __repr__(self) -> str:
        if isinstance(self[0], Expression):
            return f"({', '.join(map(text_of, self))})"
        return "[" + ";\n ".join(", ".join(map(text_of, row)) for row in self) + "]"

    def tolist(self) -> list[Any]:
        return [x if isinstance(x, Expression) else x.tolist() for x in self]

    def to_sympy(self) -> Any:
        return to_sympy([[x] if isinstance(x, Expression) else x for x in self])

    def _sympy_(self) -> Any:
        return self.to_sympy()


def texts(x: Any) -> Any:
    """Formulas in nested sequences, as lists of text."""
    if isinstance(x, Expression):
        return text_of(x)
    if isinstance(x, tuple | list):
        return list(map(texts, x))
    return str(x) if isinstance(x, str) else x


def abridged(x: Any) -> Any:
    """Text in nested lists and dicts, to be shown to a person."""
    if isinstance(x, dict):
        return {key: abridged(item) for key, item in x.items()}
    return (
        list(map(abridged, x)) if isinstance(x, list) else _Abridged(x) if isinstance(x, str) else x
    )


def flattened(x: Any) -> Iterator[Expression]:
    if isinstance(x, Expression):
        yield x
    elif isinstance(x, tuple | list):
        for item in x:
            yield from flattened(item)
