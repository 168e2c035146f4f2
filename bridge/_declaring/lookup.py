"""Finding a declaration by its command."""

from __future__ import annotations

from collections.abc import Iterator
from types import ModuleType
from typing import Any

from casbridge._declaring.declaration import Declaration, declaration_of
from casbridge._input.grammar import quoted
from casbridge._subjects import loaded_subjects
from casbridge.backends.errors import Unsupported


def declarations_in(subject: ModuleType) -> list[Declaration]:
    """In the order of the source."""
    found = map(declaration_of, vars(subject).values())
    return [each for each in found if each and each.body.__module__ == subject.__name__]


def declarations(hint: str = "") -> Iterator[Declaration]:
    """All of them, loading one subject after another, from the one that the hint points to."""
    return (each for subject in loaded_subjects(hint) for each in declarations_in(subject))


def find_declaration(word: str) -> Declaration | None:
    """By the name of its command or function, or an alias; with hyphens or underscores."""
    word = word.replace("_", "-")
    for each in declarations(word):
        if word in (each.name, *each.aliases, each.body.__name__.replace("_", "-")):
            return each
    return None


def declaration_named(command: str) -> Declaration:
    if (found := find_declaration(command)) is None or found.name != command:
        raise Unsupported(f"there are no certificates for the command {quoted(command)}")
    return found


def answer_of(command: str, *args: object, **kwargs: object) -> Any:
    """For a check that stands on a function's answer, which it checks in turn."""
    return declaration_named(command).answer(args, kwargs)[1]
