"""From anything that a user may give to checked values, with errors that name the place."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from typing import TypeVar

from casbridge._input.evaluate import evaluate_text
from casbridge._input.files import load
from casbridge._input.floats import Floats, check_choice, exact_decimal, from_float
from casbridge._input.foreign import ForeignScalars, foreign_rows
from casbridge._input.table_text import split_matrix
from casbridge.backends.errors import InputError
from casbridge.backends.values import IMAGINARY_UNIT, Element, Matrix, Scalar, simplest

T = TypeVar("T")


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Put the place in front of the message of an ``InputError``."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None


def table(data: object, read_entry: Callable[[object], T], name: str = "") -> list[list[T]]:
    """The entries of a matrix in any accepted form, each read by ``read_entry``."""
    with naming(name):
        rows = _rectangular(data)
    result: list[list[T]] = []
    for i, row in enumerate(rows, 1):
        entries: list[T] = []
        try:
            entries.extend(map(read_entry, row))
        except InputError as error:
            place = f"{name}, " if name else ""
            raise InputError(f"{place}row {i}, column {len(entries) + 1}: {error}") from None
        result.append(entries)
    return result


class Reader:
    """Reads the arguments of one call. Names in ``variables`` are symbols even if called i."""

    def __init__(self, floats: Floats = None, variables: Collection[str] = ()) -> None:
        check_choice(floats)
        self.floats = floats
        self.variables = variables
        self._foreign: ForeignScalars | None = None

    def matrix(self, data: object, name: str = "") -> Matrix:
        if isinstance(data, Matrix) and 0 not in data.shape:
            return data
        if type(data) is list and (integers := Matrix._of_integers(data)) is not None:
            return integers
        return Matrix(table(data, self.scalar, name))

    def square(self, data: object, name: str = "") -> Matrix:
        matrix = self.matrix(data, name)
        if matrix.shape[0] != matrix.shape[1]:
            rows, columns = matrix.shape
            raise InputError(
                f"{name or 'the matrix'} is not square: it has {_count(rows, 'row')} "
                f"and {_count(columns, 'column')}"
            )
        return matrix

    def scalar(self, x: object) -> Scalar:
        if type(x) is int:
            return x
        if isinstance(x, str):
            return evaluate_text(x, self.floats, self.variables)
        if isinstance(x, int | Fraction | Element):
            return simplest(x)
        if isinstance(x, float):
            return from_float(float(x), self.floats)
        if isinstance(x, complex):
            return simplest(self.scalar(x.real) + self.scalar(x.imag) * IMAGINARY_UNIT)
        if isinstance(x, Decimal):
            if not x.is_finite():
                raise InputError(f"{x} is not a number to compute with")
            return exact_decimal(str(x))
        if x is None:
            raise InputError("the entry is missing (None)")
        self._foreign = self._foreign or ForeignScalars(self.floats)
        return simplest(self._foreign.read(x))


def _rectangular(data: object) -> list[Sequence[object]]:
    if isinstance(data, PathLike):
        data = load(data)
    if isinstance(data, str):
        data = split_matrix(data)
    data = data.tolist() if isinstance(data, Matrix) else foreign_rows(data)
    if not _is_sequence(data):
        raise InputError(f"expected a matrix, not a value of type {type(data).__name__}")
    assert isinstance(data, Sequence)
    rows = [row if type(row) is list else foreign_rows(row) for row in data]
    for i, row in enumerate(rows, 1):
        if not _is_sequence(row):
            raise InputError(
                f"row {i} is a value of type {type(row).__name__}, not a list of entries; "
                "a matrix is a list of rows"
            )
        if len(row) != len(rows[0]):
            raise InputError(
                f"the matrix is ragged: row {i} has {_count(len(row), 'column')}, "
                f"but row 1 has {len(rows[0])}"
            )
    if not rows or not rows[0]:
        raise InputError("the matrix is empty")
    return rows


def _is_sequence(x: object) -> bool:
    return isinstance(x, Sequence) and not isinstance(x, str | bytes | bytearray)


def _count(n: int, noun: str) -> str:
    return f"{n} {noun}" if n == 1 else f"{n} {noun}s"
