"""Polynomials in the variables of a space, on an engine, and the formulas for their signs.

The ring is free: i, the roots and the sines are variables like any other, so exact divisions stay
exact. Their relations are applied when a sign is asked for.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from time import process_time

from casbridge.backends.errors import Undecided
from casbridge.backends.generic.semialgebraic.space import UNIT, Piece, Space
from casbridge.backends.generic.semialgebraic.subresultants import InX
from casbridge.backends.interface import Backend, MPoly
from casbridge.backends.plain.real_roots import RealRoot, real_roots_of
from casbridge.backends.plain.sign_formulas import (
    FALSE,
    TRUE,
    ZERO,
    Cut,
    Factor,
    Formula,
    Sign,
    all_of,
    any_of,
    negated,
)
from casbridge.backends.values import Domain, Polynomial, Scalar, algebraic
from casbridge.backends.values.algebraic import root_of
from casbridge.backends.values.cyclotomic import root_of_unity
from casbridge.backends.values.functions import unknowns_in
from casbridge.backends.values.polynomial import terms_in
from casbridge.backends.values.scalar import primitive, rational
from casbridge.backends.values.services import services
from casbridge.backends.values.signs import possible_signs
from casbridge.backends.values.symbols import (
    ANY_SIGN,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    Signs,
)

X = 0  # the position of a spare variable
_MOST_TERMS = 8_000, 2_500  # in the plane, where products are dense and short; and beyond


class Algebra:
    """The space must have all its variables by now. Work past ``seconds`` of processor time raises
    ``Undecided``."""

    def __init__(self, backend: Backend, space: Space, seconds: float) -> None:
        self.backend, self.space, self.seconds = backend, space, seconds
        self.names = ("", UNIT, *space.variables)
        self.ring = backend.ring(Domain(symbols=tuple(f"v{k:03}" for k in range(len(self.names)))))
        self.zero, self.one = self.ring.element(0), self.ring.element(1)
        self.allow(seconds)
        self._factored: dict[object, tuple[int, list[tuple[Factor, int]]]] = {}
        self._roots: dict[tuple[int, ...], list[RealRoot]] = {}
        self._norms: dict[Factor, list[Factor]] = {}
        # Each is monic in its variable, and holds only earlier ones besides.
        self.relations = {1: self.ring.variable(1) ** 2 + self.one}
        for k, (name, v) in enumerate(space.variables.items(), 2):
            if v.kind == "number":
                own = Polynomial.univariate(root_of(algebraic(v.value)).polynomial, name)
                self.relations[k] = self.element(own).monic()
            elif v.degree:
                self.relations[k] = self.ring.variable(k) ** v.degree - self.element(v.radicand)

    def allow(self, seconds: float) -> None:
        """From now on."""
        self._end = process_time() + seconds

    def spend(self) -> float:
        """The seconds that are left."""
        if (left := self._end - process_time()) <= 0:
            raise Undecided("the problem is too large")
        return left

    def bounded(self, polynomials: Iterable[MPoly]) -> None:
        """Before they are multiplied, as an engine cannot be stopped in the midst of that."""
        self.spend()
        if (size := max((f.term_count for f in polynomials), default=0)) > _MOST_TERMS[
            len(self.space.coordinates) > 2
        ]:
            raise Undecided(f"the problem is too large: a polynomial has {size} terms")

    def element(self, p: Polynomial | Factor) -> MPoly:
        p = Polynomial(p.names, dict(p.terms)) if isinstance(p, Factor) else p
        return self.ring.from_terms(terms_in(p, self.names))

    def joined(self, f: InX, variable: int = X) -> MPoly:
        value, x = self.zero, self.ring.variable(variable)
        for c in reversed(f):
            value = value * x + c
        return value

    def reduced(self, f: MPoly) -> MPoly:
        for k, relation in reversed(self.relations.items()):
            if f.degree(k) >= (n := relation.degree(k)):
                parts, lower = f.coefficients(k), relation.coefficients(k)[:-1]
                while len(parts) > n:
                    top = parts.pop()
                    for j, c in enumerate(lower, len(parts) - n):
                        parts[j] -= top * c
                f = self.joined(parts, k)
        return f

    def parts(self, f: MPoly) -> tuple[MPoly, MPoly]:
        """The real and the imaginary one."""
        f = self.reduced(f)
        re, im = f.coefficients(1) if f.degree(1) > 0 else (f, self.zero)
        return re, im

    def conjugate(self, f: MPoly) -> MPoly:
        return f.substitute(1, -self.ring.variable(1))

    def factored(self, f: MPoly) -> tuple[int, list[tuple[Factor, int]]]:
        """The sign of the constant factor, and the others with their exponents."""
        if (key := frozenset(f.terms().items())) not in self._factored:
            self.bounded([f])
            lead = rational(f.leading)
            found = sorted(((self.factor(g), k) for g, k in f.factor()), key=_simplest_first)
            self._factored[key] = (lead > 0) - (lead < 0), found
        return self._factored[key]

    def factor(self, f: MPoly) -> Factor:
        """f itself, made primitive with a positive leading coefficient."""
        exponents, numbers = zip(*sorted(f.terms().items()))
        used = [k for k in range(len(self.names)) if f.degree(k) > 0]
        terms = zip((tuple(e[k] for k in used) for e in exponents), primitive(numbers))
        return Factor(tuple(self.names[k] for k in used), tuple(terms)[::-1])

    def has_sign(self, f: MPoly, signs: Signs) -> Formula:
        """For a real f."""
        unit, found = self.factored(self.reduced(f))
        factors = []
        for g, exponent in found:
            if (known := self._constant_sign(g)) is not None:
                unit *= known**exponent
            else:
                factors += [g] * (1 if exponent % 2 or signs in (ZERO, NONZERO) else 2)
        if not unit or not factors or signs == ANY_SIGN:
            return TRUE if unit in signs else FALSE
        return Sign(tuple(factors), frozenset(s * unit for s in signs))

    def vanishes(self, f: MPoly) -> Formula:
        re, im = self.parts(f)
        if not (re and im):
            return self.has_sign(re or im, ZERO)
        common = re.gcd(im)
        both = all_of(self.has_sign(g // common, ZERO) for g in (re, im))
        return any_of([self.has_sign(common, ZERO), both])

    def guard(self, piece: Piece) -> Formula:
        return all_of(self.has_sign(self.element(p), signs) for p, signs in piece.guards)

    def poles(self, piece: Piece) -> Formula:
        return any_of(self.vanishes(self.element(p)) for p in piece.poles)

    def condition(self, pieces: Iterable[Piece], signs: Signs, checked: bool = True) -> Formula:
        """That one value is real with one of these signs, or just not zero; and with ``checked``,
        that it is defined."""
        found = []
        for piece in pieces:
            ((top, bottom),) = ([*map(self.element, pair)] for pair in piece.fractions)
            if signs in (ZERO, NONZERO):
                own = self.vanishes(top) if signs == ZERO else negated(self.vanishes(top))
            else:
                re, im = self.parts(top * self.conjugate(bottom))
                own = all_of([self.has_sign(im, ZERO), self.has_sign(re, signs)])
            found.append(
                (self.guard(piece), all_of([negated(self.poles(piece)) if checked else TRUE, own]))
            )
        return found[0][1] if len({own for _, own in found}) == 1 else any_of(map(all_of, found))

    @cached_property
    def domain(self) -> Formula:
        """The allowed points, or more than those if the space is not exact."""
        parts = [self.condition(pieces, signs) for pieces, signs in self.space.assumed]
        for name, v in self.space.variables.items():
            x = self.variable(name)
            if v.kind == "sin":
                parts.append(self.has_sign(self.element(v.radicand), NONNEGATIVE))
            elif v.kind == "exp":
                parts.append(self.has_sign(x, POSITIVE))
            elif (
                v.kind == "free"
                and not unknowns_in(v.value)
                and (disc := services.discs([v.value])[0])
            ):
                low, high = (self.ring.element(end) for end in disc.at(24).real_interval)
                parts += [self.has_sign(x - low, POSITIVE), self.has_sign(x - high, NEGATIVE)]
            elif v.kind == "free" and (known := possible_signs(v.value)) not in (None, ANY_SIGN):
                parts.append(self.has_sign(x, known or ANY_SIGN))
        for name, turn, signs in self.space.bounds:
            if turn == Fraction(-1, 2):
                parts.append(TRUE if 1 in signs else FALSE)
            else:
                root = self.real_root(algebraic(root_of_unity(turn)).real)
                parts.append(self.cut(name, root, -1 if turn < 0 else 1, signs))
        return all_of(parts)

    @cached_property
    def definitions(self) -> Formula:
        """What ties the other variables to the coordinates. A root of a negative number is 0."""
        parts: list[Formula] = []
        for name, v in self.space.variables.items():
            if v.kind == "number":
                parts.append(_pinned(name, self.real_root(v.value)))
            elif v.degree:
                x = self.variable(name)
                tie: Formula = Sign((self.factor(self.relations[self.names.index(name)]),), ZERO)
                if v.kind == "root":
                    is_negative = self.has_sign(self.element(v.radicand), NEGATIVE)
                    own = Sign((self.factor(x),), ZERO), Sign((self.factor(x),), NONNEGATIVE)
                    tie = any_of([all_of([is_negative, own[0]]), all_of([tie, own[1]])])
                parts.append(tie)
        return all_of(parts)

    def where_real(self, factors: Iterable[Factor]) -> Formula:
        """Where the roots in these polynomials have no negative radicand."""
        names = {name for f in factors for name in f.names}
        parts = []
        for name, v in reversed(self.space.variables.items()):
            if name in names and v.kind == "root":
                names.update(v.radicand.variables)
                parts.append(self.has_sign(self.element(v.radicand), NONNEGATIVE))
        return all_of(reversed(parts))

    def variable(self, name: str) -> MPoly:
        return self.ring.variable(self.names.index(name))

    def sine_of(self, name: str) -> str | None:
        sines = (n for n, v in self.space.variables.items() if v.kind == "sin" and v.symbol == name)
        return next(sines, None)

    def norm(self, f: Factor) -> list[Factor]:
        """Polynomials in the coordinates, on whose zeros alone f can begin or cease to vanish."""
        if f not in self._norms:
            if {*f.names} <= {*self.space.coordinates}:
                return [f]
            # Some conjugates may vanish everywhere, so the product is that of all the others.
            product = self.ring.variable(X) - self.element(f)
            for k, relation in reversed(self.relations.items()):
                if product.degree(k) > 0:
                    self.bounded([product])
                    product = self.reduced(relation.resultant(product, k))
            lowest = next(filter(None, product.coefficients(X)))
            self._norms[f] = [g for g, _ in self.factored(lowest)[1]]
        return self._norms[f]

    def roots(self, coefficients: Sequence[Scalar]) -> list[RealRoot]:
        """The distinct real roots of a rational polynomial. Equal roots are one object."""
        factors = self.backend.rationals.poly(coefficients).factor()
        return [
            x for f, _ in factors for x in self.roots_of_irreducible(primitive(f.coefficients()))
        ]

    def roots_of_irreducible(self, polynomial: tuple[int, ...]) -> list[RealRoot]:
        if polynomial not in self._roots:
            self.spend()
            self._roots[polynomial] = real_roots_of(polynomial)
        return self._roots[polynomial]

    def real_root(self, x: Scalar) -> RealRoot:
        polynomial, position = root_of(algebraic(x))
        return self.roots_of_irreducible(polynomial)[position]

    def cut(self, name: str, root: RealRoot, side: int, signs: Signs) -> Cut:
        """The symbol of a coordinate, compared with the place at which that is the root."""
        if (sine := self.sine_of(name)) is None:
            meaning = self._compared(name, root, signs)
        else:
            lower = self.has_sign(self.variable(sine), NEGATIVE)
            half = lower if side < 0 else negated(lower)
            along = self._compared(name, root, frozenset(-side * s for s in signs))
            meaning = any_of([all_of([half, along]), negated(half) if -side in signs else FALSE])
        return Cut(name, root.polynomial, root.position, side, signs, meaning)

    def _compared(self, name: str, root: RealRoot, signs: Signs) -> Formula:
        def linear(x: Fraction, wanted: Signs) -> Formula:
            return self.has_sign(self.variable(name) - self.ring.element(x), wanted)

        if root.low == root.high:
            return linear(root.low, signs)
        fresh = real_roots_of(root.polynomial)  # whose intervals have short ends
        low, high = fresh[root.position].low, fresh[root.position].high
        rising = 1 if (len(fresh) - root.position) % 2 else -1
        own = self.factor(self.element(Polynomial.univariate(root.polynomial, name)))
        near = [linear(low, POSITIVE), linear(high, NEGATIVE)]
        return any_of(
            [
                all_of([*near, Sign((own,), frozenset(s * rising for s in signs))]),
                linear(low, NONPOSITIVE) if -1 in signs else FALSE,
                linear(high, NONNEGATIVE) if 1 in signs else FALSE,
            ]
        )

    def _constant_sign(self, f: Factor) -> int | None:
        variables = [self.space.variables[name] for name in f.names]
        if any(v.kind not in ("number", "free") or unknowns_in(v.value) for v in variables):
            return None
        value = Polynomial(f.names, dict(f.terms))(*(v.value for v in variables))
        return min(found) if len(found := possible_signs(value) or ANY_SIGN) == 1 else None


def _pinned(name: str, root: RealRoot) -> Formula:
    """The variable is this root. ``has_sign`` knows its value, and would call that plainly true."""

    def has(coefficients: Sequence[int], signs: Signs) -> Formula:
        terms = tuple(((k,), c) for k, c in reversed(list(enumerate(coefficients))) if c)
        return Sign((Factor((name,), terms),), signs)

    fresh = real_roots_of(root.polynomial)[root.position]  # its interval has short ends
    low, high = ([-x.numerator, x.denominator] for x in (fresh.low, fresh.high))
    return all_of([has(root.polynomial, ZERO), has(low, NONNEGATIVE), has(high, NONPOSITIVE)])


def _simplest_first(pair: tuple[Factor, int]) -> tuple[object, ...]:
    f = pair[0]
    return f.degree, len(f.terms), f.names, f.terms
