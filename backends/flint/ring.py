"""Polynomials in several variables over Q in FLINT."""

from __future__ import annotations

from flint import fmpq_mpoly_ctx
from flint.utils.flint_exceptions import DomainError

from casbridge.backends.flint.rationals import from_flint, to_flint
from casbridge.backends.interface import Backend, MPoly, Ring
from casbridge.backends.interface.ring import OperatorMPoly, Terms
from casbridge.backends.values import Domain, Scalar


class FlintRing(Ring):
    def __init__(self, backend: Backend, domain: Domain) -> None:
        super().__init__(backend, domain)
        self.context = fmpq_mpoly_ctx.get(("v", self.size), "lex")

    def from_terms(self, terms: Terms) -> MPoly:
        return FlintMPoly(self, self.context.from_dict({e: to_flint(c) for e, c in terms.items()}))


class FlintMPoly(OperatorMPoly):
    __slots__ = ()
    ring: FlintRing

    def terms(self) -> Terms:
        return {tuple(map(int, e)): from_flint(c) for e, c in self.native.terms()}

    def __bool__(self) -> bool:
        return not self.native.is_zero()

    def __sub__(self, other: MPoly) -> MPoly:
        return self._new(self.native - other.native)

    def divided_by(self, other: MPoly) -> MPoly | None:
        try:
            return self._new(self.native / other.native)
        except DomainError:
            return None

    def degree(self, variable: int) -> int:
        return int(self.native.degrees()[variable])

    @property
    def is_constant(self) -> bool:
        return bool(self.native.is_constant())

    @property
    def term_count(self) -> int:
        return len(self.native)

    @property
    def total_degree(self) -> int:
        return int(self.native.total_degree())

    @property
    def leading(self) -> Scalar:
        return from_flint(self.native.leading_coefficient()) if self else 0

    def coefficients(self, variable: int) -> list[MPoly]:
        x, rest, parts = self.ring.context.gen(variable), self.native, []
        while not rest.is_zero():
            rest, part = divmod(rest, x)
            parts.append(self._new(part))
        return parts

    def derivative(self, variable: int) -> MPoly:
        return self._new(self.native.derivative(variable))

    def substitute(self, variable: int, value: MPoly) -> MPoly:
        if value.is_constant:
            return self._new(self.native.subs({variable: to_flint(value.leading)}))
        images = list(self.ring.context.gens())
        images[variable] = value.native
        return self._new(self.native.compose(*images))

    def _gcd(self, other: MPoly) -> MPoly:
        return self._new(self.native.gcd(other.native))

    def _factor(self) -> list[tuple[MPoly, int]]:
        return [(self._new(f), int(exponent)) for f, exponent in self.native.factor()[1]]

    def _resultant(self, other: MPoly, variable: int) -> MPoly:
        return self._new(self.native.resultant(other.native, variable))
