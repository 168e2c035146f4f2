"""The Smith form over K[x]: alone from a constant matrix, with transforms from a Hermite form."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, pairwise
from random import Random

from casbridge.algorithms.polynomial.bareiss import dot
from casbridge.algorithms.polynomial.determinantal import has_few_minors, invariants_by_minors
from casbridge.algorithms.polynomial.hermite import hermite_form
from casbridge.algorithms.polynomial.polymat import PolyMat
from casbridge.algorithms.polynomial.rank_factorization import RankFactorization
from casbridge.algorithms.polynomial.staircase import finite_part
from casbridge.algorithms.similarity.blocks import invariant_factors, primary_structure
from casbridge.algorithms.similarity.diagonal import assembled
from casbridge.backends.interface import Backend, Poly
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Domain, Matrix, Scalar
from casbridge.backends.values.matrix import from_blocks


def smith_form(backend: Backend, matrix: Matrix, variable: str) -> Matrix:
    """The form alone, which costs far less than its transforms."""
    diagonal = smith_diagonal(PolyMat.read(backend, matrix, variable))
    return diagonal_matrix([f.value(variable) for f in diagonal], matrix.shape)


@stored("smith_transforms")
def smith_transforms(backend: Backend, matrix: Matrix, variable: str) -> tuple[Matrix, Matrix]:
    """The unimodular (left, right) for which left·matrix·right is the form."""
    by_columns = RankFactorization(PolyMat.read(backend, matrix, variable))
    by_rows = RankFactorization(by_columns.delta.T)
    left, right = _nonsingular_smith(by_rows.delta.T)
    return (
        by_rows.W_times(left.T).T.value(variable),
        by_columns.W_times(right).value(variable),
    )


def smith_by_euclid(
    backend: Backend, matrix: Matrix, variable: str, prime: int
) -> tuple[Matrix, Matrix, Matrix]:
    """(left, form, right), by divisions on [F I; I 0]. It suits GF(p), where coefficients cannot
    grow and there may be too few constants for a random choice."""
    field, (m, n) = backend.field(Domain(characteristic=prime)), matrix.shape
    bordered = [[matrix, Matrix.identity(m)], [Matrix.identity(n), matrix.T * 0]]
    T, k = PolyMat.over(field, from_blocks(bordered), variable).rows, 0
    while places := [(T[i][j].degree, i, j) for i in range(k, m) for j in range(k, n) if T[i][j]]:
        _, i, j = min(places)
        T[k], T[i] = T[i], T[k]
        for row in T:
            row[k], row[j] = row[j], row[k]
        scale = T[k][k].monic() // T[k][k]
        top = T[k] = [f * scale for f in T[k]]
        for i in range(k + 1, m):
            if q := T[i][k] // top[k]:
                T[i] = [f - q * g for f, g in zip(T[i], top)]
        for j in range(k + 1, n):
            if q := top[j] // top[k]:
                for row in T:
                    row[j] -= q * row[k]
        if any(top[k + 1 : n]) or any(row[k] for row in T[k + 1 : m]):
            continue
        undivided = (row for row in T[k + 1 : m] if any(f % top[k] for f in row[k + 1 : n]))
        if other := next(undivided, None):
            T[k] = [f + g for f, g in zip(top, other)]
        else:
            k += 1
    whole = PolyMat(field, T).value(variable)
    return whole[:m, n:], whole[:m, :n], whole[m:, :n]


def smith_diagonal(F: PolyMat) -> list[Poly]:
    """The nonzero invariant polynomials, each dividing the next."""
    if has_few_minors(F.shape):
        return [invariant for invariant, _ in invariants_by_minors(F)]
    rank, operator = finite_part(F)
    factors = invariant_factors(primary_structure(operator, split=False))
    return [F.field.poly([1])] * (rank - len(factors)) + factors


def diagonal_matrix(diagonal: Sequence[Scalar], shape: tuple[int, int]) -> Matrix:
    return assembled(shape[0], ((k, k, x) for k, x in enumerate(diagonal)), shape[1])


def _nonsingular_smith(F: PolyMat) -> tuple[PolyMat, PolyMat]:
    """For almost every constant R, the Hermite form of F·R is the Smith form times a unit
    triangular matrix. Where it is not, a division below fails, and another R is drawn."""
    field, n, random = F.field, F.shape[0], Random(0)
    for bound in count():
        draws = [[random.randint(-bound, bound) for _ in range(i)] for i in range(n)]
        R = PolyMat.over(field, Matrix([*row, 1, *[0] * (n - len(row) - 1)] for row in draws))
        mixed = F @ R
        H = hermite_form(mixed)
        diagonal = [row[k] for k, row in enumerate(H.rows)]
        if not any(b % a for a, b in pairwise(diagonal)) and not any(
            f % d for row, d in zip(H.rows, diagonal) for f in row
        ):
            break
    unit = [[f // d for f in row] for row, d in zip(H.rows, diagonal)]
    inverse = PolyMat.identity(field, n).rows  # its columns
    for j, column in enumerate(inverse):
        for i in reversed(range(j)):
            column[i] = -dot(unit[i][i + 1 :], column[i + 1 :], field.poly([]))
    return H.over_nonsingular(mixed), R @ PolyMat(field, inverse).T
