"""Splitting the text of a whole matrix into the texts of its entries, in whichever format."""

from __future__ import annotations

import re
from collections.abc import Collection

from casbridge._input import limits
from casbridge._input.formats import bracketed, delimited, json_object, latex, matrix_market
from casbridge._input.formats.legend import split_legend, with_definitions
from casbridge._input.formats.surroundings import statement, without_comments
from casbridge._input.layout import FileText
from casbridge._input.spelling import plain_signs
from casbridge.backends.errors import InputError

_JSON_OBJECT = re.compile(r'(?:\s*+(?://|#).*+)*+\s*+(?=\{\s*+"[^"]*+"\s*+:)')


def split_matrix(text: str, variables: Collection[str] = ()) -> object:
    """Rows of entry texts. Names among the ``variables`` are never taken for a header."""
    limits.check("file_size", len(text), "the text is too long")
    file = text if isinstance(text, FileText) else None
    text = plain_signs(text).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if "```" in text:
        text = re.sub(r"(?m)^```\w*+[ \t]*+$", "", text)  # the fence of a Markdown block
    if matrix_market.has_banner(text):
        return matrix_market.read(text)
    if file is not None and file.suffix == ".mtx":
        raise InputError("a Matrix Market file must begin with its %%MatrixMarket line")
    if start := _JSON_OBJECT.match(text):
        return json_object.read(text[start.end() :])
    if "\\begin" in text:
        return latex.read(text)
    text, definitions = split_legend(text)
    text = without_comments(text)
    code = statement(text)
    rows = bracketed.read(code) if code is not None else None
    if rows is None:
        rows = delimited.read(text, file, variables)
    return with_definitions(rows, definitions)
