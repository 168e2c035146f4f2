"""The field K[t]/(w) of an orbit, on the engine's polynomials; no root of w is ever chosen."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from casbridge.algorithms.polynomial.polymat import PolyMat
from casbridge.backends.interface import Field, Mat, MPoly, Poly
from casbridge.backends.plain.elimination import (
    by_division,
    eliminate,
)
from casbridge.backends.plain.euclid import greatest_common_divisor
from casbridge.backends.values import Scalar

InPowers = list[Poly]  # a polynomial in y, constant term first, with coefficients in t


def in_powers(field: Field, f: MPoly, y: int) -> InPowers:
    """A polynomial in two variables, by powers of the one at place y."""
    table: list[list[Scalar]] = [[0] * (f.degree(1 - y) + 1) for _ in range(f.degree(y) + 1)]
    for exponents, c in f.terms().items():
        table[exponents[y]][exponents[1 - y]] = c
    return list(map(field.poly, table))


class ResidueField:
    """``modulus`` is monic and irreducible."""

    def __init__(self, modulus: Poly) -> None:
        self.modulus = modulus
        self.field = Field.of(modulus)

    def kernel(self, matrix: PolyMat) -> PolyMat:
        """The basis of the null space that has the identity in the rows of the free columns."""
        w, n = self.modulus, matrix.shape[1]
        clearing = by_division(
            lambda row: self._monic(row[::-1])[::-1],
            lambda row, c, top: [(f - c * g) % w for f, g in zip(row, top)],
        )
        found = eliminate(([f % w for f in row] for row in matrix.rows), clearing, upwards=True)
        solved = dict(zip(found.columns, found.rows))
        free = [j for j in range(n) if j not in solved]
        rows = [
            [-solved[i][j] if i in solved else self.field.poly([int(i == j)]) for j in free]
            for i in range(n)
        ]
        return PolyMat(self.field, rows)

    def multiplication(self, element: Poly) -> Mat:
        """The matrix of multiplication by an element, in the powers of t."""
        columns = []
        for _ in range(self.modulus.degree):
            element %= self.modulus
            columns.append(element.padded(self.modulus.degree))
            element *= self.field.x
        return self.field.matrix(columns).T

    def common_roots(self, polynomials: Iterable[InPowers]) -> InPowers:
        """The monic squarefree polynomial in y with the common roots; empty if all are zero."""
        common: InPowers = []
        for f in polynomials:
            common = self._gcd(f, common)
            if len(common) == 1:
                break
        if len(common) <= 2:
            return common
        slope = [c.scaled(k) for k, c in enumerate(common)][1:]
        return self._divide(common, self._gcd(common, slope))[0]

    def _gcd(self, f: InPowers, g: InPowers) -> InPowers:
        return greatest_common_divisor(f, g, self._monic, self._divide)

    def _monic(self, f: Sequence[Poly]) -> InPowers:
        f = [c % self.modulus for c in f]
        while f and not f[-1]:
            f.pop()
        if len(f) <= 1:
            return [self.field.poly([1])] * len(f)
        return [*f[-1].quotients_mod(f[:-1], self.modulus), self.field.poly([1])]

    def _divide(self, f: InPowers, monic: InPowers) -> tuple[InPowers, InPowers]:
        quotient, rest = [], list(f)
        while len(rest) >= len(monic):
            quotient.append(top := rest.pop() % self.modulus)
            start = len(rest) - len(monic) + 1
            rest[start:] = [a - top * b for a, b in zip(rest[start:], monic)]
        return quotient[::-1], rest
