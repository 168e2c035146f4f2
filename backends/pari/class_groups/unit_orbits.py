"""A second method for the classes and the centralizer, by counting and without conductors.

Let O be the maximal order of Q[x]/(f), and X the finite set of the Z[x]-lattices L with L·O = O.
The classes are the pairs of an ideal class of O and an orbit of the units of O on X. The
centralizer is the stabilizer of a matrix's lattice, so its index is the length of that orbit.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial, reduce
from itertools import count, product
from math import prod
from random import Random
from typing import Any

from casbridge.backends.errors import Undecided
from casbridge.backends.pari.class_groups.etale import number_field
from casbridge.backends.pari.elimination import inverse
from casbridge.backends.pari.lattices import (
    block_diagonal,
    from_rows,
    integral_solutions,
    picked,
    side_by_side,
    spans,
    stacked,
    submatrix,
)
from casbridge.backends.pari.library import pari, variable
from casbridge.backends.plain.integer_matrices import Vectors

_MOST_LATTICES = 300_000
_LARGEST_REGULATOR = 10**5


def lists_each_class_once(factors: Vectors, matrices: Sequence[Vectors], proper: bool) -> bool:
    orbits = _Orbits(factors)
    seen: set[object] = set()
    for rows in matrices:
        classes, lattice, sign = orbits.placed(orbits.lattice(rows)[0])
        orbit = {(classes, member) for member in orbits.orbit(lattice, sign * proper)}
        if orbit & seen:
            return False
        seen |= orbit
    class_number = prod(int(field.bnf.bnf_get_no()) for field in orbits.fields)
    return len(seen) == class_number * orbits.size() * (2 if proper else 1)


def centralizer_shape(
    factors: Vectors, A: Vectors, generators: Sequence[Vectors]
) -> tuple[list[int], int, bool]:
    orbits = _Orbits(factors)
    lattice, start = orbits.lattice(A)
    exponents = [
        pari.concat(
            [
                pari.bnfisunit(field.bnf, picked(lattice * from_rows(U) * start, span)).lift()
                for field, span in zip(orbits.fields, orbits.spans)
            ]
        )
        for U in generators
    ]
    orders = [order for field in orbits.fields for order in _unit_orders(field.bnf)]
    subgroup = pari.mathnf(side_by_side([pari.matdiagonal(orders), *exponents]))
    index = len(orbits.orbit(orbits.placed(lattice)[1], 0))
    is_whole = len(subgroup) == len(orders) and pari.matdet(subgroup) == index
    relations = pari.matkerint(side_by_side([*exponents, pari.matdiagonal(orders)]))
    relations = submatrix(relations, range(len(generators)))
    cyclic = sorted(int(n) for n in pari.matsnf(pari.mathnf(relations), 4))
    return [n for n in cyclic if n], cyclic.count(0), bool(is_whole)


def _unit_orders(bnf: Any) -> list[int]:
    """In the order of ``bnfisunit``, with 0 for infinite."""
    return [0] * (len(pari.bnfunits(bnf)[0]) - 1) + [int(pari.nfrootsof1(bnf)[0])]


class _Orbits:
    def __init__(self, factors: Vectors) -> None:
        self.fields = [number_field(tuple(factor)) for factor in factors]
        self.spans = spans(field.degree for field in self.fields)
        self._order = self.spans[-1].stop
        self._f = prod(pari.Polrev(factor, variable(0)) for factor in factors)
        self._x = self._times([field.root for field in self.fields])
        self._powers = stacked(
            side_by_side(field.column(field.root**k) for k in range(self._order))
            for field in self.fields
        )
        self._index = abs(pari.matdet(self._powers))
        self._ideals: dict[tuple[int, str], Any] = {}
        self._units = []
        for k, field in enumerate(self.fields):
            if field.bnf.bnf_get_reg() > _LARGEST_REGULATOR:
                raise Undecided("the second method would have to write out very long units")
            for unit in pari.bnfunits(field.bnf)[0]:
                unit = pari.nffactorback(field.bnf, unit) if unit.type() == "t_MAT" else unit
                matrix = self._times([unit if j == k else 1 for j in range(len(self.fields))])
                self._units.append((matrix % self._index, int(pari.nfeltnorm(field.bnf, unit))))

    def lattice(self, rows: Vectors) -> tuple[Any, Any]:
        """The images of the unit vectors when a cyclic vector goes to 1, and that vector."""
        A, random = from_rows(rows), Random(0)
        for bound in count(1):
            start = pari.Col([random.randint(-bound, bound) for _ in rows])
            if pari.matdet(chain := side_by_side(A**k * start for k in range(self._order))):
                break
        return self._powers * inverse(chain), start

    def placed(self, lattice: Any) -> tuple[str, Any, int]:
        """Its ideal class, a member of X that belongs to it, and the orientation."""
        classes, divisors = [], []
        for k, (field, span) in enumerate(zip(self.fields, self.spans)):
            bnf = field.bnf
            ideal = reduce(partial(pari.idealadd, bnf), filter(None, submatrix(lattice, span)), 0)
            classes.append(str(pari.bnfisprincipal(bnf, ideal, 0)))
            if (k, classes[-1]) not in self._ideals:
                whole = ideal * pari.denominator(ideal)
                scale = pari.idealcoprime(bnf, whole, self._index)
                self._ideals[k, classes[-1]] = pari.idealmul(bnf, whole, scale)
            quotient = pari.idealdiv(bnf, self._ideals[k, classes[-1]], ideal)
            divisors.append(pari.bnfisprincipal(bnf, quotient, 3)[1])
        scaled = self._times(divisors) * lattice
        return str(classes), pari.mathnfmodid(scaled, self._index), int(pari.matdet(scaled).sign())

    def orbit(self, lattice: Any, sign: int) -> set[tuple[str, int]]:
        """With the sign 0, orientations are ignored."""
        members, seen = [(lattice, sign)], {(str(lattice), sign)}
        for member, orientation in members:
            for unit, norm in self._units:
                image = pari.mathnfmodid(unit * member, self._index)
                if (key := (str(image), orientation * norm)) not in seen:
                    seen.add(key)
                    members.append((image, key[1]))
            _within_reach(len(seen))
        return seen

    def size(self) -> int:
        """Of X, which is a product over the maximal ideals of Z[x]/(f)."""
        identity, total = pari.matid(self._order), 1
        ring = [self._times([picked(v, span) for span in self.spans]) for v in identity]
        for p in map(int, pari.factor(self._index)[0]):
            for h in pari.factormod(self._f, p)[0]:
                members, seen = [identity], set()
                for member in members:
                    for child in self._maximal_sublattices(member, p, h.lift()):
                        if (key := str(child)) not in seen:
                            seen.add(key)
                            spanned = pari.mathnfmodid(side_by_side(m * child for m in ring), p)
                            members += [child] * (spanned == identity)
                    _within_reach(len(seen))
                total *= len(members)
        return total

    def _maximal_sublattices(self, lattice: Any, p: int, h: Any) -> Iterator[Any]:
        x = inverse(lattice) * self._x * lattice
        basis = pari.matker(pari.subst(h, variable(0), x).mattranspose() * pari.Mod(1, p)).lift()
        size = len(basis) if len(basis) > h.poldegree() else 1
        _within_reach(p ** (size - 1))
        for first in range(size):
            for rest in product(range(p), repeat=size - first - 1) if first < size - 1 else [()]:
                row = (picked(basis, range(first, size)) * pari.Col([1, *rest])).mattranspose()
                conditions = stacked(row * x**k for k in range(h.poldegree()))
                yield pari.mathnf(lattice * integral_solutions(conditions / p))

    def _times(self, parts: Sequence[Any]) -> Any:
        return block_diagonal(field.multiplication(x) for field, x in zip(self.fields, parts))


def _within_reach(number: int) -> None:
    if number > _MOST_LATTICES:
        raise Undecided(f"the second method would have to list over {_MOST_LATTICES:,} lattices")
