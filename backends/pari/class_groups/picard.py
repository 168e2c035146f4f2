"""Whether a locally free lattice H of maps between layers holds an isomorphism.

Over the maximal orders, an isomorphism needs a generator g of the ideal of determinants on each
layer. Let 𝔣 be the largest ideal of the product O of those orders with 𝔣·Hom ⊆ H, and S₀ a map in
H that is invertible at its primes. Then H holds an isomorphism exactly when g·u ≡ det λ·det S₀
modulo 𝔣, for a unit u of O and a unit λ of the ring H·S₀⁻¹ modulo 𝔣: since SL_d(O) maps onto
SL_d(O/𝔣), only determinants matter. The sign of the determinant over Z is one more congruence.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import prod
from typing import Any

from casbridge.backends.interface.class_groups import LayerMap, LayerPair, Principality, UnitGroup
from casbridge.backends.pari.class_groups.determinants import (
    Block,
    Congruences,
    Element,
    LocalDeterminants,
    prime_powers,
)
from casbridge.backends.pari.class_groups.etale import Units, assumptions, product_of
from casbridge.backends.pari.class_groups.steinitz import Maps
from casbridge.backends.pari.elimination import inverse, solve
from casbridge.backends.pari.lattices import (
    block_diagonal,
    columns_of,
    from_rows,
    integral_solutions,
    picked,
    side_by_side,
    spans,
    stacked,
    submatrix,
    unrolled,
)
from casbridge.backends.pari.library import pari
from casbridge.backends.plain import integer_matrices, integer_smith
from casbridge.backends.plain.stages import stage
from casbridge.backends.values.display import shown

_LOGARITHM_OF_TEN = Fraction(23, 10)


def compare_steinitz_classes(layers: Sequence[LayerPair], certify: bool) -> Principality:
    are_isomorphic = True
    for layer in layers:
        if refutation := _steinitz_obstruction(layer, maps := Maps(layer), certify):
            return refutation
        are_isomorphic &= maps.target.is_the_lattice() and maps.source.is_the_lattice()
    return Principality(None, layers=tuple(layers), postponed=are_isomorphic)


def _steinitz_obstruction(layer: LayerPair, maps: Maps, certify: bool) -> Principality | None:
    bnf = maps.field.bnf
    if not any(difference := pari.bnfisprincipal(bnf, maps.ideal, 0)):
        return None
    obstruction = (
        f"on the layer of {layer.name}, their {'ideal' if maps.rank == 1 else 'Steinitz'} classes "
        f"differ by ({', '.join(shown(int(n)) for n in difference)}) in the class group "
        f"{' × '.join(f'Z/{shown(int(n))}' for n in bnf.bnf_get_cyc())} of its field"
    )
    return Principality(obstruction, assumes=assumptions([maps.field], certify), layers=(layer,))


def find_isomorphism(
    layers: Sequence[LayerPair],
    basis: Sequence[LayerMap],
    invertible_at: Callable[[int], Sequence[int]],
    sign: int | None,
    certify: bool,
    most_digits: int | None,
    hurry: bool = False,
) -> Principality:
    all_maps = []
    for layer in layers:
        all_maps.append(Maps(layer))
        if refutation := _steinitz_obstruction(layer, all_maps[-1], certify):
            return refutation
    H = _Lattice(all_maps, basis, invertible_at)
    # Flag 4 gives the generator as a product, in which form it is never left out.
    generator = [pari.bnfisprincipal(maps.field.bnf, maps.ideal, 5)[1] for maps in all_maps]
    generator = [product_of((part, 1)) for part in generator]
    units = Units([maps.field for maps in all_maps])
    involved: set[int] = set()

    def refuted(obstruction: str, modulus: int) -> Principality:
        assumes = assumptions([all_maps[k].field for k in involved], certify)
        named = tuple(layers[k] for k in sorted(involved))
        text = obstruction.format(" and of ".join(layer.name for layer in named))
        return Principality(text, assumes=assumes, layers=named, modulus=modulus)

    def incongruent(modulus: int) -> Principality:
        return refuted(
            f"on the layer{'s' * (len(involved) > 1)} of {{}}, the classes over the maximal "
            "orders agree, but no intertwiner has determinants that are congruent to units "
            f"modulo {shown(modulus)}",
            modulus,
        )

    congruences, modulus = Congruences(units, H.scaled(generator)), 1
    for local, start in H.local_parts():
        involved.update(local.layers)
        modulus *= local.modulus
        if not congruences.impose(local, local.determinant(start)):
            return incongruent(modulus)
    if sign is not None:
        odd = [k for k, layer in enumerate(layers) if layer.size % 2]
        values = [
            sum(all_maps[k].field.has_negative_norm(x[k]) for k in odd)
            for x in [*units.generators, generator]
        ]
        values[-1] += (sign < 0) + sum(all_maps[k].reverses_orientation() for k in odd)
        congruences.add(values, 2)
        involved.update(odd)
        if congruences.solution() is None:
            return refuted(
                "no unimodular intertwiner has determinant 1: the units on the layers of odd "
                "block size have no norms that mend the sign",
                modulus,
            )
    principal = Principality(None, layers=tuple(layers), modulus=modulus)
    if hurry and congruences.is_costly_and_needless():
        return principal._replace(postponed=True)
    congruences.take_logarithms()
    if (solution := congruences.solution()) is None:
        return incongruent(modulus)
    if most_digits is None:
        return principal
    with stage("a short transform"):
        determinant = units.times(generator, units.smallest(generator, *solution))
        logarithms = units.logarithms(determinant)
        if (size := max(map(abs, logarithms))) > most_digits * _LOGARITHM_OF_TEN:
            return principal._replace(logarithms=logarithms)
        coordinates = H.with_determinant(determinant, size)
    return principal._replace(coordinates=coordinates, logarithms=logarithms)


def unit_group(
    layers: Sequence[LayerPair],
    basis: Sequence[LayerMap],
    one: Sequence[int],
    certify: bool,
    most_digits: int,
) -> UnitGroup:
    """The units of O that lie in the order modulo its conductor."""
    all_maps = list(map(Maps, layers))
    H = _Lattice(all_maps, basis, lambda _: one)
    fields = [maps.field for maps in all_maps]
    units = Units(fields)
    congruences = Congruences(units, units.one)
    for local, _ in H.local_parts():
        congruences.impose(local, units.one)
    if most_digits:  # roots of unity have no part of large order
        congruences.take_logarithms()
    solution = congruences.solution()
    assert solution is not None
    lattice, count = solution[1], len(fields)
    orders = pari.matdiagonal([pari.nfrootsof1(field.bnf)[0] for field in fields])
    roots = picked(lattice, range(count))
    relations = solve(submatrix(roots, range(count)), orders)
    diagonal, _, right = integer_smith.smith(columns_of(relations), integer_matrices.hermite)
    roots *= inverse(from_rows(right)).mattranspose()
    torsion = [n for n in diagonal if n > 1]
    rank = len(lattice) - count
    assumes = assumptions([field for field in fields if len(field.units) > 1], certify)
    if not most_digits:
        return UnitGroup(torsion, rank, None, assumes)
    exponents = [column for column, n in zip(roots, diagonal) if n > 1]
    if rank:
        exponents.extend(units.shortened(picked(lattice, range(count, len(lattice)))))
    generators = []
    for column in exponents:
        unit = units.times(units.one, column)
        if (size := max(map(abs, units.logarithms(unit)))) > most_digits * _LOGARITHM_OF_TEN:
            return UnitGroup(torsion, rank, None, assumes)
        generators.append(H.with_determinant(unit, size))
    return UnitGroup(torsion, rank, generators, assumes)


class _Lattice:
    """H, inside the maps between the modules over the maximal orders."""

    def __init__(
        self,
        all_maps: Sequence[Maps],
        basis: Sequence[LayerMap],
        invertible_at: Callable[[int], Sequence[int]],
    ) -> None:
        self._maps, self._invertible_at = all_maps, invertible_at
        self._matrices = [list(map(from_rows, layer)) for layer in zip(*basis)]
        self._from_coordinates = inverse(
            stacked(maps.coordinates(layer) for maps, layer in zip(all_maps, self._matrices))
        )
        self._columns = [
            picked(self._from_coordinates, span)
            for span in spans(maps.dimension for maps in all_maps)
        ]
        self._blocks = [
            Block(maps.field, maps.rank, _conductor(maps, columns))
            for maps, columns in zip(all_maps, self._columns)
        ]
        self._powers = prime_powers(self._blocks)
        self._bases = [maps.local_bases(list(self._powers)) for maps in all_maps if self._powers]
        self._parts: list[tuple[LocalDeterminants, Any]] = []

    def scaled(self, determinant: Element) -> Element:
        """A determinant, in the bases in which the modules are free at the conductor."""
        scaled = [
            product_of((x, 1), (scale, 1)) for x, (*_, scale) in zip(determinant, self._bases)
        ]
        return scaled or determinant

    def local_parts(self) -> Iterator[tuple[LocalDeterminants, Any]]:
        """For each prime of the conductor, the determinants of the ring, and S₀."""
        for p, modulus in self._powers.items():
            with stage(f"the units modulo {shown(modulus)}"):
                basis = [matrix % modulus for matrix in self._local_basis]
                start = sum(X * c for X, c in zip(basis, self._invertible_at(p))) % modulus
                back = pari.matinvmod(start, modulus)
                local = LocalDeterminants(self._blocks, [X * back for X in basis], p, modulus)
            self._parts.append((local, start))
            yield local, start

    def with_determinant(self, determinant: Element, size: Fraction) -> list[int]:
        """The coefficients in the basis of a short map with that determinant, which must meet
        the congruences of all ``local_parts``."""
        starts = self._congruent_maps(determinant)
        found = []
        for k, (maps, columns) in enumerate(zip(self._maps, self._columns)):
            value = maps.field.expanded(determinant[k], maps.ideal, size)
            metric = side_by_side(map(unrolled, self._matrices[k])) * columns
            found.append(maps.with_determinant(starts[k], self._blocks[k].conductor, value, metric))
        return [int(x) for x in self._from_coordinates * pari.concat(found)]

    @cached_property
    def _local_basis(self) -> list[Any]:
        changes = [(target, inverse(source)) for target, source, _ in self._bases]
        return [
            block_diagonal(left * X * right for X, (left, right) in zip(matrices, changes))
            for matrices in zip(*self._matrices)
        ]

    def _congruent_maps(self, determinant: Element) -> list[Any]:
        """The coordinates on each layer of λ·S₀, modulo the conductor."""
        if not self._parts or all(maps.rank == 1 for maps in self._maps):
            return [pari.Col([0] * maps.dimension) for maps in self._maps]
        modulus, total = prod(self._powers.values()), 0
        for local, start in self._parts:
            pairs = zip(self.scaled(determinant), local.determinant(start))
            unit = local.unit_with_determinant([product_of((x, 1), (y, -1)) for x, y in pairs])
            rest = modulus // local.modulus
            total += unit * start * (rest * pow(rest, -1, local.modulus))
        found, places = [], spans(len(target) for target, _, _ in self._bases)
        for maps, span, (target, source, _) in zip(self._maps, places, self._bases):
            # The block is linear over O only modulo the modulus, and leaving these bases divides
            # by primes of that. So it is made exactly linear first.
            columns = maps.first_columns(submatrix(total, span, span))
            linear = maps.field.over_rationals(maps.field.entries(columns))
            found.append(maps.coordinates([solve(target, linear * source)])[0] % modulus)
        return found


def _conductor(maps: Maps, columns: Any) -> Any:
    """The c in O for which c times any map on this layer, with 0 on the others, is in H."""
    if pari.denominator(columns) == 1:
        return pari.matid(maps.field.degree)
    return integral_solutions(side_by_side(unrolled(columns * c) for c in maps.multiplications()))
