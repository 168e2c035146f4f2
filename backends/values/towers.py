"""The roots of polynomials as numbers, and number fields as engines want them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cmp_to_key, lru_cache

from casbridge.backends.plain.ball import Ball, evaluate, precisions
from casbridge.backends.plain.rationals import Rational
from casbridge.backends.values.algebraic import (
    RATIONALS,
    AlgebraicNumber,
    NumberField,
    algebraic,
    compare,
    compare_by_real_part,
    coordinates_of,
    enclosure,
    field_of,
    from_root,
    lowered,
    minimal_coefficients,
    root_of,
    square_root,
)
from casbridge.backends.values.cyclotomic import root_of_unity
from casbridge.backends.values.joining import embed, join, over_their_field
from casbridge.backends.values.roots import Root, rational_naming_discs
from casbridge.backends.values.scalar import Scalar, primitive, rational, simplest
from casbridge.backends.values.services import services

__all__ = ["embed", "join"]

# Over a field of degree above 2, a root is named over Q only up to this degree over Q.
_ABSOLUTE_DEGREE = 16


def roots_of_irreducible(monic: Sequence[Scalar], field: NumberField) -> list[AlgebraicNumber]:
    """All roots, in order, of a polynomial that is irreducible over the field.

    Each root of degree above 2 generates a field over the given one, so that polynomials in it
    need no arithmetic to be written down.
    """
    degree = len(monic) - 1
    if degree == 1:
        return [algebraic(-monic[0])]
    if field.base is None:
        polynomial = primitive(monic)
        return [from_root(Root(polynomial, k)) for k in range(degree)]
    field = join(RATIONALS, field)
    modulus = tuple(embed(c, field) for c in monic)
    if not any(isinstance(c, AlgebraicNumber) for c in modulus):
        polynomial = primitive(modulus)
        if degree == 2 and field.degree > 2:
            return roots_of_irreducible(modulus, RATIONALS)
    elif field.degree > 2 and field.degree * degree > _ABSOLUTE_DEGREE:
        return in_order(unordered_roots(modulus, field))
    else:
        polynomial = services.rational_multiple(field, modulus)
    candidates = [Root(polynomial, k) for k in range(len(polynomial) - 1)]
    return [
        NumberField(field, modulus, root).generator for root in _zeros(monic, candidates, degree)
    ]


def unordered_roots(
    monic: Sequence[Scalar], irreducible_over: NumberField | None = None
) -> list[AlgebraicNumber]:
    """The roots of a squarefree polynomial with any algebraic coefficients, named by discs.

    Nothing is factored and no real parts are compared.
    """
    if len(monic) == 2:
        return [algebraic(-monic[0])]
    if irreducible_over is None:
        field, modulus = over_their_field(monic)
    else:
        field, modulus = irreducible_over, tuple(embed(c, irreducible_over) for c in monic)
    if any(isinstance(c, AlgebraicNumber) for c in modulus):
        discs = services.naming_discs(lambda bits: [enclosure(c, bits) for c in modulus])
    else:
        discs = rational_naming_discs(primitive(modulus))
    proven = irreducible_over is not None
    return [NumberField(field, modulus, disc, proven).generator for disc in discs]


def in_order(numbers: Sequence[AlgebraicNumber]) -> list[AlgebraicNumber]:
    return sorted(numbers, key=cmp_to_key(compare))


@lru_cache(maxsize=256)
def position_of(field: NumberField) -> int:
    """The place, in order, of a generator that is named by a disc among the roots of its source."""
    source = field.source
    assert isinstance(source.name, Ball)
    names = [field_of(x).name for x in ordered_roots(source.modulus)]
    return next(
        k for k, name in enumerate(names) if isinstance(name, Ball) and name.meets(source.name)
    )


@lru_cache(maxsize=64)
def ordered_roots(modulus: tuple[Scalar, ...]) -> list[AlgebraicNumber]:
    """The roots of a monic squarefree polynomial with any algebraic coefficients."""
    return in_order(unordered_roots(modulus))


def rational_roots_in_order(coefficients: Sequence[Scalar]) -> list[AlgebraicNumber]:
    """The distinct roots of a nonzero polynomial over Q, in order."""
    factors = services.factors(RATIONALS, coefficients)
    roots = [root for factor in factors for root in roots_of_irreducible(factor, RATIONALS)]
    return roots if len(factors) == 1 else in_order(roots)


def principal_root(x: Scalar, n: int) -> AlgebraicNumber:
    """The n-th root of a number with its argument in (-π/n, π/n]."""
    x = simplest(x)
    if n == 1 or not x:
        return algebraic(x)
    if n == 2 and isinstance(x, int | Fraction):
        return square_root(x)
    if x == -1:
        return root_of_unity(Fraction(1, 2 * n))
    modulus = [-x, *[0] * (n - 1), 1]
    if isinstance(x, AlgebraicNumber) and field_of(x).degree * n > _ABSOLUTE_DEGREE:
        roots = unordered_roots(modulus)
    else:
        minimal = minimal_coefficients(algebraic(x))
        inflated = [0 if k % n else minimal[k // n] for k in range((len(minimal) - 1) * n + 1)]
        candidates = list(map(root_of, rational_roots_in_order(inflated)))
        roots = list(map(from_root, _zeros(modulus, candidates, n)))
    for bits in precisions():  # all but the two nearest to the positive axis lie further left
        discs = [enclosure(root, bits) for root in roots]
        roots = [r for r, a in zip(roots, discs) if all(a.minus(b).real_sign >= 0 for b in discs)]
        if len(roots) <= 2:
            break
    return max(roots, key=cmp_to_key(_rightmost_then_upper))


def _rightmost_then_upper(x: AlgebraicNumber, y: AlgebraicNumber) -> int:
    return compare_by_real_part(x, y) or compare(x, y)


def flat_coordinates(x: Scalar, field: NumberField) -> list[Rational]:
    """The coordinates over Q of x in the products of the tower's generators, which are a basis
    if the tower is proven."""
    x = embed(x, field)
    if field.base is None:
        return [rational(x)]
    if isinstance(x, AlgebraicNumber) and field_of(x) == field:
        return [c for part in coordinates_of(x) for c in flat_coordinates(part, field.base)]
    return flat_coordinates(x, field.base) + [0] * (field.degree - field.base.degree)


def from_flat_coordinates(coordinates: Sequence[Scalar], field: NumberField) -> Scalar:
    if field.base is None:
        return simplest(coordinates[0])
    if (step := field.base.degree) == 1:
        return lowered(field.element(coordinates))
    parts = [
        from_flat_coordinates(coordinates[k : k + step], field.base)
        for k in range(0, field.degree, step)
    ]
    return lowered(field.element(parts))


@dataclass(frozen=True)
class PowerBasis:
    """A proven number field as engines want it: Q[t]/(modulus), the modulus monic over Z."""

    field: NumberField
    modulus: tuple[int, ...]
    generator: AlgebraicNumber
    _from_flat: list[list[Scalar]] | None
    _to_flat: list[list[Scalar]] | None

    def coordinates(self, x: Scalar) -> list[Rational]:
        """The coefficients of x as a polynomial in t, constant term first."""
        if self._from_flat is None and type(x) is AlgebraicNumber and field_of(x) == self.field:
            return list(coordinates_of(x))  # type: ignore[arg-type]
        return applied(self._from_flat, flat_coordinates(x, self.field))

    def element(self, coordinates: Sequence[Rational]) -> Scalar:
        padded = [*coordinates, *[0] * (self.field.degree - len(coordinates))]
        return from_flat_coordinates(applied(self._to_flat, padded), self.field)


@lru_cache(maxsize=256)
def power_basis(field: NumberField) -> PowerBasis:
    field = join(RATIONALS, field)
    if field.depth == 1 and all(type(c) is int for c in field.modulus):
        return PowerBasis(field, primitive(field.modulus), field.generator, None, None)
    return services.primitive_element(field)


def applied(matrix: list[list[Scalar]] | None, vector: list[Rational]) -> list[Rational]:
    if matrix is None:
        return vector
    return [rational(sum(a * x for a, x in zip(row, vector) if a and x)) for row in matrix]


def _zeros(coefficients: Sequence[Scalar], candidates: list[Root], expected: int) -> list[Root]:
    """Those candidates, known to number ``expected``, at which the polynomial vanishes."""
    for bits in precisions():
        if len(candidates) <= expected:
            break
        balls = [enclosure(c, bits) for c in coefficients]
        candidates = [r for r in candidates if evaluate(balls, r.ball(bits)).contains_zero]
    return candidates
