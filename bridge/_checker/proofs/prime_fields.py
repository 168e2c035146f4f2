"""Similarity over GF(p): the arguments of ``similarity``, modulo the prime."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from math import gcd

from casbridge._checker import matrices
from casbridge._checker import polynomials as poly
from casbridge._checker.outcomes import Beyond, require
from casbridge._checker.proving import Proof
from casbridge._checker.record import Part, Record
from casbridge.backends.plain.integer_matrices import multiply
from casbridge.backends.plain.integer_primes import is_strong_probable_prime, small_factors

Rows = list[list[int]]
Poly = tuple[int, ...]

_FIELD = re.compile(r"GF\(([1-9][0-9]{0,999})\)")
_FIRST_TO_DECEIVE = 3317044064679887385961981  # those 13 bases (Sorenson and Webster)


def field_order(record: Record) -> int:
    """By Miller's test, with 40 more bases where the first 13 primes are no proof."""
    if not (match := _FIELD.fullmatch(str(record.options.get("over")))):
        raise Beyond
    p = int(match[1])
    small, rest = small_factors(p)
    is_prime = small == {p: 1} or (p > 1 and rest == p and is_strong_probable_prime(p))
    require(is_prime, "the order of the field is not prime")
    record.hypotheses += prime_hypotheses(p)
    return p


def prime_hypotheses(p: int) -> tuple[str, ...]:
    return ("that the order of the field, a probable prime, is prime",) * (p >= _FIRST_TO_DECEIVE)


def reduced_input(part: Part, p: int) -> Rows:
    rows = part.table(Part.rational)
    require(rows and len(rows) == len(rows[0]), "an input is not a square matrix")
    require(all(gcd(x.denominator, p) == 1 for row in rows for x in row), "a denominator is 0")
    return [[x.numerator * pow(x.denominator, -1, p) % p for x in row] for row in rows]


def stated_residues(part: Part, order: int, p: int) -> Rows:
    rows = part.integer_matrix()
    require(len(rows) == order == len(rows[0]), "a matrix has another shape than A")
    require(all(0 <= x < p for row in rows for x in row), "an entry is not reduced")
    return rows


def require_similar_modulo(A: Rows, B: Rows, T: Rows, p: int) -> None:
    require(multiply(A, T, p) == multiply(T, B, p), "the transform does not satisfy its equation")
    work = T
    while work:
        k = next((k for k, row in enumerate(work) if gcd(row[0], p) == 1), None)
        require(k is not None, "the transform is not invertible")
        (pivot, *rest), others = work[k or 0], [row for j, row in enumerate(work) if j != k]
        work = [[(pivot * x - row[0] * y) % p for x, y in zip(row[1:], rest)] for row in others]


def _frobenius_factors(A: Rows, reduction: Part, p: int) -> list[Poly]:
    """The invariant factors that a {"form", "transform"} proves."""
    n = len(A)
    F, T = (stated_residues(reduction[key], n, p) for key in ("form", "transform"))
    cuts = [0, *(k for k in range(1, n) if not F[k][k - 1]), n]
    factors = [(*(-F[k][b - 1] % p for k in range(a, b)), 1) for a, b in pairwise(cuts)]
    blocks = matrices.direct_sum(map(matrices.companion, factors))
    require(F == [list(_reduced(row, p)) for row in blocks], "the form has no companion blocks")
    divides = (not any(_remainder(g, f, p)) for f, g in pairwise(factors))
    require(all(divides), "a factor does not divide the next")
    require_similar_modulo(A, F, T, p)
    return factors


def _remainder(f: Poly, monic: Poly, p: int) -> Poly:
    rest = list(f)
    while len(rest) >= len(monic):
        lead, start = rest.pop(), len(rest) - len(monic) + 1
        rest[start:] = [(a - lead * b) % p for a, b in zip(rest[start:], monic)]
    return tuple(rest)


def _reduced(numbers: Sequence[object], p: int) -> Poly:
    return tuple(x % p for x in numbers if isinstance(x, int))


def _factors(record: Record) -> tuple[list[Poly], int]:
    p = field_order(record)
    return _frobenius_factors(
        reduced_input(record.inputs(1)[0], p), record.evidence["frobenius"], p
    ), p


