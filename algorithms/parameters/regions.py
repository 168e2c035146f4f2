"""The regions of an exploration, with their samples and points; and that of any condition."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice, product
from math import ceil, floor
from random import Random
from typing import Any, NamedTuple, TypeAlias

from casbridge.algorithms.lazy import Later
from casbridge.algorithms.parameters.describing import descriptions, in_order, side_of
from casbridge.algorithms.parameters.exploring import Exploration, Finding, Problem
from casbridge.algorithms.parameters.region import Region, Values, is_allowed
from casbridge.algorithms.parameters.writing import intervals_of, rounded_at, value_at
from casbridge.backends.errors import Undecided
from casbridge.backends.generic.semialgebraic.algebra import Algebra
from casbridge.backends.generic.semialgebraic.points import GivenPoint, Point
from casbridge.backends.generic.semialgebraic.search import Search
from casbridge.backends.generic.semialgebraic.space import Space
from casbridge.backends.interface import Backend
from casbridge.backends.plain.sign_formulas import (
    FALSE,
    TRUE,
    ZERO,
    Formula,
    Sign,
    all_of,
    any_of,
    factors_in,
    negated,
)
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import IMAGINARY_UNIT, Polynomial, Scalar, divide, simplest
from casbridge.backends.values.algebraic import from_root
from casbridge.backends.values.functions import from_atoms, in_atoms
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.roots import Root
from casbridge.backends.values.substitution import radical
from casbridge.backends.values.symbols import ANY_SIGN, NONZERO, RELATIONS, Condition

SECONDS, PROBES = 20, 120
_MOST_TRIED, _MOST_LISTED, _FEW = 300, 10_000, 8
# For each coordinate, its value and the sign of its sine.
Place: TypeAlias = Mapping[str, tuple[Root, int]]


class AllOf(NamedTuple):
    parts: Sequence[Claim]


class AnyOf(NamedTuple):
    parts: Sequence[Claim]


class NoneOf(NamedTuple):
    parts: Sequence[Claim]


Claim: TypeAlias = Condition | AllOf | AnyOf | NoneOf | bool


def region_where(
    backend: Backend,
    claim: Claim,
    also: Iterable[Scalar] = (),
    seconds: float = SECONDS,
    one_turn: bool = True,
) -> Region:
    """A job: the ``Region`` in which a Boolean combination of conditions holds.

    A ``Condition(value, relation)`` compares a value with 0 by >, <, >=, <=, != or ==. The allowed
    points are those at which all values are defined and real, and at which what is assumed of their
    symbols holds. The symbols of the values ``also`` count too. If the problem is too large, the
    region prints the claim as it stands, and its ``bool`` may raise ``Undecided``.

    >>> import casbridge
    >>> from casbridge.backends.running.choice import run
    >>> x, y = casbridge.matrix("[m*(a - 1), a^2 - 4]", assume="m > 0").tolist()[0]
    >>> run("auto", region_where, AllOf([Condition(x, ">="), Condition(y, "<")]))
    1 ≤ a < 2
    """
    values = list({id(c.value): c.value for c in _conditions(claim)}.values())
    space = Space([*values, *also], one_turn)
    pieces = {id(x): space.pieces([x]) for x in values}
    space.assumed += [(own, ANY_SIGN) for own in pieces.values()]
    algebra = Algebra(backend, space, seconds)

    def formula_of(claim: Claim) -> Formula:
        if isinstance(claim, bool):
            return TRUE if claim else FALSE
        if isinstance(claim, Condition):
            return algebra.condition(
                pieces[id(claim.value)], RELATIONS.get(claim.relation, ZERO), False
            )
        parts = list(map(formula_of, claim.parts))
        return (
            all_of(parts)
            if isinstance(claim, AllOf)
            else any_of(parts)
            if isinstance(claim, AnyOf)
            else negated(any_of(parts))
        )

    formula = formula_of(claim)
    findings = Finding(True, formula), Finding(False, negated(formula))
    found = Exploration(
        Search(algebra, PROBES), Problem(lambda point, _: findings[not point.holds(formula)])
    )
    try:
        list(found.answers())
        formula = descriptions(found, [True, False])[True]
        return regions_of(found, {True: formula}).get(True, (0, nowhere(algebra)))[1]
    except Undecided:
        sample = _tried(found, formula, [row.point for row in found.rows if row.answer])
        points = Later(backend, _points, space, formula)
        return Region(
            sample=sample,
            points=points,
            _space=space,
            _allowed=algebra.domain,
            _formula=formula,
            _is_inhabited=sample is not None or None,
        )


def _conditions(claim: Claim) -> Iterator[Condition]:
    if isinstance(claim, Condition):
        yield claim
    elif not isinstance(claim, bool):
        for part in claim.parts:
            yield from _conditions(part)


def nowhere(algebra: Algebra) -> Region:
    return Region(
        points=(),
        _space=algebra.space,
        _allowed=algebra.domain,
        _formula=FALSE,
        _is_inhabited=False,
    )


def regions_of(
    found: Exploration, formulas: Mapping[Hashable, Formula]
) -> dict[Hashable, tuple[int, Region]]:
    """Those that are not empty, each after its dimension, which in many symbols is full or 0."""
    each = ((answer, _region(found, answer, formula)) for answer, formula in formulas.items())
    return {answer: pair for answer, pair in each if pair}


def _region(found: Exploration, answer: Hashable, formula: Formula) -> tuple[int, Region] | None:
    algebra, space = found.search.algebra, found.search.space
    if not (rows := [row for row in found.rows if row.answer == answer]) or formula == FALSE:
        return None
    full, dimension = len(space.coordinates), max(row.dimension for row in rows)
    best = [row.point for row in rows if row.dimension == dimension]
    if found.cells is None and (inner := _inner_point(found.search, formula)):
        dimension, best = full, [inner]
    points: Any = Later(algebra.backend, _points, space, formula)
    sample: Any = None
    if space.is_exact and not space.declared("rational"):
        if dimension:
            points = None
        elif found.cells:
            places = [_place(algebra, point) for point in in_order(algebra, best)]
            points = Later(algebra.backend, _values, space, places)
        place = _place(algebra, min(best, key=lambda point: point.height))
        inside = all_of([algebra.domain, formula]) if dimension == full else FALSE
        sample = Later(algebra.backend, _sample, space, place, inside)
    elif (
        dimension == full
        and not space.declared("integer")
        and (sample := _tried(found, _strictly(algebra, formula), best))
    ):
        points = None
    elif (sample := witness(found, formula, [row.point for row in rows])) is None:
        return None
    return dimension, Region(
        sample=sample,
        points=points,
        _space=space,
        _allowed=algebra.domain,
        _formula=formula,
        _is_inhabited=True,
        _is_whole=len(rows) == len(found.rows),
    )


def _strictly(algebra: Algebra, formula: Formula) -> Formula:
    """Off all boundaries."""
    return all_of([formula, *(Sign((f,), NONZERO) for f in factors_in(formula, algebra.domain))])


def witness(found: Exploration, formula: Formula, near: Sequence[Point]) -> Values | None:
    """Values of the symbols, where not every real point of the space stands for some. None if it is
    proven that there are none."""
    search, space = found.search, found.search.space
    if (values := _tried(found, formula, near)) is not None:
        return values
    whole = space.declared("integer")
    if (
        space.is_exact
        and found.cells
        and not any(row.dimension for row in found.rows if row.point.holds(formula))
    ):
        return None
    if whole and (point := search.solve(formula, whole=whole)) is None:
        return None
    if whole and point and (values := _tried(found, formula, [point])) is not None:
        return values
    free = [name for name, v in space.variables.items() if v.kind == "free"]
    reason = f"the values of {', '.join(free)}" if free else "what is assumed"
    raise Undecided(f"cannot tell whether {reason} let a case occur")


def _tried(found: Exploration, formula: Formula, near: Sequence[Point]) -> Values | None:
    algebra, space, random = found.search.algebra, found.search.space, Random(0)
    small = [*range(-3, 4), Fraction(1, 2), Fraction(1, 10), 10, 100, -10]

    def candidates() -> Iterator[Values]:
        for point in near:
            yield (values := _value(space, _place(algebra, point)))
            rounded = [
                (floor(float(x)), ceil(float(x))) if n in space.declared("rational") else (x,)
                for n, x in values.items()
            ]
            yield from (dict(zip(values, each)) for each in islice(product(*rounded), _FEW))
        for k in range(_MOST_TRIED):
            yield (values := {name: random.choice(small) for name in space.symbols})
            if k < _FEW and not space.is_exact:
                yield from _on_a_boundary(space, formula, values)

    for values in islice(candidates(), 3 * _MOST_TRIED):
        with suppress(Undecided, ZeroDivisionError):
            if is_allowed(
                space, algebra.domain, point := GivenPoint(space, values)
            ) and point.holds(formula):
                return values
    return None


def _on_a_boundary(space: Space, formula: Formula, values: Values) -> Iterator[Values]:
    """With one symbol moved to a zero of a polynomial of degree 1 or 2 in it."""
    for f in factors_in(formula):
        for name in (n for n in f.names if n in space.symbols):
            with suppress(Undecided, ZeroDivisionError):
                point = GivenPoint(space, values)
                images = (
                    Polynomial.variable(n) if n == name else in_atoms(point.value(n))
                    for n in f.names
                )
                top = fraction_parts(Polynomial(f.names, dict(f.terms))(*images))[0]
                c, b, a, *higher = (*map(from_atoms, top.coefficients(name)), 0, 0, 0)
                if not any(higher):
                    root = radical(b * b - 4 * a * c, 2) if a else 0
                    yield values | {name: simplest(divide(root - b, 2 * a) if a else divide(-c, b))}


def _inner_point(search: Search, formula: Formula) -> Point | None:
    """One that is on no boundary, with rational coordinates."""
    strict = _strictly(search.algebra, formula)
    with suppress(Undecided):
        point = search.find(strict)
        for bits in range(0, 200, 4) if point else ():
            assert point is not None
            close = {
                n: x if isinstance(x, Fraction) else x.ball(bits).centre[0]
                for n, x in point.coordinates.items()
            }
            if (rational := Point(search.space, close, point.sides)).holds(
                all_of([strict, search.algebra.domain])
            ):
                return rational
    return None


def _place(algebra: Algebra, point: Point) -> Place:
    roots = {name: point.root(name) for name in algebra.space.coordinates}
    return {
        n: (Root(x.polynomial, x.position), side_of(algebra, point, n)) for n, x in roots.items()
    }


def _value(space: Space, place: Place) -> Values:
    values: Values = dict.fromkeys(space.symbols, 0)
    for name, (root, side) in place.items():
        if (v := space.variables[name]).kind != "free":
            x = value_at(space, name, root, side) * (IMAGINARY_UNIT if v.kind == "im" else 1)
            values[str(v.symbol)] = simplest(values[v.symbol] + x)
    return values


def values_at(algebra: Algebra, point: Point) -> Values:
    return _value(algebra.space, _place(algebra, point))


@stored("region_values")
def _values(backend: Backend, space: Space, places: Sequence[Place]) -> tuple[Values, ...]:
    return tuple(_value(space, place) for place in places)


@stored("region_sample")
def _sample(backend: Backend, space: Space, place: Place, inside: Formula) -> Values:
    """In an open set, an angle or an exponent moves to a rational number nearby."""
    values = _value(space, place)
    near = {
        space.variables[name].symbol: Fraction(
            rounded_at(space, name, float(from_root(root)), side)
        )
        for name, (root, side) in place.items()
        if space.variables[name].kind in ("cos", "exp") and inside != FALSE
    }
    for digits in range(15) if near else ():
        moved = values | {name: simplest(round(x, digits)) for name, x in near.items()}
        if GivenPoint(space, moved).holds(inside):
            return moved
    return values


@stored("region_points")
def _points(backend: Backend, space: Space, formula: Formula) -> tuple[Values, ...] | None:
    """Where no decomposition has told."""
    algebra = Algebra(backend, space, SECONDS)
    search, whole = Search(algebra, 0), space.declared("integer")
    if not space.is_exact or len(whole) < len(space.declared("rational")):
        raise Undecided("cannot count the points of this region")
    if len(space.coordinates) == 1 and whole:
        return _integers(whole[0], formula)
    found: list[Point] = []
    left = formula
    while point := search.solve(left, whole=whole):
        found.append(point)
        same = (
            algebra.cut(n, point.root(n), side_of(algebra, point, n), ZERO)
            for n in space.coordinates
        )
        left = all_of([left, negated(all_of(same))])
        if len(found) == _FEW and not whole and _is_infinite(search, formula):
            return None
    return tuple(values_at(algebra, point) for point in in_order(algebra, found))


def _is_infinite(search: Search, formula: Formula) -> bool:
    algebra = search.algebra
    claim = all_of([algebra.domain, algebra.definitions, formula])
    doubt = None
    for name in search.space.coordinates:
        try:
            if search.solver.takes_an_interval(claim, name, min(2, algebra.spend())):
                return True
        except Undecided as error:
            doubt = error
    if doubt:
        raise Undecided("cannot tell whether this region has finitely many points")
    return False


def _integers(name: str, formula: Formula) -> tuple[Values, ...] | None:
    found: list[int] = []
    for low, high in intervals_of(formula):
        if not (low and high):
            return None
        if len(run := range(-low.polynomial[0], 1 - high.polynomial[0])) > _MOST_LISTED:
            raise Undecided(f"the region has more than {_MOST_LISTED} points")
        found += run
    return tuple({name: n} for n in found)
