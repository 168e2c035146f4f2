"""Building the formula of a closed form, with no factor 1 and no term 0."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from casbridge.backends.values.expression import (
    Expression,
    Operand,
    add,
    held,
    kind_of,
    multiply,
    parts_of,
    special,
)

Part = Operand
Table = Sequence[Sequence[Part]]


def call(head: str, *parts: Part) -> Expression:
    if head in ("exp", "cos", "sin", "power", "quotient"):
        return Expression(head, tuple(map(held, parts)))  # type: ignore[arg-type]
    return special(head, *map(held, parts))


def total(terms: Iterable[Part]) -> Part:
    kept = [term for term in terms if term]
    return add(*map(held, kept)) if len(kept) > 1 else kept[0] if kept else 0


def times(*factors: Part) -> Part:
    kept: list[Part] = []
    for factor in factors:
        if not factor:
            return 0
        if isinstance(factor, Expression) and kind_of(factor) == "product":
            kept += parts_of(factor)
        elif factor != 1:
            kept.append(factor)
    return multiply(*map(held, kept)) if len(kept) > 1 else kept[0] if kept else 1


def raised(base: Part, exponent: Part) -> Part:
    if base == 1 or not exponent:
        return 1
    return base if exponent == 1 else call("power", base, exponent)
