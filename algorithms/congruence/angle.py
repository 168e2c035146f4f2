"""An exact angle."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, total_ordering
from math import atan2

from casbridge.algorithms.enclosures import imaginary_sign, sign_of_real_part
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import AlgebraicNumber
from casbridge.backends.values.algebraic import enclosure


@stored("Angle")
@total_ordering
@dataclass(frozen=True, repr=False)
class Angle:
    """An angle θ in (-π, π]: ``float(angle)`` in radians, and the exact ``point`` e^(iθ).

    Angles are compared exactly.

    >>> import casbridge
    >>> below, above = casbridge.canonical_angles("[i 0; 0 -2i]")
    >>> below < above, above.point, round(float(above), 4)
    (True, i, 1.5708)
    """

    point: AlgebraicNumber

    def __float__(self) -> float:
        z = complex(self.point)
        return atan2(z.imag, z.real)

    def __lt__(self, other: Angle) -> bool:
        if not isinstance(other, Angle):
            return NotImplemented
        if self._is_negative != other._is_negative or self == other:
            return self._is_negative > other._is_negative
        further_right = sign_of_real_part(
            lambda bits: enclosure(self.point, bits).minus(enclosure(other.point, bits))
        )
        return (further_right < 0) == self._is_negative

    def __repr__(self) -> str:
        return f"Angle({float(self):.10g})"

    @cached_property
    def _is_negative(self) -> bool:
        return self.point not in (1, -1) and imaginary_sign(self.point) < 0
