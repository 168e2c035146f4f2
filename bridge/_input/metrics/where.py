"""The equations in ``where``: definitions, constraints that give a derivative or its square, and
algebraic ones."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from os import PathLike
from typing import Any, NamedTuple

from casbridge._input.files import load
from casbridge._input.foreign import library_of
from casbridge._input.formats.scanning import split
from casbridge._input.function_names import is_reserved
from casbridge._input.grammar import quoted
from casbridge._input.metrics.algebra import negated, quadratic_terms, real_and_imaginary, times
from casbridge._input.metrics.reader import Definition, MetricReader
from casbridge._input.metrics.vocabulary import key, plain, words
from casbridge._input.printed.words import after_power, listed_names
from casbridge.algorithms.spacetime.constraints import Constraint, Identity
from casbridge.backends.errors import InputError
from casbridge.backends.values.expression import (
    ZERO,
    Expression,
    kind_of,
    name_of,
    nodes,
    orders_of,
    parts_of,
    raise_to,
    replaced,
    subtract,
    symbol,
)


class Equation(NamedTuple):
    left: object
    right: object

    def __str__(self) -> str:
        return f"{str(self.left).strip()} = {str(self.right).strip()}"


class Head(NamedTuple):
    """The left side of a definition: name(formal)^power."""

    name: str
    formal: tuple[str, ...]
    power: int


def statements(text: str) -> list[str]:
    """The plain text between commas, semicolons, "where" and "and", and the lines that have an
    equals sign. A full stop at the end is dropped."""
    pieces = [""]
    for line in re.split(r"\n|\\\\", text):
        pieces += [""] * _begins_equation(pieces[-1], line)
        pieces[-1] += f" {line}"
    text = re.sub(r"\b(?:where|with|and)\b|;", ",", ",".join(map(plain, pieces)))
    parts = (" ".join(part.split()).removesuffix(".").strip() for part in split(text, ","))
    return list(filter(None, parts))


def _begins_equation(before: str, line: str) -> bool:
    left, sign, _ = re.sub(r"\\q?quad|&", "", line).strip().partition("=")
    while (shorter := re.sub(r"\([^()]*\)", "", left)) != left:
        left = shorter
    is_whole = "=" in before and before.rstrip()[-1] not in "+-*/(=^"
    return (
        bool(sign)
        and is_whole
        and bool(re.match(r"[^-+*/]", left))
        and not re.search("[(),]", left)
    )


def equations_in(where: Any) -> Iterator[Equation]:
    if isinstance(where, PathLike):
        where = load(where)
    if isinstance(where, str):
        for statement in statements(where):
            sides = re.split(r"[:=]?=", statement)
            if len(sides) < 2 or re.search("[<>!]", statement):
                raise InputError(
                    f"{quoted(statement)} is not one equation such as f = 1 - 2*M/r"
                    + "; an inequality goes in assume=" * bool(re.search("[<>]", statement))
                )
            yield from (Equation(side, sides[-1]) for side in sides[:-1])
    elif isinstance(where, Mapping):
        yield from (Equation(*pair) for pair in where.items())
    elif getattr(where, "rel_op", None) == "==":
        yield Equation(where.lhs, where.rhs)
    elif isinstance(where, Iterable) and not isinstance(where, bytes):
        for item in where:
            yield from equations_in(item)
    elif where is not None and not (library_of(where) == "sympy" and where == True):  # noqa: E712
        raise InputError(f"{quoted(str(where))} is not an equation such as f = 1 - 2*M/r")


def head_of(equation: Equation) -> Head | None:
    """None if it is no definition."""
    left: Any = equation.left
    if not isinstance(left, str):
        power = 2 if getattr(left, "is_Pow", False) and left.exp == 2 else 1
        left = left.base if power == 2 else left
        if getattr(left, "is_Symbol", False):
            return Head(left.name, (), power)
        if hasattr(left, "name") and left.args and all(x.is_Symbol for x in left.args):
            return Head(left.name, tuple(x.name for x in left.args), power)
        return None
    items = words(plain(left))
    if not items or items[0].kind != "name" or items[0].text[0] == "∂":
        return None
    name, power, k = items[0].text, 1, 1
    formal: tuple[str, ...] = ()
    while k < len(items):
        if (end := after_power(items, k)) == k + 2 and power == 1:
            if [word.text for word in items[k + 1].inner or [items[k + 1]]] != ["2"]:
                return None
            power, k = 2, end
        elif (listed := listed_names(items[k])) and not formal and not is_reserved(name):
            formal, k = tuple(listed), k + 1
        else:
            return None
    return Head(name, formal, power)


def define(equations: Iterable[Equation], reader: MetricReader) -> list[Equation]:
    """Gives the reader the definitions, and returns the other equations."""
    others = []
    for equation in equations:
        head = head_of(equation)
        if head is None or key(head.name) in reader.definitions:
            others.append(equation)
        elif key(head.name) in reader.vocabulary.coordinates:
            raise InputError(f"{head.name} is a coordinate; give it a value in at=")
        elif len(set(map(key, head.formal))) < len(head.formal):
            raise InputError(f"the arguments of {head.name} must be different names")
        else:
            formal = tuple(symbol(reader.spelled(name)) for name in head.formal)
            reader.definitions[key(head.name)] = Definition(formal, head.power, equation.right)
            if formal:
                reader.vocabulary.calls[key(head.name)] = {head.formal}
    return others


def read_constraints(
    equations: Iterable[Equation], reader: MetricReader
) -> tuple[list[Constraint], list[Identity], list[Identity]]:
    """With what must hold already, and the algebraic equations that are still to be solved."""
    constraints, identities, algebraic = [], [], []
    arguments: dict[str, tuple[Expression, ...]] = {}
    for equation in equations:
        (left, left_im), (right, right_im) = (
            real_and_imaginary(reader.formula(x)) for x in equation
        )
        shown = f"where: {quoted(str(equation))}"
        if (left_im, right_im) != (ZERO, ZERO):
            identities.append(Identity(subtract(left_im, right_im), f"{shown} is not real"))
        if (found := _solved(left, right, equation)) is None:
            if head_of(equation):
                fault = f"{shown} is inconsistent with the definitions"
                identities.append(Identity(subtract(left, right), fault))
            else:
                fault = (
                    f"{shown} does not hold, and could not be solved for a name; solve it for one"
                )
                algebraic.append(Identity(subtract(left, right), fault))
            continue
        x, power, value = found
        formal = parts_of(x)
        if len({part for part in formal if kind_of(part) == "symbol"}) < len(formal):
            raise InputError(
                f"the arguments of {name_of(x)} in a constraint must be different symbols"
            )
        common = dict(zip(formal, arguments.setdefault(name_of(x), formal)))
        constraints.append(Constraint(replaced(x, common), power, replaced(value, common)))
    return constraints, identities, algebraic


def _solved(left: Expression, right: Expression, equation: Equation) -> Constraint | None:
    """For the derivative that stands alone on one side, or else for a highest one."""
    whole = subtract(left, right)
    present = [x for x in nodes([whole]) if any(orders_of(x))]
    if not present:
        return None
    for side, other in (left, right), (right, left):
        for x in present:
            higher = (y for y in nodes([other]) if name_of(y) == name_of(x) and parts_of(y))
            if side in (x, raise_to(x, 2)) and not any(_is_above(y, x) for y in higher):
                return Constraint(x, 1 if side == x else 2, other)
        if len(present) > 1:
            break
    top = max(sum(orders_of(x)) for x in present)
    for x in sorted(present, key=lambda x: (orders_of(x), name_of(x)), reverse=True):
        terms = quadratic_terms(whole, [x]) if sum(orders_of(x)) == top else None
        if terms and len(leading := set(terms) - {()}) == 1:
            (monomial,) = leading
            value = times(negated(terms.get((), ZERO)), raise_to(terms[monomial], -1))
            return Constraint(x, len(monomial), value)
    raise InputError(f"solve {quoted(str(equation))} for a derivative or for its square")


def _is_above(y: Expression, x: Expression) -> bool:
    return all(a >= b for a, b in zip(orders_of(y), orders_of(x)))
