"""The functions f of which a closed form gives f(A)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import NamedTuple

from casbridge.algorithms.functions.resolvent import PrincipalPart
from casbridge.backends.generic.elementary.calculus import Derivative
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Polynomial, Scalar
from casbridge.backends.values.expression import (
    Expression,
    held,
    kind_of,
    multiply,
    name_of,
    nodes,
    parts_of,
    rational_of,
    symbol,
)
from casbridge.backends.values.scalar import power
from casbridge.backends.values.symbols import declared

# The argument of f. No symbol that is read has this name.
ARGUMENT = declared("·", ["complex"])
X = symbol(ARGUMENT)


@stored("Exponential")
class Exponential(NamedTuple):
    """f(x) = e^(rate·t·x); without a variable, t is 1."""

    variable: str | None
    rate: Scalar = 1

    def derivative(self, k: int) -> Expression:
        t = self.rate * Polynomial.variable(self.variable) if self.variable else self.rate
        return multiply(held(power(t, k)), Expression("exp", (multiply(held(t), X),)))


@stored("Power")
class Power(NamedTuple):
    """f(x) = x^(step·n + shift), for an integer n so large that the eigenvalue 0 has no share."""

    variable: str
    step: int = 1
    shift: int = 0

    def derivative(self, k: int) -> Expression:
        n = Polynomial.variable(self.variable) * self.step + self.shift
        return multiply(held(prod(n - j for j in range(k))), Expression("power", (X, held(n - k))))


@stored("AnalyticFunction")
@dataclass(frozen=True)
class Analytic:
    """Any ``formula`` in X, whose other parts are values. ``variable`` is its only symbol besides
    those of A, if it has just one."""

    variable: str | None
    formula: Expression

    def __eq__(self, other: object) -> bool:
        return repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def derivative(self, k: int) -> Expression:
        while len(known := self._derivatives) <= k:
            known.append(Derivative(ARGUMENT)(known[-1]))
        return known[k]

    @cached_property
    def _derivatives(self) -> list[Expression]:
        return [self.formula]


Function = Exponential | Power | Analytic


def has_share(function: Function, part: PrincipalPart) -> bool:
    return not isinstance(function, Power) or part.factor != [0, 1]


def is_entire(function: Function) -> bool:
    """Whether it is evidently defined everywhere."""
    return all(
        (name_of(y) or kind_of(y)) in ("sum", "product", "exp", "cos", "sin", "cosh", "sinh", "erf")
        or (_whole_exponent(y) or 0) > 0
        for y in _calls(function)
    )


def is_rational(function: Function) -> bool:
    """Whether it is a quotient of polynomials."""
    return all(kind_of(y) in ("sum", "product") or _whole_exponent(y) for y in _calls(function))


def _calls(function: Function) -> Iterator[Expression]:
    return filter(parts_of, nodes([function.derivative(0)]))


def _whole_exponent(x: Expression) -> int | None:
    exponent = rational_of(parts_of(x)[1]) if kind_of(x) == "power" else None
    return exponent if isinstance(exponent, int) else None
