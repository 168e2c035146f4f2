"""Rational functions of symbols, on an engine that has only polynomials in them.

A matrix or a polynomial is a list of polynomial numerators over one common denominator, and all
elimination is free of fractions.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, zip_longest
from typing import NamedTuple

from casbridge.backends.generic.berkowitz import berkowitz
from casbridge.backends.generic.symbolic import SymbolicField
from casbridge.backends.interface import Backend, Mat, MPoly, Poly, Ring
from casbridge.backends.plain.elimination import (
    Eliminated,
    cheapest,
    eliminate,
    fraction_free,
)
from casbridge.backends.values import Domain, RationalFunction, Scalar, simplest
from casbridge.backends.values.matrix import Rows
from casbridge.backends.values.polynomial import fraction_parts


class Fractions(NamedTuple):
    tops: list[MPoly]
    bottom: MPoly


def common_factor(polynomials: Iterable[MPoly], start: MPoly) -> MPoly:
    """The gcd of ``start`` and the polynomials, up to a constant."""
    for p in polynomials:
        if start and start.is_constant:
            break
        start = start.gcd(p)
    return start


def _cancelled(tops: list[MPoly], bottom: MPoly) -> Fractions:
    common = common_factor(tops, bottom)
    if common == common.ring.element(1):
        return Fractions(tops, bottom)
    return Fractions([p // common for p in tops], bottom // common)


def over_one_denominator(parts: Sequence[Fractions]) -> tuple[list[list[MPoly]], MPoly]:
    bottom = parts[0].bottom
    for part in parts[1:]:
        if part.bottom != bottom:
            bottom *= part.bottom // bottom.gcd(part.bottom)
    scales = [None if part.bottom == bottom else bottom // part.bottom for part in parts]
    tops = [[p * s for p in part.tops] if s else part.tops for part, s in zip(parts, scales)]
    return tops, bottom


class FunctionField(SymbolicField):
    def __init__(self, backend: Backend, domain: Domain, ring: Ring | None = None) -> None:
        super().__init__(backend, domain)
        self.ring = ring or backend.ring(domain)
        self.zero, self.one = self.ring.element(0), self.ring.element(1)

    def encode(self, entries: Iterable[Scalar]) -> Fractions:
        element = self.ring.element
        parts = [Fractions([element(p)], element(q)) for p, q in map(fraction_parts, entries)]
        tops, bottom = over_one_denominator(parts or [Fractions([], self.one)])
        return Fractions(list(chain.from_iterable(tops)), bottom)

    def decode(self, top: MPoly, bottom: MPoly) -> Scalar:
        (top,), bottom = _cancelled([top], bottom)
        return simplest(RationalFunction(top.value(), bottom.value(), coprime=True))

    def dot(self, a: Iterable[MPoly], b: Iterable[MPoly]) -> MPoly:
        return sum((p * q for p, q in zip(a, b) if p and q), self.zero)

    def poly(self, coefficients: Sequence[Scalar]) -> Poly:
        return FunctionPoly.of(self, *self.encode(coefficients))

    def _matrix(self, rows: Rows, shape: tuple[int, int]) -> Mat:
        return FunctionMat(self, self.encode(chain.from_iterable(rows)), shape)

    def _vstack(self, blocks: Sequence[Mat]) -> Mat:
        tops, bottom = over_one_denominator([block.native for block in blocks])
        shape = sum(block.shape[0] for block in blocks), blocks[0].shape[1]
        return FunctionMat(self, Fractions(list(chain.from_iterable(tops)), bottom), shape)


class FunctionMat(Mat):
    __slots__ = ()
    field: FunctionField
    native: Fractions

    def _new(self, rows: Sequence[Sequence[MPoly]], bottom: MPoly) -> Mat:
        fractions = _cancelled(list(chain.from_iterable(rows)), bottom)
        return FunctionMat(self.field, fractions, (len(rows), len(rows[0])))

    def _rows(self, tops: list[MPoly] | None = None) -> list[list[MPoly]]:
        tops, width = tops or self.native.tops, self.shape[1]
        return [tops[start : start + width] for start in range(0, len(tops), width)]

    def _columns(self) -> list[list[MPoly]]:
        return [self.native.tops[j :: self.shape[1]] for j in range(self.shape[1])]

    def _tolist(self) -> list[list[Scalar]]:
        return [[self.field.decode(p, self.native.bottom) for p in row] for row in self._rows()]

    def _add(self, other: Mat) -> Mat:
        (a, b), bottom = over_one_denominator([self.native, other.native])
        return self._new(self._rows([p + q for p, q in zip(a, b)]), bottom)

    def _multiply(self, other: Mat) -> Mat:
        assert isinstance(other, FunctionMat)
        columns = other._columns()
        rows = [[self.field.dot(row, column) for column in columns] for row in self._rows()]
        return self._new(rows, self.native.bottom * other.native.bottom)

    def _scaled(self, scalar: Scalar) -> Mat:
        (top,), bottom = self.field.encode([scalar])
        return self._new(
            self._rows([p * top for p in self.native.tops]), self.native.bottom * bottom
        )

    def _transpose(self) -> Mat:
        return self._new(self._columns(), self.native.bottom)

    def _select(self, rows: Sequence[int], columns: Sequence[int]) -> Mat:
        table = self._rows()
        return self._new([[table[i][j] for j in columns] for i in rows], self.native.bottom)

    def _reshaped(self, rows: int, columns: int) -> Mat:
        return FunctionMat(self.field, self.native, (rows, columns))

    def _is_zero(self) -> bool:
        return not any(self.native.tops)

    def _primitive(self, vector: list[MPoly]) -> list[MPoly]:
        common = common_factor(vector, self.field.zero)
        return [p // common for p in vector] if common else vector

    def _eliminate(self, upwards: bool) -> Eliminated:
        clearing = fraction_free(self.field.one, upwards=upwards)
        pick = cheapest(lambda p: p.total_degree)
        return eliminate(map(self._primitive, self._rows()), clearing, pick, upwards)

    def _pivots(self) -> list[int]:
        return self._eliminate(upwards=False).columns

    def _rref(self) -> tuple[Mat, list[int]]:
        if not (found := self._eliminate(upwards=True)).rows:
            return self.field.zeros(0, self.shape[1]), []
        return self._new(found.rows, found.last_pivot(self.field.one)), found.columns

    def _charpoly(self) -> Poly:
        descending, n = berkowitz(self._rows(), self.field.one, self.field.dot), self.shape[0]
        bottom = self.native.bottom
        tops = [c * bottom**k for k, c in enumerate(reversed(descending))]
        return FunctionPoly.of(self.field, tops, bottom**n)


class FunctionPoly(Poly):
    __slots__ = ()
    field: FunctionField
    native: Fractions

    @staticmethod
    def of(field: FunctionField, tops: list[MPoly], bottom: MPoly) -> FunctionPoly:
        length = max((k + 1 for k, p in enumerate(tops) if p), default=0)
        return FunctionPoly(field, _cancelled(tops[:length], bottom))

    @property
    def degree(self) -> int:
        return len(self.native.tops) - 1

    def coefficient(self, k: int) -> Scalar:
        return self.field.decode(self.native.tops[k], self.native.bottom)

    def __add__(self, other: Poly) -> Poly:
        (a, b), bottom = over_one_denominator([self.native, other.native])
        pairs = zip_longest(a, b, fillvalue=self.field.zero)
        return self.of(self.field, [p + q for p, q in pairs], bottom)

    def __mul__(self, other: Poly) -> Poly:
        (a, c), (b, d) = self.native, other.native
        tops = [self.field.zero] * (len(a) + len(b))
        for j, p in enumerate(a):
            for k, q in enumerate(b):
                tops[j + k] += p * q
        return self.of(self.field, tops, c * d)

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        field, divisor = self.field, other.native
        quotient: Poly = field.poly([])
        remainder: Poly = self
        while remainder.degree >= other.degree:
            tops, bottom = remainder.native
            term = [*[field.zero] * (remainder.degree - other.degree), tops[-1] * divisor.bottom]
            step = self.of(field, term, bottom * divisor.tops[-1])
            quotient, remainder = quotient + step, remainder - step * other
        return quotient, remainder

    def monic(self) -> Poly:
        return self.of(self.field, self.native.tops, self.native.tops[-1]) if self else self

    def derivative(self) -> Poly:
        tops = [p.scaled(k) for k, p in enumerate(self.native.tops)]
        return self.of(self.field, tops[1:], self.native.bottom)

    def _numerator(self) -> MPoly:
        tops = enumerate(self.native.tops)
        terms = {(k, *e): c for k, p in tops for e, c in p.terms().items()}
        return self.field.ring_with_x.from_terms(terms)

    def _from_numerator(self, numerator: MPoly) -> Poly:
        parts = ({e[1:]: c for e, c in p.terms().items()} for p in numerator.coefficients(0))
        return self.of(self.field, list(map(self.field.ring.from_terms, parts)), self.field.one)

    def resultant(self, other: Poly) -> Scalar:
        if min(self.degree, other.degree) < 1:
            return super().resultant(other)
        return self.field.decode(*self.resultant_parts(other))

    def resultant_parts(self, other: Poly) -> tuple[MPoly, MPoly]:
        """A numerator and a denominator, without the gcd of each of Euclid's steps."""
        assert isinstance(other, FunctionPoly)
        top = self._numerator().resultant(other._numerator(), 0)
        bottom = self.native.bottom**other.degree * other.native.bottom**self.degree
        return self.field.ring.from_terms({e[1:]: c for e, c in top.terms().items()}), bottom

    def _gcd(self, other: Poly) -> Poly:
        assert isinstance(other, FunctionPoly)
        return self._from_numerator(self._numerator().gcd(other._numerator()))

    def _factor(self) -> list[tuple[Poly, int]]:
        return [(self._from_numerator(f), k) for f, k in self._numerator().factor() if f.degree(0)]
