"""The Jordan form, complex or real."""

from __future__ import annotations

from collections.abc import Sequence

from casbridge.algorithms.lazy import Later
from casbridge.algorithms.results import Reduction, without_pi
from casbridge.algorithms.similarity import jordan_basis
from casbridge.algorithms.similarity.jordan_basis import JordanBasis
from casbridge.algorithms.similarity.real_form import paired
from casbridge.algorithms.similarity.segre import special_values
from casbridge.algorithms.similarity.summands import DirectSum
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix
from casbridge.backends.values.display import shown


def jordan_form(backend: Backend, matrix: Matrix, real: bool = False, prime: int = 0) -> Reduction:
    whole = DirectSum(backend, matrix, prime)
    basis = JordanBasis.of(whole)
    if real:
        basis.chains = paired(whole, basis.chains)
    name = "real Jordan form" if real else "Jordan form"
    return Reduction(
        form=basis.form(),
        transform=Later(backend, jordan_basis.transform, basis),
        generic_in=without_pi(whole.symbols),
        _inverting=None if whole.symbols else Later(backend, jordan_basis.inverse, basis),
        _advice=special_values(whole.symbols, matrix),
        _name=f"{name} over GF({shown(prime)})" if prime else name,
    )


@stored("jordan_transform")
def _transform_of_a_released_pickle(
    backend: Backend, matrix: Matrix, *_: Sequence[object]
) -> Matrix:
    return jordan_basis.transform(backend, JordanBasis.of(DirectSum(backend, matrix)))
