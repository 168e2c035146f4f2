"""The Smith form over Z, Z/m or K[x], with both transforms."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import count, pairwise
from math import gcd
from typing import Any

from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.linear import fields
from casbridge.algorithms.linear.results import Over
from casbridge.algorithms.linear.sparse import smith_with_transforms, without_units
from casbridge.algorithms.polynomial.checks import is_unimodular
from casbridge.algorithms.polynomial.smith import (
    diagonal_matrix,
    smith_by_euclid,
    smith_form,
    smith_transforms,
)
from casbridge.algorithms.results import Checked, Details
from casbridge.backends.interface import Backend
from casbridge.backends.plain.digits import integer_text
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

    Each entry of the diagonal is nonnegative or monic, and divides the next; over Z/m it is 0 or
    divides m. The transforms are computed when first read.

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
    _modulus: int = 0

    def _headline(self) -> str:
        return f"Smith form over {self._ring()}"

    def _ring(self) -> str:
        m, domain = integer_text(self._modulus), domain_of(self._matrix)
        if self._variable is None:
            return f"Z/{m}" if self._modulus else "Z"
        scalars = f"GF({m})" if self._modulus else str(Domain(domain.numbers))
        return f"{scalars}[{self._variable}]" if domain.symbols else scalars

    def _details(self) -> Details:
        return {"ring": self._ring(), "form": self.form}

    def _shown_details(self) -> Details:
        return {"form": self.form}

    def _witnesses(self) -> Details:
        return {"left": self.left, "right": self.right}

    def _invariant(self) -> object:
        return self.form


def smith_over_integers(backend: Backend, matrix: Matrix, modulus: int = 0) -> SmithForm:
    units, core = without_units(integer_rows(matrix))
    rest = backend.integers.smith_diagonal(core) if any(core) else []
    diagonal: list[Scalar] = [
        *[1] * units,
        *(gcd(d, modulus) % modulus if modulus else d for d in rest),
    ]
    return SmithForm(
        form=diagonal_matrix(diagonal, matrix.shape),
        _transforms=Later(backend, _integer_transforms, matrix, modulus),
        _matrix=matrix,
        _modulus=modulus,
    )


def smith_over_field(backend: Backend, matrix: Matrix, over: Over) -> SmithForm:
    return SmithForm(
        form=diagonal_matrix([1] * fields.rank(backend, matrix, over), matrix.shape),
        _transforms=Later(backend, _field_transforms, matrix, over),
        _matrix=matrix,
        _variable="x",
        _modulus=over.modulus,
    )


@stored("field_smith_transforms")
def _field_transforms(backend: Backend, matrix: Matrix, over: Over) -> Transforms:
    by_rows = fields.echelon_form(backend, matrix, over)
    return by_rows.transform, fields.echelon_form(backend, by_rows.form.T, over).transform.T


def smith_over_polynomials(
    backend: Backend, matrix: Matrix, variable: str, prime: int = 0
) -> SmithForm:
    if prime:
        left, form, right = smith_by_euclid(backend, matrix, variable, prime)
        return SmithForm(
            form=form, _transforms=(left, right), _matrix=matrix, _variable=variable, _modulus=prime
        )
    return SmithForm(
        form=smith_form(backend, matrix, variable),
        _transforms=Later(backend, smith_transforms, matrix, variable),
        _matrix=matrix,
        _variable=variable,
    )


@stored("integer_smith_transforms")
def _integer_transforms(backend: Backend, matrix: Matrix, modulus: int = 0) -> Transforms:
    diagonal, left, right = smith_with_transforms(
        backend.integers, integer_rows(matrix), matrix.shape[1]
    )
    if not modulus:
        return Matrix(left), Matrix(right)
    for k, d in enumerate(diagonal):  # d is its gcd with the modulus, times a unit
        common = gcd(d, modulus)
        unit = next(u for u in count(d // common, modulus // common) if gcd(u, modulus) == 1)
        inverse = pow(unit, -1, modulus)
        left[k] = [x * inverse for x in left[k]]
    left, right = ([[x % modulus for x in row] for row in T] for T in (left, right))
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
    return min(entries, default=0) >= 0 and all(
        b % a == 0 if a else not b for a, b in pairwise(entries)
    )
