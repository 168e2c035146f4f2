"""Input that must consist of integers."""

from __future__ import annotations

from casbridge._input.reader import Reader, naming
from casbridge.backends.errors import InputError
from casbridge.backends.values import Matrix
from casbridge.backends.values.display import shown
from casbridge.backends.values.matrix import is_integer, is_rational
from casbridge.backends.values.scalar import Element


def integer(reader: Reader, data: object, name: str) -> int:
    with naming(name):
        value = reader.scalar(data)
        if not isinstance(value, int):
            raise InputError(f"{shown(value)} is not an integer")
    return value


def checked_integers(matrix: Matrix, name: str) -> Matrix:
    """The matrix, if its entries are integers."""
    if not is_integer(matrix):
        for i, row in enumerate(matrix, 1):
            for j, x in enumerate(row, 1):
                if not isinstance(x, int):
                    raise InputError(f"{name}, row {i}, column {j}: {shown(x)} is not an integer")
    return matrix


def checked_rationals(matrix: Matrix, name: str) -> Matrix:
    for i, row in enumerate(() if is_rational(matrix) else matrix, 1):
        for j, x in enumerate(row, 1):
            if isinstance(x, Element):
                raise InputError(f"{name}, row {i}, column {j}: {shown(x)} is not rational")
    return matrix


def rational_square(reader: Reader, data: object, name: str) -> Matrix:
    return checked_rationals(reader.square(data, name), name)


def integer_square(reader: Reader, data: object, name: str) -> Matrix:
    return checked_integers(reader.square(data, name), name)
