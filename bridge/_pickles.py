"""Opening pickles, whichever release wrote them.

Today's pickles name only ``casbridge`` itself, and in it the names given by ``stored``;
and for an error its module, which therefore stays listed below.
Those of format version 1 name the internal modules of their day, which are answered for here.
"""

import sys
from collections.abc import Iterator
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from casbridge._subjects import loaded_subjects
from casbridge.backends.plain.stored import PREFIX, STORED, stored

# Pickled public functions, as in a ``functools.partial``, name these.
_FORMER_SUBJECTS = (
    "batching certificates classifying congruence cross_checking eigen integer polynomial similar "
    "similarity spacetime spectra systems values"
)
# Each module of format version 1, with those of its names that are now stored under another.
_FORMAT_1: dict[str, dict[str, str]] = {
    "algorithms.congruence.angles": {},
    "algorithms.congruence.approximate": {"approximate_transform": "approximate_congruence"},
    "algorithms.congruence.canonical": {"_recomputed": "congruence_form_again"},
    "algorithms.congruence.congruent": {
        "_Check": "CongruenceCheck",
        "_exact_transform": "congruence_transform",
        "_redecided": "congruent_again",
    },
    "algorithms.congruence.regularize": {"_transform": "regularizing_transform"},
    "algorithms.congruence.sector": {"_angles": "sector_angles"},
    "algorithms.integer.any_order": {
        "_IdealCheck": "IdealCheck",
        "_LocalCheck": "LocalCheck",
        "_OrientationCheck": "OrientationCheck",
    },
    "algorithms.integer.canonical": {"_Check": "IntegerFormCheck"},
    "algorithms.integer.invariants": {},
    "algorithms.integer.modular": {"_Check": "ModularCheck"},
    "algorithms.integer.represent": {"Solution": PREFIX + "Solution"},  # not today's public one
    "algorithms.integer.smith": {"_integer_transforms": "integer_smith_transforms"},
    "algorithms.integer.two_by_two": {"expanded": "expanded_witness"},
    "algorithms.integer.two_by_two_reasons": {"why": "why_similar", "why_not": "why_not_similar"},
    "algorithms.integer.verdicts": {},
    "algorithms.lazy": {},
    "algorithms.polynomial.factorizations": {"_right_inverse": "right_inverse"},
    "algorithms.polynomial.kronecker": {},
    "algorithms.polynomial.mcmillan": {},
    "algorithms.polynomial.smith": {},
    "algorithms.results": {},
    "algorithms.similarity.frobenius": {"_transform": "frobenius_transform"},
    "algorithms.similarity.jordan": {
        "_JordanCheck": "JordanCheck",
        "_transform": "jordan_transform",
    },
    "algorithms.similarity.segre": {},
    "algorithms.similarity.similar": {
        "_Check": "FieldCheck",
        "_DeterminantsDiffer": "DeterminantsDiffer",
        "_RanksDiffer": "RanksDiffer",
        "_transform": "similarity_transform",
    },
    "algorithms.spacetime.classify": {},
    "algorithms.spacetime.regions": {},
    "algorithms.spectrum.linearization": {"_eliminant": "pencil_eliminant"},
    "algorithms.spectrum.linearize": {},
    "algorithms.spectrum.plane": {"_eliminant": "plane_eliminant"},
    "algorithms.spectrum.point": {
        "_kernel": "point_kernel",
        "_names": "point_names",
        "_residues": "point_residues",
    },
    "algorithms.spectrum.rational": {},
    "algorithms.spectrum.result": {},
    "backends.errors": {},
    "backends.generic.form_witnesses": {},
    "backends.values.algebraic": {},
    "backends.values.algebraic_function": {},
    "backends.values.approximation": {},
    "backends.values.domain": {},
    "backends.values.expression": {},
    "backends.values.matrix": {},
    "backends.values.polynomial": {},
    "backends.values.rational_function": {},
    "backends.values.roots": {},
    "_api": {},
    **{f"_api.{name}": {} for name in _FORMER_SUBJECTS.split()},
    "_input.limits": {},
}


def stored_attribute(name: str) -> object:
    """What ``casbridge`` holds under a name that begins with ``PREFIX``."""
    return _stored(name.removeprefix(PREFIX))


def install() -> None:
    sys.meta_path.insert(0, _FormerModules())
    for name in _FORMAT_1:
        if module := sys.modules.get(f"casbridge.{name}"):
            _FormerModules().exec_module(module)


def _stored(name: str) -> object:
    if name not in STORED and not any(name in STORED for _ in _loading_more(name)):
        from casbridge._upgrading import RETIRED, Retired

        if name not in RETIRED:
            raise AttributeError(f"casbridge stores nothing as {name}; a later release may")
        stored(name)(type(name, (Retired,), {}))
    return STORED[name]


def _loading_more(name: str) -> Iterator[object]:
    from pkgutil import walk_packages

    yield from loaded_subjects(name)
    for package in ("casbridge.algorithms", "casbridge.backends.generic"):
        for found in walk_packages(import_module(package).__path__, f"{package}."):
            yield import_module(found.name)


def _former_attribute(module: str, name: str) -> object:
    if name.startswith("__"):
        raise AttributeError(name)
    package, name = sys.modules["casbridge"], _FORMAT_1[module].get(name, name)
    return getattr(package, name) if name in package.__all__ else stored_attribute(name)


class _FormerModules:
    """Finds the modules of format 1 ahead of Python's own finders. One that still exists is loaded
    as usual; either way it then answers for the names that it no longer has."""

    def __init__(self, loader: Any = None) -> None:
        self._loader = loader

    def find_spec(self, name: str, path: Any, target: object = None) -> ModuleSpec | None:
        if not name.startswith("casbridge.") or name.removeprefix("casbridge.") not in _FORMAT_1:
            return None
        others = (finder for finder in sys.meta_path if not isinstance(finder, _FormerModules))
        found = next(filter(None, (finder.find_spec(name, path) for finder in others)), None)
        spec = found or ModuleSpec(name, None, is_package=name == "casbridge._api")
        spec.loader = _FormerModules(spec.loader)  # type: ignore[assignment]
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if self._loader:
            module.__loader__ = vars(module)["__spec__"].loader = self._loader
            self._loader.exec_module(module)
        name = module.__name__.removeprefix("casbridge.")
        if name != "_api":
            vars(module)["__getattr__"] = partial(_former_attribute, name)
