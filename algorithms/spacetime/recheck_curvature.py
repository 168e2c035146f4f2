"""A second route to the formulas of a ``Spacetime``: the textbook definitions, index by index, in
interval arithmetic at one point. It has its own derivatives, and counts the signature itself."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import chain, combinations, islice, pairwise, product
from operator import add, mul
from random import Random
from typing import Any

from casbridge.algorithms.spacetime.curvature import Jet, jet_of
from casbridge.algorithms.spacetime.intervals import Disc, Intervals
from casbridge.algorithms.spacetime.metric import Metric, patches_of
from casbridge.algorithms.spacetime.observer import Observer
from casbridge.algorithms.spacetime.patches import Patch
from casbridge.algorithms.spacetime.petrov_type import MULTIPLICITIES
from casbridge.algorithms.spacetime.recheck_calculus import forward_derivative
from casbridge.backends.errors import Undecided
from casbridge.backends.generic.elementary.deferred import BITS
from casbridge.backends.generic.elementary.enclosures import Imprecise
from casbridge.backends.generic.elementary.points import Point, assumptions_on
from casbridge.backends.interface import Backend
from casbridge.backends.values.expression import kind_of

Tensor = dict[tuple[int, ...], Disc]
_HALF = Fraction(1, 2)
_POINTS = 20
_NEGATIVE = re.compile(r"\(-[^()+]*\)")  # a bracket whose terms are all negative


def wrong_formulas(backend: Backend, metric: Metric, stated: Mapping[str, Any]) -> list[str]:
    """The names of the fields among those stated that are not the metric's."""
    if "signature" in stated and not _is_signature(backend, metric, stated):
        return ["signature"]
    observer, outside, checked = Observer(backend, metric), 0, 0  # it only says where to look
    seed = str([stated.get(name) for name in ("density", "eigenvalues", "tetrad", "weyl_scalars")])
    for point in chain([observer.point], observer.other_points()):
        value = Intervals(metric, observer.patch, moved(observer.patch, point, seed))
        where = *stated.get("timelike_where", ()), *stated.get("valid_where", ())
        with suppress(Imprecise):
            if not all(map(value.holds, where)):
                outside += 1
                continue
            textbook = Textbook(metric, value)
            asked = {**stated, "point": value.given()}
            if wrong := [name for name, holds in textbook.verdicts(asked, checked) if not holds]:
                return wrong
            if (checked := checked + 1) == (_POINTS if "energy_conditions" in stated else 1):
                break
    if checked:
        return []
    if outside:
        return ["timelike_where or valid_where"]
    raise Undecided("the second method found no point at which to check the formulas")


def moved(patch: Patch, point: Point, seed: str) -> Point:
    """A little, so that no formula can be made to fit a point that is known beforehand."""
    values, random = dict(point.values), Random(seed)
    for g in patch.algebra.generators:
        if g.kind == "variable" and not assumptions_on(g.expression).get("integer"):
            values[g.index] *= 1 + Fraction(random.getrandbits(24), 1 << 44)
    return Point(patch.algebra, values, BITS)


def _is_signature(backend: Backend, metric: Metric, stated: Mapping[str, Any]) -> bool:
    """Over the whole chart: ``valid_where`` admits no other signature, and the stated one is not
    the opposite of one that occurs and that the minus signs of a diagonal metric spell out."""
    n, negative, seen = len(metric.g), stated["signature"].count("-"), set()
    for patch in patches_of(backend, metric, derivative=forward_derivative, any_signature=True):
        for values in islice(patch.signs.samples(), _POINTS):
            value = Intervals(metric, patch, Point(patch.algebra, values, BITS))
            with suppress(Imprecise):
                g = _tensor(n, 2, lambda a, b: value(metric.g[a][b]))  # noqa: B023
                seen.add(count := _inverse_and_negative(g)[1])
                is_other = count == n - negative if metric.has_petrov_type else True
                if count != negative and is_other:
                    with suppress(KeyError):  # a formula has a function that this patch has not
                        if all(map(value.holds, stated["valid_where"])):
                            return False
    entries = [x for row in metric.g for x in row if x != 0]
    if len(entries) > n or any(kind_of(x) == "sum" or _NEGATIVE.search(str(x)) for x in entries):
        return True
    written = sum(str(x).startswith("-") for x in entries)
    return n < 4 or not (written in seen & {1, n - 1} and written == n - negative)


