"""The one rule for a stranger's witness: it lies in the field of the question and its answer.

The second methods rely on it. To them a symbol is real and generic, and any number is a unit.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from casbridge._input.assumptions import scalars_in
from casbridge.backends.values import Domain, domain_of
from casbridge.backends.values.functions import Atom, symbols_in
from casbridge.backends.values.signs import is_real_variable
from casbridge.backends.values.symbols import PI_NAMES

_SINGLE_VALUED = ("exp", "cos", "sin", "conj")


def intruders(
    witnesses: Mapping[str, object], known: object, is_over_complex: bool
) -> Iterator[str]:
    """``known`` holds the inputs and casbridge's own answer. Over the complex numbers any constant
    is allowed, and any function of the known symbols that is real or has no branches."""
    own = list(scalars_in([known]))
    symbols = {name for x in own for name in symbols_in(x)}
    for key, witness in witnesses.items():
        entries = list(scalars_in([witness]))
        new = {name for x in entries for name in symbols_in(x)} - symbols
        if new := new - {*PI_NAMES} if is_over_complex else new:
            yield f'"{key}" has the symbol {min(new)}, which the question has not'
            continue
        atoms = {name for x in own for name in domain_of([x]).symbols}
        for name in sorted({name for x in entries for name in domain_of([x]).symbols} - atoms):
            is_tame = isinstance(name, Atom) and name.kind in _SINGLE_VALUED
            if not (is_over_complex or atoms - symbols) or not (is_tame or is_real_variable(name)):
                yield f'"{key}" has {name}, which lies outside the field of the question'
        if not is_over_complex:
            field = domain_of(own).numbers
            if domain_of(own, entries).numbers.degree > field.degree:
                yield f'"{key}" has a number outside {Domain(field)}, the field of the question'
