"""The checks of Petrov and Segre types and of curvature. All are second methods."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from casbridge._declaring.check import (
    Check,
)
from casbridge._input.metrics.algebra import I
from casbridge._input.metrics.arguments import are_algebraic, read_pair
from casbridge._input.metrics.formulas import FormulaReader
from casbridge.algorithms.results import Question
from casbridge.algorithms.spacetime.classify import is_classification, symbolic_segre_type
from casbridge.algorithms.spacetime.formulas import Components, Inequality, flattened
from casbridge.algorithms.spacetime.petrov_type import scalars_of, type_by_covariants
from casbridge.algorithms.spacetime.recheck import confirms_segre_type
from casbridge.algorithms.spacetime.restating import WITNESSES, holds_throughout, restated
from casbridge.algorithms.spacetime.result import (
    ADDED_KEYS,
    Spacetime,
    is_spacetime,
    left_open,
    metric_of,
)
from casbridge.backends.running.choice import run
from casbridge.backends.values.expression import Expression, name_of, nodes, special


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


class _PrintedFormulas(FormulaReader):
    """Reads what a ``Spacetime`` prints, in which roots and conjugates stay as they are."""

    def __init__(self, found: Spacetime) -> None:
        metric = metric_of(found)
        given = [metric.g, metric.tetrad, [*metric.setting.at.values()], metric.constraints]
        super().__init__(variables=found.coordinates)
        self._names = {name_of(x): name_of(x) for x in nodes(flattened(given))}

    def _named(self, name: str) -> Expression:
        return I if name == "i" and name not in self._names else super()._named(name)

    def _call(self, name: str, parts: list[Expression]) -> Expression:
        return special(name, *parts) if name == "conjugate" else super()._call(name, parts)

    def part(self, key: str, stated: Any) -> Any:
        if key in ("density", "ricci_scalar", "kretschmann"):
            return self.formula(stated)
        if not isinstance(stated, list):
            raise TypeError
        if key == "principal_null_directions":
            return tuple((self.part("", vector), int(k)) for vector, k in stated)
        if key.endswith("_where"):
            return tuple(Inequality(*map(self._signs, str.split(x, " or "))) for x in stated)
        is_table = key in ("tetrad", "ricci", "einstein")
        return Components(self.part("", x) if is_table else self.formula(x) for x in stated)

    def _signs(self, text: str) -> dict[Expression, int]:
        return {self.formula(x[:-4]): {" > 0": 1, " < 0": -1}[x[-4:]] for x in text.split(" and ")}


def _shape(x: object) -> object:
    return list(map(_shape, x)) if isinstance(x, tuple) else x is None


def _restated(found: Spacetime, stated: Mapping[str, Any]) -> Spacetime:
    reader = _PrintedFormulas(found)
    own = {key: reader.part(key, x) for key, x in stated.items()}
    for key in own.keys() - {"valid_where", "timelike_where"}:
        if _shape(own[key]) != _shape(getattr(found, key)):
            raise ValueError
    other = restated(found, own)
    if not run("auto", holds_throughout, found, other, own):
        raise ValueError
    return other


SPACETIME = Check(
    lambda _, result: is_spacetime(result),
    witnesses=WITNESSES,
    added=ADDED_KEYS,
    left_open=left_open,
    restated=_restated,
)
CLASSIFICATION = Check(lambda _, result: is_classification(result), witnesses=())
SEGRE_TYPE = Check(_is_segre_type, witnesses=())
PETROV_TYPE = Check(_is_petrov_type, witnesses=())
