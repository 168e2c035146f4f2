"""The Smith-McMillan form of a rational matrix: the Smith form of its numerator, cancelled."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.polynomial.checks import is_unimodular
from casbridge.algorithms.polynomial.polymat import PolyMat, fraction_coefficients
from casbridge.algorithms.polynomial.smith import diagonal_matrix, smith_diagonal, smith_transforms
from casbridge.algorithms.results import Checked, Details
from casbridge.backends.interface import Backend, Poly
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import (
    Matrix,
    Polynomial,
    RationalFunction,
    domain_of,
    linear,
    residues,
)


@stored("SmithMcMillan")
@dataclass(frozen=True, repr=False, kw_only=True, eq=False)
class SmithMcMillan(Checked):
    """left·R·right = form, for unimodular ``left`` and ``right``, computed when first read.

    The diagonal of the form is ``numerators[k]`` / ``denominators[k]``, monic and coprime. Each
    numerator divides the next, and each denominator the one before. Their roots are the finite
    zeros and poles of R.

    >>> import casbridge
    >>> found = casbridge.smith_mcmillan("[1/s 0; 0 s + 1]")
    >>> found.numerators, found.denominators
    ((1, s + 1), (s, 1))
    """

    form: Matrix
    numerators: tuple[Polynomial, ...]
    denominators: tuple[Polynomial, ...]
    _transforms: Lazy[tuple[Matrix, Matrix]] = Lazy()

    @property
    def rank(self) -> int:
        return len(self.numerators)

    @property
    def left(self) -> Matrix:
        return self._transforms[0]

    @property
    def right(self) -> Matrix:
        return self._transforms[1]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SmithMcMillan) and self.form == other.form

    def __hash__(self) -> int:
        return hash(self.form)

    def _headline(self) -> str:
        return "Smith-McMillan form"

    def _shown_details(self) -> Details:
        return {"form": self.form}

    def _details(self) -> Details:
        parts = {"numerators": self.numerators, "denominators": self.denominators}
        return {"form": self.form, "rank": self.rank, **parts}

    def _witnesses(self) -> Details:
        return {"left": self.left, "right": self.right}

    def _invariant(self) -> object:
        return self.form


def smith_mcmillan(backend: Backend, matrix: Matrix, variable: str) -> SmithMcMillan:
    numerator, denominator = over_common_denominator(backend, matrix, variable)
    diagonal = [(f, f.gcd(denominator)) for f in smith_diagonal(numerator)]
    tops = tuple((f // common).value(variable) for f, common in diagonal)
    bottoms = tuple((denominator // common).value(variable) for _, common in diagonal)
    return SmithMcMillan(
        form=diagonal_matrix(_quotients(tops, bottoms), matrix.shape),
        numerators=tops,
        denominators=bottoms,
        _transforms=Later(backend, smith_transforms, numerator.value(variable), variable),
    )


def _are_monic_and_coprime(top: Polynomial, bottom: Polynomial) -> bool:
    f, g = top.coefficients(), bottom.coefficients()
    if f[-1:] != (1,) or g[-1:] != (1,):
        return False
    multiples = [residues.reduce([0] * k + list(f), g) for k in range(len(g) - 1)]
    return linear.are_independent(multiples)


def _quotients(tops: Sequence[Polynomial], bottoms: Sequence[Polynomial]) -> list[RationalFunction]:
    return [RationalFunction(top, bottom, coprime=True) for top, bottom in zip(tops, bottoms)]


def over_common_denominator(
    backend: Backend, matrix: Matrix, variable: str
) -> tuple[PolyMat, Poly]:
    """(N, d) with the matrix N/d, for the monic d of least degree."""
    table = [[fraction_coefficients(x, variable) for x in row] for row in matrix]
    K = backend.field(domain_of(*(part for row in table for pair in row for part in pair)))
    fractions = [[list(map(K.poly, pair)) for pair in row] for row in table]
    common = K.poly([1])
    for row in fractions:
        for _, bottom in row:
            common *= (bottom // common.gcd(bottom)).monic()
    return PolyMat(K, [[p * (common // q) for p, q in row] for row in fractions]), common


def is_smith_mcmillan(R: Matrix, found: SmithMcMillan) -> bool:
    """Recheck the equation, the divisibility and both transforms, in plain Python."""
    diagonal = _quotients(found.numerators, found.denominators)
    return (
        found.form == diagonal_matrix(diagonal, R.shape)
        and linear.products_agree([found.left, R, found.right], [found.form])
        and not any(
            any(residues.reduce(b.coefficients(), a.coefficients()))
            for chain in (found.numerators, found.denominators[::-1])
            for a, b in pairwise(chain)
            if a.degree > 0
        )
        and all(map(_are_monic_and_coprime, found.numerators, found.denominators))
        and is_unimodular(found.left)
        and is_unimodular(found.right)
    )
