"""What is wrong with a spectrum."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from itertools import pairwise
from math import prod

from casbridge.algorithms.polynomial.compressions import invariants
from casbridge.algorithms.polynomial.polymat import coefficient_matrices
from casbridge.algorithms.spectrum.conjugates import SMALL_DEGREE, Conjugates
from casbridge.algorithms.spectrum.orbit import Orbit
from casbridge.algorithms.spectrum.point import Point, names_of, place_of
from casbridge.algorithms.spectrum.recheck import minors
from casbridge.algorithms.spectrum.recheck.modular import Place
from casbridge.algorithms.spectrum.recheck.zeros import combination, zero_problems
from casbridge.algorithms.spectrum.result import Spectrum
from casbridge.backends.interface import Backend, MPoly, Poly, Ring
from casbridge.backends.interface.ring import Terms
from casbridge.backends.plain.ball import Ball
from casbridge.backends.plain.elimination import (
    eliminate,
    fraction_free,
)
from casbridge.backends.values import Domain, Matrix, domain_of, linear
from casbridge.backends.values.algebraic import compare, enclosure
from casbridge.backends.values.matrix import rows_of
from casbridge.backends.values.polynomial import Exponents

_BITS = 160


def spectrum(
    backend: Backend, F: Matrix, domain: Domain, found: Spectrum, equations: Sequence[Matrix] = ()
) -> list[str]:
    """The points' ``vectors`` solve the ``equations``, if there are any."""
    if found.variables != domain.symbols:
        return ["it has other variables"]
    if len(domain.symbols) == 1 and backend.field(Domain(domain.numbers)).is_closed:
        numbers = domain_of(F, [f for f, _ in found.regular]).numbers  # the factors are linear
        domain = Domain(numbers, domain.symbols)
    ring = backend.ring(domain)
    rank, d, ideal = minor_ideal(ring, F)
    if rank != found.rank:
        return [f"the normal rank is {rank}"]
    if problems := list(_factor_problems(ring, d, found)):
        return problems
    if ring.size == 1 and (found.singular or found.residual):
        return ["in one variable there are only factors"]
    if ring.size > 1 and found.points != tuple(p for p in found.singular if p.isolated):
        return ["the points are not the isolated ones"]
    check = _Points(backend, ring, found.points if ring.size == 1 else found.singular)
    curves = list(map(ring.element, found.residual))
    for seed in range(2):  # a prime may divide something, and then a right answer looks wrong
        place = Place(backend, domain.numbers, seed)
        problems = [
            *check.against(place, ideal, ring.element(1) if ring.size == 1 else d, curves),
            *check.null_spaces(place, F, equations),
        ]
        if not problems:
            break
    return list(dict.fromkeys(problems))


