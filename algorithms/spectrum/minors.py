"""The gcd and the common zeros of the largest nonzero minors, without listing those minors."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import comb
from typing import NamedTuple

from casbridge.algorithms.polynomial.bareiss import (
    Echelon,
    common_divisor,
    determinant,
    dot,
)
from casbridge.backends.interface import Backend, MPoly, Ring
from casbridge.backends.plain.integer_matrices import transposed
from casbridge.backends.values import Domain, Matrix, domain_of

Table = list[list[MPoly]]


class MinorIdeal(NamedTuple):
    """The minors of order ``rank`` have the gcd ``divisor``. Divided by it, they vanish just where
    all polynomials of one of the ``systems`` do; those of each system are coprime. If it is
    ``whole``, the product of the systems is the very ideal of those quotients."""

    rank: int
    divisor: MPoly
    systems: list[list[MPoly]]
    whole: bool = True


def in_ring(backend: Backend, matrix: Matrix, variables: Sequence[str]) -> tuple[Ring, Table]:
    ring = backend.ring(Domain(domain_of(matrix).numbers, tuple(variables)))
    return ring, [list(map(ring.element, row)) for row in matrix]


def minor_ideal(ring: Ring, table: Table, listed: int = 0) -> MinorIdeal:
    """The minor on rows R and columns C is d·p_R·q_C, for the coprime Plücker coordinates p of the
    column space and q of the row space. So one set of rows and one of columns tell all.

    So many minors of a side are ``listed`` even where fewer combinations would do.
    """
    one = ring.element(1)
    if len(table) > len(table[0]):
        table = transposed(table)
    echelon = Echelon(table, one)
    if not echelon.rank:
        return MinorIdeal(0, one, [])
    if len(free := echelon.free_columns) == 1:
        found = [(echelon.null_vector(free[0]), True)]
    elif free:
        found = [_maximal_minors([table[i] for i in echelon.rows], listed)]
    else:
        found = [([echelon.minor], True)]
    if echelon.rank < len(table):
        found.append(_maximal_minors([[row[j] for row in table] for j in echelon.columns], listed))
    sides = [side for side, _ in found]
    contents = list(map(common_divisor, sides))
    divisor = contents[0] if len(sides) == 1 else contents[0] * contents[1] // echelon.minor
    systems = [[f // content for f in side if f] for side, content in zip(sides, contents)]
    return MinorIdeal(
        echelon.rank,
        divisor.monic(),
        [system for system in systems if not any(f.is_constant for f in system)],
        all(whole for _, whole in found),
    )


def _maximal_minors(rows: Table, listed: int) -> tuple[list[MPoly], bool]:
    """Combinations of the maximal minors of r independent rows of length n, with the same gcd and,
    divided by it, the same common zeros; and whether they are the minors themselves.

    Read each row as a polynomial in t. Independent polynomials have a nonzero Wronskian, of degree
    at most r(n - r), so its values at r(n - r) + 1 points never all vanish on the Grassmannian.
    """
    ring = rows[0][0].ring
    zero, one = ring.element(0), ring.element(1)
    columns = [column for column in transposed(rows) if any(column)]
    r, n = len(rows), len(columns)
    needed = r * (n - r) + 1
    if n == r + 1:
        echelon = Echelon(transposed(columns), one)
        return echelon.null_vector(echelon.free_columns[0]), True
    if comb(n, r) <= max(2 * needed, listed):
        return [determinant(chosen, one) for chosen in combinations(columns, r)], True
    rows, wronskians = transposed(columns), []
    for t in range(-(needed // 2), needed - needed // 2):
        derivatives = [
            [ring.element(comb(j, i) * t ** (j - i)) for j in range(i, n)] for i in range(r)
        ]
        square = [[dot(row[i:], d, zero) for i, d in enumerate(derivatives)] for row in rows]
        wronskians.append(determinant(square, one))
    return wronskians, False
