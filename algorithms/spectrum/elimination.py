"""Eliminating one variable from coprime polynomials."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

from casbridge.backends.interface import MPoly


def resultants(first: MPoly, others: Sequence[MPoly], variable: int) -> Iterator[MPoly]:
    """Nonzero members of the ideal that are free of the variable, without end."""
    for weight in count(1):
        second = others[-1]
        for f in others[-2::-1]:
            second = second.scaled(weight) + f
        if first.degree(variable) == 0:
            yield first
        elif resultant := first.resultant(second, variable):
            yield resultant


def alternating() -> Iterator[int]:
    """0, 1, -1, 2, -2, …"""
    yield 0
    for k in count(1):
        yield from (k, -k)
