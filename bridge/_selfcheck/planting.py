"""Matrices with a known structure, hidden by a random change of basis in plain Python."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from casbridge.backends.values import Scalar
from casbridge.backends.values.matrix import Rows

Table = list[list[Scalar]]


def jordan_block(eigenvalue: Scalar, size: int) -> Table:
    return companion_block([-eigenvalue], size)


def companion_block(coefficients: Sequence[Scalar], size: int = 1) -> Table:
    """One Jordan block of that size at each root of a squarefree x^d + Σ coefficients[k]·x^k."""
    d = len(coefficients)
    rows: Table = [[0] * (d * size) for _ in range(d * size)]
    for start in range(0, d * size, d):
        for i in range(d):
            rows[start + i][start + d - 1] = -coefficients[i]
            if i:
                rows[start + i][start + i - 1] = 1
            if start:
                rows[start - d + i][start + i] = 1
    return rows


def direct_sum(*blocks: Rows) -> Table:
    """Of square blocks."""
    n = sum(map(len, blocks))
    rows: Table = []
    for block in blocks:
        left = len(rows)
        rows += [[*[0] * left, *row, *[0] * (n - left - len(row))] for row in block]
    return rows


def scrambled(
    matrix: Rows, random: Random, multipliers: Sequence[Scalar] = (-1, 1), steps: int | None = None
) -> Table:
    """E·A·E⁻¹ for a product E of random elementary matrices."""
    rows = [list(row) for row in matrix]
    n = len(rows)
    for _ in range(0 if n == 1 else steps or 4 * n):
        i, j = random.sample(range(n), 2)
        c = random.choice(multipliers)
        rows[i] = [a + c * b for a, b in zip(rows[i], rows[j])]
        for row in rows:
            row[j] = row[j] - c * row[i]
    return rows


def unimodular(
    order: int, random: Random, multipliers: Sequence[Scalar] = (-1, 1), steps: int | None = None
) -> Table:
    """A product of random elementary matrices: its determinant is 1."""
    rows: Table = [[int(i == j) for j in range(order)] for i in range(order)]
    for _ in range(0 if order == 1 else steps or 3 * order):
        i, j = random.sample(range(order), 2)
        c = random.choice(multipliers)
        rows[i] = [a + c * b for a, b in zip(rows[i], rows[j])]
    return rows


def random_rows(random: Random, rows: int, columns: int | None = None, bound: int = 9) -> Table:
    return [[random.randint(-bound, bound) for _ in range(columns or rows)] for _ in range(rows)]
