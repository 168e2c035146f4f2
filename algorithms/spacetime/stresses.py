"""The eigenvalues of the mixed Einstein tensor, with the one of the timelike direction first."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from casbridge.algorithms.spacetime import tables
from casbridge.algorithms.spacetime.cases import SignTests, open_part
from casbridge.algorithms.spacetime.complexes import Complex
from casbridge.algorithms.spacetime.curvature import AXES
from casbridge.algorithms.spacetime.evidence import Evidence
from casbridge.algorithms.spacetime.formulas import Inequality, inequalities
from casbridge.algorithms.spacetime.matter import SEGRE_TYPES
from casbridge.algorithms.spacetime.observer import Observer, formula_of
from casbridge.algorithms.spacetime.radicals import divided, radical_roots
from casbridge.algorithms.spacetime.segre_invariants import SegreTests
from casbridge.algorithms.spacetime.tables import Table
from casbridge.backends.generic.elementary.budget import TooLarge
from casbridge.backends.generic.elementary.deferred import BITS, Deferred
from casbridge.backends.generic.elementary.quotients import Quotient
from casbridge.backends.generic.elementary.zeros import OpenQuestion
from casbridge.backends.plain.ball import evaluate
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.algebraic import enclosure
from casbridge.backends.values.expression import ZERO, Expression, add, number, subtract, symbol
from casbridge.backends.values.towers import rational_roots_in_order

Root = tuple[Complex, int]  # with its multiplicity


@stored("Stresses")
class Stresses(NamedTuple):
    """The first eigenvalue is the timelike one where ``timelike_where`` holds. The density and
    the pressures are None if it has no timelike eigenvector."""

    eigenvalues: tuple[Expression, ...]
    density: Expression | None
    pressures: tuple[Expression, ...] | None
    timelike_where: tuple[Inequality, ...]


def stresses(observer: Observer) -> Stresses:
    patch = observer.patch
    segre = SegreTests(patch, patch.mixed_ricci, Evidence())
    name = _first_type(observer, SignTests(patch, segre.tests))
    roots = [(Complex.of(x), k) for x, k in segre.repeated]
    others: list[Complex] = []
    if segre.pair:
        roots += _pair(observer, *segre.pair)
    elif not roots:
        roots, others = _simple_roots(observer, segre.S)
    roots.sort(key=lambda root: (not root[0].im.shows, root[1]))
    # G = S - R/4.
    shift = Complex.of(tables.trace(patch.mixed_ricci).scaled(Fraction(-1, 4)))
    if others and (numbers := _as_numbers(observer, segre.S, shift.re, name)):
        return numbers
    where: tuple[Inequality, ...] = ()
    if "Z" in name and not (roots and roots[0][0].im.shows):
        raise _unordered(others)
    if "Z" not in name and not (roots and roots[0][1] == 4):
        position, where = _timelike(observer, segre.S, roots, others, name)
        roots.insert(0, roots.pop(position))
    rest = radical_roots(observer, others) if others else []
    values = [x + shift for x, k in roots for _ in range(k)]
    eigenvalues = (*map(formula_of, values), *(add(formula_of(shift), y) for y in rest))
    if name.lstrip("[(")[0] != "1":
        return Stresses(eigenvalues, None, None, where)
    s = observer.signature
    pressures = [formula_of(x.scaled(s)) for x in values[1:]]
    pressures += [y if s > 0 else subtract(ZERO, y) for y in eigenvalues[len(values) :]]
    return Stresses(eigenvalues, formula_of(values[0].scaled(-s)), tuple(pressures), where)


def _as_numbers(
    observer: Observer, S: Table[Deferred], shift: Deferred, name: str
) -> Stresses | None:
    """Four simple eigenvalues as algebraic numbers, if their polynomial is rational.

    At the k-th in ascending order, (-1)^(3-k)·adj(x - G) is a positive multiple of the projector.
    """
    G, s = tables.shifted(S, shift), observer.signature
    monic = _characteristic(G)
    small = [c.if_small() for c in monic]
    coefficients = [q for c in small if c is not None and (q := c.rational()) is not None]
    if len(coefficients) < len(monic):
        return None
    roots = sorted(rational_roots_in_order(coefficients[::-1]), key=lambda x: x.is_real)
    if "Z" in name:
        return Stresses(tuple(map(number, roots)), None, None, ())
    powers = [observer.patch.g]  # adj(x - G) = Σ x^(3-k)·B_k, here with an index lowered
    for c in monic[1:4]:
        product = tables.product(powers[-1], G)
        powers.append([[x + c * y for x, y in zip(*rows)] for rows in zip(product, powers[0])])
    for k, root in enumerate(roots):
        x = enclosure(root, BITS).at(BITS)
        diagonal = ([B[a][a].ball(observer.point) for B in reversed(powers)] for a in AXES)
        if any(evaluate(balls, x).real_sign * (-1) ** (3 - k) == -s for balls in diagonal):
            roots.insert(0, roots.pop(k))
            pressures = tuple(number(s * y) for y in roots[1:])
            return Stresses(tuple(map(number, roots)), number(-s * root), pressures, ())
    return None


def _first_type(observer: Observer, question: SignTests) -> str:
    """Moves the observer to a point of the first case, if it finds one."""
    first = min(question.possible, key=SEGRE_TYPES.index)
    if (found := question.type_at(observer.point)) != first:
        for point in observer.other_points():
            if question.type_at(point) == first:
                observer.point = point
                return first
    if found is None:
        raise OpenQuestion("cannot decide the Segre type at the point that orders the eigenvalues")
    return found


def _pair(observer: Observer, centre: Deferred, square: Deferred, multiplicity: int) -> list[Root]:
    swing = observer.complex_root(Complex.of(square))
    return [(Complex.of(centre) + x, multiplicity) for x in (swing, -swing)]


def _simple_roots(observer: Observer, S: Table[Deferred]) -> tuple[list[Root], list[Complex]]:
    """The roots of the factors of degree 1 and 2, and the other factor if there is one."""
    roots: list[Root] = []
    others: list[Complex] = []
    for block in tables.blocks(S):
        part = tables.part(S, block)
        if len(block) == 2 and not (part[0][1] and part[1][0]):
            roots += [(Complex.of(S[k][k]), 1) for k in block]
            continue
        for monic in _factors(observer, part) if len(block) > 2 else [_characteristic(part)]:
            centre = monic[1].scaled(Fraction(-1, len(monic) - 1))
            if len(monic) == 2:
                roots.append((Complex.of(centre), 1))
            elif len(monic) == 3:
                roots += _pair(observer, centre, centre * centre - monic[2], 1)
            else:
                others = list(map(Complex.of, monic))
    return roots, others


def _characteristic(a: Table[Deferred]) -> list[Deferred]:
    sums = [a[0][0].probe.one]
    for n in range(1, len(a) + 1):
        minors = [tables.determinant(tables.part(a, p)) for p in combinations(range(len(a)), n)]
        sums.append(Deferred.total(minors).scaled((-1) ** n))
    return sums


def _factors(observer: Observer, a: Table[Deferred]) -> list[list[Deferred]]:
    """Those of the characteristic polynomial, monic, with the leading coefficient first."""
    algebra, leaf = observer.patch.algebra, observer.probe.leaf
    x = observer.patch.region.tower.adjoin.variable(symbol("an eigenvalue"), [])
    (index,) = x.powers
    monic = _characteristic(a)
    try:
        with algebra.budget.sparing():
            poly = Quotient.total([c.exact() * x**k for k, c in enumerate(monic[::-1])]).factored()
    except TooLarge:
        return [monic]
    found = []
    for k, exponent in poly.powers.items():
        parts = [leaf(Quotient(algebra, c, {})) for c in algebra.factors[k].coefficients(index)]
        if exponent > 0 and len(parts) > 1:
            found.append([Deferred.total([c * parts[-1].inverse()]) for c in parts[::-1]])
    return found


def _timelike(
    observer: Observer, S: Table[Deferred], roots: Sequence[Root], others: list[Complex], name: str
) -> tuple[int, tuple[Inequality, ...]]:
    """The position of the root whose space holds the timelike direction, and where it does."""
    patch, jordan = observer.patch, name.lstrip("[(")[0] != "1"
    for position, (root, multiplicity) in enumerate(roots):
        if multiplicity == 3:  # the simple one came first, and is spacelike
            return position, ()
        cofactor = list(map(Complex.of, _characteristic(S)))
        for _ in range(multiplicity):
            cofactor = divided(cofactor, root)[0]
        onto = [[patch.probe.zero] * 4 for _ in AXES]
        for c in cofactor:
            onto = tables.shifted(tables.product(onto, S), c.re)
        if jordan:
            if any(
                x.shows for x in tables.entries(tables.product(tables.shifted(S, -root.re), onto))
            ):
                return position, ()
            continue
        # The metric on the eigenspace has a negative minor, up to the scale of the projector.
        form, scale = tables.product(patch.g, onto), divided(cofactor, root)[1].re
        minors = (
            tables.determinant(tables.part(form, p)) for p in combinations(AXES, multiplicity)
        )
        minor = next(x for x in minors if x.shows)
        if multiplicity == 1:
            minor = Deferred.total([minor * scale.inverse()]).scaled(observer.signature)
        if observer.sign(minor) < 0:
            return position, _where_negative(observer, minor)
    raise _unordered(others)


def _where_negative(observer: Observer, x: Deferred) -> tuple[Inequality, ...]:
    if observer.patch.signs_of([x]) == {(-1,)}:
        return ()
    known, formula = open_part(observer.patch, x)
    return inequalities({formula: -known})


def _unordered(others: Sequence[Complex]) -> OpenQuestion:
    return OpenQuestion(
        f"the timelike eigenvalue is a root of a polynomial of degree {len(others) - 1} that was "
        "not factored, and no formula in radicals tells which"
    )
