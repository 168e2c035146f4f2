"""Pieces of sentences."""

from collections.abc import Iterable


def counted(n: int, noun: str, none: str = "0") -> str:
    return f"{n or none} {noun}{'' if n == 1 else 's'}"


def joined(words: Iterable[str]) -> str:
    """As in "a, b and c"."""
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last
