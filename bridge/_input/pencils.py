"""Matrices that may have no rows or no columns: pencils, lists of coefficients, and blocks."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from numbers import Number
from os import PathLike
from typing import Any

from casbridge._input import limits
from casbridge._input.foreign import foreign_rows
from casbridge._input.reader import Reader
from casbridge.backends.errors import InputError
from casbridge.backends.values import Element, Matrix, domain_of
from casbridge.backends.values.matrix import size_text

# Nobody takes these for a parameter of a polynomial or rational matrix.
CUSTOMARY_VARIABLES = frozenset({"x", "s", "z", "λ", "lambda", "lam", "lamda"})

_EMPTY_TEXT = re.compile(r"\[(\[\],?)*\]")
_SIZED = re.compile(r"(?:zeros|\[\])\(([0-9]{1,9})[,×]([0-9]{1,9})\)")


def possibly_empty(reader: Reader, data: object, name: str) -> Matrix:
    shape = empty_shape(data)
    if shape is None:
        return reader.matrix(data, name)
    limits.check_shape(*shape)
    return Matrix([()] * shape[0], shape[1])


def operand(data: object, name: str) -> Matrix:
    return possibly_empty(Reader(), data, name)


def right_side(reader: Reader, data: Any, name: str) -> Matrix:
    """A flat list, or an array with one index, is a column."""
    is_flat = isinstance(data, list | tuple) and not is_whole_matrix(data)
    if is_flat or len(getattr(data, "shape", ())) == 1:
        data = [[x] for x in data] or Matrix([], 1)
    return _or_scalar(reader, data, name)


def _or_scalar(reader: Reader, data: Any, name: str) -> Matrix:
    is_scalar = isinstance(data, Number | Element) or getattr(data, "is_scalar", None) is True
    return possibly_empty(reader, [[data]] if is_scalar else data, name)


def block_table(reader: Reader, rows: Any) -> list[list[Matrix]]:
    """A 0 or None is a zero block, of the size that its row and its column give it."""
    if not isinstance(rows, list | tuple) or not all(isinstance(r, list | tuple) for r in rows):
        raise InputError("give the blocks as a list of rows, such as [[A, B], [C, D]]")

    def read(data: object, name: str) -> Matrix | None:
        if data is None or (type(data) is int and not data):
            return None
        return _or_scalar(reader, data, name)

    def size(blocks: Iterable[Matrix | None], axis: int, place: str) -> int:
        if len(sizes := sorted({M.shape[axis] for M in blocks if M})) > 1:
            what = ("height", "width")[axis]
            raise InputError(f"the blocks of {place} differ in {what}: {sizes[0]} and {sizes[1]}")
        if not sizes:
            raise InputError(f"{place} has only zero blocks, so their size is not known")
        return sizes[0]

    table = [
        [read(x, f"block ({i}, {j})") for j, x in enumerate(row, 1)]
        for i, row in enumerate(rows, 1)
    ]
    blocks: list[list[Matrix]] = []
    for i, row in enumerate(table):
        height = size(row, 0, f"row {i + 1}")
        if not all(row) and len(set(map(len, table))) > 1:
            raise InputError("with a zero block, all rows must have equally many blocks")
        widths = (
            M.shape[1] if M else size((r[j] for r in table), 1, f"column {j + 1}")
            for j, M in enumerate(row)
        )
        blocks.append([M or Matrix([[0] * width] * height, width) for M, width in zip(row, widths)])
    totals = [sum(M.shape[1] for M in row) for row in blocks]
    for i, total in enumerate(totals, 1):
        if total != totals[0]:
            raise InputError(f"row {i} of blocks is {total} wide, but row 1 is {totals[0]}")
    return blocks


def constant_matrices(
    reader: Reader, named: dict[str, object], variable: str = "x"
) -> list[Matrix]:
    """Matrices of one shape, free of the variable. Other symbols are parameters."""
    matrices = [possibly_empty(reader, data, name) for name, data in named.items()]
    for name, matrix in zip(named, matrices):
        if matrix.shape != matrices[0].shape:
            first = next(iter(named))
            raise InputError(
                f"{first} is {size_text(matrices[0])}, but {name} is {size_text(matrix)}"
            )
    for name, matrix in zip(named, matrices):
        if variable in domain_of(matrix).parameters:
            raise InputError(
                f"{name} must be constant, but it has the symbol {variable}, which is the "
                "variable; rename a parameter, or give eigenstructure() one matrix with its "
                "variable written out"
            )
    return matrices


def pencil(reader: Reader, pair: object, names: str) -> tuple[Matrix, Matrix]:
    """From a pair of matrices, which have the two letters for their names."""
    parts = listed_matrices(pair)
    if parts is None or len(parts) != 2:
        A, B = list(names)
        raise InputError(f"the pencil {A} - x{B} is given as a pair of matrices, ({A}, {B})")
    first, second = constant_matrices(reader, dict(zip(names, parts)))
    return first, second


def listed_matrices(data: Any) -> Sequence[object] | None:
    """The items, if this is a list of whole matrices and not the rows of one."""
    if getattr(data, "ndim", None) == 3:
        return list(data)
    if not isinstance(data, list | tuple):
        return None
    is_list = any(is_whole_matrix(item) or empty_shape(item) for item in data)
    return data if is_list else None


def is_whole_matrix(data: Any) -> bool:
    """As opposed to one entry, or a flat list of entries."""
    if isinstance(data, str):
        return data.lstrip().startswith(("[", "{")) or ";" in data or "\n" in data.strip()
    if isinstance(data, Matrix | PathLike) or len(getattr(data, "shape", ())) == 2:
        return True
    rows = foreign_rows(data)
    return isinstance(rows, list | tuple) and any(
        isinstance(foreign_rows(row), list | tuple) for row in rows[:1]
    )


def empty_shape(data: Any) -> tuple[int, int] | None:
    if isinstance(data, str):
        text = "".join(data.split()) if len(data) < 10_000 else ""
        if (sized := _SIZED.fullmatch(text)) and not int(sized[1]) * int(sized[2]):
            return int(sized[1]), int(sized[2])
        return (text.count("[") - 1, 0) if _EMPTY_TEXT.fullmatch(text) else None
    if isinstance(data, list | tuple):
        is_empty = all(isinstance(row, list | tuple) and not row for row in data)
        return (len(data), 0) if is_empty else None
    shape = getattr(data, "shape", None)
    is_vector = type(data).__name__ == "Gen" and data.type() != "t_MAT"  # PARI's has nrows too
    if shape is None and hasattr(data, "nrows") and hasattr(data, "ncols") and not is_vector:
        shape = data.nrows(), data.ncols()
    if isinstance(shape, tuple) and len(shape) <= 2 and 0 in shape:
        return int(shape[0]), int(shape[-1])
    return None
