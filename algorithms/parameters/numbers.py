"""The same questions for matrices of numbers, by methods that share nothing with ``questions``."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import pairwise

from casbridge.algorithms.congruence.parts import inertia
from casbridge.algorithms.enclosures import real_sign
from casbridge.algorithms.linear.fields import with_positive_heads
from casbridge.algorithms.linear.results import Solution
from casbridge.algorithms.parameters.region import Values
from casbridge.algorithms.parameters.routh import from_disc, routh_column
from casbridge.algorithms.similarity.blocks import by_multiplicity, invariant_factors
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.algorithms.similarity.summands import DirectSum
from casbridge.backends.interface import Backend, Mat, Poly
from casbridge.backends.plain.real_roots import real_roots_of
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, domain_of
from casbridge.backends.values.matrix import mapped
from casbridge.backends.values.scalar import primitive
from casbridge.backends.values.substitution import substitute


def answer(backend: Backend, function: str, inputs: Sequence[Matrix], discrete: bool) -> Hashable:
    A = inputs[0]
    match function:
        case "rank":
            return over_own_field(backend, A)[0].rank()
        case "solve":
            M, B = over_own_field(backend, *inputs)
            return (
                (A.shape[1] - rank) * B.shape[1]
                if (rank := M.rank()) == M.field.hstack([M, B]).rank()
                else None
            )
        case "inertia":
            return inertia(backend, A)
        case "congruent":
            return inertia(backend, A) == inertia(backend, inputs[1])
        case "similar":
            first, second = (
                [f.coefficients() for f in _invariant_factors(backend, M)] for M in inputs
            )
            return first == second
        case "segre":
            return by_multiplicity(
                sizes for f, sizes in DirectSum(backend, A).structure() for _ in range(f.degree)
            )
        case "is_diagonalizable":
            return all(sizes[0] == 1 for _, sizes in DirectSum(backend, A).structure())
        case "count_real_eigenvalues":
            f, mirror = _with_its_mirror(backend, DirectSum(backend, A).charpoly())
            return sum(k * _count_real_roots(g) for g, k in f.gcd(mirror).squarefree())
    return _stability(backend, A, discrete)


def _invariant_factors(backend: Backend, A: Matrix) -> Sequence[Poly]:
    return invariant_factors(DirectSum(backend, A).structure())


def _with_its_mirror(backend: Backend, f: Poly) -> tuple[Poly, Poly]:
    own = f.coefficients()
    mirrored = [c.conjugate() for c in own]
    field = backend.field(domain_of(own, mirrored))
    return field.poly(own), field.poly(mirrored)


def _count_real_roots(f: Poly) -> int:
    """Of a squarefree real polynomial; over other fields than Q, by Sturm's sequence."""
    if f.field.domain.is_rational:
        return sum(len(real_roots_of(primitive(g.coefficients()))) for g, _ in f.factor())
    chain = [f, f.derivative()]
    while chain[-1].degree > 0:
        chain.append(-(chain[-2] % chain[-1]))
    signs = [(real_sign(g.leading), g.degree) for g in chain]
    return sum(s * t for (s, p), (t, q) in pairwise(signs) if (p - q) % 2)


def _stability(backend: Backend, A: Matrix, discrete: bool) -> str:
    """Solutions are bounded just if the minimal polynomial has only simple roots on the edge."""
    if not (factors := _invariant_factors(backend, A)):
        return "stable"
    f, mirror = _with_its_mirror(backend, factors[-1])
    real = f * (mirror // f.gcd(mirror))
    g = (from_disc(real) if discrete else real).monic()
    edge = g.gcd(g.compose(-g.field.x))
    # The roots of an even or odd polynomial are simple and imaginary just if this sum is stable.
    parts = g // edge, edge + edge.derivative()
    if real.degree - g.degree > 1 or any(
        real_sign(c) <= 0 for h in parts for c in h.coefficients()
    ):
        return "unstable"
    if any(real_sign(c) <= 0 for h in parts for c in routh_column(h)):
        return "unstable"
    return "stable" if parts[0].degree == real.degree else "marginal"


@stored("solution_near")
def solution_near(backend: Backend, A: Matrix, B: Matrix, point: Values) -> Solution:
    """In the symbols, by Cramer's rule on a largest minor that is not zero at the point."""
    there, right = over_own_field(
        backend, *(mapped(M, lambda x: substitute(x, point)) for M in (A, B))
    )
    M, C = over_own_field(backend, A, B)
    rows, columns, symbols = there.T.pivots(), there.pivots(), M.field.domain.parameters

    def null_vectors(M: Mat, rows: list[int], columns: list[int]) -> Mat:
        free = [j for j in range(M.shape[1]) if j not in columns]
        solved = -M.select(rows, columns).solve(M.select(rows, free))
        stacked = M.field.vstack([solved, M.field.identity(len(free))])
        return stacked.select([[*columns, *free].index(j) for j in range(M.shape[1])])

    if there.solve_any(right) is None:
        for y in null_vectors(M.T, columns, rows).T.value():
            value = M.field.matrix([y]) @ C
            if any(substitute(x, point) for x in value.tolist()[0]):
                return Solution(obstruction=Matrix([y]), nonzero=(), generic_in=symbols)
    n, width = M.shape[1], M.shape[1] - len(columns)
    basis = null_vectors(M.field.hstack([M, C]), rows, columns).select(range(n))
    X, kernel = -basis.select(None, range(width, basis.shape[1])), basis.select(None, range(width))
    return Solution(
        particular=X.value(),
        kernel=with_positive_heads(kernel.value()),
        nonzero=(),
        generic_in=symbols,
    )
