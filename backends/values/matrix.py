"""The immutable matrix that users give and get."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from math import isfinite
from operator import add, index, matmul, mul, sub
from typing import Any, Self, SupportsIndex, cast, overload

from casbridge.backends.errors import InputError
from casbridge.backends.plain.ports import Port
from casbridge.backends.plain.rationals import repeated
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.conjugates import total
from casbridge.backends.values.polynomial import Polynomial, used_variables
from casbridge.backends.values.scalar import (
    LONG_TERMS,
    SCALAR_TYPES,
    Scalar,
    Value,
    divide,
    is_number,
    simplest,
    term_count,
)
from casbridge.backends.values.services import services

Rows = Sequence[Sequence[Scalar]]

_INTEGER = frozenset({int})
_RATIONAL = frozenset({int, Fraction})


@stored("Matrix")
class Matrix(Value):
    """An exact, immutable, hashable matrix. Build one with ``casbridge.matrix``.

    Rational entries are ``int`` and ``Fraction``; others are ``AlgebraicNumber``, ``Polynomial``
    or ``RationalFunction``.

    >>> import casbridge
    >>> A = casbridge.matrix("[1 a; 3 4]")
    >>> A.det(), A.subs({"a": 2}) ** 2 == [[7, 10], [15, 22]], A[:, 0].shape
    (-3*a + 4, True, (2, 1))
    """

    __slots__ = ("_columns", "_is_integer", "_is_rational", "_rows")
    __array_ufunc__ = None  # keeps NumPy from rounding ``array @ matrix``

    def __init__(self, rows: Iterable[Iterable[Scalar]], columns: int | None = None) -> None:
        """``columns`` gives the width of a matrix without rows."""
        table = tuple(map(tuple, rows))
        distinct = {id(row): row for row in table}  # a sparse matrix may share one zero row
        kinds = set(map(type, chain.from_iterable(distinct.values())))
        if not kinds <= _INTEGER:
            if not all(issubclass(kind, SCALAR_TYPES) for kind in kinds):
                raise InputError("Matrix() takes exact entries; casbridge.matrix() reads others")
            distinct = {
                key: tuple([x if type(x) is int else simplest(x) for x in row])
                for key, row in distinct.items()
            }
            table = tuple(distinct[id(row)] for row in table)
            kinds = set(map(type, chain.from_iterable(distinct.values())))
        self._rows = table
        self._columns = len(table[0]) if table else columns or 0
        if any(len(row) != self._columns for row in table):
            raise InputError("the rows of a matrix must have the same length")
        self._is_integer = kinds <= _INTEGER
        self._is_rational = kinds <= _RATIONAL

    @staticmethod
    def identity(order: int) -> Matrix:
        return Matrix([int(i == j) for j in range(order)] for i in range(order))

    @staticmethod
    def direct_sum(blocks: Iterable[Matrix]) -> Matrix:
        """The block-diagonal matrix with these blocks."""
        blocks = list(blocks)
        width = sum(block._columns for block in blocks)
        rows: list[tuple[Scalar, ...]] = []
        left = 0
        for block in blocks:
            right = width - left - block._columns
            rows += [(0,) * left + row + (0,) * right for row in block._rows]
            left += block._columns
        return Matrix(rows, width)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self._rows), self._columns

    @property
    def T(self) -> Matrix:
        """The transpose."""
        return Matrix(zip(*self._rows) if self._rows else [()] * self._columns, len(self._rows))

    @property
    def H(self) -> Matrix:
        """The conjugate transpose. A symbol is real unless it is declared otherwise."""
        if self._is_rational:
            return self.T
        return mapped(services.uniform(self.T), lambda x: x.conjugate())

    def tolist(self) -> list[list[Scalar]]:
        return [list(row) for row in self._rows]

    def trace(self) -> Scalar:
        return simplest(sum(row[k] for k, row in enumerate(self._square("a trace"))))

    def det(self) -> Scalar:
        """The determinant."""
        return cast(Scalar, services.matrix_operation("det", self._square("a determinant")))

    def rank(self) -> int:
        """The rank; with symbols, for generic values of them."""
        return cast(int, services.matrix_operation("rank", self))

    def inv(self) -> Matrix:
        """The inverse. A singular matrix raises ``InputError``."""
        try:
            return cast(Matrix, services.matrix_operation("inverse", self._square("an inverse")))
        except ZeroDivisionError:
            raise InputError("the matrix is singular, so it has no inverse") from None

    def kron(self, B: object) -> Matrix:
        """The tensor product: the matrix whose block (i, j) is this one's entry (i, j) times B."""
        other = B if isinstance(B, Matrix) else as_matrix(B, "B")
        rows = ([x and y and x * y for x in a for y in b] for a in self for b in other)
        return Matrix(rows, self._columns * other._columns)

    def subs(
        self, mapping: Mapping[Any, Any] | Iterable[tuple[Any, Any]] = (), **named: Any
    ) -> Matrix:
        """The matrix with values for its symbols, all put in at once.

        A key is a name or a symbol, and a value is anything that can be an entry.
        """
        return with_values(self, {**dict(mapping), **named})

    @overload
    def __getitem__(self, position: tuple[int, int]) -> Scalar: ...
    @overload
    def __getitem__(
        self, position: slice | tuple[slice, int | slice] | tuple[int, slice]
    ) -> Matrix: ...
    def __getitem__(self, position: Any) -> Scalar | Matrix:
        """An entry; or, with a slice, a matrix."""
        i, j = (position, slice(None)) if isinstance(position, slice) else _pair(position)
        if not isinstance(i, slice) and not isinstance(j, slice):
            return self._rows[index(i)][index(j)]
        rows, columns = (
            range(n)[k] if isinstance(k, slice) else [range(n)[k]]
            for k, n in zip((i, j), self.shape)
        )
        return Matrix(([self._rows[i][j] for j in columns] for i in rows), len(columns))

    def __iter__(self) -> Iterator[tuple[Scalar, ...]]:
        """The rows."""
        return iter(self._rows)

    def __add__(self, other: Matrix) -> Matrix:
        return self._entrywise(add, other) if isinstance(other, Matrix) else NotImplemented

    def __sub__(self, other: Matrix) -> Matrix:
        return self._entrywise(sub, other) if isinstance(other, Matrix) else NotImplemented

    def __neg__(self) -> Matrix:
        return self * -1

    def __mul__(self, scalar: Scalar) -> Matrix:
        if not isinstance(scalar, SCALAR_TYPES):
            return NotImplemented
        return mapped(self, lambda x: x * scalar)

    __rmul__ = __mul__

    def __truediv__(self, scalar: Scalar) -> Matrix:
        return self * divide(1, scalar) if isinstance(scalar, SCALAR_TYPES) else NotImplemented

    def __pow__(self, exponent: Scalar | float) -> Matrix:
        """The principal power, if the exponent is not whole."""
        base = self._square("a power")
        if exponent is None or isinstance(exponent, str | Matrix):
            return NotImplemented
        if isinstance(exponent, float) and isfinite(exponent):  # as Python rounds 1/3
            near = Fraction(exponent).limit_denominator(1000)
            exponent = near if float(near) == exponent else exponent
        exponent = simplest(exponent) if isinstance(exponent, Fraction) else exponent
        if not isinstance(exponent, SupportsIndex):
            return principal_power(base, exponent)
        n = index(exponent)
        if not n:
            return Matrix.identity(self._columns)
        return repeated(matmul, base if n > 0 else base.inv(), abs(n))

    def __matmul__(self, other: Matrix) -> Matrix:
        if not isinstance(other, Matrix):
            return NotImplemented
        if self._columns != len(other._rows):
            raise InputError(
                f"cannot multiply a {size_text(self)} matrix by a {size_text(other)} one"
            )
        if not self._columns:
            return Matrix([[0] * other._columns] * len(self._rows), other._columns)
        return Matrix(product(self._rows, other._rows), other._columns)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            readings = readings_of(other)
            return any(self == matrix for matrix in readings) if readings else NotImplemented
        return self._columns == other._columns and self._rows == other._rows

    def __hash__(self) -> int:
        return hash(self._rows)

    def __reduce__(self) -> tuple[type[Self], tuple[Rows, int]]:
        return type(self), (self._rows, self._columns)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """An array of the exact entries as objects; it is rounded only if ``dtype`` says so."""
        import numpy

        if copy is False:
            raise ValueError("a Matrix cannot be viewed as an array without a copy")
        array = numpy.empty(self.shape, dtype=object)
        for i, row in enumerate(self._rows):
            for j, x in enumerate(row):
                array[i, j] = x
        return array if dtype is None else array.astype(dtype)

    def _square(self, what: str) -> Matrix:
        if len(self._rows) != self._columns:
            raise InputError(f"only a square matrix has {what}, and this one is {size_text(self)}")
        return self

    def _entrywise(self, operation: Callable[[Scalar, Scalar], Scalar], other: Matrix) -> Matrix:
        if self.shape != other.shape:
            raise InputError(f"the shapes {size_text(self)} and {size_text(other)} differ")
        return Matrix((map(operation, a, b) for a, b in zip(self, other)), self._columns)


