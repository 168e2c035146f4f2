"""From the notation of books to the grammar of entries: a'(t), sin²θ, a²(t), |w|, f (…).

Nothing is guessed: where print allows two readings, the error names both.
"""

from __future__ import annotations

from collections.abc import Sequence

from casbridge._input.grammar import quoted
from casbridge._input.metric_functions import ELEMENTARY, is_reserved
from casbridge._input.metrics.latex import DOT
from casbridge._input.metrics.words import (
    Vocabulary,
    Word,
    after_power,
    key,
    listed_names,
    names_in,
)
from casbridge.backends.errors import InputError

_TIMES = ("t", "τ", "η")
_CALLS_OF_THE_GRAMMAR = ("partial", "root", "polyval", "D")


class Notation:
    """In a ``printed`` formula, a line element or its definitions, products need no sign, e^x is
    the exponential. With ``elides``, a function may stand without its arguments."""

    def __init__(self, vocabulary: Vocabulary, printed: bool, elides: bool) -> None:
        self._known, self._printed, self._elides = vocabulary, printed, printed or elides

    def text(self, given: Sequence[Word]) -> str:
        items = self._separated(given)
        text, k = "", 0
        while k < len(items):
            word = items[k]
            if word.kind == "name":
                piece, k = self._named(items, k)
            else:
                piece, k = self._group(word) if word.kind == "group" else word.text, k + 1
                if word.text == "/" and self._printed:
                    self._check_divisor(items, k)
            # A bracket after a name is a product unless ``_named`` took it.
            if piece[:1] == "(" and text.rstrip("0123456789_")[-1:].isalpha():
                text += "*"
            touching = (text[-1:].isalnum() and word.kind == "name") or word.kind == "number"
            text += " " * (not word.glued or (touching and text[-1:].isalpha())) + piece
            if word.kind == "name" and k < len(items) and items[k].kind == "name":
                text += " "
        return text.strip()

    def _separated(self, given: Sequence[Word]) -> list[Word]:
        items: list[Word] = []
        for word in given:
            if word.kind != "name" or word.text[0] == "∂":
                items.append(word)
            elif word.inner and self._is_value_of_function(word):
                items += word.inner
            elif (
                self._printed
                and items
                and items[-1].text == "d"
                and self._known.is_differential("d" + word.text)
            ):
                items[-1] = items[-1]._replace(text="d" + word.text)
            else:
                first, *others = self._known.parts(word.text, self._printed)
                items += [word._replace(text=first), *(Word("name", name) for name in others)]
        return items

    def _is_value_of_function(self, indexed: Word) -> bool:
        """f[0] beside f[r], as Mathematica writes them."""
        known, (stem, group) = self._known, indexed.inner
        is_declared = key(indexed.text) in {*known.coordinates, *known.defined, *known.calls}
        return key(stem.text) in known.calls and not (is_declared or listed_names(group))

    def _group(self, word: Word) -> str:
        return f"{'abs' * (word.text == '|')}({self.text(word.inner)})"

    def _named(self, items: list[Word], k: int) -> tuple[str, int]:
        """The text for the name at k with all that belongs to it, and the position after that."""
        name, known, j = items[k].text, self._known, k + 1
        if name[0] == "∂":
            if j == len(items) or items[j].kind not in ("name", "group"):
                raise InputError(f"{name} stands before no function")
            inner, j = (
                self._named(items, j) if items[j].kind == "name" else (self._group(items[j]), j + 1)
            )
            return f"diff({self._with_arguments(inner)}, {name[2:]})", j
        if name.lower() in ELEMENTARY and key(name) not in known.coordinates | known.defined:
            return self._applied(items, k)
        while j < len(items) and items[j].text in ("'", DOT):
            j += 1
        marks = [word.text for word in items[k + 1 : j]]
        end = after_power(items, j)
        power = self.text(items[j:end])
        group = items[end] if end < len(items) and items[end].text in "([" else None
        if group and self._is_call(name, group, bool(marks), bool(power)):
            call, after = f"{name}({self.text(group.inner)})", items[end + 1 : end + 2]
            if (
                group.text == "["
                and not is_reserved(name)
                and any(
                    w.text == "(" and w.glued and not self._holds_differentials(w) for w in after
                )
            ):
                known.doubts[call] = (
                    f"{name}[…](…) is read as {call} times the bracket; write a product with *, "
                    f"and a function with an index as {name}_1(…)"
                )
            return self._differentiated(call, name, group, marks) + power, end + 1
        if marks:
            return self._differentiated(self._with_arguments(name), name, None, marks), j
        if self._printed and name == "e" and power and not self._is_number(items[j + 1 : end]):
            if "e" in known.coordinates | known.defined:
                raise InputError("e is a symbol here; write a power of Euler's number as exp(…)")
            return f"exp({power[1:]})", end
        return self._with_arguments(name) if self._elides else name, j

    def _is_call(self, name: str, group: Word, marked: bool, raised: bool) -> bool:
        known, word = self._known, key(name)
        if known.is_differential(name) or (self._printed and name in ("i", "I", "pi", "π")):
            return False
        plain_arguments = known.are_coordinates(group) and word not in known.coordinates
        if raised:
            return plain_arguments or (word in known.calls and len(listed_names(group)) > 1)
        if marked:
            return group.glued and not self._holds_differentials(group)
        if not self._printed or (is_reserved(name) and word not in known.alone | known.defined):
            return True
        if name in _CALLS_OF_THE_GRAMMAR and any(w.text == "," for w in group.inner):
            return True
        if group.glued and (plain_arguments or name == "d"):
            return True
        of_forms = self._holds_differentials(group)
        if group.glued and word in known.calls and not of_forms:
            return True
        stands_alone = word in known.alone or word in known.coordinates or word in known.defined
        if stands_alone and not plain_arguments:
            if group.text == "[" and group.glued and len(group.inner) == 1 and not of_forms:
                x = self.text(group.inner)
                raise InputError(f"{name}[{x}] may be {name}*{x} or a name {name}_{x}; write which")
            return False
        if group.glued and not of_forms:
            return True
        inside = quoted(self.text(group.inner))[1:-1]
        raise InputError(
            f"{name} ({inside}) may be a product or a function: write {name}*({inside}) for the "
            f"product with a constant, or give {name} its arguments with no space before them, "
            f"or define {name} in where="
        )

    def _applied(self, items: list[Word], k: int) -> tuple[str, int]:
        """sin(x), sin^2(x), sin^2 x and cos 2 ω t."""
        name, j = items[k].text, after_power(items, k + 1)
        power = self.text(items[k + 1 : j])
        if "-" in power:
            raise InputError(f"{name}{power} may be an inverse function or a power; write which")
        group = items[j] if j < len(items) and items[j].kind == "group" else None
        if group and not (power and name in ("asin", "acos")):
            argument = self.text([group] if group.text == "|" else group.inner)
            return f"{name}({argument}){power}", j + 1
        if name in ("asin", "acos") and j < len(items):
            raise InputError(f"{name} may be a*{name[1:]} or arc{name[1:]}; write which")
        start = end = j + (j < len(items) and items[j].kind == "number")
        while end < len(items) and self._is_operand(items[end]):
            end += 1
            if key(items[end - 1].text) in self._known.coordinates:
                break
        else:
            end = min(end, start + 2)
            if end > start + 1:
                raise InputError(f"put the argument of {name} in brackets")
        if end == j:
            return name, k + 1
        after = [word.text for word in items[end : end + 2]]
        if (
            after[:1] in (["^"], ["'"])
            or (after[:1] == ["/"] and after[-1].isdigit())
            or (after[:1] == ["("] and self._known.are_coordinates(items[end]))
        ):
            raise InputError(f"put the argument of {name} in brackets")
        return f"{name}({self.text(items[j:end])}){power}", end

    def _is_operand(self, word: Word) -> bool:
        return word.kind == "name" and not (
            is_reserved(word.text) or self._known.is_differential(word.text)
        )

    def _with_arguments(self, name: str) -> str:
        """R for R(t, r). A definition knows its own arguments."""
        arguments = self._known.arguments_of(name)
        return f"{name}({', '.join(arguments)})" if arguments else name

    def _differentiated(self, call: str, name: str, group: Word | None, marks: list[str]) -> str:
        """A prime is the derivative of a function of one variable; a dot is that by the time."""
        if not marks:
            return call
        arguments = listed_names(group) if group else self._known.arguments_of(name) or ()
        times = [x for x in arguments if key(x) in _TIMES]
        if set(marks) == {DOT} and len(times) == 1:
            return f"diff({call}, {times[0]}, {len(marks)})"
        if len(arguments) > 1 or (group and any(word.text == "," for word in group.inner)):
            raise InputError(
                f"{name}{''.join(marks)} does not say by which argument; write diff({call}, …)"
            )
        if group:
            return f"prime({name}, {len(marks)}, {self.text(group.inner)})"
        return f"prime({', '.join([name, str(len(marks)), *arguments])})"

    def _check_divisor(self, items: list[Word], k: int) -> None:
        """In print r/2M is r/(2M), and to a program (r/2)·M."""
        end = after_power(items, k + 1)
        if (
            end >= len(items)
            or items[k].kind == "group"
            or self._known.is_differential(items[end].text)
        ):
            return
        below, after = items[k], items[end]
        if after.kind == "group":
            is_product = (
                key(below.text) in self._known.coordinates or below.kind == "number" or end > k + 1
            )
            doubt = (
                is_product
                and after.glued
                and not self._known.are_coordinates(after)
                and not self._holds_differentials(after)
            )
        else:
            doubt = (
                after.kind == "name"
                and not is_reserved(below.text)
                and (after.glued or (below.kind == "name" and self._is_operand(after)))
            )
        if doubt:
            a, b = self.text(items[k:end]), self.text([after])
            raise InputError(f"/{a} {b} may mean /({a}*{b}) or /{a}*{b}; write which")

    def _holds_differentials(self, group: Word) -> bool:
        parts = (
            part for name in names_in([group]) for part in self._known.parts(name, self._printed)
        )
        return any(map(self._known.is_differential, parts))

    @staticmethod
    def _is_number(items: Sequence[Word]) -> bool:
        return not any(names_in(items))
