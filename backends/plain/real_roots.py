"""The real roots of irreducible integer polynomials, by Descartes' rule of signs and bisection.

Where only real roots matter, this spares the search for all the others.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from math import floor

from casbridge.backends.plain.ball import Ball


class RealRoot:
    """Real root number ``position``, the only one from ``low`` to ``high``, which refining narrows.
    The ``polynomial`` has its constant term first, and a positive leading coefficient."""

    def __init__(
        self, polynomial: tuple[int, ...], position: int, low: Fraction, high: Fraction
    ) -> None:
        self.polynomial, self.position, self.low, self.high = polynomial, position, low, high
        self._leap = 2

    def refine(self) -> None:
        """Abbott's step: the secant guesses one of 2^leap parts, and each success doubles leap."""
        if self.low == self.high:
            return
        scale = max(self.low.denominator, self.high.denominator)
        left, right = (self._at(int(x * scale), scale) for x in (self.low, self.high))
        step = (self.high - self.low) / (1 << self._leap)
        start = self.low + step * ((left << self._leap) // (left - right))
        width = self.high - self.low
        for x in (start, start + step, None):
            if x is None and 2 * (self.high - self.low) > width:
                x = (self.low + self.high) / 2
            if x is not None and self.low < x < self.high:
                is_below = (self._at(x.numerator, x.denominator) > 0) == (left > 0)
                self.low, self.high = (x, self.high) if is_below else (self.low, x)
        self._leap = 2 * self._leap if self.high - self.low == step else max(2, self._leap // 2)

    def ball(self, bits: int) -> Ball:
        while (width := self.high - self.low) * (1 << bits) > 1:
            known = width.denominator.bit_length() - width.numerator.bit_length()
            self._leap = max(2, min(self._leap, bits - known + 2))
            self.refine()
        return Ball(floor(self.low * (1 << bits)), 0, 2, bits)

    def _at(self, top: int, bottom: int) -> int:
        value, shift = 0, bottom.bit_length() - 1  # the ends are dyadic
        for k, c in enumerate(reversed(self.polynomial)):
            value = value * top + (c << k * shift)
        return value


def real_roots_of(polynomial: tuple[int, ...]) -> list[RealRoot]:
    """Ascending."""
    if len(polynomial) == 2:
        x = Fraction(-polynomial[0], polynomial[1])
        return [RealRoot(polynomial, 0, x, x)]
    mirrored = [-c if k % 2 else c for k, c in enumerate(polynomial)]
    found = [*((-b, -a) for a, b in _positive(mirrored)), *_positive(polynomial)]
    return [RealRoot(polynomial, k, *ends) for k, ends in enumerate(sorted(found))]


def separated(roots: Iterable[RealRoot]) -> list[RealRoot]:
    """Distinct roots, ascending, with gaps between their intervals, and no integer in the interval
    of an irrational one."""
    ordered = list(roots)
    for x in ordered:
        while x.low < x.high and floor(x.high) >= x.low:
            x.refine()
    while True:
        ordered.sort(key=lambda x: x.low)
        wider = ((max(a, b, key=_width), b.low - a.high) for a, b in pairwise(ordered))
        close = dict.fromkeys(x for x, gap in wider if 2 * _width(x) > gap)
        if not close:
            return ordered
        for x in close:
            x.refine()


def _width(x: RealRoot) -> Fraction:
    return x.high - x.low


def gaps(ascending: Sequence[RealRoot]) -> list[Fraction]:
    """A short rational number in each open interval that ``separated`` roots cut the line into."""
    lows, highs = [None, *(x.high for x in ascending)], [*(x.low for x in ascending), None]
    return list(map(shortest_between, lows, highs))


def shortest_between(low: Fraction | None, high: Fraction | None) -> Fraction:
    """The number with the least denominator in an open interval; None is no bound."""
    if high is not None and high <= 0:
        return -shortest_between(-high, None if low is None else -low)
    if low is None or low < 0:
        return Fraction(0)
    whole = floor(low)
    if high is None or whole + 1 < high:
        return Fraction(whole + 1)
    return whole + 1 / shortest_between(
        1 / (high - whole), 1 / (low - whole) if low > whole else None
    )


def _positive(p: Sequence[int]) -> Iterator[tuple[Fraction, Fraction]]:
    n, lead = len(p) - 1, p[-1].bit_length()
    size = 2 + max(0, *((c.bit_length() - lead) // (n - k) + 1 for k, c in enumerate(p[:-1])))
    waiting = [([c << size * k for k, c in enumerate(p)], Fraction(0), Fraction(1 << size))]
    while waiting:
        f, start, width = waiting.pop()  # the roots of f in (0, 1) are meant
        changes = _sign_changes(f) and _sign_changes(_shifted(f[::-1]))
        if changes == 1:
            yield start, start + width
        elif changes:
            half = [c << n - k for k, c in enumerate(f)]
            twos = min((c & -c).bit_length() for c in half if c) - 1
            half = [c >> twos for c in half]
            waiting += [(half, start, width / 2), (_shifted(half), start + width / 2, width / 2)]


def _shifted(f: Sequence[int]) -> list[int]:
    """f(x + 1)."""
    descending, found = list(f[::-1]), []
    while descending:
        descending = list(accumulate(descending))
        found.append(descending.pop())
    return found


def _sign_changes(f: Sequence[int]) -> int:
    return sum(a != b for a, b in pairwise(c > 0 for c in f if c))
