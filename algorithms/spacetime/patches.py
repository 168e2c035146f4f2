"""The regions in which a symbolic metric is real and has its signature, and its curvature there."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import nullcontext, suppress
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

from casbridge.algorithms.spacetime import curvature, tables
from casbridge.algorithms.spacetime.constraints import Identity
from casbridge.algorithms.spacetime.curvature import Jet, chunks
from casbridge.algorithms.spacetime.tables import Table
from casbridge.backends.errors import InputError
from casbridge.backends.generic.elementary.budget import TooLarge
from casbridge.backends.generic.elementary.deferred import Deferred, Probe
from casbridge.backends.generic.elementary.presenting import presented
from casbridge.backends.generic.elementary.regions import Region, Setting, regions
from casbridge.backends.generic.elementary.tower import NotDefined
from casbridge.backends.generic.elementary.zeros import OpenQuestion, brief, is_zero
from casbridge.backends.interface import Backend
from casbridge.backends.values.expression import Expression


class Shape(NamedTuple):
    """The ``dimension`` of a metric, the sign of its ``determinant`` (0 if either will do), and
    the ``signs`` of any further formulas that fix its signature."""

    dimension: int = 4
    determinant: int = -1
    signs: Sequence[tuple[Expression, int]] = ()


LORENTZIAN = Shape()


class Patch:
    """A region whose ``signs`` know those of the metric's ``Shape``.

    The ``entries`` are symmetric n×n tables, row by row, and the first is the metric.
    """

    def __init__(
        self,
        region: Region,
        formulas: Sequence[Expression],
        extra: Mapping[Expression, Expression],
        n: int,
    ) -> None:
        self.region, self.signs, self.algebra = region, region.signs, region.signs.algebra
        self.probe, self._extra = Probe(self.algebra), extra
        leaves = {x: self.probe.leaf(region.values[x]) for x in formulas}
        self.entries = [leaves[x] for x in formulas]
        self.tables = chunks(chunks(self.entries, n), n)
        self.g, self.n = self.tables[0], n
        determinant = tables.determinant(self.g).exact()
        self.determinant = self.probe.leaf(determinant and determinant.factored())

    def value(self, extra: Expression) -> Deferred:
        return self.probe.leaf(self.region.values[self._extra[extra]])

    @cached_property
    def inverse(self) -> Table[Deferred]:
        return curvature.inverse_of(self.g, self.determinant)

    @cached_property
    def riemann(self) -> Table[Deferred]:
        return curvature.riemann(Jet.of_entries(self.entries, self.n), self.inverse)

    @cached_property
    def ricci(self) -> Table[Deferred]:
        return curvature.ricci(self.riemann, self.inverse)

    @cached_property
    def mixed_ricci(self) -> Table[Deferred]:
        return tables.product(self.inverse, self.ricci)

    @cached_property
    def weyl(self) -> Table[Deferred]:
        return curvature.weyl(self.riemann, self.g, self.ricci, tables.trace(self.mixed_ricci))

    @cached_property
    def has_points(self) -> bool:
        return self.signs.has_points()

    def signs_of(self, values: Sequence[Deferred], thorough: bool = False) -> set[tuple[int, ...]]:
        """At least all the signs that the values take together on open sets. Unless ``thorough``,
        one that is costly to multiply out is left open."""
        small = [x.exact() if thorough else x.if_small() for x in values]
        known = None
        with suppress(TooLarge), nullcontext() if thorough else self.algebra.budget.sparing():
            known = self.signs.outcomes([x for x in small if x is not None], lambda *signs: signs)
        if known is None:
            small, known = [None] * len(values), {()}
        free = [(0,) if x is None and v.is_zero() else (1, -1) for x, v in zip(small, values)]
        found: set[tuple[int, ...]] = set()
        for signs in known:
            each = iter(signs)
            found.update(product(*(f if x is None else [next(each)] for x, f in zip(small, free))))
        return found


def patches(
    backend: Backend,
    formulas: Sequence[Expression],
    setting: Setting,
    other: str = "the metric",
    identities: Sequence[Identity] = (),
    extra: Mapping[Expression, Expression] | None = None,
    spare: int = 0,
    one_only: bool = False,
    shape: Shape = LORENTZIAN,
) -> list[Patch]:
    """The regions that may hold points; one of them is proven to.

    The formulas are symmetric tables, row by row: the metric, and then those called ``other``.
    """
    errors: list[InputError] = []
    undefined: dict[str, InputError] = {}  # the first error of each cause
    possible: list[Patch] = []
    where, extra = " at this point" if setting.at else "", extra or {}
    needed = [*formulas, *(x.formula for x in identities), *extra.values()]
    needed += [x for x, _ in shape.signs]
    for region in regions(backend, needed, setting, spare):
        if isinstance(region, NotDefined):
            subject = "the metric" if other == "the metric" else f"the metric or {other}"
            errors.append(InputError(f"{subject} is singular{where}: {region}"))
            undefined.setdefault(str(region), errors[-1])
        elif isinstance(region, InputError):
            errors.append(region)
        else:
            try:
                _prove(region, identities)
                patch = Patch(region, formulas, extra, shape.dimension)
                possible.append(_checked(patch, shape, other, where))
            except InputError as error:
                errors.insert(0, error)
            if one_only and possible and possible[-1].has_points:
                return possible[-1:]
    if not possible:
        if len(causes := list(undefined)) > 1 and errors[0] is undefined[causes[0]]:
            raise InputError(f"{errors[0]}; and elsewhere {causes[1]}")
        raise errors[0]
    if not any(patch.has_points for patch in possible):
        kind = "Lorentzian" if shape == LORENTZIAN else "regular"
        raise OpenQuestion(
            f"found no point where the metric is real and {kind}, and no proof that there is "
            f"none: its determinant is {brief(possible[0].determinant.expression())}"
        )
    return possible


def _prove(region: Region, identities: Sequence[Identity]) -> None:
    for formula, fault in identities:
        if not is_zero(value := region.values[formula]):
            raise InputError(f"{fault}: {brief(presented(value))} is not zero")


def _checked(patch: Patch, shape: Shape, other: str, where: str) -> Patch:
    for k, table in enumerate(patch.tables):
        for a, b in combinations(range(patch.n), 2):
            if table[a][b] is not table[b][a] and not (table[a][b] - table[b][a]).is_zero():
                raise not_symmetric(other if k else "the metric", a, b)
    if patch.determinant.is_zero():
        raise InputError(f"the metric is degenerate{where}: its determinant is zero")
    determinant = patch.determinant.exact()
    if shape.determinant and patch.signs.outcomes([determinant], int) == {-shape.determinant}:
        raise InputError(
            f"the metric is not Lorentzian{where}: its determinant, "
            f"{brief(presented(determinant))}, is not negative"
        )
    if shape.determinant:
        patch.signs.require_positive(determinant.scaled(shape.determinant))
    for x, sign in shape.signs:
        if patch.signs.outcomes([value := patch.region.values[x].scaled(sign)], int) == {-1}:
            raise InputError(f"the metric has another signature{where}, by the sign of {brief(x)}")
        patch.signs.require_positive(value)
    return patch


def not_symmetric(name: str, a: int, b: int) -> InputError:
    return InputError(
        f"{name} is not symmetric: row {a + 1}, column {b + 1} differs from "
        f"row {b + 1}, column {a + 1}"
    )
