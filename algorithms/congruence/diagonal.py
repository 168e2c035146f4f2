"""Orthogonal bases by elimination, which takes no roots."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from casbridge.algorithms.congruence.kinds import in_engine, relation, require_self_adjoint
from casbridge.algorithms.congruence.regularize import is_congruence
from casbridge.algorithms.results import Checked, Details, generic_note
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.algorithms.similarity.segre import field_name
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, Scalar, divide
from casbridge.backends.values.scalar import residue


class Orthogonal(NamedTuple):
    """basis†·A·basis is the diagonal matrix of the ``entries``, whose zeros come last.

    For a skew A it has a block [0 1; -1 0] for each two entries 1.
    """

    basis: Mat
    entries: list[Scalar]


def orthogonal_basis(A: Mat, skew: bool = False) -> Orthogonal:
    """For a Hermitian or a symmetric matrix, or a ``skew`` one: Aᵀ = -A."""
    basis, entries = _by_halves(A, skew)
    order = sorted(range(len(entries)), key=lambda k: not entries[k])
    return Orthogonal(basis.select(None, order), [entries[k] for k in order])


def _by_halves(A: Mat, skew: bool) -> Orthogonal:
    """A nonsingular principal block is orthogonal to its Schur complement."""
    field, n = A.field, A.shape[0]
    if A.is_zero():
        return Orthogonal(field.identity(n), [0] * n)
    if n == 1:
        return Orthogonal(field.identity(1), [A.trace()])
    half = range(n // 2)
    inner = A.select(half, half).pivots() or _smallest_pivot(A)
    if len(inner) == n:
        a = A.tolist()[0][1]
        if skew:
            return Orthogonal(field.matrix([[1, 0], [0, divide(1, a)]]), [1, 1])
        c = divide(1, 2 * a)
        return Orthogonal(field.matrix([[1, 1], [c, -c]]), [1, -1])
    rest = sorted(set(range(n)) - set(inner))
    block = A.select(inner, inner)
    X = block.solve(A.select(inner, rest))
    top = _by_halves(block, skew)
    bottom = _by_halves(A.select(rest, rest) - A.select(rest, inner) @ X, skew)
    basis = field.blocks(
        [[top.basis, -(X @ bottom.basis)], [field.zeros(len(rest), len(inner)), bottom.basis]]
    )
    rows = sorted(range(n), key=(inner + rest).__getitem__)
    return Orthogonal(basis.select(rows), top.entries + bottom.entries)


def _smallest_pivot(A: Mat) -> list[int]:
    rows = A.tolist()
    if diagonal := [k for k, row in enumerate(rows) if row[k]]:
        return diagonal[:1]
    return next([i, j] for i, row in enumerate(rows) for j, x in enumerate(row) if x)


def diagonal_matrix(entries: list[Scalar]) -> Matrix:
    return Matrix.direct_sum(Matrix([[x]]) for x in entries)


@stored("CongruenceDiagonal")
@dataclass(frozen=True, repr=False, kw_only=True)
class CongruenceDiagonal(Checked):
    """P*AP (or PᵀAP) = ``form``, a diagonal matrix with its zeros last, for P = ``transform``.

    Both lie in the field of A. The form is not unique, but its numbers of positive, negative and
    zero entries are. ``generic_in`` names the symbols of the input: at special values of them the
    transform may be undefined.

    >>> import casbridge
    >>> casbridge.congruence_diagonal("[1 2; 2 1]").entries
    (1, -3)
    """

    form: Matrix
    transform: Matrix
    generic_in: tuple[str, ...] = ()
    _star: bool
    _field: str = ""

    @property
    def entries(self) -> tuple[Scalar, ...]:
        """The diagonal of the form."""
        return tuple(row[k] for k, row in enumerate(self.form))

    def _headline(self) -> str:
        return f"diagonal form under {relation(self._star)}{self._field}"

    def _details(self) -> Details:
        return {"form": self.form, **generic_note(self.generic_in)}

    def _witnesses(self) -> Details:
        return {"transform": self.transform}

    def _invariant(self) -> object:
        return self.form


def congruence_diagonal(
    backend: Backend, matrix: Matrix, star: bool, prime: int = 0
) -> CongruenceDiagonal:
    (A,) = (
        over_own_field(backend, matrix, prime=prime)
        if prime
        else in_engine(backend, matrix, star=star)
    )
    require_self_adjoint(A, matrix, "A", star)
    basis, entries = orthogonal_basis(A)
    return CongruenceDiagonal(
        form=diagonal_matrix([residue(x, prime) for x in entries] if prime else entries),
        transform=basis.value(),
        generic_in=A.field.domain.parameters,
        _star=star,
        _field=f" over {field_name(prime)}" if prime else "",
    )


def is_congruence_diagonal(A: Matrix, found: CongruenceDiagonal) -> bool:
    """Recheck the equation, the shape of the form and invertibility, on no backend."""
    return found.form == diagonal_matrix(list(found.entries)) and is_congruence(
        A, found.transform, found.form, found._star
    )
