"""Congruences that need square roots only: between matrices that elimination makes diagonal."""

from __future__ import annotations

from collections.abc import Callable
from math import isqrt
from typing import NamedTuple

from casbridge.algorithms.congruence.diagonal import Orthogonal, diagonal_matrix, orthogonal_basis
from casbridge.algorithms.congruence.kinds import adjoint, in_engine
from casbridge.algorithms.congruence.singular_part import Splitting
from casbridge.algorithms.enclosures import real_sign
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.values import (
    AlgebraicNumber,
    Element,
    Matrix,
    Scalar,
    divide,
    domain_of,
    simplest,
)
from casbridge.backends.values.joining import embed
from casbridge.backends.values.towers import principal_root

# More roots than this share one tower, which is faster than one for each entry but reads worse.
_FEW_ROOTS = 8


class Matching(NamedTuple):
    """left·diag(√ratios)·back is a congruence, and back = right⁻¹. Under P*AP the ratios are
    positive."""

    left: Mat
    right: Mat
    back: Mat
    ratios: list[Scalar]


def matching(A: Splitting, B: Splitting) -> Matching | None:
    """For congruent matrices whose regular parts are equal, diagonal, skew or self-adjoint."""
    field, rank = A.A.field, A.regular.shape[0]
    if A.regular == B.regular:
        return Matching(A.transform, B.transform, B.transform.inverse(), [1] * A.A.shape[0])
    if (both := _diagonalized([A.regular, B.regular], A.star)) is None:
        return None
    ours, theirs = both
    partners = _partners(ours.entries, theirs.entries)
    ratios = [simplest(divide(b, ours.entries[j])) for b, j in zip(theirs.entries, partners)]
    left, right = (
        field.hstack([P.select(None, range(rank)) @ basis, P.select(None, range(rank, P.shape[1]))])
        for P, basis in ((A.transform, ours.basis.select(None, partners)), (B.transform, theirs[0]))
    )
    # The Gram matrix is nearly diagonal, so this is much faster than inverting the basis.
    products = adjoint(theirs.basis, B.star) @ B.regular
    dual = (products @ theirs.basis).inverse() @ products
    undone = B.transform.inverse()
    back = field.vstack(
        [dual @ undone.select(range(rank)), undone.select(range(rank, undone.shape[0]))]
    )
    return Matching(left, right, back, ratios + [1] * sum(A.sizes))


def exact_transform(found: Matching) -> Matrix | None:
    """None if it needs the square root of an expression in symbols."""
    left, _, back, ratios = found
    if not all(map(is_number, ratios)):
        return None
    roots = [simplest(principal_root(x, 2)) for x in ratios]
    if any(isinstance(x, Element) for x in roots):
        if len(roots) > _FEW_ROOTS and not any(isinstance(x, Element) for x in ratios):
            tower = domain_of(roots).numbers
            roots = [embed(x, tower) for x in roots]
        return left.value() @ diagonal_matrix(roots) @ back.value()
    return (left @ left.field.matrix(diagonal_matrix(roots)) @ back).value()


def diagonalizing_basis(backend: Backend, first: Matrix, second: Matrix, star: bool) -> Matrix:
    """An R for which each column of transform·R has only one square root."""
    found = matching(*(Splitting(X, star) for X in in_engine(backend, first, second, star=star)))
    return Matrix.identity(first.shape[0]) if found is None else found.right.value()


def is_plain_pair(first: Matrix, second: Matrix, star: bool) -> bool:
    """Whether two congruent matrices are skew or self-adjoint."""
    return all(X.T == -X for X in (first, second)) or first == adjoint(first, star)


def is_number(x: Scalar) -> bool:
    return not isinstance(x, Element) or isinstance(x, AlgebraicNumber)


def is_positive(x: Scalar) -> bool:
    return is_number(x) and x == x.conjugate() and real_sign(x) > 0


def is_rational_square(x: Scalar) -> bool:
    if isinstance(x, Element):
        return False
    return x > 0 and all(isqrt(n) ** 2 == n for n in (x.numerator, x.denominator))


def _diagonalized(pair: list[Mat], star: bool) -> list[Orthogonal] | None:
    """For two congruent nonsingular matrices: if A = ω·A†, then the same holds for B."""
    A, tables = pair[0], [X.tolist() for X in pair]
    if all(X.T == -X and (not star or X.H == X.T) for X in pair):
        return [orthogonal_basis(X, skew=True) for X in pair]
    if A == adjoint(A, star):
        return list(map(orthogonal_basis, pair))
    if all(sum(map(bool, row)) == 1 and row[k] for rows in tables for k, row in enumerate(rows)):
        one = A.field.identity(A.shape[0])
        return [Orthogonal(one, [row[k] for k, row in enumerate(rows)]) for rows in tables]
    rows = tables[0]
    j = next(j for j, x in enumerate(rows[0]) if x)
    if not (star and rows[j][0]):
        return None
    if A != A.H.scaled(omega := divide(rows[0][j], rows[j][0].conjugate())):
        return None
    # Any z = ω·z̄ makes A/z Hermitian.
    entries = (x for rows in tables for row in rows for x in row)
    z = simplest(1 + omega) or next(filter(None, (x - x.conjugate() for x in entries)))
    return [orthogonal_basis(X.scaled(divide(1, z))) for X in pair]


def _partners(ours: list[Scalar], theirs: list[Scalar]) -> list[int]:
    """For each of their entries one of ours, at a ratio with as simple a root as possible."""
    tests: list[Callable[[Scalar], bool]] = [is_rational_square, is_positive, bool]
    partners: dict[int, int] = {}
    free = list(range(len(ours)))
    for suits in tests:
        for k in sorted(set(range(len(theirs))) - set(partners)):
            j = next((j for j in free if suits(simplest(divide(theirs[k], ours[j])))), None)
            if j is not None:
                partners[k] = j
                free.remove(j)
    return [partners[k] for k in range(len(theirs))]
