"""Making a record, and checking a record or a result: by a proof, else by the second method."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from math import prod
from typing import Any

from casbridge._checker.outcomes import Beyond, Damaged, OverLimit, Refuted
from casbridge._checker.proofs.prime_fields import prime_hypotheses
from casbridge._checker.proving import prove
from casbridge._declaring.check import ANSWERING_ENGINE
from casbridge._declaring.declaration import Declaration
from casbridge._declaring.lookup import declaration_named
from casbridge._declaring.rings import characteristic, is_finite_field
from casbridge._input import limits
from casbridge._input.assumptions import declarations_of
from casbridge._output.json_output import document, encode
from casbridge._verifying.fields import false_fields
from casbridge._verifying.rebuilding import rebuilt
from casbridge._verifying.records import well_formed
from casbridge._verifying.verification import Verification
from casbridge._version import __version__
from casbridge.algorithms.results import Details, Question, with_widths
from casbridge.algorithms.similarity.diagonal import nonzero_entries
from casbridge.backends.errors import InputError, Undecided, Unsupported, collected_warnings
from casbridge.backends.plain.current import setting
from casbridge.backends.running.choice import confined_to
from casbridge.backends.running.progress import stage
from casbridge.backends.values import AlgebraicNumber, Matrix
from casbridge.backends.values.expression import Expression
from casbridge.backends.values.matrix import is_rational

# What a check may raise on an answer that has not the shape of one.
_MISFITS = (ArithmeticError, AssertionError, AttributeError, LookupError, TypeError, ValueError)
_SMALL_ORDER, _SPARSE = 30, 1 / 4
_UNLIMITED = replace(limits.Limits(), order=10**9, digits=10**15, degree=10**9)


def certified(
    declaration: Declaration, question: Question, result: object, backend: str
) -> dict[str, Any]:
    """The result's record."""
    with stage("the evidence"), answered_by(backend), collected_warnings():
        evidence = declaration.check_for(question).evidence(question, result)
        record = record_of(declaration, question, result, evidence or {}, backend)
    if declared := declarations_of(question.inputs, question.options):
        record["options"].setdefault("assume", declared)
    if given := _symbolic_matrices([question.inputs, *question.options.values()]):
        try:
            again = declaration.question(record["inputs"], record["options"])
            reread = _symbolic_matrices([again.inputs, *again.options.values()])
        except InputError as error:
            raise Unsupported(
                f"a record of these inputs could not be read again: {error}"
            ) from None
        if reread != given:
            raise Unsupported(
                "a record of these inputs would be read as another question; rename any symbol "
                "that casbridge's own text cannot name, such as i, I, j or pi"
            )
    return record


def _symbolic_matrices(values: object) -> list[Matrix]:
    if isinstance(values, Matrix):
        entries = () if is_rational(values) else chain.from_iterable(values)
        numbers = int | Fraction | AlgebraicNumber
        return [] if all(isinstance(x, numbers) for x in entries) else [values]
    items = values if isinstance(values, list | tuple) else ()
    return [matrix for item in items for matrix in _symbolic_matrices(item)]


def record_of(
    declaration: Declaration,
    question: Question,
    result: object,
    evidence: Details,
    backend: str = "auto",
) -> dict[str, Any]:
    options = {
        name: x if type(x) is int and abs(x) < 2**53 else encode(_plain(x))
        for name, x in question.options.items()
        if x is not None
    }
    return {
        **document(declaration.name, result, note=declaration.note(question)),
        "inputs": encode(with_widths(question.inputs)),
        "options": options,
        "backend": backend,
        "casbridge_version": __version__,
        "evidence": encode(evidence),
    }


def _plain(option: object) -> object:
    return str(option) if isinstance(option, Expression) else option


