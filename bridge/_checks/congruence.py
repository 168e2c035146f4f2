"""Congruence over C, Q and Z."""

from __future__ import annotations

from collections.abc import Callable
from itertools import chain
from typing import Any, cast

from casbridge._checks import at_a_point
from casbridge._checks.parameters import only_answer
from casbridge._checks.root_evidence import located_roots
from casbridge._checks.routines import by_inertia, compares, is_past_binary_forms
from casbridge._declaring.check import (
    Check,
    engine,
    is_gaussian,
    judge,
    no_evidence,
    of_inputs,
)
from casbridge.algorithms.congruence.angles import CanonicalAngles
from casbridge.algorithms.congruence.arithmetic.deciding import lattice_engines
from casbridge.algorithms.congruence.canonical import CongruenceBlock, CongruenceForm
from casbridge.algorithms.congruence.diagonal import congruence_diagonal, is_congruence_diagonal
from casbridge.algorithms.congruence.gaussian import paired, transformed
from casbridge.algorithms.congruence.kinds import adjoint
from casbridge.algorithms.congruence.recheck import over_complex, over_rings
from casbridge.algorithms.congruence.recheck.blocks import is_canonical_form
from casbridge.algorithms.congruence.regularize import is_congruence, is_regularization
from casbridge.algorithms.congruence.summands import are_apart, is_costly_transpose
from casbridge.algorithms.congruence.verdict import (
    CongruenceVerdict,
    has_long_transform,
    is_pending,
)
from casbridge.algorithms.congruence.witness.certificate import certifies
from casbridge.algorithms.congruence.witness.exact import diagonalizing_basis
from casbridge.algorithms.layout import invariant
from casbridge.algorithms.parameters.discussing import has_symbols
from casbridge.algorithms.results import Details, Question
from casbridge.backends.running.choice import run
from casbridge.backends.values import IMAGINARY_UNIT, Matrix, linear
from casbridge.backends.values.algebraic import algebraic, field_of, from_root
from casbridge.backends.values.matrix import is_integer, is_rational


def _is_star(question: Question) -> bool:
    return question.options.get("kind", "star") == "star" and not question.options.get("over")


def _diagonalizing(question: Question, _: object) -> Details | None:
    if not is_gaussian(*question.inputs):
        return None
    return {"transform": run(engine(), congruence_diagonal, *question.inputs, True).transform}


def _diagonalizing_both(question: Question, verdict: CongruenceVerdict) -> Details | None:
    """A proof that is much shorter than the witnesses. It does not cover those that were read."""
    A, star = question.inputs[0], _is_star(question)
    unread = is_pending(verdict) and is_pending(verdict, "transform")
    if not unread or adjoint(A, star) != A:
        return None
    forms = (run(engine(), congruence_diagonal, X, star) for X in question.inputs)
    return {"diagonalizing": [form.transform for form in forms]}


def _witness(question: Question, verdict: CongruenceVerdict) -> Details | None:
    if not (verdict and is_gaussian(*question.inputs)):
        return None
    if has_long_transform(verdict):
        return _diagonalizing_both(question, verdict)
    P, evidence = cast(Matrix | None, verdict.transform), {"certificate": verdict.certificate}
    if P is None or is_gaussian(P):
        return evidence
    levels = {s.source: None for row in P for x in row for s in field_of(x).levels}
    letters = [from_root(level.root) for level in levels if level.radicand is None]
    basis = run(engine(), diagonalizing_basis, *question.inputs, _is_star(question))
    return {**evidence, "basis": basis, "letters": letters, **located_roots(letters)}


def _congruent(question: Question, verdict: CongruenceVerdict) -> bool:
    (A, B), star = question.inputs, _is_star(question)
    if star and has_symbols(A, B):
        return only_answer(question, verdict.equivalent)
    over = question.options.get("over")
    integral = "Z" in (over or "")
    is_costly = are_apart(A, B) or is_costly_transpose(A, B) or has_long_transform(verdict)
    if verdict and not over and is_costly:
        return _congruent_by_invariants(A, B, star, verdict)
    P, pair = cast(Matrix | None, verdict.transform), verdict.certificate
    if not verdict:
        if P is not None or pair is not None:
            return False
        if over:
            return run(engine(), over_rings.differ, A, B, integral, order=lattice_engines())
        return not run(engine(), over_complex.are_congruent, A, B, star)
    if pair is None or not certifies(A, B, pair, star):
        return False
    if P is None:  # over Z, a binary form's may be too long, and a bounded search may fail
        return not over or (integral and not run(engine(), over_rings.differ, A, B, True))
    if over and not (is_integer(P) and P.det() in (1, -1) if integral else is_rational(P)):
        return False
    return _is_transform(A, P, B, star)


