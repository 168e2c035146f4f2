"""Elimination on entries ±1, which leaves a sparse integer matrix a small dense core."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import compress

from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import Table, Vectors, transposed

Row = dict[int, int]

_SMALL_ORDER, _SPARSE = 30, 1 / 8


def is_sparse(rows: Vectors) -> bool:
    if len(rows) <= _SMALL_ORDER:
        return False
    return sum(len(row) - row.count(0) for row in rows) < _SPARSE * len(rows) * len(rows[0])


def without_units(table: Vectors) -> tuple[int, Table]:
    """A count and a core, such that the table is equivalent over Z to I ⊕ core ⊕ 0."""
    if not is_sparse(table):
        return 0, list(map(list, table))
    rows = _sparse(table)
    count = sum(1 for _ in _eliminating(rows))
    return count, _core(rows)[0]


def smith_with_transforms(
    integers: Integers, table: Vectors, width: int
) -> tuple[list[int], Table, Table]:
    """``Integers.smith``, with the steps on units repeated on two sparse identities."""
    if any(table) and not is_sparse(table):
        return integers.smith(table)
    rows = _sparse(table)
    left, right = ({k: {k: 1} for k in range(n)} for n in (len(table), width))
    done: tuple[list[Row], list[Row]] = [], []
    for i, pivot, top, factors in _eliminating(rows):
        row, column = left.pop(i), right.pop(pivot)
        for k, factor in factors.items():
            _subtract(left[k], factor, row)
        for j in top.keys() - {pivot}:
            _subtract(right[j], top[j] * top[pivot], column)
        done[0].append({j: x * top[pivot] for j, x in row.items()})
        done[1].append(column)
    core, *places = _core(rows)
    diagonal, U, V = integers.smith(core) if core else ([], [], [])

    def whole(first: list[Row], rest: dict[int, Row], mixed: list[int], T: Table, n: int) -> Table:
        middle = _dense([rest.pop(k) for k in mixed], range(n))
        middle = middle and integers.multiply(T, middle)
        return [*_dense(first, range(n)), *middle, *_dense(rest.values(), range(n))]

    U = whole(done[0], left, places[0], U, len(table))
    V = whole(done[1], right, places[1], transposed(V), width)
    return [1] * len(done[0]) + diagonal, U, transposed(V)


def _sparse(table: Vectors) -> list[Row]:
    return [{j: row[j] for j in compress(range(len(row)), row)} for row in table]


def _dense(rows: Iterable[Row], columns: Sequence[int]) -> Table:
    return [[row.get(j, 0) for j in columns] for row in rows]


def _core(rows: list[Row]) -> tuple[Table, list[int], list[int]]:
    """The rows and columns that are not zero, and their places."""
    columns = sorted(set[int]().union(*rows))
    return _dense(filter(None, rows), columns), [i for i, row in enumerate(rows) if row], columns


def _subtract(row: Row, factor: int, top: Row) -> None:
    for j, x in top.items():
        if entry := row.get(j, 0) - factor * x:
            row[j] = entry
        else:
            del row[j]


def _eliminating(rows: list[Row]) -> Iterator[tuple[int, int, Row, Row]]:
    """Removes pivots from the rows, and yields the place of each, its row, and the multiples of
    that row that the others lost. To keep the fill low, a pivot is in the shortest row that has a
    unit, and there in the shortest column."""
    columns: dict[int, set[int]] = defaultdict(set)
    for i, row in enumerate(rows):
        for j in row:
            columns[j].add(i)
    waiting = sorted((len(row), i) for i, row in enumerate(rows))
    while waiting:
        size, i = heappop(waiting)
        top = rows[i]
        if size != len(top) or not (units := [j for j, x in top.items() if x in (1, -1)]):
            continue
        pivot, rows[i] = min(units, key=lambda j: len(columns[j])), {}
        factors = {k: rows[k][pivot] * top[pivot] for k in columns[pivot] - {i}}
        for k, factor in factors.items():
            _subtract(rows[k], factor, top)
            heappush(waiting, (len(rows[k]), k))
        for j in top:
            columns[j] = {k for k in columns[j].union(factors) if j in rows[k]}
        yield i, pivot, top, factors
