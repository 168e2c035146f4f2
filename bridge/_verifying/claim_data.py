"""The shapes in which people and other systems give an answer: pairs, lists, sets and text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import chain
from os import PathLike
from typing import Any

from casbridge._input.foreign import foreign_rows, library_of
from casbridge._input.formats.scanning import split
from casbridge._input.pencils import empty_shape
from casbridge._input.reader import table
from casbridge._output.json_output import encode
from casbridge.algorithms.results import Result, Verdict
from casbridge.backends.errors import InputError
from casbridge.backends.values import Element, Matrix
from casbridge.backends.values.approximation import Approximation
from casbridge.backends.values.expression import Expression, FormulaMatrix

_DECIMAL = re.compile(r"\.[0-9]|[0-9]\.?[eE][-+]?[0-9]")
_TABLE = re.compile(r"^\s*[\[{]|[;\n]|\\begin|\b(?:diag|[Mm]at(?:rix)?)\(")
_WORDS = {"yes": True, "true": True, "no": False, "false": False, "none": False}


def truth_of(data: Any) -> bool | None:
    """None if it is no verdict."""
    is_verdict = isinstance(data, str | bool) or "bool" in type(data).__name__.lower()
    return _WORDS.get(str(data).strip().lower()) if is_verdict else None


def pari_type(data: Any) -> str:
    return str(data.type()) if library_of(data).startswith("cypari") else ""


def is_list(data: Any) -> bool:
    return isinstance(rows := foreign_rows(data), Sequence) and not isinstance(rows, str)


def is_table(data: Any) -> bool:
    if isinstance(data, str):
        return bool(_TABLE.search(data))
    if isinstance(data, Matrix | FormulaMatrix | PathLike):
        return True
    if kind := pari_type(data):
        return kind == "t_MAT"
    return is_list(data) and any(map(is_list, foreign_rows(data)))


def parts_in(data: Any) -> list[Any]:
    """The matrices and lists that a claim such as (P, J) consists of, or the one that it is."""
    if isinstance(data, str) and (inner := re.fullmatch(r"\s*\((.*)\)\s*", data, re.DOTALL)):
        pieces = split(inner[1], ",")  # as Python prints a pair of matrices
        if len(pieces) > 1 and all(re.search(r";|\[\s*\[", piece) for piece in pieces):
            return pieces
    items = list(data) if pari_type(data) == "t_VEC" or isinstance(data, list | tuple) else []
    return items if any(map(is_table, items)) else [data]


def rows_in(data: Any) -> list[list[Any]]:
    """A number is one entry, and a flat list one row."""
    if empty_shape(data):
        return []
    if isinstance(data, FormulaMatrix):
        return encode(data)["formula"] if isinstance(data, Result) else rows_in(data.to_sympy())  # type: ignore[index]
    if not (isinstance(data, str) or is_table(data)):
        data = [list(foreign_rows(data)) if is_list(data) else [data]]
    return [] if empty_shape(data) else table(data, lambda x: x)


def items_in(data: Any) -> list[Any]:
    """Of a row, a column, a set or one number."""
    is_set = isinstance(data, set | frozenset) or getattr(data, "is_FiniteSet", False) is True
    rows = rows_in(list(data) if is_set else data)
    if len(rows) > 1 and len(rows[0]) > 1:
        raise InputError(f"expected a list, not a {len(rows)}×{len(rows[0])} matrix")
    return [*chain(*rows)]


def in_parts(data: Any) -> object:
    """One of casbridge's own results, as another source would give it."""
    if isinstance(data, Verdict):
        return bool(data) if data.transform is None else data.transform
    if isinstance(data, Result) and not isinstance(data, FormulaMatrix):
        for names in (
            "left form right",
            "transform form",
            "values vectors",
            "particular",
            "points",
        ):
            if all(hasattr(type(data), x) or x in vars(data) for x in names.split()):
                parts = tuple(getattr(data, name) for name in names.split())
                if names == "values vectors":
                    return [(x, k, V) for (x, k), V in zip(*parts)]
                return parts if len(parts) > 1 else parts[0]
    return data


def as_text(x: Any) -> Any:
    """Of those entries whose text says the most."""
    if isinstance(x, Decimal | Approximation):
        return str(x)
    is_in_sage = library_of(x) == "sage" and hasattr(x, "is_symbol")  # its symbolic ring
    return x._sympy_() if is_in_sage or isinstance(x, Expression) else x


def has_decimals(x: object) -> bool:
    return isinstance(x, str) and bool(_DECIMAL.search(x))


def is_formula(x: object) -> bool:
    return isinstance(x, int | str | Element) or library_of(x) in ("sympy", "sage", "fractions")


def float_bits(x: Any) -> int:
    """The precision of the binary floats in an entry, or 0 if it has none."""
    match library_of(x):
        case "numpy" if x.dtype.kind in "fc":
            return int(__import__("numpy").finfo(x.dtype).nmant) + 1
        case "sympy" if hasattr(x, "atoms"):
            return min((a._prec for a in x.atoms() if a.is_Float), default=0)
        case "mpmath":
            return int(x.context.prec)
        case "cypari2" | "cypari":
            return int(bits) if (bits := x.bitprecision()).type() == "t_INT" else 0
        case "sage" if hasattr(x, "parent"):
            ring = x.parent()
            ring = ring if hasattr(ring, "prec") else ring.base_ring()
            return 0 if ring.is_exact() else int(ring.prec())
    return 53 * isinstance(x, float | complex)
