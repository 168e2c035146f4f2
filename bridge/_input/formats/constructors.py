"""Calls that build a matrix: Matrix(…), matrix(QQ, 2, 2, …), Mat(…), array(…), and Magma's
MatrixAlgebra(Rationals(), 2) ! [1, 2, 3, 4]."""

from __future__ import annotations

import re
from collections.abc import Callable

from casbridge._input import limits
from casbridge._input.formats import Rows, rings
from casbridge._input.formats.scanning import masked, split
from casbridge._input.grammar import quoted
from casbridge._input.readings import Doubt
from casbridge.backends.errors import InputError

_CALL = re.compile(
    r"(?:\w++\.)*+(?:(?:Immutable|Mutable)?(?:Dense|Sparse)?Matrix|matrix|Mat|array|sym|MatrixForm)"
    r" ?[(\[](_*+)[)\]]"
)
_COERCION = re.compile(rf"{rings.SPACES}\((_*+)\)\s*+!\s*+(\[_*+\])")
_UNIVERSE = re.compile(r"(?<=\[)\s*+(?:Integers|IntegerRing|Rationals|RationalField)\(\)\s*+\|")
# Arguments that leave the entries as they are written. Any other may not.
_HARMLESS = re.compile(
    rf"{rings.PLAIN}|(?:dtype|datatype|sparse|order)\s*=.*"
    r"|storage\s*=\s*rectangular|shape\s*=\s*\[\]",
    re.DOTALL,
)
_TRIPLE = re.compile(r"<([^<>,]++,[^<>,]++),([^<>]++)>")
_INDEXED = re.compile(r"\s*\(\s*([0-9]{1,9})\s*,\s*([0-9]{1,9})\s*\)\s*([=:])(.*)", re.DOTALL)


def read(code: str, read_lists: Callable[[str], Rows]) -> Rows | None:
    magma = rings.is_magma(code)
    code = _UNIVERSE.sub("", code)
    code = re.sub(r"\\(?=\[\s*+-?[0-9])", "", code)  # Magma's literal list of integers
    mask = masked(code)
    if coercion := _COERCION.fullmatch(mask):
        space, entries = (code[coercion.start(k) : coercion.end(k)] for k in (1, 2))
        if code[1] == "L":  # GL(2, R) has its ring last
            size_first, _, ring = space.partition(",")
            space = f"{ring}, {size_first}"
        code, magma = f"Matrix({space}, {entries})", True
        mask = masked(code)
    call = _CALL.match(mask)
    if call is None:
        return None
    if extra := mask[call.end() :].strip():
        raise InputError(
            f"unexpected {quoted(extra)} after the matrix; give one, with nothing applied to it"
        )
    arguments = [a.strip() for a in split(code[call.start(1) : call.end(1)], ",") if a.strip()]
    if code.startswith("Mat(") and len(arguments) == 1 and arguments[0][0] != "[":
        return [arguments]  # GP's 1×1 matrix
    if "//" in code:
        raise InputError("// rounds down in Python and Sage; write / for a fraction")
    size: list[int] = []
    lists = []
    residues = None
    for argument in arguments:
        if argument[0] in "[{(":
            lists.append(argument)
        elif re.fullmatch("[0-9]{1,18}", argument) and not lists and len(size) < 2:
            size.append(int(argument))
        elif argument is arguments[0] and re.fullmatch(rings.RESIDUES, argument):
            residues = argument
        elif not _HARMLESS.fullmatch(argument):
            raise InputError(
                f"cannot follow the argument {quoted(argument)}, which may change the entries; "
                "give the rows alone"
            )
    rows = _filled(call[0], lists, size, read_lists, magma)
    return rings.in_ring(rows, residues) if residues else rows


def _filled(
    call: str, lists: list[str], size: list[int], read_lists: Callable[[str], Rows], magma: bool
) -> Rows:
    if not lists:
        raise InputError("the call lists no entries; give the rows")
    if size:
        limits.check_shape(size[0], size[-1])
    if len(lists) == 1 and len(size) == 2 and re.match(r"\{\s*\(", lists[0]):
        return _indexed(lists[0][1:-1], *size)
    if len(lists) == 1 and len(size) == 2 and re.match(r"\[\s*<", lists[0]):  # Magma's <i, j, a>
        return _indexed(_TRIPLE.sub(r"(\1) = \2", lists[0][1:-1]), *size)
    rows = read_lists(",".join(lists))
    is_flat = len(lists) == 1 and "[" not in masked(lists[0][1:-1]) and len(rows) == 1
    if is_flat and not size and "Matrix(" in call and len(rows[0]) > 1:
        raise InputError("one list is a column to SymPy and a row to Maple; give a list of rows")
    if (
        is_flat
        and len(size) == 1
        and call.startswith("Matrix")
        and 0 < size[0] ** 2 != len(rows[0])
    ):
        if magma:
            size = [len(rows[0]) // size[0], size[0]]
        elif not len(rows[0]) % size[0]:
            readings = "the number of rows, as in Sage", "the number of columns in Magma"
            Doubt(f"the size {size[0]}", *readings, "Give both numbers").warn()
    return _shaped(rows, size, is_flat) if size else rows


def _shaped(rows: Rows, size: list[int], is_flat: bool) -> Rows:
    """Sage, SymPy, Maple and Magma all fill a stated shape row by row."""
    if is_flat and size[0]:
        entries = rows[0]
        width = size[1] if len(size) == 2 else len(entries) // size[0]
        if len(entries) == size[0] * width:
            return [entries[i * width : (i + 1) * width] for i in range(size[0])]
    elif rows and [len(rows), len(rows[0])][: len(size)] == size:
        return rows
    raise InputError(f"the entries do not fill the stated size {'×'.join(map(str, size))}")


def _indexed(items: str, height: int, width: int) -> Rows:
    """Maple's {(1, 1) = a, …}, which counts from 1, and Sage's {(0, 0): a, …}."""
    rows = [["0"] * width for _ in range(height)]
    for item in split(items, ","):
        match = _INDEXED.fullmatch(item)
        i, j = (int(match[k]) - (match[3] == "=") for k in (1, 2)) if match else (-1, -1)
        if not (match and 0 <= i < height and 0 <= j < width):
            raise InputError(f"{quoted(item.strip())} is no entry of a {height}×{width} matrix")
        rows[i][j] = match[4].strip()
    return rows
