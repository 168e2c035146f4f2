"""Quotients of algebraic numbers that are left undivided: in a field of high degree, writing one
out takes far longer than using it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from casbridge.backends.plain.ball import Ball
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.algebraic import (
    AlgebraicNumber,
    algebraic,
    aligned,
    coordinates_of,
    enclosure,
    field_of,
    from_root,
    has_quick_root,
    root_of,
)
from casbridge.backends.values.joining import common_field, embed
from casbridge.backends.values.roots import Root
from casbridge.backends.values.scalar import (
    Scalar,
    divide,
    rational,
)
from casbridge.backends.values.triangular import inverted, is_plain_zero, lowered, rough, spelling

_ONE = algebraic(1)
_FIRST_BITS = 152  # about what the first isolation of a root gives anyway


@stored("AlgebraicQuotient")
class _Quotient(AlgebraicNumber):
    """top / bottom. The division is done only when something reads the coordinates."""

    __slots__ = ("_finest", "bottom", "locator", "top", "writer")
    _is_quotient = True

    def __init__(
        self,
        top: AlgebraicNumber,
        bottom: AlgebraicNumber,
        locator: Callable[[], Root] | None = None,
        writer: Callable[[], AlgebraicNumber] | None = None,
    ) -> None:
        self.top, self.bottom, self.locator, self.writer = top, bottom, locator, writer
        self._lowest = None
        self._finest: Ball | None = None
        self._field = common_field(field_of(top), field_of(bottom))

    def __getattr__(self, name: str) -> Any:
        if name != "_coordinates":
            raise AttributeError(name)
        value = self.writer() if self.writer else self.top * inverted(lowered(self.bottom))
        x = embed(value, self._field)
        is_on_top = isinstance(x, AlgebraicNumber) and field_of(x) == self._field
        self._coordinates = coordinates_of(algebraic(x) if is_on_top else self._field.element([x]))
        return self._coordinates

    @property
    def is_real(self) -> bool:
        if all(level.is_real for level in self._field.levels):
            return True
        if self._ball(64).imaginary_sign:
            return False
        return root_of(self).is_real if self.locator else self == self.conjugate()

    def conjugate(self) -> AlgebraicNumber:
        return _Quotient(self.top.conjugate(), self.bottom.conjugate())

    def __bool__(self) -> bool:
        return bool(self.top)

    def __reduce__(self) -> tuple[Any, tuple[object, ...]]:
        return type(self), (self.top, self.bottom)

    def _add(self, other: Scalar) -> Any:
        if self.writer:
            return self.writer() + other
        top, bottom = quotient_parts(other)
        if bottom is self.bottom or spelling(bottom) == spelling(self.bottom):
            return quotient(self.top + top, bottom)
        return quotient(self.top * bottom + top * self.bottom, self.bottom * bottom)

    def _multiply(self, other: Scalar) -> Any:
        if self.writer:
            return self.writer() * other
        top, bottom = quotient_parts(other)
        return quotient(self.top * top, self.bottom if bottom is _ONE else self.bottom * bottom)

    def _inverse(self) -> AlgebraicNumber:
        if not self.top:
            raise ZeroDivisionError("division by zero")
        return quotient(self.bottom, self.top)

    def _simplest(self) -> Scalar:
        """A rational number if the two parts are proportional as they are written."""
        if self._lowest is None:
            top, bottom = aligned(self.top, self.bottom)
            if _are_plainly_independent(top, bottom):
                self._lowest = False
            else:
                guess = divide(_leading(top), _leading(bottom))
                self._lowest = False if top - bottom * guess else rational(guess)
        return self if self._lowest is False else self._lowest

    def _equals(self, other: Scalar) -> bool:
        if not self._ball(64).meets(enclosure(other, 64)):
            return False
        if self.locator and has_quick_root(number := algebraic(other)):
            return root_of(self) == root_of(number)
        top, bottom = quotient_parts(other)
        return self.top * bottom == top * self.bottom

    def _hash(self) -> int:
        return hash(from_root(root_of(self)) if self.locator else algebraic(lowered(self)))

    def _has_quick_root(self) -> bool:
        return self.locator is not None

    def _root(self) -> Root:
        return self.locator() if self.locator else root_of(algebraic(lowered(self)))

    def _ball(self, bits: int) -> Ball:
        """The two parts may be huge, and only their leading digits matter."""
        ball, working = self._finest, max(bits + 16, _FIRST_BITS)
        while ball is None or not ball.is_within(bits):
            ball = rough(self.top, working).over(rough(self.bottom, working))
            working += ball.radius.bit_length() - ball.bits + bits + 8 if ball else working
        self._finest = ball
        return ball


def quotient(
    top: Scalar,
    bottom: Scalar,
    locator: Callable[[], Root] | None = None,
    writer: Callable[[], AlgebraicNumber] | None = None,
) -> AlgebraicNumber:
    """top / bottom ≠ 0, not divided out. ``locator`` is a quick way to its ``root_of``, and
    ``writer`` to its value written out. Arithmetic uses that, since a long sum of quotients would
    multiply their denominators."""
    top, bottom = lowered(top), lowered(bottom)
    if not isinstance(bottom, AlgebraicNumber) and (locator is None or not field_of(top).depth):
        return algebraic(divide(top, bottom))
    return _Quotient(algebraic(top), algebraic(bottom), locator, writer)


def quotient_parts(x: Scalar) -> tuple[AlgebraicNumber, AlgebraicNumber]:
    """A numerator and a denominator of a number, which is 1 unless it is a ``quotient``."""
    return (x.top, x.bottom) if type(x) is _Quotient else (algebraic(x), _ONE)


def located(x: Scalar) -> Root | None:
    """The root that a ``quotient`` is, if it has a quick way to find it."""
    return root_of(x) if type(x) is _Quotient and x.locator else None


def _are_plainly_independent(x: Scalar, y: Scalar) -> bool:
    """Whether the first rational coordinates of two numbers already are not proportional."""
    field = field_of(x)
    if field.depth != 1 or not field.is_proven or field_of(y) != field:
        return False
    (a, b, *_), (c, d, *_) = coordinates_of(algebraic(x)), coordinates_of(algebraic(y))
    return bool(a * d != b * c)


def _leading(x: Scalar) -> Scalar:
    while isinstance(x, AlgebraicNumber):
        x = next(c for c in reversed(coordinates_of(x)) if not is_plain_zero(c))
    return x
