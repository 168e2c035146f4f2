"""A rational congruence between forms of one genus that is integral at given primes.

At each prime an integral congruence is built block by block. It differs from the rational one by a
p-adic rotation, and Cayley's parameters of those rotations are joined by the Chinese remainder
theorem. The result is checked exactly, so no bound on the precision is needed.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import count
from math import lcm, prod
from random import Random

from casbridge.algorithms.congruence.arithmetic.lattices import gram_of
from casbridge.algorithms.congruence.arithmetic.padic import (
    Block,
    jordan_blocks,
    symbol_of,
    unit_inverse,
    valuation,
)
from casbridge.backends.interface import Backend, Mat, SingularMatrix
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import Table, flattened, identity, multiply
from casbridge.backends.plain.integer_primes import jacobi
from casbridge.backends.values.scalar import rational, residue


def denominator(P: Mat) -> int:
    return lcm(*(rational(x).denominator for row in P.tolist() for x in row))


def integral_at(backend: Backend, A: Table, B: Table, P: Mat, primes: Sequence[int]) -> Mat:
    """Another P with PᵀAP = B, which has none of the primes in a denominator."""
    Z, Q, random = backend.integers, backend.rationals, Random(0)
    G, found, determinant = Q.matrix(A), P, Z.determinant(A)
    bad = [p for p in primes if denominator(P) % p == 0]
    for attempt in count(1):
        if all(denominator(found) % p for p in primes):
            break
        digits = {
            p: (valuation(2 * determinant * denominator(P), p) + 1) << attempt for p in primes
        }
        skews = {}
        with suppress(SingularMatrix):  # Cayley has no parameters for the eigenvalue -1
            for p in bad:
                while True:
                    U, V = _matching_bases(Z, A, B, p, p ** (2 * digits[p]), random)
                    turn = P @ Q.matrix(U).solve(Q.matrix(V)).T
                    if residue(turn.det(), 4 if p == 2 else p) == 1:
                        break
                skews[p] = G @ turn.shifted(1).solve((-turn).shifted(1))
            K = Q.matrix(_near(skews, digits, len(A)))
            found = (G - K).solve(G + K) @ P
    return found


def _near(skews: dict[int, Mat], digits: dict[int, int], n: int) -> list[list[Fraction]]:
    """A skew matrix that is p-adically near each of these, and near 0 at the other primes."""
    powers = {p: p ** valuation(denominator(K), p) for p, K in skews.items()}
    scale, moduli = prod(powers.values()), {p: p**k * powers.get(p, 1) for p, k in digits.items()}
    whole, total = prod(moduli.values()), identity(n, 0)
    for p, K in skews.items():
        m = moduli[p]
        unit = whole // m * pow(whole // m, -1, m)
        rows = zip(total, K.scaled(scale).tolist())
        total = [[(x + unit * residue(y, m)) % whole for x, y in zip(*pair)] for pair in rows]
    return [
        [Fraction(total[i][j] * (i < j) - total[j][i] * (j < i), scale) for j in range(n)]
        for i in range(n)
    ]


def _matching_bases(
    Z: Integers, A: Table, B: Table, p: int, modulus: int, random: Random
) -> tuple[Table, Table]:
    """Bases at p in which the forms agree modulo about that power of it. First blocks are drawn on
    both sides until two are alike, and have complements that are."""
    done: tuple[Table, Table] = [], []
    rests = [identity(len(A)), identity(len(A))]
    while rests[0]:
        seen: tuple[dict[object, tuple[Block, Table]], ...] = {}, {}
        for draw in count():
            side, n = draw % 2, len(rests[0])
            change = [[random.randrange(64 * p) for _ in range(n)] for _ in range(n)]
            if Z.determinant(change) % p == 0:
                continue
            basis = Z.multiply(change, rests[side], modulus)
            first, *others = jordan_blocks(gram_of(Z, basis, (A, B)[side]), p, modulus)[0]
            unit = flattened(first.unit)
            key = (*(x % 8 if p == 2 else jacobi(x, p) for x in unit), symbol_of(others, p))
            vectors = [v for block in (first, *others) for v in block.basis]
            seen[side][key] = first, Z.multiply(vectors, basis, modulus)
            if key in seen[1 - side]:
                break
        (a, ours), (b, theirs) = seen[0][key], seen[1][key]
        k = len(a.unit)
        done[0].extend(multiply(_root(Z, a.unit, b.unit, p, modulus), ours[:k], modulus))
        done[1].extend(theirs[:k])
        rests = [ours[k:], theirs[k:]]
    return done


def _root(Z: Integers, a: Table, b: Table, p: int, modulus: int) -> Table:
    """T with T·a·Tᵀ ≡ b, by Newton's iteration; at 2 the units agree modulo 8."""
    inverse, T = unit_inverse(b, 2 * modulus if p == 2 else modulus), identity(len(a))
    if p > 2:
        T = [[Z.square_root_modulo(b[0][0] * pow(a[0][0], -1, p) % p, p)]]
    for _ in range(modulus.bit_length().bit_length()):
        ratio = multiply(gram_of(Z, T, a), inverse)
        twice = [[3 * (i == j) - x for j, x in enumerate(row)] for i, row in enumerate(ratio)]
        T = multiply([[(x + x % 2 * modulus) // 2 for x in row] for row in twice], T, modulus)
    return T
