"""Hermite's form of a large matrix, from a few linear systems.

The rows of a nonsingular S span the integer v for which v·S⁻¹ is integral. A few random columns
of S⁻¹'s span nearly always say as much, and the determinant proves it when they do.
"""

from __future__ import annotations

from math import prod
from random import Random

from casbridge.backends.interface import Backend
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain import integer_matrices
from casbridge.backends.plain.integer_matrices import Table, Vectors, identity, transposed
from casbridge.backends.values import Domain, Matrix

_SMALL_ORDER, _COLUMNS = 20, 4
_PRIME = 2**31 - 1


def hermite(backend: Backend, rows: Vectors) -> Table:
    """``Integers.hermite``, also of a table without entries."""
    integers = backend.integers
    if not any(map(any, rows)):
        return []
    if min(len(rows), len(rows[0])) < _SMALL_ORDER:
        return integers.hermite(rows)
    if len(rows) == len(rows[0]) and (determinant := integers.determinant(rows)):
        return _of_nonsingular(integers, rows, determinant)
    reduced, scale = integers.echelon(rows)
    pivots = list(map(integer_matrices.leading_column, reduced))
    narrow = [[row[j] for j in pivots] for row in rows]
    chosen = backend.field(Domain(characteristic=_PRIME)).matrix(Matrix(narrow)).T.pivots()
    if len(chosen) < len(pivots):
        return integers.hermite(rows)
    square = [narrow[i] for i in chosen]
    basis = _of_nonsingular(integers, square, integers.determinant(square))
    others = [narrow[i] for i in sorted(set(range(len(rows))) - set(chosen))]
    basis = integer_matrices.hermite(others, basis)
    return [[x // scale for x in row] for row in integers.multiply(basis, reduced)]


def _of_nonsingular(integers: Integers, square: Vectors, determinant: int) -> Table:
    random = Random(0)
    right = [[random.getrandbits(16) for _ in range(_COLUMNS)] for _ in square]
    basis = _relations(*integers.solve(square, right))
    if prod(row[k] for k, row in enumerate(basis)) == abs(determinant):
        return basis
    # S has many invariant factors. In the coordinates of this basis, only the small ones are left.
    rest = transposed(integers.solve(transposed(basis), transposed(square))[0])
    exponent = integers.solve(rest, identity(len(rest)))[1]
    *rows, last = integers.multiply(integers.hermite_modulo(rest, exponent), basis)
    return integer_matrices.hermite([last], rows)


def _relations(X: Vectors, modulus: int) -> Table:
    """The Hermite basis of the v with v·X ≡ 0, from its last row up. Only the few columns whose
    pivot is not 1 are worked on: ``small`` is the Hermite basis of [X | I] on those."""
    n, count = len(X), len(X[0])
    small, columns, basis = identity(count, modulus), list[int](), identity(n)
    for i in reversed(range(n)):
        row = [*X[i], *[0] * len(columns)]
        for k, top in enumerate(small):
            if quotient := row[k] // top[k]:
                row = [x - quotient * y for x, y in zip(row, top)]
        if any(row[:count]):
            widened = [[*r[:count], int(r is row), *r[count:]] for r in (*small, row)]
            small, columns = integer_matrices.hermite_modulo(widened, modulus), [i, *columns]
            row = small[count]
        for j, x in zip(columns, row[count:]):
            basis[i][j] = x
    return basis
