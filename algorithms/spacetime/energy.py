"""Where the energy conditions hold, from the eigenvalues of the Einstein tensor.

With a density ρ and pressures p, in n dimensions, the null condition is ρ + p ≥ 0 for each p. The
weak one adds ρ ≥ 0, the strong one (n - 3)ρ + Σp ≥ 0, and the dominant one ρ - p ≥ 0. A Jordan
block of size 2 adds that its radiation is not negative; a larger one or a complex pair fails all
four (Hawking and Ellis's types I to IV).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from casbridge.algorithms.parameters.region import Region
from casbridge.algorithms.parameters.regions import AllOf, AnyOf, Claim, region_where
from casbridge.algorithms.spacetime import tables
from casbridge.algorithms.spacetime.cases import open_part
from casbridge.algorithms.spacetime.formulas import flattened
from casbridge.algorithms.spacetime.observer import Observer
from casbridge.algorithms.spacetime.stresses import Eigenvalues
from casbridge.backends.generic.elementary.deferred import Deferred
from casbridge.backends.generic.elementary.presenting import presented
from casbridge.backends.generic.elementary.quotients import Quotient, square_part
from casbridge.backends.generic.elementary.zeros import OpenQuestion, brief
from casbridge.backends.interface import Backend
from casbridge.backends.values import Scalar
from casbridge.backends.values.expression import (
    Expression,
    kind_of,
    multiply,
    name_of,
    names,
    nodes,
    number,
    number_of,
    orders_of,
    replaced,
    symbol,
)
from casbridge.backends.values.services import services
from casbridge.backends.values.symbols import Condition, declared, facts_of

_SECONDS = 5


def energy_conditions(backend: Backend, observer: Observer) -> dict[str, Region]:
    known = len(observer.patch.algebra.generators)
    found = Eigenvalues(observer)
    signs = _Signs(observer, known)
    alternatives: dict[str, list[Claim]] = {x: [] for x in ("null", "weak", "strong", "dominant")}
    for premise, density, pressures in _frames(found, signs):
        null = [premise, *(signs.nonnegative(density + p) for p in pressures)]
        focusing = Deferred.total([density.scaled(len(pressures) - 2), *pressures])
        further: Sequence[list[Deferred]] = (
            [],
            [density],
            [focusing],
            [density - p for p in pressures],
        )
        for claims, values in zip(alternatives.values(), further):
            claims.append(AllOf([*null, *map(signs.nonnegative, values)]))
    metric = observer.metric
    signs.assume_determinant((-1) ** (metric.negative or 1))
    own = frozenset(names(flattened(metric.g), "symbol") | {*metric.coordinates})
    own |= {str(g.expression) for g in observer.patch.algebra.generators if g.kind == "variable"}
    regions = (
        region_where(backend, AllOf([signs.real, AnyOf(claims)]), signs.values, _SECONDS, False)
        for claims in alternatives.values()
    )
    return {name: replace(x, _idle=own) for name, x in zip(alternatives, regions)}


def _frames(found: Eigenvalues, signs: _Signs) -> Iterator[tuple[Claim, Deferred, list[Deferred]]]:
    """For each eigenvalue that may be the timelike one: where it is, ρ and the pressures."""
    patch, s = found.observer.patch, found.observer.signature
    if "3" in found.name or found.is_never_real:
        return
    if found.others and (stresses := found.stresses()).density is not None and not found.roots:
        constants = map(number_of, (stresses.density, *(stresses.pressures or ())))
        density, *pressures = (
            patch.probe.leaf(patch.region.tower.adjoin.number(x)) for x in constants
        )
        yield True, density, pressures
        return
    if found.others or "Z" in found.name:
        raise OpenQuestion("the energy conditions need the eigenvalues in square roots")
    for root in found.roots:
        rest = [
            (x.re + found.shift).scaled(s)
            for x, k in found.roots
            for _ in range(k - (x is root[0]))
        ]
        if not found.has_rest_frame:
            form = tables.product(patch.g, found.nilpotent_part(root))
            if not (radiation := tables.trace(form)):
                continue
            premise = signs.nonnegative(radiation * found.projector(root)[1].inverse())
        elif len(found.roots) == 1:
            premise = True
        elif (1,) == min(possible := patch.signs_of([found.time_test(root)])):
            continue
        else:
            premise = possible == {(-1,)} or signs.nonnegative(-found.time_test(root, True), True)
        yield premise, (root[0].re + found.shift).scaled(-s), rest


class _Signs:
    """Formulas as conditions. An undefined function, and each derivative of it, becomes a symbol
    named by its text; the assumptions and ``valid_where`` are those of the symbols."""

    def __init__(self, observer: Observer, known: int) -> None:
        self._patch, self._names = observer.patch, dict[Expression, Expression]()
        self.values: list[Scalar] = []
        self._present: set[str] = set()
        assumed = [
            (c.formula, ">" if c.strict else ">=") for c in observer.metric.setting.conditions
        ]
        assumed = [(replaced(x, observer.metric.setting.at), relation) for x, relation in assumed]
        for inequality in observer.valid_where:
            assumed += [
                (multiply(number(s), x), ">") for x, s in inequality.alternatives[0].items()
            ]
        conditions = [(self._in_symbols(x), relation) for x, relation in assumed]
        self._assumed: dict[str, list[Condition]] = {}
        for x, relation in conditions:
            for name in names([x], "symbol"):
                self._assumed.setdefault(name, []).append(Condition(_value(x), relation))
        # The root in a pair of eigenvalues is eliminated; where it is not real, all four fail.
        roots = [
            g for g in self._patch.algebra.generators[known:] if g.kind == "root" and not g.constant
        ]
        if len(roots) > 1:
            raise OpenQuestion("the energy conditions need the eigenvalues in one square root")
        self._root = roots[0] if roots else None
        self.real = not roots or self._compared(self._patch.algebra.radicands[roots[0].index], ">=")

    def assume_determinant(self, sign: int) -> None:
        """That it has this sign, if that brings no further symbol."""
        algebra, odd = self._patch.algebra, square_part(self._patch.determinant.exact())[1]
        kinds = {k: g.kind if (g := algebra.generator(k)) else "" for k in odd.powers}
        open_ones = {k: 1 for k, kind in kinds.items() if kind not in ("exp", "root")}
        x = self._in_symbols(presented(Quotient(algebra, odd.poly, open_ones).scaled(sign)))
        if (own := names([x], "symbol")) <= self._present and open_ones:
            for name in own:
                self._assumed.setdefault(name, []).append(Condition(_value(x), ">="))
            self._condition(x, ">=")

    def nonnegative(self, x: Deferred, only_its_sign: bool = False) -> Claim:
        value, w, algebra = x.exact(), self._root, self._patch.algebra
        if not value:
            return True
        if w is None or w not in value.generators():
            if only_its_sign:
                known, formula = open_part(self._patch, x)
                return self._condition(formula, ">=" if known > 0 else "<=")
            return self._compared(value, ">=")
        # a + b·w has the sign of the larger term.
        value = value.factored()
        powers = {
            k: e % 2 or 2 for k, e in value.powers.items() if e % 2 or (e > 0 and not only_its_sign)
        }
        parts = Quotient(algebra, value.poly, powers).numerator().coefficients(w.index)
        a, b = (Quotient(algebra, p, {}) for p in [*parts, algebra.zero.poly][:2])
        excess = a * a - b * b * algebra.radicands[w.index]
        return AnyOf(
            [
                AllOf([self._compared(a, ">="), self._compared(excess, ">=")]),
                AllOf([self._compared(b, ">="), self._compared(excess, "<=")]),
                AllOf([self._compared(a, ">="), self._compared(b, ">=")]),
            ]
        )

    def _compared(self, x: Quotient, relation: str) -> Claim:
        return self._condition(presented(x), relation)

    def _condition(self, x: Expression, relation: str) -> Claim:
        x = self._in_symbols(x)
        present = {y: name_of(y) for y in nodes([x]) if kind_of(y) == "symbol"}
        self._present.update(present.values())
        with_assumptions = {
            y: symbol(declared(name, (), self._assumed.get(name, ())))
            for y, name in present.items()
        }
        self.values.append(_value(replaced(x, with_assumptions)))
        return Condition(self.values[-1], relation)

    def _in_symbols(self, x: Expression) -> Expression:
        for y in nodes([x]):
            if kind_of(y) in ("function", "integral") and y not in self._names:
                name = declared(str(y), () if any(orders_of(y)) else facts_of(name_of(y)))
                name.origin = str(y), y
                self._names[y] = symbol(name)
        return replaced(x, self._names)


def _value(x: Expression) -> Scalar:
    if (value := services.value_of(x)) is None:
        raise OpenQuestion(f"cannot find where {brief(x)} is positive")
    return value
