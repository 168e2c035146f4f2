"""Writing down the roots of irreducible factors, in the one order that all results use."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cmp_to_key
from typing import TypeVar

from casbridge.backends.errors import Unsupported
from casbridge.backends.interface import Field, Poly
from casbridge.backends.values import AlgebraicFunction, AlgebraicNumber, Element, Scalar, algebraic
from casbridge.backends.values.algebraic import compare, substituted
from casbridge.backends.values.algebraic_function import formal_root_of
from casbridge.backends.values.display import shown
from casbridge.backends.values.scalar import horner, is_number, residue
from casbridge.backends.values.towers import flat_coordinates, in_order, unordered_roots

T = TypeVar("T")

_HIGH_DEGREE, _LONG_BITS = 12, 256


def stays_whole(squarefree: Poly) -> bool:
    """Whether its roots are better named without factoring it: over all algebraic numbers, or
    with long coefficients in a field of high degree, as at an exceptional point."""
    field = Field.of(squarefree)
    if field.is_closed or field.domain.symbols or field.domain.numbers.degree <= _HIGH_DEGREE:
        return field.is_closed
    rationals = flat_coordinates(squarefree.coefficient(0), field.domain.numbers)
    return squarefree.degree > 1 and max(x.denominator.bit_length() for x in rationals) > _LONG_BITS


def roots(factor: Poly) -> list[Element]:
    """The roots of a monic polynomial that is irreducible or ``stays_whole``; those free of
    symbols are algebraic numbers."""
    coefficients = factor.coefficients()
    domain = factor.field.domain
    if prime := domain.characteristic:
        if factor.degree > 1:
            raise Unsupported(
                f"the roots of {shown(factor.value())} lie outside GF({shown(prime)}), so there "
                "is no Jordan form over that field; frobenius_form needs no roots"
            )
        return [algebraic(residue(-coefficients[0], prime))]
    if not Field.of(factor).is_closed and stays_whole(factor):
        return list(in_order(unordered_roots(coefficients)))
    return [x if isinstance(x, Element) else algebraic(x) for x in Field.of(factor).roots(factor)]


def ordered_roots(labelled: Iterable[tuple[Poly, T]]) -> list[tuple[Element, T]]:
    """Every root of each of some irreducible factors, with that factor's label.

    Real numbers come first, ascending; then other numbers by real and imaginary part; then
    expressions in symbols, by their text.
    """
    groups = [[(root, label) for root in roots(factor)] for factor, label in labelled]
    if len(groups) == 1:
        return groups[0]
    pairs = [pair for group in groups for pair in group]
    numbers = [pair for pair in pairs if isinstance(pair[0], AlgebraicNumber)]
    symbolic = [pair for pair in pairs if not isinstance(pair[0], AlgebraicNumber)]
    numbers.sort(key=lambda pair: cmp_to_key(compare)(algebraic(pair[0])))
    return numbers + sorted(symbolic, key=lambda pair: str(pair[0]))


def at_root(coefficients: Sequence[Scalar], root: Element) -> Scalar:
    """A polynomial of lower degree than the root's, given constant term first, at the root."""
    if len(coefficients) == 1:
        return coefficients[0]
    if isinstance(root, AlgebraicFunction):
        return formal_root_of(root).element(coefficients)
    if not all(map(is_number, [root, *coefficients])):
        return horner(coefficients, root)
    return substituted(algebraic(root), coefficients)


def real_roots(f: Poly) -> list[AlgebraicNumber]:
    """The distinct ones, ascending, of a polynomial over numbers."""
    return [x for root, _ in ordered_roots(f.factor()) if (x := algebraic(root)).is_real]
