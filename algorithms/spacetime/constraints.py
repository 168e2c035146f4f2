"""Differential constraints as rewriting rules.

A rule gives one derivative of an undefined function, and so every higher one. The derivatives
that no rule reaches can take any values at a point, provided that two rules never give different
values for one derivative (Riquier). It is enough to compare them where they first meet.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from operator import ge
from typing import NamedTuple

from casbridge.algorithms.spacetime.curvature import Differentiation
from casbridge.backends.errors import InputError
from casbridge.backends.generic.elementary.calculus import Derivative
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.expression import (
    Expression,
    kind_of,
    name_of,
    orders_of,
    parts_of,
    raise_to,
    replaced,
    subtract,
    undefined,
    with_parts,
)

_DEEPEST = 40


@stored("Constraint")
class Constraint(NamedTuple):
    """derivative^power = value, for a power of 1 or 2. The derivative's arguments are symbols,
    the same in all constraints on one function. It may have the order 0, or be a constant."""

    derivative: Expression
    power: int
    value: Expression


@stored("Identity")
class Identity(NamedTuple):
    """The formula must be zero, or else the input has this ``fault``."""

    formula: Expression
    fault: str


class Rewriter:
    """Calling it removes from a formula every derivative that the constraints give."""

    def __init__(self, constraints: Sequence[Constraint], by: Differentiation = Derivative) -> None:
        self._by = by
        self._all = sorted(constraints, key=lambda c: (sum(orders_of(c.derivative)), c.power))
        self._rules: list[Constraint] = []
        for constraint in self._all:
            if self._rule_for(constraint.derivative) is None:
                self._rules.append(constraint)
        self._known: dict[Expression, Expression] = {}
        self._open: list[Expression] = []

    def __call__(self, x: Expression) -> Expression:
        if not self._rules or kind_of(x) == "branch":
            return x
        if x not in self._known:
            parts = tuple(map(self, parts_of(x)))
            if kind_of(x) in ("function", "symbol") and (rule := self._rule_for(x)):
                formal = parts_of(rule.derivative)
                value = self._by_rule(rule, orders_of(x))
                if parts != formal:
                    value = replaced(value, dict(zip(formal, parts)))
            else:
                value = x if parts == parts_of(x) else with_parts(x, parts)
            self._known[x] = value
        return self._known[x]

    def identities(self, coordinates: Sequence[str]) -> Iterator[Identity]:
        """What must hold for the constraints to be consistent."""
        for constraint in self._all:
            x, power, value = constraint
            if constraint not in self._rules:
                fault = f"where: the constraint on {x} is inconsistent with the others"
                yield Identity(subtract(raise_to(x, power), value), fault)
            for name in sorted(set(coordinates) - set(map(name_of, parts_of(x)))):
                fault = f"where: the constraint is inconsistent, as {x} does not depend on {name}"
                yield Identity(self._by(name)(value), fault)
        for a, b in combinations(self._rules, 2):
            if name_of(a.derivative) == name_of(b.derivative):
                orders = tuple(map(max, orders_of(a.derivative), orders_of(b.derivative)))
                meeting = undefined(name_of(a.derivative), parts_of(a.derivative), orders)
                fault = f"where: the constraints are inconsistent, or one is missing, at {meeting}"
                yield Identity(subtract(self._by_rule(a, orders), self._by_rule(b, orders)), fault)

    def _rule_for(self, x: Expression) -> Constraint | None:
        for rule in self._rules:
            leader = rule.derivative
            if name_of(leader) == name_of(x) and all(map(ge, orders_of(x), orders_of(leader))):
                return rule
        return None

    def _by_rule(self, rule: Constraint, orders: tuple[int, ...]) -> Expression:
        x, power, value = rule
        name, formal = name_of(x), parts_of(x)
        wanted = undefined(name, formal, orders)
        if wanted in self._open or len(self._open) > _DEEPEST:
            raise InputError(
                f"where: the constraints give {self._open[0]} in terms of itself; "
                "solve each for its highest derivative"
            )
        self._open.append(wanted)
        value = self(value)
        if power == 2:
            value = Expression("branch", (value, *formal), name, orders=orders_of(x))
        for variable, order, known in zip(formal, orders, orders_of(x)):
            for _ in range(order - known):
                value = self(self._by(name_of(variable))(value))
        self._open.pop()
        return value
