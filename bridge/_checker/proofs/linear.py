"""Ranks, kernels, echelon forms and linear equations over Q(i), Z, GF(p) and Z/m.

A matrix comes with its width here, since it may have no rows.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import chain, pairwise
from math import gcd, prod
from typing import Any, NamedTuple

from casbridge._checker import matrices, roots
from casbridge._checker import polynomials as poly
from casbridge._checker.numbers import Gaussian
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
        if self.width and not (self.is_sparse or other.is_sparse):
            return Table(matrices.product(self.rows, other.rows), other.width)
        require(self.width == len(other.rows), "the matrices' shapes do not fit")
        terms = [[(j, y) for j, y in enumerate(row) if y] for row in other.rows]
        rows = [[0] * other.width for _ in self.rows]
        for total, row in zip(rows, self.rows):
            for x, sparse in zip(row, terms):
                for j, y in sparse if x else ():
                    total[j] += x * y
        return Table(rows, other.width)

    @property
    def is_sparse(self) -> bool:
        return 4 * sum(map(bool, chain(*self.rows))) < len(self.rows) * self.width


def _without_units(A: Table) -> tuple[int, Table]:
    """Unimodular steps take an integer A to I ⊕ core ⊕ 0: the order of I, and the core."""
    if not A.is_sparse or set(map(type, chain(*A.rows))) != {int}:
        return 0, A
    rows, count = [{j: x for j, x in enumerate(row) if x} for row in A.rows], 0
    while True:
        rows.sort(key=len)
        units = ((i, j) for i, row in enumerate(rows) for j, x in row.items() if x in (1, -1))
        if (place := next(units, None)) is None:
            kept = set[int]().union(*rows)
            return count, Table([[row.get(j, 0) for j in kept] for row in rows if row], len(kept))
        top, pivot, count = rows.pop(place[0]), place[1], count + 1
        for row in (row for row in rows if pivot in row):
            factor = row[pivot] * top[pivot]
            for j, x in top.items():
                row[j] = row.get(j, 0) - factor * x
                if not row[j]:
                    del row[j]


class Scalars:
    """The ring of a record, which reads its matrices."""

    def __init__(self, record: Record, default: str = "QQ") -> None:
        over, self.limit = str(record.options.get("over", default)), record.limits.order
        ring = re.fullmatch(r"ZZ(?:/([1-9][0-9]{0,999}))?", over)
        self.is_field, self.is_named = not ring, "over" in record.options
        self.is_integral = over != "QQ"
        self.modulus = int(ring[1] or 0) if ring else self.is_integral and field_order(record)
        require(self.modulus != 1, "the modulus is 1")

    def given(self, part: Part) -> Table:
        if (width := part.width_without_rows()) is not None:
            if width > self.limit:
                raise OverLimit("order", "an input has too many columns")
            return Table([], width)
        rows = part.matrix()
        kinds = set(map(type, chain(*rows)))
        if (self.is_integral and kinds - {int}) or (self.is_named and Gaussian in kinds):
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
        count, core = _without_units(A)
        return count + (
            len(_pivots(core, self.modulus)) if self.modulus else matrices.rank(core.rows)
        )

    def is_invertible(self, T: Table) -> bool:
        if len(T.rows) != T.width or self.is_field:
            return len(T.rows) == T.width == self.rank(T)
        if self.modulus:
            return _pivots(T, self.modulus) == [1] * T.width
        count, core = _without_units(T)
        is_square = len(core.rows) == core.width == T.width - count
        return is_square and matrices.determinant(core.rows) in (1, -1)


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
    is_modular = ring.modulus and not ring.is_field
    rank = _smith_rank(ring, A, record.evidence) if is_modular else ring.rank(A)
    require(record["value"].integer() == rank, "the rank is another")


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
    if m and not ring.is_field:
        spanned = prod(m // row[j] for row, j in zip(F.rows, pivots))
        require(spanned == _size(A, m), "the form does not give the whole span")
    else:
        require(ring.is_invertible(T), "the transform is not invertible")


def _diagonal(rows: Rows) -> list[Any]:
    """The entries that are not 0, which must lead the diagonal."""
    places = [(i, j) for i, row in enumerate(rows) for j, x in enumerate(row) if x]
    require(places == [(k, k) for k in range(len(places))], "the form is not diagonal")
    return [rows[i][j] for i, j in places]


def _smith_rank(ring: Scalars, A: Table, part: Part) -> int:
    """How many entries are not 0 in the Smith form that the part proves."""
    m, n = len(A.rows), A.width
    U, V = ring.stated(part["left"], m, m), ring.stated(part["right"], n, n)
    S = ring.stated(part["form"], m, n)
    require(ring.are_equal(U @ A @ V, S), "left·A·right is not the form")
    require(ring.is_invertible(U) and ring.is_invertible(V), "a transform is not unimodular")
    diagonal = _diagonal(S.rows)
    steps = (a > 0 and b % a == 0 for a, b in pairwise([*diagonal, ring.modulus]))
    is_chain = set(diagonal) <= {1} if ring.is_field else all(steps)
    require(is_chain, "the entries of the form are not positive, each dividing the next")
    return len(diagonal)


def _smith(record: Record) -> None:
    ring = Scalars(record, "ZZ")
    A, over = ring.given(record.inputs(1)[0]), record.options.get("over", "ZZ")
    name = over.replace("ZZ", "Z").replace("QQ", "Q")
    require(record["ring"].text() == name, "it is over another ring")
    _smith_rank(ring, A, record)


def _smith_over_prime_field(record: Record) -> None:
    """Of polynomials. At a large enough point, a value's digits are the coefficients."""
    p, (given,) = field_order(record), record.inputs(1)
    letters = {x.letter for row in given.table(Part.formula) for x in row} - {None}
    if len(letters) != 1 or not (variable := str(letters.pop())).isidentifier():
        raise Beyond
    require(record["ring"].text() == f"GF({p})[{variable}]", "it is over another ring")
    parts = given, record["left"], record["form"], record["right"]
    A, U, S, V = (part.table(lambda x: x.polynomial(variable)) for part in parts)
    every = list(chain(*A, *U, *S, *V))
    if not all(type(c) is int and 0 <= c < p for c in chain(*every)):
        raise Beyond
    m, n = len(A), len(A[0])
    require((len(U), len(U[0]), len(V), len(V[0])) == (m, m, n, n), "the shapes do not fit")
    base = 2 * (max(m, n) * max(map(len, every)) * p) ** max(m, n, 3) + 1

    def packed(table: Rows) -> Rows:
        return [[poly.value(f, base) for f in row] for row in table]

    def unpacked(x: Any) -> poly.Poly:
        digits = []
        while x:
            x, digit = divmod(x + base // 2, base)
            digits.append((digit - base // 2) % p)
        return poly.trimmed(digits)

    image = matrices.product(*map(packed, (U, A, V)))
    require([list(map(unpacked, row)) for row in image] == S, "left·A·right is not the form")
    determinants = (unpacked(matrices.determinant(packed(T))) for T in (U, V))
    require(all(len(f) == 1 for f in determinants), "a transform is not unimodular")
    diagonal = _diagonal(S)
    require(all(f[-1] == 1 for f in diagonal), "an entry of the diagonal is not monic")
    rests = (c for f, g in pairwise(diagonal) for c in poly.remainder(g, f))
    require(not any(c.real % p for c in rests), "the diagonal is no chain")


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


def _singular_values(record: Record) -> None:
    A = Scalars(record).given(record.inputs(1)[0])
    gram = A @ A.H if len(A.rows) < A.width else A.H @ A
    f = poly.composed(matrices.charpoly(gram.rows), (0, 0, 1))
    values = [part.algebraic() for part in record["value"]]
    require(len(values) == gram.width, "they are too few or too many")
    times = 0
    for x, following in pairwise([*values, roots.Algebraic(())]):
        order = roots.compare(x, following)
        require(x.is_real and order >= 0, "the values do not descend to 0 or more")
        times += 1 if x.coefficients else 2
        is_root = roots.multiplicity_reaches(f, times, x.coefficients, x.modulus)
        require(is_root, "a number is no singular value, or is listed too often")
        times = 0 if order else times


PROOFS = (
    Proof("smith", _smith, ["over"]),
    Proof("smith", _smith_over_prime_field, ["over"]),
    Proof("singular-values", _singular_values),
    Proof("rank", _rank, ["over"]),
    Proof("null-space", _null_space, ["over"], in_field=["value"]),
    Proof("echelon-form", _echelon_form, ["over"]),
    Proof("solve", _solve, ["over"]),
    Proof("sylvester", _sylvester),
    Proof("lyapunov", _lyapunov, ["discrete"]),
    Proof("pseudoinverse", _pseudoinverse),
)
