"""Similarity modulo any m, in any order."""

from __future__ import annotations

from math import gcd

from casbridge.algorithms.integer.intertwiners import Rank, intertwiners_modulo
from casbridge.algorithms.integer.local import Maps, invertible_modulo
from casbridge.algorithms.integer.verdicts import PLAIN, integer_rows, verdict
from casbridge.algorithms.results import Verdict
from casbridge.backends.interface import Backend
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import (
    Table,
    Vectors,
    identity,
    multiply,
    transposed,
)
from casbridge.backends.values import Matrix, Polynomial
from casbridge.backends.values.display import shown
from casbridge.backends.values.matrix import is_integer
from casbridge.backends.values.scalar import residue


def similar_modulo(backend: Backend, first: Matrix, second: Matrix, modulus: int) -> Verdict:
    A, B = (reduced(integer_rows(matrix), modulus) for matrix in (first, second))
    relation = f"similar over Z/{shown(modulus)}"
    if len(A) != len(B):
        return verdict(relation, False, f"The orders differ: {len(A)} and {len(B)}.")
    where = f"modulo {shown(modulus)}"
    f, g = (charpoly_modulo(backend, X, modulus) for X in (A, B))
    if f != g:
        both = " and ".join(shown(Polynomial.univariate(h)) for h in (f, g))
        reason = f"The characteristic polynomials differ {where}: {both}."
        return verdict(relation, False, reason)
    found = identity(len(A)) if A == B else _conjugator(backend.integers, A, B, modulus)
    if isinstance(found, int):
        reason = f"No S with A·S ≡ S·B modulo {shown(found)} is invertible."
        return verdict(relation, False, reason)
    reason = f"A·T ≡ T·B {where} for a matrix T whose determinant is a unit."
    return verdict(relation, True, reason, Matrix(found))


def reduced(rows: Vectors, modulus: int) -> Table:
    return [[x % modulus for x in row] for row in rows]


def charpoly_modulo(backend: Backend, rows: Vectors, modulus: int) -> tuple[int, ...]:
    coefficients = backend.rationals.matrix(rows).charpoly().coefficients()
    return tuple(residue(c, modulus) for c in coefficients)


def _conjugator(Z: Integers, A: Vectors, B: Vectors, modulus: int) -> Table | int:
    def maps(forward: bool, part: int, rank: Rank) -> Maps:
        left, right = (A, B) if forward else (B, A)
        return intertwiners_modulo(Z, left, right, part, rank)

    return invertible_modulo(Z, len(A), maps, modulus)


def duals_are_similar(first: Matrix, second: Matrix, modulus: int) -> bool:
    """The same question of the transposes, in plain Python."""
    A, B = (transposed(reduced(integer_rows(X), modulus)) for X in (first, second))
    return not isinstance(_conjugator(PLAIN, A, B, modulus), int)


def conjugates_modulo(first: Matrix, second: Matrix, transform: Matrix, m: int) -> bool:
    if not is_integer(transform) or not transform.shape == first.shape == second.shape:
        return False
    A, B, T = map(integer_rows, (first, second, transform))
    return multiply(A, T, m) == multiply(T, B, m) and gcd(PLAIN.determinant(T), m) == 1
