"""A function at one eigenvalue, in modes that cancel against those of its partner.

At m ± r, e^(tx) is e^(tm)·(cosh(tr) ± sinh(tr)); at a ± b·i, xⁿ is |x|ⁿ·(cos(nθ) ± i·sin(nθ)).
Each is an identity, so the sum over the eigenvalues is right whether or not its terms cancel.
"""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from math import atan2, factorial, floor, pi
from operator import add, mul
from typing import NamedTuple, cast

from casbridge.algorithms.enclosures import imaginary_sign
from casbridge.algorithms.functions.expansion import continued_coefficient
from casbridge.algorithms.functions.scalar_functions import ARGUMENT, Function, Power, X
from casbridge.backends.generic.elementary.calculus import Derivative
from casbridge.backends.values import AlgebraicNumber, Element, Polynomial, Scalar, divide, simplest
from casbridge.backends.values import expression as formulas
from casbridge.backends.values.algebraic import enclosure
from casbridge.backends.values.expression import Expression, kind_of, name_of, parts_of, special
from casbridge.backends.values.functions import (
    PI,
    PI_NAMES,
    atoms_in,
    has_real_coefficients,
    in_atoms,
    variables_in,
    with_inner_names,
)
from casbridge.backends.values.radicals import (
    IMAGINARY,
    ONE,
    Combination,
    evident_sign,
    in_radicals,
    square_root,
)
from casbridge.backends.values.scalar import is_number, power
from casbridge.backends.values.signs import is_positive, is_proven_real
from casbridge.backends.values.spelling import HALF
from casbridge.backends.values.substitution import (
    function_value,
    radical,
    raised,
    sin,
    value_of,
)

Value = Scalar | Combination  # exact in the eigenvalue's field, until a function is applied
_PI = Polynomial.variable(PI)
_TURN = 60  # an angle is tried as a multiple of π over this


class Eigenvalue(NamedTuple):
    """``value`` = ``centre`` + ``gap``, where its partner, if it has one, is centre - gap."""

    value: Scalar
    centre: Scalar
    gap: Combination

    @staticmethod
    def around(value: Scalar, centre: Scalar) -> Eigenvalue:
        return Eigenvalue(value, centre, in_radicals(value - centre))


def taylor_term(function: Function, x: Eigenvalue, k: int) -> Value:
    """f^(k)(x)/k!. If there is none, it raises ``ZeroDivisionError``."""
    try:
        value = _at(function.derivative(k), x, isinstance(function, Power))
    except ZeroDivisionError:
        return continued_coefficient(function, x.value, k)
    return value * Fraction(1, factorial(k))


def _at(f: Expression, x: Eigenvalue, whole_powers: bool = False) -> Value:
    """``whole_powers`` says that exponents are integers."""

    def rule(y: Expression, parts: list[Value]) -> Value:
        match kind := kind_of(y):
            case "symbol":
                return x.value
            case "number" | "value" | "pi":
                return _PI if kind == "pi" else formulas.number_of(y)
            case "sum" | "product":
                if any(isinstance(part, Combination) for part in parts):
                    parts = list(map(combination, parts))
                return reduce(add if kind == "sum" else mul, parts)
            case "power" if X in formulas.nodes(parts_of(y)[1:]):
                exponent = formulas.multiply(parts_of(y)[1], Expression("log", parts_of(y)[:1]))
                is_plain = not x.gap and isinstance(parts[1], int | Fraction)
                return (
                    _power(parts[0], parts[1])
                    if is_plain
                    else visit(Expression("exp", (exponent,)))
                )
            case "power":
                return _power(parts[0], parts[1], whole_powers)
            case "log":
                return _log(parts[0])
        name = name_of(y) or kind
        if name not in ("exp", "cos", "sin", "cosh", "sinh"):
            return _other_call(name, parts)
        slope = Derivative(ARGUMENT)(parts_of(y)[0])
        whole, gap = combination(parts[0]), Combination()
        if x.gap and X not in formulas.nodes([slope]):
            steepness = combination(visit(slope))
            gap = steepness * x.gap
            whole = combination(_at(parts_of(y)[0], Eigenvalue.around(x.centre, x.centre)))
        return _of_sum(name, whole, gap)

    visit = formulas.rebuilt(rule)
    return visit(f)


def combination(x: Value) -> Combination:
    return x if isinstance(x, Combination) else in_radicals(x)


def _exact(x: Value) -> Scalar:
    if not isinstance(x, Combination):
        return simplest(x)
    value = x.constant
    return cast(Scalar, value_of(x.formula())) if value is None else value


