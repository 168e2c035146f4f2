"""The Segre types that open signs allow, each with its inequalities.

A type is ruled out by a proof about signs, and ruled in by a point where it holds: strict
inequalities then hold on an open set. One that is neither leaves the question open.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from casbridge.algorithms.spacetime.formulas import Inequality, inequalities
from casbridge.algorithms.spacetime.matter import place_of
from casbridge.algorithms.spacetime.patches import Patch
from casbridge.algorithms.spacetime.segre_invariants import SignTest
from casbridge.backends.generic.elementary.deferred import BITS, Deferred
from casbridge.backends.generic.elementary.points import Point
from casbridge.backends.generic.elementary.presenting import whole_factor
from casbridge.backends.generic.elementary.zeros import OpenQuestion, brief
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.expression import Expression, multiply

_MOST_COSTLY_SAMPLES = 150


@stored("SegreCase")
@dataclass(frozen=True, repr=False)
class SegreCase:
    """The Einstein tensor has the type ``segre``, that of this ``matter``, at the points where all
    the inequalities in ``where`` hold.

    >>> import casbridge
    >>> g = "ds^2 = exp(k*t + x) (-dt^2 + dx^2 + dy^2 + dz^2)"
    >>> casbridge.spacetime(g).cases[1]
    [(1,11)1] where (k - 1)*(k + 1) < 0
    """

    where: tuple[Inequality, ...]
    segre: str
    matter: str

    def __repr__(self) -> str:
        shown = (x if len(x) <= 240 else f"{x[:200]} … {x[-36:]}" for x in self.where)
        return f"{self.segre} where {', '.join(shown)}" if self.where else self.segre


class Row(NamedTuple):
    """The answer wherever these formulas have these signs."""

    signs: dict[Expression, int]
    answer: str


class SignTests:
    """What the signs of one patch leave of its tests."""

    def __init__(self, patch: Patch, tests: Sequence[SignTest]) -> None:
        self.patch, self._tests = patch, tests
        self.narrow(thorough=False)

    def narrow(self, thorough: bool) -> None:
        """Finds the ``possible`` types, and the test with the fewest open signs."""
        tried: list[tuple[SignTest, list[tuple[int, ...]]]] = []
        for test in self._tests:
            vectors = [v for v in self.patch.signs_of(test.values, thorough) if test.rule(*v)]
            types = {str(test.rule(*v)) for v in vectors}
            self.possible: set[str] = self.possible & types if tried else types
            tried.append((test, sorted(vectors, reverse=True)))
            if len(self.possible) <= 1:
                break
        self._test, self._vectors = min(tried, key=lambda pair: len(pair[1]))
        self._open = [k for k, signs in enumerate(zip(*self._vectors)) if len(set(signs)) > 1]

    def type_at(self, point: Point) -> str | None:
        """None if the intervals do not tell."""
        if len(self.possible) == 1:
            return min(self.possible)
        signs = list(self._vectors[0])
        for k in self._open:
            signs[k] = self._test.values[k].sign_at(point)
        return self._test.rule(*signs) if all(signs[k] for k in self._open) else None

    def observed(self) -> Iterator[str]:
        """The types at points of the patch."""
        if len(self.possible) <= 1:
            yield from self.possible if self.patch.has_points else ()
            return
        costly = any(self._test.values[k].if_small() is None for k in self._open)
        for values in islice(self.patch.signs.samples(), _MOST_COSTLY_SAMPLES if costly else None):
            if found := self.type_at(Point(self.patch.algebra, values, BITS)):
                yield found

    def rows(self) -> list[Row]:
        choices = self.patch.region.choices
        if len(self.possible) <= 1:
            return [Row(choices, answer) for answer in self.possible]
        parts = {k: open_part(self.patch, self._test.values[k]) for k in self._open}
        return [
            Row(choices | {x: known * v[k] for k, (known, x) in parts.items()}, answer)
            for v in self._vectors
            if (answer := self._test.rule(*v)) in self.possible
        ]


def open_part(patch: Patch, value: Deferred) -> tuple[int, Expression]:
    """A sign and a formula whose product has the sign of the value."""
    if (small := value.if_small()) is None:
        return 1, value.expression()
    known, factors = patch.signs.split(small)
    return known, multiply(*(whole_factor(patch.algebra, k)[0] for k in sorted(factors)))


def segre_rows(questions: Sequence[SignTests]) -> list[Row]:
    """Each answer in them is proven to hold on an open set."""

    def unseen() -> set[str]:
        return {answer for question in questions for answer in question.possible} - seen

    seen: set[str] = set()
    for question in questions:
        for answer in question.observed() if question.possible - seen else ():
            seen.add(answer)
            if question.possible <= seen:
                break
    for question in questions:
        if question.possible - seen and len(question.possible) > 1:
            question.narrow(thorough=True)
    rows = [row for question in questions for row in question.rows()]
    if unseen() and len(seen | unseen()) > 1:
        raise OpenQuestion(
            f"the type depends on the sign of {deciding(rows)}: it is "
            f"{' or '.join(sorted(seen)) or 'unknown'} at all the points tried, but there is no "
            f"proof that it is never {' or '.join(sorted(unseen()))}"
        )
    return rows


def deciding(rows: Sequence[Row]) -> str:
    """The formulas whose signs tell the answers apart."""
    return " and ".join({brief(x): None for row in rows for x in needed(row, rows)})


def conditions(rows: Sequence[Row]) -> dict[str, tuple[Inequality, ...]]:
    """For each Segre type, in the order of the manual, where it holds."""
    found = {}
    for answer in sorted({row.answer for row in rows}, key=place_of):
        kept: list[dict[Expression, int]] = []
        for signs in sorted((needed(row, rows) for row in rows if row.answer == answer), key=len):
            if not any(other.items() <= signs.items() for other in kept):
                kept.append(signs)
        found[answer] = inequalities(*kept)
    return found


def needed(row: Row, rows: Sequence[Row]) -> dict[Expression, int]:
    """Enough of its signs to exclude every row with another answer."""
    rivals = [other.signs for other in rows if other.answer != row.answer]
    signs = dict(row.signs)
    for x in row.signs:
        fewer = {y: sign for y, sign in signs.items() if y is not x}
        if all(any(rival.get(y) == -sign for y, sign in fewer.items()) for rival in rivals):
            signs = fewer
    return signs
