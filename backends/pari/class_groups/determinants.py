"""(O/𝔣)ˣ modulo the determinants of a ring's units, one rational prime at a time.

O is the product of the layers' maximal orders, and 𝔣 the conductor. The ring consists of block
diagonal matrices, one block for each layer, in bases in which the layer is Oᵈ. An element of O is
a list with a product for each layer.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import gcd, lcm
from typing import Any, NamedTuple

from casbridge.backends.pari.class_groups.etale import NumberField, Units, product_of
from casbridge.backends.pari.class_groups.finite_rings import local_corners
from casbridge.backends.pari.class_groups.tori import (
    Torus,
    generator_of,
    large_part,
    modulus_of,
    polynomial_of,
)
from casbridge.backends.pari.elimination import solve
from casbridge.backends.pari.lattices import (
    picked,
    side_by_side,
    solve_congruences,
    spans,
    submatrix,
)
from casbridge.backends.pari.library import pari, variable
from casbridge.backends.plain.integer_matrices import Table
from casbridge.backends.plain.integer_primes import part_coprime_to
from casbridge.backends.plain.stages import stage
from casbridge.backends.values.display import shown

Element = Sequence[Any]

# Logarithms in a group up to this order take no time worth saving.
_QUICK_LOGARITHMS = 10**18


class Block(NamedTuple):
    field: NumberField
    rank: int
    conductor: Any


def prime_powers(blocks: Sequence[Block]) -> dict[int, int]:
    """The primes of the least integer in the conductor, each with its power in that integer."""
    least = lcm(*(int(block.conductor[0, 0]) for block in blocks))
    with stage(f"factoring the conductor {shown(least)}"):
        return {int(p): int(p**e) for p, e in zip(*pari.factor(least))}


class _Place:
    """(O/𝔭ᵉ)ˣ on one layer: the units of the residue field, times a p-group."""

    def __init__(self, layer: int, field: NumberField, prime: Any, exponent: int) -> None:
        self.layer, self.field, self.exponent = layer, field, exponent
        self.degree, self.units = int(prime.pr_get_f()), int(pari.idealnorm(field.bnf, prime)) - 1
        self._prime, self._reduction = prime, pari.nfmodprinit(field.bnf, prime, variable(0))
        self.one, self._uniformizer = self.residue(1), pari.idealappr(field.bnf, prime)
        self.moduli: list[int] = []

    def leave_out(self, large: int) -> None:
        """Prepare logarithms in all of the group but the part whose order divides ``large``."""
        self._order = self.units // gcd(self.units, large)
        self._base = generator_of(self.one, self._order, self.units)
        self.moduli = [self._order]
        if self.exponent > 1:
            power = pari.matrix(1, 2, [self._prime, self.exponent])
            self._group = pari.idealstar(self.field.bnf, power, 1)
            cyclic = map(int, self._group.bid_get_cyc())
            self.moduli += [part_coprime_to(n, self.units) for n in cyclic]

    def residue(self, x: Any) -> Any:
        return pari.nfmodpr(self.field.bnf, x, self._reduction)

    def product_residue(self, product: Any) -> Any:
        """The product is a unit here, but its factors need not be. Given the product itself,
        ``nfmodpr`` does not return an element of the finite field."""
        bnf, found = self.field.bnf, self.one
        for x, exponent in zip(*product):
            if valuation := pari.nfeltval(bnf, x, self._prime):
                x = pari.nfeltmul(bnf, x, pari.nfeltpow(bnf, self._uniformizer, -valuation))
            found *= self.residue(x) ** exponent
        return found

    def logarithm(self, x: Any) -> list[int]:
        """An isomorphism from the part that is kept, onto the residues modulo ``moduli``."""
        z = self.product_residue(x) ** (self.units // self._order)
        found = [pari.fflog(z, self._base, self._order) if self._order > 1 else 0]
        if self.exponent > 1:
            found.extend(pari.ideallog(self.field.bnf, product_of((x, self.units)), self._group))
        return list(map(int, found))


class LocalDeterminants:
    """The part at p, for the ring that the matrices span modulo its power ``modulus``.

    With ``plain``, all of the group has logarithms. Otherwise its large primes go to ``torus``.
    """

    def __init__(
        self,
        blocks: Sequence[Block],
        ring: Sequence[Any],
        p: int,
        modulus: int,
        plain: bool = False,
    ) -> None:
        self.p, self.modulus, self._blocks = p, modulus, blocks
        self._spans = spans(block.rank * block.field.degree for block in blocks)
        self._places = [
            _Place(k, field, prime, exponent)
            for k, (field, _, conductor) in enumerate(blocks)
            for prime in pari.idealprimedec(field.bnf, p)
            if (exponent := int(pari.idealval(field.bnf, conductor, prime)))
        ]
        self.layers = sorted({place.layer for place in self._places})
        self._corners = list(local_corners(ring, p, modulus))
        self.torus = None
        if not plain and large_part(p, [place.degree for place in self._places]) > 1:
            ones = [place.one for place in self._places]
            self.torus = Torus(p, self._corners, ones, self._reductions)
        for place in self._places:
            place.leave_out(self.torus.order if self.torus else 1)
        self.moduli = [n for place in self._places for n in place.moduli]
        self.columns: Table = []  # the logarithms of the determinants of ``_generators``
        self._generators: list[Any] = []
        self.subgroup = pari.matdiagonal(self.moduli)
        for unit in self._units():
            column = self.logarithm(self.determinant(unit))
            larger = pari.mathnfmodid(pari.concat(self.subgroup, pari.Col(column)), self.moduli)
            if larger != self.subgroup:
                self.subgroup = larger
                self.columns.append(column)
                self._generators.append(unit)

    def determinant(self, matrix: Any) -> list[Any]:
        """On the layers that have no prime of the conductor here, it is given as 1."""
        return [
            product_of((block.field.determinant(self._entries(matrix, k)), 1))
            if k in self.layers
            else product_of()
            for k, block in enumerate(self._blocks)
        ]

    def logarithm(self, element: Element) -> list[int]:
        return [x for place in self._places for x in place.logarithm(element[place.layer])]

    def characters(self, element: Element) -> list[tuple[Any, int]]:
        return self.torus.characters(self._residues(element)) if self.torus else []

    def unit_with_determinant(self, element: Element) -> Any:
        """There must be one."""
        one = pari.Mod(1, self.modulus)
        unit = pari.matid(self._spans[-1].stop) * one
        exponents = solve_congruences(self.columns, self.moduli, self.logarithm(element))[
            len(self.columns)
        ]
        for generator, exponent in zip(self._generators, exponents):
            unit *= (generator * one) ** exponent
        if self.torus:
            depth = max(place.exponent for place in self._places)
            for corner, z in zip(self._corners, self.torus.preimage(self._residues(element))):
                # This power fixes the residue, and removes the part in the p-groups.
                power = self.p ** (depth * corner.polynomial.poldegree())
                unit *= (corner.lift(z, self.modulus) * one) ** power
        return unit.lift()

    def _units(self) -> Iterator[Any]:
        """Generators for the determinants that have logarithms."""
        large, one = self.torus.order if self.torus else 1, pari.Mod(1, self.modulus)
        for corner in self._corners:
            size = self.p ** int(corner.polynomial.poldegree()) - 1
            # Only the primes that the places have can matter.
            order = size // gcd(size, large)
            order //= part_coprime_to(order, lcm(*self.moduli))
            if order > 1:
                z = generator_of(pari.ffgen(corner.polynomial) ** 0, order, size)
                yield ((corner.lift(polynomial_of(z), self.modulus) * one) ** large).lift()
            if any(place.exponent > 1 for place in self._places):
                yield from corner.principal_units(self.modulus)

    def _residues(self, element: Element) -> list[Any]:
        return [place.product_residue(element[place.layer]) for place in self._places]

    def _entries(self, matrix: Any, k: int) -> Any:
        field, span = self._blocks[k].field, self._spans[k]
        return field.entries(submatrix(matrix, span, span[:: field.degree]))

    def _reductions(self, matrix: Any) -> list[Any]:
        return [
            [list(map(place.residue, column)) for column in self._entries(matrix, place.layer)]
            for place in self._places
        ]


class Congruences:
    """Linear conditions on the exponents e for element·∏ units^e to be a determinant.

    ``impose`` adds those of one prime. Discrete logarithms in large groups wait until the end.
    """

    def __init__(self, units: Units, element: Element) -> None:
        self._elements = [*units.generators, element]
        self._rows: Table = []
        self._moduli: list[int] = []
        self._waiting: list[tuple[list[Any], int, int]] = []

    def add(self, values: Sequence[int], modulus: int) -> None:
        """The values of a homomorphism to Z/modulus, which must vanish: at the units, and then at
        the element."""
        self._rows.append([x % modulus for x in values])
        self._moduli.append(modulus)

    def impose(self, local: LocalDeterminants, divisor: Element) -> bool:
        """For the element over the divisor. Whether there can still be a solution."""
        quotient = [product_of((x, 1), (y, -1)) for x, y in zip(self._elements[-1], divisor)]
        elements = [*self._elements[:-1], quotient]
        logarithms = side_by_side(pari.Col(local.logarithm(x)) for x in elements)
        for row in solve(local.subgroup, logarithms).mattranspose():
            if (modulus := int(pari.denominator(row))) > 1:
                self.add([int(x) for x in row * modulus], modulus)
        for character in zip(*map(local.characters, elements)):
            values, bound = [z for z, _ in character], character[0][1]
            order = 1
            if moving := [z for z in values[:-1] if z != 1]:
                with stage(f"factoring {shown(bound)}"):
                    factored = [bound, pari.factor(bound)]
                order = lcm(*(int(pari.fforder(z, factored)) for z in moving))
                self._waiting.append((values, order, local.p))
            if values[-1] ** order != 1:
                return False
        return self.solution() is not None

    def is_costly_and_needless(self) -> bool:
        """Whether the waiting conditions can be met whatever their logarithms are: the units
        fill each cyclic group, and the orders are coprime."""
        orders = [order for _, order, _ in self._waiting]
        return max(orders, default=1) > _QUICK_LOGARITHMS and all(
            gcd(a, b) == 1 for a, b in combinations([*orders, lcm(*self._moduli)], 2)
        )

    def take_logarithms(self) -> None:
        for values, order, p in self._waiting:
            with stage(f"discrete logarithms modulo {shown(p)}"):
                size = p ** int(modulus_of(values[0]).poldegree()) - 1
                base = generator_of(values[0] ** 0, order, size)
                factored = [order, pari.factor(order)]
                self.add([int(pari.fflog(z, base, factored)) for z in values], order)
        self._waiting = []

    def solution(self) -> tuple[Any, Any] | None:
        """Exponents, and the Hermite basis of the differences between solutions."""
        count = len(self._elements) - 1
        columns = [[row[k] for row in self._rows] for k in range(count)]
        basis = solve_congruences(columns, self._moduli, [-row[-1] for row in self._rows])
        if basis[count, count] != 1:
            return None
        return picked(basis[count], range(count)), submatrix(basis, range(count), range(count))
