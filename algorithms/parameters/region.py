"""A set of values of the symbols, as a result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from casbridge.algorithms.layout import Written
from casbridge.algorithms.lazy import Lazy
from casbridge.algorithms.parameters.writing import Writer
from casbridge.algorithms.results import Details, Result, front_door
from casbridge.backends.errors import InputError, Undecided
from casbridge.backends.generic.semialgebraic.points import GivenPoint
from casbridge.backends.generic.semialgebraic.space import Space
from casbridge.backends.plain.sign_formulas import TRUE, Formula
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Scalar, simplest
from casbridge.backends.values.display import LatexDisplay, TerminalDisplay, displayed, shown
from casbridge.backends.values.functions import unknowns_in
from casbridge.backends.values.signs import holds, is_real
from casbridge.backends.values.substitution import substitute
from casbridge.backends.values.symbols import Condition, facts_of, is_complex

Values = dict[str, Scalar]


@stored("Region")
@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Region(Result):
    """A set of allowed values of the ``symbols``. Its ``bool`` says that it is not empty.

    ``sample`` is one point, with rational values if the region has an interior, and None if it is
    empty. ``points`` has them all if they are finitely many, and is None if not.

    >>> import casbridge as cb
    >>> definite = cb.cases(cb.inertia, "[1 a; a 4]").where((2, 0, 0))
    >>> definite, definite.contains(a="sqrt(3)"), definite.sample, definite.to_sympy()
    (-2 < a < 2, True, {'a': 0}, Interval.open(-2, 2))
    """

    sample: Lazy[Values | None] = Lazy()
    points: Lazy[tuple[Values, ...] | None] = Lazy()
    _space: Space
    _allowed: Formula
    _formula: Formula  # which is right at the allowed points
    _is_inhabited: bool | None  # None if that is not known
    _is_whole: bool = False
    _idle: frozenset[str] = frozenset()  # further names that a point may have

    @property
    def symbols(self) -> tuple[str, ...]:
        return tuple(self._space.symbols)

    def __bool__(self) -> bool:
        if self._is_inhabited is None:
            raise Undecided(f"cannot tell whether this holds anywhere: {self}")
        return self._is_inhabited

    def contains(self, values: Mapping[Any, object] | None = None, /, **named: object) -> bool:
        """Whether it holds this point. A value is an exact number, or text such as "pi/3"."""
        idle = self._idle - self._space.symbols.keys()
        given = {
            name: x for name, x in {**(values or {}), **named}.items() if str(name) not in idle
        }
        return has_point(self, read_point(self._space, given))

    def to_sympy(self) -> Any:
        """A set for one real symbol, and a condition for several."""
        return front_door().for_sympy(self._space, self._allowed, self._formula)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Region) and self._invariant() == other._invariant()

    def __hash__(self) -> int:
        return hash(self._formula)

    def __repr__(self) -> str:
        return self._headline()

    def _repr_latex_(self) -> str:
        display = LatexDisplay()
        parts = [Conditions(self).laid_out(display), *display.legend()]
        return "$\\displaystyle " + r",\quad ".join(parts) + "$"

    def _headline(self) -> str:
        return self._text

    @cached_property
    def _text(self) -> str:
        def write(display: TerminalDisplay) -> str:
            text = Conditions(self).laid_out(display)
            return "\n".join([text, *(f"where {line}" for line in display.legend())])

        return displayed(write)

    def _details(self) -> Details:
        return {"condition": self._text, "sample": self.sample if self._is_inhabited else None}

    def _shown_details(self) -> Details:
        return {}

    def _invariant(self) -> object:
        return self.symbols, self._allowed, self._formula


@dataclass(frozen=True)
class Conditions(Written):
    """A region as a shown detail of another result."""

    region: Region

    def laid_out(self, display: TerminalDisplay) -> str:
        writer = Writer(self.region._space, display, [self.region._formula])
        return writer.lines([writer.write(self.region._formula)])


def formula_of(region: Region) -> Formula:
    return region._formula


def space_of(region: Region) -> Space:
    return region._space


def allowed_of(region: Region) -> Formula:
    return region._allowed


def is_everywhere(region: Region) -> bool:
    """Whether it is known to hold every allowed point."""
    return region._formula == TRUE or region._is_whole


def read_point(space: Space, values: Mapping[Any, object]) -> Values:
    given = {str(name): x for name, x in values.items()}
    if unknown := sorted(given.keys() - space.symbols.keys()):
        known = f"the symbols are {', '.join(space.symbols)}" if space.symbols else "there is none"
        raise InputError(f"{unknown[0]} is not a symbol here; {known}")
    if missing := [name for name in space.symbols if name not in given]:
        raise InputError(f"give a value for {', '.join(missing)} too")
    point = {}
    for name, value in given.items():
        try:
            point[name] = simplest(front_door().read_scalar(value))
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        if unknowns_in(point[name]):
            raise InputError(f"{name} must be a number, not {shown(point[name])}")
    return point


def is_allowed(space: Space, allowed: Formula, point: GivenPoint) -> bool:
    for text, name in space.symbols.items():
        x, facts = point.given[text], facts_of(name)
        if not is_complex(name) and not _is_certain(is_real(x), x):
            return False
        if "imaginary" in facts and x + x.conjugate() != 0:
            return False
        if "rational" in facts and not isinstance(x, int if "integer" in facts else int | Fraction):
            return False
    if not point.holds(allowed):
        return False
    for condition in () if space.is_exact else space.record.inequalities():
        value = substitute(condition.value, point.given)
        if not _is_certain(holds(Condition(value, condition.relation)), value):
            return False
    return True


def has_point(region: Region, values: Values) -> bool:
    point = GivenPoint(region._space, values)
    return is_allowed(region._space, region._allowed, point) and point.holds(region._formula)


def _is_certain(verdict: bool | None, x: Scalar) -> bool:
    if verdict is None:
        raise Undecided(f"cannot find the sign of {shown(x)}")
    return verdict
