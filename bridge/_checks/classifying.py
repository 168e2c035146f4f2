"""Classes of matrices: by invariant factors where those decide, else pair by pair."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import Any

from casbridge._checker.matrices import charpoly
from casbridge._checks.routines import by_factors, is_past_binary_forms, over_own_field
from casbridge._checks.similarity import summands
from casbridge._declaring.check import (
    Check,
    engine,
    is_gaussian,
)
from casbridge._declaring.lookup import declaration_named
from casbridge._verifying.checking import examined
from casbridge.algorithms.results import Details, Question


def _evidence(question: Question, _: Any) -> Details | None:
    (matrices,), options = question.inputs, question.options
    if options["relation"] == "similar" and over_own_field(options) and is_gaussian(*matrices):
        return {"summands": list(map(summands, matrices))}
    return None


def _recheck(question: Question, classes: Any) -> Iterator[str]:
    """Each matrix against the first of its class, and those against each other. Every verdict
    passes its own check, so the invariants that made the classes play no part."""
    (matrices,), options = question.inputs, dict(question.options)
    relation = options.pop("relation")
    members = sorted(k for each in classes for k in each)
    if members != list(range(len(matrices))) or list(classes) != sorted(map(sorted, classes)):
        yield "the classes do not hold each position once, in ascending order"
        return
    if relation == "genus":
        answers = [
            declaration_named(relation).answer((A,), {"backend": engine()}) for A in matrices
        ]
        for k, answer in enumerate(answers):
            problems = examined(declaration_named(relation), *answer).problems
            yield from (f"matrix {k}: {problem}" for problem in problems)
        if not _are_classes(classes, *(found.symbol for _, found in answers)):
            yield "the classes are not the genera"
        return
    rivals: dict[object, list[int]] = {}
    for first, *_ in classes:
        rivals.setdefault(_plain_invariant(matrices[first], relation, options), []).append(first)
    pairs = [(each[0], k, True) for each in classes for k in each[1:]]
    pairs += [(j, k, False) for firsts in rivals.values() for j, k in combinations(firsts, 2)]
    declaration = declaration_named(relation)
    for j, k, together in pairs:
        pair = matrices[j], matrices[k]
        asked, verdict = declaration.answer(pair, {**options, "backend": engine()})
        found = examined(declaration, asked, verdict)
        yield from (f"matrices {j} and {k}: {problem}" for problem in found.problems)
        if bool(verdict) != together:
            yield f"matrices {j} and {k} are {'not ' * together}{relation}"
        elif not set(found.assumes) <= set(classes.assumes):
            yield f"keeping matrices {j} and {k} apart assumes {', '.join(found.assumes)}"


def _plain_invariant(A: Any, relation: str, options: dict[str, Any]) -> object:
    """One that spares most comparisons."""
    A = A[0] if isinstance(A, tuple) else A
    is_over_z = relation == "similar" and options.get("over") in ("ZZ", "Z")
    return charpoly(A.tolist()) if is_over_z else A.shape


def _are_classes(classes: list[list[int]], *factors: object) -> bool:
    positions: dict[str, list[int]] = {}
    for k, own in enumerate(factors):
        positions.setdefault(repr(own), []).append(k)
    return list(classes) == list(positions.values())


CLASSES = Check(
    _recheck,
    _evidence,
    by_factors(_are_classes),
    needs_one_engine=lambda question: is_past_binary_forms(question.inputs[0], question.options),
)
