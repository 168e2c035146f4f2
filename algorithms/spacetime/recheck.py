"""A second route to the types of a metric, which shares no derivative, no curvature formula and no
invariant with the first.

The generators get exact values that keep their relations and lie near a point of the region.
That turns the metric and its derivatives into numbers, for the textbook formulas.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import islice, product
from math import exp, lcm, log
from random import Random

from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.algorithms.spacetime.cases import SegreCase
from casbridge.algorithms.spacetime.curvature import PLANES, Jet, chunks
from casbridge.algorithms.spacetime.intervals import Intervals
from casbridge.algorithms.spacetime.metric import Formulas, Metric, patches_of
from casbridge.algorithms.spacetime.patches import Patch, patches
from casbridge.algorithms.spacetime.petrov_type import type_of_operator
from casbridge.algorithms.spacetime.recheck_calculus import forward_derivative
from casbridge.algorithms.spacetime.segre_type import segre_type, unmarked_type
from casbridge.backends.errors import Undecided
from casbridge.backends.generic.elementary.deferred import BITS
from casbridge.backends.generic.elementary.enclosures import Imprecise
from casbridge.backends.generic.elementary.points import Point, Values, assumptions_on
from casbridge.backends.generic.elementary.quotients import Algebra
from casbridge.backends.generic.elementary.regions import Setting
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.plain.ball import Ball
from casbridge.backends.values import (
    Matrix,
    NumberField,
    Rational,
    Scalar,
    domain_of,
    linear,
    simplest,
)
from casbridge.backends.values.algebraic import sign
from casbridge.backends.values.expression import number_of, written_size
from casbridge.backends.values.towers import principal_root, roots_of_irreducible

# The exact values may be too far from the true ones for their signs.
_BITS = (16, 64, 256)
_HALF = Fraction(1, 2)
_POINTS_SCANNED, _LONG_FORMULAS = 120, 20_000


def confirms_types(
    backend: Backend, metric: Metric, petrov: str | None, cases: Sequence[SegreCase] | None
) -> bool:
    """Whether each case has a point, each of many points lies in one case, and a few points of
    each case have its types. Without cases, only the Petrov type is checked."""
    petrov_only, cases = cases is None, cases or [SegreCase((), "", "")]
    seen: Counter[SegreCase] = Counter()
    formulas = (x for case in cases for w in case.where for signs in w.alternatives for x in signs)
    scanned = _POINTS_SCANNED if sum(map(written_size, formulas)) < _LONG_FORMULAS else 3

    def fits(case: SegreCase, entries: list[Scalar], determinant: Scalar) -> bool:
        jet = Jet.of_entries(entries, len(metric.g))
        found, segre, traceless = _types(backend, metric, jet, determinant, not petrov_only)
        return found == petrov and (
            petrov_only or (segre == case.segre and _is_named(case, traceless))
        )

    for patch in patches_of(backend, metric, derivative=forward_derivative):
        checked: Counter[SegreCase] = Counter()
        for k, values in enumerate(patch.signs.samples() if patch.has_points else ()):
            if k >= scanned and len(seen) == len(cases):
                break
            intervals = Intervals(metric, patch, Point(patch.algebra, values, BITS))
            try:
                holding = [case for case in cases if all(map(intervals.holds, case.where))]
            except Imprecise:
                continue
            if len(holding) != 1:
                return False
            (case,) = holding
            if checked[case] < _points_wanted(patch, k):
                if (found := _agrees(patch, values, partial(fits, case))) is False:
                    return False
                if found:
                    checked[case] += 1
                    seen[case] += 1
    if not seen:
        raise Undecided("the second method found no point at which to check the types")
    return len(seen) == len(cases)


def confirms_segre_type(
    backend: Backend, T: Formulas, g: Formulas, setting: Setting, name: str
) -> bool:
    def fits(entries: list[Scalar], _: Scalar) -> bool:
        g, T = map(Matrix, chunks(chunks(entries, 4), 4))
        return segre_type(backend, T, g) == name

    found = [
        _agrees(patch, values, fits)
        for patch in patches(backend, [x for row in (*g, *T) for x in row], setting, "T")
        for values in islice(patch.signs.samples(), 0, 40, 12)
    ]
    return any(found) and False not in found


def _is_named(case: SegreCase, traceless: bool) -> bool:
    """Whether the matter has each of these words just if its type calls for it."""
    segre, matter = case.segre[1:-1], case.matter
    is_einstein = bool(re.fullmatch(r"\([1,]+\)", segre))
    words = {
        "cosmological constant": is_einstein and not traceless and segre.count("1") > 2,
        "perfect fluid": bool(re.fullmatch(r"1,\(1+\)", segre)),
        "pure radiation": "2" in segre,
        "violates": "3" in segre or "Z" in segre,
        "tachyonic": segre in ("(1,11)1", "(2,1)1"),
        "non-null": segre in ("(1,1)(11)", "2,(11)"),
        "vacuum energy": not traceless and bool(re.fullmatch(r"\(1,1\)\(11\)|\(2,1+\)", segre)),
    }
    return (matter == "vacuum") == (is_einstein and traceless) and all(
        (word in matter) == is_called_for for word, is_called_for in words.items()
    )


def _points_wanted(patch: Patch, position: int) -> int:
    """The later samples are the wilder ones. Roots make each point costly."""
    if any(g.kind in ("root", "branch") for g in patch.algebra.generators):
        return 1
    return 1 if position < 20 else 4


def _agrees(
    patch: Patch, values: Values, fits: Callable[[list[Scalar], Scalar], bool]
) -> bool | None:
    """None if the point is of no use: it is singular, or special by a whole value of a symbol."""
    verdict = None
    for bits in _BITS:
        try:
            point = _exact_point(patch.algebra, values, bits)
            numbers = {x: x.exact().at(point) for x in set(patch.entries)}
        except (Imprecise, ZeroDivisionError):
            continue
        entries = [numbers[x] for x in patch.entries]
        determinant = simplest(linear.determinant(chunks(entries, patch.n)[: patch.n]))
        near = patch.determinant.sign_at(Point(patch.algebra, values, BITS))
        if determinant and sign(determinant) == near and (verdict := fits(entries, determinant)):
            return True
    whole = (assumptions_on(g.expression).get("integer") for g in patch.algebra.generators)
    return None if any(whole) else verdict


def _exact_point(algebra: Algebra, values: Values, bits: int) -> list[Scalar]:
    near = Point(algebra, values, 4 * bits + 256)
    point: list[Scalar] = []
    degrees = _root_degrees(algebra)
    for generator in algebra.generators:
        if len(point) > generator.index:  # a sine, which came with its cosine
            continue
        if generator.kind == "variable":
            point.append(_nearby_power(values[generator.index], degrees[generator.index], bits))
        elif generator.kind == "number":
            point.append(number_of(generator.expression))
        elif generator.kind in ("root", "branch"):
            assert generator.argument is not None
            if sign(radicand := generator.argument.at(point)) <= 0:
                raise Imprecise
            root = principal_root(radicand, generator.degree)
            point.append(simplest(root * values.get(generator.index, 1)))
        elif generator.kind == "cos":
            cosine, sine = (near.generator(g) for g in algebra.generators[generator.index :][:2])
            t = _rounded(sine, bits) / (1 + cosine.centre[0])
            t = t.limit_denominator(1 << bits) or t
            point += [(1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)]
        else:
            point.append(_rounded(near.generator(generator), bits))
    return point


def _root_degrees(algebra: Algebra) -> list[int]:
    """For each generator, the lcm of the degrees of the roots that are taken of it alone."""
    probe: list[Scalar] = [Random(k).getrandbits(64) for k in range(len(algebra.generators))]
    degrees = [1] * len(probe)
    for generator in algebra.generators:
        if generator.kind == "root" and generator.argument is not None:
            radicand = generator.argument.at(probe)
            for k, value in enumerate(probe):
                if radicand in (value, -value):
                    degrees[k] = lcm(degrees[k], generator.degree)
    return degrees


def _nearby_power(x: Rational, degree: int, bits: int) -> Rational:
    """± a perfect power near x: its roots are rational, which keeps the number field small."""
    if degree == 1 or not x:
        return x
    size = (log(abs(x.numerator)) - log(x.denominator)) / degree
    return sign(x) * Fraction(exp(size)).limit_denominator(1 << bits) ** degree


def _rounded(x: Ball, bits: int) -> Rational:
    excess = max(0, x.re.bit_length() - bits)
    return Fraction((x.re >> excess | 1) << excess, 1 << x.bits)


def _types(
    backend: Backend, metric: Metric, jet: Jet[Scalar], determinant: Scalar, with_segre: bool
) -> tuple[str | None, str, bool]:
    field, axes = backend.field(domain_of(jet.entries())), range(len(jet.g))
    g, inverse = Matrix(jet.g), field.matrix(jet.g).inverse()
    R = _riemann(jet, inverse)
    mixed = {plane: matrix.tolist() for plane, matrix in R.items()}
    ricci = Matrix([sum(mixed[a, d][a][b] for a in axes) for d in axes] for b in axes)
    raised = inverse.value() @ ricci
    traceless = not simplest(sum(raised[a, a] for a in axes))
    segre_of = segre_type if metric.is_lorentzian else unmarked_type
    petrov = _petrov(backend, g, inverse, R, determinant) if metric.has_petrov_type else None
    return petrov, segre_of(backend, ricci, g) if with_segre else "", traceless


def _petrov(
    backend: Backend, g: Matrix, inverse: Mat, R: dict[tuple[int, int], Mat], determinant: Scalar
) -> str:
    raised = {plane: (R[plane] @ inverse).value() for plane in PLANES}  # [a, b] is R^ab_cd
    operator = Matrix([raised[q][p] for q in PLANES] for p in PLANES)
    # With the rows exchanged this is ε^{ab ef}·g_ec·g_fd, whose square is det g.
    metric = [[g[a, c] * g[b, d] - g[a, d] * g[b, c] for c, d in PLANES] for a, b in PLANES]
    root = Matrix.identity(6) * _imaginary_root(determinant, inverse.field.domain.numbers)
    W, star, scalar = over_own_field(backend, operator, Matrix(metric[3:] + metric[:3]), root)
    self_dual = (star - scalar).kernel()
    Q = self_dual.solve_any((star + scalar) @ W @ self_dual)
    assert Q is not None
    return type_of_operator(Q)


def _imaginary_root(negative: Scalar, real_field: NumberField) -> Scalar:
    return roots_of_irreducible([-negative, 0, 1], real_field)[0]


def _riemann(jet: Jet[Scalar], inverse: Mat) -> dict[tuple[int, int], Mat]:
    """For each c and d, the matrix R^a_bcd = ∂_c·Γ_d - ∂_d·Γ_c + [Γ_c, Γ_d]."""
    field, axes = inverse.field, range(len(jet.g))

    def christoffel(slopes: list[list[list[Scalar]]], c: int) -> Mat:
        lower = [[slopes[b][e][c] + slopes[c][e][b] - slopes[e][b][c] for b in axes] for e in axes]
        return (inverse @ field.matrix(lower)).scaled(_HALF)

    gamma = [christoffel(jet.first, c) for c in axes]
    moved = [gamma[c] - inverse @ field.matrix(jet.first[c]) for c in axes]
    half = {
        (c, d): christoffel(jet.second[c], d) + moved[c] @ gamma[d] for c, d in product(axes, axes)
    }
    return {(c, d): half[c, d] - half[d, c] for c, d in half}