def _is_transform(A: Matrix, P: Matrix, B: Matrix, star: bool) -> bool:
    if is_gaussian(A, B) and not is_gaussian(P) and P.shape == A.shape:
        # In this basis each column has one square root, so that the products stay short.
        R = run(engine(), diagonalizing_basis, A, B, star)
        return is_congruence(A, P @ R, transformed(B, R, star), star)
    return is_congruence(A, P, B, star)


def _congruent_by_invariants(A: Matrix, B: Matrix, star: bool, verdict: CongruenceVerdict) -> bool:
    """Costly witnesses are checked only if they have been read."""
    skipped = is_pending(verdict, "transform") and has_long_transform(verdict)
    P = None if skipped else cast(Matrix | None, verdict.transform)
    pair = () if is_pending(verdict) else verdict.certificate
    return (
        (is_costly_transpose(A, B) or run(engine(), over_complex.are_congruent, A, B, star))
        and (P is None or _is_transform(A, P, B, star))
        and pair is not None
        and (not pair or certifies(A, B, pair, star))
    )


def _form(question: Question, result: CongruenceForm) -> bool:
    return run(engine(), is_canonical_form, *question.inputs, result.blocks, _is_star(question))


def _angles(question: Question, angles: CanonicalAngles) -> bool:
    blocks = chain(
        (CongruenceBlock("Delta", 1, angle.point) for angle in angles),
        [CongruenceBlock("J", 1, algebraic(0))] * angles.nullity,
    )
    return run(engine(), is_canonical_form, *question.inputs, list(blocks), True)


def _cosquare(question: Question, C: Matrix) -> bool:
    (A,) = question.inputs
    return linear.is_invertible(A) and paired(adjoint(A, _is_star(question)), C) == A


def _toeplitz_parts(question: Question, parts: tuple[Matrix, Matrix]) -> bool:
    H, S = parts
    return (H + S * IMAGINARY_UNIT, H.H, S.H) == (question.inputs[0], H, S)


def _sector_test(question: Question, result: Any) -> bool:
    M, N = question.options["M"], question.options["N"]
    true = run(engine(), over_complex.sector_test, *question.inputs, M, N)
    return (result.separated, result.sector, result.M, result.N) == (*true, M, N)


def _equals(job: Callable[..., object]) -> Callable[[Question, Any], bool]:
    return lambda question, value: value == run(engine(), job, *question.inputs)


CONGRUENT = Check(
    _congruent,
    _witness,
    by_inertia(compares),
    is_over_complex=True,
    claim=judge("similarity.congruent"),
    needs_one_engine=lambda question: is_past_binary_forms(question.inputs, question.options),
    at_a_point=at_a_point.congruence,
)
FORM = Check(_form, at_a_point=at_a_point.congruence_form)
DIAGONAL = Check(
    of_inputs(is_congruence_diagonal),
    no_evidence,
    witnesses=("form", "transform"),
    at_a_point=at_a_point.congruence,
)
QUADRATIC_INVARIANTS = Check(
    lambda question, found: _equals(over_rings.quadratic_invariants)(question, invariant(found)),
    routine=by_inertia(lambda ours, inertia: tuple(ours.signature) == inertia[:2]),
)
REGULARIZE = Check(of_inputs(is_regularization), no_evidence, at_a_point=at_a_point.congruence)
IS_UNITOID = Check(_equals(over_complex.is_unitoid))
ANGLES = Check(_angles, at_a_point=at_a_point.congruence_form)
COSQUARE = Check(_cosquare, no_evidence, at_a_point=at_a_point.cosquare)
TOEPLITZ_PARTS = Check(_toeplitz_parts, no_evidence, at_a_point=at_a_point.toeplitz_parts)
INERTIA = Check(
    lambda question, value: (
        only_answer if has_symbols(*question.inputs) else _equals(over_complex.inertia)
    )(question, value),
    _diagonalizing,
    by_inertia(lambda ours, inertia: tuple(ours) == inertia),
    at_a_point=at_a_point.inertia,
)
SECTOR_TEST = Check(_sector_test)
