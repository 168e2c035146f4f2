"""The value of a formula at a point, from the formula as it is written, for the checks."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from operator import add, mul
from typing import NamedTuple

from casbridge.algorithms.spacetime.constraints import Rewriter
from casbridge.algorithms.spacetime.formulas import Inequality
from casbridge.algorithms.spacetime.metric import Metric
from casbridge.algorithms.spacetime.patches import Patch
from casbridge.algorithms.spacetime.recheck_calculus import forward_derivative
from casbridge.backends.generic.elementary import enclosures
from casbridge.backends.generic.elementary.deferred import BITS
from casbridge.backends.generic.elementary.enclosures import Imprecise
from casbridge.backends.generic.elementary.points import Point
from casbridge.backends.plain.ball import Ball
from casbridge.backends.plain.rationals import repeated
from casbridge.backends.values import Rational, algebraic
from casbridge.backends.values.algebraic import enclosure
from casbridge.backends.values.expression import (
    Expression,
    kind_of,
    name_of,
    number_of,
    parts_of,
    rational_of,
)


class Disc(NamedTuple):
    """A complex ``Ball`` with operators."""

    ball: Ball

    @staticmethod
    def of(x: Rational) -> Disc:
        return Disc(Ball.around(x, BITS))

    @property
    def is_nothing(self) -> bool:
        return not any(self.ball[:3])

    def __add__(self, other: Disc) -> Disc:  # type: ignore[override]
        return Disc(self.ball.plus(other.ball))

    def __sub__(self, other: Disc) -> Disc:
        return Disc(self.ball.minus(other.ball))

    def __mul__(self, other: Disc | Rational) -> Disc:  # type: ignore[override]
        if not isinstance(other, Disc):
            return self if self.is_nothing else Disc(enclosures.scaled(self.ball, other))
        if self.is_nothing or other.is_nothing:
            return self if self.is_nothing else other
        return Disc(self.ball.times(other.ball))

    def conjugate(self) -> Disc:
        return Disc(self.ball.conjugate())

    def inverse(self) -> Disc:
        if (found := Ball.around(1, BITS).over(self.ball)) is None:
            raise Imprecise
        return Disc(found)

    def log(self) -> Disc:
        """The real logarithm of a positive number, and some logarithm of any other."""
        return Disc(enclosures.complex_log(self.ball))

    def is_near(self, other: Disc | Rational) -> bool:
        """Whether they may be equal. Wide discs prove nothing, and raise ``Imprecise``."""
        difference = (self - (other if isinstance(other, Disc) else Disc.of(other))).ball
        if difference.contains_zero and not difference.is_within(BITS // 4):
            raise Imprecise
        return difference.contains_zero


class Intervals:
    """Only symbols, undefined functions and special functions take their values from the point."""

    def __init__(self, metric: Metric, patch: Patch, point: Point) -> None:
        self._at, self._rewritten = (
            metric.setting.at,
            Rewriter(metric.constraints, forward_derivative),
        )
        self._tower, self._point = patch.region.tower, point
        self._known: dict[Expression, Disc] = {}

    def __call__(self, x: Expression) -> Disc:
        return self._value(self._rewritten(x))

    def holds(self, inequality: Inequality) -> bool:
        return any(
            all(self._sign(x) == sign for x, sign in signs.items())
            for signs in inequality.alternatives
        )

    def is_tiny(self, x: Expression) -> bool:
        return max(map(abs, self(x).ball.centre)) < Fraction(1, 1 << BITS // 4)

    def given(self) -> dict[str, Rational]:
        """The values of the symbols and the undefined functions, by their text."""
        variables = (g for g in self._tower.algebra.generators if g.kind == "variable")
        return {str(g.expression): self._point.values[g.index] for g in variables}

    def _sign(self, x: Expression) -> int:
        if not (sign := self(x).ball.real_sign):
            raise Imprecise
        return sign

    def _value(self, x: Expression) -> Disc:
        if x not in self._known:
            self._known[x] = self._value(self._at[x]) if x in self._at else self._computed(x)
        return self._known[x]

    def _computed(self, x: Expression) -> Disc:
        kind = kind_of(x)
        if (q := rational_of(x)) is not None:
            return Disc.of(q)
        if kind == "number":
            return Disc(enclosure(algebraic(number_of(x)), BITS).at(BITS))
        if kind == "pi":
            return Disc(enclosures.pi(BITS))
        if name_of(x) == "conjugate" and kind == "special":
            return self._value(parts_of(x)[0]).conjugate()
        if kind in ("symbol", "function", "branch", "integral", "special"):
            return Disc(self._point.quotient(self._tower.value(x)))
        first, *others = parts = list(map(self._value, parts_of(x)))
        if kind in ("sum", "product"):
            return reduce(add if kind == "sum" else mul, parts)
        if kind == "power" and isinstance(n := rational_of(parts_of(x)[1]), int):
            return repeated(mul, first if n > 0 else first.inverse(), abs(n)) if n else Disc.of(1)
        if kind == "power" and first.is_nothing:
            return first
        if kind in ("power", "exp"):
            return Disc(enclosures.exp((first.log() * others[0] if others else first).ball))
        if kind == "log":
            return first.log()
        return Disc(enclosures.cos_and_sin(first.ball)[kind == "sin"])
