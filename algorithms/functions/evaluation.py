"""The value of a closed form to any number of digits, all of them proven."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial, reduce
from math import factorial, log10, prod

from casbridge.algorithms.functions.exact import (
    Located,
    exact_term,
    spectral_sum,
    with_roots,
)
from casbridge.algorithms.functions.resolvent import PrincipalPart
from casbridge.algorithms.functions.scalar_functions import Function, X
from casbridge.algorithms.similarity.diagonal import nonzero_entries
from casbridge.algorithms.similarity.eigenvalues import at_root
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.backends.errors import InputError, Undecided
from casbridge.backends.generic.elementary import enclosures
from casbridge.backends.generic.functions import base_point
from casbridge.backends.interface import Backend
from casbridge.backends.plain.ball import Ball, precisions
from casbridge.backends.plain.floating import Floating
from casbridge.backends.plain.rationals import repeated
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Element, Matrix, Scalar, algebraic, divide, simplest
from casbridge.backends.values import expression as formulas
from casbridge.backends.values.algebraic import enclosure
from casbridge.backends.values.approximation import Approximation, rounded
from casbridge.backends.values.display import shown
from casbridge.backends.values.expression import Expression
from casbridge.backends.values.scalar import is_number, power
from casbridge.backends.values.signs import is_proven_real
from casbridge.backends.values.substitution import exp

Values = list[list[Approximation]]
# The k-th Taylor coefficient of the function, at an eigenvalue with its disc.
_Taylor = Callable[[Floating, Element, Ball, int], Ball]
# Whether the real part (0) or the imaginary part (1) of an entry is exactly zero.
_Vanishes = Callable[[int, int, int], bool]

# Up to this exponent a power is multiplied out, so that even ties are rounded exactly.
_EXACT_EXPONENT = 256
_LONGEST_PERIOD = 60
_MOST_DECIMAL_EXPONENT = 10**14


@stored("exponential_value")
def exponential_at(
    backend: Backend, matrix: Matrix, parts: Sequence[PrincipalPart], t: Scalar, digits: int
) -> Values:
    """By the Lindemann-Weierstrass theorem, Σ c·e^z over distinct algebraic z is zero only if
    every algebraic c is. That decides which real and imaginary parts are zero. With constants
    such as π, the algebra of functions must prove it."""
    if not t:
        return _approximations(Matrix.identity(matrix.shape[0]), digits)
    located, is_algebraic = with_roots(backend, parts), _is_algebraic(matrix) and is_number(t)
    real = is_proven_real(t) and all(is_proven_real(x) for _, _, x in nonzero_entries(matrix))

    def taylor(F: Floating, root: Element, x: Ball, k: int) -> Ball:
        time = _disc(t, F)
        weight = F.times(_disc(Fraction(1, factorial(k)), F), F.power(time, k))
        return F.times(weight, F.exp(F.times(x, time)))

    def vanishes(i: int, j: int, imaginary: int) -> bool:
        terms = list(_exponents_and_coefficients(located, i, j, t))
        if not is_algebraic:
            return _part_is_zero(sum(c * exp(z) for z, c in terms if c), imaginary, real)
        found = dict(terms)
        if real:
            return not any(found.values())
        sign = -1 if imaginary else 1
        return all(c.conjugate() * -sign == found.get(z.conjugate(), 0) for z, c in found.items())

    discs = partial(_discs, located, taylor)
    return _refined(discs, matrix.shape[0], real, vanishes, digits, is_algebraic)


@stored("power_value")
def power_at(
    backend: Backend, matrix: Matrix, parts: Sequence[PrincipalPart], n: int, digits: int
) -> Values:
    order = matrix.shape[0]

    @cache
    def multiplied_out(n: int) -> Matrix:
        (A,) = over_own_field(backend, matrix)
        return repeated(lambda a, b: a @ b, A if n > 0 else A.inverse(), abs(n)).value()

    if not n:
        return _approximations(Matrix.identity(order), digits)
    if abs(n) <= max(_EXACT_EXPONENT, order):
        return _approximations(multiplied_out(n), digits)
    located = with_roots(backend, [part for part in parts if part.factor != [0, 1]])
    real = all(is_proven_real(x) for _, _, x in nonzero_entries(matrix))

    def taylor(F: Floating, root: Element, x: Ball, k: int) -> Ball:
        binomial = Fraction(prod(range(n - k + 1, n + 1)), factorial(k))
        return F.times(_disc(binomial, F), F.power(x, n - k))

    def vanishes(i: int, j: int, imaginary: int) -> bool:
        """Along any progression the part obeys a recurrence of order 2·order at most, so it is
        zero on all of one if it is so that many times in a row."""

        def is_zero(exponent: int) -> bool:
            return _part_is_zero(multiplied_out(exponent)[i, j], imaginary)

        for period in range(1, _LONGEST_PERIOD + 1):
            first = order + (n - order) % period
            if all(is_zero(first + k * period) for k in range(2 * order)):
                return True
        return is_zero(n)

    discs = partial(_discs, located, taylor)
    return _refined(discs, order, real, vanishes, digits, _is_algebraic(matrix))


@stored("function_value")
def function_at(
    backend: Backend,
    matrix: Matrix,
    parts: Sequence[PrincipalPart],
    function: Function,
    digits: int,
) -> Values:
    """For a function without symbols. A real one is real at a real matrix, away from its cuts."""
    order, located = matrix.shape[0], with_roots(backend, parts)
    coefficient = cache(partial(exact_term, function))
    exact = cache(lambda: spectral_sum(located, order, coefficient))
    constants = map(formulas.number_of, formulas.nodes([function.derivative(0)]))
    real = all(map(is_proven_real, [*constants, *(x for _, _, x in nonzero_entries(matrix))]))
    rough = Floating(256)
    places = (_disc(root, rough) for _, found in located for root in found)
    real = real and all(_off_cuts(function.derivative(0), x, rough) for x in places)

    def taylor(F: Floating, root: Element, x: Ball, k: int) -> Ball:
        if (disc := _off_cuts(function.derivative(k), x, F)) is None:
            return _disc(coefficient(root, k), F)
        return F.times(disc, _disc(Fraction(1, factorial(k)), F))

    def vanishes(i: int, j: int, imaginary: int) -> bool:
        return _part_is_zero(exact()[i, j], imaginary)

    if all(part.degree == 1 for part in parts):  # so that ties are rounded exactly
        return _approximations(exact(), digits)
    return _refined(partial(_discs, located, taylor), order, real, vanishes, digits, False)


def _off_cuts(f: Expression, x: Ball, F: Floating) -> Ball | None:
    """f on a disc; None if that comes near a pole or a branch cut, or f has a special function."""

    def log(z: Ball) -> Ball:
        if z.real_sign <= 0 and not z.imaginary_sign:
            raise enclosures.Imprecise
        return enclosures.complex_log(z.at(max(z.bits, F.bits)))

    def rule(y: Expression, parts: list[Ball]) -> Ball:
        match formulas.name_of(y) or formulas.kind_of(y):
            case "number" | "value":
                return _disc(formulas.number_of(y), F)
            case "sum":
                return F.sum(parts)
            case "product":
                return reduce(F.times, parts)
            case "power" if isinstance(n := formulas.rational_of(formulas.parts_of(y)[1]), int):
                return F.power(parts[0], n)
            case "power":
                return F.exp(F.times(parts[1], log(parts[0])))
            case "log":
                return log(parts[0])
            case "exp":
                return F.exp(parts[0])
            case "cos" | "sin" | "cosh" | "sinh" as name:
                turn = Ball(1, 0, 0, 0) if name[3:] else Ball(0, 1, 0, 0)
                up = F.exp(F.times(parts[0], turn))
                half = Ball(0, -1, 0, 1) if name == "sin" else Ball(1, 0, 0, 1)
                other = Ball(-half.re, -half.im, 0, 1) if name[0] == "s" else half
                return F.dot([up, F.reciprocal(up)], [half, other])
        if y != X:
            raise enclosures.Imprecise
        return x

    try:
        return formulas.rebuilt(rule)(f)
    except (enclosures.Imprecise, ZeroDivisionError):
        return None


def _is_algebraic(matrix: Matrix) -> bool:
    return all(is_number(x) for _, _, x in nonzero_entries(matrix))


def _part_is_zero(x: Scalar, imaginary: int, real: bool = False) -> bool:
    return not x if real else bool(x.conjugate() == (x if imaginary else -x))


def _refined(
    enclosed: Callable[[Floating], dict[tuple[int, int], Ball]],
    order: int,
    real: bool,
    vanishes: _Vanishes,
    digits: int,
    is_algebraic: bool,
) -> Values:
    """Each part of each entry, from the first discs that fix its digits or after a proof of 0."""
    wanted, known = 4 * digits + 16, {}
    nonzero: set[tuple[int, int, int]] = set()
    for attempt, bits in enumerate(precisions(wanted + 64)):
        if not is_algebraic and attempt > 1 and bits > 4 * base_point.BITS:
            raise Undecided(
                f"{digits} digits of each entry cannot be proven, as constants such as pi and "
                f"exp(1) are taken to {base_point.BITS} bits; evaluate .to_sympy() instead"
            )
        try:
            discs = enclosed(Floating(bits))
        except ZeroDivisionError:  # a disc still holds a pole
            continue
        places = [(i, j, k) for i, j in discs for k in range(1 if real else 2)]
        for place in places:
            disc = discs[place[:2]]
            if place in known:
                continue
            if abs(disc[place[2]]) > disc.radius << wanted:
                known[place] = disc[place[2]], disc.bits
            elif attempt and place not in nonzero:
                if vanishes(*place):
                    known[place] = 0, 0
                nonzero.add(place)
        if len(known) == len(places):
            break

    def entry(i: int, j: int) -> Approximation:
        re, im = (_decimal(*known.get((i, j, k), (0, 0)), digits) for k in (0, 1))
        return Approximation(re, im)

    return [[entry(i, j) for j in range(order)] for i in range(order)]


def _discs(located: Located, taylor: _Taylor, F: Floating) -> dict[tuple[int, int], Ball]:
    """The entries that have any term. The sum over the roots is taken first, for each power."""
    terms: dict[tuple[int, int], list[Ball]] = {}
    for part, found in located:
        xs = [_disc(root, F) for root in found]
        powers = [[F.power(x, e) for x in xs] for e in range(part.degree)]
        below = [F.dot([_disc(c, F) for c in part.denominator], row) for row in zip(*powers)]
        for k, numerator in enumerate(part.numerators):
            values = [
                F.times(taylor(F, r, x, k), F.reciprocal(d)) for r, x, d in zip(found, xs, below)
            ]
            sums = [F.dot(row, values) for row in powers]
            for place, entry in enumerate(numerator):
                if any(entry):
                    disc = F.dot([_disc(c, F) for c in entry], sums)
                    for places in part.copies:
                        i, j = divmod(place, len(places))
                        terms.setdefault((places[i], places[j]), []).append(disc)
    return {place: F.sum(discs) for place, discs in terms.items()}


def _exponents_and_coefficients(
    located: Located, i: int, j: int, t: Scalar
) -> Iterator[tuple[Scalar, Scalar]]:
    for part, found in located:
        for places in part.copies:
            if i in places and j in places:
                place = places.index(i) * len(places) + places.index(j)
                for root in found:
                    top = sum(
                        at_root(N[place], root) * divide(power(t, k), factorial(k))
                        for k, N in enumerate(part.numerators)
                    )
                    yield simplest(root * t), simplest(divide(top, at_root(part.denominator, root)))


def _disc(x: Scalar, F: Floating) -> Ball:
    if is_number(x := simplest(x)):
        return F.trimmed(enclosure(x, F.bits))
    if (disc := base_point.disc_of(x)) is None:
        raise Undecided(f"no disc around {shown(x)} is found")
    return F.trimmed(disc)


def _decimal(mantissa: int, places: int, digits: int) -> Decimal:
    """mantissa/2^places, rounded."""
    if abs(places) > _MOST_DECIMAL_EXPONENT:
        raise InputError("an entry is too large or too small to be written in decimals")
    tens = int(-places * log10(2)) if abs(places) > 10_000 else 0
    F = Floating(mantissa.bit_length() + 2 * tens.bit_length() + 64)
    disc = F.times(Ball(mantissa, 0, 0, places), F.power(Ball(10, 0, 0, 0), -tens))
    value = rounded(disc.re * Fraction(2) ** -disc.bits, Fraction(0), digits).real
    sign, figures, exponent = value.as_tuple()
    return Decimal((sign, figures, int(exponent) + tens))


def _approximations(matrix: Matrix, digits: int) -> Values:
    if _is_algebraic(matrix):
        return [[algebraic(x).approx(digits) for x in row] for row in matrix]

    def discs(F: Floating) -> dict[tuple[int, int], Ball]:
        return {(i, j): _disc(x, F) for i, j, x in nonzero_entries(matrix)}

    def vanishes(i: int, j: int, imaginary: int) -> bool:
        return _part_is_zero(matrix[i, j], imaginary)

    return _refined(discs, matrix.shape[0], False, vanishes, digits, False)
