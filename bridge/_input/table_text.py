"""Splitting the text of a whole matrix into the texts of its entries, in whichever format."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection

from casbridge._input import limits
from casbridge._input.formats import (
    Rows,
    abbreviated,
    bracketed,
    delimited,
    diagonal,
    frames,
    json_object,
    julia,
    latex,
    matrix_market,
    maxima,
    pictures,
    r,
    rings,
    sessions,
)
from casbridge._input.formats.doubts import with_signs_settled
from casbridge._input.formats.euler import with_euler
from casbridge._input.formats.legend import split_legend, with_definitions
from casbridge._input.formats.surroundings import statement, without_comments
from casbridge._input.layout import FileText, Layout
from casbridge._input.spelling import plain_signs
from casbridge.backends.errors import InputError

# The commonest text, which no other format needs to see.
_PLAIN_INTEGERS = re.compile(r"\[-?[0-9]++(?:(?: |; ?)-?[0-9]++)*+\]")
_JSON_OBJECT = re.compile(r'(?:\s*+(?://|#).*+)*+\s*+(?=\{\s*+"[^"]*+"\s*+:)')


def split_matrix(text: str, variables: Collection[str] = ()) -> object:
    """Rows of entry texts. Names among the ``variables`` are never taken for a header."""
    limits.check("file_size", len(text), "the text is too long")
    file = text if isinstance(text, FileText) else None
    if file is None and _PLAIN_INTEGERS.fullmatch(text):
        return [row.split() for row in text[1:-1].split(";")]
    raw = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a").lstrip("\ufeff")
    if "\x1b" in raw:
        raw = re.sub(r"\x1b\[[0-9;]*+m", "", raw)  # a terminal's colours
    if "```" in raw:
        raw = re.sub(r"(?m)^```\w*+[ \t]*+$", "", raw)  # the fence of a Markdown block
    text = plain_signs(raw)
    if matrix_market.has_banner(text):
        return matrix_market.read(text)
    if file is not None and file.suffix == ".mtx":
        raise InputError("a Matrix Market file must begin with its %%MatrixMarket line")
    if start := _JSON_OBJECT.match(text):
        return json_object.read(text[start.end() :])
    if "\\begin" in text:
        return latex.read(text)
    if file is None and latex.is_formula(text):
        return [[latex.formula(text)]]
    printed = sessions.output(raw)
    rows = _displayed(printed, file)
    text = printed if text is raw else sessions.output(text)
    if rows is None:
        rows = _source_rows(text, file, variables)
    return julia.plain_rows(rows, text, variables)


def _displayed(text: str, file: FileText | None) -> Rows | None:
    """What programs print for people. Here columns count, and ⋅ may be a zero."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ").replace("−", "-")
    rows = julia.read_display(text) or r.read_display(text) or pictures.read(text)
    layout = Layout() if file is None else file.layout
    if rows or {layout.delimiter, layout.decimal, layout.header, layout.labels} != {None}:
        return rows
    return frames.read(text)


def _source_rows(text: str, file: FileText | None, variables: Collection[str]) -> Rows:
    text, definitions = split_legend(text)
    text = without_comments(maxima.plain(text) if maxima.is_code(text) else text)
    if any(mark in text for mark in "⋮⋯⋱"):
        raise abbreviated()
    code = statement(rings.with_rings_named(text) if "(" in text else text)
    rows = None if code is None else diagonal.read(code, "<-" in text) or bracketed.read(code)
    if rows is None:
        rows = delimited.read(text, file, variables)
    if ("e^" in text or "e**" in text) and "e" not in variables:
        rows = with_euler(rows, "e")
    return with_definitions(with_signs_settled(rows) if "- " in text else rows, definitions)
