"""A problem whose answer is known because it was planted."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from random import Random
from typing import Any


@dataclass(frozen=True)
class Problem:
    """``function(**arguments)`` must give a result for which ``is_right`` holds.

    Arguments are ``Matrix`` values, text, integers, booleans, and lists and dicts of those, so
    that a failure can be printed as a call. ``planted`` says in words what the answer should be.
    """

    function: Callable[..., Any]
    arguments: Mapping[str, object]
    planted: str
    is_right: Callable[[Any], bool]


# Takes a size from 1 (the smallest that makes sense) to LARGEST_SIZE (about a second on SymPy).
Planter = Callable[[Random, int], Problem]
LARGEST_SIZE = 5
