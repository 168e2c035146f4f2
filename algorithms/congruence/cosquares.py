"""Comparing the invariants that need no signs, and saying where they differ."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from casbridge.algorithms.congruence.pencil import Pencil
from casbridge.algorithms.congruence.singular_part import Splitting
from casbridge.algorithms.similarity.blocks import Sizes, block_sizes
from casbridge.backends.interface import Poly
from casbridge.backends.values.display import shown

# A reason quotes a divisor up to this degree, and only describes a larger one.
_QUOTED_DEGREE = 8


def listed(sizes: Sizes) -> str:
    return f"({', '.join(map(str, sizes))})"


def sizes_differ(A: Splitting, B: Splitting) -> str | None:
    if A.sizes == B.sizes:
        return None
    return f"The sizes of the singular blocks differ: {listed(A.sizes)} and {listed(B.sizes)}"


def cosquares_differ(
    pencils: Sequence[Pencil], divisor: Callable[[Poly], Poly] = Poly.monic
) -> str | None:
    """Why two pencils' operators are not similar, if so. ``divisor`` turns a divisor of a
    pencil's polynomial into that of the cosquare's."""

    def named(f: Poly) -> str:
        if f.degree > _QUOTED_DEGREE:
            return f"a divisor of degree {f.degree}"
        return f"the divisor {shown(divisor(f).value())}"

    first, second = pencils
    f, g = first.charpoly, second.charpoly
    if f != g:
        common = f.gcd(g)
        other = named(g // common) if f.degree - common.degree <= _QUOTED_DEGREE else "another"
        return (
            "The cosquares are not similar: where the characteristic polynomial of the first has "
            f"{named(f // common)}, that of the second has {other}"
        )
    for factor, sizes in first.structure:
        if sizes != (1,) and (found := block_sizes(second.operator, factor, sum(sizes))) != sizes:
            return (
                f"The cosquares are not similar: their Jordan blocks for {named(factor)} "
                f"have the sizes {listed(sizes)} and {listed(found)}"
            )
    return None
