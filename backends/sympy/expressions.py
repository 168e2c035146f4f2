"""An ``Expression`` as a SymPy expression."""

from __future__ import annotations

from typing import Any

import sympy

from casbridge.backends.values.algebraic import algebraic
from casbridge.backends.values.expression import Expression

_BUILDERS = {
    "sum": sympy.Add,
    "product": sympy.Mul,
    "power": sympy.Pow,
    "exp": sympy.exp,
    "log": sympy.log,
    "sin": sympy.sin,
    "cos": sympy.cos,
}


def export(x: Expression) -> Any:
    parts = [export(part) for part in x._parts]
    match x._kind:
        case "number":
            return algebraic(x._value).to_sympy()
        case "pi":
            return sympy.pi
        case "symbol":
            return sympy.Symbol(str(x._name), **x._assumptions)
        case "function":
            value = sympy.Function(str(x._name), **x._assumptions)(*parts)
            if not any(x._orders):
                return value
            slots = [sympy.Dummy("xi") for _ in parts]
            derivative = value.func(*slots).diff(*zip(slots, x._orders))
            for slot, part in zip(slots, parts):
                derivative = derivative.subs(slot, part)
            return derivative
    return _BUILDERS[x._kind](*parts)
