"""The values of the parameters at which the Jordan structure is not the generic one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cmp_to_key
from typing import Any

from casbridge.algorithms.degeneracies.candidates import Hypersurface, hypersurfaces, is_special
from casbridge.algorithms.degeneracies.family import Family
from casbridge.algorithms.degeneracies.local import (
    Structure,
    one_double_block,
    structure_at,
)
from casbridge.algorithms.degeneracies.plane import curves_and_points
from casbridge.algorithms.degeneracies.rational_model import RationalModel, rational_model
from casbridge.algorithms.degeneracies.real_branch import has_real_branch
from casbridge.algorithms.degeneracies.result import Degeneracies, Degeneracy, real_cases
from casbridge.algorithms.degeneracies.site import Site
from casbridge.algorithms.lazy import Later
from casbridge.algorithms.results import Question, answering
from casbridge.algorithms.similarity.balancing import balanced
from casbridge.algorithms.similarity.blocks import by_multiplicity
from casbridge.algorithms.similarity.companion import companion
from casbridge.algorithms.similarity.diagonal import nonzero_entries
from casbridge.algorithms.similarity.segre import Segre, segre
from casbridge.algorithms.similarity.summands import DirectSum
from casbridge.algorithms.spectrum.orbit import Orbit
from casbridge.backends.errors import Unsupported
from casbridge.backends.interface import Backend, MPoly
from casbridge.backends.plain.current import NAMED_BACKEND
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.choice import run
from casbridge.backends.running.progress import stage
from casbridge.backends.values import (
    AlgebraicNumber,
    Matrix,
    Polynomial,
    RationalFunction,
    Scalar,
    divide,
    domain_of,
    simplest,
)
from casbridge.backends.values.algebraic import compare
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.scalar import is_number

_Point = tuple[tuple[AlgebraicNumber, ...], Degeneracy]


def simplest_model(backend: Backend, matrix: Matrix) -> Matrix:
    """A matrix that is similar to this one at every point, over a smaller field if one is evident.

    A chain with constant couplings is cyclic everywhere, so its companion matrix will do. That of
    a PT-symmetric chain is real.
    """
    matrix = balanced(matrix)
    domain, entries = domain_of(matrix), nonzero_entries(matrix)
    if domain.numbers.degree == 1 or any(isinstance(x, RationalFunction) for _, _, x in entries):
        return matrix
    for side in (1, -1):
        beyond = [(i - j, x) for i, j, x in entries if (i - j) * side > 0]
        if len(beyond) == matrix.shape[0] - 1 and all(
            k == side and is_number(x) for k, x in beyond
        ):
            return companion(backend.field(domain).matrix(matrix).charpoly().coefficients())
    return matrix


def degeneracies(backend: Backend, matrix: Matrix, parameters: tuple[str, ...]) -> Degeneracies:
    """Nothing is computed yet."""
    return Degeneracies(
        matrix=matrix,
        parameters=parameters,
        generic=Later(backend, _on_any_engine, _generic, matrix),
        poles=Later(backend, _on_any_engine, _poles, matrix, parameters),
        cases=Later(backend, _on_any_engine, _complex_cases, matrix, parameters),
        hypersurfaces=Later(backend, _on_any_engine, _hypersurfaces, matrix, parameters),
        real=Later(backend, real_cases, matrix),
    )


@stored("degeneracies_part")
def _on_any_engine(backend: Backend, job: Callable[..., Any], *args: object) -> Any:
    """Which engine suits a part is known only once its numbers are."""
    return run(NAMED_BACKEND.get(), job, *args)


@stored("degeneracies_generic")
def _generic(backend: Backend, matrix: Matrix) -> Segre:
    return answering(Question("segre", (matrix,)), segre(backend, matrix, None))


@stored("degeneracies_poles")
def _poles(backend: Backend, matrix: Matrix, parameters: tuple[str, ...]) -> tuple[Scalar, ...]:
    model = rational_model(matrix, parameters)
    below = {fraction_parts(x)[1] for row in model.matrix for x in row}
    family = Family(backend, Matrix([[divide(1, f)] for f in below]), parameters)
    return _in_the_symbols(model, family, [f for f, _ in family.denominator.factor()])


@stored("degeneracies_hypersurfaces")
def _hypersurfaces(
    backend: Backend, matrix: Matrix, parameters: tuple[str, ...]
) -> tuple[Scalar, ...]:
    """Where the eigenvalues are distinct, the characteristic polynomial tells all, and it may have
    a smaller field than the entries."""
    model = rational_model(matrix, parameters)
    poles = {fraction_parts(x)[1] for row in model.matrix for x in row}
    cyclic = companion(DirectSum(backend, model.matrix).charpoly().coefficients())
    for own in (cyclic, balanced(model.matrix)):
        if (
            found := run(
                NAMED_BACKEND.get(), _factors, model._replace(matrix=own), poles, own is cyclic
            )
        ) is not None:
            break
    return found or ()


def _factors(
    backend: Backend, model: RationalModel, poles: Iterable[Polynomial], only_if_distinct: bool
) -> tuple[Scalar, ...] | None:
    family = Family(backend, model.matrix, model.variables)
    if only_if_distinct and not family.is_squarefree:
        return None
    with stage("the discriminant and its factors"):
        found = [h.equation for h in hypersurfaces(family)[0] if is_special(family, h)]
    kept = [
        f
        for f in found
        if all(
            p.degree < f.total_degree or fraction_parts(simplest(divide(p, f.value())))[1].degree
            for p in poles
        )
    ]
    return _in_the_symbols(model, family, kept)


def _in_the_symbols(
    model: RationalModel, family: Family, found: Iterable[MPoly]
) -> tuple[Scalar, ...]:
    """An exponential has no zero."""
    ordered = sorted((_primitive(family, f) for f in found), key=_simplest_first)
    return tuple(
        model.in_the_symbols(f)
        for f in ordered
        if f not in map(Polynomial.variable, model.exponentials)
    )


@stored("degeneracies_cases")
def _complex_cases(
    backend: Backend, matrix: Matrix, parameters: tuple[str, ...]
) -> tuple[Degeneracy, ...]:
    if len(parameters) > 2 or domain_of(matrix).has_functions:
        raise Unsupported(
            "the complex cases are listed for one or two parameters and rational entries; read "
            ".real and .hypersurfaces, or fix some symbols with .subs"
        )
    model = simplest_model(backend, matrix)
    return run(NAMED_BACKEND.get(), _listed, model, parameters, segre(backend, matrix, None))


def _listed(
    backend: Backend, matrix: Matrix, parameters: tuple[str, ...], generic: Segre
) -> tuple[Degeneracy, ...]:
    """Of a ``simplest_model``, which may suit another engine than the given matrix."""
    family = Family(backend, matrix, parameters)
    usual = by_multiplicity(sizes for _, sizes in generic.blocks)
    with stage("the discriminant and its factors"):
        found, systems = hypersurfaces(family)
    curves, points = [], []
    with stage("the Jordan structure at each candidate"):
        if len(parameters) == 1:
            for zeros in found:
                orbit, sizes = _on_the_line(family, zeros)
                if sizes != usual:
                    equation = _primitive(family, zeros.equation)
                    points += _points(Site(family, matrix, orbit), sizes, equation)
        else:
            structures, orbits = curves_and_points(family, usual, found, systems)
            for curve, sizes in zip(found, structures):
                if sizes != usual:
                    equation = _primitive(family, curve.equation)
                    is_real = Later(backend, has_real_branch, equation)
                    curves.append(Degeneracy(sizes, equation, is_real))
            for orbit, sizes in orbits:
                points += _points(Site(family, matrix, orbit), sizes, None)
    curves.sort(key=lambda case: _simplest_first(case.equations[0]))
    return (*curves, *_real_first(points))


def _on_the_line(family: Family, zeros: Hypersurface) -> tuple[Orbit, Structure]:
    K, terms = family.numbers, zeros.equation.terms()
    orbit = Orbit.at(K.poly([terms.get((k,), 0) for k in range(max(terms)[0] + 1)]), [K.x])
    return orbit, one_double_block(family.order) if zeros.is_simple else structure_at(family, orbit)


def _points(site: Site, sizes: Structure, equation: Polynomial | None) -> list[_Point]:
    return [
        (site.names(k), Degeneracy(sizes, equation, _site=site, _index=k))
        for k in range(site.degree)
    ]


def _real_first(points: Sequence[_Point]) -> Iterable[Degeneracy]:
    key = cmp_to_key(compare)
    ordered = sorted(points, key=lambda point: (not point[1].is_real, *map(key, point[0])))
    return (case for _, case in ordered)


def _primitive(family: Family, f: MPoly) -> Polynomial:
    """The multiple of a monic polynomial that has coprime integers for coordinates."""
    terms = f.terms()
    scaled = family.numbers.primitive_vector(list(terms.values()))
    return Polynomial(family.ring.domain.symbols, dict(zip(terms, scaled)))


def _simplest_first(f: Polynomial) -> tuple[int, str]:
    return f.degree, str(f) if len(f.terms) < 100 else str(len(f.terms))
