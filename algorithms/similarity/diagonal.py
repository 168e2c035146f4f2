"""A matrix as the direct sum of its diagonal blocks, up to a permutation; no engine is needed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, compress

from casbridge.backends.values import Matrix, Scalar
from casbridge.backends.values.matrix import rows_of

Places = Sequence[int]
Entry = tuple[int, int, Scalar]


def diagonal_blocks(matrix: Matrix) -> list[tuple[Matrix, list[Places]]]:
    """Each distinct block, with the rows (and columns) of each of its copies."""
    groups = _connected(matrix)
    if len(groups) == 1:
        return [(matrix, groups)]
    copies: dict[Matrix, list[Places]] = {}
    for places in groups:
        copies.setdefault(principal(matrix, places), []).append(places)
    return list(copies.items())


def principal(matrix: Matrix, places: Places) -> Matrix:
    """The submatrix on these rows and the same columns."""
    rows = rows_of(matrix)
    if len(places) == len(rows):
        return matrix
    return Matrix([rows[i][j] for j in places] for i in places)


def common_blocks(
    first: Matrix, second: Matrix
) -> tuple[list[tuple[int, int]], list[int], list[int]]:
    """The rows that correspond in blocks which both matrices have, and the other rows of each.

    By the Krull-Schmidt theorem, the matrices are similar just when what is left of them is.
    """
    theirs = dict(diagonal_blocks(second))
    pairs = [
        pair
        for block, copies in diagonal_blocks(first)
        for mine, other in zip(copies, theirs.get(block, ()))
        for pair in zip(mine, other)
    ]
    rows = set(range(first.shape[0]))
    return pairs, sorted(rows - {i for i, _ in pairs}), sorted(rows - {j for _, j in pairs})


def nonzero_entries(matrix: Matrix) -> list[Entry]:
    return [(i, j, row[j]) for i, row in _nonzero_rows(matrix) for j in _support(row)]


def assembled(order: int, entries: Iterable[Entry], columns: int | None = None) -> Matrix:
    """The matrix with these entries, and zeros elsewhere; its zero rows are one object."""
    zeros = (0,) * (order if columns is None else columns)
    filled: dict[int, list[Entry]] = {}
    for entry in entries:
        if type(entry[2]) is not int or entry[2]:
            filled.setdefault(entry[0], []).append(entry)

    def row(i: int) -> Sequence[Scalar]:
        if i not in filled:
            return zeros
        cells: list[Scalar] = list(zeros)
        for _, j, x in filled[i]:
            cells[j] = x
        return cells

    return Matrix(map(row, range(order)), len(zeros))


def block_diagonal(blocks: Iterable[Matrix]) -> Matrix:
    """``Matrix.direct_sum`` of square blocks, at little cost for each zero row."""
    entries: list[Entry] = []
    order = 0
    for block in blocks:
        entries += [(order + i, order + j, x) for i, j, x in nonzero_entries(block)]
        order += block.shape[0]
    return assembled(order, entries)


def _connected(matrix: Matrix) -> list[Places]:
    """The components of the graph that has an edge for each nonzero entry."""
    label = list(range(matrix.shape[0]))
    members = {i: [i] for i in label}
    for i, row in _nonzero_rows(matrix):
        *smaller, largest = sorted({label[i], *compress(label, row)}, key=lambda k: len(members[k]))
        for j in chain.from_iterable(map(members.pop, smaller)):
            label[j] = largest
            members[largest].append(j)
        if len(members) == 1:
            break
    return [*sorted(map(sorted, members.values()))]


def _nonzero_rows(matrix: Matrix) -> Iterable[tuple[int, Sequence[Scalar]]]:
    zeros = None
    for i, row in enumerate(rows_of(matrix)):
        if row is not zeros and any(row):
            yield i, row
        else:
            zeros = row


def _support(row: Sequence[Scalar]) -> Iterable[int]:
    return compress(range(len(row)), row)
