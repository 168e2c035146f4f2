"""An invertible intertwiner modulo a number, or a proof that there is none.

This is the splitting method of Brooksbank and Luks for isomorphism of modules. Let V and W be the
maps in the two directions, reduced modulo a prime. If some v·w is not nilpotent, Fitting's lemma
splits off a summand on which v is an isomorphism, and by Krull-Schmidt the rest decides. If the
images of all v·w do not fill the space, the identity is no such product: there is no isomorphism.

Nothing is factored. A modulus is treated as if it were prime until a zero divisor splits it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import count, islice
from math import gcd
from random import Random

from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import (
    Table,
    Vectors,
    beside,
    flattened,
    folded,
    identity,
    transposed,
)
from casbridge.backends.plain.integer_primes import part_coprime_to, small_factors

_LUCKY_DRAWS = 8

Maps = Sequence[Vectors]
# (forward?, modulus, rank modulo its primes) → generators of the intertwiners in that direction
MapsModulo = Callable[[bool, int, Callable[[Vectors], int]], Maps]


def invertible_modulo(Z: Integers, order: int, maps: MapsModulo, modulus: int) -> Table | int:
    """A combination of the forward maps that is invertible modulo the modulus; or a divisor of
    it, coprime to its cofactor, modulo which there is none."""
    primes, rest = small_factors(modulus)
    pending: list[tuple[int, int]] = [(p**k, p) for p, k in primes.items()]
    pending += [(rest, rest)] * (rest > 1)
    result = [[0] * order for _ in range(order)]
    while pending:
        part, support = pending.pop(0)  # these two have the same primes
        residues = _Residues(Z, order, support)
        try:
            backward = cache(partial(maps, False, part, residues.rank))
            found = residues.isomorphism(maps(True, part, residues.rank), backward, part)
        except _ZeroDivisor as split:
            other = part_coprime_to(part, split.divisor)
            pending += [(part // other, split.divisor)]
            pending += [(other, gcd(other, support))] * (other > 1)
            continue
        if found is None:
            return part
        unit = modulus // part * pow(modulus // part, -1, part)
        result = _sum(result, found, unit, modulus)
    return result


def made_invertible(Z: Integers, S: Table, invertible: Table, p: int) -> Table:
    """An intertwiner that is invertible modulo the prime, given another one. It is S on each
    layer on which S is invertible: the two are mixed by Fitting's lemma."""
    residues, n = _Residues(Z, len(S), p), len(S)
    inverse = [row[n:] for row in Z.hermite_modulo(beside(invertible, identity(n)), p)[:n]]
    onto = residues.fitting_projection(Z.multiply(S, inverse, p))
    return _sum(_sum(S, invertible, 1, p), Z.multiply(onto, invertible), -1, p)


class _ZeroDivisor(Exception):
    def __init__(self, divisor: int) -> None:
        self.divisor = divisor


class _Residues:
    """Linear algebra modulo q that is valid modulo each prime of q, or raises ``_ZeroDivisor``."""

    def __init__(self, Z: Integers, order: int, q: int) -> None:
        self.Z, self.n, self.q = Z, order, q
        self.random = Random(order)

    def rank(self, rows: Vectors) -> int:
        return len(self._echelon(rows))

    def isomorphism(self, forward: Maps, backward: Callable[[], Maps], lift: int) -> Table | None:
        """An invertible combination of the forward maps, modulo ``lift``."""
        if not forward:
            return None
        flat = list(map(flattened, forward))
        for candidate in islice(self._draws(flat, lift), _LUCKY_DRAWS):
            if self.rank(candidate) == self.n:
                return candidate
        residue = self._by_splitting(flat, list(map(flattened, backward())))
        if residue is None:
            return None
        # Rows (map, unit vector) in echelon form say which combination gives the residue.
        size = self.n**2
        rows = self._echelon(beside(flat, identity(len(flat))))
        target = flattened(residue)
        weights = [target[k] if (k := row.index(1)) < size else 0 for row in rows]
        coefficients = self.Z.multiply([weights], [row[size:] for row in rows], self.q)
        return folded(self.Z.multiply(coefficients, flat, lift)[0], self.n)

    def _by_splitting(self, forward: Table, backward: Table) -> Table | None:
        """``left`` and ``right`` project onto the summands that are not matched yet."""
        if not backward:
            return None
        left = right = identity(self.n)
        matched = identity(self.n, 0)
        failures, forth, back = 0, self._draws(forward, self.q), self._draws(backward, self.q)
        while any(map(any, left)):
            v = self._product(left, next(forth), right)
            w = self._product(right, next(back), left)
            onto = self.fitting_projection(self._product(v, w))
            if not any(map(any, onto)):
                failures += 1
                if failures == _LUCKY_DRAWS:
                    space = self._echelon(transposed(left))
                    image = self._image(left, forward, self._image(right, backward, space))
                    if len(image) < len(space):
                        return None
                continue
            source = self.fitting_projection(self._product(w, v))
            matched = _sum(matched, self._product(v, source), 1, self.q)
            left, right = _sum(left, onto, -1, self.q), _sum(right, source, -1, self.q)
            failures = 0
        return matched

    def _image(self, projection: Table, maps: Table, space: Table) -> Table:
        """A basis of the sum of the projected images of the space, whose basis is its rows."""
        if not space:
            return []
        images = [
            row
            for entries in maps
            for row in self._product(space, transposed(folded(entries, self.n)))
        ]
        return self._echelon(self._product(images, transposed(projection)))

    def fitting_projection(self, t: Table) -> Table:
        """Onto the image of tⁿ along its kernel; it is a polynomial in t."""
        for _ in range(self.n.bit_length()):
            t = self._product(t, t)
        rows = self._echelon(t)
        if not rows:
            return t
        columns = transposed(self._echelon(transposed(t)))
        solved = self._echelon(beside(self._product(rows, columns), rows))
        return self._product(columns, [row[len(rows) :] for row in solved])

    def _echelon(self, rows: Vectors) -> Table:
        basis = self.Z.hermite_modulo(rows, self.q)
        for k, row in enumerate(basis):
            if 1 < row[k] < self.q:
                raise _ZeroDivisor(row[k])
        return [row for k, row in enumerate(basis) if row[k] == 1]

    def _draws(self, flat: Table, modulus: int) -> Iterator[Table]:
        """In growing batches, since handing the maps to the engine costs more than the product."""
        bound = min(self.q, 1 << 30)
        for batch in count():
            weights = [[self.random.randrange(bound) for _ in flat] for _ in range(1 + 7 * batch)]
            yield from (folded(row, self.n) for row in self.Z.multiply(weights, flat, modulus))

    def _product(self, first: Table, *others: Table) -> Table:
        for other in others:
            first = self.Z.multiply(first, other, self.q)
        return first


def _sum(a: Vectors, b: Vectors, factor: int, modulus: int) -> Table:
    return [[(x + factor * y) % modulus for x, y in zip(*rows)] for rows in zip(a, b)]
