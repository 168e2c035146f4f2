"""Taking formulas apart as they are written: by powers of some unknowns, or into real and
imaginary parts. Every symbol and undefined function is real."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import reduce

from casbridge._input.function_names import ELEMENTARY
from casbridge._input.grammar import quoted
from casbridge.backends.errors import InputError
from casbridge.backends.generic.elementary.zeros import brief
from casbridge.backends.plain.rationals import repeated
from casbridge.backends.values import IMAGINARY_UNIT
from casbridge.backends.values.expression import (
    MINUS_ONE,
    ONE,
    ZERO,
    Expression,
    add,
    kind_of,
    multiply,
    nodes,
    number,
    parts_of,
    raise_to,
    rational_of,
    rebuilt,
    replaced,
    with_parts,
)

I = number(IMAGINARY_UNIT)  # noqa: E741
Pair = tuple[Expression, Expression]
Terms = dict[tuple[int, ...], Expression]  # by the sorted positions of the unknowns in a monomial


def times(*factors: Expression) -> Expression:
    return ZERO if ZERO in factors else multiply(*factors)


def negated(x: Expression) -> Expression:
    return times(MINUS_ONE, x)


def is_complex(x: Expression) -> bool:
    return I in nodes([x])


def conjugate(x: Expression) -> Expression:
    return replaced(x, {I: negated(I)})


def real_and_imaginary(x: Expression) -> Pair:
    return rebuilt(_split)(x) if is_complex(x) else (x, ZERO)


def _split(x: Expression, parts: list[Pair]) -> Pair:
    if x == I:
        return ZERO, ONE
    if all(im == ZERO for _, im in parts):
        return with_parts(x, (re for re, _ in parts)) if parts else x, ZERO
    kind, (re, im) = kind_of(x), parts[0]
    if kind == "sum":
        return add(*(p[0] for p in parts)), add(*(p[1] for p in parts))
    if kind == "product":
        return reduce(_product, parts)
    if kind == "power" and isinstance(n := rational_of(parts[1][0]), int) and parts[1][1] == ZERO:
        if n < 0:
            scale = raise_to(add(times(re, re), times(im, im)), -1)
            re, im = times(re, scale), times(MINUS_ONE, im, scale)
        return repeated(_product, (re, im), abs(n)) if n else (ONE, ZERO)
    f = ELEMENTARY
    if kind == "log" or (kind == "power" and im != ZERO):
        norm = add(times(re, re), times(im, im))
        tangent = times(im, raise_to(add(f["sqrt"](norm), re), -1))  # of half the argument
        log = halved(f["log"](norm)), times(number(2), f["atan"](tangent))
        return log if kind == "log" else _split(f["exp"](x), [_product(log, parts[1])])
    if kind == "exp":
        return times(x := f["exp"](re), f["cos"](im)), times(x, f["sin"](im))
    if kind == "sin":
        return times(f["sin"](re), f["cosh"](im)), times(f["cos"](re), f["sinh"](im))
    if kind == "cos":
        return times(f["cos"](re), f["cosh"](im)), times(MINUS_ONE, f["sin"](re), f["sinh"](im))
    raise InputError(
        f"{quoted(brief(x))} has a complex argument; write it with its real and imaginary parts"
    )


def _product(a: Pair, b: Pair) -> Pair:
    return (
        add(times(a[0], b[0]), times(MINUS_ONE, a[1], b[1])),
        add(times(a[0], b[1]), times(a[1], b[0])),
    )


def quadratic_terms(x: Expression, unknowns: Sequence[Expression]) -> Terms | None:
    """The coefficients, if it is written as a polynomial of degree at most 2 in the unknowns."""

    def rule(y: Expression, parts: list[Terms | None]) -> Terms | None:
        if y in unknowns:
            return {(unknowns.index(y),): ONE}
        found = [part for part in parts if part is not None]
        if len(found) < len(parts):
            return None
        if not any(any(part) for part in found):
            return {(): y}
        if kind_of(y) == "sum":
            return _collected([pair for part in found for pair in part.items()])
        if kind_of(y) == "power" and (n := found[1].get(())) in (1, 2) and len(found[1]) == 1:
            found = [found[0]] * (1 if n == 1 else 2)
        elif kind_of(y) != "product":
            return None
        if sum(max(map(len, part)) for part in found) > 2:
            return None
        return reduce(_multiplied, found)

    return rebuilt(rule)(x)


def _multiplied(a: Terms, b: Terms) -> Terms:
    return _collected([(tuple(sorted(m + n)), times(a[m], b[n])) for m in a for n in b])


def _collected(pairs: Collection[tuple[tuple[int, ...], Expression]]) -> Terms:
    return {m: add(*(c for n, c in pairs if n == m)) for m, _ in pairs}


def without_half_angles(rows: list[list[Expression]]) -> list[list[Expression]]:
    """sin²(θ/2) as (1 - cos θ)/2 where θ itself is an angle too, so that results are in θ."""
    found = nodes(x for row in rows for x in row)
    angles = {halved(parts_of(x)[0]): parts_of(x) for x in found if kind_of(x) in ("sin", "cos")}

    def rule(x: Expression, parts: list[Expression]) -> Expression:
        if kind_of(x) == "power" and kind_of(parts[0]) in ("sin", "cos"):
            (angle,), n = parts_of(parts[0]), rational_of(parts[1])
            if angle in angles and isinstance(n, int) and n % 2 == 0:
                c = Expression("cos", angles[angle])
                return raise_to(
                    halved(add(ONE, c if kind_of(parts[0]) == "cos" else negated(c))), n // 2
                )
        return with_parts(x, parts) if parts else x

    rewritten = rebuilt(rule)
    return [list(map(rewritten, row)) for row in rows]


def cofactor(a: list[list[Expression]], i: int, j: int) -> Expression:
    minor = determinant([row[:j] + row[j + 1 :] for row in a[:i] + a[i + 1 :]])
    return negated(minor) if (i + j) % 2 else minor


def determinant(a: list[list[Expression]]) -> Expression:
    return (
        add(*(times(x, cofactor(a, 0, j)) for j, x in enumerate(a[0]) if x != ZERO)) if a else ONE
    )


def halved(x: Expression) -> Expression:
    return times(number(Fraction(1, 2)), x)
