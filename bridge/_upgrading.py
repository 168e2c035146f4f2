"""Results that were pickled before each remembered its question. They held their input in a field,
or in an object that checked them, and the question is made from that."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from casbridge.algorithms.integer.verdicts import question_for
from casbridge.algorithms.results import Question
from casbridge.backends.plain.digits import integer_text
from casbridge.backends.plain.integer_matrices import folded
from casbridge.backends.values import Matrix


class Retired:
    """Stands for a stored class or job that is gone, and holds what was stored with it."""

    prime = 0
    real = False


def _field(old: Any) -> dict[str, object]:
    return {"over": f"GF({integer_text(old.prime)})" if old.prime else None}


def _kind(star: bool) -> dict[str, object]:
    return {"kind": "star" if star else "transpose"}


# By the stored name of the check. The jobs among them need only be found.
RETIRED: dict[str, Callable[[Any], Question]] = {
    **dict.fromkeys(
        ["CongruenceCheck", "congruent_again", "approximate_congruence", "congruence_form_again"],
        lambda old: Question("congruent", (old.first, old.second), _kind(old.star)),
    ),
    **dict.fromkeys(
        ["LocalCheck", "OrientationCheck", "IdealCheck"],
        lambda old: question_for(old.first, old.second, old.proper),
    ),
    "PairCheck": lambda old: question_for(folded(old.first, 2), folded(old.second, 2), old.proper),
    "ModularCheck": lambda old: Question(
        "similar",
        (Matrix(old.first), Matrix(old.second)),
        {"over": f"ZZ/{integer_text(old.modulus)}"},
    ),
    "IntegerFormCheck": lambda old: Question(
        "integer-canonical-form", (Matrix(folded(old.matrix, 2)),), {"proper": old.proper}
    ),
    **dict.fromkeys(
        ["FieldCheck", "DeterminantsDiffer", "RanksDiffer"],
        lambda old: Question("similar", (old.first, old.second), _field(old)),
    ),
    **dict.fromkeys(
        ["SimilarityCheck", "FrobeniusCheck"],
        lambda old: Question("frobenius", (old.matrix,), _field(old)),
    ),
    "JordanCheck": lambda old: Question("jordan", (old.matrix,), {"real": old.real, **_field(old)}),
}
# The command of each class that held its input as ``_matrix``, or holds it as ``_metric``.
_COMMANDS = {
    "CanonicalAngles": "canonical-angles",
    "CongruenceDiagonal": "congruence-diagonal",
    "DeltaW": "delta-w",
    "MetricClassification": "classify-metric",
    "NablaV": "nabla-v",
    "Regularization": "regularize",
    "SmithForm": "smith",
    "SmithMcMillan": "smith-mcmillan",
    "Spacetime": "spacetime",
    "TrapezoidalForm": "trapezoidal-form",
}


def upgrade(kind: type, state: dict[str, Any]) -> None:
    command = _COMMANDS.get(kind.__name__)
    if isinstance(old := state.pop("_check", None), Retired):
        state["_question"] = RETIRED[type(old).__name__](old)
        if (relation := state.get("_relation", "")).endswith("over Z"):  # also if refuted over Q
            options = {"over": "ZZ", "proper": relation.startswith("properly")}
            state["_question"] = state["_question"]._replace(options=options)
        clues = (getattr(old, name, None) for name in ("point", "factor", "witness"))
        state["_clue"] = next((x for x in clues if x is not None), state.get("_clue"))
    elif "_recomputed" in state:  # a job with the input as its arguments
        matrix, star = vars(state.pop("_recomputed"))["_args"]
        state["_question"] = Question("congruence-form", (matrix,), _kind(star))
    elif command and "_metric" in state:
        state["_question"] = Question(command, ())
    elif command and state.get("_matrix") is not None:
        options = _kind(state["_star"]) if "_star" in state else {}
        state["_question"] = Question(command, (state["_matrix"],), options)
