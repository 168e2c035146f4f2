"""Roots of unity, which share one field Q(ζₙ), and the square roots that lie in it."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from math import gcd, isqrt, lcm

from casbridge.backends.plain.integer_primes import factor, jacobi
from casbridge.backends.values import residues
from casbridge.backends.values.algebraic import (
    AlgebraicNumber,
    NumberField,
    algebraic,
    enclosure,
    field_of,
    from_root,
    lowered,
)
from casbridge.backends.values.roots import Root
from casbridge.backends.values.scalar import Scalar, primitive

_LARGEST_RADICAND = 10_000


def root_of_unity(turns: Fraction) -> AlgebraicNumber:
    """exp(2πi·turns)."""
    n, k = turns.denominator, turns.numerator % turns.denominator
    if n % 4 == 2:
        return -root_of_unity(turns + Fraction(1, 2))
    if totient(n) <= 2:
        return from_root(Root(_polynomial(n), int(0 < 2 * k < n)))
    return cyclotomic_field(n).element([0] * k + [1])


@lru_cache(maxsize=64)
def cyclotomic_field(n: int) -> NumberField:
    """Q(exp(2πi/n)), of degree above 2."""
    return field_of(from_root(Root(_polynomial(n), totient(n) - 1)))


def totient(n: int) -> int:
    for p in factor(n):
        n = n // p * (p - 1)
    return n


def shared_field(first: NumberField, second: NumberField) -> NumberField | None:
    """The cyclotomic field of two towers of roots of unity and square roots, if it is no larger
    than one tower on the other. Square roots stay as they are written unless that saves degree."""
    levels = (*first.levels, *second.levels)
    orders = [turns.denominator for s in levels if (turns := turns_of(s.name)) is not None]
    if not orders:
        return None
    radicands = {s.radicand for s in levels if turns_of(s.name) is None}
    if any(d is None or abs(d) > _LARGEST_RADICAND for d in radicands):
        return None
    n = lcm(*orders, *(_conductor(d) for d in radicands if d))
    n = n // 2 if n % 4 == 2 else n
    stacked = totient(lcm(*orders)) * 2 ** len(radicands)
    if totient(n) < stacked or (totient(n) == stacked and radicands <= {-1, -3}):
        return cyclotomic_field(n)
    return None


def shared_bottom(first: NumberField, second: NumberField) -> NumberField | None:
    """The field of all roots of unity in two towers, if they have any."""
    turns = filter(None, (turns_of(s.name) for s in (*first.levels, *second.levels)))
    n = lcm(*(t.denominator for t in turns))
    return None if n == 1 else cyclotomic_field(n // 2 if n % 4 == 2 else n)


def image_in(field: NumberField, name: object) -> Scalar | None:
    """A root of unity or a square root in a field of one level, if that is cyclotomic."""
    if (own := turns_of(field.name)) is None or not isinstance(name, Root):
        return None
    n = own.denominator
    full = lcm(n, 2)

    def power(turns: Fraction) -> Scalar:
        if n % turns.denominator:
            return -power(turns + Fraction(1, 2))
        return field.element([0] * (int(turns * n) * pow(own.numerator, -1, n) % n) + [1])

    if (turns := turns_of(name)) is not None:
        return None if full % turns.denominator else lowered(power(turns))
    d = name.radicand
    if d is None or abs(d) > _LARGEST_RADICAND or full % (m := _conductor(d)):
        return None
    # Gauss: the sum of χ(k)·ζ^k is a square root of the discriminant, whose character is χ.
    discriminant = m if d > 0 else -m
    total = algebraic(sum(_character(discriminant, k) * power(Fraction(k, m)) for k in range(m)))
    root = total * Fraction(isqrt(d * discriminant), m)
    return lowered(root if enclosure(root, 8).meets(name.ball(8)) else -root)


def knows_all_square_roots(field: NumberField, radicand: int) -> bool:
    """Whether ``image_in`` would find this square root if the field had it."""
    return (
        field.depth == 1 and turns_of(field.name) is not None and abs(radicand) <= _LARGEST_RADICAND
    )


def _conductor(d: int) -> int:
    core = d
    for p, exponent in factor(abs(d)).items():
        core //= p ** (exponent - exponent % 2)
    return abs(core) * (1 if core % 4 == 1 else 4)


def _character(discriminant: int, k: int) -> int:
    """Kronecker's symbol, which has the period |discriminant|."""
    if gcd(discriminant, k) > 1:
        return 0
    return jacobi(discriminant, k if k % 2 else k + abs(discriminant))


@lru_cache(maxsize=256)
def _polynomial(n: int) -> tuple[int, ...]:
    coefficients: list[Scalar] = [-1, *[0] * (n - 1), 1]
    for d in range(1, n // 2 + 1):
        if n % d == 0:
            coefficients = residues.divided(coefficients, _polynomial(d))[0]
    return primitive(coefficients)


@lru_cache(maxsize=1024)
def turns_of(name: object) -> Fraction | None:
    """k/n if this is the root exp(2πik/n), of degree above 2."""
    if not isinstance(name, Root):
        return None
    p, degree = name.polynomial, len(name.polynomial) - 1
    if degree <= 2 or p[0] != 1 or p != p[::-1]:
        return None
    for n in range(degree + 1, 7 * degree):  # n/φ(n) < 7 for any n that fits in memory
        if totient(n) == degree and _polynomial(n) == p:
            powers = [k for k in range(-(n // 2), n // 2 + 1) if gcd(k, n) == 1]
            return Fraction(sorted(powers, key=lambda k: (-abs(k), k))[name.position] % n, n)
    return None
