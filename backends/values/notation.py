"""Values as exact text. ``Notation`` writes casbridge's own grammar; subclasses write others."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from casbridge.backends.plain.digits import integer_text
from casbridge.backends.values.algebraic import (
    AlgebraicNumber,
    NumberField,
    field_of,
    from_root,
    is_quotient,
    lowered,
)
from casbridge.backends.values.algebraic_function import (
    AlgebraicFunction,
    FormalRoot,
    formal_root_of,
    in_its_root,
)
from casbridge.backends.values.domain import domain_of
from casbridge.backends.values.expression import (
    Expression,
    Operand,
    kind_of,
    name_of,
    number_of,
    orders_of,
    parts_of,
    undefined,
)
from casbridge.backends.values.functions import (
    Atom,
    ElementaryFunction,
    in_atoms,
    with_exponentials_joined,
)
from casbridge.backends.values.matrix import Matrix, size_text
from casbridge.backends.values.polynomial import Polynomial, RationalFunction, used_variables
from casbridge.backends.values.quotient import located, quotient_parts
from casbridge.backends.values.roots import Root
from casbridge.backends.values.scalar import Scalar, Value, simplest
from casbridge.backends.values.towers import ordered_roots, position_of


class RelativeRoot(NamedTuple):
    """Root number ``position`` of a monic polynomial with algebraic coefficients."""

    modulus: tuple[Scalar, ...]
    position: int

    def value(self) -> AlgebraicNumber:
        return ordered_roots(self.modulus)[self.position]


AnyRoot = Root | RelativeRoot | FormalRoot


class Term(NamedTuple):
    """One summand: its sign, and the text of its size."""

    negative: bool
    text: str


class Notation:
    """Writes a value as a sum of signed terms; the small methods are the ones to override."""

    times = "*"
    imaginary_unit = "i"
    pi = "pi"
    # The text of a root holds its whole polynomial, so a long sum names it once, in polyval().
    most_root_mentions: int | None = 2
    # Whether root() may take algebraic coefficients. Naming such a root over Q is costly.
    has_relative_roots = True

    def write(self, value: Value | Operand) -> str:
        if isinstance(value, Expression):
            return self._formula(value)
        if isinstance(value, Matrix):
            return self.matrix(value)
        return self._sum(self._terms(value))

    def matrix(self, matrix: Matrix) -> str:
        """Rows on lines, in aligned columns."""
        if 0 in matrix.shape:
            return f"[] ({size_text(matrix)})"
        cells = [[self.write(x).replace(" ", "") for x in row] for row in matrix]
        widths = [max(map(len, column)) for column in zip(*cells)]
        return "\n".join(f"[{' '.join(map(str.rjust, row, widths))}]" for row in cells)

    def integer(self, n: int) -> str:
        return integer_text(n)

    def symbol(self, name: str) -> str:
        return name

    def power(self, base: str, exponent: int) -> str:
        return f"{base}^{exponent}"

    def group(self, text: str) -> str:
        return f"({text})"

    def fraction(self, numerator: str, denominator: str) -> str:
        return f"{numerator}/{denominator}"

    def quotient(self, numerator: Polynomial, denominator: Polynomial) -> Term:
        top, bottom = self._terms(numerator), self.write(denominator)
        if len(denominator.terms) > 1 or self.times in bottom:
            bottom = self.group(bottom)
        if len(top) > 1:
            return Term(False, self.fraction(self.group(self._sum(top)), bottom))
        return Term(top[0].negative, self.fraction(top[0].text, bottom))

    def square_root(self, radicand: int) -> str:
        return f"sqrt({self.write(radicand)})"

    def root(self, root: Root | FormalRoot) -> str:
        """A root that is not the square root of an integer."""
        return f"root({self.write(defining_polynomial(root))}, {root[1]})"

    def call(self, function: str, argument: str) -> str:
        """Of sqrt, or a kind of ``Atom``; several arguments have commas between them."""
        return f"{function}({argument})"

    def radical(self, radicand: str, degree: int) -> str:
        return self.call("sqrt", radicand) if degree == 2 else f"(({radicand})^(1/{degree}))"

    def raised(self, base: str, exponent: str, is_plain: bool) -> str:
        """A power in a formula, whose exponent may be any."""
        return f"{base}^{exponent if is_plain else self.group(exponent)}"

    def over(self, top: Expression, bottom: Expression) -> str:
        return self.fraction(self._operand(top), self._operand(bottom))

    def formula_call(self, function: str, arguments: Sequence[str]) -> str:
        return self.call(function, ", ".join(arguments))

    def formal_root(self, root: FormalRoot) -> str:
        return self.root(root)

    def relative_root(self, root: RelativeRoot) -> str:
        return f"root({self.write(defining_polynomial(root))}, {root.position})"

    def _sum(self, terms: Sequence[Term]) -> str:
        if not terms:
            return "0"
        first, *rest = terms
        tail = "".join(f" {'-' if term.negative else '+'} {term.text}" for term in rest)
        return ("-" if first.negative else "") + first.text + tail

    def _terms(self, x: Value | Scalar) -> list[Term]:
        if isinstance(x, int | Fraction):
            text = self.integer(abs(x.numerator))
            if x.denominator != 1:
                text = self.fraction(text, self.integer(x.denominator))
            return [Term(x < 0, text)] if x else []
        if isinstance(x, AlgebraicNumber):
            if is_quotient(x):
                if (known := located(x)) is not None:
                    return self._terms(from_root(known))
                top, bottom = (self.group(self.write(part)) for part in quotient_parts(x))
                return [Term(False, self.fraction(top, bottom))]
            if not isinstance(low := lowered(x), AlgebraicNumber):
                return self._terms(low)
            return self._in_root(in_its_root(low), self._name_of(field_of(low)))
        if isinstance(x, AlgebraicFunction):
            return self._in_root(in_its_root(x), formal_root_of(x))
        if isinstance(x, ElementaryFunction):
            return self._terms(with_exponentials_joined(in_atoms(simplest(x))))
        if isinstance(x, RationalFunction):
            if x.denominator.degree == 0:
                return self._terms(x.numerator)
            return [self.quotient(x.numerator, x.denominator)]
        assert isinstance(x, Polynomial)
        used = used_variables(x)
        names = [self._variable(name) if name in used else "" for name in x.variables]
        ordered = sorted(x.terms, key=lambda exponents: (sum(exponents), exponents), reverse=True)
        return self._combination((x.terms[e], self._monomial(names, e)) for e in ordered)

    def _variable(self, name: str) -> str:
        if not isinstance(name, Atom):
            return self.symbol(name)
        if name.kind == "root":
            return self.formal_root(FormalRoot(name.arguments, name.number))
        if name.kind == "radical":
            return self.radical(self.write(name.arguments[0]), name.number)
        arguments = map(self.write, [*name.arguments, *[name.number] * bool(name.number)])
        return self.call(name.kind, ", ".join(arguments)) if name.arguments else self.pi

    def _formula(self, x: Expression) -> str:
        parts, name = parts_of(x), name_of(x)
        match kind := kind_of(x):
            case "number" | "value":
                return self.write(number_of(x))
            case "symbol" | "pi":
                return self.symbol(str(name)) if name else self.pi
            case "sum":
                return self._sum(
                    [Term(t[0] == "-", t.removeprefix("-")) for t in map(self.write, parts)]
                )
            case "product":
                return self._product(parts)
            case "quotient":
                return self.over(*parts)
            case "power" if parts[1] == -1:
                return self._product([x])
            case "power" if parts[1] == Fraction(1, 2):
                return self.radical(self.write(parts[0]), 2)
            case "power":
                exponent = self.write(parts[1])
                return self.raised(self._operand(parts[0]), exponent, _is_plain(parts[1], exponent))
            case "branch":
                return self.write(undefined(name, parts[1:], orders_of(x)))
        text = self.formula_call(name or kind, list(map(self.write, parts)))
        if not any(orders := orders_of(x)):
            return text
        if len({part for part in parts if kind_of(part) == "symbol"}) < len(parts):
            return f"partial({text}{''.join(f', {k}' * n for k, n in enumerate(orders, 1))})"
        return f"diff({text}{''.join(f', {part}' * n for part, n in zip(parts, orders))})"

    def _product(self, factors: Sequence[Expression]) -> str:
        sign = "-" if factors[0] == -1 and len(factors) > 1 else ""
        text = ""
        for f in factors[len(sign) :]:
            if kind_of(f) == "power" and parts_of(f)[1] == -1:
                base = parts_of(f)[0]
                bottom = self.write(base) if kind_of(base) == "power" else self._operand(base)
                text = self.fraction(text or "1", bottom)
                continue
            factor, kind = self.write(f), kind_of(f)
            is_sum = kind == "sum" or (kind == "number" and " " in factor)
            is_sum |= kind == "value" and any(
                s in _outside_brackets(factor) for s in (" + ", " - ")
            )
            is_negative = factor[0] == "-" and bool(text or sign)
            text += self.times * bool(text) + (
                self.group(factor) if is_sum or is_negative else factor
            )
        return sign + text

    def _operand(self, x: Expression) -> str:
        text = self.write(x)
        return text if _is_plain(x, text) else self.group(text)

    def _name_of(self, field: NumberField) -> AnyRoot:
        modulus = field.source.modulus
        if isinstance(field.name, Root) or not self.has_relative_roots:
            return field.root
        if not any(isinstance(c, AlgebraicNumber) for c in modulus):
            return field.root
        return RelativeRoot(tuple(modulus), position_of(field))

    def _in_root(self, coordinates: Sequence[Scalar], root: AnyRoot) -> list[Term]:
        mentions = sum(map(bool, coordinates[1:]))
        if not mentions:
            return self._terms(coordinates[0])
        radicand = root.radicand if isinstance(root, Root) else None
        if radicand is None:
            name = self.relative_root(root) if isinstance(root, RelativeRoot) else self.root(root)
        else:
            name = self.imaginary_unit if radicand == -1 else self.square_root(radicand)
        if self.most_root_mentions is not None and mentions > self.most_root_mentions:
            listed = ", ".join(map(self.write, reversed(coordinates)))
            return [Term(False, f"polyval({listed}, {name})")]
        return self._combination(
            (c, self._monomial([name], [k])) for k, c in enumerate(coordinates) if c
        )

    def _monomial(self, names: Sequence[str], exponents: Sequence[int]) -> str:
        factors = (n if e == 1 else self.power(n, e) for n, e in zip(names, exponents) if e)
        return self.times.join(factors)

    def _combination(self, pairs: Iterable[tuple[Scalar, str]]) -> list[Term]:
        """The terms of a sum of coefficients times monomials."""
        terms: list[Term] = []
        for coefficient, monomial in pairs:
            parts = self._terms(coefficient)
            if not monomial:
                terms += parts
            elif len(parts) > 1:
                terms.append(Term(False, self.group(self._sum(parts)) + self.times + monomial))
            else:
                negative, text = parts[0]
                text = monomial if text == "1" else text + self.times + monomial
                terms.append(Term(negative, text))
        return terms


def _is_plain(x: Expression, text: str) -> bool:
    """Whether it needs no brackets in a power or a quotient."""
    if kind_of(x) == "number":
        return isinstance(n := number_of(x), int) and n >= 0
    if kind_of(x) == "value":
        return not set(_outside_brackets(text)) & set("+-*/^ ,")
    return kind_of(x) not in ("sum", "product", "power", "quotient")


def _outside_brackets(text: str) -> str:
    kept, depth = [], 0
    for character in text:
        depth += (character in "({") - (character in ")}")
        if not depth:
            kept.append(character)
    return "".join(kept)


def defining_polynomial(root: AnyRoot) -> Polynomial:
    return Polynomial.univariate(
        root[0], domain_of(root[0]).variable if isinstance(root, FormalRoot) else "x"
    )
