"""The roots of irreducible integer polynomials, named by their place in one exact order.

The order is: real roots ascending, then the others by real part and imaginary part. A root is
the pair (polynomial, index), so it means the same number whichever engine isolates it, and
nothing is isolated until a digit or a comparison is asked for.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property, cmp_to_key, lru_cache
from itertools import combinations_with_replacement, pairwise
from math import comb, isqrt
from typing import NamedTuple

from casbridge.backends.plain.ball import (
    Ball,
    are_far_apart,
    newton_step,
    only_meeting,
    precisions,
)
from casbridge.backends.plain.current import current_engine
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.services import services

Coefficients = tuple[int, ...]

# Real parts that agree this far are probably equal, and worth the cost of a proof.
_TIE_BITS = 256


@stored("Root")
class Root(NamedTuple):
    """Root number ``position`` of a primitive irreducible polynomial, constant term first."""

    polynomial: Coefficients
    position: int

    @property
    def radicand(self) -> int | None:
        """d if this is the principal square root of the integer d."""
        p = self.polynomial
        return -p[0] if p[1:] == (0, 1) and self.position == 1 else None

    def ball(self, bits: int) -> Ball:
        """A disc of radius at most 2^-bits around the root."""
        if (d := self.radicand) is not None:
            size = isqrt(abs(d) << 2 * bits)
            return Ball(size, 0, 1, bits) if d > 0 else Ball(0, size, 1, bits)
        roots, k = self._place()
        return roots.balls(bits + 2)[k].at(bits + 3)

    @property
    def is_real(self) -> bool:
        if (d := self.radicand) is not None:
            return d > 0
        return self.position < real_root_count(self.polynomial)

    def conjugate(self) -> Root:
        roots, k = self._place()
        return Root(self.polynomial, roots.order.index(roots.partner[k]))

    def _place(self) -> tuple[_Isolation, int]:
        roots = _isolation(self.polynomial, current_engine())
        return roots, roots.order[self.position]


Enclosures = Callable[[int], list[Ball]]  # of a polynomial's coefficients, at any precision


def rational_naming_discs(polynomial: Coefficients) -> list[Ball]:
    roots = _isolation(polynomial, current_engine())
    return next(filter(are_far_apart, map(roots.balls, precisions())))


def refined(coefficients: Enclosures, name: Ball, known: Ball, bits: int) -> Ball:
    """A disc of radius at most 2^-bits, smaller than the one known, around the root in ``name``."""
    for working in precisions(bits + 32):
        enclosures, z = coefficients(working), known.at(working)._replace(radius=0)
        for _ in range(working.bit_length() + 2):
            if (step := newton_step(enclosures, z)) is None:
                break
            disc, z = step
            if disc.is_within(bits) and disc.meets(name):
                return disc
    raise AssertionError


def real_root_count(polynomial: Coefficients) -> int:
    return _isolation(polynomial, current_engine()).real_count


def locate(polynomial: Coefficients, enclose: Callable[[int], Ball]) -> Root:
    """The root that lies in ``enclose(bits)`` for all bits; those discs must shrink to it."""
    roots = _isolation(polynomial, current_engine())
    bits = 8
    while (k := only_meeting(enclose(bits), roots.balls(bits))) is None:
        bits *= 2
    return Root(polynomial, roots.order.index(k))


def compare_real_parts(a: Root, b: Root) -> int:
    """The exact sign of Re a - Re b."""
    return _compare_real_parts(*a._place(), *b._place())


class _Isolation:
    """Disjoint discs around all roots of a polynomial, in an arbitrary but fixed order."""

    def __init__(self, polynomial: Coefficients) -> None:
        self.polynomial = polynomial
        # Engines start afresh at each precision, and that costs more than the digits do.
        for bits in precisions(128):
            balls = services.isolate(polynomial, bits)
            mirrored = [only_meeting(ball.conjugate(), balls) for ball in balls]
            if None not in mirrored:
                break
        self.partner = [k for k in mirrored if k is not None]  # the complex conjugate of each
        self.real_count = sum(k == j for k, j in enumerate(self.partner))
        self._finest = _precision(balls), balls

    def balls(self, bits: int) -> list[Ball]:
        known, balls = self._finest
        while known < bits:
            known = max(bits, 2 * known)
            finer = services.isolate(self.polynomial, known)
            scale = finer[0].bits
            coarse = [ball.at(scale) for ball in balls]
            places = [only_meeting(ball, coarse) for ball in finer]
            matched = {k: ball for k, ball in zip(places, finer) if k is not None}
            if len(matched) == len(balls):
                balls = [matched[k] for k in range(len(balls))]
                self._finest = _precision(balls), balls
            else:
                bits = 2 * known
        return balls

    @cached_property
    def order(self) -> list[int]:
        """The indices of the discs, sorted by their roots."""

        def compare(j: int, k: int) -> int:
            verdict = (self.partner[j] != j) - (self.partner[k] != k)
            verdict = verdict or _compare_real_parts(self, j, self, k)
            bits = 64
            while not verdict:
                balls = self.balls(bits)
                verdict = balls[j].minus(balls[k]).imaginary_sign
                bits *= 2
            return verdict

        return sorted(range(len(self.partner)), key=cmp_to_key(compare))

    @cached_property
    def _axis(self) -> Fraction | None:
        """c if the roots are symmetric about c, as they are when one has the real part c ∈ Q."""
        p, n = self.polynomial, len(self.polynomial) - 1
        c = Fraction(-p[-2], n * p[-1])
        shifted = (
            sum(p[j] * comb(j, k) * c ** (j - k) for j in range(k, n + 1))
            for k in range(n - 1, -1, -2)
        )
        return None if any(shifted) else c

    def rational_real_part(self, k: int, bits: int) -> Fraction | None:
        """The real part of root k, if these discs prove that it lies on the axis of symmetry."""
        if self._axis is None:
            return None
        balls = self.balls(bits)
        mirrored = Ball.around(2 * self._axis, balls[k].bits).minus(balls[k].conjugate())
        return self._axis if only_meeting(mirrored, balls) == k else None


def _precision(balls: list[Ball]) -> int:
    """Parting a cluster may have taken more digits than were asked for."""
    return min(ball.bits - max(ball.radius - 1, 0).bit_length() for ball in balls)


@lru_cache(maxsize=512)
def _isolation(polynomial: Coefficients, engine: str) -> _Isolation:
    """Kept apart by engine, so that a cross-check does not reuse another engine's discs."""
    return _Isolation(polynomial)


