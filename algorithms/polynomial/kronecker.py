"""Finite eigenvalues of a polynomial matrix, and Kronecker's form of a pencil."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from casbridge.algorithms.generic import nonzero, proviso
from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.polynomial.kronecker_bases import kronecker_bases, kronecker_form
from casbridge.algorithms.polynomial.polymat import PolyMat
from casbridge.algorithms.polynomial.staircase import finite_part, pencil_structure
from casbridge.algorithms.results import Checked, Details
from casbridge.algorithms.similarity.blocks import (
    Primary,
    Sizes,
    invariant_factors,
    primary_structure,
)
from casbridge.algorithms.similarity.eigenvalues import ordered_roots
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.backends.errors import Unsupported
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Element, Matrix, Scalar, domain_of

Eigenvalues = tuple[tuple[Element, Sizes], ...]
Pair = tuple[Matrix, Matrix]
FOR_SPECIAL_VALUES = "put them in with .subs(); cases(rank, …) finds where a rank drops"


@dataclass(frozen=True, repr=False)
class Structure(Checked):
    """What a pencil and a polynomial matrix of any degree have in common."""

    rank: int
    right_indices: tuple[int, ...]
    left_indices: tuple[int, ...]
    finite: Eigenvalues
    infinite: Sizes
    generic_in: tuple[str, ...] = field(default=(), compare=False, kw_only=True)
    _nonzero: Later[tuple[Scalar, ...]] | None = field(default=None, compare=False, kw_only=True)

    @cached_property
    def nonzero(self) -> tuple[Scalar, ...]:
        """The structure holds for all values of the symbols at which none of these vanishes."""
        return self._nonzero.compute() if self._nonzero else ()

    def _kind(self) -> str:
        return "singular" if self.right_indices or self.left_indices else "regular"

    def _details(self) -> Details:
        return {"rank": self.rank, **self._shown_details()}

    def _shown_details(self) -> Details:
        return {
            "right_indices": self.right_indices,
            "left_indices": self.left_indices,
            "finite": [{"eigenvalue": x, "sizes": sizes} for x, sizes in self.finite],
            "infinite": self.infinite,
            **proviso(self.generic_in, self.nonzero, FOR_SPECIAL_VALUES),
        }

    def _invariant(self) -> object:
        return self


# The transforms of a larger dense pencil run to megabytes, so its output leaves them out.
LARGEST_WRITTEN_ORDER = 20


@stored("Kronecker")
@dataclass(frozen=True, repr=False, eq=False)
class Kronecker(Structure):
    """left·(A - xB)·right = form[0] - x·form[1], for constant invertible ``left`` and ``right``.

    The minimal indices ascend. ``finite`` holds (eigenvalue, block sizes) pairs, and ``infinite``
    the block sizes at infinity; sizes descend. ``rank`` is the normal rank. The transforms are
    computed when first read.

    >>> import casbridge
    >>> A, B = casbridge.matrix("[2 2; 0 0]"), casbridge.matrix("[1 1; 0 0]")
    >>> K = casbridge.kronecker(A, B)
    >>> (K.left @ A @ K.right, K.left @ B @ K.right) == K.form
    True
    """

    # Pickles of format version 1 have neither these nor the question.
    _factors: Sequence[Sequence[Scalar]] = ()
    _transforms: Lazy[Pair] = Lazy()

    @property
    def form(self) -> Pair:
        """Right blocks, left blocks, the companion matrices of the invariant factors, and infinite
        blocks, in that order. Two pencils are strictly equivalent just if their forms are equal."""
        self._needs_pencil()
        return kronecker_form(self.right_indices, self.left_indices, self._factors, self.infinite)

    @property
    def left(self) -> Matrix:
        self._needs_pencil()
        return self._transforms[0]

    @property
    def right(self) -> Matrix:
        self._needs_pencil()
        return self._transforms[1]

    def _needs_pencil(self) -> None:
        if self._question is None:
            raise Unsupported("this result was stored without its pencil; call kronecker again")

    def _headline(self) -> str:
        return f"{self._kind()} pencil of normal rank {self.rank}"

    def _witnesses(self) -> Details:
        if self._question is None:
            return {}
        if max(self.form[0].shape) > LARGEST_WRITTEN_ORDER:
            return {"form": self.form}
        return {"form": self.form, "left": self.left, "right": self.right}


def kronecker(backend: Backend, A: Matrix, B: Matrix) -> Kronecker:
    right, left, infinite, operator = pencil_structure(*over_own_field(backend, A, B))
    primary = primary_structure(operator)
    return Kronecker(
        A.shape[1] - len(right),
        right,
        left,
        numbered(primary),
        infinite,
        _factors=[f.coefficients() for f in invariant_factors(primary)],
        _transforms=Later(backend, _transforms, A, B),
        **generic_fields(backend, A, B),
    )


def generic_fields(backend: Backend, A: Matrix, B: Matrix) -> dict[str, Any]:
    """Those of a ``Structure`` that has this pencil's."""
    symbols = domain_of(A, B).parameters
    return (
        {"generic_in": symbols, "_nonzero": Later(backend, pencil_nonzero, A, B)} if symbols else {}
    )


