"""Truncated series in h, with rational exponents, and those of exact values."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import factorial, inf

from casbridge.algorithms.functions.scalar_functions import ARGUMENT, Analytic, Function, X
from casbridge.backends.errors import Unsupported
from casbridge.backends.plain.rationals import Rational
from casbridge.backends.values import Polynomial, Scalar, divide, simplest
from casbridge.backends.values.expression import Expression, held, raise_to, replaced, special
from casbridge.backends.values.functions import (
    ENTIRE,
    Atom,
    from_atoms,
    in_atoms,
    symbols_in,
    variables_in,
)
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.signs import is_positive, is_proven_real, is_real
from casbridge.backends.values.substitution import raised, value_of

Terms = dict[Rational, Scalar]
_MOST_ATTEMPTS = 6


def added(terms: Iterable[tuple[Rational, Scalar]]) -> Terms:
    """In ascending order, and without zeros."""
    sums: Terms = {}
    for e, c in terms:
        sums[e] = sums[e] + c if e in sums else c
    return {e: c for e in sorted(sums) if (c := simplest(sums[e]))}


class _TooShort(Exception):
    """No term of a series is left, and its first is needed."""


class _Series:
    """Its terms are right for the exponents below ``known``."""

    def __init__(self, terms: Iterable[tuple[Rational, Scalar]], known: Rational | float = inf):
        self.terms, self.known = added(term for term in terms if term[0] < known), known

    @property
    def lowest(self) -> Rational | float:
        return next(iter(self.terms), self.known)

    def __add__(self, other: _Series) -> _Series:
        return _Series([*self.terms.items(), *other.terms.items()], min(self.known, other.known))

    def __mul__(self, other: _Series) -> _Series:
        known = min(self.known + other.lowest, other.known + self.lowest)
        pairs = ((e, f) for e in self.terms for f in other.terms if e + f < known)
        return _Series(((e + f, self.terms[e] * other.terms[f]) for e, f in pairs), known)


def expansion(x: Scalar, name: str, value: Mapping[Rational, Scalar], last: Rational) -> Terms:
    """The terms of x up to h^last, where the symbol is this sum of powers of a small h > 0. An
    essential or a logarithmic singularity raises ``ZeroDivisionError``."""
    for attempt in range(_MOST_ATTEMPTS):
        try:
            found = _Expander(name, _Series(value.items()), last + 4**attempt).of(x)
        except _TooShort:
            continue
        if found.known > last:
            return {e: c for e, c in found.terms.items() if e <= last}
    raise Unsupported(f"too many terms cancel in the series of {x}")


class _Expander:
    def __init__(self, name: str, value: _Series, length: Rational) -> None:
        self._name, self._length, self._known = name, length, {name: value}

    def of(self, x: Scalar) -> _Series:
        if self._name not in symbols_in(x):
            return _Series([(0, x)])
        top, bottom = map(self._polynomial, fraction_parts(in_atoms(x)))
        return top * self._power(bottom, -1)

    def _polynomial(self, p: Polynomial) -> _Series:
        varying = [n for n in variables_in(p) if self._name in symbols_in(Polynomial.variable(n))]
        if not varying:
            return _Series([(0, from_atoms(p))])
        x, total = self._variable(varying[0]), _Series([])
        for c in reversed(p.coefficients(varying[0])):
            total = total * x + self._polynomial(fraction_parts(c)[0])
        return total

    def _variable(self, name: str) -> _Series:
        if name not in self._known:
            assert isinstance(name, Atom)
            if name.kind in ("abs", "conj", "surd", "root"):
                raise Unsupported(
                    f"{name} has no series in {self._name}; write it without {name.kind}"
                )
            *order, x = name.arguments
            u = self.of(x)
            if name.kind not in ENTIRE and _may_cross_a_cut(name.kind, u):
                raise Unsupported(f"{name} may lie on its branch cut at this value of {self._name}")
            if name.kind == "radical":
                self._known[name] = self._power(u, Fraction(1, name.number))
            elif name.kind in ("exp", "log", "cos", "sin"):
                self._known[name] = self._applied(Expression(name.kind, (X,)), u)  # type: ignore[arg-type]
            else:
                self._known[name] = self._applied(special(name.kind, *map(held, order), X), u)
        return self._known[name]

    def _power(self, u: _Series, exponent: Rational) -> _Series:
        if not u.terms:
            raise _TooShort
        e, c = next(iter(u.terms.items()))
        unit = u * _Series([(-e, divide(1, c))])
        return self._applied(raise_to(X, exponent), unit) * _Series(
            [(e * exponent, raised(c, exponent))]
        )

    def _applied(self, f: Expression, u: _Series) -> _Series:
        """By Taylor's formula at the constant term."""
        if u.known <= 0:
            raise _TooShort
        if u.lowest < 0:
            raise ZeroDivisionError
        function, centre = Analytic(None, f), u.terms.get(0, 0)
        rest = _Series(((e, c) for e, c in u.terms.items() if e), u.known)
        known = inf if rest.lowest == inf else min(self._length, u.known)
        total, step, k = _Series([], known), _Series([(0, 1)], known), 0
        while step.terms:
            total += step * _Series([(0, taylor_coefficient(function, centre, k))])
            step, k = _Series((step * rest).terms.items(), known), k + 1
        return total


def _may_cross_a_cut(kind: str, u: _Series) -> bool:
    """A real argument stays on its side of one."""
    if all(map(is_proven_real, u.terms.values())):
        return False
    first = next(iter(u.terms.values()))
    return kind not in ("log", "radical") or not (is_positive(first) or is_real(first) is False)


def taylor_coefficient(function: Function, x: Scalar, k: int) -> Scalar:
    """f^(k)(x)/k!; a pole raises ``ZeroDivisionError``."""
    value = value_of(replaced(function.derivative(k), {X: held(x)}))
    assert value is not None
    return value * Fraction(1, factorial(k))


def continued_coefficient(function: Function, x: Scalar, k: int) -> Scalar:
    """The same where the formula has no value but f does, as sin(x)/x and cos(√x) at 0."""
    f = taylor_coefficient(function, Polynomial.variable(ARGUMENT), 0)
    right, left = (expansion(f, ARGUMENT, {0: x, 1: side}, k) for side in (1, -1))
    if any(e < 0 or e.denominator > 1 for e in right) or left != {
        e: c * (-1) ** int(e) for e, c in right.items()
    }:
        raise ZeroDivisionError
    return right.get(k, 0)
