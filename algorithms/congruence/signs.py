"""The sign characteristic of a nonsingular Hermitian H and an operator M with HM Hermitian.

In some basis M is a Jordan matrix and H is block diagonal, with ε·(ones on the antidiagonal),
ε = ±1, against each Jordan block of a real eigenvalue t. For a block of size k, ε is the sign of
v*·H·(M - t)^(k-1)·v at the top v of its chain. The signs and the Jordan form classify the pair.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, cmp_to_key
from itertools import count, pairwise
from random import Random
from typing import NamedTuple

from casbridge.algorithms.congruence.inertia import signature_of
from casbridge.algorithms.congruence.pencil import Pencil
from casbridge.algorithms.enclosures import sign_at
from casbridge.algorithms.similarity.blocks import Sizes, fully_split
from casbridge.algorithms.similarity.eigenvalues import roots
from casbridge.backends.generic.functions.sign_search import between
from casbridge.backends.interface import Mat, Poly
from casbridge.backends.values import AlgebraicNumber
from casbridge.backends.values.algebraic import algebraic, compare


class SignCount(NamedTuple):
    """How many Jordan blocks of this size at this real eigenvalue have each sign."""

    eigenvalue: AlgebraicNumber
    size: int
    positive: int
    negative: int


class FactorRoots(NamedTuple):
    """The roots of an irreducible factor, the real ones ascending, and the blocks at each."""

    factor: Poly
    sizes: Sizes
    real: list[AlgebraicNumber]
    nonreal: list[AlgebraicNumber]


def sign_characteristic(H: Mat, M: Mat) -> list[SignCount]:
    """By ascending eigenvalue and then descending size, over any number field that conjugation
    keeps. Blocks at eigenvalues that are not real have no sign, and are left out."""
    return HermitianPencil(H, H @ M).signs()


class HermitianPencil(Pencil):
    """xH - S, for Hermitian H and S with H nonsingular; its operator is M = H⁻¹S."""

    def __init__(self, H: Mat, S: Mat) -> None:
        super().__init__(H, S, hermitian=True)
        self._numerators: list[Poly] = []

    @cached_property
    def families(self) -> list[FactorRoots]:
        found = []
        for factor, sizes in fully_split(self.structure):
            numbers = [algebraic(root) for root in roots(factor)]
            real = [t for t in numbers if t.is_real]
            found.append(FactorRoots(factor, sizes, real, numbers[len(real) :]))
        return found

    def signs(self, families: Sequence[FactorRoots] | None = None) -> list[SignCount]:
        """``families`` may come from a pencil with a similar operator."""
        found: list[SignCount] = []
        for family in self.families if families is None else families:
            if family.real:
                single = len(family.sizes) == 1
                found += self._from_residues(family) if single else self._from_forms(family)
        return sorted(found, key=lambda signs: (cmp_to_key(compare)(signs.eigenvalue), -signs.size))

    def _from_residues(self, family: FactorRoots) -> Iterator[SignCount]:
        """With one block of size k at t, w*(xH - S)⁻¹w begins ε·|c|² / (x - t)^k."""
        (size,) = family.sizes
        numerator = next(g for g in map(self._numerator, count()) if g % family.factor)
        denominator = self.determinant
        for _ in range(size):
            denominator = denominator.derivative()
        top, bottom = numerator.coefficients(), denominator.coefficients()
        for t in family.real:
            positive = sign_at(top, t) == sign_at(bottom, t)
            yield SignCount(t, size, int(positive), int(not positive))

    def _numerator(self, attempt: int) -> Poly:
        """w*·adj(xH - S)·w for a random w, as the change in the determinant when ww* is added."""
        if attempt == len(self._numerators):
            random, bound = Random(attempt), 8 << attempt
            w = self.B.field.matrix([[random.randint(1, bound)] for _ in range(self.B.shape[0])])
            changed = Pencil(self.B, self.A - w @ w.T, hermitian=True)
            self._numerators.append(changed.determinant - self.determinant)
        return self._numerators[attempt]

    def _from_forms(self, family: FactorRoots) -> Iterator[SignCount]:
        """On ker p(M)^k, the form H·q(M)·p(M)^(k-1) has the signature Σ sign(q(t)·p′(t)^(k-1))·s(t)
        over the real roots t of p, where s(t) sums the signs of the blocks of size k at t. Taking
        q = 1, and q = x - c for c between the roots, gives each s(t)."""
        H, S = self.B, self.A
        N = self.operator.substituted_in(family.factor)
        cuts, slope = between(family.real)[1:-1], family.factor.derivative().coefficients()
        powers = [H.field.identity(H.shape[0]), N]
        while len(powers) <= family.sizes[0]:
            powers.append(powers[-1] @ N)
        for size in set(family.sizes):
            kernel = powers[size].kernel().primitive_columns()
            bottoms = powers[size - 1] @ kernel
            # Both forms vanish on the same subspace, and these columns span a complement of it.
            kept = (kernel.H @ H @ bottoms).pivots()
            left, right = kernel.select(None, kept).H, bottoms.select(None, kept)
            form, form_times_x = left @ H @ right, left @ S @ right
            total = signature_of(form)
            sums = [total, *(signature_of(form_times_x - form.scaled(c)) for c in cuts), -total]
            blocks = family.sizes.count(size)
            for t, (before, after) in zip(family.real, pairwise(sums)):
                excess = (before - after) // 2 * sign_at(slope, t) ** (size - 1)
                yield SignCount(t, size, (blocks + excess) // 2, (blocks - excess) // 2)
