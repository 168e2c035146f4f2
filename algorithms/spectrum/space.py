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
from casbridge.algorithms.spectrum.elimination import alternating, resultants
from casbridge.algorithms.spectrum.groebner import GroebnerBasis
from casbridge.algorithms.spectrum.orbit import Orbit, orbits_of_algebra
from casbridge.backends.interface import MPoly, Ring
from casbridge.backends.interface.ring import Terms
from casbridge.backends.values import Domain, Polynomial, Scalar
from casbridge.backends.values.polynomial import Exponents


def points_and_curves(systems: Sequence[Sequence[MPoly]]) -> tuple[list[Orbit], list[Polynomial]]:
    """For the union of the zeros of one or two systems: the isolated points, and the reduced
    Gröbner basis of the polynomials that vanish on the rest."""
    ring = systems[0][0].ring
    K = ring.backend.field(Domain(ring.domain.numbers))
    bases = [GroebnerBasis(K, [f.terms() for f in system]) for system in systems]
    if all(map(_is_finite, bases)):
        return [orbit for basis in bases for orbit in _points(basis)], []
    basis = bases[0]
    if len(bases) == 2:
        first, second = (map(ring.from_terms, b.members.values()) for b in bases)
        basis = GroebnerBasis(K, [(f * g).terms() for f, g in product(first, second)])
    for shear in alternating():
        sheared = _sheared(ring, basis, shear)
        if sheared.pure_power(0) and sheared.pure_power(1):
            break
    curves = _sheared(ring, _curves(ring, sheared), shear, inverse=True).members.values()
    torsion = finite_part(_relations(sheared)[0])[1].charpoly().radical()
    planes = ring.from_terms({(0, 0, k): c for k, c in enumerate(torsion.coefficients()) if c})
    planes = planes.substitute(2, _last_variable(ring, shear, inverse=True))
    candidates = _points(GroebnerBasis(K, [*basis.members.values(), planes.terms()]))
    return (
        [orbit for orbit in candidates if any(map(orbit.value, curves))],
        [Polynomial(ring.domain.symbols, f) for f in curves],
    )


def _is_finite(basis: GroebnerBasis) -> bool:
    return all(basis.pure_power(k) is not None for k in range(3))


def _standard_monomials(basis: GroebnerBasis, variables: int) -> list[Exponents]:
    """Those in the first variables, each of which has a pure power among the leading monomials."""
    bounds = [sum(basis.pure_power(k) or ()) if k < variables else 1 for k in range(3)]
    return list(filter(basis.is_standard, product(*map(range, bounds))))


def _points(basis: GroebnerBasis) -> list[Orbit]:
    monomials = basis.normal_forms([], _standard_monomials(basis, 3))[1]
    if not monomials:
        return []
    operators = [
        basis.normal_forms([{(*e[:k], e[k] + 1, *e[k + 1 :]): 1} for e in monomials], monomials)[0]
        for k in range(3)
    ]
    unit = basis.field.matrix([[int(not any(e))] for e in monomials])
    return orbits_of_algebra([operator.T for operator in operators], unit)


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
    K, generators = basis.field, _standard_monomials(basis, 2)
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
