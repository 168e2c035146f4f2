"""Linear algebra in plain Python, for ``verify()``: simple, and independent of every engine."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, pairwise
from math import prod
from random import Random
from typing import cast

from casbridge.backends.plain.ball import proven_rank
from casbridge.backends.plain.elimination import (
    by_division,
    eliminate,
    fraction_free,
)
from casbridge.backends.plain.rationals import cleared
from casbridge.backends.values.algebraic import AlgebraicNumber, NumberField, enclosure
from casbridge.backends.values.algebraic_function import (
    AlgebraicFunction,
    formal_root_of,
    in_its_root,
)
from casbridge.backends.values.domain import domain_of
from casbridge.backends.values.functions import is_call
from casbridge.backends.values.matrix import Matrix, Rows, is_integer, product, rows_of
from casbridge.backends.values.scalar import Scalar, divide, rational, residue, simplest
from casbridge.backends.values.substitution import substitute
from casbridge.backends.values.towers import flat_coordinates

_PRIME = 2**61 - 1


def products_agree(left: Sequence[Matrix], right: Sequence[Matrix]) -> bool:
    """Whether two products of matrices are both defined, and equal."""
    sides = []
    for factors in (left, right):
        if any(a.shape[1] != b.shape[0] for a, b in pairwise(factors)):
            return False
        shape = factors[0].shape[0], factors[-1].shape[1]
        rows: Rows = factors[0].tolist()
        if any(0 in factor.shape for factor in factors):
            rows = [[0] * shape[1] for _ in range(shape[0])]
        else:
            for factor in factors[1:]:
                rows = product(rows, rows_of(factor))
        sides.append((shape, rows))
    return sides[0] == sides[1]


def is_invertible(matrix: Matrix) -> bool:
    return matrix.shape[0] == matrix.shape[1] and are_independent(rows_of(matrix))


def are_independent(vectors: Rows) -> bool:
    """Whether the vectors are linearly independent over the field of their entries."""
    if len(vectors) <= 1:
        return all(any(vector) for vector in vectors)
    vectors = _without_formal_root(vectors)
    domain = domain_of(*vectors)
    if domain.has_functions:  # whose relations take an engine in any case
        return Matrix(vectors).rank() == len(vectors)
    if not domain.symbols and not (domain.numbers.is_proven and domain.numbers.degree <= 4):
        discs = [[enclosure(x, 256) for x in vector] for vector in vectors]
        return proven_rank(discs) == len(vectors) or rank(vectors) == len(vectors)
    if not domain.symbols:
        integers = _over_integers(vectors, domain.numbers)
        # Full rank modulo a prime proves it; only the rare failure needs exact elimination.
        return _eliminate_modulo_prime(integers)[0] == len(integers) or rank(integers) == len(
            integers
        )
    random = Random(0)
    for _ in range(3):  # independence at one point proves it
        point = {name: random.randrange(2**30) for name in domain.symbols}
        try:
            if are_independent([[substitute(x, point) for x in vector] for vector in vectors]):
                return True
        except ZeroDivisionError:
            continue
    return rank(vectors) == len(vectors)


def rank(rows: Rows) -> int:
    return _eliminate(rows)[0]


def determinant(rows: Rows) -> Scalar:
    found, last_pivot = _eliminate(rows)
    return last_pivot if found == len(rows) else 0


def determinants_differ(first: Matrix, second: Matrix) -> bool:
    if is_integer(first) and is_integer(second):
        a, b = (_eliminate_modulo_prime(rows_of(matrix))[1] for matrix in (first, second))
        if a != b:
            return True
    return determinant(rows_of(first)) != determinant(rows_of(second))


def polynomial_at(coefficients: Sequence[Scalar], rows: Rows) -> list[list[Scalar]]:
    """A polynomial, given constant term first, at a square matrix."""
    value: list[list[Scalar]] = [[0] * len(rows) for _ in rows]
    for c in reversed(coefficients):
        value = product(value, rows)
        for k, row in enumerate(value):
            row[k] = row[k] + c
    return value


def _eliminate(rows: Rows) -> tuple[int, Scalar]:
    """Bareiss's elimination: the rank, and the last pivot signed by the row exchanges."""
    found = eliminate(rows, fraction_free(1, _quotient))
    return len(found.rows), found.last_pivot(1) * found.sign


def _quotient(a: Scalar, b: Scalar) -> Scalar:
    if type(a) is int and type(b) is int:
        quotient, remainder = divmod(a, b)
        if not remainder:
            return quotient
    return simplest(divide(a, b))


def _eliminate_modulo_prime(rows: Rows) -> tuple[int, int]:
    """The rank modulo the prime and, for a square matrix, the determinant."""
    pivots = []

    def monic(row: list[int]) -> list[int]:
        pivots.append(row[0])
        inverse = pow(row[0], -1, _PRIME)
        return [x * inverse % _PRIME for x in row]

    def less(row: Sequence[int], c: int, top: Sequence[int]) -> list[int]:
        return [(x - c * y) % _PRIME for x, y in zip(row, top)]

    found = eliminate(([residue(x, _PRIME) for x in r] for r in rows), by_division(monic, less))
    return len(pivots), found.sign * prod(pivots) % _PRIME if len(pivots) == len(rows) else 0


def _over_integers(vectors: Rows, field: NumberField) -> list[list[int]]:
    """Integer vectors that are independent over Q just when these are over the field."""
    basis: list[Scalar] = [1]
    level = field
    while level.base is not None:
        generator: AlgebraicNumber = level.generator
        basis = [b * generator**k for b in basis for k in range(len(level.modulus) - 1)]
        level = level.base
    if field.base is None:
        return [cleared(map(rational, vector))[0] for vector in vectors]
    return [
        cleared(c for x in vector for c in flat_coordinates(x * b, field))[0]
        for vector in vectors
        for b in basis
    ]


def _without_formal_root(vectors: Rows) -> Rows:
    """Vectors free of a symbolic root that are independent just when these are."""
    sample = next((x for x in chain(*vectors) if isinstance(x, AlgebraicFunction)), None)
    if sample is None or sum(map(is_call, domain_of(*vectors).symbols)) > 1:
        return vectors
    powers = [
        formal_root_of(sample).element([0] * k + [1]) for k in range(len(in_its_root(sample)))
    ]
    return [
        [c for x in vector for c in in_its_root(cast(AlgebraicFunction, multiplier * x))]
        for vector in vectors
        for multiplier in powers
    ]
