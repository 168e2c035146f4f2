"""Names that are likely to mean something other than what they are read as."""

from __future__ import annotations

import re
from collections.abc import Sequence

from casbridge._input.grammar import quoted
from casbridge._input.metrics.reader import MetricReader
from casbridge._input.metrics.words import key
from casbridge.backends.errors import InputError, warn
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


def warn_of_slips(
    g: Sequence[Expression], others: Sequence[Expression], reader: MetricReader
) -> None:
    """``others`` are the formulas of the constraints."""
    axes, formulas = set(reader.axes), [*g, *others]
    symbols, functions = names(formulas, "symbol"), names(formulas, "function")
    calls = [x for x in nodes(g) if kind_of(x) in ("function", "sin", "cos", "special")]
    doubts = list(reader.vocabulary.doubts.values())
    for x in calls:
        inside = names(parts_of(x), "symbol")
        if kind_of(x) == "function" and not inside & axes:
            doubts.append(f"{x} has no coordinate among its arguments, and is read as a constant")
        elif len(key(name_of(x))) > 1 and kind_of(x) == "function" and _looks_differentiated(x):
            doubts.append(
                f"{name_of(x)} is read as an undefined function; write a derivative as diff(…)"
            )
        doubts += [
            f"{name} is read as a constant, not as the coordinate {axis}; spell them alike if it is"
            for name in sorted(inside - axes)
            for axis in sorted(axes - symbols)
            if _are_alike(name, axis)
        ]
    for f in sorted(functions):
        by = "|".join(map(re.escape, axes))
        pattern = rf"d{f}(?:_?d(?:{by}))?|{f}_(?:{by})+|{f}_?(?:d?dot|prime)|D{f}"
        doubts += [
            f"{name} is read as a constant, not as a derivative of {f}; write that as diff(…)"
            for name in sorted(symbols - axes)
            if f.isidentifier() and re.fullmatch(pattern, name)
        ]
    for name in sorted(symbols - axes) if reader.printed else ():
        if key(name) in _ABBREVIATIONS:
            doubts.append(
                f"{name} has no definition, and is read as a constant; define it in where=, "
                f"write {name}(…) for a function, or give the constant another name"
            )
    for word in sorted(set(reader.definitions) - reader.used):
        similar = [
            x for x in sorted((symbols | functions) - axes) if key(x).lower() == word.lower()
        ]
        if similar or not reader.used:
            other = f", while {similar[0]} is left undefined" if similar else ""
            doubts.append(f"where: {word} is defined but not used{other}; check its spelling")
    for doubt in dict.fromkeys(doubts):
        warn(doubt)


def _looks_differentiated(call: Expression) -> bool:
    first, *others = parts_of(call)
    return kind_of(first) == "function" and bool(others) and others[0] in parts_of(first)


def _are_alike(a: str, b: str) -> bool:
    """th and theta, or Theta and θ."""
    short, long = sorted((_SPELLED_OUT.get(key(x), x).lower() for x in (a, b)), key=len)
    return short == long or (len(short) > 1 and long.isalpha() and long.startswith(short))