def checked(given: object) -> Verification:
    """Of one record from ``records_in``."""
    record = well_formed(given)
    if "status" in record and record["status"] != _is_no(record):
        return Verification("proof", ("the status is not that of the answer",))
    with stage("the check of a record"):
        try:
            return _proven(record, limits.current())
        except OverLimit as error:
            raise limits.exceeded(*error.args) from None
        except Damaged as error:
            raise InputError(f"the record is damaged: {error}") from None
        except Beyond:
            declaration, question, result, problems, _ = rebuilt(record)
        if problems:
            return Verification("recomputed", tuple(problems))
        if declaration.check_for(question).second_method is None:  # so the proof serves for ours
            return replace(examined(declaration, question, result), method="recomputed")
        return _rechecked(declaration, question, result)


def examined(
    declaration: Declaration, question: Question, result: object, quickly: bool = False
) -> Verification:
    """Of a result in hand, to which the limits on input do not apply."""
    with stage("the check of the answer"), collected_warnings():
        check = declaration.check_for(question)
        is_direct = check.is_direct and (quickly or _is_sparse(question))
        try:
            if not is_direct and (evidence := check.evidence(question, result)) is not None:
                return _proven(record_of(declaration, question, result, evidence), _UNLIMITED)
        except Beyond:
            pass
        except (Damaged, *_MISFITS) as error:
            return Verification("proof", (f"the answer has no proof: {error!r}",))
        return _rechecked(declaration, question, result)


def proof_of(question: Question, result: object) -> Verification:
    """For a result that the checker is known to cover."""
    declaration = declaration_named(question.command)
    evidence = declaration.check_for(question).evidence(question, result)
    try:
        return _proven(record_of(declaration, question, result, evidence or {}), _UNLIMITED)
    except (Beyond, Damaged):
        return Verification("proof", ("the answer has entries that are not in its ring",))


def verifies(question: Question, result: object) -> bool:
    """Every ``verify()`` of a result comes here."""
    found = examined(declaration_named(question.command), question, result, quickly=True)
    try:
        return found.ok and not any(false_fields(question, result, is_thorough=False))
    except _MISFITS:
        return False


@contextmanager
def answered_by(backend: str) -> Iterator[None]:
    with setting(ANSWERING_ENGINE, backend), confined_to(backend):
        yield


def _is_sparse(question: Question) -> bool:
    """A record has every zero of such an input, and the proof works through them all."""
    A = question.inputs[0]
    return A.shape[0] > _SMALL_ORDER and len(nonzero_entries(A)) < _SPARSE * prod(A.shape)


def _proven(record: dict[str, Any], within: limits.Limits) -> Verification:
    try:
        return Verification("proof", assumes=prove(record, within))
    except Refuted as error:
        return Verification("proof", (str(error),))
    except _MISFITS as error:
        raise Damaged(f"its parts do not fit together ({error!r})") from None


def _rechecked(declaration: Declaration, question: Question, result: object) -> Verification:
    if (second_method := declaration.check_for(question).second_method) is None:
        raise Unsupported(f"there is no proof for this {question.command}, and no second method")
    try:
        with collected_warnings():
            found = second_method(question, result)
            if isinstance(found, bool):
                found = [] if found else ["the second method contradicts the answer"]
            problems = tuple(found)
    except (Undecided, Unsupported):
        raise
    except (Beyond, Damaged, *_MISFITS) as error:
        problems = (f"the second method fails on this answer: {error!r}",)
    # A stranger's own list of classes cannot say what it assumes, so the question does.
    assumes = getattr(result, "assumes", None) or declaration.note(question).get("assumes", ())
    over = question.options.get("over")
    prime = prime_hypotheses(characteristic(over) or 0) if is_finite_field(over) else ()
    return Verification("recomputed", problems, (*assumes, *prime))  # type: ignore[misc]


def _is_no(record: dict[str, Any]) -> bool:
    """Whether a batch gives this answer the status 1."""
    answer = record.get("equivalent", record.get("value", not record.get("separated")))
    return answer is None or answer is False or record.get("solvable") is False
