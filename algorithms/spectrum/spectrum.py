"""The spectrum by elimination from a few combinations of minors: the default method."""

from __future__ import annotations

from casbridge.algorithms.polynomial.polymat import PolyMat
from casbridge.algorithms.polynomial.staircase import finite_part
from casbridge.algorithms.spectrum.minors import minor_ideal
from casbridge.algorithms.spectrum.plane import common_points
from casbridge.algorithms.spectrum.result import Spectrum, assemble
from casbridge.algorithms.spectrum.space import points_and_curves
from casbridge.backends.interface import Backend
from casbridge.backends.values import Domain, Matrix


def spectrum(backend: Backend, matrix: Matrix, domain: Domain) -> Spectrum:
    """The domain has the variables in order, and the field over which curves are factored."""
    variables = domain.symbols
    if len(variables) == 1:
        K = backend.field(Domain(domain.numbers))
        rank, operator = finite_part(PolyMat.over(K, matrix, variables[0]))
        factors = [(f.value(variables[0]), k) for f, k in operator.charpoly().factor()]
        return assemble(matrix, variables, rank, factors, [])
    ring = backend.ring(domain)
    rank, divisor, systems = minor_ideal(ring, [list(map(ring.element, row)) for row in matrix])
    factors = [(f.value(), k) for f, k in divisor.factor()]
    if len(variables) == 3 and systems:
        return assemble(matrix, variables, rank, factors, *points_and_curves(systems))
    orbits = [orbit for system in systems for orbit in common_points(system)]
    return assemble(matrix, variables, rank, factors, orbits)
