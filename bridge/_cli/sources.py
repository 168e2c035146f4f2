"""An input on the command line is a file, - or the text itself; and the flags for reading it."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from casbridge._input import limits
from casbridge._input.files import decode, load, read_stream
from casbridge._input.formats.prose import has_word
from casbridge._input.layout import Layout
from casbridge._input.reader import naming

_FILE_NAME = re.compile(r"[^;,\[\]{}]*\.(?![eEdD][0-9]|[ijI]$)[A-Za-z][A-Za-z0-9]{0,4}")
_BARE_PATH = re.compile(r"[\w./~]+")


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading files", "needed only where a message asks for them")
    group.add_argument("--encoding", help="such as cp1253")
    group.add_argument("--delimiter", metavar="MARK", help="one of , ; | tab space")
    group.add_argument("--decimal", metavar="MARK", help="the decimal mark: . or ,")
    group.add_argument("--header", type=int, metavar="LINES", help="lines to skip; 0 for none")
    group.add_argument(
        "--labels", action=argparse.BooleanOptionalAction, help="the first column labels the rows"
    )
    add_limit_flag(parser)


def add_limit_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--limit",
        action="append",
        dest="limits",
        metavar="NAME=N",
        help=f"change a limit on input: {', '.join(limits.NAMES)}",
    )


@contextmanager
def chosen_limits(options: argparse.Namespace) -> Iterator[None]:
    """Those of --limit, in the environment, where threads and worker processes see them too."""
    chosen = ",".join(getattr(options, "limits", None) or ())
    limits.changed(limits.current(), limits.settings(chosen))  # refuses a bad one by its own name
    if not chosen:
        yield
        return
    before = os.environ.get(limits.ENVIRONMENT_VARIABLE, "")
    os.environ[limits.ENVIRONMENT_VARIABLE] = f"{before},{chosen}"
    try:
        yield
    finally:
        os.environ[limits.ENVIRONMENT_VARIABLE] = before


def source(word: str, options: argparse.Namespace) -> object:
    layout = Layout(
        encoding=options.encoding,
        delimiter=options.delimiter,
        decimal=options.decimal,
        header=options.header,
        labels=options.labels,
    )
    if word == "-":
        with naming("standard input"):
            return decode(read_stream(sys.stdin.buffer), layout)
    if os.path.exists(word) or _is_meant_as_file(word):
        with naming(word):
            return load(word, layout)
    return word


def _is_meant_as_file(word: str) -> bool:
    """A mistyped name, such as data/A, must not pass for a 1×1 matrix of symbols."""
    if _FILE_NAME.fullmatch(word):
        return True
    return bool(_BARE_PATH.fullmatch(word)) and (
        has_word(word) or bool(re.fullmatch("[A-HJ-Z][0-9]*", word))
    )
