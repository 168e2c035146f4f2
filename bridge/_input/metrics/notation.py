"""What the notation of print means in a metric: a'(t), a²(t), f (…), ∂_r f, dtdφ."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from casbridge._input.function_names import is_reserved
from casbridge._input.grammar import JOINT, quoted
from casbridge._input.metrics.vocabulary import Vocabulary, key
from casbridge._input.printed.latex import DOT, is_function
from casbridge._input.printed.notation import Notation
from casbridge._input.printed.words import (
    Word,
    after_marks,
    after_power,
    listed_names,
    names_in,
    word_at,
)
from casbridge._input.readings import Doubt, refusal
from casbridge.backends.errors import InputError

_TIMES = ("t", "τ", "η")
_CALLS_OF_THE_GRAMMAR = ("partial", "root", "polyval", "D")


class MetricNotation(Notation):
    """In a ``printed`` formula, a line element or its definitions, names that are run together
    are a product. There and in ``latex``, e^x is the exponential, and a(b + 1) a product. With
    ``elides``, a function may stand without its arguments."""

    def __init__(self, vocabulary: Vocabulary, printed: bool, elides: bool, latex: bool) -> None:
        self._known, self._printed, self._elides = vocabulary, printed, printed or elides
        self._typeset = printed or latex
        self.has_coordinates = bool(vocabulary.coordinates)

    def text(self, items: Sequence[Word]) -> str:
        return super().text(self._separated(items))

    def _times(self, factor: Word) -> str:
        """A differential is no part of a divisor before it."""
        return "*" if self._holds_differentials(factor) else JOINT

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

    def _named(self, items: Sequence[Word], k: int) -> tuple[str, int]:
        name, known, j = items[k].text, self._known, k + 1
        if name[0] == "∂":
            if j == len(items) or items[j].kind not in ("name", "group"):
                raise InputError(f"{name} stands before no function")
            inner, j = (
                self._named(items, j) if items[j].kind == "name" else (self._group(items[j]), j + 1)
            )
            return f"diff({self._with_arguments(inner)}, {name[2:]})", j
        if is_function(name) and key(name) not in known.coordinates | known.defined:
            is_called = word_at(items, j).kind == "group" or j == len(items)
            if name in ("asin", "acos") and not is_called:
                raise refusal(name, f"a*{name[1:]}", f"arc{name[1:]}")
            return self._applied(items, k)
        j = after_marks(items, j)
        marks = [word.text for word in items[k + 1 : j]]
        end = after_power(items, j)
        power = self.text(items[j:end])
        group = items[end] if end < len(items) and items[end].text in "([" else None
        if group and self._is_call(name, group, bool(marks), bool(power)):
            call, after = f"{name}({self.text(group.inner)})", word_at(items, end + 1)
            is_indexed = group.text == "[" and after.text == "(" and after.glued
            if is_indexed and not is_reserved(name) and not self._holds_differentials(after):
                advice = f"Write a product with *, and such a function as {name}_1(…)"
                readings = f"{call} times the bracket", "a function with an index"
                known.doubts.append(Doubt(f"{name}[…](…)", *readings, advice))
            return self._differentiated(call, name, group, marks) + power, end + 1
        if marks:
            return self._differentiated(self._with_arguments(name), name, None, marks), j
        if self._typeset and name == "e" and power and any(names_in(items[j + 1 : end])):
            if "e" in known.coordinates | known.defined:
                raise InputError("e is a symbol here; write a power of Euler's number as exp(…)")
            return f"exp({power[1:]})", end
        return self._with_arguments(name) if self._elides else name, j

    def _is_call(self, name: str, group: Word, marked: bool, raised: bool) -> bool:
        known, word = self._known, key(name)
        if known.is_differential(name) or (self._printed and name in ("i", "I", "pi", "π")):
            return False
        if self._typeset and not marked and self._is_constant_factor(name, group):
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
                raise refusal(f"{name}[{x}]", f"{name}*{x}", f"a name {name}_{x}")
            return False
        if group.glued and not of_forms:
            return True
        inside = quoted(self.text(group.inner))[1:-1]
        advice = (
            f"write {name}*({inside}) for the product with a constant, or give {name} its "
            f"arguments with no space before them, or define {name} in where="
        )
        raise refusal(f"{name} ({inside})", "a product", "a function", advice)

    def _is_constant_factor(self, name: str, group: Word) -> bool:
        """Before a sum of constants, which no function of a metric takes; and π before any sum."""
        known, signs = self._known, {word.text for word in group.inner}
        formal = (key(x) for lists in known.calls.values() for xs in lists for x in xs)
        varying = {*known.coordinates, *known.defined, *known.calls, *formal}
        if is_reserved(name) or key(name) in varying or "," in signs or not signs & {"+", "-"}:
            return False
        is_constant = varying.isdisjoint(map(key, self._names_in(group)))
        return name == "π" or (is_constant and not self._holds_differentials(group))

    def _is_operand(self, items: Sequence[Word], k: int, is_first: bool) -> bool:
        word = word_at(items, k)
        is_other = is_reserved(word.text) or self._holds_differentials(word)
        return not is_other and super()._is_operand(items, k, is_first)

    def _is_variable(self, name: str) -> bool:
        return key(name) in self._known.coordinates or (
            not self.has_coordinates and super()._is_variable(name)
        )

    def _may_go_on(self, after: Word, then: Word) -> bool:
        return then.text.isdigit() if after.text == "/" else self._known.are_coordinates(after)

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

    def _holds_differentials(self, group: Word) -> bool:
        return any(map(self._known.is_differential, self._names_in(group)))

    def _names_in(self, group: Word) -> Iterator[str]:
        return (p for name in names_in([group]) for p in self._known.parts(name, self._printed))
