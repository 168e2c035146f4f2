"""The classes of ``casbridge.interface``. What they offer can never change, so they offer little.

Each stands for an internal object, ``inner``: an algorithm gets views of our own, and an outside
engine's object is wrapped in an adapter. A ``supplied`` method runs on that object.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

from casbridge.backends import interface as internal
from casbridge.backends.errors import InputError
from casbridge.backends.interface import integers
from casbridge.backends.published import adapter
from casbridge.backends.values import Element, Matrix, Scalar, domain_of

F = TypeVar("F", bound=Callable[..., Any])


def supplied(method: F) -> F:
    """Marks a method that an engine may override, and then casbridge calls that."""
    vars(method)["is_supplied"] = True
    return method


class Backend(ABC):
    """An engine. An algorithm gets one as its first argument; to add one, subclass this.

    >>> import casbridge as cb
    >>> cb.algorithm(lambda backend, A: backend.name)("[1]", backend="sympy")
    'sympy'
    """

    name: str = ""

    @property
    @abstractmethod
    def rationals(self) -> Field:
        """The field Q. casbridge builds the number fields on it."""

    @property
    def integers(self) -> Integers:
        """The ring Z; in plain Python, unless the engine has its own."""
        return Integers()

    def version(self) -> str:
        """The engine's name and version, for people."""
        return self.name


class Field(ABC):
    """Makes matrices and polynomials. Their entries go in and out as exact values: over Q as
    ``int`` and ``Fraction``. ``characteristic`` is 0, or p for GF(p).

    >>> import casbridge as cb
    >>> cb.algorithm(lambda backend, A: A.field.hstack([A, A.field.identity(1)]))("[a]").tolist()
    [[a, 1]]
    """

    characteristic: int = 0

    @abstractmethod
    def matrix(self, rows: Sequence[Sequence[Scalar]]) -> Mat:
        """The matrix with these rows. An engine is never asked for one without entries."""

    @abstractmethod
    def poly(self, coefficients: Sequence[Scalar]) -> Poly:
        """The polynomial with these coefficients, constant term first. The last may be 0."""

    def zeros(self, rows: int, columns: int) -> Mat:
        return self._mat(self._inner.zeros(rows, columns))

    def identity(self, order: int) -> Mat:
        return self._mat(self._inner.identity(order))

    def hstack(self, blocks: Sequence[Mat]) -> Mat:
        """One or more matrices of equal height, side by side."""
        field, inner = _together(self, blocks, "hstack", lambda A, B: A[0] == B[0])
        return field._mat(field._inner.hstack(inner))

    def vstack(self, blocks: Sequence[Mat]) -> Mat:
        """One or more matrices of equal width, one above the other."""
        field, inner = _together(self, blocks, "vstack", lambda A, B: A[1] == B[1])
        return field._mat(field._inner.vstack(inner))

    @cached_property
    def _inner(self) -> internal.Field:
        return adapter.OutsideField(None, self)

    def _mat(self, inner: internal.Mat) -> Mat:
        is_own = not isinstance(self, _FieldView) and not inner.is_empty
        return inner.native if is_own else _MatView(self, inner)

    def _poly(self, inner: internal.Poly) -> Poly:
        return _PolyView(self, inner) if isinstance(self, _FieldView) else inner.native


