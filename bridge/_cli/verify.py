"""``casbridge verify``: checking a file of certificates."""

from __future__ import annotations

import argparse
import json
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from casbridge._cli.sources import add_limit_flag
from casbridge._cli.status import Status, one_line, seconds
from casbridge._cli.supervisor import relayed
from casbridge._cli.terminal import complain, show
from casbridge._input.packed import read_stream
from casbridge._output.json_output import document
from casbridge.algorithms.layout import headline

_DESCRIPTION = (
    "Check the records that --certificate wrote, as in: casbridge jordan A.csv --certificate > "
    "A.json; casbridge verify A.json"
)
_EXIT_STATUS = (
    "exit status: 0 if all records hold; else the highest of 2 a record is damaged, lacks its "
    "inputs or needs an engine, 3 undecided or timed out, 4 a record is false, 5 internal error"
)


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "verify", help="check certificates", description=_DESCRIPTION, epilog=_EXIT_STATUS
    )
    add = parser.add_argument
    add("file", nargs="?", default="-", help="one record or many; - or nothing for standard input")
    add("--json", action="store_true", help="print JSON, one line for each record")
    add("--timeout", type=seconds, metavar="SECONDS", help="give up after this time in all")
    add_limit_flag(parser)


def run(options: argparse.Namespace) -> Status:
    from casbridge._verifying.records import records_in  # only this tool pays for the checker

    given = read_stream(sys.stdin.buffer) if options.file == "-" else Path(options.file)
    records = records_in(given)
    statuses: Counter[int] = Counter()

    def receive(outcome: tuple[int, str, str]) -> None:
        status, output, error = outcome
        statuses[status] += 1
        if output:
            show(output)
        if error:
            complain(error)

    def outcomes() -> Iterator[tuple[int, str, str]]:
        return (_outcome(line, record, len(records) > 1, options.json) for line, record in records)

    try:
        if options.timeout:
            relayed(outcomes, receive, options.timeout)
        else:
            for outcome in outcomes():
                receive(outcome)
    except Exception as error:  # a record that was found false stays so
        receive((Status.of_error(error), "", one_line(error)))
    if len(records) > 1 and not options.json:
        show(f"{statuses[Status.YES]} of {len(records)} records hold")
    return Status(max(statuses))


def _outcome(line: int, record: object, one_of_many: bool, as_json: bool) -> tuple[int, str, str]:
    """The status, the output and the error message."""
    from casbridge._verifying.checking import checked

    place = f"line {line}: " if one_of_many else ""
    try:
        found = checked(record)
    except Exception as error:
        status, message = int(Status.of_error(error)), one_line(error)
        failure = document("verify", {"ok": False, "error": message}) | {"line": line}
        return status, json.dumps(failure) if as_json else "", place + message
    if as_json:
        output = json.dumps(document("verify", found) | {"line": line})
    else:
        output = "\n  ".join([place + headline(found), *found.problems])
    return int(Status.YES if found else Status.DISAGREE), output, ""
