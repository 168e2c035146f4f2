"""Two matrices that are similar over Q, and the lattice in which a transform is sought."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import count, islice
from math import gcd
from random import Random
from typing import NamedTuple

from casbridge.algorithms.integer.intertwiners import intertwiner_basis
from casbridge.algorithms.integer.layers import Factor
from casbridge.algorithms.integer.local import invertible_modulo
from casbridge.algorithms.integer.shrinking import shrunk
from casbridge.algorithms.integer.verdicts import conjugates
from casbridge.backends.interface import Backend
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import (
    Table,
    Vectors,
    flattened,
    folded,
    identity,
    transposed,
)
from casbridge.backends.values import Domain, Matrix
from casbridge.backends.values.scalar import residue


class Instance(NamedTuple):
    """``factors`` are those of both, each with the cost of its field, ascending."""

    first: Vectors
    second: Vectors
    proper: bool
    factors: list[tuple[Factor, int]]

    @property
    def oriented(self) -> bool:
        """In odd order, -T mends the sign of T."""
        return self.proper and len(self.first) % 2 == 0

    def factors_costing(self, least: int = 0, most: int | None = None) -> list[Factor]:
        return [f for f, cost in self.factors if cost >= least and (most is None or cost <= most)]


class Pair(NamedTuple):
    """A problem, and the conjugates on which it is studied: first·left = left·A and
    second·right = right·B, where left and right have determinant 1."""

    problem: Instance
    A: Table
    B: Table
    left: Table
    right: Table
    basis: list[Table]  # LLL-reduced, of the S with A·S = S·B

    def carried_back(self, Z: Integers, S: Table) -> Matrix:
        """The transform for the problem, from a unimodular intertwiner."""
        first, second, proper, _ = self.problem
        if proper and Z.determinant(S) < 0:  # in odd order
            S = [[-x for x in row] for row in S]
        T = Matrix(Z.multiply(Z.multiply(self.left, S), Z.solve(self.right, identity(len(S)))[0]))
        if not conjugates(first, second, T, proper, Z):
            raise ArithmeticError("a unimodular intertwiner fails its check")
        return T


def prepared(Z: Integers, problem: Instance) -> Pair:
    def conjugate(rows: Vectors) -> tuple[Table, Table]:
        flip = identity(len(rows))
        small, change = shrunk(Z, rows)
        flip[0][0] = Z.determinant(change)
        return Z.multiply(flip, Z.multiply(small, flip)), Z.multiply(change, flip)

    (A, left), (B, right) = conjugate(problem.first), conjugate(problem.second)
    return Pair(problem, A, B, left, right, intertwiner_basis(Z, A, B))


def as_given(problem: Instance, basis: list[Table]) -> Pair:
    A, B = (list(map(list, rows)) for rows in (problem.first, problem.second))
    return Pair(problem, A, B, identity(len(A)), identity(len(A)), basis)


def coefficients_modulo(
    backend: Backend, basis: list[Table], members: list[Table], p: int
) -> Table:
    """For each member of a saturated lattice, given modulo a prime, those in this basis."""
    field = backend.field(Domain(characteristic=p))
    columns, images = (field.matrix(transposed(map(flattened, X))) for X in (basis, members))
    found = columns.solve_any(images)
    assert found is not None
    return [[residue(x, p) for x in row] for row in found.T.tolist()]


def combination(Z: Integers, coefficients: list[int], basis: list[Table]) -> Table:
    return folded(Z.multiply([coefficients], list(map(flattened, basis)))[0], len(basis[0][0]))


def nonsingular(Z: Integers, basis: list[Table]) -> Iterator[tuple[int, Table]]:
    """Random members of a lattice that has nonsingular ones, each after its determinant."""
    random = Random(0)
    for bound in count(2):
        S = combination(Z, [random.randint(-bound, bound) for _ in basis], basis)
        if determinant := Z.determinant(S):
            yield determinant, S


class LocalQuestions:
    """About the intertwiners of a pair, modulo numbers."""

    def __init__(self, Z: Integers, pair: Pair) -> None:
        self._Z, self._pair = Z, pair

    def invertible_modulo(self, modulus: int) -> Table | int:
        """See ``local.invertible_modulo``."""
        return invertible_modulo(
            self._Z,
            len(self._pair.A),
            lambda forward, *_: self._pair.basis if forward else self._backward,
            modulus,
        )

    def obstruction(self) -> int | None:
        """A number to which the determinant of no intertwiner is coprime; None if there is none,
        which means similarity over every Z_p, or modulo every m."""
        samples = islice(nonsingular(self._Z, self._pair.basis), 8)
        found = self.invertible_modulo(gcd(*(determinant for determinant, _ in samples)))
        return found if isinstance(found, int) else None

    @cached_property
    def _backward(self) -> list[Table]:
        return intertwiner_basis(self._Z, self._pair.B, self._pair.A)
