"""Discs around the values of functions, by Arb."""

from __future__ import annotations

from flint import acb, arb

from casbridge.backends.flint.roots import disc_around, working_precision
from casbridge.backends.plain.ball import Ball

_ENTIRE = ("exp", "erf", "besselj", "besseli")  # the others are asked for at real numbers only
_LONGEST = 15_000  # bits before the point


def function_disc(name: str, x: Ball, order: int) -> Ball | None:
    size = max(abs(x.re), abs(x.im)).bit_length()
    with working_precision(max(size, x.bits) + 48):
        parts = [arb((part, -x.bits), (x.radius, -x.bits)) for part in (x.re, x.im)]
        z = acb(*parts) if name in _ENTIRE else parts[0]
        if name.startswith("bessel"):
            value = acb(getattr(z, f"bessel_{name[-1]}")(order))
        else:
            value = acb(arb.pi() if name == "pi" else getattr(z, name.lower())())
        if not value.is_finite() or not abs(value) < arb(2) ** _LONGEST:
            return None
        return disc_around(value, x.bits)
