"""Similarity over Z and Z/m, the classes of order 2, and Smith forms over Z."""

from __future__ import annotations

import re
from itertools import pairwise
from math import gcd, isqrt

from casbridge._checker import binary_forms as forms
from casbridge._checker.matrices import Rows, charpoly, determinant, product
from casbridge._checker.numbers import integral
from casbridge._checker.outcomes import Beyond, require
from casbridge._checker.polynomials import is_real
from casbridge._checker.proofs.similarity import require_not_similar
from casbridge._checker.proving import Proof
from casbridge._checker.record import Part, Record
from casbridge.backends.plain.digits import parse_digits, short_integer_text

Integers = list[list[int]]

_RING = re.compile(r"Z?Z(?:/([0-9]+))?")
_MOST_LISTED = 10**7  # the discriminant up to which all reduced forms are listed


def _square(part: Part, order: int | None = None) -> Integers:
    rows = part.integer_matrix()
    require(
        rows and len(rows) == len(rows[0]) == (order or len(rows)), "a matrix has a wrong shape"
    )
    return rows


def _cleared(parts: list[Part]) -> list[Integers]:
    """Rational matrices times their least common denominator, which changes no transform."""
    tables = [part.square() for part in parts]
    if not is_real(entries := tuple(x for rows in tables for row in rows for x in row)):
        raise Beyond
    scale = integral(entries)[1]
    return [[[int(x.real * scale) for x in row] for row in rows] for rows in tables]


def _is_proper(record: Record) -> bool:
    return "proper" in record.options and record.option("proper").flag()


def _residues(rows: Rows, modulus: int) -> Integers:
    return [[int(x.real) % modulus if modulus else int(x.real) for x in row] for row in rows]


def _require_conjugates(A: Integers, B: Integers, part: Part, modulus: int, proper: bool) -> None:
    require(len(A) == len(B), "the orders differ")
    T = _square(part, len(A))
    value = int(determinant(T).real)
    require(
        value == 1 if proper else gcd(value, modulus) == 1, "the transform has a wrong determinant"
    )
    left, right = _residues(product(A, T), modulus), _residues(product(T, B), modulus)
    require(left == right, "the transform does not satisfy its equation")


def _modulus(record: Record) -> int:
    """That of the ring, or 0 for Z, once the record's relation is found to name it."""
    if not (ring := _RING.fullmatch(str(record.options.get("over")))):
        raise Beyond
    if ring[1] is None:
        relation = "properly similar over Z" if _is_proper(record) else "similar over Z"
        require(record["relation"].text() == relation, f"the relation is not {relation}")
        return 0
    if len(ring[1]) > record.limits.digits:
        raise Beyond
    modulus, relation = parse_digits(ring[1]), record["relation"].text()
    require(modulus > 1 and not _is_proper(record), "the options do not fit together")
    require(
        relation == f"similar over Z/{short_integer_text(modulus)}",
        "the relation names another ring",
    )
    return modulus


def _similar(record: Record) -> None:
    m, proper = _modulus(record), _is_proper(record)
    A, B = map(_square, record.inputs(2)) if m else _cleared(record.inputs(2))
    transform = record["transform"]
    if record["equivalent"].flag():
        if not transform.is_null:
            return _require_conjugates(A, B, transform, m, proper)
        if m or len(A) != 2 or len(B) != 2 or "factors" not in record.evidence:
            raise Beyond
        factors = [[x.integer() for x in pair.items(2)] for pair in record.evidence["factors"]]
        require(factors, "the witness has no factors")
        return forms.require_product_joins(A, B, factors, proper)
    require(transform.is_null, "a no has a transform")
    if len(A) != len(B):
        return None
    if m:
        if _invariant_modulo(A, m) == _invariant_modulo(B, m):
            require(len(A) > 2, "the invariants agree, so the matrices are similar")
            raise Beyond
    elif len(A) == 2:
        require(forms.are_distinct(A, B, proper), "the matrices are in one class")
    else:
        require_not_similar(A, B, record.evidence)
    return None


def _invariant_modulo(A: Integers, m: int) -> object:
    """A is a·I + g·C with g | m as large as can be and 0 ≤ a < g. Then a, g and the characteristic
    polynomial of C modulo m/g are invariants. In order 2 they are complete, since C is cyclic."""
    g = gcd(m, *(x - A[0][0] * (i == j) for i, row in enumerate(A) for j, x in enumerate(row)))
    return A[0][0] % g, g, _residues([charpoly([[x // g for x in row] for row in A])], m // g)


def _canonical_form(record: Record) -> None:
    A, form, proper = (
        _square(record.inputs(1)[0], 2),
        _square(record["form"], 2),
        _is_proper(record),
    )
    if not record["transform"].is_null:
        _require_conjugates(A, form, record["transform"], 0, proper)
    require(form == forms.canonical(A, proper), "it is not the canonical form")


def _classes(record: Record) -> None:
    f, proper = record.inputs(1)[0].polynomial(), _is_proper(record)
    if len(f) != 3 or f[2] != 1 or not all(type(c) is int for c in f):
        raise Beyond
    constant, linear, _ = _residues([f], 0)[0]
    D, listed = linear**2 - 4 * constant, [_square(part, 2) for part in record["value"]]
    require(D and all(charpoly(A) == f for A in listed), "a characteristic polynomial is wrong")
    if abs(D) > _MOST_LISTED and not forms.is_square(D):
        raise Beyond
    require(all(A == forms.canonical(A, proper) for A in listed), "a matrix is not canonical")
    if forms.is_square(D):
        number = isqrt(D) if proper else isqrt(D) // 2 + 1
        in_order = all(A[0][1] == k for k, A in enumerate(listed))
        require(len(listed) == number and in_order, "a class is missing, repeated or out of order")
        return
    ranks = [forms.rank(forms.form_of(A)) for A in listed]
    require(all(x < y for x, y in pairwise(ranks)), "a class is repeated or out of order")
    found = {g for A in listed for g in forms.reduced_forms(forms.form_of(A), proper)}
    bound, root = isqrt(abs(D)), isqrt(max(D, 0))
    total = sum(
        forms.is_reduced(a, b, (b * b - D) // (4 * a), root)
        for a in range(1, bound + 1)
        for b in (range(root, max(root - 2 * a, 0), -1) if root else range(-a, a + 1))
        if (b * b - D) % (4 * a) == 0
    )
    require(len(found) == total * (2 if proper else 1), "a class is missing")


def _represent(record: Record) -> None:
    if record["value"].is_null:
        raise Beyond
    form, n = record.inputs(2)
    a, b, c = (x.integer() for x in form.items(3))
    x, y = (part.integer() for part in record["value"].items(2))
    require(a * x * x + b * x * y + c * y * y == n.integer(), "the point is no solution")
    if not (x or y):
        trivial = not any((a, b, c)) or not forms.is_square(b * b - 4 * a * c)
        require(trivial, "there is a solution other than (0, 0)")


PROOFS = (
    Proof("similar", _similar, ["over", "proper", "certify"]),
    Proof("integer-canonical-form", _canonical_form, ["proper"]),
    Proof("integer-classes", _classes, ["proper", "certify"]),
    Proof("represent", _represent),
)
