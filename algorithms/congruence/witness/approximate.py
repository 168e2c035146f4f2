"""An approximate congruence P = S·M^(-1/2) from a certificate, with a proven residual.

The root is found in rounded arithmetic, and nothing rests on its accuracy: the residual is
computed exactly, and the precision doubles until it is small enough.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, Context, Decimal
from fractions import Fraction
from itertools import chain
from math import isqrt
from operator import index
from typing import SupportsIndex

from casbridge.algorithms.congruence.gaussian import (
    has_gaussian_entries,
    integer_parts,
    transformed,
)
from casbridge.algorithms.congruence.kinds import relation
from casbridge.algorithms.congruence.witness.certificate import Certificate
from casbridge.algorithms.congruence.witness.floating import FloatMat
from casbridge.algorithms.results import Details, Result
from casbridge.backends.errors import InputError
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, linear

_UPWARDS = Context(prec=2, rounding=ROUND_CEILING, Emax=MAX_EMAX, Emin=MIN_EMIN)
_ATTEMPTS, _STEPS = 12, 48


@stored("ApproximateTransform")
@dataclass(frozen=True, repr=False, kw_only=True)
class ApproximateTransform(Result):
    """An invertible ``transform`` P with decimal entries that is only nearly a congruence.

    Every entry of P*AP - B (or PᵀAP - B) is proven to have a modulus of at most ``residual``,
    which is at most 10^-``digits``.

    >>> import casbridge
    >>> casbridge.congruent("[1]", "[2]").approximate_transform(3).transform[0, 0]
    Fraction(141421, 100000)
    """

    transform: Matrix
    residual: Fraction
    digits: int
    _pair: tuple[Matrix, Matrix] = field(compare=False)
    _star: bool = True

    def verify(self) -> bool:
        """Recheck the bound exactly, and that the transform is invertible, on no backend."""
        first, second = self._pair
        if self.transform.shape != first.shape or not linear.is_invertible(self.transform):
            return False
        errors = transformed(first, self.transform, self._star) - second
        return 0 <= self.residual * 10**self.digits <= 1 and largest(errors) <= self.residual

    def _errors(self) -> str:
        return f"{relation(self._star)} - B"

    def _headline(self) -> str:
        bound, error = rounded_up(self.residual), self._errors()
        return f"approximate transform: no entry of {error} exceeds {bound:g} in modulus"

    def _details(self) -> Details:
        bound = {"approximate": True, "digits": self.digits, "residual": self.residual}
        return {**bound, **self._shown_details()}

    def _shown_details(self) -> Details:
        return {"transform": self.transform}

    def _invariant(self) -> object:
        return self.digits


def checked_digits(digits: object) -> int:
    if isinstance(digits, bool) or not isinstance(digits, SupportsIndex) or index(digits) < 1:
        raise InputError(f"digits must be a positive integer, not {digits!r}")
    return index(digits)


def approximated(
    first: Matrix, second: Matrix, star: bool, pair: Certificate, digits: int
) -> ApproximateTransform:
    n = first.shape[0]
    # Small entries in B would meet an absolute bound for nothing.
    tolerance = min(largest(second) or 1, 1) / Fraction(10**digits)
    bits = tolerance.denominator.bit_length() + 64 + max(0, FloatMat.of(second, 8).magnitude)
    for attempt in range(_ATTEMPTS):
        S, M = (FloatMat.of(X, bits << attempt) for X in pair)
        if attempt and not star:  # M may have a negative eigenvalue: turn it away
            turn = FloatMat([[attempt + 1]], [[1]], 0, S.bits)
            S, M = S * turn, M * turn * turn
        with suppress(ZeroDivisionError):
            near = S @ _inverse_root(M)
            sensitivity, unit = 8 * n * n * largest(first) * largest(near.value()), 10**digits
            while unit * tolerance < sensitivity:
                unit *= 10
            P = near.value(unit * 100**attempt)
            residual = Fraction(rounded_up(largest(transformed(first, P, star) - second)))
            if residual <= tolerance and linear.is_invertible(P):
                return ApproximateTransform(
                    transform=P, residual=residual, digits=digits, _pair=(first, second), _star=star
                )
    raise ArithmeticError("the certificate does not lead to a transform")


def _inverse_root(M: FloatMat) -> FloatMat:
    """The principal M^(-1/2), by the product form of the iteration of Denman and Beavers, scaled
    by the determinant (Higham, "Functions of Matrices", chapter 6)."""
    one = root = M.identity()
    for _ in range(_STEPS):
        inverse, size = M.inverse_and_size()
        shift = round(size / (2 * len(M.re)))
        M, inverse = M.doubled(-2 * shift), inverse.doubled(2 * shift)
        root, gap = (root @ (one + inverse)).doubled(-1 - shift), M - one
        if gap.is_zero or gap.magnitude < -M.bits // 2:
            break
        M = (one + (M + inverse).doubled(-1)).doubled(-1)
    return root


def largest(X: Matrix) -> Fraction:
    """A close upper bound on the moduli of the entries."""
    if has_gaussian_entries(X):
        re, im, d = integer_parts(chain.from_iterable(X))
        square = max(a * a + b * b for a, b in zip(re, im)) << 32
        return Fraction(isqrt(square - 1) + 1 if square else 0, d << 16)
    near = FloatMat.of(X, 24)
    square = max(a * a + b * b for rows in zip(near.re, near.im) for a, b in zip(*rows))
    return (isqrt(square) + 7) * Fraction(2) ** near.exponent


def rounded_up(x: Fraction) -> Decimal:
    return _UPWARDS.copy().divide(Decimal(x.numerator), Decimal(x.denominator))
