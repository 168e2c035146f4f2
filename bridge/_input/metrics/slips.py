"""Names that are likely to mean something other than what they are read as."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import product

from casbridge._input.grammar import quoted
from casbridge._input.metrics.reader import MetricReader
from casbridge._input.metrics.vocabulary import key
from casbridge._input.readings import Doubt, name_doubts
from casbridge.algorithms.spacetime.formulas import flattened
from casbridge.algorithms.spacetime.metric import Metric
from casbridge.algorithms.spacetime.signature import time_of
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
_CONSTANT = re.compile(r"[cGlLℓ]|.*0|.*_[^\W\d]+")  # these are hardly ever functions
_SPACES = re.compile(r"[ΣΞΓH].*|.*_[ijkμνabnd]")  # as in dΣ_k², dH² and dx_i²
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
    for name in sorted(axes - symbols) if reader.printed else ():
        if _SPACES.fullmatch(key(name)) or (len(axes) < 4 and key(name)[0] in "σωlℓs"):
            advice = f"For that, define it in where=, as in d{name}^2 = dx^2 + dy^2"
            yield Doubt(f"d{name}", "one coordinate's differential", "a whole space", advice)
    for name in constants if reader.printed and len(axes) < 4 else ():
        if key(name) in ("t", "r", "θ", "φ"):
            yield Doubt(name, "a constant", "a coordinate", f"The line element has no d{name}")
    for word in sorted(set(reader.definitions) - reader.used):
        similar = [x for x in sorted({*constants, *functions}) if key(x).lower() == word.lower()]
        if similar or not reader.used:
            other = f"meant for {similar[0]}, which is left undefined" if similar else ""
            yield Doubt(f"where: {word}", "defined but not used", other, "Check its spelling")


def idle_constants(metric: Metric, is_flat: Callable[[], bool]) -> Iterator[Doubt]:
    """Papers print functions without their arguments. As constants they make a constant exponent,
    only rescale the time, the radius or all of space, or leave the metric flat."""
    g, axes, time = metric.g, set(metric.coordinates), time_of(metric)
    entries = list(flattened(g))
    given = [*metric.setting.at, *(x.formula for x in metric.equations)]
    given += [x for x in nodes(entries) if kind_of(x) == "function"]

    def free(*formulas: Expression) -> set[str]:
        found = names(formulas, "symbol") - axes - names(given, "symbol")
        return {
            x for x in found if not _CONSTANT.fullmatch(key(x)) and key(x) not in _ABBREVIATIONS
        }

    def fixed(x: Expression) -> set[str]:
        return set() if names([x], "symbol") & axes else free(x)

    idle = {name for x in nodes(entries) if kind_of(x) == "exp" for name in fixed(x)}
    idle -= {
        name
        for x in nodes(entries)
        if kind_of(x) in ("exp", "sin", "cos") and not fixed(x)
        for name in free(x)
    }
    for a, row in enumerate(g):
        if a == time or metric.coordinates[a] == "r":
            others = (x for b in range(len(g)) for c, x in enumerate(g[b]) if (b, c) != (a, a))
            idle |= fixed(row[a]) - free(*others)
    if time is not None and metric.coordinates[time] not in names(entries, "symbol"):
        is_diagonal = sum(x != 0 for x in entries) == len(g)
        space = [row[a] for a, row in enumerate(g) if a != time]
        letters = {"a", "R", "S"} if "k" in free(*space) else set()  # Robertson and Walker's form
        idle |= letters.intersection(*map(free, space)) if is_diagonal else set()
    if any(fixed(row[a]) for a, row in enumerate(g)) and is_flat():
        idle = free(*entries)
    if idle:
        first, listed = min(idle), ", ".join(sorted(idle))
        advice = (
            f"As a constant it makes the metric trivial. Give a function its arguments once, "
            f"as in {first}({', '.join(metric.coordinates[:2])}) or where='{first} = {first}(…)'; "
            f"for a constant, write {first}_0"
        )
        subject = listed if len(idle) == 1 else f"each of {listed}"
        yield Doubt(subject, "a constant", "a function", advice)


def _looks_differentiated(call: Expression) -> bool:
    first, *others = parts_of(call)
    return kind_of(first) == "function" and bool(others) and others[0] in parts_of(first)


def _are_alike(a: str, b: str) -> bool:
    """th and theta, or Theta and θ."""
    short, long = sorted((_SPELLED_OUT.get(key(x), x).lower() for x in (a, b)), key=len)
    return short == long or (len(short) > 1 and long.isalpha() and long.startswith(short))
