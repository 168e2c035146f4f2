"""Boolean combinations of conditions on the signs of integer polynomials in real variables."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

from casbridge.backends.plain.stored import stored

Signs = frozenset[int]
ZERO, EVERY_SIGN = frozenset({0}), frozenset({-1, 0, 1})


@stored("SignFactor")
@dataclass(frozen=True)
class Factor:
    """A polynomial in the ``names``, which all occur. Its ``terms`` descend."""

    names: tuple[str, ...]
    terms: tuple[tuple[tuple[int, ...], int], ...]

    @cached_property
    def degree(self) -> int:
        return max(sum(e) for e, _ in self.terms)

    @cached_property
    def _hash(self) -> int:
        return hash((self.names, self.terms))

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return Factor, (self.names, self.terms)  # the hash of a name differs between processes


@stored("SignOfProduct")
@dataclass(frozen=True)
class Sign:
    """The product of the ``factors`` has one of the ``signs``."""

    factors: tuple[Factor, ...]
    signs: Signs


@stored("SignsAll")
@dataclass(frozen=True)
class And:
    parts: tuple[Formula, ...]


@stored("SignsAny")
@dataclass(frozen=True)
class Or:
    parts: tuple[Formula, ...]


@stored("SignsNot")
@dataclass(frozen=True)
class Not:
    part: Formula


@stored("SignsCut")
@dataclass(frozen=True)
class Cut:
    """A symbol less a number has one of the ``signs``, which ``part`` says in polynomials.

    At that number, the symbol's coordinate ``name`` is real root ``position`` of the
    ``polynomial``; and an angle has the sign ``side``.
    """

    name: str
    polynomial: tuple[int, ...]
    position: int
    side: int
    signs: Signs
    part: Formula


Formula: TypeAlias = Sign | And | Or | Not | Cut
TRUE, FALSE = And(()), Or(())


def all_of(parts: Iterable[Formula]) -> Formula:
    flat = dict.fromkeys(x for p in parts for x in (p.parts if isinstance(p, And) else (p,)))
    return FALSE if FALSE in flat else next(iter(flat)) if len(flat) == 1 else And(tuple(flat))


def any_of(parts: Iterable[Formula]) -> Formula:
    flat = dict.fromkeys(x for p in parts for x in (p.parts if isinstance(p, Or) else (p,)))
    return TRUE if TRUE in flat else next(iter(flat)) if len(flat) == 1 else Or(tuple(flat))


def negated(formula: Formula) -> Formula:
    if isinstance(formula, Sign):
        return Sign(formula.factors, EVERY_SIGN - formula.signs)
    if formula in (TRUE, FALSE):
        return FALSE if formula == TRUE else TRUE
    return formula.part if isinstance(formula, Not) else Not(formula)


def holds_at(formula: Formula, sign: Callable[[Factor], int]) -> bool:
    match formula:
        case Sign(factors, signs):
            product = 1
            for f in factors:
                product = product and product * sign(f)
            return product in signs
        case And(parts):
            return all(holds_at(part, sign) for part in parts)
        case Or(parts):
            return any(holds_at(part, sign) for part in parts)
    return holds_at(formula.part, sign) != isinstance(formula, Not)


def signs_in(formula: Formula) -> Iterator[Sign]:
    if isinstance(formula, Sign):
        yield formula
    else:
        for part in formula.parts if isinstance(formula, And | Or) else (formula.part,):
            yield from signs_in(part)


def factors_in(*formulas: Formula) -> list[Factor]:
    return list(dict.fromkeys(f for x in formulas for sign in signs_in(x) for f in sign.factors))
