"""The characteristic polynomial by the method of Faddeev and LeVerrier."""

from casbridge.backends.interface import Mat, Poly
from casbridge.backends.values import Scalar, divide, simplest


def faddeev_charpoly(A: Mat) -> Poly:
    """det(xI - A) = Σ c_k·x^(n-k), where B_0 = I, c_k = -tr(A·B_{k-1})/k, B_k = A·B_{k-1} + c_k·I.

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
