"""Rechecking a similarity, or a reason against one, on no engine.

Each step skips zeros, so a sparse matrix costs little and its blocks keep their own fields.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import prod

from casbridge.algorithms.similarity.diagonal import (
    Entry,
    diagonal_blocks,
    nonzero_entries,
)
from casbridge.backends.plain.integer_matrices import hermite_modulo
from casbridge.backends.values import Matrix, Scalar, linear
from casbridge.backends.values.matrix import Rows, is_integer, mapped, product, rows_of
from casbridge.backends.values.scalar import residue

# Fuller matrices are multiplied faster as tables.
_SPARSE = 1 / 4


def conjugates(A: Matrix, T: Matrix, B: Matrix, prime: int = 0) -> bool:
    """Whether T is invertible and A·T = T·B."""
    return intertwines(A, T, B, prime) and _is_invertible(T, prime)


def determinants_differ(first: Matrix, second: Matrix, point: int) -> bool:
    """Whether the characteristic polynomials differ at the point."""
    shift = Matrix.identity(first.shape[0]) * point
    A, B = first - shift, second - shift
    if is_integer(A) and is_integer(B):
        return linear.determinants_differ(A, B)
    a, b = (
        prod(linear.determinant(rows_of(block)) for block, copies in blocks for _ in copies)
        for blocks in map(diagonal_blocks, (A, B))
    )
    return a != b


def ranks_differ(first: Matrix, second: Matrix, factor: Sequence[Scalar], prime: int) -> bool:
    """Whether some power of the polynomial has different ranks at the two matrices."""

    def reduced(rows: Rows) -> Rows:
        return [[residue(x, prime) for x in row] for row in rows] if prime else rows

    terms = [
        (sign * len(copies), reduced(linear.polynomial_at(factor, rows_of(block))))
        for sign, matrix in ((1, first), (-1, second))
        for block, copies in diagonal_blocks(matrix)
    ]
    powers, ranks = [N for _, N in terms], list[int]()
    while ranks != (ranks := [rank(P, prime) for P in powers]):
        if sum(weight * r for (weight, _), r in zip(terms, ranks)):
            return True
        powers = [reduced(product(P, N)) for (_, N), P in zip(terms, powers)]
    return False


def intertwines(A: Matrix, T: Matrix, B: Matrix, prime: int = 0) -> bool:
    """Whether A·T = T·B, modulo the prime if there is one."""
    if A.shape[1] != T.shape[0] or B.shape != (T.shape[1],) * 2:
        return False
    a, t, b = map(nonzero_entries, (A, T, B))
    if len(t) > _SPARSE * prod(T.shape):
        if prime:
            return not any(map(any, mapped(A @ T - T @ B, lambda x: residue(x, prime))))
        return linear.products_agree([A, T], [T, B])
    left, right = _sparse_product(a, t), _sparse_product(t, b)
    pairs = ((left.get(place, 0), right.get(place, 0)) for place in {*left, *right})
    return all(not residue(x - y, prime) if prime else x == y for x, y in pairs)


def rank(rows: Rows, prime: int = 0) -> int:
    if not prime:
        return linear.rank(rows)
    hermite = hermite_modulo([[residue(x, prime) for x in row] for row in rows], prime)
    return sum(row[k] == 1 for k, row in enumerate(hermite))


def are_independent(entries: Sequence[Entry], count: int, prime: int = 0) -> bool:
    """Whether the columns are, of which there are so many. One whose only entry is alone in its
    row is independent of all the others."""
    in_row, in_column = Counter(i for i, _, _ in entries), Counter(j for _, j, _ in entries)
    rest = {
        (i, j): x
        for i, j, x in entries
        if in_row[i] > 1 or in_column[j] > 1 or (prime and not residue(x, prime))
    }
    rows, columns = (sorted({place[k] for place in rest}) for k in (0, 1))
    vectors = [[rest.get((i, j), 0) for i in rows] for j in columns]
    if len(in_column) < count or not vectors:
        return len(in_column) == count
    if prime:
        return rank(vectors, prime) == len(vectors)
    return linear.are_independent(vectors)


def _is_invertible(T: Matrix, prime: int) -> bool:
    return T.shape[0] == T.shape[1] and are_independent(nonzero_entries(T), T.shape[0], prime)


def _sparse_product(left: Sequence[Entry], right: Sequence[Entry]) -> dict[tuple[int, int], Scalar]:
    rows: dict[int, list[Entry]] = {}
    for entry in right:
        rows.setdefault(entry[0], []).append(entry)
    total: dict[tuple[int, int], Scalar] = {}
    for i, k, x in left:
        for _, j, y in rows.get(k, ()):
            total[i, j] = total.get((i, j), 0) + x * y
    return total
