"""The evidence with which the checker tells roots apart."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations

from casbridge.algorithms.results import Details
from casbridge.backends.plain.ball import precisions
from casbridge.backends.values import GAUSSIAN, RATIONALS, AlgebraicNumber, Polynomial, Scalar
from casbridge.backends.values.algebraic import field_of
from casbridge.backends.values.roots import Root


def located_roots(numbers: Iterable[Scalar]) -> Details:
    """The "roots" that ``Part.algebraic`` needs to read these numbers."""
    entries: dict[tuple[int, ...], Details] = {}
    for field in {field_of(x): None for x in numbers if isinstance(x, AlgebraicNumber)}:
        if field.base in (RATIONALS, GAUSSIAN) and field.radicand is None:
            p = field.root.polynomial
            splits = field.base == GAUSSIAN and len(field.modulus) < len(p)
            entry = entries.get(p) or {"polynomial": Polynomial.univariate(p), **_centres(p)}
            factor = {"factor": Polynomial.univariate(field.modulus)} if splits else {}
            entries[p] = {**entry, **factor}
    return {"roots": list(entries.values())} if entries else {}


def _centres(p: tuple[int, ...]) -> Details:
    """So close to the roots, compared with their distances, that Newton's method converges."""
    for bits in precisions():
        balls = [Root(p, k).ball(bits).at(bits) for k in range(len(p) - 1)]
        gaps = (abs(a.re - b.re) + abs(a.im - b.im) for a, b in combinations(balls, 2))
        if min(gaps) > len(p) ** 2 << 16:
            break
    return {"bits": bits, "centres": [(ball.re, ball.im) for ball in balls]}
