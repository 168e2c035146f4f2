"""The places in the plane that a picture should hold. They are rounded, and decide nothing."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from fractions import Fraction

from casbridge.algorithms.parameters.describing import side_of
from casbridge.algorithms.parameters.exploring import Exploration, Row
from casbridge.algorithms.parameters.writing import rounded_at

Landmark = tuple[tuple[float, ...], Hashable, bool]  # a place, its answer, whether it gets a mark
_FAR = Fraction(10**100)


def landmarks(found: Exploration) -> Iterator[Landmark]:
    """The points and arcs at which answers meet. Neighbours are guessed from signs."""
    algebra, names = found.search.algebra, found.search.space.coordinates
    if found.cells is None or len(names) != 2:
        return
    signs = {row: tuple(map(row.point.sign, found.watched)) for row in found.rows}
    kinds = {(signs[row], row.dimension, row.answer) for row in found.rows if row.dimension}
    thin = {row.answer for row in found.rows} - {a for _, dimension, a in kinds if dimension == 2}

    def place(row: Row) -> tuple[float, ...]:
        centres = (max(-_FAR, min(_FAR, row.point.ball(n, 64).centre[0])) for n in names)
        return tuple(
            rounded_at(algebra.space, n, float(x), side_of(algebra, row.point, n))
            for n, x in zip(names, centres)
        )

    for row in (row for row in found.rows if row.dimension < 2):
        around = {
            (dimension, answer)
            for other, dimension, answer in kinds
            if dimension > row.dimension and all(s in (0, t) for s, t in zip(signs[row], other))
        }
        answers = {answer for _, answer in around}
        is_marked = row.answer not in answers or bool(answers & thin - {row.answer})
        if (
            row.answer in thin
            or (not row.dimension and is_marked)
            or (len(answers - {row.answer}) > 0 and "unstable" not in answers)
        ):
            yield place(row), row.answer, is_marked and not row.dimension