def _sum(terms: Iterable[Disc]) -> Disc:
    return reduce(add, (x for x in terms if not x.is_nothing), Disc.of(0))


def _axes(T: Tensor) -> range:
    return range(next(reversed(T))[0] + 1)


def _tensor(n: int, rank: int, component: Callable[..., Disc]) -> Tensor:
    return {index: component(*index) for index in product(range(n), repeat=rank)}


def _contracted(T: Tensor, slot: int, v: Sequence[Disc]) -> Tensor:
    n, rank = len(v), len(next(iter(T))) - 1
    return _tensor(n, rank, lambda *i: _sum(T[*i[:slot], e, *i[slot:]] * v[e] for e in range(n)))


def _product(a: Tensor, b: Tensor) -> Tensor:
    axes = _axes(a)
    return {(i, j): _sum(a[i, e] * b[e, j] for e in axes) for i, j in a}


def _shifted(T: Tensor, x: Disc) -> Tensor:
    return {(a, b): y + x if a == b else y for (a, b), y in T.items()}


def _inverse_and_negative(g: Tensor) -> tuple[Tensor, int]:
    adjugate, c, negative = _leverrier(g)
    scale = c.inverse() * -1
    return {i: x * scale for i, x in adjugate.items()}, negative


def _leverrier(g: Tensor) -> tuple[Tensor, Disc, int]:
    """Up to sign the adjugate and the determinant; and by Descartes the negative eigenvalues."""
    axes, signs = _axes(g), [1]
    step: Tensor = {(a, b): Disc.of(int(a == b)) for a, b in g}
    for k in range(1, len(axes) + 1):
        adjugate, step = step, _product(g, step)
        c = _sum(step[a, a] for a in axes) * Fraction(-1, k)
        step = _shifted(step, c)
        signs += [] if c.is_near(0) else [c.ball.real_sign * (-1) ** k]
    return adjugate, c, sum(a != b for a, b in pairwise(signs))


