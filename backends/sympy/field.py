"""Matrices as dense ``DomainMatrix``, and polynomials as SymPy's dense lists of coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy.polys import densearith, densetools, euclidtools, factortools
from sympy.polys.densebasic import dup_strip
from sympy.polys.matrices import DomainMatrix

from casbridge.backends.generic.symbolic import SymbolicField
from casbridge.backends.interface import Backend, Mat, MPoly, Poly
from casbridge.backends.sympy.ring import SympyMPoly, SympyRing
from casbridge.backends.sympy.scalars import SympyScalars
from casbridge.backends.values import Domain, Scalar
from casbridge.backends.values.matrix import Rows


class SympyField(SymbolicField):
    ring_with_x: SympyRing

    def __init__(self, backend: Backend, domain: Domain) -> None:
        super().__init__(backend, domain)
        self.scalars = SympyScalars(domain)
        self.K = self.scalars.field

    def poly(self, coefficients: Sequence[Scalar]) -> Poly:
        return SympyPoly(self, dup_strip([self.scalars.encode(c) for c in reversed(coefficients)]))

    def _matrix(self, rows: Rows, shape: tuple[int, int]) -> Mat:
        encode, zero = self.scalars.encode, self.K.zero
        table = [[encode(x) if x else zero for x in row] for row in rows]
        return SympyMat(self, None if 0 in shape else DomainMatrix(table, shape, self.K), shape)

    def _vstack(self, blocks: Sequence[Mat]) -> Mat:
        stacked = DomainMatrix.vstack(*(block.native for block in blocks))
        return SympyMat(self, stacked, stacked.shape)


class SympyMat(Mat):
    __slots__ = ()
    field: SympyField

    def _new(self, native: Any) -> Mat:
        return SympyMat(self.field, native.to_dense(), native.shape)

    def _tolist(self) -> list[list[Scalar]]:
        return [list(map(self.field.scalars.decode, row)) for row in self.native.to_list()]

    def _add(self, other: Mat) -> Mat:
        return self._new(self.native.add(other.native))

    def _multiply(self, other: Mat) -> Mat:
        return self._new(self.native.matmul(other.native))

    def _scaled(self, scalar: Scalar) -> Mat:
        return self._new(self.native.mul(self.field.scalars.encode(scalar)))

    def _transpose(self) -> Mat:
        return self._new(self.native.transpose())

    def _select(self, rows: Sequence[int], columns: Sequence[int]) -> Mat:
        return self._new(self.native.extract(list(rows), list(columns)))

    def _is_zero(self) -> bool:
        return not any(self.native.to_list_flat())

    def _rref(self) -> tuple[Mat, list[int]]:
        reduced, pivots = self.native.rref()
        return self._new(reduced).select(range(len(pivots))), list(pivots)

    def _trace(self) -> Scalar:
        return self.field.scalars.decode(sum(self.native.diagonal(), self.field.K.zero))

    def _det(self) -> Scalar:
        return self.field.scalars.decode(self.native.det())

    def _charpoly(self) -> Poly:
        return SympyPoly(self.field, list(self.native.charpoly()))


class SympyPoly(Poly):
    __slots__ = ()
    field: SympyField

    def _new(self, native: Any) -> Poly:
        return SympyPoly(self.field, native)

    @property
    def degree(self) -> int:
        return len(self.native) - 1

    def coefficient(self, k: int) -> Scalar:
        return self.field.scalars.decode(self.native[-1 - k])

    def __add__(self, other: Poly) -> Poly:
        return self._new(densearith.dup_add(self.native, other.native, self.field.K))

    def __mul__(self, other: Poly) -> Poly:
        return self._new(densearith.dup_mul(self.native, other.native, self.field.K))

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        quotient, remainder = densearith.dup_div(self.native, other.native, self.field.K)
        return self._new(quotient), self._new(remainder)

    def derivative(self) -> Poly:
        return self._new(densetools.dup_diff(self.native, 1, self.field.K))

    def _gcd(self, other: Poly) -> Poly:
        assert isinstance(other, SympyPoly)
        if self.field.domain.symbols:
            return self._from_ring(self._in_ring().gcd(other._in_ring()))
        return self._new(euclidtools.dup_gcd(self.native, other.native, self.field.K))

    def _factor(self) -> list[tuple[Poly, int]]:
        if self.field.domain.symbols:
            return [(self._from_ring(f), k) for f, k in self._in_ring().factor() if f.degree(0)]
        factors = factortools.dup_factor_list(self.native, self.field.K)[1]
        return [(self._new(factor), exponent) for factor, exponent in factors]

    def _in_ring(self) -> MPoly:
        """A multiple that is a polynomial in x and the symbols, where gcds are far cheaper."""
        ring = self.field.scalars.ring
        multiple = ring.one
        for c in self.native:
            multiple *= c.denom.cofactors(multiple)[1]
        terms = {
            (k, *exponents): number
            for k, c in enumerate(reversed(self.native))
            for exponents, number in (c.numer * multiple.exquo(c.denom)).items()
        }
        wider = self.field.ring_with_x
        return SympyMPoly(wider, wider.scalars.ring.from_dict(terms))

    def _from_ring(self, polynomial: MPoly) -> Poly:
        parts: list[dict[tuple[int, ...], Any]] = [{} for _ in range(polynomial.degree(0) + 1)]
        for (k, *exponents), number in polynomial.native.items():
            parts[k][tuple(exponents)] = number
        ring, fractions = self.field.scalars.ring, self.field.K.field
        return self._new([fractions.new(ring.from_dict(part), ring.one) for part in parts[::-1]])
