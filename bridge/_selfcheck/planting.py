"""Problems whose answer is known because it was planted: matrices with a known structure, hidden
by a random change of basis in plain Python."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

from casbridge.backends.values import Scalar
from casbridge.backends.values.matrix import Rows

Table = list[list[Scalar]]


@dataclass(frozen=True)
class Problem:
    """``function(**arguments)`` must give a result for which ``is_right`` holds.

    Arguments are ``Matrix`` values, text, integers, booleans, and lists and dicts of those, so
    that a failure can be printed as a call. ``planted`` says in words what the answer should be.
    """

    function: Callable[..., Any]
    arguments: Mapping[str, object]
    planted: str
    is_right: Callable[[Any], bool]


# Takes a size from 1 (the smallest that makes sense) to LARGEST_SIZE (about a second on SymPy).
Planter = Callable[[Random, int], Problem]
LARGEST_SIZE = 5


def verdict_problem(function: Callable[..., Any], same: bool, **arguments: object) -> Problem:
    """For ``similar`` or ``congruent``, whose name is also its answer."""
    planted = function.__name__ if same else f"not {function.__name__}"
    return Problem(function, arguments, planted, lambda verdict: bool(verdict) == same)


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
