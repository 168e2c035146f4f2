"""Singular values, from the characteristic polynomial of the smaller of A*·A and A·A*."""

from __future__ import annotations

from itertools import chain
from math import prod

from casbridge.algorithms.similarity.eigenvalues import ordered_roots, roots
from casbridge.backends.interface import Backend, Poly
from casbridge.backends.values import Matrix, Scalar, algebraic, divide, domain_of, simplest
from casbridge.backends.values.algebraic import sign
from casbridge.backends.values.functions import from_atoms, in_atoms
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.signs import is_nonnegative, is_proven_real
from casbridge.backends.values.substitution import absolute, radical


def singular_values(backend: Backend, A: Matrix) -> tuple[Scalar, ...]:
    adjoint = A.H
    left, right = map(backend.field(domain_of(A, adjoint)).matrix, (A, adjoint))
    gram = left @ right if A.shape[0] < A.shape[1] else right @ left
    coefficients = gram.charpoly().coefficients()
    nullity = next(k for k, c in enumerate(coefficients) if c)
    field = backend.field(domain_of(coefficients))
    f = field.poly(coefficients[nullity:])
    if field.domain.symbols:
        groups = [[x for x in _roots(g) for _ in range(count)] for g, count in f.factor()]
        squares = list(chain(*groups))
        if len(groups) > 1:  # ascending, as far as that can be proven
            squares = sorted(
                squares, key=lambda x: sum(bool(is_nonnegative(x - y)) for y in squares)
            )
        values = list(map(_square_root, squares))
    else:
        both = ordered_roots(f.compose(field.x * field.x).factor())
        values = [x for x, count in both if sign(algebraic(x)) > 0 for _ in range(count)]
    return (*map(simplest, reversed(values)), *[0] * nullity)


def _roots(f: Poly) -> list[Scalar]:
    """Ascending; they are real, so the formula for a quadratic has no choice of branch."""
    if f.degree != 2:
        return [*roots(f)]
    c, b, _ = f.coefficients()
    gap = _square_root(simplest(b * b - 4 * c))
    return [simplest(divide(x - b, 2)) for x in (-gap, gap)]


def _square_root(x: Scalar) -> Scalar:
    """With the squares of real factors taken out."""
    top, bottom = (
        prod(g ** (k // 2) for f, k in p.factor() if is_proven_real(g := from_atoms(f)))
        for p in fraction_parts(in_atoms(x))
    )
    if top == bottom == 1:
        return radical(x, 2)
    return absolute(top) * divide(radical(divide(x * bottom**2, top**2), 2), absolute(bottom))
