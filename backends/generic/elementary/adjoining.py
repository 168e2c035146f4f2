"""Adding generators to an algebra, each with what can be proven about its independence."""

from __future__ import annotations

from collections.abc import Hashable
from fractions import Fraction

from casbridge.backends.generic.elementary.levels import Gradient, gradient
from casbridge.backends.generic.elementary.points import assumptions_on
from casbridge.backends.generic.elementary.quotients import Algebra, Generator, Quotient
from casbridge.backends.generic.elementary.zeros import is_zero, with_relations
from casbridge.backends.interface import MPoly
from casbridge.backends.values import RATIONALS, AlgebraicNumber, NumberField, Scalar, simplest
from casbridge.backends.values.algebraic import coordinates_of, field_of, from_root, root_of
from casbridge.backends.values.expression import (
    Expression,
    name_of,
    number,
    number_of,
    orders_of,
    raise_to,
    with_parts,
)
from casbridge.backends.values.towers import embed, join, principal_root

_HIGHEST_TOWER = 32


class OutOfVariables(Exception):
    """The ring is too small for one more generator."""


class Adjoiner:
    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self.gradients: dict[int, Gradient] = {}
        self._variables: dict[Hashable, Generator] = {}
        self._calls: dict[str, list[list[Quotient]]] = {}
        self._numbers = RATIONALS
        self._roots: dict[tuple[Scalar, int], Quotient] = {}
        self._number_fields: dict[NumberField, Generator] = {}
        # Constants under one theorem are independent: π, or one logarithm of an algebraic number,
        # or exponentials of algebraic numbers (Lindemann-Weierstrass). None is no theorem.
        self.theorems: dict[int, Hashable] = {}
        self._theorems_in_use: set[Hashable] = set()

    def variable(self, x: Expression, arguments: list[Quotient]) -> Quotient:
        """A symbol, or a derivative of an undefined function. For a generic function these are
        independent of all else, and of those at other arguments."""
        calls = self._calls.setdefault(name_of(x), [])
        same = (
            k for k, call in enumerate(calls) if not any(a - b for a, b in zip(call, arguments))
        )
        position = next(same, len(calls))
        if position == len(calls):
            for call in calls:
                is_zero(next(d for a, b in zip(call, arguments) if (d := a - b)))
            calls.append(arguments)
        key = name_of(x), orders_of(x), position
        if key not in self._variables:
            generator = self._new("variable", with_parts(x, (a.expression() for a in arguments)))
            self.gradients[generator.index] = {generator.index: self.algebra.one}
            self._variables[key] = generator
        return self.algebra.factor(self._variables[key].index)

    def number(self, x: Scalar) -> Quotient:
        """A real algebraic number. All of them lie in one tower of real fields."""
        algebra = self.algebra
        if isinstance(x, AlgebraicNumber):
            x = in_real_field(x)
            self._numbers = join(self._numbers, field_of(x))
        return Quotient(algebra, self._polynomial(embed(x, self._numbers)), {})

    def root_of_number(self, x: Scalar, degree: int) -> Quotient:
        """Of a positive number. Outside the tower, if that would grow too high, a root keeps only
        its defining relation."""
        if (x, degree) not in self._roots:
            if x == 1 or degree == 1:
                root = self.number(x)
            elif self._numbers.degree * degree <= _HIGHEST_TOWER:
                root = self.number(simplest(principal_root(x, degree)))
            else:
                root = self.algebra.factor(self.root(self.number(x), degree).index)
            self._roots[x, degree] = root
        return self._roots[x, degree]

    def algebraic_value(self, x: Quotient) -> Scalar | None:
        """The value, if it is evidently algebraic."""
        if any(g.kind != "number" for g in x.generators()):
            return None
        values = [number_of(g.expression) for g in self.algebra.generators]
        return x.at(values)

    def pi(self) -> Generator:
        generator = self._new("pi", Expression("pi"))
        generator.constant, self.theorems[generator.index] = True, "pi"
        return generator

    def exp(self, exponent: Quotient) -> Generator:
        generator = self._function("exp", exponent)
        self.differentiate(generator, self.algebra.factor(generator.index))
        return generator

    def log(self, positive: Quotient) -> Generator:
        generator = self._function("log", positive)
        self.differentiate(generator, positive**-1)
        return generator

    def angle(self, angle: Quotient) -> Generator:
        """The cosine; the sine is the next generator."""
        algebra = self.algebra
        cosine, sine = self._function("cos", angle), self._function("sin", angle)
        c, s = algebra.factor(cosine.index), algebra.factor(sine.index)
        algebra.relate(sine, 2, algebra.one - c * c)
        self.differentiate(cosine, -s)
        self.differentiate(sine, c)
        return cosine

    def root(self, positive: Quotient, degree: int) -> Generator:
        """Of ± an irreducible factor. Roots of different polynomials over Q in independent
        functions satisfy no further relation (Kummer theory); 1 ± cos is taken by the sine."""
        formula = raise_to(positive.expression(), Fraction(1, degree))
        generator = self._new("root", formula, positive)
        inside = positive.generators()
        is_half_sine = [g.kind for g in inside] == ["cos"]
        generator.maybe_reducible = is_half_sine or any(g.constant or g.degree for g in inside)
        if [g.kind for g in inside] == ["pi"] and positive.numerator().term_count == 1:
            self.theorems[generator.index] = "pi"
        self._relate_root(generator, degree)
        return generator

    def loose_root(self, kind: str, positive: Quotient, formula: Expression) -> Generator:
        """A square root of any polynomial, of which nothing else is known: the positive "root",
        or a "branch" of either sign."""
        generator = self._new(kind, formula, positive)
        generator.maybe_reducible = True
        self._relate_root(generator, 2)
        return generator

    def special(self, formula: Expression, argument: Quotient) -> Generator:
        """Its derivative is still to be given, by ``differentiate``."""
        return self._function("special", argument, formula)

    def _relate_root(self, generator: Generator, degree: int) -> None:
        assert generator.argument is not None
        self.algebra.relate(generator, degree, generator.argument)
        slope = self.algebra.factor(generator.index) * generator.argument**-1
        self.differentiate(generator, slope.scaled(Fraction(1, degree)))

    def _new(self, kind: str, formula: Expression, argument: Quotient | None = None) -> Generator:
        algebra = self.algebra
        if len(algebra.generators) == algebra.ring.size:
            raise OutOfVariables
        generator = Generator(len(algebra.generators), kind, formula, argument)
        if argument is not None:
            generator.constant = all(g.constant for g in argument.generators())
        algebra.generators.append(generator)
        self.gradients[generator.index] = {}
        return generator

    def _function(
        self, kind: str, argument: Quotient, formula: Expression | None = None
    ) -> Generator:
        """The caller found its gradient formally independent of the others'. That is a proof if
        the generators in all those gradients satisfy no unknown relation."""
        formula = formula or Expression(kind, (argument.expression(),))  # type: ignore[arg-type]
        generator = self._new(kind, formula, argument)
        if generator.constant:
            if kind != "special" and self.algebraic_value(argument) is not None:
                self.theorems[generator.index] = generator.index if kind == "log" else "exp"
            return generator
        slopes = gradient(argument, self.gradients).values()
        inside = with_relations(self.algebra, argument.generators())
        used = with_relations(self.algebra, (g for slope in slopes for g in slope.generators()))
        if kind in ("log", "special"):
            used += inside
        theorems = {self.theorems.get(g.index) for g in used if g.constant and g.kind != "number"}
        self._theorems_in_use |= theorems
        generator.doubtful = (
            any(g.doubtful or (g.maybe_reducible and not g.constant) for g in (*inside, *used))
            or (None in theorems or (bool(theorems) and len(self._theorems_in_use) > 1))
            # sin(nπ/2)·cos(nπ/2) vanishes at every integer
            or (bool(theorems) and any(map(_is_discrete, inside)))
        )
        return generator

    def differentiate(self, generator: Generator, slope: Quotient) -> None:
        assert generator.argument is not None
        inner = gradient(generator.argument, self.gradients)
        self.gradients[generator.index] = {k: slope * d for k, d in inner.items()}

    def _polynomial(self, x: Scalar) -> MPoly:
        if not isinstance(x, AlgebraicNumber):
            return self.algebra.ring.element(x)
        return self._in_generator(coordinates_of(x), self._field_generator(field_of(x)))

    def _field_generator(self, field: NumberField) -> Generator:
        if field not in self._number_fields:
            assert field.base is not None
            if field.base.base is not None:
                self._field_generator(field.base)
            generator = self._number_fields[field] = self._new("number", number(field.generator))
            generator.constant = True
            tail = -self._in_generator(tuple(field.modulus[:-1]), generator)
            self.algebra.relate(generator, len(field.modulus) - 1, Quotient(self.algebra, tail, {}))
        return self._number_fields[field]

    def _in_generator(self, coefficients: tuple[Scalar, ...], generator: Generator) -> MPoly:
        value = self.algebra.zero.poly
        for c in reversed(coefficients):
            value = value * self.algebra.factors[generator.index] + self._polynomial(c)
        return value


def in_real_field(x: AlgebraicNumber) -> AlgebraicNumber:
    """A real number, written with real generators only."""
    return x if all(root.is_real for root in field_of(x).roots) else from_root(root_of(x))


def _is_discrete(generator: Generator) -> bool:
    return generator.kind == "variable" and bool(
        assumptions_on(generator.expression).get("rational")
    )
