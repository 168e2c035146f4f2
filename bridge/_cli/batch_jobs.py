"""One line of a batch, from its bytes to its record. A line is data, and names no file unasked."""

from __future__ import annotations

import json
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from hashlib import blake2b
from math import isfinite
from typing import Any

from casbridge._cli.answer import answer_to
from casbridge._cli.sources import job_source
from casbridge._cli.status import Status, one_line
from casbridge._declaring.declaration import Argument, Declaration
from casbridge._declaring.lookup import declarations, find_declaration
from casbridge._input import limits
from casbridge._input.formats.scanning import short_integer, strict_json, without_trailing_commas
from casbridge._input.grammar import quoted
from casbridge._input.integers import integer
from casbridge._input.reader import Reader
from casbridge._output.json_output import FORMAT_VERSION
from casbridge.backends.errors import InputError, collected_warnings

Line = tuple[int, bytes]  # the number in the input, and the text without the space around it
Record = tuple[int, bytes]  # the status, and the text with its newline

TOO_LONG = b"\0too long"  # in place of a text
_known = lru_cache(find_declaration)


@dataclass(frozen=True)
class Defaults:
    """What holds for a job that does not say otherwise."""

    command: str | None = None
    backend: str = "auto"
    cross_check: bool = False
    floats: str | None = None
    no_transform: bool = False
    certificate: bool = False
    read_files: bool = False

    def digest(self, text: bytes) -> str:
        """Stands for a line and these defaults, so that resuming can tell whose a record is."""
        return blake2b(self._spelled + text, digest_size=8).hexdigest()

    @cached_property
    def _spelled(self) -> bytes:
        values = [self.command, self.backend, self.cross_check, self.floats, self.no_transform]
        return json.dumps(values + ["certificate"] * self.certificate).encode()


def find_command(name: object) -> Declaration:
    if name is None:
        raise InputError('the job has no "command"')
    if not (found := isinstance(name, str) and _known(name.strip().lower())):
        names = ", ".join(each.name for each in declarations())
        raise InputError(f"unknown command {quoted(str(name))}; choose from {names}")
    return found


def opening(defaults: Defaults, line: Line) -> bytes:
    """How the line's record begins, whatever its outcome."""
    digest = defaults.digest(line[1])
    return (
        f'{{"format_version": {FORMAT_VERSION}, "line": {line[0]}, "digest": "{digest}", '.encode()
    )


def record(defaults: Defaults, line: Line) -> Record:
    labels: dict[str, object] = {}
    try:
        job = _parsed(line[1], labels)
        command = find_command(job.pop("command", defaults.command))
        labels["command"] = command.name
        witnesses = not _switch(job, "no_transform", defaults.no_transform)
        checked = _switch(job, "cross_check", defaults.cross_check and "backend" not in job)
        if checked and "backend" in job:
            raise InputError('a job takes "backend" or "cross_check", not both')
        backend, floats = job.pop("backend", defaults.backend), job.pop("floats", defaults.floats)
        certified = _switch(job, "certificate", defaults.certificate)
        keywords = _keywords(command, job)
        if floats is not None:
            keywords["floats"] = floats
        with collected_warnings() as warnings:
            keywords |= _sources(command, keywords, defaults.read_files)
            answer = answer_to(command, keywords, backend, checked)
            body = answer.document(witnesses, certified)
        if warnings:
            body["warnings"] = warnings
        del body["format_version"]
        if checked:
            del body["cross_check"]["seconds"]  # the same job always gives the same bytes
        return _encoded(defaults, line, answer.status, labels | body)
    except Exception as error:
        return _error_record(defaults, line, labels, error)


def lost_record(defaults: Defaults, line: Line, error: Exception) -> Record:
    """For a job that timed out, or whose worker died."""
    labels: dict[str, object] = {}
    with suppress(InputError):
        job = _parsed(line[1], labels)
        labels["command"] = find_command(job.get("command", defaults.command)).name
    return _error_record(defaults, line, labels, error)


def _error_record(
    defaults: Defaults, line: Line, labels: dict[str, object], error: Exception
) -> Record:
    return _encoded(defaults, line, Status.of_error(error), {**labels, "error": one_line(error)})


def _encoded(defaults: Defaults, line: Line, status: Status, body: dict[str, object]) -> Record:
    rest = f'"status": {status:d}, {json.dumps(body)[1:]}\n'
    return int(status), opening(defaults, line) + rest.encode()


