"""Certified enclosures of π, exp, log, sin and cos: an engine's, or else by series with bounded
tails."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from itertools import count
from math import isqrt

from casbridge.backends.plain.ball import Ball
from casbridge.backends.plain.rationals import repeated
from casbridge.backends.values import Rational
from casbridge.backends.values.services import services

_LARGEST_EXPONENT = 10_000


class Imprecise(ArithmeticError):
    """The argument's disc meets a singularity, or the value is too large to enclose."""


def scaled(x: Ball, factor: Rational) -> Ball:
    p, q = factor.numerator, factor.denominator
    return Ball(x.re * p // q, x.im * p // q, x.radius * abs(p) // q + 3, x.bits)


def reciprocal(x: Ball) -> Ball:
    """Of a real number."""
    if not x.real_sign:
        raise Imprecise
    unit, size = 1 << 2 * x.bits, abs(x.re)
    return Ball(unit // x.re, 0, unit * x.radius // (size * (size - x.radius)) + 2, x.bits)


def integer_power(x: Ball, exponent: int) -> Ball:
    if exponent == 0:
        return Ball.around(1, x.bits)
    return repeated(Ball.times, x if exponent > 0 else reciprocal(x), abs(exponent))


def exp(x: Ball) -> Ball:
    if x.re + x.radius > _LARGEST_EXPONENT << x.bits or size_of(x) >> x.bits + 1000:
        raise Imprecise
    if found := services.function_disc("exp", x, 0):
        return found
    halvings = (size_of(x) >> x.bits).bit_length() + isqrt(x.bits)
    bits = x.bits + 2 * halvings + 16
    small = x._replace(bits=x.bits + halvings).at(bits)
    value = term = Ball.around(1, bits)
    for k in count(1):
        term = scaled(term.times(small), Fraction(1, k))
        value = value.plus(term)
        if size_of(term) < 64:  # each further term is at most half of the one before
            break
    value = value._replace(radius=value.radius + 64)
    for _ in range(halvings):
        value = value.times(value)
    return value.at(x.bits)


def root(x: Ball, degree: int) -> Ball:
    """Of a positive number."""
    if degree > 2:
        return exp(scaled(log(x), Fraction(1, degree)))
    if x.real_sign <= 0:
        raise Imprecise
    low, high = (isqrt(end << x.bits) for end in (x.re - x.radius, x.re + x.radius))
    return Ball((low + high) // 2, 0, (high - low) // 2 + 2, x.bits)


def cos_and_sin(x: Ball) -> tuple[Ball, Ball]:
    """Of a real number."""
    re, im, radius, bits = exp(Ball(0, x.re, x.radius, x.bits))
    return Ball(re, 0, radius, bits), Ball(im, 0, radius, bits)


def log(x: Ball) -> Ball:
    """Of a positive number: log(2^k·y) = k·log 2 + 2·atanh((y - 1)/(y + 1))."""
    if x.re <= x.radius << 4:
        raise Imprecise
    if found := services.function_disc("log", x, 0):
        return found
    k = x.re.bit_length() - x.bits
    y, one = x._replace(bits=x.bits + k).at(x.bits), Ball.around(1, x.bits)
    half = _atanh(y.minus(one).times(reciprocal(y.plus(one))))
    return scaled(half.plus(scaled(_half_of_log_2(x.bits), k)), 2)


def complex_log(z: Ball) -> Ball:
    """The principal logarithm. Of a disc that meets the negative axis, it may be another."""
    re, im = z._replace(im=0), z._replace(re=z.im, im=0)
    size = scaled(log(re.times(re).plus(im.times(im))), Fraction(1, 2))
    side, turns = (1 if z.im >= 0 else -1), 0
    while re.re < abs(im.re):  # a quarter turn towards the positive axis
        re, im, turns = scaled(im, side), scaled(re, -side), turns + side
    angle = atan(im.times(reciprocal(re))).plus(scaled(pi(z.bits), Fraction(turns, 2)))
    return size.plus(angle._replace(re=0, im=angle.re))


@lru_cache(maxsize=16)
def _half_of_log_2(bits: int) -> Ball:
    return _atanh(Ball.around(Fraction(1, 3), bits))


@lru_cache(maxsize=16)
def pi(bits: int) -> Ball:
    """Machin's 16·atan(1/5) - 4·atan(1/239), where i·atan(x) = atanh(ix)."""
    if found := services.function_disc("pi", Ball(0, 0, 0, bits), 0):
        return found
    a, b = (_atanh(Ball(0, (1 << bits) // n, 1, bits)) for n in (5, 239))
    value = scaled(a, 16).minus(scaled(b, 4))
    return Ball(value.im, 0, value.radius, bits)


def atan(x: Ball) -> Ball:
    """Of a real number. The angle is halved twice, by tan(a/2) = tan a/(1 + sec a)."""
    if found := services.function_disc("atan", x, 0):
        return found
    one = Ball.around(1, x.bits)
    for _ in range(2):
        x = x.times(reciprocal(one.plus(root(one.plus(x.times(x)), 2))))
    if size_of(x) >> x.bits - 1:
        raise Imprecise
    value = _atanh(Ball(0, x.re, x.radius, x.bits))
    return Ball(4 * value.im, 0, 4 * value.radius, x.bits)


def _atanh(z: Ball) -> Ball:
    """For |z| ≤ 1/2, where the tail after a term is smaller than that term."""
    square, power, value = z.times(z), z, z
    for k in count(3, 2):
        power = power.times(square)
        value = value.plus(scaled(power, Fraction(1, k)))
        if size_of(power) < 64:
            break
    return value._replace(radius=value.radius + 64)


def size_of(x: Ball) -> int:
    """At least the modulus of every point of the disc, in units of the last place."""
    return abs(x.re) + abs(x.im) + x.radius
