"""Congruence over Q(i), Q and Z. Below, † is the conjugate transpose or the transpose.

A "yes" stands on one fact. Let S be invertible, and S†AS = BM = M†B. If M has a square root R that
is invertible and a polynomial in M, with real coefficients where † conjugates, then P = S·R⁻¹ has
P†AP = B. Every invertible M has a complex one, and a real one if no eigenvalue is negative.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain
from math import isqrt

from casbridge._checker import matrices
from casbridge._checker import polynomials as poly
from casbridge._checker.matrices import Rows, Table, is_invertible, product
from casbridge._checker.numbers import Gaussian, Number, gaussian, integral, sign
from casbridge._checker.outcomes import Beyond, require
from casbridge._checker.proving import Proof
from casbridge._checker.record import Record
from casbridge._checker.surds import split_by_roots

Dagger = Callable[[Rows], Table]


def _dagger(record: Record) -> Dagger:
    kind = record.options.get("kind", "star")
    if kind not in ("star", "transpose"):
        raise Beyond
    star = kind == "star" and "over" not in record.options
    return matrices.adjoint if star else matrices.transposed


def _require_congruence(A: Rows, P: Rows, B: Rows, dagger: Dagger) -> None:
    require(is_invertible(P), "the transform is not invertible")
    require(product(dagger(P), product(A, P)) == B, "the transform does not satisfy its equation")


def _diagonal(A: Rows, P: Rows, dagger: Dagger) -> list[Number]:
    require(A == dagger(A), "the matrix is not Hermitian, or not symmetric")
    require(is_invertible(P), "the transform is not invertible")
    D = product(dagger(P), product(A, P))
    require(not any(any(row[:k]) for k, row in enumerate(D)), "the transform gives no diagonal")
    return [row[k] for k, row in enumerate(D)]


def _congruent(record: Record) -> None:
    if not record["equivalent"].flag():
        raise Beyond
    (A, B), dagger = (part.square() for part in record.inputs(2)), _dagger(record)
    star, over = dagger is matrices.adjoint, record.options.get("over")
    if over not in (None, "QQ", "Q", "ZZ", "Z"):
        raise Beyond
    relation = f"over {over[0]}" if over else "under P*AP" if star else "under P^T A P"
    require(record["relation"].text() == f"congruent {relation}", "it is another relation")
    if "diagonalizing" in record.evidence and not over and record["transform"].is_null:
        # By Sylvester's law; without conjugation, the rank decides.
        bases = (part.square() for part in record.evidence["diagonalizing"].items(2))
        ours, theirs = (
            sorted(sign(x) if star else int(bool(x)) for x in _diagonal(X, P, dagger))
            for X, P in zip((A, B), bases)
        )
        require(ours == theirs, "the diagonal forms are not congruent")
        return
    require(not record.evidence["certificate"].is_null, "a yes has no certificate")
    S, M = (part.square() for part in record.evidence["certificate"].items(2))
    image = product(B, M)
    _require_congruence(A, S, image, dagger)
    require(product(dagger(M), B) == image, "BM is not M†B")
    require(is_invertible(M), "M is not invertible")
    require(not star or _avoids_negative_axis(M), "M has a negative eigenvalue")
    if record["transform"].is_null:
        if over:
            raise Beyond
    elif "basis" in record.evidence and not over:
        _require_surds(record, A, B, dagger)
    else:
        _require_congruence(A, P := record["transform"].square(), B, dagger)
        entries = tuple(chain(*A, *P))
        require(not over or poly.is_real(entries), "the entries are not rational")
        if over in ("ZZ", "Z"):
            is_unimodular = integral(entries)[1] == 1 and matrices.determinant(P) in (1, -1)
            require(is_unimodular, "the transform is not unimodular")


def _require_surds(record: Record, A: Rows, B: Rows, dagger: Dagger) -> None:
    """For a transform P with square roots. In the "basis" R each column of PR has only one."""
    R = record.evidence["basis"].square()
    require(len(R) == len(B) and is_invertible(R), "the basis is not invertible")
    columns: dict[int, tuple[Number, list[Number]]] = {}
    for d, X in split_by_roots(record, record["transform"]).items():
        for k, column in enumerate(matrices.transposed(product(X, R))):
            if any(column):
                require(k not in columns, "a column of the transform has two roots in the basis")
                columns[k] = d, column
    require(len(columns) == len(R), "the transform is not invertible")
    radicands, rows = zip(*(columns[k] for k in range(len(R))))
    L = matrices.transposed(rows)
    require(is_invertible(L), "the transform is not invertible")
    if dagger is matrices.adjoint and not all(poly.is_real((d,)) for d in radicands):
        raise Beyond
    pairs = zip(radicands, product(dagger(L), A, L), product(dagger(R), B, R))
    for d, ours, theirs in pairs:
        norm = d * sign(d) if dagger is matrices.adjoint else d
        for e, x, y in zip(radicands, ours, theirs):
            holds = x * norm == y if d == e else not x and not y
            require(holds, "the transform does not satisfy its equation")


def _avoids_negative_axis(M: Rows) -> bool:
    """Quickly if M is near a positive scalar, as casbridge's are; else by Sturm's theorem."""
    entries, n = integral(chain(*M))[0], len(M)
    c = int(sum(entries[:: n + 1]).real) // n
    if c > 0:
        excess = (max(map(_size, entries)) // c).bit_length()
        if any(_contracts(entries, c, 64 + k * excess) for k in (4, 16, 8 * n)):
            return True
    return not poly.real_root_count(matrices.charpoly(M), high=0)


def _contracts(entries: Sequence[Number], c: int, bits: int) -> bool:
    """Whether repeated squaring takes the norm of M/c - I below 1, with all rounding errors. The
    norm is the largest sum of |Re| + |Im| in a row, and numbers are in units of 2^-bits."""
    n, one = isqrt(len(entries)), 1 << bits
    X: Rows = matrices.shifted(
        _floors([entries[k : k + n] for k in range(0, n * n, n)], one, c), -one
    )
    error = 2 * n
    for _ in range(12):
        norm = max(sum(map(_size, row)) for row in X)
        if norm + error < one:
            return True
        if error > norm or norm.bit_length() > 3 * bits:
            break
        X, error = _floors(product(X, X), 1, one), (2 * norm + error) * error // one + 2 * n + 1
    return False


def _floors(rows: Rows, top: int, bottom: int) -> Table:
    return [[gaussian(x.real * top // bottom, x.imag * top // bottom) for x in row] for row in rows]


def _size(x: Number) -> int:
    return abs(int(x.real)) + abs(int(x.imag))


def _regularize(record: Record) -> None:
    """The sizes are unique (Horn and Sergeichuk), so one such congruence proves them."""
    A, regular = record.inputs(1)[0].square(), record["regular"].matrix()
    sizes = [size.integer() for size in record["sizes"]]
    require(sizes == sorted(sizes, reverse=True) and min(sizes, default=1) > 0, "bad sizes")
    require(len(regular) + sum(sizes) == len(A), "the sizes do not add up to the order")
    require(is_invertible(regular), "the regular part is singular")
    blocks = ([[int(j == k + 1) for j in range(size)] for k in range(size)] for size in sizes)
    form = matrices.direct_sum([regular, *blocks])
    require(record["form"].square() == form, "the form is not the sum of its parts")
    _require_congruence(A, record["transform"].square(), form, _dagger(record))


def _congruence_diagonal(record: Record) -> None:
    A, P = record.inputs(1)[0].square(), record["transform"].square()
    entries = _diagonal(A, P, _dagger(record))
    form = matrices.direct_sum([[x]] for x in entries)
    require(record["form"].square() == form, "the transform does not give the form")


def _inertia(record: Record) -> None:
    """By Sylvester's law."""
    H, P = record.inputs(1)[0].square(), record.evidence["transform"].square()
    signs = list(map(sign, _diagonal(H, P, matrices.adjoint)))
    stated = [count.integer() for count in record["value"]]
    require(stated == list(map(signs.count, (1, -1, 0))), "it is not the inertia")


def _cosquare(record: Record) -> None:
    A = record.inputs(1)[0].square()
    require(is_invertible(A), "the matrix is singular")
    require(product(_dagger(record)(A), record["value"].square()) == A, "it is not the cosquare")


def _toeplitz_parts(record: Record) -> None:
    A, (H, S) = record.inputs(1)[0].square(), (x.square() for x in record["value"].items(2))
    require(H == matrices.adjoint(H) and S == matrices.adjoint(S), "a part is not Hermitian")
    total = [[h + s * Gaussian(0, 1) for h, s in zip(*rows)] for rows in zip(H, S)]
    require(len(H) == len(S) and total == A, "the parts do not add up to the matrix")


PROOFS = (
    Proof("congruent", _congruent, ["kind", "over", "certify"], in_field=()),
    Proof("regularize", _regularize, ["kind"]),
    Proof("congruence-diagonal", _congruence_diagonal, ["kind"]),
    Proof("inertia", _inertia),
    Proof("cosquare", _cosquare, ["kind"]),
    Proof("toeplitz-parts", _toeplitz_parts),
)
