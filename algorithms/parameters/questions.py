"""Each question, answered from the signs of polynomials at one point."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cache, cached_property
from itertools import combinations_with_replacement, pairwise
from math import comb

from casbridge.algorithms.parameters.exploring import UNDEFINED
from casbridge.algorithms.parameters.trial import Table, Trial, Workshop
from casbridge.algorithms.similarity.blocks import by_multiplicity
from casbridge.backends.errors import Undecided
from casbridge.backends.generic.semialgebraic.subresultants import InX, trimmed
from casbridge.backends.interface import MPoly

NOT_HERMITIAN = "not Hermitian"
_MOST_STRUCTURES = 100_000


class Question:
    """Of matrices that are these ``tables`` over the ``scale``, which is positive."""

    rest: Hashable = UNDEFINED  # see ``Boundary``

    def __init__(self, shop: Workshop, tables: Sequence[Table], scale: MPoly) -> None:
        self.shop, self.algebra, self.tables, self.scale = shop, shop.algebra, tables, scale
        self.A = tables[0]

    def answer(self, trial: Trial) -> Hashable:
        raise NotImplementedError

    def boundary(self) -> Sequence[MPoly]:
        """The factors of the polynomial of a ``Boundary``, if there is one."""
        return ()

    def hints(self) -> Iterator[MPoly]:
        for A in self.tables:
            yield from (f for row in A for f in row)
            yield from (A[i][i] - A[j][j] for i in range(len(A)) for j in range(i) if i < len(A[0]))

    def charpoly(self, A: Table) -> InX:
        return self.shop.once(self.shop.charpoly, A)

    def nullity(self, trial: Trial, f: InX) -> int:
        """That of f(A)."""
        return len(self.A) - trial.rank(self.shop.once(self.shop.substituted, f, self.A))


class Rank(Question):
    def answer(self, trial: Trial) -> Hashable:
        return trial.rank(self.A)


class Solve(Question):
    @cached_property
    def _beside(self) -> Table:
        return [[*a, *b] for a, b in zip(*self.tables)]

    def answer(self, trial: Trial) -> Hashable:
        A, B = self.tables
        if (rank := trial.rank(A)) < len(A) and trial.rank(self._beside) > rank:
            return None
        return (len(A[0]) - rank) * len(B[0])


class Inertia(Question):
    def answer(self, trial: Trial) -> Hashable:
        return self.inertia(trial, self.A)

    def inertia(self, trial: Trial, H: Table) -> Hashable:
        """Descartes' rule is exact, as all roots are real."""
        if not trial.are_zero(self.shop.once(self.asymmetries, H)):
            return NOT_HERMITIAN
        signs = list(map(trial.sign, self.shop.once(self._real_coefficients, H)))
        zero = next(k for k, sign in enumerate(signs) if sign)
        positive = sum(a != b for a, b in pairwise(filter(None, signs)))
        return positive, len(H) - positive - zero, zero

    def hints(self) -> Iterator[MPoly]:
        for H in self.tables:
            yield from (H[i][i] for i in range(len(H)))
            yield from (
                H[i][i] * H[j][j] - H[i][j] * H[j][i] for i in range(len(H)) for j in range(i)
            )

    def asymmetries(self, H: Table) -> list[MPoly]:
        gaps = (
            H[i][j] - self.algebra.conjugate(H[j][i]) for i in range(len(H)) for j in range(i + 1)
        )
        return list(filter(None, gaps))

    def _real_coefficients(self, H: Table) -> InX:
        return [self.algebra.parts(c)[0] for c in self.charpoly(H)]


class Congruent(Inertia):
    def answer(self, trial: Trial) -> Hashable:
        first, second = (self.inertia(trial, H) for H in self.tables)
        return NOT_HERMITIAN if NOT_HERMITIAN in (first, second) else first == second


class CountReal(Question):
    @cached_property
    def _parts(self) -> tuple[InX, InX]:
        re, im = zip(*map(self.algebra.parts, self.charpoly(self.A)))
        return re, trimmed(im)

    def answer(self, trial: Trial) -> Hashable:
        tower = trial.repeated_parts(trial.gcd(*self._parts))
        return sum(map(trial.count_real_roots, tower[:-1]))


