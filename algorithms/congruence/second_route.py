"""Pencils that reach the same invariants by other means, for ``verify()``."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cmp_to_key

from casbridge.algorithms.congruence.enclosures import separators, sign_at
from casbridge.algorithms.congruence.inertia import signature_of
from casbridge.algorithms.congruence.pencil import Pencil
from casbridge.algorithms.congruence.signs import Family, HermitianPencil, Signs
from casbridge.backends.interface import Mat
from casbridge.backends.values.algebraic import compare


def transpose_pencil(A: Mat, second_route: bool) -> Pencil:
    """A pencil whose operator is the cosquare A⁻ᵀA or, on the second route, its inverse, which is
    similar to it."""
    if second_route:
        return _DirectPencil(A, A.T, hermitian=False)
    return Pencil(A.T, A, hermitian=False)


class _DirectPencil(Pencil):
    modular = False


class InertiaPencil(HermitianPencil):
    """Takes its signs from inertias on the whole space, without residues or kernels.

    As c passes a real root t of p, the signature of (S - cH)·p(M)^j falls by 2·σ_j·(sign p′(t))^j,
    where σ_j sums the signs of the blocks at t of the sizes j + 1, j + 3, ….
    """

    modular = False

    def signs(self, families: Sequence[Family] | None = None) -> list[Signs]:
        families = self.families if families is None else families
        places = [(t, k) for k, family in enumerate(families) for t in family.real]
        places.sort(key=lambda place: cmp_to_key(compare)(place[0]))
        cuts = separators([t for t, _ in places])

        @cache
        def power(k: int, j: int) -> Mat:
            return self.operator.substituted_in(families[k].factor ** j)

        @cache
        def signature(k: int, j: int, gap: int) -> int:
            if 0 < gap <= len(cuts):
                return signature_of((self.A - self.B.scaled(cuts[gap - 1])) @ power(k, j))
            return signature_of(self.B @ power(k, j)) * (-1 if gap else 1)

        found = []
        for gap, (t, k) in enumerate(places):
            factor, sizes = families[k][:2]
            slope = sign_at(factor.derivative().coefficients(), t)
            # The 0th power is the same for all factors, so neighbours share a signature.
            keys = [(k if j else 0, j) for j in range(sizes[0])]
            falls = [signature(*key, gap) - signature(*key, gap + 1) for key in keys]
            sums = [fall // 2 * slope**j for j, fall in enumerate(falls)] + [0, 0]
            for size in sorted(set(sizes), reverse=True):
                blocks, excess = sizes.count(size), sums[size - 1] - sums[size + 1]
                found.append(Signs(t, size, (blocks + excess) // 2, (blocks - excess) // 2))
        return found
