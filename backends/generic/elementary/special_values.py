"""Certified enclosures of the special functions, at real arguments."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from itertools import count

from casbridge.backends.generic.elementary.enclosures import (
    Imprecise,
    atan,
    exp,
    log,
    pi,
    reciprocal,
    root,
    scaled,
    size_of,
)
from casbridge.backends.plain.ball import Ball
from casbridge.backends.values.services import services

_LARGEST_TERM = 400  # a series is summed if its terms stay below about e to this power


def special_value(name: str, order_one: bool, x: Ball) -> Ball:
    """A Bessel function has the order 0 or 1."""
    if found := services.function_disc(name, x, int(order_one)):
        return found
    one = Ball.around(1, x.bits)
    match name:
        case "atan":
            return atan(x)
        case "asin":
            return atan(x.times(reciprocal(root(one.minus(x.times(x)), 2))))
        case "erf":
            total = _series(scaled(x.times(x), -1), 1, lambda k, _: Fraction(1, 2 * k + 1))
            return scaled(x.times(total), 2).times(reciprocal(root(pi(x.bits), 2)))
        case "LambertW":
            return _lambert(x)
    return _bessel(name[-1], order_one, x)


def _series(z: Ball, power: int, weight: Callable[[int, Fraction], Fraction]) -> Ball:
    """Σ weight(k, H_k)·z^k/k!^power, for harmonic numbers H_k and weights of at most 2^k."""
    size = (size_of(z) >> z.bits) + 1
    if size > _LARGEST_TERM**power:
        raise Imprecise
    return _summed(z, power, weight, size)


def _summed(z: Ball, power: int, weight: Callable[[int, Fraction], Fraction], size: int) -> Ball:
    term, harmonic = Ball.around(1, z.bits), Fraction(0)
    total, bound = scaled(term, weight(0, harmonic)), 1 << z.bits  # on 2^k·|term|
    for k in count(1):
        term, harmonic = scaled(term.times(z), Fraction(1, k**power)), harmonic + Fraction(1, k)
        total = total.plus(scaled(term, weight(k, harmonic)))
        bound = 2 * size * bound // k**power + 1
        if k**power > 4 * size and bound < 64:  # the bounds now halve at each step
            break
    return total._replace(radius=total.radius + 64)


def _bessel(letter: str, order_one: bool, x: Ball) -> Ball:
    """With z = ∓x²/4, J₀ and I₀ are A = Σ z^k/k!². With B = Σ H_k·z^k/k!² and L = log(x/2) + γ,
    Y₀ = (2/π)(L·A - B) and K₀ = B - L·A. The order 1 is minus the derivative, but I₁ = I₀'."""
    z = scaled(x.times(x), Fraction(1 if letter in "ik" else -1, 4))
    if letter in "ji":
        total = _series(z, 2, lambda k, _: Fraction(1, k + 1 if order_one else 1))
        return scaled(x.times(total), Fraction(1, 2)) if order_one else total
    L = log(scaled(x, Fraction(1, 2))).plus(_euler_gamma(x.bits))
    A = _series(z, 2, lambda k, h: Fraction(1))
    if order_one:  # x·d/dx multiplies the term k by 2k
        slope = scaled(L.times(_series(z, 2, lambda k, h: Fraction(k))), 2).plus(A)
        rest = scaled(_series(z, 2, lambda k, h: k * h), 2)
        value = rest.minus(slope).times(reciprocal(x))
    else:
        value = L.times(A).minus(_series(z, 2, lambda k, h: h))
    return scaled(value, -1) if letter == "k" else scaled(value, 2).times(reciprocal(pi(x.bits)))


@lru_cache(maxsize=8)
def _euler_gamma(bits: int) -> Ball:
    """At z = n², γ = B/A - log n - K₀(2n)/I₀(2n), and the last term is below π·e^(-4n)."""
    n = bits // 5 + 1
    z = Ball.around(n * n, bits)
    A, B = _summed(z, 2, lambda k, h: Fraction(1), n * n), _summed(z, 2, lambda k, h: h, n * n)
    value = B.times(reciprocal(A.at(2 * bits))).at(bits).minus(log(Ball.around(n, bits)))
    return value._replace(radius=value.radius + 4)


def _lambert(x: Ball) -> Ball:
    """Newton's method proposes w. Since w·e^w increases for w > -1, two values prove it."""
    bits, one = x.bits, Ball.around(1, x.bits)
    if 1000 * x.re < -367 << bits:
        raise Imprecise
    w = log(one.plus(x))  # never below the root, so the steps descend to it
    for _ in range(200):
        w = Ball(w.re, 0, 0, bits)
        step = w.minus(x.times(exp(scaled(w, -1)))).times(reciprocal(one.plus(w)))
        w = w.minus(step)
        if not step.real_sign:
            break
    radius = size_of(step) + 1 << 8
    low, high = (Ball(w.re + side * radius, 0, 0, bits) for side in (-1, 1))
    sides = [end.times(exp(end)).minus(x).real_sign for end in (low, high)]
    if sides != [-1, 1] or low.plus(one).real_sign <= 0:
        raise Imprecise
    return Ball(w.re, 0, radius, bits)
