"""The second method for degeneracies, by other invariants than the first.

The Hankel matrix of the traces of the powers of A has as its rank the number of distinct
eigenvalues. For generic vectors, the Krylov matrix of j of them has as its rank the sum of the
degrees of the j largest invariant factors. The structure changes just where one of these ranks
falls, and at each such point it is read from the substituted matrix.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import combinations, count
from math import prod
from random import Random

from casbridge.algorithms.degeneracies.rational_model import rational_model
from casbridge.algorithms.degeneracies.result import Degeneracies, Degeneracy
from casbridge.algorithms.polynomial.bareiss import Echelon, common_divisor, dot
from casbridge.algorithms.results import Question, answering
from casbridge.algorithms.similarity.balancing import balanced
from casbridge.algorithms.similarity.blocks import Sizes, primary_structure
from casbridge.algorithms.similarity.eigenvalues import roots
from casbridge.algorithms.similarity.segre import segre
from casbridge.algorithms.spectrum.result import Spectrum
from casbridge.algorithms.spectrum.spectrum import spectrum
from casbridge.backends.errors import Undecided
from casbridge.backends.generic.semialgebraic.algebra import Algebra
from casbridge.backends.generic.semialgebraic.search import Search
from casbridge.backends.generic.semialgebraic.space import Space
from casbridge.backends.interface import Backend, MPoly
from casbridge.backends.plain.ball import Ball, proven_rank
from casbridge.backends.plain.sign_formulas import all_of
from casbridge.backends.values import (
    Domain,
    Matrix,
    Polynomial,
    Scalar,
    algebraic,
    divide,
    domain_of,
)
from casbridge.backends.values.algebraic import coordinates_of, enclosure, field_of
from casbridge.backends.values.matrix import mapped
from casbridge.backends.values.polynomial import fraction_parts, terms_in
from casbridge.backends.values.substitution import substitute

Point = tuple[Scalar, ...]
_Structure = list[Sizes]

# Up to this degree of a point, its Segre characteristic is verified and its eigenvalues compared.
_VERIFIED_DEGREE = 4
_HIGHEST_DEGREE = 60  # of a point whose eigenvalues are computed just to be checked
_SECONDS = 3


def degeneracies(backend: Backend, A: Matrix, stated: Degeneracies) -> list[str]:
    if stated.matrix != A or stated.generic != segre(backend, A, None):
        return ["the generic structure is that of another matrix"]
    return list(_Second(backend, balanced(A), stated.parameters).problems(stated))


def hypersurfaces(backend: Backend, stated: Degeneracies) -> list[str]:
    """They are those of the places where one of the ranks falls."""
    model = rational_model(stated.matrix, stated.parameters)
    second = _Second(backend, model.matrix, model.variables)
    systems = second.conditions(bool, is_squarefree=len(stated.generic.blocks) == second.n)
    factors = _distinct(f for system in systems for f, _ in common_divisor(system).factor())
    true = [f.value() for f in factors if second.below.divided_by(f) is None]
    true = [f for f in true if f not in map(Polynomial.variable, model.exponentials)]
    listed = rational_model(
        Matrix([stated.hypersurfaces + sum(map(tuple, stated.matrix), ())]), stated.parameters
    )
    tops = [fraction_parts(x)[0] for x in listed.matrix.tolist()[0][: len(stated.hypersurfaces)]]
    own = [f.value() for f in second.factors(*tops)]
    own = [f for f in own if f not in map(Polynomial.variable, model.exponentials)]
    return [] if _same(own, true) else ["the hypersurfaces are not those on which a rank falls"]


def has_its_reality(backend: Backend, curve: Degeneracy) -> bool:
    """By Z3. A real squarefree polynomial has infinitely many zeros just if it changes sign."""
    terms = curve.equations[0].terms
    f = Polynomial("xy", {e: divide(c, terms[max(terms)]) for e, c in terms.items()})
    space = Space(map(Polynomial.variable, "xy"))
    (piece,) = space.pieces([f])
    search = Search(algebra := Algebra(backend, space, _SECONDS), 0)
    top = algebra.element(piece.fractions[0][0])
    if algebra.parts(top)[1]:
        on_it = all_of([algebra.definitions, algebra.vanishes(top)])
        if any(search.solver.takes_an_interval(on_it, x, _SECONDS) for x in "xy"):
            raise Undecided("the real points may be those of a conjugate curve")
        return not curve.is_real
    sides = (algebra.has_sign(top, frozenset({side})) for side in (1, -1))
    return curve.is_real == all(map(search.solve, sides))


def has_its_eigenvalues(found: Degeneracies, case: Degeneracy, bits: int = 512) -> bool:
    """They differ, and by discs the powers of A - λ have the ranks that the sizes give them."""
    if "eigenvalues" not in vars(case) and max(f.degree for f in case.equations) > _HIGHEST_DEGREE:
        raise Undecided("the eigenvalues would take long")
    discs = [(x, enclosure(x, bits)) for x in case.eigenvalues or ()]
    if any(a.meets(b) and x == y for (x, a), (y, b) in combinations(discs, 2)):
        return False
    point, n = [enclosure(x, bits) for x in case.point or ()], found.matrix.shape[0]

    def total(discs: Iterable[Ball]) -> Ball:
        return reduce(Ball.plus, discs, Ball(0, 0, 0, bits))

    def value(f: Polynomial) -> Ball:
        return total(
            reduce(Ball.times, (x for x, k in zip(point, e) for _ in range(k)), enclosure(c, bits))
            for e, c in terms_in(f, found.parameters).items()
        )

    def entry(top: Polynomial, bottom: Polynomial) -> Ball:
        if (disc := value(top).over(value(bottom))) is None:
            raise Undecided("the point is too near to a pole")
        return disc

    A = [[entry(*fraction_parts(x)) for x in row] for row in found.matrix]
    excess = []  # of the proven ranks over the stated ones
    for (_, z), sizes in zip(discs, case.sizes, strict=True):
        power = N = [[*row[:i], row[i].minus(z), *row[i + 1 :]] for i, row in enumerate(A)]
        for k in range(1, sizes[0] + 1):
            if k > 1:
                power = [[total(map(Ball.times, r, c)) for c in zip(*N)] for r in power]
            excess.append(proven_rank(power) - n + sum(min(k, size) for size in sizes))
    if min(excess) < 0 and max(excess) <= 0:
        raise Undecided("the discs are too wide")
    return not any(excess)


class _Second:
    def __init__(self, backend: Backend, A: Matrix, names: tuple[str, ...]) -> None:
        self.backend, self.A, self.names, self.n = backend, A, names, A.shape[0]
        self.domain = Domain(domain_of(A).numbers, names)
        self.ring = ring = backend.ring(self.domain)
        self.zero, self.one = ring.element(0), ring.element(1)
        parts = [list(map(fraction_parts, row)) for row in A]
        self.below = prod(map(ring.element, {q for row in parts for _, q in row}), start=self.one)
        self.rows = [[ring.element(p) * self.below // ring.element(q) for p, q in r] for r in parts]
        self._vanishing: set[object] = set()
        self._known: dict[object, _Structure] = {}
        orbits = [
            self._orbit([self.one if i == j else self.zero for i in range(self.n)], 2)
            for j in range(self.n)
        ]
        traces = [
            sum((o[k][j] for j, o in enumerate(orbits)), self.zero) for k in range(2 * self.n)
        ]
        self.hankel = [traces[i : i + self.n] for i in range(self.n)]

    def problems(self, stated: Degeneracies) -> Iterator[str]:
        generic = sorted(sizes for _, sizes in stated.generic.blocks)
        if not _same(self.factors(*stated.poles), (f for f, _ in self.below.factor())):
            yield "the poles are not the factors of the denominators"
        listed = [case for case in stated.cases if case.point is not None]
        claimed = [
            (f, sorted(c.sizes))
            for c in stated.cases
            if not c.point
            for f in self.factors(*c.equations)
        ]
        systems = self.conditions(bool, is_squarefree=len(generic) == self.n)
        spectra = [self._zeros(system) for system in systems]
        factors = [self.ring.element(f) for found in spectra for f, _ in found.regular]
        factors = _distinct(f for f in factors if self.below.divided_by(f) is None)
        if len(self.names) == 1:
            candidates = self._on_the_line(
                factors, systems[0][0] if len(generic) == self.n else None
            )
        else:
            candidates = [p.coordinates for found in spectra for p in found.singular]
            curves = _distinct([*factors, *(f for f, _ in claimed)])
            if len(_distinct(f for f, _ in claimed)) < len(claimed):
                yield "a curve is listed twice"
            for f in curves:
                if self.below.divided_by(f) is not None:
                    yield f"the curve {f.value()} = 0 is a pole"
                    continue
                points, structure = self._along(f)
                candidates += points
                expected = next((s for g, s in claimed if g == f and s != generic), None)
                is_claimed = any(g == f for g, _ in claimed)
                if structure != (expected if is_claimed else generic):
                    yield f"the curve {f.value()} = 0 is left out, or has another structure"
        points = [case.point or () for case in listed]
        for point in filter(self._is_no_pole, candidates):
            if point not in points and self._is_special(point, claimed, generic):
                yield "a special point is left out"
        for k, case in enumerate(listed):
            assert case.point is not None
            if case.point in points[:k] or not self._is_no_pole(case.point):
                yield "a point is listed twice, or is a pole"
            elif not self._is_special(case.point, claimed, generic):
                yield "a listed point is not special"
            else:
                yield from self._at_point(case, case.point)
        for case in stated.cases:
            if case.is_defective != (max(map(max, case.sizes)) > 1):
                yield "is_defective is wrong"

    def _at_point(self, case: Degeneracy, point: Point) -> Iterator[str]:
        if sorted(case.sizes) != self._structure(point):
            yield "a point has another structure"
        if case.is_real != all(algebraic(x).is_real for x in point):
            yield "is_real is wrong"
        if (claim := (self._orbit_of(point), case.equations)) not in self._vanishing:
            self._vanishing.add(claim)
            if any(self._value(f, point) for f in case.equations):
                yield "an equation does not vanish at its point"
        if domain_of(point).numbers.degree <= _VERIFIED_DEGREE:
            A = self._matrix_at(point)
            there = answering(Question("segre", (A,)), segre(self.backend, A, None))
            pairs = list(zip(case.eigenvalues or (), case.sizes, strict=True))
            if not (there.verify() and _same(pairs, there.blocks)):
                yield "a point has other eigenvalues"

    def conditions(
        self, counts: Callable[[MPoly], bool], is_squarefree: bool = False
    ) -> list[list[MPoly]]:
        """For each rank, minors that vanish where it falls; one ``counts`` as nonzero or not."""
        systems = [[Echelon(self.hankel, self.one, counts).minor]]
        random, tables = Random(self.n), [list[list[MPoly]]() for _ in range(3)]
        rank = 0
        while rank < self.n and not is_squarefree:
            minors = []
            for table in tables:
                table += self._orbit([self._drawn(random) for _ in range(self.n)], 1)
                mixing = [[self._drawn(random) for _ in range(self.n)] for _ in range(self.n)]
                mixed = [[dot(row, weights, self.zero) for weights in mixing] for row in table]
                minors.append(Echelon(mixed, self.one, counts))
            rank = max(found.rank for found in minors)
            systems.append([found.minor for found in minors if found.rank == rank])
        return systems

    def _on_the_line(self, factors: Sequence[MPoly], discriminant: MPoly | None) -> list[Point]:
        points: list[Point] = []
        K = self.backend.field(Domain(self.domain.numbers))
        for f in factors:
            found = [(x,) for x in roots(K.poly(f.value().coefficients()))]
            is_simple = discriminant is not None and discriminant.divided_by(f * f) is None
            if is_simple and f.degree(0) > _VERIFIED_DEGREE:  # then one block has size 2
                sizes: _Structure = [*[(1,)] * (self.n - 2), (2,)]
                self._known |= {self._orbit_of(point): sizes for point in found}
            points += found
        return points

    def _along(self, f: MPoly) -> tuple[list[Point], _Structure]:
        """The candidates on a curve, and the structure at a point that is none."""
        systems = self.conditions(lambda g: bool(g) and g.divided_by(f) is None)
        points: list[Point] = [
            p.coordinates for s in systems for p in self._zeros([f, *s]).singular
        ]
        for height in count(2):
            line = self.ring.variable(int(f.degree(1) == 0)) - self.ring.element(height)
            for point in (p.coordinates for p in self._zeros([f, line]).singular):
                if self._is_no_pole(point) and point not in points:
                    return points, self._structure(point)
        raise AssertionError("the lines do not end")

    def _is_special(
        self, point: Point, curves: Sequence[tuple[MPoly, _Structure]], generic: _Structure
    ) -> bool:
        around = [sizes for f, sizes in curves if not self._value(f.value(), point)]
        return any(sizes != self._structure(point) for sizes in around or [generic])

    def _structure(self, point: Point) -> _Structure:
        if (key := self._orbit_of(point)) not in self._known:
            matrix = self._matrix_at(point)
            found = primary_structure(
                self.backend.field(domain_of(matrix)).matrix(matrix), split=False
            )
            self._known[key] = sorted(sizes for f, sizes in found for _ in range(f.degree))
        return self._known[key]

    def _orbit_of(self, point: Point) -> object:
        """A key that only conjugate points share, though not all of those do."""
        field = domain_of(point).numbers
        is_simple = field.is_proven and field.base == self.domain.numbers
        numbers = list(map(algebraic, point))
        if is_simple and all(field.extends(field_of(x)) for x in numbers):
            return field.modulus, *(
                coordinates_of(x) if field_of(x) == field else x for x in numbers
            )
        return point

    def _orbit(self, vector: list[MPoly], rounds: int) -> list[list[MPoly]]:
        vectors = [vector]
        while len(vectors) < rounds * self.n:
            vectors.append([dot(row, vectors[-1], self.zero) for row in self.rows])
        return vectors

    def _drawn(self, random: Random) -> MPoly:
        return self.ring.element(random.randint(-999, 999))

    def _zeros(self, system: Sequence[MPoly]) -> Spectrum:
        return spectrum(self.backend, Matrix([f.value()] for f in system), self.domain)

    def _matrix_at(self, point: Point) -> Matrix:
        return mapped(self.A, lambda x: substitute(x, dict(zip(self.names, point))))

    def _value(self, f: Polynomial, point: Point) -> Scalar:
        return substitute(f, dict(zip(self.names, point)))

    def _is_no_pole(self, point: Point) -> bool:
        return bool(self._value(self.below.value(), point))

    def factors(self, *polynomials: Polynomial) -> list[MPoly]:
        """With repetitions; the result's are irreducible over a field that may be smaller."""
        found = (pair for f in polynomials for pair in self.ring.element(f).factor())
        return [factor for factor, exponent in found for _ in range(exponent)]


def _distinct(polynomials: Iterable[MPoly]) -> list[MPoly]:
    return list({f.value(): f for f in polynomials}.values())


def _same(first: Iterable[object], second: Iterable[object]) -> bool:
    """Whether they list the same things in any order, by ``==`` alone."""
    a, b = list(first), list(second)
    return len(a) == len(b) and all(x in b for x in a) and all(y in a for y in b)
