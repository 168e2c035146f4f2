"""The inputs of questions about metrics, as a certificate records them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from casbridge._declaring.declaration import asked
from casbridge._input.floats import Floats
from casbridge.algorithms.spacetime.formulas import flattened
from casbridge.algorithms.spacetime.metric import Formulas, Metric
from casbridge.backends.generic.elementary.regions import Setting
from casbridge.backends.values.expression import Expression, assumptions_of, name_of, nodes
from casbridge.backends.values.symbols import SIGN_FACTS


def _is_text(x: object) -> bool:
    """Text from a file has a layout, which a record would lose."""
    return x is None or type(x) in (str, int) or (type(x) is list and all(map(_is_text, x)))


def _rows(rows: Formulas) -> list[list[str]]:
    return [list(map(str, row)) for row in rows]


def _assumed(formulas: Iterable[Expression], setting: Setting) -> list[str] | None:
    """The conditions, and what the symbols of SymPy were declared to be."""
    facts = {
        str(name_of(x)): " ".join(
            fact for fact in (*SIGN_FACTS, "integer", "rational") if assumptions_of(x).get(fact)
        )
        for x in nodes(formulas)
    }
    declared = [f"{name} is {known}" for name, known in sorted(facts.items()) if known]
    return [*declared, *(condition.text for condition in setting.conditions)] or None


def ask_of_metric(metric: Metric, g: object, floats: Floats, **given: Any) -> None:
    """The input as it was typed; or else as it was read, in text."""
    if _is_text([g, *given.values()]):
        asked(g, **given, floats=floats)
        return
    tetrad: Sequence[Sequence[str]] | None = None
    if metric.tetrad:
        *real, re, im = _rows(metric.tetrad)
        tetrad = [*real, *([f"{x} {sign} i*({y})" for x, y in zip(re, im)] for sign in "+-")]
    where = [f"{x}{'^2' * (n - 1)} = {value}" for x, n, value in metric.constraints]
    options = {
        "coordinates": list(metric.coordinates),
        "where": [*where, *(f"{x.formula} = 0" for x in metric.equations)] or None,
        "assume": _assumed(
            flattened([metric.g, metric.constraints, metric.tetrad]), metric.setting
        ),
        "at": ", ".join(f"{x} = {value}" for x, value in metric.setting.at.items()) or None,
        "tetrad": tetrad,
    }
    asked(_rows(metric.g), **options)


def ask_of_tensor(tensor: Formulas, g: Formulas, setting: Setting) -> None:
    asked(_rows(tensor), _rows(g), assume=_assumed(flattened([tensor, g]), setting))
