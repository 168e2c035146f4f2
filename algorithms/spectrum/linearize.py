"""The steps of the linearization, laid out for a reader with Kublanovskaya's paper open."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cmp_to_key

from casbridge.algorithms.polynomial.bareiss import Echelon, left_quotient
from casbridge.algorithms.polynomial.polymat import PolyMat
from casbridge.algorithms.results import Checked, Details, Result
from casbridge.algorithms.similarity.eigenvalues import at_root, roots
from casbridge.algorithms.spectrum.chain import Chain
from casbridge.algorithms.spectrum.conjugates import Coordinates
from casbridge.algorithms.spectrum.free_basis import saturation
from casbridge.algorithms.spectrum.minors import in_ring
from casbridge.algorithms.spectrum.point import names_of, points_of
from casbridge.backends.errors import InputError
from casbridge.backends.interface import Backend, Poly
from casbridge.backends.plain.integer_matrices import transposed
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import AlgebraicNumber, Matrix, algebraic
from casbridge.backends.values.algebraic import compare
from casbridge.backends.values.matrix import size_text


@stored("ConsistentPencil")
@dataclass(frozen=True, repr=False)
class ConsistentPencil(Result):
    """A(μ) - λ·B(μ), where [A; B] is the minimal null basis of F₁, or of [-B, A] before it.

    >>> import casbridge
    >>> (pencil,) = casbridge.linearize("[x - y]", "x").consistent
    >>> pencil.A.tolist(), pencil.B.tolist()
    ([[y]], [[1]])
    """

    A: Matrix
    B: Matrix

    def _headline(self) -> str:
        return f"{size_text(self.A)} consistent pencil"

    def _details(self) -> Details:
        return {"A": self.A, "B": self.B}

    def _invariant(self) -> object:
        return self


@stored("HereditaryPencil")
@dataclass(frozen=True, repr=False)
class HereditaryPencil(Result):
    """The constant A - λ·B, from the null space at its eigenvalue μ = ``value`` of F₁ (``stage``
    0) or of the [-B, A] of consistent pencil number ``stage``.

    ``points`` holds the pairs (λ, μ) at which the rank falls, unless it falls on the whole
    ``line`` μ = value.

    >>> import casbridge
    >>> pencil = casbridge.linearize("[x - y; y^2 - 4]", "x").hereditary[0]
    >>> pencil.value, pencil.points
    (-2, ((-2, -2),))
    """

    value: AlgebraicNumber
    stage: int
    A: Matrix
    B: Matrix
    points: tuple[Coordinates, ...]
    line: bool

    def _headline(self) -> str:
        return f"{size_text(self.A)} hereditary pencil"

    def _details(self) -> Details:
        pencil = {"stage": self.stage, "A": self.A, "B": self.B}
        return {"value": self.value, **pencil, "points": self.points, "line": self.line}

    def _invariant(self) -> object:
        return self


@stored("Linearization")
@dataclass(frozen=True, repr=False)
class Linearization(Checked):
    """``matrix`` = F1(μ)·[λ^s·I; …; λ·I; I], where λ is ``lead`` and μ is ``parameter``.

    The chain shrinks only for full column rank, so ``matrix`` is F, or its transpose if
    ``transposed``, with any null space split off: that is ``matrix``·``cofactor``. There is a
    ``hereditary`` pencil for each eigenvalue of F1 and of the [-B, A] in the ``consistent`` chain.

    >>> import casbridge
    >>> steps = casbridge.linearize("[x - y; y^2 - 4]", "x")
    >>> steps.lead, steps.parameter, steps.F1.tolist()
    ('x', 'y', [[1, -y], [0, y^2 - 4]])
    """

    lead: str
    parameter: str
    transposed: bool
    matrix: Matrix
    cofactor: Matrix
    F1: Matrix
    hereditary: tuple[HereditaryPencil, ...]
    consistent: tuple[ConsistentPencil, ...]

    @property
    def points(self) -> tuple[Coordinates, ...]:
        """The pairs (λ, μ) of all the hereditary pencils."""
        return tuple(point for pencil in self.hereditary for point in pencil.points)

    def _headline(self) -> str:
        of = " of the transpose" if self.transposed else ""
        return f"linearization{of} in λ = {self.lead}, with μ = {self.parameter}"

    def _details(self) -> Details:
        names = {"lead": self.lead, "parameter": self.parameter, "transposed": self.transposed}
        return {**names, "matrix": self.matrix, "cofactor": self.cofactor, **self._shown_details()}

    def _shown_details(self) -> Details:
        rows, columns = self.cofactor.shape
        split = {"matrix": self.matrix, "cofactor": self.cofactor} if rows < columns else {}
        return {
            **split,
            "F1": self.F1,
            "hereditary": self.hereditary,
            "consistent": self.consistent,
        }

    def _invariant(self) -> object:
        return self


def linearize(backend: Backend, matrix: Matrix, lead: str, parameter: str) -> Linearization:
    variables = parameter, lead
    ring, table = in_ring(backend, matrix, variables)
    rank = Echelon(table, ring.element(1)).rank
    if not rank:
        raise InputError("F is zero, so there is nothing to linearize")
    if flipped := rank == matrix.shape[0] < matrix.shape[1]:
        matrix = matrix.T
    cofactor = Matrix.identity(rank)
    if rank < matrix.shape[1]:
        cofactor = saturation(backend, matrix.T, variables).T
        factor = [list(map(ring.element, row)) for row in cofactor.T]
        quotient = left_quotient(factor, transposed(table), ring.element(1))
        matrix = Matrix([f.value() for f in row] for row in quotient).T
    chain = Chain(ring, matrix, 1)
    pencils = [p for found in chain.candidates for p in _hereditary(chain, matrix, *found)]
    return Linearization(
        lead,
        parameter,
        flipped,
        matrix,
        cofactor,
        chain.F1.value(parameter),
        tuple(sorted(pencils, key=lambda pencil: cmp_to_key(compare)(pencil.value))),
        tuple(ConsistentPencil(A.value(parameter), B.value(parameter)) for A, B in chain.pencils),
    )


def _hereditary(chain: Chain, matrix: Matrix, factor: Poly, stage: int) -> list[HereditaryPencil]:
    (A, B), orbits = chain.fibre(factor, stage)
    points = points_of(matrix, chain.ring.domain.symbols, matrix.shape[1], [], orbits or [])
    return [
        HereditaryPencil(
            value,
            stage,
            _at(A, value),
            _at(B, value),
            tuple(p.coordinates[::-1] for p in points if names_of(p)[0] == value),
            orbits is None,
        )
        for value in map(algebraic, roots(factor))
    ]


def _at(residues: PolyMat, value: AlgebraicNumber) -> Matrix:
    return Matrix([at_root(f.coefficients() or [0], value) for f in row] for row in residues.rows)
