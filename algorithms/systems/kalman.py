"""The part of the state space that the inputs reach; by transposing, the part that is seen."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from casbridge.algorithms.polynomial.krylov import Krylov
from casbridge.backends.errors import Unsupported
from casbridge.backends.interface import Mat
from casbridge.backends.values import Domain

_PRIME = 2**61 - 1


class Reachable(NamedTuple):
    """The span of [B, AB, A²B, …], by its ``basis`` that is the identity in the rows ``pivots``.

    A acts as ``inside`` on it, and as ``outside`` on the quotient by it.
    """

    basis: Mat
    pivots: list[int]
    inside: Mat
    outside: Mat


def reachable(A: Mat, B: Mat) -> Reachable:
    """Vectors that are independent modulo a prime are independent. So the space is found once
    those are everything, or hold B and are kept by A."""
    field, n = A.field, A.shape[0]
    guess = _indices_modulo_prime(A, B)
    if guess is not None and sum(guess) == n:
        return Reachable(field.identity(n), list(range(n)), A, field.zeros(0, 0))
    if guess is not None:
        space = _spanned(A, B, guess)
        if A @ space.basis == space.basis @ space.inside and (
            space.basis @ B.select(space.pivots) == B
        ):
            return space
    return _spanned(A, B, Krylov(A, B).indices)


def controllability_indices(A: Mat, B: Mat, dimension: int) -> list[int]:
    """In any order, zeros included; the reachable space has that dimension. Indices that are as
    equal as can be mean the highest possible ranks, which a prime cannot overstate."""
    guess = _indices_modulo_prime(A, B)
    if guess and sum(guess) == dimension and max(guess) - min(guess) <= 1:
        return guess
    return Krylov(A, B).indices


def _spanned(A: Mat, B: Mat, indices: Sequence[int]) -> Reachable:
    field, n = A.field, A.shape[0]
    if sum(indices) == n:
        return Reachable(field.identity(n), list(range(n)), A, field.zeros(0, 0))
    step = A.primitive()  # fractions would cost a gcd for each entry of each product
    sequences = [
        step.krylov(B.select(None, [j]).primitive(), index)
        for j, index in enumerate(indices)
        if index
    ]
    reduced, pivots = field.hstack([field.zeros(n, 0), *sequences]).T.rref()
    basis, free = reduced.T, sorted({*range(n)} - {*pivots})
    outside = A.select(free, free) - basis.select(free) @ A.select(pivots, free)
    return Reachable(basis, pivots, A.select(pivots) @ basis, outside)


def _indices_modulo_prime(A: Mat, B: Mat) -> list[int] | None:
    if not A.field.domain.is_rational or B.is_empty:
        return None
    try:
        field = A.field.backend.field(Domain(characteristic=_PRIME))
    except Unsupported:
        return None
    return Krylov(*(M.primitive().modulo(field) for M in (A, B))).indices
