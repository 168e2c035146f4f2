"""The periodic continued fraction of a quadratic number."""

from __future__ import annotations

from itertools import islice
from math import isqrt

from casbridge.backends.errors import Undecided
from casbridge.backends.interface import Backend

_MOST_TERMS = 20_000_000

Terms = tuple[int, ...]


def continued_fraction(backend: Backend, p: int, q: int, d: int) -> tuple[Terms, Terms]:
    terms: list[int] = []
    if isqrt(d) ** 2 == d:
        p += isqrt(d)
        while q:
            terms.append(p // q)
            p, q = q, p % q
        return tuple(terms), ()
    start = None
    for term, starts_period in islice(backend.integers.continued_fraction(p, q, d), _MOST_TERMS):
        if starts_period:
            if start is not None:
                return tuple(terms[:start]), tuple(terms[start:])
            start = len(terms)
        terms.append(term)
    raise Undecided(f"the period does not close within {_MOST_TERMS:,} terms")
