"""Polynomials in several variables in PARI, which nests them one variable at a time."""

from __future__ import annotations

from random import Random
from typing import Any

from casbridge.backends.generic.hensel import factor_by_lifting
from casbridge.backends.interface import Backend, MPoly, Ring
from casbridge.backends.interface.ring import OperatorMPoly, Terms
from casbridge.backends.pari.library import pari, variable
from casbridge.backends.pari.scalars import PariScalars
from casbridge.backends.values import Domain, Scalar


class PariRing(Ring):
    def __init__(self, backend: Backend, domain: Domain) -> None:
        super().__init__(backend, domain)
        self.scalars = PariScalars(domain)

    def from_terms(self, terms: Terms) -> MPoly:
        return PariMPoly(self, self.scalars.from_terms(terms))


class PariMPoly(OperatorMPoly):
    __slots__ = ()
    ring: PariRing

    def _new(self, native: Any) -> MPoly:
        return PariMPoly(self.ring, pari.simplify(native))

    def _symbol(self, variable: int) -> Any:
        return self.ring.scalars.symbols[variable]

    def terms(self) -> Terms:
        return self.ring.scalars.terms(self.native)

    def divided_by(self, other: MPoly) -> MPoly | None:
        """An image refutes most that do not divide, which would cost PARI a gcd."""
        f, g = self.native, other.native
        if g.type() == "t_POL" and f:
            top, bottom = specialized(f, g.variable()), specialized(g, g.variable())
            if top is not None and bottom is not None and top % bottom:
                return None
        quotient = pari.simplify(f / g)
        return PariMPoly(self.ring, quotient) if _is_polynomial(quotient) else None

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
        """PARI's own packs all variables into one, which is exponential in their number."""
        return factor_by_lifting(self)

    def _resultant(self, other: MPoly, variable: int) -> MPoly:
        return self._new(pari.polresultant(self.native, other.native, self._symbol(variable)))


def specialized(f: Any, main: Any) -> Any | None:
    """f with fixed integers for its other symbols, or None if that lowers its degree in ``main``.

    A common factor of two polynomials shows in these images too.
    """
    others = [v for v in pari.variables(f) if v not in (main, variable(0))]
    values = [Random(str(v)).randrange(2**16) for v in others]
    image = pari.substvec(f, others, values) if others else f  # cypari2 fails on empty lists
    return image if image and pari.poldegree(image, main) == pari.poldegree(f, main) else None


def _is_polynomial(x: Any) -> bool:
    kind = x.type()
    return all(map(_is_polynomial, x.Vec())) if kind == "t_POL" else kind != "t_RFRAC"
