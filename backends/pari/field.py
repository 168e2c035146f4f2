"""Matrices and polynomials in PARI, whose routines take entries from any field."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from casbridge.backends.generic.symbolic import SymbolicField
from casbridge.backends.interface import Backend, Mat, Poly
from casbridge.backends.pari import elimination
from casbridge.backends.pari.library import pari
from casbridge.backends.pari.ring import PariMPoly, specialized
from casbridge.backends.pari.scalars import PariScalars
from casbridge.backends.values import Domain, Scalar
from casbridge.backends.values.matrix import Rows


class PariField(SymbolicField):
    def __init__(self, backend: Backend, domain: Domain) -> None:
        super().__init__(backend, domain)
        self.scalars = PariScalars(domain)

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
        tall = self if self.shape[0] >= self.shape[1] else self.T
        return tall.shape[1] - tall.kernel().shape[1]

    def _kernel(self) -> Mat:
        kernel = elimination.kernel(self.native)
        return self._new(kernel) if len(kernel) else self.field.zeros(self.shape[1], 0)

    def echelon_kernel(self) -> tuple[Mat, list[int]]:
        if self.is_empty:
            return super().echelon_kernel()
        if not (basis := elimination.echelon_kernel(self.native)):
            return self.field.zeros(self.shape[1], 0), []
        return self._new(pari.matconcat(list(basis.values()))), list(basis)

    def _rref(self) -> tuple[Mat, list[int]]:
        kernel, free = self.echelon_kernel()
        pivots = sorted(set(range(self.shape[1])) - set(free))
        blocks = self.field.hstack([self.field.identity(len(pivots)), -kernel.select(pivots)])
        place = {column: k for k, column in enumerate(pivots + free)}
        return blocks.select(None, [place[j] for j in range(self.shape[1])]), pivots

    def _solve(self, right: Mat) -> Mat:
        return self._new(elimination.solve(self.native, right.native))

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
        if self.field.domain.symbols:
            # In a ring with one more symbol in front, that symbol is this polynomial's variable.
            factors = PariMPoly(self.field.ring_with_x, pari.simplify(self._cleared())).factor()
            return [(self._new(f.native), exponent) for f, exponent in factors if f.degree(0)]
        f, modulus = self.native, self.field.scalars.modulus
        found = pari.factor(f) if modulus is None else pari.nffactor(modulus, f.lift())
        return [(self._new(factor), int(exponent)) for factor, exponent in zip(*found)]
