"""Cutting text at the separators that stand outside all brackets and quotes, in linear time."""

from __future__ import annotations

import json
import re
from typing import Any

from casbridge._input import limits
from casbridge.backends.errors import InputError

_CLOSERS = {"[": "]", "{": "}", "(": ")"}
_ANY_BRACKET = re.compile(r"""[][(){}"']""")
# A lone ' is a prime, a transpose or a thousands separator.
_BRACKET_OR_STRING = re.compile(r"""[][(){}]|"[^"]*+"|'(?<![\w)\]']')[^'\n]*+'(?![\w(])""")
_TRAILING_COMMA = re.compile(r'("(?:[^"\\]|\\.)*+"?)|,(?=\s*+[]}])')
_LOOSE_OPERATOR = re.compile(r"[-+*/^](?:\s|$)|\s[*/^]")


def masked(text: str) -> str:
    """The text with _ for each character inside its outermost brackets and quotes."""
    if not _ANY_BRACKET.search(text):
        return text
    pieces: list[str] = []
    expected: list[str] = []
    done, deepest = 0, limits.current().nesting + 2  # the brackets of the matrix and its row
    for match in _BRACKET_OR_STRING.finditer(text):
        token = match[0]
        if not expected:
            pieces.append(text[done : match.start() + 1])
            done = match.start() + 1
        if token in _CLOSERS:
            expected.append(_CLOSERS[token])
            if len(expected) > deepest:
                raise limits.exceeded("nesting", "the brackets are nested too deep")
        elif len(token) == 1 and (not expected or expected.pop() != token):
            raise InputError(f"the bracket {token!r} closes nothing")
        if not expected:
            pieces.append("_" * (match.end() - 1 - done))
            done = match.end() - 1
    if expected:
        raise InputError(f"a closing {expected[-1]!r} is missing")
    return "".join(pieces) + text[done:]


def split(text: str, separator: str, mask: str | None = None) -> list[str]:
    """At a separator of one character; ``mask`` is ``masked(text)``, if that is known."""
    mask = masked(text) if mask is None else mask
    if mask == text:
        return text.split(separator)
    pieces, start = [], 0
    for piece in mask.split(separator):
        pieces.append(text[start : start + len(piece)])
        start += len(piece) + 1
    return pieces


def words(text: str, mask: str | None = None) -> list[str]:
    """Entries between spaces, by MATLAB's rule: "1 -2" is two entries, and "1 - 2" is one."""
    mask = masked(text) if mask is None else mask
    if mask == text and not _LOOSE_OPERATOR.search(mask):
        return text.split()
    spans: list[list[int]] = []
    for match in re.finditer(r"\S+", mask):
        word = match[0]
        end = spans[-1][1] if spans else 0
        is_open = mask.endswith((*"+-*/^",), 0, end) and not mask.endswith("^*", 0, end)
        if spans and (is_open or word[0] in "*/^" or not word.strip("+-")):
            spans[-1][1] = match.end()
        else:
            spans.append([*match.span()])
    return [text[start:end] for start, end in spans]


def unquoted(cells: list[str], source: str) -> list[str]:
    """The cells that were cut from ``source``, without the spaces and quotes around them."""
    cells = list(map(str.strip, cells))
    return list(map(_unquoted, cells)) if '"' in source or "'" in source else cells


def without_trailing_commas(json_text: str) -> str:
    """With a space for each comma before a closing bracket, so that columns keep their numbers."""
    return _TRAILING_COMMA.sub(lambda match: match[1] or " ", json_text)


def strict_json(twice: str, constant: str | None, **hooks: Any) -> json.JSONDecoder:
    """It refuses a repeated key, of whose values two readers might each take another, with the
    message ``twice``; and NaN and Infinity with ``constant``, or else leaves them as text."""

    def members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            raise InputError(twice)
        return found

    def named(word: str) -> str:
        if constant:
            raise InputError(constant.format(word))
        return word

    return json.JSONDecoder(object_pairs_hook=members, parse_constant=named, **hooks)


def short_integer(digits: str) -> int | str:
    """Python refuses to convert very long integers, so those stay text."""
    return int(digits) if len(digits) < 600 else digits


def _unquoted(cell: str) -> str:
    if len(cell) < 2 or cell[0] != cell[-1] or cell[0] not in "\"'":
        return cell
    if "\\" in cell:
        try:
            return str(json.loads(cell)).strip()
        except ValueError:
            pass
    return cell[1:-1].strip()
