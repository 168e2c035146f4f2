"""The other operand of a value's method: what it is compared with, and what is put into it."""

from collections.abc import Mapping
from contextlib import suppress
from os import PathLike
from typing import Any

from casbridge._input.floats import Floats
from casbridge._input.reader import Reader, naming
from casbridge.backends.errors import CasbridgeError, InputError, collected_warnings
from casbridge.backends.values import Matrix, Scalar, domain_of
from casbridge.backends.values.display import GREEK_LETTERS
from casbridge.backends.values.matrix import mapped
from casbridge.backends.values.substitution import substitute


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
    symbols = domain_of(matrix).parameters
    spellings = {**GREEK_LETTERS, **{letter: name for name, letter in GREEK_LETTERS.items()}}
    reader = Reader(None, symbols)
    values: dict[str, Scalar] = {}
    for key, value in mapping.items():
        name = str(key).strip()
        if not name.isidentifier() and name not in symbols:
            raise InputError(f"only a symbol can be given a value, not {name!r}")
        with naming(f"the value of {name}"):
            values[name if name in symbols else spellings.get(name, name)] = reader.scalar(value)
    try:
        return mapped(matrix, lambda x: substitute(x, values))
    except ZeroDivisionError:
        given = ", ".join(f"{name} = {value}" for name, value in values.items())
        raise InputError(f"an entry has a pole at {given}") from None


def read_scalar(x: object, floats: Floats = None) -> Scalar:
    return Reader(floats).scalar(x)
