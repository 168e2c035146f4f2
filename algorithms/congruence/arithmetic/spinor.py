"""Whether two indefinite forms of one genus, of rank 3 or more, lie in one spinor genus. By
Eichler's theorem they are then congruent over Z.

Let S be the primes of twice the determinant. Spinor genera are the cosets of a kernel in the
product of the groups of square classes at S, which is a vector space over GF(2): its vectors are
the bits of an integer here. Lattices that agree at S, and meet in the index r, differ by the coset
of r.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count, product
from math import gcd, prod

from casbridge.algorithms.congruence.arithmetic.approximation import denominator, integral_at
from casbridge.algorithms.congruence.arithmetic.invariants import RationalForm
from casbridge.algorithms.congruence.arithmetic.isotropic import rational_isometry
from casbridge.algorithms.congruence.arithmetic.lattices import dot, image
from casbridge.algorithms.congruence.arithmetic.padic import Block, blocks_at, valuation
from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.backends.interface import Backend
from casbridge.backends.plain.integer_primes import jacobi
from casbridge.backends.running.progress import stage


class SpinorKernel:
    """``count`` is the number of spinor genera in the genus, where reflections are allowed."""

    def __init__(self, form: RationalForm, primes: Sequence[int]) -> None:
        self._primes, self._basis = primes, list[int]()
        mirror = 0
        for k, p in enumerate(primes):
            first, *others = _reflection_norms(blocks_at(form.gram, form.determinant, p), p)
            self._include((first ^ norm) << 3 * k for norm in others)
            mirror |= first << 3 * k
        self._include([mirror, *map(self._vector, (-1, *primes))])
        self.count: int = 2 ** (2 * len(primes) + 1 - len(self._basis))

    def __contains__(self, r: int) -> bool:
        return not self._remainder(self._vector(r))

    def least_like(self, r: int) -> int:
        """The least odd number that is prime to the determinant, and in the coset of r."""
        return next(s for s in count(1) if gcd(s, prod(self._primes)) == 1 and r * s in self)

    def _vector(self, r: int) -> int:
        return sum(_square_class(r, p) << 3 * k for k, p in enumerate(self._primes))

    def _include(self, vectors: Iterable[int]) -> None:
        for vector in vectors:
            if rest := self._remainder(vector):
                self._basis.append(rest)

    def _remainder(self, vector: int) -> int:
        for known in self._basis:
            vector = min(vector, vector ^ known)
        return vector


def connecting_index(
    backend: Backend, A: RationalForm, B: RationalForm, primes: Sequence[int]
) -> int:
    """The index in which the lattices meet, when they are placed to agree at the primes."""
    with stage("the spinor genera"):
        P = integral_at(backend, A.gram, B.gram, rational_isometry(backend, A, B), primes)
    d = denominator(P)
    total = backend.integers.hermite_modulo(integer_rows(P.scaled(d).value()), d)
    return prod(d // row[k] for k, row in enumerate(total))


def _square_class(n: int, p: int) -> int:
    exponent = valuation(n, p)
    unit = n // p**exponent
    return exponent % 2 | (unit & 6 if p == 2 else 1 - jacobi(unit, p))


def _reflection_norms(blocks: list[Block], p: int) -> set[int]:
    """The square classes of the norms of the vectors whose reflections keep the lattice. With
    Eichler's transformations, of spinor norm 1, those generate its group (O'Meara and Pollak)."""
    exponents = [block.exponent for block in blocks]
    if p > 2:
        lone = {_square_class(p**block.exponent * block.unit[0][0], p) for block in blocks}
        return lone | {e % 2 | unit for e in exponents if exponents.count(e) > 1 for unit in (0, 2)}
    found = set()
    for s in {exponent + step for exponent in exponents for step in (-1, 0, 1)}:
        # The norms, over 2^s and modulo 16, of the vectors whose products are multiples of 2^s.
        values = {0}
        for exponent, unit, _ in blocks:
            vectors = map(list, product(range(8), repeat=len(unit)))
            own = {(dot(v, image(unit, v)) << abs(exponent - s)) % 16 for v in vectors}
            values = {(x + y) % 16 for x in values for y in own}
        found |= {_square_class(x, 2) ^ s % 2 for x in values if x % 4}
    return found
