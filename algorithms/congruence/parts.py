"""The matrices that congruence is studied through: the cosquare and the Toeplitz parts."""

from __future__ import annotations

from fractions import Fraction

from casbridge.algorithms.congruence.inertia import inertia_of
from casbridge.algorithms.congruence.kinds import (
    adjoint,
    in_engine,
    require_self_adjoint,
)
from casbridge.backends.errors import InputError
from casbridge.backends.interface import Backend, Mat, SingularMatrix
from casbridge.backends.values import IMAGINARY_UNIT, Matrix


def doubled_parts(A: Mat) -> tuple[Mat, Mat]:
    """The Hermitian H and S with 2A = H + iS."""
    mirrored = A.H
    return A + mirrored, (mirrored - A).scaled(IMAGINARY_UNIT)


def toeplitz_parts(backend: Backend, matrix: Matrix) -> tuple[Matrix, Matrix]:
    H, S = doubled_parts(*in_engine(backend, matrix, star=True, with_i=True))
    return H.scaled(Fraction(1, 2)).value(), S.scaled(Fraction(1, 2)).value()


def cosquare(backend: Backend, matrix: Matrix, star: bool) -> Matrix:
    (A,) = in_engine(backend, matrix, star=star)
    try:
        return adjoint(A, star).solve(A).value()
    except SingularMatrix:
        raise InputError(
            f"A is singular (rank {A.rank()}, order {A.shape[0]}), so it has no cosquare; "
            "regularize splits off a nonsingular part"
        ) from None


def inertia(backend: Backend, matrix: Matrix) -> tuple[int, int, int]:
    (H,) = in_engine(backend, matrix, star=True)
    require_self_adjoint(H, matrix, "H", True)
    return inertia_of(H)
