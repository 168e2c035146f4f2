"""Splitting the text of a whole matrix into the texts of its entries."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from itertools import pairwise

from casbridge.backends.errors import InputError

_CLOSERS = {"[": "]", "{": "}", "(": ")"}
_QUOTES = "\"'"


def split_matrix(text: str) -> object:
    """Rows of entry texts, from ``[1 2; 3 4]``, ``[[1, 2], [3, 4]]``, lines, CSV or JSON."""
    text = text.strip().lstrip("\ufeff")
    if re.match(r'\{\s*"', text):
        return _from_json(text)
    if len(groups := _groups(text)) == 1:
        text = groups[0]
        groups = _groups(text)
    rows = groups or [row for row in _split(text, ";\n\r") if row.strip()]
    return [_split_row(row) for row in rows]


def _from_json(text: str) -> object:
    try:
        document = json.loads(text, parse_int=str, parse_float=str, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise InputError(f"cannot read the JSON: {error}") from None
    if "matrix" not in document:
        raise InputError('a JSON object must hold its rows under the key "matrix"')
    return document["matrix"]


def _top_level(text: str, marks: str) -> Iterator[int]:
    """Where the marks stand outside all brackets and quotes; outermost brackets count too."""
    expected: list[str] = []
    for match in re.finditer(rf'"[^"]*"|[][(){{}}{re.escape(marks)}]', text):
        character = match[0]
        if character in _CLOSERS.values() and (not expected or expected.pop() != character):
            raise InputError(f"the bracket {character!r} closes nothing")
        if not expected and character in marks:
            yield match.start()
        if character in _CLOSERS:
            expected.append(_CLOSERS[character])
    if expected:
        raise InputError(f"a closing {expected[-1]!r} is missing")


def _split(text: str, separators: str) -> list[str]:
    cuts = [-1, *_top_level(text, separators), len(text)]
    return [text[start + 1 : end] for start, end in pairwise(cuts)]


def _groups(text: str) -> list[str]:
    """The insides of the brackets, if the text is nothing but a list of bracketed groups."""
    edges = list(_top_level(text, "[]{}"))
    outside = zip([-1, *edges[1::2]], [*edges[::2], len(text)])
    if any(text[start + 1 : end].strip(",; \t\r\n") for start, end in outside):
        return []
    return [text[start + 1 : end] for start, end in zip(edges[::2], edges[1::2])]


def _split_row(row: str) -> list[str]:
    entries = _split(row, ",")
    if len(entries) == 1:
        # As in MATLAB: "1 -2" is two entries, and "1 - 2" is one.
        entries = []
        for word in filter(None, _split(row, " \t\r\n\xa0")):
            if entries and (entries[-1][-1] in "+-−*/^" or word[0] in "*/^" or word in "+-−"):
                entries[-1] += " " + word
            else:
                entries.append(word)
    return [_unquoted(entry.strip()) for entry in entries]


def _unquoted(entry: str) -> str:
    return entry[1:-1] if len(entry) > 1 and entry[0] == entry[-1] in _QUOTES else entry
