"""Kernels, echelon forms and equations over a field."""

from __future__ import annotations

from fractions import Fraction

from casbridge.algorithms.generic import later_nonzero, nonzero
from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.algorithms.lazy import Later
from casbridge.algorithms.linear.results import EchelonForm, Over, Solution
from casbridge.algorithms.linear.sparse import is_sparse, without_units
from casbridge.backends.interface import Backend, Mat, SingularMatrix
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, Scalar, domain_of
from casbridge.backends.values.functions import in_atoms
from casbridge.backends.values.matrix import is_integer
from casbridge.backends.values.polynomial import fraction_parts


def rank(backend: Backend, A: Matrix, over: Over) -> int:
    units = 0
    if is_integer(A) and is_sparse(rows := integer_rows(A)):
        units, core = without_units(rows)
        A = Matrix(core)
    return units + over.field(backend, A).matrix(A).rank()


def null_space(backend: Backend, A: Matrix, over: Over) -> Matrix:
    return _cleared(over.field(backend, A).matrix(A).echelon_kernel()[0])


def _cleared(basis: Mat) -> Matrix:
    if basis.field.domain.characteristic:
        return basis.value()
    cleared = basis.primitive_columns().value()
    if basis.field.domain.numbers.degree > 2 and not basis.field.is_closed:
        # An engine may have cleared them in a primitive element, and not in the roots as written.
        cleared = Matrix(map(basis.field.primitive_vector, cleared.T), cleared.shape[0]).T
    return with_positive_heads(cleared)


def with_positive_heads(basis: Matrix) -> Matrix:
    """Each column with the sign that is written first a plus."""

    def signed(column: tuple[Scalar, ...]) -> list[Scalar]:
        head = next(filter(None, column))
        if isinstance(head, int | Fraction):
            is_negative = head < 0
        else:
            is_negative = str(fraction_parts(in_atoms(head))[0]).startswith("-")
        return [-x for x in column] if is_negative else list(column)

    return Matrix(map(signed, basis.T), basis.shape[0]).T


def echelon_form(backend: Backend, A: Matrix, over: Over) -> EchelonForm:
    field = over.field(backend, A)
    reduced, pivots = field.matrix(A).rref()
    zeros = [[0] * A.shape[1]] * (A.shape[0] - len(pivots))
    symbols = field.domain.parameters
    return EchelonForm(
        form=Matrix([*reduced.tolist(), *zeros], A.shape[1]),
        pivots=tuple(pivots),
        transform=Later(backend, _transform, A, pivots, over),
        nonzero=Later(backend, _nonzero_for_echelon, A, pivots) if symbols else (),
        generic_in=symbols,
        _over=over,
    )


def _completed(backend: Backend, A: Matrix, pivots: list[int], over: Over) -> Mat:
    """The pivot columns, and then unit vectors that make a basis with them."""
    field = over.field(backend, A)
    columns, height = field.matrix(A).select(None, pivots), A.shape[0]
    others = sorted(set(range(height)) - set(columns.T.pivots()))
    return field.hstack([columns, field.identity(height).select(None, others)])


@stored("echelon_transform")
def _transform(backend: Backend, A: Matrix, pivots: list[int], over: Over) -> Matrix:
    return _completed(backend, A, pivots, over).inverse().value()


@stored("echelon_nonzero")
def _nonzero_for_echelon(backend: Backend, A: Matrix, pivots: list[int]) -> tuple[Scalar, ...]:
    basis = _completed(backend, A, pivots, Over()).value()
    if not domain_of(A).has_functions:
        return nonzero(backend, [basis], [A])
    inverse = basis.inv()  # an identity may bring a new denominator into it
    return nonzero(backend, [basis], [A, inverse, inverse @ A])


def solve(backend: Backend, A: Matrix, B: Matrix, over: Over) -> Solution:
    field = over.field(backend, A, B)
    M, right, symbols = field.matrix(A), field.matrix(B), field.domain.parameters
    if (found := _solved(M, right)) is None:
        y, value = obstruction(M, right)
        needed = later_nonzero(backend, [Matrix([[value]])], [A, B, y])
        return Solution(obstruction=y, nonzero=needed, generic_in=symbols, _over=over)
    X, kernel = found[0].value(), _cleared(found[1])
    needed = later_nonzero(backend, [A, kernel], [B, X]) if symbols else ()
    return Solution(particular=X, kernel=kernel, nonzero=needed, generic_in=symbols, _over=over)


def _solved(A: Mat, B: Mat) -> tuple[Mat, Mat] | None:
    """The solution whose free unknowns are 0, and the kernel, from one elimination."""
    (height, n), count = A.shape, B.shape[1]
    if height == n and not A.field.domain.symbols:  # the engines lift such a solution p-adically
        try:
            return A.solve(B), A.field.zeros(n, 0)
        except SingularMatrix:
            pass
    basis, free = A.field.hstack([A, B]).echelon_kernel()
    nullity = sum(j < n for j in free)
    if len(free) < nullity + count:
        return None
    particular = -basis.select(range(n), range(nullity, len(free)))
    return particular, basis.select(range(n), range(nullity))


def obstruction(A: Mat, B: Mat) -> tuple[Matrix, Scalar]:
    """A row y with y·A = 0, and the first entry of y·B that is not 0."""
    rows = _cleared(A.T.echelon_kernel()[0]).T
    values = (A.field.matrix(rows) @ B).tolist()
    k = next(k for k, row in enumerate(values) if any(row))
    return rows[k, :], next(filter(None, values[k]))


def pseudoinverse(backend: Backend, A: Matrix) -> Matrix:
    """R·(C·A·R)⁻¹·C, where the columns of R and the rows of C are bases of those of A*."""
    adjoint = A.H
    field = backend.field(domain_of(A, adjoint))
    M, star = field.matrix(A), field.matrix(adjoint)
    columns, rows = star.pivots(), M.pivots()
    R = field.identity(len(rows)) if len(rows) == A.shape[1] else star.select(None, columns)
    C = field.identity(len(rows)) if len(rows) == A.shape[0] else star.select(rows)
    return (R @ (C @ M @ R).solve(C)).value()
