"""Checking anybody's answer, and records of ours that anyone can check. The checker is imported
when it is first needed."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from os import PathLike
from typing import Any

from casbridge._declaring.declaration import Declaration, declaration_of, unwrapped
from casbridge._verifying.verification import Judgement, Verification
from casbridge.backends.errors import InputError

__all__ = ["Judgement", "Verification", "certificate", "check", "load", "verify"]

_Record = Mapping[str, Any] | str | bytes | PathLike[str]
_MOST_DIGITS = 70


def check(
    function: Callable[..., object],
    *args: object,
    claim: object,
    digits: int | None = None,
    **options: Any,
) -> Judgement:
    """Whether ``claim`` is a right answer to ``function(*args, **options)``, whoever gave it.

    It is taken as its source gives it, and judged up to convention: order, scale, sign, choice of
    basis, ones above or below the diagonal. A decimal in text is right within one unit of its last
    digit, and a double within 10⁻¹² of the largest number beside it. With ``digits``, both must
    agree in so many digits of that largest number.

    >>> import casbridge
    >>> check(casbridge.jordan_form, "[1 2; 3 4]", claim="[-0.3723 0; 0 5.3723]")
    right to 5 digits (proof)
    >>> check(casbridge.smith_form, "[2 0; 0 3]", claim="[2 0; 0 3]").problems[0]
    'diagonal entry 1, which is 2, does not divide the next, 3'
    """
    from casbridge._verifying.claims import judged

    if digits is not None and (type(digits) is not int or not 0 < digits <= _MOST_DIGITS):
        raise InputError(f"digits must be an integer from 1 to {_MOST_DIGITS}, not {digits!r}")
    function, arguments, options = unwrapped(function, args, {**options, "claim": claim})
    claim = options.pop("claim")
    return judged(_declaration(function), (arguments, options), claim, digits)


def certificate(function: Callable[..., object], *args: object, **kwargs: Any) -> dict[str, Any]:
    """The answer of ``function(*args, **kwargs)`` as JSON data that ``verify`` can check.

    It has the keys of the command's ``--json``, and "inputs", "options", "backend",
    "casbridge_version" and "evidence".

    >>> import casbridge
    >>> record = certificate(casbridge.minpoly, [[2, 0], [0, 2]])
    >>> record["value"], record["inputs"]
    ('x - 2', [[['2', '0'], ['0', '2']]])
    """
    from casbridge._verifying.checking import certified

    function, arguments, kwargs = unwrapped(function, args, kwargs)
    declaration = _declaration(function)
    return certified(
        declaration, *declaration.answer(arguments, kwargs), kwargs.get("backend", "auto")
    )


def verify(record: _Record) -> Verification:
    """Whether a record from ``certificate`` is true: the dict, its JSON text, or a file's path.

    A file of many records holds if each does. A damaged record, or one without its inputs, raises
    ``InputError``. Sentences such as "reason" are not checked.

    >>> import casbridge
    >>> record = certificate(casbridge.charpoly, [[1, 2], [3, 4]])
    >>> verify(record)
    holds (proof)
    >>> verify({**record, "value": "x^2 - 5*x + 2"}).problems
    ('it is not the characteristic polynomial',)
    """
    from casbridge._input.reader import naming
    from casbridge._verifying.checking import checked
    from casbridge._verifying.records import records_in

    records = records_in(record)
    if len(records) == 1:
        return checked(records[0][1])
    found = []
    for k, (_, one) in enumerate(records, 1):
        with naming(f"record {k}"):
            found.append(checked(one))
    return Verification(
        "proof" if all(each.method == "proof" for each in found) else "recomputed",
        tuple(f"record {k}: {text}" for k, each in enumerate(found, 1) for text in each.problems),
        tuple(sorted({name for each in found for name in each.assumes})),
    )


def load(record: _Record) -> Any:
    """The result or value that a record states, with the record's own witnesses.

    It is computed again from the inputs. If that gives another answer, or a witness is false,
    ``InputError`` is raised.

    >>> import casbridge
    >>> load(certificate(casbridge.segre, "[1 1; 0 1]")) == casbridge.segre("[1 1; 0 1]")
    True
    """
    from casbridge._verifying.checking import checked
    from casbridge._verifying.rebuilding import rebuilt
    from casbridge._verifying.records import records_in, well_formed

    records = records_in(record)
    if len(records) > 1:
        raise InputError(f"load takes one record, not {len(records)}; give it one line at a time")
    found = rebuilt(well_formed(records[0][1]))
    problems = found.problems
    if not problems and found.has_other_witnesses:
        problems = list(checked(records[0][1]).problems)
    if problems:
        raise InputError(f"the record does not hold: {problems[0]}")
    return found.result


def _declaration(function: object) -> Declaration:
    if (declaration := declaration_of(function)) is None or not declaration.checks:
        name = getattr(function, "__name__", f"a {type(function).__name__}")
        raise InputError(f"{name} is none of casbridge's computing functions, such as jordan_form")
    return declaration
