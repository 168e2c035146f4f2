"""R's display of a matrix, and its calls: matrix(c(…), …), rbind, cbind, and what dput writes."""

from __future__ import annotations

import re

from casbridge._input import limits
from casbridge._input.formats import Rows, abbreviated, side_by_side
from casbridge._input.formats.doubts import check_shown_digits
from casbridge._input.formats.scanning import masked, split, unquoted, words
from casbridge._input.formats.sessions import check_preamble
from casbridge._input.grammar import quoted
from casbridge.backends.errors import InputError
from casbridge.backends.plain.integer_matrices import transposed

_ROW = re.compile(r"\s*+\[([0-9]{1,9}),\]")
_COLUMN = re.compile(r"\[,([0-9]{1,9})\]")
_HEADER = re.compile(r"(?:\s*+\[,[0-9]++\])++\s*+")
_DISPLAY = re.compile(r"(?m)^[ \t]*+(?:\[,[0-9]++\]|\[[0-9]++,\][ \t]++[^\s,\[\]])")
_CLASS = re.compile(r"\s*+[0-9]++ x [0-9]++ .*Matrix of class")
_SEVEN_DIGITS = re.compile(
    r"(?<![0-9.])(?:0\.0*+[0-9]{6}[1-9]|(?=[0-9.]{7}[1-9])[1-9][0-9]*+\.[0-9]++)"
)
_CALL = re.compile(
    r"[rc]bind\s*+\(|t\((?=matrix|[rc]bind)|structure\(|(?:matrix|array)\s*+\((?=\s*+(?:\w++\s*+=|c\(|-?[0-9]++L?:))"
)
_NAMED = re.compile(r"""\s*+(?:["`]?([\w.]++)["`]?\s*+=)?(.*)""", re.DOTALL)
_RANGE = re.compile(r"(-?[0-9]{1,9})L?\s*+:\s*+(-?[0-9]{1,9})L?")
_PARAMETERS = {
    "matrix": ("data", "nrow", "ncol", "byrow", "dimnames"),
    "array": ("data", "dim", "dimnames"),
    "structure": ("data", "dim", "dimnames"),
}
_TRUTH = {"TRUE": True, "T": True, "FALSE": False, "F": False}


def read_display(text: str) -> Rows | None:
    """With [,1] above the columns or [1,] before the rows; a wide matrix comes in blocks."""
    if ("[," not in text and ",]" not in text) or not _DISPLAY.search(text):
        return None
    if "omitted" in text or "..." in text:
        raise abbreviated()
    lines = [line for line in text.split("\n") if line.strip() and not _CLASS.match(line)]
    numbered = any(map(_ROW.match, lines))
    start = next((k for k, s in enumerate(lines) if _ROW.match(s) or _HEADER.fullmatch(s)), None)
    if start is None:
        return None
    if start and not _HEADER.fullmatch(lines[start]):
        start -= 1  # the names of the columns
    check_preamble(lines[:start])
    blocks: list[Rows] = []
    numbers: list[int] = []
    width = 0
    for line in lines[start:]:
        label = _ROW.match(line)
        if _HEADER.fullmatch(line) or (numbered and not label):
            numbers += map(int, found := _COLUMN.findall(line))
            width = len(found)
            blocks.append([])
            continue
        if not blocks or (label and label[1] == "1" and blocks[-1]):
            blocks.append([])
        if label and int(label[1]) != len(blocks[-1]) + 1:
            raise InputError(f"the row {quoted(label[0].strip())} is out of turn; paste all rows")
        cells = unquoted(words(line[label.end() :] if label else line), line)
        if width and (len(cells) != width if label else len(cells) <= width):
            raise InputError(f"{quoted(line.strip())} does not have {width} entries")
        blocks[-1].append(["0" if cell == "." else cell for cell in cells[-width:]])
    if numbers != list(range(1, len(numbers) + 1)) or len(set(map(len, blocks))) > 1:
        raise InputError(
            "the display is not one whole matrix: columns or rows are missing or extra"
        )
    rows = side_by_side(blocks)
    check_shown_digits(rows, _SEVEN_DIGITS, "R")
    return rows


