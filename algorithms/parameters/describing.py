"""A short formula for the points that have one answer.

It is learnt from a table of points and their signs, in which a set of rows is an integer's bits.
The cells of a plane are a complete table. Elsewhere the solver tests each formula, and its
counterexample is one more row.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from functools import reduce
from itertools import combinations, groupby
from math import ceil, floor, inf, log, prod
from operator import and_, or_
from typing import NamedTuple

from casbridge.algorithms.parameters.exploring import Exploration, polynomials_of
from casbridge.backends.errors import Undecided
from casbridge.backends.generic.semialgebraic.algebra import Algebra
from casbridge.backends.generic.semialgebraic.cells import Cells
from casbridge.backends.generic.semialgebraic.points import Point
from casbridge.backends.plain.sign_formulas import (
    FALSE,
    TRUE,
    ZERO,
    And,
    Factor,
    Formula,
    Not,
    Or,
    Sign,
    all_of,
    any_of,
    factors_in,
    negated,
    signs_in,
)
from casbridge.backends.values.symbols import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    Signs,
)

_RELATIONS = (ZERO, POSITIVE, NEGATIVE, NONZERO, NONNEGATIVE, NONPOSITIVE)
_MOST_COUNTEREXAMPLES, _MOST_POLYNOMIALS = 60, 120
# A plane is cut by more curves for the sake of a description, while their degrees sum to this.
_SMALL_DEGREE = 14
_POINT_COST = 1.5
_SECONDS = 4  # for the solver, on what only shortens an answer


class _Literal(NamedTuple):
    sign: Sign
    rows: int
    cost: float


def length_of(formula: Formula) -> float:
    if isinstance(formula, Sign):
        return (len(formula.factors) - 1) / 8 + sum(
            sum(1 + sum(e) / 2 for e, _ in f.terms) + (len(f.terms) > 1) / 2
            for f in formula.factors
        )
    if isinstance(formula, And | Or):
        return sum(map(length_of, formula.parts))
    return length_of(formula.part) + 1 if isinstance(formula, Not) else _POINT_COST / 2


class Table:
    """Of these polynomials, and of those of their products whose signs were asked for. An answer
    that was found by equations alone is described by them."""

    def __init__(self, found: Exploration, factors: Sequence[Factor]) -> None:
        algebra, known = found.search.algebra, {*factors}
        signs = [s for finding in found.findings for s in signs_in(finding.condition)]
        ordered = [s.factors for s in signs if s.signs not in (ZERO, NONZERO)]
        odd = (tuple(f for f in product if product.count(f) % 2) for product in ordered)
        products = [*((f,) for f in factors), *(p for p in odd if p and known.issuperset(p))]
        has_roots = any(v.kind == "root" for v in algebra.space.variables.values())
        self._relations = _RELATIONS if ordered or has_roots else (ZERO, NONZERO)
        self._algebra, self.size = algebra, 0
        self._by_sign = {product: {-1: 0, 0: 0, 1: 0} for product in products}
        self._guards = {product: algebra.where_real(product) for product in self._by_sign}
        self._is_unreal: set[Formula] = set()

    def add(self, point: Point) -> int:
        """The new row."""
        row, self.size = 1 << self.size, self.size + 1
        for product, rows in self._by_sign.items():
            if point.holds(self._guards[product]):
                rows[prod(map(point.sign, product))] |= row
            else:
                self._is_unreal.add(self._guards[product])
        return row

    def formulas(self, inside: int, outside: int) -> list[Formula]:
        """Some that hold on the one set of rows and not on the other."""
        literals = fewer = self._literals()
        found: list[Formula] = []
        while len(found) < 3 and (union := self._union(fewer, inside, outside)) is not None:
            found.append(union)  # and again without its longest polynomial, which greed took
            longest = max(map(length_of, signs_in(union)), default=0)
            fewer = [x for x in fewer if length_of(x.sign) < longest]
        # A closed set, less a smaller one: that is how a rank is best said.
        closed = [x for x in literals if x.sign.signs == ZERO]
        hulls = (_rows(x for x in closed if x.rows & row) for row in _each(inside))
        whole = outside * (self._relations != _RELATIONS)
        for within, means in ((reduce(or_, hulls, 0) & outside, closed), (whole, literals)):
            hull = self._union(closed, inside, outside & ~within)
            if (
                within
                and hull is not None
                and (less := self._union(means, within, inside)) is not None
            ):
                found.append(all_of([hull, negated(less)]))
        return found

    def _literals(self) -> list[_Literal]:
        found = []
        for product, rows in self._by_sign.items():
            variables = self._algebra.space.variables
            roots = sum(variables[name].kind == "root" for f in product for name in f.names)
            for k, signs in enumerate(self._relations):
                sign = Sign(product, signs)
                cost = length_of(sign) + 3 * roots + k / 100
                found.append(_Literal(sign, reduce(or_, (rows[s] for s in signs)), cost))
        return sorted(found, key=lambda x: x.cost)

    def _union(self, literals: list[_Literal], inside: int, outside: int) -> Formula | None:
        cubes, left = [], inside
        while left:
            true = [x for x in literals if x.rows & left & -left]
            if _rows(true) & outside:
                return None
            tries = [_cube(true, left, inside, outside, is_wide) for is_wide in (True, False)]
            cubes.append(max(tries, key=lambda c: ((_rows(c) & left).bit_count(), -_cost(c))))
            left &= ~_rows(cubes[-1])
        for cube in sorted(cubes, key=_cost, reverse=True):
            if not inside & ~reduce(or_, (_rows(c) for c in cubes if c is not cube), 0):
                cubes.remove(cube)
        return _gathered([[part for x in cube for part in self._guarded(x.sign)] for cube in cubes])

    def _guarded(self, sign: Sign) -> list[Formula]:
        guard = self._guards[sign.factors]
        return [guard, sign] if guard in self._is_unreal else [sign]


def _each(rows: int) -> list[int]:
    return [1 << k for k in range(rows.bit_length()) if rows >> k & 1]


def _rows(cube: Iterable[_Literal]) -> int:
    return reduce(and_, (x.rows for x in cube), -1)


def _cost(cube: Iterable[_Literal]) -> float:
    return sum(x.cost for x in cube)


def _cube(
    true: list[_Literal], left: int, inside: int, outside: int, is_wide: bool
) -> list[_Literal]:
    """Greedily: by the rows that a literal keeps, or else by Quinlan's gain for its cost."""
    cube: list[_Literal] = []
    while wrong := _rows(cube) & outside:
        right = _rows(cube) & left

        def merit(x: _Literal, right: int = right, wrong: int = wrong) -> tuple[float, ...]:
            p, n, P, N = (r.bit_count() for r in (x.rows & right, x.rows & wrong, right, wrong))
            gain = p * (log(p / (p + n)) - log(P / (P + N)))
            return (p, (N - n) / x.cost) if is_wide else (gain / x.cost**0.5,)

        cube.append(max((x for x in true if wrong & ~x.rows), key=merit))
    for x in sorted(cube, key=lambda x: -x.cost):
        cube.remove(x)
        if (others := _rows(cube)) & outside:  # then the cheapest that does as well
            fit = (y for y in true if not others & (y.rows & outside | inside & x.rows & ~y.rows))
            cube.append(next(fit))
    return sorted(
        cube,
        key=lambda x: (x.sign.signs != ZERO, x.sign.factors[0].degree, x.sign.factors[0].names),
    )


