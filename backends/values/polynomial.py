"""Polynomials in named variables, and their quotients."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from operator import add
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self, overload

from casbridge.backends.errors import Unsupported
from casbridge.backends.plain.rationals import cleared
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.scalar import (
    LONG_TERMS,
    Element,
    Scalar,
    divide,
    is_number,
    power,
    simplest,
    term_count,
)
from casbridge.backends.values.services import services
from casbridge.backends.values.symbols import is_complex, merged

if TYPE_CHECKING:
    from casbridge.backends.values.matrix import Matrix

Exponents = tuple[int, ...]

_FEW_TERMS = 15  # with more in both factors, an engine multiplies faster


@stored("NotPolynomial")
class NotPolynomial(Unsupported, TypeError):
    """A function has reached an algorithm that works on polynomials."""


def fresh_name(taken: Iterable[str]) -> str:
    """x, or the nearest thing to it that is not taken."""
    taken, name = set(taken), "x"
    while name in taken:
        name += "_"
    return name


@stored("Polynomial")
class Polynomial(Element):
    """An exact polynomial. Equality ignores the order of the variables, and unused ones.

    Coefficients are numbers, except in a polynomial in one variable over a field with symbols,
    such as the characteristic polynomial of a symbolic matrix.

    >>> import casbridge as cb
    >>> p = cb.charpoly("[1 2; 3 4]")
    >>> p, p.degree, p(2)
    (x^2 - 5*x - 2, 2, -8)
    """

    __slots__ = ("_nested", "_terms", "_variables")
    _level = 2

    def __init__(self, variables: Sequence[str], terms: Mapping[Exponents, Scalar]) -> None:
        self._variables = tuple(variables)
        self._terms = {exponents: simplest(c) for exponents, c in terms.items() if c}
        self._nested = any(not is_number(c) for c in self._terms.values())

    @staticmethod
    def univariate(coefficients: Sequence[Scalar], variable: str = "x") -> Polynomial:
        """The polynomial with these coefficients, constant term first."""
        return Polynomial((variable,), {(k,): c for k, c in enumerate(coefficients)})

    @staticmethod
    def variable(name: str) -> Polynomial:
        return Polynomial((name,), {(1,): 1})

    @property
    def variables(self) -> tuple[str, ...]:
        return self._variables

    @property
    def terms(self) -> Mapping[Exponents, Scalar]:
        """The nonzero coefficients, by their exponents in the order of ``variables``."""
        return MappingProxyType(self._terms)

    @property
    def degree(self) -> int:
        """The total degree; -1 for the zero polynomial."""
        return max(map(sum, self._terms), default=-1)

    def coefficients(self, variable: str | None = None) -> tuple[Scalar, ...]:
        """The coefficients in one variable (by default the first), constant term first."""
        if not self._variables or (variable is not None and variable not in self._variables):
            return (simplest(self),) if self else ()
        k = 0 if variable is None else self._variables.index(variable)
        others = self._variables[:k] + self._variables[k + 1 :]
        parts: dict[int, dict[Exponents, Scalar]] = {}
        for exponents, c in self._terms.items():
            parts.setdefault(exponents[k], {})[exponents[:k] + exponents[k + 1 :]] = c
        return tuple(
            simplest(Polynomial(others, parts[j])) if j in parts else 0
            for j in range(max(parts, default=-1) + 1)
        )

    def factor(self) -> list[tuple[Polynomial, int]]:
        """The monic irreducible factors over the field of the coefficients, by degree, each with
        its multiplicity. The leading coefficient is left out.

        >>> import casbridge as cb
        >>> cb.charpoly("[1 1 0; 0 1 0; 0 0 2]").factor()
        [(x - 1, 2), (x - 2, 1)]
        """
        return services.factored(self) if self.degree > 0 else []

    @overload
    def __call__(self, *values: Scalar) -> Scalar: ...
    @overload
    def __call__(self, matrix: Matrix, /) -> Matrix: ...
    def __call__(self, *values: Any) -> Scalar | Matrix:
        """The exact value at a point, given in the order of ``variables``, or at a matrix."""
        if len(values) == 1 and (
            isinstance(values[0], list) or len(getattr(values[0], "shape", ())) == 2
        ):
            return services.at_matrix(self, values[0])
        if len(values) != len(self._variables):
            raise TypeError(f"expected values for ({', '.join(self._variables)})")
        powers: dict[tuple[int, int], Scalar] = {}
        parts: list[Scalar] = []
        for exponents, c in self._terms.items():
            for key in enumerate(exponents):
                if key[1]:
                    if key not in powers:
                        powers[key] = power(values[key[0]], key[1])
                    c = c * powers[key]
            parts.append(c)
        while len(parts) > _FEW_TERMS:  # in pairs, since each sum copies its terms
            parts = [sum(parts[k : k + 2]) for k in range(0, len(parts), 2)]
        return simplest(sum(parts))

    def conjugate(self) -> Scalar:
        if self._nested or any(hasattr(v, "kind") or is_complex(v) for v in self._variables):
            return services.conjugate(self)
        return Polynomial(self._variables, {e: c.conjugate() for e, c in self._terms.items()})

    def __bool__(self) -> bool:
        return bool(self._terms)

    def __reduce__(self) -> tuple[type[Self], tuple[tuple[str, ...], dict[Exponents, Scalar]]]:
        return type(self), (self._variables, self._terms)

    def _term_count(self) -> int:
        return sum(map(term_count, self._terms.values()))

    def _expanded(self) -> Scalar:
        """The same value with no symbols hidden in coefficients."""
        return self(*map(Polynomial.variable, self._variables)) if self._nested else self

    def _aligned(
        self, other: Scalar
    ) -> tuple[tuple[str, ...], Mapping[Exponents, Scalar], Mapping[Exponents, Scalar]]:
        if not isinstance(other, Polynomial):
            return self._variables, self._terms, {(0,) * len(self._variables): other}
        variables = self._variables
        if variables != other._variables:
            names = dict(zip(variables, variables))
            names |= {name: merged(names.get(name, name), name) for name in other._variables}
            variables = tuple(sorted(names.values()))
        elif variables is not other._variables:
            variables = tuple(map(merged, variables, other._variables))
        return variables, terms_in(self, variables), terms_in(other, variables)

    def _needs_expanding(self, other: Scalar) -> bool:
        """Whether a variable of one operand might be hidden in the other's coefficients."""
        return (
            isinstance(other, Polynomial)
            and (self._nested or other._nested)
            and self._variables != other._variables
        )

    def _add(self, other: Scalar) -> Self:
        if self._needs_expanding(other):
            return self._expanded() + expanded(other)  # type: ignore[return-value]
        variables, mine, theirs = self._aligned(other)
        terms = dict(mine)
        for exponents, c in theirs.items():
            terms[exponents] = terms.get(exponents, 0) + c
        return type(self)(variables, terms)

    def _multiply(self, other: Scalar) -> Self:
        if self._needs_expanding(other):
            return self._expanded() * expanded(other)  # type: ignore[return-value]
        variables, mine, theirs = self._aligned(other)
        if min(len(mine), len(theirs)) > _FEW_TERMS and not (self._nested or other._nested):  # type: ignore[union-attr]
            found = services.multiplied(variables, mine, theirs)
            if found is not None:
                return type(self)(variables, found)
        (mine, d), (theirs, e) = _without_fractions(mine), _without_fractions(theirs)
        terms: dict[Exponents, Scalar] = {}
        for first, a in mine.items():
            for second, b in theirs.items():
                exponents = tuple(map(add, first, second))
                terms[exponents] = terms.get(exponents, 0) + a * b
        if d * e > 1:
            terms = {exponents: divide(c, d * e) for exponents, c in terms.items()}
        return type(self)(variables, terms)

    def _inverse(self) -> Scalar:
        if self.degree <= 0:
            return divide(1, self._simplest())
        if self._nested:
            return divide(1, self._expanded())
        return RationalFunction(_ONE, self)

    def _simplest(self) -> Scalar:
        if self.degree <= 0:
            return next(iter(self._terms.values()), 0)
        return self._expanded()

    def _equals(self, other: Scalar) -> bool:
        if self._needs_expanding(other):
            return self._expanded() == expanded(other)
        _, mine, theirs = self._aligned(other)
        return mine == theirs if other else not mine

    def _hash(self) -> int:
        x = self._simplest()
        if not isinstance(x, Polynomial):
            return hash(x)
        variables = tuple(sorted(used_variables(x)))
        return hash((variables, frozenset(terms_in(x, variables).items())))


