"""All ideal classes of R = Z[x]/(f), for a squarefree f.

Lattices that are isomorphic at every prime form a genus (a weak class, in Marseglia's terms).
They share a ring S of multipliers, and its Picard group permutes their classes simply
transitively. That group is an extension of the class group of the maximal order O by
(O/𝔣)ˣ / Oˣ·(S/𝔣)ˣ, where 𝔣 is the conductor of S.

A lattice is its Hermite basis, in the integral bases of the fields one after another.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import product
from math import prod
from random import Random
from typing import Any

from casbridge.backends.errors import Unsupported
from casbridge.backends.pari.class_groups.determinants import (
    Block,
    Congruences,
    LocalDeterminants,
    prime_powers,
)
from casbridge.backends.pari.class_groups.etale import (
    NumberField,
    Units,
    assumptions,
    number_field,
    product_of,
)
from casbridge.backends.pari.elimination import inverse, solve
from casbridge.backends.pari.lattices import (
    block_diagonal,
    columns_of,
    dual,
    hermite,
    integral_solutions,
    is_integral,
    picked,
    shortened,
    side_by_side,
    spans,
    stacked,
    submatrix,
)
from casbridge.backends.pari.library import pari, variable
from casbridge.backends.plain.integer_matrices import Table, Vectors, multiply
from casbridge.backends.plain.stages import stage
from casbridge.backends.values.display import shown

_MOST_CLASSES = _MOST_HYPERPLANES = 2_000_000


def ideal_classes(factors: Vectors, certify: bool) -> list[tuple[Table, bool]]:
    algebra = _Algebra([number_field(tuple(factor)) for factor in factors])
    assumptions(algebra.fields, certify)
    with stage("factoring the index of the order"):
        index = abs(pari.matdet(algebra.order))
        primes = [int(p) for p in pari.factor(index)[0]]
    f = pari.charpoly(algebra.x, variable(0))
    with stage("the local classes"):
        local = [
            _local_genera(algebra, p, h.lift())
            for p in primes
            for h, multiplicity in zip(*pari.factormod(f, p))
            if multiplicity > 1
        ]
    _limit(prod(int(field.bnf.bnf_get_no()) for field in algebra.fields) * prod(map(len, local)))
    ideals = [_class_representatives(field, index) for field in algebra.fields]
    maximal = [block_diagonal(choice) for choice in product(*ideals)]
    groups: dict[str, _Twists] = {}
    genera = []
    for choice in product(*local):
        lattice = reduce(_intersection, choice, algebra.maximal)
        ring = algebra.colon(lattice, lattice)
        if str(ring) not in groups:
            groups[str(ring)] = _Twists(algebra, ring)
        genera.append((lattice, groups[str(ring)]))
    _limit(len(maximal) * sum(twists.order for _, twists in genera))
    found = []
    with stage("a matrix for each class"):
        for lattice, twists in genera:
            exponent = pari.denominator(inverse(lattice))
            for twist in twists.representatives():
                twisted = pari.mathnfmodid(algebra.multiplication(twist) * lattice, exponent)
                for ideal in maximal:
                    # Their indices are coprime, so this is their intersection.
                    both = pari.concat(twisted * pari.matdet(ideal), ideal * exponent)
                    basis = shortened(pari.mathnf(both), algebra.metric)
                    operator = solve(basis, algebra.x * basis).mattranspose()
                    found.append((columns_of(operator), twists.reversible))
    return found


def _limit(number: int) -> None:
    if number > _MOST_CLASSES:
        raise Unsupported(
            f"there are at least {shown(number)} classes, too many to list; "
            "similar() can still compare two matrices"
        )


class _Algebra:
    """Q[x]/(f). ``x`` multiplies by x, and ``order`` is R."""

    def __init__(self, fields: Sequence[NumberField]) -> None:
        self.fields, self.spans = fields, spans(field.degree for field in fields)
        self.x = block_diagonal(field.multiplication(field.root) for field in fields)
        # nf[5][3] is a rounded square root of the form Σ|σ(x)|², in which x has small entries.
        self.metric = block_diagonal(pari.nfinit(field.bnf)[4][2] for field in fields)
        self.maximal = pari.matid(len(self.x))
        self.one = pari.concat([field.column(1) for field in fields])
        self.order = side_by_side(self.x**k * self.one for k in range(len(self.x)))

    def parts(self, element: Any) -> list[Any]:
        return [picked(element, span) for span in self.spans]

    def multiplication(self, element: Any) -> Any:
        return block_diagonal(K.multiplication(x) for K, x in zip(self.fields, self.parts(element)))

    def colon(self, first: Any, second: Any) -> Any:
        """The c with c·second ⊆ first."""
        back = inverse(first)
        conditions = stacked(back * self.multiplication(v) for v in second)
        return hermite(dual(hermite(conditions.mattranspose())))

    def share_a_genus(self, first: Any, second: Any) -> bool:
        """Whether 1 lies in (first : second)·(second : first)."""
        back = self.colon(second, first)
        products = side_by_side(self.multiplication(v) * back for v in self.colon(first, second))
        return is_integral(solve(hermite(products), self.one))


def _intersection(first: Any, second: Any) -> Any:
    return hermite(dual(hermite(pari.concat(dual(first), dual(second)))))


def _local_genera(algebra: _Algebra, p: int, h: Any) -> list[Any]:
    """One lattice for each class at the maximal ideal 𝔪 = (p, h) of R; elsewhere each is O."""
    H, degree = pari.subst(h, variable(0), algebra.x), int(h.poldegree())

    def times_maximal_ideal(lattice: Any) -> Any:
        return hermite(pari.concat(H * lattice, p * lattice))

    found, power = [algebra.maximal], times_maximal_ideal(algebra.maximal)
    if pari.matdet(power) <= p ** (2 * degree):
        # O has two generators, so R is a Bass order here: each lattice is free over some R + 𝔪ᵏO.
        while (ring := hermite(pari.concat(algebra.order, power))) != found[-1]:
            found.append(ring)
            power = times_maximal_ideal(power)
        return found
    # Every class is reached from O through maximal sublattices.
    rings = [algebra.maximal]
    for lattice, ring in zip(found, rings):
        for child in _maximal_sublattices(algebra, lattice, ring, H, p, degree):
            own = algebra.colon(child, child)
            if not any(S == own and algebra.share_a_genus(child, L) for L, S in zip(found, rings)):
                found.append(child)
                rings.append(own)
    return found


def _maximal_sublattices(
    algebra: _Algebra, lattice: Any, ring: Any, H: Any, p: int, degree: int
) -> Iterator[Any]:
    """Those with the quotient R/𝔪: at least one from each orbit of the ring's local units."""
    one, back, random = pari.Mod(1, p), inverse(lattice), Random(0)
    functionals = pari.matker((back * H * lattice).mattranspose() * one)
    size = len(functionals) if len(functionals) > degree else 1
    if p ** (size - 1) > _MOST_HYPERPLANES:
        raise Unsupported(
            f"the order is too far from maximal at {shown(p)} for its classes to be listed; "
            "similar() can still compare two matrices"
        )
    moves: list[Table] = []
    while size > 1 and len(moves) < 3:
        unit = algebra.multiplication(ring * pari.Col([random.randrange(p) for _ in ring]))
        image = (back * unit * lattice).mattranspose() * functionals
        if pari.matdet(move := pari.matinverseimage(functionals, image)):
            moves.append(columns_of(move.lift()))
    for point in _orbit_representatives(moves, size, p):
        functional = (picked(functionals, range(size)).lift() * pari.Col(point)).mattranspose()
        conditions = stacked(functional * back * algebra.x**k * lattice for k in range(degree))
        yield hermite(lattice * integral_solutions(conditions / p))


