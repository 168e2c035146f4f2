"""Ranks and minors, straight from their definitions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from math import comb

from casbridge.algorithms.polynomial.bareiss import Echelon, determinant
from casbridge.backends.errors import Undecided
from casbridge.backends.interface import MPoly, Ring
from casbridge.backends.values import Matrix

_MOST_MINORS = 5000


def rank(ring: Ring, F: Matrix) -> int:
    return Echelon([list(map(ring.element, row)) for row in F], ring.element(1)).rank


def minors(ring: Ring, F: Matrix, order: int) -> list[MPoly]:
    """The nonzero ones of this order."""
    if not order:
        return [ring.element(1)]
    m, n = F.shape
    if comb(m, order) * comb(n, order) > _MOST_MINORS:
        raise Undecided(f"the second method would need more than {_MOST_MINORS} minors")
    table = [list(map(ring.element, row)) for row in F]
    found = (
        determinant([[row[j] for j in columns] for row in rows], ring.element(1))
        for rows in combinations(table, order)
        for columns in combinations(range(n), order)
    )
    return list(filter(None, found))


def divisor(polynomials: Sequence[MPoly]) -> MPoly:
    return reduce(MPoly.gcd, polynomials).monic()