class Segre(Question):
    def boundary(self) -> Sequence[MPoly]:
        return [self.discriminant] if len(self.A) > 1 else ()

    @cached_property
    def discriminant(self) -> MPoly:
        return self.shop.discriminant(self.charpoly(self.A))

    def has_simple_roots(self, trial: Trial) -> bool:
        return len(self.A) < 2 or not trial.is_zero(self.discriminant)

    def answer(self, trial: Trial) -> Hashable:
        if self.has_simple_roots(trial):
            return ((1,),) * len(self.A)
        shop, tower = self.shop, trial.repeated_parts(self.charpoly(self.A))
        # How many roots have at least each multiplicity.
        counts = [*(len(f) - len(g) for f, g in pairwise(tower)), 0]
        is_cyclic = self.is_cyclic(trial, self.A)
        found: list[tuple[int, ...]] = []
        for m, count in enumerate((a - b for a, b in pairwise(counts)), 1):
            if m == 1 or is_cyclic or not count:
                found += [(m,)] * count
                continue
            own = shop.once(shop.quotient, tower[m - 1], tower[m])
            if m + 1 < len(tower):
                own = shop.once(
                    shop.quotient, own, shop.once(shop.quotient, tower[m], tower[m + 1])
                )
            found += self._sizes(trial, shop.once(shop.substituted, own, self.A), m, count)
        return by_multiplicity(found)

    def is_cyclic(self, trial: Trial, A: Table) -> bool:
        """True only if it is. Where reasons are noted, a determinant of Krylov vectors would add a
        boundary of no meaning, unless the matrix is too large for the ranks."""
        if not trial.is_noting or len(A) > 4:
            for start in (0, 1):
                vectors = self.shop.once(self._krylov, A, start)
                if Trial(self.shop, trial.point, False).rank(vectors) == len(A):
                    return trial.rank(vectors) == len(A)
        return False

    def _krylov(self, A: Table, start: int) -> Table:
        vectors = [
            [
                self.algebra.ring.element((k + 1) ** 2 if start else int(not k))
                for k in range(len(A))
            ]
        ]
        for _ in A[1:]:
            vectors.append([self.shop.dot(row, vectors[-1]) for row in A])
        return vectors

    def _sizes(self, trial: Trial, N: Table, m: int, count: int) -> Sequence[tuple[int, ...]]:
        """At some roots of one multiplicity, from the ranks of the powers of their polynomial."""
        if m > 30 or comb(len(_partitions(m, m)) + count - 1, count) > _MOST_STRUCTURES:
            raise Undecided(f"the problem is too large: eigenvalues have the multiplicity {m}")
        left, power = list(combinations_with_replacement(_partitions(m, m), count)), N
        for k in range(1, m):
            nullity = len(N) - trial.rank(power)
            left = [
                each for each in left if sum(min(k, s) for sizes in each for s in sizes) == nullity
            ]
            if len(left) == 1:
                return left[0]
            power = self.shop.once(self.shop.product, power, N)
        raise Undecided(
            f"ranks do not tell apart the blocks at {count} eigenvalues of multiplicity {m}"
        )


@cache
def _partitions(n: int, largest: int) -> list[tuple[int, ...]]:
    return [
        (k, *rest) for k in range(min(n, largest), 0, -1) for rest in _partitions(n - k, k)
    ] or [()]


class Diagonalizable(Segre):
    def answer(self, trial: Trial) -> Hashable:
        if self.has_simple_roots(trial):
            return True
        shop, f = self.shop, self.charpoly(self.A)
        value = shop.once(shop.substituted, shop.once(shop.quotient, f, trial.gcd(f)), self.A)
        return trial.are_zero(
            sorted((x for row in value for x in row if x), key=lambda x: x.total_degree)
        )


class Similar(Segre):
    def boundary(self) -> Sequence[MPoly]:
        return ()

    @cached_property
    def _gaps(self) -> InX:
        return [a - b for a, b in zip(*map(self.charpoly, self.tables))][::-1]

    def answer(self, trial: Trial) -> Hashable:
        """By Byrnes and Gauger, the maps X ↦ AX - XA, AX - XB and BX - XB have one rank just for
        similar matrices."""
        A, B = self.tables
        if len(A) != len(B) or not trial.are_zero(self._gaps):
            return False
        if self.has_simple_roots(trial) or (self.is_cyclic(trial, A) and self.is_cyclic(trial, B)):
            return True
        ranks = (
            trial.rank(self.shop.once(self._commutator, *pair)) for pair in ((A, A), (B, B), (A, B))
        )
        first = next(ranks)
        return all(rank == first for rank in ranks)

    def _commutator(self, A: Table, B: Table) -> Table:
        places, zero = [(i, j) for i in range(len(A)) for j in range(len(A))], self.algebra.zero
        return [
            [(A[i][k] if j == m else zero) - (B[m][j] if i == k else zero) for k, m in places]
            for i, j in places
        ]