@Port
def readings_of(data: object) -> list[Matrix]:
    """What nested lists or another library's matrix may mean; nothing if it is neither."""
    raise NotImplementedError


@Port
def as_matrix(data: object, name: str) -> Matrix:
    """Any form of a matrix, read."""
    raise NotImplementedError


@Port
def with_values(matrix: Matrix, mapping: Mapping[Any, Any]) -> Matrix:
    raise NotImplementedError


@Port
def principal_power(matrix: Matrix, exponent: object) -> Matrix:
    raise NotImplementedError


def _pair(position: object) -> tuple[Any, Any]:
    if not isinstance(position, tuple) or len(position) != 2:
        raise TypeError("index a Matrix as m[row, column], with numbers or slices")
    return position


def product(a: Rows, b: Rows) -> list[list[Scalar]]:
    """The product of two tables, in plain Python unless they hold long formulas."""
    columns = list(zip(*b))
    if set(map(type, chain(*a, *b))) <= _INTEGER:
        return [[sum(map(mul, row, column)) for column in columns] for row in a]
    has_formulas = not all(map(is_number, chain(*a, *b)))
    work = (sum(map(term_count, x)) * sum(map(term_count, y)) for x, y in zip(zip(*a), b))
    is_long = has_formulas and sum(work) > LONG_TERMS * len(a) * len(columns)
    if is_long and (found := services.matrix_product(a, b)):
        return found
    # Skipping zeros keeps numbers from unrelated fields apart, as in transform @ jordan_form.
    sparse = [[(k, y) for k, y in enumerate(column) if y] for column in columns]
    return [[total([row[k] * y for k, y in column if row[k]]) for column in sparse] for row in a]


