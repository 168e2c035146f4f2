"""A matrix of polynomials in one variable, inside an engine."""

from __future__ import annotations

from collections.abc import Sequence

from casbridge.algorithms.polynomial.bareiss import Echelon, dot, left_quotient
from casbridge.backends.interface import Backend, Field, Mat, Poly
from casbridge.backends.values import (
    Domain,
    Matrix,
    Polynomial,
    Scalar,
    divide,
    domain_of,
    simplest,
)
from casbridge.backends.values.functions import from_atoms, in_atoms
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.scalar import is_number


class PolyMat:
    """Either dimension may be 0; ``columns`` is the width of an empty list of rows."""

    def __init__(self, field: Field, rows: Sequence[Sequence[Poly]], columns: int = 0) -> None:
        self.field = field
        self.rows = [list(row) for row in rows]
        self.shape = len(rows), len(rows[0]) if rows else columns

    @staticmethod
    def read(backend: Backend, matrix: Matrix, variable: str) -> PolyMat:
        """A matrix of polynomials in the variable, over the field of its coefficients."""
        domain = domain_of(matrix)
        others = tuple(name for name in domain.symbols if name != variable)
        return PolyMat.over(backend.field(Domain(domain.numbers, others)), matrix, variable)

    @staticmethod
    def over(field: Field, matrix: Matrix, variable: str = "x") -> PolyMat:
        rows = [[field.poly(coefficients_in(x, variable)) for x in row] for row in matrix]
        return PolyMat(field, rows, matrix.shape[1])

    @staticmethod
    def identity(field: Field, order: int) -> PolyMat:
        return PolyMat.over(field, Matrix.identity(order))

    @staticmethod
    def of(coefficients: Sequence[Mat]) -> PolyMat:
        """From one or more coefficient matrices, the constant one first."""
        field, tables = coefficients[0].field, [C.tolist() for C in coefficients]
        rows = [list(map(field.poly, zip(*row))) for row in zip(*tables)]
        return PolyMat(field, rows, coefficients[0].shape[1])

    def coefficients(self, length: int) -> list[Mat]:
        """The coefficient matrices, followed by zero matrices up to the length."""
        padded = [[f.padded(length) for f in row] for row in self.rows]
        return [
            self.field.matrix([[f[k] for f in row] for row in padded], self.shape[1])
            for k in range(length)
        ]

    def value(self, variable: str) -> Matrix:
        return Matrix(([f.value(variable) for f in row] for row in self.rows), self.shape[1])

    @property
    def T(self) -> PolyMat:
        columns = [[row[j] for row in self.rows] for j in range(self.shape[1])]
        return PolyMat(self.field, columns, self.shape[0])

    @property
    def degree(self) -> int:
        return max((f.degree for row in self.rows for f in row), default=-1)

    def __neg__(self) -> PolyMat:
        return PolyMat(self.field, [[-f for f in row] for row in self.rows], self.shape[1])

    def __add__(self, other: PolyMat) -> PolyMat:
        rows = [[f + g for f, g in zip(a, b)] for a, b in zip(self.rows, other.rows)]
        return PolyMat(self.field, rows, self.shape[1])

    def times(self, factor: Poly) -> PolyMat:
        return PolyMat(self.field, [[f * factor for f in row] for row in self.rows], self.shape[1])

    def __matmul__(self, other: PolyMat) -> PolyMat:
        zero, columns = self.field.poly([]), other.T.rows
        rows = [[dot(row, column, zero) for column in columns] for row in self.rows]
        return PolyMat(self.field, rows, other.shape[1])

    def beside(self, other: PolyMat) -> PolyMat:
        rows = [a + b for a, b in zip(self.rows, other.rows)]
        return PolyMat(self.field, rows, self.shape[1] + other.shape[1])

    def select(self, rows: Sequence[int]) -> PolyMat:
        return PolyMat(self.field, [self.rows[i] for i in rows], self.shape[1])

    def at(self, point: Scalar) -> Mat:
        return self.field.matrix([[f(point) for f in row] for row in self.rows], self.shape[1])

    def echelon(self) -> Echelon[Poly]:
        return Echelon(self.rows, self.field.poly([1]))

    def solve(self, product: PolyMat) -> PolyMat:
        """The X with self·X = product, known to be polynomial; self has full column rank."""
        if not self.shape[1]:
            return PolyMat(self.field, [], product.shape[1])
        return PolyMat(self.field, left_quotient(self.rows, product.rows, self.field.poly([1])))

    def over_nonsingular(self, divisor: PolyMat) -> PolyMat:
        """self·divisor⁻¹, known to be polynomial. Unlike ``solve``, it keeps the entries of self
        out of the elimination, which pays when they are large."""
        n = divisor.shape[0]
        echelon = divisor.beside(-PolyMat.identity(self.field, n)).echelon()
        adjugate = PolyMat(self.field, [echelon.null_vector(n + j)[:n] for j in range(n)]).T
        rows = [[f // echelon.minor for f in row] for row in (self @ adjugate).rows]
        return PolyMat(self.field, rows, n)


def fraction_coefficients(x: Scalar, variable: str) -> list[list[Scalar]]:
    """Those of a numerator and of a denominator. They may hold functions of other symbols."""
    parts = fraction_parts(in_atoms(x))
    return [[simplest(from_atoms(c)) for c in p.coefficients(variable)] for p in parts]


def coefficients_in(x: Scalar, variable: str) -> Sequence[Scalar]:
    if isinstance(x, Polynomial):
        return x.coefficients(variable)
    if is_number(x):
        return (x,)
    top, (bottom,) = fraction_coefficients(x, variable)
    return [simplest(divide(c, bottom)) for c in top]


def coefficient_matrices(F: Matrix, variable: str) -> list[Matrix]:
    """From the constant one up; there is at least one."""
    table = [[coefficients_in(x, variable) for x in row] for row in F]
    return [
        Matrix(([f[k] if k < len(f) else 0 for f in row] for row in table), F.shape[1])
        for k in range(max([1, *(len(f) for row in table for f in row)]))
    ]
