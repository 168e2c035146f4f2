"""A short transform between large matrices with few invariant factors, without their intertwiners.

For a cyclic vector w, an intertwiner is S = [u, Au, …]·[w, Bw, …]⁻¹, for u = S·w. In general there
is one such chain for each invariant factor f, with w and u in the kernels of f. That one random
entry of S is an integer is a congruence on the u, whose modulus has about n² digits. Its leading
digits already single out the short solutions, so LLL is given a few more of them at a time.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from itertools import islice, product
from math import lcm
from operator import mul
from random import Random

from casbridge.algorithms.integer.intertwiners import integral_span
from casbridge.algorithms.integer.layers import Factor
from casbridge.algorithms.integer.search import quick_search
from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.backends.interface import Backend
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import (
    Table,
    Vectors,
    flattened,
    identity,
    multiply,
    transposed,
)

_BITS_A_STEP = 4  # for each coordinate
# So many solutions are tried, in so many steps that have found new ones.
_TRIED, _ROUNDS = 24, 5


def krylov_search(
    backend: Backend, A: Vectors, B: Vectors, factors: Sequence[Factor]
) -> Iterator[Table]:
    """Unimodular intertwiners of matrices that are similar over Q. Failure proves nothing."""
    Z, n, random = backend.integers, len(A), Random(0)
    if sum(f.degree * sum(map(min, product(f.sizes, f.sizes))) for f in factors) > 2 * n:
        return
    degrees, kernels = zip(*_kernels(backend, A, B, factors))
    source: Table = []
    for degree, (_, kernel) in zip(degrees, kernels):
        bound = 1 if len(kernel) == n else 3
        (w,) = multiply([[random.randint(-bound, bound) for _ in kernel]], kernel)
        source += _chain(transposed(B), w, degree)
    if not Z.determinant(source):
        return
    y, z = ([random.randint(-99, 99) for _ in A] for _ in range(2))
    solved, modulus = Z.solve(transposed(source), transposed([y]))
    weights, moved, congruence = iter(flattened(solved)), _chain(A, z, degrees[0]), []
    for degree, (kernel, _) in zip(degrees, kernels):
        row = multiply([list(islice(weights, degree))], moved[:degree])
        congruence += multiply(row, transposed(kernel), modulus)[0]

    @cache
    def intertwiner(*solution: int) -> tuple[Table, int]:
        rest, target = iter(solution), []
        for degree, (kernel, _) in zip(degrees, kernels):
            (u,) = multiply([list(islice(rest, len(kernel)))], kernel)
            target += _chain(transposed(A), u, degree)
        return Z.solve(source, target)

    height = max(map(abs, flattened([*A, *B]))).bit_length()
    rounds = _short_solutions(Z, congruence, modulus, len(congruence) * (2 * height + 8))
    for solutions in islice(rounds, _ROUNDS):
        # One congruence can leave small denominators.
        found = [intertwiner(*solution) for solution in solutions[:_TRIED]]
        d = lcm(*(scale for _, scale in found))
        numerators = [[[x * (d // scale) for x in row] for row in zip(*S)] for S, scale in found]
        yield from quick_search(Z, integral_span(Z, numerators, d))


def _kernels(
    backend: Backend, A: Vectors, B: Vectors, factors: Sequence[Factor]
) -> Iterator[tuple[int, list[Table]]]:
    """For each invariant factor, from the largest: its degree, and its kernels at A and at B."""
    Z, Q = backend.integers, backend.rationals
    for k in range(max(len(f.sizes) for f in factors)):
        powers = (Q.poly(f.coefficients) ** f.sizes[k] for f in factors if k < len(f.sizes))
        f = reduce(mul, powers)
        values = (integer_rows(Q.matrix(X).substituted_in(f).value()) for X in (A, B))
        yield f.degree, [Z.lll(Z.kernel(N)) for N in values] if k else [identity(len(A))] * 2


def _chain(matrix: Vectors, row: list[int], length: int) -> Table:
    """row, row·matrix, …"""
    rows = [row]
    while len(rows) < length:
        rows += multiply(rows[-1:], matrix)
    return rows


def _short_solutions(
    Z: Integers, congruence: list[int], modulus: int, most_bits: int
) -> Iterator[Table]:
    """More and more short u with congruence·u ≡ 0, as the bits of congruence/modulus tell them."""
    n, known = len(congruence), 0
    basis = identity(n + 1)
    form = [*congruence, modulus]
    for bits in range(_BITS_A_STEP * n, most_bits, _BITS_A_STEP * n):
        # The last coordinate says which multiple of the modulus is taken away.
        rows = [[*u[:n], (sum(map(mul, u, form)) << bits) // modulus] for u in basis]
        reduced = Z.lll(rows)
        basis = [[*u[:n], -_rounded(sum(map(mul, u, congruence)), modulus)] for u in reduced]
        solutions = [u[:n] for u in basis if any(u[:n]) and not sum(map(mul, u, form))]
        if len(solutions) > known:
            known = len(solutions)
            yield solutions
        if known >= _TRIED:
            return


def _rounded(numerator: int, denominator: int) -> int:
    return (2 * numerator + denominator) // (2 * denominator)
