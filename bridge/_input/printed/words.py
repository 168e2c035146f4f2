"""A printed formula as words, with brackets as groups."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from casbridge._input import limits
from casbridge._input.grammar import JOINT, UNSIGNED_NUMBER, quoted
from casbridge._input.printed.latex import DOT
from casbridge.backends.errors import InputError

_TOKEN = re.compile(
    rf"(\s*+){JOINT}?(?:(?P<number>0[xXbBoO][0-9A-Fa-f]+|[0-9]++_\w*|{UNSIGNED_NUMBER})"
    r"|(?P<name>∂_\w++|[^\W\d]\w*+)|(?P<sign>\*\*|\^\*|\S))"
)
_CLOSERS = {"(": ")", "[": "]", "{": "}", "|": "|"}


class Word(NamedTuple):
    """A number, a name, a sign, or a "group" of ``inner`` words, whose text is its opening
    bracket. It is ``glued`` if no space stands before it. The name p_1 that was written p[1] has
    those two words as ``inner``."""

    kind: str
    text: str
    glued: bool = True
    inner: Sequence[Word] = ()


def grouped(text: str) -> list[Word]:
    levels: list[tuple[Word, list[Word]]] = [(Word("group", ""), [])]
    for match in _TOKEN.finditer(text):
        kind = str(match.lastgroup)
        word = Word(kind, "^" if match[kind] == "**" else match[kind], not match[1])
        opener, inside = levels[-1]
        if word.text == _CLOSERS.get(opener.text) and (inside or word.text != "|"):
            levels.pop()
            levels[-1][1].append(opener._replace(inner=inside))
        elif word.text in _CLOSERS:
            levels.append((word._replace(kind="group"), []))
            limits.check("nesting", len(levels) - 1, f"{quoted(text)} is nested too deep")
        else:
            inside.append(word)
    if len(levels) > 1:
        raise InputError(f"cannot read {quoted(text)}: a {levels[-1][0].text!r} is not closed")
    return levels[0][1]


def word_at(items: Sequence[Word], k: int) -> Word:
    return items[k] if k < len(items) else Word("end", "∎")


def names_in(items: Iterable[Word]) -> Iterator[str]:
    for word in items:
        yield from [word.text] if word.kind == "name" else names_in(word.inner)


def after_marks(items: Sequence[Word], k: int) -> int:
    """The position after the primes and dots that begin at k."""
    while word_at(items, k).text in ("'", DOT):
        k += 1
    return k


def after_power(items: Sequence[Word], k: int) -> int:
    """The position after an exponent that begins at k, or k if none does."""
    if k + 1 < len(items) and items[k].text == "^":
        return min(len(items), k + 2 + (items[k + 1].text in "+-"))
    return k


def listed_names(word: Word) -> list[str]:
    """Those of a group such as (t, r); else none."""
    names, commas = word.inner[::2], word.inner[1::2]
    is_list = all(w.kind == "name" for w in names) and all(w.text == "," for w in commas)
    return [w.text for w in names] if word.text in "([" and is_list else []