def is_call(code: str) -> bool:
    return bool(_CALL.match(code)) and "[" not in code


def read_call(code: str) -> Rows:
    code = re.sub(r"(?m)^\+ ", "", code)  # the prompt of a continued line
    function, arguments = _call(code)
    if function == "t":
        if len(arguments) != 1 or not re.match("matrix|[rc]bind", arguments[0][1]):
            raise InputError("t(…) must hold one call of matrix, rbind or cbind")
        return transposed(read_call(arguments[0][1]))
    if function in ("rbind", "cbind"):
        vectors = []
        for _, value in arguments:
            vectors.append(_vector(value))
            limits.check_shape(len(vectors), len(vectors[-1]))
        if len(set(map(len, vectors))) > 1:
            raise InputError(f"the vectors of {function} differ in length; write out each in full")
        return vectors if function == "rbind" else transposed(vectors)
    if function not in _PARAMETERS:
        raise InputError(f"cannot follow the function {quoted(function)}")
    given = _matched(_PARAMETERS[function], arguments)
    entries = _vector(given.get("data", ""))
    sizes = _vector(given["dim"]) if "dim" in given else [given.get(k) for k in ("nrow", "ncol")]
    if len(sizes) != 2 or not all(re.fullmatch("[1-9][0-9]{0,8}L?", s or "1") for s in sizes):
        raise InputError("the size of the matrix must be two numbers, written out")
    height, width = (int(size.rstrip("L")) if size else 0 for size in sizes)
    height = height or len(entries) // (width or 1)
    width = width or len(entries) // height
    if height * width != len(entries):
        raise InputError(
            f"the {len(entries)} entries do not fill the stated size; R would repeat or drop some"
        )
    if (by_rows := _TRUTH.get(given.get("byrow", "F"))) is None:
        raise InputError(f"byrow must be TRUE or FALSE, not {quoted(given['byrow'])}")
    limits.check_shape(height, width)
    return [
        entries[i * width : (i + 1) * width] if by_rows else entries[i::height]
        for i in range(height)
    ]


def _call(code: str) -> tuple[str, list[tuple[str, str]]]:
    """The function, and each argument with its name, if it has one."""
    call = re.fullmatch(r"(\w++)\s*+\((_*+)\)", masked(code))
    if not call:
        raise InputError(
            f"cannot follow {quoted(code)}; give one matrix, with nothing applied to it"
        )
    pieces = map(_NAMED.match, split(code[call.start(2) : call.end(2)], ","))
    return call[1], [(piece[1] or "", piece[2].strip()) for piece in pieces if piece]


def _matched(parameters: tuple[str, ...], arguments: list[tuple[str, str]]) -> dict[str, str]:
    """By R's rule: names first, which may be shortened, and then positions."""
    given: dict[str, str] = {}
    for name, value in sorted(arguments, key=lambda argument: not argument[0]):
        name = name.lstrip(".").lower()
        free = [p for p in parameters if p.startswith(name) and p not in given]
        if not free or (name and len(free) > 1 and name not in free):
            raise InputError(f"cannot follow the argument {quoted(name or value)}")
        given[free[0]] = value
    return {name: value for name, value in given.items() if value}


def _vector(code: str) -> list[str]:
    items = [value for _, value in _call(code)[1]] if re.match(r"c\s*\(", code) else [code]
    entries: list[str] = []
    for item in unquoted(items, code):
        if span := _RANGE.fullmatch(item):
            first, last = int(span[1]), int(span[2])
            limits.check("terms", len(entries) + abs(last - first), "the ranges are too long")
            step = 1 if first <= last else -1
            entries += map(str, range(first, last + step, step))
        elif item is code and not re.match(r"[-+0-9.]", item):
            raise InputError(f"cannot follow {quoted(code)}; list the entries in c(…)")
        else:
            item = re.sub(r"\b([0-9]++)L\b", r"\1", item)
            entries.append(re.sub(r"(?<=[/^])\s*+([0-9.]++i)\b", r"(\1)", item))
    return entries
