"""``casbridge batch``: jobs in, records out, both as JSON Lines."""

from __future__ import annotations

import argparse
from typing import Any

from casbridge._cli.sources import add_job_file_flags, add_limit_flag
from casbridge._cli.status import Status, seconds
from casbridge._input.floats import CHOICES
from casbridge.backends.running.choice import ADAPTERS

_DESCRIPTION = (
    'Run the jobs in a JSON Lines file, such as {"command": "similar", "inputs": [[[0, 2], [41, 0]]'
    ', "[0 1; 82 0]"], "over": "ZZ", "id": 7}, and write one record for each, in the same order.'
)
_EXIT_STATUS = (
    "exit status: 0 if every job has an answer, yes or no; else the highest status of a record: "
    "2 bad input or unsupported, 3 undecided or timed out, 4 a check failed, 5 internal error"
)


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "batch", help="many jobs from a file", description=_DESCRIPTION, epilog=_EXIT_STATUS
    )
    add = parser.add_argument
    add("input", nargs="?", default="-", help="the jobs; - or nothing for standard input")
    add("-o", "--output", metavar="FILE", help="write the records here, not to standard output")
    existing = parser.add_mutually_exclusive_group().add_argument
    existing("--resume", action="store_true", help="go on after the records that FILE has")
    existing("--overwrite", action="store_true", help="discard the records that FILE has")
    place = parser.add_mutually_exclusive_group().add_argument
    place(
        "-j", "--jobs", type=_positive, metavar="N", help="workers; by default, one for each core"
    )
    place("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    add("--timeout", type=seconds, metavar="SECONDS", help="the time limit for each job")
    add("--no-progress", action="store_true", help="show no progress bar")
    defaults = parser.add_argument_group("defaults, for jobs that do not say")
    defaults.add_argument("--command", help="the command, such as similar")
    engine = defaults.add_mutually_exclusive_group().add_argument
    engine("--backend", default="auto", choices=["auto", *ADAPTERS])
    engine("--cross-check", action="store_true", help="run on every engine and compare")
    defaults.add_argument("--floats", choices=CHOICES, help="how to read a rounded float")
    defaults.add_argument("--no-transform", action="store_true", help="do not compute transforms")
    defaults.add_argument("--certificate", action="store_true", help="write checkable records")
    add_job_file_flags(parser)
    add_limit_flag(parser)
    add("--json", action="store_true", help=argparse.SUPPRESS)  # records always are


def run(options: argparse.Namespace) -> Status:
    from casbridge._cli.batch_run import run_batch  # only a batch pays for these imports

    return run_batch(options)


def _positive(word: str) -> int:
    if not (word.isascii() and word.isdigit() and 0 < int(word[:10]) <= 4096):
        raise argparse.ArgumentTypeError(f"{word} is not a whole number from 1 to 4096")
    return int(word)
