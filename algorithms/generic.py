"""What an answer with symbols takes to be nonzero."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from math import lcm

from casbridge.algorithms.lazy import Later
from casbridge.algorithms.results import Details, generic_note
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, Polynomial, Scalar, domain_of, simplest
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.functions import from_atoms, in_atoms, length, unknowns_in
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.signs import possible_signs

_CASES = "cases(rank, A) and cases(solve, A, B) treat every value"


def proviso(symbols: Sequence[str], needed: tuple[Scalar, ...], advice: str = _CASES) -> Details:
    """The details that say for which values of the symbols an answer holds."""
    return {**generic_note(symbols), "nonzero": needed, "special_values": advice} if needed else {}


def later_nonzero(
    backend: Backend, ranked: Sequence[Matrix], defined: Sequence[Matrix] = ()
) -> Later[tuple[Scalar, ...]] | tuple[()]:
    has_symbols = domain_of(*ranked, *defined).parameters
    return Later(backend, nonzero, ranked, defined) if has_symbols else ()


@stored("nonzero_factors")
def nonzero(
    backend: Backend, ranked: Sequence[Matrix], defined: Sequence[Matrix] = ()
) -> tuple[Scalar, ...]:
    """Where none of these factors vanishes, all the matrices have values, and the ``ranked`` ones
    keep their rank. Those that the assumptions keep from zero are left out."""
    parts = {fraction_parts(in_atoms(x))[1] for M in (*ranked, *defined) for x in chain(*M)}
    parts.update(*(fraction_parts(in_atoms(_largest_minor(backend, M))) for M in ranked))
    factors = {f: None for part in parts for f, _ in part.factor()}
    found = (simplest(from_atoms(_integral(f))) for f in factors)
    return tuple(sorted(filter(_may_vanish, found), key=lambda x: (length(x), str(x))))


def _integral(f: Polynomial) -> Scalar:
    """A monic polynomial without fractions in its rational coefficients."""
    return f * lcm(*(c.denominator for c in f.terms.values() if isinstance(c, Fraction)))


def _largest_minor(backend: Backend, matrix: Matrix) -> Scalar:
    """One that is not zero, on short rows and columns where there is a choice."""
    M = backend.field(domain_of(matrix)).matrix(matrix)
    if M.shape[0] == M.shape[1] and (determinant := M.det()):
        return determinant
    for _ in range(2):
        costs = [sum(map(length, row)) for row in M.tolist()]
        M = M.select(sorted(range(len(costs)), key=costs.__getitem__)).T
        M = M.select(None, M.pivots())
    return M.det()


def _may_vanish(x: Scalar) -> bool:
    """A polynomial in undeclared symbols, such as a² + 1, stays: they may be given any number."""
    if not unknowns_in(x):
        return False
    if not (domain_of([x]).has_functions or list(Assumptions([x]).inequalities())):
        return True
    return 0 in (possible_signs(x) or {0})
