"""The heuristic of Ikramov and Nazari, which can refute congruence but never prove it.

With A = H + iS, the signature of S - tH counts the canonical angles above the line of slope t
less those below it. It is compared along a fixed fan of lines, so it misses opposite angles that
trade places inside one sector.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

from casbridge.algorithms.congruence.angles import CanonicalAngles, canonical_angles, is_unitoid
from casbridge.algorithms.congruence.canonical import canonical_blocks
from casbridge.algorithms.congruence.cosquares import cosquares_differ, sizes_differ
from casbridge.algorithms.congruence.inertia import signature_of
from casbridge.algorithms.congruence.kinds import in_engine, refuse_symbols
from casbridge.algorithms.congruence.parts import doubled_parts
from casbridge.algorithms.congruence.rotation import Rotation
from casbridge.algorithms.congruence.singular_part import Splitting
from casbridge.algorithms.congruence.summands import are_apart, summands
from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.results import Checked, Details, File, front_door
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix

Sector = tuple[Fraction, Fraction]
AnglesOfBoth = tuple[CanonicalAngles | None, CanonicalAngles | None]

PAPER_M, PAPER_N = 43, 20


def fan(M: int, N: int) -> list[Fraction]:
    """The slopes, ascending, from the Pythagorean triples (m² - 4, 4m) and (2n + 1, 2n(n + 1))."""
    steep = [Fraction(m * m - 4, 4 * m) for m in range(5, M + 1, 2)]
    shallow = [Fraction(2 * n + 1, 2 * n * (n + 1)) for n in range(1, N + 1)]
    return sorted(sign * slope for slope in steep + shallow for sign in (-1, 1))


@stored("SectorTest")
@dataclass(frozen=True, repr=False, kw_only=True)
class SectorTest(Checked):
    """``separated`` proves that the matrices are not congruent; its absence proves nothing.

    ``sector`` holds the slopes of two neighbouring lines, counterclockwise, between which the
    matrices differ; for the sector around the vertical the first is the larger. It is None if no
    line separates them, or if they differ before any line is drawn, as ``reason`` then says.
    ``angles`` are the canonical angles of each matrix (None for one that is no unitoid), computed
    when first read. ``bool`` of the result is whether the pair passes.

    >>> import casbridge
    >>> casbridge.sector_test("[1+i]", "[-1-i]").sector
    (Fraction(3, 4), Fraction(21, 20))
    """

    separated: bool
    sector: Sector | None
    reason: str
    M: int
    N: int
    angles: Lazy[AnglesOfBoth] = Lazy()

    def __bool__(self) -> bool:
        return not self.separated

    def plot(self, file: File = None, *, ax: Any = None) -> Any:
        """Draw both matrices' angles, the fan and the separating sector; returns the axes."""
        return front_door().draw(self, file, ax)

    def _headline(self) -> str:
        return "separated: not congruent" if self.separated else "not separated: nothing is proven"

    def _details(self) -> Details:
        answer = {"separated": self.separated, "sector": self.sector}
        return {**answer, "M": self.M, "N": self.N, "reason": self.reason}

    def _shown_details(self) -> Details:
        return {"reason": self.reason}

    def _invariant(self) -> object:
        return self.separated, self.sector


def sector_test(backend: Backend, first: Matrix, second: Matrix, M: int, N: int) -> SectorTest:
    refuse_symbols("the sector test", first, second)
    slopes, sector = fan(M, N), None
    reason: str | None
    if first.shape != second.shape:
        reason = f"The orders differ: {first.shape[0]} and {second.shape[0]}"
    else:
        reason = _differ_without_lines(backend, first, second)
        if not reason and (sector := _separating_sector(backend, first, second, slopes)):
            reason = f"The angles differ between the slopes {sector[0]} and {sector[1]}"
    passed = f"The cosquares are similar, and the inertias agree on all {len(slopes)} lines"
    return SectorTest(
        separated=reason is not None,
        sector=sector,
        reason=f"{reason or passed}.",
        M=M,
        N=N,
        angles=Later(backend, _angles, first, second),
    )


def _differ_without_lines(backend: Backend, first: Matrix, second: Matrix) -> str | None:
    if are_apart(first, second):
        a, b = (
            Counter(
                (kind, size, frozenset({x, -x}) if kind == "Delta" and x else x)
                for kind, size, x in canonical_blocks(backend, matrix, True)
            )
            for matrix in (first, second)
        )
        return None if a == b else "The canonical forms differ in more than their signs"
    A, B = (Splitting(X, True) for X in in_engine(backend, first, second, star=True, with_i=True))
    if reason := sizes_differ(A, B):
        return reason
    rotation = Rotation([A.regular, B.regular])
    return cosquares_differ(rotation.pencils, rotation.cosquare_divisor)


def _separating_sector(
    backend: Backend, first: Matrix, second: Matrix, slopes: list[Fraction]
) -> Sector | None:
    """The first sector across which the two signatures change by different amounts."""
    parts = [
        (*doubled_parts(*in_engine(backend, part, star=True, with_i=True)), side * copies)
        for matrix, side in ((first, 1), (second, -1))
        for part, copies in summands(matrix)
    ]

    def excess(t: Fraction) -> int:
        return sum(
            weight * signature_of(S.scaled(t.denominator) - H.scaled(t.numerator))
            for H, S, weight in parts
        )

    start = excess(slopes[0])
    for before, after in pairwise(slopes):
        if excess(after) != start:
            return before, after
    # Past the vertical the first line comes round again, with its two sides exchanged.
    return (slopes[-1], slopes[0]) if start else None


@stored("sector_angles")
def _angles(backend: Backend, first: Matrix, second: Matrix) -> AnglesOfBoth:
    a, b = (
        canonical_angles(backend, matrix) if is_unitoid(backend, matrix) else None
        for matrix in (first, second)
    )
    return a, b
