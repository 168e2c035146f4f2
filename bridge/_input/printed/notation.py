"""From the notation of print to the grammar: products without a sign, sin²θ, cos 2ωt, |w| and t′.

Nothing is guessed: where print allows two readings, the error names both.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from casbridge._input.grammar import JOINT, quoted
from casbridge._input.printed.latex import DOT, from_latex, is_function
from casbridge._input.printed.words import (
    Word,
    after_marks,
    after_power,
    grouped,
    listed_names,
    names_in,
    word_at,
)
from casbridge._input.readings import Doubt, refusal
from casbridge._input.spelling import FUNCTIONS
from casbridge.backends.errors import InputError
from casbridge.backends.values.display import GREEK_LETTERS

_BARE_WORD = re.compile(
    r"(?:_|\\(?:text|math|operatorname)\w*+)\{[^{}]*+\}|\\rm [^{}]*+|\\[A-Za-z]++|([A-Za-z]{2,}+)"
)
_STEP = re.compile(r"\\Delta(?: ++[A-Za-z]| *+\\(?:theta|phi|omega|tau)\b)")
_CALLS = ("sqrt", "surd", "conj")  # as the translator writes a root and a bar


def entry_of_latex(cell: str) -> str:
    """A formula without coordinates, in the grammar."""
    cell = cell.strip()
    if cell.removeprefix("-").isdigit():
        return cell
    if re.search(r"[0-9][eE][-+]?[0-9]", cell):
        raise InputError(f"in {quoted(cell)}, e may be a symbol; write 10^{{…}} or \\cdot e")
    for word in _BARE_WORD.findall(cell):
        if word in FUNCTIONS or (word in GREEK_LETTERS and len(word) > 2) or word == "pi":
            advice = f"write \\{word}, or put spaces between the factors"
            raise refusal(f"in LaTeX, {quoted(word)}", "a product of letters", "a command", advice)
    if step := _STEP.search(cell):
        advice = r"For a symbol, write a subscript, as in \Delta_t; for a product, write \cdot"
        Doubt(step[0], "a product", "one symbol", advice).warn()
    return Notation().text(grouped(from_latex(cell, of_forms=False).replace("αhat", "alphahat")))


class Notation:
    """Of a formula of which nothing is known. A metric's notation knows its coordinates."""

    has_coordinates = False

    def text(self, items: Sequence[Word]) -> str:
        pieces, k = list[str](), 0
        while k < len(items):
            word = items[k]
            follows_factor = k and (items[k - 1].kind != "sign" or items[k - 1].text in ("'", DOT))
            pieces.append(" " * (not word.glued))
            if word.kind != "sign" and follows_factor:
                pieces.append(self._times(word))
            if word.kind == "name":
                piece, k = self._named(items, k)
            else:
                piece, k = self._group(word) if word.kind == "group" else word.text, k + 1
            pieces.append(piece)
        return "".join(pieces).strip()

    def _times(self, factor: Word) -> str:
        return JOINT

    def _group(self, word: Word) -> str:
        return f"{'abs' * (word.text == '|')}({self.text(word.inner)})"

    def _named(self, items: Sequence[Word], k: int) -> tuple[str, int]:
        """The text for the name at k with all that belongs to it, and the position after that.
        a(t) and a′(t) are left as functions, while x(x + 1) is a product, and t′ a name."""
        name, j = items[k].text, after_marks(items, k + 1)
        marks, group = "".join(word.text for word in items[k + 1 : j]), word_at(items, j)
        if is_function(name):
            return self._applied(items, k)
        if group.text == "(" and (name in _CALLS or listed_names(group)):
            return name + marks + self._group(group), j + 1
        suffix = marks.replace(DOT * 2, "ddot").replace(DOT, "dot").replace("'", "prime")
        return (name.replace("π", "pi") + suffix if marks else name), j

    def _applied(self, items: Sequence[Word], k: int) -> tuple[str, int]:
        """sin(x), sin^2(x), sin^2 x and cos 2 ω t."""
        name, j = items[k].text, after_power(items, k + 1)
        power, group = self.text(items[k + 1 : j]), word_at(items, j)
        if "-" in power:
            raise refusal(name + power, "an inverse function", "a power")
        if group.kind == "group" and group.text != "{":
            argument = self.text([group] if group.text == "|" else group.inner)
            return f"{name}({argument}){power}", j + 1
        if (end := self._end_of_argument(items, j)) is None:
            raise InputError(f"put the argument of {name} in brackets")
        return (name, k + 1) if end == j else (f"{name}({self.text(items[j:end])}){power}", end)

    def _end_of_argument(self, items: Sequence[Word], start: int) -> int | None:
        """Coefficients and then a variable, as in 2ωt; None if the end is in doubt. Only known
        coordinates settle what comes after the variable."""
        known = self.has_coordinates
        end = after_power(items, start + 1) if word_at(items, start).kind == "number" else start
        first, has_variable, has_angle = end, False, False
        while self._is_operand(items, end, end == start) and not (known and has_variable):
            if has_variable or (has_angle and items[end].text != "t"):
                return None
            names = list(names_in(items[end : end + 1]))
            has_variable = any(map(self._is_variable, names))
            is_guessed = not known or items[end].kind == "group"
            has_angle = is_guessed and any(name[0] in "αβγ" for name in names)  # or a rate
            end = after_marks(items, end + 1) if not known else end + 1
            end += word_at(items, end).text == "^*"
            if known and word_at(items, end).text in ("^", "'"):
                return None
            end = after_power(items, end)
        after = word_at(items, end)
        goes_on = after.text in ("/", "(") and self._may_go_on(after, word_at(items, end + 1))
        is_open = after.text in _CALLS or (known and end > first + 1)
        is_doubtful = goes_on or (is_open and not (has_variable or has_angle))
        return None if end > start and is_doubtful else end

    def _is_operand(self, items: Sequence[Word], k: int, is_first: bool) -> bool:
        word = word_at(items, k)
        if word.text == "e" and word_at(items, k + 1).text == "^":
            return is_first
        is_name = word.kind == "name" and not is_function(word.text) and word.text not in _CALLS
        return is_name or word.text == "{"

    def _is_variable(self, name: str) -> bool:
        return name[0] in "θφψtxyz"

    def _may_go_on(self, after: Word, then: Word) -> bool:
        """Whether the slash or the bracket after an argument may be part of it."""
        return True
