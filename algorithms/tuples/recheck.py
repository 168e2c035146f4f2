"""The second method for tuples: all n² unknowns, and determinants of random solutions.

Too few draws can make it miss an invertible solution. That has a chance of about 2⁻³⁰, and could
only let an error of the first method pass.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from random import Random

from casbridge.algorithms.integer.recheck_similarity import has_invertible_member
from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.backends.interface import Backend
from casbridge.backends.plain.integer_matrices import folded
from casbridge.backends.values import Matrix


def intertwines(
    backend: Backend, first: Sequence[Matrix], second: Sequence[Matrix], T: Matrix, prime: int
) -> bool:
    """Whether T is an invertible solution."""
    if not T.shape == first[0].shape == second[0].shape:
        return False
    S, *both = over_own_field(backend, T, *first, *second, prime=prime)
    return bool(S.det()) and all(A @ S == S @ B for A, B in zip(both, both[len(first) :]))


def are_similar(
    backend: Backend, first: Sequence[Matrix], second: Sequence[Matrix], prime: int
) -> bool:
    if (n := first[0].shape[0]) != second[0].shape[0]:
        return False
    field = over_own_field(backend, *first, *second, prime=prime)[0].field
    places, solutions = list(product(range(n), repeat=2)), field.identity(n * n)
    for A, B in zip(map(list, first), map(list, second)):
        left = [[A[i][k] if j == m else 0 for k, m in places] for i, j in places]
        right = [[B[m][j] if i == k else 0 for k, m in places] for i, j in places]
        solutions @= ((field.matrix(left) - field.matrix(right)) @ solutions).kernel()
    if solutions.is_empty:
        return False
    if prime:
        basis = [folded(row, n) for row in integer_rows(solutions.T.value())]
        return has_invertible_member(backend.integers, basis, prime)
    random = Random(0)
    weights = [[random.randrange(n << 30)] for _ in range(solutions.shape[1])]
    return bool((solutions @ field.matrix(weights)).reshaped(n, n).det())
