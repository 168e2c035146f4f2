"""The ∇V-1 and ΔW-1 factorizations, which split the null space off a matrix."""

from __future__ import annotations

from functools import cached_property

from casbridge.algorithms.polynomial.minimal_basis import minimal_basis, right_inverse
from casbridge.algorithms.polynomial.polymat import PolyMat


class RankFactorization:
    """F = delta·V and F·W = [delta, 0]: delta has full column rank, V has no finite eigenvalues,
    and W is unimodular. V is the minimal basis of the row space of F."""

    def __init__(self, F: PolyMat) -> None:
        self._null = minimal_basis(F)
        if self._null.shape[1]:
            self.V = minimal_basis(self._null.T).T
            self.delta = self.V.T.solve(F.T).T
        else:
            self.V, self.delta = PolyMat.identity(F.field, F.shape[1]), F
        self.rank = self.V.shape[0]

    @cached_property
    def right_inverse(self) -> PolyMat:
        """Of V."""
        return right_inverse(self.V, self._null.degree)

    @property
    def W(self) -> PolyMat:
        return self.right_inverse.beside(self._null)

    def W_times(self, transform: PolyMat) -> PolyMat:
        """W, with the transform applied to its first ``rank`` columns."""
        if not self._null.shape[1]:
            return transform
        return (self.right_inverse @ transform).beside(self._null)
