"""What all exact entries share: mixed arithmetic, conversion and display."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from math import gcd
from numbers import Rational as AnyRational
from operator import mul
from typing import Any, ClassVar, Self, TypeAlias, overload

from casbridge.backends.errors import Unsupported
from casbridge.backends.plain.ports import Port
from casbridge.backends.plain.rationals import Rational, cleared, ratio, repeated
from casbridge.backends.values.services import services


class Value:
    """Conversion and display, common to scalars and matrices."""

    __slots__ = ()

    def to_sympy(self) -> Any:
        """This value as a SymPy ``Expr`` or ``Matrix``."""
        return services.converted(self, "sympy")

    def to_pari(self) -> Any:
        """This value as a cypari2 object.

        Gaussian rationals become complex numbers. Other algebraic numbers become ``Mod``s, which
        do not record which root is meant.
        """
        return services.converted(self, "pari")

    def to_flint(self) -> Any:
        """This value as a python-flint object; its numbers must be rational."""
        return services.converted(self, "flint")

    def __str__(self) -> str:
        return services.written(self, "text")

    def __repr__(self) -> str:
        return services.written(self, "terminal")

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {services.written(self, 'latex')}$"


@Port
def read_sympy(x: object) -> Scalar | None:
    """None if it cannot be an entry."""
    raise NotImplementedError


class Element(Value):  # no ABC, whose isinstance() is several times slower
    """An exact scalar that is not a Python number. Never changed once it is built.

    In a sum or product the operand of the higher ``_level`` does the work, so each class need
    only understand itself and the classes below it.
    """

    __slots__ = ()
    _level: ClassVar[int]

    @abstractmethod
    def _add(self, other: Scalar) -> Self: ...

    @abstractmethod
    def _multiply(self, other: Scalar) -> Self: ...

    @abstractmethod
    def _equals(self, other: Scalar) -> bool: ...

    @abstractmethod
    def _hash(self) -> int: ...

    @abstractmethod
    def _inverse(self) -> Scalar: ...

    @abstractmethod
    def _simplest(self) -> Scalar:
        """The same value in lowest terms and in the lowest class that holds it."""

    @abstractmethod
    def __bool__(self) -> bool: ...

    @abstractmethod
    def conjugate(self) -> Scalar:
        """The complex conjugate. A symbol is real unless it is declared otherwise."""

    def _term_count(self) -> int:
        return 4  # a number of a field costs a few rational ones

    def _sympy_(self) -> Any:
        """Without this, SymPy would take the value for a float."""
        return self.to_sympy()

    def __complex__(self) -> complex:
        return services.nearest_complex(self)

    def __float__(self) -> float:
        z = complex(self)
        try:
            is_real = not z.imag and self == self.conjugate()
        except Unsupported:  # a root of a polynomial with constants has only its disc
            is_real = not z.imag
        if not is_real:
            raise TypeError(f"{self!r} is not real; use complex()")
        return z.real

    @overload
    def __add__(self, other: Rational) -> Self: ...
    @overload
    def __add__(self, other: Scalar) -> Scalar: ...
    def __add__(self, other: Scalar) -> Scalar:
        if isinstance(other, Element):
            return other._add(self) if other._level > self._level else self._add(other)
        return self._add(other) if isinstance(other, int | Fraction) else NotImplemented

    @overload
    def __mul__(self, other: Rational) -> Self: ...
    @overload
    def __mul__(self, other: Scalar) -> Scalar: ...
    def __mul__(self, other: Scalar) -> Scalar:
        if isinstance(other, Element):
            return other._multiply(self) if other._level > self._level else self._multiply(other)
        return self._multiply(other) if isinstance(other, int | Fraction) else NotImplemented

    @overload
    def __sub__(self, other: Rational) -> Self: ...
    @overload
    def __sub__(self, other: Scalar) -> Scalar: ...
    def __sub__(self, other: Scalar) -> Scalar:
        return self + -other if isinstance(other, SCALAR_TYPES) else NotImplemented

    def __radd__(self, other: Rational) -> Self:
        return self.__add__(other)

    def __rmul__(self, other: Rational) -> Self:
        return self.__mul__(other)

    def __rsub__(self, other: Rational) -> Self:
        return (-self).__add__(other)

    def __neg__(self) -> Self:
        return self._multiply(-1)

    def __truediv__(self, other: Scalar) -> Scalar:
        return self * divide(1, other) if isinstance(other, SCALAR_TYPES) else NotImplemented

    def __rtruediv__(self, other: Rational) -> Scalar:
        return self._inverse() * other if isinstance(other, int | Fraction) else NotImplemented

    def __pow__(self, exponent: int) -> Scalar:
        if not isinstance(exponent, int):
            return NotImplemented
        if exponent < 0:
            return power(self._inverse(), -exponent)
        return repeated(mul, self, exponent) if exponent else self * 0 + 1

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Element):
            return other._equals(self) if other._level > self._level else self._equals(other)
        if isinstance(other, int | Fraction):
            return self._equals(other)
        # SymPy would compare how the two are written.
        exact = read_sympy(other) if hasattr(other, "is_Atom") else None
        return NotImplemented if exact is None else self == exact

    def __hash__(self) -> int:
        return self._hash()


Scalar: TypeAlias = int | Fraction | Element
SCALAR_TYPES = (int, Fraction, Element)


def simplest(x: Scalar) -> Scalar:
    """x in lowest terms and in the lowest class that holds it: 4/2 becomes the ``int`` 2."""
    if type(x) is int:
        return x
    if isinstance(x, Element):
        return x._simplest()
    return int(x.numerator) if x.denominator == 1 else x


LONG_TERMS = 100  # past this count, it pays to hand a formula to an engine


def term_count(x: Scalar) -> int:
    """A measure of what it costs to multiply by x in plain Python."""
    return x._term_count() if isinstance(x, Element) else int(x != 0)


def is_number(x: Scalar) -> bool:
    return not isinstance(x, Element) or x._level == 1


def exact_value(x: object) -> tuple[Fraction, Fraction] | None:
    """The real and imaginary part of one of Python's or NumPy's finite numbers, as it is stored."""
    try:
        if isinstance(x, AnyRational):
            return Fraction(int(x.numerator), int(x.denominator)), Fraction(0)
        if isinstance(x, float | complex | Decimal):
            return Fraction(x.real), Fraction(x.imag)
    except (ValueError, OverflowError):
        pass
    return None


def divide(a: Scalar, b: Scalar) -> Scalar:
    """The exact quotient; ``/`` on two ``int`` would round."""
    if isinstance(b, Element):
        return a * b._inverse()
    if isinstance(a, Element):
        return a * (1 / Fraction(b))
    return ratio(a.numerator * b.denominator, a.denominator * b.numerator)


def power(x: Scalar, exponent: int) -> Scalar:
    """The exact power; ``**`` on an ``int`` would round for a negative exponent."""
    return x**exponent if isinstance(x, Element) else simplest(Fraction(x) ** exponent)


def horner(coefficients: Sequence[Scalar], x: Scalar) -> Scalar:
    """The value at x of the polynomial with these coefficients, constant term first."""
    value: Scalar = 0
    for c in reversed(coefficients):
        value = value * x + c
    return value


def rational(x: Scalar) -> Rational:
    """x as an ``int`` or ``Fraction``, which the caller knows it to be."""
    x = simplest(x)
    if isinstance(x, Element):
        raise TypeError(f"{x!r} is not rational")
    return x


def primitive(coefficients: Iterable[Scalar]) -> tuple[int, ...]:
    """The multiple of a rational polynomial with coprime integer coefficients, the last > 0."""
    integers, _ = cleared(map(rational, coefficients))
    content = gcd(*integers) * (1 if integers[-1] > 0 else -1)
    return tuple(c // content for c in integers)


def residue(x: Scalar, modulus: int) -> int:
    """A rational number modulo an integer that is prime to its denominator."""
    x = rational(x)
    return x.numerator * pow(x.denominator, -1, modulus) % modulus
