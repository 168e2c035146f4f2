"""Differentiating formulas."""

from __future__ import annotations

from fractions import Fraction

from casbridge.backends.errors import Undecided
from casbridge.backends.values.expression import (
    MINUS_ONE,
    ONE,
    PI,
    ZERO,
    Expression,
    add,
    kind_of,
    multiply,
    name_of,
    number,
    orders_of,
    parts_of,
    raise_to,
    rational_of,
    special,
    subtract,
    with_parts,
)


class Derivative:
    """The partial derivative by one symbol; shared subexpressions are differentiated once."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._known: dict[Expression, Expression] = {}

    def __call__(self, x: Expression) -> Expression:
        if kind_of(x) == "symbol":
            return ONE if name_of(x) == self._name else ZERO
        if x not in self._known:
            self._known[x] = self._computed(x)
        return self._known[x]

    def _computed(self, x: Expression) -> Expression:
        parts = parts_of(x)
        if kind_of(x) == "integral":
            integrand, variable = parts
            if name_of(variable) == self._name:
                return integrand
            return ZERO if (d := self(integrand)) == ZERO else with_parts(x, (d, variable))
        varying = parts[:1] if kind_of(x) == "branch" else parts
        inner = [(k, d) for k, part in enumerate(varying) if (d := self(part)) != ZERO]
        return add(*(multiply(_by_part(x, k), d) for k, d in inner))


def _by_part(x: Expression, k: int) -> Expression:
    """The derivative of the outermost operation by its k-th operand."""
    parts = parts_of(x)
    match kind_of(x):
        case "product":
            return multiply(*parts[:k], *parts[k + 1 :])
        case "power" if k == 0:
            base, exponent = parts
            if (q := rational_of(exponent)) is None:
                return multiply(exponent, raise_to(base, add(exponent, MINUS_ONE)))
            return multiply(exponent, raise_to(base, q - 1))
        case "power":
            return multiply(x, Expression("log", parts[:1]))
        case "exp":
            return x
        case "log":
            return raise_to(parts[0], -1)
        case "sin":
            return Expression("cos", parts)
        case "cos":
            return multiply(MINUS_ONE, Expression("sin", parts))
        case "branch":
            return multiply(number(Fraction(1, 2)), raise_to(x, -1))
        case "special" if k == len(parts) - 1:
            return slope_of(x)
        case "special":
            raise Undecided(f"the order of {x} must not depend on a coordinate")
        case "function":
            orders = tuple(order + (j == k) for j, order in enumerate(orders_of(x)))
            return Expression("function", parts, name_of(x), orders=orders)
    assert kind_of(x) == "sum"
    return ONE


def slope_of(x: Expression) -> Expression:
    """The differential equation that defines a special function."""
    name, (*order, u) = name_of(x), parts_of(x)
    square = raise_to(u, 2)
    match name:
        case "atan":
            return raise_to(add(ONE, square), -1)
        case "asin":
            return raise_to(subtract(ONE, square), Fraction(-1, 2))
        case "cosh" | "sinh":
            return special("sinh" if name == "cosh" else "cosh", u)
        case "erf":
            bell = Expression("exp", (multiply(MINUS_ONE, square),))
            return multiply(number(2), raise_to(PI, Fraction(-1, 2)), bell)
        case "LambertW":
            return raise_to(multiply(Expression("exp", (x,)), add(ONE, x)), -1)
    below, above = (special(name, add(order[0], step), u) for step in (MINUS_ONE, ONE))
    pair = add(below, above) if name in ("besseli", "besselk") else subtract(below, above)
    return multiply(number(Fraction(-1 if name == "besselk" else 1, 2)), pair)
