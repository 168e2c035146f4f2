"""The steps from a system as it was given to its structure, each taken once and when needed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from casbridge.algorithms.lazy import Later
from casbridge.algorithms.polynomial.determinantal import has_few_minors
from casbridge.algorithms.results import Details
from casbridge.algorithms.systems import structure
from casbridge.algorithms.systems.lyapunov import proven_stability
from casbridge.algorithms.systems.stability import are_stable
from casbridge.algorithms.systems.structure import Modes, Parts, StateSpace
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, Scalar

T = TypeVar("T")


@stored("SystemAnalysis")
@dataclass(frozen=True)
class Analysis:
    """A verdict is True, False, or the conditions on the symbols as text."""

    given: StateSpace | Matrix
    variable: str
    dt: Scalar | None
    positive: tuple[str, ...]
    engine: Later[Any] = field(compare=False)  # of ``perform``
    denominators: Matrix | None = field(compare=False)  # as they were before any cancelling

    def run(self, job: Callable[..., T], *args: object) -> T:
        result: T = self.engine.compute(job, *args)
        return result

    def postpone(self, warning: Callable[[], None]) -> None:
        """Give a warning that needs the poles and zeros when they are first asked for."""
        vars(self)["_warning"] = warning

    def _give_warning(self) -> None:
        if warning := vars(self).pop("_warning", None):
            warning()

    @cached_property
    def parts(self) -> Parts:
        if isinstance(self.given, Matrix):
            return self.run(structure.parts_of_transfer, self.given, self.variable)
        return self.run(structure.kalman_parts, self.given)

    @cached_property
    def least(self) -> StateSpace:
        A, B, C, (D, *improper), *_ = self.parts
        return self.run(structure.minimal_form, self.parts) if improper else StateSpace(A, B, C, D)

    @property
    def state_space(self) -> StateSpace:
        return self.least if isinstance(self.given, Matrix) else self.given

    @cached_property
    def by_minors(self) -> tuple[Modes, Modes] | None:
        """A realization of a transfer matrix has far longer numbers than its minors."""
        if isinstance(self.given, Matrix) and has_few_minors(self.given.shape):
            return self.run(structure.poles_and_zeros, self.given, self.variable)
        return None

    @cached_property
    def poles(self) -> Modes:
        self._give_warning()
        return self.by_minors[0] if self.by_minors else self.run(structure.poles, self.parts)

    @cached_property
    def zeros(self) -> Modes:
        self._give_warning()
        return self.by_minors[1] if self.by_minors else self.run(structure.zeros, self.least)

    @cached_property
    def hidden(self) -> tuple[Modes, ...]:
        if isinstance(self.given, Matrix):
            return Modes(), Modes()
        operators = self.parts.uncontrollable, self.parts.unobservable
        return tuple(self.run(structure.modes, operator) for operator in operators)

    @cached_property
    def stability(self) -> bool | str:
        if isinstance(self.given, StateSpace):
            A, *_, E = self.given
            verdict = proven_stability(A, self.dt is not None, E)
            if not verdict and (E is not None or self.parts.A.shape != A.shape):
                is_proper = len(self.parts.polynomial) == 1  # hidden modes do not count
                verdict = is_proper and proven_stability(self.parts.A, self.dt is not None)
            if verdict is not None:
                return verdict
        return not self.poles.infinite and self.are_stable(self.poles)

    @cached_property
    def phase(self) -> bool | str:
        return self.are_stable(self.zeros)

    def are_stable(self, *modes: Modes) -> bool | str:
        factors = [f for some in modes for f, _ in some.factors]
        return self.run(are_stable, factors, self.dt is not None, self.positive)

    def warning(self) -> Details:
        hidden, what = self.hidden, "hidden mode"
        if self.denominators is not None:
            given = self.given, self.denominators, self.variable
            hidden, what = (self.run(structure.cancelled, *given),), "cancelled pole"
        verdict = self.are_stable(*hidden)
        if verdict is True:
            return {}
        unless = f" unless {verdict}" if verdict else ""
        return {"warning": f"a {what} is unstable{unless}; the transfer matrix does not show it"}


@stored("perform")
def perform(backend: Backend, job: Callable[..., T], *args: object) -> T:
    return job(backend, *args)
