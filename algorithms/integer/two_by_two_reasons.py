"""The simplest true reason why two 2×2 matrices are similar over Z, or are not.

Of the five necessary conditions of Shevchenko and Sidorov, similarity modulo every m is never
needed: in order 2 it follows from equal ideals I₁ and I₂.
"""

from __future__ import annotations

from math import gcd, isqrt

from casbridge.algorithms.integer.triangular import triangular_form
from casbridge.algorithms.integer.verdicts import PLAIN
from casbridge.backends.plain import forms
from casbridge.backends.plain.form_equivalence import genus_obstruction
from casbridge.backends.plain.forms import Form, Square
from casbridge.backends.plain.stored import stored
from casbridge.backends.plain.words import joined
from casbridge.backends.values import Polynomial
from casbridge.backends.values.display import shown


def form_of(matrix: Square) -> Form:
    """det(v, matrix·v)."""
    a, b, c, d = matrix
    return c, d - a, -b


def rows_of(matrix: Square) -> tuple[tuple[int, int], tuple[int, int]]:
    return matrix[:2], matrix[2:]


@stored("why_similar")
def why(first: Square, second: Square, proper: bool) -> str:
    """For matrices that are known to be similar."""
    f, g = form_of(first), form_of(second)
    D = forms.discriminant(f)
    if D >= 0 and isqrt(D) ** 2 == D:
        return f"Both have the canonical form {_canonical(first, isqrt(D), proper)}."
    return (
        f"Both have the trace {shown(first[0] + first[3])}, and the forms det(v, Av) = "
        f"{_form_text(f)} and det(v, Bv) = {_form_text(g)} are "
        f"{'properly equivalent' if proper else 'equivalent up to the signs of a and c'}."
    )


@stored("why_not_similar")
def why_not(first: Square, second: Square, proper: bool) -> str:
    """For matrices that are known not to be similar."""
    pair = first, second
    polynomials = [Polynomial.univariate([a * d - b * c, -a - d, 1]) for a, b, c, d in pair]
    if polynomials[0] != polynomials[1]:
        return f"The characteristic polynomials differ: {joined(map(shown, polynomials))}."
    f, g = map(form_of, pair)
    if (0, 0, 0) in (f, g):
        return "One matrix is scalar and the other is not, so they are not even similar over Q."
    if gcd(*first) != gcd(*second):
        return f"The gcds Δ₁ of the entries differ: {joined(shown(gcd(*A)) for A in pair)}."
    if gcd(*f) != gcd(*g):
        return f"The ideals I₁ of the entries of xI - A differ: {joined(map(_first_ideal, pair))}."
    D = forms.discriminant(f)
    if D >= 0 and isqrt(D) ** 2 == D:
        texts = (_canonical(A, isqrt(D), proper) for A in pair)
        return f"The canonical forms differ: {joined(texts)}."
    subject = "The forms det(v, Av) and det(v, Bv)"
    if proper and D < 0 and f[0] * g[0] < 0:
        return f"{subject} are definite of opposite signs: the matrices turn opposite ways."
    if obstruction := genus_obstruction(f, g, proper):
        modulus, u, v = obstruction
        kind = "a square" if modulus % 2 else f"a norm of discriminant {shown(D // gcd(*f) ** 2)}"
        product = shown(u * v) if proper else shown(abs(u * v))
        claim = f"{product} is not" if proper else f"neither {product} nor -{product} is"
        return (
            f"The quadratic residue condition fails: the primitive parts of det(v, Av) and "
            f"det(v, Bv) take the values {shown(u)} and {shown(v)}, and {claim} {kind} modulo "
            f"{shown(modulus)}."
        )
    reduced = joined(_form_text(PLAIN.reduced_form(h)) for h in (f, g))
    fault = "are different" if D < 0 else "lie on different cycles"
    signs = "" if proper else ", even up to the signs of a and c"
    return f"{subject}, of discriminant {shown(D)}, reduce to {reduced}, which {fault}{signs}."


def _canonical(matrix: Square, gap: int, proper: bool) -> str:
    return "[{} {}; {} {}]".format(*map(shown, triangular_form(matrix, gap, proper)[0]))


def _form_text(form: Form) -> str:
    return f"({', '.join(map(shown, form))})"


def _first_ideal(matrix: Square) -> str:
    content = gcd(*form_of(matrix))
    if content == 1:
        return "(1)"
    return f"({shown(content)}, {shown(Polynomial.univariate([-matrix[0] % content, 1]))})"