class Stability(Question):
    """Hurwitz's determinants, or for complex coefficients Hermite's subresultants, are positive for
    a stable polynomial. Where the roots on the axis are the only others, the first few are, and the
    rest of the degree is the factor whose roots are symmetric to that axis."""

    rest = "unstable"

    @cached_property
    def polynomial(self) -> InX:
        """One whose roots must lie to the left. Any that it lacks count as on the axis."""
        return self.charpoly(self.A)

    @cached_property
    def _is_real(self) -> bool:
        return not any(self.algebra.parts(c)[1] for c in self.polynomial)

    def pulled_back(self, f: InX, is_lacking: bool) -> InX:
        """The polynomial with the eigenvalues that the roots of f stand for."""
        return f

    def boundary(self) -> Sequence[MPoly]:
        f, n = self.shop.once(self._leading_real, len(self.A), 1), len(self.A)
        last = [self._minor(f, k) for k in range(max(1, n - self._is_real), n + 1)]
        return [self.polynomial[-1], *last]

    def hints(self) -> Iterator[MPoly]:
        yield from self.polynomial

    def answer(self, trial: Trial) -> Hashable:
        n = next(k for k in range(len(self.A), -1, -1) if not trial.is_zero(self.polynomial[k]))
        side = trial.sign(self.polynomial[n]) if self._is_real else 1
        f, lacking = self.shop.once(self._leading_real, n, side), len(self.A) - n
        if (k := self._count_positive(trial, f)) is None:
            return "unstable"
        if lacking <= 1 and (k >= n - 1 or (self._is_real and k == n - 2 and trial.sign(f[0]))):
            return "stable" if k == len(self.A) else "marginal"
        tower = trial.repeated_parts(G := trial.gcd(*self.shop.once(self._on_the_axis, f)))
        if len(G) - 1 < n - k or (k < n and trial.count_real_roots(G) < len(G) - len(tower[1])):
            return "unstable"
        if lacking <= 1 and len(tower) <= 2:
            return "marginal"
        radical = self.shop.once(self.shop.quotient, G, tower[1]) if k < n else G
        edge = self.shop.once(self._off_the_axis, radical, lacking)
        return "marginal" if self.nullity(trial, edge) == len(self.A) - k else "unstable"

    def _count_positive(self, trial: Trial, f: InX) -> int | None:
        """How many minors are positive before one is zero; None if something is negative."""
        n = len(f) - 1
        for c in f if self._is_real else ():
            if trial.peek(c) < 0:
                trial.sign(c)
                return None
        k = next((k for k in range(n) if trial.peek(self._minor(f, k + 1)) <= 0), n)
        if k < n and trial.sign(self._minor(f, k + 1)):
            return None
        needed = [self._minor(f, j) for j in range(1, k + 1)]
        if self._is_real and k == n:  # Liénard and Chipart need only half of them
            needed = [*f[:-1:2], *needed[-2::-2]]
        for c in needed:
            trial.sign(c)
        return k

    def _leading_real(self, n: int, side: int) -> InX:
        f = self.polynomial[: n + 1]
        scale = self.algebra.ring.element(side) if self._is_real else self.algebra.conjugate(f[-1])
        return [self.algebra.reduced(c * scale) for c in f]

    def _minor(self, f: InX, k: int) -> MPoly:
        return self.shop.once(self._find_minor, f, k)

    def _find_minor(self, f: InX, k: int) -> MPoly:
        n, zero = len(f) - 1, self.algebra.zero
        if not self._is_real:
            chain = self.shop.once(self.shop.chain, *self.shop.once(self._on_the_axis, f))
            return chain.get(n - k, [zero])[-1]
        if k == n:  # it is this times the one before
            return f[0]
        places = [[n - 1 - 2 * j + i for j in range(k)] for i in range(k)]
        constant = self.shop.charpoly(
            [[f[p] if 0 <= p <= n else zero for p in row] for row in places]
        )[0]
        return -constant if k % 2 else constant

    def _on_the_axis(self, f: InX) -> tuple[InX, InX]:
        """The real P and Q with f(iy) = iⁿ·(P(y) - i·Q(y))."""
        i = self.algebra.ring.variable(1)
        re, im = zip(
            *(self.algebra.parts(c * i ** ((k + 1 - len(f)) % 4)) for k, c in enumerate(f))
        )
        return re, [-c for c in im]

    def _off_the_axis(self, g: InX, lacking: int) -> InX:
        i = self.algebra.ring.variable(1)
        return self.shop.primitive(
            self.pulled_back([c * i ** (-k % 4) for k, c in enumerate(g)], lacking > 0)
        )


class DiscreteStability(Stability):
    """By the map z = (1 + s)/(1 - s), under which the eigenvalue -1 has no root."""

    @cached_property
    def polynomial(self) -> InX:
        x, one = self.algebra.ring.variable(0), self.algebra.one
        return self._mapped(self.charpoly(self.A), (one + x) * self.scale, one - x)

    def pulled_back(self, f: InX, is_lacking: bool) -> InX:
        x = self.algebra.ring.variable(0)
        return self._mapped([*f, *[self.algebra.zero] * is_lacking], x - self.scale, x + self.scale)

    def _mapped(self, f: InX, top: MPoly, bottom: MPoly) -> InX:
        zero = self.algebra.zero
        value = sum((c * top**k * bottom ** (len(f) - 1 - k) for k, c in enumerate(f)), zero)
        return [*self.algebra.reduced(value).coefficients(0), *[zero] * len(f)][: len(f)]
