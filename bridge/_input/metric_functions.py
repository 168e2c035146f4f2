"""The named functions in a metric, written with powers, exp, log, sin and cos."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from casbridge.backends.values.expression import (
    MINUS_ONE,
    ONE,
    Expression,
    Kind,
    add,
    multiply,
    number,
    raise_to,
    subtract,
)

Function = Callable[[Expression], Expression]
_HALF = number(Fraction(1, 2))


def _basic(kind: Kind) -> Function:
    return lambda x: Expression(kind, (x,))


def _ratio(top: Function, bottom: Function) -> Function:
    return lambda x: multiply(top(x), raise_to(bottom(x), -1))


def _one(x: Expression) -> Expression:
    return ONE


_exp, _log, _sin, _cos = _basic("exp"), _basic("log"), _basic("sin"), _basic("cos")


def _sqrt(x: Expression) -> Expression:
    return raise_to(x, _HALF)


def _abs(x: Expression) -> Expression:
    return _sqrt(raise_to(x, 2))


def _sinh(x: Expression) -> Expression:
    return multiply(_HALF, subtract(_exp(x), raise_to(_exp(x), -1)))


def _cosh(x: Expression) -> Expression:
    return multiply(_HALF, add(_exp(x), raise_to(_exp(x), -1)))


def _half_log_of_ratio(top: Expression, bottom: Expression) -> Expression:
    return multiply(_HALF, _log(multiply(top, raise_to(bottom, -1))))


ELEMENTARY: dict[str, Function] = {
    "exp": _exp,
    "log": _log,
    "ln": _log,
    "log2": _ratio(_log, lambda x: _log(number(2))),
    "log10": _ratio(_log, lambda x: _log(number(10))),
    "sqrt": _sqrt,
    "cbrt": lambda x: raise_to(x, Fraction(1, 3)),
    "abs": _abs,
    "sign": _ratio(lambda x: x, _abs),
    "sin": _sin,
    "cos": _cos,
    "tan": _ratio(_sin, _cos),
    "cot": _ratio(_cos, _sin),
    "sec": _ratio(_one, _cos),
    "csc": _ratio(_one, _sin),
    "sinh": _sinh,
    "cosh": _cosh,
    "tanh": _ratio(_sinh, _cosh),
    "coth": _ratio(_cosh, _sinh),
    "sech": _ratio(_one, _cosh),
    "csch": _ratio(_one, _sinh),
    "asinh": lambda x: _log(add(x, _sqrt(add(raise_to(x, 2), ONE)))),
    "acosh": lambda x: _log(add(x, _sqrt(add(raise_to(x, 2), MINUS_ONE)))),
    "atanh": lambda x: _half_log_of_ratio(add(ONE, x), subtract(ONE, x)),
    "acoth": lambda x: _half_log_of_ratio(add(x, ONE), add(x, MINUS_ONE)),
}
_INVERSE = [name for name in ELEMENTARY if name in ("asinh", "acosh", "atanh", "acoth")]
ELEMENTARY |= {f"{ar}{name[1:]}": ELEMENTARY[name] for name in _INVERSE for ar in ("ar", "arc")}

# Reading one of these as an undefined function would give the type of another metric.
SPECIAL = {
    *(
        a + f
        for a in ("a", "arc")
        for f in ("sin", "cos", "tan", "cot", "sec", "csc", "sech", "csch")
    ),
    *("atan2", "arctan2", "sinc", "sgn", "cosec", "tg", "ctg", "arctg", "sh", "ch", "lg", "pow"),
    *("lambertw", "productlog", "erf", "erfc", "erfi", "airyai", "airybi", "legendre", "polylog"),
    *("besselj", "bessely", "besseli", "besselk", "elliptic_k", "elliptic_e", "hyper", "factorial"),
    *("heaviside", "diracdelta", "piecewise", "floor", "ceiling", "min", "max", "mod"),
    *("integral", "integrate", "sum", "subs", "re", "im", "conjugate", "rational"),
}
