"""What FLINT's matrices and polynomials over Z, Q and Z/p have in common."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from itertools import chain
from typing import Any

from casbridge.backends.flint.quotients import lifted_quotients
from casbridge.backends.interface import Field, Mat, Poly, SingularMatrix
from casbridge.backends.values import Scalar
from casbridge.backends.values.matrix import Rows


class FlintField(Field):
    @abstractmethod
    def to_native(self, x: Scalar) -> Any: ...

    @abstractmethod
    def from_native(self, x: Any) -> Scalar: ...

    @abstractmethod
    def from_entries(self, shape: tuple[int, int], entries: list[Any]) -> Mat:
        """The matrix with these entries, row by row: Python integers or FLINT's scalars."""

    def _matrix(self, rows: Rows, shape: tuple[int, int]) -> Mat:
        entries: list[Any] = list(chain.from_iterable(rows))
        if not set(map(type, entries)) <= {int}:
            entries = list(map(self.to_native, entries))
        return self.from_entries(shape, entries)

    def _vstack(self, blocks: Sequence[Mat]) -> Mat:
        shape = sum(block.shape[0] for block in blocks), blocks[0].shape[1]
        return self.from_entries(
            shape, list(chain.from_iterable(b.native.entries() for b in blocks))
        )

    def identity(self, order: int) -> Mat:
        identity = self.zeros(order, order)
        for k in range(order):
            identity.native[k, k] = 1
        return identity


class FlintMat(Mat):
    __slots__ = ()
    field: FlintField

    def _new(self, native: Any) -> Mat:
        return type(self)(self.field, native, (native.nrows(), native.ncols()))

    def _tolist(self) -> list[list[Scalar]]:
        return [list(map(self.field.from_native, row)) for row in self.native.tolist()]

    def _add(self, other: Mat) -> Mat:
        return self._new(self.native + other.native)

    def _multiply(self, other: Mat) -> Mat:
        return self._new(self.native * other.native)

    def _scaled(self, scalar: Scalar) -> Mat:
        return self._new(self.native * self.field.to_native(scalar))

    def _transpose(self) -> Mat:
        return self._new(self.native.transpose())

    def _select(self, rows: Sequence[int], columns: Sequence[int]) -> Mat:
        native = self.native
        entries = [native[i, j] for i in rows for j in columns]
        return self.field.from_entries((len(rows), len(columns)), entries)

    def _reshaped(self, rows: int, columns: int) -> Mat:
        return self.field.from_entries((rows, columns), self.native.entries())

    def _is_zero(self) -> bool:
        return not any(self.native.entries())

    def _rref(self) -> tuple[Mat, list[int]]:
        reduced, rank = self.native.rref()
        return self._new(reduced).select(range(rank)), pivot_columns(reduced, rank)

    def _pivots(self) -> list[int]:
        return pivot_columns(*self.native.rref())

    def _rank(self) -> int:
        return int(self.native.rank())

    def _solve(self, right: Mat) -> Mat:
        try:
            return self._new(self._native_solve(right.native))
        except ZeroDivisionError:
            raise SingularMatrix from None

    def _native_solve(self, right: Any) -> Any:
        return self.native.solve(right)

    def _det(self) -> Scalar:
        return self.field.from_native(self.native.det())

    def _trace(self) -> Scalar:
        return self.field.from_native(sum(self.native[k, k] for k in range(self.shape[0])))

    def _charpoly(self) -> Poly:
        return FlintPoly(self.field, self.native.charpoly())


def pivot_columns(echelon: Any, rank: int) -> list[int]:
    pivots: list[int] = []
    column = 0
    while len(pivots) < rank:
        if echelon[len(pivots), column]:
            pivots.append(column)
        column += 1
    return pivots


class FlintPoly(Poly):
    __slots__ = ()
    field: FlintField

    def _new(self, native: Any) -> Poly:
        return FlintPoly(self.field, native)

    @property
    def degree(self) -> int:
        return int(self.native.degree())

    def coefficient(self, k: int) -> Scalar:
        return self.field.from_native(self.native[k])

    def coefficients(self) -> list[Scalar]:
        return list(map(self.field.from_native, self.native.coeffs()))

    def __add__(self, other: Poly) -> Poly:
        return self._new(self.native + other.native)

    def __sub__(self, other: Poly) -> Poly:
        return self._new(self.native - other.native)

    def __mul__(self, other: Poly) -> Poly:
        return self._new(self.native * other.native)

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        quotient, remainder = divmod(self.native, other.native)
        return self._new(quotient), self._new(remainder)

    def __floordiv__(self, other: Poly) -> Poly:
        return self._new(self.native // other.native)

    def __mod__(self, other: Poly) -> Poly:
        return self._new(self.native % other.native)

    def __call__(self, point: Scalar) -> Scalar:
        return self.field.from_native(self.native(self.field.to_native(point)))

    def scaled(self, scalar: Scalar) -> Poly:
        return self._new(self.native * self.field.to_native(scalar))

    def compose(self, inner: Poly) -> Poly:
        native = self.native
        return self._new(getattr(native, "compose", native)(inner.native))

    def derivative(self) -> Poly:
        return self._new(self.native.derivative())

    def xgcd(self, other: Poly) -> tuple[Poly, Poly, Poly]:
        common, s, t = map(self._new, self.native.xgcd(other.native))
        return common, s, t

    def quotients_mod(self, numerators: Sequence[Poly], modulus: Poly) -> list[Poly]:
        if self.field.domain.is_rational:
            *tops, bottom = (f.native % modulus.native for f in (*numerators, self))
            if (lifted := lifted_quotients(tops, bottom, modulus.native)) is not None:
                return list(map(self._new, lifted))
        return super().quotients_mod(numerators, modulus)

    def resultant(self, other: Poly) -> Scalar:
        return self.field.from_native(self.native.resultant(other.native))

    def _gcd(self, other: Poly) -> Poly:
        return self._new(self.native.gcd(other.native))

    def _factor(self) -> list[tuple[Poly, int]]:
        return [(self._new(f), int(exponent)) for f, exponent in self.native.factor()[1]]
