"""Scaling a vector to coprime integral entries, which keeps later arithmetic small."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import gcd
from typing import TYPE_CHECKING

from casbridge.backends.values import Scalar, simplest
from casbridge.backends.values.polynomial import as_polynomial
from casbridge.backends.values.rational_function import fraction_parts
from casbridge.backends.values.scalar import cleared
from casbridge.backends.values.towers import flat_coordinates

if TYPE_CHECKING:
    from casbridge.backends.interface import Field, Ring


def primitive_vector(field: Field, vector: Sequence[Scalar]) -> Sequence[Scalar]:
    if not any(vector):
        return vector
    numbers = vector
    if field.domain.symbols:
        vector = _coprime_polynomials(field.backend.ring(field.domain), vector)
        numbers = [c for x in vector for c in as_polynomial(x).terms.values()]
    integers, denominator = cleared(
        c for x in numbers for c in flat_coordinates(x, field.domain.numbers)
    )
    scale = Fraction(denominator, gcd(*integers))
    return vector if scale == 1 else [simplest(x * scale) for x in vector]


def _coprime_polynomials(ring: Ring, vector: Sequence[Scalar]) -> list[Scalar]:
    fractions = [tuple(map(ring.element, fraction_parts(x))) for x in vector]
    multiple = ring.element(1)
    for _, bottom in fractions:
        multiple *= bottom // multiple.gcd(bottom)
    entries = [top * (multiple // bottom) for top, bottom in fractions]
    common = ring.element(0)
    for entry in entries:
        common = common.gcd(entry)
    return [simplest((entry // common).value()) for entry in entries]
