"""Values as SymPy expressions, for the user."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from operator import truediv
from typing import Any

import sympy

from casbridge.backends.errors import Unsupported
from casbridge.backends.generic.functions.base_point import numbered_root, symbol_value
from casbridge.backends.sympy.roots import crootof, radicals
from casbridge.backends.sympy.sums import RootSum, multiple, total
from casbridge.backends.values import (
    AlgebraicFunction,
    AlgebraicNumber,
    Matrix,
    Polynomial,
    RationalFunction,
    domain_of,
    simplest,
)
from casbridge.backends.values.algebraic import (
    NumberField,
    algebraic,
    compare_by_real_part,
    field_of,
    from_root,
    is_quotient,
    sign,
)
from casbridge.backends.values.algebraic_function import FormalRoot, formal_root_of, in_its_root
from casbridge.backends.values.approximation import Approximation
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.cyclotomic import turns_of
from casbridge.backends.values.expression import (
    Expression,
    Operand,
    held,
    kind_of,
    name_of,
    number_of,
    orders_of,
    parts_of,
    rational_of,
    rebuilt,
)
from casbridge.backends.values.functions import (
    PI_NAMES,
    Atom,
    ElementaryFunction,
    atom,
    in_atoms,
    unknowns_in,
)
from casbridge.backends.values.polynomial import used_variables
from casbridge.backends.values.quotient import located, quotient_parts
from casbridge.backends.values.radicals import radical_formula
from casbridge.backends.values.roots import Root
from casbridge.backends.values.scalar import Scalar, Value
from casbridge.backends.values.signs import is_real_variable
from casbridge.backends.values.symbols import CONJUGATED, facts_of, is_complex

_BUILDERS = {
    "sum": total,
    "power": sympy.Pow,
    "quotient": truediv,
    "integral": sympy.Integral,
    "rootsum": RootSum.over,
    "conj": sympy.conjugate,
    "abs": sympy.Abs,
    "radical": sympy.root,
    "surd": lambda x, n: sympy.sign(x) * sympy.root(sympy.Abs(x), n),
}
# Evaluating these refines every root in their argument, only to leave them as they are.
_SLOW_AT_ROOTS = ("exp", "re", "im", "abs", "arg")


def export(x: Value | Operand | Approximation | Sequence[Any]) -> Any:
    """Of a value or a formula; of rows of formulas, or lists of those; or of alternatives, each of
    which gives some formulas their signs."""
    if isinstance(x, Expression):
        return rebuilt(_formula)(x)
    if isinstance(x, Sequence):
        if isinstance(x[0], Mapping):
            return _inequality(x)
        if isinstance(x[0][0], Sequence):
            return sympy.Array([export(table).tolist() for table in x])
        shared = rebuilt(_formula)
        return sympy.Matrix([[shared(held(entry)) for entry in row] for row in x])
    if isinstance(x, Approximation):
        real, imag = (
            sympy.Float(c, len(c.as_tuple().digits)) if c else 0 for c in (x.real, x.imag)
        )
        return real + imag * sympy.I
    if isinstance(x, Matrix):
        return sympy.Matrix(*x.shape, [export(entry) for row in x for entry in row])
    if isinstance(x, int | Fraction):
        return sympy.Rational(x.numerator, x.denominator)
    if isinstance(x, ElementaryFunction):
        return export(in_atoms(simplest(x)))
    if isinstance(x, RationalFunction):
        return export(x.numerator) / export(x.denominator)
    if isinstance(x, Polynomial):
        used = used_variables(x)
        symbols = [_variable(name) if name in used else 1 for name in x.variables]
        return sympy.Add(
            *(sympy.Mul(export(c), *map(sympy.Pow, symbols, e)) for e, c in x.terms.items())
        )
    assert isinstance(x, AlgebraicNumber | AlgebraicFunction)
    if (formula := radical_formula(x)) is not None:
        return export(formula)
    if is_quotient(x):
        known, (top, bottom) = located(x), quotient_parts(x)
        return export(top) / export(bottom) if known is None else _root(known)
    if not any(in_its_root(x)[1:]):
        return export(in_its_root(x)[0])
    root = (
        _generator(field_of(x))
        if isinstance(x, AlgebraicNumber)
        else _formal_root(formal_root_of(x))
    )
    return sympy.Add(*(export(c) * root**k for k, c in enumerate(in_its_root(x)) if c))


def _variable(name: str) -> Any:
    if not isinstance(name, Atom):
        return sympy.pi if name in PI_NAMES else symbol(name)
    if name.kind == "root":
        return _formal_root(FormalRoot(name.arguments, name.number))
    if name.kind == "surd" and not is_real_variable(name):
        return sympy.real_root(export(name.arguments[0]), name.number)
    arguments = map(export, [*name.arguments, *[name.number] * bool(name.number)])
    return _call(name.kind, *arguments) if name.arguments else sympy.pi


def _call(name: str, *arguments: Any) -> Any:
    function = _BUILDERS.get(name) or getattr(sympy, name)
    if name in _SLOW_AT_ROOTS and arguments[0].has(sympy.CRootOf):
        return function(*arguments, evaluate=False)
    return function(*arguments)


def _formula(x: Expression, parts: list[Any]) -> Any:
    match kind_of(x):
        case "number" | "value":
            return export(number_of(x))
        case "symbol" | "pi":
            return symbol(name_of(x)) if name_of(x) else sympy.pi
        case "product":
            if rational_of(parts_of(x)[0]) in (None, 0, 1):
                return sympy.Mul(*parts)
            return multiple(parts[0], sympy.Mul(*parts[1:]))
        case "function":
            name = name_of(x)
            facts = getattr(name, "assumptions", ()) or dict.fromkeys(
                getattr(name, "declared", ()), True
            )
            f = sympy.Function(str(name), **dict(facts))
            if not any(orders_of(x)):
                return f(*parts)
            slots = [sympy.Dummy("xi") for _ in parts]
            derivative = f(*slots).diff(*zip(slots, orders_of(x)))
            for slot, part in zip(slots, parts):
                derivative = derivative.subs(slot, part)
            return derivative
    return _call(name_of(x) or kind_of(x), *parts)


def _inequality(alternatives: Sequence[Mapping[Expression, int]]) -> Any:
    def relation(x: Expression, sign: int) -> Any:
        return (sympy.Gt if sign > 0 else sympy.Lt)(export(x), 0, evaluate=False)

    parts = [[relation(*pair) for pair in signs.items()] for signs in alternatives]
    joined = [p[0] if len(p) == 1 else sympy.And(*p) for p in parts]
    return joined[0] if len(joined) == 1 else sympy.Or(*joined)


def symbol(name: str) -> Any:
    """The SymPy symbol that it came from, or else one with the facts that were declared."""
    text, dummy = getattr(name, "origin", None) or (str(name), None)
    if isinstance(dummy, Expression):
        return export(dummy)
    if isinstance(dummy, tuple):
        return sympy.MatrixSymbol(text, *dummy[:2])[dummy[2:]]
    facts = dict(getattr(name, "assumptions", ()))
    if not facts:
        facts = dict.fromkeys(facts_of(name) - {CONJUGATED}, True)
        if is_complex(name) and facts.pop("nonzero", False):  # which is real, to SymPy
            facts["zero"] = False
    if dummy is not None:
        return sympy.Dummy(text, dummy_index=dummy, **facts)
    return sympy.Symbol(text, **facts)


def _generator(field: NumberField) -> Any:
    """SymPy has roots only over Q, but the formula serves for a quadratic over any field."""
    if isinstance(field.name, Root) or len(field.source.modulus) > 3:
        return _root(field.root)
    c, b, _ = field.source.modulus
    # The principal square root lies to the right of the imaginary axis, or on its upper half.
    radical = algebraic(2 * field.source.generator + b)
    side = compare_by_real_part(radical, algebraic(0)) or sign(radical.imag)
    return (side * sympy.sqrt(export(b * b - 4 * c)) - export(b)) / 2


@lru_cache(maxsize=1024)
def _root(root: Root) -> Any:
    if (radicand := root.radicand) is not None:
        return sympy.sqrt(sympy.Integer(radicand))
    if (turns := turns_of(root)) is not None:
        return sympy.exp(2 * sympy.pi * sympy.I * export(turns))
    return export(from_root(root)) if len(root.polynomial) <= 3 else crootof(root)


def _formal_root(root: FormalRoot) -> Any:
    if (formula := radical_formula(root.element([0, 1]))) is not None:
        return export(formula)
    return _formal_roots(root.modulus, str(root.modulus), Assumptions(root.modulus).key)[root.label]


@lru_cache(maxsize=64)
def _formal_roots(modulus: tuple[Scalar, ...], *_spelling: object) -> list[Any]:
    """By radicals, in the order of their labels: SymPy's ``CRootOf`` takes no symbols."""
    degree = len(modulus) - 1
    if degree in (3, 4) or (degree == 2 and domain_of(modulus).has_functions):
        found = radicals(modulus, export)
    else:
        polynomial = sympy.Poly([export(c) for c in reversed(modulus)], sympy.Dummy())
        found = sympy.roots(polynomial, multiple=True)
    if len(found) < degree:
        raise Unsupported(
            f"SymPy has no root of a symbolic polynomial of degree {degree}; "
            "use str() or .to_pari()"
        )
    # The radicals are all the roots, so the nearest at the point that numbers them is the one.
    names = {symbol(name): name for c in modulus for name in unknowns_in(c)}
    point = {s: symbol_value(name) for s, name in names.items()}
    point |= {s.conjugate(): symbol_value(f"conj({n})") for s, n in names.items() if is_complex(n)}

    @cache
    def near(x: Any) -> Any:
        if x in point or getattr(x, "is_number", False):
            return x if x.is_Rational else (export(point[x]) if x in point else x).evalf(60)
        if isinstance(x, sympy.Abs):
            return sympy.sqrt(near(x.args[0]) * near(x.args[0].conjugate())).evalf(60)
        value = x.func(*map(near, x.args))
        return value.evalf(60) if isinstance(value, sympy.Expr) else value

    centres = (numbered_root(atom("root", modulus, k)).centre for k in range(degree))
    places = [export(re) + export(im) * sympy.I for re, im in centres]
    return [min(found, key=lambda x: abs(near(x) - place)) for place in places]
