"""Matrices for linear algebra, where one may have no rows or no columns, or be a plain vector."""

from __future__ import annotations

import re
from typing import Any

from casbridge._input import limits
from casbridge._input.reader import Reader
from casbridge.backends.values import Matrix

_EMPTY = re.compile(r"\s*(?:\[\s*\]|zeros\(\s*([0-9]{1,9})\s*,\s*([0-9]{1,9})\s*\))\s*")


def any_matrix(reader: Reader, data: object, name: str) -> Matrix:
    shape = _stated_shape(data)
    if len(shape) != 2 or 0 not in shape:
        return reader.matrix(data, name)
    limits.check_shape(*shape)
    return Matrix([()] * shape[0], shape[1])


def operand(data: object, name: str) -> Matrix:
    return any_matrix(Reader(), data, name)


def right_side(reader: Reader, data: Any, name: str) -> Matrix:
    """A flat list, or an array with one index, is a column."""
    is_flat = isinstance(data, list | tuple) and not any(
        hasattr(x, "__len__") and not isinstance(x, str) for x in data
    )
    if is_flat or len(_stated_shape(data)) == 1:
        data = [[x] for x in data] or Matrix([], 1)
    return any_matrix(reader, data, name)


def _stated_shape(data: Any) -> tuple[int, ...]:
    if isinstance(data, str):
        match = _EMPTY.fullmatch(data)
        return tuple(map(int, match.groups("0"))) if match else ()
    if isinstance(data, list | tuple):
        return (len(data), 0) if all(type(r) in (list, tuple) and not r for r in data) else ()
    if type(data).__module__.startswith(("flint", "sage")) and hasattr(data, "nrows"):
        return int(data.nrows()), int(data.ncols())
    return shape if isinstance(shape := getattr(data, "shape", ()), tuple) else ()
