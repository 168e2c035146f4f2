"""Eigenvectors, closed forms and degeneracies."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from casbridge._checks import at_a_point
from casbridge._checks.similarity import checked_segre
from casbridge._declaring.check import (
    Check,
    engine,
)
from casbridge._declaring.engines import engines_for
from casbridge.algorithms.degeneracies import recheck as second_method
from casbridge.algorithms.degeneracies.result import Degeneracies
from casbridge.algorithms.functions import recheck
from casbridge.algorithms.functions.closed_form import ClosedForm, formula_rows, parts_of
from casbridge.algorithms.functions.eigensystem import Eigensystem
from casbridge.algorithms.results import Question
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix
from casbridge.backends.values.algebraic import field_of
from casbridge.backends.values.expression import to_sympy
from casbridge.backends.values.substitution import substitute

# A formula must agree with the series to so many digits, at one of these working precisions.
_DIGITS, _PRECISIONS = 30, (60, 400, 4000)


def _eigensystem(question: Question, result: Eigensystem) -> Iterator[str]:
    if (segre := checked_segre(question.inputs[0])) is None:
        yield "the Segre characteristic is wrong"
        return
    orthonormal = bool(question.options.get("orthonormal"))
    yield from recheck.eigensystem(question.inputs[0], segre, result, orthonormal)


def _closed_form(question: Question, result: ClosedForm) -> Iterator[str]:
    (A,), t = question.inputs, question.options.get("t", 1)
    if (rate := substitute(t, {result.variable: 1}) if result.variable else t) != 1:
        A *= rate
    parts = parts_of(result)
    yield from recheck.principal_parts(A, parts)
    index = max((len(part.numerators) for part in parts if part.factor == [0, 1]), default=0)
    if result.valid_from != (index if question.command == "matrix-power" else None):
        yield "valid_from is not the index of the eigenvalue 0"
    if not _formula_agrees(A, result):
        yield "the formula has another value than the series or the power"


def _formula_agrees(A: Matrix, result: ClosedForm) -> bool:
    """The principal parts are proven exactly; this tests the way in which they are written."""
    import mpmath
    import sympy

    matrix, formula = A.to_sympy(), to_sympy(formula_rows(result))
    symbols = sorted(matrix.free_symbols, key=str)
    point = {s: sympy.Rational(37 + 10 * k * k, 53 + k) for k, s in enumerate(symbols)}
    matrix = matrix.xreplace(point)
    size = int(max(abs(x.evalf(15)) for x in matrix)) + 1
    value = Fraction(3, 7 * size) if result.variable else Fraction(1)
    if result.valid_from is not None:
        value = Fraction(A.shape[0] + 2)
    point |= {s: sympy.Rational(value) for s in formula.free_symbols if s.name == result.variable}
    context = mpmath.mp.clone()

    def numbers(exact: Any) -> Any:
        rounded = [[_evaluated(x, point, context) for x in row] for row in exact.tolist()]
        return context.matrix(rounded)

    for context.dps in _PRECISIONS:
        if result.valid_from is None:
            true = context.expm(numbers(matrix * sympy.Rational(value)))
        else:
            true = numbers(matrix) ** int(value)
        scale = context.mnorm(true, 1) or 1
        if context.mnorm(numbers(formula) - true, 1) < scale * context.mpf(10) ** -_DIGITS:
            return True
    return False


def _evaluated(x: Any, point: dict[Any, Any], context: Any) -> Any:
    """Bottom up, since substituting first would set SymPy to simplify roots and their sums."""
    import sympy

    def value(x: Any, known: dict[Any, Any]) -> Any:
        if x in known:
            return known[x]
        if x.is_Symbol:
            return value(point[x], known)
        if isinstance(x, sympy.RootSum):
            coefficients = [value(c, known) for c in x.poly.all_coeffs()]
            roots = context.polyroots(
                coefficients, maxsteps=20 * context.dps, extraprec=context.prec
            )
            return sum(value(x.fun.expr, {x.fun.variables[0]: root}) for root in roots)
        if not x.args or isinstance(x, sympy.CRootOf):
            re, im = (
                sympy.Float(part, context.dps) for part in x.evalf(context.dps).as_real_imag()
            )
            return context.mpc(re, im) if im else context.mpf(re)
        names = {"Add": "fsum", "Mul": "fprod", "Pow": "power", "Abs": "fabs"}
        names |= {"conjugate": "conj", "LambertW": "lambertw"}
        function = getattr(context, names.get(type(x).__name__, type(x).__name__))
        arguments = [value(argument, known) for argument in x.args]
        return function(arguments) if x.is_Add or x.is_Mul else function(*arguments)

    return value(x, {})


def _degeneracies(question: Question, result: Degeneracies) -> Iterator[str]:
    if not result.generic.verify():
        yield "the generic structure is wrong"
    # With two parameters, the matrix is put together at each point, in that point's field.
    points = [case.point for case in result.cases if case.point and len(case.point) > 1]
    hardest = max(
        (x for point in points for x in point), key=lambda x: field_of(x).degree, default=0
    )
    order = engines_for(Matrix([[hardest]]))
    yield from run(engine(), second_method.degeneracies, question.inputs[0], result, order=order)


EIGENSYSTEM = Check(_eigensystem, witnesses=("vectors",), at_a_point=at_a_point.eigensystem)
CLOSED_FORM = Check(_closed_form, at_a_point=at_a_point.closed_form)
DEGENERACIES = Check(_degeneracies, at_a_point=at_a_point.degeneracies)
