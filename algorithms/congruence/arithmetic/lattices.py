"""Good bases for an integer form: one that splits off the radical, and a reduced one."""

from __future__ import annotations

from fractions import Fraction
from math import gcd, isqrt, lcm
from operator import mul

from casbridge.algorithms.congruence.diagonal import orthogonal_basis
from casbridge.backends.interface import Backend
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.ball import precisions
from casbridge.backends.plain.integer_matrices import Table, Vectors, beside, identity, transposed
from casbridge.backends.values import Matrix
from casbridge.backends.values.scalar import rational

_GUARD_BITS = 24


def dot(u: list[int], v: list[int]) -> int:
    return sum(map(mul, u, v))


def image(gram: Vectors, v: list[int]) -> list[int]:
    return [sum(map(mul, row, v)) for row in gram]


def gram_of(Z: Integers, basis: Vectors, gram: Vectors) -> Table:
    return Z.multiply(Z.multiply(basis, gram), transposed(basis)) if basis else []


def integral(matrix: Matrix) -> tuple[list[int], Table]:
    """The diagonal of a D for which D·matrix·D is integral, and that product."""
    rows = [list(map(rational, row)) for row in matrix]
    scales: list[int] = []
    for row in rows:
        earlier = (x * scale for x, scale in zip(row, scales))
        scales.append(lcm(row[len(scales)].denominator, *(x.denominator for x in earlier)))
    return scales, [[int(x * a * b) for x, b in zip(row, scales)] for row, a in zip(rows, scales)]


def without_radical(Z: Integers, gram: Vectors) -> tuple[Table, Table]:
    """A basis of Zⁿ that ends in one of the kernel, and the Gram matrix of its other vectors."""
    n, rank = len(gram), len(Z.echelon(gram)[0])
    if rank in (0, n):
        return identity(n), [list(row) for row in gram[:rank]]
    for bits in precisions(16):  # a heavy enough image makes the kernel's vectors the shortest
        rows = Z.lll(beside(identity(n), [[x << bits for x in row] for row in gram]))
        if not any(rows[n - rank - 1][n:]) and sum(any(row[n:]) for row in rows) == rank:
            break
    basis = [row[:n] for row in sorted(rows, key=lambda row: not any(row[n:]))]
    return basis, gram_of(Z, basis[:rank], gram)


def reduced(backend: Backend, gram: Table) -> tuple[Table, Table]:
    """A basis of Zⁿ in which a nonsingular form has small entries, and its Gram matrix.

    Where the form is Σ dᵢyᵢ², LLL reduces the definite form Σ |dᵢ|yᵢ², which bounds it and has
    the same determinant. Rounding can only make the basis less good.
    """
    n = len(gram)
    if n < 2:
        return identity(n), gram
    P, entries = orthogonal_basis(G := backend.rationals.matrix(gram))
    lengths = [_rough_root(abs(Fraction(rational(d)))) for d in entries]
    # As PᵀGP = D, the coordinates yᵢ of the unit vectors are the rows of GPD⁻¹.
    weights = [length / rational(d) for length, d in zip(lengths, entries)]
    points = [list(map(mul, weights, map(rational, row))) for row in (G @ P).tolist()]
    longest = max(abs(x) for row in points for x in row)
    unit = int(longest / min(lengths) ** 2 + 1 / min(lengths) + 1) << (_GUARD_BITS + n)
    rows = [[x.numerator * unit // x.denominator for x in row] for row in points]
    basis = [row[:n] for row in backend.integers.lll(beside(identity(n), rows))]
    return basis, gram_of(backend.integers, basis, gram)


def complement(backend: Backend, gram: Table, vectors: Table) -> tuple[Table, Table]:
    """A reduced basis of what is orthogonal to a nonsingular sublattice, and its Gram matrix."""
    Z = backend.integers
    basis = Z.lll(Z.kernel(Z.multiply(vectors, gram))) if vectors else identity(len(gram))
    change, small = reduced(backend, gram_of(Z, basis, gram))
    return Z.multiply(change, basis), small


def is_even(gram: Vectors) -> bool:
    return all(row[k] % 2 == 0 for k, row in enumerate(gram))


def content(gram: Vectors) -> int:
    return gcd(*(gcd(*row) for row in gram))


def _rough_root(x: Fraction) -> Fraction:
    shift = _GUARD_BITS + max(0, x.denominator.bit_length() - x.numerator.bit_length()) // 2
    return Fraction(isqrt((x.numerator << 2 * shift) // x.denominator), 1 << shift)