class Mat(ABC):
    """An immutable matrix inside an engine, with its ``field`` and its ``shape``. It has ``+``,
    ``-``, ``@``, ``==``, ``*`` by a scalar, and ``A[i, j]``. Vectors are columns.

    An engine implements the abstract methods, and may override ``scaled``, ``rank``, ``kernel``,
    ``solve``, ``det`` and ``charpoly``.

    >>> import casbridge as cb
    >>> cb.algorithm(lambda backend, A: (A @ A.kernel()).is_zero())("[1 2; 2 4]")
    True
    """

    def __init__(self, field: Field, shape: tuple[int, int]) -> None:
        self.field, self.shape = field, shape

    @abstractmethod
    def tolist(self) -> list[list[Scalar]]:
        """The rows, as exact values."""

    @abstractmethod
    def __add__(self, other: Mat) -> Mat: ...

    @abstractmethod
    def __matmul__(self, other: Mat) -> Mat: ...

    @abstractmethod
    def rref(self) -> tuple[Mat, list[int]]:
        """The reduced row echelon form, of the same shape, and its pivot columns."""

    @supplied
    def scaled(self, scalar: Scalar) -> Mat:
        return self.field._mat(self._inner.scaled(*_members(self.field, [scalar])))

    @supplied
    def rank(self) -> int:
        return self._inner.rank()

    @supplied
    def kernel(self) -> Mat:
        """Columns that are a basis of the null space. An algorithm gets the same one from every
        engine: that which is the identity in the rows of the free unknowns."""
        return self.field._mat(self._inner.echelon_kernel()[0])

    @supplied
    def solve(self, right: Mat) -> Mat:
        """X with self·X = right, for a square matrix; ``ZeroDivisionError`` if it is singular."""
        self._square("solve")
        field, (A, B) = _together(self.field, [self, right], "solve", lambda A, B: A[0] == B[0])
        return field._mat(A.solve(B))

    @supplied
    def det(self) -> Scalar:
        return self._square("det").det()

    @supplied
    def charpoly(self) -> Poly:
        """det(xI - self)."""
        return self.field._poly(self._square("charpoly").charpoly())

    def inverse(self) -> Mat:
        return self.solve(self.field.identity(self.shape[0]))

    def trace(self) -> Scalar:
        return self._square("trace").trace()

    @property
    def T(self) -> Mat:
        """The transpose."""
        return self.field._mat(self._inner.T)

    def select(
        self, rows: Sequence[int] | None = None, columns: Sequence[int] | None = None
    ) -> Mat:
        """The submatrix on these rows and columns, in the order given; None takes them all."""
        places = (
            range(n) if chosen is None else [range(n)[k] for k in chosen]
            for n, chosen in zip(self.shape, (rows, columns))
        )
        return self.field._mat(self._inner.select(*places))

    def is_zero(self) -> bool:
        return self._inner.is_zero()

    def __getitem__(self, place: tuple[int, int]) -> Scalar:
        return self.select([place[0]], [place[1]]).tolist()[0][0]

    def __neg__(self) -> Mat:
        return self.scaled(-1)

    def __sub__(self, other: Mat) -> Mat:
        return self + -other

    def __mul__(self, scalar: Scalar) -> Mat:
        return self.scaled(scalar)

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mat) and self.shape == other.shape and (self - other).is_zero()

    def __repr__(self) -> str:
        return repr(self._inner.value())

    @cached_property
    def _inner(self) -> internal.Mat:
        return adapter.OutsideMat(self.field._inner, self, self.shape)

    def _square(self, operation: str) -> internal.Mat:
        if self.shape[0] != self.shape[1]:
            raise InputError(f"{operation} needs a square matrix, not {_size(self.shape)}")
        return self._inner


class Poly(ABC):
    """An immutable polynomial in one variable inside an engine, with its ``field``. It has ``+``,
    ``-``, ``*``, ``divmod``, ``//``, ``%`` and ``==``, and is called at a scalar or a ``Mat``.

    An engine implements the abstract methods, and may override ``gcd``.

    >>> import casbridge as cb
    >>> cb.algorithm(lambda backend, A: A.charpoly().factor())("[0 1; 1 0]")
    [(x + 1, 1), (x - 1, 1)]
    """

    def __init__(self, field: Field) -> None:
        self.field = field

    @abstractmethod
    def coefficients(self) -> list[Scalar]:
        """Constant term first, up to the last that is not 0."""

    @abstractmethod
    def __add__(self, other: Poly) -> Poly: ...

    @abstractmethod
    def __mul__(self, other: Poly) -> Poly: ...

    @abstractmethod
    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]: ...

    @abstractmethod
    def factor(self) -> list[tuple[Poly, int]]:
        """The irreducible factors of positive degree, with their exponents. An algorithm gets them
        monic, and in the same order from every engine."""

    @supplied
    def gcd(self, other: Poly) -> Poly:
        """The monic greatest common divisor; zero if both are zero."""
        return self.field._poly(self._inner.gcd(self._operand(other)))

    @property
    def degree(self) -> int:
        """-1 for the zero polynomial."""
        return self._inner.degree

    def derivative(self) -> Poly:
        return self.field._poly(self._inner.derivative())

    def monic(self) -> Poly:
        return self.field._poly(self._inner.monic())

    def __call__(self, point: Scalar | Mat) -> Scalar | Mat:
        if not isinstance(point, Mat):
            return self._inner(*_members(self.field, [point]))
        f = point.field.poly(self.coefficients())
        return point.field._mat(point._square("a polynomial").substituted_in(f._inner))

    def __neg__(self) -> Poly:
        return self * self.field.poly([-1])

    def __sub__(self, other: Poly) -> Poly:
        return self + -other

    def __floordiv__(self, other: Poly) -> Poly:
        return divmod(self, other)[0]

    def __mod__(self, other: Poly) -> Poly:
        return divmod(self, other)[1]

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and self.coefficients() == other.coefficients()

    def __repr__(self) -> str:
        return repr(self._inner.value())

    @cached_property
    def _inner(self) -> internal.Poly:
        return adapter.OutsidePoly(self.field._inner, self)

    def _operand(self, other: Poly | Scalar) -> internal.Poly:
        if isinstance(other, Poly) and other.field is self.field:
            return other._inner
        return self.field.poly(other.coefficients() if isinstance(other, Poly) else [other])._inner


