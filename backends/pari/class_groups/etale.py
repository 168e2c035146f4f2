"""Number fields with their class groups and units, and products of them.

An element is a column: its coordinates in the integral basis, which begins with 1. Units and
generators can be astronomically large, so they stay products: matrices with a row (element,
exponent) for each factor.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from math import prod
from typing import Any

from casbridge.backends.pari.elimination import inverse, solve
from casbridge.backends.pari.lattices import (
    nearest,
    picked,
    shortened,
    side_by_side,
    spans,
    stacked,
)
from casbridge.backends.pari.library import pari, variable
from casbridge.backends.plain.stages import stage
from casbridge.backends.values import Polynomial
from casbridge.backends.values.display import shown

_LOGARITHM_BITS = 40
_SMALL_COEFFICIENT = 100


def product_of(*powers: tuple[Any, Any]) -> Any:
    """The product of these (base, exponent); a base is an element or itself a product."""
    rows = [pari.matrix(1, 2, [1, 1])]
    for base, exponent in powers:
        if base.type() != "t_MAT":
            rows.append(pari.matrix(1, 2, [base, exponent]))
        elif len(base) and base.nrows() and exponent:
            rows.append(side_by_side([base[0], base[1] * exponent]))
    return stacked(rows)


class NumberField:
    """Q[x]/(f) for a monic irreducible f. ``root`` is x; ``powers`` has a column for each xᵏ."""

    def __init__(self, factor: tuple[int, ...]) -> None:
        self.degree = len(factor) - 1
        self.name = shown(Polynomial.univariate(factor))
        self._polynomial = defining = pari.Polrev(list(factor), variable(0))
        root = variable(0)
        with stage(f"the class group of {self.name}"):
            if max(map(abs, factor)) > _SMALL_COEFFICIENT:
                defining, root = pari.polredbest(defining, 1)
            pari.setrand(1)  # the same generators, whatever was computed before
            # Flag 1 keeps exact units and generators; without it they are lost to rounding.
            self.bnf = pari.bnfinit(defining, 1)
        self.root = pari.Mod(root.lift(), defining)
        self.powers = side_by_side(self.column(self.root**k) for k in range(self.degree))
        self._certified = self.degree == 1

    def column(self, x: Any) -> Any:
        return pari.nfalgtobasis(self.bnf, x)

    @cached_property
    def table(self) -> list[Any]:
        """The matrix of multiplication by each element of the integral basis."""
        basis = list(pari.matid(self.degree))
        return [
            side_by_side(self.column(pari.nfeltmul(self.bnf, x, y)) for y in basis) for x in basis
        ]

    def multiplication(self, x: Any) -> Any:
        column = self.column(x)
        return side_by_side(matrix * column for matrix in self.table)

    def over_rationals(self, square: Any) -> Any:
        """A matrix over the field, with the ``multiplication`` of each entry in its place."""
        places = range(len(square))
        blocks = [self.multiplication(square[i, j]) for i in places for j in places]
        return pari.matconcat(pari.matrix(len(square), len(square), blocks))

    def entries(self, columns: Iterable[Any]) -> Any:
        """The matrix over the field with these columns, each cut into elements."""
        cut = [
            [picked(column, span) for span in spans([self.degree] * (len(column) // self.degree))]
            for column in columns
        ]
        return pari.matrix(len(cut[0]), len(cut), [x for row in zip(*cut) for x in row])

    def algebraic(self, matrix: Any) -> Any:
        """With entries on which PARI's linear algebra works."""
        entries = [pari.nfbasistoalg(self.bnf, x) for column in matrix for x in column]
        return pari.matrix(len(matrix), len(matrix), entries).mattranspose()

    def determinant(self, matrix: Any) -> Any:
        return self.column(pari.matdet(self.algebraic(matrix)))

    @cached_property
    def units(self) -> list[Any]:
        """A root of unity that generates them all, then fundamental units."""
        *fundamental, root = pari.bnfunits(self.bnf)[0]
        return [product_of((unit, 1)) for unit in (root, *fundamental)]

    def has_negative_norm(self, product: Any) -> bool:
        odd = [x for x, exponent in zip(*product) if exponent % 2]
        return sum(pari.nfeltnorm(self.bnf, x) < 0 for x in odd) % 2 == 1

    def certify(self) -> None:
        if not self._certified:
            with stage(f"proving the class group of {self.name}"):
                if pari.bnfcertify(self.bnf) != 1:
                    raise ArithmeticError("PARI could not certify a class group")
            self._certified = True

    def logarithms(self, product: Any, bits: int) -> Any:
        """2^bits·ln|σ(product)|, rounded, at the roots σ of f: the real ones first, ascending."""
        bases = inverse(self.powers) * side_by_side(map(self.column, product[0]))
        height = max(map(_bits, bases)) + _bits(self._polynomial) * (self.degree + 1)
        precision = 128 + bits + _bits(product[1]) + height * (self.degree + 2)
        roots = pari.polroots(self._polynomial, precision)
        one = pari.bitprecision(pari(1.0), precision)
        places = pari.matrix(
            self.degree, self.degree, [z**k * one for z in roots for k in range(self.degree)]
        )
        return ((places * bases * one).abs().log() * product[1] * 2**bits).round(True)[0]

    def expanded(self, product: Any, ideal: Any, size: Fraction) -> Any:
        """A product that lies in the ideal and has logarithms up to that size, as an element.

        It is computed modulo a power of a prime: the powers may be far larger than their product.
        """
        powers = [
            (pari.nfbasistoalg(self.bnf, x) ** (1 if e > 0 else -1), abs(int(e)))
            for x, e in zip(*product)
            if e
        ]
        modulus = self.bnf.nf_get_pol()
        change = solve(
            ideal, side_by_side(self.column(variable(0) ** k) for k in range(self.degree))
        )
        # All the powers share their squarings, and a step's factor has few digits.
        steps = [
            prod((x for x, e in powers if e >> bit & 1), start=pari.Mod(1, modulus)).lift()
            for bit in reversed(range(max((e for _, e in powers), default=0).bit_length()))
        ]
        denominators = [pari.denominator(pari.content(x)) for x in [change, *steps]]
        prime = pari.nextprime(2**61)
        while any(d % prime == 0 for d in denominators):
            prime = pari.nextprime(prime + 1)
        length = 4 + (int(size) + max(map(_bits, change))) // 42
        while True:
            one = pari.Mod(1, prime**length)
            total = pari.Mod(one, modulus)
            for step in steps:
                total = total**2 * pari.Mod(step * one, modulus)
            found = pari.centerlift(change * one * pari.Colrev(total.liftall(), self.degree))
            if all(abs(x) < prime ** (length - 2) for x in found):
                return ideal * found
            length *= 2


