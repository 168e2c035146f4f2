"""Whether an answer's JSON and printed text say what its checked values are."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import is_dataclass

from casbridge._input.assumptions import scalars_in
from casbridge._input.declarations import declaring
from casbridge._input.reader import Reader
from casbridge._output.json_output import encode, named_parts
from casbridge.algorithms.results import Result
from casbridge.backends.errors import CasbridgeError, InputError, collected_warnings
from casbridge.backends.values import Element
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.display import shown
from casbridge.backends.values.expression import Expression
from casbridge.backends.values.functions import symbols_in
from casbridge.backends.values.substitution import value_of

_LONGEST, _MOST = 300, 40  # characters of a value that is read back, and how many formulas are


def misprints(result: object) -> Iterator[str]:
    """Each value is read back from its text, and each key must have the field of its name."""
    values: dict[str, Element] = {}
    for holder, key, part in _parts(result):
        values |= {str(encode(x)): x for x in scalars_in([part]) if isinstance(x, Element)}
        if isinstance(holder, Result) and isinstance(part, bool | int | None):
            with suppress(CasbridgeError):
                field = getattr(holder, key, part)
                if isinstance(field, bool | int) and (part is None or field != part):
                    yield f'"{key}" is written as {part}, and is {field}'
    with collected_warnings(), declaring(Assumptions(values.values())):
        for text, x in values.items():
            for spelling in {text, shown(x)} if len(text) < _LONGEST else ():
                if (spelling == text or _is_whole(spelling)) and _is_misread(spelling, x):
                    yield f"{spelling} is written for another value"
    formulas = {str(x): x for x in _formulas(getattr(result, "__dict__", ()))}
    for text in sorted((text for text in formulas if len(text) < _LONGEST), key=len)[:_MOST]:
        with collected_warnings(), suppress(CasbridgeError):  # an unknown function has no value
            y = value_of(formulas[text])
            with declaring(Assumptions([y or 0])):
                if isinstance(y, Element) and Reader(None, symbols_in(y)).scalar(text) != y:
                    yield f"{text} is written for another formula"


def _formulas(x: object) -> Iterator[Expression]:
    """Those that have been computed. JSON holds only their text."""
    if isinstance(x, Expression):
        yield x
    elif isinstance(x, Mapping | list | tuple):
        for item in x.values() if isinstance(x, Mapping) else x:
            yield from _formulas(item)
    elif is_dataclass(x) and not isinstance(x, Result):
        yield from _formulas(getattr(x, "__dict__", ()))


def _parts(x: object) -> Iterator[tuple[object, str, object]]:
    """Of a result, and of all that lie inside it."""
    if isinstance(x, list | tuple) and not isinstance(x, Result):
        yield x, "", x
        for item in x:
            yield from _parts(item) if isinstance(item, Result | Mapping | list | tuple) else ()
        return
    for key, part in named_parts(x).items():
        yield x, str(key), part
        yield from _parts(part) if isinstance(part, Result | Mapping | list | tuple) else ()


def _is_whole(text: str) -> bool:
    """A terminal abbreviates long numbers, and names roots in a legend."""
    return not any(mark in text for mark in ("where", "≈", "…", "...", "root"))


def _is_misread(text: str, x: Element) -> bool:
    names = symbols_in(x)
    if not all(name.isidentifier() for name in names):  # as SymPy allows
        return False
    try:
        return bool(Reader(None, names).scalar(text) != x)
    except InputError as error:
        return "limit" not in str(error)
    except CasbridgeError:
        return False
