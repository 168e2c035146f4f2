"""An allowed point at which a formula holds, or the proof that there is none."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import islice, product
from random import Random

from casbridge.backends.errors import Undecided
from casbridge.backends.generic.semialgebraic.algebra import Algebra
from casbridge.backends.generic.semialgebraic.cells import Cells
from casbridge.backends.generic.semialgebraic.points import Point
from casbridge.backends.generic.semialgebraic.space import Space
from casbridge.backends.interface import Backend
from casbridge.backends.interface.real_solver import RealSolver
from casbridge.backends.plain.real_roots import RealRoot, separated
from casbridge.backends.plain.sign_formulas import FALSE, TRUE, Formula, all_of, factors_in
from casbridge.backends.values import Scalar
from casbridge.backends.values.services import services
from casbridge.backends.values.symbols import NONNEGATIVE, Signs

_SMALL = tuple(
    map(Fraction, ("0", "1", "-1", "2", "-2", "1/2", "-1/2", "3", "-3", "1/3", "5", ".1", "10"))
)
_MOST_SOLVED_TERMS = 3000
_SECONDS_FOR_A_SIGN, _PROBES_FOR_A_SIGN = 2, 16


class Search:
    """``known`` has the allowed points that it has met, starting with ``probes`` small ones."""

    def __init__(self, algebra: Algebra, probes: int) -> None:
        self.algebra, self.space, self._probes = algebra, algebra.space, probes
        self.cells = Cells(algebra) if len(self.space.coordinates) <= 2 else None

    @cached_property
    def known(self) -> list[Point]:
        allowed = (
            p
            for p in islice(self._small_points(), 4 * self._probes)
            if p.holds(self.algebra.domain)
        )
        return sorted(islice(allowed, self._probes), key=lambda point: point.height)

    @cached_property
    def solver(self) -> RealSolver:
        if (solver := services.real_solver()) is None:
            raise Undecided("more than two real symbols need Z3; install z3-solver")
        return solver

    def find(self, formula: Formula) -> Point | None:
        if formula == FALSE:
            return None
        if point := next((p for p in self.known if p.holds(formula)), None):
            return point
        if self.cells is None:
            return self.solve(formula)
        return next((p for p, _ in self.cells.every(factors_in(formula)) if p.holds(formula)), None)

    def solve(
        self, formula: Formula, share: float = 1 / 4, whole: Collection[str] = ()
    ) -> Point | None:
        """By the solver alone, which gets this share of all the time."""
        algebra, variables = self.algebra, self.space.variables
        claim = all_of([algebra.domain, algebra.definitions, formula])
        if sum(len(f.terms) for f in factors_in(claim)) > _MOST_SOLVED_TERMS:
            raise Undecided("the conditions are too long to solve")
        effort = min(algebra.spend(), algebra.seconds * share)
        names = [*self.space.coordinates, *(n for n, v in variables.items() if v.kind == "sin")]
        if (values := self.solver.point(claim, names, effort, whole)) is None:
            return None
        found: dict[str, Fraction | RealRoot] = {}
        sides = {}
        for name, x in zip(names, values):
            own = (
                x if isinstance(x, Fraction) else separated(algebra.roots(x.polynomial))[x.position]
            )
            if variables[name].kind == "sin":
                sides[name] = -1 if (own if isinstance(own, Fraction) else own.low) < 0 else 1
            else:
                found[name] = own
        point = Point(self.space, found, sides)
        if not point.holds(all_of([algebra.domain, formula])):
            raise Undecided("Z3 gave a point that does not satisfy the conditions")
        self.known.append(point)
        return point

    def _small_points(self) -> Iterator[Point]:
        """Seeded. Few values at first, so that many lie on boundaries."""
        names, random = self.space.coordinates, Random(0)
        sines = [name for name, v in self.space.variables.items() if v.kind == "sin"]
        positive = [x for x in _SMALL if x > 0]
        grid = (
            product(_SMALL[:3], repeat=len(names))
            if len(names) <= 4
            else [(_SMALL[0],) * len(names)]
        )
        pools = (_SMALL[:2], _SMALL[:3], _SMALL[:5], _SMALL, positive, positive[:3])
        drawn = (tuple(random.choices(pools[k % 6], k=len(names))) for k in range(8 * self._probes))
        for values in dict.fromkeys([*grid, *drawn]):
            yield Point(
                self.space, dict(zip(names, values)), {s: random.choice((1, -1)) for s in sines}
            )


def signs_taken(backend: Backend, x: Scalar, among: Signs) -> Signs:
    """Those that a real value may have at an allowed point. One stays unless it is ruled out."""
    try:
        space = Space([x])
        pieces = space.pieces([x])
        algebra = Algebra(backend, space, _SECONDS_FOR_A_SIGN)
        search = Search(algebra, _PROBES_FOR_A_SIGN)
        conditions = {
            s: algebra.condition(pieces, frozenset({s})) for s in (1, -1, 0) if s in among
        }
        gaps = [
            algebra.variable(n) ** 4 - algebra.variable(n) ** 2 for n in space.declared("integer")
        ]
        whole = [algebra.has_sign(f, NONNEGATIVE) for f in gaps]  # no integer lies next to 0
    except Undecided:
        return among
    found: set[int] = set()
    for s, condition in conditions.items():
        with suppress(Undecided):
            is_between = (
                len(found) == 2 and algebra.domain == TRUE and not any(p.poles for p in pieces)
            )
            if not is_between and not search.find(all_of([condition, *whole])):
                continue
        found.add(s)
    return frozenset(found) or among
