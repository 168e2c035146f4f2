"""The polynomials modulo an ideal with finitely many zeros, as matrices of multiplication."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import cast

from casbridge.algorithms.lazy import Later
from casbridge.algorithms.spectrum.groebner import GroebnerBasis
from casbridge.algorithms.spectrum.macaulay import parametrization
from casbridge.algorithms.spectrum.orbit import (
    Coefficients,
    Orbit,
    orbits_of_algebra,
    simple_points,
)
from casbridge.backends.interface import Backend, Field, Mat
from casbridge.backends.interface.ring import Terms
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Domain
from casbridge.backends.values.polynomial import Exponents


class QuotientRing:
    """The ``basis`` has the variables in reverse. Multiplying by its last variable mostly shifts
    the monomials, and the points are to be sorted by our first."""

    def __init__(self, basis: GroebnerBasis) -> None:
        self.basis = basis
        self.variables = len(next(iter(basis.members)))
        self.is_finite = basis.is_finite(self.variables)

    @staticmethod
    def of(field: Field, generators: Iterable[Terms]) -> QuotientRing:
        """They are not all zero."""
        return QuotientRing(
            GroebnerBasis(field, ({e[::-1]: c for e, c in f.items()} for f in generators))
        )

    def points(self) -> tuple[list[Orbit], int]:
        """The orbits with their multiplicities, and the w for which t = x + w·y + w²·z."""
        if not self._monomials:
            return [], 0
        K, one, places = self.basis.field, (0,) * self.variables, range(self.variables)
        elements = self._columns([one, *(_times(one, k) for k in places)])
        first = self.multiplication(0)
        if (charpoly := first.charpoly()).gcd(charpoly.derivative()).degree:
            operators = [first, *map(self.multiplication, places[1:])]
            return orbits_of_algebra(operators, elements.select(None, [0]))
        orbits = simple_points(first, charpoly, elements)
        later = [Later(K.backend, _eliminant, K.domain, self.basis.members, k) for k in places]
        for orbit in orbits:
            orbit.eliminants, orbit.smooth = later, True
        return orbits, 0

    def multiplication(self, variable: int) -> Mat:
        return self._columns([_times(e, variable) for e in self._monomials])

    @cached_property
    def _monomials(self) -> list[Exponents]:
        return self.basis.normal_forms([], self.basis.standard_monomials(self.variables))[1]

    def _columns(self, monomials: Iterable[Exponents]) -> Mat:
        return self.basis.normal_forms([{e: 1} for e in monomials], self._monomials)[0].T


def generic_points(field: Field, system: Sequence[Terms]) -> list[Orbit] | None:
    """The zeros in three variables, where ``parametrization`` finds them."""
    backend = cast(Backend, field.backend)
    if not field.domain.is_rational or not (found := parametrization(backend, system)):
        return None
    w, *tops = found
    factors, tops = [f for f, _ in w.factor()], [w.derivative() * field.x, *tops]
    later = [Later(backend, _system_eliminant, system, k) for k in range(3)]
    return [Orbit(f, [g % f for g in tops], w.derivative() % f, later, True, 1) for f in factors]


@stored("system_eliminant")
def _system_eliminant(backend: Backend, system: Sequence[Terms], k: int) -> Coefficients:
    turned = [{(*e[k:], *e[:k]): c for e, c in f.items()} for f in system]
    if found := parametrization(backend, turned):
        return found[0].monic().coefficients()
    return QuotientRing.of(backend.rationals, system).multiplication(k).charpoly().coefficients()


def _times(monomial: Exponents, variable: int) -> Exponents:
    return tuple(e + (k == len(monomial) - 1 - variable) for k, e in enumerate(monomial))


@stored("algebra_eliminant")
def _eliminant(
    backend: Backend, domain: Domain, members: Mapping[Exponents, Terms], k: int
) -> Coefficients:
    algebra = QuotientRing(GroebnerBasis.known(backend.field(domain), members))
    return algebra.multiplication(k).charpoly().coefficients()
