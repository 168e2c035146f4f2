"""The second methods over C. Each is a job that says whether an answer is the true one."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from itertools import pairwise

from casbridge.algorithms.congruence.canonical import canonical_blocks
from casbridge.algorithms.congruence.diagonal import congruence_diagonal, is_congruence_diagonal
from casbridge.algorithms.congruence.kinds import adjoint, in_engine
from casbridge.algorithms.congruence.recheck import regular_part
from casbridge.algorithms.congruence.recheck.blocks import is_canonical_form, split
from casbridge.algorithms.congruence.summands import are_apart, summands
from casbridge.algorithms.enclosures import real_sign
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.values import Matrix


def are_congruent(
    backend: Backend, first: Matrix, second: Matrix, star: bool, signs: bool = True
) -> bool:
    """Without ``signs``: whether the nilpotent blocks agree and the cosquares are similar."""
    if first.shape != second.shape:
        return False
    if are_apart(first, second):
        a, b = (_checked_blocks(backend, X, star, signs) for X in (first, second))
        return a == b
    (X, ours), (Y, theirs) = split(backend, first, star), split(backend, second, star)
    if ours != theirs:
        return False
    pair = in_engine(backend, X, Y, star=star, with_i=star)
    if not (star and signs):
        a, b = (_divisors(adjoint(A, star).solve(A)) for A in pair)
        return a == b
    omega = regular_part.turn_for(pair)
    pencils = [regular_part.parts(A, omega) for A in pair]
    f, g = (H.solve(S).charpoly() for H, S in pencils)
    if f != g:
        return False
    c, d = ([(t.value, t.blocks) for t in regular_part.eigenvalues(H, S)] for H, S in pencils)
    return all(eigenvalue in d for eigenvalue in c)


def is_unitoid(backend: Backend, matrix: Matrix) -> bool:
    for part, _ in summands(matrix):
        regular, sizes = split(backend, part, True)
        (A,) = in_engine(backend, regular, star=True, with_i=True)
        spectrum = regular_part.eigenvalues(*regular_part.parts(A, regular_part.turn_for([A])))
        kinds = {kind for eigenvalue in spectrum for kind in eigenvalue.blocks}
        if set(sizes) - {1} or kinds - {(1, 1), (1, -1)}:
            return False
    return True


def inertia(backend: Backend, matrix: Matrix) -> tuple[int, ...]:
    """By Sylvester's law, from a diagonal form that is proven by its transform."""
    found = congruence_diagonal(backend, matrix, True)
    if not is_congruence_diagonal(matrix, found):
        raise ArithmeticError("the diagonal form does not satisfy its equation")
    return tuple(map([real_sign(x) for x in found.entries].count, (1, -1, 0)))


def sector_test(
    backend: Backend, first: Matrix, second: Matrix, M: int, N: int
) -> tuple[bool, tuple[Fraction, Fraction] | None]:
    """Whether the pair is separated, and the sector."""
    if not are_congruent(backend, first, second, True, signs=False):
        return True, None
    legs = [(m * m - 4, 4 * m) for m in range(5, M + 1, 2)]
    legs += [(2 * n + 1, 2 * n * n + 2 * n) for n in range(1, N + 1)]
    slopes = sorted([Fraction(*leg) for leg in legs] + [-Fraction(*leg) for leg in legs])
    pencils = [
        (*regular_part.parts(in_engine(backend, part, star=True, with_i=True)[0], 1), side * copies)
        for matrix, side in ((first, 1), (second, -1))
        for part, copies in summands(matrix)
    ]
    gaps = [
        sum(weight * regular_part.signature(S - H.scaled(t)) for H, S, weight in pencils)
        for t in slopes
    ]
    sectors = zip(pairwise([*slopes, slopes[0]]), pairwise([*gaps, -gaps[0]]))
    sector = next((ends for ends, (before, after) in sectors if before != after), None)
    return sector is not None, sector


def _divisors(M: Mat) -> Counter[object]:
    return Counter(
        (tuple(factor.coefficients()), size)
        for factor, sizes in regular_part.jordan_blocks(M)
        for size in sizes.elements()
    )


def _checked_blocks(backend: Backend, matrix: Matrix, star: bool, signs: bool) -> Counter[object]:
    blocks = canonical_blocks(backend, matrix, star)
    if not is_canonical_form(backend, matrix, blocks, star):
        raise ArithmeticError("the second method contradicts a canonical form")
    return Counter(
        (kind, size, x if signs or kind != "Delta" or x is None else frozenset({x, -x}))
        for kind, size, x in blocks
    )
