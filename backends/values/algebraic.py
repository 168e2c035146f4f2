"""Algebraic numbers, and the towers of roots in which they are written."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from math import inf, isqrt
from typing import Any, TypeAlias, cast

from casbridge.backends.plain.ball import Ball, precisions
from casbridge.backends.plain.rationals import Rational
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.approximation import (
    hash_of,
)
from casbridge.backends.values.polynomial import Polynomial
from casbridge.backends.values.roots import Root, compare_real_parts, locate
from casbridge.backends.values.scalar import (
    Element,
    Scalar,
    divide,
    exact_value,
    primitive,
    rational,
    simplest,
)
from casbridge.backends.values.services import services
from casbridge.backends.values.triangular import (
    Extension,
    Residue,
    element,
    inverted,
    is_plain_zero,
    plus,
    times,
)
from casbridge.backends.values.triangular import enclosure as enclosure
from casbridge.backends.values.triangular import lowered as lowered

# An inverse has the field's degree times as many digits, so past this degree it stays a quotient.
_WRITTEN_INVERSE_DEGREE = 32
# Past this degree, a tower is dearer to flatten into a minimal polynomial than to compute in.
_FLATTENED_DEGREE = 32


@stored("NumberField")
class NumberField(Extension):
    """A level with its elements."""

    @staticmethod
    def generated_by(root: Root) -> NumberField:
        """Q(root), for an irrational root."""
        return NumberField(RATIONALS, _monic(root.polynomial), root)

    @cached_property
    def root(self) -> Root:
        """θ as a root over Q, which is costly to find if it is named by a disc."""
        if isinstance(self.name, Root):
            return self.name
        return locate(services.minimal_polynomial(self.source.generator), self.ball)

    @property
    def roots(self) -> tuple[Root, ...]:
        return tuple(level.root for level in self.levels)

    @cached_property
    def generator(self) -> AlgebraicNumber:
        if self.base is None:
            return self.element([0])
        return AlgebraicNumber(self, (0, 1, *[0] * (len(self.modulus) - 3)))

    @cached_property
    def is_real(self) -> bool:
        """Whether θ is real."""
        if isinstance(self.name, Root):
            return self.name.is_real
        if not self.name.meets(self.name.conjugate()):
            return False
        theta = self.source.generator
        return all(map(_is_real, self.source.modulus)) or theta == theta.conjugate()

    def element(self, coefficients: Sequence[Scalar]) -> AlgebraicNumber:
        """The sum of coefficients[k]·θ^k, with coefficients in the base."""
        return cast(AlgebraicNumber, element(self, coefficients))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Format version 1 had only proven towers."""
        NumberField.__init__(self, state["base"], state["modulus"], state["root"])


@lru_cache(maxsize=64)
def _monic(polynomial: tuple[int, ...]) -> tuple[Scalar, ...]:
    """Shared by the fields of all its roots."""
    return tuple(divide(c, polynomial[-1]) for c in polynomial)


RATIONALS = NumberField(None, (0, 1), Root((0, 1), 0))


