"""The spectrum by Kublanovskaya's linearization (§2.1.3 to §2.3), which lists no minors."""

from __future__ import annotations

from collections import Counter
from functools import reduce
from operator import mul

from casbridge.algorithms.lazy import Later
from casbridge.algorithms.polynomial.bareiss import Echelon
from casbridge.algorithms.spectrum.chain import Chain
from casbridge.algorithms.spectrum.free_basis import free_basis
from casbridge.algorithms.spectrum.minors import in_ring
from casbridge.algorithms.spectrum.orbit import Coefficients, Orbit
from casbridge.algorithms.spectrum.result import Spectrum, assemble
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Domain, Matrix, Polynomial
from casbridge.backends.values.matrix import rows_of


def spectrum(backend: Backend, matrix: Matrix, variables: tuple[str, ...]) -> Spectrum:
    tall = matrix if matrix.shape[0] >= matrix.shape[1] else matrix.T
    ring, table = in_ring(backend, tall, variables)
    echelon = Echelon(table, ring.element(1))
    rank = echelon.rank
    if not rank:
        return assemble(ring.domain, matrix, 0, [])
    columns = Matrix([row[j] for j in echelon.columns] for row in tall)
    chains = Chain(ring, columns, 0), Chain(ring, columns, 1)
    curves = _curves(*chains)
    if rank < tall.shape[1]:
        # The minor on rows R and columns C is d·p_R·q_C; the columns give d·q_C, the rows d·p_R.
        rows, square = (Matrix(rows_of(M)[i] for i in echelon.rows).T for M in (tall, columns))
        curves += _curves(Chain(ring, rows, 0), Chain(ring, rows, 1))
        curves -= _curves(Chain(ring, square, 0), Chain(ring, square, 1))
    elif not curves:
        return assemble(ring.domain, matrix, rank, [], _points(chains[1], columns))
    # The maximal minors of a free null basis are the p_R, or the q_C: it has just the points.
    bases = [free_basis(backend, M, variables) for M in (tall, tall.T) if M.shape[1] > rank]
    orbits = [orbit for basis in bases for orbit in _points(Chain(ring, basis, 1), basis)]
    return assemble(ring.domain, matrix, rank, curves.items(), orbits)


def _curves(chain: Chain, other_way: Chain) -> Counter[Polynomial]:
    """One chain cannot see the lines μ = c; the chain with the other leading variable does."""
    lines = [(f, k) for f, k in other_way.curves() if f.degree(chain.lead) == 0]
    return Counter({f.value(): k for f, k in chain.curves() + lines})


def _points(chain: Chain, matrix: Matrix) -> list[Orbit]:
    """Of a matrix of full column rank that has no curves, led by the second variable."""
    orbits = []
    for candidate in chain.candidates:
        above = chain.fibre(*candidate).orbits
        assert above is not None
        orbits += above
    ring = chain.ring
    for orbit in orbits:
        orbit.eliminants = [Later(ring.backend, _eliminant, ring.domain, matrix, k) for k in (0, 1)]
    return orbits


@stored("pencil_eliminant")
def _eliminant(backend: Backend, domain: Domain, matrix: Matrix, k: int) -> Coefficients:
    chain = Chain(backend.ring(domain), matrix, 1 - k)
    return reduce(mul, (factor for factor, _ in chain.candidates)).coefficients()
