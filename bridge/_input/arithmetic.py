"""Exact arithmetic for reading an entry, which refuses a step before it passes the limits."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from math import comb, log10
from typing import NamedTuple

from casbridge._input import limits
from casbridge._input.grammar import quoted
from casbridge.backends.errors import InputError
from casbridge.backends.generic import assistance
from casbridge.backends.plain.rationals import repeated
from casbridge.backends.running.choice import run_on_current
from casbridge.backends.values import (
    RATIONALS,
    AlgebraicFunction,
    AlgebraicNumber,
    Element,
    Polynomial,
    RationalFunction,
    Scalar,
    divide,
    simplest,
)
from casbridge.backends.values.algebraic import (
    algebraic,
    field_of,
    is_generator,
    is_quotient,
    substituted,
)
from casbridge.backends.values.algebraic_function import in_its_root
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.display import shown
from casbridge.backends.values.functions import PI, ElementaryFunction, in_atoms, text_of
from casbridge.backends.values.joining import common_field
from casbridge.backends.values.polynomial import Exponents, fraction_parts, terms_in
from casbridge.backends.values.quotient import quotient_parts
from casbridge.backends.values.scalar import is_number, power
from casbridge.backends.values.signs import is_positive
from casbridge.backends.values.substitution import ARITY, function_value, radical, renamed, surd
from casbridge.backends.values.symbols import CONJUGATED, PI_NAMES, declared
from casbridge.backends.values.towers import ordered_roots, principal_root, rational_roots_in_order

_DIGITS_A_BIT = log10(2)
# Multiplying two numbers of this many bits costs about as much as handling one more term.
_TERM_BITS = 1000
# Relating a call to the others costs about as much as handling this many terms.
_CALL_COST = 10_000
_OF_COMPLEX_SYMBOLS = ("conj", "conjugate", "re", "im")  # unless they are declared real


class _Size(NamedTuple):
    terms: int
    bits: int
    degree: int = 0
    symbols: int = 0


class Arithmetic:
    """The steps of one entry. They share one allowance of work, counted in products of terms.

    ``written`` is the length of the entry's text: what is written out in full is never refused.
    """

    def __init__(self, written: int = 0) -> None:
        self._limits = limits.current()
        self._allowance = self._limits.terms + 10 * written
        self._radicals = RATIONALS
        self._calls: set[tuple[str, ...]] = set()

    def total(self, parts: Iterable[Scalar]) -> Scalar:
        """The sum; of many monomials, in linear time."""
        polynomials: list[Polynomial] = []
        rest: Scalar = 0
        for part in parts:
            if isinstance(part, Polynomial):
                polynomials.append(part)
            else:
                rest = self._add(rest, part)
        return self._add(self._merged(polynomials), rest) if polynomials else rest

    def product(self, factors: Iterable[Scalar]) -> Scalar:
        return reduce(self.multiply, factors)

    def multiply(self, x: Scalar, y: Scalar) -> Scalar:
        self._admit_product(x, y)
        return x * y

    def reciprocal(self, x: Scalar) -> Scalar:
        if not x:
            raise InputError("division by zero")
        if isinstance(x, AlgebraicNumber):
            # In a larger field the inverse stays a quotient.
            degree, size = min(field_of(x).degree, 32), _size(x)
            self._check_bits(size.bits * degree)
            self._spend(degree**2 * (1 + size.bits * degree // _TERM_BITS) ** 2)
        return divide(1, x)

    def raised(self, base: Scalar, exponent: Scalar) -> Scalar:
        """A fractional power of a number is its principal value."""
        base, exponent = simplest(base), simplest(exponent)
        if isinstance(exponent, Element):
            return self._to_a_function(base, exponent)
        if abs(exponent.numerator) > self._limits.exponent:
            raise limits.exceeded("exponent", "an exponent is too large")
        if isinstance(exponent, Fraction):  # first: the root of 1/x need not be 1 over that of x
            base = self._root(base, exponent.denominator)
        if exponent < 0:
            base = self.reciprocal(base)
        n = abs(exponent.numerator)
        if not isinstance(base, Element):
            height = max(abs(base.numerator), base.denominator)
            if n * log10(height) >= self._limits.digits:
                raise limits.exceeded("digits", "a power has too many digits")
            return power(base, n)
        self._check_degree(_size(base).degree * n)
        if isinstance(base, Polynomial) and list(base.terms.values()) == [1]:
            return Polynomial(base.variables, {tuple(n * k for k in e): 1 for e in base.terms})
        if isinstance(base, Polynomial) and n > 2:  # refuse now, not at the last squaring
            half, count, symbols = n // 2, len(base.terms), len(base.variables)
            terms = min(comb(half + count - 1, half), comb(half * base.degree + symbols, symbols))
            if terms**2 > self._allowance:
                self._spend(terms**2)
        factor: Scalar = base
        return repeated(self.multiply, factor, n) if n else 1

    def function(self, name: str, arguments: Sequence[Scalar]) -> Scalar:
        """A function of the table, named in any case."""
        if (word := name.lower()) not in ARITY:
            raise InputError(
                f"cannot read {quoted(name + '(…)')}: the functions are sqrt, exp, log, abs, conj, "
                "re, im, the circular and hyperbolic ones and their inverses, erf, LambertW, "
                "Bessel's, root(polynomial, k) and polyval(coefficients…, x); write a product "
                "with *, or put a symbol in its place for the generic answer"
            )
        if len(arguments) != ARITY[word]:
            wanted = "one argument" if ARITY[word] == 1 else "the order and the argument"
            raise InputError(f"cannot read {quoted(name + '(…)')}: it takes {wanted}")
        *order, x = map(simplest, arguments)
        if word == "cbrt":
            return self.surd(x, 3)
        if word in _OF_COMPLEX_SYMBOLS:
            names = Assumptions([x]).names
            x = renamed(
                x, {n: declared(names[n], [CONJUGATED]) for n in names if n not in PI_NAMES}
            )
        elif (call := (word, *map(text_of, [*order, x]))) not in self._calls:
            self._calls.add(call)
            self._spend(_CALL_COST * _size(x).terms)
        try:
            return function_value(word, [*order, x])
        except ZeroDivisionError:
            raise InputError(f"{name} has a pole at {shown(x)}") from None

    def surd(self, x: Scalar, n: int) -> Scalar:
        """As ∛-8 is -2, not the principal root."""
        if not is_number(x):
            self._check_field_degree(n)
            self._admit_roots(n, 0)
            return surd(x, n)
        side = -1 if n % 2 and is_positive(-x) else 1
        return side * self.raised(side * x, Fraction(1, n))

    def pi(self) -> Scalar:
        return Polynomial.variable(PI)

    def _to_a_function(self, base: Scalar, exponent: Scalar) -> Scalar:
        if str(base) in ("e", "E"):
            raise InputError(f"{base} is a symbol like any other; write a power of e as exp(…)")
        return self.function("exp", [self.multiply(exponent, self.function("log", [base]))])

    def polyval(self, coefficients: Sequence[Scalar], x: Scalar) -> Scalar:
        """The value at x of a polynomial, given leading coefficient first."""
        is_root = isinstance(x, AlgebraicNumber) and is_generator(x)
        if (
            is_root
            and len(coefficients) < len(field_of(x).modulus)
            and all(map(is_number, coefficients))
        ):
            return substituted(algebraic(x), coefficients[::-1])
        return reduce(lambda value, c: self._add(self.multiply(value, x), c), coefficients)

    def numbered_root(self, coefficients: Sequence[Scalar], position: int) -> Scalar:
        """One of the distinct roots of a polynomial, given constant term first."""
        self._admit_roots(len(coefficients) - 1, max(_size(c).bits for c in coefficients))
        roots = _roots(tuple(coefficients), Assumptions(coefficients).key)
        if not 0 <= position < len(roots):
            raise InputError(f"the roots in root() are numbered 0 to {len(roots) - 1}")
        return roots[position]

    def _add(self, x: Scalar, y: Scalar) -> Scalar:
        if type(x) is int and not x:
            return y
        if any(isinstance(in_atoms(part), RationalFunction) for part in (x, y)):
            self._admit_product(x, y)
        elif isinstance(x, Fraction) and isinstance(y, Fraction):
            self._check_bits(_size(x).bits + _size(y).bits)
        return x + y

    def _merged(self, polynomials: Sequence[Polynomial]) -> Polynomial:
        variables = tuple(sorted({name for p in polynomials for name in p.variables}))
        self._spend(sum(len(p.terms) for p in polynomials) * (1 + len(variables) // 4))
        terms: dict[Exponents, Scalar] = {}
        for p in polynomials:
            for exponents, c in terms_in(p, variables).items():
                terms[exponents] = self._add(terms.get(exponents, 0), c)
        merged = Polynomial(variables, terms)
        return merged

    def _root(self, x: Scalar, n: int) -> Scalar:
        if not is_number(x):
            self._check_field_degree(n)
            self._admit_roots(n, 0)
            return radical(x, n)
        degree = field_of(x).degree
        self._check_field_degree(degree * n)
        self._admit_roots(degree * n, _size(x).bits * degree)
        root = simplest(principal_root(x, n))
        self._radicals = common_field(self._radicals, field_of(root))
        self._check_field_degree(self._radicals.degree)
        return root

    def _admit_roots(self, degree: int, bits: int) -> None:
        """Factoring the polynomial, and clearing a radicand of squares, are worse than linear."""
        cost = (degree + bits // 100) ** 2
        if cost > self._limits.terms:
            raise limits.exceeded("terms", "a root is of too large a number or polynomial")

    def _admit_product(self, x: Scalar, y: Scalar) -> None:
        a, b = _size(x), _size(y)
        self._check_bits(a.bits + b.bits - 2)
        self._check_degree(a.degree + b.degree)
        if isinstance(x, Element) or isinstance(y, Element):
            weight = 1 + (a.symbols + b.symbols) // 5 + a.bits * b.bits // _TERM_BITS**2
            # Reducing by the field's polynomial, and fractions, make number fields dearer.
            irrational = any(any(_algebraic_numbers(factor)) for factor in (x, y))
            self._spend(a.terms * b.terms * (weight + 4 * irrational))

    def _check_field_degree(self, degree: int) -> None:
        if degree > self._limits.field_degree:
            raise limits.exceeded("field_degree", "the radicals need too large a number field")

    def _check_bits(self, bits: int) -> None:
        if bits * _DIGITS_A_BIT > self._limits.digits:
            raise limits.exceeded("digits", "a number grows to too many digits")

    def _check_degree(self, degree: int) -> None:
        if degree > self._limits.degree:
            raise limits.exceeded("degree", "the degree is too high")

    def _spend(self, work: int) -> None:
        self._allowance -= work
        if self._allowance < 0:
            raise limits.exceeded("terms", "multiplying the entry out takes too many terms")


def _algebraic_numbers(x: Scalar) -> Iterator[AlgebraicNumber]:
    """x or its coefficients, as far as they are written in a number field."""
    if isinstance(x, AlgebraicNumber):
        yield x
    elif isinstance(x, Polynomial):
        yield from (c for c in x.terms.values() if isinstance(c, AlgebraicNumber))
    elif isinstance(x, RationalFunction):
        for part in fraction_parts(x):
            yield from _algebraic_numbers(part)


@lru_cache(maxsize=64)
def _roots(polynomial: tuple[Scalar, ...], assumptions: object) -> Sequence[Scalar]:
    """Cached: the entries of a transform name the same polynomial over and over."""
    if not any(isinstance(c, Element) for c in polynomial):
        return rational_roots_in_order(polynomial)
    monic = [simplest(divide(c, polynomial[-1])) for c in polynomial]
    if not all(map(is_number, monic)):
        return run_on_current(assistance.symbolic_roots_in_order, monic)
    return ordered_roots(tuple(run_on_current(assistance.radical, monic)))


def _size(x: Scalar) -> _Size:
    if not isinstance(x, Element):
        return _Size(1, max(x.numerator.bit_length(), x.denominator.bit_length()))
    if isinstance(x, ElementaryFunction):
        return _size(in_atoms(x))
    degree = symbols = 0
    if isinstance(x, RationalFunction):
        parts = [_size(part) for part in fraction_parts(x)]
        degree, symbols = max(p.degree for p in parts), sum(p.symbols for p in parts)
    elif isinstance(x, Polynomial):
        parts, degree, symbols = list(map(_size, x.terms.values())), x.degree, len(x.variables)
    elif is_quotient(x):
        parts = list(map(_size, quotient_parts(x)))
    else:
        assert isinstance(x, AlgebraicNumber | AlgebraicFunction)
        parts = [_size(c) for c in in_its_root(x) if c]
    bits = max((p.bits for p in parts), default=0)
    return _Size(sum(p.terms for p in parts), bits, degree, symbols)
