"""The words of a formula as relativists write it, and what is known about each name."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from casbridge._input import limits
from casbridge._input.function_names import ELEMENTARY, is_reserved
from casbridge._input.grammar import JOINT, quoted
from casbridge._input.printed.latex import DOT, from_latex, is_latex, variant_doubt
from casbridge._input.printed.words import (
    Word,
    after_marks,
    after_power,
    grouped,
    listed_names,
    names_in,
    word_at,
)
from casbridge._input.readings import Doubt
from casbridge._input.spelling import plain_entry
from casbridge.backends.errors import InputError
from casbridge.backends.values.display import GREEK_LETTERS

_GREEK = "α-ωΑ-Ω"
_GREEK_NAME = "|".join(sorted(GREEK_LETTERS, key=len, reverse=True))
_LETTER = rf"(?:(?:var)?(?:{_GREEK_NAME})|[^\W\d_])"
_SUFFIX = r"(?:bar|tilde|hat)?(?:_[^\W_]+|[0-9₀-₉]+)?"
_ONE_NAME = _LETTER + _SUFFIX
_QUOTIENT = re.compile(
    rf"(?<!\w)[d∂](?:\^\(?(\d)\)?)?[\s{JOINT}]*({_ONE_NAME}(?:\([\w\s,]*\))?)\s*/"
    rf"\s*[d∂]\s*({_ONE_NAME})(?!\w)(?(1)\^\(?\1\)?)"
)
_COMMA = re.compile(rf"({_ONE_NAME})_(?:\{{\s*,([\w\s,]+)\}}|,(\w+))(\([\w\s,]+\))?")  # H_{,xx}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
SPHERE = re.compile(r"Ω_?([0-9]*|[nNdD].*)")
_MARKS = {"\u0307": DOT, "\u0308": DOT * 2, "\u0304": "bar", "\u0305": "bar"}
_SIGNS = str.maketrans({"′": "'", "″": "''", "⊗": "*", "≡": "=", "≤": "<=", "≥": ">="})
_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def key(name: str) -> str:
    """The same for all spellings of a name: θ, theta and vartheta, or r_0, r0 and r₀."""
    name = re.sub(r"_(?=[0-9]+\Z)", "", re.sub(r"[\\{}]", "", name).translate(_DIGITS))
    pattern = rf"(?:\A|(?<=_))(?:var)?({_GREEK_NAME})(?=(?:bar)?(?:[0-9_]|\Z))"
    return re.sub(pattern, lambda m: GREEK_LETTERS[m[1]], unicodedata.normalize("NFKC", name))


def plain(text: str) -> str:
    """Without LaTeX, accents and typographic signs."""
    limits.check("file_size", len(text), "the text is too long")
    text = re.sub(r"(Ω|Omega)(\^\{?2\}?|²)(_\{[^{}]*\}|_\w+|[₀-₉]+)", r"\1\3\2", text)
    text = re.sub(r"(Ω|Omega)_\{?\(([0-9]+)\)\}?", r"\1_{\2}", text)
    if match := re.search(r"d\s*\\?(?:Ω|Omega)_[{(][^{}()]*[-+][^{}()]*[})]", text):
        raise InputError(f"{quoted(match[0])} needs its dimension as a number, as in dΩ_3^2")
    text = plain_entry(text.translate(_SIGNS))
    if not text.isascii():
        apart = unicodedata.normalize("NFD", text)
        text = unicodedata.normalize("NFC", "".join(_MARKS.get(c, c) for c in apart))
    if is_latex(text):
        if doubt := variant_doubt(text):
            raise doubt.refusal()
        return from_latex(text, of_forms=True)
    return re.sub(r"_\{(\w+)\}", r"_\1", _COMMA.sub(_differentiated, text))


def _differentiated(match: re.Match[str]) -> str:
    variables = re.findall(_ONE_NAME, match[2] or match[3])
    space = " " * match.string[: match.start()][-1:].isalnum()
    return f"{space}diff({', '.join([match[1] + (match[4] or ''), *variables])})"


def index_lowering(element: str) -> Callable[[Any], Any]:
    """Nobody writes the powers in (dx^0)^2 or (σ^1)^2, so there x^k or σ^k is the name x_k or σ_k.
    The function rewrites them in any text of the call."""
    letter, digit = rf"\\?{_LETTER}", r"(?:\^\s*(?:\{{({0})\}}|({0})(?![0-9]|\.[0-9]))|([{1}]))"
    first = digit.format("[01]", "⁰¹")
    found = re.findall(
        rf"(?:d\}}?\s*({letter}){first}|\(\s*({letter}){first}\s*(?:\\right)?\))", element
    )
    letters = "|".join(sorted({re.escape(match[0] or match[4]) for match in found}))
    pattern = re.compile(rf"(?<![A-Zabce-z\\])({letters}){digit.format('[0-9]', _RAISED)}(?=(\w?))")

    def lowered(match: re.Match[str]) -> str:
        index = match[2] or match[3] or _RAISED.index(match[4])
        return f"{match[1]}_{index}{' ' * match[5].isalpha()}"

    def rewritten(x: Any) -> Any:
        if isinstance(x, list | tuple):
            return list(map(rewritten, x))
        if isinstance(x, dict):
            return {rewritten(name): rewritten(value) for name, value in x.items()}
        return pattern.sub(lowered, x) if isinstance(x, str) and pattern.search(x) else x

    return rewritten if letters else lambda x: x


def words(text: str) -> list[Word]:
    """Of plain text. The derivatives of Leibniz, Maple and Mathematica become diff(…)."""
    text = _QUOTIENT.sub(lambda m: f"diff({m[2]}, {m[3]}, {m[1] or 1})", text)
    text = re.sub(r"`\$`\(\s*(\w+)\s*,\s*(\d+)\s*\)", r"\1$\2", text)
    text = re.sub(r",\s*\{(\w+)\s*,\s*(\d+)\}|,\s*(\w+)\s*\$\s*(\d+)", r", \1\3, \2\4", text)
    text = re.sub(r"(?<!\w)D\((\w+)\)(?=\()", r"\1'", text)
    return _with_indices(grouped(text))


def _with_indices(items: Sequence[Word]) -> list[Word]:
    """Joins the indexed names of Maple: p[1] and the function in H[u](u, v), but not a[t]."""
    found: list[Word] = []
    for word, after in zip(items, [*items[1:], Word("sign", "")]):
        word = word._replace(inner=_with_indices(word.inner)) if word.inner else word
        stem = found[-1] if found else word
        inner = [w.text for w in word.inner] if word.text == "[" and word.glued else []
        index = "_".join(inner[::2]) if set(inner[1::2]) <= {","} else ""
        is_called = after.glued and listed_names(after) and not differentials_in([after])
        if stem.kind == "name" and re.fullmatch(r"\w+" if is_called else r"[0-9_]+", index):
            if stem.text == "D" and is_called and index.isdecimal():
                raise InputError("write a derivative D[1](f) as diff(…), and a name D[1] as D_1")
            if not is_reserved(stem.text) and stem.text != "D":
                found[-1] = stem._replace(text=f"{stem.text}_{index}", inner=(stem, word))
                continue
        found.append(word)
    return found


def differentials_in(items: Iterable[Word]) -> list[str]:
    """The names x of what looks like dx, before the coordinates are known."""
    found = []
    for name in names_in(items):
        for part in _at_greek_letters(name):
            if is_reserved(part) or re.fullmatch(_ONE_NAME, part):
                continue
            if match := re.fullmatch(rf"[A-Za-z]??((?:d{_ONE_NAME})+)", part):
                found += re.findall(rf"d({_ONE_NAME}?)(?=d.|\Z)", match[1])
            elif part[0] == "d":
                found.append(part[1:])
    return list({key(name): name for name in found}.values())


class Vocabulary:
    """By their keys: the ``coordinates``, the names that are ``defined``, those that stand
    ``alone`` somewhere, and the argument lists of the ``calls``. ``doubts`` are warnings."""

    def __init__(self) -> None:
        self.coordinates: set[str] = set()
        self.defined: set[str] = set()
        self.alone: set[str] = set()
        self.has_stars = False
        self.doubts: list[Doubt] = []
        self.calls: dict[str, set[tuple[str, ...]]] = {}

    def survey(self, items: Sequence[Word]) -> None:
        for k, word in enumerate(items):
            self.survey(word.inner if word.kind == "group" else ())
            self.has_stars |= word.text == "*"
            if word.kind != "name" or is_reserved(word.text):
                continue
            name, j = key(word.text), after_marks(items, k + 1)
            group = word_at(items, end := after_power(items, j))
            if self.are_coordinates(group) and name not in self.coordinates:
                if group.glued or end > k + 1:
                    self.calls.setdefault(name, set()).add(tuple(listed_names(group)))
            elif j == k + 1 and (group.kind != "group" or end > j or group.text in "{|"):
                self.alone.add(name)

    def are_coordinates(self, group: Word) -> bool:
        listed = listed_names(group)
        return bool(listed) and all(key(name) in self.coordinates for name in listed)

    def arguments_of(self, name: str) -> tuple[str, ...] | None:
        """Those with which a function is always called."""
        lists = {tuple(map(key, x)): x for x in self.calls.get(key(name), ())}
        lists = {keys: x for keys, x in lists.items() if set(keys) <= self.coordinates}
        return next(iter(lists.values())) if len(lists) == 1 else None

    def is_differential(self, name: str) -> bool:
        if name[:1] != "d" or key(name) in self.coordinates or name in GREEK_LETTERS:
            return False
        rest = key(name[1:])
        known = self.coordinates | self.defined | self.calls.keys()
        return bool({rest, rest.removesuffix("bar")} & known or SPHERE.fullmatch(rest))

    def parts(self, name: str, printed: bool) -> list[str]:
        """The names that were run together in one, as in sinθ, or in print dtdφ and 2Mr."""
        if self._is_known(name):
            return [name]
        for function in sorted(filter(name.startswith, ELEMENTARY), key=len, reverse=True):
            if key(name.removeprefix(function)) in self.coordinates:
                return [function, name.removeprefix(function)]
        if printed:
            if len(pieces := _at_greek_letters(name)) > 1:
                return [part for piece in pieces for part in self.parts(piece, printed)]
            for k in range(1, len(name)):
                if self.is_differential(name[k:]) or (len(name) > k + 2 and name[k:] in ELEMENTARY):
                    return [*self.parts(name[:k], printed), name[k:]]
        if not (printed and name.isalpha() and len(name) <= 4) or name[0] == "d":
            return [name]
        known = [c in self.alone or self._is_known(c, declared=True) for c in name]
        if all(is_known or c == "i" for c, is_known in zip(name, known)):
            return list(name)
        is_likely = len(name) == 2 or name[0].isupper() or name[-1] in self.coordinates
        if not (known[-1] and is_likely):
            return [name]
        is_product = not self.has_stars and len(name) < 4
        readings = ["one symbol", "the product " + "*".join(name)][:: -1 if is_product else 1]
        advice = f"Write a product with *, and a symbol as {name[:-1]}_{name[-1]}"
        self.doubts.append(Doubt(quoted(name), readings[0], readings[1], advice))
        return list(name) if is_product else [name]

    def _is_known(self, name: str, declared: bool = False) -> bool:
        if any(key(name) in names for names in (self.coordinates, self.defined, self.calls)):
            return True
        if declared:
            return False
        return bool(
            is_reserved(name) or self.is_differential(name) or re.fullmatch(_ONE_NAME, name)
        )


def _at_greek_letters(name: str) -> list[str]:
    """A Greek letter is a name of its own, with a d before it and a subscript after it."""
    return list(filter(None, re.split(rf"((?<!_)d?[{_GREEK}]{_SUFFIX})", name)))
