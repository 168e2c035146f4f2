"""Kernels, echelon forms and equations over Z and Z/m."""

from __future__ import annotations

from fractions import Fraction
from itertools import chain
from typing import cast

from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.algorithms.lazy import Later
from casbridge.algorithms.linear import fields
from casbridge.algorithms.linear.hermite import hermite
from casbridge.algorithms.linear.results import EchelonForm, Over, Solution
from casbridge.algorithms.linear.smith import smith_over_integers
from casbridge.backends.interface import Backend
from casbridge.backends.plain.integer_matrices import (
    Table,
    Vectors,
    beside,
    identity,
    leading_column,
)
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix
from casbridge.backends.values.matrix import is_integer, mapped


def rank(backend: Backend, A: Matrix, over: Over) -> int:
    if not over.modulus:
        return fields.rank(backend, A, over)
    return sum(map(any, smith_over_integers(backend, A, over.modulus).form))


def _form(backend: Backend, rows: Vectors, modulus: int) -> Table:
    """The nonzero rows of Hermite's form, or of Howell's."""
    if not (modulus and rows and rows[0]):
        return hermite(backend, rows)
    basis = backend.integers.hermite_modulo(rows, modulus)
    return [row for k, row in enumerate(basis) if row[k] != modulus]


def echelon_form(backend: Backend, A: Matrix, over: Over) -> EchelonForm:
    rows = _form(backend, integer_rows(A), over.modulus)
    form = Matrix([*rows, *[[0] * A.shape[1]] * (A.shape[0] - len(rows))], A.shape[1])
    return EchelonForm(
        form=form,
        pivots=tuple(map(leading_column, rows)),
        transform=Later(backend, _transform, A, over.modulus, form.shape[0]),
        nonzero=(),
        _over=over,
    )


@stored("hermite_transform")
def _transform(backend: Backend, A: Matrix, modulus: int, count: int) -> Matrix:
    height, width = A.shape
    both = _form(backend, beside(integer_rows(A), identity(height)), modulus)
    return Matrix((row[width:] for row in both[:count]), height)


def _kernel(backend: Backend, rows: Vectors, width: int, modulus: int) -> Table:
    """In Hermite's or Howell's form."""
    if not (rows and width):
        return identity(width)
    integers = backend.integers
    return integers.kernel_modulo(rows, modulus) if modulus else integers.kernel(rows)


def _columns(backend: Backend, basis: Table, height: int, modulus: int) -> Matrix:
    if modulus or not basis:
        return Matrix(basis, height).T
    return fields.with_positive_heads(Matrix(backend.integers.lll(basis)).T)


def null_space(backend: Backend, A: Matrix, over: Over) -> Matrix:
    height, width = A.shape
    if not over.modulus and height >= width - 1:
        line = fields.null_space(backend, A, Over())
        if line.shape[1] <= 1:
            return line
    return _columns(
        backend, _kernel(backend, integer_rows(A), width, over.modulus), width, over.modulus
    )


def solve(backend: Backend, A: Matrix, B: Matrix, over: Over) -> Solution:
    """There is a solution just when the form of the kernel of [-B | A] starts with I."""
    n, count, modulus = A.shape[1], B.shape[1], over.modulus
    if not modulus:
        rational = fields.solve(backend, A, B, Over())
        if (y := rational.obstruction) is not None:
            y = y / (2 * next(filter(None, chain(*y @ B))))
            return Solution(obstruction=y, nonzero=(), _over=over)
        if not rational.kernel.shape[1] and is_integer(X := cast(Matrix, rational.particular)):
            return Solution(particular=X, kernel=rational.kernel, nonzero=(), _over=over)
    basis = _kernel(backend, beside(integer_rows(-B), integer_rows(A)), count + n, modulus)
    if [row[:count] for row in basis[:count]] != identity(count):
        y = _modular_obstruction(backend, A, B, modulus) if modulus else _obstruction(backend, A, B)
        return Solution(obstruction=y, nonzero=(), _over=over)
    tails = [row[count:] for row in basis]
    X, kernel = Matrix(tails[:count], n).T, _columns(backend, tails[count:], n, modulus)
    X = X if modulus else _shortened(backend, X, kernel)
    return Solution(particular=X, kernel=kernel, nonzero=(), _over=over)


def _shortened(backend: Backend, X: Matrix, kernel: Matrix) -> Matrix:
    """Less a near point of the lattice, by Babai's rounding."""
    field = backend.rationals
    K, start = field.matrix(kernel), field.matrix(X)
    nearest = mapped((K.T @ K).solve(K.T @ start).value(), lambda x: round(cast(Fraction, x)))
    return (start - K @ field.matrix(nearest)).value()


def _obstruction(backend: Backend, A: Matrix, B: Matrix) -> Matrix:
    """A coordinate on the lattice of A's columns, which is a fraction for a column of B."""
    field, height = backend.rationals, A.shape[0]
    basis = field.matrix(hermite(backend, integer_rows(A.T)), height)
    dual = basis.solve_any(field.identity(basis.shape[0]))
    assert dual is not None
    values = (dual.T @ field.matrix(B)).value()
    k = next(k for k in range(values.shape[0]) if not is_integer(values[k, :]))
    return mapped(dual.T.select([k]).value(), lambda x: cast(Fraction, x) % 1)


def _modular_obstruction(backend: Backend, A: Matrix, B: Matrix, modulus: int) -> Matrix:
    rows = _kernel(backend, integer_rows(A.T), A.shape[0], modulus)
    values = backend.integers.multiply(rows, integer_rows(B), modulus)
    return Matrix([next(y for y, value in zip(rows, values) if any(value))])
