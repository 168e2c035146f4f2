"""Complex numbers rounded to any number of decimal digits, for people to read."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from math import factorial, floor
from typing import Any

from casbridge.backends.plain.ball import Ball, precisions
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.services import services

Enclose = Callable[[int], Ball]

_FORMAT = re.compile(
    r"(?P<padding>.?[<>^]|)(?P<sign>[-+ ]?z?)(?P<zero>0?)(?P<width>[0-9]*)(?P<grouping>,?)"
    r"(?P<places>\.[0-9]+|)(?P<kind>[eEfFgG%]?)",
    re.S,
)


@stored("Approximation")
@dataclass(frozen=True)
class Approximation:
    """A rounded complex number; ``real`` and ``imag`` are ``Decimal``s of any length.

    >>> import casbridge as cb
    >>> cb.matrix("[sqrt(2)]")[0, 0].approx(20).real
    Decimal('1.4142135623730950488')
    """

    real: Decimal
    imag: Decimal

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def __float__(self) -> float:
        if self.imag:
            raise TypeError(f"{self} is not real; use complex()")
        return float(self.real)

    def _mpmath_(self, _bits: int, _rounding: str) -> Any:
        import mpmath

        return (
            mpmath.mpc(str(self.real), str(self.imag)) if self.imag else mpmath.mpf(str(self.real))
        )

    def _sympy_(self) -> Any:
        """With all its digits, which a ``float`` would cut."""
        return services.converted(self, "sympy")

    def __repr__(self) -> str:
        if not self.imag:
            return f"{self.real:g}"
        if not self.real:
            return f"{self.imag:g}i"
        return f"{self.real:g} {'-' if self.imag < 0 else '+'} {self.imag.copy_abs():g}i"


def rounded(real: Fraction, imag: Fraction, digits: int) -> Approximation:
    context = Context(prec=digits, Emax=10**15, Emin=-(10**15))

    def part(exact: Fraction) -> Decimal:
        x = context.divide(Decimal(exact.numerator), Decimal(exact.denominator))
        # Keep trailing zeros whether or not the division happened to be exact.
        return x and context.quantize(x, context.scaleb(1, x.adjusted() + 1 - digits))

    return Approximation(part(real), part(imag))


def formatted(parts: Callable[[int], tuple[Fraction, Fraction]], specification: str) -> str | None:
    """A number under a format specification for floats; None if it asks for no digits.
    ``parts(bits)`` are the real and imaginary part, with a relative error below 2^-bits."""
    match = _FORMAT.fullmatch(specification)
    if not match or not (match["places"] or match["kind"]):
        return None
    places, kind = int(match["places"][1:] or 6), match["kind"] or "g"
    digits = places + 25 + int(max(map(abs, parts(8)))).bit_length() // 3
    value = rounded(*parts(4 * digits), digits)

    def text(x: Decimal, sign: str, width: str = "") -> str:
        if places <= 12 and kind in "eEgG" and (not x or abs(x.adjusted()) < 300):
            return format(float(x), f"{sign}{width}{match['grouping']}.{places}{kind}")
        return format(x, f"{sign}{width}{match['grouping']}.{places}{kind}")

    if not value.imag:
        return text(value.real, match["padding"] + match["sign"], match["zero"] + match["width"])
    whole = text(value.real, match["sign"]) + text(value.imag, "+") + "j"
    return format(whole, (match["padding"] or ">") + match["width"])


def floor_of(enclose: Enclose, reaches: Callable[[int], bool]) -> int:
    """Of a real number, for which ``reaches(n)`` says exactly whether it is n or more."""
    low, high = map(floor, enclose(8).real_interval)
    return high if low == high or reaches(high) else low


def hash_of(enclose: Enclose, equals: Callable[[complex], bool]) -> int:
    """A hash of an irrational number that depends on its value alone, not on how it is written."""
    for bits in (128, 1200):  # no float has a bit further down
        ball = enclose(bits)
        radius = Fraction(ball.radius, 1 << ball.bits)
        try:
            near = [float(x) if abs(x) > radius else 0.0 for x in ball.centre]
        except OverflowError:
            break
        if any(abs(x - Fraction(y)) > radius for x, y in zip(ball.centre, near)):
            break
    else:
        if equals(complex(*near)):
            return hash(complex(*near))
    # The cell of a grid that is shifted by Liouville's number, so that none lies on its lines.
    for bits in precisions(96):
        shift = sum(1 << bits - factorial(k) for k in range(1, 12) if factorial(k) <= bits)
        ball = enclose(bits).at(bits)
        ends = [
            (x << 32) + shift + side * (ball.radius + 1 << 32) for x in ball[:2] for side in (-1, 1)
        ]
        a, b, c, d = (end >> bits for end in ends)
        if a == b and c == d:
            break
    return hash((a, c))
