"""Similarity over Z and Z/m, and the other questions about integer matrices and forms."""

from __future__ import annotations

from collections.abc import Iterator
from math import isqrt
from operator import eq
from typing import cast

from casbridge._checks.routines import is_past_binary_forms
from casbridge._checks.similarity import not_similar
from casbridge._declaring.check import (
    Check,
    Consultation,
    engine,
    judge,
    no_evidence,
    on_an_engine,
)
from casbridge._declaring.lookup import answer_of
from casbridge._declaring.rings import is_over_integers, read_ring
from casbridge.algorithms.integer import any_order, modular, recheck, recheck_similarity, two_by_two
from casbridge.algorithms.integer.canonical import canonical_form
from casbridge.algorithms.integer.verdicts import (
    can_use_class_groups,
    cleared_of_denominators,
    conjugates,
    integer_rows,
    with_class_groups,
)
from casbridge.algorithms.results import Details, Question, Reduction, Verdict, clue_of
from casbridge.algorithms.similarity.similar import similar
from casbridge.backends.errors import Undecided
from casbridge.backends.plain import forms
from casbridge.backends.plain.form_witnesses import PowerProduct
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix
from casbridge.backends.values.matrix import is_integer


def _pair(question: Question) -> tuple[Matrix, Matrix]:
    """Small pairs are asked as rows, which is quicker."""
    given = (X if isinstance(X, Matrix) else Matrix(X) for X in question.inputs)
    A, B = cleared_of_denominators(*given)[1]
    return A, B


def _square(matrix: Matrix) -> forms.Square:
    (a, b), (c, d) = integer_rows(matrix)
    return a, b, c, d


def _similar_evidence(question: Question, verdict: Verdict) -> Details | None:
    A, B = _pair(question)
    if verdict and verdict.transform is None:
        witness = clue_of(verdict)
        return {"factors": witness.factors} if isinstance(witness, PowerProduct) else None
    if verdict or question.options["over"] != "ZZ" or A.shape == (2, 2):
        return {}
    return None if run(engine(), similar, A, B) else not_similar(A, B)


def _similar(question: Question, verdict: Verdict) -> bool:
    (A, B), proper = _pair(question), bool(question.options.get("proper"))
    modulus, T = read_ring(question.options["over"], None), verdict.transform
    if A.shape != B.shape or (not verdict and T is not None):
        return not verdict and T is None
    if modulus:
        if verdict:
            return T is not None and modular.conjugates_modulo(A, B, T, modulus)
        try:
            return not run("auto", recheck_similarity.is_similar_modulo, A, B, modulus)
        except Undecided:
            return not modular.duals_are_similar(A, B, modulus)
    if T is not None:
        return conjugates(integer_rows(A), integer_rows(B), T, proper)
    if A.shape == (2, 2) and verdict:
        return two_by_two.is_witness(_square(A), _square(B), proper, clue_of(verdict))
    if A.shape == (2, 2) and not can_use_class_groups("auto"):
        return two_by_two.are_distinct(_square(A), _square(B), proper)
    try:
        return recheck_similarity.is_similar(A, B, proper, clue_of(verdict)) == bool(verdict)
    except Undecided:
        if A.shape == (2, 2):
            return two_by_two.are_distinct(_square(A), _square(B), proper)
        if clue_of(verdict) is None:
            raise
        pair = integer_rows(A), integer_rows(B)
        return any_order.duals_are_similar(*pair, proper) == bool(verdict)


def _canonical_form(question: Question, result: Reduction) -> Iterator[str]:
    (A,), proper, form = question.inputs, question.options["proper"], result.form
    T = cast(Matrix | None, result.transform)
    if not (form.shape == (2, 2) and is_integer(form)) or not (
        two_by_two.is_witness(_square(A), _square(form), proper, clue_of(result))
        if T is None
        else conjugates(integer_rows(A), integer_rows(form), T, proper)
    ):
        yield "the form is not similar to A"
    else:
        yield from recheck.canonical_form(A, form, proper)


def _classes(question: Question, listed: list[Matrix]) -> Iterator[str]:
    (f,), proper = question.inputs, question.options["proper"]
    yield from with_class_groups("auto", recheck.classes, f, listed, proper)
    small = (A for A in listed if A.shape == (2, 2))
    if any(run("auto", canonical_form, _square(A), proper).form != A for A in small):
        yield "a matrix is not canonical"
    elif f.degree == 2 and listed != answer_of("integer-classes", f, proper):
        yield "the classes are out of order"


def _represent(question: Question, point: tuple[int, int] | None) -> bool:
    form, n = question.inputs
    if point is None:
        return run("auto", recheck.is_not_represented, form, n)
    if not (all(type(x) is int for x in point) and forms.value(form, *point) == n):
        return False
    D = forms.discriminant(form)  # if it is a square, 0 has a solution other than (0, 0)
    return any(point) or not any(form) or D < 0 or isqrt(D) ** 2 != D


def _for_binary_forms(question: Question) -> tuple[str, ...]:
    is_binary = question.options.get("over", "ZZ") == "ZZ" and all(
        len(list(A)) == 2 for A in question.inputs
    )
    return ("sympy", "flint") if is_binary else ()


SIMILAR = Check(
    _similar,
    _similar_evidence,
    when=is_over_integers,
    claim=judge("similarity.similar"),
    needs_one_engine=lambda question: is_past_binary_forms(question.inputs, question.options),
    in_plain_python=_for_binary_forms,
)
CANONICAL_FORM = Check(_canonical_form, no_evidence, in_plain_python=_for_binary_forms)
CLASSES = Check(_classes, no_evidence, witnesses=("value",), needs_one_engine=lambda _: True)
CENTRALIZER = Check(
    lambda q, group: with_class_groups("auto", recheck.centralizer, *q.inputs, group),
    witnesses=("generators",),
    needs_one_engine=lambda _: True,
)
INVARIANTS = Check(on_an_engine(recheck.invariants))
INTERTWINERS = Check(on_an_engine(recheck.intertwiners))
REPRESENT = Check(
    _represent,
    no_evidence,
    lambda q: Consultation(
        "represents", [(*q.inputs[0], q.inputs[1])], lambda xy, exists: (xy is not None) == exists
    ),
    witnesses=("value",),
)
CONTINUED_FRACTION = Check(
    lambda question, terms: recheck.continued_fraction(*question.inputs, *terms),
    routine=lambda question: Consultation("continued fraction", [question.inputs], eq),
)
