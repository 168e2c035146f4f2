"""Symbols and their functions, as real variables.

A complex symbol is two coordinates. An angle k has the coordinate cos(k), over which sin(k) takes
both signs. Roots and irrational numbers are further variables that the coordinates determine. Any
other function is a coordinate that is free of its arguments: the space then has more points than
the symbols can reach, and is not ``exact``.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from casbridge.backends.errors import Undecided
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import (
    AlgebraicNumber,
    Polynomial,
    Scalar,
    divide,
    simplest,
    square_root,
    substitution,
)
from casbridge.backends.values.algebraic import (
    coordinates_of,
    field_of,
    from_root,
    is_quotient,
    root_of,
)
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.cyclotomic import root_of_unity
from casbridge.backends.values.functions import (
    Atom,
    atom,
    from_atoms,
    in_atoms,
    unknowns_in,
    variables_in,
)
from casbridge.backends.values.polynomial import as_polynomial, fraction_parts
from casbridge.backends.values.scalar import horner, is_number, power
from casbridge.backends.values.signs import is_real_variable, possible_signs
from casbridge.backends.values.symbols import (
    ANY_SIGN,
    NEGATIVE,
    NONNEGATIVE,
    PI_NAMES,
    RELATIONS,
    Signs,
    facts_of,
    is_complex,
)

UNIT = "√-1"  # the name of the variable that stands for i
_I = Polynomial.variable(UNIT)
_MOST_PIECES, _HIGHEST_MULTIPLE = 64, 24


@stored("RealVariable")
class Variable(NamedTuple):
    """``value`` is what it stands for, and ``label`` its name or call in print.

    A coordinate has the ``kind`` "symbol", "re", "im", "cos", "exp" or "free". The cosine or the
    exponential is that of ``unit`` times the ``symbol``. The other kinds are "number"; and "root"
    and "sin", whose power ``degree`` is the ``radicand``.
    """

    kind: str
    value: Scalar
    label: str
    symbol: str = ""
    unit: Fraction = Fraction(1)
    radicand: Polynomial = as_polynomial(0)
    degree: int = 0


class Piece(NamedTuple):
    """Where the ``guards`` have their signs, some values are these ``fractions`` in the variables
    and i, and are defined just if none of the ``poles`` is zero."""

    guards: list[tuple[Polynomial, Signs]]
    poles: list[Polynomial]
    fractions: list[tuple[Polynomial, Polynomial]]


@stored("RealSpace")
class Space:
    """For the symbols of some values. With ``one_turn``, an angle lies in (-π, π].

    ``assumed`` has the pieces and signs of each assumption; ``bounds`` those on an angle, as
    (coordinate, part of a turn, signs of the angle less that).
    """

    def __init__(self, values: Iterable[Scalar], one_turn: bool = False) -> None:
        values = list(values)
        self.record = Assumptions(values)
        for condition in self.record.conditions:
            self.record.include(variables_in(in_atoms(condition.value)))
        self.symbols = {t: n for t, n in sorted(self.record.names.items()) if t not in PI_NAMES}
        self.variables: dict[str, Variable] = {}
        self.is_exact, self.one_turn = True, one_turn
        self.assumed: list[tuple[list[Piece], Signs]] = []
        self.bounds: list[tuple[str, Fraction, Signs]] = []
        conditions = [(c.value, RELATIONS[c.relation]) for c in self.record.inequalities()]
        ties = [x for x, _ in conditions if bound_in(x) is None]
        self._inside = _only_inside([*values, *ties], self.symbols)
        self._images = {text: self._coordinates(name) for text, name in self.symbols.items()}
        for x, signs in conditions:
            if (bound := bound_in(x)) is None or bound[0] not in self._inside:
                try:
                    self.assumed.append((self.pieces([x]), signs))
                except Undecided:
                    self.is_exact = False
            else:
                self._restrict(*bound, signs)
        for name, v in self.variables.items():
            self._close_the_turn(name, v)

    @property
    def coordinates(self) -> list[str]:
        return [n for n, v in self.variables.items() if v.kind not in ("number", "root", "sin")]

    def declared(self, fact: str) -> list[str]:
        """The coordinates that are declared "integer", or "rational"."""
        return [text for text, name in self.symbols.items() if fact in facts_of(name)]

    def pieces(self, values: Sequence[Scalar]) -> list[Piece]:
        """One for each choice of signs under ``abs`` and roots. It may add variables."""
        found, waiting = list[Piece](), [list[int]()]
        while waiting:
            branch = _Branch(self, waiting.pop())
            given = len(branch.sides)
            fractions = [fraction_parts(simplest(branch.image(x))) for x in values]
            found.append(Piece(branch.guards, branch.poles, fractions))
            waiting += [[*branch.sides[:k], -1] for k in range(given, len(branch.sides))]
            if len(found) > _MOST_PIECES:
                raise Undecided("too many roots and absolute values have an open sign; use assume=")
        return found

    def add(self, variable: Variable) -> Polynomial:
        self.variables.setdefault(name := str(variable.label), variable)
        return Polynomial.variable(name)

    def circle(
        self, x: Scalar, kind: str, symbol: str = "", unit: Fraction = Fraction(1)
    ) -> Scalar:
        """exp(ix)."""
        cos, sin = (atom(name, [x]) for name in ("cos", "sin"))
        c = self.add(Variable(kind, substitution.cos(x), cos, symbol, unit))
        square = as_polynomial(1 - c * c)
        return c + _I * self.add(
            Variable("sin", substitution.sin(x), sin, str(cos), unit, square, 2)
        )

    def _coordinates(self, name: str) -> Scalar:
        """The image of the symbol; or of exp(i·unit·k), or of exp(unit·t)."""
        own = Polynomial.variable(name)
        if name in self._inside:
            kind, unit = self._inside[name]
            if kind == "cos":
                return self.circle(own * unit, kind, name, unit)
            return self.add(
                Variable(kind, substitution.exp(own * unit), atom(kind, [own * unit]), name, unit)
            )
        if not is_complex(name):
            return self.add(Variable("symbol", own, name, name))
        image: Scalar = 0
        for kind, part in zip(("re", "im"), substitution.real_and_imaginary(own)):
            if kind == "im" or "imaginary" not in facts_of(name):
                x = self.add(Variable(kind, part, atom(kind, [own]), name))
                image = image + (x * _I if kind == "im" else x)
        return image

    def _restrict(self, symbol: str, slope: Scalar, end: Scalar, signs: Signs) -> None:
        """slope·(symbol - end) has these signs."""
        kind, unit = self._inside[symbol]
        signs = signs if _signs(slope) == {1} else frozenset(-s for s in signs)
        name = next(n for n, v in self.variables.items() if v.symbol == symbol)
        if kind == "exp" and is_number(end) and not end:
            above = as_polynomial(Polynomial.variable(name) - 1)
            self.assumed.append(([Piece([], [], [(above, as_polynomial(1))])], signs))
        elif kind == "cos" and (turn := _turns(end)) is not None and abs(turn) <= Fraction(1, 2):
            self.bounds.append((name, turn * unit, signs))
        elif kind == "cos" and self.one_turn:
            raise Undecided(
                f"the angle {symbol} ranges over (-pi, pi]; bound it by rational multiples of pi "
                f"in that range, or through cos({symbol}) and sin({symbol})"
            )
        else:
            self.is_exact = False

    def _close_the_turn(self, name: str, v: Variable) -> None:
        own = [bound for bound in self.bounds if bound[0] == name]
        is_closed_in = all(any(side not in signs for _, _, signs in own) for side in (1, -1))
        if v.kind != "cos" or not (self.one_turn or own):
            return
        if not (self.one_turn or is_closed_in):  # later turns give the points that are cut off
            self.bounds = [bound for bound in self.bounds if bound not in own]
            self.is_exact = False
        elif v.unit == 1:
            self.is_exact &= self.one_turn or (name, Fraction(-1, 2), NONNEGATIVE) not in own
            if not self.one_turn and (name, Fraction(-1, 2), NONNEGATIVE) in own:
                self.bounds = [bound for bound in self.bounds if bound not in own]  # -π is π
        elif self.one_turn:
            self.bounds += [(name, -v.unit / 2, frozenset({1})), (name, v.unit / 2, ANY_SIGN - {1})]


class _Branch:
    """The images of values, for one choice of ``sides``. A side that is not given is 1."""

    def __init__(self, space: Space, sides: list[int]) -> None:
        self.space, self.sides = space, sides
        self.guards: list[tuple[Polynomial, Signs]] = []
        self.poles: list[Polynomial] = []
        self._known: dict[str, Scalar] = {}

    def image(self, x: Scalar) -> Scalar:
        numerator, denominator = fraction_parts(in_atoms(x))
        top, bottom = self._polynomial(numerator), self._divisor(denominator)
        return divide(top, bottom) if bottom else 0

    def _divisor(self, p: Polynomial) -> Scalar:
        """Its image, whose zeros are poles. On one branch it may vanish everywhere."""
        image = self._polynomial(p)
        if not is_number(image) or not image:
            self.poles.append(fraction_parts(image)[0])
        return image

    def _polynomial(self, p: Polynomial) -> Scalar:
        used = variables_in(p)
        for name in used:
            if name not in self._known:
                self._known[name] = self._variable(name)
        images = [self._known[name] if name in used else 0 for name in p.variables]
        by_number: dict[Scalar, dict[tuple[int, ...], Scalar]] = {}
        for e, c in p.terms.items():
            is_rational = isinstance(c, int | Fraction)
            by_number.setdefault(1 if is_rational else c, {})[e] = c if is_rational else 1
        parts = (
            self._number(c) * Polynomial(p.variables, t)(*images) for c, t in by_number.items()
        )
        return simplest(sum(parts))

    def _number(self, x: Scalar) -> Scalar:
        if not isinstance(x := simplest(x), AlgebraicNumber):
            return x
        field = field_of(x)
        if is_quotient(x) or not (field.is_real or field.radicand):
            re, im = (self._number(from_root(root_of(part))) for part in (x.real, x.imag))
            return re + im * _I
        theta: Scalar = field.generator
        if field.is_real:
            theta = self.space.add(Variable("number", theta, f"#{field.root}"))
        else:
            theta = self._number(square_root(-(field.radicand or 0))) * _I
        return horner(list(map(self._number, coordinates_of(x))), theta)

    def _variable(self, name: str) -> Scalar:
        if not isinstance(name, Atom) and name not in PI_NAMES:
            return self.space._images[name]
        kind = name.kind if isinstance(name, Atom) else "pi"
        x = name.arguments[0] if isinstance(name, Atom) and name.arguments else 0
        if kind == "conj":
            re, im = _parts(self.image(x))
            return re - im * _I
        if kind in ("abs", "radical", "surd"):
            return self._root(name, kind, x, getattr(name, "number", 0))
        if (
            kind in ("cos", "sin", "exp")
            and (form := _linear(x))
            and form[0].keys() & self.space._inside
        ):
            value = self._number(root_of_unity(form[1]))
            for symbol, multiple in form[0].items():
                base, n = self.space._images[symbol], int(multiple / self.space._inside[symbol][1])
                if kind != "exp" and n < 0:
                    re, im = _parts(base)
                    base, n = re - im * _I, -n
                value = value * power(base, n)
            return value if kind == "exp" else _parts(value)[kind == "sin"]
        own = from_atoms(Polynomial.variable(name))
        if not is_real_variable(name):
            raise Undecided(f"{name} may not be real; say with assume= where it is")
        self.space.is_exact = False
        for argument in getattr(name, "arguments", ()):
            self._divisor(fraction_parts(in_atoms(argument))[1])
        if kind == "log":
            self._divisor(fraction_parts(in_atoms(x))[0])
        if kind in ("cos", "sin"):
            return _parts(self.space.circle(x, "free"))[kind == "sin"]
        return self.space.add(Variable("free", own, name))

    def _root(self, name: str, kind: str, x: Scalar, degree: int) -> Scalar:
        re, im = _parts(self.image(x))
        if im and kind != "abs":
            raise Undecided(f"cannot follow {name} where {x} is not real")
        if im:
            return self._positive_root(re * re + im * im, from_atoms(Polynomial.variable(name)), 2)
        top, bottom = fraction_parts(re)
        side = self._side(as_polynomial(top * bottom), _signs(x))
        if kind == "abs":
            return re * side
        root = self._positive_root(re * side, substitution.radical(x * side, degree), degree)
        if side > 0 or kind == "surd":
            return root * side
        return root * self._number(root_of_unity(Fraction(1, 2 * degree)))

    def _positive_root(self, x: Scalar, value: Scalar, degree: int) -> Scalar:
        top, bottom = fraction_parts(simplest(x))
        if not top:
            return 0
        scale = bottom * self._side(bottom, ANY_SIGN)
        radicand = as_polynomial(simplest(x * scale**degree))
        variables = self.space.variables
        if bottom.degree > 0:
            value = value * substitution.with_variables(scale, lambda name: variables[name].value)
        label = atom("radical", [radicand], degree)
        return divide(
            self.space.add(Variable("root", value, label, "", Fraction(1), radicand, degree)), scale
        )

    def _side(self, x: Polynomial, known: Signs) -> int:
        if x.degree <= 0:
            return -1 if _signs(simplest(x)) == NEGATIVE else 1
        if not known >= {1, -1}:
            return -1 if -1 in known else 1
        if len(self.guards) == len(self.sides):
            self.sides.append(1)
        side = self.sides[len(self.guards)]
        self.guards.append((x, NONNEGATIVE if side > 0 else NEGATIVE))
        return side


def _signs(x: Scalar) -> Signs:
    return possible_signs(x) or ANY_SIGN


def _parts(x: Scalar) -> tuple[Scalar, Scalar]:
    """The real and imaginary part of an image."""

    def split(p: Polynomial) -> tuple[Scalar, Scalar]:
        signed = [c * (-1) ** (k // 2) for k, c in enumerate(p.coefficients(UNIT))]
        return sum(signed[::2]), sum(signed[1::2])

    (a, b), (c, d) = map(split, fraction_parts(x))
    if d:
        a, b, c = a * c + b * d, b * c - a * d, c * c + d * d
    return simplest(divide(a, c)), simplest(divide(b, c))


def _turns(x: Scalar) -> Fraction | None:
    form = _linear(x)
    return form[1] if form and not form[0] else None


def _linear(x: Scalar) -> tuple[dict[str, Fraction], Fraction] | None:
    """x as rational multiples of symbols, plus a rational part of a turn."""
    top, bottom = fraction_parts(in_atoms(x))
    multiples, turn = {}, Fraction(0)
    for exponents, c in top.terms.items():
        if bottom != 1 or sum(exponents) != 1 or not isinstance(c, int | Fraction):
            return None
        if (name := top.variables[exponents.index(1)]) in PI_NAMES:
            turn = Fraction(c, 2)
        elif isinstance(name, Atom):
            return None
        else:
            multiples[str(name)] = Fraction(c)
    return multiples, turn


def bound_in(x: Scalar) -> tuple[str, Scalar, Scalar] | None:
    """The (symbol, slope, end) with x = slope·(symbol - end), if the other two are constants."""
    p, names = in_atoms(x), unknowns_in(x)
    if len(names) != 1 or not isinstance(p, Polynomial) or len(c := p.coefficients(names[0])) != 2:
        return None
    if unknowns_in(c[0]) or not is_number(c[1]) or possible_signs(c[1]) is None:
        return None
    return str(names[0]), c[1], simplest(divide(-c[0], c[1]))


def _only_inside(
    values: Sequence[Scalar], symbols: dict[str, str]
) -> dict[str, tuple[str, Fraction]]:
    """The real symbols that occur only in sums under "cos" and sin, or only under "exp", each with
    the unit of which all its multiples are whole ones."""

    def uses(x: Scalar) -> Iterator[tuple[str, dict[str, Fraction]]]:
        for name in variables_in(in_atoms(x)):
            kind = getattr(name, "kind", "").replace("sin", "cos")
            if not isinstance(name, Atom):
                yield "", {str(name): Fraction(1)}
            elif kind in ("cos", "exp") and (form := _linear(name.arguments[0])):
                yield (kind if kind == "cos" or not form[1] else ""), form[0]
            elif kind in ("abs", "radical", "surd", "conj"):
                yield from uses(name.arguments[0])
            else:
                yield "", {s: Fraction(1) for a in name.arguments for s in unknowns_in(a)}

    found = [use for x in values for use in uses(x)]
    inside = {}
    for text, name in symbols.items():
        kinds = {kind for kind, form in found if text in form}
        if (
            kinds in ({"cos"}, {"exp"})
            and not is_complex(name)
            and "rational" not in facts_of(name)
        ):
            multiples = [form[text] for _, form in found if text in form]
            top = 1 if kinds == {"cos"} else gcd(*(q.numerator for q in multiples))
            unit = Fraction(top, lcm(*(q.denominator for q in multiples)))
            if max(map(abs, multiples)) <= _HIGHEST_MULTIPLE * unit:
                inside[text] = kinds.pop(), unit
    while mixed := [s for _, form in found if form.keys() - inside for s in form if s in inside]:
        inside = {text: x for text, x in inside.items() if text not in mixed}
    return inside