def _compare_real_parts(p: _Isolation, j: int, q: _Isolation, k: int) -> int:
    if p is q and k in (j, p.partner[j]):
        return 0
    bits = 64
    while True:
        a, b = p.balls(bits)[j], q.balls(bits)[k]
        if sign := a.minus(b).real_sign:
            return sign
        if p is not q or p.partner[j] != j:  # two real roots of one polynomial always part
            x, y = p.rational_real_part(j, bits), q.rational_real_part(k, bits)
            if x is not None and y is not None:
                return (x > y) - (x < y)
            if bits >= _TIE_BITS and _sums_are_apart(frozenset((p, q)), bits):
                return 0
        bits *= 2


@lru_cache(maxsize=64)
def _sums_are_apart(isolations: frozenset[_Isolation], bits: int) -> bool:
    """Whether sums of two roots, such as 2·Re(root), are equal once they agree to this precision:
    they are if they fall into as many groups as they have values."""
    gap, points = 64, []
    for roots in isolations:
        discs = [disc.at(bits) for disc in roots.balls(bits)]
        points += [a.plus(b) for a, b in combinations_with_replacement(discs, 2)]
    points.sort()
    columns = [[points[0].im]]
    for left, right in pairwise(points):
        if right.re - left.re > gap:
            columns.append([])
        columns[-1].append(right.im)
    groups = sum(1 + sum(b - a > gap for a, b in pairwise(sorted(ims))) for ims in columns)
    return groups == _pair_sum_count(frozenset(roots.polynomial for roots in isolations))


@lru_cache(maxsize=64)
def _pair_sum_count(polynomials: frozenset[Coefficients]) -> int:
    return services.count_pair_sums(sorted(polynomials))
