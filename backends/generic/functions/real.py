"""Putting questions about atoms to the tower of real elementary functions.

The tower relates roots and logarithms of positive numbers only. So an atom whose argument is not
proven to be in its real range is *opaque*: the tower takes it for a symbol, and what it then finds
holds at every allowed point. Only when ``presuming`` is such an argument taken to be in range.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from casbridge.backends.errors import InputError, Undecided
from casbridge.backends.generic.elementary import regions as tower
from casbridge.backends.generic.elementary.presenting import presented
from casbridge.backends.generic.elementary.regions import Region, Setting
from casbridge.backends.generic.elementary.zeros import is_zero
from casbridge.backends.interface import Backend
from casbridge.backends.values import Polynomial, Scalar
from casbridge.backends.values import expression as formulas
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.expression import Expression
from casbridge.backends.values.functions import (
    ENTIRE,
    Atom,
    has_real_coefficients,
    in_atoms,
    is_call,
    mirrored,
    variables_in,
    with_inner_names,
)
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.signs import is_real_variable
from casbridge.backends.values.substitution import formal_parts, is_multiple_of_pi
from casbridge.backends.values.symbols import PI_NAMES, Signs, is_complex


class Translation(NamedTuple):
    """Of values into the tower's formulas, under these assumptions."""

    record: Assumptions
    presuming: bool = False

    def is_opaque(self, a: Atom) -> bool:
        if any(raw != mirrored(raw) for raw in map(in_atoms, a.arguments)):
            return True
        if is_parity(a):
            return True
        if a.kind in ENTIRE:  # their identities hold at complex arguments too
            return False
        inside = list(with_inner_names([a]))
        if any(is_complex(self.record.names.get(name, name)) for name in inside):
            return True
        if self.presuming:
            return a.kind == "root" or not all(map(has_real_coefficients, a.arguments))
        return not all(map(is_real_variable, inside))

    def opaque_in(self, raw: Scalar) -> list[Atom]:
        names = with_inner_names(variables_in(raw))
        return [a for a in names if isinstance(a, Atom) and is_call(a) and self.is_opaque(a)]

    def formula(self, x: Scalar) -> Expression:
        """Of a rational function of atoms with real coefficients."""
        top, bottom = map(self._polynomial, fraction_parts(in_atoms(x)))
        return top if bottom == 1 else formulas.multiply(top, formulas.raise_to(bottom, -1))

    def regions(self, backend: Backend, wanted: Sequence[Expression]) -> list[Region]:
        """One for each choice of the signs that matter, under which all the formulas are real."""
        outcomes = list(tower.regions(backend, wanted, Setting({}, self._conditions())))
        if not (found := [region for region in outcomes if not isinstance(region, InputError)]):
            raise Undecided(f"identities are known among real functions only, and {outcomes[0]}")
        return found

    def vanishes(self, backend: Backend, raw: Scalar) -> bool:
        """Whether it is zero everywhere, or on no open set; else ``Undecided``."""
        parts = [self.formula(part) for part in formal_parts(fraction_parts(raw)[0])]
        found = self.regions(backend, parts)
        verdicts = {all(is_zero(region.values[part]) for part in parts) for region in found}
        if len(verdicts) > 1:
            signs = ", ".join(dict.fromkeys(str(f) for region in found for f in region.choices))
            raise Undecided(f"whether {raw} is zero depends on the sign of {signs}")
        if verdicts == {False} and (opaque := self.opaque_in(raw)):
            raise Undecided(
                f"identities are known among real functions only, and {opaque[-1]} may not be one"
            )
        return verdicts.pop()

    def _conditions(self) -> tuple[tower.Condition, ...]:
        """The tower sees open sets only, and a weak inequality of higher degree may allow an
        isolated point."""
        kept = []
        for c in self.record.conditions:
            raw, is_strict = in_atoms(c.value), "=" not in c.relation
            is_linear = isinstance(raw, Polynomial) and raw.degree == 1
            is_linear &= not any(map(is_call, variables_in(raw)))
            names = with_inner_names(variables_in(raw))
            if (
                c.relation != "!="
                and (is_strict or is_linear)
                and all(map(is_real_variable, names))
            ):
                formula = self.formula(raw if ">" in c.relation else -raw)
                kept.append(tower.Condition(formula, is_strict, c.text))
        return tuple(kept)

    def _polynomial(self, p: Polynomial) -> Expression:
        def term(powers: Sequence[int], c: Scalar) -> Expression:
            pairs = zip(p.variables, powers)
            factors = (formulas.raise_to(self._variable(name), e) for name, e in pairs if e)
            return formulas.multiply(formulas.number(c), *factors)

        return formulas.add(*(term(*pair) for pair in p.terms.items()))

    def _variable(self, name: str) -> Expression:
        if name in PI_NAMES:
            return formulas.PI
        if not isinstance(name, Atom) or self.is_opaque(name):
            return formulas.symbol(self.record.names.get(name, name))
        x, *more = parts = tuple(map(self.formula, name.arguments))
        match name.kind:
            case "conj":
                return x
            case "radical":
                return formulas.raise_to(x, Fraction(1, name.number))
            case "abs":
                return formulas.raise_to(formulas.raise_to(x, 2), Fraction(1, 2))
            case "surd":
                size = Fraction(1 - name.number, 2 * name.number)
                return formulas.multiply(x, formulas.raise_to(formulas.raise_to(x, 2), size))
            case "exp" | "log" | "cos" | "sin":
                return Expression(name.kind, parts)
        return formulas.special(name.kind, x, *more)


def is_parity(a: Atom) -> bool:
    """Whether it is cos(n·π) = ±1 for an integer n, which the tower would take for any real."""
    return a.kind == "cos" and is_multiple_of_pi(a.arguments[0])


def signs_in_regions(backend: Backend, x: Scalar, record: Assumptions) -> Signs:
    """Those that a real value has on open sets; else ``Undecided``."""
    translation = Translation(record)
    if translation.opaque_in(in_atoms(x)) or not has_real_coefficients(x):
        raise Undecided(f"cannot find the sign of {x}")
    formula, found = translation.formula(x), set[int]()
    for region in translation.regions(backend, [formula]):
        if (signs := region.signs.outcomes([region.values[formula]], int)) is None:
            raise Undecided(f"cannot find the sign of {x}")
        found |= signs
    return frozenset(found)


def constant_sign(backend: Backend, x: Scalar) -> int:
    if len(signs := signs_in_regions(backend, x, Assumptions())) != 1:
        raise Undecided(f"cannot find the sign of {x}")
    return min(signs)


def simplified(backend: Backend, x: Expression) -> Expression:
    held = [y for y in formulas.nodes([x]) if formulas.kind_of(y) == "value"]
    values = list(map(formulas.number_of, held))
    if not all(map(has_real_coefficients, values)):
        return x
    translation = Translation(Assumptions(values), presuming=True)
    x = formulas.replaced(x, dict(zip(held, map(translation.formula, values))))
    region, *others = translation.regions(backend, [x])
    return x if others else presented(region.values[x])