@stored("AlgebraicNumber")
class AlgebraicNumber(Residue):
    """An exact complex algebraic number, which never needs radicals.

    ``root(p, k)`` in its text is root number k of p, counted from 0: real roots ascending, then
    the others by real part and imaginary part. Arithmetic, ``==`` and, for real numbers, ``<``,
    ``int`` and ``round`` are exact.

    >>> import casbridge
    >>> z = casbridge.matrix("[sqrt(2) + i]")[0, 0]
    >>> z.real, z.imag == 1.0, abs(z), f"{z:.3f}"
    (sqrt(2), True, sqrt(3), '1.414+1.000j')
    """

    __slots__ = ("_known_root",)
    _field: NumberField
    _coordinates: tuple[Scalar, ...]
    _known_root: Root  # set when it is first found
    _is_quotient = False

    @property
    def minpoly(self) -> Polynomial:
        """The monic minimal polynomial over Q, in x."""
        return Polynomial.univariate(_monic(minimal_coefficients(self)))

    @property
    def is_real(self) -> bool:
        x = lowered(self)
        if not isinstance(x, AlgebraicNumber) or all(s.is_real for s in x._field.levels):
            return True
        if is_generator(x):
            return x._field.is_real
        if enclosure(x, 64).imaginary_sign:
            return False
        return root_of(x).is_real if has_quick_root(x) else x == x.conjugate()

    @property
    def real(self) -> AlgebraicNumber:
        return self if self.is_real else algebraic((self + self.conjugate()) * Fraction(1, 2))

    @property
    def imag(self) -> AlgebraicNumber:
        if self.is_real:
            return algebraic(0)
        return algebraic((self.conjugate() - self) * IMAGINARY_UNIT * Fraction(1, 2))

    def conjugate(self) -> AlgebraicNumber:
        field = self._field
        if field.base is None:
            return self
        mirrored = [c.conjugate() for c in self._coordinates]
        if field.depth == 1 and field.is_real:
            return self
        if field.depth == 1 and field.radicand is not None:
            return field.element([mirrored[0], -mirrored[1]])
        return substituted(services.conjugate_generator(field), mirrored)

    def __abs__(self) -> AlgebraicNumber:
        if self.is_real:
            return -self if self < 0 else self
        return services.principal_root(self * self.conjugate(), 2)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | Element) or (parts := exact_value(other)) is None:
            return super().__eq__(other)
        return self._equals(GAUSSIAN.element(parts))

    __hash__ = Element.__hash__

    def __reduce__(self) -> tuple[Any, tuple[object, ...]]:
        return type(self), (self._field, self._coordinates)

    def _compare(self, other: Scalar | float) -> float:
        if isinstance(other, float | Decimal) and not abs(other) < inf:
            return -float(other)
        parts = None if isinstance(other, Element) else exact_value(other)
        other = algebraic(other if parts is None else GAUSSIAN.element(parts))  # type: ignore[arg-type]
        if not (self.is_real and other.is_real):
            raise TypeError("only real algebraic numbers are ordered")
        return compare(self, other)

    def _add(self, other: Scalar) -> Any:
        if is_quotient(other):
            return other + self
        return _wrapped(plus(*aligned(self, other)))

    def _multiply(self, other: Scalar) -> Any:
        if is_quotient(other):
            return other * self
        return _wrapped(times(*aligned(self, other)))

    def _inverse(self) -> AlgebraicNumber:
        x = self._simplest()
        if field_of(x).degree > _WRITTEN_INVERSE_DEGREE:
            return services.undivided(1, x)
        return _wrapped(inverted(x))

    def _equals(self, other: Scalar) -> bool:
        if is_quotient(other):
            return other == self
        x, y = lowered(self), lowered(other)
        if not isinstance(x, AlgebraicNumber) or not isinstance(y, AlgebraicNumber):
            x, y = simplest(x), simplest(y)
            return not isinstance(x, Element) and not isinstance(y, Element) and x == y
        mine, theirs = x._field, y._field
        if mine.extends(theirs) or theirs.extends(mine):
            return not plus(x, times(y, -1))
        if is_generator(x) and is_generator(y) and type(mine.name) is type(theirs.name) is Root:
            return mine.name == theirs.name
        if not enclosure(x, 64).meets(enclosure(y, 64)):
            return False
        return root_of(x) == root_of(y) if has_quick_root(x) and has_quick_root(y) else not (x - y)

    def _hash(self) -> int:
        x = self._simplest()
        return hash_of(x._ball, x.__eq__) if isinstance(x, AlgebraicNumber) else hash(x)

    def _root(self) -> Root:
        if is_generator(self):
            return self._field.root
        x = self._simplest()
        if not isinstance(x, AlgebraicNumber):
            return Root(primitive([-x, 1]), 0)
        return locate(minimal_coefficients(x), x._ball)

    def _ball(self, bits: int) -> Ball:
        return self._field.ball(bits) if is_generator(self) else super()._ball(bits)

    def _has_quick_root(self) -> bool:
        """Whether ``root_of`` is cheaper than a proof in a tower."""
        field = self._field
        if is_generator(self) and isinstance(field.name, Root):
            return True
        return field.is_proven and (field.depth <= 1 or field.degree <= _FLATTENED_DEGREE)

    def _parts(self, bits: int) -> tuple[Fraction, Fraction]:
        x = self._simplest()
        if not isinstance(x, AlgebraicNumber):
            return Fraction(rational(x)), Fraction(0)
        if x._field == GAUSSIAN:
            re, im = map(rational, x._coordinates)
            return Fraction(re), Fraction(im)
        real = x.is_real
        imaginary = not real and not compare_by_real_part(x, algebraic(0))
        for working in precisions(bits + 16):
            ball = enclosure(x, working)
            error = ball.radius << bits
            if (imaginary or abs(ball.re) > error) and (real or abs(ball.im) > error):
                break
        re, im = ball.centre
        return Fraction(0) if imaginary else re, Fraction(0) if real else im


