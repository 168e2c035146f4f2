"""Similarity modulo any m, in any order."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from math import gcd
from operator import add

from casbridge.algorithms.integer.cancelling import cancelled
from casbridge.algorithms.integer.intertwiners import Rank, intertwiners_modulo
from casbridge.algorithms.integer.layers import factors_of
from casbridge.algorithms.integer.local import Maps, invertible_modulo
from casbridge.algorithms.integer.verdicts import PLAIN, integer_rows, verdict
from casbridge.algorithms.results import Verdict
from casbridge.algorithms.similarity.similar import similar
from casbridge.backends.errors import Unsupported
from casbridge.backends.interface import Backend
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import (
    Table,
    Vectors,
    identity,
    multiply,
    transposed,
)
from casbridge.backends.plain.integer_primes import small_factors
from casbridge.backends.values import Matrix, Polynomial
from casbridge.backends.values.display import shown
from casbridge.backends.values.matrix import is_integer
from casbridge.backends.values.scalar import residue

# Above this order, repeated eigenvalues can make the intertwiners too many to list.
_SMALL_ORDER = 10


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
    if A == B:
        found: Table | int = identity(len(A))
    elif len(A) <= _SMALL_ORDER:
        found = _conjugator(backend.integers, A, B, modulus)
    else:
        found = _large_conjugator(backend, first, second, modulus)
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


def over_prime_fields(
    backend: Backend, first: Matrix, second: Matrix, modulus: int
) -> Iterator[tuple[int, Matrix, Matrix, Verdict]]:
    """For each small prime of the modulus: the matrices over its field, and their verdict."""
    with suppress(Unsupported):  # not every engine has prime fields
        for p in small_factors(modulus)[0]:
            A, B = (Matrix(reduced(integer_rows(X), p)) for X in (first, second))
            yield p, A, B, similar(backend, A, B, p)


def _large_conjugator(backend: Backend, first: Matrix, second: Matrix, modulus: int) -> Table | int:
    """A prime that divides the modulus once is a question over a field. For the rest of it, common
    summands over Z cancel, by the theorem of Krull and Schmidt."""
    Z, parts, rest = backend.integers, {}, modulus
    for p, _, _, found in over_prime_fields(backend, first, second, modulus):
        if found.transform is None:
            return p
        if modulus % p**2:
            parts[p], rest = found.transform, rest // p
    if rest > 1:
        A, B = integer_rows(first), integer_rows(second)
        if small := cancelled(backend, A, B, factors_of(backend, A)):
            A, B = integer_rows(small.first), integer_rows(small.second)
        if isinstance(T := _conjugator(Z, reduced(A, rest), reduced(B, rest), rest), int):
            return T
        parts[rest] = small.carried_back(Z, Matrix(T)) if small else Matrix(T)
    terms = (S * (modulus // m * pow(modulus // m, -1, m)) for m, S in parts.items())
    return reduced(integer_rows(reduce(add, terms)), modulus)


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
