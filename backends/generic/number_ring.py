"""Polynomials over a number field, on an engine that has them only over Q.

The field's generator is one more variable, the last, and each polynomial is reduced by its modulus.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, lru_cache

from casbridge.backends.generic.berkowitz import berkowitz
from casbridge.backends.generic.function_field import common_factor
from casbridge.backends.generic.hensel import factor_by_lifting
from casbridge.backends.interface import Backend, MPoly, Ring
from casbridge.backends.interface.ring import Terms
from casbridge.backends.values import Domain, Rational, Scalar, simplest
from casbridge.backends.values.polynomial import Exponents
from casbridge.backends.values.scalar import rational
from casbridge.backends.values.towers import power_basis


class NumberRing(Ring):
    backend: Backend

    def __init__(self, backend: Backend, domain: Domain) -> None:
        super().__init__(backend, domain)
        self.basis = power_basis(domain.numbers)
        self.degree = self.basis.field.degree
        self.over_q = backend.ring(Domain(symbols=(*domain.symbols, domain.variable)))
        self.generator = self.over_q.variable(self.size)

    def from_terms(self, terms: Terms) -> MPoly:
        parts = ((e, self.basis.coordinates(c)) for e, c in terms.items())
        flat = {(*e, k): x for e, part in parts for k, x in enumerate(part) if x}
        return NumberMPoly(self, self.over_q.from_terms(flat))

    def reduced(self, native: MPoly) -> NumberMPoly:
        if native.degree(self.size) >= self.degree:
            parts = native.coefficients(self.size)
            while len(parts) > self.degree:
                top = parts.pop()
                for k, c in enumerate(self.basis.modulus[:-1], len(parts) - self.degree):
                    parts[k] -= top.scaled(c)
            native = parts.pop()
            while parts:
                native = native * self.generator + parts.pop()
        return NumberMPoly(self, native)


@lru_cache(maxsize=256)
def _split(
    backend: Backend, domain: Domain, terms: frozenset[tuple[Exponents, Scalar]]
) -> list[Terms]:
    """The factors of a polynomial over Q. The entries of a matrix share their denominators."""
    ring = NumberRing(backend, domain)
    return [f.terms() for f, _ in NumberMPoly(ring, ring.over_q.from_terms(dict(terms))).factor()]


class NumberMPoly(MPoly):
    ring: NumberRing
    native: MPoly

    def terms(self) -> Terms:
        parts: dict[Exponents, list[Rational]] = {}
        for (*e, k), c in self.native.terms().items():
            parts.setdefault(tuple(e), [0] * self.ring.degree)[k] = rational(c)
        return {e: simplest(self.ring.basis.element(part)) for e, part in parts.items()}

    def __bool__(self) -> bool:
        return bool(self.native)

    def __add__(self, other: MPoly) -> MPoly:
        return NumberMPoly(self.ring, self.native + other.native)

    def __neg__(self) -> MPoly:
        return NumberMPoly(self.ring, -self.native)

    def __mul__(self, other: MPoly) -> MPoly:
        return self.ring.reduced(self.native * other.native)

    def divided_by(self, other: MPoly) -> MPoly | None:
        assert isinstance(other, NumberMPoly)
        cofactor, norm = other._rationalized
        quotient = (self * cofactor).native.divided_by(norm)
        return None if quotient is None else NumberMPoly(self.ring, quotient)

    def degree(self, variable: int) -> int:
        return self.native.degree(variable)

    def coefficients(self, variable: int) -> list[MPoly]:
        return [NumberMPoly(self.ring, c) for c in self.native.coefficients(variable)]

    def derivative(self, variable: int) -> MPoly:
        return NumberMPoly(self.ring, self.native.derivative(variable))

    def substitute(self, variable: int, value: MPoly) -> MPoly:
        return self.ring.reduced(self.native.substitute(variable, value.native))

    def _resultant(self, other: MPoly, variable: int) -> MPoly:
        return self.ring.reduced(self.native.resultant(other.native, variable))

    def _factor(self) -> list[tuple[MPoly, int]]:
        return factor_by_lifting(self)

    def _gcd(self, other: MPoly) -> MPoly:
        """Past the common factor over Q, any other divides both norms, and is tried in turn."""
        ring = self.ring
        parts = (c for f in (self, other) for c in f.native.coefficients(ring.size))
        common = common_factor(parts, ring.over_q.element(0))
        f, g = (NumberMPoly(ring, h.native // common) for h in (self, other))
        found: MPoly = NumberMPoly(ring, common)
        a: MPoly = f
        b: MPoly = g
        for norm, _ in f._rationalized[1].gcd(g._rationalized[1]).factor():
            split = _split(ring.backend, ring.domain, frozenset(norm.terms().items()))
            for factor in map(ring.from_terms, split):
                while (p := a.divided_by(factor)) and (q := b.divided_by(factor)):
                    a, b, found = p, q, found * factor
        return found

    @cached_property
    def _rationalized(self) -> tuple[MPoly, MPoly]:
        """A cofactor, and the product with it, which lies over Q; by Cayley and Hamilton."""
        ring, zero = self.ring, self.ring.over_q.element(0)
        if self.native.degree(ring.size) <= 0:
            return ring.element(1), self.native

        def dot(a: Iterable[MPoly], b: Iterable[MPoly]) -> MPoly:
            return sum((p * q for p, q in zip(a, b)), zero)

        multiples = (ring.reduced(self.native * ring.generator**k) for k in range(ring.degree))
        rows = [(f.native.coefficients(ring.size) + [zero] * ring.degree) for f in multiples]
        *higher, last = berkowitz([row[: ring.degree] for row in rows], ring.over_q.element(1), dot)
        cofactor = ring.element(0)
        for c in higher:
            cofactor = cofactor * self + NumberMPoly(ring, c)
        return cofactor, -last