Number: TypeAlias = int | Fraction | AlgebraicNumber


def algebraic(x: Scalar) -> AlgebraicNumber:
    """A number, rational or not, as an ``AlgebraicNumber``."""
    if isinstance(x, AlgebraicNumber):
        return x
    if isinstance(x, int | Fraction | Element) and isinstance(
        x := simplest(x), int | Fraction | AlgebraicNumber
    ):
        return _wrapped(x)
    raise TypeError(f"{x!r} is not an exact number")


def is_quotient(x: object) -> bool:
    return isinstance(x, AlgebraicNumber) and x._is_quotient


def field_of(x: Scalar) -> NumberField:
    """The field in which a number is written."""
    return x._field if isinstance(x, AlgebraicNumber) else RATIONALS


def coordinates_of(x: AlgebraicNumber) -> tuple[Scalar, ...]:
    """Its coefficients as a polynomial in the generator of ``field_of(x)``."""
    return x._coordinates


def is_generator(x: AlgebraicNumber) -> bool:
    if x._is_quotient or x._field.base is None:
        return False
    first, second, *rest = x._coordinates
    return type(second) is int and second == 1 and all(map(is_plain_zero, (first, *rest)))


def root_of(x: AlgebraicNumber) -> Root:
    """The number as a root of its minimal polynomial over Q, which may be costly to find."""
    if not hasattr(x, "_known_root"):
        x._known_root = x._root()
    return x._known_root


def minimal_coefficients(x: AlgebraicNumber) -> tuple[int, ...]:
    """The primitive minimal polynomial over Z, constant term first."""
    is_named = (
        has_quick_root(x) if is_quotient(x) else is_generator(x) and type(x._field.name) is Root
    )
    if is_named or hasattr(x, "_known_root"):
        return root_of(x).polynomial
    y = simplest(lowered(x))
    if not isinstance(y, AlgebraicNumber):
        return primitive([-y, 1])
    if y._field.degree == 2 and y._field.is_proven:
        (a, b), (m0, m1, _) = y._coordinates, y._field.modulus
        return primitive([a * a - a * b * m1 + b * b * m0, b * m1 - 2 * a, 1])
    return services.minimal_polynomial(y)


def substituted(x: AlgebraicNumber, coefficients: Sequence[Scalar]) -> AlgebraicNumber:
    """The value at x of a polynomial, given constant term first."""
    base = x._field.base
    if base is not None and is_generator(x) and not any(map(is_quotient, coefficients)):
        if all(base.extends(field_of(c)) for c in coefficients):
            return x._field.element(coefficients)
        if (shared := _shared_base(coefficients, x._field)) is not None:
            return shared
    value: Scalar = 0
    for c in reversed(coefficients):
        value = value * x + c
    return algebraic(value)


def _shared_base(coefficients: Sequence[Scalar], field: NumberField) -> AlgebraicNumber | None:
    """The polynomial at the field's generator, if that stays on top of the coefficients."""
    base = field.base or RATIONALS
    for c in coefficients:
        base = services.common_field(base, field_of(c))
    generator = algebraic(services.embed(field.generator, services.common_field(base, field)))
    if generator._field.base != base or not is_generator(generator):
        return None
    return generator._field.element([services.embed(c, base) for c in coefficients])


