"""The roots of an irreducible polynomial with symbols, written out where that takes only numbers.

Those of x² - 2a² are ±√2·a. Any others are ``AlgebraicFunction``s.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from casbridge.backends.interface import Backend
from casbridge.backends.values import AlgebraicNumber, Domain, Polynomial, Scalar, divide, simplest
from casbridge.backends.values.algebraic import coordinates_of, field_of, substituted
from casbridge.backends.values.algebraic_function import FormalRoot
from casbridge.backends.values.functions import in_atoms
from casbridge.backends.values.joining import embed
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.substitution import substitute
from casbridge.backends.values.towers import principal_root, roots_of_irreducible

_HIGHEST_DEGREE = 12


def symbolic_roots(backend: Backend, domain: Domain, monic: Sequence[Scalar]) -> list[Scalar]:
    """A job. The polynomial is irreducible over the domain."""
    found = None
    if len(monic) == 2:
        found = [-monic[0]]
    elif len(monic) == 3:
        found = _by_the_formula(backend, domain, monic)
    elif len(monic) <= _HIGHEST_DEGREE + 1 and not domain.has_functions:
        found = _over_a_larger_field(backend, domain, monic)
    if found is not None:
        return sorted(map(simplest, found), key=str)
    return [FormalRoot(tuple(monic), k).element([0, 1]) for k in range(len(monic) - 1)]


def _by_the_formula(
    backend: Backend, domain: Domain, monic: Sequence[Scalar]
) -> list[Scalar] | None:
    """If the discriminant is a number times a square; for cos² - 1 that number is -1."""
    middle = divide(monic[1], -2)
    gap = simplest(middle * middle - monic[0])
    top, bottom = (p.terms[max(p.terms)] for p in fraction_parts(in_atoms(gap)))
    for number in [divide(top, bottom), divide(-top, bottom)][: 1 + domain.has_functions]:
        factors = backend.field(domain).poly([divide(-gap, number), 0, 1]).factor()
        if len(factors) == 2:
            root = min(
                (f.coefficient(0) for f, _ in factors),
                key=lambda x: str(x).count("-") + str(x).startswith("-"),
            )
            root = root * principal_root(number, 2)
            return [middle - root, middle + root]
    return None


def _over_a_larger_field(
    backend: Backend, domain: Domain, monic: Sequence[Scalar]
) -> list[Scalar] | None:
    """If the roots are rational functions over a number field, every specialization generates that
    field: two with discriminants in different square classes rule it out."""
    K, random = backend.native_field(Domain(domain.numbers)), Random(0)
    images = []
    for bound in (1, 3, 30, 60):  # small first, for the look of the roots
        point = {name: random.randint(1, bound) for name in domain.symbols}
        try:
            images.append(K.poly([substitute(c, point) for c in monic]))
        except ZeroDivisionError:
            continue
    images = [f for f in images if [k for _, k in f.factor()] == [1]]
    discriminants = [f.resultant(f.derivative()) for f in images]
    ratios = (K.poly([-d * discriminants[0], 0, 1]) for d in discriminants[1:])
    if len(images) < 2 or any(len(f.factor()) == 1 for f in ratios):
        return None
    roots = roots_of_irreducible(images[0].coefficients(), domain.numbers)
    field = field_of(roots[0])
    factors = backend.field(replace(domain, numbers=field)).poly(monic).factor()
    if not (linear := [f for f, _ in factors if f.degree == 1]):
        return None

    def conjugate(c: Scalar, root: AlgebraicNumber) -> Scalar:
        c = embed(c, field)
        is_on_top = isinstance(c, AlgebraicNumber) and field_of(c) == field
        return substituted(root, coordinates_of(c)) if is_on_top else c  # type: ignore[arg-type]

    parts = fraction_parts(-linear[0].coefficient(0))
    return [
        divide(
            *(
                Polynomial(p.variables, {e: conjugate(c, root) for e, c in p.terms.items()})
                for p in parts
            )
        )
        for root in roots
    ]
