"""From a record to its result: the question is answered again, and the two are compared."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from math import isclose
from typing import Any, NamedTuple

from casbridge._checker.record import ENVELOPE, PROSE
from casbridge._declaring.declaration import Declaration
from casbridge._declaring.lookup import declaration_named
from casbridge._input.grammar import quoted
from casbridge._input.reader import Reader, naming
from casbridge._output.json_output import encode, named_parts
from casbridge._verifying.witnesses import intruders
from casbridge.algorithms.layout import details
from casbridge.algorithms.results import Question, Result, generic_note
from casbridge.backends.errors import InputError, collected_warnings
from casbridge.backends.running.choice import backend_names, is_available
from casbridge.backends.values import Matrix
from casbridge.backends.values.scalar import SCALAR_TYPES
from casbridge.backends.values.symbols import PI_NAMES


class Rebuilt(NamedTuple):
    """The ``result`` has the record's own witnesses. It is the record's if there is no problem."""

    declaration: Declaration
    question: Question
    result: object
    problems: list[str]
    has_other_witnesses: bool = False  # than the function's; nothing has checked them yet


def rebuilt(record: dict[str, Any]) -> Rebuilt:
    declaration, record = declaration_named(record["command"]), _without_generic_pi(record)
    declaration.vet(record["inputs"])
    options = {name: x for name, x in record["options"].items() if name != "backend"}
    try:
        question = declaration.question(record["inputs"], options)
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise InputError(f"the record's inputs and options do not fit together: {error}") from None
    # The same engine makes the same choices, in parts that are not unique.
    engine = record["backend"]
    engine = engine if engine in backend_names() and is_available(engine) else "auto"
    with collected_warnings():
        _, result = declaration.answer(question.inputs, {**question.options, "backend": engine})
        true = {**named_parts(result), **declaration.note(question)}
        check = declaration.check_for(question)
        silent = {*PROSE, *check.left_open(record)}
        if unknown := sorted(record.keys() - true.keys() - ENVELOPE - silent):
            problem = f"the record states {quoted(unknown[0])}, which is no part of this answer"
            return Rebuilt(declaration, question, result, [problem])
        problems, own = [], {}
        for key, part in true.items():
            is_optional = key in check.added or (key == "assumes" and not part)
            if key in silent or (key not in record and is_optional):
                continue
            if key not in record:
                problems.append(f'the record leaves out "{key}"')
            elif _agrees(record[key], part) or (key == "assumes" and _lists(record[key], part)):
                continue
            elif key in check.witnesses:
                with naming(key):
                    own[key] = record[key] if check.restated else _read_like(part, record[key])
            else:
                problems.append(f'"{key}" is not what the inputs give')
        if own and not check.restated:
            known = [question.inputs, question.options, [true[key] for key in own]]
            problems += intruders(own, known, check.is_over_complex)
    if not problems and own:
        try:
            result = (check.restated or _with)(result, own)
            if added := sorted(record.keys() & {*check.added} - silent):
                true = dict(named_parts(result))  # these may follow the witnesses
                unfit = (key for key in added if not _agrees(record[key], true[key]))
                problems += (f'"{key}" does not fit the rest of the record' for key in unfit)
        except (LookupError, TypeError, ValueError):
            problems.append(" or ".join(f'"{key}"' for key in own) + " is not what the inputs give")
    return Rebuilt(declaration, question, result, problems, bool(own))


def _without_generic_pi(record: dict[str, Any]) -> dict[str, Any]:
    """Earlier releases listed π among the symbols for which an answer is generic."""
    if not (listed := re.fullmatch("for generic (.*?);.*", str(record.get("generic")))):
        return record
    others = {key: x for key, x in record.items() if key != "generic"}
    return (
        {**others, **generic_note(listed[1].split(", "))}
        if {*PI_NAMES} & {*listed[1].split(", ")}
        else record
    )


def _with(result: Any, witnesses: dict[str, object]) -> object:
    if isinstance(result, Result) and is_dataclass(result):
        names = {field.name for field in fields(result)}
        if "_transforms" in names and "left" not in names:  # one field holds the two
            pair = (witnesses.get(key, getattr(result, key)) for key in ("left", "right"))
            others = {k: x for k, x in witnesses.items() if k not in ("left", "right")}
            witnesses = {**others, "_transforms": tuple(pair)}
        return replace(result, **{k if k in names else f"_{k}": x for k, x in witnesses.items()})
    if list(witnesses) != ["value"]:
        raise TypeError
    return witnesses["value"]


def _lists(stated: object, needed: Any) -> bool:
    """A record may assume more than it needs."""
    is_text = isinstance(stated, list) and all(isinstance(x, str) for x in stated)
    return is_text and set(needed) <= set(stated)  # type: ignore[call-overload]


def _agrees(stated: object, true: object) -> bool:
    """Exact values are compared as values, since each has many spellings."""
    if isinstance(true, Result):
        true = details(true, witnesses=True)
    if isinstance(true, Mapping):
        parts = {str(key): part for key, part in true.items() if key not in PROSE}
        return (
            isinstance(stated, dict)
            and stated.keys() - PROSE == parts.keys()
            and all(_agrees(stated[key], part) for key, part in parts.items())
        )
    if isinstance(true, list | tuple | Matrix):
        items = list(true)
        fits = isinstance(stated, list) and len(stated) == len(items)
        return fits and all(map(_agrees, stated, items))  # type: ignore[call-overload]
    if isinstance(true, str):  # also a symbol's name, which carries its assumptions
        return isinstance(stated, str) and stated == true
    if isinstance(true, float):
        return isinstance(stated, float) and isclose(stated, true, rel_tol=1e-14)
    if isinstance(true, bool) or not isinstance(true, SCALAR_TYPES):
        return type(stated) is type(written := encode(true)) and stated == written
    if stated == encode(true):
        return True
    try:
        return type(stated) in (str, int) and bool(Reader().scalar(stated) == true)
    except InputError:
        return False


def _read_like(model: object, stated: object) -> object:
    """The stated witness, in the types that the function's own has."""
    if stated is None:
        return None
    if isinstance(model, str) and isinstance(stated, str):
        return stated
    if isinstance(model, SCALAR_TYPES):
        return Reader().scalar(stated)
    if not isinstance(stated, list):
        raise InputError("it must be a list")
    if isinstance(model, list | tuple):
        models = [*model, *[model[-1] if model else None] * len(stated)]
        items = list(map(_read_like, models, stated))
        return items if isinstance(model, list) else tuple(items)
    return Reader().matrix(stated) if any(stated) else Matrix([()] * len(stated))
