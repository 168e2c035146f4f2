"""The Smith form over Z or K[x], with both transforms."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.polynomial.checks import is_unimodular
from casbridge.algorithms.polynomial.smith import diagonal_matrix, smith_form, smith_transforms
from casbridge.algorithms.results import Checked, Details
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Domain, Matrix, Scalar, domain_of, linear
from casbridge.backends.values.matrix import is_integer, rows_of
from casbridge.backends.values.polynomial import as_polynomial
from casbridge.backends.values.residues import reduce

Transforms = tuple[Matrix, Matrix]


class _Transform(Lazy[Matrix]):
    """A field that is one of the form's two transforms, unless it is given."""

    def __init__(self, place: int) -> None:
        self._place = place

    def __get__(self, instance: Any, owner: type) -> Any:
        if instance is None:
            return None
        given = vars(instance).get(("left", "right")[self._place])
        return instance._transforms[self._place] if given is None else given


@stored("SmithForm")
@dataclass(frozen=True, repr=False, kw_only=True)
class SmithForm(Checked):
    """left·A·right = ``form``, where ``left`` and ``right`` are invertible over the ring.

    Each entry of the diagonal is nonnegative or monic, and divides the next. The transforms
    are computed when first read.

    >>> import casbridge
    >>> casbridge.smith_form([[2, 0], [0, 3]]).form.tolist()
    [[1, 0], [0, 6]]
    """

    form: Matrix
    left: _Transform = _Transform(0)
    right: _Transform = _Transform(1)
    _transforms: Lazy[Transforms] = Lazy()
    _matrix: Matrix = field(compare=False)
    _variable: str | None = None

    def _headline(self) -> str:
        return f"Smith form over {self._ring()}"

    def _ring(self) -> str:
        if self._variable is None:
            return "Z"
        return f"{Domain(domain_of(self._matrix).numbers)}[{self._variable}]"

    def _details(self) -> Details:
        return {"ring": self._ring(), "form": self.form}

    def _shown_details(self) -> Details:
        return {"form": self.form}

    def _witnesses(self) -> Details:
        return {"left": self.left, "right": self.right}

    def _invariant(self) -> object:
        return self.form


def smith_over_integers(backend: Backend, matrix: Matrix) -> SmithForm:
    diagonal: list[Scalar] = [*backend.integers.smith_diagonal(integer_rows(matrix))]
    return SmithForm(
        form=diagonal_matrix(diagonal, matrix.shape),
        _transforms=Later(backend, _integer_transforms, matrix),
        _matrix=matrix,
    )


def smith_over_polynomials(backend: Backend, matrix: Matrix, variable: str) -> SmithForm:
    return SmithForm(
        form=smith_form(backend, matrix, variable),
        _transforms=Later(backend, smith_transforms, matrix, variable),
        _matrix=matrix,
        _variable=variable,
    )


@stored("integer_smith_transforms")
def _integer_transforms(backend: Backend, matrix: Matrix) -> Transforms:
    _, left, right = backend.integers.smith(integer_rows(matrix))
    return Matrix(left), Matrix(right)


def _is_monic_chain(diagonal: list[Scalar], variable: str) -> bool:
    lists = [as_polynomial(x).coefficients(variable) for x in diagonal]
    return all(f[-1] == 1 for f in lists if f) and all(
        not any(reduce(g, f)) if f else not g for f, g in pairwise(lists)
    )


def is_smith_form(A: Matrix, found: SmithForm) -> bool:
    """Recheck the equation, the divisibility and the transforms' determinants."""
    form, (rows, columns) = found.form, A.shape
    if not linear.products_agree([found.left, A, found.right], [form]):
        return False
    diagonal = [form[k, k] for k in range(min(rows, columns))]
    if form != diagonal_matrix(diagonal, (rows, columns)):
        return False
    if found._variable is not None:
        return _is_monic_chain(diagonal, found._variable) and all(
            map(is_unimodular, (found.left, found.right))
        )
    if not all(
        is_integer(T) and linear.determinant(rows_of(T)) in (1, -1)
        for T in (found.left, found.right)
    ):
        return False
    entries = [row[k] for k, row in enumerate(integer_rows(form)[:columns])]
    return min(entries) >= 0 and all(b % a == 0 if a else not b for a, b in pairwise(entries))
