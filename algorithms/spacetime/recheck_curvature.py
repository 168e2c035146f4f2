"""A second route to the formulas of a ``Spacetime``: the textbook definitions, index by index, in
interval arithmetic at one point. It shares the derivatives of the metric with the first."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import chain, combinations, permutations, product
from operator import add, mul
from typing import Any

from casbridge.algorithms.spacetime.curvature import AXES, Jet, jet_of
from casbridge.algorithms.spacetime.intervals import Disc, Intervals
from casbridge.algorithms.spacetime.metric import Metric
from casbridge.algorithms.spacetime.observer import Observer
from casbridge.algorithms.spacetime.petrov_type import MULTIPLICITIES
from casbridge.backends.errors import Undecided
from casbridge.backends.generic.elementary.enclosures import Imprecise
from casbridge.backends.interface import Backend

Tensor = dict[tuple[int, ...], Disc]
_HALF = Fraction(1, 2)


def wrong_formulas(backend: Backend, metric: Metric, stated: Mapping[str, Any]) -> list[str]:
    """The names of the fields among those stated that are not the metric's."""
    observer = Observer(backend, metric)
    outside = 0
    for point in chain([observer.point], observer.other_points()):
        value = Intervals(metric, observer.patch, point)
        with suppress(Imprecise):
            if all(map(value.holds, stated.get("timelike_where", ()))):
                textbook = _Textbook(metric, value, observer.signature)
                return [name for name, holds in textbook.verdicts(stated) if not holds]
            outside += 1
    if outside:
        return ["timelike_where"]
    raise Undecided("the second method found no point at which to check the formulas")


def _sum(terms: Iterable[Disc]) -> Disc:
    return reduce(add, terms, Disc.of(0))


def _tensor(rank: int, component: Callable[..., Disc]) -> Tensor:
    return {index: component(*index) for index in product(AXES, repeat=rank)}


def _contracted(T: Tensor, slot: int, v: Sequence[Disc]) -> Tensor:
    rank = len(next(iter(T))) - 1
    return _tensor(rank, lambda *i: _sum(T[*i[:slot], e, *i[slot:]] * v[e] for e in AXES))


def _product(a: Tensor, b: Tensor) -> Tensor:
    return _tensor(2, lambda i, j: _sum(a[i, e] * b[e, j] for e in AXES))


def _minor(g: Tensor, rows: Sequence[int], columns: Sequence[int]) -> Disc:
    return _sum(
        reduce(mul, (g[pair] for pair in zip(rows, order)))
        * (-1) ** sum(a > b for a, b in combinations(order, 2))
        for order in permutations(columns)
    )