def _charpoly(record: Record) -> None:
    factors, p = _factors(record)
    method = record.options.get("method", "auto")
    if method != "auto" and (method != "faddeev" or p < sum(map(len, factors)) - len(factors) + 1):
        raise Beyond
    true = _reduced(poly.times(*factors), p)
    require(record["value"].polynomial() == true, "it is not the characteristic polynomial")


def _minpoly(record: Record) -> None:
    true = _factors(record)[0][-1]
    require(record["value"].polynomial() == true, "it is not the minimal polynomial")


def _invariant_factors(record: Record) -> None:
    true = _factors(record)[0]
    require([f.polynomial() for f in record["value"]] == true, "they are not the invariant factors")


def _frobenius(record: Record) -> None:
    p = field_order(record)
    _frobenius_factors(reduced_input(record.inputs(1)[0], p), record, p)


def _jordan_blocks(A: Rows, reduction: Part, p: int) -> dict[int, list[int]]:
    """The sizes at each eigenvalue that a {"form", "transform"} proves."""
    J, T = (stated_residues(reduction[key], len(A), p) for key in ("form", "transform"))
    blocks: dict[int, list[int]] = {}
    for k, row in enumerate(J):
        link, before = (J[k - 1][k], J[k - 1][k - 1]) if k else (0, 0)
        is_bidiagonal = not any(row[:k] + row[k + 2 :])
        require(is_bidiagonal and link in (0, row[k] == before), "it is no Jordan matrix")
        require(row[k] >= before, "the eigenvalues are out of order")
        sizes = blocks.setdefault(row[k], [])
        sizes.append(sizes.pop() + 1 if link else 1)
    require(all(s == sorted(s, reverse=True) for s in blocks.values()), "the sizes do not descend")
    require_similar_modulo(A, J, T, p)
    return blocks


def _jordan(record: Record) -> None:
    p = field_order(record)
    _jordan_blocks(reduced_input(record.inputs(1)[0], p), record, p)


def _segre(record: Record) -> None:
    p = field_order(record)
    A = reduced_input(record.inputs(1)[0], p)
    if "metric" in record.options:
        g, operator = reduced_input(record.option("metric"), p), record.evidence["operator"]
        require(len(g) == len(A), "the metric has another order than A")
        form, A = A, stated_residues(operator, len(A), p)
        require(multiply(g, A, p) == form, "the operator is not g⁻¹A")
        require_similar_modulo(g, g, g, p)
    true = _jordan_blocks(A, record.evidence["jordan"], p)
    stated = [
        (block["eigenvalue"].integer(), [size.integer() for size in block["sizes"]])
        for block in record["blocks"]
    ]
    require(stated == list(true.items()), "they are not the blocks of the Jordan form")
    symbol = "".join(f"({' '.join(map(str, sizes))})" for sizes in true.values())
    require(record["segre"].text() == f"[{symbol}]", "the symbol is not that of the blocks")
    require(record["is_real"].flag(), "is_real is wrong")


def _similar(record: Record) -> None:
    p = field_order(record)
    A, B = (reduced_input(part, p) for part in record.inputs(2))
    relation = f"similar over {record.options['over']}"
    require(record["relation"].text() == relation, f"the relation is not {relation}")
    require(
        record["equivalent"].flag() != record["transform"].is_null, "only a yes has a transform"
    )
    if record["equivalent"].flag():
        require(len(A) == len(B), "the orders differ")
        require_similar_modulo(A, B, stated_residues(record["transform"], len(A), p), p)
    elif len(A) == len(B):
        forms = record.evidence["frobenius"].items(2)
        first, second = (_frobenius_factors(X, form, p) for X, form in zip((A, B), forms))
        require(first != second, "the invariant factors agree, so the matrices are similar")


PROOFS = (
    Proof("charpoly", _charpoly, ["method", "over"]),
    Proof("minpoly", _minpoly, ["over"]),
    Proof("invariant-factors", _invariant_factors, ["over"]),
    Proof("frobenius", _frobenius, ["over"]),
    Proof("jordan", _jordan, ["over"]),
    Proof("segre", _segre, ["over", "metric"]),
    Proof("similar", _similar, ["over", "certify"]),
)
