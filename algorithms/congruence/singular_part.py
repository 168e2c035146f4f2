"""Splitting the nilpotent Jordan blocks off a matrix by a rational congruence.

In a block J_n the basis x₁, y₁, x₂, y₂, … has x_k†·A·y_k = y_k†·A·x_(k+1) = 1, and all other
products 0. So A·x₁ = 0 and A·x_(k+1) = A†·x_k: the x are chains of the pencil A + xA†, and those up
to x_k span W_k, where W₁ = ker A and W_(k+1) = {v : Av ∈ A†W_k}. The chain of an odd block ends
in ker A†. The chains are found first, and the y and the regular part are then fitted to them.

Every W_k is kept in its reduced echelon basis, in the coordinates of A, and every later step
applies one fixed matrix again and again. So the lengths of the entries add from step to step,
where reducing the matrix in stages would multiply them.
"""

from __future__ import annotations

from functools import cached_property
from itertools import accumulate, pairwise

from casbridge.algorithms.congruence.kinds import adjoint
from casbridge.algorithms.similarity.blocks import Sizes, conjugate_partition
from casbridge.backends.interface import Mat


class Splitting:
    """transform†·A·transform = regular ⊕ J_sizes[0] ⊕ …; each part is computed when first read."""

    def __init__(self, A: Mat, star: bool) -> None:
        self.A, self.star, self._order = A, star, A.shape[0]
        self._levels: list[Mat] = []  # for each k, a basis of W_k modulo W_(k-1)
        self._leading: list[int] = []  # coordinates in which those bases are independent
        if A.rank() < self._order:
            self._climb()

    @cached_property
    def sizes(self) -> Sizes:
        if not self._levels:
            return ()
        sizes = [2 * k for k in conjugate_partition([E.shape[1] for E in self._levels])]
        for column in set(range(len(self._level_of))) - set(self._partnered):
            sizes[sizes.index(2 * self._level_of[column] + 2)] -= 1
        return tuple(sorted(sizes, reverse=True))

    @cached_property
    def regular(self) -> Mat:
        return self._pairing(self._complement, self._complement) if self._levels else self.A

    @cached_property
    def transform(self) -> Mat:
        field = self.A.field
        if not self._levels:
            return field.identity(self._order)
        chains = self._chains()
        # The sizes descend, so the chains with a y_k are the first of those with an x_k.
        widths = [sum(size // 2 > k for size in self.sizes) for k in range(len(chains))]
        starts = [0, *accumulate(widths)]
        X = field.hstack([x.select(None, range(width)) for x, width in zip(chains, widths)])
        Y, R = self._partners(X, starts)
        columns = [
            Y.select(None, [starts[k // 2] + j]) if k % 2 else chains[k // 2].select(None, [j])
            for j, size in enumerate(self.sizes)
            for k in range(size)
        ]
        return field.hstack([R, *columns])

    @cached_property
    def _adjoint(self) -> Mat:
        return adjoint(self.A, self.star)

    @cached_property
    def _span(self) -> Mat:
        return self.A.field.hstack(self._levels)

    @cached_property
    def _level_of(self) -> list[int]:
        return [k for k, E in enumerate(self._levels) for _ in range(E.shape[1])]

    @cached_property
    def _partnered(self) -> list[int]:
        """The columns of the span with independent images under A†. Each other column stands
        for the end of an odd block."""
        return (self._adjoint @ self._span).pivots()

    @cached_property
    def _complement(self) -> Mat:
        """The vectors orthogonal to all chains, modulo the chains."""
        rest = sorted(set(range(self._order)) - set(self._leading))
        conditions = adjoint(self._span.select(None, self._partnered), self.star) @ self.A
        kernel, _ = conditions.select(None, rest).echelon_kernel()
        return self._units(self._order, rest) @ kernel.primitive_columns()

    def _pairing(self, U: Mat, V: Mat) -> Mat:
        return adjoint(U, self.star) @ self.A @ V

    def _units(self, dimension: int, indices: list[int]) -> Mat:
        return self.A.field.identity(dimension).select(None, indices)

    def _climb(self) -> None:
        """Find W₁ ⊂ W₂ ⊂ …, with one large elimination."""
        field, n = self.A.field, self._order
        reduced, pivots = field.hstack([self.A, self._adjoint]).rref()
        rank = sum(column < n for column in pivots)
        # A·v = A†·w has a solution just when obstruction·w = 0, and then lift·w is one.
        lift = self._units(n, pivots[:rank]) @ reduced.select(range(rank), range(n, 2 * n))
        obstruction = reduced.select(range(rank, len(pivots)), range(n, 2 * n))
        found = reduced.select(range(rank), range(n)).kernel().T
        echelon, stuck = field.zeros(0, n), field.zeros(n, 0)
        while True:
            rows, leading = (found - found.select(None, self._leading) @ echelon).rref()
            if not leading:
                return
            echelon = field.vstack([echelon - echelon.select(None, leading) @ rows, rows])
            self._leading += leading
            self._levels.append(rows.T.primitive_columns())
            ends = field.hstack([stuck, self._levels[-1]])
            combinations, free = (obstruction @ ends).echelon_kernel()
            stuck = ends.select(None, [j for j in range(ends.shape[1]) if j not in free])
            found = (lift @ (ends @ combinations)).T

    def _chains(self) -> list[Mat]:
        """For each k, the vectors x_k of the blocks that have one, in the order of ``sizes``.

        They are the Jordan chains of a map x_(k+1) ↦ x_k, and are followed down from their ends.
        """
        field, span = self.A.field, self._span
        d = span.shape[1]
        reduced, partnered = field.hstack([self._adjoint @ span, self.A @ span]).rref()
        down = self._units(d, partnered) @ reduced.select(None, range(d, 2 * d))
        odd_ends, free = reduced.select(None, range(d)).echelon_kernel()
        current, chains = field.zeros(d, 0), []
        for k in reversed(range(len(self._levels))):
            here = [j for j in partnered if self._level_of[j] == k]
            taken = current.shape[1]
            completed = field.hstack([current.select(here), field.identity(len(here))]).pivots()
            even = self._units(d, [here[j - taken] for j in completed[taken:]])
            odd = odd_ends.select(None, [c for c, j in enumerate(free) if self._level_of[j] == k])
            # Scaled in the coordinates of A: in those of the span a long factor would stay hidden.
            ends = span @ odd
            current = field.hstack([current, even, odd @ ends.select(ends.T.pivots()).inverse()])
            chains.append(span @ current)
            current = down @ current
        return chains[::-1]

    def _partners(self, X: Mat, starts: list[int]) -> tuple[Mat, Mat]:
        """The y of the vectors X, and a basis of the regular part. The x_k begin at starts[k].

        Any Y with X†AY = I has Y†AX = N, the shift along the chains, and is then corrected.
        """
        field, star, m = self.A.field, self.star, X.shape[1]
        R, B = self._complement, self.regular
        if not m:
            return X, R
        conditions = adjoint(X, star) @ self.A
        support = conditions.pivots()
        Y = self._units(self._order, support) @ conditions.select(None, support).inverse()
        levels = [range(*ends) for ends in pairwise([*starts, m])]
        following = [
            above[j] if j < len(above) else m
            for level, above in pairwise(levels)
            for j in range(len(level))
        ]

        def shifted(Z: Mat) -> Mat:
            """Z·Nᵀ."""
            return field.hstack([Z, field.zeros(Z.shape[0], 1)]).select(None, following)

        # Y + R·β and R + X·γ are orthogonal if G + β†B + Nγ = 0 and K + Bβ + γ† = 0, which gives
        # β from the far end of each chain down.
        G, K = self._pairing(Y, R), self._pairing(R, Y)
        steps = adjoint(B, star).solve(field.hstack([shifted(K) - adjoint(G, star), B]))
        cosquare, parts = steps.select(None, range(m, steps.shape[1])), [B.select(None, [])]
        for level in reversed(levels):
            carried = cosquare @ parts[-1]
            padding = field.zeros(B.shape[0], len(level) - carried.shape[1])
            parts.append(steps.select(None, level) + field.hstack([carried, padding]))
        beta = field.hstack(parts[::-1])
        rest = K + B @ beta
        # Y + R·β + X·Z is orthogonal to itself if C + Z† + NZ = 0, or Z = CNᵀ - C† + NZNᵀ.
        C = self._pairing(Y, Y) + G @ beta + adjoint(beta, star) @ rest
        Z = term = shifted(C) - adjoint(C, star)
        while not (term := shifted(shifted(term).T).T).is_zero():
            Z += term
        return Y + R @ beta + X @ Z, R - X @ adjoint(rest, star)
