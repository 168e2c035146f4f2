"""Quotients of polynomials in generators, modulo the relations among the generators.

A quotient is a polynomial times powers, of either sign, of factors from a shared table. So sums
and products take no gcd: the denominators of a curvature tensor are those of the metric and its
determinant. The polynomial is kept reduced by the relations, so that a quotient which they
force to vanish has the polynomial 0. The converse is the business of ``zeros``.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from casbridge.backends.generic.elementary.budget import Budget, TooLarge
from casbridge.backends.interface import Backend, MPoly
from casbridge.backends.values import Domain, Rational, Scalar, divide, simplest
from casbridge.backends.values.expression import (
    Expression,
    add,
    multiply,
    number,
    parts_of,
    raise_to,
)
from casbridge.backends.values.scalar import power, rational

Powers = dict[int, int]
Terms = list[tuple[Rational, list[tuple["Generator", int]]]]
_MOST_CONJUGATIONS, _MOST_TERMS_UNTRIED = 3, 100


@dataclass(eq=False)
class Generator:
    """A real function or constant, which the ring's variable number ``index`` stands for.

    Its ``kind`` is "variable" (a symbol, or a derivative of an undefined function), "number"
    (algebraic), "pi", or "exp", "log", "cos", "sin", "root", "branch" (a square root of
    either sign) or "special" (see ``special``) of its ``argument``. One with a
    relation has generator^degree = ``tail``. ``doubtful`` marks one whose independence of the
    others is not proven, and ``maybe_reducible`` a root whose relation is not proven irreducible.
    The independence of an ``assumed`` one is a stated hypothesis. In a sum, one that has a
    ``spelling`` in other generators is written as that.
    """

    index: int
    kind: str
    expression: Expression
    argument: Quotient | None = None
    degree: int = 0
    tail: MPoly | None = None
    constant: bool = False
    doubtful: bool = False
    maybe_reducible: bool = False
    assumed: bool = False
    spelling: MPoly | None = None

    def to_the(self, exponent: int) -> Expression:
        if self.kind == "root":
            return raise_to(parts_of(self.expression)[0], Fraction(exponent, self.degree))
        return raise_to(self.expression, exponent)


class Algebra:
    """The generators, and the table of monic irreducible factors; both only grow.

    The first factors are the ring's variables, so generator k is factor k.
    """

    def __init__(self, backend: Backend, capacity: int) -> None:
        self.ring = backend.ring(Domain(symbols=tuple(f"g{k:04}" for k in range(capacity))))
        self.generators: list[Generator] = []
        self.budget = Budget()
        self._terms: dict[int, tuple[MPoly, Terms]] = {}
        self.factors = [self.ring.variable(k) for k in range(capacity)]
        self.unit = self.ring.element(1)
        self.zero = Quotient(self, self.ring.element(0), {})
        self.one = Quotient(self, self.unit, {})
        self._related: list[Generator] = []
        self.radicands: dict[int, Quotient] = {}
        self._norms: dict[int, tuple[MPoly, MPoly] | None] = {}
        self._expanded: dict[tuple[tuple[int, int], ...], MPoly] = {(): self.unit}

    def number(self, value: Rational) -> Quotient:
        return self.one.scaled(value)

    def factor(self, k: int) -> Quotient:
        return Quotient(self, self.unit, {k: 1})

    def generator(self, k: int) -> Generator | None:
        """The generator that factor k is, if it is one."""
        return self.generators[k] if k < len(self.generators) else None

    def relate(self, generator: Generator, degree: int, tail: Quotient) -> None:
        """Impose generator^degree = tail, a polynomial of lower degree in the generator."""
        generator.degree, generator.tail = degree, tail.numerator()
        self._related.insert(0, generator)
        if generator.kind != "number":
            self.radicands[generator.index] = tail.factored()

    def reduced(self, poly: MPoly) -> MPoly:
        for generator in self._related:
            k, degree = generator.index, generator.degree
            while poly.degree(k) >= degree:
                assert generator.tail is not None
                parts, poly = poly.coefficients(k), self.zero.poly
                for start in reversed(range(0, len(parts), degree)):
                    poly = self.budget.times(poly, generator.tail)
                    for j, part in enumerate(parts[start : start + degree]):
                        if part:
                            poly += part * self.factors[k] ** j
        return poly

    def times(self, a: MPoly, b: MPoly) -> MPoly:
        return self.reduced(self.budget.times(a, b))

    def quotient(self, poly: MPoly, powers: Powers) -> Quotient:
        """With the power of each root or sine brought between 0 and its degree."""
        for k, radicand in self.radicands.items():
            whole, rest = divmod(powers.get(k, 0), self.generators[k].degree)
            if whole:
                return Quotient(self, poly, {**powers, k: rest}) * radicand**whole
        return Quotient(self, poly, {k: e for k, e in powers.items() if e})

    def expanded(self, powers: tuple[tuple[int, int], ...]) -> MPoly:
        """The product of factors with these positive exponents."""
        if powers not in self._expanded:
            k, exponent = powers[-1]
            last = self.budget.power(self.factors[k], exponent)
            self._expanded[powers] = self.times(self.expanded(powers[:-1]), last)
        return self._expanded[powers]

    def divided(self, poly: MPoly, k: int) -> MPoly | None:
        """poly / factor k, if that is a polynomial modulo the relations."""
        if (found := self.norm(k)) is None:
            return poly.divided_by(self.factors[k])
        norm, cofactor = found
        return self.times(poly, cofactor).divided_by(norm)

    def norm(self, k: int) -> tuple[MPoly, MPoly] | None:
        if k not in self._norms:
            self._norms[k] = None
            with suppress(TooLarge), self.budget.sparing():  # it only helps to cancel
                self._norms[k] = self._norm(self.factors[k]) if k >= self.ring.size else None
        return self._norms[k]

    def _norm(self, factor: MPoly) -> tuple[MPoly, MPoly] | None:
        """A multiple of the factor that is free of square roots and sines, and its cofactor; None
        if there is none that helps. A unit would divide everything without end."""
        norm, cofactor, steps = factor, self.unit, 0
        for generator in self._related:
            k = generator.index
            if norm.degree(k) > 0:
                assert generator.tail is not None
                steps += 1
                if (
                    generator.degree > 2
                    or generator.tail.degree(k) > 0
                    or steps > _MOST_CONJUGATIONS
                ):
                    return None
                conjugate = norm.substitute(k, -self.factors[k])
                norm, cofactor = self.times(norm, conjugate), self.times(cofactor, conjugate)
        return None if norm.is_constant or not steps else (norm, cofactor)

    def with_root_taken_out(self, factor: MPoly) -> Quotient | None:
        """a·w² + b·w as w·(a·w + b), for a square root w, if the factor has this form."""
        for w in self._related:
            if w.kind == "root" and w.degree == 2 and w.tail and factor.degree(w.index) == 1:
                rest, b = factor.coefficients(w.index)
                if rest and not w.tail.is_constant and (a := rest.divided_by(w.tail)) is not None:
                    return Quotient(self, a * self.factors[w.index] + b, {w.index: 1})
        return None

    def position(self, factor: MPoly) -> int:
        if factor not in self.factors:
            self.factors.append(factor)
        return self.factors.index(factor)

    def generators_in(self, poly: MPoly) -> list[Generator]:
        return [g for g in self.generators if poly.degree(g.index) > 0]

    def terms(self, poly: MPoly) -> Terms:
        """Kept, since a polynomial that is evaluated once is evaluated at many points."""
        if id(poly) not in self._terms:
            self.budget.check_readable(poly)
            self._terms[id(poly)] = (
                poly,
                [
                    (rational(c), [(g, e) for g, e in zip(self.generators, exponents) if e])
                    for exponents, c in poly.terms().items()
                ],
            )
        return self._terms[id(poly)][1]

    def expression(self, poly: MPoly) -> Expression:
        for g in self._related:
            poly = (
                poly.substitute(g.index, g.spelling) if g.spelling and poly.term_count > 1 else poly
            )
        self.budget.check_readable(poly)
        return add(
            *(
                multiply(
                    number(c),
                    *(g.to_the(e) for g, e in zip(self.generators, exponents) if e),
                )
                for exponents, c in sorted(poly.terms().items(), reverse=True)
            )
        )


class Quotient:
    """poly · Π factors[k]^powers[k]. It is false when the relations make it zero."""

    __slots__ = ("algebra", "poly", "powers")

    def __init__(self, algebra: Algebra, poly: MPoly, powers: Powers) -> None:
        self.algebra, self.poly, self.powers = algebra, poly, powers

    def __bool__(self) -> bool:
        return bool(self.poly)

    def __neg__(self) -> Quotient:
        return Quotient(self.algebra, -self.poly, self.powers)

    def __add__(self, other: Quotient) -> Quotient:
        return Quotient.total([self, other])

    def __sub__(self, other: Quotient) -> Quotient:
        return self + -other

    def __mul__(self, other: Quotient) -> Quotient:
        algebra = self.algebra
        if not (self.poly and other.poly):
            return algebra.zero
        if self.poly is algebra.unit or other.poly is algebra.unit:
            poly = other.poly if self.poly is algebra.unit else self.poly
        elif not (poly := algebra.times(self.poly, other.poly)):
            return algebra.zero
        powers = dict(self.powers)
        for k, exponent in other.powers.items():
            powers[k] = powers.get(k, 0) + exponent
        return algebra.quotient(poly, powers)

    def __pow__(self, exponent: int) -> Quotient:
        """For a negative exponent, the caller has proven that the quotient is not zero."""
        algebra = self.algebra
        if exponent == 0:
            return algebra.one
        x = self if exponent > 0 else self.factored()
        poly = x.poly if exponent > 0 else algebra.ring.element(divide(1, x.poly.leading))
        if poly is not algebra.unit:
            poly = algebra.reduced(algebra.budget.power(poly, abs(exponent)))
        return algebra.quotient(poly, {k: e * exponent for k, e in x.powers.items()})

    def scaled(self, factor: Rational) -> Quotient:
        if not (factor and self.poly):
            return self.algebra.zero
        return (
            self if factor == 1 else Quotient(self.algebra, self.poly.scaled(factor), self.powers)
        )

    @classmethod
    def total(cls, terms: Sequence[Quotient]) -> Quotient:
        """The sum of one or more terms, with the factors of its denominator cancelled."""
        algebra, terms = terms[0].algebra, [term for term in terms if term.poly]
        if len(terms) <= 1:
            return terms[0]._without_denominator() if terms else algebra.zero
        numerators, common = over_common_denominator(terms)
        poly = sum(numerators[1:], numerators[0])
        if poly.term_count > _MOST_TERMS_UNTRIED:  # known factors would swell every later product
            return Quotient(algebra, poly, common)._without(range(len(algebra.factors)))
        return Quotient(algebra, poly, common)._without_denominator() if poly else algebra.zero

    def numerator(self) -> MPoly:
        """Multiplied out."""
        above = tuple(sorted((k, e) for k, e in self.powers.items() if e > 0))
        return self.algebra.times(self.poly, self.algebra.expanded(above))

    def factored(self) -> Quotient:
        """The same nonzero quotient, with a rational number for its polynomial."""
        algebra = self.algebra
        if self.poly.is_constant:
            return self
        algebra.budget.check_readable(self.poly)
        return self._without(range(len(algebra.factors))).factored_anew()

    def factored_anew(self) -> Quotient:
        """Without the relations, by which a known factor may divide the polynomial."""
        algebra, x = self.algebra, self
        if x.poly.is_constant:
            return x
        value = Quotient(algebra, algebra.ring.element(x.poly.leading), {})
        powers = dict(x.powers)
        # Sorted, so that the table does not depend on the engine.
        for factor, exponent in sorted(x.poly.factor(), key=_factor_order):
            if (split := algebra.with_root_taken_out(factor)) is not None:
                value *= split.factored_anew() ** exponent
                continue
            k = algebra.position(factor)
            powers[k] = powers.get(k, 0) + exponent
        return value * algebra.quotient(algebra.unit, powers)

    def rational(self) -> Rational | None:
        """The value, if it is evidently rational."""
        if not self:
            return 0
        (top, bottom), _ = over_common_denominator([self, self.algebra.one])
        if not bottom:
            return None
        ratio = divide(top.leading, bottom.leading)
        return ratio if top == bottom.scaled(ratio) else None  # type: ignore[return-value]

    def at(self, values: Sequence[Scalar]) -> Scalar:
        """The exact value, given those of the generators; may raise ``ZeroDivisionError``."""
        point = [*values, *[0] * (self.algebra.ring.size - len(values))]
        value = self.poly.value()(*point)
        for k, exponent in self.powers.items():
            value = value * power(self.algebra.factors[k].value()(*point), exponent)
        return simplest(value)

    def generators(self) -> set[Generator]:
        polys = [self.poly, *(self.algebra.factors[k] for k in self.powers)]
        return {g for poly in polys for g in self.algebra.generators_in(poly)}

    def expression(self) -> Expression:
        algebra = self.algebra
        factors = (
            raise_to(algebra.expression(algebra.factors[k]), e) for k, e in self.powers.items()
        )
        return multiply(algebra.expression(self.poly), *factors)

    def _without_denominator(self) -> Quotient:
        return self._without([k for k, exponent in self.powers.items() if exponent < 0])

    def _without(self, candidates: Iterable[int]) -> Quotient:
        """With these factors moved out of the polynomial, as far as they divide it."""
        poly, powers = self.poly, dict(self.powers)
        is_constant = poly.is_constant
        for k in candidates:
            while not is_constant and (quotient := self.algebra.divided(poly, k)) is not None:
                poly, powers[k] = quotient, powers.get(k, 0) + 1
                is_constant = poly.is_constant
        return self if poly is self.poly else self.algebra.quotient(poly, powers)


def _factor_order(pair: tuple[MPoly, int]) -> tuple[object, ...]:
    factor = pair[0]
    return factor.term_count, sorted(factor.terms().items()) if factor.term_count < 100 else []


def over_common_denominator(terms: Sequence[Quotient]) -> tuple[list[MPoly], Powers]:
    """Reduced polynomials that give the terms when multiplied by the common powers."""
    algebra = terms[0].algebra
    present = sorted({k for term in terms for k in term.powers})
    common = {k: min(term.powers.get(k, 0) for term in terms) for k in present}
    numerators = []
    for term in terms:
        excess = tuple((k, e) for k in present if (e := term.powers.get(k, 0) - common[k]))
        poly = algebra.times(term.poly, algebra.expanded(excess)) if excess else term.poly
        numerators.append(poly)
    return numerators, {k: e for k, e in common.items() if e}


def square_part(x: Quotient) -> tuple[Quotient, Quotient]:
    """y and z with x = y²·z, where z is a number times different factors."""
    x = x.factored()
    halves = {k: e // 2 for k, e in x.powers.items() if e // 2}
    odd = {k: 1 for k, e in x.powers.items() if e % 2}
    return Quotient(x.algebra, x.algebra.unit, halves), Quotient(x.algebra, x.poly, odd)
