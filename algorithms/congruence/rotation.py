"""From nonsingular matrices to Hermitian pencils, and from a pencil's eigenvalues back.

Write ωA = H + iS with ω = 1 + ci, for an integer c that makes H nonsingular. Then P*AP acts on
the pair (H, S), and the canonical blocks of A are those of the pencil xH - S:

- a block of size k with the sign ε at a real t is λΔ_k, with λ in the direction ε·(1 + it)·ω̄;
- two blocks of size k at t and t̄, Im t < 0, are H_2k(μ), with μ = (1 + it)·ω̄ / ((1 - it)·ω).

For every t, that quotient is the matching eigenvalue of the cosquare; for a real t it is λ².
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from casbridge.algorithms.congruence.gaussian import integer_parts
from casbridge.algorithms.congruence.parts import doubled_parts
from casbridge.algorithms.congruence.signs import HermitianPencil
from casbridge.algorithms.enclosures import Enclose, direction, quotient
from casbridge.backends.interface import Field, Mat, Poly
from casbridge.backends.plain.ball import Ball, evaluate, precisions
from casbridge.backends.values import GAUSSIAN, IMAGINARY_UNIT, AlgebraicNumber, Domain, Scalar
from casbridge.backends.values.algebraic import enclosure, from_root, minimal_coefficients
from casbridge.backends.values.roots import Coefficients, locate
from casbridge.backends.values.scalar import primitive


class Rotation:
    """The ``pencils`` of matrices over a field with i, all turned by the same ω. The matrices have
    no nilpotent block of odd size, which would make H singular for every ω."""

    def __init__(self, matrices: Sequence[Mat]) -> None:
        self._field = matrices[0].field
        parts = [doubled_parts(A) for A in matrices]
        for c in count():  # det(H - cS) has few roots
            real = [H - S.scaled(c) for H, S in parts]
            if all(H.rank() == H.shape[0] for H in real):
                break
        self._c = c
        self.pencils = [HermitianPencil(R, S + H.scaled(c)) for R, (H, S) in zip(real, parts)]
        self._candidates: dict[tuple[Coefficients, int], list[Coefficients]] = {}

    def cosquare_divisor(self, divisor: Poly) -> Poly:
        """The divisor of the cosquare's characteristic polynomial that matches a pencil's."""
        return self._substituted(divisor.coefficients(), self._field).monic()

    def direction(self, t: AlgebraicNumber, sign: int) -> Enclose:
        """Discs around λ."""
        return direction(self._turned(t, 1, sign))

    def point(self, t: AlgebraicNumber, sign: int) -> AlgebraicNumber:
        """λ."""
        return _identified(self._minimal_polynomials(t, 2), self.direction(t, sign))

    def circle_blocks(self, pencil: HermitianPencil) -> list[tuple[AlgebraicNumber, int]]:
        """λ and k for each block λΔ_k."""
        found = []
        for t, size, positive, negative in pencil.signs():
            for sign, blocks in ((1, positive), (-1, negative)):
                if blocks:
                    found += [(self.point(t, sign), size)] * blocks
        return found

    def cosquare_eigenvalue(self, t: AlgebraicNumber) -> AlgebraicNumber:
        """μ."""
        discs = quotient(self._turned(t, 1), self._turned(t, -1))
        return _identified(self._minimal_polynomials(t, 1), discs)

    def _turned(self, t: AlgebraicNumber, side: int, sign: int = 1) -> Enclose:
        """The sign times (1 + it)·ω̄ on side 1, and times (1 - it)·ω on side -1."""
        one, i = Ball(1, 0, 0, 0), Ball(0, side, 0, 0)
        factor = Ball(sign, -sign * side * self._c, 0, 0)
        return lambda bits: enclosure(t, bits).times(i).plus(one).times(factor)

    def _substituted(self, coefficients: Sequence[Scalar], field: Field) -> Poly:
        """The numerator of a polynomial at t = i·(ω̄ - ωx) / (ω̄ + ωx)."""
        i = IMAGINARY_UNIT
        omega = 1 + i * self._c
        top = field.poly([i * omega.conjugate(), -i * omega])
        bottom = field.poly([omega.conjugate(), omega])
        value, power = field.poly([]), field.poly([1])
        for c in reversed(coefficients):
            value, power = value * top + power.scaled(c), power * bottom
        return value

    def _minimal_polynomials(self, t: AlgebraicNumber, exponent: int) -> list[Coefficients]:
        """Irreducible polynomials over Q, among them that of each x with x^exponent = μ."""
        key = minimal_coefficients(t), exponent
        if key not in self._candidates:
            backend = self._field.backend
            Q = backend.rationals
            over_gaussians = self._substituted(key[0], backend.field(Domain(GAUSSIAN)))
            re, im = map(Q.poly, integer_parts(over_gaussians.coefficients())[:2])
            norm = (re * re + im * im).radical().compose(Q.x**exponent)
            self._candidates[key] = [primitive(f.coefficients()) for f, _ in norm.factor()]
        return self._candidates[key]


def _identified(candidates: list[Coefficients], enclose: Enclose) -> AlgebraicNumber:
    """The enclosed number, given that it is a root of one of these irreducible polynomials."""
    for bits in precisions():
        if len(candidates) <= 1:
            break
        disc = enclose(bits)
        candidates = [p for p in candidates if evaluate(p, disc).contains_zero]
    (polynomial,) = candidates
    return from_root(locate(polynomial, enclose))
