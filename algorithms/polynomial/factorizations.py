"""Kublanovskaya's factorizations of a matrix in one variable (§2.1, §2.1.2), as results."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.polynomial.checks import degree, is_polynomial, is_unimodular
from casbridge.algorithms.polynomial.hermite import hermite_form
from casbridge.algorithms.polynomial.minimal_basis import minimal_basis
from casbridge.algorithms.polynomial.polymat import PolyMat
from casbridge.algorithms.polynomial.rank_factorization import RankFactorization
from casbridge.algorithms.results import Checked, Details
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, Scalar, linear
from casbridge.backends.values.polynomial import as_polynomial


@stored("DeltaW")
@dataclass(frozen=True, repr=False, kw_only=True)
class DeltaW(Checked):
    """F·W = [delta, 0], where W is unimodular and ``delta`` has full column ``rank``.

    The last columns of W are ``null_basis(F)``.

    >>> import casbridge
    >>> F = casbridge.matrix("[x x^2]")
    >>> found = casbridge.delta_w(F)
    >>> found.rank, F @ found.W == [[found.delta[0, 0], 0]]
    (1, True)
    """

    rank: int
    delta: Matrix
    W: Matrix

    def _headline(self) -> str:
        return "F·W = [delta, 0]"

    def _details(self) -> Details:
        return {"rank": self.rank, "delta": self.delta, "W": self.W}

    def _invariant(self) -> object:
        return self.delta


@stored("NablaV")
@dataclass(frozen=True, repr=False, kw_only=True)
class NablaV(Checked):
    """F = nabla·V, where ``nabla`` has full column ``rank`` and V has no finite eigenvalues.

    >>> import casbridge
    >>> F = casbridge.matrix("[x x^2]")
    >>> found = casbridge.nabla_v(F)
    >>> found.rank, found.nabla @ found.V == F
    (1, True)
    """

    rank: int
    nabla: Matrix
    V: Matrix
    _right_inverse: Lazy[Matrix] = Lazy()

    def _headline(self) -> str:
        return "F = nabla·V"

    def _details(self) -> Details:
        return {"rank": self.rank, "nabla": self.nabla, "V": self.V}

    def _invariant(self) -> object:
        return self.nabla, self.V


@stored("TrapezoidalForm")
@dataclass(frozen=True, repr=False, kw_only=True)
class TrapezoidalForm(Checked):
    """left·F·right = form, for a permutation ``left`` and a unimodular ``right``.

    The form is zero above its diagonal and past ``rank`` columns. Its diagonal entries are monic,
    and of higher degree than those to their left.

    >>> import casbridge
    >>> F = casbridge.matrix("[x x^2; 1 1]")
    >>> found = casbridge.trapezoidal_form(F)
    >>> found.left @ F @ found.right == found.form, found.form[0, 1]
    (True, 0)
    """

    rank: int
    form: Matrix
    left: Matrix
    right: Matrix

    def _headline(self) -> str:
        return "lower trapezoidal form"

    def _details(self) -> Details:
        return {"rank": self.rank, "form": self.form}

    def _witnesses(self) -> Details:
        return {"left": self.left, "right": self.right}

    def _invariant(self) -> object:
        return self.form


def _is_reduced(row: Sequence[Scalar]) -> bool:
    """Whether the last entry is monic, and of higher degree than the others."""
    terms = as_polynomial(row[-1]).terms
    return terms[max(terms)] == 1 and all(degree(x) < degree(row[-1]) for x in row[:-1])


def null_basis(backend: Backend, matrix: Matrix, variable: str) -> Matrix:
    return minimal_basis(PolyMat.read(backend, matrix, variable)).value(variable)


def delta_w(backend: Backend, matrix: Matrix, variable: str) -> DeltaW:
    split = RankFactorization(PolyMat.read(backend, matrix, variable))
    delta, W = split.delta.value(variable), split.W.value(variable)
    return DeltaW(rank=split.rank, delta=delta, W=W)


def nabla_v(backend: Backend, matrix: Matrix, variable: str) -> NablaV:
    split = RankFactorization(PolyMat.read(backend, matrix, variable))
    return NablaV(
        rank=split.rank,
        nabla=split.delta.value(variable),
        V=split.V.value(variable),
        _right_inverse=Later(backend, _right_inverse, matrix, variable),
    )


def trapezoidal_form(backend: Backend, matrix: Matrix, variable: str) -> TrapezoidalForm:
    split = RankFactorization(PolyMat.read(backend, matrix, variable))
    (m, n), independent = matrix.shape, split.delta.T.echelon()
    others = [i for i in range(m) if i not in independent.columns]
    top = split.delta.select(independent.columns).T
    hermite = hermite_form(top)
    transform = hermite.over_nonsingular(top).T
    rows = hermite.T.rows + (split.delta.select(others) @ transform).rows
    return TrapezoidalForm(
        rank=split.rank,
        form=Matrix([*(f.value(variable) for f in row), *[0] * (n - split.rank)] for row in rows),
        left=Matrix([int(i == j) for j in range(m)] for i in independent.columns + others),
        right=split.W_times(transform).value(variable),
    )


@stored("right_inverse")
def _right_inverse(backend: Backend, matrix: Matrix, variable: str) -> Matrix:
    return RankFactorization(PolyMat.read(backend, matrix, variable)).right_inverse.value(variable)


def is_delta_w(F: Matrix, found: DeltaW) -> bool:
    """Recheck the equation, the rank and that W is unimodular, on no backend."""
    zeros = [0] * (F.shape[1] - found.rank)
    padded = Matrix([*row, *zeros] for row in found.delta)
    return (
        linear.products_agree([F, found.W], [padded])
        and linear.are_independent(found.delta.T.tolist())
        and is_unimodular(found.W)
    )


def is_nabla_v(F: Matrix, found: NablaV) -> bool:
    """Recheck the equation, the rank and that V has a polynomial inverse, on no backend."""
    return (
        linear.products_agree([found.nabla, found.V], [F])
        and linear.are_independent(found.nabla.T.tolist())
        and all(map(is_polynomial, (found.V, found._right_inverse)))
        and linear.products_agree([found.V, found._right_inverse], [Matrix.identity(found.rank)])
    )


def is_trapezoidal_form(F: Matrix, found: TrapezoidalForm) -> bool:
    """Recheck the equation, the shape of the form and both transforms, on no backend."""
    rows = found.form.tolist()
    units = set(Matrix.identity(len(rows)))
    return (
        linear.products_agree([found.left, F, found.right], [found.form])
        and 0 <= found.rank <= min(found.form.shape)
        and all(rows[k][k] for k in range(found.rank))
        and not any(any(row[min(i + 1, found.rank) :]) for i, row in enumerate(rows))
        and all(_is_reduced(rows[k][: k + 1]) for k in range(found.rank))
        and set(found.left) == units
        and is_unimodular(found.right)
    )