def _gathered(cubes: list[list[Formula]]) -> Formula:
    """With what all alternatives share in front."""
    shared = [x for x in cubes[0] if all(x in cube for cube in cubes)] if cubes else []
    rest = sorted(
        (all_of(x for x in cube if x not in shared) for cube in cubes),
        key=lambda x: (length_of(x), [f.names for f in factors_in(x)]),
    )
    return all_of([*shared, any_of(rest)])


def _as_found(found: Exploration, answer: Hashable) -> Formula:
    own = (f.condition for f in found.findings if f.answer == answer)
    return _gathered([list(x.parts) if isinstance(x, And) else [x] for x in own])


def descriptions(found: Exploration, answers: Sequence[Hashable]) -> dict[Hashable, Formula]:
    """Each is right at the allowed points."""
    if found.line:
        return {answer: _intervals(found, answer) for answer in answers}
    if len(met := {row.answer for row in found.rows}) <= 1:
        return {answer: TRUE if answer in met else FALSE for answer in answers}
    if found.cells is None:
        return _by_counterexamples(found, answers)
    return _in_the_plane(found, found.cells, answers)


def _by_counterexamples(found: Exploration, answers: Sequence[Hashable]) -> dict[Hashable, Formula]:
    search = found.search
    described = {answer: _as_found(found, answer) for answer in answers}
    if len(factors := polynomials_of(found)) > _MOST_POLYNOMIALS:
        return described
    search.algebra.allow(min(_SECONDS, search.algebra.seconds))
    with suppress(Undecided):
        factors = list(dict.fromkeys([*factors, *found.problem.hints()]))[:_MOST_POLYNOMIALS]
        table, rows = Table(found, factors), dict[Hashable, int]()

        def add(point: Point) -> None:
            answer = found.finding_at(point).answer
            rows[answer] = rows.get(answer, 0) | table.add(point)

        points = dict.fromkeys([*search.known, *(row.point for row in found.rows)])
        for point in sorted(points, key=lambda p: sum(not p.sign(f) for f in factors)):
            add(point)
        for answer, exact in described.items():
            with suppress(Undecided):
                for _ in range(_MOST_COUNTEREXAMPLES):
                    inside = rows.get(answer, 0)
                    tries = table.formulas(inside, (1 << table.size) - 1 & ~inside)
                    guess = min([*tries, exact], key=length_of)
                    differences = all_of([guess, negated(exact)]), all_of([exact, negated(guess)])
                    if guess is exact or not (
                        wrong := next(filter(None, map(search.find, differences)), None)
                    ):
                        described[answer] = guess
                        break
                    add(wrong)
    search.algebra.allow(_SECONDS)
    return described