def rows_of(matrix: Matrix) -> Rows:
    """The rows, without a copy."""
    return matrix._rows


def is_integer(matrix: Matrix) -> bool:
    return matrix._is_integer


def is_rational(matrix: Matrix) -> bool:
    return matrix._is_rational


def size_text(matrix: Matrix) -> str:
    return "{}×{}".format(*matrix.shape)


def mapped(matrix: Matrix, function: Callable[[Scalar], Scalar]) -> Matrix:
    """The matrix of the function's values at the entries."""
    return Matrix((map(function, row) for row in matrix), matrix.shape[1])


def from_blocks(table: Sequence[Sequence[Matrix]]) -> Matrix:
    """The blocks of a row are equally high, and the rows equally wide."""
    rows = (chain(*parts) for blocks in table for parts in zip(*blocks, strict=True))
    return Matrix(rows, sum(block._columns for blocks in table[:1] for block in blocks))


def polynomial_at(p: Polynomial, data: object) -> Matrix:
    """By Horner's rule."""
    A = data if isinstance(data, Matrix) else next(iter(readings_of(data)), None)
    if A is None:
        raise InputError("a polynomial takes exact numbers, or a matrix from casbridge.matrix")
    if len(used := used_variables(p)) > 1:
        raise InputError(f"a polynomial in {', '.join(used)} has no value at one matrix")
    one = A._square("a polynomial") ** 0
    value = one * 0
    for c in reversed(p.coefficients(*used)):
        value = value @ A + one * c
    return value


def integer_matrix(rows: list[Any]) -> Matrix | None:
    """The matrix, if these are equally long, nonempty lists of ``int``: the common case."""
    if set(map(type, rows)) != {list} or len(set(map(len, rows))) != 1:
        return None
    if set(map(type, chain.from_iterable(rows))) != _INTEGER:
        return None
    matrix = object.__new__(Matrix)
    matrix._rows, matrix._columns = tuple(map(tuple, rows)), len(rows[0])
    matrix._is_integer = matrix._is_rational = True
    return matrix
