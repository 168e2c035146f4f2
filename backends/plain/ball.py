"""Discs in the complex plane, in integer arithmetic: every certified comparison ends here."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from math import isqrt
from typing import Any, NamedTuple

from casbridge.backends.plain.elimination import (
    eliminate,
)
from casbridge.backends.plain.rationals import Rational


def precisions(start: int = 64) -> Iterator[int]:
    """Ever higher precisions, in bits, for a loop that ends when its discs are small enough."""
    while True:
        yield start
        start *= 2


class Ball(NamedTuple):
    """The closed disc with centre (re + i·im) / 2^bits and radius ``radius`` / 2^bits.

    The result of an operation contains the results for all points of the operands.
    """

    re: int
    im: int
    radius: int
    bits: int

    @staticmethod
    def around(x: Rational, bits: int) -> Ball:
        centre, remainder = divmod(x.numerator << bits, x.denominator)
        return Ball(centre, 0, 1 if remainder else 0, bits)

    def at(self, bits: int) -> Ball:
        """A disc that contains this one, written with ``bits`` binary places."""
        shift = bits - self.bits
        if not shift:
            return self
        if shift > 0:
            return Ball(self.re << shift, self.im << shift, self.radius << shift, bits)
        return Ball(self.re >> -shift, self.im >> -shift, (self.radius >> -shift) + 3, bits)

    def plus(self, other: Ball) -> Ball:
        bits = max(self.bits, other.bits)
        a, b = self.at(bits), other.at(bits)
        return Ball(a.re + b.re, a.im + b.im, a.radius + b.radius, bits)

    def minus(self, other: Ball) -> Ball:
        return self.plus(Ball(-other.re, -other.im, other.radius, other.bits))

    def times(self, other: Ball) -> Ball:
        a, b, r, _ = self
        c, d, s, _ = other
        radius = (abs(a) + abs(b)) * s + (abs(c) + abs(d)) * r + r * s
        product = Ball(a * c - b * d, a * d + b * c, radius, self.bits + other.bits)
        return product.at(max(self.bits, other.bits))

    def over(self, other: Ball) -> Ball | None:
        """The quotient; None if the divisor's disc comes too near to zero."""
        bits = max(self.bits, other.bits)
        (a, b, r, _), (c, d, s, _) = self.at(bits), other.at(bits)
        norm = c * c + d * d
        if (least := isqrt(norm) - s) <= 0:
            return None
        re, im = ((a * c + b * d) << bits) // norm, ((b * c - a * d) << bits) // norm
        radius = ((r << bits) + (abs(re) + abs(im) + 2) * s) // least + 3
        return Ball(re, im, radius, bits)

    def conjugate(self) -> Ball:
        return self._replace(im=-self.im)

    @property
    def contains_zero(self) -> bool:
        re, im, radius, _ = self
        return abs(re) <= radius and abs(im) <= radius and re * re + im * im <= radius * radius

    def meets(self, other: Ball) -> bool:
        if self.bits == other.bits and abs(self.re - other.re) > self.radius + other.radius:
            return False
        return self.minus(other).contains_zero

    def is_within(self, bits: int) -> bool:
        """Whether the radius is at most 2^-bits."""
        return self.radius << bits <= 1 << self.bits

    @property
    def real_sign(self) -> int:
        """The sign that all real parts share, or 0 if the disc meets the imaginary axis."""
        return (self.re > self.radius) - (self.re < -self.radius)

    @property
    def imaginary_sign(self) -> int:
        """The sign that all imaginary parts share, or 0 if the disc meets the real axis."""
        return (self.im > self.radius) - (self.im < -self.radius)

    @property
    def centre(self) -> tuple[Fraction, Fraction]:
        return Fraction(self.re, 1 << self.bits), Fraction(self.im, 1 << self.bits)

    @property
    def real_interval(self) -> tuple[Fraction, Fraction]:
        unit = 1 << self.bits
        return Fraction(self.re - self.radius, unit), Fraction(self.re + self.radius, unit)


def evaluate(coefficients: Sequence[Ball | Rational], x: Ball) -> Ball:
    """A disc around the values on x of a polynomial, given constant term first."""
    # Horner's rule with ``times`` and ``plus`` written out: this is the innermost loop.
    c, d, s, bits = x
    size = abs(c) + abs(d) + s
    a = b = r = 0
    for term in reversed(coefficients):
        if type(term) is int:
            e, f, t = term << bits, 0, 0
        else:
            e, f, t, _ = term.at(bits) if isinstance(term, Ball) else Ball.around(term, bits)
        r = ((abs(a) + abs(b)) * s + size * r >> bits) + 3 + t
        a, b = (a * c - b * d >> bits) + e, (a * d + b * c >> bits) + f
    return Ball(a, b, r, bits)


def only_meeting(ball: Ball, candidates: Sequence[Ball]) -> int | None:
    """The index of the one candidate that meets the ball; None if there is not exactly one."""
    hits = [k for k, candidate in enumerate(candidates) if ball.meets(candidate)]
    return hits[0] if len(hits) == 1 else None


def newton_step(coefficients: Sequence[Ball], z: Ball) -> tuple[Ball, Ball] | None:
    """For a point z: a disc around it that holds a root, of radius n·|p(z)/p'(z)|, and the next
    point of Newton's iteration. None if p'(z) may be zero."""
    slope = [c.times(Ball(k, 0, 0, 0)) for k, c in enumerate(coefficients)][1:]
    if (step := evaluate(coefficients, z).over(evaluate(slope, z))) is None:
        return None
    radius = len(slope) * (abs(step.re) + abs(step.im) + step.radius)
    return z._replace(radius=radius), z.minus(step)._replace(radius=0)


def are_far_apart(discs: Sequence[Ball]) -> bool:
    """Whether these discs around all n roots stay disjoint when 8n² times as wide. Then Newton's
    iteration converges from each, and two such discs meet only if they hold the same root."""
    wide = [disc._replace(radius=(disc.radius + 1) * 8 * len(discs) ** 2) for disc in discs]
    return not any(a.meets(b) for a, b in combinations(wide, 2))


def proven_rank(rows: Sequence[Sequence[Ball]]) -> int:
    """A lower bound on the rank of every matrix with its entries in these discs."""

    def largest(column: list[Ball]) -> int | None:
        k = max(range(len(column)), key=lambda k: _size(column[k]))
        return None if column[k].over(column[k]) is None else k

    def clearing(top: list[Any], j: int) -> tuple[list[Ball], Callable[[list[Any]], list[Ball]]]:
        def clear(row: list[Any]) -> list[Ball]:
            factor = row[j].over(top[j])
            return row[:j] + [x.minus(factor.times(y)) for x, y in zip(row[j:], top[j:])]

        return top, clear

    return len(eliminate(rows, clearing, largest).rows)


def _size(ball: Ball) -> int:
    return (abs(ball.re) + abs(ball.im)).bit_length() - ball.bits
