"""Genera, forms over GF(p), and tuples of matrices."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, cast

from casbridge._checks.routines import by_inertia
from casbridge._declaring.check import Check, engine, is_gaussian, no_evidence, on_an_engine
from casbridge._declaring.rings import characteristic, is_finite_field
from casbridge._verifying.checking import proof_of
from casbridge.algorithms.congruence.recheck.genera import genus_problems
from casbridge.algorithms.congruence.recheck.over_rings import differ_modulo
from casbridge.algorithms.results import Details, Question, Verdict, clue_of
from casbridge.algorithms.tuples import recheck
from casbridge.algorithms.tuples.unitary import UnitaryVerdict
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix


def _is_modular(options: Mapping[str, Any]) -> bool:
    return is_finite_field(options.get("over"))


def _prime(question: Question) -> int:
    return characteristic(question.options.get("over")) or 0


def _congruent_modulo(question: Question, verdict: Verdict) -> bool:
    """Every "yes" over GF(p) has a proof."""
    if verdict:
        return proof_of(question, verdict).ok
    A, B = question.inputs
    return verdict.transform is None and differ_modulo(A, B, _prime(question))


def _word(verdict: Verdict, *matrices: Matrix) -> Details | None:
    if not is_gaussian(*matrices):
        return None
    return {"word": word} if (word := clue_of(verdict)) else {}


def _tuples(first: Any, second: Any, verdict: Verdict, T: Matrix | None, prime: int) -> bool:
    if T is None:
        return not verdict and not run(engine(), recheck.are_similar, first, second, prime)
    return bool(verdict) and run(engine(), recheck.intertwines, first, second, T, prime)


def _unitary(question: Question, verdict: UnitaryVerdict) -> bool:
    (A, B), U = question.inputs, cast(Matrix | None, verdict.transform)
    if U is not None and not (verdict and U.H @ U == A**0 and A @ U == U @ B):
        return False
    return _tuples((A, A.H), (B, B.H), verdict, verdict.certificate, 0)


def _unitary_evidence(question: Question, verdict: UnitaryVerdict) -> Details | None:
    evidence = _word(verdict, *question.inputs)
    return {"letters": []} if verdict and evidence is not None else evidence


def _tuples_at_a_point(s: Any) -> Iterator[Any]:
    if s.record["transform"] is not None:
        T = s["transform"]
        yield from (A * T - T * B for A, B in zip(*s.inputs))
        yield s.rank(T, T.nrows())


def _unitary_at_a_point(s: Any) -> Iterator[Any]:
    if s.record["certificate"] is not None:
        (A, B), T = s.inputs, s["certificate"]
        yield from (A * T - T * B, s.adjoint(A) * T - T * s.adjoint(B), s.rank(T, T.nrows()))


GENUS = Check(
    on_an_engine(genus_problems),
    routine=by_inertia(lambda ours, inertia: tuple(ours.signature) == inertia[:2]),
)
CONGRUENT_MODULO = Check(_congruent_modulo, no_evidence, when=_is_modular)
DIAGONAL_MODULO = Check(None, no_evidence, when=_is_modular)
SIMULTANEOUS = tuple(
    Check(
        lambda q, verdict: _tuples(q.inputs[0], q.inputs[1], verdict, verdict.transform, _prime(q)),
        lambda q, verdict: _word(verdict, *q.inputs[0], *q.inputs[1]),
        **settings,
    )
    for settings in list[dict[str, Any]](
        [{"when": _is_modular}, {"at_a_point": _tuples_at_a_point}]
    )
)
UNITARY = Check(
    _unitary,
    _unitary_evidence,
    at_a_point=_unitary_at_a_point,
    witnesses=("transform", "certificate"),
)
