"""Loading the modules of public names one at a time, so that a program pays for what it uses."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from casbridge.backends.running.choice import importing

_PACKAGE = "casbridge._functions"
# Each module of that package, with the heading of its commands in the help.
TITLES = {
    "values": "",
    "linear": "Linear algebra",
    "similarity": "Similarity over a field",
    "eigen": "Eigenvectors and functions of a matrix",
    "formulas": "Eigenvectors and functions of a matrix",
    "similar": "Similarity over any ring, and integer matrices",
    "integer": "Similarity over any ring, and integer matrices",
    "congruence": "Congruence",
    "parameters": "Every value of the parameters",
    "classifying": "Many matrices",
    "polynomial": "Pencils and polynomial matrices",
    "systems": "Linear systems",
    "spectra": "Several variables",
    "spacetime": "Spacetimes",
    "certificates": "",
    "cross_checking": "",
    "batching": "",
    "extending": "",
}


def load_subject(name: str) -> ModuleType:
    with importing():
        return import_module(f"{_PACKAGE}.{name}")


def loaded_subjects(hint: str = "") -> Iterator[ModuleType]:
    """Each in turn, starting with one whose source lists this name or command. That is only a
    hint: without sources, they are loaded until the caller has found what it seeks."""
    word = f'"{hint.replace("-", "_")}"'
    likely = next((name for name in TITLES if hint and word in _listed(name)), None)
    return map(load_subject, sorted(TITLES, key=lambda name: name != likely))


@cache
def _listed(subject: str) -> str:
    module = f"{_PACKAGE}.{subject}"
    loader: Any = getattr(find_spec(module), "loader", None)
    source = (hasattr(loader, "get_source") and loader.get_source(module)) or ""
    return " ".join(re.findall(r'\n__all__ = [^]]*|command="[^,]*|aliases=[^]]*', source))