def _of_sum(name: str, centre: Combination, gap: Combination) -> Combination:
    """By the addition theorems."""
    a, b = gap.parts()
    if name == "exp":
        if a and not b:
            return _call("exp", centre) * (_call("cosh", a) + _call("sinh", a))
        return _call("exp", centre + a) * (_call("cos", b) + _call("sin", b) * IMAGINARY)
    u, v = (centre + a, b * IMAGINARY) if b else (centre, a)
    even, odd = ("cos", "sin") if name in ("cos", "sin") else ("cosh", "sinh")
    if name == odd:
        return _call(odd, u) * _call(even, v) + _call(even, u) * _call(odd, v)
    sines = _call(odd, u) * _call(odd, v)
    return _call(even, u) * _call(even, v) + sines * (-1 if even == "cos" else 1)


def _call(name: str, x: Combination) -> Combination:
    """Of exp, cos, sin, cosh or sinh."""
    is_odd = name in ("sin", "sinh")
    if not x:
        return Combination() if is_odd else ONE
    a, b = x.parts()
    if not a and name != "exp":
        turned = _call(name[:3] if name[3:] else name + "h", b)
        return turned * IMAGINARY if is_odd else turned
    is_simple = not x.has_named_roots and not any(f.square for _, fs in x.terms for f in fs)
    if is_simple and _may_undo(x):
        known = in_radicals(function_value(name, [_exact(x)]))
        if not _may_undo(known) and not known.has_named_roots:
            return known
    side, x = (1, x) if name == "exp" else x.signed()
    formula = special(name, x.formula()) if name[3:] else Expression(name, (x.formula(),))  # type: ignore[arg-type]
    return Combination.holding(formula, x.is_real) * (side if is_odd else 1)


def _may_undo(x: Combination) -> bool:
    """Whether it holds π or a logarithm, which exp, cos and sin may undo."""
    names = (n for c in x.terms.values() for n in with_inner_names(variables_in(in_atoms(c))))
    return any(name in PI_NAMES or getattr(name, "kind", "") == "log" for name in names) or any(
        len(factors) == 1 and factors[0].startswith("log(") and is_number(c)
        for (_, factors), c in x.terms.items()
    )


def _other_call(name: str, arguments: list[Value]) -> Value:
    known = function_value(name.lower(), list(map(_exact, arguments)))  # it raises at a pole
    if not atoms_in(in_atoms(known)):
        return known
    return Combination.holding(special(name, *(combination(x).formula() for x in arguments)))


def _power(base: Value, exponent: Value, whole: bool = False) -> Value:
    e = _exact(exponent)
    if isinstance(e, int) and (e >= 0 or not isinstance(base, Combination)):
        return reduce(mul, [base] * e, ONE) if isinstance(base, Combination) else power(base, e)
    if not (z := _exact(base)):
        if isinstance(e, Element) or e < 0:
            raise ZeroDivisionError
        return 0
    if isinstance(base, Combination) and base.constant is None:
        if isinstance(e, int) and is_number(z):
            return power(z, e)
        return _raised(base, e)
    if isinstance(e, Fraction):
        return _fractional_power(z, e - floor(e)) * in_radicals(power(z, floor(e)))
    if (polar := _polar(z, whole)) is None:
        return _raised(in_radicals(z), e)
    size, degree, angle = polar
    return _raised(size, divide(e, degree)) * _of_sum("exp", Combination(), _turned(angle, e))


def _turned(angle: Combination, factor: Scalar) -> Combination:
    return angle * in_radicals(factor) * IMAGINARY


def _raised(base: Combination, exponent: Scalar) -> Combination:
    if base.constant == 1:
        return ONE
    if isinstance(exponent, Fraction) and isinstance(value := base.constant, int | Fraction):
        known = in_radicals(raised(value, exponent))
        if not known.has_named_roots:
            return known
    return Combination.holding(formulas.raise_to(base.formula(), in_radicals(exponent).formula()))


def _fractional_power(z: Scalar, e: Fraction) -> Combination:
    """For 0 < e < 1."""
    x = in_radicals(z)
    if not is_number(z) and x.constant is not None and not x.has_named_roots:
        known = power(radical(z, e.denominator), e.numerator)
        if not atoms_in(in_atoms(known)):
            return in_radicals(known)
    if is_number(z) and is_positive(-z):
        return _fractional_power(-z, e) * _of_sum("exp", Combination(), _turned(ONE * _PI, e))
    if e == HALF and not x.has_named_roots:
        return square_root(x)
    if (polar := _polar(z)) is None:
        return _raised(x, e)
    size, degree, angle = polar
    return _raised(size, e / degree) * _of_sum("exp", Combination(), _turned(angle, e))


