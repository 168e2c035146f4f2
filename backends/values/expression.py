"""Real expressions in symbols, elementary functions and undefined functions, as trees."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, Literal, Self, TypeVar
from weakref import WeakValueDictionary

from casbridge.backends.plain.ports import Port
from casbridge.backends.plain.rationals import Rational
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.notation import Notation
from casbridge.backends.values.scalar import Scalar, simplest

T = TypeVar("T")
Kind = Literal[
    "number", "symbol", "pi", "sum", "product", "power", "exp", "log", "sin", "cos", "function",
    "special", "integral", "branch",
]  # fmt: skip


@stored("Expression")
class Expression:
    """An immutable formula. ``str`` is text that casbridge reads back, ``to_sympy()`` is the
    SymPy expression, and ``==`` compares how two formulas are written, not their values. One
    that is a rational number equals that number.

    >>> import casbridge
    >>> found = casbridge.spacetime("diag(-1, t^2, t^2, t^2)", "t x y z")
    >>> found.ricci_scalar, found.ricci[0, 0] == 0
    (6/t^2, True)
    """

    __slots__ = ("__weakref__", "_hash", "_kind", "_name", "_orders", "_parts", "_size", "_value")
    _kind: Kind
    _parts: tuple[Expression, ...]
    _name: str
    _value: Scalar
    _orders: tuple[int, ...]
    _hash: int
    _size: int

    def __new__(
        cls,
        kind: Kind,
        parts: tuple[Expression, ...] = (),
        name: str = "",
        value: Scalar = 0,
        orders: tuple[int, ...] = (),
    ) -> Expression:
        """An undefined function has a ``name``, and is differentiated ``orders[k]`` times by its
        k-th argument. A number has an algebraic ``value``. A "special" function, such as atan,
        has SymPy's name and arguments. An "integral" has an integrand and a symbol. A "branch"
        is a derivative whose square is known: its parts are that square and the arguments."""
        # Equal formulas are one object, so that comparing them does not visit shared parts again.
        exact = value if isinstance(value, int | Fraction) else (id(value),)
        key = (
            kind,
            tuple(map(id, parts)),
            str(name),
            getattr(name, "assumptions", None),
            exact,
            orders,
        )
        if (self := _MADE.get(key)) is None:
            self = super().__new__(cls)
            self._kind, self._parts, self._name = kind, parts, name
            self._value, self._orders = value, orders
            self._hash = hash(value if kind == "number" else self._fields())
            self._size = 1 + sum(part._size for part in parts)
            _MADE[key] = self
        return self

    def to_sympy(self) -> Any:
        return expression_to_sympy(self)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | Fraction):
            return rational_of(self) == other
        return self is other or (
            isinstance(other, Expression)
            and self._hash == other._hash
            and self._fields() == other._fields()
        )

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), self._fields()

    def __repr__(self) -> str:
        return _text(self)

    def _fields(self) -> tuple[object, ...]:
        return self._kind, self._parts, self._name, self._value, self._orders


_MADE: WeakValueDictionary[object, Expression] = WeakValueDictionary()


@Port
def expression_to_sympy(x: Expression) -> Any:
    raise NotImplementedError


def kind_of(x: Expression) -> Kind:
    return x._kind


def parts_of(x: Expression) -> tuple[Expression, ...]:
    """The terms, the factors, the base and the exponent, or the arguments."""
    return x._parts


def name_of(x: Expression) -> str:
    """Of a symbol or an undefined function; else empty."""
    return x._name


def number_of(x: Expression) -> Scalar:
    """The value of the kind "number"."""
    return x._value


def orders_of(x: Expression) -> tuple[int, ...]:
    """How often an undefined function is differentiated by each argument."""
    return x._orders


def rational_of(x: Expression) -> Rational | None:
    """The value, if the formula is one rational number."""
    return x._value if x._kind == "number" and isinstance(x._value, int | Fraction) else None


def assumptions_of(x: Expression) -> dict[str, bool]:
    """Those of the SymPy symbol or function that this one came from."""
    return dict(getattr(x._name, "assumptions", ()))


def with_parts(x: Expression, parts: Iterable[Expression]) -> Expression:
    return Expression(x._kind, tuple(parts), x._name, x._value, x._orders)


def number(value: Scalar) -> Expression:
    return Expression("number", value=simplest(value))


def symbol(name: str) -> Expression:
    return Expression("symbol", name=name)


ZERO, ONE, MINUS_ONE, PI = number(0), number(1), number(-1), Expression("pi")


def add(*terms: Expression) -> Expression:
    kept = tuple(term for term in terms if term != ZERO)
    return Expression("sum", kept) if len(kept) > 1 else kept[0] if kept else ZERO


def multiply(*factors: Expression) -> Expression:
    """Factors 0 are kept, so that 0·(1/0) still fails."""
    kept = tuple(factor for factor in factors if factor != ONE)
    return Expression("product", kept) if len(kept) > 1 else kept[0] if kept else ONE


def subtract(left: Expression, right: Expression) -> Expression:
    return add(left, multiply(MINUS_ONE, right))


def raise_to(base: Expression, exponent: Expression | Rational) -> Expression:
    exponent = exponent if isinstance(exponent, Expression) else number(exponent)
    return base if exponent == ONE else Expression("power", (base, exponent))


def nodes(roots: Iterable[Expression]) -> Iterator[Expression]:
    """Each distinct subexpression once."""
    seen: set[Expression] = set()
    waiting = list(roots)
    while waiting:
        if (x := waiting.pop()) not in seen:
            seen.add(x)
            waiting += x._parts
            yield x


def names(roots: Iterable[Expression], kind: Kind) -> set[str]:
    return {x._name for x in nodes(roots) if x._kind == kind}


def undefined(name: str, arguments: Iterable[Expression], orders: Sequence[int] = ()) -> Expression:
    parts = tuple(arguments)
    return Expression("function", parts, name, orders=tuple(orders) or (0,) * len(parts))


def special(name: str, *arguments: Expression) -> Expression:
    return Expression("special", arguments, name)


def rebuilt(rule: Callable[[Expression, list[T]], T]) -> Callable[[Expression], T]:
    """The function with f(x) = rule(x, f of x's parts), which visits a shared part once."""
    known: dict[Expression, T] = {}

    def visit(x: Expression) -> T:
        if x not in known:
            known[x] = rule(x, [visit(part) for part in x._parts])
        return known[x]

    return visit


def replaced(x: Expression, values: Mapping[Expression, Expression]) -> Expression:
    def rule(y: Expression, parts: list[Expression]) -> Expression:
        return values[y] if y in values else with_parts(y, parts)

    return rebuilt(rule)(x)


def written_size(x: Expression) -> int:
    """The number of operations and operands in its text, where shared parts are repeated."""
    return x._size


def _text(x: Expression) -> str:
    parts = x._parts
    match x._kind:
        case "number":
            return Notation().write(x._value)
        case "symbol" | "pi":
            return str(x._name) or "pi"
        case "sum":
            return " + ".join(map(_text, parts)).replace(" + -", " - ")
        case "product":
            return _product_text(parts)
        case "power":
            if parts[1] == MINUS_ONE:
                return _product_text([x])
            if rational_of(parts[1]) == Fraction(1, 2):
                return f"sqrt({parts[0]})"
            return "^".join(_bracketed(part, not _is_atom(part)) for part in parts)
        case "special" | "integral":
            return f"{x._name or x._kind}({', '.join(map(_text, parts))})"
        case "branch":
            return _text(undefined(x._name, parts[1:], x._orders))
        case "function":
            slots = "".join(f", {k}" * order for k, order in enumerate(x._orders, 1))
            call = f"{x._name}({', '.join(map(_text, parts))})"
            if not slots:
                return call
            if len({part for part in parts if part._kind == "symbol"}) < len(parts):
                return f"partial({call}{slots})"
            return f"diff({call}{''.join(f', {p}' * n for p, n in zip(parts, x._orders))})"
    return f"{x._kind}({parts[0]})"


def _product_text(factors: Sequence[Expression]) -> str:
    if factors[0] == MINUS_ONE and len(factors) > 1:
        return "-" + _product_text(factors[1:])
    text = ""
    for f in factors:
        if f._kind == "power" and f._parts[1] == MINUS_ONE:
            base = f._parts[0]
            text = f"{text or 1}/{_bracketed(base, not (_is_atom(base) or base._kind == 'power'))}"
        else:
            is_sum = f._kind == "sum" or (f._kind == "number" and " " in str(f))
            text += ("*" if text else "") + _bracketed(f, is_sum)
    return text


def _is_atom(x: Expression) -> bool:
    if x._kind == "number":
        return isinstance(x._value, int) and x._value >= 0
    return x._kind not in ("sum", "product", "power")


def _bracketed(x: Expression, needed: bool) -> str:
    return f"({x})" if needed else str(x)
