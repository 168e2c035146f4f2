"""Entries with exp, log, sin, cos and roots of symbols.

Such an entry is a rational function of symbols and of *atoms*: calls like cos(t), which its
polynomials carry as variables. The relations among the atoms are found when they are needed, by
``generic/elementary``, through ``services``.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from casbridge.backends.plain.digits import integer_text
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.polynomial import (
    Polynomial,
    RationalFunction,
    as_polynomial,
    expanded,
    fraction_parts,
    fresh_name,
    used_variables,
)
from casbridge.backends.values.scalar import (
    Element,
    Scalar,
    divide,
    horner,
    is_number,
    simplest,
    term_count,
)
from casbridge.backends.values.services import services
from casbridge.backends.values.symbols import PI_NAMES as PI_NAMES
from casbridge.backends.values.symbols import facts_of, is_complex, merged


@stored("Atom")
class Atom(str):
    """A variable that stands for a call, and is its text.

    The ``kind`` "radical" is the principal root of degree ``number`` of its argument, and "surd"
    the root of odd degree that is real at a real one. "root" is the root so numbered of the monic
    polynomial with the arguments for coefficients. "pi" is also the symbol of that name. "conj" has
    a complex symbol for its argument, or an atom that may lie on its branch cut. Any other is the
    function of that name: exp, log, cos, sin, abs, or a special one as SymPy calls it.
    """

    kind: str
    arguments: tuple[Scalar, ...]
    number: int
    weight: tuple[int, ...] = ()  # how many of its symbols are complex, and how much is assumed


def atom(kind: str, arguments: Sequence[Scalar] = (), number: int = 0) -> Atom:
    names = [name for x in arguments for name in symbols_in(x)]
    if kind == "root":
        text = f"root({Polynomial.univariate(arguments, fresh_name(names))}, {number})"
    elif kind == "radical":
        text = f"sqrt({arguments[0]})" if number == 2 else f"({arguments[0]})^(1/{number})"
    else:
        listed = ", ".join(map(text_of, [*arguments, *[number] * bool(number)]))
        text = f"{kind}({listed})" if arguments else kind
    made = Atom(text)
    made.kind, made.arguments, made.number = kind, tuple(arguments), number
    known = sum(len(facts_of(n)) + len(getattr(n, "conditions", ())) for n in names)
    made.weight = sum(map(is_complex, names)), known
    return made


def text_of(x: Scalar) -> str:
    """``str``, which Python refuses for a long integer."""
    if isinstance(x, Element):
        return str(x)
    return integer_text(x.numerator) + f"/{integer_text(x.denominator)}" * (x.denominator > 1)


PI = atom("pi")
ENTIRE = ("exp", "cos", "sin", "erf")  # the kinds without a branch cut


class Composite(Element):
    """A scalar that is more than a rational function of symbols."""

    __slots__ = ()

    def _in_atoms(self) -> Scalar:
        raise NotImplementedError


@stored("ElementaryFunction")
class ElementaryFunction(Composite):
    """An exact function of symbols, built with exp, log, sin, cos and roots.

    Arithmetic and ``==`` know the identities among these. One that cannot be proven either way
    raises ``Undecided``. Roots and logarithms have their principal values.

    >>> import casbridge
    >>> c, s = casbridge.matrix("[cos(t) sin(t)]").tolist()[0]
    >>> c * c + s * s == 1, (c * c - s * s) == casbridge.matrix("[cos(2*t)]")[0, 0]
    (True, True)
    """

    __slots__ = ("_lowest", "_nonzero", "_raw")
    _level = 5

    def __init__(self, raw: Scalar) -> None:
        self._raw = raw
        self._lowest: Scalar | None = None
        self._nonzero = False

    def conjugate(self) -> Scalar:
        return services.conjugate(self)

    def __bool__(self) -> bool:
        if not isinstance(x := self._simplest(), ElementaryFunction):
            return bool(x)
        x._nonzero = x._nonzero or services.is_nonzero(x._raw)
        return x._nonzero

    def __reduce__(self) -> tuple[Any, tuple[object, ...]]:
        return type(self), (self._raw,)

    def _in_atoms(self) -> Scalar:
        known = self._lowest
        return self._raw if known is None or known is self else in_atoms(known)

    def _term_count(self) -> int:
        return term_count(self._in_atoms())

    def _add(self, other: Scalar) -> Any:
        return (
            self
            if type(other) is int and not other
            else type(self)(in_atoms(self) + in_atoms(other))
        )

    def _multiply(self, other: Scalar) -> Any:
        return (
            self
            if type(other) is int and other == 1
            else type(self)(in_atoms(self) * in_atoms(other))
        )

    def _inverse(self) -> Scalar:
        if not self:
            raise ZeroDivisionError("division by zero")
        return ElementaryFunction(divide(1, in_atoms(self)))

    def _simplest(self) -> Scalar:
        if self._lowest is None:
            self._lowest = from_atoms(services.normal_form(self._raw))
            if isinstance(self._lowest, ElementaryFunction):
                self._lowest._lowest = self._lowest
        return self._lowest

    def _equals(self, other: Scalar) -> bool:
        if isinstance(other, Composite) and not isinstance(other, ElementaryFunction):
            other = services.as_nested_radicals(other)  # or factoring would have to find them
        gap = in_atoms(self) - in_atoms(other)
        return not gap or not ElementaryFunction(gap)

    def _hash(self) -> int:
        x = self._simplest()
        return COMPOSITE_HASH if isinstance(x, Composite) else hash(x)


# Equal functions can be spelled with other atoms, so no part of the spelling may enter a hash.
COMPOSITE_HASH = 1


def constant_sign(x: Scalar) -> int:
    """Of a real constant such as exp(1) - pi. It may raise ``Undecided``."""
    return services.constant_sign(x)


def in_atoms(x: Scalar) -> Scalar:
    """x as a rational function in which atoms are variables like any other."""
    x = expanded(x)
    return x._in_atoms() if isinstance(x, Composite) else x


def from_atoms(raw: Scalar) -> Scalar:
    return ElementaryFunction(raw) if any(atoms_in(raw)) else raw


def variables_in(raw: Scalar) -> list[str]:
    if is_number(raw):
        return []
    names: dict[str, str] = {}
    for p in fraction_parts(raw):
        names |= {name: merged(names.get(name, name), name) for name in used_variables(p)}
    return list(names.values())


def atoms_in(raw: Scalar) -> list[Atom]:
    """Those that are its variables, apart from π."""
    return [name for name in variables_in(raw) if is_call(name)]  # type: ignore[misc]


def is_call(name: str) -> bool:
    return isinstance(name, Atom) and bool(name.arguments)


def with_inner_names(names: Iterable[str]) -> Iterator[str]:
    """The names, each after all the atoms and symbols inside it."""
    for name in names:
        if isinstance(name, Atom):
            for argument in name.arguments:
                yield from with_inner_names(variables_in(in_atoms(argument)))
        yield name


def symbols_in(x: Scalar) -> list[str]:
    names = with_inner_names(variables_in(in_atoms(x)))
    return [name for name in dict.fromkeys(names) if not isinstance(name, Atom)]


def unknowns_in(x: Scalar) -> list[str]:
    """The symbols that keep it from being a constant: all but one called pi."""
    return [name for name in symbols_in(x) if name not in PI_NAMES]


# By the identity of the modulus, which each entry keeps alive: equal ones may assume different
# things, and an atom's text is costly to write.
_root_atoms: dict[tuple[int, int], tuple[object, Polynomial]] = {}


def root_as_atom(modulus: tuple[Scalar, ...], label: int, coordinates: Sequence[Scalar]) -> Scalar:
    known = _root_atoms.get((id(modulus), label))
    if known is None:
        if len(_root_atoms) > 256:
            _root_atoms.clear()
        name = atom("root", list(map(simplest, modulus)), label)
        known = _root_atoms[id(modulus), label] = modulus, Polynomial.variable(name)
    return horner(list(map(in_atoms, coordinates)), known[1])


def called(kind: str, argument: Scalar, number: int = 0) -> Scalar:
    """The value of one atom, with no attempt to simplify the call."""
    return ElementaryFunction(Polynomial.variable(atom(kind, [argument], number)))


def mirrored(raw: Scalar) -> Scalar:
    """With the conjugates of its coefficients, as if all its variables were real."""
    if is_number(raw):
        return raw.conjugate()
    top, bottom = (
        Polynomial(p.variables, {e: c.conjugate() for e, c in p.terms.items()})
        for p in fraction_parts(raw)
    )
    return RationalFunction(top, bottom) if isinstance(raw, RationalFunction) else top


def has_real_coefficients(x: Scalar) -> bool:
    """Whether it is written with real numbers and real symbols alone, also inside its atoms. It is
    then real wherever its roots and logarithms are."""
    if is_number(raw := in_atoms(x)):
        return getattr(raw, "is_real", True)
    return raw == mirrored(raw) and all(
        name.kind != "root" and all(map(has_real_coefficients, name.arguments))
        if isinstance(name, Atom)
        else not is_complex(name)
        for name in variables_in(raw)
    )


def length(x: Scalar) -> int:
    """A measure of how long x is written."""
    return sum(1 + sum(exponents) for p in fraction_parts(in_atoms(x)) for exponents in p.terms)


def with_exponentials_joined(raw: Scalar) -> Scalar:
    """For writing: exp(t)^2/exp(s) as exp(2*t - s)."""
    exponentials = [a for a in atoms_in(raw) if a.kind == "exp"]
    if not exponentials:
        return raw
    top, bottom = fraction_parts(raw)

    def split(p: Polynomial) -> Iterator[tuple[Polynomial, Scalar]]:
        for exponents, c in p.terms.items():
            powers = dict(zip(p.variables, exponents))
            exponent = sum(powers.pop(a, 0) * a.arguments[0] for a in exponentials)
            yield Polynomial(list(powers), {tuple(powers.values()): c}), exponent

    def joined(p: Polynomial, shift: Scalar) -> Polynomial:
        pairs = ((term, simplest(exponent - shift)) for term, exponent in split(p))
        return as_polynomial(
            sum(t * Polynomial.variable(atom("exp", [e])) if e else t for t, e in pairs)
        )

    shift = next(split(bottom))[1] if len(bottom.terms) == 1 else 0
    return RationalFunction(joined(top, shift), joined(bottom, shift), coprime=True)
