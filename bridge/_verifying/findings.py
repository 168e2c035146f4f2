"""What a cross-check learns besides the engines' agreement, which cannot expose their algorithm."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from casbridge._declaring.check import Check, Consultation, is_gaussian
from casbridge._declaring.declaration import Declaration
from casbridge._input.assumptions import scalars_in
from casbridge._output.json_output import encode
from casbridge._verifying.checking import answered_by, examined, record_of
from casbridge._verifying.fields import false_fields, unchecked_fields
from casbridge._verifying.written import misprints
from casbridge.algorithms.results import Question
from casbridge.backends.errors import InputError, Undecided, Unsupported, collected_warnings
from casbridge.backends.interface import Backend
from casbridge.backends.running.choice import ADAPTERS, run
from casbridge.backends.values import Element, Matrix, Polynomial, RationalFunction
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.matrix import is_rational
from casbridge.backends.values.polynomial import fraction_parts

_METHODS = {"proof": "a proof checked in plain Python", "recomputed": "a second method"}
_SHORT_RECORD = 8000  # characters
BY_INTERVALS = "intervals at a random point"


@dataclass
class Findings:
    check: Check | None = None
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unchecked: dict[str, None] = field(default_factory=dict)
    independent: dict[str, None] = field(default_factory=dict)  # a set, in order


def findings_on(
    results: Mapping[str, object], declaration: Declaration | None, question: Question | None
) -> Findings:
    """Of the results by backend. A function that is not declared has only their ``verify()``."""
    findings = Findings()
    if declaration and question:
        with suppress(Unsupported):
            findings.check = declaration.check_for(question)
    known: dict[str, Sequence[str]] = {}  # engines mostly give the very same answer
    for name, result in results.items():
        try:
            if declaration and question and findings.check:
                if (text := repr(encode(result))) not in known:
                    with answered_by(name):
                        verification = examined(declaration, question, result)
                    findings.independent[_METHODS[verification.method]] = None
                    second = _by_intervals(declaration, question, result, findings)
                    known[text] = [*verification.problems, *second] or _of_fields(
                        declaration, question, result, findings
                    )
                found = known[text]
            else:
                found = _by_own_check(result, findings)
            findings.problems += [f"the result of {name} fails verify(): {why}" for why in found]
        except (Undecided, Unsupported) as error:
            if (note := f"the answer was not checked: {error}") not in findings.notes:
                findings.notes.append(note)
        except Exception as error:
            findings.problems.append(f"checking the result of {name} raised {error!r}")
    if question and findings.check and (consultation := findings.check.routine(question)):
        _consult(consultation, results, findings)
    return findings


def has_radicals_or_functions(x: object) -> bool:
    if isinstance(x, Matrix | list | tuple):
        is_plain = isinstance(x, Matrix) and is_rational(x)
        return not is_plain and any(map(has_radicals_or_functions, x))
    if isinstance(x, Polynomial | RationalFunction):
        return any(has_radicals_or_functions([*p.terms.values()]) for p in fraction_parts(x))
    return isinstance(x, Element) and not is_gaussian(Matrix([[x]]))


def is_refuted_at_a_point(
    declaration: Declaration, question: Question, result: object
) -> bool | None:
    """None if the answer says nothing that intervals can test; ``Undecided`` if they fail to."""
    from casbridge._verifying.sample import BITS, Inconclusive, Sample, excludes_zero
    from casbridge.backends.flint.roots import working_precision

    if (zeros := declaration.check_for(question).at_a_point) is None:
        return None
    record = record_of(declaration, question, result, {})
    assumed = Assumptions(scalars_in([question.inputs, question.options]))
    try:
        with working_precision(BITS):
            found = list(zeros(Sample(record, assumed)))
            return excludes_zero(found) if found else None
    except (Inconclusive, InputError, ZeroDivisionError) as error:
        raise Undecided(str(error)) from None


def _of_fields(
    declaration: Declaration, question: Question, result: object, findings: Findings
) -> list[str]:
    """What is wrong beside the answer's core, which has passed: in other fields, or in its text."""
    record = record_of(declaration, question, result, {})
    is_small = len(repr(record)) < _SHORT_RECORD
    problems = [*false_fields(question, result, is_small), *(misprints(result) if is_small else ())]
    if is_small and not (
        question.options.get("over") or has_radicals_or_functions(question.inputs)
    ):
        with suppress(Undecided, ImportError):  # they share none of the values' arithmetic
            if is_refuted_at_a_point(declaration, question, result):
                problems.append(f"{BY_INTERVALS} contradict it")
    for name, holds in declaration.check_for(question).attempts(result):
        try:
            with collected_warnings():
                if not problems and not holds():
                    problems.append(f"a second method contradicts {name}")
        except (Undecided, Unsupported):
            findings.unchecked[name] = None
    findings.unchecked |= dict.fromkeys(unchecked_fields(question, result, is_small))
    if not is_small:
        findings.unchecked["the text of its values"] = None
    return problems


def _by_intervals(
    declaration: Declaration, question: Question, result: object, findings: Findings
) -> list[str]:
    if not has_radicals_or_functions(question.inputs):
        return []
    try:
        refuted = is_refuted_at_a_point(declaration, question, result)
        cause = "they cannot test an answer of this kind"
    except (Undecided, ImportError) as error:
        refuted, cause = None, str(error)
    if refuted is not None:
        findings.independent[BY_INTERVALS] = None
    elif (note := f"intervals gave no opinion: {cause}") not in findings.notes:
        findings.notes.append(note)
    return [f"{BY_INTERVALS} contradict it"] if refuted else []


def _consult(consultation: Consultation, results: Mapping[str, object], findings: Findings) -> None:
    """Hold the answers against each engine's own routine for the whole question."""
    for engine in filter(ADAPTERS.__contains__, results):
        try:
            if (found := run(engine, _opinion, consultation.topic, consultation.calls)) is None:
                continue
            routine, answers = found
            wrong = [name for name, x in results.items() if not consultation.fits(x, *answers)]
        except Exception as error:  # an opinion is an extra, and the checks stand without it
            findings.notes.append(f"the own routine of {engine} gave no opinion: {error!r}")
            continue
        findings.independent[routine] = None
        if wrong:
            findings.problems.append(f"{routine} contradicts the result of {', '.join(wrong)}")


def _opinion(
    backend: Backend, topic: str, calls: Iterable[tuple[object, ...]]
) -> tuple[str, list[Any]] | None:
    """The name of the engine's routine and its answers, if it has one that takes this input."""
    module = f"casbridge.backends.{backend.name}.opinions"
    if not find_spec(module) or not (routine := import_module(module).ROUTINES.get(topic)):
        return None
    answers = []
    for arguments in calls:
        answers.append(routine.answer(*arguments))
        if answers[-1] is None:
            return None
    return routine.name, answers


def _by_own_check(result: object, findings: Findings) -> Sequence[str]:
    if verify := getattr(result, "verify", None):
        holds = verify()
        findings.independent["the result's verify()"] = None
        return [] if holds else ["it is not the answer to its input"]
    items = result if isinstance(result, list | tuple) else ()
    return [why for item in items for why in _by_own_check(item, findings)]