def _in_the_plane(
    found: Exploration, cells: Cells, answers: Sequence[Hashable]
) -> dict[Hashable, Formula]:
    """Isolated points are listed where that is shorter, or where no sign sets them apart."""
    algebra = found.search.algebra
    for source in (polynomials_of, _projections):
        more = [f for f in source(found) if f not in found.watched]
        is_small = (
            sum(f.degree + len(f.terms) / 8 for f in [*found.watched, *more]) <= _SMALL_DEGREE + 2
        )
        if (
            more
            and is_small
            and sum(f.degree for f in cells.curves([*found.watched, *more])) <= 2 * _SMALL_DEGREE
        ):
            found.refine(more)
    rows = sorted(found.rows, key=lambda row: -row.dimension)
    table = Table(found, list(found.watched))
    # Cells with the same signs and answer are one row.
    kinds = {(*map(r.point.sign, found.watched), r.answer, not r.dimension): r for r in rows}
    bits = [(table.add(row.point), row) for row in kinds.values()]
    wide = sum(bit for bit, row in bits if row.dimension)
    corners = [row for row in rows if not row.dimension]

    def misplaced(formula: Formula, answer: Hashable, is_own: bool) -> list[Point]:
        own = (row.point for row in corners if (row.answer == answer) == is_own)
        return [point for point in own if point.holds(formula) != is_own]

    described = {}
    for answer in answers:
        inside = sum(bit for bit, row in bits if row.answer == answer)
        outside = (1 << table.size) - 1 & ~inside
        tries = table.formulas(inside & wide, outside & wide)
        tries = [*table.formulas(inside, outside), *tries] if inside & wide else tries
        if not tries and found.boundary and answer == found.boundary.rest:
            continue
        repairs = [
            (f, misplaced(f, answer, True), misplaced(f, answer, False))
            for f in tries or [_as_found(found, answer)]
        ]
        best, added, less = min(
            repairs,
            key=lambda r: length_of(r[0]) + _POINT_COST * sum(p.degree for p in r[1] + r[2]),
        )
        without = all_of([best, negated(any_of(_spots(algebra, less)))])
        described[answer] = any_of([without, *_spots(algebra, added)])
    others = negated(any_of(described.values()))
    return {answer: described.get(answer, others) for answer in answers}


