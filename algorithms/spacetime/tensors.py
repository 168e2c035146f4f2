"""Tensors and directions that know their coordinates."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import index as whole
from typing import Any, Self

from casbridge.algorithms.spacetime.formulas import Components, text_of
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.display import GREEK_LETTERS, LatexDisplay, latex_text
from casbridge.backends.values.expression import (
    MINUS_ONE,
    ZERO,
    Expression,
    kind_of,
    multiply,
    number,
    parts_of,
    rational_of,
    to_sympy,
)

Index = tuple[int, ...]


@stored("Tensor")
@dataclass(frozen=True, repr=False)
class Tensor:
    """Γ^a_bc, R^a_bcd or C_abcd, as its ``symbol`` says. An index is a position or the name of one
    of the ``coordinates``. ``components`` has, by position, those that are not zero and do not
    follow from another by exchanging indices; only they are printed.

    >>> import casbridge
    >>> gamma = casbridge.spacetime("ds^2 = dr^2 + r^2 dφ^2").christoffel
    >>> gamma
    Γ^r_φφ = -r
    Γ^φ_rφ = 1/r
    >>> gamma["phi", "phi", "r"], gamma[0, 0, 0], gamma.to_sympy().shape
    (1/r, 0, (2, 2, 2))
    """

    symbol: str
    coordinates: tuple[str, ...]
    components: Mapping[Index, Expression]

    @property
    def shape(self) -> tuple[int, ...]:
        return (len(self.coordinates),) * (3 if self.symbol == "Γ" else 4)

    def __getitem__(self, indices: Any) -> Any:
        """With fewer indices than it has, nested lists of the rest."""
        index = tuple(map(self._position, indices if isinstance(indices, tuple) else [indices]))
        if len(index) > len(self.shape):
            raise IndexError(f"{self.symbol} has {len(self.shape)} indices, not {len(index)}")
        if len(index) < len(self.shape):
            return [self[*index, a] for a in range(len(self.coordinates))]
        index, sign = independent(self.symbol, index)
        x = self.components.get(index, ZERO)
        return x if sign > 0 else _negated(x)

    def __iter__(self) -> Iterator[Any]:
        return iter([self[a] for a in range(len(self.coordinates))])

    def __hash__(self) -> int:
        return hash((self.symbol, self.coordinates))

    def __repr__(self) -> str:
        lines = (f"{name} = {text}" for name, text in labelled(self).items())
        return "\n".join(lines) or f"{self.symbol} = 0"

    def _repr_latex_(self) -> str:
        display, lines = LatexDisplay(True), []
        for index, x in self.components.items():
            first, *others = (
                display.write(Expression("symbol", name=self.coordinates[a])) for a in index
            )
            head = {"Γ": rf"\Gamma^{{{first}}}{{}}_{{", "R": f"R^{{{first}}}{{}}_{{"}
            name = head.get(self.symbol, f"C_{{{first} ") + " ".join(others) + "}"
            lines.append(f"{name} = {display.write(x)}")
        body = r" \\ ".join(lines) or latex_text(repr(self))
        return rf"$\displaystyle \begin{{array}}{{l}} {body} \end{{array}}$"

    def tolist(self) -> list[Any]:
        """All components, in nested lists."""
        return list(self)

    def to_sympy(self) -> Any:
        """All components, as an ``Array``."""
        return to_sympy(self.tolist())

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def _position(self, index: Any) -> int:
        names = [GREEK_LETTERS.get(name, name) for name in self.coordinates]
        if isinstance(index, str | Expression) or hasattr(index, "name"):
            if (name := GREEK_LETTERS.get(str(index), str(index))) in names:
                return names.index(name)
        elif -len(names) <= whole(index) < len(names):
            return whole(index) % len(names)
        raise IndexError(f"{index!r} is none of the coordinates {', '.join(self.coordinates)}")


def independent(symbol: str, index: Index) -> tuple[Index, int]:
    """The index under which a component is kept, and the sign between the two."""
    head, tail = index[:-2], tuple(sorted(index[-2:]))
    sign = 1 if symbol == "Γ" or tail == index[-2:] else -1
    if symbol != "C":
        return head + tail, sign
    ordered = tuple(sorted(head))
    return min(ordered + tail, tail + ordered), sign if ordered == head else -sign


def labelled(tensor: Tensor) -> dict[str, str]:
    """The text of each independent component, under a name such as Γ^r_tt."""
    found, is_short = {}, all(len(name) == 1 for name in tensor.coordinates)
    for index, x in tensor.components.items():
        lower = [tensor.coordinates[a] for a in index]
        head = "C" if tensor.symbol == "C" else f"{tensor.symbol}^{lower.pop(0)}"
        found[f"{head}_{''.join(lower) if is_short else '{' + ' '.join(lower) + '}'}"] = text_of(x)
    return found


def _negated(x: Expression) -> Expression:
    first, *others = parts_of(x) if kind_of(x) == "product" else [x]
    q = rational_of(first)
    return multiply(MINUS_ONE, first, *others) if q is None else multiply(number(-q), *others)


@stored("Directions")
class Directions(Components):
    """Vectors with an upper index, one in each row. ``names`` has the coordinate along which each
    lies, or None; a vector that has one is printed as that name.

    >>> import casbridge
    >>> along = casbridge.spacetime("-dt^2 + t^2 dx^2 + t^6 dy^2").pressure_directions
    >>> along, along[0]
    ((x, y), (0, 1, 0))
    """

    coordinates: tuple[str, ...]

    def __new__(cls, rows: Iterable[Sequence[Expression]], coordinates: Sequence[str]) -> Self:
        self = tuple.__new__(cls, map(Components, rows))
        self.coordinates = tuple(coordinates)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (tuple(self), self.coordinates)

    @property
    def names(self) -> tuple[str | None, ...]:
        axes = ([name for name, x in zip(self.coordinates, v) if x != 0] for v in self)
        return tuple(along[0] if len(along) == 1 else None for along in axes)

    def __repr__(self) -> str:
        return f"({', '.join(name or repr(v) for name, v in zip(self.names, self))})"
