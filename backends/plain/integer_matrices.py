"""Integer matrices in plain Python. A matrix is a list of rows, and rows span a lattice."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd
from operator import mul
from typing import TypeVar

from casbridge.backends.plain.elimination import (
    eliminate,
    fraction_free,
)

T = TypeVar("T")
Vectors = Sequence[Sequence[int]]
Table = list[list[int]]


def identity(order: int, scale: int = 1) -> Table:
    return [[0] * k + [scale] + [0] * (order - k - 1) for k in range(order)]


def transposed(rows: Iterable[Iterable[T]]) -> list[list[T]]:
    """For entries of any kind."""
    return list(map(list, zip(*rows)))


def multiply(a: Vectors, b: Vectors, modulus: int = 0) -> Table:
    """The product, reduced if there is a modulus."""
    columns = list(zip(*b))
    rows = [[sum(map(mul, row, column)) for column in columns] for row in a]
    return [[x % modulus for x in row] for row in rows] if modulus else rows


def beside(a: Vectors, b: Vectors) -> Table:
    return [[*left, *right] for left, right in zip(a, b)]


def flattened(rows: Vectors) -> list[int]:
    return [x for row in rows for x in row]


def folded(entries: Sequence[int], width: int) -> Table:
    return [list(entries[k : k + width]) for k in range(0, len(entries), width)]


def leading_column(row: Sequence[int]) -> int:
    """The place of the first nonzero entry; the length, if there is none."""
    return next((k for k, x in enumerate(row) if x), len(row))


def extended_gcd(a: int, b: int) -> tuple[int, int, int]:
    """(g, u, v) with u·a + v·b = g = gcd(a, b)."""
    if not b:
        return abs(a), -1 if a < 0 else 1, 0
    g = gcd(a, b)
    u = pow(a // g, -1, abs(b) // g)
    return g, u, (g - u * a) // b


def echelon(rows: Vectors) -> tuple[Table, int]:
    """Fraction-free Gauss-Jordan elimination: d times the reduced echelon form, and d."""
    found = eliminate(rows, fraction_free(1, upwards=True), upwards=True)
    return found.rows, found.last_pivot(1)


def hermite(rows: Vectors, start: Vectors = ()) -> Table:
    """Rows enter one at a time, and the form is reduced after each, which keeps it small. They
    join those of ``start``, which are in echelon form with positive pivots."""
    basis = {leading_column(row): list(row) for row in start}
    for given in rows:
        row = list(given)
        changed = False
        while (column := leading_column(row)) < len(row):
            if column not in basis:
                basis[column], changed = row if row[column] > 0 else [-x for x in row], True
                break
            changed = changed or row[column] % basis[column][column] != 0
            basis[column], row = _cancelled(basis[column], row, column)
        if changed:
            _reduce_above_pivots(basis)
    return [basis[column] for column in sorted(basis)]


def hermite_modulo(rows: Vectors, modulus: int) -> Table:
    basis = dict(enumerate(identity(len(rows[0]), modulus)))
    for given in rows:
        row = [x % modulus for x in given]
        for column, old in basis.items():
            if row[column]:
                new, row = _cancelled(old, row, column)
                row = [x % modulus for x in row]
                if new is not old:
                    basis[column] = [x % modulus for x in new]
    _reduce_above_pivots(basis)
    return list(basis.values())


def _cancelled(top: list[int], row: list[int], column: int) -> tuple[list[int], list[int]]:
    """A basis of the span of two rows, of which the second is zero in the column."""
    a, b = top[column], row[column]
    quotient, remainder = divmod(b, a)
    if not remainder:
        return top, [y - quotient * x for x, y in zip(top, row)]
    g, u, v = extended_gcd(a, b)
    a, b = a // g, b // g
    return [u * x + v * y for x, y in zip(top, row)], [a * y - b * x for x, y in zip(top, row)]


def _reduce_above_pivots(basis: dict[int, list[int]]) -> None:
    columns = sorted(basis)
    for k in reversed(range(len(columns))):
        row = basis[columns[k]]
        for column in columns[k + 1 :]:
            if quotient := row[column] // basis[column][column]:
                row = [x - quotient * y for x, y in zip(row, basis[column])]
        basis[columns[k]] = row


def lll(rows: Vectors) -> Table:
    """LLL with δ = 0.99 in integers: Gram determinants d, and λ[k][j] = d[j+1]·μ[k][j]."""
    basis = [list(row) for row in rows]
    d = [1]
    lam: Table = []

    def size_reduce(k: int, j: int) -> None:
        if q := (2 * lam[k][j] + d[j + 1]) // (2 * d[j + 1]):
            basis[k] = [x - q * y for x, y in zip(basis[k], basis[j])]
            lam[k][:j] = [x - q * y for x, y in zip(lam[k], lam[j])]
            lam[k][j] -= q * d[j + 1]

    k = 0
    while k < len(basis):
        if k == len(lam):
            lam.append([])
            for j in range(k + 1):
                u = sum(map(mul, basis[k], basis[j]))
                for i in range(j):
                    u = (d[i + 1] * u - lam[k][i] * lam[j][i]) // d[i]
                (lam[k] if j < k else d).append(u)
        if k:
            size_reduce(k, k - 1)
            mixed = lam[k][k - 1]
            swapped = d[k + 1] * d[k - 1] + mixed * mixed
            if 100 * swapped < 99 * d[k] * d[k]:
                basis[k - 1], basis[k] = basis[k], basis[k - 1]
                lam[k - 1], lam[k] = lam[k][:-1], [*lam[k - 1], mixed]
                swapped //= d[k]
                for row in lam[k + 1 :]:
                    old = row[k]
                    row[k] = (d[k + 1] * row[k - 1] - mixed * old) // d[k]
                    row[k - 1] = (swapped * old + mixed * row[k]) // d[k + 1]
                d[k] = swapped
                k -= 1
                continue
            for j in reversed(range(k - 1)):
                size_reduce(k, j)
        k += 1
    return basis
