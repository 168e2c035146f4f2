"""The one table of named functions, for matrices, systems and metrics.

Each is written with powers, exp, log, sin, cos and a few special functions, so that the formula
has its principal value at complex arguments too. Only abs and sign are given for real ones, and
cbrt for positive ones; ``substitution`` has them for all.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from casbridge.backends.values.expression import (
    MINUS_ONE,
    ONE,
    PI,
    Expression,
    Kind,
    add,
    multiply,
    number,
    raise_to,
    special,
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


def _special(name: str) -> Function:
    return lambda x: special(name, x)


def _of_inverse(f: Function) -> Function:
    return lambda x: f(raise_to(x, -1))


def _acos(x: Expression) -> Expression:
    return subtract(multiply(_HALF, PI), special("asin", x))


def _atanh(x: Expression) -> Expression:
    return multiply(_HALF, subtract(_log(add(ONE, x)), _log(subtract(ONE, x))))


def _acosh(x: Expression) -> Expression:
    return _log(add(x, multiply(_sqrt(add(x, ONE)), _sqrt(add(x, MINUS_ONE)))))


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
    "acosh": _acosh,
    "atanh": _atanh,
    "acoth": _of_inverse(_atanh),
    "atan": _special("atan"),
    "asin": _special("asin"),
    "acos": _acos,
    "asec": _of_inverse(_acos),
    "acsc": _of_inverse(_special("asin")),
    "erf": _special("erf"),
    "erfc": lambda x: subtract(ONE, special("erf", x)),
    "lambertw": _special("LambertW"),
}
_INVERSE = ("asinh", "acosh", "atanh", "acoth", "atan", "asin", "acos", "asec", "acsc")
ELEMENTARY |= {f"{ar}{name[1:]}": ELEMENTARY[name] for name in _INVERSE for ar in ("ar", "arc")}
_OTHER_NAMES = {"productlog": "lambertw", "lambert_w": "lambertw", "cosec": "csc", "sgn": "sign"}
ELEMENTARY |= {other: ELEMENTARY[name] for other, name in _OTHER_NAMES.items()}
BESSEL = {f"bessel{mark}{c}": f"bessel{c}" for c in "jyik" for mark in ("", "_")}
