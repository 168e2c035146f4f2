"""Equations solved for a name, and constraints that follow from the given ones, such as Laplace's
from those of Cauchy and Riemann.

Where two rules give different values for one derivative, their difference must vanish. If that is
linear in a highest derivative, with a coefficient that cannot vanish, it is one more rule.
"""

from __future__ import annotations

from casbridge.algorithms.spacetime.constraints import Constraint, Rewriter
from casbridge.algorithms.spacetime.metric import Metric, patches_of
from casbridge.backends.generic.elementary.points import assumed_sign
from casbridge.backends.generic.elementary.quotients import Algebra, Generator, Quotient
from casbridge.backends.generic.elementary.regions import Condition, Region, Setting, regions
from casbridge.backends.interface import Backend, MPoly
from casbridge.backends.values.expression import (
    Expression,
    kind_of,
    multiply,
    name_of,
    names,
    nodes,
    number,
    orders_of,
    parts_of,
    raise_to,
    subtract,
)

_MOST_NEW_RULES = 20


def completed(backend: Backend, metric: Metric) -> Metric:
    """Any difference that is left is refused when the metric is evaluated."""
    metric = _with_equations_solved(backend, metric)
    for _ in range(_MOST_NEW_RULES):
        if (rule := _next_rule(backend, metric)) is None:
            break
        metric = metric._replace(constraints=(*metric.constraints, rule))
    if metric.setting.at and (metric.identities or metric.constraints):
        # At one point an identity may hold by accident.
        patches_of(
            backend, metric._replace(setting=Setting({}, ())), one_only=True, any_signature=True
        )
    return metric


def _with_equations_solved(backend: Backend, metric: Metric) -> Metric:
    """The linear ones first. One that cannot be solved has to be an identity."""
    at, conditions = metric.setting
    constants = {x: y for x, y in at.items() if not names([x, y], "symbol") & {*metric.coordinates}}
    left = list(metric.equations)
    while left:
        rewritten = Rewriter(metric.constraints)
        formulas = [rewritten(x.formula) for x in left]
        found = [
            r for r in regions(backend, formulas, Setting(constants, ())) if isinstance(r, Region)
        ]
        if not found:
            break
        left = [x for x, y in zip(left, formulas) if any(r.values[y] for r in found)]
        values = [found[0].values[rewritten(x.formula)] for x in left] if len(found) == 1 else []
        rules = (_solved(x, degree, metric) for degree in (1, 2) for x in values)
        if (rule := next(filter(None, rules), None)) is None:
            break
        if sign := assumed_sign(x := rule.derivative):
            text = f"{x} {'>' if sign > 0 else '<'}= 0"
            conditions += (Condition(multiply(number(sign), x), False, text),)
        constraints = (*metric.constraints, rule)
        metric = metric._replace(constraints=constraints, setting=Setting(at, conditions))
    return metric._replace(identities=(*metric.identities, *left))


def _solved(zero: Quotient, degree: int, metric: Metric) -> Constraint | None:
    """For the last name in which its one factor has this degree. Of a quadratic a·x² + b·x + c
    both roots are kept: all that is used is that 2a·x + b has the square b² - 4a·c."""
    algebra = zero.algebra
    factors = [algebra.factors[k] for k, e in zero.factored().powers.items() if e > 0]
    factors = [p for p in factors if any(_is_free(g, metric) for g in algebra.generators_in(p))]
    if len(factors) != 1:
        return None
    present = algebra.generators_in(factors[0])
    present.sort(key=lambda g: (kind_of(g.expression) == "function", str(g.expression)))
    for generator in reversed(present):
        x, others = generator.expression, (g.expression for g in present if g is not generator)
        parts = [Quotient(algebra, p, {}) for p in factors[0].coefficients(generator.index)]
        if _is_free(generator, metric) and len(parts) == degree + 1 and x not in nodes(others):
            if degree == 1:
                return Constraint(x, 1, (-parts[0] * parts[1] ** -1).expression())
            c, b, a = parts
            root = a.scaled(2) * algebra.factor(generator.index) + b
            square = b * b - (a * c).scaled(4)
            branch = Expression("branch", (square.expression(), root.expression()))
            scale = raise_to(a.scaled(2).expression(), -1)
            return Constraint(x, 1, multiply(subtract(branch, b.expression()), scale))
    return None


def _is_free(generator: Generator, metric: Metric) -> bool:
    """Whether it is a constant of the metric, or one of its functions at different symbols."""
    x = generator.expression
    is_plain = len({y for y in parts_of(x) if kind_of(y) == "symbol"}) == len(parts_of(x))
    is_name = kind_of(x) in ("symbol", "function") and name_of(x) not in metric.coordinates
    return generator.kind == "variable" and is_name and is_plain and not any(orders_of(x))


def _next_rule(backend: Backend, metric: Metric) -> Constraint | None:
    rewritten = Rewriter(metric.constraints)
    differences = [rewritten(x.formula) for x in rewritten.identities(metric.coordinates)]
    if not (differences := [x for x in differences if x != 0]):
        return None
    found = [r for r in regions(backend, differences, Setting({}, ())) if isinstance(r, Region)]
    if len(found) != 1:
        return None
    formal = {name_of(c.derivative): parts_of(c.derivative) for c in metric.constraints}
    for value in filter(None, map(found[0].values.get, differences)):
        algebra = value.algebra
        factors = (algebra.factors[k] for k, e in value.factored().powers.items() if e > 0)
        factor, *others = [p for p in factors if _has_functions(algebra, p)] or [algebra.unit]
        present = algebra.generators_in(factor)
        present.sort(key=lambda g: (sum(orders := orders_of(g.expression)), orders), reverse=True)
        if others or not present or not any(orders_of(x := present[0].expression)):
            continue
        rest, slope, *higher = factor.coefficients(present[0].index)
        is_plain = len({y for y in parts_of(x) if kind_of(y) == "symbol"}) == len(parts_of(x))
        if higher or _has_functions(algebra, slope) or not is_plain:
            continue
        if formal.get(name_of(x), parts_of(x)) == parts_of(x):
            solved = Quotient(algebra, -rest, {}) * Quotient(algebra, slope, {}) ** -1
            return Constraint(x, 1, solved.expression())
    return None


def _has_functions(algebra: Algebra, poly: MPoly) -> bool:
    return bool(names((g.expression for g in algebra.generators_in(poly)), "function"))
