"""A quick proof that a matrix has no eigenvalue on the negative axis."""

from __future__ import annotations

from math import inf

from casbridge.algorithms.congruence.gaussian import product
from casbridge.algorithms.congruence.witness.floating import FloatMat
from casbridge.backends.plain.ball import precisions
from casbridge.backends.plain.integer_matrices import Table
from casbridge.backends.values import Matrix

_SQUARINGS = 12


def is_nearly_scalar(M: Matrix, most_excess: float = inf) -> bool:
    """True only if all eigenvalues of M/c - I lie inside the unit circle, for some c > 0.

    That is proven by a power of it whose norm, with all rounding errors, is below 1. It is not
    tried if the entries exceed the trace by more than ``most_excess`` bits.
    """
    n, trace = M.shape[0], M.trace()
    if not trace:
        return False
    excess = max(0, FloatMat.of(M, 8).magnitude - FloatMat.number(trace, 8).magnitude)
    if excess > most_excess:
        return False
    for bits in precisions(64 + 4 * excess):
        answer = _contracts(FloatMat.of(M, bits + excess), bits)
        if answer is not None or bits > 64 + 8 * n * excess:
            break
    return bool(answer)


def _contracts(M: FloatMat, bits: int) -> bool | None:
    """None if the rounding errors swamp the powers."""
    n, one = len(M.re), 1 << bits
    c = sum(row[k] for k, row in enumerate(M.re)) // n
    if c <= 0:
        return False
    re, im = ([[x * one // c for x in row] for row in part] for part in (M.re, M.im))
    for k, row in enumerate(re):
        row[k] -= one
    error = 2 * n * (4 * one // c + 2)
    for _ in range(_SQUARINGS):
        if (norm := _norm(re, im)) + error < one:
            return True
        if error > norm:
            return None
        if abs(sum(row[k] for k, row in enumerate(re))) > n * (one + error):
            break
        re, im = ([[x >> bits for x in row] for row in part] for part in product(*[(re, im)] * 2))
        error = ((2 * norm + error) * error >> bits) + 2 * n + 1
    return False


def _norm(re: Table, im: Table) -> int:
    """The largest sum of |Re| + |Im| in a row, which is submultiplicative."""
    return max(sum(map(abs, a)) + sum(map(abs, b)) for a, b in zip(re, im))
