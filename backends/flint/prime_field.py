"""Z/p in FLINT: word-sized types where p allows."""

from collections.abc import Sequence
from typing import Any

from flint import fmpz_mat, fmpz_mod_ctx, fmpz_mod_mat, fmpz_mod_poly_ctx, nmod_mat, nmod_poly

from casbridge.backends.flint.dense import FlintField, FlintMat, FlintPoly
from casbridge.backends.interface import Backend, Mat, Poly
from casbridge.backends.values import Domain, Scalar
from casbridge.backends.values.scalar import residue


class FlintPrimeField(FlintField):
    def __init__(self, backend: Backend, domain: Domain) -> None:
        super().__init__(backend, domain)
        self.prime = domain.characteristic
        self._context = None if self.prime < 2**63 else fmpz_mod_ctx(self.prime)

    def to_native(self, x: Scalar) -> int:
        return x % self.prime if type(x) is int else residue(x, self.prime)

    def from_native(self, x: Any) -> int:
        return int(x)

    def poly(self, coefficients: Sequence[Scalar]) -> Poly:
        residues = list(map(self.to_native, coefficients))
        if self._context is None:
            return FlintPoly(self, nmod_poly(residues, self.prime))
        return FlintPoly(self, fmpz_mod_poly_ctx(self._context)(residues))

    def from_entries(self, shape: tuple[int, int], entries: list[Any]) -> Mat:
        if self._context is None:
            return FlintMat(self, self._small(shape, entries), shape)
        return FlintMat(self, fmpz_mod_mat(*shape, entries, self._context), shape)

    def zeros(self, rows: int, columns: int) -> Mat:
        if self._context is None:
            return FlintMat(self, nmod_mat(rows, columns, self.prime), (rows, columns))
        return super().zeros(rows, columns)

    def _small(self, shape: tuple[int, int], entries: list[Any]) -> Any:
        if entries and set(map(type, entries)) == {int}:  # which is twice as fast this way round
            return nmod_mat(fmpz_mat(*shape, entries), self.prime)
        return nmod_mat(*shape, entries, self.prime)
