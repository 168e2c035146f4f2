"""Ranks, kernels, echelon forms and linear equations over Q(i), Z, GF(p) and Z/m.

A matrix comes with its width here, since it may have no rows.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import chain, pairwise
from math import gcd, prod
from typing import Any, NamedTuple

from casbridge._checker import matrices
from casbridge._checker import polynomials as poly
from casbridge._checker.outcomes import Beyond, OverLimit, require
from casbridge._checker.proofs.prime_fields import field_order
from casbridge._checker.proving import Proof
from casbridge._checker.record import Part, Record

Rows = Sequence[Sequence[Any]]


class Table(NamedTuple):
    rows: Rows
    width: int

    @property
    def T(self) -> Table:
        return Table([[row[j] for row in self.rows] for j in range(self.width)], len(self.rows))

    @property
    def H(self) -> Table:
        return Table([[x.conjugate() for x in row] for row in self.T.rows], len(self.rows))

    @property
    def entries(self) -> list[Any]:
        return list(chain(*self.rows))

    def __matmul__(self, other: Table) -> Table:
        if not self.width:
            return Table([[0] * other.width for _ in self.rows], other.width)
        return Table(matrices.product(self.rows, other.rows), other.width)


class Scalars:
    """The ring of a record, which reads its matrices."""

    def __init__(self, record: Record) -> None:
        over, self.limit = str(record.options.get("over", "")), record.limits.order
        ring = re.fullmatch(r"ZZ(?:/([1-9][0-9]{0,999}))?", over)
        self.is_field = not ring
        self.is_integral = "over" in record.options
        self.modulus = int(ring[1] or 0) if ring else self.is_integral and field_order(record)
        require(self.modulus != 1, "the modulus is 1")

    def given(self, part: Part) -> Table:
        if (width := part.width_without_rows()) is not None:
            if width > self.limit:
                raise OverLimit("order", "an input has too many columns")
            return Table([], width)
        rows = part.matrix()
        if self.is_integral and any(x.denominator != 1 or x.imag for x in chain(*rows)):
            raise Beyond
        return Table(rows, len(rows[0]) if rows else 0)

    def stated(self, part: Part, height: int | None, width: int | None = None) -> Table:
        rows: Rows = part.integer_matrix() if self.is_integral else part.matrix()
        found = len(rows[0]) if rows else width or 0
        require(
            height in (None, len(rows)) and width in (None, found), "a matrix has the wrong shape"
        )
        require(
            not self.modulus or all(0 <= x < self.modulus for x in chain(*rows)),
            "an entry is not reduced",
        )
        return Table(rows, found)

    def is_zero(self, entries: Sequence[Any]) -> bool:
        return not any(x % self.modulus if self.modulus else x for x in entries)

    def are_equal(self, A: Table, B: Table) -> bool:
        return self.is_zero([x - y for x, y in zip(A.entries, B.entries, strict=True)])

    def rank(self, A: Table) -> int:
        """Over a field, or Z."""
        return len(_pivots(A, self.modulus)) if self.modulus else matrices.rank(A.rows)


def _pivots(A: Table, m: int) -> list[int]:
    """The divisors of m that lead an echelon basis of the rows modulo m. Each row's multiple
    that loses its head is put back, so the span has as many elements as the product of m/pivot."""
    work, found = [[int(x) % m for x in row] for row in A.rows], []
    for width in range(A.width, 0, -1):
        top, rest = [m] + [0] * (width - 1), []
        for row in work:
            while row[0]:
                q = row[0] // top[0]
                if (row := [(x - q * y) % m for x, y in zip(row, top)] if q else row)[0]:
                    top, row = row, top
            rest += [row[1:]] if any(row) else []
        work = rest
        found += [top[0]] if top[0] < m else []
    return found


def _size(A: Table, m: int) -> int:
    return prod(m // pivot for pivot in _pivots(A, m))


def _require_kernel(ring: Scalars, A: Table, part: Part) -> None:
    K, m = ring.stated(part, A.width), ring.modulus
    require(ring.is_zero((A @ K).entries), "a vector of the kernel is not sent to 0")
    if m and not ring.is_field:
        require(_size(K.T, m) * _size(A, m) == m**A.width, "the kernel has more")
        return
    require(ring.rank(K) == K.width == A.width - ring.rank(A), "it is no basis of the kernel")
    if not ring.is_field:  # a prime that divides all largest minors of K divides det KᵀK
        d = int(matrices.determinant((K.T @ K).rows).real)
        require(K.width > 1 or gcd(*K.entries) <= 1, "the integer kernel has more")
        require(K.width < 2 or _size(K, d) == d**K.width, "the integer kernel has more")


def _rank(record: Record) -> None:
    ring = Scalars(record)
    A = ring.given(record.inputs(1)[0])
    if ring.modulus and not ring.is_field:
        raise Beyond
    require(record["value"].integer() == ring.rank(A), "the rank is another")


def _null_space(record: Record) -> None:
    ring = Scalars(record)
    _require_kernel(ring, ring.given(record.inputs(1)[0]), record["value"])


def _echelon_form(record: Record) -> None:
    ring = Scalars(record)
    A, m = ring.given(record.inputs(1)[0]), ring.modulus
    F = ring.stated(record["form"], None, A.width)
    T = ring.stated(record["transform"], len(F.rows), len(A.rows))
    require(ring.are_equal(T @ A, F), "transform·A is not the form")
    pivots = [part.integer() for part in record["pivots"]]
    heads = [next((j for j, x in enumerate(row) if x), None) for row in F.rows]
    require(heads == pivots + [None] * (len(A.rows) - len(pivots)), "the pivots are not the form's")
    require(all(a < b for a, b in pairwise(pivots)), "the form is no staircase")
    for i, j in enumerate(pivots):
        *above, pivot = (row[j] for row in F.rows[: i + 1])
        if ring.is_field:
            require(pivot == 1 and not any(above), "the form is not reduced")
        else:
            require(all(0 <= x < pivot for x in (0, *above)), "the form is not reduced")
            require(m % pivot == 0, "a pivot does not divide the modulus")
    if ring.is_field:
        require(ring.rank(T) == T.width == len(T.rows), "the transform is not invertible")
    elif m:
        spanned = prod(m // row[j] for row, j in zip(F.rows, pivots))
        require(spanned == _size(A, m), "the form does not give the whole span")
    else:
        require(matrices.determinant(T.rows) in (1, -1), "the transform is not unimodular")


def _is_solvable(record: Record) -> bool:
    is_solvable = record["solvable"].flag()
    absent = ["obstruction"] if is_solvable else ["particular", "kernel"]
    require(all(record[key].is_null for key in absent), "it has a solution and an obstruction")
    return is_solvable


def _solve(record: Record) -> None:
    ring = Scalars(record)
    A, B = map(ring.given, record.inputs(2))
    require(len(A.rows) == len(B.rows), "A and B differ in their number of rows")
    if _is_solvable(record):
        X = ring.stated(record["particular"], A.width, B.width)
        require(ring.are_equal(A @ X, B), "the solution does not satisfy the equation")
        _require_kernel(ring, A, record["kernel"])
        return
    if ring.is_field or ring.modulus:
        y = ring.stated(record["obstruction"], 1, len(A.rows))
        left, right = (ring.is_zero((y @ M).entries) for M in (A, B))
    else:
        y = Table(record["obstruction"].table(Part.rational), len(A.rows))
        require(len(y.rows) == 1 and A.rows, "the obstruction is not a row")
        left, right = (all(x.denominator == 1 for x in (y @ M).entries) for M in (A, B))
    require(left and not right, "the obstruction rules nothing out")


def _require_solutions(record: Record, A: Table, B: Table, C: Table, is_stein: bool) -> None:
    """Of A·X + X·B = C, or of X - A·X·B = C."""
    ring, m, n = Scalars(record), A.width, B.width
    require(
        (len(A.rows), len(B.rows), len(C.rows), C.width) == (m, n, m, n), "the shapes do not fit"
    )

    def image(X: Table, A: Table = A, B: Table = B) -> list[Any]:
        if is_stein:
            return [x - y for x, y in zip(X.entries, (A @ X @ B).entries)]
        return [x + y for x, y in zip((A @ X).entries, (X @ B).entries)]

    if not _is_solvable(record):
        Y = ring.stated(record["obstruction"], m, n)
        weighed = sum(y * c for y, c in zip(Y.entries, C.entries))
        require(weighed and not any(image(Y, A.T, B.T)), "the obstruction rules nothing out")
        return
    require(image(ring.stated(record["particular"], m, n)) == C.entries, "X is no solution")
    kernel = [ring.stated(part, m, n) for part in record["kernel"]]
    require(not any(chain(*map(image, kernel))), "a matrix of the kernel is not sent to 0")
    require(matrices.rank([K.entries for K in kernel]) == len(kernel), "the kernel is dependent")
    f, g = matrices.charpoly(A.rows), matrices.charpoly(B.rows)
    # The roots of this are the eigenvalues of A that would make the equation singular.
    g = poly.trimmed(g[::-1]) if is_stein else tuple(c * (-1) ** k for k, c in enumerate(g))
    if kernel or len(poly.gcd(f, g)) > 1:
        units = ([row[k * n : (k + 1) * n] for k in range(m)] for row in matrices.identity(m * n))
        found = matrices.rank([image(Table(unit, n)) for unit in units])
        require(found + len(kernel) == m * n, "the kernel has more")


def _sylvester(record: Record) -> None:
    A, B, C = map(Scalars(record).given, record.inputs(3))
    _require_solutions(record, A, B, C, False)


def _lyapunov(record: Record) -> None:
    A, Q = map(Scalars(record).given, record.inputs(2))
    discrete = "discrete" in record.options and record.option("discrete").flag()
    C = Q if discrete else Table([[-x for x in row] for row in Q.rows], Q.width)
    _require_solutions(record, A, A.H, C, discrete)


def _pseudoinverse(record: Record) -> None:
    ring = Scalars(record)
    A = ring.given(record.inputs(1)[0])
    X = ring.stated(record["value"], A.width, len(A.rows))
    P, Q = A @ X, X @ A
    require((P @ A, Q @ X, P.H, Q.H) == (A, X, P, Q), "one of Penrose's equations fails")


PROOFS = (
    Proof("rank", _rank, ["over"]),
    Proof("null-space", _null_space, ["over"]),
    Proof("echelon-form", _echelon_form, ["over"]),
    Proof("solve", _solve, ["over"]),
    Proof("sylvester", _sylvester),
    Proof("lyapunov", _lyapunov, ["discrete"]),
    Proof("pseudoinverse", _pseudoinverse),
)
