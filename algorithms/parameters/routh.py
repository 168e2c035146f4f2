"""Routh's table, for a polynomial over a field."""

from __future__ import annotations

from casbridge.backends.interface import Field, Poly
from casbridge.backends.values import Scalar


def from_disc(f: Poly) -> Poly:
    """(1 - s)ⁿ·f((1 + s)/(1 - s)), whose coefficients are positive if f is monic and stable."""
    field = Field.of(f)
    value, power = field.poly([]), field.poly([1])
    for c in reversed(f.coefficients()):
        value = value * field.poly([1, 1]) + power.scaled(c)
        power *= field.poly([1, -1])
    return value


def routh_column(f: Poly) -> list[Scalar]:
    """The first column of Routh's table, up to its first zero. With a positive leading
    coefficient, f is stable just if the whole column is positive."""
    coefficients, n = f.coefficients(), f.degree
    upper = f.field.poly([0 if (n - k) % 2 else c for k, c in enumerate(coefficients)])
    lower, column = f - upper, [upper.leading]
    while upper.degree > 0:
        if lower.degree != upper.degree - 1:
            return [*column, 0]
        column.append(lower.leading)
        upper, lower = lower, upper % lower
    return column