def _projections(found: Exploration) -> list[Factor]:
    """The coordinates, and the lines through the crossings of lines and conics."""
    algebra = found.search.algebra
    names = algebra.space.coordinates
    plain = [f for f in found.watched if {*f.names} == {*names}]
    pairs = (
        map(algebra.element, pair)
        for pair in combinations(plain, 2)
        if pair[0].degree * pair[1].degree <= 2
    )
    resultants = [f.resultant(g, algebra.names.index(names[1])) for f, g in pairs]
    return factors_in(
        *(algebra.has_sign(f, ZERO) for f in [*map(algebra.variable, names), *resultants])
    )


def side_of(algebra: Algebra, point: Point, name: str) -> int:
    return point.sides.get(algebra.sine_of(name) or "", 1)


def in_order(algebra: Algebra, points: Iterable[Point]) -> list[Point]:
    """By the values of the symbols, as far as 64 bits tell."""

    def place(point: Point, name: str) -> tuple[int, int]:
        x, side = point.root(name).ball(64).re >> 8, side_of(algebra, point, name)
        return (side, -side * x) if algebra.sine_of(name) else (0, x)

    return sorted(points, key=lambda p: [place(p, name) for name in algebra.space.coordinates])


def _cut(algebra: Algebra, point: Point, name: str, signs: Signs) -> Formula:
    return algebra.cut(name, point.root(name), side_of(algebra, point, name), signs)


def _spots(algebra: Algebra, points: Iterable[Point]) -> list[Formula]:
    names = algebra.space.coordinates
    return [
        all_of(_cut(algebra, p, name, ZERO) for name in names) for p in in_order(algebra, points)
    ]


def _intervals(found: Exploration, answer: Hashable) -> Formula:
    """Their ends show what is assumed too."""
    algebra = found.search.algebra
    (name,), space = algebra.space.coordinates, algebra.space
    line, kind = found.line, space.variables[name].kind
    parts, runs = list[Formula](), list[tuple[float, float]]()
    for is_inside, group in groupby(range(len(line)), lambda k: line[k].answer == answer):
        if not is_inside:
            continue
        run = list(group)
        ends = []
        for k, step in ((run[0], -1), (run[-1], 1)):
            beyond = k + step * line[k].dimension
            if 0 <= beyond < len(line) and (kind != "exp" or line[beyond].point.root(name).low > 0):
                ends.append((line[beyond].point, frozenset({-step, *[0] * (beyond == k)})))
        if space.declared("integer"):
            runs.append(_whole(name, ends))
        elif len(run) == 1 and not line[run[0]].dimension:
            parts.append(_cut(algebra, line[run[0]].point, name, ZERO))
        else:
            parts.append(all_of(_cut(algebra, point, name, signs) for point, signs in ends))
    for low, high in _merged(runs):
        bounds = [(low, ZERO)] if low == high else [(low, NONNEGATIVE), (high, NONPOSITIVE)]
        parts.append(
            all_of(
                algebra.cut(name, algebra.real_root(n), 1, signs)
                for n, signs in bounds
                if isinstance(n, int)
            )
        )
    return any_of(parts)


def _whole(name: str, ends: Sequence[tuple[Point, Signs]]) -> tuple[float, float]:
    """The least and the greatest integer of an interval."""
    low, high = -inf, inf
    for point, signs in ends:
        root = point.root(name)
        if 1 in signs:
            low = ceil(root.low) if 0 in signs else floor(root.low) + 1
        else:
            high = floor(root.high) if 0 in signs else ceil(root.high) - 1
    return low, high


def _merged(runs: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    found: list[tuple[float, float]] = []
    for low, high in runs:
        if low <= high:
            found.append((found.pop()[0] if found and found[-1][1] + 1 == low else low, high))
    return found
