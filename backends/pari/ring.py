"""Polynomials in several variables in PARI, which nests them one variable at a time."""

from __future__ import annotations

from typing import Any

from casbridge.backends.interface import Backend, MPoly, Ring
from casbridge.backends.interface.ring import Terms
from casbridge.backends.pari.factoring import factor_over
from casbridge.backends.pari.library import pari
from casbridge.backends.pari.lifting import exact_quotient, factor_by_lifting
from casbridge.backends.pari.scalars import Scalars
from casbridge.backends.values import Domain, Scalar


class PariRing(Ring):
    def __init__(self, backend: Backend, domain: Domain) -> None:
        super().__init__(backend, domain)
        self.scalars = Scalars(domain)

    def from_terms(self, terms: Terms) -> MPoly:
        return PariMPoly(self, self.scalars.from_terms(terms))


class PariMPoly(MPoly):
    __slots__ = ()
    ring: PariRing

    def _new(self, native: Any) -> MPoly:
        return PariMPoly(self.ring, pari.simplify(native))

    def _symbol(self, variable: int) -> Any:
        return self.ring.scalars.symbols[variable]

    def terms(self) -> Terms:
        return self.ring.scalars.terms(self.native)

    def __bool__(self) -> bool:
        return bool(self.native)

    def __add__(self, other: MPoly) -> MPoly:
        return self._new(self.native + other.native)

    def __neg__(self) -> MPoly:
        return self._new(-self.native)

    def __mul__(self, other: MPoly) -> MPoly:
        return self._new(self.native * other.native)

    def divided_by(self, other: MPoly) -> MPoly | None:
        quotient = exact_quotient(self.native, other.native)
        return None if quotient is None else PariMPoly(self.ring, quotient)

    def degree(self, variable: int) -> int:
        return int(pari.poldegree(self.native, self._symbol(variable))) if self else -1

    @property
    def leading(self) -> Scalar:
        lead = self.native
        while lead.type() == "t_POL" and lead:
            lead = next(c for c in lead.Vec() if c)
        return next(iter(self.ring.scalars.terms(lead).values()), 0)

    def coefficients(self, variable: int) -> list[MPoly]:
        powers, symbol = range(self.degree(variable) + 1), self._symbol(variable)
        return [self._new(pari.polcoef(self.native, k, symbol)) for k in powers]

    def derivative(self, variable: int) -> MPoly:
        return self._new(pari.deriv(self.native, self._symbol(variable)))

    def substitute(self, variable: int, value: MPoly) -> MPoly:
        return self._new(pari.subst(self.native, self._symbol(variable), value.native))

    def _gcd(self, other: MPoly) -> MPoly:
        if self.is_constant or other.is_constant:
            return self.ring.element(1)
        return self._new(pari.gcd(self.native, other.native))

    def _factor(self) -> list[tuple[MPoly, int]]:
        modulus = self.ring.scalars.modulus
        over_q = modulus is None and not self.ring.domain.characteristic
        factors = factor_by_lifting(self.native) if over_q else factor_over(self.native, modulus)
        return [(self._new(factor), exponent) for factor, exponent in factors]

    def _resultant(self, other: MPoly, variable: int) -> MPoly:
        return self._new(pari.polresultant(self.native, other.native, self._symbol(variable)))
