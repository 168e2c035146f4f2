"""Discs around the values of functions at one fixed point, where each symbol lies in (1/2, 1).
The conjugate of a complex symbol has a value of its own there, as the two are independent.

A disc that excludes zero proves that a function is not zero. The roots of a polynomial with
symbols are numbered by their order at this point.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from functools import cmp_to_key, lru_cache
from hashlib import blake2b

from casbridge.backends.errors import Undecided
from casbridge.backends.generic.elementary import enclosures
from casbridge.backends.generic.elementary.special_values import special_value
from casbridge.backends.generic.root_discs import separated_discs
from casbridge.backends.plain.ball import Ball
from casbridge.backends.values import Element, Polynomial, Scalar, simplest
from casbridge.backends.values.algebraic import enclosure
from casbridge.backends.values.functions import (
    PI_NAMES,
    Atom,
    atoms_in,
    in_atoms,
    unknowns_in,
)
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.scalar import is_number
from casbridge.backends.values.signs import is_real_variable
from casbridge.backends.values.substitution import with_pi
from casbridge.backends.values.symbols import meaning

BITS = 640
_TIE = 1 << BITS // 2  # parts that agree this far count as equal, for numbering roots
_ZERO, _ONE = Ball(0, 0, 0, BITS), Ball.around(1, BITS)


def symbol_value(name: str) -> Fraction:
    return Fraction(2**64 + int.from_bytes(blake2b(name.encode(), digest_size=8).digest()), 2**65)


def disc_of(x: Scalar) -> Ball | None:
    """None if x has no value there, or discs do not find it."""
    try:
        return _disc(x)
    except enclosures.Imprecise:
        return None


def nearest_complex(x: Scalar) -> complex:
    """A part that is far smaller than the other may come out as 0."""
    if symbols := unknowns_in(x):
        raise TypeError(f"{x!r} is no number until {', '.join(symbols)} has a value")
    disc = disc_of(x)
    if disc is not None and max(abs(disc.re), abs(disc.im)) > disc.radius << BITS // 2:
        re, im = (part / 2**disc.bits if abs(part) > disc.radius else 0 for part in disc[:2])
        return complex(re, im)
    if not isinstance(x := simplest(with_pi(x)), Element) or is_number(x):
        return complex(x)
    return complex(x.to_sympy().evalf(20))  # floating point has no least size


def is_apart_from_zero(x: Scalar) -> bool:
    return (disc := disc_of(fraction_parts(in_atoms(x))[0])) is not None and not disc.contains_zero


def numbered_root(root: Atom) -> Ball:
    if (disc := disc_of(Polynomial.variable(root))) is None:
        raise Undecided(f"cannot tell which root {root} is")
    return disc


def _disc(x: Scalar) -> Ball:
    top, bottom = map(_polynomial, fraction_parts(in_atoms(x)))
    if (quotient := top.over(bottom)) is None:
        raise enclosures.Imprecise
    return quotient


def _polynomial(p: Polynomial) -> Ball:
    total = _ZERO
    for exponents, c in p.terms.items():
        term = enclosure(c, BITS).at(BITS)
        for name, exponent in zip(p.variables, exponents):
            if exponent:
                term = term.times(_power(name, exponent, meaning(name)))
        total = total.plus(term)
    return total


@lru_cache(maxsize=4096)
def _power(name: str, exponent: int, key: object) -> Ball:
    """The ``key`` keeps abs(z) of a real z apart from that of a complex one."""
    if exponent > 1:
        half = exponent // 2
        return _power(name, half, key).times(_power(name, exponent - half, key))
    if name in PI_NAMES:
        return enclosures.pi(BITS)
    if not isinstance(name, Atom):
        return Ball.around(symbol_value(name), BITS)
    if name.kind == "root":
        return _ordered_roots(tuple(map(_disc, name.arguments)))[name.number]
    if name.kind == "conj":
        if not (inner := atoms_in(in_atoms(name.arguments[0]))):
            return Ball.around(symbol_value(name), BITS)
        return _call(inner[0], _disc(inner[0].arguments[-1].conjugate()).conjugate()).conjugate()
    x = name.arguments[-1]
    return _root(_disc(x * x.conjugate()), 2) if name.kind == "abs" else _call(name, _disc(x))


def _call(name: Atom, x: Ball) -> Ball:
    is_real = abs(x.im) <= x.radius
    if name.kind == "surd" and is_real and x.re < 0:
        return _ZERO.minus(_root(_ZERO.minus(x), name.number))
    if name.kind in ("radical", "surd"):
        return _root(x, name.number)
    if name.kind == "exp":
        return enclosures.exp(x)
    if name.kind in ("cos", "sin"):
        forward, backward = (enclosures.exp(x.times(Ball(0, side, 0, 0))) for side in (1, -1))
        if name.kind == "cos":
            return forward.plus(backward).times(Ball(1, 0, 0, 1))
        return forward.minus(backward).times(Ball(0, -1, 0, 1))
    order, is_constant = name.arguments[:-1], not unknowns_in(name.arguments[-1])

    def log(z: Ball) -> Ball:
        """Only a function of symbols may be taken to lie on the cut, not just beside it."""
        if z.re < 0 and abs(z.im) <= z.radius:
            if is_constant:
                raise enclosures.Imprecise
            z = z._replace(im=0, radius=2 * z.radius)
        return enclosures.complex_log(z)

    if name.kind == "log":
        return log(x)
    if name.kind in ("erf", "besselj", "besseli") and order in ((), (0,), (1,)):  # power series
        return special_value(name.kind, order == (1,), x)
    if is_real and order in ((), (0,), (1,)) and (not is_constant or is_real_variable(name)):
        with suppress(enclosures.Imprecise):
            return special_value(name.kind, order == (1,), x._replace(im=0, radius=2 * x.radius))
    turned = x.times(Ball(0, 1, 0, 0))
    if name.kind == "asin":
        return log(turned.plus(_root(_ONE.minus(x.times(x)), 2))).times(Ball(0, -1, 0, 0))
    if name.kind == "atan":
        return log(_ONE.minus(turned)).minus(log(_ONE.plus(turned))).times(Ball(0, 1, 0, 1))
    raise enclosures.Imprecise


def _root(x: Ball, degree: int) -> Ball:
    roots = _ordered_roots((_ZERO.minus(x), *[_ZERO] * (degree - 1), _ONE))
    right = max(root.re for root in roots)
    return [root for root in roots if right - root.re < _TIE][-1]


@lru_cache(maxsize=256)
def _ordered_roots(coefficients: tuple[Ball, ...]) -> list[Ball]:
    def compare(a: Ball, b: Ball) -> int:
        verdict = (abs(a.im) > _TIE) - (abs(b.im) > _TIE)
        return verdict or (a.re - b.re if abs(a.re - b.re) > _TIE else a.im - b.im)

    if (discs := separated_discs(coefficients, BITS - 64)) is None:
        raise enclosures.Imprecise
    return sorted((disc.at(BITS) for disc in discs), key=cmp_to_key(compare))
