"""Polynomials in several variables over a number field, held by an engine."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

from casbridge.backends.interface.field import Fields
from casbridge.backends.plain.rationals import repeated
from casbridge.backends.values import Domain, Polynomial, Scalar, divide
from casbridge.backends.values.polynomial import Exponents, as_polynomial, expanded, terms_in

Terms = Mapping[Exponents, Scalar]


class Ring(ABC):
    """Its variables are the domain's symbols (at least one); methods take their positions."""

    def __init__(self, backend: Fields, domain: Domain) -> None:
        self.backend = backend
        self.domain = domain

    @abstractmethod
    def from_terms(self, terms: Terms) -> MPoly:
        """The polynomial with these nonzero coefficients."""

    def element(self, x: Scalar) -> MPoly:
        """A number, or a polynomial in the ring's variables."""
        return self.from_terms(terms_in(as_polynomial(expanded(x)), self.domain.symbols))

    def variable(self, position: int) -> MPoly:
        return self.from_terms({tuple(int(k == position) for k in range(self.size)): 1})

    @property
    def size(self) -> int:
        return len(self.domain.symbols)


class MPoly(ABC):
    """An immutable polynomial. "Leading" refers to the lexicographic order of the exponents."""

    __slots__ = ("native", "ring")

    def __init__(self, ring: Ring, native: Any) -> None:
        self.ring = ring
        self.native = native

    @abstractmethod
    def terms(self) -> Terms: ...

    @abstractmethod
    def __bool__(self) -> bool: ...

    @abstractmethod
    def __add__(self, other: MPoly) -> MPoly: ...

    @abstractmethod
    def __neg__(self) -> MPoly: ...

    @abstractmethod
    def __mul__(self, other: MPoly) -> MPoly: ...

    @abstractmethod
    def divided_by(self, other: MPoly) -> MPoly | None:
        """The quotient by a nonzero polynomial, or None if it is not a polynomial."""

    @abstractmethod
    def degree(self, variable: int) -> int:
        """-1 for the zero polynomial."""

    @abstractmethod
    def derivative(self, variable: int) -> MPoly: ...

    @abstractmethod
    def substitute(self, variable: int, value: MPoly) -> MPoly: ...

    @abstractmethod
    def _gcd(self, other: MPoly) -> MPoly:
        """Any greatest common divisor of two nonzero polynomials."""

    @abstractmethod
    def _factor(self) -> list[tuple[MPoly, int]]:
        """The irreducible factors of a polynomial that is not constant, monic or not."""

    @abstractmethod
    def _resultant(self, other: MPoly, variable: int) -> MPoly:
        """Both polynomials have a positive degree in the variable."""

    def value(self) -> Polynomial:
        """The polynomial as a value that outlives the job."""
        return Polynomial(self.ring.domain.symbols, self.terms())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MPoly) and not self - other

    def __sub__(self, other: MPoly) -> MPoly:
        return self + -other

    def __floordiv__(self, other: MPoly) -> MPoly:
        """The quotient, which must be exact."""
        quotient = self.divided_by(other)
        if quotient is None:
            raise ArithmeticError("a polynomial division that should be exact is not")
        return quotient

    def __pow__(self, exponent: int) -> MPoly:
        return repeated(lambda f, g: f * g, self, exponent) if exponent else self.ring.element(1)

    def scaled(self, scalar: Scalar) -> MPoly:
        return self * self.ring.element(scalar)

    @property
    def is_constant(self) -> bool:
        return all(self.degree(k) <= 0 for k in range(self.ring.size))

    @property
    def term_count(self) -> int:
        return len(self.terms())

    @property
    def total_degree(self) -> int:
        return max(map(sum, self.terms()), default=-1)

    @property
    def leading(self) -> Scalar:
        terms = self.terms()
        return terms[max(terms)] if terms else 0

    def monic(self) -> MPoly:
        lead = self.leading
        return self if lead == 1 or not lead else self.scaled(divide(1, lead))

    def coefficients(self, variable: int) -> list[MPoly]:
        """The coefficients of the powers of one variable, constant term first."""
        parts: list[dict[Exponents, Scalar]] = [{} for _ in range(self.degree(variable) + 1)]
        for e, c in self.terms().items():
            parts[e[variable]][(*e[:variable], 0, *e[variable + 1 :])] = c
        return [self.ring.from_terms(part) for part in parts]

    def gcd(self, other: MPoly) -> MPoly:
        """The monic greatest common divisor; zero if both are zero."""
        return (self._gcd(other) if self and other else self or other).monic()

    def factor(self) -> list[tuple[MPoly, int]]:
        """The monic irreducible factors with their exponents, in an order of the engine's."""
        if self.is_constant:
            return []
        return [(f.monic(), exponent) for f, exponent in self._factor() if not f.is_constant]

    def resultant(self, other: MPoly, variable: int) -> MPoly:
        """The determinant of the Sylvester matrix in one variable; zero if either is zero."""
        m, n = self.degree(variable), other.degree(variable)
        if m < 0 or n < 0:
            return self.ring.element(0)
        if m == 0 or n == 0:
            return self**n * other**m
        return self._resultant(other, variable)


class OperatorMPoly(MPoly):
    """For an engine whose own polynomials have Python's operators."""

    __slots__ = ()

    def _new(self, native: Any) -> MPoly:
        return type(self)(self.ring, native)

    def __bool__(self) -> bool:
        return bool(self.native)

    def __add__(self, other: MPoly) -> MPoly:
        return self._new(self.native + other.native)

    def __neg__(self) -> MPoly:
        return self._new(-self.native)

    def __mul__(self, other: MPoly) -> MPoly:
        return self._new(self.native * other.native)
