"""Matrices and polynomials in PARI, whose routines take entries from any field."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from cypari2 import PariError

from casbridge.backends.interface import Backend, Field, Mat, Poly, SingularMatrix
from casbridge.backends.pari.factoring import factor_over, specialized
from casbridge.backends.pari.library import pari
from casbridge.backends.pari.scalars import Scalars
from casbridge.backends.values import Domain, Scalar
from casbridge.backends.values.matrix import Rows

_FIRST_WORKING_PRIME = 2**63 + 29


class PariField(Field):
    def __init__(self, backend: Backend, domain: Domain) -> None:
        super().__init__(backend, domain)
        self.scalars = Scalars(domain)

    def poly(self, coefficients: Sequence[Scalar]) -> Poly:
        encoded = list(map(self.scalars.encode, coefficients))
        return PariPoly(self, pari.Polrev(encoded, self.scalars.x))

    def _matrix(self, rows: Rows, shape: tuple[int, int]) -> Mat:
        if 0 in shape:
            return PariMat(self, None, shape)
        encode, prime = self.scalars.encode, self.domain.characteristic
        entries = [x if type(x) is int else encode(x) for row in rows for x in row]
        native = pari.matrix(*shape, entries)
        return PariMat(self, native * pari.Mod(1, prime) if prime else native, shape)

    def _hstack(self, blocks: Sequence[Mat]) -> Mat:
        shape = blocks[0].shape[0], sum(block.shape[1] for block in blocks)
        return PariMat(self, pari.concat([block.native for block in blocks]), shape)

    def _vstack(self, blocks: Sequence[Mat]) -> Mat:
        return self._hstack([block.T for block in blocks]).T


class PariMat(Mat):
    __slots__ = ()
    field: PariField

    def _new(self, native: Any) -> Mat:
        return PariMat(self.field, native, (native.nrows(), native.ncols()))

    def _tolist(self) -> list[list[Scalar]]:
        decode = self.field.scalars.decode
        return [list(map(decode, row)) for row in self.native.mattranspose()]

    def _add(self, other: Mat) -> Mat:
        return self._new(self.native + other.native)

    def _multiply(self, other: Mat) -> Mat:
        return self._new(self.native * other.native)

    def _scaled(self, scalar: Scalar) -> Mat:
        return self._new(self.native * self.field.scalars.encode(scalar))

    def _transpose(self) -> Mat:
        return self._new(self.native.mattranspose())

    def _select(self, rows: Sequence[int], columns: Sequence[int]) -> Mat:
        return self._new(
            pari.vecextract(self.native, [i + 1 for i in rows], [j + 1 for j in columns])
        )

    def _is_zero(self) -> bool:
        return not self.native

    def _rank(self) -> int:
        return int(pari.matrank(self.native))

    def _kernel(self) -> Mat:
        kernel = pari.matker(self.native)
        return self._new(kernel) if len(kernel) else self.field.zeros(self.shape[1], 0)

    def _rref(self) -> tuple[Mat, list[int]]:
        # matindexrank works modulo primes, so its columns are independent but may not be the
        # first such. The solved rows show whether they are, and which to take instead.
        rows, pivots = ([int(k) - 1 for k in indices] for indices in pari.matindexrank(self.native))
        reduced = self.select(rows, pivots).solve(self.select(rows))
        row = 0
        while row < len(pivots):
            start = pivots[row - 1] + 1 if row else 0
            earlier = (
                (j, i)
                for j in range(start, pivots[row])
                for i in range(row, len(pivots))
                if reduced.native[i, j]
            )
            if exchange := next(earlier, None):
                pivots[exchange[1]] = exchange[0]
                pivots.sort()
                reduced = reduced.select(None, pivots).solve(reduced)
            row += 1
        return reduced, pivots

    def _solve(self, right: Mat) -> Mat:
        try:
            if self.field.domain.is_rational and self._trips_matsolve():
                return self._new(self.native**-1 * right.native)
            return self._new(pari.matsolve(self.native, right.native))
        except PariError as error:
            if str(pari.errname(error.errdata())) == "e_INV":
                raise SingularMatrix from None
            raise

    def _trips_matsolve(self) -> bool:
        """PARI 2.19's matsolve crashes if the first primes that it works modulo all divide the
        determinant; its inverse does not."""
        integral = self.native * pari.denominator(self.native)
        return not pari.matdet(integral * pari.Mod(1, _FIRST_WORKING_PRIME))

    def _det(self) -> Scalar:
        return self.field.scalars.decode(pari.matdet(self.native))

    def _trace(self) -> Scalar:
        return self.field.scalars.decode(pari.trace(self.native))

    def _charpoly(self) -> Poly:
        x, domain = self.field.scalars.x, self.field.domain
        if domain.symbols or domain.characteristic:
            return PariPoly(self.field, pari.charpoly(self.native, x))
        # PARI's fast modular method is for integers only.
        scale = pari.denominator(pari.content(self.native.lift(), 1))
        integral = pari.charpoly(self.native * scale, x)
        return PariPoly(self.field, pari.subst(integral, x, scale * x) / scale ** self.shape[0])


class PariPoly(Poly):
    __slots__ = ()
    field: PariField

    def _new(self, native: Any) -> Poly:
        return PariPoly(self.field, pari.Pol(native, self.field.scalars.x))

    @property
    def degree(self) -> int:
        return int(pari.poldegree(self.native, self.field.scalars.x)) if self.native else -1

    def coefficient(self, k: int) -> Scalar:
        scalars = self.field.scalars
        return scalars.decode(pari.polcoef(self.native, k, scalars.x))

    def __add__(self, other: Poly) -> Poly:
        return self._new(self.native + other.native)

    def __mul__(self, other: Poly) -> Poly:
        return self._new(self.native * other.native)

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        quotient, remainder = pari.divrem(self.native, other.native)
        return self._new(quotient), self._new(remainder)

    def compose(self, inner: Poly) -> Poly:
        return self._new(pari.subst(self.native, self.field.scalars.x, inner.native))

    def derivative(self) -> Poly:
        return self._new(pari.deriv(self.native, self.field.scalars.x))

    def xgcd(self, other: Poly) -> tuple[Poly, Poly, Poly]:
        if min(self.degree, other.degree) <= 0 or self.field.domain.symbols:
            return super().xgcd(other)
        s, t, common = pari.gcdext(self.native, other.native)
        lead = pari.pollead(common, self.field.scalars.x)
        return self._new(common / lead), self._new(s / lead), self._new(t / lead)

    def resultant(self, other: Poly) -> Scalar:
        if min(self.degree, other.degree) <= 0:
            return super().resultant(other)
        scalars = self.field.scalars
        return scalars.decode(pari.polresultant(self.native, other.native, scalars.x))

    def _cleared(self) -> Any:
        scalars = self.field.scalars
        return scalars.fraction_parts(self.native)[0] if scalars.symbols else self.native

    def _gcd(self, other: Poly) -> Poly:
        assert isinstance(other, PariPoly)
        f, g = self._cleared(), other._cleared()
        if self.field.domain.symbols:
            x = self.field.scalars.x
            a, b = specialized(f, x), specialized(g, x)
            if a is not None and b is not None and pari.poldegree(pari.gcd(a, b), x) == 0:
                return self.field.poly([1])
        return self._new(pari.gcd(f, g))

    def _factor(self) -> list[tuple[Poly, int]]:
        factors = factor_over(self._cleared(), self.field.scalars.modulus)
        found = [(self._new(factor), exponent) for factor, exponent in factors]
        return [(factor, exponent) for factor, exponent in found if factor.degree > 0]
