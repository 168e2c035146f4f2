"""The language of ``assume=``: "a > 0, 0 < p < 1, z is complex, n is integer"."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from casbridge._input.declarations import IMAGINARY_NAMES, declaring, uncounted
from casbridge._input.foreign import library_of
from casbridge._input.formats.scanning import split
from casbridge._input.grammar import quoted
from casbridge._input.reader import Reader, naming
from casbridge.backends.errors import InputError
from casbridge.backends.values import Element, Matrix, Scalar, simplest
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.expression import Expression, nodes, number_of
from casbridge.backends.values.matrix import is_rational
from casbridge.backends.values.signs import holds, is_proven_real, is_real
from casbridge.backends.values.substitution import renamed
from casbridge.backends.values.symbols import (
    FACTS,
    PI_NAMES,
    RELATIONS,
    Condition,
    declared,
    facts_of,
    from_sympy,
    is_complex,
)

Relation = tuple[Any, str, Any]
_SEPARATORS = re.compile(r"\band\b|[;\n]")
_DECLARATION = re.compile(r"(\S+) is (?:an? )?([a-z ]+)")
_RELATION = re.compile("([<>]=?|!=)")
_SPELLINGS = {"≥": ">=", "≤": "<=", "≠": "!=", "⩾": ">=", "⩽": "<="}


@contextmanager
def assuming(assume: object) -> Iterator[None]:
    """Whatever is read inside the block has these assumptions, and those of outer blocks. A name
    that nothing read inside has held raises ``InputError`` at the end."""
    if assume is None:
        yield
        return
    record = read_assumptions(assume)
    with declaring(record) as seen:
        yield
    if absent := sorted(record.names.keys() - seen - {*PI_NAMES}):
        verb = "does" if len(absent) == 1 else "do"
        raise InputError(f"assume: {', '.join(absent)} {verb} not occur in the input")


@contextmanager
def declaring_positive(names: Iterable[str]) -> Iterator[None]:
    """For ``positive=``, whose symbols go to SymPy without assumptions, and may be absent."""
    record = Assumptions()
    for name in names:
        if name not in PI_NAMES:
            own = getattr(name, "assumptions", ())
            record.declare(name if own else from_sympy(name, {"commutative": True}), ["positive"])
    with declaring(record):
        yield


def declarations_of(*values: object) -> str:
    """Text for ``assume=`` that says what these matrices and scalars, also inside lists, tuples
    and mappings, carry. It is empty if they carry nothing."""
    return str(Assumptions(scalars_in(values)))


def read_assumptions(assume: object) -> Assumptions:
    """From text, SymPy's relations, or a list of them."""
    record = Assumptions()
    with naming("assume"):
        facts, relations = statements_of(assume)
        for name, words in facts:
            if name in PI_NAMES:
                raise InputError(f"{name} is the number; give a symbol another name")
            record.declare(name, words)
        with uncounted(), declaring(record):
            reader = Reader(None, IMAGINARY_NAMES)
            sides = [[reader.scalar(x) for x in (left, right)] for left, _, right in relations]
        for (left, right), (_, relation, _) in zip(sides, relations):
            impose(record, Condition(simplest(left - right), relation))
        record.spread()
        for condition in record.conditions:
            if (
                holds(
                    Condition(
                        renamed(condition.value, _without(record, condition)), condition.relation
                    )
                )
                is False
            ):
                raise InputError(f"{condition.text} contradicts the other assumptions")
    return record


def impose(record: Assumptions, condition: Condition) -> None:
    if condition.relation != "!=" and not is_proven_real(condition.value):
        names = Assumptions([condition.value]).names
        if any(map(is_complex, names.values())) or is_real(condition.value) is False:
            raise InputError(f"{condition.value} is not real, so it has no sign")
    if holds(condition) is False:
        raise InputError(f"{condition.text} holds nowhere")
    record.require(condition)


def _without(record: Assumptions, condition: Condition) -> dict[str, str]:
    """The names, with all that is assumed of them but this."""
    others = [c for c in record.conditions if c.text != condition.text]
    return {text: declared(text, facts_of(name), others) for text, name in record.names.items()}


def statements_of(assume: Any) -> tuple[list[tuple[str, list[str]]], list[Relation]]:
    """The names with their facts, and the relations as (left, sign, right), still unread."""
    facts = []
    relations: list[Relation] = []
    for item in _items(assume):
        chain: list[Any] = []
        if isinstance(item, str):
            if re.search(r"\bor\b", item):
                raise InputError('it takes no "or"; ask for one alternative at a time')
            if match := _DECLARATION.fullmatch(item):
                if not set(words := match[2].split()) <= set(FACTS):
                    raise InputError(f"a symbol may be declared {', '.join(FACTS)}")
                facts.append((match[1], words))
                continue
            chain = _RELATION.split(item)
        elif getattr(item, "rel_op", None) in RELATIONS:
            chain = [item.lhs, item.rel_op, item.rhs]
        elif library_of(item) == "sympy" and item == True:  # noqa: E712
            continue  # SymPy has already seen that it holds
        if len(chain) < 3:
            raise InputError(
                f"{quoted(str(item))} is not an inequality such as a > 0, or a statement such as "
                "z is complex"
            )
        relations += zip(chain[::2], chain[1::2], chain[2::2])
    return facts, relations


def _items(assume: Any) -> Iterator[Any]:
    if isinstance(assume, str):
        text = _SEPARATORS.sub(",", assume.translate(str.maketrans(_SPELLINGS)))
        yield from filter(None, (" ".join(part.split()) for part in split(text, ",")))
    elif isinstance(assume, list | tuple | set) or type(assume).__name__ == "And":
        for item in getattr(assume, "args", assume):
            yield from _items(item)
    elif assume is not None:
        yield assume


def scalars_in(values: Iterable[object]) -> Iterator[Scalar]:
    for x in values:
        if isinstance(x, Element):
            yield x
        elif isinstance(x, Expression):
            yield from scalars_in(map(number_of, nodes([x])))
        elif isinstance(x, list | tuple | Mapping) or (
            isinstance(x, Matrix) and not is_rational(x)
        ):
            yield from scalars_in(x.values() if isinstance(x, Mapping) else x)
