"""diag(a, b, c) as in print, and the calls of programs that take the diagonal as one list."""

from __future__ import annotations

import re

from casbridge._input import limits
from casbridge._input.formats import Rows, bracketed
from casbridge._input.formats.scanning import masked, split
from casbridge.backends.errors import InputError

OPENING = r"(?:\w++\.)?(?:[dD]iag|Diagonal|DiagonalMatrix|diagonal_matrix|matdiagonal) ?[(\[]"
_CALL = re.compile(rf"{OPENING}(_*+)[)\]]")


def read(code: str, in_r: bool) -> Rows | None:
    if not re.match(OPENING, code):
        return None
    if not (call := _CALL.fullmatch(masked(code))):
        raise InputError("give one diagonal matrix, with nothing applied to it")
    inside = re.sub(r"(?s)^c\((.*)\)$", r"[\1]", code[call.start(1) : call.end(1)].strip())
    if re.fullmatch(r"[\[{]_*+[\]}]", masked(inside)):
        rows = bracketed.read(inside) or []
        if len(rows) > 1 and any(len(row) > 1 for row in rows):
            raise InputError("diag of a matrix is its diagonal; give the matrix that is meant")
        entries = [entry for row in rows for entry in row]
    elif len(entries := split(inside, ",")) < 2 or in_r:
        raise InputError("a number in diag(…) may be a size; list the diagonal, as in diag([1, 2])")
    return rows_of(entries)


def rows_of(entries: list[str]) -> Rows:
    limits.check_shape(n := len(entries), n)
    return [["0"] * k + [entry.strip()] + ["0"] * (n - 1 - k) for k, entry in enumerate(entries)]
