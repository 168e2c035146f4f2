"""The signature of a metric, and the part of its chart that has it.

A chart may hold several: with x = cos θ, a sphere is negative definite where |x| > 1. The one that
is meant is that in which the metric is written, with each factor such as 1 - x² taken as positive.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from math import prod
from typing import NamedTuple

from casbridge.algorithms.spacetime import tables
from casbridge.algorithms.spacetime.cases import Row, needed, open_part
from casbridge.algorithms.spacetime.metric import Metric, patches_of
from casbridge.algorithms.spacetime.patches import Patch
from casbridge.backends.generic.elementary.deferred import BITS, Deferred
from casbridge.backends.generic.elementary.points import Point
from casbridge.backends.generic.elementary.zeros import OpenQuestion
from casbridge.backends.interface import Backend
from casbridge.backends.values.expression import (
    Expression,
    kind_of,
    parts_of,
    rational_of,
    written_size,
)

TIMES = ("t", "T", "tau", "τ", "x0", "x_0")
_LESS_CLEAR_TIMES = ("eta", "η", "u", "v")
_SAMPLES = 60


class Pivots:
    """By Jacobi's rule, the metric is congruent to a diagonal one with the signs of the ``values``,
    and some hyperbolic planes."""

    def __init__(self, patch: Patch) -> None:
        g, minor = patch.g, tables.minors(patch.g)
        left = sorted(range(patch.n), key=lambda a: sum(map(bool, g[a])))
        taken: tuple[int, ...] = ()
        self.patch, self._planes, last = patch, 0, patch.probe.one
        self.values: list[Deferred] = []
        while left:
            steps = (step for size in (1, 2) for step in combinations(left, size))
            step = next(s for s in steps if minor(taken + s, taken + s))
            taken, left = taken + step, [a for a in left if a not in step]
            pivot = minor(taken, taken) * last
            small = pivot.if_small()  # its factors are quicker to evaluate
            self.values += [patch.probe.leaf(small) if small else pivot] if len(step) == 1 else []
            self._planes, last = self._planes + len(step) - 1, minor(taken, taken)

    def signs_at(self, point: Point) -> tuple[int, ...]:
        return tuple(x.sign_at(point) for x in self.values)

    def negative(self, signs: Sequence[int]) -> int | None:
        """The number of negative eigenvalues; None if a sign is not known."""
        return self._planes + signs.count(-1) if all(signs) else None

    def row(self, signs: Sequence[int]) -> Row:
        parts = zip((open_part(self.patch, x) for x in self.values), signs)
        found = {x: known * sign for (known, x), sign in parts if x != 1}
        longest_first = sorted(found.items(), key=lambda pair: -written_size(pair[0]))
        return Row(dict(longest_first) | self.patch.region.choices, str(self.negative(signs)))


class _View(NamedTuple):
    """A point is likelier to be meant with few negative symbols, and outside any horizon."""

    negative_symbols: int
    is_inside: bool
    pivots: Pivots
    signs: tuple[int, ...]


def time_of(metric: Metric, names: Sequence[str] = (*TIMES, *_LESS_CLEAR_TIMES)) -> int | None:
    return next((metric.coordinates.index(x) for x in names if x in metric.coordinates), None)


def signature_text(negative: int, n: int) -> str:
    """The rarer sign first."""
    minus, plus = "-" * negative, "+" * (n - negative)
    return minus + plus if 2 * negative <= n else plus + minus


def with_signature(backend: Backend, metric: Metric) -> tuple[Metric, int | None]:
    """The metric with its ``negative`` and ``region``, and another signature if that is as likely
    to be meant."""
    n, vote = len(metric.g), written_convention(metric)
    charts = [Pivots(patch) for patch in patches_of(backend, metric, any_signature=True)]
    vectors = {chart: chart.patch.signs_of(chart.values) for chart in charts}
    written = n - 1 if vote < 0 else 1
    best: dict[int, _View] = {}
    for chart in charts:
        possible = set(map(chart.negative, vectors[chart]))
        for k, (negative, view) in enumerate(_views(metric, chart)):
            best[negative] = min(best.get(negative, view), view, key=lambda view: view[:2])
            is_enough = k >= _SAMPLES and (written in best or written not in possible)
            if is_enough or (len(possible) == 1 and not view.negative_symbols):
                break
    if not best:
        raise OpenQuestion("found no point at which to take the signature")
    chosen, rival = _as_written(metric, best), None
    if chosen is None:
        candidates = [q for q in (written, n - written) if q in best] or sorted(best)
        candidates.sort(key=lambda q: (vote * (2 * q - n) > 0, best[q].negative_symbols))
        chosen, other = candidates[0], n - candidates[0]
        is_unclear = not vote or vote * written_convention(metric, by_numbers=True) < 0
        if is_unclear and other != chosen and other in best:
            rival = other if best[other].negative_symbols <= best[chosen].negative_symbols else None
    metric = metric._replace(negative=chosen)
    # A Petrov type is that of the Lorentzian points, which goes without saying.
    others = ({n - chosen} if metric.has_petrov_type else set(range(n + 1))) - {chosen}
    if others & best.keys():
        mine = best[chosen].pivots.row(best[chosen].signs)
        rows = [c.row(v) for c in charts for v in vectors[c] if c.negative(v) in others]
        metric = metric._replace(region=tuple(needed(mine, rows).items())[::-1])
    return metric, rival


def _views(metric: Metric, chart: Pivots) -> Iterator[tuple[int, _View]]:
    patch, time = chart.patch, time_of(metric) or 0
    for values in islice(patch.signs.samples(), None if patch.has_points else 0):
        signs = chart.signs_at(point := Point(patch.algebra, values, BITS))
        if (negative := chart.negative(signs)) is not None:
            is_inside = patch.g[time][time].sign_at(point) == (1 if 2 * negative <= patch.n else -1)
            yield negative, _View(sum(x < 0 for x in values.values()), is_inside, chart, signs)


def _as_written(metric: Metric, best: dict[int, _View]) -> int | None:
    """The signature that the diagonal shows, if it occurs and is plainly not Lorentzian."""
    n = len(metric.g)
    # In four dimensions a lone letter, as in A(r) dx², may stand for something negative.
    signs = [_sign(row[a], letters=int(n != 4)) for a, row in enumerate(metric.g)]
    negative = signs.count(-1)
    if 0 in signs or negative in (1, n - 1) or negative not in best:
        return None
    lorentzian = [best[q] for q in ((1, n - 1) if negative else (1,)) if q in best]
    has_time = time_of(metric, TIMES) is not None and not all(v.is_inside for v in lorentzian)
    return None if has_time or best[negative].negative_symbols else negative


def written_convention(metric: Metric, by_numbers: bool = False) -> int:
    """Positive if space is written as positive, and 0 if that is not clear. A coordinate without
    cross terms counts double, and the time counts against."""
    votes, time = 0, time_of(metric)
    for a, row in enumerate(metric.g):
        sign = _sign(row[a], by_numbers, mixed=int(kind_of(row[a]) != "sum"))
        votes += -sign if a == time else sign * (2 if sum(x != 0 for x in row) == 1 else 1)
    return votes


def _sign(x: Expression, by_numbers: bool = False, mixed: int = 1, letters: int = 1) -> int:
    """As it is written: a sum of terms with both signs has the sign ``mixed``, or ``by_numbers``
    that of its number, since a program may have turned 1/(1 - x²) into -1/(x² - 1)."""
    kind, parts = kind_of(x), parts_of(x)
    if (q := rational_of(x)) is not None:
        return (q > 0) - (q < 0)
    if kind == "product":
        return prod(_sign(part, by_numbers, letters=letters) for part in parts)
    if kind == "power" and isinstance(k := rational_of(parts[1]), int) and k % 2:
        return _sign(parts[0], by_numbers, letters=letters)
    if kind != "sum":
        return letters if kind in ("symbol", "function") else 1
    signs = {_sign(part, by_numbers) for part in parts}
    if len(signs) > 1 and by_numbers:
        signs = {_sign(part) for part in parts if rational_of(part)}
    return min(signs) if len(signs) == 1 else mixed
