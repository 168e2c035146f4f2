"""Shortcuts for values that are the same polynomial at every root of one modulus, as the columns
of a Jordan transform are. They spare the tower of all those roots, whose degree is n!."""

from __future__ import annotations

from collections.abc import Sequence

from casbridge.backends.values.algebraic import (
    AlgebraicNumber,
    NumberField,
    coordinates_of,
    field_of,
    is_quotient,
)
from casbridge.backends.values.newton import power_sums
from casbridge.backends.values.scalar import Scalar, is_number
from casbridge.backends.values.triangular import Deflated, lowered, spelling


def families(vectors: Sequence[Sequence[Scalar]]) -> list[list[int]]:
    """The positions of each complete set of conjugate vectors, of degree above 2."""
    found: dict[object, dict[NumberField, int]] = {}
    for k, vector in enumerate(vectors):
        if all(is_number(x) and not is_quotient(x) for x in vector):
            field = top_field(vector)
            if len(field.modulus) > 3 and all(field.extends(field_of(x)) for x in vector):
                text = " ".join(spelling(c) for x in vector for c in coefficients_in(x, field))
                found.setdefault((field.base, field.modulus_key, text), {})[field] = k
    complete = (
        roots for roots in found.values() if len(roots) == len(next(iter(roots)).modulus) - 1
    )
    return [list(roots.values()) for roots in complete if _are_apart(list(roots))]


def top_field(vector: Sequence[Scalar]) -> NumberField:
    return max(map(field_of, vector), key=lambda field: field.depth)


def coefficients_in(x: Scalar, field: NumberField) -> Sequence[Scalar]:
    """Of a number of the field, as a polynomial in its generator."""
    if isinstance(x, AlgebraicNumber) and field_of(x) == field:
        return coordinates_of(x)
    return [lowered(x), *[0] * (len(field.modulus) - 2)]


def total(terms: Sequence[Scalar]) -> Scalar:
    """The sum, in which each complete set of conjugates is a trace."""
    if len({field_of(x) for x in terms if len(field_of(x).modulus) > 3}) <= 2:
        return sum(terms)
    by_roots: dict[frozenset[object], Scalar] = {}
    for x in terms:
        roots = frozenset(s.name for s in field_of(x).levels if len(s.source.modulus) > 3)
        by_roots[roots] = by_roots.get(roots, 0) + x
    parts = [part for x in by_roots.values() for part in _one_root_each(x)]
    rest = dict(enumerate(parts))
    traces: list[Scalar] = []
    for family in families([[x] for x in parts]):
        x, *_ = [rest.pop(k) for k in family]
        sums = power_sums(field_of(x).modulus, len(family))
        traces += [c * s for c, s in zip(coefficients_in(x, field_of(x)), sums)]
    return sum([*traces, *rest.values()])


def _one_root_each(x: Scalar) -> list[Scalar]:
    """c + f(α) + g(β) as these three terms, for two roots of one polynomial, such as a real
    Jordan form gives; c + f(α) as two, so that constants do not hide that terms are conjugate."""
    if not is_number(x) or is_quotient(x) or (below := field_of(x := lowered(x)).base) is None:
        return [x]
    field = field_of(x)
    constant, *g = coefficients_in(x, field)
    polynomials = {field.source: g}
    if isinstance(m := field.modulus, Deflated) and len(m) == len(below.modulus) - 1 > 3:
        # β's modulus has reduced the highest power of β, and left its trace in the next one.
        lead = -coefficients_in(g[-1], below)[1]
        constant, *g = (lowered(c + lead * m[k]) for k, c in enumerate([constant, *g]))
        constant, *f = coefficients_in(constant, below)
        polynomials = {below.source: f, field.source: [*g, lead]}
    if not all(
        K.base is not None and K.base.extends(field_of(c))
        for K, f in polynomials.items()
        for c in f
    ):
        return [x]
    return [constant, *(K.element([0, *f]) for K, f in polynomials.items())]


def _are_apart(fields: Sequence[NumberField]) -> bool:
    """One root may go by two names."""
    discs = [field.ball(256) for field in fields]
    return not any(a.meets(b) for k, a in enumerate(discs) for b in discs[:k])
