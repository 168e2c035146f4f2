"""The Jordan structure at all points of one orbit, computed in its residue field K[t]/(w).

Nothing is factored there: greatest common divisors set apart the eigenvalues whose sizes differ.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from casbridge.algorithms.degeneracies.family import Family
from casbridge.algorithms.polynomial.bareiss import dot
from casbridge.algorithms.polynomial.polymat import PolyMat
from casbridge.algorithms.similarity.blocks import (
    Sizes,
    by_multiplicity,
    conjugate_partition,
    primary_structure,
)
from casbridge.algorithms.spectrum.orbit import Orbit
from casbridge.algorithms.spectrum.residue_field import InPowers, ResidueField
from casbridge.backends.interface import Poly

# The sizes at each distinct eigenvalue, the highest multiplicity first.
Structure = tuple[Sizes, ...]
# A monic squarefree polynomial in x, and the sizes at each of its roots.
Class = tuple[InPowers, Sizes]

# Above this degree of an orbit, determinants in the parameters cost less than Euclid's divisions.
_EUCLID_DEGREE = 8


def one_double_block(order: int) -> Structure:
    """The structure at a simple zero of the discriminant of the characteristic polynomial.

    Each Jordan block beyond the first at an eigenvalue, and each further pair of equal
    eigenvalues, raises the order to which the discriminant vanishes.
    """
    return ((2,), *[(1,)] * (order - 2))


def structure_at(family: Family, orbit: Orbit) -> Structure:
    return by_multiplicity(sizes for g, sizes in classes_at(family, orbit) for _ in g[1:])


def classes_at(family: Family, orbit: Orbit) -> list[Class]:
    """For the eigenvalues of the family's numerator."""
    L = _SiteResidues(orbit.modulus)
    A = PolyMat(L.field, [[orbit.value(f.terms()) for f in row] for row in family.rows])
    if orbit.modulus.degree == 1:
        found = primary_structure(A.at(0), split=False)
        return [([L.field.poly([c]) for c in f.coefficients()], sizes) for f, sizes in found]
    charpoly, radical = [orbit.value(c.terms()) for c in family.charpoly], None
    if orbit.modulus.degree > _EUCLID_DEGREE:
        found_radicals = map(family.radical_with_roots, range(len(family.radical) - 1, 0, -1))
        top = next(f for f in found_radicals if orbit.value(f[-1].terms()))
        radical = [orbit.value(c.terms()) for c in top]
    parts = L.squarefree(charpoly, radical)
    if any(orbit.value(family.krylov_determinant(k).terms()) for k in range(2)):
        factors = [[orbit.value(c.terms()) for c in f] for f in family.invariant_factors[1:]]
        return [found for g, multiplicity in parts for found in L.read(factors, g, multiplicity)]
    return [found for g, multiplicity in parts for found in L.split(A, g, multiplicity)]


class _SiteResidues(ResidueField):
    def squarefree(
        self, monic: InPowers, radical: InPowers | None = None
    ) -> list[tuple[InPowers, int]]:
        """For each multiplicity, the polynomial whose simple roots are the roots that have it."""
        parts, multiplicity = [], 1
        if radical is None:
            slope = [c.scaled(k) for k, c in enumerate(monic)][1:]
            radical = self._over(monic, self._gcd(monic, slope))
        left = self._monic(radical)
        repeated = self._over(monic, left)
        while len(left) > 1:
            higher = self._gcd(left, repeated)
            if len(higher) < len(left):
                parts.append((self._over(left, higher), multiplicity))
            left, repeated, multiplicity = higher, self._over(repeated, higher), multiplicity + 1
        return parts

    def read(self, factors: Sequence[InPowers], g: InPowers, multiplicity: int) -> list[Class]:
        """The roots of g, which have this multiplicity, by their sizes. The ``factors`` are the
        invariant factors below the minimal polynomial."""
        pieces: list[Class] = [(g, ())]
        for f in factors:
            before, pieces = pieces, []
            for piece, sizes in before:
                rest, size = f, 0
                while len(piece) > 1:
                    # No later block is larger than the first.
                    has_room = sum(sizes) + 2 * (size + 1) <= multiplicity
                    common = self._gcd(rest, piece) if has_room else piece[-1:]
                    if len(common) < len(piece):
                        pieces.append(
                            (self._over(piece, common), (*sizes, size) if size else sizes)
                        )
                    piece, rest, size = common, self._over(rest, common), size + 1
        return [(piece, (multiplicity - sum(sizes), *sizes)) for piece, sizes in pieces]

    def split(self, A: PolyMat, g: InPowers, multiplicity: int) -> list[Class]:
        """The roots of g, which have this multiplicity, by their sizes.

        On the kernel of g(A)^k, the characteristic polynomial of A has each root α of g as often
        as the kernel of (A - α)^k has dimensions.
        """
        if multiplicity == 1:
            return [(g, (1,))]
        N = power = self._substituted(g, A)
        pieces: list[tuple[InPowers, list[int]]] = [(g, [])]  # with Weyr's counts so far
        while True:
            parts = self._by_dimension(A, g, self.kernel(power))
            pieces = [
                (common, [*counts, dimension - sum(counts)])
                for piece, counts in pieces
                for part, dimension in parts
                if len(common := self._gcd(piece, part)) > 1
            ]
            # The counts never rise, so after a 1 the rest are all 1.
            if all(c[-1] == 1 or multiplicity - sum(c) <= 1 for _, c in pieces):
                return [
                    (piece, conjugate_partition(counts + [1] * (multiplicity - sum(counts))))
                    for piece, counts in pieces
                ]
            power = self._times(power, N)

    def _by_dimension(self, A: PolyMat, g: InPowers, basis: PolyMat) -> list[tuple[InPowers, int]]:
        dimension = basis.shape[1]
        if len(g) == 2 or dimension == len(g) - 1:
            return [(g, dimension // (len(g) - 1))]
        # Each column of the basis ends in the only entry of its row, which is 1.
        free = [max(i for i, f in enumerate(column) if f) for column in basis.T.rows]
        return self.squarefree(self._charpoly(self._times(A.select(free), basis)))

    def _charpoly(self, A: PolyMat) -> InPowers:
        """By Faddeev and LeVerrier."""
        n, one = A.shape[0], self.field.poly([1])
        descending, B = [one], PolyMat.identity(self.field, n)
        for k in range(1, n + 1):
            B = self._times(A, B)
            trace = dot([B.rows[i][i] for i in range(n)], [one] * n, one.scaled(0))
            descending.append(trace.scaled(Fraction(-1, k)))
            _shift(B, descending[-1])
        return descending[::-1]

    def _substituted(self, monic: Sequence[Poly], A: PolyMat) -> PolyMat:
        value = PolyMat.identity(self.field, A.shape[0])
        for c in reversed(monic[:-1]):
            value = self._times(value, A)
            _shift(value, c)
        return value

    def _times(self, left: PolyMat, right: PolyMat) -> PolyMat:
        return PolyMat(self.field, [[f % self.modulus for f in row] for row in (left @ right).rows])

    def _over(self, f: InPowers, monic: InPowers) -> InPowers:
        return self._divide(f, monic)[0]


def _shift(A: PolyMat, c: Poly) -> None:
    for k, row in enumerate(A.rows):
        row[k] += c
