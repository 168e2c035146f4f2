"""All values of one or two parameters at which the Jordan structure is not the generic one."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cmp_to_key

from casbridge.algorithms.degeneracies.candidates import Hypersurface, hypersurfaces
from casbridge.algorithms.degeneracies.family import Family
from casbridge.algorithms.degeneracies.local import (
    Structure,
    one_double_block,
    structure_at,
)
from casbridge.algorithms.degeneracies.plane import curves_and_points
from casbridge.algorithms.degeneracies.real_branch import has_real_branch
from casbridge.algorithms.degeneracies.result import Degeneracies, Degeneracy
from casbridge.algorithms.degeneracies.site import Site
from casbridge.algorithms.lazy import Later
from casbridge.algorithms.similarity.balancing import balanced
from casbridge.algorithms.similarity.blocks import by_multiplicity
from casbridge.algorithms.similarity.companion import companion
from casbridge.algorithms.similarity.diagonal import nonzero_entries
from casbridge.algorithms.similarity.segre import Segre
from casbridge.algorithms.spectrum.orbit import Orbit
from casbridge.backends.interface import Backend, MPoly
from casbridge.backends.running.progress import stage
from casbridge.backends.values import (
    AlgebraicNumber,
    Matrix,
    Polynomial,
    RationalFunction,
    domain_of,
)
from casbridge.backends.values.algebraic import compare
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


def degeneracies(
    backend: Backend, given: Matrix, parameters: tuple[str, ...], generic: Segre, matrix: Matrix
) -> Degeneracies:
    """``matrix`` is the ``simplest_model`` of the given one, which may suit another engine."""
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
    poles = (_primitive(family, f) for f, _ in family.denominator.factor())
    return Degeneracies(
        matrix=given,
        parameters=parameters,
        generic=generic,
        poles=tuple(sorted(poles, key=_simplest_first)),
        cases=(*curves, *_real_first(points)),
    )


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
    return f.degree, str(f)
