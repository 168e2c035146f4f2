"""A field inside an engine: the maker of its matrices and polynomials."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from casbridge.backends.values import Domain, Matrix, Scalar
from casbridge.backends.values.matrix import Rows

if TYPE_CHECKING:
    from casbridge.backends.interface import Backend, Mat, Poly
    from casbridge.backends.interface.ring import Ring


class Field(ABC):
    """Objects combine only with others over an equal ``domain`` in the same backend."""

    def __init__(self, backend: Backend, domain: Domain) -> None:
        self.backend = backend
        self.domain = domain

    @cached_property
    def ring_with_x(self) -> Ring:
        """Polynomials in the variable of a ``Poly``, which comes first, and in the symbols."""
        symbols = (self.domain.variable, *self.domain.symbols)
        return self.backend.ring(replace(self.domain, symbols=symbols))

    @abstractmethod
    def poly(self, coefficients: Sequence[Scalar]) -> Poly:
        """The polynomial with these coefficients, constant term first."""

    @abstractmethod
    def _matrix(self, rows: Rows, shape: tuple[int, int]) -> Mat:
        """Either dimension may be 0."""

    @abstractmethod
    def _vstack(self, blocks: Sequence[Mat]) -> Mat:
        """Two or more blocks, none of them empty."""

    def _hstack(self, blocks: Sequence[Mat]) -> Mat:
        return self._vstack([block.T for block in blocks]).T

    def matrix(self, rows: Matrix | Rows, columns: int = 0) -> Mat:
        """The matrix with these entries; ``columns`` is the width of an empty list of rows."""
        if isinstance(rows, Matrix):
            return self._matrix(rows._rows, rows.shape)
        return self._matrix(rows, (len(rows), len(rows[0]) if rows else columns))

    def zeros(self, rows: int, columns: int) -> Mat:
        return self._matrix([[0] * columns] * rows, (rows, columns))

    def identity(self, order: int) -> Mat:
        return self.matrix([[0] * k + [1] + [0] * (order - k - 1) for k in range(order)])

    def vstack(self, blocks: Sequence[Mat]) -> Mat:
        """One or more blocks of equal width, one above the other."""
        full = [block for block in blocks if not block.is_empty]
        if not full:
            return self.zeros(sum(block.shape[0] for block in blocks), blocks[0].shape[1])
        return full[0] if len(full) == 1 else self._vstack(full)

    def hstack(self, blocks: Sequence[Mat]) -> Mat:
        """One or more blocks of equal height, side by side."""
        full = [block for block in blocks if not block.is_empty]
        if not full:
            return self.zeros(blocks[0].shape[0], sum(block.shape[1] for block in blocks))
        return full[0] if len(full) == 1 else self._hstack(full)

    def blocks(self, rows: Sequence[Sequence[Mat]]) -> Mat:
        """The matrix made of a table of blocks."""
        return self.vstack([self.hstack(row) for row in rows])

    @cached_property
    def x(self) -> Poly:
        """The variable of the polynomials."""
        return self.poly([0, 1])
