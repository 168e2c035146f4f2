"""Matrices and scalars of other libraries. A library is imported only if the user's object
comes from it, and no object is ever turned into text for an evaluator."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

from casbridge._input.arithmetic import Arithmetic
from casbridge._input.floats import Floats
from casbridge._input.foreign import (
    from_flint,
    from_mpmath,
    from_numpy,
    from_pari,
    from_sage,
    from_sympy,
)
from casbridge._input.foreign.common import Source, unreadable
from casbridge._input.grammar import Node, too_deep_for_python
from casbridge._input.residues import PrimeField, Residue
from casbridge.backends.plain.rationals import ratio
from casbridge.backends.values import Scalar

T = TypeVar("T")

# Each module has rows(data), for a matrix or a vector, and scalar(x, source).
_READERS = {
    "numpy": from_numpy,
    "flint": from_flint,
    "cypari2": from_pari,
    "cypari": from_pari,
    "sympy": from_sympy,
    "mpmath": from_mpmath,
    "gmpy2": from_mpmath,
    "sage": from_sage,
}


def library_of(x: object) -> str:
    """The top-level package that defines the type of x, or a base of it."""
    kind: type = type(x)
    return _package_of(kind)


def foreign_rows(data: Any) -> Any:
    """The rows of another library's matrix; anything else is returned as it is."""
    return _READERS.get(library_of(data), from_numpy).rows(data)


class ForeignScalars:
    """Reads the scalars of one call, and sees that no two symbols in it share a name."""

    def __init__(self, floats: Floats, field: PrimeField) -> None:
        self._lift = field.lift
        self._floats = floats
        self._symbols: dict[str, Any] = {}

    def read(self, x: Any) -> Scalar:
        if isinstance(x, Residue):
            return self._lift(x)
        reader = _READERS.get(library_of(x))
        if reader is None:
            if isinstance(x, numbers.Rational):
                return ratio(int(x.numerator), int(x.denominator))
            raise unreadable(
                x, "it is missing" if type(x).__name__ in ("NAType", "NaTType") else ""
            )
        value: Scalar = self._by(reader.scalar, x)
        return value

    def tree(self, x: Any) -> Node:
        """Of a SymPy expression."""
        return self._by(from_sympy.tree, x)

    def _by(self, read: Callable[[Any, Source], T], x: Any) -> T:
        try:
            return read(x, Source(self._floats, Arithmetic(), self._symbols, self._lift))
        except RecursionError:
            raise too_deep_for_python() from None


@lru_cache(maxsize=256)
def _package_of(kind: type) -> str:
    packages = [str(base.__module__).partition(".")[0] for base in kind.__mro__]
    return next((name for name in packages if name in _READERS), packages[0])
