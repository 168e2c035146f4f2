"""Bareiss's fraction-free elimination, for polynomials in one variable or in several."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from casbridge.backends.interface import MPoly, Poly
from casbridge.backends.plain.elimination import (
    eliminate,
    first,
    fraction_free,
)

P = TypeVar("P", Poly, MPoly)


class Echelon(Generic[P]):
    """A row echelon form whose entries are minors of the given table.

    ``rows`` and ``columns`` are the places of the pivots, and ``minor`` is the determinant on
    them, with the rows in their original order. With a test for ``is_pivot``, such as not vanishing
    at a point, the places are those of the matrix at that point.
    """

    def __init__(
        self, table: Sequence[Sequence[P]], one: P, is_pivot: Callable[[P], bool] = bool
    ) -> None:
        self.width: int = len(table[0]) if table else 0
        self._zero: P = one.scaled(0)
        found = eliminate(table, fraction_free(one), first(is_pivot))
        self.rows, self.columns = found.places, found.columns
        # Each pivot row, from its pivot on.
        self.tails: list[list[P]] = [row[j:] for row, j in zip(found.rows, found.columns)]
        self.minor: P = found.last_pivot(one).scaled(found.sign)

    @property
    def rank(self) -> int:
        return len(self.rows)

    @property
    def free_columns(self) -> list[int]:
        return [j for j in range(self.width) if j not in self.columns]

    def null_vector(self, free: int, pivots: int | None = None) -> list[P]:
        """Cramer's null vector: ``minor`` in one free column, and zero in the other free ones.

        With ``pivots``, that of only so many of the first pivot rows.
        """
        vector = [self._zero] * self.width
        vector[free] = self.tails[pivots - 1][0] if pivots else self.minor
        for column, tail in reversed(list(zip(self.columns, self.tails))[:pivots]):
            vector[column] = -dot(tail[1:], vector[column + 1 :], self._zero) // tail[0]
        return vector


def dot(left: Sequence[P], right: Sequence[P], zero: P) -> P:
    return sum((a * b for a, b in zip(left, right) if a and b), zero)


def determinant(table: Sequence[Sequence[P]], one: P) -> P:
    echelon = Echelon(table, one)
    return echelon.minor if echelon.rank == len(table) else one.scaled(0)


def left_quotient(
    factor: Sequence[Sequence[P]], product: Sequence[Sequence[P]], one: P
) -> list[list[P]]:
    """The X with factor·X = product, known to be polynomial; the factor has full column rank."""
    n = len(factor[0])
    echelon = Echelon([list(a) + list(b) for a, b in zip(factor, product)], one)
    columns = [echelon.null_vector(j) for j in range(n, echelon.width)]
    return [[-column[i] // echelon.minor for column in columns] for i in range(n)]


def common_divisor(polynomials: Sequence[P]) -> P:
    """The monic greatest common divisor of one or more polynomials."""
    common = polynomials[0].monic()
    for polynomial in polynomials[1:]:
        common = common.gcd(polynomial)
    return common
