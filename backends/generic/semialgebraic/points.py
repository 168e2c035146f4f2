"""Points of a space, and the exact sign of a polynomial at one: by discs, or else by algebra."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from fractions import Fraction
from itertools import groupby
from math import floor, prod
from typing import Any

from casbridge.backends.errors import Undecided
from casbridge.backends.generic.semialgebraic.space import Space
from casbridge.backends.interface import Poly
from casbridge.backends.plain.ball import Ball, evaluate, precisions
from casbridge.backends.plain.rationals import cleared
from casbridge.backends.plain.real_roots import RealRoot
from casbridge.backends.plain.sign_formulas import Factor, Formula, holds_at
from casbridge.backends.values import Polynomial, Scalar, simplest, substitution
from casbridge.backends.values.algebraic import enclosure, from_root, sign
from casbridge.backends.values.functions import constant_sign
from casbridge.backends.values.roots import Root
from casbridge.backends.values.scalar import is_number, primitive, rational

_EXACT_AFTER = 128  # bits


class Point:
    """It has these ``coordinates``; a sine has its sign in ``sides``, and is positive if not."""

    def __init__(
        self,
        space: Space,
        coordinates: Mapping[str, Fraction | RealRoot],
        sides: Mapping[str, int] = {},
    ) -> None:
        self.space, self.sides = space, sides
        self.coordinates = {
            name: x.low if isinstance(x, RealRoot) and x.low == x.high else x
            for name, x in coordinates.items()
        }
        self.conjugates: Conjugates | None = None  # for a quicker test of zero
        self.signs: dict[Factor, int] = {}
        self._balls: dict[tuple[str, int], Ball] = {}
        self._values: dict[str, Scalar] = {}

    def on_the_sides(self, sides: Mapping[str, int]) -> Point:
        other, known = copy(self), {*self.space.coordinates}
        other.signs = {f: s for f, s in self.signs.items() if known.issuperset(f.names)}
        other.sides, other._balls, other._values = sides, {}, {}
        return other

    def holds(self, formula: Formula) -> bool:
        return holds_at(formula, self.sign)

    def sign(self, f: Factor) -> int:
        if (found := self.signs.get(f)) is None:
            found = self.signs[f] = self._sign(f)
        return found

    def root(self, name: str) -> RealRoot:
        if isinstance(x := self.coordinates[name], RealRoot):
            return x
        return RealRoot(primitive([-x, 1]), 0, x, x)

    @property
    def degree(self) -> int:
        """A bound on that of the coordinates' field."""
        if self.conjugates:
            return self.conjugates.modulus.degree
        return prod(len(self.root(name).polynomial) - 1 for name in self.coordinates)

    @property
    def height(self) -> tuple[int, int, int]:
        """Less for a point that is shorter to write."""
        polynomials = [self.root(name).polynomial for name in self.space.coordinates]
        size = sum(abs(c) for p in polynomials for c in p)
        negative = sum(self.root(name).high < 0 for name in self.space.coordinates)
        return sum(map(len, polynomials)), size, negative + sum(s < 0 for s in self.sides.values())

    def value(self, name: str) -> Scalar:
        if name not in self._values:
            v = self.space.variables[name]
            if v.kind == "number":
                x = v.value
            elif v.degree:
                x = self._exact(v.radicand)
                x = (
                    substitution.radical(x, v.degree) * self.sides.get(name, 1)
                    if sign(x) > 0
                    else 0
                )
            else:
                root = self.root(name)
                x = (
                    root.low
                    if root.low == root.high
                    else from_root(Root(root.polynomial, root.position))
                )
            self._values[name] = simplest(x)
        return self._values[name]

    def ball(self, name: str, bits: int) -> Ball:
        if (name, bits) not in self._balls:
            v = self.space.variables[name]
            if v.kind == "number":
                found = enclosure(v.value, bits).at(bits)
            elif v.degree:
                terms = sorted(v.radicand.terms.items(), reverse=True)
                ends = self._enclosed(v.radicand.variables, terms, bits).real_interval
                low, high = (
                    _whole_root(floor(max(x, Fraction(0)) * (1 << bits * v.degree)), v.degree)
                    for x in ends
                )
                found = Ball(low * self.sides.get(name, 1), 0, high - low + 2, bits)
            else:
                found = self._coordinate_ball(name, bits)
            self._balls[name, bits] = found
        return self._balls[name, bits]

    def _coordinate_ball(self, name: str, bits: int) -> Ball:
        x = self.coordinates[name]
        return x.ball(bits) if isinstance(x, RealRoot) else Ball.around(x, bits)

    def _sign(self, f: Factor) -> int:
        values: list[Any] = [self.coordinates.get(name) for name in f.names]
        if all(isinstance(x, Fraction) for x in values):
            tops, bottom = cleared(values)
            total = sum(
                c * prod(map(pow, tops, e)) * bottom ** (f.degree - sum(e)) for e, c in f.terms
            )
            return (total > 0) - (total < 0)
        for bits in precisions():
            if found := self._enclosed(f.names, f.terms, bits).real_sign:
                return found
            if bits == _EXACT_AFTER and self._vanishes(f):
                break
        return 0

    def _vanishes(self, f: Factor) -> bool:
        if self.conjugates and {*f.names} <= {*self.space.coordinates}:
            return self.conjugates.vanishes(f)
        return not self._exact(Polynomial(f.names, dict(f.terms)))

    def _exact(self, p: Polynomial) -> Scalar:
        return p(*map(self.value, p.variables))

    def _enclosed(self, names: Sequence[str], terms: Any, bits: int) -> Ball:
        def horner(own: Any, k: int) -> Any:
            if k == len(names):
                return own[0][1] if own else 0
            parts = {e: horner(list(group), k + 1) for e, group in groupby(own, lambda t: t[0][k])}
            if not any(parts):
                return parts.get(0, 0)
            return evaluate(
                [parts.get(e, 0) for e in range(max(parts) + 1)], self.ball(names[k], bits)
            )

        found = horner(terms, 0)
        return found if isinstance(found, Ball) else Ball.around(found, bits)


