"""A region as SymPy's set or condition."""

from __future__ import annotations

from math import prod
from typing import Any

import sympy

from casbridge.algorithms.parameters.writing import intervals_of, value_at
from casbridge.backends.generic.semialgebraic.space import Space
from casbridge.backends.plain.sign_formulas import (
    ZERO,
    And,
    Cut,
    Factor,
    Formula,
    Not,
    Or,
    all_of,
)
from casbridge.backends.values import Element, Polynomial, Scalar
from casbridge.backends.values.roots import Root
from casbridge.backends.values.symbols import RELATIONS

_RELATIONS = {ZERO: "==", **{signs: relation for relation, signs in RELATIONS.items()}}


def for_sympy(space: Space, allowed: Formula, formula: Formula) -> Any:
    symbols = {text: Polynomial.variable(name).to_sympy() for text, name in space.symbols.items()}

    def variable(name: str) -> Any:
        v = space.variables[name]
        return (
            getattr(sympy, v.kind)(symbols[v.symbol])
            if v.kind in ("re", "im")
            else _exported(v.value)
        )

    def polynomial(f: Factor) -> Any:
        bases = list(map(variable, f.names))
        return sympy.Add(*(c * prod(map(pow, bases, e)) for e, c in f.terms))

    def end(cut: Cut) -> Any:
        return _exported(value_at(space, cut.name, Root(cut.polynomial, cut.position), cut.side))

    def condition(x: Formula) -> Any:
        if isinstance(x, And | Or):
            return (sympy.And if isinstance(x, And) else sympy.Or)(*map(condition, x.parts))
        if isinstance(x, Not):
            return sympy.Not(condition(x.part))
        if isinstance(x, Cut) and space.variables[x.name].kind == "symbol":
            return sympy.Rel(variable(x.name), end(x), _RELATIONS[x.signs])
        if isinstance(x, Cut):
            return condition(x.part)
        return sympy.Rel(sympy.Mul(*map(polynomial, x.factors)), 0, _RELATIONS[x.signs])

    def interval(first: Cut | None, last: Cut | None, reach: Any) -> Any:
        low, high = end(first) if first else -reach, end(last) if last else reach
        is_left_open, is_right_open = (
            not first or 0 not in first.signs,
            bool(last and 0 not in last.signs),
        )
        if space.declared("integer"):
            return (
                sympy.Integers
                if high - low == sympy.oo == high == -low
                else sympy.Range(low, high + 1)
            )
        found = (
            sympy.FiniteSet(low)
            if low == high
            else sympy.Interval(low, high, is_left_open, is_right_open)
        )
        return found & sympy.Rationals if space.declared("rational") else found

    kinds = [space.variables[name].kind for name in space.coordinates]
    if kinds in (["symbol"], ["cos"], ["exp"]):
        reach = sympy.pi if kinds == ["cos"] else sympy.oo
        return sympy.Union(*(interval(*ends, reach) for ends in intervals_of(formula)))
    whole = condition(all_of([allowed, formula]))
    if len(symbols) == 1 and not {"re", "im"} & {*kinds}:
        return sympy.ConditionSet(*symbols.values(), whole, sympy.Reals)
    return whole


def _exported(x: Scalar) -> Any:
    return x.to_sympy() if isinstance(x, Element) else sympy.Rational(x.numerator, x.denominator)
