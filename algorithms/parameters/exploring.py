"""Which answers occur, and under which conditions."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from casbridge.backends.errors import Undecided
from casbridge.backends.generic.semialgebraic.cells import Cell, Cells, Pair
from casbridge.backends.generic.semialgebraic.points import Point
from casbridge.backends.generic.semialgebraic.search import Search
from casbridge.backends.plain.sign_formulas import (
    And,
    Factor,
    Formula,
    Not,
    Or,
    Sign,
    any_of,
    factors_in,
    negated,
)

UNDEFINED = "undefined"  # the answer where an entry has no value
_NOT_ALLOWED = object()
_MOST_FINDINGS = 120


class Finding(NamedTuple):
    """The answer is this one wherever the condition holds."""

    answer: Hashable
    condition: Formula


@dataclass
class Boundary:
    """A shortcut in the plane, from a polynomial whose zeros are the ``curves`` and the common
    zeros of the ``pairs``. On a cell off it, or on a ``simple`` factor, the answer is constant;
    and the condition found at one point holds at all, unless the answer is the ``rest``."""

    curves: list[Factor]
    simple: list[Factor]
    pairs: list[Pair]
    rest: Hashable = UNDEFINED


@dataclass
class Problem:
    """``explain(point, with_reason)`` finds the answer; without a reason, its condition is void.
    ``hints()`` are polynomials that may shorten a description."""

    explain: Callable[[Point, bool], Finding]
    boundary: Callable[[], Boundary | None] = lambda: None
    hints: Callable[[], list[Factor]] = list


class Row(NamedTuple):
    point: Point
    dimension: int
    answer: Hashable


@dataclass
class Exploration:
    """With ``cells``, the ``rows`` are all cells on which the ``watched`` keep their signs. If not,
    they are some points, whose dimension is void, and the ``findings`` cover the space."""

    search: Search
    problem: Problem
    findings: list[Finding] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    line: list[Row] = field(default_factory=list)  # of one symbol, in order, allowed or not
    watched: dict[Factor, None] = field(default_factory=dict)
    boundary: Boundary | None = None

    @property
    def cells(self) -> Cells | None:
        is_free = any(v.kind == "free" for v in self.search.space.variables.values())
        return None if is_free else self.search.cells

    def answers(self) -> Iterator[Row]:
        """Explores. It yields each answer as soon as it is met, and perhaps again."""
        return self._by_cells(self.cells) if self.cells else self.by_points(self.search.find)

    def finding_at(self, point: Point) -> Finding:
        self.search.algebra.spend()
        if (known := next((f for f in self.findings if point.holds(f.condition)), None)) is None:
            self.findings.append(known := self.problem.explain(point, True))
        return known

    def condition_of(self, answer: Hashable) -> Formula:
        return any_of(f.condition for f in self.findings if f.answer == answer)

    def by_points(self, find: Callable[[Formula], Point | None]) -> Iterator[Row]:
        while point := find(negated(any_of(f.condition for f in self.findings))):
            if len(self.findings) > _MOST_FINDINGS:
                raise Undecided(f"the problem is too large: it has over {_MOST_FINDINGS} branches")
            self.rows.append(Row(point, 0, self.finding_at(point).answer))
            yield self.rows[-1]

    def refine(self, factors: Sequence[Factor]) -> None:
        self.watched |= dict.fromkeys(factors)
        list(self.answers())

    def _by_cells(self, cells: Cells) -> Iterator[Row]:
        is_plane = len(cells.names) == 2
        if is_plane and not self.watched:
            self.boundary = self.problem.boundary()
        pairs = self.boundary.pairs if self.boundary else []
        self.watched |= dict.fromkeys(self.boundary.curves if self.boundary else ())
        while True:
            curves, before, self.rows = cells.curves(self.watched), len(self.watched), []
            whole = cells.wide(curves, pairs) if is_plane else cells.line(curves)
            found = cells.allowed(whole)
            for dimension in (2, 1):
                if len(self.watched) == before:
                    yield from (
                        self._settled(cell) for cell in found if cell.dimension == dimension
                    )
            if len(self.watched) == before:
                break
        for point, dimension in cells.allowed(cells.corners(curves, pairs)) if is_plane else found:
            if not dimension:
                self.search.algebra.spend()
                self.rows.append(Row(point, 0, self.problem.explain(point, False).answer))
                yield self.rows[-1]
        if len(cells.names) == 1:
            answers = {row.point: row.answer for row in self.rows}
            self.line = [Row(*cell, answers.get(cell.point, _NOT_ALLOWED)) for cell in whole]

    def _settled(self, cell: Cell) -> Row:
        """What keeps the condition true on the whole cell is watched from now on."""
        point, boundary = cell.point, self.boundary
        finding = self.finding_at(point)
        if not boundary or any(
            not point.sign(f) for f in boundary.curves if f not in boundary.simple
        ):
            self.watched |= dict.fromkeys(self._support(finding.condition, point, True))
        self.rows.append(Row(*cell, finding.answer))
        return self.rows[-1]

    def _support(self, formula: Formula, point: Point, truth: bool) -> list[Factor]:
        """Polynomials whose signs give the formula this truth, which it has at the point."""
        if isinstance(formula, Sign):
            if any(f in self.watched and not point.sign(f) for f in formula.factors):
                return []
            return [f for f in formula.factors if not point.sign(f)][:1] or list(formula.factors)
        if not isinstance(formula, And | Or):
            return self._support(formula.part, point, truth != isinstance(formula, Not))
        each = [self._support(p, point, truth) for p in formula.parts if point.holds(p) == truth]
        if isinstance(formula, And) == truth:
            return [f for part in each for f in part]
        return min(each, key=lambda part: sum(f.degree for f in part if f not in self.watched))


def polynomials_of(found: Exploration) -> list[Factor]:
    return factors_in(*(finding.condition for finding in found.findings))
