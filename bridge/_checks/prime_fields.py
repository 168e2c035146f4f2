"""The evidence for similarity over GF(p)."""

from __future__ import annotations

from collections.abc import Callable

from casbridge._declaring.check import (
    engine,
)
from casbridge._declaring.rings import characteristic
from casbridge.algorithms.results import Details, Question, Reduction, Verdict
from casbridge.algorithms.similarity.frobenius import frobenius_form
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.algorithms.similarity.jordan import jordan_form
from casbridge.backends.interface import Backend
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix


def _reduction(job: Callable[..., Reduction], A: Matrix, question: Question) -> Details:
    found = run(engine(), job, A, characteristic(question.options["over"]))
    return {"form": found.form, "transform": found.transform}


def frobenius_evidence(question: Question, _: object) -> Details:
    return {"frobenius": _reduction(frobenius_form, question.inputs[0], question)}


def segre_evidence(question: Question, _: object) -> Details:
    (A,), g, evidence = question.inputs, question.options.get("metric"), {}
    if g is not None:
        prime = characteristic(question.options["over"])
        A = evidence["operator"] = run(engine(), _solved, g, A, prime)
    return {**evidence, "jordan": _reduction(_jordan_form, A, question)}


def _jordan_form(backend: Backend, matrix: Matrix, prime: int) -> Reduction:
    return jordan_form(backend, matrix, prime=prime)


def _solved(backend: Backend, metric: Matrix, form: Matrix, prime: int) -> Matrix:
    g, A = over_own_field(backend, metric, form, prime=prime)
    return g.solve(A).value()


def similarity_evidence(question: Question, verdict: Verdict) -> Details:
    inputs = () if verdict else question.inputs
    forms = [_reduction(frobenius_form, X, question) for X in inputs]
    return {"frobenius": forms} if forms else {}
