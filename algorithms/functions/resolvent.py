"""The principal parts of (xI - A)⁻¹, from which every function of A is made.

At an eigenvalue α the principal part is Σ N_k(α)/(x - α)^(k+1), and f(A) is the sum of
f^(k)(α)/k!·N_k(α) over all α and k.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple

from casbridge.algorithms.similarity.diagonal import Places
from casbridge.algorithms.similarity.summands import DirectSum, Summand
from casbridge.backends.interface import Backend, Poly
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Domain, Matrix, Scalar

Coefficients = list[Scalar]


@stored("PrincipalPart")
class PrincipalPart(NamedTuple):
    """N_k(α) = numerators[k](α)/denominator(α) at each root α of ``factor``, in each of the
    ``copies`` of a diagonal block. ``numerators[k]`` lists the block's entries row by row."""

    copies: Sequence[Places]
    domain: Domain
    factor: Coefficients
    denominator: Coefficients
    numerators: list[list[Coefficients]]

    @property
    def degree(self) -> int:
        return len(self.factor) - 1


def parts_of_matrix(backend: Backend, matrix: Matrix) -> list[PrincipalPart]:
    return [p for summand in DirectSum(backend, matrix).summands for p in principal_parts(summand)]


def principal_parts(summand: Summand) -> list[PrincipalPart]:
    """With the minimal polynomial m, (xI - A)⁻¹ = Σ A^j·m_j(x)/m(x), where m_j is the quotient of
    m by x^(j+1). So only the scalar functions m_j/m are expanded, modulo each factor."""
    A, field, structure = summand.A, summand.field, summand.structure
    minimal = prod((f ** sizes[0] for f, sizes in structure), start=field.poly([1]))
    powers = [field.identity(A.shape[0])]
    while len(powers) < minimal.degree:
        powers.append(powers[-1] @ A)
    entries = field.vstack([power.reshaped(1, A.shape[0] ** 2) for power in powers]).T
    tails = [minimal // field.x]
    while len(tails) < minimal.degree:
        tails.append(tails[-1] // field.x)
    found = []
    for factor, (index, *_) in structure:
        reciprocal, denominator = _reciprocal(_taylor(minimal, factor, 2 * index)[index:], factor)
        if factor.degree <= 2:  # beyond that, a quotient is far shorter than its value
            reciprocal = denominator.quotients_mod(reciprocal, factor)
            denominator = field.poly([1])
        series = [_taylor(tail, factor, index) for tail in tails]
        numerators = []
        for k in reversed(range(index)):
            weights = [_coefficient(s, reciprocal, k, factor).padded(factor.degree) for s in series]
            numerators.append((entries @ field.matrix(weights)).tolist())
        coefficients = factor.coefficients(), denominator.coefficients()
        found.append(PrincipalPart(summand.copies, field.domain, *coefficients, numerators))
    return found


def _taylor(f: Poly, modulus: Poly, count: int) -> list[Poly]:
    """The first coefficients of f(α + z), as polynomials in a root α of the modulus."""
    series = []
    for k in range(1, count + 1):
        series.append(f % modulus)
        f = f.derivative().scaled(Fraction(1, k))
    return series


def _coefficient(a: Sequence[Poly], b: Sequence[Poly], k: int, modulus: Poly) -> Poly:
    """That of z^k in the product of two series."""
    return sum((a[j] * b[k - j] for j in range(1, k + 1)), a[0] * b[k]) % modulus


def _reciprocal(series: Sequence[Poly], modulus: Poly) -> tuple[list[Poly], Poly]:
    """1/series to as many terms, over one denominator, with no division."""
    lead, *rest = series
    tops, bottom = [modulus.field.poly([1])], lead
    for k in range(len(rest)):
        following = -_coefficient(rest, tops, k, modulus)
        tops = [*(top * lead % modulus for top in tops), following]
        bottom = bottom * lead % modulus
    return tops, bottom
