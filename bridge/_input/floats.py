"""The float rule: a float is taken as exact only if it cannot be the result of rounding."""

from __future__ import annotations

import math
from contextlib import AbstractContextManager
from contextvars import ContextVar
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Literal

from casbridge._input import limits
from casbridge._input.grammar import quoted
from casbridge.backends.errors import InputError
from casbridge.backends.plain.current import setting
from casbridge.backends.plain.digits import parse_digits
from casbridge.backends.plain.rationals import ratio
from casbridge.backends.values import Rational

Floats = Literal["decimal", "binary", "rational"] | None
CHOICES = ("decimal", "binary", "rational")

_TRUSTED_DIGITS = 12
_DOUBLE_BITS = 53
_LONGEST_DOUBLE = 767  # significant digits in the exact decimal of a double
_ROUNDINGS: ContextVar[list[Fraction] | None] = ContextVar("casbridge_roundings", default=None)


def roundings() -> AbstractContextManager[list[Fraction]]:
    """Collects the relative rounding of each float whose value only ``floats`` could settle."""
    return setting(_ROUNDINGS, [])  # type: ignore[arg-type]


def from_float(x: float, floats: Floats) -> Rational:
    if x.is_integer() and abs(x) < 2**_DOUBLE_BITS:
        return int(x)
    if not math.isfinite(x):
        raise not_a_number("NaN" if math.isnan(x) else "infinity")
    shortest = repr(x)
    parts = _split(shortest)
    digits = parts[0].strip("-0")
    trusted = len(digits) <= _TRUSTED_DIGITS
    if floats is None and not trusted:
        raise rounded(shortest)
    if floats == "binary":
        value = ratio(*x.as_integer_ratio())
    elif floats == "rational":
        below = Fraction(math.nextafter(abs(x), 0))
        value = _simplest_near(Fraction(x), Fraction(abs(x)) - below, Fraction(math.ulp(x)))
    else:
        value = _scaled(*parts, shortest)
    if not trusted:  # it may have been rounded to these digits before it became a float
        _note_rounding(min(2 * int(digits), 2**_DOUBLE_BITS))
    elif floats in ("binary", "rational") and value != exact_decimal(shortest):
        _note_rounding(2**_DOUBLE_BITS)
    return value


def from_literal(text: str, floats: Floats) -> Rational:
    """A number without a sign, as it is written in text. Many digits after a point are a float's,
    if printing some float gives just these digits; if none does, only ``floats`` can say what is
    meant."""
    if text.isdigit():
        limits.check("digits", len(text), "a number has too many digits")
        return parse_digits(text)
    digits, exponent = _split(text)
    significant = len(digits.strip("0"))
    if significant > _LONGEST_DOUBLE:
        limits.check("digits", significant, "a number has too many digits")
    short = significant <= _TRUSTED_DIGITS
    if not significant or (short and floats in (None, "decimal")):
        return _scaled(digits, exponent, text)
    x = float(text)
    in_range = 0 < x < math.inf
    if in_range and _prints_as(x, significant, text):
        return from_float(x, floats)
    whole = exponent + len(digits) - len(digits.rstrip("0")) >= 0 and "e" not in text.lower()
    if short or whole:
        return exact_decimal(text)
    if floats == "decimal":
        value = exact_decimal(text)
        _note_rounding(10**significant)
        return value
    if floats is None:
        raise rounded(text)
    if not in_range:
        raise InputError(f'{quoted(text)} is outside the range of a float; use floats="decimal"')
    return from_float(x, floats)


