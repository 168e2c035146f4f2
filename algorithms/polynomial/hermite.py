"""The Hermite form of a nonsingular polynomial matrix, by linear algebra on its eigenvectors."""

from __future__ import annotations

from casbridge.algorithms.polynomial.polymat import PolyMat
from casbridge.algorithms.polynomial.staircase import companion, deflate
from casbridge.backends.interface import Poly
from casbridge.backends.values import Scalar


def hermite_form(F: PolyMat) -> PolyMat:
    """The upper triangular H = U·F with U unimodular, a monic diagonal, and entries of lower
    degree above it.

    The solutions of F(d/dt)·v = 0 are v = X·exp(Mt)·c. A row Σ p_k·x^k is a combination of the rows
    of F just when Σ p_k·X·M^k = 0, so H lists the first relations among the Krylov sequences of the
    rows of X, from the last row up.
    """
    field, n = F.field, F.shape[0]
    A, B, starts = companion(F)
    finite = deflate(A, B)
    M, X = finite.B.solve(finite.A).T, finite.basis.select(starts).T
    basis = field.zeros(M.shape[0], 0)
    degrees: dict[int, int] = {}  # how many vectors of the basis each column gave, in its order

    def row(j: int, relation: list[Scalar]) -> list[Poly]:
        entries, start = [field.poly([])] * n, 0
        for column, degree in degrees.items():
            entries[column] = -field.poly(relation[start : start + degree])
            start += degree
        entries[j] += field.x ** degrees.get(j, 0)
        return entries

    rows: list[list[Poly]] = []
    j = n - 1
    while room := M.shape[0] - basis.shape[1]:
        known = field.hstack([basis, M.krylov(X.select(None, [j]), room + 1)])
        reduced, pivots = known.rref()
        degrees[j] = len(pivots) - basis.shape[1]
        basis = known.select(None, pivots)
        rows.append(row(j, reduced.select(None, [len(pivots)]).T.tolist()[0]))
        j -= 1
    rest = range(j, -1, -1)
    rows += map(row, rest, basis.solve(X.select(None, rest)).T.tolist())
    return PolyMat(field, rows[::-1])
