"""Products in a tower of roots, as remainders of FLINT's polynomials in its generators."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from flint import fmpq_mpoly_ctx

from casbridge.backends.flint.rationals import from_flint, to_flint
from casbridge.backends.values.triangular import Extension, Monomials, monomials_of


def tower_product(field: Extension, x: Monomials, y: Monomials) -> Monomials:
    product = _native(field, x) * _native(field, y)
    for modulus in _moduli(field):
        product %= modulus
    return {tuple(map(int, e)): from_flint(c) for e, c in product.terms()}


def _native(field: Extension, x: Monomials) -> Any:
    context = fmpq_mpoly_ctx.get(("v", field.depth), "lex")
    return context.from_dict({e: to_flint(c) for e, c in x.items()})


@lru_cache(maxsize=256)
def _moduli(field: Extension) -> list[Any]:
    """From the top down. In the lexicographic order, each leads with its own generator."""
    moduli = []
    for above, level in enumerate(reversed(field.levels)):
        terms = {
            (*[0] * above, k, *e): x
            for k, c in enumerate(level.modulus)
            for e, x in monomials_of(c, level.depth - 1).items()
        }
        moduli.append(_native(field, terms))
    return moduli
