"""Linear algebra on polynomials at one point, which notes each sign that it relies on."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise
from typing import Any, TypeVar

from casbridge.backends.generic.berkowitz import berkowitz
from casbridge.backends.generic.semialgebraic.algebra import Algebra, X
from casbridge.backends.generic.semialgebraic.points import Point
from casbridge.backends.generic.semialgebraic.subresultants import (
    InX,
    pseudo_division,
    slope,
    subresultants,
)
from casbridge.backends.interface import MPoly
from casbridge.backends.plain.elimination import fraction_free
from casbridge.backends.plain.sign_formulas import Factor, Formula, negated
from casbridge.backends.values.algebraic import sign

T = TypeVar("T")
_HIGHEST_DEGREE = 100  # of a discriminant that is left to the engine
Table = Sequence[Sequence[MPoly]]


class Workshop:
    """The arithmetic that does not depend on the point. It keeps its results, by the identity of
    the arguments, so the next point that takes the same path finds all done."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self._kept: dict[Hashable, tuple[object, Any]] = {}

    def once(self, function: Callable[..., T], *args: object) -> T:
        key = function, *(x if isinstance(x, int | frozenset) else (id(x),) for x in args)
        if key not in self._kept:
            self.algebra.spend()
            self._kept[key] = args, function(*args)
        found: T = self._kept[key][1]
        return found

    def dot(self, left: InX, right: InX) -> MPoly:
        pairs = [(a, b) for a, b in zip(left, right) if a and b]
        self.algebra.bounded(f for pair in pairs for f in pair)
        return self.algebra.reduced(sum((a * b for a, b in pairs), self.algebra.zero))

    def charpoly(self, A: Table) -> InX:
        return berkowitz(A, self.algebra.one, self.dot)[::-1]

    def product(self, A: Table, B: Table) -> Table:
        columns = list(zip(*B))
        return [[self.dot(row, column) for column in columns] for row in A]

    def substituted(self, f: InX, A: Table) -> Table:
        value: Table = [[self.algebra.zero] * len(A) for _ in A]
        for c in reversed(f):
            rows = enumerate(self.product(value, A))
            value = [[x + c if i == j else x for j, x in enumerate(row)] for i, row in rows]
        return value

    def primitive(self, f: InX) -> InX:
        """Its leading coefficient vanishes only where that of f does."""
        f = list(map(self.algebra.reduced, f))
        content = self.algebra.zero
        for c in sorted(f, key=lambda c: c.term_count):
            if (content := content.gcd(c)) and content.is_constant:
                return f
        return [c // content for c in f]

    def quotient(self, f: InX, g: InX) -> InX:
        self.algebra.bounded([*f, *g])
        return self.primitive(pseudo_division(f, g)[0]) if len(g) > 1 else f

    def chain(self, f: InX, g: InX | None = None) -> dict[int, list[MPoly]]:
        return subresultants(f, slope(f) if g is None else g, self.algebra.bounded)

    def discriminant(self, f: InX) -> MPoly:
        """Up to a constant, of a monic polynomial. Only the chain can be stopped midway."""
        algebra = self.algebra
        weight = max(c.total_degree / (len(f) - k) for k, c in enumerate(f[:-1], 1))
        if len(algebra.names) > 4 or weight * len(f) * (len(f) - 2) > _HIGHEST_DEGREE:
            return self.once(self.chain, f).get(0, [algebra.zero])[0]
        return algebra.joined(f).resultant(algebra.joined(slope(f)), X)

    def parts(self, f: MPoly, factored: bool) -> list[tuple[int, list[tuple[Factor, int]]]]:
        """Of the real and imaginary part, the sign of a constant factor, and the others."""
        algebra = self.algebra
        return [
            algebra.factored(g)
            if factored or g.is_constant
            else (sign(g.leading), [(algebra.factor(g), 1)])
            for g in algebra.parts(f)
        ]

    def eliminated(self, A: Table, i: int, j: int, previous: MPoly) -> Table:
        """Bareiss's step, without the pivot's row and column."""
        self.algebra.bounded(f for row in A for f in row)
        rows = [[row[j], *row[:j], *row[j + 1 :]] for row in A]
        _, clear = fraction_free(previous)(rows.pop(i), 0)
        return [clear(row)[1:] for row in rows]

    def by_size(self, A: Table) -> list[tuple[int, int]]:
        sizes = {
            (i, j): (f.total_degree, f.term_count)
            for i, row in enumerate(A)
            for j, f in enumerate(row)
            if f
        }
        return sorted(sizes, key=sizes.__getitem__)


class Trial:
    """What it finds holds wherever the ``reasons`` do, unless it is not to note any."""

    def __init__(self, shop: Workshop, point: Point, is_noting: bool) -> None:
        self.shop, self.point, self.is_noting = shop, point, is_noting
        self.reasons: list[Formula] = []

    def peek(self, f: MPoly, part: int = 0) -> int:
        """The sign of the real or imaginary part, which is not noted."""
        # A zero at an irrational point is costly to prove, and may be known of a factor.
        unit, factors = self.shop.once(self.shop.parts, f, bool(self.point.conjugates))[part]
        if any(self.point.signs.get(g) == 0 for g, _ in factors):
            return 0
        for g, exponent in factors:
            unit = unit and unit * self.point.sign(g) ** exponent
        return unit

    def sign(self, f: MPoly) -> int:
        found = self.peek(f)
        if self.is_noting:
            self.reasons.append(self.shop.once(self.shop.algebra.has_sign, f, frozenset({found})))
        return found

    def seems_zero(self, f: MPoly) -> bool:
        return not (self.peek(f) or self.peek(f, 1))

    def is_zero(self, f: MPoly) -> bool:
        found = self.seems_zero(f)
        if self.is_noting:
            vanishes = self.shop.once(self.shop.algebra.vanishes, f)
            self.reasons.append(vanishes if found else negated(vanishes))
        return found

    def are_zero(self, polynomials: Sequence[MPoly]) -> bool:
        witness = next((f for f in polynomials if not self.seems_zero(f)), None)
        return all(map(self.is_zero, polynomials if witness is None else [witness]))

    def rank(self, A: Table) -> int:
        """One minor is not zero, and all that border it are."""
        shop, minor, rank = self.shop, self.shop.algebra.one, 0
        while place := next(
            (p for p in shop.once(shop.by_size, A) if not self.seems_zero(A[p[0]][p[1]])), None
        ):
            A, minor, rank = (
                shop.once(shop.eliminated, A, *place, minor),
                A[place[0]][place[1]],
                rank + 1,
            )
        self.is_zero(minor)
        self.are_zero([f for row in A for f in row if f])
        return rank

    def gcd(self, f: InX, g: InX | None = None) -> InX:
        """With g, or with its derivative; f keeps its degree here."""
        chain = self.shop.once(self.shop.chain, *([f] if g is None else [f, g]))
        k = next((k for k in sorted(chain)[:-1] if not self.is_zero(chain[k][-1])), None)
        return f if k is None else self.shop.once(self.shop.primitive, chain[k])

    def repeated_parts(self, f: InX) -> list[InX]:
        """f, its gcd with its derivative, and so on down to a constant."""
        tower = [f]
        while len(tower[-1]) > 2:
            tower.append(self.gcd(tower[-1]))
        return tower if len(tower[-1]) == 1 else [*tower, [self.shop.algebra.one]]

    def count_real_roots(self, f: InX) -> int:
        """The distinct ones, from the permanences and variations of the subresultants' signs."""
        chain = self.shop.once(self.shop.chain, f)
        signs = [(k, s) for k in sorted(chain, reverse=True) if (s := self.sign(chain[k][-1]))]
        return sum(
            s * t * (-1) ** ((p - q) // 2) for (p, s), (q, t) in pairwise(signs) if (p - q) % 2
        )
