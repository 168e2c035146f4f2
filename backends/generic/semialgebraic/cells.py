"""A cylindrical decomposition of the line or the plane, as far as signs need one.

Each connected set on which some polynomials keep their signs gets a sample. Between the critical
values of the first coordinate, one rational value serves for all regions and arcs. Above a critical
value only crossings and singular points are new: any other point has the signs of its neighbours.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import combinations, count, product
from math import comb
from typing import NamedTuple

from casbridge.backends.errors import Undecided
from casbridge.backends.generic.semialgebraic.algebra import Algebra
from casbridge.backends.generic.semialgebraic.points import (
    ConjugatePoint,
    Conjugates,
    Point,
    divides,
)
from casbridge.backends.generic.semialgebraic.subresultants import pseudo_division, subresultants
from casbridge.backends.interface import MPoly, Poly
from casbridge.backends.plain.real_roots import RealRoot, gaps, separated
from casbridge.backends.plain.sign_formulas import ZERO, Factor, factors_in
from casbridge.backends.values import Scalar
from casbridge.backends.values.scalar import primitive
from casbridge.backends.values.symbols import POSITIVE

Pair = tuple[Factor, Factor]
_QUICK_RESULTANT, _HIGHEST_RESULTANT = 100, 900  # its degree


class Cell(NamedTuple):
    point: Point
    dimension: int


class Cells:
    """For a space of at most two coordinates. It keeps its resultants from one call to the next."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra, self.space, self.names = algebra, algebra.space, algebra.space.coordinates
        self._resultant = cache(self._find_resultant)
        self._crossings = cache(self._find_crossings)
        self._chain = cache(self._find_chain)
        self._element = cache(algebra.element)

    def curves(self, factors: Iterable[Factor]) -> list[Factor]:
        """Irreducible polynomials in the coordinates that decide these, and the domain."""
        algebra = self.algebra
        radicands = (v.radicand for v in self.space.variables.values() if v.degree)
        ends = factors_in(
            algebra.domain, *(algebra.has_sign(algebra.element(p), POSITIVE) for p in radicands)
        )
        return list(dict.fromkeys(g for f in (*ends, *factors) for g in algebra.norm(f)))

    def line(self, curves: Sequence[Factor]) -> list[Cell]:
        """The cells of one coordinate, or of none, as its symbol ascends."""
        if not self.names:
            return [Cell(Point(self.space, {}), 0)]
        cells = self._on_all_sides(self._along(curves, {}, self.names[0], 0))
        if (sine := self.algebra.sine_of(self.names[0])) is None:
            return cells
        lower = [cell for cell in cells if cell.point.sides.get(sine) == -1]
        return lower + [cell for cell in cells[::-1] if cell not in lower]

    def allowed(self, cells: Iterable[Cell]) -> list[Cell]:
        return [cell for cell in cells if cell.point.holds(self.algebra.domain)]

    def wide(self, curves: Sequence[Factor], pairs: Sequence[Pair] = ()) -> list[Cell]:
        """The regions and arcs of the plane. No sample is a common zero of a pair."""
        x, y = self.names
        upright, others = ([f for f in curves if (y in f.names) == k] for k in (False, True))
        singular = [(f, self._slope(f)) for f in others]
        sources = [*combinations(others, 2), *singular, *pairs]
        for f, g in sources:
            self._check_size(f, g)
        critical = {r for f, g in sources for r, _ in self._resultant(f, g, y)}
        for f in [*others, *upright]:
            critical.update(self._roots(self._element(f).coefficients(self._at(y))[-1], x))
        cells: list[Cell] = []
        for value in gaps(separated(critical)):
            cells += self._along(others, {x: value}, y, 1)
        for f in upright:
            crossed = [*others, *(g for pair in pairs for g in pair if y in g.names)]
            heights = {r for g in crossed for r, _ in self._resultant(f, g, x)}
            for root, value in product(self._roots(self._element(f), x), gaps(separated(heights))):
                cells.append(Cell(Point(self.space, {x: root, y: value}), 1))
                cells[-1].point.signs[f] = 0
        return self._on_all_sides(cells)

    def corners(self, curves: Sequence[Factor], pairs: Sequence[Pair] = ()) -> list[Cell]:
        """The crossings and singular points, and the common zeros of each pair."""
        crossing = [*combinations(curves, 2), *pairs]
        cells = [
            Cell(point, 0)
            for k, pair in enumerate(crossing)
            for point in self._crossings(*pair, 1)
            if all(point.sign(f) or point.sign(g) for f, g in crossing[:k])
        ]
        for f in curves:
            if len(f.names) == 2:  # a simple root of the discriminant is a mere turning point
                found = self._crossings(f, self._slope(f), 2)
                cells += [
                    Cell(p, 0) for p in found if all(p.sign(g) or p.sign(h) for g, h in crossing)
                ]
        return self._on_all_sides(cells)

    def every(self, factors: Iterable[Factor]) -> Iterator[Cell]:
        """The allowed ones, the cheaper first."""
        curves = self.curves(factors)
        if len(self.names) < 2:
            yield from self.allowed(self.line(curves))
        else:
            yield from self.allowed(self.wide(curves))
            yield from self.allowed(self.corners(curves))

    def _along(
        self, curves: Sequence[Factor], fixed: dict[str, Fraction], name: str, dimension: int
    ) -> Iterator[Cell]:
        self.algebra.spend()
        owners: dict[RealRoot, Factor] = {}
        for f in curves:
            owners |= dict.fromkeys(self._roots(self._restricted(f, fixed), name), f)
        roots = separated(owners)
        for gap, root in zip(gaps(roots), [*roots, None]):
            yield Cell(Point(self.space, {**fixed, name: gap}), dimension + 1)
            if root is not None:
                point = self._on_a_line(fixed, name, root)
                point.signs[owners[root]] = 0
                yield Cell(point, dimension)

    def _on_a_line(self, fixed: dict[str, Fraction], name: str, root: RealRoot) -> Point:
        point = Point(self.space, {**fixed, name: root})
        if root.low < root.high:
            K = self.algebra.backend.rationals

            def on_it(f: Factor) -> list[Poly]:
                return [K.poly(self._numbers(self._restricted(f, fixed), name))]

            point.conjugates = Conjugates(K.poly(root.polynomial), on_it, K.x, K.poly([1]))
        return point

    def _restricted(self, f: Factor, fixed: dict[str, Fraction]) -> MPoly:
        g = self._element(f)
        for name, value in fixed.items():
            g = g.substitute(self._at(name), self.algebra.ring.element(value))
        return g

    def _sheared(self, shear: int, f: Factor) -> MPoly:
        x, y = map(self.algebra.variable, self.names)
        return self._element(f).substitute(self._at(self.names[0]), x - y.scaled(shear))

    def _by_powers(self, name: str, shear: int, f: Factor) -> list[Poly]:
        parts = self._sheared(shear, f).coefficients(self._at(name))
        return [self._in_the_other(name, part) for part in parts]

    def _beside(self, zero: Factor, shear: int, modulus: Poly, f: Factor) -> list[Poly]:
        """In powers of y, what vanishes with f where ``zero`` does: their gcd, if f is long."""
        self.algebra.spend()
        if len(own := self._by_powers(self.names[1], shear, f)) > 4:
            chain = self._chain(zero, f, self.names[1], shear)
            if not divides(modulus, chain[max(chain)][-1]):
                return next(chain[k] for k in sorted(chain) if not divides(modulus, chain[k][-1]))
        return own

    def _in_the_other(self, name: str, f: MPoly) -> Poly:
        (other,) = (n for n in self.names if n != name)
        return self.algebra.backend.rationals.poly(self._numbers(f, other))

    def _on_all_sides(self, cells: Iterable[Cell]) -> list[Cell]:
        """Above each cell, one for each sign that the sines can have."""
        found, algebra = list(cells), self.algebra
        for name, v in self.space.variables.items():
            if v.kind == "sin":
                square = algebra.element(v.radicand)
                sides = {
                    (1, -1): algebra.has_sign(square, POSITIVE),
                    (1,): algebra.has_sign(square, ZERO),
                }
                found = [
                    Cell(point.on_the_sides({**point.sides, name: side}), dimension)
                    for point, dimension in found
                    for signs, where in sides.items()
                    for side in signs
                    if point.holds(where)
                ]
        return found

    def _at(self, name: str) -> int:
        return self.algebra.names.index(name)

    def _slope(self, f: Factor) -> Factor:
        return self.algebra.factor(self._element(f).derivative(self._at(self.names[1])))

    def _numbers(self, f: MPoly, name: str) -> list[Scalar]:
        by_power = {e[self._at(name)]: c for e, c in f.terms().items()}
        return [by_power.get(k, 0) for k in range(max(by_power, default=-1) + 1)]

    def _roots(self, f: MPoly, name: str) -> list[RealRoot]:
        return self.algebra.roots(self._numbers(f, name))

    def _check_size(self, f: Factor, g: Factor) -> None:
        (a, b), (c, d) = (
            [self._element(h).degree(self._at(n)) for n in self.names] for h in (f, g)
        )
        if min(f.degree * g.degree, a * d + b * c) > _HIGHEST_RESULTANT:
            raise Undecided(
                f"the problem is too large: a curve has the degree {max(f.degree, g.degree)}"
            )

    def _find_chain(self, f: Factor, g: Factor, name: str, shear: int) -> dict[int, list[Poly]]:
        """The subresultants in this coordinate. Unlike a resultant, they can be stopped."""
        a, b = sorted((self._by_powers(name, shear, h) for h in (f, g)), key=len, reverse=True)
        b = pseudo_division(b, a)[1] if len(a) == len(b) else b
        return subresultants(a, b, lambda _: self.algebra.spend())

    def _find_resultant(
        self, f: Factor, g: Factor, name: str, shear: int = 0
    ) -> list[tuple[RealRoot, int]]:
        """The real roots of a multiple of it, with their multiplicities."""
        self.algebra.spend()
        if f.degree * g.degree > _QUICK_RESULTANT and name in f.names and name in g.names:
            (found,) = self._chain(f, g, name, shear)[0]
        else:
            a, b = self._sheared(shear, f), self._sheared(shear, g)
            found = self._in_the_other(name, a.resultant(b, self._at(name)))
        factors = found.factor()
        roots = self.algebra.roots_of_irreducible
        return [(r, k) for g, k in factors for r in roots(primitive(g.coefficients()))]

    def _candidates(self, f: Factor, g: Factor, name: str) -> list[RealRoot]:
        (other,) = (n for n in self.names if n != name)
        return [root for root, _ in self._resultant(f, g, other)]

    def _find_crossings(self, f: Factor, g: Factor, least: int) -> list[Point]:
        """The real common zeros of coprime polynomials: all at which they meet ``least`` times or
        more, and perhaps others. The plane is sheared until no two are above each other."""
        x, y = self.names
        if len({*f.names, *g.names}) < 2 or not f.names or not g.names:
            return []
        if not any(k >= least for _, k in self._resultant(f, g, y)):
            return []
        for shear in (k // 2 * (-1) ** k for k in count(1)):
            roots = self._resultant(f, g, y, shear) if shear else self._resultant(f, g, y)
            wanted = [root for root, k in roots if k >= least]
            if (found := self._lifted(f, g, {r.polynomial for r in wanted}, shear)) is not None:
                break
        points: list[Point] = []
        for root in wanted:
            if found and (conjugates := found[root.polynomial]):
                top, bottom = conjugates.top, conjugates.bottom
                tops = {x: top.field.x * bottom - top.scaled(shear), y: top}
                candidates = partial(self._candidates, f, g)
                points.append(ConjugatePoint(self.space, conjugates, root, tops, candidates))
                points[-1].signs |= {f: 0, g: 0}
        return points

    def _lifted(
        self, f: Factor, g: Factor, moduli: set[tuple[int, ...]], shear: int
    ) -> dict[tuple[int, ...], Conjugates] | None:
        """The common zero above the roots of each modulus; None if there may be several."""
        y = self.names[1]
        chain = self._chain(f, g, y, shear) if moduli else {}
        found = {}
        for polynomial in moduli:
            m = self.algebra.backend.rationals.poly(polynomial)
            if divides(m, chain[max(chain)][-1]):
                return None
            k = next(k for k in sorted(chain) if k and not divides(m, chain[k][-1]))
            gcd = chain[k]
            top, bottom = -gcd[k - 1], gcd[k].scaled(k)
            for j in range(k - 1):  # it must be a power of y - top/bottom
                self.algebra.spend()
                if not divides(
                    m, gcd[j] * bottom ** (k - j) - (gcd[k] * (-top) ** (k - j)).scaled(comb(k, j))
                ):
                    return None
            found[polynomial] = Conjugates(
                m, partial(self._beside, g if y in g.names else f, shear, m), top, bottom
            )
        return found
