"""The order of the steps for a question over Z, and the engine for each. Few engines have class
groups, so "auto" hands over at the point where they are needed, and repeats no work."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from casbridge.algorithms.integer import any_order, two_by_two
from casbridge.algorithms.integer.any_order import FEASIBLE_FIELD, SMALL_FIELD, SMALL_ORDER
from casbridge.algorithms.integer.cancelling import Cancelled, cancelled
from casbridge.algorithms.integer.pairs import Instance, Pair
from casbridge.algorithms.integer.verdicts import (
    PLAIN,
    RELATIONS,
    can_use_class_groups,
    cleared_of_denominators,
    integer_rows,
    verdict,
    with_class_groups,
)
from casbridge.algorithms.lazy import Later
from casbridge.algorithms.results import Verdict
from casbridge.backends.errors import Undecided, Unsupported
from casbridge.backends.interface import Backend
from casbridge.backends.plain.form_equivalence import GIANT_STEP_REACH
from casbridge.backends.plain.forms import Square
from casbridge.backends.plain.integer_matrices import flattened
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.choice import FASTEST_FIRST, is_available, run
from casbridge.backends.running.progress import stage
from casbridge.backends.values import Matrix
from casbridge.backends.values.display import shown

T = TypeVar("T")

# Below this discriminant, giant steps in plain Python beat the class group on any engine.
_ALWAYS_GIANT_STEPS = 10**21
# In a row of a matrix that has been made small.
_MANY_BITS, _TOO_MANY_BITS = 250, 1500


def similar_over_integers(
    backend: str, first: Matrix, second: Matrix, proper: bool, certify: bool
) -> Verdict:
    """The matrices are rational. A scalar factor changes no transform."""
    scale, (A, B) = cleared_of_denominators(first, second)
    found = _decided(backend, A, B, proper, certify, True)
    return found if scale == 1 else _of_other_pair(found, f"{shown(scale)}·A and {shown(scale)}·B")


def _of_other_pair(found: Verdict, pair: str) -> Verdict:
    if not found.reason.startswith("A·T = T·B"):  # which holds for the given pair as well
        vars(found)["reason"] = f"For {pair}: {found.reason}"
    return found


def _decided(
    backend: str, first: Matrix, second: Matrix, proper: bool, certify: bool, may_cancel: bool
) -> Verdict:
    if first.shape == second.shape == (2, 2):
        ((a, b), (c, d)), ((p, q), (r, s)) = integer_rows(first), integer_rows(second)
        return similar_two_by_two(backend, (a, b, c, d), (p, q, r, s), proper, certify)
    problem = run(backend, any_order.over_rationals, first, second, proper)
    if isinstance(problem, Verdict):
        return problem
    if may_cancel and (small := run(backend, _cancelled, problem)):
        found = _decided(backend, small.first, small.second, proper, certify, False)
        transform = (
            run(backend, Later, _carried_back, small, vars(found)["transform"]) if found else None
        )
        found = verdict(RELATIONS[proper], bool(found), found.reason, transform, found.assumes)
        order = first.shape[0] - small.first.shape[0]
        return _of_other_pair(
            found, f"what is left when a common summand of order {order} is cancelled"
        )
    # Proving a class group is slow, so with ``certify`` the local conditions come first.
    early = first.shape[0] > SMALL_ORDER and not certify and problem.factors_costing(1, SMALL_FIELD)
    if early and can_use_class_groups(backend):
        by_classes = with_class_groups(backend, any_order.by_steinitz_classes, problem)
        if by_classes is not None:
            return by_classes
    pair = run(backend, any_order.by_intertwiners, problem)
    return pair if isinstance(pair, Verdict) else _locally_similar(backend, pair, certify)


def _cancelled(backend: Backend, problem: Instance) -> Cancelled | None:
    with stage("the common summands"):
        return cancelled(backend, problem.first, problem.second, problem.factors_costing())


@stored("uncancelled_transform")
def _carried_back(
    backend: Backend, small: Cancelled, transform: Matrix | Later[Matrix | None] | None
) -> Matrix | None:
    T = transform.compute() if isinstance(transform, Later) else transform
    return None if T is None else small.carried_back(backend.integers, T)


def _locally_similar(backend: str, pair: Pair, certify: bool) -> Verdict:
    able = can_use_class_groups(backend)
    for step, *arguments in _steps_before_class_groups(pair, able, certify):
        runner = run if step is any_order.by_search else with_class_groups
        if (found := runner(backend, step, pair, *arguments)) is not None:
            assert isinstance(found, Verdict)
            return found
    try:
        return with_class_groups(backend, any_order.by_class_groups, pair, certify)
    except Unsupported as error:
        if able:
            raise
        known = f"{any_order.LOCALLY_SIMILAR}, and a search found no witness; {error}"
        if backend != "auto":
            raise Unsupported(known) from None
        raise Undecided(f"{known}, and it is not available here") from None


def _steps_before_class_groups(pair: Pair, able: bool, certify: bool) -> Iterator[tuple[Any, ...]]:
    """Jobs, each with its further arguments. Large fields have slow class groups, and large
    entries can make a conductor that is slow to factor."""
    costing = pair.problem.factors_costing
    bits = len(pair.A) * max(map(abs, flattened(pair.A))).bit_length()
    heavy, large = bits > _MANY_BITS, costing(SMALL_FIELD + 1)
    mixed = able and large and costing(0, SMALL_FIELD)
    if mixed and not heavy:
        yield any_order.by_small_fields, certify
    if large or heavy or not able:
        yield any_order.by_search, False
    if mixed and heavy:
        yield any_order.by_small_fields, certify
    if mixed:
        yield (any_order.by_both,)
    if costing(FEASIBLE_FIELD) or bits > _TOO_MANY_BITS or not able:
        yield any_order.by_search, True


def similar_two_by_two(
    backend: str, first: Square, second: Square, proper: bool, certify: bool
) -> Verdict:
    a, b, c, d = first
    D = (d - a) * (d - a) + 4 * b * c
    if D < _ALWAYS_GIANT_STEPS and backend == "auto":  # no engine is worth the way there
        return two_by_two.decide(PLAIN, first, second, proper, certify)
    return run_on_forms(backend, D, two_by_two.similar, first, second, proper, certify)


def run_on_forms(backend: str, D: int, job: Callable[..., T], *args: object) -> T:
    """A job that may have to compare quadratic forms of discriminant D."""
    if backend != "auto" or D < _ALWAYS_GIANT_STEPS:
        return run(backend, job, *args)
    if can_use_class_groups(backend) and D > with_class_groups(backend, _class_groups_pay_from):
        return with_class_groups(backend, job, *args)
    try:
        return run("auto", job, *args, order=[*filter(is_available, FASTEST_FIRST)][:1])
    except Unsupported as error:
        if D <= GIANT_STEP_REACH:
            raise
        raise Undecided(f"{error}, and it is not available here") from None


def _class_groups_pay_from(backend: Backend) -> int:
    return backend.class_groups.pay_from