def square_root(x: Rational) -> AlgebraicNumber:
    """The principal square root of a rational number."""
    if not x:
        return algebraic(0)
    radicand, outside = x.numerator * x.denominator, Fraction(1, x.denominator)
    # Square factors come out for looks alone: equality does not depend on finding them all.
    for p in range(2, min(isqrt(abs(radicand)), 200) + 1):
        while radicand % (p * p) == 0:
            radicand, outside = radicand // (p * p), outside * p
    if (root := isqrt(abs(radicand))) ** 2 == abs(radicand):
        radicand, outside = radicand // root**2, outside * root
    if radicand == 1:
        return algebraic(outside)
    return NumberField.generated_by(Root((-radicand, 0, 1), 1)).element([0, outside])


def from_root(root: Root) -> AlgebraicNumber:
    """The root as a number; one of degree 2 is written with a square root."""
    p = root.polynomial
    if len(p) == 2:
        return algebraic(divide(-p[0], p[1]))
    if len(p) == 3:
        radical = square_root(p[1] * p[1] - 4 * p[0] * p[2])
        x = (radical * (1 if root.position else -1) - p[1]) * Fraction(1, 2 * p[2])
        x._known_root = root
        return x
    return NumberField.generated_by(root).generator


def compare_by_real_part(x: AlgebraicNumber, y: AlgebraicNumber) -> int:
    """The exact sign of Re x - Re y."""
    a, b = _evident_real_part(x), _evident_real_part(y)
    if a is not None and b is not None:
        return (a > b) - (a < b)
    if verdict := enclosure(x, 64).minus(enclosure(y, 64)).real_sign:
        return verdict
    if has_quick_root(x) and has_quick_root(y):
        return compare_real_parts(root_of(x), root_of(y))
    gap = algebraic(x - y)
    doubled = algebraic(gap + gap.conjugate())
    return (
        next(filter(None, (enclosure(doubled, n).real_sign for n in precisions())))
        if doubled
        else 0
    )


def compare(x: AlgebraicNumber, y: AlgebraicNumber) -> int:
    """-1, 0 or 1 in the order: real numbers ascending, then by real and imaginary part."""
    if x == y:
        return 0
    if is_generator(x) and is_generator(y):
        a, b = x._field.name, y._field.name
        if isinstance(a, Root) and isinstance(b, Root) and a.polynomial == b.polynomial:
            return 1 if a.position > b.position else -1
    real = x.is_real
    verdict = y.is_real - real
    if not verdict and not real:
        verdict = compare_by_real_part(x, y)
    bits = 64
    while not verdict:
        gap = enclosure(x, bits).minus(enclosure(y, bits))
        verdict = gap.real_sign if real else gap.imaginary_sign
        bits *= 2
    return verdict


def sign(x: Scalar) -> int:
    """The exact sign of a real number."""
    if isinstance(x, Element):
        return int(algebraic(x)._compare(0))
    return (x > 0) - (x < 0)


def _evident_real_part(x: AlgebraicNumber) -> Rational | None:
    field = x._field
    if field.base is None or (field.degree == 2 and (field.radicand or 0) < 0):
        return rational(x._coordinates[0])
    return None


def has_quick_root(x: AlgebraicNumber) -> bool:
    return x._has_quick_root()


def _is_real(x: Scalar) -> bool:
    return not isinstance(x, AlgebraicNumber) or x.is_real


def _wrapped(x: Scalar) -> AlgebraicNumber:
    return x if isinstance(x, AlgebraicNumber) else AlgebraicNumber(RATIONALS, (x,))


def aligned(x: Scalar, y: Scalar) -> tuple[Scalar, Scalar]:
    x, y = lowered(x), lowered(y)
    if isinstance(x, AlgebraicNumber) and isinstance(y, AlgebraicNumber):
        a, b = x._field, y._field
        if not (a.extends(b) or b.extends(a)):
            field = services.common_field(a, b)
            return services.embed(x, field), services.embed(y, field)
    return x, y


NumberField.number = AlgebraicNumber
IMAGINARY_UNIT = square_root(-1)
GAUSSIAN = field_of(IMAGINARY_UNIT)