class _Decimal(str):
    """A number with a point: as a float it would be rounded before the float rule saw it."""


_FAULTS = "the job gives a key twice", "{} is not a number to compute with"
_DECODER = strict_json(*_FAULTS, parse_float=_Decimal)
_LONG_DECODER = strict_json(*_FAULTS, parse_float=_Decimal, parse_int=short_integer)


def _parsed(data: bytes, labels: dict[str, object]) -> dict[str, Any]:
    """The job without its id, which goes to ``labels``."""
    if data == TOO_LONG:
        raise limits.exceeded("file_size", "the line is too long")
    try:
        text = data.decode()
        try:
            job = _DECODER.decode(text)
        except ValueError:
            job = _LONG_DECODER.decode(without_trailing_commas(text))
    except UnicodeDecodeError as error:
        raise InputError(
            f"the line is not UTF-8 text (byte {error.start + 1}); "
            "give its code page, as in --encoding cp1253"
        ) from None
    except json.JSONDecodeError as error:
        raise InputError(f"the line is not JSON: {error.msg} (column {error.colno})") from None
    except RecursionError:
        raise InputError("the line is nested too deeply") from None
    if not isinstance(job, dict):
        raise InputError('a job is a JSON object, such as {"command": "segre", "inputs": [A]}')
    if "id" in job:
        labels["id"] = _identifier(job.pop("id"))
    if job.pop("format_version", 1) not in range(1, FORMAT_VERSION + 1):
        raise InputError(f"this casbridge reads jobs up to format_version {FORMAT_VERSION}")
    return job


def _identifier(given: object, depth: int = 0) -> object:
    """Any JSON will do, if it is shallow enough to be written again."""
    if depth > 20:
        raise InputError("the id is nested too deeply")
    if isinstance(given, list):
        return [_identifier(part, depth + 1) for part in given]
    if isinstance(given, dict):
        return {key: _identifier(part, depth + 1) for key, part in given.items()}
    return float(given) if isinstance(given, _Decimal) and isfinite(float(given)) else given


def _switch(job: dict[str, Any], key: str, default: bool) -> bool:
    value = job.pop(key, default)
    if not isinstance(value, bool):
        raise InputError(f'"{key}" must be true or false')
    return value


def _keywords(command: Declaration, job: dict[str, Any]) -> dict[str, Any]:
    """The function's arguments, from "inputs" and from keys with their names."""
    positional = [argument for argument in command.arguments if argument.flag is None]
    inputs = job.pop("inputs", [])
    if not isinstance(inputs, list):
        raise InputError('"inputs" must be a list')
    last = len(positional) - 1
    if positional and positional[last].many and len(inputs) > last:
        inputs = [*inputs[:last], inputs[last:]]
    if len(inputs) > len(positional):
        names = ", ".join(argument.name for argument in positional)
        raise InputError(f'"inputs" has {len(inputs)} items, but {command.name} takes [{names}]')
    keywords = {argument.name: value for argument, value in zip(positional, inputs)}
    for key, value in job.items():
        name = _argument(command, key).name
        if name in keywords:
            raise InputError(f"the job gives {name} twice")
        keywords[name] = value
    for argument in command.arguments:
        if (value := keywords.get(argument.name)) is not None:
            keywords[argument.name] = _checked(argument, value)
        elif argument.flag is None or argument.required:
            raise InputError(f"{command.name} needs {argument.name}")
        else:
            keywords.pop(argument.name, None)
    return keywords


def _sources(command: Declaration, keywords: dict[str, Any], read_files: bool) -> dict[str, Any]:
    """The arguments that may name a file, with those files read."""
    return {
        a.name: [job_source(item, read_files) for item in keywords[a.name]]
        if a.many
        else job_source(keywords[a.name], read_files)
        for a in command.arguments
        if a.kind == "source" and a.name in keywords
    }


def _argument(command: Declaration, key: str) -> Argument:
    for argument in command.arguments:
        if key == argument.name or f"--{key}" == argument.flag:
            return argument
    names = ", ".join(argument.name for argument in command.arguments)
    raise InputError(f"{command.name} has no argument {quoted(key)}; it has {names}")


def _checked(argument: Argument, value: object) -> object:
    if argument.kind == "switch" and not isinstance(value, bool):
        raise InputError(f'"{argument.name}" must be true or false')
    if argument.many:
        return value if isinstance(value, list) else [value]
    return integer(Reader(), value, argument.name) if argument.kind == "integer" else value
