"""Deciding whether a quotient is zero.

One that the relations reduce to 0 is zero. Any other is nonzero on every open set, provided that
the generators satisfy no further relation. ``Tower`` proves that for the functions among them,
or marks them. Where a root may be reducible, a nonzero norm serves instead. Transcendental
constants need not be independent at all: a coefficient is separated from zero by intervals.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from random import Random

from casbridge.backends.generic.elementary.budget import OpenQuestion as OpenQuestion
from casbridge.backends.generic.elementary.enclosures import Imprecise
from casbridge.backends.generic.elementary.points import Point, constant_sign, random_values
from casbridge.backends.generic.elementary.quotients import Algebra, Generator, Quotient
from casbridge.backends.interface import MPoly
from casbridge.backends.values.expression import Expression, written_size

_LONGEST = 240
_MOST_TERMS_SHOWN = 1000
_MOST_PARTS_SHOWN = 20_000


def is_zero(x: Quotient) -> bool:
    """True if x vanishes identically, False if it does so on no open set."""
    if x:
        factors = (x.algebra.factors[k] for k, exponent in x.powers.items() if exponent > 0)
        for poly in (x.poly, *factors):
            _prove_nonzero(x.algebra, poly)
    return not x


def with_relations(algebra: Algebra, generators: Iterable[Generator]) -> list[Generator]:
    """The generators and all that occur in their relations, latest first."""
    found = set(generators)
    for generator in reversed(algebra.generators):
        if generator in found and generator.tail is not None:
            found.update(algebra.generators_in(generator.tail))
    return sorted(found, key=lambda generator: -generator.index)


def brief(x: Expression) -> str:
    if (size := written_size(x)) > _MOST_PARTS_SHOWN:
        return f"an expression of {size} parts"
    text = str(x)
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 40]} … {text[-36:]}"


def described(algebra: Algebra, poly: MPoly) -> str:
    if poly.term_count <= _MOST_TERMS_SHOWN:
        return brief(algebra.expression(poly))
    variables = ", ".join(brief(g.expression) for g in algebra.generators_in(poly))
    return f"a polynomial of {poly.term_count} terms in {variables}"


def _prove_nonzero(algebra: Algebra, poly: MPoly) -> None:
    if not any(map(_needs_proof, algebra.generators)):
        return
    used = with_relations(algebra, algebra.generators_in(poly))
    if poly.term_count == 1 and all(g.kind == "exp" for g in used):
        return
    doubtful = [g for g in used if g.doubtful]
    if (assumed := [g for g in used if g.assumed]) and not _looks_nonzero(algebra, poly):
        doubtful = assumed
    if not doubtful:
        if not any(map(_needs_proof, used)):
            return
        for seed in range(1 if all(g.constant for g in used) else 3):
            if constant_sign(algebra, _specialized_norm(algebra, poly, used, Random(seed))):
                return
    cause = ""
    if doubtful:
        cause = f", as {brief(doubtful[-1].expression)} may depend on the other functions"
    raise OpenQuestion(f"cannot decide whether {described(algebra, poly)} is zero{cause}")


def _looks_nonzero(algebra: Algebra, poly: MPoly) -> bool:
    """A hypothesis of independence is dropped if the values at a few points speak against it."""
    random, seen = Random(0), 0
    for attempt in range(60):
        point = Point(algebra, random_values(algebra, random, plain=attempt % 4 < 3), 512)
        with suppress(Imprecise):
            if not point.polynomial(poly).real_sign:
                return False
            if (seen := seen + 1) == 3:
                break
    return seen > 0


def _needs_proof(generator: Generator) -> bool:
    transcendental = generator.constant and generator.kind != "number"
    return transcendental or generator.doubtful or generator.maybe_reducible or generator.assumed


def _specialized_norm(
    algebra: Algebra, poly: MPoly, used: list[Generator], random: Random
) -> MPoly:
    """The product of the conjugates, at random values of the independent functions."""
    ring = algebra.ring
    functions = [g for g in used if not g.constant]
    values = {g.index: ring.element(random.randint(2, 1000)) for g in functions if g.tail is None}

    def specialized(f: MPoly) -> MPoly:
        for k, value in values.items():
            f = f.substitute(k, value)
        return f

    poly = specialized(poly)
    for g in functions:
        if g.tail is not None and poly.degree(g.index) > 0:
            relation = ring.variable(g.index) ** g.degree - specialized(g.tail)
            poly = poly.resultant(relation, g.index)
    return algebra.reduced(poly)