def expanded(x: Scalar) -> Scalar:
    """x with no symbols hidden in the coefficients of a polynomial."""
    return x._expanded() if isinstance(x, Polynomial) else x


def as_polynomial(x: Scalar) -> Polynomial:
    """A number or a polynomial as a ``Polynomial``."""
    if isinstance(x, Polynomial):
        return x
    if not is_number(x):
        raise NotPolynomial(f"this takes polynomials or their quotients, and {x!r} is neither")
    return Polynomial((), {(): x})


def terms_in(p: Polynomial, variables: tuple[str, ...]) -> Mapping[Exponents, Scalar]:
    """The terms, written in variables that include all those that occur."""
    if variables == p.variables:
        return p._terms
    own = {name: k for k, name in enumerate(p.variables)}
    places = [own.get(name) for name in variables]
    return {
        tuple(0 if k is None else exponents[k] for k in places): c
        for exponents, c in p.terms.items()
    }


def used_variables(p: Polynomial) -> tuple[str, ...]:
    return tuple(v for k, v in enumerate(p.variables) if any(e[k] for e in p.terms))


def _without_fractions(terms: Mapping[Exponents, Scalar]) -> tuple[Mapping[Exponents, Scalar], int]:
    """A multiple of the terms and the multiplier, where that spares many slow ``Fraction``s."""
    if len(terms) < 3 or not {Fraction} <= set(map(type, terms.values())) <= {int, Fraction}:
        return terms, 1
    integers, denominator = cleared(terms.values())  # type: ignore[arg-type]
    return dict(zip(terms, integers)), denominator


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

    def _term_count(self) -> int:
        return term_count(self._top) + 4 * term_count(self._bottom)

    def _in_lowest_terms(self) -> tuple[Polynomial, Polynomial]:
        if self._lowest is None:
            top, bottom = self._top, self._bottom
            if top.degree > 0 and bottom.degree > 0:
                found = services.reduced(self, {}) if term_count(self) > LONG_TERMS else None
                top, bottom = fraction_parts(found) if found else services.cancelled(top, bottom)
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
        mine, below = fraction_parts(self)
        return mine == top if below == bottom else mine * bottom == top * below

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
