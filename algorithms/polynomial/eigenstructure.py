"""The complete eigenstructure of a polynomial matrix, and its Jordan chains."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from casbridge.algorithms.lazy import Later
from casbridge.algorithms.polynomial.kronecker import Structure, generic_fields, numbered
from casbridge.algorithms.polynomial.polymat import PolyMat, coefficient_matrices
from casbridge.algorithms.polynomial.staircase import companion, pencil_structure
from casbridge.algorithms.results import Details, front_door
from casbridge.algorithms.similarity.blocks import Sizes, primary_structure
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.backends.errors import InputError
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, Scalar, domain_of
from casbridge.backends.values.display import shown


@stored("Eigenstructure")
@dataclass(frozen=True, repr=False)
class Eigenstructure(Structure):
    """Of F(x) = F₀ + F₁x + … + F_d·xᵈ, where d is the ``degree``.

    ``finite`` holds (eigenvalue, partial multiplicities) pairs, and ``infinite`` the partial
    multiplicities at 0 of xᵈ·F(1/x); they descend. The minimal indices ascend. All of these add up
    to d·``rank``.

    >>> import casbridge
    >>> found = casbridge.eigenstructure("[x^2 1; 0 x]")
    >>> found.finite, found.infinite
    (((0, (3,)),), (1,))
    """

    degree: int
    variable: str = field(compare=False)
    _chains: Later[tuple[Matrix, ...]] = field(compare=False)

    def chains(self, value: object) -> tuple[Matrix, ...]:
        """The Jordan chains at an eigenvalue λ or at ``math.inf``, the longest first.

        The columns x₀, x₁, … of each satisfy Σⱼ F⁽ʲ⁾(λ)/j!·xₖ₋ⱼ = 0 for every k. The x₀ are
        independent of each other, and of the values at λ of polynomial null vectors.

        >>> import casbridge
        >>> F = casbridge.matrix("[x 1; 0 x]")
        >>> (chain,) = casbridge.eigenstructure(F).chains(0)
        >>> F.subs(x=0) @ chain[:, 1] + chain[:, 0] == [[0], [0]]
        True
        """
        if _is_infinity(value):
            return self._chains.compute(None, self.infinite)
        number = front_door().read_scalar(value)
        if not {*domain_of([number]).parameters} <= {*self.generic_in}:
            raise InputError(f"an eigenvalue is a number or infinity, not {shown(number)}")
        found = next((pair for pair in self.finite if pair[0] == number), None)
        return self._chains.compute(*found) if found else ()

    def _headline(self) -> str:
        return (
            f"{self._kind()} polynomial matrix in {self.variable} of degree {self.degree} "
            f"and normal rank {self.rank}"
        )

    def _details(self) -> Details:
        return {"variable": self.variable, "degree": self.degree, **super()._details()}


def eigenstructure(backend: Backend, matrix: Matrix, variable: str) -> Eigenstructure:
    return of_coefficients(backend, coefficient_matrices(matrix, variable), variable)


def of_coefficients(backend: Backend, terms: Sequence[Matrix], variable: str) -> Eigenstructure:
    F, degree = PolyMat.of(over_own_field(backend, *terms)), len(terms) - 1
    grade, is_wide = max(degree, 1), F.shape[0] < F.shape[1]
    A, B, _ = companion(F.T if is_wide else F, grade)  # the pencil grows with the columns
    shifted, left, infinite, operator = pencil_structure(A, B)
    right = tuple(index - grade + 1 for index in shifted)
    if is_wide:
        right, left = left, right
    return Eigenstructure(
        F.shape[1] - len(right),
        right,
        left,
        numbered(primary_structure(operator)),
        infinite if degree else (),
        degree,
        variable,
        Later(backend, _jordan_chains, terms),
        **generic_fields(backend, A.value(), B.value()) if F.field.domain.symbols else {},
    )


@stored("jordan_chains")
def _jordan_chains(
    backend: Backend, terms: Sequence[Matrix], value: Scalar | None, sizes: Sizes
) -> tuple[Matrix, ...]:
    """The chains of length k are the kernel of a block Toeplitz matrix of k Taylor coefficients.
    Those longer than all the sizes come from null vectors, and only rule their x₀ out."""
    if not sizes:
        return ()
    K, n = backend.field(domain_of(*terms, [value or 0])), terms[0].shape[1]
    coefficients = list(map(K.matrix, terms))
    taylor = coefficients[::-1] if value is None else _shifted(coefficients, value)
    zero = K.zeros(*terms[0].shape)
    taken = K.zeros(n, 0)
    chains: list[Matrix] = []
    for length in [sizes[0] + 1, *sorted(set(sizes), reverse=True)]:
        blocks = [
            [taylor[i - j] if 0 <= i - j < len(terms) else zero for j in range(length)]
            for i in range(length)
        ]
        solutions = K.blocks(blocks).echelon_kernel()[0]
        known = taken.shape[1]
        new = [j - known for j in K.hstack([taken, solutions.select(range(n))]).pivots()[known:]]
        taken = K.hstack([taken, solutions.select(range(n), new)])
        if length <= sizes[0]:
            vectors = (solutions.select(None, [j]).primitive() for j in new)
            chains += [vector.reshaped(length, n).T.value() for vector in vectors]
    return tuple(chains)


def _shifted(coefficients: Sequence[Mat], value: Scalar) -> list[Mat]:
    """The coefficients of F(value + x), by Horner's rule."""
    taylor = list(coefficients)
    for done in range(len(taylor)):
        for k in reversed(range(done, len(taylor) - 1)):
            taylor[k] += taylor[k + 1].scaled(value)
    return taylor


def _is_infinity(value: object) -> bool:
    """A float, another library's infinity, or a word for it."""
    if isinstance(value, str):
        return value.strip().lower() in ("inf", "infinity", "oo", "∞")
    return getattr(value, "is_infinite", None) is True or (
        isinstance(value, float) and math.isinf(value)
    )
