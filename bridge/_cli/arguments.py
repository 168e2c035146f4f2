"""The command line's syntax, and the step from its words to a function's arguments."""

from __future__ import annotations

import argparse
import shutil
import textwrap
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NoReturn

from casbridge._cli.sources import add_reading_flags, source
from casbridge._cli.status import EXIT_STATUS, seconds
from casbridge._cli.terminal import show
from casbridge._declaring.declaration import Argument, Declaration
from casbridge._declaring.lookup import declarations, declarations_in, find_declaration
from casbridge._functions.values import EXPORT_FORMATS
from casbridge._input.floats import CHOICES
from casbridge._input.integers import integer
from casbridge._input.reader import Reader
from casbridge._subjects import TITLES, load_subject
from casbridge._version import __version__
from casbridge.backends.errors import InputError
from casbridge.backends.running.choice import ADAPTERS

# Subcommands that are no single function: modules with ``add_parser(subparsers)`` and
# ``run(options) -> Status``.
_TOOLS = ("batch", "check", "verify", "backends", "selfcheck")


_INTRODUCTION = """usage: casbridge [--version] COMMAND ...

Exact structure of matrices. A matrix is a file, - for standard input, or text:

  casbridge jordan '[3 1; -1 1]'

"casbridge COMMAND --help" gives a command's options, and an example."""


class _CommandParser(argparse.ArgumentParser):
    overview: Callable[[], str] | None = None  # in place of argparse's flat list of commands

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")

    def print_help(self, file: object = None) -> None:
        show((self.overview or self.format_help)().rstrip())  # whatever the terminal's encoding

    def _parse_optional(self, word: str) -> Any:
        """Let an input begin with a minus sign, as in "-1 2; 3 4" or "-x^2+1"."""
        if not word.startswith("--") and word not in self._option_string_actions:
            return None
        return super()._parse_optional(word)


def parse(words: Sequence[str]) -> argparse.Namespace:
    """The options, with either a ``command`` or a ``tool``."""
    # Loading every command would be most of the time of a small one.
    first = words[0] if words else ""
    if first in _TOOLS:
        return _parser([], [first]).parse_args(words)
    if command := find_declaration(first):
        return _parser([command], []).parse_args([command.name, *words[1:]])
    return _parser(list(declarations()), _TOOLS).parse_args(words)


def _parser(commands: Sequence[Declaration], tool_names: Sequence[str]) -> argparse.ArgumentParser:
    parser = _CommandParser(prog="casbridge", usage="casbridge [--version] COMMAND ...")
    parser.add_argument("--version", action="version", version=f"casbridge {__version__}")
    subparsers = parser.add_subparsers(
        dest="name", required=True, metavar="COMMAND", prog="casbridge"
    )
    for command in commands:
        subparser = subparsers.add_parser(
            command.name,
            description=_wrapped(command.help),
            epilog=_example(command) + _wrapped(EXIT_STATUS),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        subparser.set_defaults(command=command, tool=None, plot=None)
        add_arguments(subparser, command)
        if command.plots:
            subparser.add_argument("--plot", metavar="FILE", help="also draw the result in FILE")
        _add_common_flags(subparser)
        add_reading_flags(subparser)
    tools = _Listing(subparsers)
    for tool in (import_module(f"casbridge._cli.{name}") for name in tool_names):
        tool.add_parser(tools)
        *_, added = subparsers.choices.values()
        added.set_defaults(tool=tool)
    parser.overview = lambda: _overview(tools.helps)
    return parser


class _Listing:
    """Adds subparsers, and keeps their lines of help."""

    def __init__(self, subparsers: Any) -> None:
        self._subparsers = subparsers
        self.helps: dict[str, str] = {}

    def add_parser(self, name: str, help: str, **settings: Any) -> Any:
        self.helps[name] = help
        return self._subparsers.add_parser(name, **settings)


def _overview(tools: dict[str, str]) -> str:
    groups: dict[str, dict[str, str]] = {}
    for subject, title in TITLES.items():
        for command in declarations_in(load_subject(subject)):
            groups.setdefault(title, {})[command.name] = command.help
    width = max(len(name) for helps in groups.values() for name in helps) + 4
    sections = (
        "\n".join(
            [
                f"{title}:",
                *(_wrapped(text, f"  {name}".ljust(width)) for name, text in helps.items()),
            ]
        )
        for title, helps in {**groups, "Tools": tools}.items()
    )
    return "\n\n".join([_INTRODUCTION, *sections, _wrapped(EXIT_STATUS)])


def _example(command: Declaration) -> str:
    return f"example:\n  casbridge {command.name} {command.example}\n\n" if command.example else ""


def _wrapped(text: str, label: str = "") -> str:
    width = max(shutil.get_terminal_size().columns - 2, 60)
    return textwrap.fill(text, width, initial_indent=label, subsequent_indent=" " * len(label))


def keyword_arguments(command: Declaration, options: argparse.Namespace) -> dict[str, Any]:
    """The arguments that were given, with files read."""
    given = {a: word for a in command.arguments if (word := getattr(options, a.name)) is not None}
    if sum(word == "-" for word in given.values()) > 1:
        raise InputError("only one input can come from standard input")
    keywords = {
        a.name: [_converted(a, w, options) for w in word]
        if a.many
        else _converted(a, word, options)
        for a, word in given.items()
    }
    return {**keywords, "floats": options.floats} if options.floats else keywords


def add_arguments(parser: argparse.ArgumentParser, command: Declaration) -> None:
    for argument in command.arguments:
        _add(parser, argument)


def _add(parser: argparse.ArgumentParser, argument: Argument) -> None:
    if argument.flag is None:
        parser.add_argument(argument.name, help=argument.help, nargs="+" if argument.many else None)
        return
    settings: dict[str, Any] = (
        {"action": "store_true", "default": None}
        if argument.kind == "switch"
        else {"choices": argument.choices, "required": argument.required}
    )
    parser.add_argument(argument.flag, dest=argument.name, help=argument.help, **settings)


def _add_common_flags(parser: argparse.ArgumentParser) -> None:
    common = parser.add_argument_group("common options")
    engine = common.add_mutually_exclusive_group()
    engine.add_argument("--backend", default="auto", help=f"auto, {', '.join(ADAPTERS)}")
    engine.add_argument(
        "--cross-check", action="store_true", help="run on every engine, compare and check"
    )
    style = common.add_mutually_exclusive_group()
    style.add_argument("--json", action="store_true", help="print JSON")
    common.add_argument(
        "--certificate", action="store_true", help="print JSON that casbridge verify can check"
    )
    style.add_argument("--latex", action="store_true", help="print LaTeX")
    style.add_argument("--export", choices=EXPORT_FORMATS, help="print code for this system")
    common.add_argument(
        "--timeout", type=seconds, metavar="SECONDS", help="give up after this time (exit status 3)"
    )
    common.add_argument("--full", action="store_true", help="do not abbreviate long numbers")
    common.add_argument("--no-transform", action="store_true", help="do not compute transforms")
    common.add_argument("--no-progress", action="store_true", help="do not show the stages")
    common.add_argument("--floats", choices=CHOICES, help="how to read a rounded float")


def _converted(argument: Argument, word: Any, options: argparse.Namespace) -> object:
    if argument.kind == "integer":
        return integer(Reader(), word, argument.name)
    return source(word, options) if argument.kind == "source" else word
