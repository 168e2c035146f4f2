"""Determinants in the large prime parts of residue fields, without discrete logarithms.

Put the residue fields of the corners and of the prime ideals above p into one finite field. An
element z of a corner then has the determinant z^c at a prime ideal, for an exponent c that its
eigenvalues give. So the determinants are the image of a known integer matrix, whose Smith form
gives the characters that vanish on them, and a preimage for each. Neither needs the order of
the group to be factored.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import gcd, lcm, prod
from typing import Any

from casbridge.backends.pari.class_groups.finite_rings import Corner
from casbridge.backends.pari.lattices import side_by_side
from casbridge.backends.pari.library import pari, variable
from casbridge.backends.plain import integer_matrices, integer_smith
from casbridge.backends.plain.integer_primes import part_coprime_to, small_factors
from casbridge.backends.values.scalar import horner

# cypari2 has no accessors for these members of an element of a finite field.
polynomial_of, modulus_of = pari("z -> z.pol"), pari("z -> z.mod")


def large_part(p: int, degrees: Sequence[int]) -> int:
    """The part without small primes of the exponent of the residue fields' groups."""
    return small_factors(lcm(*(p**degree - 1 for degree in degrees)))[1]


def generator_of(one: Any, order: int, group_order: int) -> Any:
    """An element of that order in the field of ``one``."""
    factored = [order, pari.factor(order)]
    while True:
        z = pari.random(one) ** (group_order // order)
        if z and pari.fforder(z, factored) == order:
            return z


class Torus:
    """The parts of order dividing ``order`` in the residue fields of some prime ideals above p,
    whose units are ``ones``. ``reductions`` takes a matrix of the ring to one over each field."""

    def __init__(
        self,
        p: int,
        corners: Sequence[Corner],
        ones: Sequence[Any],
        reductions: Callable[[Any], list[Any]],
    ) -> None:
        self._p = p
        self._degrees = [int(corner.polynomial.poldegree()) for corner in corners]
        degrees = [int(modulus_of(one).poldegree()) for one in ones]
        self._degree = lcm(*degrees, *self._degrees)
        self.one = pari.ffgen(pari.ffinit(p, self._degree, variable(0))) ** 0
        self._images = [self._root(modulus_of(one)) for one in ones]
        self._roots = [self._root(corner.polynomial) for corner in corners]
        exponents = [
            [
                self._exponent(matrix, k, root, degree)
                for k, matrix in enumerate(
                    reductions(corner.embedding * corner.element * corner.projection)
                )
            ]
            for corner, root, degree in zip(corners, self._roots, self._degrees)
        ]
        # Each field's group is the image of an idempotent of Z/order, and all the Smith invariants
        # are too, once the few primes at which that fails are left to the logarithms.
        order = large_part(p, degrees)
        order = part_coprime_to(order, gcd(order, (p**self._degree - 1) // order))
        for degree in {*degrees, *self._degrees}:
            order = _split_by(order, p**degree - 1)
        self._projections = [_idempotent(order, p**degree - 1) for degree in self._degrees]
        rows = [
            [row[k] * e % order for row, e in zip(exponents, self._projections)]
            + [(k == j) * gcd(order, p**degree - 1) for j in range(len(ones))]
            for k, degree in enumerate(degrees)
        ]
        self._diagonal, self._left, self._right = integer_smith.smith(
            rows, integer_matrices.hermite
        )
        for invariant in self._diagonal:
            order = _split_by(order, invariant)
        self.order = order

    def characters(self, residues: Sequence[Any]) -> list[tuple[Any, int]]:
        """Roots of unity, each with a multiple of its order, that are all 1 exactly for the
        determinants."""
        return [
            (z ** (self.order // n), n)
            for z, invariant in zip(self._diagonalized(residues), self._diagonal)
            if (n := gcd(self.order, invariant)) > 1
        ]

    def preimage(self, residues: Sequence[Any]) -> list[Any]:
        """For each corner a polynomial in its element; their product has these determinants."""
        roots = [
            z ** pow(invariant, -1, self.order // gcd(self.order, invariant))
            for z, invariant in zip(self._diagonalized(residues), self._diagonal)
        ]
        found = []
        for row, e, root, degree in zip(self._right, self._projections, self._roots, self._degrees):
            powers = side_by_side(self._column(root**k) for k in range(degree))
            z = self._monomial(roots, row) ** e
            found.append(pari.Polrev(pari.matinverseimage(powers, self._column(z)), variable(0)))
        return found

    def _diagonalized(self, residues: Sequence[Any]) -> list[Any]:
        e = _idempotent(self._p**self._degree - 1, self.order)
        parts = [self._embedded(z**e, k) for k, z in enumerate(residues)]
        return [self._monomial(parts, row) for row in self._left]

    def _monomial(self, bases: Sequence[Any], exponents: Sequence[int]) -> Any:
        return prod((z ** (e % self.order) for z, e in zip(bases, exponents)), start=self.one)

    def _exponent(self, matrix: Any, k: int, root: Any, degree: int) -> int:
        order = len(matrix)
        entries = [self._embedded(z, k) for column in matrix for z in column]
        f = pari.charpoly(pari.matrix(order, order, entries), variable(1))
        conjugates = (self._p**j for j in range(degree))
        return sum(q * int(pari.valuation(f, variable(1) - root**q)) for q in conjugates)

    def _embedded(self, z: Any, k: int) -> Any:
        return horner(list(pari.Vecrev(polynomial_of(z))), self._images[k]) * self.one

    def _root(self, polynomial: Any) -> Any:
        return pari.polrootsmod(pari.Pol(pari.Vec(polynomial.lift()), variable(1)) * self.one)[0]

    def _column(self, z: Any) -> Any:
        return pari.Colrev(polynomial_of(z), self._degree) * pari.Mod(1, self._p)


def _split_by(order: int, n: int) -> int:
    """The order without the primes of which n holds some of the power, and not all."""
    common = gcd(order, n)
    return part_coprime_to(order, gcd(common, order // common))


def _idempotent(order: int, n: int) -> int:
    """The residue that is 1 modulo gcd(order, n), and 0 modulo the coprime rest of the order."""
    common = gcd(order, n)
    return order // common * pow(order // common, -1, common)
