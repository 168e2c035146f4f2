"""The equations of Sylvester, A·X + X·B = C, and of Stein, X - A·X·B = C."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain

from casbridge.algorithms.generic import later_nonzero
from casbridge.algorithms.linear import fields
from casbridge.algorithms.linear.results import Over, Solution
from casbridge.backends.interface import Backend, Mat, SingularMatrix
from casbridge.backends.values import Matrix, domain_of


def lyapunov_terms(A: Matrix, Q: Matrix, discrete: bool) -> tuple[Matrix, Matrix, Matrix, bool]:
    """Lyapunov's equation as one of these two."""
    return A, A.H, Q if discrete else -Q, discrete


def lyapunov(backend: Backend, A: Matrix, Q: Matrix, discrete: bool) -> Solution:
    found = sylvester(backend, *lyapunov_terms(A, Q, discrete))
    if (X := found.particular) is not None and found.kernel and Q == Q.H:
        X, unknowns = (X + X.H) / 2, flattened(*found.kernel)
        needed = later_nonzero(backend, [operator(A, A.H, discrete), unknowns], [Q, X])
        return replace(found, particular=X, nonzero=needed)
    return found


def sylvester(backend: Backend, A: Matrix, B: Matrix, C: Matrix, is_stein: bool) -> Solution:
    field = backend.field(domain_of(A, B, C))
    S, P = _eliminated(field.matrix(A), field.matrix(B), field.matrix(C), is_stein)
    try:
        X = P.T.solve(S.T).T.value()
    except SingularMatrix:
        return _by_unknowns(backend, A, B, C, is_stein)
    symbols = field.domain.parameters
    needed = later_nonzero(backend, [P.value()], [A, B, C, X]) if symbols else ()
    return Solution(particular=X, kernel=(), nonzero=needed, generic_in=symbols)


def _eliminated(A: Mat, B: Mat, C: Mat, is_stein: bool) -> tuple[Mat, Mat]:
    """S and P with X·P = S, by Horner's rule on A's characteristic polynomial, which removes the
    factors on the left of X (Jameson). P is singular just when the equation is."""
    field = A.field
    S, P = field.zeros(*C.shape), field.identity(B.shape[0])
    power = P
    for c in reversed(A.charpoly().coefficients()[:-1]):
        if is_stein:
            power = power @ B
            S, P = A @ S @ B + C @ P, P + power.scaled(c)
        else:
            S, P = A @ S - C @ P, (-(P @ B)).shifted(c)
    return S, P


def operator(A: Matrix, B: Matrix, is_stein: bool) -> Matrix:
    """The left side, as it acts on the entries of X taken row by row."""
    first, second = Matrix.identity(A.shape[0]), Matrix.identity(B.shape[0])
    return first.kron(second) - A.kron(B.T) if is_stein else A.kron(second) + first.kron(B.T)


def flattened(*matrices: Matrix) -> Matrix:
    """Each as a column."""
    return Matrix(chain(*M) for M in matrices).T


def _by_unknowns(backend: Backend, A: Matrix, B: Matrix, C: Matrix, is_stein: bool) -> Solution:
    found = fields.solve(backend, operator(A, B, is_stein), flattened(C), Over())
    width = C.shape[1]

    def folded(vector: Matrix) -> Matrix:
        entries = list(chain(*vector))
        return Matrix(entries[k : k + width] for k in range(0, len(entries), width))

    unread = vars(found)["nonzero"]
    if found.obstruction is not None:
        return replace(found, obstruction=folded(found.obstruction), nonzero=unread)
    assert found.particular is not None
    kernel = tuple(folded(Matrix([column])) for column in found.kernel.T)
    return replace(found, particular=folded(found.particular), kernel=kernel, nonzero=unread)
