"""The answer at every allowed value of the symbols, as a result."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, overload

from casbridge.algorithms.layout import Written, invariant
from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.linear.results import Solution
from casbridge.algorithms.parameters.describing import length_of
from casbridge.algorithms.parameters.exploring import UNDEFINED
from casbridge.algorithms.parameters.landmarks import Landmark
from casbridge.algorithms.parameters.region import (
    Region,
    allowed_of,
    formula_of,
    is_allowed,
    read_point,
    space_of,
)
from casbridge.algorithms.parameters.writing import Writer, scope_of
from casbridge.algorithms.results import Checked, Details, File, Result, front_door
from casbridge.algorithms.similarity.blocks import by_multiplicity
from casbridge.backends.errors import InputError
from casbridge.backends.generic.semialgebraic.points import GivenPoint
from casbridge.backends.plain.sign_formulas import FALSE, And, Formula, Sign
from casbridge.backends.plain.stored import stored
from casbridge.backends.plain.words import counted
from casbridge.backends.values.display import TerminalDisplay

# Past these lengths, a case is "everywhere else": an involved one, and a plain one.
_SHORT, _LONG = 4, 20
_ANSWERS = {
    "stability": ("stable", "marginal", "unstable"),
    **dict.fromkeys(("is_diagonalizable", "similar", "congruent"), (True, False)),
}


def in_words(function: str, answer: Any) -> str:
    if isinstance(answer, str):
        return answer
    match function:
        case "rank":
            return f"rank {answer}"
        case "solve" if answer is None:
            return "no solution"
        case "solve":
            return {0: "one solution", 1: "a line of solutions", 2: "a plane of solutions"}.get(
                answer, f"solutions of dimension {answer}"
            )
        case "segre":
            symbol = "[" + "".join(f"({' '.join(map(str, sizes))})" for sizes in answer) + "]"
            return symbol + ", defective" * any(sizes[0] > 1 for sizes in answer)
        case "inertia":
            positive, negative, zero = answer
            kind = f"{'positive' if positive else 'negative'} {'semi' * bool(zero)}definite"
            return f"{answer}, " + (
                "indefinite" if positive and negative else kind if positive or negative else "zero"
            )
        case "count_real_eigenvalues":
            return counted(answer, "real eigenvalue") if answer else "no real eigenvalue"
    return "not " * (not answer) + function.removeprefix("is_")


@stored("Case")
@dataclass(frozen=True, repr=False, kw_only=True)
class Case(Result):
    """One ``answer``, and the ``Region`` ``where`` it holds. A case of ``solve`` that comes from
    ``Cases.at`` has a ``solution`` in the symbols, which is valid at that point.

    >>> import casbridge as cb
    >>> case = cb.cases(cb.solve, "[a 1; 1 a]", "[1; 1]").at(a=3)
    >>> case.answer, case.where, case.solution.particular.tolist()
    (0, a ≠ ±1, [[1/(a + 1)], [1/(a + 1)]])
    """

    answer: Any
    where: Region
    solution: Lazy[Solution | None] = Lazy()
    _function: str

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Case) and self._invariant() == other._invariant()

    def __hash__(self) -> int:
        return hash(self.answer)

    def _headline(self) -> str:
        return f"{in_words(self._function, self.answer)}: {self.where}"

    def _details(self) -> Details:
        return {"answer": self.answer, "where": self.where}

    def _shown_details(self) -> Details:
        return {}

    def _invariant(self) -> object:
        return self.answer, invariant(self.where)


@stored("Cases")
@dataclass(frozen=True, repr=False, kw_only=True)
class Cases(Checked, Sequence[Case]):
    """A ``Case`` for each answer that occurs, those of full dimension first. They are disjoint, and
    cover all allowed values of the ``symbols`` but the region ``undefined``.

    >>> import casbridge as cb
    >>> found = cb.cases(cb.rank, "[a 1; 1 a]")
    >>> [case.answer for case in found], found.where(1).points, found.at(a="1/2").answer
    ([2, 1], ({'a': -1}, {'a': 1}), 2)
    """

    undefined: Region
    _cases: tuple[Case, ...]
    _function: str
    _landmarks: tuple[Landmark, ...] = field(default=(), compare=False)
    _wide: int  # how many have full dimension
    _solving: Later[Solution] | None = field(default=None, compare=False)  # given the point

    @property
    def symbols(self) -> tuple[str, ...]:
        return self.undefined.symbols

    def __len__(self) -> int:
        return len(self._cases)

    def __iter__(self) -> Iterator[Case]:
        return iter(self._cases)

    @overload
    def __getitem__(self, index: int) -> Case: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Case]: ...
    def __getitem__(self, index: int | slice) -> Case | Sequence[Case]:
        return self._cases[index]

    def at(self, values: Mapping[Any, object] | None = None, /, **named: object) -> Case:
        """The case that holds this point. A value is an exact number, or text such as "pi/3"."""
        space = space_of(self.undefined)
        point = GivenPoint(space, given := read_point(space, {**(values or {}), **named}))
        place = ", ".join(f"{name} = {x}" for name, x in given.items())
        if not is_allowed(space, allowed_of(self.undefined), point):
            raise InputError(f"{place} is not allowed: {scope_of(space) or 'the symbols are real'}")
        for case in self:
            if point.holds(formula_of(case.where)):
                return replace(case, solution=self._solving and self._solving.given(given))  # type: ignore[arg-type]
        fault = "is not Hermitian, or " * (self._function in ("inertia", "congruent"))
        raise InputError(f"at {place}, the matrix {fault}has an entry without a value")

    def where(self, answer: object) -> Region:
        """The region of this answer, which is empty if it never occurs."""
        wanted = _as_tuples(answer)
        if (
            self._function == "segre"
            and isinstance(wanted, tuple)
            and all(isinstance(x, tuple) for x in wanted)
        ):
            wanted = by_multiplicity(tuple(sorted(x, reverse=True)) for x in wanted)
        if wanted not in (possible := _ANSWERS.get(self._function, [wanted])):
            raise InputError(
                f"the answers are {', '.join(map(repr, possible))}, and not {answer!r}"
            )
        empty = replace(
            self.undefined,
            sample=None,
            points=(),
            _formula=FALSE,
            _is_inhabited=False,
            _is_whole=False,
        )
        return next((case.where for case in self if case.answer == wanted), empty)

    def plot(self, file: File = None, ax: Any = None) -> Any:
        """Draw the line or the plane of one or two real symbols, coloured by answer; return the
        axes. The picture is saved to ``file`` if one is given. It needs Matplotlib."""
        return front_door().draw(self, file, ax)

    def _headline(self) -> str:
        scope = f" ({text})" if (text := scope_of(space_of(self.undefined))) else ""
        names = f" of {', '.join(self.symbols)}" if self.symbols else ""
        return f"{counted(len(self), 'case')}{names}{scope}"

    def _details(self) -> Details:
        parts = {"symbols": self.symbols, "cases": self._cases, "undefined": self.undefined}
        return {"function": self._function, **parts}

    def _shown_details(self) -> Details:
        return {"": Lines(self)}

    def _invariant(self) -> object:
        return tuple(map(invariant, (*self, self.undefined)))


@dataclass(frozen=True)
class Lines(Written):
    """A line for each case. One with a long condition comes last, as all that is left."""

    cases: Cases

    def laid_out(self, display: TerminalDisplay) -> str:
        cases = self.cases
        lines = {in_words(cases._function, c.answer): formula_of(c.where) for c in cases}
        lines |= {"undefined": formula_of(cases.undefined)} if cases.undefined else {}
        space = space_of(cases.undefined)
        last = _rest(lines, cases._wide) if len(lines) > 1 and space.coordinates[1:] else None
        shown = {label: formula for label, formula in lines.items() if label != last}
        writer = Writer(space, display, list(shown.values()))
        texts = [writer.words(f"{label}: ") + writer.write(x) for label, x in shown.items()]
        return writer.lines([*texts, *([writer.words(f"{last}: everywhere else")] if last else [])])


def _rest(lines: Mapping[str, Formula], wide: int) -> str | None:
    """The case that is best said as what the others leave. The first are the ``wide`` ones."""
    usual = [*lines][:wide] if wide == 1 else [x for x in [*lines][:wide] if x == "unstable"]
    longest = max(lines, key=lambda label: length_of(lines[label]))
    for label, short in [*((x, _SHORT) for x in usual), (longest, _LONG)]:
        parts = formula.parts if isinstance(formula := lines[label], And) else [formula]
        is_plain = all(isinstance(part, Sign) for part in parts)
        if label in usual and is_plain:
            short = _LONG
        elif is_plain or label in ("stable", "marginal"):
            continue
        if length_of(formula) > short:
            return label
    return None


def labels_of(cases: Cases) -> dict[Hashable, str]:
    return {a: in_words(cases._function, a) for a in [*(c.answer for c in cases), UNDEFINED]}


def landmarks_of(cases: Cases) -> tuple[Landmark, ...]:
    return cases._landmarks


def wide_of(cases: Cases) -> int:
    return cases._wide


def _as_tuples(x: object) -> Hashable:
    return tuple(map(_as_tuples, x)) if isinstance(x, list | tuple) else x
