"""Real formulas, from text, numbers and SymPy expressions, as ``Expression`` trees."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from fractions import Fraction
from math import comb, prod

from casbridge._input import limits
from casbridge._input.evaluate import IMAGINARY_NAMES, raised
from casbridge._input.floats import Floats, from_literal
from casbridge._input.foreign import library_of
from casbridge._input.function_names import (
    BESSEL,
    DERIVATIVES,
    ELEMENTARY,
    INTEGRALS,
    is_reserved,
)
from casbridge._input.grammar import Node, parse, quoted, too_deep_for_python
from casbridge._input.reader import Reader
from casbridge.backends.errors import InputError, Undecided
from casbridge.backends.generic.elementary.calculus import Derivative
from casbridge.backends.values import (
    AlgebraicNumber,
    Polynomial,
    RationalFunction,
    Scalar,
    domain_of,
)
from casbridge.backends.values.display import shown
from casbridge.backends.values.expression import (
    MINUS_ONE,
    PI,
    Expression,
    add,
    kind_of,
    multiply,
    name_of,
    names,
    number,
    orders_of,
    parts_of,
    raise_to,
    rational_of,
    replaced,
    special,
    symbol,
    undefined,
)
from casbridge.backends.values.functions import ElementaryFunction
from casbridge.backends.values.notation import Notation
from casbridge.backends.values.polynomial import expanded, fraction_parts
from casbridge.backends.values.symbols import SymbolName, facts_of, is_complex, merged

_HIGHEST_DERIVATIVE = 20
_HOW_TO_DIFFERENTIATE = "a derivative is written diff(f(x, y), x, y) or diff(f(x), x, 2)"


class FormulaReader:
    """Reads the formulas of one call. A name in text means the SymPy symbol of that name, if one
    has been read before; names in ``variables`` are symbols even if called i or pi."""

    def __init__(self, floats: Floats = None, variables: Collection[str] = ()) -> None:
        self._floats, self.variables = floats, variables
        self._scalars = Reader(floats)
        self._names: dict[str, str] = {}
        self._degrees: dict[Expression, Fraction] = {}

    def formula(self, x: object) -> Expression:
        if isinstance(x, Expression):
            return x
        if isinstance(x, str):
            return self._text(parse(x))
        if library_of(x) == "sympy":
            try:
                return self._text(self._scalars.foreign.tree(x))
            except RecursionError:
                raise too_deep_for_python() from None
        return self._value(self._scalars.scalar(x))

    def _text(self, node: Node) -> Expression:
        match node.kind:
            case "number":
                return number(from_literal(node.text, self._floats))
            case "name":
                return self._named(node.text)
            case "value":
                return self._value(node.value)
            case "pi":
                return PI
            case "symbol":
                is_zero = ("zero", True) in getattr(node.text, "assumptions", ())
                return number(0) if is_zero else self._symbol(self._registered(node.text))
            case "call" if node.text in ("root", "polyval"):
                return self._number_call(node)
            case "special" if not (node.children and is_reserved(node.text)):
                raise _special(node.text)
        parts = [self._text(child) for child in node.children]
        match node.kind:
            case "sum":
                return _sum(parts)
            case "product":
                return self._product(parts)
            case "negate":
                return self._product([MINUS_ONE, *parts])
            case "invert":
                return self._power(parts[0], MINUS_ONE)
            case "power":
                is_e = node.children[0].kind == "name" and parts[0] in (symbol("e"), symbol("E"))
                if is_e and rational_of(parts[1]) is None:
                    raise InputError("e is a symbol like any other; write a power of e as exp(…)")
                return self._power(*parts)
            case "undefined":
                return self._function(self._registered(node.text), parts)
            case "substitution":
                return replaced(parts[0], dict(zip(parts[1::2], parts[2::2])))
        return self._call(node.text, parts)

    def _named(self, name: str) -> Expression:
        if name not in self.variables and name not in self._names:
            if name in ("pi", "Pi", "π"):
                return PI
            if name in IMAGINARY_NAMES:
                raise InputError(f"{name} is the imaginary unit, but the entries must be real")
            self._scalars.scalar(name)  # refuses nan and oo
        return self._symbol(self._names.get(name, name))

    def _number_call(self, node: Node) -> Expression:
        """root(…) and polyval(…), as casbridge prints algebraic numbers."""
        arguments = ", ".join(str(self._text(child)) for child in node.children)
        return self._value(self._scalars.scalar(f"{node.text}({arguments})"))

    def _call(self, name: str, parts: list[Expression]) -> Expression:
        word = name.lower()
        if word in DERIVATIVES or (name == "D" and _is_differentiated(parts)):
            return self._derivative(parts[0], parts[1:])
        if name == "partial":
            return _partial(parts[0], parts[1:])
        if word in INTEGRALS:
            if len(parts) != 2 or kind_of(parts[1]) != "symbol":
                raise InputError(f"an integral is written {name}(f(x), x), with no limits")
            return Expression("integral", tuple(parts))
        if (
            word == "surd"
            and len(parts) == 2
            and isinstance(n := rational_of(parts[1]), int)
            and n > 0
        ):
            sign = -1 if n % 2 and (rational_of(parts[0]) or 0) < 0 else 1  # as ∛-8 is -2
            root = self._power(self._product([number(sign), parts[0]]), number(Fraction(1, n)))
            return multiply(number(sign), root)
        if word in BESSEL:
            if len(parts) != 2:
                raise InputError(f"{name} takes the order and the argument")
            return special(BESSEL[word], *parts)
        if word in ELEMENTARY:
            if len(parts) != 1:
                raise InputError(f"{name} takes one argument")
            return ELEMENTARY[word](parts[0])
        if is_reserved(name):
            raise _special(name)
        return self._function(self._names.get(name, name), parts)

    def _symbol(self, name: str) -> Expression:
        return symbol(name)

    def _function(self, name: str, arguments: list[Expression]) -> Expression:
        return undefined(name, arguments)

    def _derivative(self, x: Expression, variables: Sequence[Expression]) -> Expression:
        """diff(x, r, r, t), or diff(x, r, 2, t)."""
        steps: list[Expression] = []
        for before, variable in zip([x, *variables], variables):
            if (order := rational_of(variable)) is None:
                steps.append(variable)
            elif steps and rational_of(before) is None and isinstance(order, int) and order > 0:
                steps += steps[-1:] * min(order - 1, _HIGHEST_DERIVATIVE)
            else:
                raise InputError(_HOW_TO_DIFFERENTIATE)
        if not 0 < len(steps) <= _HIGHEST_DERIVATIVE:
            raise InputError(f"the order of a derivative must be from 1 to {_HIGHEST_DERIVATIVE}")
        for variable in steps:
            x = self._by(x, variable)
        return x

    def _by(self, x: Expression, variable: Expression) -> Expression:
        if kind_of(variable) == "symbol":
            return Derivative(name_of(variable))(x)
        if kind_of(x) != "function" or parts_of(x).count(variable) != 1:
            raise InputError(_HOW_TO_DIFFERENTIATE)
        return _partial(x, [number(parts_of(x).index(variable) + 1)])  # SymPy's ∂f(g(x))/∂g(x)

    def _value(self, x: Scalar) -> Expression:
        if isinstance(x, ElementaryFunction):
            for name in domain_of([x]).parameters:
                self._registered(name)
            return self._text(parse(Notation().write(x)))
        x = expanded(x)
        if isinstance(x, RationalFunction):
            top, bottom = map(self._value, fraction_parts(x))
            return multiply(top, raise_to(bottom, -1))
        if isinstance(x, Polynomial):
            symbols = [self._symbol(self._registered(name)) for name in x.variables]
            terms = (
                multiply(self._value(c), *(raise_to(s, e) for s, e in zip(symbols, powers) if e))
                for powers, c in x.terms.items()
            )
            return add(*terms)
        if not isinstance(x, int | Fraction) and not (isinstance(x, AlgebraicNumber) and x.is_real):
            raise InputError(f"{shown(x)} is not real, but the entries must be")
        return number(x)

    def _registered(self, name: str) -> str:
        if not isinstance(name, SymbolName):
            return self._names.get(name, name)
        # To SymPy, complex=True leaves open that it is real.
        is_refused = "imaginary" in facts_of(name) or (is_complex(name) and not name.assumptions)
        if is_refused or {("real", False), ("commutative", False)} & {*name.assumptions}:
            raise InputError(f"{quoted(name)} is declared not to be real")
        known = self._names.get(name, name)
        own = [dict(getattr(each, "assumptions", ())) for each in (known, name)]
        if all(own) and own[0] != own[1]:
            raise InputError(f"two different SymPy symbols are both called {quoted(name)}")
        self._names[name] = merged(known, name)
        return self._names[name]

    def _product(self, factors: list[Expression]) -> Expression:
        constant = prod(q for q in map(rational_of, factors) if q is not None)
        x = multiply(number(constant), *(f for f in factors if rational_of(f) is None))
        limits.check("degree", int(self._degree(x)), "the degree is too high")
        return x

    def _power(self, base: Expression, exponent: Expression) -> Expression:
        q = rational_of(exponent)
        if q is not None:
            size = max(q, -q)
            limits.check(
                "exponent", max(abs(q.numerator), q.denominator), "the exponent is too large"
            )
            if (b := rational_of(base)) is not None and q.denominator == 1:
                return number(raised(b, q))
            limits.check("degree", int(size * self._degree(base)), "the degree is too high")
            if kind_of(base) == "sum":
                terms = comb(int(size) + len(parts_of(base)) - 1, len(parts_of(base)) - 1)
                limits.check("terms", terms, "the power has too many terms")
        return raise_to(base, exponent)

    def _degree(self, x: Expression) -> Fraction:
        """A bound, in which each function and each irrational number counts as a variable."""
        if x not in self._degrees:
            degree = Fraction(rational_of(x) is None)
            if kind_of(x) == "sum":
                degree = max(map(self._degree, parts_of(x)))
            elif kind_of(x) == "product":
                degree = sum(map(self._degree, parts_of(x)), Fraction(0))
            elif kind_of(x) == "power" and (q := rational_of(parts_of(x)[1])) is not None:
                degree = max(q, -q) * max(self._degree(parts_of(x)[0]), Fraction(1))
            self._degrees[x] = degree
        return self._degrees[x]


def _sum(terms: list[Expression]) -> Expression:
    constant = sum(q for q in map(rational_of, terms) if q is not None)
    return add(*(term for term in terms if rational_of(term) is None), number(constant))


def _special(name: str) -> Undecided:
    return Undecided(
        f"cannot decide zero for expressions in {quoted(name)}: the functions are powers, exp, "
        "log, abs, the circular and hyperbolic ones and their inverses, erf, LambertW, Bessel "
        "functions, and undefined functions. Give it another name, and its differential equation "
        "in where=; or write a Taylor polynomial of degree 2 and use at="
    )


def _is_differentiated(parts: Sequence[Expression]) -> bool:
    """D(T(t), t) and D(r^2, r) are derivatives, while D(t, r) is a function called D."""
    first, *others = parts
    if not others or kind_of(first) == "symbol" or kind_of(others[0]) != "symbol":
        return False
    return bool(names([first], "function")) or name_of(others[0]) in names([first], "symbol")


def _partial(call: Expression, slots: Sequence[Expression]) -> Expression:
    """partial(f(u, v), 1, 2) is the derivative of f by its first and its second argument."""
    positions = [rational_of(slot) for slot in slots]
    valid = set(positions) <= set(range(1, len(parts_of(call)) + 1))
    if kind_of(call) != "function" or not valid or len(slots) > _HIGHEST_DERIVATIVE:
        raise InputError("partial takes an undefined function and the positions of arguments")
    orders = tuple(order + positions.count(k) for k, order in enumerate(orders_of(call), 1))
    return Expression("function", parts_of(call), name_of(call), orders=orders)
