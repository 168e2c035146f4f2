"""The one loop of Gaussian elimination, for entries of any kind, and two ways to clear a column.

Only the checker has another.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from operator import floordiv
from typing import Any, NamedTuple

Row = list[Any]
# Given the entries that could be a column's pivot: the position of the one to take, if any.
Pick = Callable[[Row], int | None]
# Given the pivot's row and column: that row as it is kept, and what clears the column in another.
Clearing = Callable[[Row, int], tuple[Row, Callable[[Row], Row]]]


class Eliminated(NamedTuple):
    """The pivot ``rows``, the ``places`` where they stood, their pivots' ``columns``, and the
    ``sign`` of the permutation that would sort the places."""

    rows: list[Row]
    places: list[int]
    columns: list[int]
    sign: int

    def last_pivot(self, one: Any) -> Any:
        return self.rows[-1][self.columns[-1]] if self.rows else one


def first(is_pivot: Callable[[Any], object] = bool) -> Pick:
    return lambda column: next((k for k, x in enumerate(column) if is_pivot(x)), None)


def cheapest(cost: Callable[[Any], int]) -> Pick:
    def pick(column: Row) -> int | None:
        nonzero = (k for k, x in enumerate(column) if x)
        return min(nonzero, key=lambda k: cost(column[k]), default=None)

    return pick


def eliminate(
    table: Iterable[Iterable[Any]],
    clearing: Clearing,
    pick: Pick | None = None,
    upwards: bool = False,
) -> Eliminated:
    """Column by column; ``upwards`` also clears above each pivot, as Gauss and Jordan do."""
    waiting, pick = [list(row) for row in table], pick or first()
    origins, width = list(range(len(waiting))), len(waiting[0]) if waiting else 0
    rows, places, columns, sign = list[Row](), list[int](), list[int](), 1
    for j in range(width):
        if not waiting or (k := pick([row[j] for row in waiting])) is None:
            continue
        top, clear = clearing(waiting.pop(k), j)
        waiting = list(map(clear, waiting))
        rows = [*(map(clear, rows) if upwards else rows), top]
        place = origins.pop(k)
        sign *= (-1) ** sum(earlier > place for earlier in places)
        places.append(place)
        columns.append(j)
    return Eliminated(rows, places, columns, sign)


def fraction_free(
    one: Any, quotient: Callable[[Any, Any], Any] = floordiv, upwards: bool = False
) -> Clearing:
    """Bareiss's, for one elimination: each entry stays a minor of the table, so that its
    ``quotient`` by the previous pivot is exact. Only ``upwards`` are the columns before the pivot
    kept up."""
    zero, pivots = one - one, [one]

    def clearing(top: Row, j: int) -> tuple[Row, Callable[[Row], Row]]:
        previous, pivot, tail = pivots[-1], top[j], top[j + 1 :]
        pivots.append(pivot)

        def clear(row: Row) -> Row:
            lead = row[j]
            head = [x and quotient(pivot * x, previous) for x in row[:j]] if upwards else row[:j]
            rest = [quotient(pivot * x - lead * y, previous) for x, y in zip(row[j + 1 :], tail)]
            return [*head, zero, *rest]

        return top, clear

    return clearing


def by_division(
    monic: Callable[[Row], Row], less: Callable[[Sequence[Any], Any, Sequence[Any]], Row]
) -> Clearing:
    """Over a field. ``monic`` divides a row by its first entry, and ``less(row, c, other)`` is
    row - c·other."""

    def clearing(top: Row, j: int) -> tuple[Row, Callable[[Row], Row]]:
        tail = monic(top[j:])
        return top[:j] + tail, lambda r: r[:j] + less(r[j:], r[j], tail) if r[j] else r

    return clearing
