"""The Frobenius (rational canonical) form."""

from __future__ import annotations

from collections.abc import Sequence

from casbridge.algorithms.lazy import Later
from casbridge.algorithms.results import Reduction, without_pi
from casbridge.algorithms.similarity.blocks import (
    StoredPrimary,
    fully_split,
    invariant_factors,
    restore,
    store,
)
from casbridge.algorithms.similarity.companion import companion
from casbridge.algorithms.similarity.diagonal import block_diagonal
from casbridge.algorithms.similarity.generators import cyclic_basis, generators
from casbridge.algorithms.similarity.intertwiner import intertwiner
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.algorithms.similarity.segre import special_values
from casbridge.algorithms.similarity.summands import DirectSum
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix
from casbridge.backends.values.display import shown

__all__ = ["companion", "cyclic_basis", "frobenius_form"]


def frobenius_form(backend: Backend, matrix: Matrix, prime: int = 0) -> Reduction:
    whole = DirectSum(backend, matrix, prime)
    structure = whole.structure()
    form = block_diagonal(companion(f.coefficients(), prime) for f in invariant_factors(structure))
    if whole.summands[0].matrix is matrix:
        transform = Later(backend, _transform, matrix, store(structure), prime)
    else:
        transform = Later(backend, intertwiner, matrix, form, None, prime)
    return Reduction(
        form=form,
        transform=transform,
        generic_in=without_pi(whole.symbols),
        _inverting=Later(backend, _inverse_modulo, prime) if prime else None,
        _advice=special_values(whole.symbols, matrix),
        _name=f"Frobenius form over GF({shown(prime)})" if prime else "Frobenius form",
    )


@stored("frobenius_transform")
def _transform(
    backend: Backend, matrix: Matrix, stored: Sequence[StoredPrimary], prime: int = 0
) -> Matrix:
    (A,) = over_own_field(backend, matrix, prime=prime)
    structure = restore(A.field, stored)
    factors = invariant_factors(structure)
    if len(factors) == 1:
        return cyclic_basis(A).value()
    structure = fully_split(structure)
    # Generators with coprime annihilators add up to a generator for the product.
    vectors = generators(A, structure)
    zero = A.field.zeros(A.shape[0], 1)
    sums = [sum((v[k] for v in vectors if k < len(v)), zero) for k in range(len(factors))]
    return A.field.hstack([A.krylov(v, f.degree) for v, f in zip(sums[::-1], factors)]).value()


@stored("inverse_modulo")
def _inverse_modulo(backend: Backend, prime: int, transform: Matrix) -> Matrix:
    return over_own_field(backend, transform, prime=prime)[0].inverse().value()
