"""Which Jordan blocks of a real matrix pair up in its real Jordan form."""

from __future__ import annotations

from casbridge.algorithms.enclosures import imaginary_sign
from casbridge.algorithms.similarity.jordan_basis import Chain
from casbridge.algorithms.similarity.real_parts import (
    Parts,
    completed_square,
    is_upper,
    parts,
    proven_sign,
    short_parts,
)
from casbridge.algorithms.similarity.summands import DirectSum, Summand
from casbridge.backends.errors import Undecided, Unsupported
from casbridge.backends.interface import Poly
from casbridge.backends.values import AlgebraicFunction, AlgebraicNumber, Element
from casbridge.backends.values.algebraic_function import formal_root_of
from casbridge.backends.values.display import shown
from casbridge.backends.values.functions import has_real_coefficients
from casbridge.backends.values.substitution import radical
from casbridge.backends.values.symbols import is_complex


def paired(whole: DirectSum, chains: list[Chain]) -> list[Chain]:
    """The chains at real eigenvalues, and for each pair a ± b·i those at the one with b > 0."""
    if names := [name for name in whole.symbols if is_complex(name)]:
        raise Unsupported(f"real=True takes real symbols; write {names[0]} in two real ones")
    kept = []
    for chain in chains:
        summand = whole.summands[chain.summand]
        factor = summand.structure[chain.primary].factor
        if _is_real(chain.root, factor, summand):
            if not all(map(has_real_coefficients, factor.coefficients())):
                raise Unsupported(
                    "the entries are real but are written with complex roots, which a real "
                    "transform cannot avoid; write them with real roots"
                )
            kept.append(chain)
        elif found := upper_parts(chain.root, factor):
            kept.append(chain._replace(parts=found))
    return kept


def upper_parts(root: Element, factor: Poly) -> Parts | None:
    """(a, b) if this root of the factor, which is not real, is a + b·i with b > 0."""
    if isinstance(root, AlgebraicFunction):
        a, square = completed_square(factor)
        return (a, radical(square, 2)) if formal_root_of(root).label else None
    if isinstance(root, AlgebraicNumber):
        if imaginary_sign(root) < 0:
            return None
        return short_parts(root, cubics_too=True) or parts(root)
    a, b = parts(root)
    return (a, b) if is_upper(b) else None


def _is_real(root: Element, factor: Poly, summand: Summand) -> bool:
    if not isinstance(root, AlgebraicFunction):
        return has_real_coefficients(root)
    if summand.matrix == summand.matrix.T:
        return True
    if factor.degree == 2 and (sign := proven_sign(completed_square(factor)[1])):
        return sign < 0
    raise Undecided(
        f"which roots of {shown(factor.value())} are real may depend on the symbols; give them "
        "values with .subs, or leave out real=True"
    )
