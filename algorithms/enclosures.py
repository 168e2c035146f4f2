"""Signs, gaps and quotients, read off discs that shrink until they decide."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import isqrt

from casbridge.backends.plain.ball import Ball, evaluate, precisions
from casbridge.backends.values import AlgebraicNumber, Element, Scalar
from casbridge.backends.values.algebraic import enclosure
from casbridge.backends.values.functions import constant_sign

# Given a precision in bits, a disc around one number; the discs shrink to it.
Enclose = Callable[[int], Ball]


def sign_of_real_part(enclose: Enclose) -> int:
    """For a number whose real part is known not to be zero."""
    return next(filter(None, (enclose(bits).real_sign for bits in precisions())))


def real_sign(x: Scalar) -> int:
    """The sign of a number that is known to be real, in whichever field it is written."""
    if not isinstance(x, Element):
        return (x > 0) - (x < 0)
    if not isinstance(x, AlgebraicNumber):
        return constant_sign(x)
    return sign_of_real_part(lambda bits: enclosure(x, bits)) if x else 0


def imaginary_sign(x: Scalar) -> int:
    """The sign of the imaginary part of a number that is known not to be real."""
    return next(filter(None, (enclosure(x, bits).imaginary_sign for bits in precisions())))


def sign_at(coefficients: Sequence[Scalar], t: Scalar) -> int:
    """The sign of a real polynomial at a real number that is known not to be one of its roots."""
    return sign_of_real_part(
        lambda bits: evaluate([enclosure(c, bits) for c in coefficients], enclosure(t, bits))
    )


def quotient(top: Enclose, bottom: Enclose) -> Enclose:
    """Discs around the quotient of two numbers, the second not zero."""

    def enclose(bits: int) -> Ball:
        discs = (_divided(top(working), bottom(working)) for working in precisions(bits))
        return next(filter(None, discs))

    return enclose


def direction(z: Enclose) -> Enclose:
    """Discs around z/|z|, for a number that is not zero."""

    def modulus(bits: int) -> Ball:
        re, im, radius, places = z(bits)
        return Ball(isqrt(re * re + im * im), 0, radius + 1, places)

    return quotient(z, modulus)


def _divided(a: Ball, b: Ball) -> Ball | None:
    """None if the second disc comes too near to zero."""
    bits = max(a.bits, b.bits)
    (p, q, r, _), (u, v, s, _) = a.at(bits), b.at(bits)
    norm = u * u + v * v
    least = isqrt(norm) - s
    if least <= 0:
        return None
    re, im = ((p * u + q * v) << bits) // norm, ((q * u - p * v) << bits) // norm
    # (a + δ)/(b + η) - a/b = (δ - η·a/b) / (b + η)
    return Ball(re, im, ((r << bits) + s * (abs(re) + abs(im) + 2)) // least + 3, bits)
