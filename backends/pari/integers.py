"""Z in PARI, with its own lattices and quadratic forms."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from casbridge.backends.interface import Field
from casbridge.backends.interface.class_groups import LayerPair
from casbridge.backends.interface.integers import Integers, compare_by_giant_steps
from casbridge.backends.interface.quadratic import QuadraticForms
from casbridge.backends.pari.class_groups import picard
from casbridge.backends.pari.elimination import may_crash_matsolve
from casbridge.backends.pari.lattices import columns_of, from_rows
from casbridge.backends.pari.library import pari
from casbridge.backends.plain import forms
from casbridge.backends.plain.form_equivalence import DISTINCT, GIANT_STEP_REACH
from casbridge.backends.plain.form_witnesses import (
    Comparison,
    Explicit,
    PowerProduct,
    quotient_class,
)
from casbridge.backends.plain.forms import Form
from casbridge.backends.plain.integer_matrices import Table, Vectors

# qfbsolve multiplies out a whole cycle, in time about linear in a positive discriminant.
_QFBSOLVE_REACH = 10**8


class PariIntegers(Integers):
    def __init__(self, rationals: Field) -> None:
        self._rationals = rationals

    def multiply(self, a: Vectors, b: Vectors, modulus: int = 0) -> Table:
        product = (from_rows(a) * from_rows(b)).mattranspose()
        return columns_of(product % modulus if modulus else product)

    def echelon(self, rows: Vectors) -> tuple[Table, int]:
        if not any(map(any, rows)):
            return [], 1
        reduced = self._rationals.matrix(rows).rref()[0].native
        scale = pari.denominator(reduced)
        return columns_of((reduced * scale).mattranspose()), int(scale)

    def determinant(self, rows: Vectors) -> int:
        return int(pari.matdet(from_rows(rows)))

    def hermite(self, rows: Vectors) -> Table:
        # Flag 1 is the variant that keeps entries small when the rank is not full.
        return _reversed(columns_of(pari.mathnf(from_rows(_reversed(rows)).mattranspose(), 1)[0]))

    def hermite_modulo(self, rows: Vectors, modulus: int) -> Table:
        basis = pari.mathnfmodid(from_rows(_reversed(rows)).mattranspose(), modulus)
        return _reversed(columns_of(basis))

    def smith(self, rows: Vectors) -> tuple[list[int], Table, Table]:
        matrix = from_rows(rows)
        # For a square matrix the right transform comes from matsolve.
        if len(rows) == len(rows[0]) and may_crash_matsolve(matrix):
            return super().smith(rows)
        left, right, form = pari.matsnf(matrix, 1)
        # PARI's diagonal descends, and ends in the lower right corner.
        table = _reversed(columns_of(form))
        diagonal = [table[k][k] for k in range(min(len(rows), len(rows[0])))]
        right_rows = [row[::-1] for row in columns_of(right.mattranspose())]
        return diagonal, columns_of(left.mattranspose())[::-1], right_rows

    def smith_diagonal(self, rows: Vectors) -> list[int]:
        size = min(len(rows), len(rows[0]))
        return ([int(x) for x in pari.matsnf(from_rows(rows))][::-1] + [0] * size)[:size]

    def lll(self, rows: Vectors) -> Table:
        basis = from_rows(rows).mattranspose()
        return columns_of(basis * pari.qflll(basis))

    def factor(self, n: int) -> dict[int, int]:
        return {int(p): int(exponent) for p, exponent in zip(*pari.factor(n))}

    def square_root_modulo(self, a: int, prime: int) -> int:
        return int(pari.Mod(a, prime).sqrt().lift())

    def continued_fraction(self, p: int, q: int, d: int) -> Iterator[tuple[int, bool]]:
        """In PARI's exact quadratic numbers; its ``contfrac`` takes them only in late versions."""
        x, start = (p + pari.quadgen(4 * d)) / q, None
        while True:
            term = x.floor()
            if start is None and term > 0 and x.conj().floor() == -1:
                start = x
            yield int(term), start is not None and bool(x == start)
            x = 1 / (x - term)

    def reduced_form(self, form: Form) -> Form:
        a, b, c = form
        sign = -1 if a < 0 and forms.discriminant(form) < 0 else 1
        a, b, c = _form(pari.qfbred(pari.Qfb(sign * a, b, sign * c)))
        return sign * a, b, sign * c

    def cycle(self, form: Form) -> Iterator[Form]:
        current = pari.Qfb(*form)
        while True:
            yield _form(current)
            current = pari.qfbred(current, 1)

    def compare_forms(self, first: Form, second: Form, proper: bool, certify: bool) -> Comparison:
        """The determinant on the lattice of intertwiners must represent 1 or -1."""
        if forms.discriminant(first) > _QFBSOLVE_REACH:
            return super().compare_forms(first, second, proper, certify)
        (a, b, c), (u, v, w) = first, second
        mean, half = (b + v) // 2, (v - b) // 2
        system = [[half, -u, -c, 0], [w, -mean, 0, -c], [a, 0, mean, -u], [0, a, w, -half]]
        S, T = columns_of(pari.matkerint(from_rows(system)))
        mixed = S[0] * T[3] + S[3] * T[0] - S[1] * T[2] - S[2] * T[1]
        form = S[0] * S[3] - S[1] * S[2], mixed, T[0] * T[3] - T[1] * T[2]
        for n in (1,) if proper else (1, -1):
            for x, y in _solve(form, n):
                p, q, r, s = (x * i + y * j for i, j in zip(S, T))
                return Comparison(Explicit((p, q, r, s)))
        return DISTINCT

    def represent_quickly(self, form: Form, n: int) -> Table | None:
        return None if forms.discriminant(form) > _QFBSOLVE_REACH else _solve(form, n)

    def _compare_far_apart(
        self, first: Form, second: Form, proper: bool, certify: bool
    ) -> Comparison:
        # Giant steps prove a "no" in time D^¼, where bnfcertify needs √D.
        D = forms.discriminant(first)
        if certify and D <= GIANT_STEP_REACH:
            return compare_by_giant_steps(first, second, proper)
        a, b, c = form = quotient_class(first, second)[0]
        # x = (parity + √D)/2 acts on its order, and on the ideal with the basis a and w = t + x.
        parity, t = D % 2, b // 2
        order = [[0, (D - parity) // 4], [1, parity]]
        ideal = [[-t, -c], [a, t + parity]]
        answer = picard.find_isomorphism(
            [LayerPair("the forms", [(parity - D) // 4, -parity, 1], ideal, order)],
            [[[[1, -t], [0, a]]], [[[0, -c], [1, t + parity]]]],
            lambda p: next(v for v in [(1, 0), (0, 1), (1, 1)] if forms.value(form, *v) % p),
            1 if proper else None,
            False,
            0,
        )
        if answer.obstruction is None:
            distance = Fraction(answer.logarithms[0] - answer.logarithms[1], 2)
            return Comparison(PowerProduct(first, second, distance, proper))
        if certify and answer.assumes:
            return compare_by_giant_steps(first, second, proper)
        return Comparison(None, answer.assumes)


def _solve(form: Form, n: int) -> Table:
    """``Qfb`` refuses negative definite forms, and flag 2 admits imprimitive solutions."""
    a, b, c = form
    if forms.discriminant(form) < 0:
        if (a < 0) != (n < 0):
            return []
        if a < 0:
            a, b, c, n = -a, -b, -c, -n
    solution = pari.qfbsolve(pari.Qfb(a, b, c), n, 2)
    return [list(map(int, solution))] if len(solution) else []


def _form(qfb: Any) -> Form:
    a, b, c, *_ = map(int, qfb.Vec())
    return a, b, c


def _reversed(rows: Vectors) -> Table:
    """PARI's Hermite forms run from the last coordinate to the first."""
    return [list(row[::-1]) for row in rows[::-1]]


class PariQuadraticForms(QuadraticForms):
    has_isometry = True

    def isometry(self, source: Vectors, target: Vectors) -> Table | None:
        """Plesken and Souvignier's search, which lists all vectors as short as the basis."""
        found = pari.qfisom(from_rows(source), from_rows(target))
        return columns_of(found) if found.type() == "t_MAT" else None
