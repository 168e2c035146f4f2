"""Closed forms: their principal parts exactly, and their printed text at a point; and series."""

from __future__ import annotations

from collections.abc import Iterator
from math import comb, factorial
from typing import Any

from casbridge._declaring.check import Check, judge
from casbridge._input.assumptions import scalars_in
from casbridge._output.json_output import encode
from casbridge._verifying.at_a_point import is_refuted
from casbridge.algorithms.functions import recheck
from casbridge.algorithms.functions.closed_form import ClosedForm, parts_of
from casbridge.algorithms.functions.series import (
    EigenvalueSeries,
    charpoly_coefficients,
    expanded_charpoly,
)
from casbridge.algorithms.layout import details
from casbridge.algorithms.results import Question
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix, Polynomial, linear
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.matrix import rows_of
from casbridge.backends.values.scalar import horner
from casbridge.backends.values.substitution import substitute

# Derivatives are difference quotients with the step 2^-_STEP, and are trusted to 2^-_TRUSTED.
_STEP, _TRUSTED = 240, 70


def _closed_form(question: Question, result: ClosedForm) -> Iterator[str]:
    (A,), t = question.inputs, question.options.get("t", 1)
    if (rate := substitute(t, {result.variable: 1}) if result.variable else t) != 1:
        A *= rate
    parts = parts_of(result)
    yield from recheck.principal_parts(A, parts)
    index = max((len(part.numerators) for part in parts if part.factor == [0, 1]), default=0)
    if result.valid_from != _first_valid(question.options.get("n"), result.variable, index):
        yield "valid_from is not where the exponent reaches the index of the eigenvalue 0"
    is_direct = "t" in question.options or result.valid_from is not None
    record = {
        "formula": result.formula,
        "variable": result.variable,
        "valid_from": result.valid_from,
        "principal_parts": () if is_direct else encode(details(result)["principal_parts"]),
        "inputs": encode(question.inputs),
        "options": {k: str(x) if k == "f" else encode(x) for k, x in question.options.items()},
    }
    assumed = Assumptions(scalars_in([question.inputs, question.options]))
    bits = 0 if is_direct else 2 * _STEP * max(len(part.numerators) for part in parts)
    if is_refuted(record, assumed, _zeros, bits):
        yield "the formula has another value than the function at a point"


def _first_valid(exponent: object, variable: str | None, index: int) -> int | None:
    if not (variable and isinstance(exponent, Polynomial) and exponent.degree == 1):
        return None
    shift, step = exponent.coefficients(variable)
    if not (isinstance(shift, int) and isinstance(step, int)):
        return None
    return -((shift - index) // step) if index else 0


def _zeros(s: Any) -> Iterator[Any]:
    (A,), formula = s.inputs, s.record["formula"]
    if "t" in s.options:
        yield s.gap(s["formula"], s.exp(A * s.value(str(s.options["t"]))))
    elif (first := s.record["valid_from"]) is not None:
        later = int(first) + s.integer(2, 12)
        for n in (int(first), later, later + 1):
            at = {s.record["variable"]: s.value(str(n))}
            exponent = round(float(s.value(str(s.options["n"]), **at).real))
            yield s.gap(s.value(formula, **at), s.power(A, exponent))
    else:
        x = s.options.get("variable", "x" + "_" * len(str(s.options.get("n"))))
        f = s.options.get("f") or f"{x}^({s.options['n']})"
        yield s.gap(s["formula"], _by_principal_parts(s, f, x, A * 0), _TRUSTED)


def _by_principal_parts(s: Any, f: str, x: str, total: Any) -> Any:
    for part in s.record["principal_parts"]:
        for root in s.roots(part["factor"]):
            at = {s.unknown(part["factor"]): root}
            below = s.value(part["denominator"], **at)
            for k, N in enumerate(part["numerators"]):
                term = s.value(N, **at) * (_taylor(s, f, x, root, k) / below)
                for places in part["blocks"]:
                    for i, row in enumerate(places):
                        for j, column in enumerate(places):
                            total[int(row), int(column)] += term[i, j]
    return total


def _taylor(s: Any, f: str, x: str, root: Any, k: int) -> Any:
    """f^(k)/k!, from values to the right of the root, which stay on its side of a branch cut."""
    if not k and s.is_finite(value := s.value(f, **{x: root})):
        return value
    h, start = s.value(f"1/2^{_STEP}"), s.centre(root)
    values = (s.value(f, **{x: start + h * (j + 1)}) for j in range(k + 1))
    return sum((-1) ** (k - j) * comb(k, j) * y for j, y in enumerate(values)) / h**k / factorial(k)


def _series(question: Question, result: EigenvalueSeries) -> Iterator[str]:
    (A,), options = question.inputs, question.options
    p, n = run("auto", charpoly_coefficients, A), A.shape[0]
    shifts = ((c, rows_of(Matrix.identity(n) * c - A)) for c in range(n))
    if p[n:] != [1] or any(horner(p, c) != linear.determinant(rows) for c, rows in shifts):
        yield "the characteristic polynomial is wrong"
    if (result.at, result.order) != (options["at"], options["order"]):
        yield "it is the series at another point, or to another order"
    expanded = expanded_charpoly(p, result.parameter, result.at, result.order)
    if not all(recheck.is_expansion(c, terms, result) for c, terms in zip(p, expanded)):
        yield "the characteristic polynomial has another series"
    yield from recheck.series(expanded, result)


SERIES = Check(_series, witnesses=())
CLOSED_FORM = Check(
    _closed_form, witnesses=("formula",), at_a_point=_zeros, claim=judge("formulas.closed_form")
)
