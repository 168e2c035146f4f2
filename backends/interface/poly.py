"""A polynomial in one variable over a field, held by an engine."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from operator import methodcaller
from typing import Any

from casbridge.backends.plain.euclid import divisions, greatest_common_divisor
from casbridge.backends.plain.rationals import repeated
from casbridge.backends.values import Domain, Polynomial, Scalar, divide, simplest
from casbridge.backends.values.scalar import power


class Polynomials(ABC):
    """The part of a ``Field`` that makes polynomials."""

    domain: Domain

    @abstractmethod
    def poly(self, coefficients: Sequence[Scalar]) -> Poly:
        """The polynomial with these coefficients, constant term first."""

    @cached_property
    def x(self) -> Poly:
        """The variable of the polynomials."""
        return self.poly([0, 1])


class Poly(ABC):
    """An immutable polynomial. Coefficients are listed constant term first."""

    __slots__ = ("field", "native")

    def __init__(self, field: Polynomials, native: Any) -> None:
        self.field = field
        self.native = native

    @property
    @abstractmethod
    def degree(self) -> int:
        """-1 for the zero polynomial."""

    @abstractmethod
    def coefficient(self, k: int) -> Scalar:
        """The coefficient of x^k, for 0 ≤ k ≤ degree."""

    @abstractmethod
    def __add__(self, other: Poly) -> Poly: ...

    @abstractmethod
    def __mul__(self, other: Poly) -> Poly: ...

    @abstractmethod
    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]: ...

    @abstractmethod
    def derivative(self) -> Poly: ...

    def _gcd(self, other: Poly) -> Poly:
        """Any greatest common divisor of two polynomials of positive degree."""
        return euclid(self, other)

    @abstractmethod
    def _factor(self) -> list[tuple[Poly, int]]:
        """The irreducible factors of positive degree, monic or not, with their exponents."""

    def coefficients(self) -> list[Scalar]:
        return [self.coefficient(k) for k in range(self.degree + 1)]

    def padded(self, length: int) -> list[Scalar]:
        """The coefficients, followed by zeros up to the length."""
        return self.coefficients() + [0] * (length - self.degree - 1)

    def value(self, variable: str | None = None) -> Polynomial:
        """The polynomial as a value that outlives the job."""
        return Polynomial.univariate(self.coefficients(), variable or self.field.domain.variable)

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and self.degree == other.degree and not self - other

    def __neg__(self) -> Poly:
        return self.scaled(-1)

    def __sub__(self, other: Poly) -> Poly:
        return self + -other

    def __floordiv__(self, other: Poly) -> Poly:
        return divmod(self, other)[0]

    def __mod__(self, other: Poly) -> Poly:
        return divmod(self, other)[1]

    def __pow__(self, exponent: int) -> Poly:
        return repeated(lambda f, g: f * g, self, exponent) if exponent else self.field.poly([1])

    def __call__(self, point: Scalar) -> Scalar:
        return (self % self.field.poly([-point, 1])).padded(1)[0]

    def scaled(self, scalar: Scalar) -> Poly:
        return self * self.field.poly([scalar])

    @property
    def leading(self) -> Scalar:
        return self.coefficient(self.degree) if self else 0

    def monic(self) -> Poly:
        lead = self.leading
        return self if lead == 1 or not lead else self.scaled(divide(1, lead))

    def compose(self, inner: Poly) -> Poly:
        """self(inner)."""
        value = self.field.poly([])
        for c in reversed(self.coefficients()):
            value = value * inner + self.field.poly([c])
        return value

    def gcd(self, other: Poly) -> Poly:
        """The monic greatest common divisor; zero if both are zero."""
        if not self or not other:
            return (self or other).monic()
        if self.degree == 0 or other.degree == 0:
            return self.field.poly([1])
        return self._gcd(other).monic()

    def xgcd(self, other: Poly) -> tuple[Poly, Poly, Poly]:
        """(g, s, t) with g = gcd = s·self + t·other, s and t of the least degrees."""
        zero, one = self.field.poly([]), self.field.poly([1])
        common, earlier, later = self, (one, zero), (zero, one)
        for raw, divisor, quotient in _divisions(self, other):
            s, t = (part.scaled(divide(1, raw.leading)) for part in later)
            later = earlier[0] - quotient * s, earlier[1] - quotient * t
            common, earlier = divisor, (s, t)
        scale = divide(1, common.leading or 1)
        return common.scaled(scale), earlier[0].scaled(scale), earlier[1].scaled(scale)

    def inverse_mod(self, modulus: Poly) -> Poly:
        common, inverse, _ = (self % modulus).xgcd(modulus)
        if common.degree != 0:
            raise ZeroDivisionError("the polynomial shares a factor with the modulus")
        return inverse

    def quotients_mod(self, numerators: Sequence[Poly], modulus: Poly) -> list[Poly]:
        """Each numerator divided by self, modulo a polynomial that is prime to self."""
        inverse = self.inverse_mod(modulus)
        return [f * inverse % modulus for f in numerators]

    def resultant(self, other: Poly) -> Scalar:
        """The determinant of the Sylvester matrix; zero if either polynomial is."""
        if not self or not other:
            return 0
        result: Scalar = 1
        degree = self.degree
        for raw, _, _ in _divisions(self, other):
            result = result * power(raw.leading, degree) * (-1) ** (degree * raw.degree)
            degree = raw.degree
        return 0 if degree else self.field.poly([simplest(result)]).leading

    def factor(self) -> list[tuple[Poly, int]]:
        """The monic irreducible factors with their exponents, in an order of the engine's."""
        if self.degree <= 1:
            return [(self.monic(), 1)] if self.degree == 1 else []
        return [(factor.monic(), exponent) for factor, exponent in self._factor()]

    def squarefree(self) -> list[tuple[Poly, int]]:
        """For each exponent that occurs, ascending, the product of the monic irreducible factors
        that have it (Yun's algorithm; characteristic 0)."""
        parts = []
        common = self.gcd(self.derivative())
        if common.degree <= 0:
            return [(self.monic(), 1)] if self.degree > 0 else []
        rest, slope, exponent = self // common, self.derivative() // common, 1
        while rest.degree > 0:
            slope -= rest.derivative()
            part = rest.gcd(slope)
            if part.degree > 0:
                parts.append((part, exponent))
            rest, slope, exponent = rest // part, slope // part, exponent + 1
        return parts

    def radical(self) -> Poly:
        """The monic squarefree polynomial with the same roots (characteristic 0)."""
        return (self // self.gcd(self.derivative())).monic()


def euclid(f: Poly, g: Poly) -> Poly:
    """Their monic gcd, by nothing but division."""
    return greatest_common_divisor(f, g, methodcaller("monic"), divmod)


def _divisions(f: Poly, g: Poly) -> Iterator[tuple[Poly, Poly, Poly]]:
    return divisions(f, g, methodcaller("monic"), divmod)
