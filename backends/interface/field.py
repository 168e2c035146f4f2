"""A field inside an engine, and the matrices over it, which each need the other."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from math import gcd, isqrt
from typing import Any, Protocol

from casbridge.backends.interface.poly import Poly, Polynomials
from casbridge.backends.plain.rationals import cleared
from casbridge.backends.values import Domain, Matrix, Scalar, domain_of, simplest
from casbridge.backends.values.joining import common_field
from casbridge.backends.values.matrix import Rows, rows_of
from casbridge.backends.values.newton import from_power_sums
from casbridge.backends.values.polynomial import as_polynomial
from casbridge.backends.values.services import services
from casbridge.backends.values.symbols import is_complex
from casbridge.backends.values.towers import flat_coordinates, roots_of_irreducible


class Fields(Protocol):
    """What a field or a ring knows of its ``Backend``."""

    @property
    def name(self) -> str: ...

    @property
    def rationals(self) -> Field: ...

    def field(self, domain: Domain) -> Field: ...

    def native_field(self, domain: Domain) -> Field: ...


class Field(Polynomials):
    """Objects combine only with others over an equal ``domain`` in the same backend."""

    # Whether this is all algebraic numbers, where factoring names every root.
    is_closed = False

    def __init__(self, backend: Fields, domain: Domain) -> None:
        self.backend = backend
        self.domain = domain

    @staticmethod
    def of(f: Poly) -> Field:
        """The field of a polynomial, which itself knows only how to make more polynomials."""
        assert isinstance(f.field, Field)
        return f.field

    @abstractmethod
    def _matrix(self, rows: Rows, shape: tuple[int, int]) -> Mat:
        """Either dimension may be 0."""

    @abstractmethod
    def _vstack(self, blocks: Sequence[Mat]) -> Mat:
        """Two or more blocks, none of them empty."""

    def _hstack(self, blocks: Sequence[Mat]) -> Mat:
        return self._vstack([block.T for block in blocks]).T

    def matrix(self, rows: Matrix | Rows, columns: int = 0) -> Mat:
        """The matrix with these entries; ``columns`` is the width of an empty list of rows."""
        if isinstance(rows, Matrix):
            return self._matrix(rows_of(rows), rows.shape)
        return self._matrix(rows, (len(rows), len(rows[0]) if rows else columns))

    def zeros(self, rows: int, columns: int) -> Mat:
        return self._matrix([[0] * columns] * rows, (rows, columns))

    def identity(self, order: int) -> Mat:
        return self.matrix([[0] * k + [1] + [0] * (order - k - 1) for k in range(order)])

    def vstack(self, blocks: Sequence[Mat]) -> Mat:
        """One or more blocks of equal width, one above the other."""
        full = [block for block in blocks if not block.is_empty]
        if not full:
            return self.zeros(sum(block.shape[0] for block in blocks), blocks[0].shape[1])
        return full[0] if len(full) == 1 else self._vstack(full)

    def hstack(self, blocks: Sequence[Mat]) -> Mat:
        """One or more blocks of equal height, side by side."""
        full = [block for block in blocks if not block.is_empty]
        if not full:
            return self.zeros(blocks[0].shape[0], sum(block.shape[1] for block in blocks))
        return full[0] if len(full) == 1 else self._hstack(full)

    def blocks(self, rows: Sequence[Sequence[Mat]]) -> Mat:
        """The matrix made of a table of blocks."""
        return self.vstack([self.hstack(row) for row in rows])

    def roots(self, f: Poly) -> Sequence[Scalar]:
        """In order, those of a monic polynomial that is irreducible or, if the field
        ``is_closed``, squarefree. The characteristic is 0."""
        coefficients = f.coefficients()
        if not self.domain.symbols:
            return roots_of_irreducible(coefficients, self.domain.numbers)
        if (own := domain_of(coefficients)).symbols:
            return services.symbolic_roots(self.domain, coefficients)
        return roots_of_irreducible(coefficients, common_field(self.domain.numbers, own.numbers))

    def primitive_vector(self, vector: Sequence[Scalar]) -> Sequence[Scalar]:
        """The multiple of a vector of numbers or polynomials with coprime integer coordinates."""
        numbers = vector
        if self.domain.symbols:
            numbers = [c for x in vector for c in as_polynomial(x).terms.values()]
        integers, denominator = cleared(
            c for x in numbers for c in flat_coordinates(x, self.domain.numbers)
        )
        scale = Fraction(denominator, gcd(*integers) or denominator)
        return vector if scale == 1 else [simplest(x * scale) for x in vector]


class SingularMatrix(ZeroDivisionError):
    """A square matrix that was to be inverted has no inverse."""


class Mat(ABC):
    """An immutable matrix. Vectors are columns.

    Engines disagree about matrices with no rows or no columns, so the public methods settle those
    cases, and the ``_hooks`` that an adapter writes never meet one.
    """

    __slots__ = ("field", "native", "shape")

    def __init__(self, field: Field, native: Any, shape: tuple[int, int]) -> None:
        self.field = field
        self.native = native
        self.shape = shape

    @abstractmethod
    def _tolist(self) -> list[list[Scalar]]: ...

    @abstractmethod
    def _add(self, other: Mat) -> Mat: ...

    @abstractmethod
    def _multiply(self, other: Mat) -> Mat: ...

    @abstractmethod
    def _scaled(self, scalar: Scalar) -> Mat: ...

    @abstractmethod
    def _transpose(self) -> Mat: ...

    @abstractmethod
    def _select(self, rows: Sequence[int], columns: Sequence[int]) -> Mat: ...

    @abstractmethod
    def _is_zero(self) -> bool: ...

    @abstractmethod
    def _rref(self) -> tuple[Mat, list[int]]:
        """The nonzero rows of the reduced row echelon form, and their pivot columns."""

    @property
    def is_empty(self) -> bool:
        return 0 in self.shape

    def tolist(self) -> list[list[Scalar]]:
        return [[] for _ in range(self.shape[0])] if self.is_empty else self._tolist()

    def value(self) -> Matrix:
        """The matrix as a value that outlives the job."""
        return Matrix(self.tolist(), self.shape[1])

    def __add__(self, other: Mat) -> Mat:
        assert self.shape == other.shape, (self.shape, other.shape)
        return self if self.is_empty else self._add(other)

    def __neg__(self) -> Mat:
        return self.scaled(-1)

    def __sub__(self, other: Mat) -> Mat:
        return self + -other

    def __matmul__(self, other: Mat) -> Mat:
        assert self.shape[1] == other.shape[0], (self.shape, other.shape)
        if self.is_empty or other.is_empty:
            return self.field.zeros(self.shape[0], other.shape[1])
        return self._multiply(other)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mat) and self.shape == other.shape and (self - other).is_zero()

    def scaled(self, scalar: Scalar) -> Mat:
        return self if self.is_empty or scalar == 1 else self._scaled(scalar)

    def shifted(self, scalar: Scalar) -> Mat:
        """The matrix plus scalar·I."""
        return self + self.field.identity(self.shape[0]).scaled(scalar) if scalar else self

    @property
    def T(self) -> Mat:
        return self.field.zeros(*self.shape[::-1]) if self.is_empty else self._transpose()

    @property
    def H(self) -> Mat:
        """The conjugate transpose, over a field that conjugation keeps."""
        domain = self.field.domain
        if domain.has_functions or any(map(is_complex, domain.symbols)):
            return self.field.matrix(self.value().H)
        if self.is_empty or domain.numbers.base is None:
            return self.T
        return self._conjugate_transpose()

    def select(
        self, rows: Sequence[int] | None = None, columns: Sequence[int] | None = None
    ) -> Mat:
        """The submatrix on these rows and columns, in the order given; None takes them all."""
        rows = range(self.shape[0]) if rows is None else rows
        columns = range(self.shape[1]) if columns is None else columns
        if not rows or not columns:
            return self.field.zeros(len(rows), len(columns))
        return self._select(rows, columns)

    def modulo(self, field: Field) -> Mat:
        """An integer matrix over a prime field of the same engine."""
        return field.matrix(self.tolist(), self.shape[1])

    def reshaped(self, rows: int, columns: int) -> Mat:
        """The same entries, read and written row by row, in another shape."""
        assert rows * columns == self.shape[0] * self.shape[1]
        return self.field.zeros(rows, columns) if self.is_empty else self._reshaped(rows, columns)

    def is_zero(self) -> bool:
        return self.is_empty or self._is_zero()

    def rref(self) -> tuple[Mat, list[int]]:
        """The nonzero rows of the reduced row echelon form, and their pivot columns."""
        return (self.field.zeros(0, self.shape[1]), []) if self.is_empty else self._rref()

    def pivots(self) -> list[int]:
        """The columns that are independent of those before them."""
        return [] if self.is_empty else self._pivots()

    def rank(self) -> int:
        return 0 if self.is_empty else self._rank()

    def kernel(self) -> Mat:
        """Columns that are a basis of the null space; which basis depends on the engine."""
        return self.field.identity(self.shape[1]) if self.is_empty else self._kernel()

    def echelon_kernel(self) -> tuple[Mat, list[int]]:
        """The basis of the null space that is the identity in the rows listed with it."""
        reduced, pivots = self.rref()
        free = sorted(set(range(self.shape[1])) - set(pivots))
        stacked = self.field.vstack([-reduced.select(None, free), self.field.identity(len(free))])
        row_of = {column: row for row, column in enumerate(pivots + free)}
        return stacked.select([row_of[j] for j in range(self.shape[1])]), free

    def solve(self, right: Mat) -> Mat:
        """X with self·X = right, for a square matrix; raises ``SingularMatrix``."""
        assert self.shape[0] == self.shape[1] == right.shape[0], (self.shape, right.shape)
        if not right.is_empty:
            return self._solve(right)
        if self.rank() < self.shape[0]:
            raise SingularMatrix
        return right

    def solve_any(self, right: Mat) -> Mat | None:
        """Some X with self·X = right, for any shape and rank; None if there is none."""
        n, k = self.shape[1], right.shape[1]
        reduced, pivots = self.field.hstack([self, right]).rref()
        if pivots and pivots[-1] >= n:
            return None
        solved = self.field.vstack([reduced.select(None, range(n, n + k)), self.field.zeros(1, k)])
        row_of = {column: row for row, column in enumerate(pivots)}
        return solved.select([row_of.get(j, len(pivots)) for j in range(n)])

    def inverse(self) -> Mat:
        return self.solve(self.field.identity(self.shape[0]))

    def det(self) -> Scalar:
        return 1 if self.is_empty else self._det()

    def trace(self) -> Scalar:
        return 0 if self.is_empty else self._trace()

    def charpoly(self) -> Poly:
        """det(xI - self)."""
        return self.field.poly([1]) if self.is_empty else self._charpoly()

    def primitive_columns(self) -> Mat:
        """Each column times a nonzero scalar that clears its denominators and common factors."""
        if self.is_empty or self.field.domain.characteristic:
            return self
        return self._primitive_columns()

    def primitive(self) -> Mat:
        """The matrix times one nonzero scalar that clears its denominators and common factors."""
        rows, columns = self.shape
        return self.reshaped(rows * columns, 1).primitive_columns().reshaped(rows, columns)

    def krylov(self, vectors: Mat, count: int) -> Mat:
        """[V, A·V, …, A^(count-1)·V], for count ≥ 1."""
        blocks = [vectors]
        while len(blocks) < count:
            blocks.append(self @ blocks[-1])
        return self.field.hstack(blocks)

    def substituted_in(self, polynomial: Poly) -> Mat:
        """The polynomial at this matrix, in about 2·√degree products (Paterson, Stockmeyer)."""
        coefficients = polynomial.coefficients() or [0]
        step = max(1, isqrt(polynomial.degree + 1))
        powers = self._powers(step)
        if polynomial.degree == 1:
            return self.scaled(coefficients[1]) + powers[0].scaled(coefficients[0])
        value = None
        for start in reversed(range(0, len(coefficients), step)):
            part = powers[0].scaled(coefficients[start])
            for c, power in zip(coefficients[start + 1 : start + step], powers[1:]):
                part += power.scaled(c)
            value = part if value is None else value @ powers[step] + part
        assert value is not None
        return value

    def _powers(self, highest: int) -> list[Mat]:
        powers = [self.field.identity(self.shape[0]), self]
        while len(powers) <= highest:
            powers.append(powers[-1] @ self)
        return powers

    def _conjugate_transpose(self) -> Mat:
        return self.field.matrix(self.value().H)

    def _reshaped(self, rows: int, columns: int) -> Mat:
        entries = list(chain.from_iterable(self._tolist()))
        return self.field.matrix([entries[i * columns : (i + 1) * columns] for i in range(rows)])

    def _pivots(self) -> list[int]:
        return self._rref()[1]

    def _rank(self) -> int:
        return len(self._pivots())

    def _kernel(self) -> Mat:
        return self.echelon_kernel()[0]

    def _solve(self, right: Mat) -> Mat:
        n = self.shape[0]
        reduced, pivots = self.field.hstack([self, right]).rref()
        if pivots != list(range(n)):
            raise SingularMatrix
        return reduced.select(None, range(n, reduced.shape[1]))

    def _trace(self) -> Scalar:
        n = self.shape[0]
        diagonal = self.reshaped(1, n * n).select(None, range(0, n * n, n + 1))
        return (diagonal @ self.field.matrix([[1]] * n)).tolist()[0][0]

    def _det(self) -> Scalar:
        constant = self._charpoly().coefficients()[0]
        return simplest(-constant) if self.shape[0] % 2 else constant

    def _charpoly(self) -> Poly:
        """From the traces of the powers, in about 2·√n products; characteristic 0 only."""
        n = self.shape[0]
        step = isqrt(n) + 1
        small = self._powers(step)
        large = small[step]._powers(n // step)[: n // step + 1]
        rows = self.field.vstack([power.reshaped(1, n * n) for power in large])
        columns = self.field.vstack([power.T.reshaped(1, n * n) for power in small[:step]]).T
        traces = list(chain.from_iterable((rows @ columns).tolist()))
        return self.field.poly(from_power_sums(traces[1 : n + 1]))

    def _primitive_columns(self) -> Mat:
        return self.field.matrix(list(map(self.field.primitive_vector, self.T.tolist()))).T
