"""A matrix of rational functions of the parameters, as polynomials over one denominator."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from math import prod
from random import Random

from casbridge.algorithms.polynomial.bareiss import Echelon, determinant, dot
from casbridge.algorithms.similarity.blocks import invariant_factors
from casbridge.algorithms.similarity.summands import DirectSum
from casbridge.backends.interface import Backend, MPoly
from casbridge.backends.plain.integer_matrices import transposed
from casbridge.backends.values import Domain, Matrix, domain_of
from casbridge.backends.values.polynomial import fraction_parts

Table = list[list[MPoly]]


class Family:
    """A = ``rows``/``denominator``. Away from the poles, both matrices have the same block sizes.

    Polynomials in the eigenvalue x are lists of coefficients, constant term first.
    """

    def __init__(self, backend: Backend, matrix: Matrix, parameters: tuple[str, ...]) -> None:
        self.backend, self.order = backend, matrix.shape[0]
        self.ring = ring = backend.ring(Domain(domain_of(matrix).numbers, parameters))
        self.numbers = backend.native_field(Domain(ring.domain.numbers))
        self.zero, self.one = ring.element(0), ring.element(1)
        fractions = [[tuple(map(ring.element, fraction_parts(x))) for x in row] for row in matrix]
        self.denominator = self.one
        for bottom in (bottom for row in fractions for _, bottom in row if not bottom.is_constant):
            self.denominator *= bottom // self.denominator.gcd(bottom)
        self.rows: Table = [[p * (self.denominator // q) for p, q in row] for row in fractions]
        self._random = Random(self.order)
        self._radicals: dict[int, list[MPoly]] = {}
        self._krylov: list[MPoly] = []

    @cached_property
    def charpoly(self) -> list[MPoly]:
        return list(map(self.ring.element, self._whole.charpoly().coefficients()))

    @cached_property
    def invariant_factors(self) -> list[list[MPoly]]:
        """The generic ones, from the minimal polynomial down."""
        if self.is_squarefree:
            return [self.charpoly]
        found = invariant_factors(self._whole.structure())
        return [list(map(self.ring.element, f.coefficients())) for f in reversed(found)]

    @cached_property
    def _whole(self) -> DirectSum:
        return DirectSum(self.backend, Matrix([f.value() for f in row] for row in self.rows))

    @cached_property
    def factors(self) -> list[tuple[MPoly, int]]:
        """Those of the characteristic polynomial, in a ring with x before the parameters."""
        domain = self.ring.domain
        ring = self.backend.ring(replace(domain, symbols=(domain.variable, *domain.symbols)))
        terms = {(k, *e): c for k, f in enumerate(self.charpoly) for e, c in f.terms().items()}
        return ring.from_terms(terms).factor()

    @property
    def is_squarefree(self) -> bool:
        return all(multiplicity == 1 for _, multiplicity in self.factors)

    @cached_property
    def radical(self) -> list[MPoly]:
        first, *others = (f for f, _ in self.factors)
        return list(map(self._without_x, prod(others, start=first).coefficients(0)))

    def radical_with_roots(self, r: int) -> list[MPoly]:
        """A multiple of the radical wherever there are r distinct eigenvalues; where there are
        fewer, its leading coefficient is zero.

        It is the recurrence of their power sums, and that coefficient their Hankel determinant.
        """
        if r not in self._radicals:
            descending, sums = self.charpoly[-2::-1], [self.ring.element(self.order)]
            for k in range(1, 2 * r):
                own = descending[k - 1].scaled(k) if k <= self.order else self.zero
                sums.append(-(own + dot(descending, sums[:0:-1], self.zero)))
            echelon = Echelon([sums[i : i + r + 1] for i in range(r)], self.one)
            is_regular = echelon.columns == list(range(r))
            self._radicals[r] = echelon.null_vector(r) if is_regular else [self.zero]
        return self._radicals[r]

    def discriminant_parts(self) -> Iterator[tuple[MPoly, int]]:
        """Powers whose product is the discriminant of the ``radical``, up to a constant."""
        for f, _ in self.factors:
            yield self._without_x(f.resultant(f.derivative(0), 0)), 1
        for (f, _), (g, _) in combinations(self.factors, 2):
            yield self._without_x(f.resultant(g, 0)), 2

    def product(self, left: Table, right: Table) -> Table:
        columns = transposed(right)
        return [[dot(row, column, self.zero) for column in columns] for row in left]

    def substituted_in(self, polynomial: Sequence[MPoly]) -> Table:
        value = [[self.zero] * self.order for _ in self.rows]
        for c in reversed(polynomial):
            value = self.product(value, self.rows)
            for k, row in enumerate(value):
                row[k] += c
        return value

    def random_table(self, height: int, width: int, bound: int) -> Table:
        """Seeded integers. They decide how many candidates there are, never the answer."""
        draw = self._random.randint
        return [
            [self.ring.element(draw(-bound, bound)) for _ in range(width)] for _ in range(height)
        ]

    def krylov_determinant(self, k: int) -> MPoly:
        """The k-th of some determinants of Krylov vectors, as many from each start as a generic
        invariant factor has roots. Where it is not zero, those remain the invariant factors."""
        while (known := len(self._krylov)) <= k:
            vectors: Table = []
            for f in self.invariant_factors:
                # The first unit vector gives a chain's couplings, and nothing else.
                unit = [self.one, *[self.zero] * (self.order - 1)]
                is_first = not (known or vectors)
                vectors += [unit] if is_first else self.random_table(1, self.order, known + 3)
                for _ in f[2:]:
                    vectors.append([dot(row, vectors[-1], self.zero) for row in self.rows])
            self._krylov.append(determinant(vectors, self.one))
        return self._krylov[k]

    def _without_x(self, f: MPoly) -> MPoly:
        return self.ring.from_terms({e[1:]: c for e, c in f.terms().items()})
