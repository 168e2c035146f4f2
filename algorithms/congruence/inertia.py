"""The inertia of a Hermitian matrix."""

from __future__ import annotations

from itertools import pairwise

from casbridge.algorithms.congruence.pencil import MODULAR_ORDER, Pencil
from casbridge.algorithms.enclosures import real_sign
from casbridge.backends.interface import Mat
from casbridge.backends.values import GAUSSIAN


def inertia_of(H: Mat) -> tuple[int, int, int]:
    """How many eigenvalues of a Hermitian matrix of numbers are positive, negative and zero.

    They are all real, so Descartes' rule of signs counts them exactly.
    """
    n = H.shape[0]
    if n >= MODULAR_ORDER and H.field.domain.numbers == GAUSSIAN:
        charpoly = Pencil(H.field.identity(n), H, hermitian=True).determinant
    else:
        charpoly = H.charpoly()
    signs = [real_sign(c) for c in charpoly.coefficients()]
    zero = next(k for k, sign in enumerate(signs) if sign)
    positive = sum(a != b for a, b in pairwise(filter(None, signs)))
    return positive, n - positive - zero, zero


def signature_of(H: Mat) -> int:
    """The number of positive eigenvalues less that of negative ones."""
    positive, negative, _ = inertia_of(H)
    return positive - negative
