"""The invariants Δ_k and I_k of Shevchenko and Sidorov's Theorem 1."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from operator import mul

from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.algorithms.results import Checked, Details
from casbridge.backends.interface import Backend, Poly
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import (
    Table,
    Vectors,
    identity,
    leading_column,
    transposed,
)
from casbridge.backends.plain.rationals import cleared
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, Polynomial
from casbridge.backends.values.scalar import rational

Ideal = tuple[Polynomial, ...]


@stored("IntegerInvariants")
@dataclass(frozen=True, repr=False)
class IntegerInvariants(Checked):
    """For k = 1, …, n: ``minor_gcds[k-1]`` is the gcd Δ_k of the k×k minors of A, and
    ``ideals[k-1]`` generates the ideal I_k of Z[x] of the k×k minors of xI - A.

    The generators are the reduced strong Gröbner basis, by ascending degree, so two ideals are
    equal exactly when their tuples are.

    >>> import casbridge
    >>> casbridge.integer_invariants([[2, 0], [0, 4]]).ideals[0]
    (2, x)
    """

    minor_gcds: tuple[int, ...]
    ideals: tuple[Ideal, ...]

    def _headline(self) -> str:
        return "invariants over Z"

    def _details(self) -> Details:
        return {"minor_gcds": self.minor_gcds, "ideals": self.ideals}

    def _invariant(self) -> object:
        return self.minor_gcds, self.ideals


def integer_invariants(backend: Backend, matrix: Matrix) -> IntegerInvariants:
    A = integer_rows(matrix)
    found = minor_gcds(backend.integers, A), determinantal_ideals(backend, A)
    return IntegerInvariants(*found)


def minor_gcds(Z: Integers, A: Vectors) -> tuple[int, ...]:
    return tuple(accumulate(Z.smith_diagonal(A), mul))


def determinantal_ideals(backend: Backend, A: Vectors) -> tuple[Ideal, ...]:
    """They are the Fitting ideals of the module Zⁿ, so any presentation of it gives them."""
    field = backend.rationals
    relations = [list(map(field.poly, row)) for row in _presentation(backend.integers, A)]
    trivial = len(A) - len(relations)
    ideals: list[Ideal] = [(Polynomial.univariate([1]),)] * trivial
    for k, minors in enumerate(_minors(relations), trivial + 1):
        monic = field.matrix([row[:k] for row in A[:k]]).charpoly()
        ideals.append(_canonical(backend.integers, minors, monic))
    return tuple(ideals)


def _presentation(Z: Integers, A: Vectors) -> list[list[list[int]]]:
    """A matrix of polynomials with a row for each generator and a column for each relation.

    If the Aⁱv with i < depth span Zⁿ, the relations of degree ≤ depth generate all others.
    """
    n, operator = len(A), transposed(A)
    generators: Table = []
    span: Table = []
    for vector in identity(n):
        if Z.hermite([*span, vector]) != span:
            generators.append(vector)
            chain = [vector]
            while len(chain) < n:
                chain += Z.multiply(chain[-1:], operator)
            span = Z.hermite(span + chain)
    vectors, r = list(generators), len(generators)
    while Z.hermite(vectors) != span:
        vectors += Z.multiply(vectors[-r:], operator)
    vectors += Z.multiply(vectors[-r:], operator)
    relations = Z.kernel(transposed(vectors[::-1]))
    if r * len(relations) < n * n:
        return [[relation[::-1][j::r] for relation in relations] for j in range(r)]
    return [[[-a, int(i == j)] for j, a in enumerate(row)] for i, row in enumerate(A)]


def _minors(matrix: Sequence[Sequence[Poly]]) -> Iterator[list[Poly]]:
    """The nonzero minors of each size in turn, each expanded along its last row."""
    level: dict[tuple[int, int], Poly] = {(0, 0): matrix[0][0].field.poly([1])}
    for _ in matrix:
        larger: dict[tuple[int, int], Poly] = {}
        for (rows, columns), minor in level.items():  # sets, as bits
            for i in range(rows.bit_length(), len(matrix)):
                for j, entry in enumerate(matrix[i]):
                    if entry and not columns >> j & 1:
                        term = -minor * entry if (columns >> j).bit_count() % 2 else minor * entry
                        key = rows | 1 << i, columns | 1 << j
                        larger[key] = larger[key] + term if key in larger else term
        level = {key: minor for key, minor in larger.items() if minor}
        yield list(level.values())


def _canonical(Z: Integers, generators: Sequence[Poly], monic: Poly) -> Ideal:
    """The ideal's elements up to the degree of a monic one are a lattice. Of its Hermite basis,
    those are kept whose leading coefficient is less than that of the degree below."""

    def row(f: Poly) -> list[int]:
        return cleared(map(rational, f.padded(monic.degree + 1)[::-1]))[0]

    basis = Z.hermite([row(monic), *(row(f % monic) for f in generators)])
    while True:
        shifted = [[*f[1:], 0] for f in basis if not f[0]]
        if (closed := Z.hermite(basis + shifted)) == basis:
            break
        basis = closed
    kept: Table = []
    for f in reversed(basis):
        if not kept or f[leading_column(f)] != kept[-1][leading_column(kept[-1])]:
            kept.append(f)
    return tuple(Polynomial.univariate(f[::-1]) for f in kept)
