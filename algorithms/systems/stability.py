"""Whether all roots of some polynomials lie in the open left half-plane, or the open unit disc.

Routh's test decides it from the coefficients, so a root on the boundary needs no tolerance.
The answer is for all values of the symbols that their assumptions allow.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from itertools import chain

from casbridge.backends.errors import Undecided, collected_warnings
from casbridge.backends.interface import Backend, Field, Poly
from casbridge.backends.values import Polynomial, Scalar, domain_of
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
    can_all_be_positive,
    counts_as_real,
    is_positive,
    is_real_variable,
    real_range,
)
from casbridge.backends.values.substitution import renamed
from casbridge.backends.values.symbols import Condition


def are_stable(
    backend: Backend, monic: Sequence[Sequence[Scalar]], discrete: bool, positive: Sequence[str]
) -> bool | str:
    """True or False for all values of the symbols, or else the conditions on them as text."""
    record = Assumptions(chain.from_iterable(monic))
    for name in record.names.keys() & {*positive} - {*PI_NAMES}:
        record.declare(name, ["positive"])
    presume_real(record, [renamed(c, record.names) for f in monic for c in f])
    necessary: list[Scalar] = []
    conditions: list[Scalar] = []
    for coefficients in monic:
        f = _real_multiple(backend, [renamed(c, record.names) for c in coefficients])
        degree, f = f.degree, _from_disc(f) if discrete else f
        necessary += f.padded(degree + 1)
        conditions += _routh(f)
    verdicts = [(c, is_positive(c)) for c in chain(conditions, necessary)]
    if any(verdict is False for _, verdict in verdicts):
        return False
    unsettled = [c for c, verdict in verdicts[: len(conditions)] if not verdict]
    if not can_all_be_positive(c for c, verdict in verdicts if not verdict):
        return False
    if constants := [c for c in unsettled if not unknowns_in(c)]:
        raise Undecided(f"cannot find the sign of {shown(constants[0])}")
    return " and ".join(dict.fromkeys(f"{shown(c)} > 0" for c in unsettled)) or True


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


def _from_disc(f: Poly) -> Poly:
    """(1 - s)ⁿ·f((1 + s)/(1 - s)), whose coefficients are positive if f is monic and stable."""
    field = Field.of(f)
    value, power = field.poly([]), field.poly([1])
    for c in reversed(f.coefficients()):
        value = value * field.poly([1, 1]) + power.scaled(c)
        power *= field.poly([1, -1])
    return value


def _routh(f: Poly) -> list[Scalar]:
    """The first column of Routh's table, up to its first zero. With a positive leading
    coefficient, f is stable just if the whole column is positive."""
    coefficients, n = f.coefficients(), f.degree
    upper = f.field.poly([0 if (n - k) % 2 else c for k, c in enumerate(coefficients)])
    lower, column = f - upper, [upper.leading]
    while upper.degree > 0:
        if lower.degree != upper.degree - 1:
            return [*column, 0]
        column.append(lower.leading)
        upper, lower = lower, upper % lower
    return column
