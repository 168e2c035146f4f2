"""Q in FLINT. A matrix stays an ``fmpz_mat`` for as long as it can, since that is faster."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat, nmod_mat

from casbridge.backends.flint.charpoly import native_charpoly, short_charpoly
from casbridge.backends.flint.dense import FlintField, FlintMat, FlintPoly, pivot_columns
from casbridge.backends.interface import Field, Mat, Poly
from casbridge.backends.plain.rationals import coprime_ratio
from casbridge.backends.values import Rational, Scalar
from casbridge.backends.values.scalar import rational


def to_flint(x: Scalar) -> Any:
    x = rational(x)
    return x if isinstance(x, int) else fmpq(x.numerator, x.denominator)


def from_flint(x: Any) -> Rational:
    return coprime_ratio(int(x.p), int(x.q)) if type(x) is fmpq else int(x)


class FlintRationals(FlintField):
    to_native = staticmethod(to_flint)
    from_native = staticmethod(from_flint)

    def poly(self, coefficients: Sequence[Scalar]) -> Poly:
        return FlintPoly(self, fmpq_poly(list(map(to_flint, coefficients))))

    def from_entries(self, shape: tuple[int, int], entries: list[Any]) -> Mat:
        try:
            return RationalMat(self, fmpz_mat(*shape, entries), shape)
        except TypeError:
            return RationalMat(self, fmpq_mat(*shape, entries), shape)

    def zeros(self, rows: int, columns: int) -> Mat:
        return RationalMat(self, fmpz_mat(rows, columns), (rows, columns))


class RationalMat(FlintMat):
    __slots__ = ()

    def _tolist(self) -> list[list[Scalar]]:
        convert = int if type(self.native) is fmpz_mat else from_flint
        return [list(map(convert, row)) for row in self.native.tolist()]

    def modulo(self, field: Field) -> Mat:
        if type(self.native) is fmpz_mat and (prime := field.domain.characteristic) < 2**63:
            return FlintMat(field, nmod_mat(self.native, prime), self.shape)
        return super().modulo(field)

    def _add(self, other: Mat) -> Mat:
        if type(self.native) is type(other.native):
            return super()._add(other)
        return self._new(fmpq_mat(self.native) + fmpq_mat(other.native))

    def _scaled(self, scalar: Scalar) -> Mat:
        factor = to_flint(scalar)
        return self._new((self.native if type(factor) is int else fmpq_mat(self.native)) * factor)

    def _is_zero(self) -> bool:
        return bool(self.native == type(self.native)(*self.shape))

    def _rref(self) -> tuple[Mat, list[int]]:
        reduced, rank = fmpq_mat(self.native).rref()
        return self._new(reduced).select(range(rank)), pivot_columns(reduced, rank)

    def echelon_kernel(self) -> tuple[Mat, list[int]]:
        if self.is_empty or type(self.native) is not fmpz_mat:
            return super().echelon_kernel()
        # Only the free columns of the echelon form need to become fractions.
        reduced, denominator, rank = self.native.rref()
        n, pivots = self.shape[1], pivot_columns(reduced, rank)
        free = sorted(set(range(n)) - set(pivots))
        basis = fmpz_mat(n, len(free))
        for k, j in enumerate(free):
            basis[j, k] = denominator
            for i, pivot in enumerate(pivots):
                basis[pivot, k] = -reduced[i, j]
        return self._new(fmpq_mat(basis) / denominator), free

    def _pivots(self) -> list[int]:
        if type(self.native) is fmpz_mat:
            reduced, _, rank = self.native.rref()
        else:
            reduced, rank = self.native.rref()
        return pivot_columns(reduced, rank)

    def _rank(self) -> int:
        return int(self.native.rank()) if type(self.native) is fmpz_mat else len(self._pivots())

    def _native_solve(self, right: Any) -> Any:
        return fmpq_mat(self.native).solve(fmpq_mat(right))

    def _charpoly(self) -> Poly:
        found = None if type(self.native) is fmpz_mat else short_charpoly(self.native)
        return FlintPoly(self.field, found or fmpq_poly(native_charpoly(self.native)))

    def _primitive_columns(self) -> Mat:
        columns = []
        for column in self.native.transpose().tolist():
            if type(self.native) is not fmpz_mat:
                column = fmpq_mat([column]).numer_denom()[0].entries()
            content = reduce(fmpz.gcd, column, fmpz(0))
            columns.append([x // content for x in column] if content > 1 else column)
        return self._new(fmpz_mat(columns).transpose())
