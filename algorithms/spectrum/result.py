"""The spectrum as a result, put together from curves and orbits in one canonical order."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from casbridge.algorithms.lazy import Later
from casbridge.algorithms.results import Checked, Details, File, Question, front_door
from casbridge.algorithms.spectrum.orbit import Orbit
from casbridge.algorithms.spectrum.point import Point, located, names_of, points_of, roots_as_points
from casbridge.backends.errors import Unsupported
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.plain.words import counted
from casbridge.backends.running.choice import run_on_current
from casbridge.backends.values import Domain, Matrix, Polynomial, domain_of

Factors = tuple[tuple[Polynomial, int], ...]

_COMPONENTS = {1: "factor", 2: "curve", 3: "surface"}


@stored("SpectrumSource")
class Source(NamedTuple):
    """The field of the factors, the matrix, and in one variable, where that is known, by how much
    its rank falls at the roots of a factor."""

    domain: Domain
    matrix: Matrix | Later[Matrix] | None = None
    falls: Factors = ()


@stored("Spectrum")
@dataclass(frozen=True, repr=False)
class Spectrum(Checked):
    """Where a polynomial matrix has less than its normal ``rank`` ρ.

    ``points`` holds the isolated solutions, in any number of variables. In full: with d the gcd of
    the ρ×ρ minors, ``regular`` holds the (factor, multiplicity) pairs of d, monic and irreducible
    over the field of the entries. ``singular`` holds the complex common zeros of the minors divided
    by d. In three variables those may include curves: ``residual`` is then the reduced Gröbner
    basis (graded reverse lexicographic) of all polynomials that vanish on the curves, and
    ``singular`` holds the points that are not on them.

    >>> import casbridge
    >>> found = casbridge.common_zeros(["x^3 = x^2"])
    >>> [(point.coordinates, point.multiplicity) for point in found.points]
    [((0,), 2), ((1,), 1)]
    """

    variables: tuple[str, ...]
    rank: int
    regular: Factors
    singular: tuple[Point, ...]
    residual: tuple[Polynomial, ...] = ()
    _source: Source | None = field(default=None, compare=False)
    _role: str = field(default="", compare=False)  # "zeros" or "poles", in a ``ZerosAndPoles``

    @cached_property
    def points(self) -> tuple[Point, ...]:
        """The isolated solutions, in order: in one variable the roots of ``regular``, and in more
        the points of ``singular`` that lie on none of its curves or surfaces."""
        if len(self.variables) > 1:
            return tuple(point for point in self.singular if point.isolated)
        numbers = domain_of([f for f, _ in self.regular]).numbers
        source = self._source or Source(Domain(numbers, self.variables))
        return run_on_current(_roots, source, self.rank, self.regular)

    def plot(self, file: File = None, *, ax: Any = None) -> Any:
        """Draw the real curves and points, or in one variable the complex roots; return the axes.

        The picture is saved to ``file`` if one is given. It needs Matplotlib.
        """
        return front_door().draw(self, file, ax)

    def _headline(self) -> str:
        parts = [counted(len(self.regular), _COMPONENTS[len(self.variables)], "no")]
        command = self._question.command if self._question else None
        if len(self.variables) == 1:
            parts.append(counted(sum(f.degree for f, _ in self.regular), "point", "no"))
        elif command == "multiparameter-eigenvalues":
            parts.append(counted(len(self.points), "isolated eigenvalue", "no"))
        else:
            parts.append(counted(len(self.singular), "singular point", "no"))
        if self.residual:
            parts.append("a residual curve")
        if not self.rank and command in ("common-zeros", "multiparameter-eigenvalues"):
            parts = ["every point is a solution"]
        what = (
            "eigenvalues" if command == "multiparameter-eigenvalues" else f"normal rank {self.rank}"
        )
        return f"{what} in ({', '.join(self.variables)}): {', '.join(parts)}"

    def _details(self) -> Details:
        points = list(map(located, self.points))
        return {"variables": self.variables, "rank": self.rank, **self._parts(), "points": points}

    def _shown_details(self) -> Details:
        roots = [names_of(p)[0] for p in self.points] if len(self.variables) == 1 else []
        return {key: part for key, part in {**self._parts(), "points": roots}.items() if part}

    def _parts(self) -> Details:
        regular = [{"factor": f, "multiplicity": k} for f, k in self.regular]
        return {"regular": regular, "singular": self.singular, "residual": self.residual}

    def _invariant(self) -> object:
        return self


def assemble(
    domain: Domain,
    matrix: Matrix,
    rank: int,
    factors: Iterable[tuple[Polynomial, int]],
    orbits: Sequence[Orbit] = (),
    residual: Sequence[Polynomial] = (),
) -> Spectrum:
    variables, regular = domain.symbols, in_order(factors)
    points = points_of(matrix, variables, rank, [f for f, _ in regular], orbits)
    return Spectrum(variables, rank, regular, points, tuple(residual), Source(domain, matrix))


def in_order(factors: Iterable[tuple[Polynomial, int]]) -> Factors:
    return tuple(sorted(factors, key=lambda pair: (pair[0].degree, str(pair[0]))))


def in_role(question: Question, found: Spectrum, role: str) -> Spectrum:
    return replace(found, _question=question, _role=role)


def matrix_of(found: Spectrum) -> Matrix:
    """The one whose spectrum it is."""
    matrix = found._source.matrix if found._source else None
    if matrix is None:
        raise Unsupported("this result does not hold its input; compute it again")
    return matrix.compute() if isinstance(matrix, Later) else matrix


def role_of(found: Spectrum) -> str:
    return found._role


def _roots(backend: Backend, source: Source, rank: int, regular: Factors) -> tuple[Point, ...]:
    backend.ring(source.domain)  # the kernels will need it, so an engine without it must decline
    K, falls, orbits = backend.field(Domain(source.domain.numbers)), dict(source.falls), []
    for f, multiplicity in regular:
        orbit = Orbit.at(K.poly(f.coefficients()), [K.x])
        orbit.multiplicity = multiplicity
        fall = 1 if 1 in (multiplicity, rank) else falls.get(f)
        orbits.append((orbit, None if fall is None else rank - fall))
    return roots_as_points(orbits, source.matrix, source.domain.symbols[0])
