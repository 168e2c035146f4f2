"""The checks of Petrov and Segre types and of curvature. All are second methods."""

from __future__ import annotations

from casbridge._declaring.check import (
    Check,
)
from casbridge._input.metrics.arguments import are_algebraic, read_pair
from casbridge.algorithms.results import Question
from casbridge.algorithms.spacetime.classify import is_classification, symbolic_segre_type
from casbridge.algorithms.spacetime.formulas import flattened
from casbridge.algorithms.spacetime.petrov_type import scalars_of, type_by_covariants
from casbridge.algorithms.spacetime.recheck import confirms_segre_type
from casbridge.algorithms.spacetime.result import ADDED_KEYS, is_spacetime
from casbridge.backends.running.choice import run


def _is_segre_type(question: Question, name: str) -> bool:
    """Numbers were classified by Jordan blocks, and formulas by invariants: now the other way."""
    T, metric = question.inputs
    tensor, g, setting = read_pair(T, metric, question.options["assume"], None)
    if setting.conditions or not are_algebraic(list(flattened([tensor, g]))):
        return run("auto", confirms_segre_type, tensor, g, setting, name)
    return run("auto", symbolic_segre_type, tensor, g, setting) == name


def _is_petrov_type(question: Question, name: str) -> bool:
    (weyl,) = question.inputs
    psi = scalars_of(weyl) if weyl.shape == (3, 3) else [x for row in weyl for x in row]
    return type_by_covariants(psi) == name


SPACETIME = Check(lambda _, result: is_spacetime(result), witnesses=(), added=ADDED_KEYS)
CLASSIFICATION = Check(lambda _, result: is_classification(result), witnesses=())
SEGRE_TYPE = Check(_is_segre_type, witnesses=())
PETROV_TYPE = Check(_is_petrov_type, witnesses=())
