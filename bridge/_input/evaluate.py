"""The exact value of an entry's text."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from fractions import Fraction

from casbridge._input.arithmetic import Arithmetic
from casbridge._input.declarations import IMAGINARY_NAMES as IMAGINARY_NAMES
from casbridge._input.declarations import OTHER_SPELLING, as_declared
from casbridge._input.floats import Floats, from_literal, not_a_number
from casbridge._input.grammar import Node, parse, quoted, too_deep_for_python
from casbridge._input.spelling import FUNCTIONS, NOT_NUMBERS
from casbridge.backends.errors import InputError
from casbridge.backends.values import (
    IMAGINARY_UNIT,
    Polynomial,
    Scalar,
    simplest,
)
from casbridge.backends.values.functions import atoms_in, from_atoms, in_atoms, symbols_in
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.scalar import divide, is_number


def evaluate_text(text: str, floats: Floats = None, variables: Collection[str] = ()) -> Scalar:
    """i, I and j are the imaginary unit, unless they are among the ``variables``."""
    return evaluate(parse(text, variables), Arithmetic(len(text)), floats, variables)


def evaluate(
    tree: Node, arithmetic: Arithmetic, floats: Floats = None, variables: Collection[str] = ()
) -> Scalar:
    def value(node: Node) -> Scalar:
        match node.kind:
            case "number":
                return from_literal(node.text, floats)
            case "name":
                return _named(node.text, variables)
            case "value":
                return simplest(node.value)
            case "symbol":
                return Polynomial.variable(as_declared(node.text))
            case "pi":
                return arithmetic.pi()
            case "undefined" | "substitution":
                raise InputError(
                    f"{quoted(node.text)} is neither a number nor an elementary function of "
                    "symbols; put a symbol in its place for the generic answer"
                )
        parts = map(value, node.children)
        match node.kind:
            case "sum":
                return arithmetic.total(parts)
            case "product":
                return arithmetic.product(parts)
            case "negate":
                return -next(parts)
            case "invert":
                return arithmetic.reciprocal(next(parts))
            case "power":
                return arithmetic.raised(*parts)
        return _called(arithmetic, node.text, [simplest(part) for part in parts])

    try:
        return simplest(value(tree))
    except RecursionError:
        raise too_deep_for_python() from None


def reciprocal(x: Scalar) -> Scalar:
    return Arithmetic().reciprocal(x)


def raised(base: Scalar, exponent: Scalar) -> Scalar:
    return Arithmetic().raised(base, exponent)


def refuse_non_number(name: str) -> None:
    if (cause := NOT_NUMBERS.get(name.lower())) and name != "Na":
        raise not_a_number(cause if cause in ("NaN", "infinity") else f"{name}, {cause},")


def _named(name: str, variables: Collection[str]) -> Scalar:
    if name in variables:
        return Polynomial.variable(as_declared(name))
    if OTHER_SPELLING.get(name, name) in variables:
        return Polynomial.variable(as_declared(OTHER_SPELLING[name]))
    if name in IMAGINARY_NAMES:
        return IMAGINARY_UNIT
    if name.lower() in NOT_NUMBERS:
        refuse_non_number(name)
    elif name in FUNCTIONS:
        raise InputError(f"{quoted(name)} is a function, not a symbol; write {name}(…)")
    elif len(name) > 1 and all(letter in variables for letter in name):
        raise InputError(f"{quoted(name)} is no variable; write the product with *")
    return Polynomial.variable(as_declared(name))


def _called(arithmetic: Arithmetic, name: str, arguments: Sequence[Scalar]) -> Scalar:
    match name, arguments:
        case ["sqrt" | "Sqrt", [x]]:
            return arithmetic.raised(x, Fraction(1, 2))
        case ["surd" | "Surd" | "real_nth_root", [x, int() as n]] if n > 0:
            return arithmetic.surd(x, n)
        case ["Fraction" | "Rational" | "rational", [int() as p, int() as q]]:
            return arithmetic.multiply(p, arithmetic.reciprocal(q))
        case ["Complex" | "complex", [real, imaginary]]:
            return arithmetic.total([real, arithmetic.multiply(imaginary, IMAGINARY_UNIT)])
        case ["polyval", [*coefficients, x]] if coefficients:
            return arithmetic.polyval(coefficients, x)
        case ["root", [p, int() as position]] if not is_number(p):
            return arithmetic.numbered_root(_coefficients(p), position)
    return arithmetic.function(name, arguments)


def _coefficients(p: Scalar) -> list[Scalar]:
    """In its only symbol; or, as casbridge writes it, in x, or in x_ if x is taken."""
    names = symbols_in(p)
    variable = max((n for n in names if n.rstrip("_") == "x" or len(names) == 1), default="")
    top, bottom = fraction_parts(in_atoms(p))
    hidden = [bottom, *(Polynomial.variable(a) for a in atoms_in(top))]
    if not variable or any(variable in symbols_in(part) for part in hidden):
        raise InputError("root() takes a polynomial in x, or in its only symbol")
    return [simplest(from_atoms(divide(c, bottom))) for c in top.coefficients(variable)]
