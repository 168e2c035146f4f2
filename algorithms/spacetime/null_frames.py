"""Null tetrads, the Weyl scalars in them, and the principal null directions.

With s = 1 for the signature (-+++) and -1 for (+---), a tetrad has l·n = -s and m·m̄ = s, and

    Ψ₀…Ψ₄ = s·C(l,m,l,m), s·C(l,n,l,m), s·C(l,m,m̄,n), s·C(l,n,m̄,n), s·C(n,m̄,n,m̄).

The vector l + z̄·m + z·m̄ + z·z̄·n is principal if z is a root of Σ binomial(4, k)·Ψ_k·z^k.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import chain, combinations, filterfalse
from math import comb
from typing import NamedTuple

from casbridge.algorithms.spacetime import tables
from casbridge.algorithms.spacetime.complexes import Complex
from casbridge.algorithms.spacetime.curvature import AXES, PLANES
from casbridge.algorithms.spacetime.observer import Observer, formula_of
from casbridge.algorithms.spacetime.petrov_type import MULTIPLICITIES
from casbridge.algorithms.spacetime.radicals import divided, radical_roots
from casbridge.backends.generic.elementary.budget import TooLarge
from casbridge.backends.generic.elementary.deferred import Deferred
from casbridge.backends.generic.elementary.presenting import rationalized
from casbridge.backends.generic.elementary.zeros import OpenQuestion
from casbridge.backends.values.expression import ZERO, Expression, add, multiply, special

Vector = list[Deferred]
_HALF = Fraction(1, 2)


class Tetrad(NamedTuple):
    l: Vector  # noqa: E741
    n: Vector
    m: list[Complex]

    def rows(self) -> list[list[Complex]]:
        real = [[Complex.of(x) for x in row] for row in (self.l, self.n)]
        return [*real, self.m, [x.conjugate() for x in self.m]]


class Frames:
    def __init__(self, observer: Observer, petrov: str) -> None:
        self._observer, self._petrov, patch = observer, petrov, observer.patch
        self._g, self._weyl = patch.g, [list(map(Complex.of, row)) for row in patch.weyl]
        self._axes = [[patch.probe.number(int(a == b)) for b in AXES] for a in AXES]

    def first(self, sense: int = 1) -> Tetrad:
        """The user's tetrad, or the simplest that the metric offers; ``sense`` -1 may exchange its
        l and n."""
        observer = self._observer
        if observer.metric.tetrad:
            *real, re, im = (
                [observer.patch.value(x) for x in row] for row in observer.metric.tetrad
            )
            return Tetrad(real[0], real[1], list(map(Complex.of, re, im)))
        vectors = [*self._axes, *observer.patch.inverse]
        for v in vectors:
            if not observer.sign(self._dot(v, v)):
                return self._completed(v)
        planes: Iterable[tuple[Vector, Vector]] = combinations(vectors, 2)
        if self._petrov not in ("I", "O"):  # from the plane of t and φ, the roots seldom cancel
            planes = chain(filterfalse(self._is_awkward, planes), combinations(vectors, 2))
        for u, v in planes:
            uv, vv = self._dot(u, v), self._dot(v, v)
            if observer.sign(gap := uv * uv - self._dot(u, u) * vv) > 0:
                root = observer.root(gap).scaled(sense)
                pair = (_plus(u, (x - uv) * vv.inverse(), v) for x in (root, -root))
                return self._completed(*pair)
        raise OpenQuestion("found no null vector among the coordinate planes")

    def adapted(self) -> Tetrad:
        """Unless the user gave one, l and n lie along the repeated principal directions."""
        tetrad = self.first()
        if self._observer.signature < 0 and self.scalars(tetrad)[2].im.shows:
            tetrad = self.first(-1)  # else Ψ₂ would be the conjugate of that for -g
        if not self._observer.metric.tetrad and self._petrov not in ("I", "O"):
            with suppress(OpenQuestion):
                found = self._exact_directions(tetrad, repeated_only=True)[0]
                return self._completed(*(v for v, multiplicity in found if multiplicity > 1))
        return tetrad

    def scalars(self, tetrad: Tetrad) -> list[Complex]:
        l, n, m, mbar = tetrad.rows()  # noqa: E741
        sign = -self._observer.sign(self._dot(tetrad.l, tetrad.n))
        U, W, V = (
            [a[p] * b[q] - a[q] * b[p] for p, q in PLANES] for a, b in ((l, m), (l, n), (mbar, n))
        )
        CU, CV = ([tables.dot(row, B) for row in self._weyl] for B in (U, V))
        pairs = (U, CU), (W, CU), (V, CU), (W, CV), (V, CV)
        return [tables.dot(*pair).scaled(sign) for pair in pairs]

    def directions(self) -> list[tuple[list[Expression], int]]:
        """The most repeated first."""
        if self._petrov == "O":
            return []
        tetrad = self.first()
        exact, rest = self._exact_directions(tetrad, repeated_only=False)
        found = [(list(map(formula_of, v)), multiplicity) for v, multiplicity in exact]
        rows = [list(map(formula_of, row)) for row in tetrad.rows()] if rest else []
        for z in radical_roots(self._observer, rest) if rest else ():
            bar = special("conjugate", z)
            weights = (), (z, bar), (bar,), (z,)
            terms = ([(w, row[a]) for w, row in zip(weights, rows) if row[a] != ZERO] for a in AXES)
            found.append(([add(*(multiply(x, *w) for w, x in pairs)) for pairs in terms], 1))
        return found

    def _exact_directions(
        self, tetrad: Tetrad, repeated_only: bool
    ) -> tuple[list[tuple[Vector, int]], list[Complex]]:
        """Those that need no more than square roots, and the polynomial of the others."""
        observer, left = self._observer, list(MULTIPLICITIES[self._petrov])
        poly = [psi.scaled(comb(4, k)) for k, psi in enumerate(self.scalars(tetrad))][::-1]
        found: list[tuple[Vector, int]] = []
        for end, vector in (-1, tetrad.l), (0, tetrad.n):
            before = len(poly)
            while observer.vanishes(poly[end]):
                del poly[end]
            if multiplicity := before - len(poly):
                found.append((vector, multiplicity))
                left.remove(multiplicity)
        poly = [c / poly[0] for c in poly]
        while left and not (left[0] == 1 and (repeated_only or len(left) > 2)):
            multiplicity = left[0]
            if left == [multiplicity] * 2:  # the polynomial is a power of a quadratic
                mean = poly[1].scaled(Fraction(-1, 2 * multiplicity))
                product = (
                    poly[2]
                    if multiplicity == 1
                    else poly[2].scaled(_HALF) - (mean * mean).scaled(2)
                )
                swing = observer.complex_root(mean * mean - product)
                roots = [mean + swing, mean - swing]
            else:
                power = poly if len(left) == 1 else self._repeated_part(poly)
                roots = [power[1].scaled(Fraction(-1, len(power) - 1))]
            for z in roots:
                across = [(z.conjugate() * x).re.scaled(2) for x in tetrad.m]
                vector = _plus(_plus(tetrad.l, z.norm(), tetrad.n), observer.probe.one, across)
                found.append((vector, left.pop(0)))
                for _ in range(multiplicity):
                    poly = divided(poly, z)[0]
        found.sort(key=lambda pair: -pair[1])
        return [(self._normalized(v), k) for v, k in found], poly if left else []

    def _is_awkward(self, plane: tuple[Vector, Vector]) -> bool:
        """Whether it has a cross term, and its null vectors need a square root."""
        u, v = plane
        if not (uv := self._dot(u, v)).shows:
            return False
        gap = (uv * uv - self._dot(u, u) * self._dot(v, v)).if_small()
        return gap is None or any(exponent % 2 for exponent in gap.powers.values())

    def _repeated_part(self, poly: Sequence[Complex]) -> list[Complex]:
        """The monic greatest common divisor with its derivative."""
        a, b = list(poly), [c.scaled(len(poly) - 1 - k) for k, c in enumerate(poly[:-1])]
        while b:
            b = [c / b[0] for c in b]
            while len(a) >= len(b):
                a = [x - a[0] * y for x, y in zip(a[1:], b[1:])] + a[len(b) :]
            while a and self._observer.vanishes(a[0]):
                del a[0]
            a, b = b, a
        return a

    def _completed(self, l: Vector, n: Vector | None = None) -> Tetrad:  # noqa: E741
        """From one null vector, or two."""
        observer, dot, s = self._observer, self._dot, self._observer.signature
        if n is None:
            v = next(v for v in self._axes if observer.sign(dot(l, v)))
            n = _plus(v, dot(v, v) * dot(l, v).scaled(-2).inverse(), l)
        n = _times(dot(l, n).scaled(-s).inverse(), n)
        found: list[Vector] = []
        for axis in self._axes:
            v = _plus(_plus(axis, dot(axis, n).scaled(s), l), dot(axis, l).scaled(s), n)
            for e in found:
                v = _plus(v, -(dot(v, e) * dot(e, e).inverse()), e)
            if len(found) < 2 and observer.sign(dot(v, v)):
                found.append(self._normalized(v))
        re, im = (_times(observer.root(dot(e, e).scaled(2 * s)).inverse(), e) for e in found)
        return Tetrad(l, n, list(map(Complex.of, re, im)))

    def _normalized(self, v: Vector) -> Vector:
        """With the first component that is not zero made 1."""
        v = _times(next(x for x in v if self._observer.sign(x)).inverse(), v)
        with suppress(TooLarge), self._observer.patch.algebra.budget.sparing():
            return [x.probe.leaf(rationalized(x.exact())) for x in v]
        return v

    def _dot(self, u: Vector, v: Vector) -> Deferred:
        return tables.dot(u, [tables.dot(row, v) for row in self._g])


def _times(factor: Deferred, v: Vector) -> Vector:
    return [Deferred.total([factor * x]) for x in v]


def _plus(u: Vector, factor: Deferred, v: Vector) -> Vector:
    return [x + factor * y for x, y in zip(u, v)]
