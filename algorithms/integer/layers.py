"""The parts of Zⁿ on which the determinant of an intertwiner depends.

For an irreducible factor p, N = p(A) and a Jordan block size k, the layer is the lattice
ker Nᵏ / (ker Nᵏ⁻¹ + N·ker Nᵏ⁺¹), without torsion. An intertwiner maps each layer to its
counterpart. Between locally similar matrices it is unimodular exactly when all those maps are.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from casbridge.algorithms.integer.shrinking import shrunk
from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.algorithms.similarity.blocks import primary_structure
from casbridge.backends.interface import Backend
from casbridge.backends.interface.class_groups import LayerPair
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
from casbridge.backends.plain.rationals import cleared
from casbridge.backends.values import Polynomial
from casbridge.backends.values.display import shown
from casbridge.backends.values.scalar import rational

_QUOTED_DEGREE = 12


class Factor(NamedTuple):
    """An irreducible factor, constant term first, and the Jordan block sizes at each root."""

    coefficients: tuple[int, ...]
    sizes: tuple[int, ...]

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1


class Layer(NamedTuple):
    """The columns of ``lift`` stand for a basis, and ``projection`` gives coordinates in it."""

    projection: Table
    lift: Table


def factors_of(backend: Backend, A: Vectors) -> list[Factor]:
    return [
        Factor(tuple(cleared(map(rational, f.coefficients()))[0]), sizes)
        for f, sizes in primary_structure(backend.rationals.matrix(A))
    ]


def layers(backend: Backend, A: Vectors, factors: Sequence[Factor]) -> list[Layer]:
    """For each factor in turn, by ascending block size."""
    Z, field, found = backend.integers, backend.rationals, []
    whole = identity(len(A))
    for coefficients, sizes in factors:
        if (len(coefficients) - 1) * sizes.count(1) == len(A):
            return [Layer(whole, whole)]
        N = integer_rows(field.matrix(A).substituted_in(field.poly(coefficients)).value())
        kernels: list[Table] = [[]]
        power: Vectors = N
        while len(kernels) <= sizes[0]:
            kernels.append(Z.lll(Z.kernel(power)))
            power = Z.multiply(power, N)
        kernels.append(kernels[-1])
        for k in sorted(set(sizes)):
            lower = kernels[k - 1] + Z.multiply(kernels[k + 1], transposed(N))
            found.append(quotient(Z, A, kernels[k], lower))
    return found


def induced(Z: Integers, target: Layer, S: Vectors, source: Layer) -> Table:
    return Z.multiply(target.projection, Z.multiply(S, source.lift))


class Layered:
    """The layers of two matrices at some of their factors."""

    def __init__(self, backend: Backend, A: Vectors, B: Vectors, factors: Sequence[Factor]) -> None:
        self._Z = Z = backend.integers
        targets = layers(backend, A, factors)
        self._ends = list(zip(targets, targets if A == B else layers(backend, B, factors)))
        kinds = [(f, size) for f in factors for size in sorted(set(f.sizes))]
        self.pairs = [
            LayerPair(
                _name(f, size),
                f.coefficients,
                induced(Z, target, A, target),
                induced(Z, source, B, source),
                size,
            )
            for (f, size), (target, source) in zip(kinds, self._ends)
        ]
        self._is_whole = len(targets) == 1 and len(targets[0].projection) == len(A)
        self._rank = sum(f.degree * f.sizes.count(size) ** 2 for f, size in kinds)

    def maps(self, S: Vectors) -> list[Table]:
        if self._is_whole:
            return [list(map(list, S))]
        return [induced(self._Z, target, S, source) for target, source in self._ends]

    def entries(self, S: Vectors) -> list[int]:
        return flattened([flattened(X) for X in self.maps(S)])

    def split(self, basis: Sequence[Table]) -> tuple[list[Table], list[Table]]:
        """From a reduced basis of a lattice of intertwiners with full rank on these layers: some
        whose maps on them are independent and short, and short ones that vanish on them."""
        if self._is_whole:
            return list(basis), []
        images, flat = list(map(self.entries, basis)), list(map(flattened, basis))
        width, weight = len(images[0]), max(map(abs, flattened(flat))).bit_length() + 20
        while True:
            rows = self._Z.lll(beside([[x << weight for x in row] for row in images], flat))
            lifts, idle = (
                [folded(row[width:], len(basis[0])) for row in rows if any(row[:width]) == moves]
                for moves in (True, False)
            )
            if len(lifts) <= self._rank:
                return lifts, idle
            weight *= 2


def _name(factor: Factor, size: int) -> str:
    name = f"a factor of degree {factor.degree}"
    if factor.degree <= _QUOTED_DEGREE:
        name = shown(Polynomial.univariate(factor.coefficients))
    return name if factor.sizes == (1,) else f"{name} with blocks of size {size}"


def quotient(Z: Integers, A: Vectors, upper: Table, lower: Table) -> Layer:
    """Of a saturated lattice by the span of some of its vectors, in a basis where A is small."""
    n = len(A)
    # The Hermite form of (upperᵀ, I) begins with functionals that are dual to the basis.
    dual = [row[len(upper) :] for row in Z.hermite(beside(transposed(upper), identity(n)))]
    dual = dual[: len(upper)]
    functionals = Z.lll(Z.kernel(Z.multiply(lower, transposed(dual))))
    size = len(functionals)
    sections = Z.hermite(beside(transposed(functionals), upper))[:size]
    projection = Z.multiply(functionals, dual)
    lift = transposed(row[size:] for row in sections)
    _, change = shrunk(Z, Z.multiply(projection, Z.multiply(A, lift)))
    return Layer(Z.solve(change, projection)[0], Z.multiply(lift, change))
