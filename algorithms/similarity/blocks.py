"""The sizes of the Jordan blocks, from Weyr's ranks and without a single root."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from casbridge.backends.interface import Field, Mat, Poly
from casbridge.backends.values import Scalar

Sizes = tuple[int, ...]

# From this order on, ranks are cheaper inside one primary component than in the whole space.
_WORTH_RESTRICTING = 40


class Primary(NamedTuple):
    """Each root of the monic ``factor`` has Jordan blocks of these ``sizes``, descending."""

    factor: Poly
    sizes: Sizes


StoredPrimary = tuple[list[Scalar], Sizes]


def store(structure: Sequence[Primary]) -> list[StoredPrimary]:
    """The structure as values, for a transform that is computed later."""
    return [(factor.coefficients(), sizes) for factor, sizes in structure]


def restore(field: Field, stored: Sequence[StoredPrimary]) -> list[Primary]:
    return [Primary(field.poly(coefficients), sizes) for coefficients, sizes in stored]


def primary_structure(A: Mat, charpoly: Poly | None = None, *, split: bool = True) -> list[Primary]:
    """The irreducible factors of the characteristic polynomial, with their block sizes.

    With ``split=False`` the simple eigenvalues stay together in one squarefree factor, which
    saves factoring it.
    """
    structure, charpoly = [], charpoly or A.charpoly()
    if A.field.domain.characteristic:  # where a derivative can vanish, but factoring is cheap
        factors = sorted(charpoly.factor(), key=lambda pair: pair[0].coefficients())
        return [Primary(f, block_sizes(A, f, k) if k > 1 else (1,)) for f, k in factors]
    for part, multiplicity in charpoly.squarefree():
        if multiplicity == 1:
            structure.append(Primary(part, (1,)))
        else:
            structure += [Primary(f, block_sizes(A, f, multiplicity)) for f, _ in part.factor()]
    return fully_split(structure) if split else structure


def fully_split(structure: Sequence[Primary]) -> list[Primary]:
    """The structure with its factor of simple eigenvalues split into irreducible ones."""
    simple = [f for factor, sizes in structure if sizes == (1,) for f, _ in factor.factor()]
    return [Primary(f, (1,)) for f in simple] + [p for p in structure if p.sizes != (1,)]


def block_sizes(A: Mat, factor: Poly, multiplicity: int) -> Sizes:
    """The sizes at each root of an irreducible factor p of that multiplicity.

    The number of blocks of size k or more is (rank p(A)^(k-1) - rank p(A)^k) / deg p.
    """
    N = A.substituted_in(factor)
    if multiplicity > 3 and A.shape[0] >= max(_WORTH_RESTRICTING, 2 * multiplicity * factor.degree):
        N = _nilpotent_part(N, multiplicity * factor.degree)
    power = N
    weyr: list[int] = []
    while True:
        weyr.append((N.shape[0] - power.rank()) // factor.degree - sum(weyr))
        left = multiplicity - sum(weyr)
        if left <= 1 or weyr[-1] == 1:  # the counts never rise, so the rest are all 1
            return conjugate_partition(weyr + [1] * left)
        power = power @ N


def _nilpotent_part(N: Mat, dimension: int) -> Mat:
    """N on the kernel of its high powers, whose dimension is known. One large elimination here
    saves one for each of Weyr's ranks."""
    power, exponent = N @ N, 2
    while True:
        power, exponent = power @ power, 2 * exponent
        if exponent >= min(dimension, 8):
            basis, free = power.echelon_kernel()
            if len(free) == dimension:
                return N.select(free) @ basis
            if exponent >= dimension:
                raise ArithmeticError("a kernel contradicts the characteristic polynomial")


def conjugate_partition(parts: Sequence[int]) -> Sizes:
    """Block sizes from Weyr's counts, or the other way; both are descending."""
    return tuple(sum(part > k for part in parts) for k in range(parts[0] if parts else 0))


def invariant_factors(structure: Sequence[Primary]) -> list[Poly]:
    """The invariant factors of positive degree, each dividing the next."""
    descending: list[Poly] = []
    for factor, sizes in structure:
        for k, size in enumerate(sizes):
            if k < len(descending):
                descending[k] *= factor**size
            else:
                descending.append(factor**size)
    return descending[::-1]


def by_multiplicity(sizes: Iterable[Sizes]) -> tuple[Sizes, ...]:
    """Those of several eigenvalues, the highest multiplicity first."""
    return tuple(sorted(sizes, key=lambda sizes: (sum(sizes), sizes), reverse=True))
