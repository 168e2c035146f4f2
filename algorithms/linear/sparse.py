"""Elimination on entries ±1, which leaves a sparse integer matrix a small dense core."""

from __future__ import annotations

from collections import defaultdict
from heapq import heapify, heappop, heappush
from itertools import compress

from casbridge.backends.plain.integer_matrices import Table, Vectors

Row = dict[int, int]

_SMALL_ORDER, _SPARSE = 30, 1 / 8


def is_sparse(rows: Vectors) -> bool:
    if len(rows) <= _SMALL_ORDER:
        return False
    return sum(len(row) - row.count(0) for row in rows) < _SPARSE * len(rows) * len(rows[0])


def without_units(table: Vectors) -> tuple[int, Table]:
    """A count and a core, such that the table is equivalent over Z to I ⊕ core ⊕ 0.

    To keep the fill low, each pivot is in the shortest row that has one, and there in the shortest
    column.
    """
    if not is_sparse(table):
        return 0, list(map(list, table))
    rows = [{j: row[j] for j in compress(range(len(row)), row)} for row in table]
    columns: dict[int, set[int]] = defaultdict(set)
    for i, row in enumerate(rows):
        for j in row:
            columns[j].add(i)
    waiting, count = [(len(row), i) for i, row in enumerate(rows)], 0
    heapify(waiting)
    while waiting:
        size, i = heappop(waiting)
        top = rows[i]
        if size != len(top) or not (units := [j for j, x in top.items() if x in (1, -1)]):
            continue
        pivot = min(units, key=lambda j: len(columns[j]))
        rows[i], count = {}, count + 1
        for j in top:
            columns[j].remove(i)
        for k in list(columns[pivot]):
            row, factor = rows[k], rows[k][pivot] * top[pivot]
            for j, x in top.items():
                if entry := row.get(j, 0) - factor * x:
                    row[j] = entry
                    columns[j].add(k)
                else:
                    del row[j]
                    columns[j].remove(k)
            heappush(waiting, (len(row), k))
    kept = [j for j, places in columns.items() if places]
    return count, [[row.get(j, 0) for j in kept] for row in rows if row]
