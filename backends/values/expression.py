"""A formula as it is written: a tree over exact values, symbols and functions.

Its normal form is a ``Scalar``, such as an ``ElementaryFunction``; see ``substitution.value_of``.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, Literal, Self, TypeAlias, TypeVar
from weakref import WeakValueDictionary

from casbridge.backends.plain.rationals import Rational
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.scalar import (
    SCALAR_TYPES,
    Element,
    Scalar,
    is_number,
    simplest,
)
from casbridge.backends.values.services import services
from casbridge.backends.values.symbols import facts_of, meaning

T = TypeVar("T")
Kind = Literal[
    "number", "symbol", "pi", "sum", "product", "power", "exp", "log", "sin", "cos", "function",
    "special", "integral", "branch", "value", "quotient",
]  # fmt: skip


@stored("Expression")
class Expression:
    """An immutable formula. ``str`` is text that casbridge reads back, and ``to_sympy()`` is the
    SymPy expression. It computes with every value, and equals those with its value. Between two
    formulas ``==`` compares how they are written; ``x - y == 0`` compares their values.

    >>> import casbridge
    >>> R = casbridge.spacetime("diag(-1, t^2, t^2, t^2)", "t x y z").ricci_scalar
    >>> R, R + R, R == casbridge.matrix("[6/t^2]")[0, 0]
    (6/t^2, 12/t^2, True)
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
        is a derivative whose square is known: its parts are that square and the arguments;
        one without a name stands for its only argument.
        A "value" holds any scalar, and is written as that is; "rootsum" is a special function of
        (p, x, f), the sum of f over the roots x of p."""
        # Equal formulas are one object, so that comparing them does not visit shared parts again.
        exact = value if isinstance(value, int | Fraction) else (id(value),)
        key = (
            kind,
            tuple(map(id, parts)),
            str(name),
            id(name) if hasattr(name, "kind") else meaning(name),
            exact,
            orders,
        )
        if (self := _MADE.get(key)) is None:
            self = super().__new__(cls)
            self._kind, self._parts, self._name = kind, parts, name
            self._value, self._orders = value, orders
            self._hash = hash(
                value if kind == "number" else key if kind == "value" else self._fields()
            )
            self._size = 1 + sum(part._size for part in parts)
            _MADE[key] = self
        return self

    def to_sympy(self) -> Any:
        return services.converted(self, "sympy")

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | Fraction):
            return rational_of(self) == other
        if not isinstance(other, Expression):
            is_value = isinstance(other, Element) or hasattr(other, "is_Atom")
            value = services.value_of(self) if is_value else None
            return NotImplemented if value is None else value == other
        return self is other or (self._hash == other._hash and self._fields() == other._fields())

    def __add__(self, other: Operand) -> Operand:
        return _computed(add, self, other)

    def __sub__(self, other: Operand) -> Operand:
        return _computed(subtract, self, other)

    def __rsub__(self, other: Operand) -> Operand:
        return _computed(subtract, other, self)

    def __mul__(self, other: Any) -> Any:
        if hasattr(other, "shape") and (value := services.value_of(self)) is not None:
            return other * value
        return _computed(multiply, self, other)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Operand) -> Operand:
        return _computed(_divide, self, other)

    def __rtruediv__(self, other: Any) -> Any:
        if hasattr(other, "shape") and (value := services.value_of(self)) is not None:
            return other / value
        return _computed(_divide, other, self)

    def __pow__(self, exponent: Operand) -> Operand:
        return _computed(raise_to, self, exponent)

    def __neg__(self) -> Operand:
        return _computed(multiply, self, -1)

    def __complex__(self) -> complex:
        if (value := services.value_of(self)) is None:
            raise TypeError(f"{self} is no number")
        return complex(value)

    def __float__(self) -> float:
        return float(services.value_of(self) or complex(self).real)

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), self._fields()

    def __repr__(self) -> str:
        return services.written(self, "text")

    def _fields(self) -> tuple[object, ...]:
        return self._kind, self._parts, self._name, self._value, self._orders


_MADE: WeakValueDictionary[object, Expression] = WeakValueDictionary()
Operand: TypeAlias = Expression | Scalar


def _computed(operation: Callable[..., Expression], *operands: Operand) -> Operand:
    """A value like any other; with undefined functions, a formula again."""
    if not all(isinstance(x, (Expression, *SCALAR_TYPES)) for x in operands):
        return NotImplemented  # type: ignore[no-any-return]
    formula = operation(*map(held, operands))
    value = services.value_of(formula)
    return services.simplified(formula) if value is None else value


def _divide(top: Expression, bottom: Expression) -> Expression:
    return multiply(top, raise_to(bottom, -1))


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
    """What is assumed of a symbol, or of an undefined function from SymPy."""
    return dict.fromkeys(facts_of(x._name), True)


def with_parts(x: Expression, parts: Iterable[Expression]) -> Expression:
    return Expression(x._kind, tuple(parts), x._name, x._value, x._orders)


def number(value: Scalar) -> Expression:
    return Expression("number", value=simplest(value))


def held(x: Operand) -> Expression:
    """Any value as a formula, with no look inside it."""
    if isinstance(x, Expression):
        return x
    x = x if isinstance(x, Element) and not is_number(x) else simplest(x)
    return Expression("value", value=x) if isinstance(x, Element) else number(x)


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


def to_sympy(formulas: Sequence[Any]) -> Any:
    """Of rows of formulas, or of alternatives that each give some formulas their signs."""
    return services.converted(formulas, "sympy")


class FormulaMatrix:
    """What a matrix of formulas offers. A subclass gives the rows."""

    def _formulas(self) -> Sequence[Sequence[Operand]]:
        raise NotImplementedError

    def _entries(self) -> object:
        """What is read where it is given as a matrix."""
        return self.to_sympy()

    def to_sympy(self) -> Any:
        """The closed form as a SymPy ``Matrix``."""
        return to_sympy(self._formulas())

    def _sympy_(self) -> Any:
        return self.to_sympy()


def as_input(formulas: FormulaMatrix) -> object:
    return formulas._entries()
