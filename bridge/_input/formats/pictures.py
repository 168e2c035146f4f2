"""A matrix drawn between tall brackets: SymPy's pprint, and the displays of Maxima and Maple.

Empty lines part its rows, and two empty columns of characters its columns.
"""

from __future__ import annotations

import re
from itertools import pairwise

from casbridge._input import limits
from casbridge._input.formats import Rows, abbreviated, columns, each_cell, maxima
from casbridge._input.formats.euler import with_euler
from casbridge._input.formats.scanning import words
from casbridge._input.formats.sessions import check_preamble
from casbridge._input.formats.typeset import Box, flattened
from casbridge._input.grammar import is_expression, quoted
from casbridge._input.readings import Doubt
from casbridge.backends.errors import InputError

_LINE = re.compile(
    r"\s*+(?P<label>(?:\(%[io][0-9]++\)|Out\[[0-9]++\]:)?\s*+(?:\w++ :?= ++)?)"
    r"(?P<left>[\[⎡⎢⎣│┌└])(?P<inside>.*)[\]⎤⎥⎦│┐┘]\s*+"
)
_TALL = re.compile("[⎡⎢⎣⎤⎥⎦]")
_GLUED_SIGN = re.compile(r"[\w)] ++[-+][\w(.√]")
_SIDE_BY_SIDE = re.compile(
    r"(?<=[\w)]) ++(?=[(%]|[^\W\d])|(?<=\)) ++(?=[0-9])| ++(?<=\w )(?=[0-9]++\^)"
)
_UNIT_NAME = re.compile(r"(?<![\w%.])[ij]\b")


def read(text: str) -> Rows | None:
    """None if the text is no such picture; it may still be rows in brackets."""
    tall = not text.isascii() and bool(_TALL.search(text))
    if not (tall or "[" in text or "│" in text):
        return None
    if "Col " in text and columns.LABEL.search(text):
        return _settled(_products(_flattened(columns.drawn_entries(text))), text, True)
    lines = _unwrapped(text.strip("\n").split("\n"))
    start = next((k for k, line in enumerate(lines) if _LINE.fullmatch(line)), len(lines))
    matches = [_LINE.fullmatch(line) for line in lines[start:] if line.strip()]
    sides = "".join(match["left"] if match else "?" for match in matches)
    if not re.fullmatch(r"\[++|⎡⎢*+⎣|┌?│++└?", sides):
        if tall:
            raise InputError(
                "the lines between the tall brackets are not one whole matrix; give one, with "
                "nothing applied to it"
            )
        return None
    framed = [match for match in matches if match]
    box = [match["inside"] for match in framed if match["left"] not in "┌└"]
    from_maxima = any("(%" in match["label"] for match in framed) or (
        maxima.has_constant(*box) and all(line[:1] == line[-1:] == " " for line in box)
    )
    certain = tall or from_maxima or any(match["left"] == "│" for match in framed)
    spaced = any(not line.strip() for line in box[1:-1]) and all(map(str.strip, box[:1] + box[-1:]))
    aligned = len(set(map(len, box))) == 1
    if not (certain or spaced or (aligned and _is_one_drawn_row(box))):
        if len(box) == 1:
            _check_single_line(box[0])
        return None
    if not certain and any("," in line for line in box) and not aligned:
        return None
    if any(mark in line for line in box for mark in ("...", "…", "⋮", "⋯", "⋱")):
        raise abbreviated()
    if from_maxima and any(re.search(r"[,;][^(),;]*+$", line) for line in box):
        return None  # a list
    check_preamble(lines[:start])
    if not (spaced or (aligned and (len(box) == 1 or _is_one_drawn_row(box)))):
        return [words(line) for line in box]
    bands = columns.bands(box)
    limits.check_shape(len(bands), 0)
    if not aligned:
        if any(len(band) > 1 for band in bands):
            raise InputError("the lines of the display differ in length; paste it unchanged")
        return [words(band[0]) for band in bands]
    return _settled(_entries(bands, from_maxima), " ".join(box), from_maxima)


