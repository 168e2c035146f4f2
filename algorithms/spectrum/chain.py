"""Kublanovskaya's chain of consistent pencils, and the hereditary pencils that branch off it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from typing import NamedTuple

from casbridge.algorithms.polynomial.bareiss import determinant
from casbridge.algorithms.polynomial.minimal_basis import minimal_basis
from casbridge.algorithms.polynomial.polymat import PolyMat
from casbridge.algorithms.polynomial.staircase import finite_part
from casbridge.algorithms.spectrum.coefficient_form import coefficient_matrices, polynomial_from
from casbridge.algorithms.spectrum.orbit import Orbit, orbits_above
from casbridge.algorithms.spectrum.residue_field import ResidueField, in_powers
from casbridge.backends.interface import MPoly, Poly, Ring
from casbridge.backends.values import Domain, Matrix, Polynomial

Pencil = tuple[PolyMat, PolyMat]  # A - λB


class Fibre(NamedTuple):
    """The hereditary pencil at the roots μ of a factor, and the points above them. Those are None
    if the rank falls on the whole line."""

    pencil: Pencil
    orbits: list[Orbit] | None


class Chain:
    """F(λ, μ) = F₁(μ)·Λ(λ), for F of full column rank; λ is the ring's variable at ``lead``.

    Unless μ is an eigenvalue of F₁, the null space of F₁(μ) is spanned by its minimal basis
    [W₊; W₋], and F(λ, μ) has the nullity of W₊ - λW₋. That pencil is treated in the same way, until
    one is square.
    """

    def __init__(self, ring: Ring, matrix: Matrix, lead: int) -> None:
        self.ring, self.lead, self._width = ring, lead, matrix.shape[1]
        self.field = ring.backend.field(Domain(ring.domain.numbers))
        names = ring.domain.symbols
        coefficients = coefficient_matrices(self.field, matrix, names[lead], names[1 - lead])
        self.F1 = reduce(PolyMat.beside, reversed(coefficients))
        self.pencils = _consistent_pencils(self.F1, self._width, minimal_basis)

    def curves(self) -> list[tuple[MPoly, int]]:
        """The factors of the gcd of the maximal minors that involve λ, with multiplicities."""
        factors = self._determinant(self.pencils[-1]).factor()
        return [(f, k) for f, k in factors if f.degree(self.lead) > 0]

    @cached_property
    def eliminant(self) -> Poly:
        """Its roots are the eigenvalues of F₁ and of each [-W₋, W₊] that the chain passed."""
        product = self.field.poly([1])
        for matrix in [self.F1, *((-B).beside(A) for A, B in self.pencils[:-1])]:
            product *= finite_part(matrix)[1].charpoly()
        return product.radical()

    def fibre(self, factor: Poly) -> Fibre:
        residues = ResidueField(factor)
        pencils = _consistent_pencils(self.F1, self._width, residues.kernel)
        rows, columns = pencils[-1][0].shape
        if columns > rows:
            return Fibre(pencils[0], None)
        last = in_powers(self.field, self._determinant(pencils[-1]), self.lead)
        roots = residues.common_roots([last])
        if not roots:
            return Fibre(pencils[0], None)
        orbits = orbits_above(residues, roots)
        if self.lead == 0:
            orbits = [Orbit.at(orbit.modulus, orbit.coordinates[::-1]) for orbit in orbits]
        return Fibre(pencils[0], orbits)

    def _determinant(self, pencil: Pencil) -> MPoly:
        """Of the last pencil of a chain, which is square or has no columns."""
        ring, (A, B) = self.ring, pencil
        table = [
            [ring.element(self._entry([a, -b])) for a, b in zip(*rows)]
            for rows in zip(A.T.rows, B.T.rows)
        ]
        return determinant(table, ring.element(1))

    def _entry(self, powers: Sequence[Poly]) -> Polynomial:
        return polynomial_from(powers, self.ring.domain.symbols, self.lead)


def _consistent_pencils(
    F1: PolyMat, width: int, null_basis: Callable[[PolyMat], PolyMat]
) -> list[Pencil]:
    pencils = []
    while True:
        W = null_basis(F1)
        height = W.shape[0]
        A, B = W.select(range(height - width)), W.select(range(width, height))
        pencils.append((A, B))
        width = W.shape[1]
        if not 0 < width < A.shape[0]:
            return pencils
        F1 = (-B).beside(A)
