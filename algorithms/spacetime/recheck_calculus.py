"""Derivatives for the second method, from a table of its own."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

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
    rebuilt,
    special,
    subtract,
    undefined,
    with_parts,
)

_HALF = Fraction(1, 2)
# Twice the derivative is the first weight times the order below, plus the second times that above.
_BESSEL = {"besselj": (1, -1), "bessely": (1, -1), "besseli": (1, 1), "besselk": (-1, -1)}


def forward_derivative(name: str) -> Callable[[Expression], Expression]:
    """By the symbol of this name: each node's rate of change, from those of its parts."""

    def rate(x: Expression, rates: list[Expression]) -> Expression:
        kind, parts = kind_of(x), parts_of(x)
        if kind == "symbol":
            return ONE if name_of(x) == name else ZERO
        if kind == "integral" and rates[1] == ONE:
            return parts[0]
        if all(d == ZERO for d in (rates[:1] if kind == "branch" else rates)):
            return ZERO
        if kind == "integral":
            return with_parts(x, (rates[0], parts[1]))
        if kind == "sum":
            return add(*rates)
        changing = [(k, d) for k, d in enumerate(rates) if d != ZERO]
        if kind == "product":
            return add(*(multiply(*parts[:k], d, *parts[k + 1 :]) for k, d in changing))
        if kind == "branch":
            return multiply(rates[0], raise_to(add(x, x), -1))
        return add(*(multiply(d, _slope(x, k)) for k, d in changing))

    return rebuilt(rate)


def _slope(x: Expression, k: int) -> Expression:
    parts, u = parts_of(x), parts_of(x)[k]
    if kind_of(x) == "function":
        return undefined(name_of(x), parts, [n + (j == k) for j, n in enumerate(orders_of(x))])
    if kind_of(x) == "power":
        q = rational_of(parts[1])
        lowered = raise_to(parts[0], subtract(parts[1], ONE) if q is None else q - 1)
        return multiply(Expression("log", parts[:1]), x) if k else multiply(lowered, parts[1])
    if name_of(x) in _BESSEL:
        terms = zip(_BESSEL[name_of(x)], (MINUS_ONE, ONE))
        return add(
            *(
                multiply(number(w * _HALF), special(name_of(x), add(parts[0], step), u))
                for w, step in terms
            )
        )
    minus_square = multiply(MINUS_ONE, u, u)
    return {
        "exp": x,
        "log": raise_to(u, -1),
        "sin": Expression("cos", (u,)),
        "cos": subtract(ZERO, Expression("sin", (u,))),
        "atan": raise_to(subtract(ONE, minus_square), -1),
        "asin": raise_to(add(ONE, minus_square), -_HALF),
        "erf": multiply(Expression("exp", (minus_square,)), raise_to(PI, -_HALF), number(2)),
        "LambertW": raise_to(add(u, Expression("exp", (x,))), -1),
    }[name_of(x) or kind_of(x)]