class Conjugates:
    """Points that come from the roots θ of the ``modulus``: a rational polynomial vanishes at all
    of them or at none. ``by_powers`` writes one in y, over Q[θ]; and y is ``top``/``bottom``."""

    def __init__(
        self, modulus: Poly, by_powers: Callable[[Factor], list[Poly]], top: Poly, bottom: Poly
    ) -> None:
        self.modulus, self._by_powers, self.top, self.bottom = modulus, by_powers, top, bottom
        self._zeros: dict[Factor, bool] = {}

    def vanishes(self, f: Factor) -> bool:
        if f not in self._zeros:
            *lower, total = self._by_powers(f)
            scale = self.bottom**0
            for c in reversed(lower):
                scale *= self.bottom
                total = total * self.top + c * scale
            self._zeros[f] = divides(self.modulus, total)
        return self._zeros[f]


def divides(irreducible: Poly, f: Poly) -> bool:
    """A remainder would have far longer coefficients than the gcd."""
    return irreducible.gcd(f).degree > 0


class ConjugatePoint(Point):
    """The one at a real θ, whose coordinates are the ``tops`` over the same bottom as y.
    ``candidates(name)`` has the roots that a coordinate may be."""

    def __init__(
        self,
        space: Space,
        conjugates: Conjugates,
        theta: RealRoot,
        tops: Mapping[str, Poly],
        candidates: Callable[[str], Sequence[RealRoot]],
    ) -> None:
        super().__init__(space, {})
        self.conjugates, self._theta, self._candidates = conjugates, theta, candidates
        parts = {**tops, "": conjugates.bottom}
        self._numbers = {n: list(map(rational, f.coefficients())) for n, f in parts.items()}

    def root(self, name: str) -> RealRoot:
        left = self._candidates(name)
        for bits in precisions(32):
            if len(left) == 1:
                break
            left = [x for x in left if x.ball(bits).meets(self.ball(name, bits))]
        return left[0]

    def _coordinate_ball(self, name: str, bits: int) -> Ball:
        numbers = self._numbers
        for working in precisions(2 * bits):
            theta = self._theta.ball(working)
            found = evaluate(numbers[name], theta).over(evaluate(numbers[""], theta))
            if found is not None and found.is_within(bits):
                return found.at(bits)
        raise AssertionError


class GivenPoint(Point):
    """Where the symbols have these values, which may be any exact constants."""

    def __init__(self, space: Space, given: Mapping[str, Scalar]) -> None:
        super().__init__(space, {})
        self.given = given

    def value(self, name: str) -> Scalar:
        if name not in self._values:
            v = self.space.variables[name]
            try:
                is_real = v.kind != "root" or _sign_of(self._exact(v.radicand)) > 0
                self._values[name] = substitution.substitute(v.value, self.given) if is_real else 0
            except ZeroDivisionError:  # the formulas rule out a pole by its own polynomial
                self._values[name] = 0
        return self._values[name]

    def _sign(self, f: Factor) -> int:
        values = list(map(self.value, f.names))
        if all(map(is_number, values)):
            self._balls |= {(n, 64): enclosure(x, 64).at(64) for n, x in zip(f.names, values)}
            if found := self._enclosed(f.names, f.terms, 64).real_sign:
                return found
        return _sign_of(Polynomial(f.names, dict(f.terms))(*values))


def _sign_of(x: Scalar) -> int:
    try:
        return sign(x) if is_number(x := simplest(x)) else constant_sign(x)
    except TypeError:
        raise Undecided(f"{x} is not real") from None


def _whole_root(n: int, degree: int) -> int:
    """Rounded down, by Newton's iteration from above."""
    x = 1 << n.bit_length() // degree + 1
    while x and (lower := ((degree - 1) * x + n // x ** (degree - 1)) // degree) < x:
        x = lower
    return x