def from_binary(mantissa: int, exponent: int, bits: int, floats: Floats) -> Rational:
    """mantissa·2^exponent, a float of another library with a precision of so many bits.

    A narrow one prints few digits even when it is rounded, so it is trusted with fewer.
    """
    if not mantissa:
        return 0
    top = mantissa.bit_length() + exponent
    limits.check("exponent", abs(top) * 3 // 10, "the exponent of a float is too large")
    exact = mantissa * Fraction(2) ** exponent
    if exact.denominator == 1 and top <= bits:
        return ratio(*exact.as_integer_ratio())
    if bits >= _DOUBLE_BITS and abs(top) < 1000 and float(exact) == exact:
        return from_float(float(exact), floats)
    gap = Fraction(2) ** (top - bits)
    gap_below = gap / 2 if abs(mantissa).bit_count() == 1 else gap
    trusted = min(_TRUSTED_DIGITS, int((bits - 1) * math.log10(2)) - 1)
    top_part, bottom_part = Decimal(exact.numerator), Decimal(exact.denominator)
    decimal_value, digits = None, 0
    for digits in range(1, (bits + 1 if floats == "decimal" else trusted) + 1):
        decimal = Context(digits, Emin=MIN_EMIN, Emax=MAX_EMAX).divide(top_part, bottom_part)
        value = exact_decimal(str(decimal))
        if -gap_below < 2 * (abs(Fraction(value)) - abs(exact)) < gap:
            decimal_value = value
            break
    if floats == "binary":
        value = ratio(*exact.as_integer_ratio())
    elif floats == "rational":
        value = _simplest_near(exact, gap_below, gap)
    elif decimal_value is None:
        raise rounded(str(Context(bits * 3 // 10 + 1).divide(top_part, bottom_part)))
    if value != decimal_value or digits > trusted:
        _note_rounding(2**bits)
    return value


def from_rounded(x: Decimal, floats: Floats) -> Rational:
    """Digits that casbridge itself has rounded, so that even a few of them are not trusted."""
    if not x:
        return 0
    if floats is None:
        raise rounded(str(x))
    _, digits, exponent = x.as_tuple()
    _note_rounding(10 ** (len(digits) - 1) * 2)
    value, step = exact_decimal(str(x)), Fraction(10) ** int(exponent)
    return _simplest_near(Fraction(value), step, step) if floats == "rational" else value


def exact_decimal(text: str) -> Rational:
    return _scaled(*_split(text), text)


def _scaled(digits: str, exponent: int, text: str) -> Rational:
    limit = limits.current()
    if len(digits) > limit.digits:
        raise limits.exceeded("digits", "a number has too many digits")
    n = -parse_digits(digits[1:]) if digits.startswith("-") else parse_digits(digits)
    if not n:
        return 0
    if abs(exponent) > limit.exponent:
        raise limits.exceeded("exponent", f"the exponent of {quoted(text)} is too large")
    return ratio(n * 10 ** max(exponent, 0), 10 ** max(-exponent, 0))


def rounded(text: str) -> InputError:
    return InputError(
        f"{quoted(text)} looks like a rounded float, and rounding changes the answer; give the "
        'exact value, or choose floats="decimal" (as printed), "binary" (as stored) or '
        '"rational" (the simplest fraction that rounds to it)'
    )


def not_a_number(what: str) -> InputError:
    return InputError(f"{what} is not a number to compute with")


def _note_rounding(one_part_in: int) -> None:
    if (found := _ROUNDINGS.get()) is not None:
        found.append(Fraction(1, one_part_in))


def _prints_as(x: float, significant: int, text: str) -> bool:
    if significant > _LONGEST_DOUBLE:
        return False
    # Next to a power of two, the shortest decimal need not be the correctly rounded one.
    written = Decimal(text)
    return written == Decimal(f"{x:.{significant - 1}e}") or written == Decimal(repr(x))


def _split(text: str) -> tuple[str, int]:
    """The digits of a decimal number, with its sign, and the power of ten that scales them."""
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, decimals = mantissa.partition(".")
    size = exponent.lstrip("+-0")
    if len(size) > 17:
        raise limits.exceeded("exponent", f"the exponent of {quoted(text)} is too large")
    return whole + decimals, int(size or 0) * (-1 if exponent[:1] == "-" else 1) - len(decimals)


def _simplest_near(x: Fraction, gap_below: Fraction, gap_above: Fraction) -> Rational:
    """The fraction with the least denominator that is nearer to x than to its neighbours, which
    lie at these distances from |x|."""
    if x.denominator == 1:
        return x.numerator
    size = _simplest_between(abs(x) - gap_below / 2, abs(x) + gap_above / 2)
    return -size if x < 0 else size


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
