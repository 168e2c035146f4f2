"""Whether all roots of some polynomials lie in the open left half-plane, or the open unit disc.

Routh's test decides it from the coefficients, so a root on the boundary needs no tolerance.
The answer is for all values of the symbols that their assumptions allow.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import nullcontext, suppress
from itertools import accumulate, chain
from operator import mul

from casbridge.algorithms.parameters.region import is_everywhere
from casbridge.algorithms.parameters.regions import AllOf, region_where
from casbridge.algorithms.parameters.routh import from_disc, routh_column
from casbridge.backends.errors import Undecided, collected_warnings
from casbridge.backends.interface import Backend, Poly
from casbridge.backends.values import Polynomial, Scalar, domain_of, simplest
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.display import shown
from casbridge.backends.values.functions import (
    PI_NAMES,
    Atom,
    from_atoms,
    in_atoms,
    unknowns_in,
    variables_in,
    with_inner_names,
)
from casbridge.backends.values.signs import (
    counts_as_real,
    is_positive,
    is_real_variable,
    real_range,
)
from casbridge.backends.values.substitution import renamed
from casbridge.backends.values.symbols import Condition

_SECONDS = 5
_QUOTED = 80  # characters of Hurwitz's conditions that follow their solution


def are_stable(
    backend: Backend, monic: Sequence[Sequence[Scalar]], discrete: bool, positive: Sequence[str]
) -> bool | str:
    """True or False for all values of the symbols, or else their stable region as text."""
    conditions: list[Scalar] = []
    for coefficients in as_assumed(monic, positive):
        f = _real_multiple(backend, coefficients)
        degree, f = f.degree, from_disc(f) if discrete else f
        necessary = f.padded(degree + 1)
        if not all(map(_may_be_positive, necessary)):
            return False
        column = routh_column(f)
        if domain_of(column).parameters:  # Hurwitz's minors have no poles of their own
            column = list(map(simplest, accumulate(column[1:], mul)))[-2::-2]
        if not all(map(_may_be_positive, column)):
            return False
        conditions += [c for c in (*necessary[::-1], *column) if not is_positive(c)]
    if constants := [c for c in conditions if not unknowns_in(c)]:
        raise Undecided(f"cannot find the sign of {shown(constants[0])}")
    if not conditions:
        return True
    unsolved = " and ".join(dict.fromkeys(f"{shown(c)} > 0" for c in conditions))
    with suppress(Undecided):
        claim = AllOf([Condition(c, ">") for c in conditions])
        region = region_where(backend, claim, seconds=_SECONDS, one_turn=False)
        if not region or is_everywhere(region):
            return bool(region)
        solved = re.sub(r"\n +", "  ", str(region)).replace("\n", ", ")
        return solved + f"; that is, {unsolved}" * (solved != unsolved and len(unsolved) <= _QUOTED)
    return unsolved


def as_assumed(monic: Sequence[Sequence[Scalar]], positive: Sequence[str]) -> list[list[Scalar]]:
    """The polynomials, in symbols that range over the values which a verdict is about."""
    record = Assumptions(chain.from_iterable(monic))
    for name in record.names.keys() & {*positive} - {*PI_NAMES}:
        record.declare(name, ["positive"])
    presume_real(record, [renamed(c, record.names) for f in monic for c in f])
    return [[renamed(c, record.names) for c in coefficients] for coefficients in monic]


def _may_be_positive(x: Scalar) -> bool:
    return is_positive(x) is not False


def presume_real(record: Assumptions, values: Iterable[Scalar]) -> None:
    """Gains are real, so with one such as sqrt(k), k is taken to be positive. With two roots that
    does not follow, as sqrt(a)*sqrt(b) is real for negative a and b too, and there is a warning."""
    names = (name for x in values for name in with_inner_names(variables_in(in_atoms(x))))
    calls = [a for a in dict.fromkeys(names) if isinstance(a, Atom) and not is_real_variable(a)]
    for call in calls:
        with collected_warnings() if len(calls) == 1 else nullcontext():
            is_presumed = counts_as_real(from_atoms(Polynomial.variable(call)))
        if is_presumed and (bound := real_range(call)) is not None:
            record.require(Condition(bound, ">"))


def _real_multiple(backend: Backend, coefficients: Sequence[Scalar]) -> Poly:
    """Both regions are symmetric, so the conjugate roots may join the others."""
    mirrored = [c.conjugate() for c in coefficients]
    field = backend.field(domain_of(coefficients, mirrored))
    f, mirror = field.poly(coefficients), field.poly(mirrored)
    return f if f == mirror else f * mirror
