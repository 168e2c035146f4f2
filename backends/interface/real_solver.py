"""The capability of deciding sign conditions in any number of real variables."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import NamedTuple, Protocol

from casbridge.backends.plain.sign_formulas import Formula


class Isolated(NamedTuple):
    """Real root ``position`` of an integer polynomial, constant term first. It may be reducible."""

    polynomial: tuple[int, ...]
    position: int


class RealSolver(Protocol):
    """``effort`` bounds the work of a call, in seconds of a usual machine. Past it, the call raises
    ``Undecided``."""

    def point(
        self, formula: Formula, names: Sequence[str], effort: float, whole: Collection[str] = ()
    ) -> list[Fraction | Isolated] | None:
        """Values of the names at which the formula holds, with integers for those that are
        ``whole``; None if there are none."""

    def takes_an_interval(self, formula: Formula, name: str, effort: float) -> bool:
        """Whether this variable has infinitely many values at the formula's points."""