class Textbook:
    def __init__(self, metric: Metric, value: Intervals) -> None:
        n, formulas = len(metric.g), jet_of(metric.g, metric.coordinates, forward_derivative)
        jet = Jet.of_entries(list(map(value, formulas.entries())), n)
        g = self.g = _tensor(n, 2, lambda a, b: jet.g[a][b])
        h, self.negative = _inverse_and_negative(g)
        self.h, self._value, self._s = h, value, 1 if 2 * self.negative <= n else -1
        axes = self._axes = range(n)

        def first_kind(d: list[list[list[Disc]]], a: int, b: int, c: int) -> Disc:
            return (d[b][a][c] + d[c][a][b] - d[a][b][c]) * _HALF

        low = _tensor(n, 3, lambda *index: first_kind(jet.first, *index))
        up = self.christoffel = self._raised(low)
        # R_abcd = ∂_c·Γ_abd - Γ_eac·Γ^e_bd, minus the same with c and d exchanged.
        half = {
            (a, b, c, d): first_kind(jet.second[c], a, b, d)
            - _sum(low[e, a, c] * up[e, b, d] for e in axes)
            for a, b, c, d in product(axes, repeat=4)
        }
        R = self.riemann = _tensor(n, 4, lambda a, b, c, d: half[a, b, c, d] - half[a, b, d, c])
        ricci = self.ricci = _tensor(n, 2, lambda b, d: _sum(h[a, c] * R[a, b, c, d] for a, c in h))
        scalar = self.scalar = _sum(h[index] * ricci[index] for index in h)
        self.einstein = _tensor(n, 2, lambda *index: ricci[index] - g[index] * scalar * _HALF)

        def traces(a: int, b: int, c: int, d: int) -> Disc:
            pairs = g[a, c] * ricci[b, d] + g[b, d] * ricci[a, c]
            return (pairs - g[a, c] * g[b, d] * scalar * Fraction(1, n - 1)) * Fraction(1, n - 2)

        self.weyl: Tensor = {
            (a, b, c, d): x - traces(a, b, c, d) + traces(a, b, d, c) if n > 2 else Disc.of(0)
            for (a, b, c, d), x in R.items()
        }

    def _raised(self, T: Tensor) -> Tensor:
        """In the first index."""
        return {i: _sum(self.h[i[0], e] * T[e, *i[1:]] for e in self._axes) for i in T}

    def _is(self, stated: Any, T: Tensor) -> bool:
        return all(self._value(stated[i]).is_near(x) for i, x in T.items())

    def verdicts(self, stated: Mapping[str, Any], is_again: int) -> Iterator[tuple[str, bool]]:
        """Only the energy conditions are checked at several points."""
        checks: dict[str, Callable[[Any], bool]] = {
            "signature": lambda x: (x.count("-"), len(x)) == (self.negative, len(self._axes)),
            "christoffel": lambda T: self._is(T, self.christoffel),
            "riemann": lambda T: self._is(T, self._raised(self.riemann)),
            "weyl": lambda T: self._is(T, self.weyl),
            "ricci": lambda T: self._is(T, self.ricci),
            "einstein": lambda T: self._is(T, self.einstein),
            "pressure_directions": lambda vectors: self._are_directions(vectors, stated),
            "ricci_scalar": lambda x: self._value(x).is_near(self.scalar),
            "kretschmann": lambda x: self._value(x).is_near(self._kretschmann()),
            "eigenvalues": lambda xs: self._are_eigenvalues(xs, stated),
            "tetrad": self._is_null_tetrad,
            "weyl_scalars": lambda psi: self._are_weyl_scalars(psi, stated["tetrad"]),
            "principal_null_directions": lambda pairs: self._are_principal(pairs, stated["petrov"]),
        }
        checks = {} if is_again else checks
        checks["energy_conditions"] = lambda regions: self._are_energy_conditions(regions, stated)
        return ((name, check(stated[name])) for name, check in checks.items() if name in stated)

    def _kretschmann(self) -> Disc:
        raised = self.riemann
        for _ in range(4):  # each step raises the first index and moves it to the end
            raised = {(*i[1:], i[0]): x for i, x in self._raised(raised).items()}
        return _sum(x * raised[index] for index, x in self.riemann.items())

    def _are_eigenvalues(self, formulas: Sequence[Any], stated: Mapping[str, Any]) -> bool:
        values = list(map(self._value, formulas))
        power = G = _product(self.h, self.einstein)
        for k in range(1, len(self._axes) + 1):
            if not _sum(reduce(mul, [x] * k) for x in values).is_near(
                _sum(power[a, a] for a in self._axes)
            ):
                return False
            power = _product(power, G)
        if "pressure_directions" not in stated and not self._is_timelike_first(values, G):
            return False
        if stated["density"] is None:
            return True
        matter = [self._value(stated["density"]) * -1, *map(self._value, stated["pressures"])]
        return all((x * self._s).is_near(y) for x, y in zip(values, matter, strict=True))

    def _is_timelike_first(self, values: Sequence[Disc], G: Tensor) -> bool:
        """Whether g is negative somewhere on the space of the first eigenvalue."""
        if self.negative not in (1, len(values) - 1):
            return True
        if not all(x.is_near(x.conjugate()) for x in values):
            return not values[0].is_near(values[0].conjugate())
        others = (_shifted(G, x * -1) for x in values if not x.is_near(values[0]))
        form = reduce(_product, [*others] * 2, {i: x * self._s for i, x in self.g.items()})
        return len(values) == 2 or _leverrier(form)[2] > 0

    def _are_directions(self, formulas: Sequence[Any] | None, stated: Mapping[str, Any]) -> bool:
        """If the pressures have orthogonal, spacelike vectors, the density has a timelike one."""
        if formulas is None or stated["pressures"] is None:
            return formulas is None and stated["pressures"] is None
        vectors = [list(map(self._value, v)) for v in formulas]
        for v, pressure in zip(vectors, stated["pressures"], strict=True):
            factor = self._value(pressure) * self._s
            defect = {i: x - self.g[i] * factor for i, x in self.einstein.items()}
            if not all(x.is_near(0) for x in _contracted(defect, 1, v).values()):
                return False
        is_spacelike = len(vectors) == 1 or all(
            self._dot(v, v).ball.real_sign == self._s for v in vectors
        )
        return is_spacelike and all(
            self._dot(*pair).is_near(0) for pair in combinations(vectors, 2)
        )

    def _are_energy_conditions(self, regions: Mapping[str, Any], stated: Mapping[str, Any]) -> bool:
        """From the density and the pressures, which are checked too. Without them, only that G is
        not negative on l and n where a condition is said to hold."""
        if stated.get("density") is None:
            rows = [list(map(self._value, row)) for row in stated.get("tetrad", ())[:2]]
            flows = (_contracted(_contracted(self.einstein, 0, k), 0, k)[()] for k in rows)
            is_violated = any(x.ball.real_sign < 0 for x in flows)
            return not (is_violated and any(x.contains(stated["point"]) for x in regions.values()))
        rho, *pressures = map(self._value, [stated["density"], *stated["pressures"]])
        trace = _sum(pressures) - rho
        sums = [rho + p for p in pressures]
        tests = {
            "null": sums,
            "weak": [rho, *sums],
            "strong": [rho * (len(self._axes) - 2) + trace, *sums],
            "dominant": [rho, *(rho * rho - p * p for p in pressures)],
        }
        return all(
            regions[name].contains(stated["point"]) == all(x.ball.real_sign >= 0 for x in values)
            for name, values in tests.items()
        )

    def _dot(self, u: Sequence[Disc], v: Sequence[Disc]) -> Disc:
        return _sum(x * u[a] * v[b] for (a, b), x in self.g.items())

    def _is_null_tetrad(self, tetrad: Sequence[Any]) -> bool:
        rows = [list(map(self._value, row)) for row in tetrad]
        expected = {(0, 1): -self._s, (2, 3): self._s}
        real = zip([*rows[0], *rows[1], *rows[2]], [*rows[0], *rows[1], *rows[3]])
        return all(x.conjugate().is_near(y) for x, y in real) and all(
            self._dot(rows[i], rows[j]).is_near(expected.get((i, j), 0))
            for i in self._axes
            for j in range(i, 4)
        )

    def _are_weyl_scalars(self, psi: Sequence[Any], tetrad: Sequence[Any]) -> bool:
        rows = [list(map(self._value, row)) for row in tetrad]
        for x, slots in zip(psi, ("0202", "0102", "0231", "0131", "1313"), strict=True):
            C = reduce(lambda T, k: _contracted(T, 0, rows[int(k)]), slots, self.weyl)
            if not self._value(x).is_near(C[()] * self._s):
                return False
        return True

    def _are_principal(self, pairs: Sequence[Any], petrov: str) -> bool:
        """By Bel's criteria."""
        if tuple(multiplicity for _, multiplicity in pairs) != MULTIPLICITIES.get(petrov, ()):
            return False
        vectors = [list(map(self._value, vector)) for vector, _ in pairs]
        if any(self._dot(u, v).is_near(0) for u, v in combinations(vectors, 2)):
            return False
        for k, (_, multiplicity) in zip(vectors, pairs):
            low, T = _contracted(self.g, 0, k), _contracted(self.weyl, 2, k)
            T = _contracted(T, 1, k) if multiplicity < 3 else T
            for _ in range({1: 2, 4: 0}.get(multiplicity, 1)):  # the wedge of k with the last index
                T = {
                    (e, *i[::-1]): T[i] * low[e,] - T[*i[:-1], e] * low[i[-1],]
                    for i in T
                    for e in self._axes
                }
            if all(x.is_near(0) for x in k) or not all(
                x.is_near(0) for x in [self._dot(k, k), *T.values()]
            ):
                return False
        return True
