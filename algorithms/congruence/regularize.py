"""The SN-decomposition: a nonsingular matrix and nilpotent Jordan blocks, by congruence."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from casbridge.algorithms.congruence.gaussian import transformed
from casbridge.algorithms.congruence.kinds import in_engine, relation
from casbridge.algorithms.congruence.singular_part import Progress, Splitting
from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.results import Checked, Details, generic_note
from casbridge.algorithms.similarity.blocks import Sizes
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, Scalar, linear


def jordan_block(eigenvalue: Scalar, size: int) -> Matrix:
    return Matrix(
        [eigenvalue if j == k else int(j == k + 1) for j in range(size)] for k in range(size)
    )


@stored("Regularization")
@dataclass(frozen=True, repr=False, kw_only=True)
class Regularization(Checked):
    """P*AP (or PᵀAP) = ``form`` = ``regular`` ⊕ J_sizes[0] ⊕ …, for P = ``transform``.

    ``sizes`` is unique, and the nonsingular ``regular`` is unique up to congruence. ``transform``
    is computed when first read. ``generic_in`` names the symbols of the input: the sizes may
    change at special values of them.

    >>> import casbridge
    >>> casbridge.regularize("[0 1 0; 0 0 0; 0 0 5]").form.tolist()
    [[5, 0, 0], [0, 0, 1], [0, 0, 0]]
    """

    regular: Matrix
    sizes: Sizes
    transform: Lazy[Matrix] = Lazy()
    generic_in: tuple[str, ...] = ()
    _star: bool

    @property
    def form(self) -> Matrix:
        return Matrix.direct_sum([self.regular, *(jordan_block(0, size) for size in self.sizes)])

    def _headline(self) -> str:
        order = self.regular.shape[0]
        return f"SN-decomposition under {relation(self._star)}: a regular part of order {order}"

    def _details(self) -> Details:
        return {"regular": self.regular, **self._shown_details()}

    def _shown_details(self) -> Details:
        return {"sizes": self.sizes, "form": self.form, **generic_note(self.generic_in)}

    def _witnesses(self) -> Details:
        return {"transform": self.transform}

    def _invariant(self) -> object:
        return self.sizes


def is_congruence(A: Matrix, P: Matrix, B: Matrix, star: bool) -> bool:
    """Whether P is invertible and P†AP = B, in plain Python."""
    if P.shape != A.shape:
        return False
    if Matrix.identity(P.shape[0]) == P:
        return A == B
    return linear.is_invertible(P) and transformed(A, P, star) == B


def regularize(backend: Backend, matrix: Matrix, star: bool) -> Regularization:
    (A,) = in_engine(backend, matrix, star=star)
    splitting = Splitting(A, star)
    return Regularization(
        regular=splitting.regular.value() if splitting.sizes else matrix,
        sizes=splitting.sizes,
        transform=Later(backend, _transform, matrix, star, splitting.progress()),
        generic_in=A.field.domain.parameters,
        _star=star,
    )


@stored("regularizing_transform")
def _transform(
    backend: Backend, matrix: Matrix, star: bool, progress: Progress | None = None
) -> Matrix:
    (A,) = in_engine(backend, matrix, star=star)
    return Splitting(A, star, progress).transform.value()


def is_regularization(A: Matrix, found: Regularization) -> bool:
    """Recheck the equation, and that the transform and the regular part are invertible, on
    no backend. The decomposition is unique, so this proves the sizes."""
    return (
        is_congruence(A, found.transform, found.form, found._star)
        and linear.is_invertible(found.regular)
        and all(a >= b for a, b in pairwise((*found.sizes, 1)))
    )
