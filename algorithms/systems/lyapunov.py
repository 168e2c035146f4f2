"""The stability of a large matrix of numbers, proven without its characteristic polynomial.

If P is symmetric and AᵀPE + EᵀPA is negative definite, no eigenvalue of sE - A lies on the
imaginary axis, and all lie to its left just if P is positive definite (Lyapunov; Ostrowski and
Schneider). Floating point only suggests P. Intervals prove both facts, or nothing is claimed.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from casbridge.backends.values import AlgebraicNumber, Matrix
from casbridge.backends.values.matrix import is_rational

LARGE_ORDER = 12  # below it, the exact test is quicker than importing NumPy

_ULP = 2.0**-52  # the relative error of one operation, in any rounding mode
_TINY = 2.0**-500  # exceeds all that underflow can lose
_STEPS = 60


class _Balls(NamedTuple):
    """The matrices within ``radius`` of ``middle``, entry by entry. A sum of n products, in any
    order, is off by at most (n + 2)·ulp of the sum of their sizes (Higham, "Accuracy and Stability
    of Numerical Algorithms", chapter 3)."""

    middle: Any
    radius: Any

    @property
    def T(self) -> _Balls:
        return _Balls(self.middle.T, self.radius.T)

    def plus(self, other: _Balls, sign: int = 1) -> _Balls:
        middle = self.middle + sign * other.middle
        return _padded(middle, self.radius + other.radius + _ULP * abs(middle))

    def __matmul__(self, other: _Balls) -> _Balls:
        sizes, error = abs(other.middle), (len(other.middle) + 2) * _ULP
        radius = abs(self.middle) @ (error * sizes + other.radius + _TINY)
        return _padded(self.middle @ other.middle, radius + self.radius @ (sizes + other.radius))


def _padded(middle: Any, radius: Any) -> _Balls:
    """With room for the roundings in the radius itself."""
    return _Balls(middle, radius * (1 + 2.0**-20) + _TINY)


def _exact(middle: Any) -> _Balls:
    return _Balls(middle, 0 * abs(middle))


def proven_stability(A: Matrix, discrete: bool, E: Matrix | None = None) -> bool | None:
    """Whether sE - A has only finite eigenvalues, all in the open left half-plane or the open unit
    disc. None leaves it to the exact test: for a small matrix, symbols, an eigenvalue too near the
    edge, or if NumPy is not installed."""
    if A.shape[0] < LARGE_ORDER:
        return None
    try:
        import numpy
    except ImportError:
        return None
    with numpy.errstate(all="ignore"), suppress(numpy.linalg.LinAlgError, OverflowError):
        given = [A] if E is None else [A, E]
        if not all(map(is_rational, given)):
            entries = (x for M in given for row in M for x in row)
            if not all(isinstance(x, int | Fraction | AlgebraicNumber) for x in entries):
                return None
        F, G = _enclosed(numpy, given)
        if discrete:  # Cayley's transform
            F, G = F.plus(G, -1), F.plus(G)
        P = _suggested(numpy, F.middle, G.middle)
        half = F.T @ _exact(-P) @ G
        if not _is_definite(numpy, half.plus(half.T)):
            return None
        if _is_definite(numpy, _exact(P)):
            return True
        scale = _unit_scale(numpy, P)
        v = _exact(scale[:, None] * numpy.linalg.eigh(P * scale * scale[:, None])[1][:, :1])
        value = v.T @ _exact(P) @ v
        if value.middle[0, 0] < -value.radius[0, 0]:
            return False
    return None


def _enclosed(numpy: Any, given: list[Matrix]) -> tuple[_Balls, _Balls]:
    """A and E. X + iY becomes [X -Y; Y X], which has the conjugate eigenvalues as well."""
    if all(map(is_rational, given)):
        arrays = [numpy.array(M.tolist(), float) for M in given]
        sizes = list(map(abs, arrays))
    else:  # ``approx`` is right to its digits
        near = [numpy.array([[_near(x) for x in row] for row in M]) for M in given]
        arrays = [numpy.block([[Z.real, -Z.imag], [Z.imag, Z.real]]) for Z in near]
        sizes = [numpy.tile(abs(Z), (2, 2)) for Z in near]
    A, *E = (_padded(M, 2 * _ULP * size) for M, size in zip(arrays, sizes))
    return A, E[0] if E else _exact(numpy.eye(len(A.middle)))


def _near(x: Any) -> complex:
    return complex(x.approx(20) if isinstance(x, AlgebraicNumber) else x)


def _suggested(numpy: Any, A: Any, E: Any) -> Any:
    """P, by Roberts' iteration for the sign of E⁻¹A, in units that balance that matrix."""
    inverse = numpy.linalg.inv(E)
    S = inverse @ A
    units = _balancing(numpy, S)
    S, Q = S * units / units[:, None], numpy.eye(len(A))
    for _ in range(_STEPS):
        R = numpy.linalg.inv(S)
        c = (numpy.linalg.norm(R) / numpy.linalg.norm(S)) ** 0.5
        S, Q, before = (c * S + R / c) / 2, (c * Q + R.T @ Q @ R / c) / 2, S
        if not numpy.linalg.norm(S - before) > 1e-9 * numpy.linalg.norm(S):
            break
    P = -inverse.T @ (Q @ S / units / units[:, None]) @ inverse
    return numpy.triu(P) + numpy.triu(P, 1).T


def _balancing(numpy: Any, A: Any) -> Any:
    """Units of the states in which each row is about as large as its column."""
    sizes, units = abs(A), numpy.ones(len(A))
    for _ in range(_STEPS):
        scaled = sizes * units / units[:, None]
        units *= (scaled.sum(axis=1) / scaled.sum(axis=0)) ** 0.25
    return numpy.where(numpy.isfinite(units) & (units > 0), units, 1)


def _unit_scale(numpy: Any, W: Any) -> Any:
    """The diagonal D for which DWD has about ±1 on its diagonal."""
    return numpy.ldexp(1.0, -numpy.frexp(W.diagonal())[1] // 2)


def _is_definite(numpy: Any, W: _Balls) -> bool:
    """Whether each symmetric matrix in W is positive definite: some DWD is LLᵀ and a remainder
    whose Gershgorin discs lie to the right of 0."""
    D = _exact(numpy.diag(_unit_scale(numpy, W.middle)))
    W = D @ W @ D
    if not (least := numpy.linalg.eigvalsh(W.middle)[0]) > 0:
        return False
    L = _exact(numpy.linalg.cholesky(W.middle - 0.9 * least * numpy.eye(len(W.middle))))
    middle, radius = W.plus(L @ L.T, -1)
    centres = middle.diagonal()
    discs = _padded(centres, (abs(middle - numpy.diag(centres)) + radius).sum(axis=1))
    return bool((discs.middle > discs.radius).all())