def _log(x: Value) -> Value:
    if not (z := _exact(x)):
        raise ZeroDivisionError
    if isinstance(x, Combination) or atoms_in(in_atoms(z)):
        known = function_value("log", [z]) if not combination(x).has_named_roots else None
        if known is not None and not atoms_in(in_atoms(known)):
            return known
    if isinstance(x, Combination) and x.constant is None:
        return _logarithm(x)
    if is_proven_real(z) and is_positive(-z):
        return _logarithm(in_radicals(-z)) + IMAGINARY * _PI
    if (polar := _polar(z)) is None:
        return _logarithm(in_radicals(z))
    size, degree, angle = polar
    return _logarithm(size) * Fraction(1, degree) + angle * IMAGINARY


def _logarithm(x: Combination) -> Combination:
    """log 4 is 2·log 2, log(1/2) is -log 2, and log(√2 - 1) is -log(√2 + 1)."""
    if (value := x.constant) == 1:
        return Combination()
    if isinstance(value, int | Fraction):
        if value < 1:
            return _logarithm(Combination.of(divide(1, value))) * -1
        for k in (2, 3, 5, 7) if max(value.numerator, value.denominator) < 2**53 else ():
            root = Fraction(*(round(n ** (1 / k)) for n in (value.numerator, value.denominator)))
            if root**k == value:
                return _logarithm(Combination.of(root)) * k
    if len(x.terms) == 2 and x.is_real and not any(factors for _, factors in x.terms):
        mirror = Combination((mode, c if mode[0] == 1 else -c) for mode, c in x.terms.items())
        if (norm := (x * mirror).constant) in (1, -1) and evident_sign(x - ONE) < 0:
            return _logarithm(mirror * (norm or 0)) * -1
    return Combination.holding(Expression("log", (x.formula(),)), x.is_real)


def _polar(z: Scalar, whole: bool = False) -> tuple[Combination, int, Combination] | None:
    """|z|^d, d and the argument of z, if it is evidently not real. For ``whole`` powers the angle
    may be any, and the modulus negative."""
    x = in_radicals(z)
    a, b = x.parts()
    is_evident = a.is_real and b.is_real and not x.has_named_roots
    if isinstance(z, AlgebraicNumber):
        if z.is_real:
            return None
        side = imaginary_sign(z)
        upper = z if side > 0 else z.conjugate()
        angle = _multiple_of_pi(upper)
        if not is_evident:
            written = (x if side > 0 else in_radicals(upper)).formula()
            size, own = (Combination.holding(special(f, written), True) for f in ("abs", "arg"))
            is_unit = angle is not None and upper * upper.conjugate() == 1
            return ONE if is_unit else size, 1, (angle or own) * side
    elif b and is_evident:
        side, angle = b.signed()[0], None
    else:
        return None
    b *= side
    if not is_number(z) and (re := a.constant) is not None and (im := b.constant) is not None:
        if not re and (whole or is_positive(im)):
            return b, 1, ONE * (_PI * HALF * side)
        for turn in (c.arguments[0] for c in atoms_in(in_atoms(im)) if whole and c.kind == "sin"):
            if not re * sin(turn) - im * function_value("cos", [turn]):  # as for a rotation
                return in_radicals(divide(im, sin(turn))), 1, in_radicals(turn) * side
    square = a * a + b * b
    root = square_root(square)
    modulus = (root, 1) if root.constant is not None else (square, 2)
    return *modulus, (angle or _angle(a, b)) * side


def _angle(a: Combination, b: Combination) -> Combination:
    """The argument of a + b·i."""
    if isinstance(value := a.constant, int | Fraction) and value > 0:
        return Combination.holding(special("atan", (b * divide(1, value)).formula()), True)
    return Combination.holding(special("atan2", b.formula(), a.formula()), True)


def _multiple_of_pi(z: AlgebraicNumber) -> Combination | None:
    re, im = enclosure(z, 128).centre
    size = max(abs(re), abs(im)) or 1
    steps = atan2(im / size, re / size) / pi * _TURN
    turn = Fraction(round(steps), _TURN)
    # The guess is right if this power is real, since the angles that make it so are far apart.
    is_near = abs(steps - round(steps)) < 1e-6 and size > 2**-64 and 0 < turn < 1
    return ONE * (_PI * turn) if is_near and has_real_coefficients(z**turn.denominator) else None
