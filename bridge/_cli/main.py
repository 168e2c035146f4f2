"""Running a command, and turning every outcome into output and an exit status."""

from __future__ import annotations

import argparse
import json
import os
import sys
from collections.abc import Sequence

from casbridge._api.cross_checking import CrossCheck, cross_check
from casbridge._cli.arguments import build_parser, keyword_arguments
from casbridge._cli.command import Command, Status
from casbridge._input.reader import Reader
from casbridge._output.json_output import document, encode
from casbridge.algorithms.report import as_latex, as_text
from casbridge.algorithms.results import Details, generic_note
from casbridge.backends.choice import ADAPTERS, is_available, run
from casbridge.backends.errors import CasbridgeError
from casbridge.backends.interface import Backend
from casbridge.backends.values import domain_of


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        options = build_parser().parse_args(arguments)
        output, status = _backends(options) if options.name == "backends" else _compute(options)
        _print(output)
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        cause = str(error) if isinstance(error, CasbridgeError) else f"internal error: {error!r}"
        print("casbridge: " + " ".join(cause.splitlines()), file=sys.stderr)
        return int(Status.of_error(error))
    return int(status)


def _compute(options: argparse.Namespace) -> tuple[str, Status]:
    command: Command = options.command
    keywords = keyword_arguments(command, options)
    check: CrossCheck[object] | None = None
    if options.cross_check:
        check = cross_check(command.function, **keywords)
        result = check.value
    else:
        result = command.function(**keywords, backend=options.backend)
    note: Details = {}
    if command.generic:
        note = generic_note(domain_of(Reader(options.floats).matrix(keywords["A"])).symbols)
    if check is not None and not check.agree:
        status = Status.DISAGREE
    else:
        status = Status.NO if command.is_no(result) else Status.YES
    return _formatted(options, result, check, note), status


def _formatted(
    options: argparse.Namespace, result: object, check: CrossCheck[object] | None, note: Details
) -> str:
    witnesses = not options.no_transform
    if options.json:
        checked = {} if check is None else {"cross_check": encode(check, witnesses)}
        return json.dumps({**document(options.command.name, result, witnesses), **note, **checked})
    lines = []
    if check is None or check.agree:
        if options.latex:
            lines.append(as_latex(result, witnesses=witnesses, abbreviate=False))
        else:
            lines.append(as_text(result, witnesses=witnesses, abbreviate=not options.full))
    remarks = [as_text(note)] if note else []
    if check is not None:
        remarks.append(f"cross-check: {check._headline()}")
        remarks += [as_text({key: part}) for key, part in check._summary().items()]
    prefix = "% " if options.latex else ""
    return "\n".join(lines + [prefix + line for remark in remarks for line in remark.splitlines()])


def _backends(options: argparse.Namespace) -> tuple[str, Status]:
    versions = {name: run(name, _version) if is_available(name) else None for name in ADAPTERS}
    if options.json:
        return json.dumps(document("backends", {"backends": versions})), Status.YES
    lines = (
        f"{name:12} {version or f'not installed (needs {ADAPTERS[name][1]})'}"
        for name, version in versions.items()
    )
    return "\n".join(lines), Status.YES


def _version(backend: Backend) -> str:
    return backend.version()


def _print(text: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except BrokenPipeError:  # as in "casbridge … | head": keep Python quiet at exit too
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
