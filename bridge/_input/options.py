"""Checking an option that has a fixed set of values."""

from collections.abc import Sequence

from casbridge.backends.errors import InputError


def check_option(name: str, value: object, choices: Sequence[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def switch(name: str, value: object) -> bool:
    if value not in (False, True):
        raise InputError(f"{name} must be True or False, not {value!r}")
    return bool(value)
