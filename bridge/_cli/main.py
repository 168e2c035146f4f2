"""Running a command, and turning every outcome into output and an exit status."""

from __future__ import annotations

import argparse
import gc
import json
import os
import sys
from collections.abc import Generator, Iterator, Sequence
from typing import Any

from casbridge._cli.answer import Answer, answer_to
from casbridge._cli.arguments import keyword_arguments, parse
from casbridge._cli.sources import chosen_limits
from casbridge._cli.status import Status, one_line
from casbridge._cli.supervisor import relayed
from casbridge._cli.terminal import complain, erase_line, show, silence_output
from casbridge._functions.values import export
from casbridge._output.comments import comment
from casbridge._output.json_output import document
from casbridge.algorithms.layout import as_latex, as_text, headline
from casbridge.backends.errors import InputError, collected_warnings
from casbridge.backends.running.progress import silent, stage

_INTERRUPTED = 130  # the shells' convention: 128 + SIGINT
_READER_LEFT = 141  # 128 + SIGPIPE

# What the computation tells the terminal: a kind, which ``_Transcript`` explains, and plain data.
_Event = tuple[str, Any]


def main(arguments: Sequence[str] | None = None) -> int:
    """The exit status. Without ``arguments`` this is the program itself, and reads ``sys.argv``."""
    if arguments is None:
        gc.freeze()  # the modules stay to the end, so no collection need look at them
    try:
        options = parse(sys.argv[1:] if arguments is None else arguments)
        with chosen_limits(options):
            if options.tool:
                return int(options.tool.run(options))
            return _run(
                options, bool(options.timeout or (arguments is None and hasattr(os, "fork")))
            )
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        silence_output()
        return _READER_LEFT
    except Exception as failure:
        complain(one_line(failure))
        return int(Status.of_error(failure))


class _Transcript:
    """Prints a "part" at once, and the rest at the end, when the progress line is gone.

    The latest "output" stands: an early one holds the parts so far, in case no other follows.
    """

    def __init__(self) -> None:
        self.last: dict[str, Any] = {}
        self.warnings: dict[str, None] = {}

    def receive(self, event: _Event) -> None:
        kind, content = event
        if kind == "part":
            erase_line()
            show(content)
        elif kind == "warning":
            self.warnings[content] = None
        else:
            self.last[kind] = content

    def close(self) -> None:
        if self.last.get("output"):
            show(self.last["output"])
        for warning in self.warnings:
            complain(f"warning: {warning}")
        if "error" in self.last:
            complain(self.last["error"])


def _run(options: argparse.Namespace, in_child: bool) -> int:
    if options.certificate and (options.latex or options.export):
        raise InputError("a certificate is JSON, so it takes no --latex or --export")
    transcript = _Transcript()
    try:
        with silent() if options.no_progress else stage(options.command.name):
            if in_child:
                relayed(lambda: _events(options), transcript.receive, options.timeout)
            else:
                for event in _events(options):
                    transcript.receive(event)
    finally:
        transcript.close()
    return int(transcript.last["status"])


def _events(options: argparse.Namespace) -> Iterator[_Event]:
    with collected_warnings() as warnings:
        try:
            keywords = keyword_arguments(options.command, options)
            answer = answer_to(options.command, keywords, options.backend, options.cross_check)
            yield from (("warning", warning) for warning in warnings)
            status, is_shown = answer.status, False
            if answer.command.parts and answer.check is None:
                is_shown = yield from _parts(options, answer)
            yield "output", _formatted(options, answer, is_shown)
            if options.plot is not None and status != Status.DISAGREE:
                answer.result.plot(options.plot)  # type: ignore[attr-defined]
        except Exception as error:
            status = Status.of_error(error)
            yield "error", one_line(error)
    yield from (("warning", warning) for warning in warnings)
    yield "status", int(status)


def _parts(options: argparse.Namespace, answer: Answer) -> Generator[_Event, None, bool]:
    """Returns whether the result has been shown."""
    assert answer.command.parts
    as_json = options.json or options.certificate
    is_text = not (as_json or options.latex or options.export)
    known: dict[str, object] = {}
    for part in answer.command.parts(answer.result):
        known |= part
        if is_text:
            yield "part", _written(options, part)
        elif as_json:
            yield "output", json.dumps(document(answer.command.name, known) | {"incomplete": True})
        else:
            yield "output", _written(options, known)
    return is_text


def _written(options: argparse.Namespace, result: object) -> str:
    witnesses = not options.no_transform
    if options.export:
        return export(result, options.export, transform=witnesses)
    if options.latex:
        return as_latex(result, witnesses=witnesses, abbreviate=False)
    return as_text(result, witnesses=witnesses, abbreviate=not options.full)


def _formatted(options: argparse.Namespace, answer: Answer, is_shown: bool) -> str:
    if options.json or options.certificate:
        return json.dumps(answer.document(not options.no_transform, options.certificate))
    check = answer.check
    lines = (
        [] if is_shown or answer.status == Status.DISAGREE else [_written(options, answer.result)]
    )
    remarks = [as_text({key: part}) for key, part in answer.note.items()]
    if check is not None:
        from casbridge._functions.cross_checking import summary

        remarks.append(f"cross-check: {headline(check)}")
        remarks += [as_text({key: part}) for key, part in summary(check).items()]
    language = "latex" if options.latex else options.export
    return "\n".join(lines + [comment(line, language) for r in remarks for line in r.splitlines()])
