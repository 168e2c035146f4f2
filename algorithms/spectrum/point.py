"""A point of a spectrum, and putting the points of several orbits in order."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, cmp_to_key

from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.results import Details, Result
from casbridge.algorithms.spectrum.conjugates import SMALL_DEGREE, Conjugates, Coordinates, Kernel
from casbridge.algorithms.spectrum.multiplicity import LocalRings
from casbridge.algorithms.spectrum.orbit import Coefficients, Orbit
from casbridge.backends.errors import Undecided, Unsupported
from casbridge.backends.interface import Field, Fields
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Domain, Matrix, Polynomial
from casbridge.backends.values.algebraic import compare
from casbridge.backends.values.polynomial import terms_in


@stored("EquationKernel")
class _EquationKernel:
    """That of one equation of a multiparameter problem, on a whole orbit."""

    residues: Lazy[list[list[Coefficients]]] = Lazy()

    def __init__(self, residues: Kernel) -> None:
        self.residues = residues


@stored("Point")
@dataclass(frozen=True, repr=False, eq=False)
class Point(Result):
    """A point p at which the matrix F has the lower ``rank``, so that F(p)·``kernel`` = 0. It is
    ``isolated`` if it lies on no curve or surface of the regular spectrum.

    The ``coordinates`` are in the order of the variables. They, the kernel and the multiplicity
    are computed when first read.

    >>> import casbridge
    >>> (point,) = casbridge.common_zeros(["y = x^2", "y = 0"]).points
    >>> point.coordinates, point.multiplicity
    ((0, 0), 2)
    """

    isolated: bool
    _known_rank: int | None
    _conjugates: Conjugates
    _index: int
    _known_multiplicity: int | None = None
    _local_rings: LocalRings | None = None
    _equations: tuple[_EquationKernel, ...] = ()

    @property
    def coordinates(self) -> Coordinates:
        return self._conjugates.coordinates(self._index)

    @property
    def rank(self) -> int:
        return self._conjugates.rank if self._known_rank is None else self._known_rank

    @property
    def multiplicity(self) -> int | None:
        """The dimension of the local ring modulo the ρ×ρ minors: the number of solutions that have
        come together here. None if the point is not ``isolated``, where it is infinite."""
        if not self.isolated:
            return None
        if self._known_multiplicity is not None:
            return self._known_multiplicity
        if self._local_rings is None:
            raise Unsupported("this result was stored without multiplicities; compute it again")
        return self._local_rings.dimension(self._conjugates)

    @cached_property
    def kernel(self) -> Matrix:
        """Its columns are a basis of the null space here."""
        return self._conjugates.kernel(self._index)

    @cached_property
    def vectors(self) -> tuple[Matrix, ...]:
        """For each equation W·x = 0 of a multiparameter problem, a basis of its solutions here, as
        columns. Any other spectrum has one equation, and this is its ``kernel``."""
        at = self._conjugates.matrix_at
        return tuple(at(W.residues, self._index) for W in self._equations) or (self.kernel,)

    @property
    def is_real(self) -> bool:
        if (
            self._conjugates.degree > SMALL_DEGREE
            and not self._conjugates.name(self._index, 0).is_real
        ):
            return False
        return all(x.is_real for x in names_of(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Point) and self._invariant() == other._invariant()

    def __hash__(self) -> int:
        return hash(self._invariant())

    def _headline(self) -> str:
        return "isolated point" if self.isolated else "point on the regular spectrum"

    def _details(self) -> Details:
        # In a field of high degree the text of one kernel runs to megabytes.
        is_short = self._conjugates.degree <= SMALL_DEGREE
        return {
            **located(self),
            "rank": self.rank,
            "isolated": self.isolated,
            "kernel": self.kernel if is_short else None,
            **({"vectors": self.vectors if is_short else None} if self._equations else {}),
        }

    def _shown_details(self) -> Details:
        shown = {key: x for key, x in located(self).items() if x not in (None, 1)}
        if self._equations:
            return shown if self.isolated else {**shown, "isolated": False}
        return {**shown, "rank": self.rank, "isolated": self.isolated}

    def _invariant(self) -> object:
        return names_of(self), self.rank, self.isolated


def names_of(point: Point) -> Coordinates:
    """The coordinates, each as a root of its own minimal polynomial."""
    conjugates, index = place_of(point)
    return tuple(conjugates.name(index, k) for k in range(conjugates.dimension))


def place_of(point: Point) -> tuple[Conjugates, int]:
    return point._conjugates, point._index


def located(point: Point) -> Details:
    """The coordinates, and the multiplicity or None."""
    multiplicity = None
    with suppress(Undecided, Unsupported):
        multiplicity = point.multiplicity
    return {"coordinates": names_of(point), "multiplicity": multiplicity}


def points_of(
    matrix: Matrix,
    variables: tuple[str, ...],
    rank: int,
    curves: Sequence[Polynomial],
    orbits: Sequence[Orbit],
) -> tuple[Point, ...]:
    """An orbit may be given twice, if both the row space and the column space degenerate there."""
    if not orbits:
        return ()
    K, points = Field.of(orbits[0].modulus), []
    rings = LocalRings(K.backend, matrix, Domain(K.domain.numbers, variables))
    for orbit in orbits:
        isolated = all(orbit.value(terms_in(f, variables)) for f in curves)
        # Where the rank falls by two or more, every minor of order ρ has a zero gradient.
        known_rank = rank - 1 if rank == 1 or (isolated and orbit.smooth) else None
        conjugates = Conjugates(orbit, matrix, variables)
        points += [
            Point(isolated, known_rank, conjugates, k, orbit.multiplicity, rings)
            for k in range(conjugates.degree)
        ]
    distinct: list[Point] = []
    for point in in_order(points):
        if distinct and not _compare(distinct[-1], point):
            distinct[-1] = replace(point, _known_rank=None, _known_multiplicity=None)
        else:
            distinct.append(point)
    return tuple(distinct)


def roots_as_points(
    orbits: Sequence[tuple[Orbit, int | None]], matrix: Matrix | Later[Matrix] | None, variable: str
) -> tuple[Point, ...]:
    """In one variable. Each orbit comes with the rank there, if that is known."""
    points = [
        Point(True, rank, conjugates, k, orbit.multiplicity)
        for orbit, rank in orbits
        for conjugates in [Conjugates(orbit, matrix, [variable])]
        for k in range(conjugates.degree)
    ]
    return tuple(in_order(points))


def with_equations(
    backend: Fields, points: Sequence[Point], matrices: Sequence[Matrix], variables: Sequence[str]
) -> tuple[Point, ...]:
    """The points, with the null spaces of these matrices for their ``vectors``."""
    kernels = {
        orbit: tuple(_EquationKernel(orbit.kernel_of(backend, W, variables)) for W in matrices)
        for orbit in {point._conjugates for point in points}
    }
    return tuple(replace(point, _equations=kernels[point._conjugates]) for point in points)


def in_order(points: Sequence[Point]) -> list[Point]:
    """Sorted by the first coordinate, then by the next, in the order of all algebraic numbers."""
    return sorted(points, key=cmp_to_key(_compare))


def _compare(p: Point, q: Point) -> int:
    (a, j), (b, k) = place_of(p), place_of(q)
    if a is b and a.is_in_order:
        return j - k
    verdicts = (compare(a.name(j, place), b.name(k, place)) for place in range(a.dimension))
    return next(filter(None, verdicts), 0)
