"""The other operand of a value's method: what it is compared with, and what is put into it."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from os import PathLike
from typing import Any

from casbridge._input.declarations import OTHER_SPELLING, declaring
from casbridge._input.floats import Floats
from casbridge._input.reader import Reader, naming
from casbridge.backends.errors import CasbridgeError, InputError, collected_warnings, warn
from casbridge.backends.values import IMAGINARY_UNIT, Element, Matrix, Polynomial, Scalar
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.display import shown
from casbridge.backends.values.functions import unknowns_in
from casbridge.backends.values.matrix import mapped
from casbridge.backends.values.scalar import is_number
from casbridge.backends.values.signs import holds, is_real
from casbridge.backends.values.substitution import renamed, substitute
from casbridge.backends.values.symbols import Condition, facts_of, without_conditions


def readings(data: object) -> list[Matrix]:
    """A float is its short decimal, as everywhere, or else exactly what is stored."""
    found = []
    if not isinstance(data, str | bytes | PathLike):
        for floats in (None, "binary"):
            with suppress(CasbridgeError), collected_warnings():
                found.append(Reader(floats).matrix(data))
    return found


def entry_or_none(x: object) -> Scalar | None:
    with suppress(CasbridgeError), collected_warnings():
        return Reader("binary").scalar(x)
    return None


def with_values(matrix: Matrix, mapping: Mapping[Any, Any]) -> Matrix:
    record = Assumptions(x for row in matrix for x in row)
    values: dict[str, Scalar] = {}
    with declaring(record, alone=True):
        reader = Reader(None, tuple(record.names))
        for key, value in mapping.items():
            name = _symbol_meant(key, record.names)
            with naming(f"the value of {name}"):
                values[name] = reader.scalar(value)
    left = _assumptions_left(record, values)
    try:
        return mapped(matrix, lambda x: _restated(substitute(x, values), left))
    except ZeroDivisionError:
        raise InputError(f"an entry has a pole at {_listed(values)}") from None


def _symbol_meant(key: Any, symbols: Mapping[str, str]) -> str:
    name = str(key).strip()
    own = getattr(key, "name", name), getattr(key, "dummy_index", None)
    if name not in symbols or not isinstance(key, str):
        name = next((n for n in symbols.values() if getattr(n, "origin", None) == own), name)
    if not name.isidentifier() and name not in symbols:
        raise InputError(f"only a symbol can be given a value, not {name!r}")
    return name if name in symbols else OTHER_SPELLING.get(name, name)


def _assumptions_left(record: Assumptions, values: Mapping[str, Scalar]) -> Assumptions | None:
    """What holds of the remaining symbols; None if that is what they carry already. The entries
    may have been simplified by what was assumed, so the values must satisfy it."""
    given = {text: name for text, name in record.names.items() if text in values}
    for text, name in given.items():
        if (fact := _violated(facts_of(name), values[text])) is not None:
            _object(name, f"{_listed({text: values[text]})}, but {text} is assumed to be {fact}")
    touched = [c for c in record.inequalities() if given.keys() & {*unknowns_in(c.value)}]
    if not touched:
        return None
    every = Assumptions([*values.values(), *map(Polynomial.variable, record.names.values())])
    plain = {text: without_conditions(name) for text, name in every.names.items()}
    left = Assumptions(map(Polynomial.variable, plain.values()))
    for condition in every.conditions:
        if not given.keys() & {*unknowns_in(condition.value)}:
            left.require(condition)
    for condition in touched:
        name = next(given[text] for text in unknowns_in(condition.value) if text in given)
        with suppress(ZeroDivisionError):
            now = Condition(renamed(substitute(condition.value, values), plain), condition.relation)
            if (verdict := holds(now)) is False:
                _object(name, f"{_listed(values)}, but it is assumed that {condition.text}")
            elif verdict is None and not getattr(name, "assumptions", ()):
                left.require(now)
    left.spread()
    return left


def _violated(facts: Collection[str], x: Scalar) -> str | None:
    broken: dict[str, Callable[[], bool]] = {
        "real": lambda: is_real(x) is False,
        "imaginary": lambda: is_real(x * IMAGINARY_UNIT) is False,
        "integer": lambda: is_number(x) and not isinstance(x, int),
        "rational": lambda: is_number(x) and isinstance(x, Element),
    }
    return next((fact for fact, test in broken.items() if fact in facts and test()), None)


def _object(name: str, message: str) -> None:
    """SymPy lets a symbol take any value, so its users get a warning."""
    if not getattr(name, "assumptions", ()):
        raise InputError(message)
    warn(f"{message}; the entries may have been simplified by that")


def _restated(x: Scalar, record: Assumptions | None) -> Scalar:
    return x if record is None else renamed(x, record.names)


def _listed(values: Mapping[str, Scalar]) -> str:
    return ", ".join(f"{name} = {shown(value)}" for name, value in values.items())


def read_scalar(x: object, floats: Floats = None) -> Scalar:
    return Reader(floats).scalar(x)
