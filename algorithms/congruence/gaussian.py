"""Gaussian rationals as pairs of rational numbers, which is how they are fast."""

from __future__ import annotations

from collections.abc import Iterable

from casbridge.backends.values import GAUSSIAN, RATIONALS, AlgebraicNumber, Domain, Scalar
from casbridge.backends.values.scalar import cleared


def is_gaussian(domain: Domain) -> bool:
    """Whether the field is Q or Q(i)."""
    return not domain.symbols and domain.numbers in (RATIONALS, GAUSSIAN)


def integer_parts(numbers: Iterable[Scalar]) -> tuple[list[int], list[int], int]:
    """The real and the imaginary parts of Gaussian rationals over one common denominator."""
    pairs = (x._coordinates if isinstance(x, AlgebraicNumber) else (x, 0) for x in numbers)
    integers, denominator = cleared(part for pair in pairs for part in pair)  # type: ignore[misc]
    return integers[::2], integers[1::2], denominator
