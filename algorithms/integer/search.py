"""Looking for a unimodular intertwiner among the short ones. Failure proves nothing."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, permutations
from operator import add, mul, sub
from random import Random

from casbridge.backends.generic.integer_matrices import (
    Table,
    Vectors,
    beside,
    flattened,
    folded,
    identity,
    transposed,
)
from casbridge.backends.interface.integers import Integers


def shrunk(Z: Integers, A: Vectors) -> tuple[Table, Table]:
    """A conjugate C with small entries, and a unimodular U with A·U = U·C.

    Between such conjugates a transform, if there is one, tends to be short.
    """
    n = len(A)
    best, change = [list(row) for row in A], identity(n)
    while True:
        step = _balancing_basis(Z, best)
        candidate = Z.solve(step, Z.multiply(best, step))[0]
        trial = Z.multiply(change, step)
        _descend(candidate, trial)
        if _norm(candidate) >= _norm(best):
            _descend(best, change)
            return best, change
        best, change = candidate, trial


def determinants(Z: Integers, basis: list[Table]) -> Iterator[tuple[int, Table]]:
    """Endless pairs (det S, S) in the lattice, steered towards small nonzero determinants."""
    n = len(basis[0])
    short = Z.lll(list(map(flattened, basis)))
    random = Random(n)

    def measured(entries: list[int]) -> tuple[int, Table]:
        S = folded(entries, n)
        return Z.determinant(S), S

    yield from map(measured, short)
    for u, v in combinations(short[:n], 2):
        yield measured(list(map(add, u, v)))
        yield measured(list(map(sub, u, v)))
    moves = [(operation, vector) for vector in short for operation in (add, sub)]
    while True:
        current, size = [0] * (n * n), 0
        stalled = 0
        while stalled < 3 * len(moves):
            operation, vector = random.choice(moves)
            entries = list(map(operation, current, vector))
            determinant, S = measured(entries)
            yield determinant, S
            stalled = 0 if 0 < abs(determinant) < size else stalled + 1
            if not size or 0 < abs(determinant) <= size:
                current, size = entries, abs(determinant)


def _balancing_basis(Z: Integers, A: Table) -> Table:
    """An LLL basis for the norm Σ |Aᵏv|²/ρ²ᵏ, where ρ is about the spectral radius. That norm
    moves with A under conjugation, so the basis undoes a skew change of basis."""
    n = len(A)
    centre = sum(A[k][k] for k in range(n)) // n
    operator = [[x - centre * (i == j) for j, x in enumerate(row)] for i, row in enumerate(A)]
    powers = [identity(n)]
    while len(powers) <= n:
        powers.append(Z.multiply(powers[-1], operator))
    bits = max(
        abs(sum(power[i][i] for i in range(n)) // n).bit_length() // k
        for k, power in enumerate(powers[1:], 1)
    )
    rows: Table = [[] for _ in range(n)]
    for k, power in enumerate(powers[:n]):
        rows = beside(rows, [[x << bits * (n - 1 - k) for x in row] for row in transposed(power)])
    return transposed([x >> bits * (n - 1) for x in row[:n]] for row in Z.lll(rows))


def _descend(A: Table, change: Table) -> None:
    """Elementary conjugations, in place, for as long as one lowers the sum of the squares."""
    improved = True
    while improved:
        improved = False
        for i, j in permutations(range(len(A)), 2):
            # Row i gains k times row j, then column j loses k times column i.
            old = A[i] + [row[j] for row in A if row is not A[i]]
            slope = A[j] + [-row[i] for row in A if row is not A[i]]
            slope[j] -= A[i][i]
            if not (weight := sum(map(mul, slope, slope))):
                continue
            best = (weight - 2 * sum(map(mul, old, slope))) // (2 * weight)
            for k in dict.fromkeys([best, best // 2, 1, -1]):
                new = [x + k * y for x, y in zip(old, slope)]
                new[j] -= k * k * A[j][i]
                if sum(map(mul, new, new)) < sum(map(mul, old, old)):
                    A[i] = [x + k * y for x, y in zip(A[i], A[j])]
                    for row in A + change:
                        row[j] -= k * row[i]
                    improved = True
                    break


def _norm(A: Vectors) -> int:
    return sum(x * x for row in A for x in row)
