"""Checking an option that has a fixed set of values."""

from collections.abc import Sequence

from casbridge.backends.errors import InputError


def check_option(name: str, value: object, choices: Sequence[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