class Integers:
    """The ring Z. A matrix is a nonempty list of rows of ``int``, and a lattice is the span of its
    rows. An engine may override any method.

    >>> Integers().hermite([[2, 4], [3, 5]])
    [[1, 1], [0, 2]]
    """

    _inner = integers.Integers()

    @supplied
    def hermite(self, rows: Sequence[Sequence[int]]) -> list[list[int]]:
        """The echelon basis with positive pivots, and entries in [0, pivot) above each."""
        return self._inner.hermite(_integers(rows))

    @supplied
    def smith(
        self, rows: Sequence[Sequence[int]]
    ) -> tuple[list[int], list[list[int]], list[list[int]]]:
        """The diagonal of left·rows·right, and those unimodular matrices, which are not unique.
        Each entry of the diagonal is nonnegative and divides the next."""
        return self._inner.smith(_integers(rows))

    @supplied
    def kernel(self, rows: Sequence[Sequence[int]]) -> list[list[int]]:
        """The Hermite basis of the integer solutions x of rows·x = 0."""
        return self._inner.kernel(_integers(rows))

    @supplied
    def lll(self, rows: Sequence[Sequence[int]]) -> list[list[int]]:
        """An LLL-reduced basis of the lattice of independent rows. It is not unique."""
        return self._inner.lll(_integers(rows))

    @supplied
    def factor(self, n: int) -> dict[int, int]:
        """The primes of n ≥ 1, ascending, with their exponents."""
        if type(n) is not int or n < 1:
            raise InputError(f"factor takes a positive integer, not {n!r}")
        return self._inner.factor(n)


class BackendView(Backend):
    """One of the engines that casbridge knows, as an algorithm sees it."""

    def __init__(self, inner: internal.Backend) -> None:
        self._inner, self.name = inner, inner.name

    @cached_property
    def rationals(self) -> Field:
        return _FieldView(self._inner.rationals)

    @cached_property
    def integers(self) -> Integers:
        view = Integers()
        view._inner = self._inner.integers
        return view

    def version(self) -> str:
        return self._inner.version()


def viewed(field: internal.Field, matrices: Sequence[Matrix]) -> list[Mat]:
    view = _FieldView(field)
    return [view._mat(field.matrix(matrix)) for matrix in matrices]


def as_values(x: Any) -> object:
    """What an algorithm returned, as values that outlive its engine's session."""
    if isinstance(x, Mat | Poly):
        return x._inner.value()
    if isinstance(x, dict):
        return {key: as_values(item) for key, item in x.items()}
    if hasattr(x, "_fields"):  # a named tuple
        return x._make(map(as_values, x))
    return type(x)(map(as_values, x)) if type(x) in (list, tuple) else x


