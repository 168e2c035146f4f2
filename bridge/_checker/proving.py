"""Finding the proof for a record, and running it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any, NamedTuple

from casbridge._checker.formulas import Limits
from casbridge._checker.outcomes import Beyond, require
from casbridge._checker.record import Record

_PROOFS = "casbridge._checker.proofs"


class Proof(NamedTuple):
    """``check(record)`` returns if the whole answer is true, with any hypotheses that it needs.

    It is tried on the records of the ``command`` that set no option outside ``options``. It raises
    ``Beyond`` for a case that it does not cover, and the next proof is tried. If the inputs are
    real, the witnesses ``in_field`` must be so too.
    """

    command: str
    check: Callable[[Record], Iterable[str] | None]
    options: Collection[str] = ()
    in_field: Collection[str] = (
        "transform",
        "left",
        "right",
        "particular",
        "kernel",
        "obstruction",
    )


def prove(data: dict[str, Any], limits: Limits) -> tuple[str, ...]:
    """The hypotheses under which the record is proven; or one of the exceptions in ``outcomes``."""
    for proof in _proofs():
        if proof.command != data["command"]:
            continue
        record = Record(data, limits)
        if any(name not in proof.options for name in record.options):
            continue
        try:
            needed = tuple(proof.check(record) or ())
        except Beyond:
            continue
        stated = [part.text() for part in record["assumes"]] if "assumes" in record else []
        require(set(needed) <= set(stated), f"the record omits that it assumes {', '.join(needed)}")
        for key in proof.in_field if "inputs" not in record.complex_keys else ():
            require(
                key not in record.complex_keys, f'"{key}" lies outside Q, the field of the question'
            )
        if not record.unread():
            return tuple(dict.fromkeys([*needed, *record.hypotheses]))
    raise Beyond


@cache
def _proofs() -> list[Proof]:
    found = iter_modules(import_module(_PROOFS).__path__)
    subjects = (import_module(f"{_PROOFS}.{subject.name}") for subject in found)
    return [proof for subject in subjects for proof in getattr(subject, "PROOFS", ())]
