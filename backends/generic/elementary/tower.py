"""From formulas to quotients: each function is written in earlier generators, or becomes one.

Roots and logarithms are taken of irreducible factors, each with its sign, so that log(xy) is
log|x| + log|y| and √(x²) is ±x. Exponents and angles are reduced to a basis over Q.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from math import prod
from operator import mul

from casbridge.backends.errors import InputError
from casbridge.backends.generic.elementary.adjoining import Adjoiner
from casbridge.backends.generic.elementary.levels import Level, combination, gradient
from casbridge.backends.generic.elementary.quotients import (
    Algebra,
    Generator,
    Quotient,
    square_part,
)
from casbridge.backends.generic.elementary.signs import Signs
from casbridge.backends.generic.elementary.special import SpecialFunctions
from casbridge.backends.generic.elementary.zeros import OpenQuestion, brief, is_zero
from casbridge.backends.plain.rationals import repeated
from casbridge.backends.values import Rational, Scalar
from casbridge.backends.values.algebraic import sign
from casbridge.backends.values.expression import (
    Expression,
    kind_of,
    multiply,
    name_of,
    number_of,
    orders_of,
    parts_of,
    raise_to,
    symbol,
    undefined,
)
from casbridge.backends.values.scalar import power, simplest
from casbridge.backends.values.towers import rational_roots_in_order

Turn = tuple[Quotient, Quotient]  # a cosine and a sine
_LARGEST_EXPONENT = 10_000
_LARGEST_MULTIPLE = 64  # of an angle
# Past these a constant angle gets a generator of its own.
_FINEST_PART_OF_PI = 24
_LARGEST_CONSTANT_MULTIPLE = 12


@dataclass
class Plan:
    """What earlier attempts have learnt. ``signs`` of factors fix the region; ``divisors`` say
    which fraction of an exponent or an angle, or which root of a factor, is to be a generator."""

    capacity: int
    signs: dict[Expression, int] = field(default_factory=dict)
    divisors: dict[tuple[str, Expression], int] = field(default_factory=dict)


class Replan(Exception):
    """The plan has changed: begin again."""


class Fork(Exception):
    """The value depends on the sign of the factor that is the argument."""


class NotDefined(InputError):
    """A formula has no real value in this region."""


class Tower:
    def __init__(self, algebra: Algebra, plan: Plan, at: Mapping[Expression, Expression]) -> None:
        """``at`` gives values to symbols and to calls of undefined functions."""
        self._at = at
        self.algebra, self.signs, self._plan = algebra, Signs(algebra), plan
        self.adjoin = Adjoiner(algebra)
        self._values: dict[Expression, Quotient] = {}
        self.levels: dict[tuple[str, bool], list[Level]] = {}  # by family and constancy
        self._spare: list[Generator] = []  # constants that are in no basis
        self._undivided: dict[int, tuple[str, Expression]] = {}
        self._roots: dict[int, Generator] = {}
        self._branches: dict[Expression, Quotient] = {}
        self._special = SpecialFunctions(self)

    def value(self, x: Expression) -> Quotient:
        if x in self._at:
            return self.value(self._at[x])
        if x not in self._values:
            self._values[x] = self._computed(x, [self.value(part) for part in parts_of(x)])
        return self._values[x]

    def sign(self, x: Quotient) -> int:
        """Splits the region until the sign is known."""
        if is_zero(x):
            return 0
        x = x.factored()
        odd = (k for k, exponent in x.powers.items() if exponent % 2)
        return sign(x.poly.leading) * prod(map(self._factor_sign, odd))

    def _computed(self, x: Expression, parts: list[Quotient]) -> Quotient:
        match kind_of(x):
            case "number":
                return self.adjoin.number(number_of(x))
            case "special":
                return self._special.value(x, parts)
            case "branch":
                return self._branch(x, parts[0], parts[1:])
            case "integral" if self._at:  # equal integrands at one point say nothing
                return self.adjoin.variable(symbol(str(x)), [])
            case "symbol" | "function" | "integral":
                return self.adjoin.variable(x, parts)
            case "pi":
                generator = self.adjoin.pi()
                pi = self.algebra.factor(generator.index)
                self.levels.setdefault(("angle", True), []).append(Level(pi, {0: pi}, generator))
                return pi
            case "sum":
                return Quotient.total(parts)
            case "product":
                return Quotient.total([reduce(mul, parts)])
            case "power":
                return self._power(x, *parts)
            case "exp":
                return self._exp(parts[0])
            case "log":
                return self._log(self._positive(parts[0], x))
        return self._turn(parts[0])[kind_of(x) == "sin"]

    def _branch(self, x: Expression, square: Quotient, arguments: list[Quotient]) -> Quotient:
        """A derivative, or else its one argument, of which only the square is known. It takes
        either sign."""
        if is_zero(square):
            return square
        call = undefined(name_of(x), (a.expression() for a in arguments), orders_of(x))
        call = call if name_of(x) else arguments[0].expression()
        if call not in self._branches:
            outside, inside = square_part(square)
            if self.signs.outcomes([inside], int) == {-1}:
                raise NotDefined(f"the square of {brief(call)} is negative")
            if all(g.constant for g in inside.generators()):
                if call not in self._plan.signs:
                    raise Fork(call)
                value = self._root(square, Fraction(1, 2)).scaled(self._plan.signs[call])
            else:
                self.signs.require_positive(inside)
                formula = multiply(call, (outside**-1).expression())
                root = self.adjoin.loose_root("branch", inside, formula)
                if not (name_of(x) or outside.powers or arguments[0].powers):
                    root.spelling = arguments[0].poly
                value = outside * self.algebra.factor(root.index)
            self._branches[call] = value
        return self._branches[call]

    def _power(self, x: Expression, base: Quotient, exponent: Quotient) -> Quotient:
        q = exponent.rational()
        if q is not None and q.denominator == 1 and q >= 0:
            return self._integer_power(base, int(q))
        if is_zero(base):
            if self.sign(exponent) > 0:
                return base
            raise NotDefined(f"it divides by {brief(parts_of(x)[0])}, which is zero")
        if q is None:
            return self._exp(exponent * self._log(self._positive(base, x)))
        if q.denominator == 1:
            return self._integer_power(base, int(q))
        return self._root(self._positive(base, x), q)

    def _integer_power(self, base: Quotient, exponent: int) -> Quotient:
        if abs(exponent) > _LARGEST_EXPONENT:
            raise OpenQuestion(
                f"the power of {brief(base.expression())} that is needed is too high"
            )
        return (base.factored() if base and exponent > 1 else base) ** exponent

    def _positive(self, x: Quotient, outer: Expression) -> Quotient:
        if (found := self.sign(x)) <= 0:
            cause = "is negative" if found else "is zero"
            raise NotDefined(
                f"{brief(outer)} has no real value, as {brief(parts_of(outer)[0])} {cause}"
            )
        return x

    def _factor_sign(self, k: int) -> int:
        if not self.signs.of_factor(k):
            formula = self.algebra.factor(k).expression()
            if formula not in self._plan.signs:
                raise Fork(formula)
            self.signs.choose(k, self._plan.signs[formula])
        return self.signs.of_factor(k)

    def _modulus(self, k: int) -> Quotient:
        return self.algebra.factor(k).scaled(self._factor_sign(k))

    def _moduli(self, x: Quotient) -> tuple[Scalar, list[tuple[int, int]]]:
        """|x| as a positive algebraic number times powers of the moduli of other factors."""
        x = x.factored()
        number, others = x.poly.leading, []
        for k, exponent in x.powers.items():
            if (value := self.adjoin.algebraic_value(self.algebra.factor(k))) is None:
                others.append((k, exponent))
            else:
                number = number * power(value, exponent)
        return number * sign(number), others

    def _root(self, x: Quotient, q: Rational) -> Quotient:
        """|x|^q."""
        number, factors = self._moduli(x)
        value = self._integer_power(self.adjoin.root_of_number(number, q.denominator), q.numerator)
        for k, exponent in factors:
            value *= self._factor_power(k, Fraction(q * exponent))
        return value

    def _factor_power(self, k: int, q: Fraction) -> Quotient:
        if q.denominator == 1:
            base = self._modulus(k) if q.numerator % 2 else self.algebra.factor(k)
            return self._integer_power(base, q.numerator)
        if (generator := self.algebra.generator(k)) and generator.argument is not None:
            if generator.kind == "exp":
                return self._exp(generator.argument.scaled(q))
            if generator.kind == "root":
                return self._root(generator.argument, q / generator.degree)
        if k not in self._roots:
            modulus = self._modulus(k)
            key = "root", modulus.expression()
            degree = self._plan.divisors.setdefault(key, q.denominator)
            self._roots[k] = self.adjoin.root(modulus, degree)
            self._undivided[self._roots[k].index] = key
        root = self._roots[k]
        return self._integer_power(
            self.algebra.factor(root.index), self._whole(root, q * root.degree)
        )

    def _log(self, x: Quotient) -> Quotient:
        """log|x|."""
        number, factors = self._moduli(x)
        terms = [self._factor_log(k).scaled(exponent) for k, exponent in factors]
        if isinstance(number, int | Fraction):
            terms += [self._new_log(self.algebra.number(p)).scaled(e) for p, e in _split(number)]
        else:
            terms.append(self._new_log(self.adjoin.number(number)))
        return Quotient.total([self.algebra.zero, *terms])

    def _factor_log(self, k: int) -> Quotient:
        if (generator := self.algebra.generator(k)) and generator.argument is not None:
            if generator.kind == "exp":
                return generator.argument
            if generator.tail is not None:
                radicand = Quotient(self.algebra, generator.tail, {})
                return self._log(radicand).scaled(Fraction(1, generator.degree))
        return self._new_log(self._modulus(k))

    def _new_log(self, x: Quotient) -> Quotient:
        for known in self.algebra.generators:
            if known.kind == "log" and known.argument is not None and not known.argument - x:
                return self.algebra.factor(known.index)
        generator = self.adjoin.log(x)
        value = self.algebra.factor(generator.index)
        vector = {0: value} if generator.constant else self.adjoin.gradients[generator.index]
        levels = self.levels.setdefault(("exp", generator.constant), [])
        if combination(vector, levels) is None:
            levels.append(Level(value, vector, generator))
        else:  # it differs from such a combination by a constant that is not known
            generator.doubtful = True
        return value

    def _exp(self, u: Quotient) -> Quotient:
        value = self.algebra.one
        for level, q in self._in_basis("exp", u):
            generator = level.generator
            if generator.kind == "log":
                assert generator.argument is not None
                value *= self._root(generator.argument, q)
            elif level.images:
                value *= self.value(raise_to(level.images[0], q))
            else:
                base = self.algebra.factor(generator.index)
                value *= self._integer_power(base, self._whole(generator, q))
        return value

    def _turn(self, angle: Quotient) -> Turn:
        algebra = self.algebra
        turn = algebra.one, algebra.zero
        for level, q in self._in_basis("angle", angle):
            generator = level.generator
            if generator.kind == "pi":
                cosine, sine = _cos_pi(q), _cos_pi(Fraction(1, 2) - q)
                turn = _composed(turn, (self.adjoin.number(cosine), self.adjoin.number(sine)))
                continue
            if level.images and q.denominator > 1:
                raise OpenQuestion(f"cannot divide the angle {brief(generator.expression)}")
            if abs(multiple := self._whole(generator, q)) > _LARGEST_MULTIPLE:
                raise OpenQuestion(f"the angle {brief(angle.expression())} is too large a multiple")
            k = generator.index
            pair = (
                map(self.value, level.images) if level.images else map(algebra.factor, (k, k + 1))
            )
            step = next(pair), next(pair).scaled(sign(multiple))
            turn = _composed(turn, repeated(_composed, step, abs(multiple)))
        return turn

    def _in_basis(self, family: str, u: Quotient) -> list[tuple[Level, Rational]]:
        """u as a combination of levels, which gain a new one if need be."""
        if not u:
            return []
        constant = all(g.constant for g in u.generators())
        vector = {0: u} if constant else gradient(u, self.adjoin.gradients)
        if not vector:
            raise OpenQuestion(f"cannot find the constant value of {brief(u.expression())}")
        levels = self.levels.setdefault((family, constant), [])
        found = combination(vector, levels)
        if found is None:
            key = family, u.expression()
            divisor = self._plan.divisors.setdefault(key, 1)
            share = Fraction(1, divisor)
            adjoin = self.adjoin.exp if family == "exp" else self.adjoin.angle
            generator = adjoin(u.scaled(share))
            self._undivided[generator.index] = key
            levels.append(
                Level(u.scaled(share), {k: d.scaled(share) for k, d in vector.items()}, generator)
            )
            return [(levels[-1], divisor)]
        if not constant:
            rest = Quotient.total([u, *(level.value.scaled(-q) for level, q in found)])
            return found + self._in_basis(family, rest)
        if any(self._is_costly(level.generator, q) for level, q in found):
            return [(Level(u, vector, self._spare_generator(family, u)), 1)]
        return found

    def _is_costly(self, generator: Generator, q: Rational) -> bool:
        if generator.kind in ("pi", "log", "special"):
            return generator.kind == "pi" and q.denominator > _FINEST_PART_OF_PI
        divisor = self._plan.divisors[self._undivided[generator.index]]
        largest = _LARGEST_MULTIPLE if generator.kind == "exp" else _LARGEST_CONSTANT_MULTIPLE
        return max(abs(q.numerator), q.denominator * divisor) > largest

    def _spare_generator(self, family: str, argument: Quotient) -> Generator:
        """A constant whose relation to the others is left unused, which is safe for constants."""
        for generator in self._spare:
            assert generator.argument is not None
            if (generator.kind == "exp") == (family == "exp") and not generator.argument - argument:
                return generator
        generator = (self.adjoin.exp if family == "exp" else self.adjoin.angle)(argument)
        for k in range(generator.index, len(self.algebra.generators)):
            self.adjoin.theorems[k] = None
        self._spare.append(generator)
        return generator

    def _whole(self, generator: Generator, q: Rational) -> int:
        """q, after the generator has been made fine enough for it to be an integer."""
        if q.denominator > 1:
            self._plan.divisors[self._undivided[generator.index]] *= q.denominator
            raise Replan
        return q.numerator


def _composed(a: Turn, b: Turn) -> Turn:
    return a[0] * b[0] - a[1] * b[1], a[1] * b[0] + a[0] * b[1]


def _cos_pi(q: Rational) -> Scalar:
    """cos(kπ/n), for k from 0 to n, are the roots of T_(n+1) - T_(n-1) in descending order."""
    n, k = q.denominator, abs((q.numerator + q.denominator) % (2 * q.denominator) - q.denominator)
    chebyshev = [[1], [0, 1]]
    while len(chebyshev) < n + 2:
        chebyshev.append([2 * a - b for a, b in zip([0, *chebyshev[-1]], [*chebyshev[-2], 0, 0])])
    difference = [a - b for a, b in zip(chebyshev[-1], [*chebyshev[-3], 0, 0])]
    return simplest(rational_roots_in_order(difference)[n - k])


def _split(x: Rational) -> list[tuple[Rational, int]]:
    """A positive rational number as powers of small primes and of what is left."""
    found: list[tuple[Rational, int]] = []
    for whole, direction in ((x.numerator, 1), (x.denominator, -1)):
        for p in range(2, min(whole, 1000) + 1):
            while whole % p == 0:
                whole //= p
                found.append((p, direction))
        found += [(whole, direction)] if whole > 1 else []
    return found
