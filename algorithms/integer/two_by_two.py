"""Similarity of 2×2 matrices over Z, decided in every case.

The matrix A = [a b; c d] has the form det(v, Av) = (c, d - a, -b), whose discriminant is that of
the characteristic polynomial. T⁻¹AT has the form det(T)·(form∘T), so matrices of one trace are
similar exactly when their forms are equivalent in that sense.
"""

from __future__ import annotations

from itertools import islice
from math import gcd, isqrt

from casbridge.algorithms.integer.intertwiners import intertwiner_basis
from casbridge.algorithms.integer.represent import represents
from casbridge.algorithms.integer.triangular import triangular_form
from casbridge.algorithms.integer.two_by_two_reasons import form_of, rows_of, why, why_not
from casbridge.algorithms.integer.verdicts import (
    LONGEST_TRANSFORM,
    PLAIN,
    RELATIONS,
    Deferred,
    verdict,
    with_class_groups,
)
from casbridge.algorithms.results import Verdict
from casbridge.backends.errors import Unsupported
from casbridge.backends.interface import Backend
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain import forms
from casbridge.backends.plain.form_witnesses import Explicit, FormWitness
from casbridge.backends.plain.forms import Form, Square
from casbridge.backends.plain.integer_matrices import flattened
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix

# verify() walks round a whole cycle up to this discriminant.
_WALKED = 10**12


def decide(Z: Integers, first: Square, second: Square, proper: bool, certify: bool) -> Verdict:
    (a, b, c, d), (p, q, r, s) = first, second
    witness: FormWitness | None = None
    assumes: tuple[str, ...] = ()
    if a + d == p + s and a * d - b * c == p * s - q * r:
        D = (d - a) * (d - a) + 4 * b * c
        if D < 0 or (gap := isqrt(D)) * gap != D:
            witness, assumes = Z.compare_forms((c, d - a, -b), (r, s - p, -q), proper, certify)
        else:
            form, left = triangular_form(first, gap, proper)
            other, right = triangular_form(second, gap, proper)
            if form == other:
                p, q, r, s = right
                inverse = (s, -q, -r, p) if p * s > q * r else (-s, q, r, -p)
                witness = Explicit(forms.times(left, inverse))
    if witness is None:
        reason = Deferred(why_not, first, second, proper)
        return verdict(RELATIONS[proper], False, reason, None, assumes)
    reason = Deferred(why, first, second, proper)
    return verdict(RELATIONS[proper], True, reason, Deferred(expanded, witness), (), witness)


def similar(
    backend: Backend, first: Square, second: Square, proper: bool, certify: bool
) -> Verdict:
    return decide(backend.integers, first, second, proper, certify)


@stored("expanded_witness")
def expanded(witness: FormWitness) -> Matrix | None:
    entries = witness.matrix(LONGEST_TRANSFORM)
    return None if entries is None else Matrix(rows_of(entries))


def is_witness(A: Square, B: Square, proper: bool, product: object) -> bool:
    """For a product that stands for a transform which is too long to write out."""
    return (
        isinstance(product, FormWitness)
        and A[0] + A[3] == B[0] + B[3]
        and product.holds(form_of(A), form_of(B), proper)
    )


def are_distinct(A: Square, B: Square, proper: bool) -> bool:
    """By Lemma 1 of Shevchenko and Sidorov: the determinant of an intertwiner is never ±1."""
    if 0 in (gcd(*form_of(A)), gcd(*form_of(B))):  # a scalar is similar to itself only
        return A != B
    basis = [flattened(S) for S in intertwiner_basis(PLAIN, rows_of(A), rows_of(B))]
    if len(basis) < 2:
        return True
    (a, b, c, d), (p, q, r, s) = basis
    form = a * d - b * c, a * s + d * p - b * r - c * q, p * s - q * r
    targets = (1,) if proper else (1, -1)
    D = forms.discriminant(form)
    if D > 0 and isqrt(D) ** 2 != D:
        start = PLAIN.reduced_form(form)
        most = 4_000_000 if D < _WALKED else 200_000 + 40 * D.bit_length()
        for following in islice(PLAIN.cycle(start), 1, most):
            if following[0] in targets or following == start:
                return following[0] not in targets
    try:
        return not any(represents(PLAIN, form, n) for n in targets)
    except Unsupported:
        return not any(with_class_groups("auto", _represents, form, n) for n in targets)


def _represents(backend: Backend, form: Form, n: int) -> bool:
    return represents(backend.integers, form, n)
