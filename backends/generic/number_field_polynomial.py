"""Polynomials over a number field, as tuples of rational polynomials."""

from __future__ import annotations

from fractions import Fraction
from itertools import count
from operator import mul

from casbridge.backends.generic.number_field_parts import RationalParts
from casbridge.backends.interface import Poly
from casbridge.backends.interface.poly import euclid
from casbridge.backends.values import Scalar, divide
from casbridge.backends.values.newton import power_sums


class NumberPoly(Poly):
    __slots__ = ()
    field: RationalParts

    def _new(self, parts: list[Poly]) -> NumberPoly:
        return NumberPoly(self.field, tuple(parts))

    def _lifted(self, rational: Poly) -> NumberPoly:
        return self._new([rational, *[rational.scaled(0)] * (self.field.degree - 1)])

    @property
    def _is_rational(self) -> bool:
        return not any(self.native[1:])

    @property
    def degree(self) -> int:
        return int(max(part.degree for part in self.native))

    def coefficient(self, k: int) -> Scalar:
        parts = [part.coefficient(k) if k <= part.degree else 0 for part in self.native]
        return self.field.basis.element(parts)

    def __add__(self, other: Poly) -> NumberPoly:
        return self._new([a + b for a, b in zip(self.native, other.native)])

    def __mul__(self, other: Poly) -> NumberPoly:
        return self._new(self.field.product(self.native, other.native, mul))

    def scaled(self, scalar: Scalar) -> NumberPoly:
        return self._new(self.field.scaled(self.native, scalar))

    def derivative(self) -> NumberPoly:
        return self._new([part.derivative() for part in self.native])

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        assert isinstance(other, NumberPoly)
        if other._is_rational:
            quotients, remainders = zip(*(divmod(part, other.native[0]) for part in self.native))
            return self._new(list(quotients)), self._new(list(remainders))
        scale = divide(1, other.leading)
        divisor = other.scaled(scale)
        quotient, remainder = self.scaled(0), self
        while remainder.degree >= divisor.degree:
            gap = remainder.degree - divisor.degree
            step = self._new(self.field.poly([0] * gap + [remainder.leading]).native)
            quotient, remainder = quotient + step, remainder + (step * divisor).scaled(-1)
        return quotient.scaled(scale), remainder

    def norm(self) -> Poly:
        """The product of the conjugates, from the traces of the powers by Newton's identities."""
        Q, d = self.field.rationals, self.field.degree
        basis_traces = power_sums(self.field.basis.modulus, d)
        traces: list[Poly] = []
        elementary = [Q.poly([1])]
        power = self
        for k in range(1, d + 1):
            traces.append(
                sum((p.scaled(t) for p, t in zip(power.native, basis_traces)), Q.poly([]))
            )
            total = Q.poly([])
            for e, trace in zip(elementary, reversed(traces)):
                total = e * trace - total
            elementary.append(total.scaled(Fraction(1, k)))
            power = power * self if k < d else power
        return elementary[-1]

    def _gcd(self, other: Poly) -> Poly:
        assert isinstance(other, NumberPoly)
        if self._is_rational and other._is_rational:
            return self._lifted(self.native[0].gcd(other.native[0]))
        # The gcd divides that of the norms, which is quick to find and usually small.
        bound = self.norm().gcd(other.norm())
        return euclid(other, euclid(self, self._lifted(bound)))

    def _factor(self) -> list[tuple[Poly, int]]:
        return [
            (factor, exponent)
            for part, exponent in self.squarefree()
            for factor in self._new(part.native)._irreducible_factors()
        ]

    def _irreducible_factors(self) -> list[Poly]:
        """Trager's algorithm: a simple factor of the norm meets just one factor of self."""
        factors: list[Poly] = []
        rest: Poly = self
        t = self.field.basis.generator
        for shift in count():
            if rest.degree <= 1:
                break
            shifted = rest.compose(self.field.poly([shift * t, 1])) if shift else rest
            norm_factors = self._new(shifted.native).norm().factor()
            if len(norm_factors) == 1 and norm_factors[0][1] == 1:
                break
            for norm_factor, exponent in norm_factors:
                if exponent == 1:
                    found = euclid(shifted, self._lifted(norm_factor))
                    factors.append(found.compose(self.field.poly([-shift * t, 1])))
                    rest //= factors[-1]
        return [*factors, rest] if rest.degree > 0 else factors
