"""Pencils, and polynomial and rational matrices."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from casbridge._checks import at_a_point
from casbridge._checks.root_evidence import located_roots
from casbridge._checks.similarity import summands
from casbridge._declaring.check import (
    Check,
    engine,
    is_gaussian,
    of_inputs,
    on_an_engine,
)
from casbridge._input.pencils import possibly_empty
from casbridge._input.reader import Reader
from casbridge.algorithms.polynomial import factorizations, recheck
from casbridge.algorithms.polynomial.kronecker import (
    LARGEST_WRITTEN_ORDER,
    Kronecker,
    Pair,
    factors_of,
    kronecker_parts,
)
from casbridge.algorithms.polynomial.mcmillan import is_smith_mcmillan
from casbridge.algorithms.polynomial.polymat import coefficient_matrices
from casbridge.algorithms.results import Details, Question, Verdict
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix, Polynomial
from casbridge.backends.values.polynomial import fraction_parts


def _matrices(inputs: Iterable[object]) -> Any:
    return tuple(possibly_empty(Reader(), M, "") for M in inputs)


def _coefficients(question: Question) -> Sequence[Matrix]:
    (F,) = question.inputs
    if question.command == "eigenstructure":
        return tuple(_matrices(F))
    if "variables" in question.options:
        return coefficient_matrices(F, question.options["variables"])
    return F, -Matrix.identity(F.shape[0])


def _factors(factors: Iterable[Any]) -> list[Polynomial]:
    return list(map(Polynomial.univariate, factors))


def _reduction(pair: Pair) -> Details:
    """The evidence for the structure of a pencil."""
    parts = dict(run(engine(), kronecker_parts, *pair))
    return {**parts, "factors": _factors(parts["factors"])}


def _kronecker(question: Question, found: Kronecker) -> Details | None:
    if not is_gaussian(*_matrices(question.inputs)):
        return None
    factors = _factors(factors_of(found))
    evidence = {"factors": factors, **located_roots(x for x, _ in found.finite)}
    if max(found.form[0].shape) > LARGEST_WRITTEN_ORDER:
        evidence |= {"left": found.left, "right": found.right}
    return evidence


def _strictly_equivalent(question: Question, verdict: Verdict) -> Details | None:
    first, second = map(_matrices, question.inputs)
    if not is_gaussian(*first, *second):
        return None
    if verdict or first[0].shape != second[0].shape:
        return {}
    return {"pencils": [_reduction(first), _reduction(second)]}


def _of_companion(question: Question, found: Any) -> Details | None:
    F = _coefficients(question)
    if not is_gaussian(*F) or 0 in F[0].shape:
        return None
    roots = located_roots(x for x, _ in getattr(found, "finite", found))
    if "variables" not in question.options:
        return {"summands": summands(F[0]), **roots}
    *lower, highest = [*F, F[0] * 0] if len(F) == 1 else F
    n, width = highest.shape[1], highest.shape[1] * len(lower)
    units = Matrix.identity(width).tolist()
    A = [[x for row in rows for x in row] for rows in zip(*lower)] + units[n:]
    B = [[*[0] * (width - n), *row] for row in -highest] + units[: width - n]
    return {**_reduction((Matrix(A), Matrix(B))), **roots}


def _smith_mcmillan(question: Question, _: object) -> Details | None:
    parts = (p for row in question.inputs[0] for x in row for p in fraction_parts(x))
    return {} if is_gaussian(Matrix([[c for p in parts for c in p.terms.values()]])) else None


EIGENVALUES = Check(
    lambda q, found: run("auto", recheck.eigenvalues, _coefficients(q), found),
    _of_companion,
    at_a_point=at_a_point.eigenvalues,
)
EIGENSTRUCTURE = Check(
    lambda q, found: run("auto", recheck.structure, _coefficients(q), found),
    _of_companion,
    at_a_point=at_a_point.eigenvalues,
)
KRONECKER = Check(
    lambda q, found: run("auto", recheck.kronecker, _matrices(q.inputs), found),
    _kronecker,
    witnesses=["left", "right"],
    at_a_point=at_a_point.equivalence,
)
STRICTLY_EQUIVALENT = Check(
    lambda q, found: run("auto", recheck.strictly_equivalent, *map(_matrices, q.inputs), found),
    _strictly_equivalent,
    at_a_point=at_a_point.strict_equivalence,
)
NULL_BASIS = Check(
    on_an_engine(recheck.null_basis), witnesses=["value"], at_a_point=at_a_point.null_basis
)
DELTA_W = Check(
    of_inputs(factorizations.is_delta_w), witnesses=["W"], at_a_point=at_a_point.delta_w
)
NABLA_V = Check(of_inputs(factorizations.is_nabla_v), at_a_point=at_a_point.nabla_v)
TRAPEZOIDAL_FORM = Check(
    of_inputs(factorizations.is_trapezoidal_form),
    witnesses=["right"],
    at_a_point=at_a_point.equivalence,
)
SMITH_MCMILLAN = Check(
    of_inputs(is_smith_mcmillan),
    _smith_mcmillan,
    witnesses=["left", "right"],
    at_a_point=at_a_point.equivalence,
)
