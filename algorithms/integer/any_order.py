"""Similarity over Z in any order, as steps of rising cost. Each gives the verdict or passes."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain, islice

from casbridge.algorithms.integer import class_groups
from casbridge.algorithms.integer.invariants import determinantal_ideals, minor_gcds
from casbridge.algorithms.integer.krylov import krylov_search
from casbridge.algorithms.integer.layers import Factor, Layered, factors_of
from casbridge.algorithms.integer.pairs import (
    Instance,
    LocalQuestions,
    Pair,
    as_given,
    nonsingular,
    prepared,
)
from casbridge.algorithms.integer.peeling import peeled
from casbridge.algorithms.integer.search import quick_search, search
from casbridge.algorithms.integer.verdicts import (
    RELATIONS,
    Clue,
    integer_rows,
    verdict,
    with_class_groups,
)
from casbridge.algorithms.lazy import Later
from casbridge.algorithms.results import Verdict
from casbridge.algorithms.similarity.segre import segre
from casbridge.algorithms.similarity.similar import similar as similar_over_field
from casbridge.backends.interface import Backend
from casbridge.backends.interface.class_groups import Principality
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import Table, Vectors, transposed
from casbridge.backends.plain.integer_primes import small_factors
from casbridge.backends.plain.stored import stored
from casbridge.backends.plain.words import joined
from casbridge.backends.running.choice import run
from casbridge.backends.running.progress import stage
from casbridge.backends.values import Matrix
from casbridge.backends.values.display import shown
from casbridge.backends.values.scalar import rational

LOCALLY_SIMILAR = "the matrices are similar over Q and modulo every m"
# Above this order, the lattice of intertwiners costs more than a small class group.
SMALL_ORDER = 12
# The costs of fields whose class groups take under a second or so, and under a minute.
SMALL_FIELD, FEASIBLE_FIELD = 60, 130
_ROUNDS, _THOROUGH_ROUNDS, _PEELING_ATTEMPTS = 3, 30, 150
# The ideals I_k are computed for a reason up to this order.
_QUOTED_ORDER = 6


def over_rationals(
    backend: Backend, first: Matrix, second: Matrix, proper: bool
) -> Verdict | Instance:
    X, Y = integer_rows(first), integer_rows(second)
    if first == second:
        return _accepted(Instance(X, Y, proper, []), Matrix.identity(len(X)))
    over_field = similar_over_field(backend, first, second)
    if not over_field:
        return _verdict(Instance(X, Y, proper, []), False, over_field.reason)
    return _problem(backend, X, Y, proper)


def by_steinitz_classes(backend: Backend, problem: Instance) -> Verdict | None:
    """On the small fields, without any intertwiner."""
    for factor in problem.factors_costing(1, SMALL_FIELD):
        pairs = Layered(backend, problem.first, problem.second, [factor]).pairs
        answer = backend.class_groups.compare_steinitz_classes(pairs, False)
        if answer.obstruction is not None:
            return _obstructed(problem, answer, "the matrices are similar over Q")
        if answer.postponed and len(pairs[0].target) == len(problem.first) and not problem.oriented:
            reason = "Both are modules over a maximal order, and their Steinitz classes agree."
            return _postponed(backend, problem, reason, answer)
    return None


def by_intertwiners(backend: Backend, problem: Instance) -> Verdict | Pair:
    """A short search and the local conditions. A pair that is left is locally similar."""
    Z, (X, Y, *_) = backend.integers, problem
    if len(X) > SMALL_ORDER:
        with stage("a search for a short transform"):
            short = krylov_search(backend, X, Y, problem.factors_costing())
            found = _first_of(Z, as_given(problem, []), short)
        if found is not None:
            return found
    for k, gcds in enumerate(zip(minor_gcds(Z, X), minor_gcds(Z, Y)), 1):
        if gcds[0] != gcds[1]:
            reason = f"The gcds Δ_{k} of the {k}×{k} minors differ: {joined(map(shown, gcds))}"
            return _verdict(problem, False, reason + ".")
    with stage("the lattice of intertwiners"):
        pair = prepared(Z, problem)
    with stage("a search for a short transform"):
        if (found := _first_of(Z, pair, quick_search(Z, pair.basis))) is not None:
            return found
    with stage("the local conditions"):
        if modulus := LocalQuestions(Z, pair).obstruction():
            return _verdict(problem, False, _local_reason(backend, pair, modulus) + ".")
    if problem.oriented and _has_wrong_orientation(backend, pair):
        return _verdict(problem, False, "No real intertwiner has a positive determinant.")
    return pair


def by_search(backend: Backend, pair: Pair, thorough: bool) -> Verdict | None:
    """A thorough search follows the short one, and is for repeated factors."""
    factors = pair.problem.factors_costing()
    arguments = backend, pair.A, pair.B, pair.basis, factors
    candidates: Iterable[Table] = search(*arguments, 0 if thorough else _ROUNDS)
    if thorough and any(f.sizes != (1,) for f in factors):
        candidates = chain(
            peeled(*arguments, _PEELING_ATTEMPTS), search(*arguments, _THOROUGH_ROUNDS)
        )
    with stage("a search for a transform"):
        return _first_of(backend.integers, pair, candidates)


def by_small_fields(backend: Backend, pair: Pair, certify: bool) -> Verdict | None:
    """An obstruction on the layers of the small fields."""
    small = pair.problem.factors_costing(0, SMALL_FIELD)
    answer = class_groups.on_some_layers(backend, pair, small, certify)
    return None if answer.obstruction is None else _obstructed(pair.problem, answer)


def by_both(backend: Backend, pair: Pair) -> Verdict | None:
    """A search on the layers of the large fields, and class groups on the others."""
    costing = pair.problem.factors_costing
    small, large = costing(0, SMALL_FIELD), costing(SMALL_FIELD + 1)
    with stage("a search for a transform"):
        starts = islice(search(backend, pair.A, pair.B, pair.basis, large, _ROUNDS), _ROUNDS)
        whole = (class_groups.completed(backend, pair, small, large, S) for S in starts)
        return _first_of(backend.integers, pair, filter(None, whole))


def by_class_groups(backend: Backend, pair: Pair, certify: bool) -> Verdict:
    problem = pair.problem
    answer, found = class_groups.on_all_layers(backend, pair, certify, True)
    if found is not None:
        return _accepted(problem, pair.carried_back(backend.integers, found))
    if answer.obstruction is not None:
        return _obstructed(problem, answer)
    if answer.postponed:
        reason = "The ideal of intertwiners is principal: the units meet every congruence on it."
        return _postponed(backend, problem, reason, answer)
    reason = "The ideal of intertwiners is principal; its generator is too long to write out."
    return _from_class_groups(problem, answer, reason)


def clue(backend: Backend, first: Vectors, second: Vectors, proper: bool) -> Clue:
    """For a locally similar pair."""
    pair = _prepared(backend, first, second, proper)
    return _clue(class_groups.on_all_layers(backend, pair, False, True)[0])


@stored("integer_transform")
def _transform(backend: Backend, first: Vectors, second: Vectors, proper: bool) -> Matrix | None:
    # Lattices are quickest on another engine than the one with the class groups.
    pair = run("auto", _prepared, first, second, proper)
    _, found = class_groups.on_all_layers(backend, pair, False, False)
    return None if found is None else pair.carried_back(backend.integers, found)


def _prepared(backend: Backend, first: Vectors, second: Vectors, proper: bool) -> Pair:
    return prepared(backend.integers, _problem(backend, first, second, proper))


def _problem(backend: Backend, first: Vectors, second: Vectors, proper: bool) -> Instance:
    costs = [(factor, _cost(backend, factor)) for factor in factors_of(backend, first)]
    return Instance(first, second, proper, sorted(costs, key=lambda x: (x[1], x[0])))


def _cost(backend: Backend, factor: Factor) -> int:
    """The bits of the discriminant, less an allowance for the degree; 0 only for Q."""
    if factor.degree == 1:
        return 0
    f = backend.rationals.poly(factor.coefficients)
    discriminant = rational(f.resultant(f.derivative())).numerator
    return max(1, discriminant.bit_length() - 2 * factor.degree)


def _first_of(Z: Integers, pair: Pair, unimodular: Iterable[Table]) -> Verdict | None:
    for S in unimodular:
        if not pair.problem.oriented or Z.determinant(S) == 1:
            return _accepted(pair.problem, pair.carried_back(Z, S))
    return None


def _verdict(
    problem: Instance, equivalent: bool, reason: str, transform: Matrix | None = None
) -> Verdict:
    return verdict(RELATIONS[problem.proper], equivalent, reason, transform)


def _accepted(problem: Instance, transform: Matrix) -> Verdict:
    reason = f"A·T = T·B for an integer matrix T of determinant {'1' if problem.proper else '±1'}."
    return _verdict(problem, True, reason, transform)


def _postponed(backend: Backend, problem: Instance, reason: str, answer: Principality) -> Verdict:
    transform = Later(backend, _transform, problem.first, problem.second, problem.proper)
    return _from_class_groups(problem, answer, reason, transform)


def _obstructed(problem: Instance, answer: Principality, known: str = LOCALLY_SIMILAR) -> Verdict:
    reason = f"Although {known}, {answer.obstruction}."
    return _from_class_groups(problem, answer, reason)


def _from_class_groups(
    problem: Instance, answer: Principality, reason: str, later: Later[Matrix | None] | None = None
) -> Verdict:
    relation, equivalent = RELATIONS[problem.proper], answer.obstruction is None
    return verdict(relation, equivalent, reason, later, answer.assumes, _clue(answer))


def _clue(answer: Principality) -> Clue:
    return Clue(tuple(tuple(layer.factor) for layer in answer.layers), answer.modulus)


def _local_reason(backend: Backend, pair: Pair, modulus: int) -> str:
    if len(pair.A) <= _QUOTED_ORDER:
        ideals = zip(determinantal_ideals(backend, pair.A), determinantal_ideals(backend, pair.B))
        for k, (ours, theirs) in enumerate(ideals, 1):
            if ours != theirs:
                texts = (f"({', '.join(map(shown, ideal))})" for ideal in (ours, theirs))
                return f"The ideals I_{k} of the {k}×{k} minors of xI - A differ: {joined(texts)}"
    m = shown(min(small_factors(modulus)[0], default=modulus))
    return (
        f"They are not similar modulo a power of {m}: no integer S with A·S = S·B has a "
        f"determinant coprime to {m}"
    )


def _has_wrong_orientation(backend: Backend, pair: Pair) -> bool:
    """A real matrix of negative determinant commutes with A only if A has a real eigenvalue with
    a Jordan block of odd size. Otherwise all intertwiners have determinants of one sign."""
    return next(nonsingular(backend.integers, pair.basis))[0] < 0 and not any(
        eigenvalue == eigenvalue.conjugate() and any(size % 2 for size in sizes)
        for eigenvalue, sizes in segre(backend, Matrix(pair.A), None).blocks
    )


def duals_are_similar(first: Vectors, second: Vectors, proper: bool) -> bool:
    """Where the second method is out of reach, the first is asked about the transposes, whose
    modules are the duals and have other bases, ideals and intertwiners."""
    pair = run("auto", _prepared, transposed(first), transposed(second), proper)
    return with_class_groups("auto", by_class_groups, pair, False).equivalent
