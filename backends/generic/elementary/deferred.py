"""Arithmetic on quotients that is put off until a value seems to be zero.

A value that intervals separate from zero at one point is not zero, however large its expansion
would be. So a generic formula is the easy case: only what vanishes at the point is multiplied out.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from itertools import islice, product
from random import Random

from casbridge.backends.generic.elementary import enclosures, zeros
from casbridge.backends.generic.elementary.budget import Allowance, TooLarge
from casbridge.backends.generic.elementary.enclosures import Imprecise
from casbridge.backends.generic.elementary.points import Point, random_values
from casbridge.backends.generic.elementary.presenting import presented
from casbridge.backends.generic.elementary.quotients import Algebra, Quotient
from casbridge.backends.plain.ball import Ball
from casbridge.backends.values import Rational
from casbridge.backends.values.expression import Expression, add, multiply, number, raise_to

BITS = 384
_MOST_REDUCIBLE_ROOTS = 4


class Probe:
    """A point at which all the generators so far have values, and its conjugates.

    A value that is not zero at the first is not formally zero. If the probe is ``conclusive``,
    one that is zero at none has a nonzero norm in independent functions: it is zero on no open set.
    """

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self.zero, self.one = self.leaf(algebra.zero), self.leaf(algebra.one)
        reducible = [g for g in algebra.generators if g.maybe_reducible and not g.constant]
        flips = [g.index for g in reducible]
        sound = len(flips) <= _MOST_REDUCIBLE_ROOTS and all(g.degree == 2 for g in reducible)
        sound &= not any(g.doubtful for g in algebra.generators)
        self.points, self.conclusive = self._found(flips if sound else None)

    def leaf(self, x: Quotient) -> Deferred:
        return Deferred(self, "leaf", (), exact=x)

    def number(self, value: Rational) -> Deferred:
        return self.one.scaled(value)

    def _found(self, flips: Sequence[int] | None) -> tuple[list[Point], bool]:
        algebra, random = self.algebra, Random(1)
        tries = (random_values(algebra, random, plain=k < 10 or k % 4 == 0) for k in range(120))
        real = filter(self._is_real, (Point(algebra, values, BITS) for values in tries))
        point = None
        for point in islice(real, 1 if flips is None else 6):
            if flips is None:
                break
            signs = product((1, -1), repeat=len(flips))
            points = [Point(algebra, {**point.values, **dict(zip(flips, s))}, BITS) for s in signs]
            if not flips or all(map(self._is_real, points)):
                return points if flips else [point], True
        return [point] if point else [], False

    def _is_real(self, point: Point) -> bool:
        with suppress(Imprecise):
            return all(point.generator(g).real_sign for g in self.algebra.generators)
        return False


class Deferred:
    """A sum, a product, a multiple or an inverse of quotients. As for a ``Quotient``, it is false
    when the relations make it zero."""

    __slots__ = (
        "_balls",
        "_exact",
        "_factor",
        "_formula",
        "_operands",
        "_operation",
        "_refused",
        "probe",
    )

    def __init__(
        self,
        probe: Probe,
        operation: str,
        operands: Sequence[Deferred],
        factor: Rational = 1,
        exact: Quotient | None = None,
    ) -> None:
        self.probe, self._operation, self._operands = probe, operation, operands
        self._factor, self._exact = factor, exact
        self._formula: Expression | None = None
        self._balls: dict[Point, Ball] = {}
        self._refused: tuple[Allowance, TooLarge] | None = None

    def __bool__(self) -> bool:
        return self.shows or bool(self.exact())

    @property
    def shows(self) -> bool:
        """Whether it is evidently true, with nothing more multiplied out."""
        return self._shows_at(self.probe.points[:1]) if self._exact is None else bool(self._exact)

    def is_zero(self) -> bool:
        """True if it vanishes identically, False if it does so on no open set."""
        if self.probe.conclusive and not self._is_nothing and self._shows_at(self.probe.points):
            return False
        return zeros.is_zero(self.exact())

    def __neg__(self) -> Deferred:
        return self.scaled(-1)

    def __add__(self, other: Deferred) -> Deferred:
        return Deferred.total([self, other])

    def __sub__(self, other: Deferred) -> Deferred:
        return self + -other

    def __mul__(self, other: Deferred) -> Deferred:
        if self._is_nothing or other is self.probe.one:
            return self
        if other._is_nothing or self is self.probe.one:
            return other
        return Deferred(self.probe, "product", (self, other))

    def scaled(self, factor: Rational) -> Deferred:
        if factor == 1 or self._is_nothing:
            return self
        if self._operation == "multiple":
            return self._operands[0].scaled(factor * self._factor)
        return Deferred(self.probe, "multiple", (self,), factor) if factor else self.probe.zero

    def inverse(self) -> Deferred:
        """The caller has proven that it is not zero."""
        return Deferred(self.probe, "inverse", (self,))

    @classmethod
    def total(cls, terms: Sequence[Deferred]) -> Deferred:
        kept = [term for term in terms if not term._is_nothing]
        return Deferred(terms[0].probe, "sum", kept) if kept else terms[0]

    def ball(self, point: Point) -> Ball:
        """May raise ``Imprecise``."""
        if point not in self._balls:
            self._balls[point] = self._enclosed(point)
        return self._balls[point]

    def sign_at(self, point: Point) -> int:
        """0 if the intervals do not tell."""
        try:
            return self.ball(point).real_sign
        except Imprecise:
            return 0

    def exact(self) -> Quotient:
        """Multiplied out; may raise ``TooLarge``."""
        if self._exact is None:
            allowance = self.probe.algebra.budget.allowance
            if self._refused and self._refused[0] >= allowance:
                raise self._refused[1]
            try:
                x = self._expanded()
                if self._operation != "product":  # which counts itself, if it is large
                    self.probe.algebra.budget.kept(x.poly)
                self._exact = x
            except TooLarge as error:
                self._refused = allowance, error.with_traceback(None)
                raise
        return self._exact

    def if_small(self, factored: bool = True) -> Quotient | None:
        """Multiplied out and factored, if that is cheap."""
        with suppress(TooLarge), self.probe.algebra.budget.sparing():
            return x.factored() if (x := self.exact()) and factored else x
        return None

    def expression(self) -> Expression:
        """Multiplied out as far as that is cheap."""
        self._formula = self._formula or self._written()
        return self._formula

    @property
    def _is_nothing(self) -> bool:
        return self._exact is not None and not self._exact

    def _shows_at(self, points: Sequence[Point]) -> bool:
        return bool(points) and all(map(self.sign_at, points))

    def _enclosed(self, point: Point) -> Ball:
        if self._exact is not None and (self._operation == "leaf" or not self._exact):
            return point.quotient(self._exact)
        balls = [x.ball(point) for x in self._operands]
        if self._operation == "inverse":
            return enclosures.reciprocal(balls[0])
        if self._operation == "multiple":
            return enclosures.scaled(balls[0], self._factor)
        return reduce(Ball.plus if self._operation == "sum" else Ball.times, balls)

    def _expanded(self) -> Quotient:
        if self._operation == "sum":
            return Quotient.total([x.exact() for x in self._operands])
        if self._operation == "product":
            a, b = self._operands
            return a.exact() * b.exact() if a and b else self.probe.algebra.zero
        x = self._operands[0].exact()
        if self._operation == "inverse":
            return x**-1
        return -x if self._factor == -1 else x.scaled(self._factor)

    def _written(self) -> Expression:
        with suppress(TooLarge), self.probe.algebra.budget.sparing():
            if (x := self.exact()).poly.term_count <= 200:
                return presented(x)
        if self._operation == "leaf":
            return self.exact().expression()
        parts = [x.expression() for x in self._operands]
        if self._operation == "sum":
            return add(*parts)
        if self._operation == "inverse":
            return raise_to(parts[0], -1)
        return multiply(number(self._factor), *(raise_to(*pair) for pair in Counter(parts).items()))
