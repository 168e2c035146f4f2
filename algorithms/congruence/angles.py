"""Unitoids, the matrices that P*AP can make diagonal, and their canonical angles."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Self

from casbridge.algorithms.congruence.angle import Angle
from casbridge.algorithms.congruence.canonical import recognised
from casbridge.algorithms.congruence.kinds import in_engine, refuse_symbols
from casbridge.algorithms.congruence.rotation import Rotation
from casbridge.algorithms.congruence.singular_part import Splitting
from casbridge.algorithms.congruence.summands import summands
from casbridge.algorithms.results import Details, File, Question, Verifiable, answering, front_door
from casbridge.backends.errors import InputError
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.plain.words import counted
from casbridge.backends.values import AlgebraicNumber, Matrix


@stored("CanonicalAngles")
class CanonicalAngles(Verifiable, tuple[Angle, ...]):
    """A tuple of angles, ascending and repeated by multiplicity.

    A singular unitoid also has ``nullity`` zeros on its diagonal, which have no angle.

    >>> import casbridge
    >>> angles = casbridge.canonical_angles("[2 0 0; 0 0 0; 0 0 -1]")
    >>> [angle.point for angle in angles], angles.nullity
    ([1, -1], 1)
    """

    _nullity: int

    def __new__(
        cls, angles: Iterable[Angle], nullity: int = 0, matrix: Matrix | None = None
    ) -> Self:
        self = super().__new__(cls, angles)
        self._nullity = nullity
        return self if matrix is None else answering(Question("canonical-angles", (matrix,)), self)

    @property
    def nullity(self) -> int:
        return self._nullity

    def plot(self, file: File = None, *, ax: Any = None) -> Any:
        """Draw the angles on the unit circle, over the fan of ``sector_test``; returns the axes."""
        return front_door().draw(self, file, ax)

    def _headline(self) -> str:
        return counted(len(self), "canonical angle")

    def _details(self) -> Details:
        angles = [{"radians": float(angle), "point": angle.point} for angle in self]
        return {"angles": angles, "nullity": self.nullity}

    def _shown_details(self) -> Details:
        angles = [{"radians": f"{float(angle):.10g}", "point": angle.point} for angle in self]
        return {key: x for key, x in {"angles": angles, "nullity": self.nullity}.items() if x}

    def _invariant(self) -> object:
        return tuple(self), self.nullity


class _Summand:
    """A diagonal block. One that is λΔ with an irrational λ is taken as it stands."""

    def __init__(self, backend: Backend, matrix: Matrix) -> None:
        self._known = recognised(matrix, True)
        self.sizes: tuple[int, ...] = ()
        if not self._known:
            splitting = Splitting(in_engine(backend, matrix, star=True, with_i=True)[0], True)
            self.sizes, self._rotation = splitting.sizes, Rotation([splitting.regular])

    def why_not_unitoid(self) -> str | None:
        if self.sizes and self.sizes[0] > 1:
            return f"its singular part has a Jordan block of size {self.sizes[0]}"
        if self._known:
            kind, size, _ = self._known[0]
            return f"its canonical form has a block {kind} of size {size}" if size > 1 else None
        (pencil,) = self._rotation.pencils
        if (size := max((sizes[0] for _, sizes in pencil.structure), default=1)) > 1:
            return f"its cosquare has a Jordan block of size {size}"
        if outside := sum(len(family.nonreal) * len(family.sizes) for family in pencil.families):
            return f"its cosquare has {outside} eigenvalues off the unit circle"
        return None

    def points(self) -> list[AlgebraicNumber]:
        if self._known:
            return [point for _, _, point in self._known if point is not None]
        return [point for point, _ in self._rotation.circle_blocks(*self._rotation.pencils)]


def is_unitoid(backend: Backend, matrix: Matrix) -> bool:
    refuse_symbols("being a unitoid", matrix)
    return not any(_Summand(backend, part).why_not_unitoid() for part, _ in summands(matrix))


def canonical_angles(backend: Backend, matrix: Matrix) -> CanonicalAngles:
    refuse_symbols("being a unitoid", matrix)
    points: list[AlgebraicNumber] = []
    for part, copies in summands(matrix):
        summand = _Summand(backend, part)
        if reason := summand.why_not_unitoid():
            raise InputError(
                f"A is not a unitoid, so it has no canonical angles: {reason}; "
                "congruence_form describes any square matrix"
            )
        points += summand.points() * copies
    return CanonicalAngles(sorted(map(Angle, points)), matrix.shape[0] - len(points))