class _FieldView(Field):
    def __init__(self, inner: internal.Field) -> None:
        self._inner, self.characteristic = inner, inner.domain.characteristic

    def matrix(self, rows: Sequence[Sequence[Scalar]]) -> Mat:
        table = [_members(self, row) for row in rows]
        if len(set(map(len, table))) > 1:
            raise InputError("the matrix is ragged: its rows differ in length")
        return self._mat(self._inner.matrix(table))

    def poly(self, coefficients: Sequence[Scalar]) -> Poly:
        return self._poly(self._inner.poly(_members(self, coefficients)))


class _MatView(Mat):
    def __init__(self, field: Field, inner: internal.Mat) -> None:
        super().__init__(field, inner.shape)
        self._inner = inner

    def tolist(self) -> list[list[Scalar]]:
        return self._inner.tolist()

    def __add__(self, other: Mat) -> Mat:
        field, (A, B) = _together(self.field, [self, other], "+", lambda A, B: A == B)
        return field._mat(A + B)

    def __matmul__(self, other: Mat) -> Mat:
        field, (A, B) = _together(self.field, [self, other], "@", lambda A, B: A[1] == B[0])
        return field._mat(A @ B)

    def rref(self) -> tuple[Mat, list[int]]:
        (rows, pivots), (m, n), K = self._inner.rref(), self.shape, self._inner.field
        return self.field._mat(K.vstack([rows, K.zeros(m - len(pivots), n)])), pivots


class _PolyView(Poly):
    def __init__(self, field: Field, inner: internal.Poly) -> None:
        super().__init__(field)
        self._inner = inner

    def coefficients(self) -> list[Scalar]:
        return self._inner.coefficients()

    def __add__(self, other: Poly) -> Poly:
        return self.field._poly(self._inner + self._operand(other))

    def __mul__(self, other: Poly) -> Poly:
        return self.field._poly(self._inner * self._operand(other))

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        if not (divisor := self._operand(other)):
            raise ZeroDivisionError("division by the zero polynomial")
        quotient, remainder = map(self.field._poly, divmod(self._inner, divisor))
        return quotient, remainder

    def factor(self) -> list[tuple[Poly, int]]:
        found = sorted(self._inner.factor(), key=lambda f: (f[0].degree, str(f[0].value())))
        return [(self.field._poly(f), exponent) for f, exponent in found]


def _together(
    field: Field, matrices: Sequence[Mat], operation: str, fit: Callable[[Any, Any], bool]
) -> tuple[Field, list[internal.Mat]]:
    """Over one field. They can differ only in that some are over ``backend.rationals``."""
    if not matrices or not all(isinstance(A, Mat) for A in matrices):
        raise TypeError(f"{operation} takes matrices of the engine; field.matrix(rows) makes one")
    for A in matrices[1:]:
        if not fit(matrices[0].shape, A.shape):
            sizes = f"{_size(matrices[0].shape)} and {_size(A.shape)}"
            raise InputError(f"the shapes do not fit for {operation}: {sizes}")
    field = next((A.field for A in matrices if not A._inner.field.domain.is_rational), field)
    K = field._inner
    return field, [A._inner if A.field is field else K.matrix(A._inner.value()) for A in matrices]


def _members(field: Field, values: Sequence[Scalar]) -> list[Scalar]:
    """An engine would misread what is inexact, or lies outside its field."""
    K = field._inner
    for x in values:
        if not isinstance(x, int | Fraction | Element):
            hint = "; for a product of matrices use @" * isinstance(x, Mat)
            raise InputError(f"expected an exact scalar, not a {type(x).__name__}{hint}")
        if isinstance(x, Element):
            own, domain = domain_of([x]), K.domain
            is_inside = K.is_closed or domain.has_functions or domain.numbers.extends(own.numbers)
            if not (is_inside and {*own.parameters} <= {*domain.parameters}):
                raise InputError(f"{x} lies outside {domain}, the field of the arguments")
    return list(values)


def _integers(rows: Any) -> list[list[int]]:
    table = rows.tolist() if isinstance(rows, Mat) else list(map(list, rows))
    if len(set(map(len, table))) != 1 or {type(x) for row in table for x in row} != {int}:
        raise InputError("expected equally long, nonempty rows of integers")
    return table  # type: ignore[return-value]


def _size(shape: tuple[int, int]) -> str:
    return f"{shape[0]}×{shape[1]}"
