"""Polynomials in several variables as SymPy's sparse ``PolyElement``."""

from __future__ import annotations

from sympy import ZZ
from sympy.polys.modulargcd import modgcd_multivariate
from sympy.polys.polyerrors import HeuristicGCDFailed

from casbridge.backends.generic.hensel import factor_by_lifting
from casbridge.backends.interface import Backend, MPoly, Ring
from casbridge.backends.interface.ring import OperatorMPoly, Terms
from casbridge.backends.sympy.scalars import SympyScalars
from casbridge.backends.values import Domain


class SympyRing(Ring):
    def __init__(self, backend: Backend, domain: Domain) -> None:
        super().__init__(backend, domain)
        self.scalars = SympyScalars(domain)

    def from_terms(self, terms: Terms) -> MPoly:
        return SympyMPoly(self, self.scalars.from_terms(terms))


class SympyMPoly(OperatorMPoly):
    __slots__ = ()
    ring: SympyRing

    def terms(self) -> Terms:
        return self.ring.scalars.terms(self.native)

    def divided_by(self, other: MPoly) -> MPoly | None:
        quotient, remainder = self.native.div(other.native)
        return None if remainder else self._new(quotient)

    def degree(self, variable: int) -> int:
        return max((int(exponents[variable]) for exponents in self.native), default=-1)

    @property
    def term_count(self) -> int:
        return len(self.native)

    @property
    def is_constant(self) -> bool:
        return bool(self.native.is_ground)

    def monic(self) -> MPoly:
        return self._new(self.native.monic())

    def derivative(self, variable: int) -> MPoly:
        return self._new(self.native.diff(self.native.ring.gens[variable]))

    def substitute(self, variable: int, value: MPoly) -> MPoly:
        result = self.ring.element(0)
        for c in reversed(self.coefficients(variable)):
            result = result * value + c
        return result

    def _gcd(self, other: MPoly) -> MPoly:
        try:
            return self._new(self.native.gcd(other.native))
        except HeuristicGCDFailed:  # only over Q; the modular gcd is slower, and cannot fail
            ring = self.native.ring
            integral = ring.clone(domain=ZZ)
            f, g = (p.native.clear_denoms()[1].set_ring(integral) for p in (self, other))
            return self._new(modgcd_multivariate(f, g)[0].set_ring(ring))

    def _factor(self) -> list[tuple[MPoly, int]]:
        """SymPy's own picks small points at random, and may never end if they are unlucky."""
        return factor_by_lifting(self)

    def _resultant(self, other: MPoly, variable: int) -> MPoly:
        m, n = self.degree(variable), other.degree(variable)
        if m < n:  # SymPy swaps such arguments without changing the sign
            return other._resultant(self, variable).scaled(-1 if m * n % 2 else 1)
        ring = self.native.ring
        # SymPy eliminates the first variable of the ring.
        symbols = sorted(ring.symbols, key=lambda symbol: symbol != ring.symbols[variable])
        f, g = (p.native.set_ring(ring.clone(symbols=tuple(symbols))) for p in (self, other))
        resultant = f.resultant(g)
        return self._new(resultant.set_ring(ring) if ring.ngens > 1 else ring.ground_new(resultant))
