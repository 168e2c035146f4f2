"""Polynomials that vanish wherever the Jordan structure can change."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import count, islice

from casbridge.algorithms.degeneracies.family import Family, Table
from casbridge.algorithms.polynomial.bareiss import Echelon, common_divisor, determinant
from casbridge.backends.interface import MPoly

# Polynomials whose common zeros are meant.
System = list[MPoly]

# So many random minors rarely share a zero in the plane, unless all minors do.
_MINORS = 3


@dataclass
class Hypersurface:
    """The zeros of an irreducible polynomial: a curve, or with one parameter some points.

    ``is_simple`` marks a simple factor of the discriminant of the characteristic polynomial.
    """

    equation: MPoly
    is_simple: bool

    def avoids(self, f: MPoly) -> bool:
        """Whether f is not zero on all of it."""
        return bool(f) and f.divided_by(self.equation) is None


def hypersurfaces(family: Family) -> tuple[list[Hypersurface], list[System]]:
    """Those outside the poles on which the structure may not be the generic one, and systems with
    finitely many solutions that hold all other such points."""
    parts, systems = list(family.discriminant_parts()), []
    if not family.is_squarefree:
        for minors in _rank_conditions(family, family.radical, bool):
            parts.append((divisor := common_divisor(minors), 2))
            systems.append([minor // divisor for minor in minors])
    orders: dict[object, tuple[MPoly, int]] = {}
    for part, exponent in parts:
        for factor, multiplicity in part.factor():
            key = frozenset(factor.terms().items())
            orders[key] = factor, orders.get(key, (factor, 0))[1] + multiplicity * exponent
    found = (Hypersurface(f, order == 1 and family.is_squarefree) for f, order in orders.values())
    return [h for h in found if h.avoids(family.denominator)], systems


def is_special(family: Family, candidate: Hypersurface) -> bool:
    """Whether eigenvalues meet on all of it, or a power of the nilpotent radical(A) loses rank."""
    if family.is_squarefree or not all(candidate.avoids(f) for f, _ in family.discriminant_parts()):
        return True
    nilpotent = power = family.substituted_in(family.radical)
    while rank := Echelon(power, family.one).rank:
        if Echelon(power, family.one, candidate.avoids).rank < rank:
            return True
        power = family.product(power, nilpotent)
    return False


def where_it_is_derogatory(family: Family, curve: Hypersurface) -> System:
    """For a curve on which A is mostly cyclic."""
    determinants = filter(curve.avoids, map(family.krylov_determinant, count()))
    first = next(determinants)
    return [first] if first.is_constant else [first, *islice(determinants, _MINORS - 1)]


def where_ranks_fall(family: Family, curve: Hypersurface, distinct: int) -> list[System]:
    """For the points of a curve at which its ``distinct`` eigenvalues stay apart."""
    radical = family.radical
    if distinct < len(radical) - 1:
        radical = family.radical_with_roots(distinct)
        content = common_divisor(radical)
        radical = [c // content for c in radical]
    return list(_rank_conditions(family, radical, curve.avoids))


def _rank_conditions(
    family: Family, radical: list[MPoly], counts: Callable[[MPoly], bool]
) -> Iterator[System]:
    """For each power of the nilpotent radical(A), some minors of the order of its rank, where a
    polynomial ``counts`` as nonzero."""
    nilpotent = power = family.substituted_in(radical)
    while rank := Echelon(power, family.one, counts).rank:
        yield list(islice(filter(counts, _random_minors(family, power, rank)), _MINORS))
        power = family.product(power, nilpotent)


def _random_minors(family: Family, table: Table, order: int) -> Iterable[MPoly]:
    """Combinations of the minors of this order, by the Cauchy-Binet formula."""
    for bound in count(9):
        left = family.random_table(order, len(table), bound)
        right = family.random_table(len(table), order, bound)
        yield determinant(family.product(family.product(left, table), right), family.one)
