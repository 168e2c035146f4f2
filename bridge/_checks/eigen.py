"""Eigenvectors and degeneracies."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from casbridge._checks import at_a_point
from casbridge._checks.similarity import checked_segre
from casbridge._declaring.check import (
    Check,
    engine,
    judge,
)
from casbridge._declaring.engines import engines_for
from casbridge.algorithms.degeneracies import recheck as second_method
from casbridge.algorithms.degeneracies.result import Degeneracies, is_listed
from casbridge.algorithms.functions import recheck
from casbridge.algorithms.functions.eigensystem import Eigensystem
from casbridge.algorithms.parameters.cases import Cases
from casbridge.algorithms.results import Question
from casbridge.backends.errors import Unsupported
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix
from casbridge.backends.values.algebraic import field_of


def _eigensystem(question: Question, result: Eigensystem) -> Iterator[str]:
    if (segre := checked_segre(question.inputs[0])) is None:
        yield "the Segre characteristic is wrong"
        return
    orthonormal = bool(question.options.get("orthonormal"))
    yield from recheck.eigensystem(question.inputs[0], segre, result, orthonormal)


def _degeneracies(question: Question, result: Degeneracies) -> Iterator[str]:
    if not result.generic.verify():
        yield "the generic structure is wrong"
    with suppress(Unsupported):  # roots and absolute values have no hypersurfaces
        yield from run(engine(), second_method.hypersurfaces, result)
    if not is_listed(result) or isinstance(vars(result)["real"], Cases):
        if not result.real.verify():
            yield "the real cases are wrong"
        if not is_listed(result):
            return
    # With two parameters, the matrix is put together at each point, in that point's field.
    points = [case.point for case in result.cases if case.point and len(case.point) > 1]
    hardest = max(
        (x for point in points for x in point), key=lambda x: field_of(x).degree, default=0
    )
    order = engines_for(Matrix([[hardest]]))
    yield from run(engine(), second_method.degeneracies, question.inputs[0], result, order=order)


def _of_each_case(result: Degeneracies) -> Iterator[tuple[str, Callable[[], bool]]]:
    for case in result.cases if is_listed(result) else ():
        if case.point is None:
            yield "cases.is_real", partial(run, "auto", second_method.has_its_reality, case)
        else:
            yield "cases.eigenvalues", partial(second_method.has_its_eigenvalues, result, case)


EIGENSYSTEM = Check(
    _eigensystem,
    witnesses=("vectors",),
    at_a_point=at_a_point.eigensystem,
    is_over_complex=True,
    claim=judge("eigen.eigensystem"),
)
DEGENERACIES = Check(_degeneracies, at_a_point=at_a_point.degeneracies, attempts=_of_each_case)
