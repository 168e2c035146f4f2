"""The inertia of a Hermitian matrix."""

from __future__ import annotations

from itertools import pairwise

from casbridge.algorithms.congruence.enclosures import real_sign
from casbridge.backends.interface import Mat


def inertia_of(H: Mat) -> tuple[int, int, int]:
    """How many eigenvalues of a Hermitian matrix of numbers are positive, negative and zero.

    They are all real, so Descartes' rule of signs counts them exactly.
    """
    signs = [real_sign(c) for c in H.charpoly().coefficients()]
    zero = next(k for k, sign in enumerate(signs) if sign)
    positive = sum(a != b for a, b in pairwise(filter(None, signs)))
    return positive, H.shape[0] - positive - zero, zero


def signature_of(H: Mat) -> int:
    """The number of positive eigenvalues less that of negative ones."""
    positive, negative, _ = inertia_of(H)
    return positive - negative
