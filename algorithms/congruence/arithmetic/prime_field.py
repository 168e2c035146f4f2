"""Symmetric and skew forms over GF(p).

The rank decides, together with the discriminant for a symmetric form and odd p, or with whether the
form is alternating for p = 2 (Albert).
"""

from __future__ import annotations

from itertools import count
from math import prod

from casbridge.algorithms.congruence.arithmetic.padic import jordan_blocks
from casbridge.algorithms.congruence.diagonal import orthogonal_basis
from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.plain.integer_matrices import Table, multiply
from casbridge.backends.plain.integer_primes import jacobi
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix
from casbridge.backends.values.scalar import residue


def invariants_modulo(A: Mat) -> tuple[int, str | None]:
    """The rank, and what else classifies the form, in words; None if it is of neither kind."""
    p, pivots = A.field.domain.characteristic, A.pivots()
    if A.T == -A and not any(row[k] for k, row in enumerate(A.tolist())):
        return len(pivots), "alternating"
    if A.T != A:
        return len(pivots), None
    if p == 2:
        return len(pivots), "symmetric but not alternating"
    is_square = jacobi(residue(A.select(pivots, pivots).det(), p), p) > 0
    return len(pivots), f"symmetric with a {'square' if is_square else 'non-square'} discriminant"


def key_modulo(backend: Backend, matrix: Matrix, p: int) -> tuple[object, bool]:
    found = invariants_modulo(*over_own_field(backend, matrix, prime=p))
    return found, found[1] is not None


@stored("prime_field_congruence")
def transform_modulo(backend: Backend, first: Matrix, second: Matrix, p: int) -> Matrix:
    U, V = (_standard_basis(backend, A) for A in over_own_field(backend, first, second, prime=p))
    return V.solve(U).T.value()


def _standard_basis(backend: Backend, A: Mat) -> Mat:
    """Rows in which the form is a sum of planes, or diag(1, …, 1, d) with d = 1 or the least
    non-square; then zeros."""
    p = A.field.domain.characteristic
    if invariants_modulo(A)[1] == "alternating":
        return orthogonal_basis(A, skew=True).basis.T
    if p == 2:
        blocks, radical = jordan_blocks(integer_rows(A.value()), 2, 2)
        basis = [block.basis[0] for block in blocks if len(block.basis) == 1]
        for plane in (block.basis for block in blocks if len(block.basis) == 2):
            basis[-1:] = multiply([[1, 1, 0], [1, 0, 1], [1, 1, 1]], [basis[-1], *plane], 2)
        return A.field.matrix(basis + radical)

    def root(a: int) -> int:
        return a % p and backend.integers.square_root_modulo(a % p, p)

    columns, diagonal = orthogonal_basis(A)
    rows: Table = list(map(list, integer_rows(columns.T.value())))
    entries = [residue(x, p) for x in diagonal if x]
    for k in range(len(entries) - 1):  # ax² + by² = 1 turns diag(a, b) into diag(1, ab)
        a, b = entries[k : k + 2]
        y = next(y for y in count() if jacobi(a * (1 - b * y * y), p) >= 0)
        x = root((1 - b * y * y) * pow(a, -1, p))
        rows[k : k + 2] = multiply([[x, y], [-b * y, a * x]], rows[k : k + 2], p)
        entries[k : k + 2] = 1, a * b % p
    last = prod(entries)
    d = next(d for d in count(1) if jacobi(d * last, p) > 0)
    scale = root(d * pow(last, -1, p))
    rows[len(entries) - 1] = [scale * x for x in rows[len(entries) - 1]]
    return A.field.matrix(rows)
