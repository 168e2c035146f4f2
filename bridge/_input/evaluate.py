"""The exact value of an entry's tree."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import reduce
from operator import add, mul

from casbridge._input.floats import Floats, from_literal
from casbridge._input.grammar import Node, parse, quoted
from casbridge.backends.errors import InputError
from casbridge.backends.values import (
    IMAGINARY_UNIT,
    AlgebraicNumber,
    Element,
    Polynomial,
    Scalar,
    divide,
    domain_of,
    simplest,
)
from casbridge.backends.values.display import shown
from casbridge.backends.values.scalar import horner, power
from casbridge.backends.values.towers import principal_root, rational_roots_in_order

IMAGINARY_NAMES = ("i", "I", "j")
_NOT_NUMBERS = {"nan": "NaN", "inf": "infinity", "infinity": "infinity", "oo": "infinity"}
_MISSING = ("null", "none", "na", "true", "false")
_LARGEST_POWER_BITS = 10**8


def evaluate_text(text: str, floats: Floats = None, variables: Collection[str] = ()) -> Scalar:
    """i, I and j are the imaginary unit, unless they are among the ``variables``."""

    def value(node: Node) -> Scalar:
        if node.kind == "number":
            return from_literal(node.text, floats)
        if node.kind == "name":
            return _named(node.text, variables)
        parts = [value(child) for child in node.children]
        match node.kind:
            case "sum" | "product":
                return reduce(add if node.kind == "sum" else mul, parts)
            case "negate":
                return -parts[0]
            case "invert":
                return reciprocal(parts[0])
            case "power":
                return raised(*parts)
        return _called(node.text, [simplest(part) for part in parts])

    return simplest(value(parse(text)))


def reciprocal(x: Scalar) -> Scalar:
    if not x:
        raise InputError("division by zero")
    return divide(1, x)


def raised(base: Scalar, exponent: Scalar) -> Scalar:
    """A fractional power of a number is its principal value."""
    base, exponent = simplest(base), simplest(exponent)
    if isinstance(exponent, Element):
        raise InputError(f"the exponent {shown(exponent)} is not a rational number")
    if exponent < 0:
        base, exponent = reciprocal(base), -exponent
    if isinstance(exponent, Fraction):
        if isinstance(base, Element) and not isinstance(base, AlgebraicNumber):
            raise InputError(
                f"a root of {shown(base)} is not a rational function of its symbols; "
                "name the root with a symbol of its own"
            )
        base = simplest(principal_root(base, exponent.denominator))
    size = 1 if isinstance(base, Element) else max(abs(base.numerator), base.denominator) - 1
    if size.bit_length() * exponent.numerator > _LARGEST_POWER_BITS:
        raise InputError(f"the power with the exponent {shown(exponent)} is too large")
    return power(base, exponent.numerator)


def _named(name: str, variables: Collection[str]) -> Scalar:
    if name not in variables:
        if name in IMAGINARY_NAMES:
            return IMAGINARY_UNIT
        if cause := _NOT_NUMBERS.get(name.lower()):
            raise InputError(f"{cause} is not a number to compute with")
        if name.lower() in _MISSING and name != "Na":
            raise InputError(f"{quoted(name)} is not a number")
    return Polynomial.variable(name)


def _called(name: str, arguments: Sequence[Scalar]) -> Scalar:
    match name, arguments:
        case "sqrt", [x]:
            return raised(x, Fraction(1, 2))
        case "polyval", [*coefficients, x] if coefficients:
            return horner(coefficients[::-1], x)
        case "root", [Polynomial() as p, int() as position]:
            domain = domain_of([p])
            if len(domain.symbols) > 1 or domain.numbers.degree > 1:
                raise InputError("root() takes a polynomial in one variable over Q")
            roots = rational_roots_in_order(p.coefficients(domain.symbols[0]))
            if not 0 <= position < len(roots):
                raise InputError(f"the roots of {shown(p)} are numbered 0 to {len(roots) - 1}")
            return roots[position]
    raise InputError(
        f"cannot read {quoted(name + '(…)')}: the functions are sqrt(number), root(polynomial, k) "
        "and polyval(coefficients…, number); write a product with *"
    )
