"""Quotients of polynomials."""

from __future__ import annotations

from typing import Self

from casbridge.backends.plain.stored import stored
from casbridge.backends.values.polynomial import (
    Polynomial,
    as_polynomial,
    expanded,
    reciprocal,
    terms_in,
)
from casbridge.backends.values.scalar import Element, Scalar, divide, simplest
from casbridge.backends.values.services import services


@stored("RationalFunction")
class RationalFunction(Element):
    """An exact quotient of polynomials.

    Arithmetic does not cancel, so it needs no engine. ``numerator`` and ``denominator`` are
    coprime, and the denominator is monic in the lexicographic order of the sorted names.

    >>> import casbridge as cb
    >>> r = cb.matrix("[(s^2-1)/(s^2+s)]")[0, 0]
    >>> r.numerator, r.denominator
    (s - 1, s)
    """

    __slots__ = ("_bottom", "_lowest", "_top")
    _level = 3

    def __init__(self, top: Polynomial, bottom: Polynomial, *, coprime: bool = False) -> None:
        if not bottom:
            raise ZeroDivisionError("division by zero")
        self._top, self._bottom = top, bottom
        self._lowest = _normalized(top, bottom) if coprime else None

    @property
    def numerator(self) -> Polynomial:
        return self._in_lowest_terms()[0]

    @property
    def denominator(self) -> Polynomial:
        return self._in_lowest_terms()[1]

    def conjugate(self) -> Scalar:
        return services.conjugate(self)

    def __bool__(self) -> bool:
        return bool(self._top)

    def _in_lowest_terms(self) -> tuple[Polynomial, Polynomial]:
        if self._lowest is None:
            top, bottom = self._top, self._bottom
            if top.degree > 0 and bottom.degree > 0:
                top, bottom = services.cancelled(top, bottom)
            self._lowest = _normalized(top, bottom)
        return self._lowest

    def _add(self, other: Scalar) -> Self:
        top, bottom = fraction_parts(other)
        if bottom == self._bottom:
            return type(self)(self._top._add(top), bottom)
        total = self._top._multiply(bottom)._add(top._multiply(self._bottom))
        return type(self)(total, self._bottom._multiply(bottom))

    def _multiply(self, other: Scalar) -> Self:
        top, bottom = fraction_parts(other)
        return type(self)(self._top._multiply(top), self._bottom._multiply(bottom))

    def _inverse(self) -> Scalar:
        return RationalFunction(self._bottom, self._top)

    def _simplest(self) -> Scalar:
        top, bottom = self._in_lowest_terms()
        if bottom.degree == 0:
            return simplest(top)
        return self if top is self._top else RationalFunction(top, bottom, coprime=True)

    def _equals(self, other: Scalar) -> bool:
        top, bottom = fraction_parts(other)
        return self._top * bottom == top * self._bottom

    def _hash(self) -> int:
        top, bottom = self._in_lowest_terms()
        return hash(top) if bottom.degree == 0 else hash((top, bottom))


_ONE = as_polynomial(1)


def fraction_parts(x: Scalar) -> tuple[Polynomial, Polynomial]:
    """A numerator and a denominator of x: coprime for the entries of a ``Matrix``."""
    x = expanded(x)
    if isinstance(x, RationalFunction):
        return x._lowest or (x._top, x._bottom)
    return as_polynomial(x), _ONE


def _normalized(top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    if not top:
        return top, _ONE
    terms = terms_in(bottom, tuple(sorted(bottom.variables)))
    lead = terms[max(terms)]
    if lead == 1:
        return top, bottom
    scale = divide(1, lead)
    return top._multiply(scale), bottom._multiply(scale)


@reciprocal.bind
def _reciprocal(p: Polynomial) -> Scalar:
    return RationalFunction(_ONE, p)
