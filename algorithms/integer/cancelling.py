"""Cancelling the summands that two matrices have many times in common.

Eigenvalues that repeat m times, as those of graphs do, give a lattice of intertwiners of rank about
m². But then Zⁿ is mostly a direct sum of copies of a few small modules C. Whether a map from C
splits is linear algebra in about m unknowns. The ring of endomorphisms of C is finite over Z, so
its stable range is 2, and C cancels from a module that keeps two copies of it (Bass; Warfield). The
smaller pair is therefore similar, or properly similar, just when the given one is.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, islice
from random import Random
from typing import NamedTuple

from casbridge.algorithms.integer.intertwiners import intertwiner_basis
from casbridge.algorithms.integer.layers import Factor
from casbridge.algorithms.integer.pairs import combination
from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.backends.interface import Backend
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import (
    Table,
    Vectors,
    beside,
    flattened,
    folded,
    identity,
    transposed,
)
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix

_KEPT = 2
# Below this excess of the rank of the intertwiners over the order, nothing is gained.
_WORTHWHILE = 40
_MOST_POLYNOMIALS, _CANDIDATES, _DRAWS = 40, 6, 12


@stored("CancelledPair")
class Cancelled(NamedTuple):
    """A·left = left·(first ⊕ C) and B·right = right·(second ⊕ C), with det left = det right =
    ±1."""

    first: Matrix
    second: Matrix
    left: Table
    right: Table

    def carried_back(self, Z: Integers, T: Matrix) -> Matrix:
        n = len(self.left)
        whole = integer_rows(Matrix.direct_sum([T, Matrix.identity(n - T.shape[0])]))
        return Matrix(Z.multiply(Z.multiply(self.left, whole), Z.solve(self.right, identity(n))[0]))


def cancelled(
    backend: Backend, A: Vectors, B: Vectors, factors: Sequence[Factor]
) -> Cancelled | None:
    """For two matrices of one order, and the factors of A. None if that is no help."""
    if sum(f.degree * (len(f.sizes) ** 2 - len(f.sizes)) for f in factors) < _WORTHWHILE:
        return None
    Z, random = backend.integers, Random(0)
    sides = _Module(Z, A), _Module(Z, B)
    for annihilator in islice(_annihilators(factors), _MOST_POLYNOMIALS):
        tried = set()
        for _ in range(_CANDIDATES):
            if (C := sides[0].submodule(backend, annihilator, random)) is None:
                break
            if (kind := _kind(Z, C)) in tried:
                continue
            tried.add(kind)
            if ours := sides[0].copies(C, random):
                theirs = sides[1].copies(C, random)
                for side, copies in zip(sides, (ours, theirs)) if theirs else ():
                    side.split_off(copies[: min(len(ours), len(theirs))])
    if not sides[0].dropped:
        return None
    left, right = (transposed(side.basis + side.kept + side.dropped) for side in sides)
    sign, k = Z.determinant(left) * Z.determinant(right), len(A) - len(sides[0].dropped)
    right = [[sign * row[0], *row[1:]] for row in right]
    X, Y = (Z.solve(U, Z.multiply(M, U))[0] for U, M in ((left, A), (right, B)))
    coupling = (row[k:] for row in X[:k] + Y[:k])
    if abs(sign) != 1 or X[k:] != Y[k:] or any(map(any, chain(coupling, (r[:k] for r in X[k:])))):
        raise ArithmeticError("a common summand fails its check")
    return Cancelled(Matrix([r[:k] for r in X[:k]]), Matrix([r[:k] for r in Y[:k]]), left, right)


def _annihilators(factors: Sequence[Factor]) -> Iterator[list[Factor]]:
    """Products of factors that repeat, each with one size of block; the short ones first."""
    common = sorted((f for f in factors if len(f.sizes) > _KEPT), key=lambda f: -len(f.sizes))
    powers = [f._replace(sizes=(size,)) for f in common for size in sorted(set(f.sizes))]
    for length in range(1, len(common) + 1):
        for chosen in combinations(powers, length):
            if len({f.coefficients for f in chosen}) == length:
                yield list(chosen)


def _kind(Z: Integers, C: Table) -> tuple[int, ...]:
    """Tells most small modules apart that have one annihilator."""
    powers = [identity(len(C))]
    while len(powers) < len(C):
        powers.append(Z.multiply(powers[-1], C))
    return tuple(Z.smith_diagonal(list(map(flattened, powers))))


class _Module:
    """The ``matrix`` acts on the span of the rows of ``basis``. The rows of ``kept`` and
    ``dropped`` span the summands that have been split off."""

    def __init__(self, Z: Integers, A: Vectors) -> None:
        self.Z, self.matrix, self.basis = Z, list(map(list, A)), identity(len(A))
        self.kept: Table = []
        self.dropped: Table = []

    def submodule(self, backend: Backend, factors: list[Factor], random: Random) -> Table | None:
        """The action on the saturated span of a random vector that these factors annihilate."""
        Z, Q, n = self.Z, backend.rationals, len(self.matrix)
        f = Q.poly([1])
        for factor in factors:
            f *= Q.poly(factor.coefficients) ** factor.sizes[0]
        if n <= _KEPT * f.degree:
            return None
        kernel = Z.kernel(integer_rows(Q.matrix(self.matrix).substituted_in(f).value()))
        if len(kernel) <= _KEPT * f.degree:
            return None
        vectors = Z.multiply([[random.randint(-2, 2) for _ in kernel]], Z.lll(kernel))
        while len(vectors) < f.degree:
            vectors += Z.multiply(vectors[-1:], transposed(self.matrix))
        span = Z.kernel(Z.kernel(vectors))
        return self._action(Z.lll(span)) if len(span) == f.degree else None

    def copies(self, C: Table, random: Random) -> list[tuple[Table, Table]]:
        """Maps from C and back to it, whose products form a unitriangular matrix."""
        Z, found, failures = self.Z, [], 0
        inward = intertwiner_basis(Z, self.matrix, C)
        # Through the transposes, the chains are again those of the small module.
        outward = list(
            map(transposed, intertwiner_basis(Z, transposed(self.matrix), transposed(C)))
        )
        shortest = inward[::-1]  # these come first, which keeps the transform short
        while inward and outward and failures < _DRAWS:
            weights = [random.randint(-1, 1) for _ in inward]
            into = shortest.pop() if shortest else combination(Z, weights, inward)
            values = [flattened(Z.multiply(back, into)) for back in outward]
            # The first unknown multiplies the identity, so it must come out as 1.
            solutions = Z.kernel(transposed([flattened(identity(len(C), -1)), *values]))
            if not solutions or solutions[0][0] != 1:
                failures += not shortest
                continue
            flat = list(map(flattened, outward))
            back, *others = Z.multiply([row[1:] for row in solutions], flat)
            weight = max(map(abs, back)) << 20  # which leaves it last, and short
            *others, back = Z.lll(beside([*others, back], [[0]] * len(others) + [[weight]]))
            back = [x * (back[-1] // weight) for x in back]
            found.append((into, folded(back[:-1], len(self.matrix))))
            outward, failures = [folded(row[:-1], len(self.matrix)) for row in others], 0
        return found

    def split_off(self, copies: list[tuple[Table, Table]]) -> None:
        Z = self.Z
        for k, (into, _) in enumerate(copies):
            (self.kept if k < _KEPT else self.dropped).extend(
                Z.multiply(transposed(into), self.basis)
            )
        if rest := Z.kernel([row for _, back in copies for row in back]):
            rest = Z.lll(rest)
            self.matrix, self.basis = self._action(rest), Z.multiply(rest, self.basis)
        else:
            self.matrix, self.basis = [], []

    def _action(self, rows: Table) -> Table:
        """On an invariant saturated lattice."""
        Z, columns = self.Z, transposed(rows)
        return Z.solve(
            Z.multiply(rows, columns), Z.multiply(rows, Z.multiply(self.matrix, columns))
        )[0]
