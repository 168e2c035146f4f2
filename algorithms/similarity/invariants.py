"""The polynomial invariants of a matrix under similarity."""

from dataclasses import replace

from casbridge.algorithms.similarity import blocks
from casbridge.algorithms.similarity.summands import DirectSum
from casbridge.backends.errors import InputError
from casbridge.backends.interface import Backend, Mat, Poly
from casbridge.backends.values import Matrix, Polynomial, Scalar, divide, domain_of, simplest


def over_own_field(backend: Backend, *matrices: Matrix, prime: int = 0) -> list[Mat]:
    """The matrices in the engine, over the field that all their entries generate, or GF(prime)."""
    domain = domain_of(*matrices)
    field = backend.field(replace(domain, characteristic=prime) if prime else domain)
    return [field.matrix(matrix) for matrix in matrices]


def charpoly(backend: Backend, matrix: Matrix, faddeev: bool, prime: int = 0) -> Polynomial:
    if faddeev and 0 < prime <= matrix.shape[0]:
        raise InputError(
            f"Faddeev's method divides by {prime}, so it fails over GF({prime}); leave out method="
        )
    whole = DirectSum(backend, matrix, prime)
    for summand in whole.summands if faddeev else ():
        summand.charpoly = faddeev_charpoly(summand.A)
    return whole.charpoly().value(whole.variable)


def faddeev_charpoly(A: Mat) -> Poly:
    """By the method of Faddeev and LeVerrier.

    det(xI - A) = Σ c_k·x^(n-k), where B_0 = I, c_k = -tr(A·B_{k-1})/k, B_k = A·B_{k-1} + c_k·I.

    B_n = 0 by the Cayley-Hamilton theorem, which controls the whole computation.
    """
    B = A.field.identity(A.shape[0])
    descending: list[Scalar] = [1]
    for k in range(1, A.shape[0] + 1):
        product = A @ B
        descending.append(simplest(divide(product.trace(), -k)))
        B = product.shifted(descending[-1])
    if not B.is_zero():
        raise ArithmeticError("Faddeev's control B_n = 0 failed: the engine's arithmetic is wrong")
    return A.field.poly(descending[::-1])


def invariant_factors(backend: Backend, matrix: Matrix, prime: int = 0) -> tuple[Polynomial, ...]:
    whole = DirectSum(backend, matrix, prime)
    return tuple(f.value(whole.variable) for f in blocks.invariant_factors(whole.structure()))
