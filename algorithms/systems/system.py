"""A linear system, whose poles, zeros and hidden modes are computed when first read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from casbridge.algorithms.lazy import Later
from casbridge.algorithms.results import (
    Checked,
    Details,
    File,
    Question,
    front_door,
    generic_note,
    with_widths,
)
from casbridge.algorithms.similarity.blocks import Sizes
from casbridge.algorithms.systems import structure
from casbridge.algorithms.systems.analysis import Analysis, perform
from casbridge.algorithms.systems.interconnection import Connectable
from casbridge.algorithms.systems.structure import Modes, Roots, StateSpace
from casbridge.backends.errors import Undecided
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.plain.words import counted
from casbridge.backends.values import Matrix, Scalar, domain_of
from casbridge.backends.values.display import shown


@stored("LinearSystem")
@dataclass(frozen=True, repr=False, kw_only=True)
class LinearSystem(Checked, Connectable):
    """E·x' = Ax + Bu and y = Cx + Du, with the ``transfer`` matrix C(sE - A)⁻¹B + D.

    ``dt`` is None in continuous time, else the sampling time, or True if that is not given. Poles,
    zeros and modes are (value, partial multiplicities) pairs in the order of ``segre``. A system
    that is given by its transfer matrix has a minimal realization, and so no hidden modes.
    ``generic_in`` names the symbols: the structure may change at special values of them.
    They stand for real numbers, and some may be known to be ``positive``.

    >>> import casbridge
    >>> plant = casbridge.linear_system("[-1 0; 0 2]", "[1; 0]", "[1 1]", "[0]")
    >>> plant.poles, plant.uncontrollable, plant.transfer.tolist()
    (((-1, (1,)),), ((2, (1,)),), [[1/(s + 1)]])
    """

    generic_in: tuple[str, ...]
    _analysis: Analysis

    @property
    def dt(self) -> Scalar | None:
        return self._analysis.dt

    @property
    def variable(self) -> str:
        return self._analysis.variable

    @property
    def positive(self) -> tuple[str, ...]:
        return self._analysis.positive

    @property
    def A(self) -> Matrix:
        return self._analysis.state_space.A

    @property
    def B(self) -> Matrix:
        return self._analysis.state_space.B

    @property
    def C(self) -> Matrix:
        return self._analysis.state_space.C

    @property
    def D(self) -> Matrix:
        return self._analysis.state_space.D

    @property
    def E(self) -> Matrix | None:
        """None for the identity."""
        return self._analysis.state_space.E

    @property
    def rank(self) -> int:
        """The normal rank of the transfer matrix."""
        return self._analysis.zeros.rank

    @property
    def poles(self) -> Roots:
        """The finite poles of the transfer matrix."""
        return self._analysis.poles.roots

    @property
    def zeros(self) -> Roots:
        """The finite (transmission) zeros of the transfer matrix."""
        return self._analysis.zeros.roots

    @property
    def infinite_poles(self) -> Sizes:
        """Their orders, descending; there are none if the transfer matrix is proper."""
        return self._analysis.poles.infinite

    @property
    def infinite_zeros(self) -> Sizes:
        """Their orders, descending: the relative degree, for one input and one output."""
        return self._analysis.zeros.infinite

    @cached_property
    def invariant_zeros(self) -> Roots:
        """Where [A - sE, B; C, D] has less than its normal rank."""
        steps = self._analysis
        return self.zeros if self.is_minimal else steps.run(structure.zeros, steps.given).roots

    @property
    def uncontrollable(self) -> Roots:
        """Where [A - sE, B] loses rank."""
        return self._analysis.hidden[0].roots

    @property
    def unobservable(self) -> Roots:
        """Where [A - sE; C] loses rank."""
        return self._analysis.hidden[1].roots

    @cached_property
    def controllability_indices(self) -> Sizes:
        """The positive right minimal indices of [A - sE, B], descending."""
        steps = self._analysis
        return steps.run(structure.indices, steps.state_space, False, _count(self.uncontrollable))

    @cached_property
    def observability_indices(self) -> Sizes:
        """The positive left minimal indices of [A - sE; C], descending."""
        steps = self._analysis
        return steps.run(structure.indices, steps.state_space, True, _count(self.unobservable))

    @property
    def mcmillan_degree(self) -> int:
        """The number of poles with their multiplicities, the infinite ones too."""
        return _count(self.poles) + sum(self.infinite_poles)

    @property
    def is_minimal(self) -> bool:
        """Whether no system with fewer states has the same transfer matrix."""
        steps = self._analysis
        return isinstance(steps.given, Matrix) or steps.least.A.shape == self.A.shape

    @property
    def is_stable(self) -> bool:
        """Whether the transfer matrix is proper, with its poles in the open left half-plane or,
        in discrete time, the open unit disc. Hidden modes do not count. If the answer depends on
        the symbols, ``Undecided`` is raised with the conditions on them."""
        return _decided(self._analysis.stability, "the system is stable")

    @property
    def is_minimum_phase(self) -> bool:
        """Whether the finite zeros lie in that region."""
        return _decided(self._analysis.phase, "the system is minimum phase")

    @property
    def is_stabilizable(self) -> bool:
        """Whether the uncontrollable modes lie in that region."""
        steps = self._analysis
        return _decided(steps.are_stable(steps.hidden[0]), "the system is stabilizable")

    @property
    def is_detectable(self) -> bool:
        """Whether the unobservable modes lie in that region."""
        steps = self._analysis
        return _decided(steps.are_stable(steps.hidden[1]), "the system is detectable")

    @cached_property
    def transfer(self) -> Matrix:
        steps = self._analysis
        if isinstance(steps.given, Matrix):
            return steps.given
        return steps.run(structure.transfer_matrix, steps.parts, self.variable)

    @cached_property
    def minimal(self) -> LinearSystem:
        """The same transfer matrix from the fewest states; it has an ``E`` only if improper."""
        steps = self._analysis
        return steps.run(linear_system, steps.least, self.variable, self.dt, None, self.positive)

    @cached_property
    def coprime_factors(self) -> tuple[Matrix, Matrix]:
        """Right coprime polynomial matrices (N, D) with transfer = N·D⁻¹; D is in Popov form."""
        return self._analysis.run(structure.coprime_factors, self._analysis.parts, self.variable)

    def to_control(self) -> Any:
        """The system for python-control, rounded to floats: a ``StateSpace`` if it was given as
        one and is proper, else a ``TransferFunction``."""
        steps = self._analysis
        if isinstance(steps.given, Matrix) or len(steps.parts.polynomial) > 1:
            return front_door().for_control(self.transfer, self.variable, self.dt)
        finite = steps.run(structure.without_descriptor, steps.given)
        return front_door().for_control(finite, self.variable, self.dt)

    def plot(self, file: File = None, *, ax: Any = None) -> Any:
        """Draw the pole-zero map with the hidden modes, save it to ``file``, return the axes."""
        return front_door().draw(self, file, ax)

    def _realized(self, given: StateSpace, dt: Scalar | None, positive: Sequence[str]) -> Any:
        return self._analysis.run(linear_system, given, self.variable, dt, None, positive)

    def _headline(self) -> str:
        steps = self._analysis
        outputs, inputs = (steps.given if isinstance(steps.given, Matrix) else self.D).shape
        time = "continuous" if self.dt is None else "discrete"
        step = "" if self.dt is None or self.dt is True else f" (dt = {shown(self.dt)})"
        return (
            f"{time}-time system{step} with {counted(inputs, 'input')}, "
            f"{counted(outputs, 'output')} and McMillan degree {self.mcmillan_degree}"
        )

    def _answer(self) -> dict[str, object]:
        return {
            "poles": _listed(self.poles),
            "zeros": _listed(self.zeros),
            "infinite_poles": self.infinite_poles,
            "infinite_zeros": self.infinite_zeros,
            "uncontrollable": _listed(self.uncontrollable),
            "unobservable": _listed(self.unobservable),
            "invariant_zeros": _listed(self.invariant_zeros),
        }

    def _shown_details(self) -> Details:
        steps = self._analysis
        parts = {
            key: part for key, part in self._answer().items() if part or key in ("poles", "zeros")
        }
        if self.invariant_zeros == self.zeros:
            parts.pop("invariant_zeros", None)
        for key, verdict in (("stable", steps.stability), ("minimum_phase", steps.phase)):
            parts[key] = (
                f"where {verdict.partition(';')[0]}" if isinstance(verdict, str) else verdict
            )
        return {
            **parts,
            "minimal": self.is_minimal,
            **steps.warning(),
            **generic_note(self.generic_in),
        }

    def _details(self) -> Details:
        steps = self._analysis
        verdicts = {"is_stable": steps.stability, "is_minimum_phase": steps.phase}
        verdicts |= zip(("is_stabilizable", "is_detectable"), map(steps.are_stable, steps.hidden))
        return {
            "dt": self.dt,
            "variable": self.variable,
            "rank": self.rank,
            **self._answer(),
            "controllability_indices": self.controllability_indices,
            "observability_indices": self.observability_indices,
            "mcmillan_degree": self.mcmillan_degree,
            "is_minimal": self.is_minimal,
            **{key: None if isinstance(x, str) else x for key, x in verdicts.items()},
            **generic_note(self.generic_in),
        }

    def _witnesses(self) -> Details:
        return {"transfer": self.transfer}

    def _invariant(self) -> object:
        return self._details(), self.transfer


def linear_system(
    backend: Backend,
    given: StateSpace | Matrix,
    variable: str,
    dt: Scalar | None,
    denominators: Matrix | None = None,
    positive: Sequence[str] = (),
) -> LinearSystem:
    domain = domain_of(
        *([given] if isinstance(given, Matrix) else (M for M in given if M is not None))
    )
    symbols = tuple(name for name in domain.symbols if name != variable)
    backend.field(replace(domain, symbols=symbols))  # an engine without it must decline now
    symbols = tuple(name for name in domain.parameters if name != variable)
    positive = tuple(name for name in symbols if name in positive)
    if isinstance(given, StateSpace) and given.E is not None:
        structure.without_descriptor(backend, given)  # refuses a singular pencil
    return LinearSystem(
        generic_in=symbols,
        _analysis=Analysis(given, variable, dt, positive, Later(backend, perform), denominators),
        _question=question_for(given, variable, dt, positive),
    )


def question_for(
    given: StateSpace | Matrix, variable: str, dt: Scalar | None, positive: Sequence[str]
) -> Question:
    options = {"dt": dt or 0, "variable": variable, "positive": ", ".join(positive) or None}
    if isinstance(given, Matrix):
        return Question("linear-system", (given,), options)
    return Question("linear-system", with_widths(given[:4]), {**options, "E": given.E})


def given_as(system: LinearSystem) -> StateSpace | Matrix:
    return system._analysis.given


def analysis_of(system: LinearSystem) -> Analysis:
    return system._analysis


def factors_of(system: LinearSystem) -> tuple[Modes, Modes]:
    """The zeros and the poles, with their irreducible factors."""
    return system._analysis.zeros, system._analysis.poles


def _decided(verdict: bool | str, claim: str) -> bool:
    if isinstance(verdict, str):
        values = "values" if "conj(" in verdict else "real values"
        raise Undecided(f"{claim} just for those {values} of the symbols with {verdict}")
    return verdict


def _count(roots: Roots) -> int:
    return sum(sum(sizes) for _, sizes in roots)


def _listed(roots: Roots) -> list[Details]:
    return [{"value": x, "sizes": sizes} for x, sizes in roots]