def _orbit_representatives(moves: list[Table], size: int, p: int) -> Iterator[tuple[int, ...]]:
    """For invertible matrices that act on the lines of rows modulo p."""
    seen: set[tuple[int, ...]] = set()
    for zeros in range(size):
        for rest in product(range(p), repeat=size - zeros - 1):
            if (point := (*[0] * zeros, 1, *rest)) in seen:
                continue
            yield point
            seen.add(point)
            orbit = [point]
            for member, move in ((member, move) for member in orbit for move in moves):
                (image,) = multiply([member], move, p)
                scale = pow(next(filter(None, image)), -1, p)
                if (line := tuple(x * scale % p for x in image)) not in seen:
                    seen.add(line)
                    orbit.append(line)


def _class_representatives(field: NumberField, index: Any) -> list[Any]:
    """An integral ideal of each class, coprime to the index."""
    bnf, found = field.bnf, [pari.matid(field.degree)]
    for generator, order in zip(bnf.bnf_get_gen(), bnf.bnf_get_cyc()):
        step = len(found)
        for _ in range(step * (int(order) - 1)):
            found.append(pari.idealred(bnf, pari.idealmul(bnf, found[-step], generator)))
    return [pari.idealmul(bnf, ideal, pari.idealcoprime(bnf, ideal, index)) for ideal in found]


class _Twists:
    """(O/𝔣)ˣ / Oˣ·(S/𝔣)ˣ for an order S, which is ``reversible`` if it has a unit of norm -1."""

    def __init__(self, algebra: _Algebra, ring: Any) -> None:
        self._algebra = algebra
        conductor = algebra.colon(ring, algebra.maximal)
        blocks = [
            Block(field, 1, submatrix(conductor, span, span))
            for field, span in zip(algebra.fields, algebra.spans)
        ]
        matrices, powers = list(map(algebra.multiplication, ring)), prime_powers(blocks)
        self._modulus = prod(powers.values())
        self._parts = [LocalDeterminants(blocks, matrices, p, q, True) for p, q in powers.items()]
        units = Units(algebra.fields)
        congruences = Congruences(units, units.one)
        for part in self._parts:
            congruences.impose(part, units.one)
        signs = [
            sum(map(NumberField.has_negative_norm, algebra.fields, u)) for u in units.generators
        ]
        congruences.add([*signs, 1], 2)
        self.reversible = congruences.solution() is not None
        self.order, self._found = 1, [algebra.one]
        if self._parts:
            subgroup = block_diagonal(part.subgroup for part in self._parts)
            subgroup = pari.mathnf(
                side_by_side([subgroup, *map(self._logarithm, units.generators)])
            )
            self.order, self._characters = int(pari.matdet(subgroup)), inverse(subgroup)

    def representatives(self) -> list[Any]:
        """Random units extend a subgroup until it has the known order."""
        algebra, random = self._algebra, Random(0)
        keys = [pari.Col([0] * sum(len(part.moduli) for part in self._parts))]
        while len(self._found) < self.order:
            unit = pari.Col([random.randrange(self._modulus) for _ in algebra.one])
            times = algebra.multiplication(unit)
            if pari.gcd(pari.matdet(times), self._modulus) != 1:
                continue
            key = self._characters * self._logarithm(
                [product_of((x, 1)) for x in algebra.parts(unit)]
            )
            known, step = set(map(str, keys)), len(keys)
            while str((keys[-step] + key).frac()) not in known:
                keys += [(old + key).frac() for old in keys[-step:]]
                self._found += [times * old % self._modulus for old in self._found[-step:]]
        return self._found

    def _logarithm(self, element: Sequence[Any]) -> Any:
        return pari.Col([x for part in self._parts for x in part.logarithm(element)])
