"""``casbridge check``: whether somebody else's answer to a command is right."""

from __future__ import annotations

import argparse
import json
from collections.abc import Iterator
from typing import Any

from casbridge._cli.arguments import add_arguments, keyword_arguments
from casbridge._cli.sources import add_reading_flags, chosen_limits, source
from casbridge._cli.status import Status, one_line, seconds
from casbridge._cli.supervisor import relayed
from casbridge._cli.terminal import complain, show
from casbridge._declaring.lookup import find_declaration
from casbridge._functions.certificates import check
from casbridge._input.floats import CHOICES
from casbridge._input.grammar import quoted
from casbridge._output.json_output import document
from casbridge.backends.errors import InputError, collected_warnings

_DESCRIPTION = (
    "Judge somebody else's answer to a command, as in: casbridge check jordan '[1 2; 3 4]' --claim "
    "'[-0.3723 0; 0 5.3723]'"
)
_EXIT_STATUS = (
    "exit status: 0 it is right, 2 bad input or unsupported, 3 undecided or timed out, 4 it is "
    "wrong, 5 internal error"
)
_WORDS = ("yes", "no", "true", "false", "none")


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "check", help="check anybody's answer", description=_DESCRIPTION, epilog=_EXIT_STATUS
    )
    parser.add_argument("asked", metavar="COMMAND", help="such as jordan, eigensystem or smith")
    parser.add_argument("words", nargs=argparse.REMAINDER, help="its arguments, and --claim")
    parser.set_defaults(parser_class=type(parser))


def run(given: argparse.Namespace) -> Status:
    if (command := find_declaration(given.asked)) is None:
        raise InputError(f"there is no command {quoted(given.asked)} (see casbridge --help)")
    parser = given.parser_class(prog=f"casbridge check {command.name}", epilog=_EXIT_STATUS)
    add_arguments(parser, command)
    add = parser.add_argument
    claim_help = "the answer, as text or a file; once for each part of a pair such as (P, form)"
    add("--claim", action="append", required=True, help=claim_help)
    add("--digits", type=int, help="how many digits of a claim in floats must be right")
    add("--backend", default="auto", help="the engine for casbridge's own answer")
    add("--json", action="store_true", help="print JSON")
    add("--timeout", type=seconds, metavar="SECONDS", help="give up after this time")
    add("--floats", choices=CHOICES, help="how to read a rounded float in the question")
    add_reading_flags(parser)
    options, statuses = parser.parse_args(given.words), []

    def outcomes() -> Iterator[tuple[int, str, list[str]]]:
        with collected_warnings() as warnings:
            try:
                keywords = command.keywords(keyword_arguments(command, options))
                parts = [w if w.lower() in _WORDS else source(w, options) for w in options.claim]
                keywords |= {"digits": options.digits, "backend": options.backend}
                claim = tuple(parts) if len(parts) > 1 else parts[0]
                found = check(command.function, claim=claim, **keywords)
            except Exception as error:
                yield int(Status.of_error(error)), "", [one_line(error)]
                return
        text = json.dumps(document("check", found)) if options.json else str(found)
        yield (
            int(Status.YES if found else Status.DISAGREE),
            text,
            [f"warning: {w}" for w in warnings],
        )

    def receive(outcome: tuple[int, str, list[str]]) -> None:
        statuses.append(outcome[0])
        if outcome[1]:
            show(outcome[1])
        for message in outcome[2]:
            complain(message)

    with chosen_limits(options):
        if options.timeout:
            relayed(outcomes, receive, options.timeout)
        else:
            receive(*outcomes())
    return Status(*statuses)
