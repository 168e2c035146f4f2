"""Factoring in PARI, in any number of variables, over Q, Z/p or a number field."""

from itertools import count
from random import Random
from typing import Any

from casbridge.backends.pari.library import pari, variable


def factor_over(f: Any, modulus: Any | None) -> list[tuple[Any, int]]:
    """The irreducible factors of f over its own field, or over Q[t]/(modulus)."""
    f = pari.simplify(f)
    symbols = [v for v in pari.variables(f) if v != variable(0)]
    if not symbols:
        return []
    if len(symbols) > 1 and (image := specialized(f, symbols[0])) is not None:
        # PARI's factoring is exponential in the number of variables; this settles most cases.
        content = pari.content(f)
        if [exponent for _, exponent in factor_over(image, modulus)] == [1]:
            return [*factor_over(content, modulus), (pari.simplify(f / content), 1)]
    if modulus is None:
        return _listed(pari.factor(f))
    if len(symbols) == 1:
        return _listed(pari.nffactor(modulus, f.lift()))
    main = symbols[0]
    content = pari.content(f)
    f = pari.simplify(f / content)
    factors = factor_over(content, modulus)
    for factor in _trager(pari.simplify(f / pari.gcd(f, pari.deriv(f, main))), main, modulus):
        factor = pari.simplify(factor / pari.content(factor))
        exponent = 0
        while not f % factor:
            f, exponent = f / factor, exponent + 1
        factors.append((factor, exponent))
    return factors


def specialized(f: Any, main: Any) -> Any | None:
    """f with fixed integers for its other symbols, or None if that lowers its degree in ``main``.

    A factorization of f, or a common factor of two polynomials, shows in these images too.
    """
    others = [v for v in pari.variables(f) if v not in (main, variable(0))]
    values = [Random(str(v)).randrange(2**16) for v in others]
    image = pari.substvec(f, others, values) if others else f  # cypari2 fails on empty lists
    return image if image and pari.poldegree(image, main) == pari.poldegree(f, main) else None


def _trager(f: Any, main: Any, modulus: Any) -> list[Any]:
    """The factors of a squarefree f, from those of a shift of it whose norm is squarefree."""
    t = pari.Mod(variable(0), modulus)
    for shift in count():
        shifted = pari.subst(f, main, main + shift * t)
        norm_factors = [
            (g, exponent)
            for g, exponent in _listed(
                pari.factor(pari.polresultant(modulus, shifted.lift(), variable(0)))
            )
            if pari.poldegree(g, main) > 0
        ]
        if all(exponent == 1 for _, exponent in norm_factors):
            break
    if len(norm_factors) == 1:
        return [f]
    return [pari.subst(pari.gcd(shifted, g), main, main - shift * t) for g, _ in norm_factors]


def _listed(factorization: Any) -> list[tuple[Any, int]]:
    return [(factor, int(exponent)) for factor, exponent in zip(*factorization)]
