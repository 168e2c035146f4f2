"""The formats of a matrix as text. Each gives rows of entry texts, and computes nothing.

Where a text has two readings, a format refuses it or warns, as ``readings`` describes.
"""

from collections.abc import Callable, Iterable
from typing import TypeVar

from casbridge.backends.errors import InputError

Rows = list[list[str]]
T = TypeVar("T")
V = TypeVar("V")


def each_entry(row: Iterable[T], number: int, read: Callable[[T], V], name: str = "") -> list[V]:
    """What is read of a row's entries, with the place in front of an error."""
    entries: list[V] = []
    try:
        entries.extend(map(read, row))
    except InputError as error:
        place = f"{name}, " if name else ""
        raise InputError(f"{place}row {number}, column {len(entries) + 1}: {error}") from None
    return entries


def each_cell(cells: Iterable[Iterable[T]], translate: Callable[[T], str]) -> Rows:
    return [each_entry(row, i, translate) for i, row in enumerate(cells, 1)]


def abbreviated() -> InputError:
    return InputError("the matrix is abbreviated, as with '...' or '⋮'; print or save it in full")
