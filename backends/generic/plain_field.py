"""Matrices and polynomials whose entries are values, for fields that no engine is given."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from itertools import chain, zip_longest

from casbridge.backends.generic.berkowitz import berkowitz
from casbridge.backends.interface import Backend, Field, Mat, Poly
from casbridge.backends.plain.elimination import (
    Eliminated,
    by_division,
    cheapest,
    eliminate,
)
from casbridge.backends.values import Scalar, divide, residues, simplest
from casbridge.backends.values.matrix import Rows, product
from casbridge.backends.values.scalar import horner
from casbridge.backends.values.services import services


class PlainField(Field):
    backend: Backend

    @abstractmethod
    def irreducible_factors(self, f: Poly) -> list[Poly]:
        """Of a monic squarefree polynomial."""

    @abstractmethod
    def pivot_cost(self, x: Scalar) -> int: ...

    @abstractmethod
    def least_rank(self, rows: Rows) -> int:
        """A lower bound on the rank, from discs."""

    def quick_gcd(self, f: Poly, g: Poly) -> Poly | None:
        """1, if Sylvester's matrix is quickly proven regular."""
        sylvester = [
            [*[0] * k, *p.native, *[0] * (q.degree - 1 - k)]
            for p, q in ((f, g), (g, f))
            for k in range(q.degree)
        ]
        return self.poly([1]) if self.least_rank(sylvester) == len(sylvester) else None

    def poly(self, coefficients: Sequence[Scalar]) -> Poly:
        kept = list(map(simplest, coefficients))
        while kept and not kept[-1]:
            kept.pop()
        return PlainPoly(self, kept)

    def _matrix(self, rows: Rows, shape: tuple[int, int]) -> Mat:
        return PlainMat(self, [list(map(simplest, row)) for row in rows], shape)

    def _vstack(self, blocks: Sequence[Mat]) -> Mat:
        rows = [row for block in blocks for row in block.native]
        return PlainMat(self, rows, (len(rows), len(rows[0])))


class PlainMat(Mat):
    __slots__ = ()
    field: PlainField

    @property
    def _suits_engine(self) -> bool:
        """Whether to try the atoms as free variables, which spares a normal form at each step."""
        return bool(self.field.domain.symbols) and min(self.shape) > 2

    def _tolist(self) -> list[list[Scalar]]:
        return list(map(list, self.native))

    def _add(self, other: Mat) -> Mat:
        rows = zip(self.native, other.native)
        return self.field.matrix([[x + y for x, y in zip(a, b)] for a, b in rows])

    def _multiply(self, other: Mat) -> Mat:
        return self.field.matrix(product(self.native, other.native))

    def _scaled(self, scalar: Scalar) -> Mat:
        return self.field.matrix([[x * scalar for x in row] for row in self.native])

    def _transpose(self) -> Mat:
        return PlainMat(self.field, list(map(list, zip(*self.native))), self.shape[::-1])

    def _select(self, rows: Sequence[int], columns: Sequence[int]) -> Mat:
        table = [[self.native[i][j] for j in columns] for i in rows]
        return PlainMat(self.field, table, (len(rows), len(columns)))

    def _is_zero(self) -> bool:
        return not any(chain.from_iterable(self.native))

    def _trace(self) -> Scalar:
        return simplest(sum(row[k] for k, row in enumerate(self.native)))

    def _rank(self) -> int:
        most = min(self.shape)
        return most if self.field.least_rank(self.native) == most else len(self._pivots())

    def _pivots(self) -> list[int]:
        return self._eliminate(upwards=False).columns

    def _rref(self) -> tuple[Mat, list[int]]:
        if self._suits_engine and (quick := services.echelon_form(self.native)):
            return self.field.matrix(quick[0]), quick[1]
        found = self._eliminate(upwards=True)
        return self.field.matrix(found.rows, self.shape[1]), found.columns

    def _eliminate(self, upwards: bool) -> Eliminated:
        """On the pivots whose inverses are cheapest."""
        pick = cheapest(self.field.pivot_cost)
        return eliminate(self.native, by_division(_monic, _less), pick, upwards)

    def _charpoly(self) -> Poly:
        quick = self._suits_engine and services.charpoly(self.native)
        return self.field.poly(quick or berkowitz(self.native, 1, _dot)[::-1])


def _monic(row: Sequence[Scalar]) -> list[Scalar]:
    scale = divide(1, row[0])
    return [1, *(simplest(x * scale) for x in row[1:])]


def _less(row: Sequence[Scalar], c: Scalar, top: Sequence[Scalar]) -> list[Scalar]:
    return [0, *(simplest(x - c * y) if y else x for x, y in zip(row[1:], top[1:]))]


def _dot(a: Sequence[Scalar], b: Sequence[Scalar]) -> Scalar:
    return simplest(sum(x * y for x, y in zip(a, b) if x and y))


class PlainPoly(Poly):
    __slots__ = ()
    field: PlainField

    @property
    def degree(self) -> int:
        return len(self.native) - 1

    def coefficient(self, k: int) -> Scalar:
        c: Scalar = self.native[k]
        return c

    def __add__(self, other: Poly) -> Poly:
        pairs = zip_longest(self.native, other.native, fillvalue=0)
        return self.field.poly([a + b for a, b in pairs])

    def __mul__(self, other: Poly) -> Poly:
        return self.field.poly(residues.convolve(self.native, other.native))

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        scale = divide(1, other.leading)
        quotient, remainder = residues.divided(self.native, other.monic().native)
        return self.field.poly([c * scale for c in quotient]), self.field.poly(remainder)

    def __call__(self, point: Scalar) -> Scalar:
        return simplest(horner(self.native, point))

    def monic(self) -> Poly:
        if not self or self.leading == 1:
            return self
        scale = divide(1, self.leading)
        return self.field.poly([*(c * scale for c in self.native[:-1]), 1])

    def inverse_mod(self, modulus: Poly) -> Poly:
        """By Cayley and Hamilton, with one division: Euclid's would nest quotients."""
        multiples, d = [self % modulus], modulus.degree
        if self.field.domain.symbols and d > 2:
            quick = services.inverse_mod(multiples[0].padded(d), modulus.monic().native)
            if quick:
                return self.field.poly(quick)
        while len(multiples) < modulus.degree:
            multiples.append(multiples[-1] * self.field.x % modulus)
        *higher, norm = berkowitz([f.padded(modulus.degree) for f in multiples], 1, _dot)
        value = self.field.poly([])
        for c in higher:
            value = value * self % modulus + self.field.poly([c])
        return value.scaled(divide(-1, norm))

    def resultant(self, other: Poly) -> Scalar:
        is_long = self.field.domain.symbols and min(self.degree, other.degree) > 1
        found = services.resultant(self.native, other.native) if is_long else None
        return super().resultant(other) if found is None else found

    def derivative(self) -> Poly:
        return self.field.poly([k * c for k, c in enumerate(self.native)][1:])

    def _gcd(self, other: Poly) -> Poly:
        return self.field.quick_gcd(self, other) or super()._gcd(other)

    def _factor(self) -> list[tuple[Poly, int]]:
        parts = self.squarefree()
        return [(f, k) for part, k in parts for f in self.field.irreducible_factors(part)]
