"""A JSON object that holds the rows under one of its keys. A bare array is ``bracketed``."""

from __future__ import annotations

import re

from casbridge._input.formats.scanning import (
    masked,
    strict_json,
    without_trailing_commas,
)
from casbridge._input.grammar import quoted
from casbridge._input.readings import Doubt
from casbridge.backends.errors import InputError

_KEYS = ("matrix", "rows", "data", "value", "values", "form")
_CHANGES = {
    "scale",
    "factor",
    "multiplier",
    "denominator",
    "divisor",
    "transpose",
    "transposed",
    "mod",
}
# Numbers stay text, so that no digit is lost and the float rule sees them as written.
_DECODER = strict_json("an object has the same key twice", None, parse_int=str, parse_float=str)


def read(text: str) -> object:
    masked(text.replace('\\"', ""))  # refuses deep nesting before the JSON parser recurses
    if re.search(r",\s*+[]}]", text):
        text = without_trailing_commas(text)
    try:
        document = _DECODER.decode(text)
    except (ValueError, RecursionError) as error:
        hint = "; the file is not UTF-8, so give its encoding" if "\ufffd" in text else ""
        raise InputError(f"cannot read the JSON: {error}{hint}") from None
    for key, value in document.items():
        if key.lower() in _CHANGES and value not in (None, False, "1"):
            other = "more: it may say how to change the entries, which are read as they stand"
            advice = "Make that change in the entries, and remove the key"
            Doubt(f"the key {quoted(key)}", "a title and skipped", other, advice).warn()
    if "matrix" in document:
        return document["matrix"]
    tables = [
        key
        for key, value in document.items()
        if isinstance(value, list) and value and isinstance(value[0], list)
    ]
    if len(tables) != 1 or not (tables[0].lower() in _KEYS or len(tables[0]) == 1):
        found = f", and this one has {', '.join(map(quoted, tables[:5]))}" if tables else ""
        raise InputError(f'a JSON object must hold its rows under the key "matrix"{found}')
    return document[tables[0]]
