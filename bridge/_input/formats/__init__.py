"""The formats of a matrix as text. Each gives rows of entry texts, and computes nothing.

Where a text has two readings, a format refuses it or warns, as ``readings`` describes.
"""

from collections.abc import Callable, Iterable, Sequence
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


def side_by_side(blocks: Sequence[Rows]) -> Rows:
    """The matrix that was given in blocks of columns."""
    if len(set(map(len, blocks))) > 1:
        raise InputError("the matrix is ragged: its columns differ in length")
    return [[entry for part in parts for entry in part] for parts in zip(*blocks)]


def abbreviated() -> InputError:
    return InputError("the matrix is abbreviated, as with '...' or '⋮'; print or save it in full")
