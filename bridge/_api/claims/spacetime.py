"""The checks of Petrov and Segre types and of curvature. All are second methods."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from casbridge._api import spacetime as api
from casbridge._api.claim import Claim
from casbridge._input.floats import Floats
from casbridge._input.metrics.arguments import are_algebraic, read_metric, read_pair
from casbridge._input.metrics.reader import FACTS
from casbridge.algorithms.results import Question, generic_note
from casbridge.algorithms.spacetime.classify import symbolic_segre_type
from casbridge.algorithms.spacetime.formulas import flattened
from casbridge.algorithms.spacetime.metric import Formulas
from casbridge.algorithms.spacetime.petrov_type import scalars_of, type_by_covariants
from casbridge.algorithms.spacetime.recheck import confirms_segre_type
from casbridge.backends.generic.elementary.regions import Setting
from casbridge.backends.running.choice import run
from casbridge.backends.values import domain_of
from casbridge.backends.values.expression import Expression, assumptions_of, name_of, nodes


def _is_text(x: object) -> bool:
    """Text from a file has a layout, which a record would lose."""
    return x is None or type(x) in (str, int) or (type(x) is list and all(map(_is_text, x)))


def _rows(rows: Formulas) -> list[list[str]]:
    return [list(map(str, row)) for row in rows]


def _assumed(formulas: Iterable[Expression], setting: Setting) -> list[str] | None:
    """The conditions, and what the symbols of SymPy were declared to be."""
    facts = {
        str(name_of(x)): " ".join(fact for fact in FACTS if assumptions_of(x).get(fact))
        for x in nodes(formulas)
    }
    declared = [f"{name} is {known}" for name, known in sorted(facts.items()) if known]
    return [*declared, *(condition.text for condition in setting.conditions)] or None


def _metric_question(command: str, g: object, floats: Floats, **given: Any) -> Question:
    """The input as it was typed; or else as it was read, in text."""
    metric = read_metric(g, floats=floats, **given)
    if _is_text([g, *given.values()]):
        return Question(command, (g,), {**given, "floats": floats})
    tetrad: Sequence[Sequence[str]] | None = None
    if metric.tetrad:
        *real, re, im = _rows(metric.tetrad)
        tetrad = [*real, *([f"{x} {sign} i*({y})" for x, y in zip(re, im)] for sign in "+-")]
    options = {
        "coordinates": list(metric.coordinates),
        "where": [f"{x}{'^2' * (n - 1)} = {value}" for x, n, value in metric.constraints] or None,
        "assume": _assumed(
            flattened([metric.g, metric.constraints, metric.tetrad]), metric.setting
        ),
        "at": ", ".join(f"{x} = {value}" for x, value in metric.setting.at.items()) or None,
        "tetrad": tetrad,
    }
    return Question(command, (_rows(metric.g),), options)


def _read_spacetime(
    metric: object = None,
    coordinates: object = None,
    where: object = None,
    assume: object = None,
    at: object = None,
    tetrad: object = None,
    *,
    floats: Floats = None,
) -> Question:
    given = {"coordinates": coordinates, "where": where, "assume": assume, "at": at}
    return _metric_question("spacetime", metric, floats, tetrad=tetrad, **given)


def _read_classification(
    g: object = None, coordinates: object = None, at: object = None, **options: Any
) -> Question:
    return _read_spacetime(g, coordinates, at=at, **options)._replace(command="classify-metric")


def _read_segre_type(
    T: object, metric: object, *, assume: object = None, floats: Floats = None
) -> Question:
    tensor, g, setting = read_pair(T, metric, assume, floats)
    options = {"assume": _assumed(flattened([tensor, g]), setting)}
    return Question("segre-type", (_rows(tensor), _rows(g)), options)


def _is_segre_type(question: Question, name: str) -> bool:
    """Numbers were classified by Jordan blocks, and formulas by invariants: now the other way."""
    T, metric = question.inputs
    tensor, g, setting = read_pair(T, metric, question.options["assume"], None)
    if setting.conditions or not are_algebraic(list(flattened([tensor, g]))):
        return run("auto", confirms_segre_type, tensor, g, setting, name)
    return run("auto", symbolic_segre_type, tensor, g, setting) == name


def _read_weyl(weyl: object, *, floats: Floats = None) -> Question:
    return Question("petrov-type", (api.read_weyl(weyl, floats),))


def _is_petrov_type(question: Question, name: str) -> bool:
    (weyl,) = question.inputs
    psi = scalars_of(weyl) if weyl.shape == (3, 3) else [x for row in weyl for x in row]
    return type_by_covariants(psi) == name


def _verifies(_: Question, result: api.Spacetime | api.MetricClassification) -> bool:
    return result.verify()


CLAIMS = (
    Claim("spacetime", api.spacetime, _verifies, read=_read_spacetime, witnesses=()),
    Claim(
        "classify-metric", api.classify_metric, _verifies, read=_read_classification, witnesses=()
    ),
    Claim("segre-type", api.segre_type, _is_segre_type, read=_read_segre_type, witnesses=()),
    Claim(
        "petrov-type",
        api.petrov_type,
        _is_petrov_type,
        read=_read_weyl,
        witnesses=(),
        note=lambda question: generic_note(domain_of(question.inputs[0]).parameters),
    ),
)
