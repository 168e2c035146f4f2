"""Names that are likely to mean something other than what they are read as."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import product

from casbridge._input.grammar import quoted
from casbridge._input.metrics.reader import MetricReader
from casbridge._input.metrics.vocabulary import key
from casbridge._input.readings import Doubt, name_doubts
from casbridge.backends.errors import InputError
from casbridge.backends.generic.elementary.regions import Condition
from casbridge.backends.values.display import GREEK_LETTERS
from casbridge.backends.values.expression import (
    Expression,
    kind_of,
    name_of,
    names,
    nodes,
    parts_of,
)

_ABBREVIATIONS = ("f", "F", "Δ", "Σ")  # in a line element these are hardly ever constants
_SPELLED_OUT = {letter: name for name, letter in GREEK_LETTERS.items()}


def check_names(
    formulas: Sequence[Expression], conditions: Sequence[Condition], axes: Sequence[str] = ()
) -> None:
    """Refuses r(1 - x) for a product, and an assumption on nothing."""
    assumed = [condition.formula for condition in conditions]
    symbols = names(formulas, "symbol") | set(axes)
    if unknown := names(assumed, "symbol") - symbols:
        raise InputError(f"assume: there is no symbol {quoted(min(unknown))}")
    counts: dict[str, int] = {}
    for x in nodes([*formulas, *assumed]):
        if kind_of(x) == "function":
            if name_of(x) in symbols:
                raise InputError(
                    f"{quoted(name_of(x))} is both a symbol and a function; write a product with *"
                )
            if counts.setdefault(name_of(x), len(parts_of(x))) != len(parts_of(x)):
                raise InputError(
                    f"{quoted(name_of(x))} is called with different numbers of arguments"
                )


def slips_in(
    g: Sequence[Expression], others: Sequence[Expression], reader: MetricReader
) -> Iterator[Doubt]:
    """``others`` are the formulas of the constraints."""
    axes, formulas = set(reader.axes), [*g, *others]
    symbols, functions = names(formulas, "symbol"), names(formulas, "function")
    constants = sorted(symbols - axes)
    yield from reader.vocabulary.doubts
    yield from () if reader.printed else name_doubts(constants, symbols | axes)
    for x in (x for x in nodes(g) if kind_of(x) in ("function", "sin", "cos", "special")):
        inside = names(parts_of(x), "symbol")
        if kind_of(x) == "function" and not inside & axes:
            yield Doubt(str(x), "a constant", "", "It has no coordinate among its arguments")
        elif len(key(name_of(x))) > 1 and kind_of(x) == "function" and _looks_differentiated(x):
            yield Doubt(name_of(x), "an undefined function", "a derivative", "Write diff(…)")
        for name, axis in product(sorted(inside - axes), sorted(axes - symbols)):
            if _are_alike(name, axis):
                taken = f"a constant, not as the coordinate {axis}"
                yield Doubt(name, taken, "", "Spell them alike if it is")
    by = "|".join(map(re.escape, axes))
    for f, name in product(sorted(filter(str.isidentifier, functions)), constants):
        if re.fullmatch(rf"d{f}(?:_?d(?:{by}))?|{f}_(?:{by})+|{f}_?(?:d?dot|prime)|D{f}", name):
            yield Doubt(name, f"a constant, not as a derivative of {f}", "", "Write diff(…)")
    for name in constants:
        if reader.printed and key(name) in _ABBREVIATIONS:
            advice = f"{name} has no definition: give it in where=, write {name}(…), or rename it"
            yield Doubt(name, "a constant", "a function", advice)
        if (stem := name.replace("bar", "")) != name and stem in constants:
            advice = f"For that, define {stem} = x + i*y in where=; else rename it"
            yield Doubt(name, "a real constant", f"the conjugate of {stem}", advice)
    for word in sorted(set(reader.definitions) - reader.used):
        similar = [x for x in sorted({*constants, *functions}) if key(x).lower() == word.lower()]
        if similar or not reader.used:
            other = f"meant for {similar[0]}, which is left undefined" if similar else ""
            yield Doubt(f"where: {word}", "defined but not used", other, "Check its spelling")


def _looks_differentiated(call: Expression) -> bool:
    first, *others = parts_of(call)
    return kind_of(first) == "function" and bool(others) and others[0] in parts_of(first)


def _are_alike(a: str, b: str) -> bool:
    """th and theta, or Theta and θ."""
    short, long = sorted((_SPELLED_OUT.get(key(x), x).lower() for x in (a, b)), key=len)
    return short == long or (len(short) > 1 and long.isalpha() and long.startswith(short))
