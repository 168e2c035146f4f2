"""The second method for cases: are they right, disjoint and complete?

Z3 covers the space with the question's own conditions, and shows that each lies in the region of
its answer and meets no other. That shares nothing with the cells and the descriptions. The
conditions themselves are held against the methods for numbers, at a point of every case and cell.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice

from casbridge.algorithms.parameters import numbers
from casbridge.algorithms.parameters.cases import Cases
from casbridge.algorithms.parameters.discussing import Discussion, cases, has_symbols
from casbridge.algorithms.parameters.exploring import UNDEFINED
from casbridge.algorithms.parameters.region import (
    Region,
    Values,
    allowed_of,
    formula_of,
    has_point,
    is_allowed,
    space_of,
)
from casbridge.algorithms.parameters.regions import values_at
from casbridge.algorithms.similarity.segre import segre
from casbridge.backends.errors import InputError, Undecided
from casbridge.backends.generic.semialgebraic.points import GivenPoint, Point
from casbridge.backends.interface import Backend
from casbridge.backends.plain.sign_formulas import (
    TRUE,
    Formula,
    all_of,
    any_of,
    factors_in,
    negated,
)
from casbridge.backends.running.choice import run_on_current
from casbridge.backends.values import Matrix, algebraic, domain_of
from casbridge.backends.values.algebraic import compare_by_real_part, sign
from casbridge.backends.values.matrix import mapped
from casbridge.backends.values.substitution import substitute

Regions = dict[Hashable, Region]
_MOST_POINTS, _HIGHEST_DEGREE = 24, 16


def problems(
    backend: Backend, function: str, inputs: Sequence[Matrix], discrete: bool, found: Cases
) -> list[str]:
    regions: Regions = {case.answer: case.where for case in found}
    if len(regions) < len(found) or not all(regions.values()):
        return ["an answer has two cases, or an empty one"]
    regions |= {UNDEFINED: found.undefined} if found.undefined else {}
    points = [region.sample or {} for region in regions.values()]
    wrong = [
        f"the sample of {a!r} is not in its region"
        for (a, r), p in zip(regions.items(), points)
        if not has_point(r, p)
    ]
    if has_symbols(*inputs):
        space = space_of(found.undefined)
        fresh = Discussion(backend, function, inputs, discrete, space.one_turn)
        if fresh.algebra.domain != allowed_of(found.undefined):
            return ["the allowed values are not those of the input"]
        try:
            solve = partial(fresh.search.solve, share=1 / 8, whole=space.declared("integer"))
            wrong += _by_points(fresh, regions, solve)
        except Undecided:
            if fresh.search.cells is None:
                raise
            if fresh.cells is None:
                wrong += _by_points(fresh, regions, fresh.search.find)
        if fresh.cells is not None:
            fresh = Discussion(backend, function, inputs, discrete, space.one_turn)
            wrong += _by_cells(fresh, regions)
        points += _telling_points(fresh)
    for values in points:
        with suppress(Undecided):
            true = _answer_at(backend, function, inputs, discrete, values)
            if [a for a, region in regions.items() if has_point(region, values)] != [true]:
                wrong.append(f"at {values}, the answer is {true!r}")
    return wrong


def _by_points(
    fresh: Discussion, regions: Regions, solve: Callable[[Formula], Point | None]
) -> Iterator[str]:
    list(fresh.by_points(solve))
    for answer in dict.fromkeys(row.answer for row in fresh.rows):
        own = [formula_of(regions[answer])] if answer in regions else []
        others = [formula_of(region) for a, region in regions.items() if a != answer]
        for fault in (negated(any_of(own)), *others):
            if point := solve(all_of([fresh.condition_of(answer), fault])):
                space, values = fresh.algebra.space, values_at(fresh.algebra, point)
                if not space.declared("rational") or is_allowed(
                    space, TRUE, GivenPoint(space, values)
                ):
                    yield f"at {values}, the answer is {answer!r}"


def _by_cells(fresh: Discussion, regions: Regions) -> Iterator[str]:
    """It serves alone where Z3 is absent or gives up. Short conditions cut the space further."""
    stated = factors_in(*map(formula_of, regions.values()))
    list(fresh.answers())
    if fresh.algebra.space.declared("rational"):
        return
    if fresh.line or sum(f.degree for f in stated) <= 2 * _HIGHEST_DEGREE:
        fresh.refine(stated)
    for point, _, answer in fresh.rows:
        if [a for a, region in regions.items() if point.holds(formula_of(region))] != [answer]:
            yield f"at {values_at(fresh.algebra, point)}, the answer is {answer!r}"
            return
    for answer, region in regions.items() if fresh.algebra.space.is_exact else ():
        if (listed := region.points) is None:
            is_right = any(row.dimension for row in fresh.rows if row.answer == answer)
        else:
            is_right = len(listed) == sum(row.answer == answer for row in fresh.rows)
            is_right &= all(has_point(region, values) for values in listed[:_MOST_POINTS])
        if not is_right:
            yield f"the points of {answer!r} are not those of its region"


def _telling_points(fresh: Discussion) -> Iterator[Values]:
    """Some of each dimension, as far as their degree lets the methods for numbers work."""
    algebra = fresh.algebra
    for dimension in range(3):
        points = [row.point for row in fresh.rows if row.dimension == dimension]
        points = points[:: 1 + len(points) // _MOST_POINTS]
        for point in islice((p for p in points if p.degree <= _HIGHEST_DEGREE // 2), _MOST_POINTS):
            if is_allowed(
                algebra.space,
                algebra.domain,
                GivenPoint(algebra.space, values := values_at(algebra, point)),
            ):
                yield values


def _answer_at(
    backend: Backend, function: str, inputs: Sequence[Matrix], discrete: bool, values: Values
) -> Hashable:
    try:
        there = [mapped(M, lambda x: substitute(x, values)) for M in inputs]
        return run_on_current(numbers.answer, function, there, discrete)
    except (ZeroDivisionError, InputError):
        return UNDEFINED


def is_only_answer(
    backend: Backend, function: str, inputs: Sequence[Matrix], discrete: bool, answer: object
) -> bool:
    """For numbers, by the places of the eigenvalues."""
    if has_symbols(*inputs):
        found = cases(backend, function, inputs, discrete, False)
        return [case.answer for case in found] == [answer] and not problems(
            backend, function, inputs, discrete, found
        )
    if domain_of(*inputs).symbols:  # constants such as pi
        fresh = Discussion(backend, function, inputs, discrete)
        return fresh.problem.explain(GivenPoint(fresh.algebra.space, {}), False).answer == answer
    blocks = [(algebraic(x), sizes) for x, sizes in segre(backend, inputs[0], None).blocks]
    if function == "is_diagonalizable":
        return answer is all(sizes[0] == 1 for _, sizes in blocks)
    if function == "count_real_eigenvalues":
        return answer == sum(sum(sizes) for x, sizes in blocks if x.is_real)
    sides = [
        (
            sign(x * x.conjugate() - 1) if discrete else compare_by_real_part(x, algebraic(0)),
            sizes[0],
        )
        for x, sizes in blocks
    ]
    worst = max(sides, default=(-1, 1))
    return answer == ("stable" if worst[0] < 0 else "marginal" if worst == (0, 1) else "unstable")
