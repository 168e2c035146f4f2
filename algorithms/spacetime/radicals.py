"""The simple roots of a cubic or a quartic, by the formulas of Cardano and Ferrari.

They hold for any choice of the complex roots in them, if each is chosen once.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from casbridge.algorithms.spacetime.complexes import Complex
from casbridge.algorithms.spacetime.evidence import size
from casbridge.algorithms.spacetime.observer import Observer, formula_of
from casbridge.backends.generic.elementary.zeros import OpenQuestion
from casbridge.backends.values import IMAGINARY_UNIT
from casbridge.backends.values.expression import (
    MINUS_ONE,
    ONE,
    Expression,
    add,
    multiply,
    number,
    raise_to,
    subtract,
)

_MOST_TERMS = 1000
_HALF, _THIRD = Fraction(1, 2), Fraction(1, 3)


def divided(poly: Sequence[Complex], root: Complex) -> tuple[list[Complex], Complex]:
    """The quotient by z - root and the remainder. Coefficients start with the leading one."""
    values = [poly[0]]
    for c in poly[1:]:
        values.append(values[-1] * root + c)
    return values[:-1], values[-1]


def radical_roots(observer: Observer, monic: Sequence[Complex]) -> list[Expression]:
    centre = monic[1].scaled(Fraction(-1, len(monic) - 1))
    rest, moved = list(monic), []  # the coefficients in z - centre, the constant one first
    while len(rest) > 2:
        rest, remainder = divided(rest, centre)
        moved.append(remainder)
    solve = _cubic if len(moved) == 2 else _quartic
    return [add(formula_of(centre), y) for y in solve(observer, *reversed(moved))]


def _cubic(observer: Observer, p: Complex, q: Complex) -> list[Expression]:
    """y³ + p·y + q."""
    third, half = p.scaled(_THIRD), q.scaled(-_HALF)
    swing = multiply(number(IMAGINARY_UNIT), raise_to(number(3), _HALF))
    turns = [ONE, *(multiply(number(_HALF), add(MINUS_ONE, s)) for s in _both_signs(swing))]
    if observer.vanishes(p):
        return [multiply(turn, raise_to(formula_of(-q), _THIRD)) for turn in turns]
    cube = add(
        formula_of(half),
        raise_to(formula_of(half * half + third * third * third), _HALF),
    )
    roots = (multiply(turn, raise_to(cube, _THIRD)) for turn in turns)
    return [subtract(c, multiply(formula_of(third), raise_to(c, -1))) for c in roots]


def _quartic(observer: Observer, p: Complex, q: Complex, r: Complex) -> list[Expression]:
    """y⁴ + p·y² + q·y + r."""
    half = p.scaled(-_HALF)
    if observer.vanishes(q):
        squares = (add(formula_of(half), s) for s in _square_roots(formula_of(half * half - r)))
        return [y for square in squares for y in _square_roots(square)]
    sizes = (x.if_small(factored=False) for z in (p, q, r) for x in (z.re, z.im))
    if any(x is None or size(x) > _MOST_TERMS for x in sizes):
        raise OpenQuestion("the roots of this quartic are too large to write in radicals")
    resolvent = [Complex.of(observer.probe.one), p.scaled(2), p * p - r.scaled(4), -(q * q)]
    u = radical_roots(observer, resolvent)[0]
    found = []
    for w in _square_roots(u):
        total = add(
            u,
            formula_of(p.scaled(2)),
            multiply(formula_of(q.scaled(2)), raise_to(w, -1)),
        )
        found += [
            multiply(number(_HALF), add(w, s)) for s in _square_roots(multiply(MINUS_ONE, total))
        ]
    return found


def _square_roots(x: Expression) -> tuple[Expression, Expression]:
    return _both_signs(raise_to(x, _HALF))


def _both_signs(x: Expression) -> tuple[Expression, Expression]:
    return x, multiply(MINUS_ONE, x)
