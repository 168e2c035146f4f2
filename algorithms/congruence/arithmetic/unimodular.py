"""The names of unimodular forms."""

from __future__ import annotations

from casbridge.algorithms.congruence.arithmetic.invariants import RationalForm
from casbridge.algorithms.congruence.arithmetic.lattices import (
    complement,
    gram_of,
    is_even,
    reduced,
)
from casbridge.algorithms.congruence.arithmetic.short_vectors import short_vectors
from casbridge.backends.interface import Backend

# Kneser's list of the definite ones without vectors of norm 1, by the rank and the determinant of
# the lattice of roots.
_LISTED_RANK = 16
_DEFINITE = {
    (8, 1): (1, "E8"),
    (12, 4): (1, "D12⁺"),
    (14, 4): (1, "(2E7)⁺"),
    (15, 16): (1, "A15⁺"),
    (16, 1): (2, "E8"),
    (16, 4): (1, "D16⁺"),
    (16, 16): (1, "(2D8)⁺"),
}


def unimodular_name(backend: Backend, form: RationalForm) -> str | None:
    """Such as 3U ⊕ 2(−E8). None for other forms, and for definite ones past Kneser's list."""
    (positive, negative), nullity = form.signature, len(form.basis) - form.rank
    if abs(form.determinant) != 1:
        return None
    sign = "−" * (negative > positive)
    if not (positive and negative):
        if (terms := _definite(backend, form, sign)) is None:
            return None
    elif is_even(form.gram):
        terms = [(min(form.signature), "U"), (abs(positive - negative) // 8, f"{sign}E8")]
    else:
        terms = [(positive, "⟨1⟩"), (negative, "⟨−1⟩")]
    return " ⊕ ".join(
        str(times) * (times > 1) + (f"({name})" if name[0] == "−" else name)
        for times, name in (*terms, (nullity, "⟨0⟩"))
        if times
    )


def _definite(backend: Backend, form: RationalForm, sign: str) -> list[tuple[int, str]] | None:
    if not 0 < form.rank <= 2 * _LISTED_RANK:
        return None
    Z, gram = backend.integers, [[-x if sign else x for x in row] for row in form.gram]
    gram = reduced(backend, gram)[1]
    units = [v for v, _ in short_vectors(gram, 1) if v > [0] * len(v)]
    terms, rank = [(len(units), f"⟨{sign}1⟩")], len(gram) - len(units)
    if not 0 < rank <= _LISTED_RANK:
        return None if rank else terms
    gram = complement(backend, gram, units)[1]
    roots = Z.hermite([v for v, _ in short_vectors(gram, 2)])
    times, name = _DEFINITE[rank, Z.determinant(gram_of(Z, roots, gram))]
    return [*terms, (times, sign + name)]