class _Textbook:
    def __init__(self, metric: Metric, value: Intervals, signature: int) -> None:
        self._value, self._s = value, signature
        jet = Jet.of_entries(list(map(value, jet_of(metric.g, metric.coordinates).entries())))
        g = self.g = _tensor(2, lambda a, b: jet.g[a][b])
        scale, without = (
            _minor(g, AXES, AXES).inverse(),
            [[b for b in AXES if b != a] for a in AXES],
        )
        h = self.h = _tensor(
            2, lambda a, b: _minor(g, without[a], without[b]) * scale * (-1) ** (a + b)
        )

        def first_kind(d: list[list[list[Disc]]], a: int, b: int, c: int) -> Disc:
            return (d[b][a][c] + d[c][a][b] - d[a][b][c]) * _HALF

        low = _tensor(3, lambda *index: first_kind(jet.first, *index))
        up = _tensor(3, lambda a, b, c: _sum(h[a, e] * low[e, b, c] for e in AXES))
        # R_abcd = ∂_c·Γ_abd - Γ_eac·Γ^e_bd, minus the same with c and d exchanged.
        half = _tensor(
            4,
            lambda a, b, c, d: (
                first_kind(jet.second[c], a, b, d) - _sum(low[e, a, c] * up[e, b, d] for e in AXES)
            ),
        )
        R = self.riemann = _tensor(4, lambda a, b, c, d: half[a, b, c, d] - half[a, b, d, c])
        ricci = self.ricci = _tensor(2, lambda b, d: _sum(h[a, c] * R[a, b, c, d] for a, c in h))
        scalar = self.scalar = _sum(h[index] * ricci[index] for index in h)
        self.einstein = _tensor(2, lambda *index: ricci[index] - g[index] * scalar * _HALF)

        def traces(a: int, b: int, c: int, d: int) -> Disc:
            pairs = g[a, c] * ricci[b, d] + g[b, d] * ricci[a, c]
            return pairs * _HALF - g[a, c] * g[b, d] * scalar * Fraction(1, 6)

        self.weyl = _tensor(
            4, lambda a, b, c, d: R[a, b, c, d] - traces(a, b, c, d) + traces(a, b, d, c)
        )

    def verdicts(self, stated: Mapping[str, Any]) -> Iterator[tuple[str, bool]]:
        checks: dict[str, Callable[[Any], bool]] = {
            "signature": lambda x: x == ("-+++" if self._s > 0 else "+---"),
            "ricci": lambda T: all(self._value(T[i]).is_near(x) for i, x in self.ricci.items()),
            "einstein": lambda T: all(
                self._value(T[i]).is_near(x) for i, x in self.einstein.items()
            ),
            "ricci_scalar": lambda x: self._value(x).is_near(self.scalar),
            "kretschmann": lambda x: self._value(x).is_near(self._kretschmann()),
            "eigenvalues": lambda xs: self._are_eigenvalues(xs, stated),
            "tetrad": self._is_null_tetrad,
            "weyl_scalars": lambda psi: self._are_weyl_scalars(psi, stated["tetrad"]),
            "principal_null_directions": lambda pairs: self._are_principal(pairs, stated["petrov"]),
        }
        return ((name, check(stated[name])) for name, check in checks.items() if name in stated)

    def _kretschmann(self) -> Disc:
        raised = self.riemann
        for _ in AXES:  # each step raises the first index and moves it to the end
            T = raised
            raised = {(*i[1:], i[0]): _sum(self.h[i[0], e] * T[e, *i[1:]] for e in AXES) for i in T}
        return _sum(x * raised[index] for index, x in self.riemann.items())

    def _are_eigenvalues(self, formulas: Sequence[Any], stated: Mapping[str, Any]) -> bool:
        values = list(map(self._value, formulas))
        power = G = _product(self.h, self.einstein)
        for k in range(1, 5):
            if not _sum(reduce(mul, [x] * k) for x in values).is_near(
                _sum(power[a, a] for a in AXES)
            ):
                return False
            power = _product(power, G)
        if stated["density"] is None:
            return True
        matter = [self._value(stated["density"]) * -1, *map(self._value, stated["pressures"])]
        if not all((x * self._s).is_near(y) for x, y in zip(values, matter, strict=True)):
            return False
        if not all(x.ball.imaginary_sign == 0 for x in values):
            return True  # the point lies in another case
        # The metric on the spaces of the other eigenvalues must be that of space.
        others = [x for k, x in enumerate(values) if not any(map(x.is_near, values[:k]))]
        for x in others[1:]:
            form = self.g
            for y in (y for y in others if y is not x):
                scale = (x - y).inverse()
                form = _product(
                    form, {(a, b): (z - y * int(a == b)) * scale for (a, b), z in G.items()}
                )
            minors = [form[a, a] * self._s for a in AXES]
            minors += [_minor(form, plane, plane) for plane in combinations(AXES, 2)]
            if any(minor.ball.real_sign < 0 for minor in minors):
                return False
        return True

    def _dot(self, u: Sequence[Disc], v: Sequence[Disc]) -> Disc:
        return _sum(x * u[a] * v[b] for (a, b), x in self.g.items())

    def _is_null_tetrad(self, tetrad: Sequence[Any]) -> bool:
        rows = [list(map(self._value, row)) for row in tetrad]
        expected = {(0, 1): -self._s, (2, 3): self._s}
        real = zip([*rows[0], *rows[1], *rows[2]], [*rows[0], *rows[1], *rows[3]])
        return all(x.conjugate().is_near(y) for x, y in real) and all(
            self._dot(rows[i], rows[j]).is_near(expected.get((i, j), 0))
            for i in AXES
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
                    for e in AXES
                }
            if all(x.is_near(0) for x in k) or not all(
                x.is_near(0) for x in [self._dot(k, k), *T.values()]
            ):
                return False
        return True
