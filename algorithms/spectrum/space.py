"""The common zeros of coprime polynomials in three variables: curves, and points off them (§2.4).

After a shear of the last variable u, the quotient ring is a finitely generated K[u]-module. Its
torsion lies over the values of u at the isolated points, and its free part is the curves.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice, product

from casbridge.algorithms.polynomial.bareiss import common_divisor
from casbridge.algorithms.polynomial.polymat import PolyMat
from casbridge.algorithms.polynomial.rank_factorization import RankFactorization
from casbridge.algorithms.polynomial.staircase import finite_part
from casbridge.algorithms.spectrum.algebra import QuotientRing, generic_points
from casbridge.algorithms.spectrum.elimination import alternating, resultants
from casbridge.algorithms.spectrum.groebner import GroebnerBasis
from casbridge.algorithms.spectrum.orbit import Orbit
from casbridge.backends.interface import Field, MPoly, Ring
from casbridge.backends.interface.ring import Terms
from casbridge.backends.values import Domain, Polynomial, Scalar
from casbridge.backends.values.polynomial import Exponents


def points_and_curves(systems: Sequence[Sequence[MPoly]]) -> tuple[list[Orbit], list[Polynomial]]:
    """For the union of the zeros of one or two systems: the isolated points, and the reduced
    Gröbner basis of the polynomials that vanish on the rest."""
    ring = systems[0][0].ring
    K = ring.backend.native_field(Domain(ring.domain.numbers))
    if len(systems) == 1 and (found := generic_points(K, [f.terms() for f in systems[0]])):
        return found, []
    algebras = [QuotientRing.of(K, [f.terms() for f in system]) for system in systems]
    if all(algebra.is_finite for algebra in algebras):
        return [orbit for algebra in algebras for orbit in algebra.points()[0]], []
    (orbits, _), curves = _apart(ring, K, systems)
    return orbits, [Polynomial(ring.domain.symbols, f) for f in curves]


def isolated_points(systems: Sequence[Sequence[MPoly]]) -> tuple[list[Orbit], int]:
    """As ``Algebra.points``, for the product of one or two systems in two or three variables."""
    ring = systems[0][0].ring
    K = ring.backend.native_field(Domain(ring.domain.numbers))
    algebra = QuotientRing.of(K, _product(ring, K, systems))
    return algebra.points() if algebra.is_finite else _apart(ring, K, systems)[0]


def _product(ring: Ring, field: Field, systems: Sequence[Sequence[MPoly]]) -> list[Terms]:
    if len(systems) == 1:
        return [f.terms() for f in systems[0]]
    bases = (GroebnerBasis(field, [f.terms() for f in system]) for system in systems)
    first, second = (map(ring.from_terms, basis.members.values()) for basis in bases)
    return [(f * g).terms() for f, g in product(first, second)]


def _apart(
    ring: Ring, K: Field, systems: Sequence[Sequence[MPoly]]
) -> tuple[tuple[list[Orbit], int], list[Terms]]:
    basis = GroebnerBasis(K, _product(ring, K, systems))
    for shear in alternating():
        sheared = _sheared(ring, basis, shear)
        if sheared.pure_power(0) and sheared.pure_power(1):
            break
    curves = _sheared(ring, _curves(ring, sheared), shear, inverse=True).members.values()
    # This kills the local ring of each isolated point, so adding it changes no multiplicity.
    torsion = finite_part(_relations(sheared)[0])[1].charpoly()
    planes = ring.from_terms({(0, 0, k): c for k, c in enumerate(torsion.coefficients()) if c})
    planes = planes.substitute(2, _last_variable(ring, shear, inverse=True))
    candidates, weight = QuotientRing.of(K, [*basis.members.values(), planes.terms()]).points()
    return ([orbit for orbit in candidates if any(map(orbit.value, curves))], weight), list(curves)


def _last_variable(ring: Ring, shear: int, inverse: bool) -> MPoly:
    x, y, u = map(ring.variable, range(3))
    offset = x.scaled(shear) + y.scaled(shear * shear)
    return u - offset if inverse else u + offset


def _sheared(ring: Ring, basis: GroebnerBasis, shear: int, inverse: bool = False) -> GroebnerBasis:
    if not shear:
        return basis
    u = _last_variable(ring, shear, inverse)
    members = (ring.from_terms(f).substitute(2, u).terms() for f in basis.members.values())
    return GroebnerBasis(basis.field, members)


def _relations(basis: GroebnerBasis) -> tuple[PolyMat, list[Exponents]]:
    """Rows that present the quotient ring as a K[u]-module, and the generators of its columns."""
    K, generators = basis.field, basis.standard_monomials(2)
    leads = []
    for i, j, _ in generators:
        if powers := [k for a, b, k in basis.members if a <= i and b <= j]:
            leads.append((i, j, min(powers)))
    forms, monomials = basis.normal_forms([{lead: -1} for lead in leads])
    length = max((e[2] for e in leads + monomials), default=0) + 1
    rows = []
    for lead, form in zip(leads, forms.tolist()):
        terms: dict[Exponents, Scalar] = {lead: 1, **dict(zip(monomials, form))}
        rows.append(
            [K.poly([terms.get((i, j, k), 0) for k in range(length)]) for i, j, _ in generators]
        )
    return PolyMat(K, rows, len(generators)), generators


def _curves(ring: Ring, basis: GroebnerBasis) -> GroebnerBasis:
    """The ideal of the curves alone, without multiplicities.

    Over K(u) the ideal is finite, so squarefree eliminants make it radical (Seidenberg's lemma).
    Dropping the torsion then brings that radical back to K[u].
    """
    members = {lead: ring.from_terms(f) for lead, f in basis.members.items()}
    eliminants: list[Terms] = []
    for gone, kept in ((0, 1), (1, 0)):
        monic = members[basis.pure_power(gone) or ()]
        others = [f for f in members.values() if f is not monic]
        h = common_divisor(list(islice(resultants(monic, others, gone), 2)))
        eliminants.append((h // h.gcd(h.derivative(kept))).terms())
    basis = GroebnerBasis(basis.field, [*basis.members.values(), *eliminants])
    relations, generators = _relations(basis)
    if not finite_part(relations)[1].shape[0]:
        return basis
    saturated: list[Terms] = [
        {
            (i, j, k): c
            for (i, j, _), entry in zip(generators, row)
            for k, c in enumerate(entry.coefficients())
            if c
        }
        for row in RankFactorization(relations).V.rows
    ]
    return GroebnerBasis(basis.field, [*basis.members.values(), *saturated])
