"""The name of a symbol, which carries what is assumed of it.

It is a ``str``, so it passes through every engine, pickle and helper process with its value.
Two names with the same text are one symbol, and where they meet their assumptions add up.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from casbridge.backends.errors import InputError
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.scalar import Scalar

Signs = frozenset[int]
ANY_SIGN, POSITIVE, NEGATIVE = frozenset({-1, 0, 1}), frozenset({1}), frozenset({-1})
NONNEGATIVE, NONPOSITIVE, NONZERO = ANY_SIGN - NEGATIVE, ANY_SIGN - POSITIVE, POSITIVE | NEGATIVE
RELATIONS = {">": POSITIVE, "<": NEGATIVE, ">=": NONNEGATIVE, "<=": NONPOSITIVE, "!=": NONZERO}
SIGN_FACTS = dict(
    zip(("positive", "negative", "nonnegative", "nonpositive", "nonzero"), RELATIONS.values())
)
FACTS = (*SIGN_FACTS, "integer", "rational", "real", "imaginary", "complex")
CONJUGATED = "conjugated"  # the fact that it has stood under conj, re or im
_OF_REAL_NUMBERS = frozenset(FACTS) - {"nonzero", "imaginary", "complex"}
PI_NAMES = ("pi", "Pi", "π")


@stored("SignCondition")
@dataclass(frozen=True, eq=False)
class Condition:
    """``value relation 0``, where the relation is one of ``RELATIONS``."""

    value: Scalar
    relation: str

    @cached_property
    def text(self) -> str:
        return f"{self.value} {self.relation} 0"


@stored("SymbolName")
class SymbolName(str):
    """``declared`` holds words of ``FACTS``, and ``conditions`` all others that name the symbol.

    One from SymPy has, for the way back, its ``assumptions`` there; and as its ``origin`` the
    name and any index of a ``Dummy``, if it had to be renamed; or for an entry of a
    ``MatrixSymbol``, the name of that with its shape, the row and the column. One that stands
    for a call of an undefined function has that formula.
    """

    assumptions: tuple[tuple[str, bool], ...] = ()
    origin: tuple[str, Any] | None = None
    declared: frozenset[str] = frozenset()
    conditions: tuple[Condition, ...] = ()


def from_sympy(name: str, assumptions: dict[str, bool], dummy: int | None = None) -> SymbolName:
    """A ``Dummy`` differs from every other symbol, and ``Symbol("pi")`` from the number."""
    text = f"{name}_{dummy}" if dummy is not None else f"{name}_" if name in PI_NAMES else name
    made = SymbolName(text)
    made.assumptions = tuple(sorted(assumptions.items()))
    made.origin = None if text == name else (name, dummy)
    return made


def declared(name: str, facts: Iterable[str], conditions: Iterable[Condition] = ()) -> SymbolName:
    """The name with more that is assumed of it."""
    made = SymbolName(name)
    if isinstance(name, SymbolName):
        vars(made).update(vars(name))
    made.declared |= frozenset(facts)
    made.conditions = tuple({c.text: c for c in (*made.conditions, *conditions)}.values())
    known = facts_of(made)
    if not signs_declared(made) or {"real", "imaginary"} <= known:
        words = " and ".join(fact for fact in FACTS if fact in known - {"real"} or len(known) < 3)
        raise InputError(f"{name} cannot be {words} at once")
    return made


def without_conditions(name: str) -> str:
    """With its facts alone."""
    made = declared(name, ())
    made.conditions = ()
    return made


def merged(first: str, second: str) -> str:
    """Of two names with the same text."""
    if first is second or type(second) is str:
        return first
    if not (isinstance(first, SymbolName) and isinstance(second, SymbolName)):
        # Of two calls, that which knows more of its symbols.
        weights = [getattr(name, "weight", ()) for name in (first, second)]
        return second if type(first) is str or weights[1] > weights[0] else first
    if meaning(first) == meaning(second):
        return first
    if second.assumptions and not first.assumptions:
        first, second = second, first
    further = facts_of(second) - facts_of(first) | second.declared
    return declared(first, further, second.conditions)


def meaning(name: str) -> tuple[object, ...]:
    """What sets it apart from other names with the same text: the key for a cache."""
    if not isinstance(name, SymbolName):
        return getattr(name, "weight", ())
    return name.assumptions, name.origin, name.declared, frozenset(c.text for c in name.conditions)


def facts_of(name: str) -> frozenset[str]:
    """All that is declared, here or in SymPy, with "real" and "rational" where they follow."""
    if not isinstance(name, SymbolName):
        return frozenset()
    facts = {*name.declared, *(fact for fact, holds in name.assumptions if holds and fact in FACTS)}
    facts |= {"complex"} if ("real", False) in name.assumptions else set()
    facts |= {"rational"} if "integer" in facts else set()
    if facts & _OF_REAL_NUMBERS:
        facts = facts - {"complex", CONJUGATED} | {"real"}
    return frozenset(facts)


def is_complex(name: str) -> bool:
    """A symbol is real unless it is declared otherwise, or has stood under conj, re or im."""
    return not facts_of(name).isdisjoint(("complex", "imaginary", CONJUGATED))


def signs_declared(name: str) -> Signs:
    """Those that the facts leave to a real symbol."""
    return ANY_SIGN.intersection(*(SIGN_FACTS.get(fact, ANY_SIGN) for fact in facts_of(name)))
