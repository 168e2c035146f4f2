"""The one loop of Euclid's algorithm on polynomials over a field, however they are held.

Only the checker has another.
"""

from collections.abc import Callable, Iterator
from typing import TypeVar

P = TypeVar("P")


def divisions(
    f: P, g: P, monic: Callable[[P], P], divided: Callable[[P, P], tuple[P, P]]
) -> Iterator[tuple[P, P, P]]:
    """Each step's divisor as it arose, the same made monic, and the quotient by that. ``monic``
    gives something false for zero, and is the place for a test for zero that is not plain."""
    while divisor := monic(g):
        quotient, remainder = divided(f, divisor)
        yield g, divisor, quotient
        f, g = divisor, remainder


def greatest_common_divisor(
    f: P, g: P, monic: Callable[[P], P], divided: Callable[[P, P], tuple[P, P]]
) -> P:
    """It is monic, or zero."""
    last = None
    for step in divisions(f, g, monic, divided):
        last = step[1]
    return monic(f) if last is None else last
