"""What the call in progress has declared of its symbols, and giving that to what is read."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain
from typing import TypeVar

from casbridge.backends.values import Matrix, Polynomial, Scalar
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.display import GREEK_LETTERS
from casbridge.backends.values.matrix import is_rational, mapped
from casbridge.backends.values.scalar import is_number
from casbridge.backends.values.substitution import renamed, substitute
from casbridge.backends.values.symbols import (
    Condition,
    SymbolName,
    declared,
    is_complex,
    meaning,
    merged,
)

V = TypeVar("V", Matrix, Scalar)
IMAGINARY_NAMES = ("i", "I", "j")
OTHER_SPELLING = {**GREEK_LETTERS, **{letter: name for name, letter in GREEK_LETTERS.items()}}

# Each block's declarations, with the names among them that have been read.
_IN_FORCE: ContextVar[tuple[tuple[Assumptions, set[str]], ...]] = ContextVar(
    "casbridge_declarations", default=()
)


@contextmanager
def declaring(record: Assumptions, *, alone: bool = False) -> Iterator[set[str]]:
    """It gives the set of those of its names that are read inside the block. ``alone`` sets
    aside what outer blocks declare."""
    seen: set[str] = set()
    token = _IN_FORCE.set((*(() if alone else _IN_FORCE.get()), (record, seen)))
    try:
        yield seen
    finally:
        _IN_FORCE.reset(token)


@contextmanager
def uncounted() -> Iterator[None]:
    """What is read inside has the declarations, but does not count as input that holds a name."""
    token = _IN_FORCE.set(tuple((record, set()) for record, _ in _IN_FORCE.get()))
    try:
        yield
    finally:
        _IN_FORCE.reset(token)


def with_declared_units(variables: Collection[str]) -> Collection[str]:
    """The variables, and those of i, I and j that are declared, and so are symbols too."""
    units = [u for u in IMAGINARY_NAMES if any(u in record.names for record, _ in _IN_FORCE.get())]
    return (*variables, *(u for u in units if u not in variables)) if units else variables


def as_declared(name: str) -> str:
    """The name of a symbol that is being read, with all that is declared of it."""
    for record, seen in _IN_FORCE.get():
        spelled = name if name in record.names else OTHER_SPELLING.get(name, name)
        if (known := record.names.get(spelled)) is not None:
            seen.add(spelled)
            if spelled != name and isinstance(known, SymbolName):
                state, known = vars(known), SymbolName(name)
                vars(known).update(state)
            name = merged(name, known) if known == name else name
    return name


def consistently(read: Callable[[], V], forget: Callable[[], None]) -> V:
    """What ``read`` gives, with one meaning for each symbol. One that turns out to be complex may
    have been simplified as a real one, so then all is read again, after ``forget``."""
    value = read()
    if is_rational(value) if isinstance(value, Matrix) else is_number(value):
        return value
    record = _record(value)
    is_known = all(is_complex(as_declared(str(n))) for n in record.names.values() if is_complex(n))
    with declaring(record):
        if not is_known:
            forget()
            value = read()
        found = _record(value).names
        names = {text: _respelled(as_declared(name), found) for text, name in found.items()}
    if record.is_uniform and all(
        meaning(record.names.get(n, n)) == meaning(names[n]) for n in names
    ):
        return value
    if isinstance(value, Matrix):
        return mapped(value, lambda x: renamed(x, names))
    return renamed(value, names)


def _respelled(name: str, present: Mapping[str, str]) -> str:
    """With ω for omega in its conditions, or the reverse, as the input has it."""
    if not (isinstance(name, SymbolName) and name.conditions):
        return name
    twins = {
        twin: Polynomial.variable(str(text))
        for text in present
        if (twin := OTHER_SPELLING.get(text)) and twin not in present
    }
    made = declared(name, ())
    made.conditions = tuple(
        Condition(substitute(c.value, twins), c.relation) for c in name.conditions
    )
    return made


def _record(value: Matrix | Scalar) -> Assumptions:
    return Assumptions(chain.from_iterable(value) if isinstance(value, Matrix) else [value])
