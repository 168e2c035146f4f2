"""Answers about polynomial matrices, judged by the second method of ``compressions``."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from casbridge.algorithms.polynomial import compressions
from casbridge.algorithms.polynomial.checks import degree
from casbridge.algorithms.polynomial.kronecker import Eigenvalues, Kronecker, Pair, Structure
from casbridge.algorithms.polynomial.polymat import coefficient_matrices, coefficients_in
from casbridge.algorithms.results import Verdict
from casbridge.algorithms.similarity.recheck import whole_and_ordered
from casbridge.backends.interface import Backend, Field, Mat, Poly
from casbridge.backends.values import AlgebraicNumber, Matrix, Scalar, domain_of, linear, simplest
from casbridge.backends.values.algebraic import substituted
from casbridge.backends.values.matrix import rows_of
from casbridge.backends.values.scalar import horner

Roots = Sequence[tuple[Scalar, Sequence[int]]]


def in_engine(backend: Backend, F: Sequence[Matrix]) -> list[Mat]:
    return list(map(backend.field(domain_of(*F)).matrix, F))


def root_problems(name: str, factors: Sequence[Poly], roots: Roots) -> Iterator[str]:
    """Whether these are all roots of the invariant factors, given from the largest down, with
    their multiplicities and in order."""
    for k, (x, sizes) in enumerate(roots):
        if not 0 < len(sizes) <= len(factors) or not all(
            size > 0 and _vanishes(f, x, size) for f, size in zip(factors, sizes)
        ):
            yield f"{name}: number {k} has not these multiplicities"
    for problem in whole_and_ordered(sum(f.degree for f in factors), roots):
        yield f"{name}: {problem}"


def eigenvalues(backend: Backend, F: Sequence[Matrix], found: Eigenvalues) -> list[str]:
    factors = compressions.invariants(in_engine(backend, F)).factors
    return list(root_problems("eigenvalues", factors, found))


def structure(backend: Backend, F: Sequence[Matrix], found: Structure) -> list[str]:
    true, right, left = _structure(in_engine(backend, F))
    pairs = {
        "rank": (found.rank, true.rank),
        "sizes at infinity": (found.infinite, true.infinite),
        "right indices": (found.right_indices, right),
        "left indices": (found.left_indices, left),
    }
    problems = [f"the {name} should be {b}" for name, (a, b) in pairs.items() if a != b]
    return [*problems, *root_problems("eigenvalues", true.factors, found.finite)]


def kronecker(backend: Backend, pencil: Pair, found: Kronecker) -> list[str]:
    problems = structure(backend, [pencil[0], -pencil[1]], found)
    if not _carries(found.left, found.right, pencil, found.form):
        problems.append("the transforms do not lead to the form")
    return problems


def strictly_equivalent(backend: Backend, first: Pair, second: Pair, verdict: Verdict) -> bool:
    transform: object = verdict.transform
    if verdict:
        pair = transform if isinstance(transform, tuple) else ()
        return len(pair) == 2 and _carries(pair[0], pair[1], first, second)
    both = in_engine(backend, [*first, *second])
    return transform is None and _structure(both[:2]) != _structure(both[2:])


def null_basis(backend: Backend, F: Matrix, N: Matrix) -> list[str]:
    """Null vectors are a basis just if they are as many as the nullity, and their maximal minors
    have no common factor."""
    if not linear.products_agree([F, N], [Matrix([[0] * N.shape[1]] * F.shape[0], N.shape[1])]):
        return ["the columns are no null vectors"]
    symbols = domain_of(F, N).symbols or ("x",)
    if len(symbols) > 1:
        is_basis = N.shape[1] == F.shape[1] - linear.rank(rows_of(F)) and _is_primitive(backend, N)
        return [] if is_basis else ["the columns are no basis"]
    rank = compressions.normal_rank(in_engine(backend, coefficient_matrices(F, symbols[0])))
    found = compressions.invariants(in_engine(backend, coefficient_matrices(N, symbols[0])))
    if found.factors or not found.rank == N.shape[1] == F.shape[1] - rank:
        return ["the columns are no basis"]
    return [] if _is_popov(N, symbols[0]) else ["the basis is not in Popov form"]


def _structure(
    F: Sequence[Mat],
) -> tuple[compressions.Invariants, tuple[int, ...], tuple[int, ...]]:
    right, left = (compressions.right_indices(side) for side in (F, [C.T for C in F]))
    return compressions.invariants(F), right, left


def _carries(P: Matrix, Q: Matrix, source: Pair, target: Pair) -> bool:
    return all(map(linear.is_invertible, (P, Q))) and all(
        linear.products_agree([P, M, Q], [N]) for M, N in zip(source, target)
    )


def _vanishes(f: Poly, x: Scalar, order: int) -> bool:
    is_number = isinstance(x, AlgebraicNumber) and not Field.of(f).domain.symbols
    for _ in range(order):
        coefficients = f.coefficients()
        if simplest(substituted(x, coefficients) if is_number else horner(coefficients, x)):  # type: ignore[arg-type]
            return False
        f = f.derivative()
    return True


def _is_primitive(backend: Backend, N: Matrix) -> bool:
    if not N.shape[1]:
        return True
    ring = backend.ring(domain_of(N)) if domain_of(N).symbols else None
    if ring is None:
        return linear.are_independent(rows_of(N.T))
    common = ring.element(0)
    for rows in combinations(rows_of(N), N.shape[1]):
        common = common.gcd(ring.element(linear.determinant(rows)))
        if common and common.is_constant:
            return True
    return False


def _is_popov(N: Matrix, variable: str) -> bool:
    """A column's pivot is its last entry of highest degree. The pivots are monic, ascend by degree
    and row, and exceed the rest of their rows in degree."""
    degrees = [list(map(degree, row)) for row in N]
    pivots = [max((row[j], i) for i, row in enumerate(degrees)) for j in range(N.shape[1])]
    return pivots == sorted(pivots) and all(
        coefficients_in(N[i, j], variable)[-1] == 1 and sum(k >= d for k in degrees[i]) == 1
        for j, (d, i) in enumerate(pivots)
    )