def _settled(rows: Rows, drawn: str, from_maxima: bool) -> Rows:
    """What e and i are in the program that drew them."""
    if (from_maxima or "ⅈ" in drawn) and (name := _UNIT_NAME.search(drawn)):
        other = "none: it is a symbol in the program that printed this"
        Doubt(name[0], "the imaginary unit", other, "Rename the symbol there").warn()
    return with_euler(rows, "e")


def _check_single_line(inside: str) -> None:
    """Maxima's [ 2 x  1 ] has two entries, and MATLAB's has three."""
    if not re.fullmatch(r"(?: {1,2}+[^\s,;*/^]++)++ ", inside) or _GLUED_SIGN.search(inside):
        return
    cells = inside.strip().split("  ")
    products = [cell for cell in cells if len(words(cell)) > 1 and cell[:2] not in ("0 ", "1 ")]
    if products and all(map(is_expression, cells)):
        advice = "For a product write *, or paste Maxima's (%o1) label too; else use commas"
        other = "one: Maxima prints a product so"
        Doubt(quoted(products[0]), "separate entries", other, advice).warn()


def _unwrapped(lines: list[str]) -> list[str]:
    """SymPy cuts a wide picture into blocks, and marks each cut on both sides."""
    whole: list[str] = []
    waiting: list[int] = []
    for line in lines:
        if waiting and not line.strip():
            continue
        if waiting and line.lstrip().startswith(("↪ ", "> ")):
            k, line = waiting.pop(0), line.lstrip()[2:]
        else:
            k = len(whole)
            whole.append("")
        if line.rstrip().endswith((" ↪", " >")):
            waiting.append(k)
            line = line.rstrip()[:-2]
        whole[k] += line
    return lines if waiting else whole


def _is_one_drawn_row(box: Box) -> bool:
    """Rows of entries stand one above another. Exponents do not, and fractions have bars."""
    if len(box) < 2 or any(re.search(r"[][,;]", line) or not line.strip() for line in box):
        return False
    for above, line, below in zip(box, box[1:], box[2:]):
        for bar in re.finditer(r"(?<![\w.+-])[-─]++(?![\w.(+|√])", line):
            sides = (side[bar.start() : bar.end()] for side in (above, below))
            between = re.fullmatch(r"[\w)] - [\w(]", line[max(0, bar.start() - 2) : bar.end() + 2])
            if all(re.search(r"\w", side) for side in sides) and not (between and _has_rows(box)):
                return True
    if any("\\/" in line or "╲╱" in line or "⎛" in line or "\\" in line for line in box):
        return True
    return not any(a != " " != b for upper, lower in pairwise(box) for a, b in zip(upper, lower))


def _has_rows(box: Box) -> bool:
    """Whether the lines are rows of entries as they stand, like [x - 1  2] among others."""
    rows = list(map(words, box))
    return len(set(map(len, rows))) == 1 and all(is_expression(x) for row in rows for x in row)


def _entries(bands: list[Box], from_maxima: bool) -> Rows:
    lines = [line for band in bands for line in band]
    ink = "".join("#" if "".join(column).strip() else " " for column in zip(*lines))
    spans = [run.span() for run in re.finditer("#++(?: #++)*+", ink)]
    limits.check_shape(0, len(spans))
    rows = _flattened([[[line[a:b] for line in band] for a, b in spans] for band in bands])
    cells = [cell for row in rows for cell in row]
    if len(spans) == 1 and not from_maxima and any(len(words(cell)) > 1 for cell in cells):
        if any(_GLUED_SIGN.search(cell) or not is_expression(cell) for cell in cells):
            return list(map(words, cells))  # typed by hand, with single spaces
        raise _unparted(max(cells, key=lambda cell: len(words(cell))))
    if glued := next(filter(_GLUED_SIGN.search, cells), None):
        raise _unparted(glued)
    return _products(rows)


def _flattened(boxes: list[list[Box]]) -> Rows:
    return each_cell(boxes, lambda box: maxima.plain(flattened(box)))


def _products(rows: Rows) -> Rows:
    return [[_SIDE_BY_SIDE.sub("*", cell) for cell in row] for row in rows]


def _unparted(cell: str) -> InputError:
    return InputError(
        f"{quoted(cell)} may be one entry or several; put two spaces between columns, and * "
        "between factors"
    )
