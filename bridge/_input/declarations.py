"""What the call in progress has declared of its symbols, and giving that to what is read."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain
from typing import TypeVar

from casbridge.backends.values import Matrix, Scalar
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.display import GREEK_LETTERS
from casbridge.backends.values.matrix import is_rational, mapped
from casbridge.backends.values.scalar import is_number
from casbridge.backends.values.substitution import renamed
from casbridge.backends.values.symbols import SymbolName, is_complex, meaning, merged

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
        names = {text: as_declared(name) for text, name in _record(value).names.items()}
    if record.is_uniform and all(meaning(record.names.get(n, n)) == meaning(names[n]) for n in names):
        return value
    if isinstance(value, Matrix):
        return mapped(value, lambda x: renamed(x, names))
    return renamed(value, names)


def _record(value: Matrix | Scalar) -> Assumptions:
    return Assumptions(chain.from_iterable(value) if isinstance(value, Matrix) else [value])
