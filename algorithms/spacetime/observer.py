"""The part of a spacetime in which its formulas are written out.

Square roots, and the order of eigenvalues, depend on signs. They are taken at one point, chosen
as the user is likely to have it in mind: with positive symbols, and outside any horizon.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import combinations, islice
from math import gcd, lcm, prod
from operator import mul, xor

from casbridge.algorithms.spacetime.complexes import Complex
from casbridge.algorithms.spacetime.formulas import Inequality, flattened, inequalities
from casbridge.algorithms.spacetime.metric import Metric, patches_of
from casbridge.algorithms.spacetime.patches import Patch
from casbridge.algorithms.spacetime.signature import (
    Pivots,
    time_of,
    with_signature,
    written_convention,
)
from casbridge.backends.generic.elementary.adjoining import OutOfVariables
from casbridge.backends.generic.elementary.budget import Allowance, TooLarge
from casbridge.backends.generic.elementary.deferred import BITS, Deferred
from casbridge.backends.generic.elementary.points import Point
from casbridge.backends.generic.elementary.presenting import presented, rationalized, whole_factor
from casbridge.backends.generic.elementary.quotients import Quotient, square_part
from casbridge.backends.generic.elementary.squares import hidden_square
from casbridge.backends.generic.elementary.zeros import OpenQuestion
from casbridge.backends.interface import Backend
from casbridge.backends.values import IMAGINARY_UNIT, simplest
from casbridge.backends.values.expression import Expression, add, multiply, number, raise_to
from casbridge.backends.values.scalar import rational

_SPARE_GENERATORS = 10
_CANDIDATES = 20
# Past this a formula is of no use to a reader, and is left as a sum of products.
WRITING = Allowance(2_000_000, 3_000)


class Observer:
    """The ``signature`` is 1 for (-+++) and -1 for (+---), or the sign that most of its directions
    have, at the ``point`` of the ``patch``."""

    def __init__(self, backend: Backend, metric: Metric) -> None:
        if metric.negative is None:  # stored by an earlier release
            metric = with_signature(backend, metric)[0]
        found = patches_of(backend, metric, list(flattened(metric.tetrad)), _SPARE_GENERATORS)
        self.metric, self.time = metric, time_of(metric) or 0
        excess = len(metric.g) - 2 * (metric.negative or 0) or written_convention(metric)
        self.signature = 1 if excess >= 0 else -1
        views = []
        for patch in found:
            for view in self._views(patch, _CANDIDATES):
                views.append((*view, patch))
                if not any(view[0]):
                    break
            if views and not any(views[-1][0]):
                break
        if not views:
            raise OpenQuestion("found no point at which to take the signs of square roots")
        _, self.point, self.patch = min(views, key=lambda view: view[0])
        self.probe = self.patch.probe
        self.valid_where: tuple[Inequality, ...] = inequalities(
            dict(metric.region) | (self.patch.region.choices if len(found) > 1 else {})
        )

    def other_points(self) -> Iterator[Point]:
        """Of the same patch and signature, the likeliest first."""
        views = sorted(self._views(self.patch, 5 * _CANDIDATES), key=lambda view: view[0])
        yield from (point for _, point in views)

    def sign(self, x: Deferred) -> int:
        """At the point; 0 only if x vanishes identically."""
        if (found := x.sign_at(self.point)) or not x:
            return found
        raise OpenQuestion("cannot decide whether a formula with square roots is zero")

    def vanishes(self, x: Complex) -> bool:
        return not (x.re.sign_at(self.point) or self.sign(x.im) or self.sign(x.re))

    def root(self, positive: Deferred) -> Deferred:
        """A square root, of either sign. It is made of known ones as far as possible."""
        algebra, adjoin = self.patch.algebra, self.patch.region.tower.adjoin
        x = positive.exact().factored()
        known = [k for k in algebra.radicands if algebra.generators[k].degree == 2][-8:]

        def left_over(roots: tuple[int, ...]) -> int:
            parts = (x, *(algebra.radicands[k] for k in roots))
            return len(reduce(xor, ({k for k, e in p.powers.items() if e % 2} for p in parts)))

        subsets = (roots for n in range(len(known) + 1) for roots in combinations(known, n))
        value = reduce(mul, map(algebra.factor, min(subsets, key=left_over)), algebra.one)
        outside, inside = square_part(x * value**-2)
        if square := hidden_square(algebra, list(inside.powers)):
            rest = self.probe.leaf(square[1].scaled(rational(inside.poly.leading)))
            return self.probe.leaf(value * outside * square[0]) * self.root(rest)
        scale = prod(whole_factor(algebra, k)[1] for k in inside.powers)
        size = abs(Fraction(rational(inside.poly.leading))) / scale
        try:
            value *= outside * adjoin.root_of_number(simplest(size), 2)
            if inside.powers:
                self.probe.points, self.probe.conclusive = [self.point], False
                radicand = inside.scaled(1 / size)
                value *= algebra.factor(
                    adjoin.loose_root(
                        "root", radicand, raise_to(presented(radicand), Fraction(1, 2))
                    ).index
                )
        except OutOfVariables:
            raise OpenQuestion("the formulas need too many square roots") from None
        return self.probe.leaf(value)

    def complex_root(self, z: Complex) -> Complex:
        """Of a value that is not zero."""
        if not self.sign(z.im):
            if self.sign(z.re) > 0:
                return Complex.of(self.root(z.re))
            return Complex.of(self.probe.zero, self.root(-z.re))
        modulus = self.root(z.norm())
        re = self.root((modulus.scaled(self.sign(modulus)) + z.re).scaled(Fraction(1, 2)))
        return Complex.of(re, z.im * re.scaled(2).inverse())

    def _views(self, patch: Patch, count: int) -> Iterator[tuple[tuple[int, bool], Point]]:
        """Points of the signature, after how unlikely each is to be meant."""
        pivots = Pivots(patch)
        for values in islice(patch.signs.samples(), count) if patch.has_points else ():
            point = Point(patch.algebra, values, BITS)
            if pivots.negative(pivots.signs_at(point)) == self.metric.negative:
                inside = self.signature * patch.g[self.time][self.time].sign_at(point) > 0
                yield (sum(value < 0 for value in values.values()), inside), point


def formula_of(x: Deferred | Complex) -> Expression:
    """Factored, unless it is too large for that."""
    if isinstance(x, Deferred):
        with suppress(TooLarge), x.probe.algebra.budget.sparing(WRITING):
            return presented(rationalized(x.exact()))
        return x.expression()
    algebra, i = x.re.probe.algebra, number(IMAGINARY_UNIT)
    with suppress(TooLarge), algebra.budget.sparing(WRITING):
        re, im = rationalized(x.re.exact()), rationalized(x.im.exact())
        if not (re and im):
            return presented(im, i) if im else presented(re)
        a, b = (Fraction(rational(y.poly.leading)) for y in (re, im))
        content = Fraction(gcd(a.numerator, b.numerator), lcm(a.denominator, b.denominator))
        shared = {k: min(re.powers.get(k, 0), im.powers.get(k, 0)) for k in re.powers | im.powers}
        common = Quotient(algebra, algebra.unit, {k: e for k, e in shared.items() if e}).scaled(
            content if a > 0 else -content
        )
        rest = add(presented(re * common**-1), presented(im * common**-1, i))
        return presented(common, rest)
    return add(formula_of(x.re), multiply(formula_of(x.im), i))
