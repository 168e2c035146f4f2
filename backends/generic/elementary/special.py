"""atan, asin, erf, Lambert's W and the Bessel functions as generators.

The inverse circular functions are angles, and W is an exponent, with e^W = x/W; so Risch's test
covers the first, and sin(atan x) or exp(W(x)) bring no new generator. The Bessel functions at one
argument are reduced to two orders by their recurrences, and by their Wronskians. That erf, W and
the Bessel functions satisfy no other relation is assumed.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Protocol

from casbridge.backends.generic.elementary.adjoining import Adjoiner
from casbridge.backends.generic.elementary.calculus import slope_of
from casbridge.backends.generic.elementary.levels import Level, combination
from casbridge.backends.generic.elementary.quotients import Algebra, Generator, Quotient
from casbridge.backends.generic.elementary.zeros import OpenQuestion, brief, is_zero
from casbridge.backends.values.algebraic import sign
from casbridge.backends.values.expression import (
    MINUS_ONE,
    ONE,
    PI,
    Expression,
    add,
    multiply,
    name_of,
    number,
    parts_of,
    raise_to,
    special,
    subtract,
)

_HALF = Fraction(1, 2)
_HIGHEST_ORDER = 40
_PARTS_OF_PI = {("atan", 1): 4, ("asin", 1): 2, ("asin", _HALF): 6}
_PARTNERS = {"besselj": "bessely", "bessely": "besselj", "besseli": "besselk", "besselk": "besseli"}
Pair = tuple[Quotient, Quotient]


class Host(Protocol):
    algebra: Algebra
    adjoin: Adjoiner
    levels: dict[tuple[str, bool], list[Level]]

    def value(self, x: Expression) -> Quotient: ...


class SpecialFunctions:
    def __init__(self, tower: Host) -> None:
        self._tower, self._algebra = tower, tower.algebra
        self._known: list[tuple[str, Quotient, Quotient]] = []
        # The name, the argument, an order, and the values at that order and the next.
        self._bessels: list[tuple[str, Quotient, Quotient, Pair]] = []

    def value(self, x: Expression, parts: Sequence[Quotient]) -> Quotient:
        name, formula, u = name_of(x), parts_of(x)[-1], parts[-1]
        if name in _PARTNERS:
            return self._bessel(x, parts[0], u)
        if is_zero(u):
            return u
        if name != "LambertW" and sign(u.factored().poly.leading) < 0:  # an odd function
            return -self.value(special(name, multiply(MINUS_ONE, formula)), [-u])
        if part := _PARTS_OF_PI.get((name, u.rational() or 0)):
            return self._tower.value(PI).scaled(Fraction(1, part))
        for known, argument, value in self._known:
            if known == name and is_zero(argument - u):
                return value
        self._known.append((name, u, self._new(x, u)))
        return self._known[-1][2]

    def _new(self, x: Expression, u: Quotient) -> Quotient:
        tower, name, formula = self._tower, name_of(x), parts_of(x)[0]
        constant = all(g.constant for g in u.generators())
        slope = None if constant or name == "LambertW" else tower.value(slope_of(x))
        generator = tower.adjoin.special(special(name, u.expression()), u)
        value = self._algebra.factor(generator.index)
        generator.assumed = not constant and name in ("erf", "LambertW")
        if not constant:
            slope = slope or value * (u * (self._algebra.one + value)) ** -1
            tower.adjoin.differentiate(generator, slope)
            generator.doubtful |= any(
                g.maybe_reducible and not g.constant for g in slope.generators()
            )
        square = raise_to(formula, 2)
        if name == "LambertW":
            self._add_level("exp", generator, multiply(formula, raise_to(x, -1)))
        elif name == "asin":
            self._add_level("angle", generator, raise_to(subtract(ONE, square), _HALF), formula)
        elif name == "atan":
            cosine = raise_to(add(ONE, square), -_HALF)
            self._add_level("angle", generator, cosine, multiply(formula, cosine))
        return value

    def _add_level(self, family: str, generator: Generator, *images: Expression) -> None:
        value = self._algebra.factor(generator.index)
        vector = {0: value} if generator.constant else self._tower.adjoin.gradients[generator.index]
        levels = self._tower.levels.setdefault((family, generator.constant), [])
        if combination(vector, levels) is None:
            levels.append(Level(value, vector, generator, images))
        else:
            generator.doubtful = True

    def _bessel(self, x: Expression, order: Quotient, u: Quotient) -> Quotient:
        name, q = name_of(x), order.rational()
        if is_zero(u):
            if q is None or q.denominator > 1 or name in ("bessely", "besselk"):
                raise OpenQuestion(f"{brief(x)} may be singular")
            return self._algebra.number(int(q == 0))
        for known, argument, base, (low, high) in self._bessels:  # noqa: B007
            steps = (order - base).rational()
            if known == name and isinstance(steps, int) and is_zero(argument - u):
                break
        else:
            base = order if q is None else self._algebra.number(q % 1)
            self._bessels.append((name, u, base, self._pair(x, base, u)))
            return self._bessel(x, order, u)
        if abs(steps) > _HIGHEST_ORDER:
            raise OpenQuestion(f"the order of {brief(x)} is too high")
        # C(ν + 1) = a·(2ν/u)·C(ν) + b·C(ν - 1)
        a, b = (-1 if name == "besseli" else 1), (1 if name in ("besseli", "besselk") else -1)
        ratio = (u**-1).scaled(2 * a)
        for k in range(1, steps + 1):
            low, high = high, (base + self._algebra.number(k)) * ratio * high + low.scaled(b)
        for k in range(0, steps, -1):
            low, high = (high - (base + self._algebra.number(k)) * ratio * low).scaled(b), low
        return low

    def _pair(self, x: Expression, order: Quotient, u: Quotient) -> Pair:
        """The function at this order and the next."""
        algebra, adjoin, name = self._algebra, self._tower.adjoin, name_of(x)
        if order.rational() == _HALF:
            return self._elementary_pair(name, parts_of(x)[1], u)
        if not order and name in ("besselj", "besseli") and sign(u.factored().poly.leading) < 0:
            mirrored = multiply(MINUS_ONE, parts_of(x)[1])
            even, odd = (self._tower.value(special(name, number(n), mirrored)) for n in (0, 1))
            return even, -odd
        others = [b for b in self._bessels if b[0] in (name, _PARTNERS[name]) and not b[1] - u]
        orders = order, order + algebra.one
        if order:
            # Any solution of Bessel's equation of this order satisfies the same relations.
            if any(other[2] for other in others):
                raise OpenQuestion(f"{brief(x)} may depend on another Bessel function")
            calls = (special(name, n.expression(), u.expression()) for n in orders)
            low, high = (adjoin.variable(call, [n, u]) for call, n in zip(calls, orders))
            return low, high

        def new(n: int) -> tuple[Generator, Quotient]:
            generator = adjoin.special(special(name, number(n), u.expression()), u)
            generator.assumed = not generator.constant
            return generator, algebra.factor(generator.index)

        first, low = new(0)
        if partner := next((other[3] for other in others if not other[2]), None):
            # J₁Y₀ - J₀Y₁ = 2/(πu) and I₀K₁ + I₁K₀ = 1/u
            if name in ("besseli", "besselk"):
                high = (u**-1 - partner[1] * low) * partner[0] ** -1
            else:
                wronskian = ((self._tower.value(PI) * u) ** -1).scaled(2 if name[-1] == "j" else -2)
                high = (wronskian + partner[1] * low) * partner[0] ** -1
        else:
            second, high = new(1)
            adjoin.differentiate(second, low.scaled(-1 if name == "besselk" else 1) - high * u**-1)
        adjoin.differentiate(first, high if name == "besseli" else -high)
        return low, high

    def _elementary_pair(self, name: str, formula: Expression, u: Quotient) -> Pair:
        """At the orders 1/2 and 3/2."""
        value: Callable[[Expression], Quotient] = self._tower.value
        scale = value(raise_to(multiply(number(_HALF), PI, formula), -_HALF))
        if name in ("besselj", "bessely"):
            c, s = value(Expression("cos", (formula,))), value(Expression("sin", (formula,)))
            low, rest = (s, -c) if name == "besselj" else (-c, -s)
            return scale * low, scale * (low * u**-1 + rest)
        up = value(Expression("exp", (formula,)))
        if name == "besselk":
            low = (scale * value(PI) * up**-1).scaled(_HALF)
            return low, low + low * u**-1
        sinh, cosh = (up - up**-1).scaled(_HALF), (up + up**-1).scaled(_HALF)
        return scale * sinh, scale * (cosh - sinh * u**-1)
