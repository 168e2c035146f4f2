"""Telling words for people, as in a title or a header, from entries."""

from __future__ import annotations

import re

from casbridge._input.grammar import is_expression
from casbridge._input.spelling import FUNCTIONS, NOT_NUMBERS
from casbridge.backends.values.display import GREEK_LETTERS

# U+FFFD stands for a letter of an unknown code page. Two ideographs make a word.
_WORD = re.compile(r"(?:[^\W\d_]|\ufffd){3,}+|[\u3040-\ud7af]{2,}+")
_MATHEMATICAL = {
    *FUNCTIONS,
    *GREEK_LETTERS,
    *NOT_NUMBERS,
    "fraction",
    "rational",
    "complex",
    "surd",
}
_NAME = re.compile(r"[^\W\d]\w*+")


def has_word(text: str) -> bool:
    """Whether it holds a run of letters that is longer than symbols usually are."""
    return any(
        word.lower() not in _MATHEMATICAL and not re.fullmatch("i?[α-ω]+", word)
        for word in _WORD.findall(text)
    )


def is_name(text: str) -> bool:
    return bool(_NAME.fullmatch(text)) and text.lower() not in NOT_NUMBERS and text[-1] not in "²³"


def is_prose(text: str) -> bool:
    """Whether it is a phrase, and neither a formula nor an assignment."""
    if re.match(r"\s*\w+\s*:?=", text) or text.rstrip().endswith(("*", "+", "-", "/")):
        return False
    if re.fullmatch(r"\s*[^\W\d]\w*\s*:\s*", text):
        return True
    return has_word(text) and not (re.search(r"[+*^]", text) and is_expression(text))
