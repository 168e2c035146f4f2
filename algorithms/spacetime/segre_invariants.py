"""The Lorentzian Segre type of a symbolic tensor, from the traces of powers of its operator.

Let S be the traceless part of g⁻¹T. Its multiple eigenvalues are rational in its entries, so the
Jordan blocks follow from zero tests. A Jordan block of size 2 or 3, or a complex pair, holds the
timelike direction. So a sign is needed only if S is diagonalizable: to tell whether two simple
eigenvalues are real, and whether the metric is definite on a multiple eigenspace.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations
from math import prod
from typing import NamedTuple

from casbridge.algorithms.spacetime.evidence import Evidence
from casbridge.algorithms.spacetime.patches import Patch
from casbridge.algorithms.spacetime.tables import (
    Table,
    blocks,
    determinant,
    discriminant,
    entries,
    part,
    product,
    quadratic_slope,
    resultants,
    shifted,
    trace,
    trace_of_product,
    traceless,
    vanish,
)
from casbridge.backends.generic.elementary.deferred import Deferred


class SignTest(NamedTuple):
    """The type is ``rule(*signs of the values)``; None for signs that cannot occur together."""

    values: Sequence[Deferred]
    rule: Callable[..., str | None]


class SegreTests:
    """Any one of the ``tests`` gives the type of the operator at any point.

    The eigenvalues of S are the ``repeated`` ones, with their multiplicities, and if there is a
    ``pair`` (centre, square, multiplicity), then centre ± √square. If neither, they are simple.
    """

    def __init__(self, patch: Patch, operator: Table[Deferred], evidence: Evidence) -> None:
        self._patch, self._is_nonzero = patch, evidence.is_nonzero
        self.S = traceless(operator)
        self.repeated: list[tuple[Deferred, int]] = []
        self.pair: tuple[Deferred, Deferred, int] | None = None
        found = self._classified()
        self.tests = [SignTest((), lambda: found)] if isinstance(found, str) else found

    def _classified(self) -> str | list[SignTest]:
        S, zero = self.S, self._patch.probe.zero
        square = product(S, S)
        p2, p3, p4 = trace(square), trace_of_product(square, S), trace_of_product(square, square)
        if vanish(entries(S)) or vanish(entries(square)) or vanish([p2, p3, p4]):
            self.repeated = [(zero, 4)]
            if self._is_nonzero(entries(square)):
                return "[(3,1)]"
            return "[(2,11)]" if self._is_nonzero(entries(S)) else "[(1,111)]"
        p2_squared = p2 * p2
        slope = quadratic_slope(S, square) if p2.shows else None
        if slope and slope[0] and self._is_nonzero([p2]):  # S² = -2x·S + 3x²
            return self._triple(_cancelled(slope[0], slope[1].scaled(-2)))
        if slope or vanish([p3, p4.scaled(4) - p2_squared]):
            self._is_nonzero([p2])
            self.pair = zero, p2.scaled(Fraction(1, 4)), 2
            defect = shifted(square, -self.pair[1])
            return "[2,(11)]" if self._is_nonzero(entries(defect)) else "[(1,1)(11)]"
        if vanish([p4.scaled(12) - p2_squared.scaled(7), (p3 * p3).scaled(3) - p2_squared * p2]):
            self._is_nonzero([p2])
            return self._triple(_cancelled(p3, p2.scaled(-2)))
        # The characteristic polynomial is x⁴ + ax² + bx + c.
        a, b = p2.scaled(Fraction(-1, 2)), p3.scaled(Fraction(-1, 3))
        c = (p2_squared - p4.scaled(2)).scaled(Fraction(1, 8))
        parts = blocks(self._patch.g, S)
        for k in range(4):
            x, others = S[k][k], [j for j in range(4) if j != k]
            is_eigenvalue = vanish([S[k][j] for j in others]) or vanish([S[j][k] for j in others])
            if is_eigenvalue and not determinant(shifted(part(S, others), -x)):
                return self._double(x, a, parts)
        gaps = resultants(S, parts)
        inner = [(block, discriminant(part(S, block))) for block in parts if len(block) > 1]
        gaps += [value for _, value in inner]
        if all(gaps) and all(self._is_nonzero([gap]) for gap in gaps):
            values = [value for block, value in inner if not self._is_real(block)]
            return [SignTest(values, lambda *signs: "[1,111]" if prod(signs) > 0 else "[ZZ11]")]
        divisor = Deferred.total([(a * a * a).scaled(-2), (a * c).scaled(8), (b * b).scaled(-9)])
        divisor.is_zero()
        return self._double(_cancelled(b * (a * a + c.scaled(12)), divisor), a, parts)

    def _triple(self, x: Deferred) -> str | list[SignTest]:
        """Eigenvalues x, x, x, -3x."""
        self.repeated = [(x, 3), (x.scaled(-3), 1)]
        N, onto_triple = shifted(self.S, -x), shifted(self.S, x.scaled(3))
        nilpotent = product(N, onto_triple)
        if vanish(entries(nilpotent)):
            return [*self._tests_of_the_simple(N, x), *self._tests_of_the_triple(onto_triple, x)]
        if self._is_nonzero(entries(product(N, nilpotent))):
            return "[3,1]"
        self._is_nonzero(entries(nilpotent))
        return "[(2,1)1]"

    def _tests_of_the_simple(self, N: Table[Deferred], x: Deferred) -> Iterator[SignTest]:
        """-N/4x projects on an eigenvector, which is compared with one that is spacelike."""
        g, form = self._patch.g, self._form(N, -x)
        plane = next(filter(self._is_spacelike, combinations(range(4), 2)), None)
        for k in range(4):
            if plane and form[k][k].shows:
                yield SignTest([-(form[k][k] * g[plane[0]][plane[0]])], _fluid)

    def _tests_of_the_triple(self, onto: Table[Deferred], x: Deferred) -> Iterator[SignTest]:
        form = self._form(onto, x)
        for indices in combinations(range(4), 3):
            if (top := determinant(part(form, indices))).shows or not self._patch.probe.points:
                for values in _sylvester(form, indices, top) if top else ():
                    yield SignTest(values, _fluid)

    def _double(self, x: Deferred, a: Deferred, parts: list[list[int]]) -> str | list[SignTest]:
        """Eigenvalues x, x and the two roots -x ± √gap, which differ from x and each other."""
        x_squared = x * x
        gap = -a - x_squared.scaled(2)
        self.repeated, self.pair = [(x, 2)], (-x, gap, 1)
        distance = gap - x_squared.scaled(4)
        self._is_nonzero([gap])
        self._is_nonzero([distance])
        moved = shifted(self.S, x)
        onto_double = shifted(product(moved, moved), -gap)
        if self._is_nonzero(entries(product(shifted(self.S, -x), onto_double))):
            return "[2,11]"
        real = self._patch.probe.one if all(map(self._is_real, parts)) else gap
        form = self._form(onto_double, distance)
        minors = [determinant(part(form, plane)) for plane in combinations(range(4), 2)]
        minors = [m for m in minors if m.shows] or list(filter(None, minors))
        return [SignTest([real, minor], _by_gap_and_plane) for minor in minors]

    def _form(self, onto: Table[Deferred], scale: Deferred) -> Table[Deferred]:
        """The metric on the image of onto/scale, a positive multiple of a spectral projector."""
        inverse = scale.inverse()
        return product(
            self._patch.g, [[Deferred.total([x * inverse]) for x in row] for row in onto]
        )

    def _is_real(self, block: list[int]) -> bool:
        """Whether the eigenvalues of a block evidently are: it is triangular, or spacelike."""
        if len(block) == 2 and not (self.S[block[0]][block[1]] and self.S[block[1]][block[0]]):
            return True
        return len(block) == 1 or (len(block) < 4 and self._is_spacelike(block))

    def _is_spacelike(self, block: Sequence[int]) -> bool:
        """Whether the metric is proven definite on two or three coordinate vectors."""
        g = self._patch.g
        top = determinant(part(g, block))
        chains = _sylvester(g, block, top) if len(block) == 3 else [[top]]
        return any(self._patch.signs_of(chain) == {(1,) * len(chain)} for chain in chains)


def _cancelled(top: Deferred, bottom: Deferred) -> Deferred:
    return Deferred.total([top * bottom.inverse()])


def _sylvester(
    form: Table[Deferred], indices: Sequence[int], top: Deferred
) -> Iterator[list[Deferred]]:
    """Pairs of values, each all positive just if the form is definite on three indices."""
    for a, b in permutations(indices, 2):
        yield [determinant(part(form, (a, b))), top * form[a][a]]


def _fluid(*signs: int) -> str:
    return "[1,(111)]" if min(signs) > 0 else "[(1,11)1]"


def _by_gap_and_plane(gap: int, minor: int) -> str | None:
    """The plane of the double eigenvalue is spacelike if the minor is positive."""
    if minor < 0:
        return "[(1,1)11]" if gap > 0 else None
    return "[1,1(11)]" if gap > 0 else "[ZZ(11)]"
