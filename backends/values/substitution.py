"""The values of functions, conjugates, and putting values in place of symbols.

Each function has its principal value, and is rewritten only in ways that hold at every allowed
point. So a value stays right whatever is substituted into it later.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import gcd, prod

from casbridge.backends.errors import Unsupported
from casbridge.backends.plain.rationals import cleared
from casbridge.backends.values import expression as formulas
from casbridge.backends.values.algebraic import (
    IMAGINARY_UNIT,
    AlgebraicNumber,
    algebraic,
    from_root,
    root_of,
)
from casbridge.backends.values.algebraic_function import (
    AlgebraicFunction,
    FormalRoot,
    formal_root_of,
    in_its_root,
)
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.cyclotomic import root_of_unity, totient
from casbridge.backends.values.expression import Expression, kind_of, name_of, number_of
from casbridge.backends.values.function_table import BESSEL, ELEMENTARY
from casbridge.backends.values.functions import (
    ENTIRE,
    PI,
    Atom,
    Composite,
    atom,
    atoms_in,
    called,
    from_atoms,
    in_atoms,
    is_call,
    mirrored,
    symbols_in,
    text_of,
    variables_in,
    with_inner_names,
)
from casbridge.backends.values.matrix import Matrix, mapped
from casbridge.backends.values.polynomial import Polynomial, fraction_parts
from casbridge.backends.values.scalar import Element, Scalar, divide, is_number, power, simplest
from casbridge.backends.values.signs import is_real, is_real_variable, possible_signs
from casbridge.backends.values.symbols import (
    ANY_SIGN,
    NONNEGATIVE,
    NONPOSITIVE,
    PI_NAMES,
    Signs,
    facts_of,
    is_complex,
)
from casbridge.backends.values.towers import principal_root

_HALF = Fraction(1, 2)
# A finer part of a turn is not written as a root of unity.
_LARGEST_ORDER = 2_000
# exp(q·log x) is written as a power of x if the numerator and denominator of q are at most this.
_LARGEST_POWER = 64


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
        return _applied(name.kind, [substitute(a, values) for a in name.arguments], name.number)

    return simplest(with_variables(in_atoms(x), value))


def renamed(x: Scalar, names: Mapping[str, str]) -> Scalar:
    """x with these names, which carry other assumptions, for those with the same text."""

    def value(name: str) -> Scalar:
        if not (isinstance(name, Atom) and is_call(name)):
            return Polynomial.variable(name if name is PI else names.get(name, name))
        return _applied(name.kind, [renamed(a, names) for a in name.arguments], name.number)

    if isinstance(x, AlgebraicFunction):
        modulus, label = formal_root_of(x)
        root = FormalRoot(tuple(renamed(c, names) for c in modulus), label)
        return root.element([renamed(c, names) for c in in_its_root(x)])
    return x if is_number(x) else _rewritten(in_atoms(x), value)


def uniform(matrix: Matrix) -> Matrix:
    """With all that any entry assumes of a symbol in every entry, as a sum may need."""
    record = Assumptions(x for row in matrix for x in row)
    return matrix if record.is_uniform else mapped(matrix, lambda x: renamed(x, record.names))


def with_variables(raw: Scalar, value: Callable[[str], Scalar]) -> Scalar:
    """A rational function with a value for each of its variables."""
    values = {name: value(name) for name in variables_in(raw)}
    if not values:
        return raw
    top, bottom = (p(*(values.get(name, 0) for name in p.variables)) for p in fraction_parts(raw))
    return divide(top, bottom)


def conjugate(x: Scalar, known_real: Callable[[str], bool] = is_real_variable) -> Scalar:
    """``known_real`` says which symbols and atoms are their own conjugates."""
    if not (record := Assumptions([x])).is_uniform:
        x = renamed(x, record.names)

    def value(name: str) -> Scalar:
        own = from_atoms(Polynomial.variable(name))
        if known_real(name):
            return own
        if not isinstance(name, Atom):
            return -own if "imaginary" in facts_of(name) else called("conj", own)
        if name.kind == "root":
            raise Unsupported(f"{x!r} has no conjugate until its symbols are given values")
        if name.kind == "conj":
            return name.arguments[0]
        # The cuts of atan are imaginary, and those of the others real.
        place = name.arguments[-1] * (IMAGINARY_UNIT if name.kind == "atan" else 1)
        if name.kind in ENTIRE or is_real(place) is False:
            arguments = [conjugate(a, known_real) for a in name.arguments]
            return _applied(name.kind, arguments, name.number)
        return called("conj", own)

    raw = mirrored(in_atoms(x))
    if all(map(known_real, variables_in(raw))):
        return from_atoms(raw)
    return _rewritten(raw, value)


def _rewritten(raw: Scalar, value: Callable[[str], Scalar]) -> Scalar:
    """``with_variables``, where the denominator is known not to become zero."""
    return simplest(from_atoms(with_variables(raw, lambda name: in_atoms(value(name)))))


def real_and_imaginary(x: Scalar) -> tuple[Scalar, Scalar]:
    return _parts(x, x.conjugate())


def formal_parts(x: Scalar) -> tuple[Scalar, Scalar]:
    """The a and b with real coefficients for which x = a + b·i. They are the real and imaginary
    part where the symbols and atoms are real."""
    image = mirrored(in_atoms(x))
    return _parts(x, from_atoms(image) if isinstance(x, Composite) else image)


def _parts(x: Scalar, image: Scalar) -> tuple[Scalar, Scalar]:
    imaginary = simplest((image - x) * IMAGINARY_UNIT * _HALF)
    if is_number(imaginary) and not imaginary:
        return simplest(x), 0
    return simplest((x + image) * _HALF), imaginary


def absolute(x: Scalar) -> Scalar:
    if is_number(x := simplest(with_pi(x))):
        return simplest(abs(algebraic(x)))
    signs = possible_signs(x)
    if signs is not None and not signs >= {-1, 1}:
        return simplest(-x) if -1 in signs else x
    if signs is None and (atoms_in(in_atoms(x)) or not any(map(is_complex, symbols_in(x)))):
        return radical(x * x.conjugate(), 2)
    size = _content(x)
    return simplest(called("abs", _without_minus(simplest(x * (1 / size)))[1]) * size)


def radical(x: Scalar, degree: int) -> Scalar:
    """The principal root. A positive rational factor comes out of it, and so does the sign of
    what is known to be negative."""
    if is_number(x := simplest(x)):
        return simplest(principal_root(x, degree))
    size = _content(x) * (-1 if _signs(x) <= NONPOSITIVE else 1)
    inside = simplest(x * (1 / size))
    return simplest(called("radical", inside, degree) * principal_root(size, degree))


def surd(x: Scalar, degree: int) -> Scalar:
    """The real root of a real number, if there is one, and else the principal root."""
    x = simplest(x)
    if degree == 1:
        return x
    if degree % 2 == 0 or _signs(x) <= NONNEGATIVE or is_real(x) is False:
        return radical(x, degree)
    if _signs(x) <= NONPOSITIVE:
        return simplest(-radical(-x, degree))
    return simplest(called("surd", x, degree))


def exp(x: Scalar) -> Scalar:
    real, angle = formal_parts(with_pi(x))
    size: Scalar = 1
    for call, q in _multiples_of_logs(real):
        size = size * raised(call.arguments[0], q)
        real = simplest(real - from_atoms(Polynomial.variable(call)) * q)
    if not (is_number(real) and not real):
        size = size * called("exp", real)
    if (turns := _turns(angle)) is not None:
        return simplest(size * root_of_unity(turns))
    return simplest(size * (cos(angle) + IMAGINARY_UNIT * sin(angle)))


def _multiples_of_logs(x: Scalar) -> Iterator[tuple[Atom, Scalar]]:
    """The terms q·log(…) that may not be real. The normal form sees to the real ones."""
    if isinstance(p := in_atoms(x), Polynomial):
        for call in atoms_in(p):
            q = p.terms.get(tuple(int(name == call) for name in p.variables))
            is_small = isinstance(q, int | Fraction) and (
                max(abs(q.numerator), q.denominator) <= _LARGEST_POWER
            )
            if q and is_small and call.kind == "log" and not is_real_variable(call):
                yield call, q


def log(x: Scalar) -> Scalar:
    if is_number(x := simplest(with_pi(x))) and not x:
        raise ZeroDivisionError
    for turns in (0, _HALF, Fraction(1, 4), Fraction(-1, 4)):
        size = simplest(x * root_of_unity(-Fraction(turns)))
        if _signs(size) <= NONNEGATIVE:
            angle = Polynomial.variable(PI) * (2 * turns)
            return simplest(called("log", size) + angle * IMAGINARY_UNIT)
    return simplest(called("log", x))


def cos(x: Scalar) -> Scalar:
    return _circular("cos", x)


def sin(x: Scalar) -> Scalar:
    return _circular("sin", x)


def _circular(kind: str, x: Scalar) -> Scalar:
    angle, imaginary = formal_parts(with_pi(x))
    if (turns := _turns(angle)) is None and is_number(imaginary) and not imaginary:
        if kind == "sin" and is_multiple_of_pi(angle):
            return 0
        side, angle = _without_minus(angle)
        return simplest(called(kind, angle) * (1 if kind == "cos" else side))
    forward, backward = exp(IMAGINARY_UNIT * x), exp(-IMAGINARY_UNIT * x)
    value = forward + backward if kind == "cos" else (backward - forward) * IMAGINARY_UNIT
    value = simplest(value * _HALF)
    is_quadratic = turns is not None and totient(turns.denominator) <= 4
    if is_quadratic and isinstance(value, AlgebraicNumber) and len(root_of(value).polynomial) <= 3:
        return simplest(from_root(root_of(value)))
    return value


def raised(base: Scalar, exponent: Scalar) -> Scalar:
    """The principal power."""
    if isinstance(exponent := simplest(exponent), Element):
        return exp(exponent * log(base))
    root = base if exponent.denominator == 1 else radical(base, exponent.denominator)
    return power(root, exponent.numerator)


def _sign(x: Scalar) -> Scalar:
    return 0 if is_number(x) and not x else divide(x, absolute(x))


def _angle(z: Scalar, size: Scalar) -> Scalar:
    return simplest(log(divide(z, size)) * -IMAGINARY_UNIT)


def _special(name: str, arguments: Sequence[Scalar]) -> Scalar:
    *order, x = (simplest(with_pi(a)) for a in arguments)
    is_pole = name == "atan" and is_number(x) and x * x == -1
    if is_number(x) and not x and order:
        is_pole = name in ("bessely", "besselk")
    if is_pole:
        raise ZeroDivisionError
    return simplest(from_atoms(Polynomial.variable(atom(name, [*order, x]))))


# What the table of real functions lacks, or has for real arguments only.
_OF_COMPLEX: dict[str, Callable[[Scalar], Scalar]] = {
    **dict.fromkeys(("abs", "abs_symbolic"), absolute),
    **dict.fromkeys(("conj", "conjugate"), lambda x: x.conjugate()),
    **dict.fromkeys(("sign", "sgn"), _sign),
    "re": lambda x: real_and_imaginary(x)[0],
    "im": lambda x: real_and_imaginary(x)[1],
    "cbrt": lambda x: surd(x, 3),
    "arg": lambda x: _angle(x, absolute(x)),
}
_BASIC = {"exp": exp, "log": log, "cos": cos, "sin": sin}
# The names of the functions, in lower case, with the number of their arguments.
ARITY = {**dict.fromkeys([*ELEMENTARY, *_OF_COMPLEX], 1), **dict.fromkeys([*BESSEL, "atan2"], 2)}


def function_value(name: str, arguments: Sequence[Scalar]) -> Scalar:
    """Of a function in ``ARITY``; a pole raises ``ZeroDivisionError``."""
    if name in BESSEL:
        return _special(BESSEL[name], arguments)
    if name == "atan2":
        y, x = arguments
        return _angle(x + IMAGINARY_UNIT * y, radical(x * x + y * y, 2))
    if name in _OF_COMPLEX:
        return _OF_COMPLEX[name](arguments[0])
    value = value_of(ELEMENTARY[name](formulas.held(arguments[0])))
    assert value is not None
    return value


def value_of(x: Expression) -> Scalar | None:
    """The normal form of a formula; None if it has a part that no entry may have."""

    def rule(y: Expression, parts: list[Scalar]) -> Scalar:
        match kind := kind_of(y):
            case "number" | "value":
                return number_of(y)
            case "symbol" | "pi":
                return from_atoms(Polynomial.variable(name_of(y) or PI))
            case "sum":
                return simplest(sum(parts))
            case "product":
                return simplest(prod(parts))
            case "quotient":
                return divide(*parts)
            case "power":
                return raised(*parts)
        if name_of(y) in ("cosh", "sinh", "atan2"):
            return function_value(name_of(y), parts)
        return _applied(name_of(y) or kind, parts)

    for y in formulas.nodes([x]):
        if kind_of(y) in ("function", "integral", "branch") or (
            kind_of(y) == "special" and name_of(y).lower() not in ARITY
        ):
            return None
    return simplest(formulas.rebuilt(rule)(x))


def _applied(kind: str, arguments: Sequence[Scalar], number: int = 0) -> Scalar:
    """The value of the atom of this kind."""
    if kind == "root":
        return from_atoms(Polynomial.variable(atom(kind, arguments, number)))
    if kind in ("radical", "surd"):
        return (radical if kind == "radical" else surd)(arguments[0], number)
    function = _BASIC.get(kind) or _OF_COMPLEX.get(kind)
    return function(arguments[0]) if function else _special(kind, arguments)


def with_pi(x: Scalar) -> Scalar:
    """Inside a function, a symbol called pi is the number."""
    if not set(PI_NAMES) & set(symbols_in(x)):
        return x
    raw = with_variables(
        in_atoms(x), lambda name: Polynomial.variable(PI if name in PI_NAMES else name)
    )
    return simplest(from_atoms(raw))


def _signs(x: Scalar) -> Signs:
    return possible_signs(x) or ANY_SIGN


def _without_minus(x: Scalar) -> tuple[int, Scalar]:
    """Of x and -x, always the same one, with the sign that gives x."""
    return (-1, simplest(-x)) if text_of(x).startswith("-") else (1, x)


def is_multiple_of_pi(angle: Scalar) -> bool:
    """Whether it is π times a polynomial in integer symbols."""
    has_pi = PI in variables_in(in_atoms(angle))
    return has_pi and _is_integer(simplest(divide(angle, Polynomial.variable(PI))))


def _is_integer(x: Scalar) -> bool:
    if not isinstance(x, Polynomial):
        return False
    is_whole = all(isinstance(c, int) for c in x.terms.values())
    return is_whole and all("integer" in facts_of(name) for name in variables_in(x))


def _turns(angle: Scalar) -> Fraction | None:
    """The angle as a rational part of a full turn, up to whole ones, if it evidently is one."""
    if PI not in (names := variables_in(in_atoms(angle))):
        return None if names or angle else Fraction(0)
    turns = simplest(divide(angle, Polynomial.variable(PI) * 2))
    if _is_integer(turns):
        return Fraction(0)
    if isinstance(turns, Element) or turns.denominator > _LARGEST_ORDER:
        return None
    return Fraction(turns)


def _content(x: Scalar) -> Fraction:
    """The positive rational factor that leaves coprime integer coefficients, if there is one."""

    def of(p: Polynomial) -> Fraction:
        rationals = [c for c in p.terms.values() if not isinstance(c, Element)]
        if len(rationals) < len(p.terms):
            return Fraction(1)
        integers, denominator = cleared(rationals)
        return Fraction(gcd(*integers), denominator)

    top, bottom = map(of, fraction_parts(in_atoms(x)))
    return top / bottom