def minor_ideal(ring: Ring, F: Matrix) -> tuple[int, MPoly, list[MPoly]]:
    """The rank, the gcd of the minors, and the polynomials whose zeros are the points."""
    if ring.size == 1:
        (name,), K = ring.domain.symbols, ring.backend.field(Domain(ring.domain.numbers))
        found = invariants(list(map(K.matrix, coefficient_matrices(F, name))))
        d = prod((ring.element(f.value(name)) for f in found.factors), start=ring.element(1))
        return found.rank, d.monic(), [d]
    rank = minors.rank(ring, F)
    listed = minors.minors(ring, F, rank)
    d = minors.divisor(listed)
    return rank, d, [f // d for f in listed]


def _factor_problems(ring: Ring, d: MPoly, found: Spectrum) -> Iterator[str]:
    factors = [(ring.element(f), k) for f, k in found.regular]
    if any(k < 1 for _, k in factors) or d != prod((f**k for f, k in factors), start=d**0):
        yield "the factors do not multiply to the gcd of the minors"
    if len(dict(found.regular)) < len(factors) or any(f.factor() != [(f, 1)] for f, _ in factors):
        yield "the factors are not distinct, monic and irreducible"


class _Points:
    def __init__(self, backend: Backend, ring: Ring, points: Sequence[Point]) -> None:
        self._ring, self._points = ring, points
        self._members: dict[Conjugates, list[Point]] = {}
        for point in points:
            self._members.setdefault(place_of(point)[0], []).append(point)
        self._orbits = [(c.orbit(backend), members) for c, members in self._members.items()]

    def against(
        self, place: Place, ideal: Sequence[MPoly], d: MPoly, curves: Sequence[MPoly]
    ) -> Iterator[str]:
        for orbit, members in self._orbits:
            if sorted(place_of(p)[1] for p in members) != list(range(orbit.modulus.degree)):
                yield "a conjugate of a point is left out or repeated"
            if len({(p.isolated, p.rank, p.multiplicity) for p in members}) > 1:
                yield "conjugate points differ"
            if any(_values(orbit, [f.terms() for f in ideal])):
                yield "a point is no solution"
            if members[0].isolated != any(_values(orbit, [d.terms()])):
                yield "a point is called isolated on a curve, or the other way round"
        counted = [(orbit, members[0].multiplicity) for orbit, members in self._orbits]
        yield from zero_problems(place, ideal, counted, curves)
        yield from self._as_shown(combination(place, ideal).terms())

    def null_spaces(self, place: Place, F: Matrix, equations: Sequence[Matrix]) -> Iterator[str]:
        for orbit, (point, *_) in self._orbits:
            if point.rank != self._rank(place, F, orbit):
                yield "the rank at a point is wrong"
            if orbit.modulus.degree > SMALL_DEGREE:
                continue
            there = dict(zip(self._ring.domain.symbols, point.coordinates))
            for W, N in [(F, point.kernel), *(zip(equations, point.vectors) if equations else ())]:
                nullity = W.shape[1] - self._rank(place, W, orbit)
                if N.shape != (W.shape[1], nullity) or linear.rank(rows_of(N)) < nullity:
                    yield "the vectors at a point are no basis of the null space"
                elif any(map(any, W.subs(there) @ N)):
                    yield "a vector at a point is not in the null space"

    def _as_shown(self, f: Terms) -> Iterator[str]:
        """The orbits are proven exactly; discs tie the numbers that are shown to them."""
        names = list(map(names_of, self._points))
        if any(next(filter(None, map(compare, a, b)), 0) >= 0 for a, b in pairwise(names)):
            yield "the points are not distinct and in order"
        for point, name in zip(self._points, names):
            discs = [enclosure(x, _BITS) for x in name]
            if not _disc(f, discs).contains_zero:
                yield "the coordinates that are shown are no solution"
            if not all(enclosure(x, 32).meets(disc) for x, disc in zip(point.coordinates, discs)):
                yield "the coordinates are not those that are shown"

    def _rank(self, place: Place, W: Matrix, orbit: Orbit) -> int:
        w = min((f for f, _ in place.poly(orbit.modulus).factor()), key=lambda f: f.degree)
        tops = [place.poly(f) % w for f in orbit.numerators]
        there = Orbit(w, tops, place.poly(orbit.denominator) % w)
        rows = [_values(there, [place.terms(self._ring.element(x).terms()) for x in r]) for r in W]
        return len(eliminate(rows, fraction_free(w // w, lambda x, _: x % w)).rows)


def _values(orbit: Orbit, polynomials: Sequence[Terms]) -> list[Poly]:
    """At the points, all times one power of the denominator."""
    K, degree = orbit.modulus.field, max((sum(e) for f in polynomials for e in f), default=0)
    parts = [*orbit.numerators, orbit.denominator]

    @cache
    def power(k: int, exponent: int) -> Poly:
        return parts[k] ** exponent

    @cache
    def monomial(e: Exponents) -> Poly:
        return prod(map(power, range(len(parts)), (*e, degree - sum(e))), start=K.poly([1]))

    sums = (sum((monomial(e).scaled(c) for e, c in f.items()), K.poly([])) for f in polynomials)
    return [f % orbit.modulus for f in sums]


def _disc(f: Terms, point: Sequence[Ball]) -> Ball:
    terms = (
        reduce(Ball.times, (x for x, k in zip(point, e) for _ in range(k)), enclosure(c, _BITS))
        for e, c in f.items()
    )
    return reduce(Ball.plus, terms)