# Sorting matrices into classes asks for the same few fields again and again.
_recent_fields = lru_cache(maxsize=16)(NumberField)


def number_field(factor: tuple[int, ...]) -> NumberField:
    field = _recent_fields(factor)
    pari.setrand(1)  # what follows must not depend on whether the field was known
    return field


def assumptions(fields: Iterable[NumberField], certify: bool) -> tuple[str, ...]:
    """PARI's class groups and units rest on GRH until ``bnfcertify`` has proved them."""
    doubtful = [field for field in fields if field.degree > 1]
    if not certify:
        return ("GRH",) if doubtful else ()
    for field in doubtful:
        field.certify()
    return ()


class Units:
    """The units of a product of maximal orders. One is a column of exponents of the
    ``generators``, of which the first are the roots of unity, one for each field.

    Rounding here affects the size of an answer and nothing else.
    """

    def __init__(self, fields: Sequence[NumberField]) -> None:
        self._fields = fields
        self._owned = [(k, field.units[0]) for k, field in enumerate(fields)]
        self._owned += [(k, unit) for k, field in enumerate(fields) for unit in field.units[1:]]
        self.one = [product_of()] * len(fields)
        self.generators = [[*self.one[:k], unit, *self.one[k + 1 :]] for k, unit in self._owned]

    def times(self, element: Sequence[Any], exponents: Any) -> list[Any]:
        return [
            product_of((part, 1), *((u, e) for (j, u), e in zip(self._owned, exponents) if j == k))
            for k, part in enumerate(element)
        ]

    def logarithms(self, element: Sequence[Any]) -> list[Fraction]:
        scaled = self._logarithms(element, _LOGARITHM_BITS)
        return [Fraction(int(x), 2**_LOGARITHM_BITS) for x in scaled]

    def shortened(self, lattice: Any) -> Any:
        """A basis of small units for a lattice of exponents."""
        return shortened(lattice, self._metric(self._precision(lattice)))

    def smallest(self, element: Sequence[Any], exponents: Any, freedom: Any) -> Any:
        """An e in exponents + span(freedom) for which element·∏ generators^e is small."""
        bits = self._precision([exponents, *freedom])
        # Bits for the size of the element too, since it is divided by a unit about that many times.
        bits += _bits(self._logarithms(element, 0))
        metric = self._metric(bits)
        freedom = shortened(freedom, metric)
        offset = pari.concat(self._logarithms(element, bits), 0 * exponents)
        return exponents - freedom * nearest(metric * freedom, metric * exponents + offset)

    def _precision(self, columns: Iterable[Any]) -> int:
        return _LOGARITHM_BITS + 2 * max(map(_bits, columns))

    def _metric(self, bits: int) -> Any:
        """A light weight on the exponents keeps roots of unity from making it singular."""
        logarithms = side_by_side(self._logarithms(unit, bits) for unit in self.generators)
        return stacked([logarithms, pari.matid(len(self.generators)) * 2 ** (bits // 2)])

    def _logarithms(self, element: Sequence[Any], bits: int) -> Any:
        return pari.concat(
            [
                pari.Col([0] * field.degree) if part is one else field.logarithms(part, bits)
                for field, part, one in zip(self._fields, element, self.one)
            ]
        )


def _bits(x: Any) -> int:
    """The length of the largest numerator or denominator in a polynomial or vector."""
    return max(max(abs(int(c.numerator())), int(c.denominator())).bit_length() for c in pari.Vec(x))
