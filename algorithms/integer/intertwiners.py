"""The matrices S with A·S = S·B, over Z or modulo a number.

Cut the space into chains v, Bv, B²v, …. S is fixed by the images of their r first vectors, so there
are n·r unknowns and not n²; for most matrices r is 1.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from math import gcd
from random import Random

from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.backends.interface import Backend
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import (
    Table,
    Vectors,
    flattened,
    folded,
    identity,
    multiply,
    transposed,
)
from casbridge.backends.plain.integer_primes import small_factors
from casbridge.backends.values import Matrix

Rank = Callable[[Vectors], int]


def intertwiners(backend: Backend, first: Matrix, second: Matrix) -> list[Matrix]:
    """The Hermite basis, with each matrix read row by row."""
    Z = backend.integers
    basis = list(map(flattened, intertwiner_basis(Z, integer_rows(first), integer_rows(second))))
    return [Matrix(folded(S, second.shape[0])) for S in Z.hermite(basis)] if basis else []


def intertwiner_basis(Z: Integers, A: Vectors, B: Vectors) -> list[Table]:
    """An LLL-reduced basis over Z."""
    chains = _Chains(Z, A, B, 0, lambda rows: len(Z.echelon(rows)[0]))
    if not chains.solutions:
        return []
    # A few random entries of S ask nearly as much of the first vectors as all entries do. That
    # leaves small numbers for the step on n² entries.
    starts = _integral(Z, chains.solutions, chains.sampled_entries(), chains.scale)
    return integral_span(Z, chains.scaled_maps(Z.lll(starts)), chains.scale)


def integral_span(Z: Integers, numerators: list[Table], denominator: int) -> list[Table]:
    """A reduced basis of the integer matrices in the lattice of some independent rational ones."""
    flat = list(map(flattened, numerators))
    common = gcd(denominator, *flattened(flat))
    flat, scale = [[x // common for x in row] for row in flat], denominator // common
    if scale > 1:
        flat = [[x // scale for x in row] for row in _integral(Z, flat, transposed(flat), scale)]
    return [folded(entries, len(numerators[0][0])) for entries in Z.lll(flat)]


def _integral(Z: Integers, basis: Table, values: Table, scale: int) -> Table:
    """The combinations at which the scale divides some linear functions, given by their values at
    the basis. They are dual to the span of those."""
    columns = Z.hermite_modulo(values, scale)
    return Z.multiply(Z.solve(transposed(columns), identity(len(basis), scale))[0], basis)


def intertwiners_modulo(
    Z: Integers, A: Vectors, B: Vectors, modulus: int, rank: Rank
) -> list[Table]:
    """Generators; ``rank`` is that modulo every prime of the modulus."""
    chains = _Chains(Z, A, B, modulus, rank)
    return chains.scaled_maps(chains.solutions) if chains.solutions else []


class _Chains:
    """``solutions`` generate the images of the chains' first vectors that extend to a rational
    intertwiner, or one modulo the modulus unless that is 0."""

    def __init__(self, Z: Integers, A: Vectors, B: Vectors, modulus: int, rank: Rank) -> None:
        self._Z, self._modulus, n = Z, modulus, len(A)
        basis, self._lengths, ends = _chains(B, modulus, rank)
        self._inverse, self.scale = Z.solve(basis, identity(len(B)))
        self._powers = powers = [identity(n)]
        while len(powers) <= max(self._lengths):
            powers.append(Z.multiply(powers[-1], A, modulus))
        stacked = list(map(flattened, powers))
        system: Table = []
        # Each chain ends in a combination of the basis, and the images must do the same.
        for j, relation in enumerate(Z.multiply(ends, self._inverse, modulus)):
            polynomials = self._polynomials(relation)
            polynomials[j][self._lengths[j]] = -self.scale
            blocks = [folded(block, n) for block in Z.multiply(polynomials, stacked, modulus)]
            system += map(flattened, zip(*blocks))
        self.solutions = _kernel_modulo(Z, system, modulus) if modulus else Z.kernel(system)

    def scaled_maps(self, starts: Table) -> list[Table]:
        """``scale`` times the intertwiner for each."""
        Z, n = self._Z, len(self._powers[0])
        images = [
            Z.multiply([row[j * n : (j + 1) * n] for row in starts], transposed(P), self._modulus)
            for j, length in enumerate(self._lengths)
            for P in self._powers[:length]
        ]
        columns = transposed(Z.multiply(self._inverse, list(map(flattened, images)), self._modulus))
        return [columns[k : k + n] for k in range(0, len(columns), n)]

    def sampled_entries(self) -> Table:
        """For some random y and z, the values of scale·zᵀ·S·y at the solutions."""
        Z, n, random = self._Z, len(self._powers[0]), Random(0)
        number = min(len(self._lengths) ** 2 + 2, n)
        left, right = (
            [[random.randrange(64) for _ in range(size)] for _ in range(number)]
            for size in (n, len(self._inverse))
        )
        moved = zip(*(Z.multiply(left, power) for power in self._powers))
        functions = [
            flattened(Z.multiply(self._polynomials(y), z))
            for y, z in zip(Z.multiply(right, self._inverse), moved)
        ]
        return Z.multiply(functions, transposed(self.solutions), self.scale)

    def _polynomials(self, coordinates: Sequence[int]) -> Table:
        """A vector in the basis of the chains, as a polynomial for each chain."""
        rest, longest = iter(coordinates), len(self._powers)
        return [[*islice(rest, length), *[0] * (longest - length)] for length in self._lengths]


def _kernel_modulo(Z: Integers, rows: Table, modulus: int) -> Table:
    """Modulo a low power of a small prime, one digit at a time: engines are quickest on fields."""
    primes, rest = small_factors(modulus)
    (p, digits), *others = [*primes.items()] or [(0, 0)]
    if others or rest > 1 or not 1 < digits < len(rows) // 16:
        return Z.kernel_modulo(rows, modulus)
    basis = identity(len(rows[0]))
    for k in range(digits):
        left = [[x // p**k % p for x in row] for row in Z.multiply(rows, transposed(basis))]
        basis = Z.multiply(
            Z.hermite_modulo([[0] * len(basis), *Z.kernel_modulo(left, p)], p), basis
        )
    return [row for row in basis if any(x % modulus for x in row)]


def _chains(B: Vectors, modulus: int, rank: Rank) -> tuple[Table, list[int], Table]:
    """The vectors of all the chains, a basis; their lengths; and the vector after each."""
    n, operator = len(B), transposed(B)
    basis: Table = []
    lengths, ends = [], []
    vectors = _trial_vectors(n)
    while len(basis) < n:
        chain = [next(vectors)]
        while len(chain) <= n - len(basis):
            chain += multiply(chain[-1:], operator, modulus)
        if length := rank(basis + chain[:-1]) - len(basis):
            basis += chain[:length]
            lengths.append(length)
            ends.append(chain[length])
    return basis, lengths, ends


def _trial_vectors(n: int) -> Iterator[list[int]]:
    random = Random(n)
    for attempt in count():
        bound = 1 + attempt // n
        yield [random.randint(-bound, bound) for _ in range(n)]
