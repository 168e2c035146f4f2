"""Similarity over a field."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from math import prod
from typing import Any

from casbridge._checks import at_a_point, prime_fields
from casbridge._checks.root_evidence import located_roots
from casbridge._checks.routines import by_factors, compares, over_own_field
from casbridge._declaring.check import (
    Check,
    SecondMethod,
    engine,
    is_gaussian,
    judge,
    no_evidence,
    of_inputs,
)
from casbridge._declaring.engines import engines_for
from casbridge._declaring.rings import characteristic, is_finite_field
from casbridge.algorithms.results import (
    Details,
    Question,
    Reduction,
    Verdict,
    front_door,
)
from casbridge.algorithms.similarity import invariants, recheck
from casbridge.algorithms.similarity.diagonal import nonzero_entries
from casbridge.algorithms.similarity.frobenius import frobenius_form
from casbridge.algorithms.similarity.jordan_check import JordanCheck, real_blocks
from casbridge.algorithms.similarity.segre import Segre, segre
from casbridge.backends.running.choice import run
from casbridge.backends.values import IMAGINARY_UNIT, Matrix, Polynomial, domain_of


def summands(A: Matrix) -> list[Details]:
    """The evidence for the invariant factors of A: each with a vector that it annihilates."""
    reduction = run(engine(), frobenius_form, A)
    vectors = reduction.transform.T.tolist()
    return [
        {"factor": Polynomial.univariate(factor), "generator": vectors[start]}
        for start, factor in recheck.companion_blocks(reduction.form)
    ]


def not_similar(A: Matrix, B: Matrix) -> Details:
    """The evidence that two matrices are not similar over their field."""
    if A.shape != B.shape:
        return {}
    f, g = (run(engine(), invariants.charpoly, X, False) for X in (A, B))
    if f != g:
        return {"point": next(c for c in count() if f(c) != g(c))}
    return {"summands": [summands(A), summands(B)]}


def _summands(question: Question, _: object) -> Details | None:
    return {"summands": summands(question.inputs[0])} if is_gaussian(*question.inputs) else None


def _jordan(question: Question, result: Reduction) -> Details | None:
    if not is_gaussian(*question.inputs):
        return None
    return located_roots(row[k] for k, row in enumerate(result.form))


def _segre(question: Question, result: Segre) -> Details | None:
    (A,), g = question.inputs, question.options.get("metric")
    if not is_gaussian(A, *([] if g is None else [g])):
        return None
    operator = {} if g is None else {"operator": (A := run(engine(), recheck.solved, g, A))}
    return {**operator, "summands": summands(A), **located_roots(x for x, _ in result.blocks)}


def _similar(question: Question, verdict: Verdict) -> Details | None:
    if not is_gaussian(*question.inputs):
        return None
    return {} if verdict else not_similar(*question.inputs)


def checked_segre(A: Matrix) -> Segre | None:
    """For the checks that stand on it; None if it fails its own."""
    found = run(engine(), segre, A, None, order=engines_for(A))
    return found if front_door().verifies(Question("segre", (A,)), found) else None


def _real_jordan(question: Question, result: Reduction) -> Iterator[str]:
    (A,) = question.inputs
    if not JordanCheck(A, real=True).confirms(result.form, result.transform):
        yield "it is no real Jordan matrix, or no real transform leads to it"
        return
    blocks = real_blocks(result.form) or []
    if domain_of(*question.inputs).parameters:
        return  # expressions in symbols have no order
    found = checked_segre(A)
    stated = [(a + b * IMAGINARY_UNIT, size) for a, b, size in blocks]
    values = [x for x, _ in stated]
    true = [
        (x, size) for x, sizes in (found.blocks if found else ()) if x in values for size in sizes
    ]
    if stated != true:
        yield "the blocks are out of order"


def _polynomials(factors: Sequence[Any]) -> list[Polynomial]:
    return list(map(Polynomial.univariate, factors))


def _has_blocks(blocks: Any, factors: Sequence[Any]) -> bool:
    order = sum(len(f) - 1 for f in factors)
    return not any(
        [*recheck.multiplicities(factors, blocks), *recheck.whole_and_ordered(order, blocks)]
    )


def _modular(method: Callable[..., Iterator[str]]) -> SecondMethod:
    def second_method(question: Question, result: Any) -> Iterator[str]:
        prime = characteristic(question.options["over"]) or 0
        entries = (x for _, _, x in nonzero_entries(result.transform or Matrix([])))
        if not all(isinstance(x, int) and 0 <= x < prime for x in entries):
            yield "an entry is not reduced"
        yield from method(*question.inputs, result, prime)

    return second_method


def _checks(
    second_method: SecondMethod,
    evidence: Any,
    fits: Callable[..., bool],
    modular_evidence: Any,
    modular_method: SecondMethod | None = None,
    *,
    at_a_point: Callable[[Any], Iterator[object]],
    claim: str = "",
) -> tuple[Check, Check]:
    """Over the field of the entries, and over GF(p). The methods that serve both are direct."""
    check = partial(
        Check, is_direct=modular_method is not None, claim=judge(claim) if claim else None
    )
    return (
        check(second_method, evidence, by_factors(fits), at_a_point, when=over_own_field),
        check(modular_method, modular_evidence, when=lambda o: is_finite_field(o.get("over"))),
    )


CHARPOLY = _checks(
    of_inputs(recheck.charpoly),
    _summands,
    lambda f, factors: f == prod(_polynomials(factors)),
    prime_fields.frobenius_evidence,
    at_a_point=at_a_point.charpoly,
    claim="formulas.polynomial",
)
MINPOLY = _checks(
    of_inputs(recheck.minpoly),
    _summands,
    lambda f, factors: f == _polynomials(factors)[-1],
    prime_fields.frobenius_evidence,
    at_a_point=at_a_point.minpoly,
    claim="formulas.polynomial",
)
FACTORS = _checks(
    of_inputs(recheck.invariant_factors),
    _summands,
    lambda ours, factors: list(ours) == _polynomials(factors),
    prime_fields.frobenius_evidence,
    at_a_point=at_a_point.charpoly,
    claim="formulas.multiset",
)
FROBENIUS = _checks(
    of_inputs(recheck.frobenius),
    no_evidence,
    lambda F, factors: [f for _, f in recheck.companion_blocks(F.form)] == factors,
    no_evidence,
    _modular(recheck.frobenius),
    claim="similarity.frobenius",
    at_a_point=at_a_point.reduction,
)
_JORDAN = (
    *_checks(
        of_inputs(recheck.jordan),
        _jordan,
        lambda J, factors: _has_blocks(recheck.jordan_blocks(J.form), factors),
        no_evidence,
        _modular(recheck.jordan),
        claim="similarity.jordan",
        at_a_point=at_a_point.reduction,
    ),
    Check(
        _real_jordan,
        claim=judge("similarity.jordan"),
        at_a_point=at_a_point.reduction,
        when=lambda options: bool(options.get("real")),
    ),
)
JORDAN = [replace(check, is_over_complex=True) for check in _JORDAN]
SEGRE = _checks(
    lambda q, found: recheck.segre(q.inputs[0], q.options.get("metric"), found.blocks),
    _segre,
    lambda found, factors: _has_blocks(found.blocks, factors),
    prime_fields.segre_evidence,
    at_a_point=at_a_point.segre,
)
SIMILAR = _checks(
    of_inputs(recheck.similar),
    _similar,
    compares,
    prime_fields.similarity_evidence,
    _modular(recheck.similar),
    claim="similarity.similar",
    at_a_point=at_a_point.reduction,
)
