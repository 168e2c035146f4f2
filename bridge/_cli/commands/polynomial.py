"""Commands: polynomial."""

from casbridge._cli.command import Command

COMMANDS: tuple[Command, ...] = ()
