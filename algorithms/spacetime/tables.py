"""Small matrices of deferred quotients, real or complex, without division."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Protocol, Self, TypeVar

from casbridge.backends.plain.integer_matrices import transposed
from casbridge.backends.values import Rational


class Entry(Protocol):
    def __bool__(self) -> bool: ...
    @property
    def shows(self) -> bool: ...
    def __neg__(self) -> Self: ...
    def __add__(self, other: Self) -> Self: ...
    def __sub__(self, other: Self) -> Self: ...
    def __mul__(self, other: Self) -> Self: ...
    def scaled(self, factor: Rational) -> Self: ...
    @classmethod
    def total(cls, terms: Sequence[Self]) -> Self: ...


E = TypeVar("E", bound=Entry)
Table = list[list[E]]


def dot(xs: Sequence[E], ys: Sequence[E]) -> E:
    return xs[0].total([x * y for x, y in zip(xs, ys)])


def product(a: Table[E], b: Table[E]) -> Table[E]:
    columns = transposed(b)
    return [[dot(row, column) for column in columns] for row in a]


def shifted(a: Table[E], x: E) -> Table[E]:
    """a + x·I."""
    return [[y + x if i == j else y for j, y in enumerate(row)] for i, row in enumerate(a)]


def trace(a: Table[E]) -> E:
    return a[0][0].total([row[i] for i, row in enumerate(a)])


def trace_of_product(a: Table[E], b: Table[E]) -> E:
    return dot(entries(a), entries(transposed(b)))


def traceless(a: Table[E]) -> Table[E]:
    return shifted(a, trace(a).scaled(Fraction(-1, len(a))))


def quadratic_slope(a: Table[E], square: Table[E]) -> tuple[E, E] | None:
    """p and q with a² = (p/q)·a + a scalar, if that holds and a evidently is no scalar. This has
    the degree 3 in the entries, and so is a much cheaper zero than a discriminant."""

    def without_scalar(b: Table[E]) -> list[E]:
        return entries(shifted(b, -b[0][0]))[1:]

    pairs = list(zip(without_scalar(square), without_scalar(a)))
    if (pivot := next((pair for pair in pairs if pair[1].shows), None)) is None:
        return None
    others = (pair for pair in pairs if pair is not pivot)
    return pivot if vanish([x * pivot[1] - y * pivot[0] for x, y in others]) else None


def entries(a: Table[E]) -> list[E]:
    return [x for row in a for x in row]


def vanish(values: Sequence[E]) -> bool:
    """Whether the relations make all of them zero. None is multiplied out if one shows."""
    return not any(x.shows for x in values) and not any(values)


def part(a: Table[E], rows: Sequence[int], columns: Sequence[int] | None = None) -> Table[E]:
    """A submatrix; a principal one if no columns are given."""
    return [[a[i][j] for j in columns or rows] for i in rows]


def minors(a: Table[E]) -> Callable[[tuple[int, ...], tuple[int, ...]], E]:
    """The determinant of some rows and columns. Each is expanded once."""

    @cache
    def minor(rows: tuple[int, ...], columns: tuple[int, ...]) -> E:
        top = [a[rows[0]][j] for j in columns]
        if len(top) == 1:
            return top[0]
        terms = (
            x * minor(rows[1:], columns[:k] + columns[k + 1 :]).scaled((-1) ** k) if x else x
            for k, x in enumerate(top)
        )
        return top[0].total(list(terms))

    return minor


def determinant(a: Table[E]) -> E:
    return minors(a)(every := tuple(range(len(a))), every)


def polynomial_at(coefficients: Sequence[E], a: Table[E]) -> Table[E]:
    """The leading coefficient comes first."""
    value = shifted([[x.scaled(0) for x in row] for row in a], coefficients[0])
    for c in coefficients[1:]:
        value = shifted(product(value, a), c)
    return value


def blocks(*tables: Table[E]) -> list[list[int]]:
    """The finest sets of indices in which all the matrices are block diagonal, smallest first."""
    label = list(range(len(tables[0])))
    for i, j in combinations(range(len(label)), 2):
        if any(a[i][j] or a[j][i] for a in tables):
            label = [label[i] if k == label[j] else k for k in label]
    found = [[i for i, k in enumerate(label) if k == name] for name in sorted(set(label))]
    return sorted(found, key=len)


def discriminant(a: Table[E]) -> E:
    """A positive multiple of that of the characteristic polynomial, for an order from 2 to 4."""
    s = traceless(a)
    if len(s) == 2:
        return trace_of_product(s, s)
    square = product(s, s)
    p2, p3 = trace(square), trace_of_product(square, s)
    if len(s) == 3:
        return p2 * p2 * p2 - (p3 * p3).scaled(6)
    p4 = trace_of_product(square, square)
    i = (p2 * p2).scaled(7) - p4.scaled(12)
    j = p2.total([(p2 * p2 * p2).scaled(17), (p2 * p4).scaled(-36), (p3 * p3).scaled(12)])
    return i * i * i - j * j


def resultants(a: Table[E], parts: Sequence[Sequence[int]]) -> list[E]:
    """For each two diagonal blocks, a value that is zero just if they share an eigenvalue."""
    found = []
    for first, second in combinations(parts, 2):
        small, large = part(a, first), part(a, second)
        value = shifted(large, -trace(small))
        if len(small) == 2:
            value = shifted(product(large, value), determinant(small))
        found.append(determinant(value))
    return found
