"""Finite eigenvalues of a polynomial matrix, and Kronecker's structure of a pencil."""

from __future__ import annotations

from dataclasses import dataclass

from casbridge.algorithms.polynomial.polymat import PolyMat
from casbridge.algorithms.polynomial.staircase import finite_part, pencil_structure
from casbridge.algorithms.results import Details, Result
from casbridge.algorithms.similarity.blocks import Sizes, primary_structure
from casbridge.algorithms.similarity.eigenvalues import ordered_roots
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.values import AlgebraicNumber, Matrix, algebraic

Eigenvalues = tuple[tuple[AlgebraicNumber, Sizes], ...]


@dataclass(frozen=True, repr=False)
class Kronecker(Result):
    """The invariants of A - xB under constant changes of basis on both sides.

    The minimal indices ascend. ``finite`` holds (eigenvalue, block sizes) pairs, and ``infinite``
    the block sizes at infinity; sizes descend. ``rank`` is the normal rank.
    """

    rank: int
    right_indices: tuple[int, ...]
    left_indices: tuple[int, ...]
    finite: Eigenvalues
    infinite: Sizes

    def _headline(self) -> str:
        kind = "singular" if self.right_indices or self.left_indices else "regular"
        return f"{kind} pencil of normal rank {self.rank}"

    def _details(self) -> Details:
        return {"rank": self.rank, **self._shown_details()}

    def _shown_details(self) -> Details:
        return {
            "right_indices": self.right_indices,
            "left_indices": self.left_indices,
            "finite": [{"eigenvalue": x, "sizes": sizes} for x, sizes in self.finite],
            "infinite": self.infinite,
        }

    def _invariant(self) -> object:
        return self


def kronecker(backend: Backend, A: Matrix, B: Matrix) -> Kronecker:
    right, left, infinite, operator = pencil_structure(*over_own_field(backend, A, B))
    return Kronecker(A.shape[1] - len(right), right, left, _eigenvalues(operator), infinite)


def eigenvalues(backend: Backend, matrix: Matrix, variable: str) -> Eigenvalues:
    return _eigenvalues(finite_part(PolyMat.read(backend, matrix, variable))[1])


def constant_eigenvalues(backend: Backend, matrix: Matrix) -> Eigenvalues:
    return _eigenvalues(*over_own_field(backend, matrix))


def _eigenvalues(operator: Mat) -> Eigenvalues:
    return tuple((algebraic(x), sizes) for x, sizes in ordered_roots(primary_structure(operator)))
