"""The float rule: a float is taken as exact only if it cannot be the result of rounding."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

from casbridge._input.grammar import quoted
from casbridge.backends.errors import InputError
from casbridge.backends.values import Rational
from casbridge.backends.values.digits import parse_digits
from casbridge.backends.values.scalar import ratio

Floats = Literal["decimal", "binary", "rational"] | None
CHOICES = ("decimal", "binary", "rational")

_TRUSTED_DIGITS = 12
_LARGEST_EXPONENT = 1_000_000


def check_choice(floats: object) -> None:
    if floats is not None and floats not in CHOICES:
        raise InputError(f"floats must be one of {', '.join(CHOICES)}, not {floats!r}")


def from_float(x: float, floats: Floats) -> Rational:
    if not math.isfinite(x):
        raise InputError(
            f"{'NaN' if math.isnan(x) else 'infinity'} is not a number to compute with"
        )
    if floats == "binary" or (x.is_integer() and abs(x) < 2**53):
        return ratio(*x.as_integer_ratio())
    if floats == "rational":
        return _simplest_rounding_to(x)
    shortest = repr(x)
    if floats is None and len(_split(shortest)[0].strip("-0")) > _TRUSTED_DIGITS:
        raise rounded(shortest)
    return exact_decimal(shortest)


def from_literal(text: str, floats: Floats) -> Rational:
    """A number as it is written in text. Many digits after a point are a float's, if printing
    some float gives just these digits; if none does, only ``floats`` can say what is meant."""
    if text.isdigit():
        return parse_digits(text)
    digits, exponent = _split(text)
    is_whole = exponent >= -(len(digits) - len(digits.rstrip("0")))
    significant = len(digits.strip("0"))
    if (is_whole and "e" not in text.lower()) or not significant:
        return exact_decimal(text)
    x = float(text)
    if math.isfinite(x) and Decimal(f"{x:.{significant - 1}e}") == Decimal(text):
        return (
            from_float(x, floats)
            if significant > _TRUSTED_DIGITS or floats
            else exact_decimal(text)
        )
    if significant <= _TRUSTED_DIGITS or floats == "decimal":
        return exact_decimal(text)
    if floats is None:
        raise rounded(text)
    return from_float(x, floats)


def from_other_float(x: Any, floats: Floats) -> Rational:
    """A NumPy float of any width. A narrow one prints few digits even when it is rounded, so
    it is trusted only with as much to spare as a double has at twelve digits."""
    import numpy

    if x.dtype == numpy.float64 or not numpy.isfinite(x):
        return from_float(float(x), floats)
    facts, shortest = numpy.finfo(x.dtype), numpy.format_float_scientific(x)
    exact = Fraction(*x.as_integer_ratio())
    if floats == "binary" or (exact.denominator == 1 and abs(exact) < 2 ** (facts.nmant + 1)):
        return ratio(*exact.as_integer_ratio())
    if floats == "rational":
        below, above = (numpy.nextafter(x, x.dtype.type(end)) for end in ("-inf", "inf"))
        return _simplest_near(exact, below, above)
    trusted = min(_TRUSTED_DIGITS, facts.precision - 1)
    if floats is None and len(_split(shortest)[0].strip("-0")) > trusted:
        raise rounded(str(x))
    return exact_decimal(shortest)


def exact_decimal(text: str) -> Rational:
    digits, exponent = _split(text)
    if abs(exponent) > _LARGEST_EXPONENT:
        raise InputError(f"the exponent of {quoted(text)} is beyond {_LARGEST_EXPONENT}")
    n = -parse_digits(digits[1:]) if digits.startswith("-") else parse_digits(digits)
    return ratio(n * 10 ** max(exponent, 0), 10 ** max(-exponent, 0))


def rounded(text: str) -> InputError:
    return InputError(
        f"{quoted(text)} looks like a rounded float, and rounding changes the answer; give the "
        'exact value, or choose floats="decimal" (as printed), "binary" (as stored) or '
        '"rational" (the simplest fraction that rounds to it)'
    )


def _split(text: str) -> tuple[str, int]:
    """The digits of a decimal number, with its sign, and the power of ten that scales them."""
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, decimals = mantissa.partition(".")
    if len(exponent.lstrip("+-0")) > 12:
        raise InputError(f"the exponent of {quoted(text)} is beyond {_LARGEST_EXPONENT}")
    size = int(exponent.lstrip("+-0") or 0)
    return whole + decimals, (-size if exponent.startswith("-") else size) - len(decimals)


def _simplest_rounding_to(x: float) -> Rational:
    return _simplest_near(Fraction(x), math.nextafter(x, -math.inf), math.nextafter(x, math.inf))


def _simplest_near(x: Fraction, below: Any, above: Any) -> Rational:
    """The fraction with the least denominator that is nearer to x than to its neighbours."""
    if x.denominator == 1:
        return x.numerator
    low, high = ((x + Fraction(*end.as_integer_ratio())) / 2 for end in (below, above))
    if x < 0:
        return -_simplest_between(-high, -low)
    return _simplest_between(low, high)


def _simplest_between(low: Fraction, high: Fraction) -> Rational:
    """In the open interval, by the continued fraction that its ends share."""
    p, q, previous_p, previous_q = 1, 0, 0, 1
    while (whole := math.floor(low)) + 1 >= high:
        p, q, previous_p, previous_q = whole * p + previous_p, whole * q + previous_q, p, q
        if low == whole:
            whole = math.floor(1 / (high - whole))
            break
        low, high = 1 / (high - whole), 1 / (low - whole)
    return ratio((whole + 1) * p + previous_p, (whole + 1) * q + previous_q)
