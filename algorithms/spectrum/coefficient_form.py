"""A matrix in two variables as F(λ, μ) = Σ C_k(μ)·λ^k, and back."""

from __future__ import annotations

from collections.abc import Sequence

from casbridge.algorithms.polynomial.polymat import PolyMat, coefficients_in
from casbridge.backends.interface import Field, Poly
from casbridge.backends.values import Matrix, Polynomial, Scalar
from casbridge.backends.values.polynomial import Exponents


def coefficient_matrices(field: Field, matrix: Matrix, lead: str, other: str) -> list[PolyMat]:
    """C_0, C_1, …: at least two of them."""
    table = [[coefficients_in(x, lead) for x in row] for row in matrix]
    length = max(2, *(len(entry) for row in table for entry in row))
    return [
        PolyMat.over(
            field, Matrix([e[k] if k < len(e) else 0 for e in row] for row in table), other
        )
        for k in range(length)
    ]


def polynomial_from(powers: Sequence[Poly], variables: Sequence[str], lead: int) -> Polynomial:
    """Σ powers[k](μ)·λ^k, where λ is the variable at place ``lead``."""
    terms: dict[Exponents, Scalar] = {
        (j, k) if lead else (k, j): c
        for k, f in enumerate(powers)
        for j, c in enumerate(f.coefficients())
    }
    return Polynomial(variables, terms)
