"""The values of functions, and putting values in place of symbols."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from math import gcd

from casbridge.backends.errors import InputError, Unsupported
from casbridge.backends.plain.rationals import cleared
from casbridge.backends.values.algebraic import (
    IMAGINARY_UNIT,
    AlgebraicNumber,
    from_root,
    root_of,
    sign,
)
from casbridge.backends.values.algebraic_function import (
    AlgebraicFunction,
    FormalRoot,
    formal_root_of,
    in_its_root,
)
from casbridge.backends.values.cyclotomic import root_of_unity, totient
from casbridge.backends.values.functions import (
    PI,
    PI_NAMES,
    Atom,
    atom,
    called,
    from_atoms,
    in_atoms,
    is_call,
    symbols_in,
    variables_in,
    with_inner_names,
)
from casbridge.backends.values.polynomial import Polynomial
from casbridge.backends.values.rational_function import fraction_parts
from casbridge.backends.values.scalar import Element, Scalar, divide, is_number, simplest
from casbridge.backends.values.towers import principal_root

_HALF = Fraction(1, 2)
# A finer part of a turn is not written as a root of unity.
_LARGEST_ORDER = 2_000


def substitute(x: Scalar, values: Mapping[str, Scalar]) -> Scalar:
    """x with all the values put in at once; a pole raises ``ZeroDivisionError``."""
    if is_number(x) or not values.keys() & set(with_inner_names(variables_in(in_atoms(x)))):
        return x

    def value(name: str) -> Scalar:
        if not (isinstance(name, Atom) and is_call(name)):
            return values[name] if name in values else Polynomial.variable(name)
        if not values.keys() & {s for argument in name.arguments for s in symbols_in(argument)}:
            return from_atoms(Polynomial.variable(name))
        if name.kind == "root":
            raise Unsupported(f"{name} does not say which root it is; substitute in the input")
        argument = substitute(name.arguments[0], values)
        return radical(argument, name.number) if name.number else FUNCTIONS[name.kind](argument)

    return simplest(with_variables(in_atoms(x), value))


def renamed(x: Scalar, names: Mapping[str, str]) -> Scalar:
    """x with these names, which carry other assumptions, for those with the same text."""

    def value(name: str) -> Scalar:
        if not isinstance(name, Atom):
            return Polynomial.variable(names.get(name, name))
        if name.kind == "root":
            modulus = [renamed(c, names) for c in name.arguments]
            return from_atoms(Polynomial.variable(atom("root", modulus, name.number)))
        values = {text: Polynomial.variable(new) for text, new in names.items()}
        return substitute(from_atoms(Polynomial.variable(name)), values)

    if isinstance(x, AlgebraicFunction):
        modulus, label = formal_root_of(x)
        root = FormalRoot(tuple(renamed(c, names) for c in modulus), label)
        return root.element([renamed(c, names) for c in in_its_root(x)])
    return x if is_number(x) else simplest(with_variables(in_atoms(x), value))


def with_variables(raw: Scalar, value: Callable[[str], Scalar]) -> Scalar:
    """A rational function with a value for each of its variables."""
    values = {name: value(name) for name in variables_in(raw)}
    if not values:
        return raw
    top, bottom = (p(*(values.get(name, 0) for name in p.variables)) for p in fraction_parts(raw))
    return divide(top, bottom)


def radical(x: Scalar, degree: int) -> Scalar:
    """The principal root. A positive rational factor comes out of it, which is always right."""
    if is_number(x := simplest(x)):
        return simplest(principal_root(x, degree))
    top, bottom = (_content(p) for p in fraction_parts(in_atoms(x)))
    inside = simplest(x * (bottom / top))
    return simplest(called("radical", inside, degree) * principal_root(top / bottom, degree))


def exp(x: Scalar) -> Scalar:
    real, angle = real_and_imaginary(with_pi(x))
    size = simplest(called("exp", real)) if real else 1
    if (turns := _turns(angle)) is not None:
        return simplest(size * root_of_unity(turns))
    return simplest(size * (cos(angle) + IMAGINARY_UNIT * sin(angle)))


def log(x: Scalar) -> Scalar:
    real, imaginary = real_and_imaginary(with_pi(x))
    if imaginary or (is_number(real) and sign(real) <= 0):
        raise InputError(f"log takes a positive number, not {x}")
    return simplest(called("log", real))


def cos(x: Scalar) -> Scalar:
    return _circular("cos", x)


def sin(x: Scalar) -> Scalar:
    return _circular("sin", x)


def _circular(kind: str, x: Scalar) -> Scalar:
    angle, imaginary = real_and_imaginary(with_pi(x))
    if (turns := _turns(angle)) is None and not imaginary:
        if not str(angle).startswith("-"):
            return simplest(called(kind, angle))
        return simplest(called(kind, simplest(-angle)) * (1 if kind == "cos" else -1))
    forward, backward = exp(IMAGINARY_UNIT * x), exp(-IMAGINARY_UNIT * x)
    value = forward + backward if kind == "cos" else (backward - forward) * IMAGINARY_UNIT
    value = simplest(value * _HALF)
    is_quadratic = turns is not None and totient(turns.denominator) <= 4
    if is_quadratic and isinstance(value, AlgebraicNumber) and len(root_of(value).polynomial) <= 3:
        return simplest(from_root(root_of(value)))
    return value


def _cosh(x: Scalar) -> Scalar:
    return (exp(x) + exp(-x)) * _HALF


def _sinh(x: Scalar) -> Scalar:
    return (exp(x) - exp(-x)) * _HALF


FUNCTIONS: dict[str, Callable[[Scalar], Scalar]] = {
    "exp": exp,
    "log": log,
    "ln": log,
    "cos": cos,
    "sin": sin,
    "tan": lambda x: divide(sin(x), cos(x)),
    "cot": lambda x: divide(cos(x), sin(x)),
    "sec": lambda x: divide(1, cos(x)),
    "csc": lambda x: divide(1, sin(x)),
    "cosh": _cosh,
    "sinh": _sinh,
    "tanh": lambda x: divide(_sinh(x), _cosh(x)),
    "coth": lambda x: divide(_cosh(x), _sinh(x)),
    "sech": lambda x: divide(1, _cosh(x)),
    "csch": lambda x: divide(1, _sinh(x)),
}


def real_and_imaginary(x: Scalar) -> tuple[Scalar, Scalar]:
    """The two parts, for real values of the symbols."""
    mirrored = x.conjugate()
    if not (imaginary := simplest((mirrored - x) * IMAGINARY_UNIT * _HALF)):
        return simplest(x), 0
    return simplest((x + mirrored) * _HALF), imaginary


def with_pi(x: Scalar) -> Scalar:
    """Inside a function, a symbol called pi is the number."""
    if not set(PI_NAMES) & set(symbols_in(x)):
        return x
    raw = with_variables(
        in_atoms(x), lambda name: Polynomial.variable(PI if name in PI_NAMES else name)
    )
    return simplest(from_atoms(raw))


def _turns(angle: Scalar) -> Fraction | None:
    """The angle as a rational part of a full turn, if it evidently is one."""
    if variables_in(in_atoms(angle)) not in ([], [PI]):
        return None
    turns = simplest(divide(angle, Polynomial.variable(PI) * 2))
    if isinstance(turns, Element) or turns.denominator > _LARGEST_ORDER:
        return None
    return Fraction(turns)


def _content(p: Polynomial) -> Fraction:
    rationals = [c for c in p.terms.values() if not isinstance(c, Element)]
    if len(rationals) < len(p.terms):
        return Fraction(1)
    integers, denominator = cleared(rationals)
    return Fraction(gcd(*integers), denominator)
