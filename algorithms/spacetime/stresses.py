"""The eigenvalues of the mixed Einstein tensor, with the one of the timelike direction first."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, islice
from typing import NamedTuple

from casbridge.algorithms.spacetime import tables
from casbridge.algorithms.spacetime.cases import SignTests, open_part
from casbridge.algorithms.spacetime.classify import segre_tests
from casbridge.algorithms.spacetime.complexes import Complex
from casbridge.algorithms.spacetime.evidence import Evidence
from casbridge.algorithms.spacetime.formulas import Inequality, flattened, inequalities
from casbridge.algorithms.spacetime.matter import place_of
from casbridge.algorithms.spacetime.observer import Observer, formula_of
from casbridge.algorithms.spacetime.radicals import divided, radical_roots
from casbridge.algorithms.spacetime.spectrum import Monic, Spectrum, characteristic, factors_of
from casbridge.algorithms.spacetime.tables import Table
from casbridge.backends.generic.elementary.deferred import BITS, Deferred
from casbridge.backends.generic.elementary.zeros import OpenQuestion
from casbridge.backends.plain.ball import evaluate
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.algebraic import enclosure
from casbridge.backends.values.expression import ZERO, Expression, add, names, number, subtract
from casbridge.backends.values.towers import rational_roots_in_order

Root = tuple[Complex, int]  # with its multiplicity
_POLLED = 20


@stored("Stresses")
class Stresses(NamedTuple):
    """The first eigenvalue is the timelike one where ``timelike_where`` holds. The density and
    the pressures are None if it has no timelike eigenvector."""

    eigenvalues: tuple[Expression, ...]
    density: Expression | None
    pressures: tuple[Expression, ...] | None
    timelike_where: tuple[Inequality, ...]


class Eigenvalues:
    """The Einstein tensor is S + ``shift``, and has the type ``name`` at the observer's point.
    S has the eigenvalues ``roots``, and those of the polynomial ``others``."""

    def __init__(self, observer: Observer) -> None:
        patch, self.observer = observer.patch, observer
        segre = segre_tests(patch, observer.metric, Evidence())
        question = SignTests(patch, segre.tests)
        self.S, self.name = segre.S, _first_type(observer, question)
        self.is_never_real = all("Z" in name for name in question.possible)
        self._question = question
        self.shift = tables.trace(patch.mixed_ricci).scaled(Fraction(2 - patch.n, 2 * patch.n))
        self.roots: list[Root] = []
        self.others: Monic = []
        if isinstance(segre, Spectrum):
            self._solve(segre.factors)
        elif segre.repeated or segre.pair:
            self.roots = [(Complex.of(x), k) for x, k in segre.repeated]
            self.roots += _pair(observer, *segre.pair) if segre.pair else []
        else:
            self._solve([(p, 1) for p in factors_of(patch, self.S, keep_quadratics=True)])
        self.roots.sort(key=lambda root: (not root[0].im.shows, root[1]))
        self.has_rest_frame = observer.metric.is_lorentzian and self.name.lstrip("[(")[0] == "1"

    def _solve(self, factors: Sequence[tuple[Monic, int]]) -> None:
        for monic, multiplicity in factors:
            centre = monic[1].scaled(Fraction(-1, len(monic) - 1))
            if len(monic) == 2:
                self.roots.append((Complex.of(centre), multiplicity))
            elif len(monic) == 3:
                self.roots += _pair(self.observer, centre, centre * centre - monic[2], multiplicity)
            elif self.others or multiplicity > 1 or len(monic) > 5:
                raise OpenQuestion("the eigenvalues need more than one cubic or quartic solved")
            else:
                self.others = monic

    def stresses(self) -> Stresses:
        """Puts the timelike one of the ``roots`` first."""
        observer, roots, others, shift = self.observer, self.roots, self.others, self.shift
        is_simple = all(k == 1 for _, k in roots)
        if others and is_simple and (numbers := self._as_numbers()):
            self.roots, self.others = [], characteristic(self.S)
            return numbers
        where: tuple[Inequality, ...] = ()
        if "Z" in self.name and not (roots and roots[0][0].im.shows):
            raise _unordered(others)
        if "Z" not in self.name and observer.metric.is_lorentzian and (others or len(roots) > 1):
            position, where = self._timelike()
            if where and not observer.probe.conclusive:
                self._move_outwards()
                position, where = self._timelike()
            roots.insert(0, roots.pop(position))
        rest = radical_roots(observer, list(map(Complex.of, others))) if others else []
        values = [x + Complex.of(shift) for x, k in roots for _ in range(k)]
        eigenvalues = (*map(formula_of, values), *(add(formula_of(shift), y) for y in rest))
        if not self.has_rest_frame:
            return Stresses(eigenvalues, None, None, where)
        s = observer.signature
        pressures = [formula_of(x.scaled(s)) for x in values[1:]]
        pressures += [y if s > 0 else subtract(ZERO, y) for y in eigenvalues[len(values) :]]
        return Stresses(eigenvalues, formula_of(values[0].scaled(-s)), tuple(pressures), where)

    def projector(self, root: Root) -> tuple[Table[Deferred], Deferred]:
        """A matrix whose image is the space of a real root, and its eigenvalue there."""
        cofactor = list(map(Complex.of, characteristic(self.S)))
        for _ in range(root[1]):
            cofactor = divided(cofactor, root[0])[0]
        onto = tables.polynomial_at([c.re for c in cofactor], self.S)
        return onto, divided(cofactor, root[0])[1].re

    def time_test(self, root: Root, is_strict: bool = False) -> Deferred:
        """It is negative where the eigenspace of the root holds a timelike vector. One minor of the
        metric there may be zero at some points; their sum, which ``is_strict``, is not."""
        onto, scale = self.projector(root)
        minor = tables.minors(tables.product(self.observer.patch.g, onto))
        minors = (minor(p, p) for p in combinations(range(len(onto)), root[1]))
        found = Deferred.total(list(minors)) if is_strict else next(x for x in minors if x.shows)
        if root[1] % 2:
            return Deferred.total([found * scale.inverse()]).scaled(self.observer.signature)
        return found

    def nilpotent_part(self, root: Root) -> Table[Deferred]:
        """(S - root) on the space of the root, times the scale of its ``projector``."""
        return tables.product(tables.shifted(self.S, -root[0].re), self.projector(root)[0])

    def _timelike(self) -> tuple[int, tuple[Inequality, ...]]:
        """The position of the root whose space holds the timelike direction, and where it does."""
        for position, root in enumerate(self.roots):
            if root[1] == len(self.S) - 1:  # the simple one came first, and is spacelike
                return position, ()
            if not self.has_rest_frame:
                if any(x.shows for x in tables.entries(self.nilpotent_part(root))):
                    return position, ()
            elif self.observer.sign(test := self.time_test(root)) < 0:
                return position, _where_negative(self.observer, test)
        raise _unordered(self.others)

    def _move_outwards(self) -> None:
        """Which of c ± √d is the timelike one is decided far out, not at a chance point."""
        observer, axes = self.observer, self.observer.metric.coordinates
        generators = (g for g in observer.patch.algebra.generators if g.kind == "variable")
        index = {str(g.expression): g.index for g in generators}
        constants = [k for name, k in index.items() if name not in axes]
        if "r" not in index or not constants or names(flattened(observer.metric.g), "function"):
            return
        radii = {
            point: Fraction(point.values[index["r"]], max(point.values[k] for k in constants))
            for point in islice(observer.other_points(), _POLLED)
            if all(1 / 32 < x < 32 for x in point.values.values())
            and self._question.type_at(point) == self.name
        }
        observer.point = max(radii, key=radii.__getitem__, default=observer.point)

    def _as_numbers(self) -> Stresses | None:
        """Simple eigenvalues as algebraic numbers, if their polynomial is rational.

        At the k-th from the top, (-1)^k·adj(x - G) is a positive multiple of the projector.
        """
        observer, G, n = self.observer, tables.shifted(self.S, self.shift), len(self.S)
        monic, s = characteristic(G), observer.signature
        small = [c.if_small() for c in monic]
        coefficients = [q for c in small if c is not None and (q := c.rational()) is not None]
        if len(coefficients) < len(monic):
            return None
        roots = sorted(rational_roots_in_order(coefficients[::-1]), key=lambda x: x.is_real)
        if not self.has_rest_frame:
            return Stresses(tuple(map(number, roots)), None, None, ())
        powers = [observer.patch.g]  # adj(x - G) = Σ x^(n-1-k)·B_k, here with an index lowered
        for c in monic[1:n]:
            product = tables.product(powers[-1], G)
            powers.append([[x + c * y for x, y in zip(*rows)] for rows in zip(product, powers[0])])
        for k, root in enumerate(roots):
            x = enclosure(root, BITS).at(BITS)
            diagonal = ([B[a][a].ball(observer.point) for B in powers[::-1]] for a in range(n))
            if any(evaluate(balls, x).real_sign * (-1) ** (n - 1 - k) == -s for balls in diagonal):
                roots.insert(0, roots.pop(k))
                pressures = tuple(number(s * y) for y in roots[1:])
                return Stresses(tuple(map(number, roots)), number(-s * root), pressures, ())
        return None


def _first_type(observer: Observer, question: SignTests) -> str:
    """Moves the observer to a point of the first case, if it finds one."""
    first = min(question.possible, key=place_of)
    if (found := question.type_at(observer.point)) != first:
        for point in observer.other_points():
            if question.type_at(point) == first:
                observer.point = point
                return first
    if found is None:
        raise OpenQuestion("cannot decide the Segre type at the point that orders the eigenvalues")
    return found


def _pair(observer: Observer, centre: Deferred, square: Deferred, multiplicity: int) -> list[Root]:
    swing = observer.complex_root(Complex.of(square))
    return [(Complex.of(centre) + x, multiplicity) for x in (swing, -swing)]


def _where_negative(observer: Observer, x: Deferred) -> tuple[Inequality, ...]:
    if observer.patch.signs_of([x]) == {(-1,)}:
        return ()
    known, formula = open_part(observer.patch, x)
    return inequalities({formula: -known})


def _unordered(others: Monic) -> OpenQuestion:
    return OpenQuestion(
        f"the timelike eigenvalue is a root of a polynomial of degree {len(others) - 1} that was "
        "not factored, and no formula in radicals tells which"
    )
