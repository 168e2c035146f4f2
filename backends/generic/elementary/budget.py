"""The size of a product is estimated before it is made.

An engine that runs out of memory may end the whole process, so it must never be asked to. The
bounds count terms, and so they give the same answers on every engine and machine.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from math import comb, prod
from typing import NamedTuple

from casbridge.backends.errors import Undecided
from casbridge.backends.interface import MPoly
from casbridge.backends.plain.rationals import repeated
from casbridge.backends.values.scalar import rational


class OpenQuestion(Undecided):
    """An ``Undecided`` to which the caller adds what the user can do about it."""


class TooLarge(OpenQuestion):
    def __init__(self, what: str) -> None:
        super().__init__(f"the formulas grow too large: the next step is {what}")


class Allowance(NamedTuple):
    """The most ``pairs`` of terms in one product, and terms ``to_read``: factor, print or
    evaluate."""

    pairs: int
    to_read: int


FULL, SPARING = Allowance(2_000_000_000, 100_000), Allowance(100_000, 2_000)
_MOST_TERMS = 4_000_000
# A term takes about one byte for each variable of the ring, and 24 more.
_MOST_BYTES, _MOST_BYTES_IN_ALL = 300_000_000, 1_000_000_000
_MOST_BITS = 2**31  # in the coefficients of one power
_MOST_PAIRS_IN_ALL = 10_000_000_000
_SMALL, _MOST_PARTS = 1000, 100


class Budget:
    def __init__(self) -> None:
        self.allowance = FULL
        self._bytes_made = self._pairs_made = 0

    @contextmanager
    def sparing(self, allowance: Allowance = SPARING) -> Iterator[None]:
        """For work that can be done without."""
        before, self.allowance = self.allowance, min(allowance, self.allowance)
        try:
            yield
        finally:
            self.allowance = before

    def times(self, a: MPoly, b: MPoly) -> MPoly:
        m, n = a.term_count, b.term_count
        if m * n <= _SMALL:
            return a * b
        most = min(_MOST_TERMS, _MOST_BYTES // (a.ring.size + 24))
        if m * n > self.allowance.pairs or self._pairs_made + m * n > _MOST_PAIRS_IN_ALL:
            raise TooLarge(f"a product of polynomials of {m} and {n} terms")
        self._pairs_made += m * n
        if (found := _product(a, b, most) if m < n else _product(b, a, most)) is None:
            raise TooLarge(f"a product of polynomials of {m} and {n} terms")
        return self.kept(found)

    def kept(self, a: MPoly) -> MPoly:
        """Counts a polynomial that may stay in memory."""
        self._bytes_made += (count := a.term_count) * (a.ring.size + 24)
        if self._bytes_made > _MOST_BYTES_IN_ALL and count > 100:
            raise TooLarge(f"to keep one more polynomial, of {count} terms")
        return a

    def power(self, a: MPoly, exponent: int) -> MPoly:
        if exponent > 8:
            numbers = [rational(c) for c in a.terms().values()]
            bits = sum(abs(c.numerator) * c.denominator for c in numbers).bit_length()
            terms = min(comb(exponent + len(numbers) - 1, exponent), _MOST_TERMS)
            if exponent * bits * terms > _MOST_BITS:
                raise TooLarge(f"the power {exponent} of a polynomial of {len(numbers)} terms")
        return repeated(self.times, a, exponent)

    def check_readable(self, a: MPoly) -> None:
        if (count := a.term_count) > self.allowance.to_read:
            raise TooLarge(f"to factor or to write a polynomial of {count} terms")


def _product(a: MPoly, b: MPoly, most: int) -> MPoly | None:
    """One that might have more than ``most`` terms is made in parts, or else given up."""
    if a.term_count * b.term_count <= most or _monomials(a, b) <= most:
        return a * b
    if a.term_count == 1 or a.term_count * b.term_count > _MOST_PARTS * most:
        return None
    k = next(k for k in range(a.ring.size) if sum(map(bool, a.coefficients(k))) > 1)
    total = a.ring.element(0)
    for j, c in enumerate(a.coefficients(k)):
        part = _product(c * a.ring.variable(k) ** j, b, most)
        if part is None or (total := total + part).term_count > most // 4:
            return None
    return total


def _monomials(a: MPoly, b: MPoly) -> int:
    """How many there are within the degrees of the product."""
    degrees = [d for k in range(a.ring.size) if (d := a.degree(k) + b.degree(k))]
    total = a.total_degree + b.total_degree
    return min(prod(d + 1 for d in degrees), comb(total + len(degrees), total))
