"""Lasting names for the classes and functions that pickles refer to."""

import copyreg
import sys
from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")

PREFIX = "_stored_"
STORED: dict[str, Any] = {}
_NAMES: dict[object, str] = {}


def stored(name: str) -> Callable[[T], T]:
    """Have pickles find a class or an internal function in ``casbridge`` itself, under this name.

    It may then move and be renamed. The name is part of the format: it must stay, and go on
    accepting the arguments or state that were stored with it.
    """

    def register(target: Any) -> Any:
        if name in STORED:
            raise ValueError(f"the stored name {name} is taken")
        STORED[name] = target
        if isinstance(target, type):  # it keeps its module, which introspection needs
            _NAMES[target] = name
            copyreg.pickle(target, _reduced)
        else:
            target.__module__, target.__qualname__ = "casbridge", PREFIX + name
        return target

    return register


def _reduced(instance: Any) -> Any:
    """The instance's own recipe, with the lasting name in place of its class."""
    make, args, *rest = instance.__reduce_ex__(4)
    if make is copyreg.__newobj__:  # type: ignore[attr-defined]
        return _blank, (_NAMES[args[0]], *args[1:]), *rest
    return (_made, (_NAMES[make], *args), *rest) if make in _NAMES else (make, args, *rest)


@stored("made")
def _made(name: str, *args: object) -> object:
    return _class(name)(*args)


@stored("blank")
def _blank(name: str, *args: object) -> object:
    kind = _class(name)
    return kind.__new__(kind, *args)


def _class(name: str) -> Any:
    return STORED.get(name) or getattr(sys.modules["casbridge"], PREFIX + name)  # that loads it
