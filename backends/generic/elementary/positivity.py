"""Proofs that a polynomial in the generators never changes sign. None of them is complete."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from random import Random
from typing import cast

from casbridge.backends.generic.elementary.points import assumed_sign, assumptions_on, constant_sign
from casbridge.backends.generic.elementary.quotients import Algebra, Generator
from casbridge.backends.generic.semialgebraic.search import signs_taken
from casbridge.backends.interface import Backend, MPoly
from casbridge.backends.values import Polynomial, Scalar, divide
from casbridge.backends.values.algebraic import sign
from casbridge.backends.values.expression import name_of
from casbridge.backends.values.symbols import NONZERO, declared

_MOST_TERMS = 400  # past this a proof is unlikely, and the search for one is slow
_MOST_TERMS_TO_READ = 20_000


def proven_sign(algebra: Algebra, poly: MPoly, chosen: Mapping[int, int]) -> int:
    """1 if the polynomial is proven never negative, -1 if never positive, else 0.

    ``chosen`` gives the signs that some factors have in the region at hand.
    """
    if poly.term_count > _MOST_TERMS_TO_READ:
        return 0
    signs = {g.index: chosen.get(g.index) or _own_sign(g) for g in algebra.generators}
    if found := _by_terms(algebra, poly, signs):
        return found
    if poly.term_count > _MOST_TERMS:
        return 0
    for generator in reversed(algebra.generators):
        if not generator.constant and generator.kind == "root":
            poly = _radicand_eliminated(algebra, poly, generator)
    if found := _with_angles(algebra, poly, signs):
        return found
    facts = [algebra.factors[k].scaled(s) for k, s in chosen.items() if k >= algebra.ring.size]
    changed = _in_terms_of(algebra, poly, facts, signs)
    return 0 if changed is poly else _with_angles(algebra, changed, signs)


def _with_angles(algebra: Algebra, poly: MPoly, signs: Mapping[int, int]) -> int:
    if found := _by_factors(algebra, poly, signs):
        return found
    signs = dict(signs)
    angles = [g.index for g in algebra.generators if g.kind == "cos" and not g.constant]
    free = poly
    for k in angles:
        free = _half_angle(algebra, free, k)
        signs[k] = signs[k + 1]  # tan(θ/2) has the sign of sin θ
    return 0 if free is poly else _by_factors(algebra, free, signs)


def never_vanishes(algebra: Algebra, poly: MPoly) -> bool:
    """Whether a nonzero polynomial evidently has no zero: its terms have one sign, and one of
    them has no zero."""
    strict = {g.index for g in algebra.generators if _is_never_zero(g)}
    if all(g.constant for g in algebra.generators_in(poly)):
        return True
    signs = {g.index: _own_sign(g) for g in algebra.generators}
    if poly.term_count > _MOST_TERMS or not _by_terms(algebra, poly, signs):
        return False
    return any(all(k in strict for k, e in enumerate(exponents) if e) for exponents in poly.terms())


def _own_sign(generator: Generator) -> int:
    if generator.kind == "variable":
        return assumed_sign(generator.expression)
    return int(generator.kind in ("exp", "root") or name_of(generator.expression) == "besselk")


def _is_never_zero(generator: Generator) -> bool:
    if generator.kind == "variable":
        return bool(assumptions_on(generator.expression).get("nonzero"))
    return generator.kind in ("exp", "pi", "number")


def _by_terms(algebra: Algebra, poly: MPoly, signs: Mapping[int, int]) -> int:
    """All terms have one sign; constants count as part of the coefficients."""
    constants = {g.index for g in algebra.generators if g.constant}
    coefficients: dict[tuple[int, ...], dict[tuple[int, ...], Scalar]] = {}
    for exponents, c in poly.terms().items():
        monomial = tuple(0 if k in constants else e for k, e in enumerate(exponents))
        inner = tuple(e - m for e, m in zip(exponents, monomial))
        coefficients.setdefault(monomial, {})[inner] = c
    found = set()
    for monomial, terms in coefficients.items():
        if any(map(any, terms)):
            term_sign = constant_sign(algebra, algebra.ring.from_terms(terms))
        else:
            term_sign = sign(*terms.values())
        for k, exponent in enumerate(monomial):
            term_sign *= signs[k] if exponent % 2 else 1
        found.add(term_sign)
        if len(found) > 1 or not term_sign:
            return 0
    return found.pop() if found else 0


def _by_factors(algebra: Algebra, poly: MPoly, signs: Mapping[int, int]) -> int:
    if found := _by_terms(algebra, poly, signs):
        return found
    if not poly or poly.term_count > _MOST_TERMS or _seems_to_change_sign(algebra, poly, signs):
        return 0
    found = sign(poly.leading)
    for factor, exponent in poly.factor():
        if found and exponent % 2:
            found *= (
                _by_terms(algebra, factor, signs)
                or _by_coefficients(algebra, factor, signs)
                or _by_roots(algebra, factor, signs)
                or _by_search(algebra, factor, signs)
            )
    return found


def _seems_to_change_sign(algebra: Algebra, poly: MPoly, signs: Mapping[int, int]) -> bool:
    """Only cuts the search for a proof short."""
    if any(g.constant for g in algebra.generators_in(poly)):
        return False
    random, value, seen = Random(0), poly.value(), set()
    for _ in range(12):
        point = (
            (signs.get(k) or random.choice((1, -1))) * Fraction(2) ** random.randint(-4, 4)
            for k in range(algebra.ring.size)
        )
        seen.add(sign(value(*point)))
        if {1, -1} <= seen:
            return True
    return False


def _by_coefficients(algebra: Algebra, poly: MPoly, signs: Mapping[int, int]) -> int:
    """The terms in one variable, in which no power has an open sign, all have one sign."""
    for k in (g.index for g in algebra.generators_in(poly) if not g.constant):
        parts = [(c, signs[k] ** (j % 2)) for j, c in enumerate(poly.coefficients(k)) if c]
        if all(unit for _, unit in parts):
            first, *others = parts
            found = _by_factors(algebra, first[0], signs) * first[1]
            agree = found and all(_by_factors(algebra, c, signs) == found * u for c, u in others)
            return found if agree else 0
    return 0


def _by_roots(algebra: Algebra, factor: MPoly, signs: Mapping[int, int]) -> int:
    """An irreducible factor is quadratic in some variable, and has no simple root in it."""
    for k in (g.index for g in algebra.generators_in(factor) if not g.constant):
        if factor.degree(k) == 2:
            c, b, a = factor.coefficients(k)
            found = _by_factors(algebra, a, signs)
            excess = (a * c).scaled(4) - b * b
            return found if found and _by_factors(algebra, excess, signs) > 0 else 0
    return 0


def _by_search(algebra: Algebra, factor: MPoly, signs: Mapping[int, int]) -> int:
    """Exact, as far as the generators are independent."""
    if any(g.constant for g in algebra.generators_in(factor)):
        return 0
    facts = {1: ["positive"], -1: ["negative"], 0: []}
    names = [declared(f"g{k}", facts[signs.get(k, 0)]) for k in range(algebra.ring.size)]
    backend = cast(Backend, algebra.ring.backend)
    found = signs_taken(backend, Polynomial(names, factor.terms()), NONZERO)
    return sum(found)


def _radicand_eliminated(algebra: Algebra, poly: MPoly, root: Generator) -> MPoly:
    """With a variable in which the radicand is linear written in terms of the root."""
    assert root.tail is not None
    if poly.degree(root.index) > 0:
        for generator in algebra.generators_in(root.tail):
            slope = root.tail.derivative(generator.index)
            if generator.kind == "variable" and slope.is_constant:
                change = algebra.factors[root.index] ** root.degree - root.tail
                value = algebra.factors[generator.index] + change.scaled(divide(1, slope.leading))
                return poly.substitute(generator.index, value)
    return poly


def _in_terms_of(algebra: Algebra, poly: MPoly, facts: list[MPoly], signs: dict[int, int]) -> MPoly:
    """A positive multiple of the polynomial, in which each positive fact has taken the place of a
    variable in which it is linear. ``signs`` is updated."""
    while facts and poly.term_count <= _MOST_TERMS:
        fact, *facts = facts
        linear = [g.index for g in algebra.generators_in(fact) if g.kind == "variable"]
        linear = [k for k in linear if fact.degree(k) == 1]
        # A variable that grows with the fact keeps its own sign evident, as in r = 2M + fact.
        useful = [k for k in linear if not signs[k]] or [
            k for k in linear if _by_terms(algebra, fact.derivative(k), signs) == signs[k]
        ]
        if useful:
            k = max(useful, key=poly.degree)
            rest, slope = fact.coefficients(k)
            poly, *facts = (
                _at_ratio(f, k, algebra.factors[k] - rest, slope) for f in (poly, *facts)
            )
            signs[k] = 1
    return poly


def _at_ratio(poly: MPoly, k: int, top: MPoly, bottom: MPoly) -> MPoly:
    """The polynomial at top/bottom, times an even power of the bottom."""
    degree = poly.degree(k) + poly.degree(k) % 2
    terms = [c * top**j * bottom ** (degree - j) for j, c in enumerate(poly.coefficients(k))]
    return sum(terms[1:], terms[0])


def _half_angle(algebra: Algebra, poly: MPoly, k: int) -> MPoly:
    """A positive multiple of the polynomial, with the cosine k and the sine k + 1 written in
    terms of t = tan(θ/2), which takes the place of the cosine."""
    degree = max(poly.degree(k), 0) + max(poly.degree(k + 1), 0)
    if not degree:
        return poly
    t, one = algebra.factors[k], algebra.unit
    result = algebra.zero.poly
    for i, part in enumerate(poly.coefficients(k)):
        for j, c in enumerate(part.coefficients(k + 1)):
            result += c * (one - t * t) ** i * (t + t) ** j * (one + t * t) ** (degree - i - j)
    return result
