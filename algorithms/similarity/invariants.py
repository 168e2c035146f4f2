"""The polynomial invariants of a matrix under similarity."""

from casbridge.algorithms.similarity import blocks
from casbridge.algorithms.similarity.faddeev import faddeev_charpoly
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.values import Matrix, Polynomial, domain_of


def over_own_field(backend: Backend, *matrices: Matrix) -> list[Mat]:
    """The matrices in the engine, over the field that all their entries generate."""
    field = backend.field(domain_of(*matrices))
    return [field.matrix(matrix) for matrix in matrices]


def charpoly(backend: Backend, matrix: Matrix, faddeev: bool) -> Polynomial:
    (A,) = over_own_field(backend, matrix)
    return (faddeev_charpoly(A) if faddeev else A.charpoly()).value()


def invariant_factors(backend: Backend, matrix: Matrix) -> tuple[Polynomial, ...]:
    (A,) = over_own_field(backend, matrix)
    structure = blocks.primary_structure(A, split=False)
    return tuple(factor.value() for factor in blocks.invariant_factors(structure))
