"""A layer of two matrices over the maximal order O of its field.

A lattice P on which x acts as an integer of the field spans the O-module O·P = 𝔞₁v₁ ⊕ … ⊕ 𝔞_d·v_d.
By Steinitz's theorem, its rank d and the class of 𝔞₁⋯𝔞_d determine that module.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial, reduce
from itertools import count
from math import prod
from random import Random
from typing import Any

from casbridge.backends.interface.class_groups import LayerPair
from casbridge.backends.pari.class_groups.etale import NumberField, number_field, product_of
from casbridge.backends.pari.elimination import inverse, kernel, solve
from casbridge.backends.pari.lattices import (
    block_diagonal,
    from_rows,
    is_integral,
    nearest,
    picked,
    shortened,
    side_by_side,
    spans,
    unrolled,
)
from casbridge.backends.pari.library import pari
from casbridge.backends.plain.integer_matrices import Vectors


class Module:
    """O·P, where x acts on P = Zⁿ by the operator. The vₖ are triangular, with ones on the
    diagonal, in the first unit vectors that are independent over the field."""

    def __init__(self, field: NumberField, operator: Vectors) -> None:
        self._field = field
        matrix, chains = from_rows(operator), pari.matrix(len(operator), 0)
        for vector in pari.matid(len(operator)):
            if len(chains) < len(operator) and not len(kernel(pari.concat(chains, vector))):
                for _ in range(field.degree):
                    chains, vector = pari.concat(chains, vector), matrix * vector
        rank = len(operator) // field.degree
        self._frame = block_diagonal([field.powers] * rank) * inverse(chains)
        generators = [field.entries(self._frame), [pari.matid(field.degree)] * len(operator)]
        self._vectors, ideals = pari.nfhnf(field.bnf, generators)
        self.ideals = [pari.idealhnf(field.bnf, ideal) for ideal in ideals]

    @cached_property
    def coordinates(self) -> Any:
        """From P to the coefficients of the vₖ, one element below the other."""
        return solve(self._field.over_rationals(self._vectors), self._frame)

    def is_the_lattice(self) -> bool:
        """Whether O·P = P."""
        return bool(abs(pari.matdet(self._frame)) == prod(map(pari.matdet, self.ideals)))

    def scaling(self, primes: Sequence[Any]) -> list[Any]:
        """Elements βₖ for which the βₖ·𝔞ₖ are coprime to these prime ideals."""
        bnf, column = self._field.bnf, pari.Col(list(primes))
        return [
            self._field.column(
                pari.idealappr(
                    bnf,
                    side_by_side([column, pari.Col([-pari.idealval(bnf, a, P) for P in primes])]),
                )
            )
            for a in self.ideals
        ]


class Maps:
    """The O-linear maps from the source module of a layer to its target module.

    One is a matrix over the field, with entry (k, l) in 𝔞ₖ/𝔟ₗ, and is held as its integer
    coordinates in the bases of those ideals. It is invertible if its determinant generates
    ``ideal``.
    """

    def __init__(self, layer: LayerPair) -> None:
        self.field = field = number_field(tuple(layer.factor))
        self.target = Module(field, layer.target)
        same = layer.source == layer.target
        self.source = self.target if same else Module(field, layer.source)
        self.rank = len(self.target.ideals)
        self.dimension = self.rank**2 * field.degree
        top, bottom = (
            reduce(partial(pari.idealmul, field.bnf), module.ideals)
            for module in (self.target, self.source)
        )
        self.ideal = pari.idealdiv(field.bnf, top, bottom)

    @cached_property
    def _ideals(self) -> list[Any]:
        divide = partial(pari.idealdiv, self.field.bnf)
        return [divide(a, b) for b in self.source.ideals for a in self.target.ideals]

    @cached_property
    def _to_entries(self) -> Any:
        return block_diagonal(self._ideals)

    @cached_property
    def _from_entries(self) -> Any:
        return block_diagonal(map(inverse, self._ideals))

    def coordinates(self, matrices: Sequence[Any]) -> Any:
        """A column for each rational matrix that maps the source lattice to the target's space."""
        vectors = self.first_columns(inverse(self.source.coordinates))
        images = (unrolled(self.target.coordinates * X * vectors) for X in matrices)
        return self._from_entries * side_by_side(images)

    def first_columns(self, matrix: Any) -> Any:
        """Those at the vectors vₖ, which fix a map that is linear over the field."""
        return picked(matrix, range(0, len(matrix), self.field.degree))

    def multiplications(self) -> list[Any]:
        """How the integral basis acts on coordinates."""
        return [
            self._from_entries * block_diagonal([matrix] * self.rank**2) * self._to_entries
            for matrix in self.field.table
        ]

    def reverses_orientation(self) -> bool:
        """Whether the determinant over Z and the norm of that over O have opposite signs."""
        return bool(pari.matdet(self.target.coordinates) * pari.matdet(self.source.coordinates) < 0)

    def local_bases(self, primes: Sequence[int]) -> tuple[Any, Any, Any]:
        """Coordinates on the target and on the source in which both modules are Oᵈ at these
        primes, and the product by which they multiply determinants."""
        above = [P for p in primes for P in pari.idealprimedec(self.field.bnf, p)]
        ours, theirs = self.target.scaling(above), self.source.scaling(above)
        return (
            block_diagonal(map(self.field.multiplication, ours)) * self.target.coordinates,
            block_diagonal(map(self.field.multiplication, theirs)) * self.source.coordinates,
            product_of(*((x, 1) for x in ours), *((x, -1) for x in theirs)),
        )

    def with_determinant(self, start: Any, conductor: Any, value: Any, metric: Any) -> Any:
        """A short map that is ≡ start modulo the conductor and has that determinant, given that
        start is invertible there and has it modulo the conductor.

        Once the minors of the first d - 1 columns are coprime, the last column solves one
        linear equation.
        """
        if self.rank == 1:
            return self._from_entries * value
        multiples = [pari.idealmul(self.field.bnf, conductor, ideal) for ideal in self._ideals]
        steps = self._from_entries * block_diagonal(multiples)
        columns = spans([self.rank * self.field.degree] * self.rank)
        last, steps = picked(steps, columns[-1]), shortened(steps, metric)
        start -= steps * nearest(metric * steps, metric * start)
        random = Random(0)
        for attempt in count():
            bound, share = 1 + attempt // 20, min(1, attempt * self.rank / self.dimension)
            shift = [random.randint(-bound, bound) * (random.random() < share) for _ in steps]
            current = start + steps * pari.Col(shift)
            entries = self._to_entries * current
            matrix = self.field.entries(picked(entries, column) for column in columns)
            cofactors = pari.matadjoint(self.field.algebraic(matrix))
            effect = side_by_side(
                self.field.multiplication(cofactors[self.rank - 1, k]) * ideal
                for k, ideal in enumerate(multiples[-self.rank :])
            )
            scale = pari.denominator(effect)
            form, change = pari.mathnf(effect * scale, 1)
            if len(form) == self.field.degree and is_integral(
                solution := solve(form, (value - self.field.determinant(matrix)) * scale)
            ):
                break
        idle = len(change) - len(form)
        current += last * picked(change, range(idle, len(change))) * solution
        free = shortened(last * picked(change, range(idle)), metric)
        return current - free * nearest(metric * free, metric * current)