@stored("pencil_nonzero")
def pencil_nonzero(backend: Backend, A: Matrix, B: Matrix) -> tuple[Scalar, ...]:
    return nonzero(backend, deciding_ranks(backend, A, B), [A, B])


def deciding_ranks(backend: Backend, A: Matrix, B: Matrix) -> list[Matrix]:
    """The structure stays while these keep their ranks: the bases that split off the finite part,
    the discriminant of its distinct eigenvalues, and the powers that give its block sizes."""
    M, N = over_own_field(backend, A, B)
    right, left, _, operator = pencil_structure(M, N)
    rows, columns = kronecker_bases(backend, M, N, cyclic=False)
    start, order = sum(right) + sum(left), operator.shape[0]
    places = (range(start + len(x), start + len(x) + order) for x in (left, right))
    operator = rows.solve(M @ columns).select(*places)
    ranked, distinct = [rows, columns], operator.field.poly([1])
    for f, count in operator.charpoly().squarefree():
        distinct *= f
        ranked += (operator.substituted_in(f**k) for k in range(1, count))
    discriminant = distinct.resultant(distinct.derivative()) if distinct.degree > 1 else 1
    return [*(X.value() for X in ranked), Matrix([[discriminant]])]


def factors_of(found: Kronecker) -> Sequence[Sequence[Scalar]]:
    """The coefficients of the invariant factors of its finite part."""
    return found._factors


def kronecker_parts(backend: Backend, A: Matrix, B: Matrix) -> dict[str, Any]:
    """The structure and the transforms, without a root being taken."""
    right, left, infinite, operator = pencil_structure(*over_own_field(backend, A, B))
    factors = invariant_factors(primary_structure(operator, split=False))
    return {
        "right_indices": right,
        "left_indices": left,
        "infinite": infinite,
        "factors": [f.coefficients() for f in factors],
        **dict(zip(("left", "right"), _transforms(backend, A, B))),
    }


def eigenvalues(backend: Backend, matrix: Matrix, variable: str) -> Eigenvalues:
    return numbered(primary_structure(finite_part(PolyMat.read(backend, matrix, variable))[1]))


def constant_eigenvalues(backend: Backend, matrix: Matrix) -> Eigenvalues:
    return numbered(primary_structure(over_own_field(backend, matrix)[0]))


def numbered(primary: Sequence[Primary]) -> Eigenvalues:
    """Each root of each factor, with its sizes."""
    return tuple(ordered_roots(primary))


@stored("kronecker_transforms")
def _transforms(backend: Backend, A: Matrix, B: Matrix) -> Pair:
    rows, columns = kronecker_bases(backend, *over_own_field(backend, A, B))
    return rows.inverse().value(), columns.value()
