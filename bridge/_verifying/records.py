"""Reading records, which are a stranger's data: as a dict, as text or from a file."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Mapping
from typing import Any

from casbridge._input import limits
from casbridge._input.formats.scanning import short_integer, strict_json
from casbridge._input.grammar import quoted
from casbridge._input.packed import read_stream
from casbridge._output.json_output import FORMAT_VERSION
from casbridge.backends.errors import InputError

_SPACE = re.compile(r"\s*")
_DEEPEST = 60
_DECODER = strict_json(
    "the record gives a key twice", "the record is not JSON: it has {}", parse_int=short_integer
)


def records_in(source: object) -> list[tuple[int, object]]:
    """Each with its line: JSON data, or the ``InputError`` that says why the line is none.

    Records may follow each other, as a batch writes them, or stand in one list.
    """
    text = _text(source)
    limits.check("file_size", len(text), "the text is too long")
    records: list[tuple[int, object]] = []
    line, counted, position = 1, 0, _after_space(text, 0)
    while position < len(text):
        line, counted = line + text.count("\n", counted, position), position
        try:
            data, position = _DECODER.raw_decode(text, position)
        except (ValueError, RecursionError) as error:
            data, position = _unreadable(error), text.find("\n{", position) + 1 or len(text)
        records += [(line, x) for x in data] if isinstance(data, list) else [(line, data)]
        position = _after_space(text, position)
    if not records:
        raise InputError("there is no record to check")
    return records


def well_formed(record: object) -> dict[str, Any]:
    """The record, if it has the keys that hold its question."""
    if isinstance(record, InputError):
        raise record
    if not isinstance(record, dict):
        raise InputError("a record is a JSON object, as certificate() and --certificate give")
    if "error" in record and "inputs" not in record:
        raise InputError("the record is of a job that failed, and lacks its inputs and an answer")
    if "inputs" not in record:
        raise InputError("the record lacks its inputs; make it with certificate() or --certificate")
    version = record.get("format_version")
    if type(version) is not int or not 1 <= version <= FORMAT_VERSION:
        raise InputError(f"this casbridge reads records of format_version {FORMAT_VERSION}")
    defaults: dict[str, Any] = {"options": {}, "evidence": {}, "backend": "auto"}
    record = defaults | record
    kinds = {"command": str, "backend": str, "inputs": list, "options": dict, "evidence": dict}
    for key, kind in kinds.items():
        if not isinstance(record.get(key), kind):
            what = {str: "text", list: "a list", dict: "an object"}[kind]
            raise InputError(f'the record is damaged: "{key}" must be {what}')
    record["options"] = {name: x for name, x in record["options"].items() if x is not None}
    level: list[Any] = [record]
    for _ in range(_DEEPEST):
        inside = (x.values() if isinstance(x, dict) else x for x in level)
        level = [x for parts in inside for x in parts if type(x) in (dict, list)]
    if level:
        raise InputError("the record is nested too deeply")
    return record


def _text(source: object) -> str:
    if isinstance(source, Mapping | list):
        try:
            return json.dumps(dict(source) if isinstance(source, Mapping) else source)
        except (TypeError, ValueError, RecursionError) as error:
            raise InputError(f"the record is not JSON data: {error}") from None
    if isinstance(source, str) and (
        source.lstrip("\ufeff \t\r\n")[:1] in "{[" and not os.path.isfile(source)
    ):
        return source.removeprefix("\ufeff")
    if isinstance(source, str | os.PathLike):
        try:
            with open(source, "rb") as file:
                source = read_stream(file)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"cannot read {quoted(str(source))}: {cause}") from None
    if not isinstance(source, bytes):
        raise InputError(f"a record is a dict, its text or a path, not a {type(source).__name__}")
    try:
        return source.decode(json.detect_encoding(source))  # PowerShell's ">" writes UTF-16
    except UnicodeDecodeError as error:
        raise InputError(f"the record is not UTF-8 text (byte {error.start + 1})") from None


def _after_space(text: str, position: int) -> int:
    space = _SPACE.match(text, position)
    return space.end() if space else position


def _unreadable(error: Exception) -> InputError:
    if isinstance(error, json.JSONDecodeError):
        place = f"line {error.lineno}, column {error.colno}"
        return InputError(f"the record is not JSON: {error.msg} ({place})")
    return error if isinstance(error, InputError) else InputError("the record is nested too deeply")
