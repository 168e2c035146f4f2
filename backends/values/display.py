"""Values for people to look at, in a terminal or as LaTeX: roots get short names."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import count, islice
from math import lcm
from typing import Self

from casbridge.backends.plain.digits import integer_text, short_integer_text
from casbridge.backends.plain.rationals import Rational, cleared
from casbridge.backends.values import naming
from casbridge.backends.values.algebraic import (
    AlgebraicNumber,
    coordinates_of,
    field_of,
    from_root,
    is_quotient,
)
from casbridge.backends.values.algebraic_function import FormalRoot
from casbridge.backends.values.expression import (
    ONE,
    Expression,
    Operand,
    kind_of,
    name_of,
    number,
    parts_of,
    raise_to,
    rational_of,
)
from casbridge.backends.values.functions import Atom, atoms_in, from_atoms, in_atoms
from casbridge.backends.values.matrix import Matrix
from casbridge.backends.values.notation import AnyRoot, Notation, Term, defining_polynomial
from casbridge.backends.values.polynomial import Polynomial
from casbridge.backends.values.radicals import in_radicals, radical_formula
from casbridge.backends.values.roots import Root
from casbridge.backends.values.scalar import Scalar, Value, rational
from casbridge.backends.values.spelling import HALF, has_calls

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
GREEK_LETTERS = dict(zip(_GREEK.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", strict=True))
_GREEK_COMMANDS = {
    spelling: f"\\{name}" for name, letter in GREEK_LETTERS.items() for spelling in (name, letter)
}
_LATEX_ESCAPES = {
    **{ord(character): f"\\{character}" for character in "#$%&_{}"},
    ord("\\"): r"\textbackslash{}",
    ord("^"): r"\textasciicircum{}",
    ord("~"): r"\textasciitilde{}",
    ord("<"): r"\textless{}",
    ord(">"): r"\textgreater{}",
    ord("\n"): " ",
}
# The names that the reader makes of accents, subscripts and primes.
_DECORATED = re.compile(
    rf"(?!π|αhat)([A-Za-z{''.join(GREEK_LETTERS.values())}])(tilde|hat|cal)?(?:([0-9]+)|_([A-Za-z]+?))?"
    r"((?<=[0-9])d?dot|(?<=^.)d?dot|(?:prime)*)"
)
_LATEX_SUBSCRIPTS = {"plus": "+", "minus": "-", "up": r"\uparrow", "down": r"\downarrow"}
_LATEX_SUBSCRIPTS |= {word: f"\\{word}" for word in ("perp", "parallel", "pm", "infty")}
_LATEX_NAMES = {
    **{name: f"\\{name}" for name in ("exp", "log", "cos", "sin", "cosh", "sinh", "arg")},
    "atan": r"\arctan",
    "asin": r"\arcsin",
    "re": r"\operatorname{Re}",
    "im": r"\operatorname{Im}",
}
_LATEX_MARKS = {"conj": r"\overline{#}", "abs": r"\left|#\right|"}
_MOST_BMATRIX_COLUMNS = 10  # amsmath's MaxMatrixCols
_SHORT, _LONG_POLYNOMIAL = 32, 160  # characters
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Textbook(Notation):
    """Writes (1 + sqrt(5))/2, where the stored formats have 1/2 + 1/2*sqrt(5)."""

    def write(self, value: Value | Operand) -> str:
        if (
            isinstance(value, AlgebraicNumber)
            and field_of(value).depth == 1
            and not is_quotient(value)
        ):
            (*_, last), denominator = cleared(map(rational, coordinates_of(value)))
            if last and denominator > 1 and field_of(value).radicand not in (None, -1):
                top = self._terms(value * denominator)
                text = self.dividend(top) if len(top) > 1 else top[0].text
                sign = "-" if len(top) == 1 and top[0].negative else ""
                return sign + self.fraction(text, self.integer(denominator))
        return super().write(value)

    def dividend(self, terms: Sequence[Term]) -> str:
        return self.group(self._sum(terms))


class Typeset(Textbook):
    """Writes g/2 and i*sqrt(3), and roots in radicals. Its text is exact, and can be read back."""

    def write(self, value: Value | Operand) -> str:
        if isinstance(value, AlgebraicNumber) and not is_quotient(value):
            field = field_of(value)
            if field.depth == 1 and field.radicand not in (None, -1):
                return self._formula(in_radicals(value).formula())
        return Notation.write(self, value)

    def square_root(self, radicand: int) -> str:
        root = self.radical(self.integer(abs(radicand)), 2)
        return self.imaginary_unit + self.times + root if radicand < 0 else root

    def formal_root(self, root: FormalRoot) -> str:
        formula = radical_formula(root.element([0, 1]))
        return self.root(root) if formula is None else self._operand(self.abridged(formula))

    def quotient(self, numerator: Polynomial, denominator: Polynomial) -> Term:
        scale = lcm(*(c.denominator for p in (numerator, denominator) for c in _rationals(p)))
        return self.whole_quotient(numerator * scale, denominator * scale)

    def abridged(self, formula: Expression) -> Expression:
        """Of a value in radicals."""
        return formula

    def _variable(self, name: str) -> str:
        """exp(n·log b) is bⁿ."""
        if isinstance(name, Atom) and name.kind == "exp":
            x = in_atoms(name.arguments[0])
            logs = [call for call in atoms_in(x) if call.kind == "log"]
            if len(logs) == 1 and isinstance(x, Polynomial):
                match x.coefficients(logs[0]):
                    case [0, exponent]:
                        parts = (
                            in_radicals(y).formula()
                            for y in (*logs[0].arguments, from_atoms(exponent))
                        )
                        return self.write(raise_to(*parts))
        return super()._variable(name)

    def whole_quotient(self, numerator: Polynomial, denominator: Polynomial) -> Term:
        return super().quotient(numerator, denominator)

    def _terms(self, x: Value | Scalar) -> list[Term]:
        if (formula := radical_formula(x)) is None:
            return super()._terms(x)
        formula = self.abridged(formula)
        texts = map(self.write, parts_of(formula) if kind_of(formula) == "sum" else [formula])
        return [Term(text[0] == "-", text.removeprefix("-")) for text in texts]

    def _combination(self, pairs: Iterable[tuple[Scalar, str]]) -> list[Term]:
        terms = []
        for c, monomial in pairs:
            below = lcm(*(q.denominator for q in _rationals(c))) if monomial else 1
            for negative, text in super()._combination([(c * below, monomial)]):
                over = self.fraction(text, self.integer(below)) if below > 1 else text
                terms.append(Term(negative, over))
        return terms

    def _formula(self, x: Expression) -> str:
        is_reciprocal = kind_of(x) == "power" and (rational_of(parts_of(x)[1]) or 0) < 0
        return self._product([x]) if is_reciprocal else super()._formula(x)

    def _product(self, factors: Sequence[Expression]) -> str:
        """As one fraction."""
        sign, sides = 1, (list[Expression](), list[Expression]())
        for x in factors:
            exponent = rational_of(parts_of(x)[1]) if kind_of(x) == "power" else None
            if (q := rational_of(x)) is not None:
                sign *= -1 if q < 0 else 1
                for side, n in zip(sides, (abs(q.numerator), q.denominator)):
                    side += [number(n)] * (n != 1)
            elif exponent is not None and exponent < 0:
                sides[1].append(raise_to(parts_of(x)[0], -exponent))
            else:
                sides[0].append(x)
        top, bottom = sides[0] or [ONE], sides[1]
        text = self.ratio(top, bottom) if bottom else self.factors(top)
        return text if sign > 0 else "-" + (self.group(text) if text[0] == "-" else text)

    def _operand(self, x: Expression) -> str:
        is_root = kind_of(x) == "power" and parts_of(x)[1] == HALF and self.times == "*"
        if is_root or (kind_of(x) == "number" and self.write(x).isalnum()):
            return self.write(x)
        return super()._operand(x)

    def factors(self, factors: Sequence[Expression]) -> str:
        return super()._product(factors)

    def ratio(self, top: Sequence[Expression], bottom: Sequence[Expression]) -> str:
        if len(bottom) > 1:
            return self.fraction(self.factors(top), self.group(self.factors(bottom)))
        below = self.write(*bottom) if kind_of(*bottom) == "power" else self._operand(*bottom)
        return self.fraction(self.factors(top), below)


def _rationals(x: Scalar) -> Iterator[Rational]:
    """Its coefficients, or its coordinates in square roots."""
    if isinstance(x, Polynomial):
        yield from (q for c in x.terms.values() for q in _rationals(c))
    elif isinstance(x, AlgebraicNumber) and not is_quotient(x) and field_of(x).radicand:
        yield from (q for c in coordinates_of(x) for q in _rationals(c))
    elif isinstance(x, int | Fraction):
        yield x


class TerminalDisplay(Typeset):
    """Calls the roots that it meets α₁, α₂, …, and explains them in ``legend``."""

    most_root_mentions = None

    def __init__(self, abbreviate: bool = True, taken: Collection[str] = ()) -> None:
        self.abbreviate, self._taken = abbreviate, taken
        self.symbols: set[str] = set()
        self.own_names: set[str] = set()
        self._numbers: dict[AnyRoot, int] = {}
        self._defined: list[naming.Definition] = []
        self._in_radicals: list[Expression] = []
        self._abridged: dict[Expression, Expression] = {}

    def abridged(self, formula: Expression) -> Expression:
        self._in_radicals.append(formula)
        return self._abridged.get(formula, formula)

    def again(self, naming_radicals: bool) -> Self | None:
        """A display for a second pass, if its own names were among the symbols, or if the values
        repeat long radicals."""
        other, met = type(self)(self.abbreviate, self.symbols), self._in_radicals
        if naming_radicals and len(met) > 2:
            (named,) = other.with_named_parts([met], lambda rows: max(map(len, rows[0])) <= _SHORT)
            other._abridged = dict(zip(met, named))
        return other if other._defined or self.symbols & self.own_names else None

    def with_named_parts(
        self, rows: naming.Rows, fits: Callable[[list[list[str]]], bool]
    ) -> naming.Rows:
        """With names, which ``legend`` explains, for repeated parts, until their text ``fits``."""
        write = cache(TerminalDisplay(self.abbreviate).write)
        rows, defined = naming.with_named_parts(
            rows,
            lambda rows: fits([list(map(write, row)) for row in rows]),
            lambda x: len(write(x)),
            self._taken,
        )
        self._defined += defined
        return rows

    def integer(self, n: int) -> str:
        return short_integer_text(n) if self.abbreviate else integer_text(n)

    def matrix(self, matrix: Matrix) -> str:
        return super().matrix(matrix).replace("digits)", " digits)")

    def root(self, root: AnyRoot) -> str:
        return self.root_name(self._numbers.setdefault(root, len(self._numbers) + 1))

    relative_root = root

    def root_name(self, number: int) -> str:
        return self._own_name("α", number)

    def symbol(self, name: str) -> str:
        self.symbols.add(name)
        return name

    def _own_name(self, letter: str, number: int) -> str:
        """The name with this place among those that no symbol has."""
        names = (letter + str(k).translate(_SUBSCRIPTS) for k in count(1))
        name = next(islice((n for n in names if n not in self._taken), number - 1, None))
        self.own_names.add(name)
        return name

    def legend(self) -> list[str]:
        """One line for each root named so far. Abbreviating names long polynomials too."""
        lines = [f"{self.write(name)} = {self.write(part)}" for name, part in self._defined]
        texts: dict[object, str] = {}
        long_ones = done = 0
        while done < len(self._numbers):  # a symbolic root's polynomial may name more
            for root in list(self._numbers)[done:]:
                if root[0] not in texts:
                    text = self.write(defining_polynomial(root))
                    if self.abbreviate and len(text) > _LONG_POLYNOMIAL:
                        long_ones += 1
                        lines.append(f"{self.polynomial_name(long_ones)} = {text}")
                        text = self.polynomial_name(long_ones)
                    texts[root[0]] = text
                value = None
                if not isinstance(root, FormalRoot):
                    number = from_root(root) if isinstance(root, Root) else root.value()
                    value = str(number.approx(8))
                lines.append(self.definition(self.root(root), texts[root[0]], root[1], value))
                done += 1
        return lines

    def polynomial_name(self, number: int) -> str:
        return self._own_name("χ", number)

    def definition(self, name: str, polynomial: str, index: int, value: str | None) -> str:
        return f"{name} = root({polynomial}, {index})" + (f" ≈ {value}" if value else "")


class LatexDisplay(TerminalDisplay):
    times = r" \, "
    pi = r"\pi"

    def integer(self, n: int) -> str:
        return re.sub(r"…(.*)…", r"\\ldots\\text{\1}\\ldots ", super().integer(n))

    def matrix(self, matrix: Matrix) -> str:
        return self.table([list(map(self.write, row)) for row in matrix])

    def table(self, cells: Sequence[Sequence[str]]) -> str:
        rows, width = r" \\ ".join(map(" & ".join, cells)), max(map(len, cells), default=0)
        if width <= _MOST_BMATRIX_COLUMNS:
            return rf"\begin{{bmatrix}} {rows} \end{{bmatrix}}"
        return rf"\left[\begin{{array}}{{{'c' * width}}} {rows} \end{{array}}\right]"

    def symbol(self, name: str) -> str:
        self.symbols.add(name)
        if match := re.fullmatch(r"([^\W\d_]+)_?([0-9]*)", name):
            stem, subscript = match.groups()
            letter = _GREEK_COMMANDS.get(stem, stem if re.fullmatch("[A-Za-z]", stem) else None)
            if letter and not name.endswith("_"):
                return f"{letter}_{{{subscript}}}" if subscript else letter
        if match := _DECORATED.fullmatch(name):
            stem, accent, digits, word, mark = match.groups("")
            text = _GREEK_COMMANDS.get(stem, stem)
            text = rf"\{accent.replace('cal', 'mathcal')}{{{text}}}" if accent else text
            text = rf"\{mark}{{{text}}}" if mark.endswith("dot") else text
            word = _LATEX_SUBSCRIPTS.get(word, rf"\mathrm{{{word}}}" if word[1:] else word)
            subscript = f"_{{{digits or word}}}" if digits or word else ""
            return text + subscript + "'" * mark.count("prime")
        return latex_text(name)

    def power(self, base: str, exponent: int) -> str:
        return f"{base}^{{{exponent}}}"

    def group(self, text: str) -> str:
        return rf"\left({text}\right)"

    def fraction(self, numerator: str, denominator: str) -> str:
        return rf"\frac{{{numerator}}}{{{denominator}}}"

    def whole_quotient(self, numerator: Polynomial, denominator: Polynomial) -> Term:
        first, *rest = terms = self._terms(numerator)
        top = self._sum(terms) if rest else first.text
        return Term(first.negative and not rest, self.fraction(top, self.write(denominator)))

    def ratio(self, top: Sequence[Expression], bottom: Sequence[Expression]) -> str:
        """A growth or a wave stands beside the fraction."""
        beside = [x for x in top if has_calls(x)]
        if len(beside) == len(top) == 1 and kind_of(*top) != "exp":
            beside = []
        sides = ([x for x in top if x not in beside] or [ONE], bottom)
        above, below = (self.factors(side) if side[1:] else self.write(*side) for side in sides)
        fraction = self.fraction(above, below)
        return fraction + self.times + self.factors(beside) if beside else fraction

    def dividend(self, terms: Sequence[Term]) -> str:
        return self._sum(terms)

    def call(self, function: str, argument: str) -> str:
        if function == "surd":
            radicand, _, degree = argument.rpartition(", ")
            return rf"\sqrt[{degree}]{{{radicand}}}"
        if function in _LATEX_MARKS:
            return _LATEX_MARKS[function].replace("#", argument)
        name = _LATEX_NAMES.get(function, rf"\operatorname{{{function}}}")
        if any(function == name_of(own) for own, _ in self._defined):
            name = self.symbol(function)
        return name + self.group(argument)

    def formula_call(self, function: str, arguments: Sequence[str]) -> str:
        if function == "rootsum":
            return rf"\sum_{{{arguments[0]} = 0}} {self.group(arguments[2])}"
        return (
            f"e^{{{arguments[0]}}}"
            if function == "exp"
            else super().formula_call(function, arguments)
        )

    def raised(self, base: str, exponent: str, is_plain: bool) -> str:
        exponent = re.sub(r"^(-?)\\frac\{(\w+)\}\{(\w+)\}$", r"\1\2/\3", exponent)
        return f"{base}^{{{exponent}}}" if base.isalnum() else f"{{{base}}}^{{{exponent}}}"

    def _sum(self, terms: Sequence[Term]) -> str:
        return _with_dots(super()._sum(terms))

    def _product(self, factors: Sequence[Expression]) -> str:
        return _with_dots(super()._product(factors))

    def over(self, top: Expression, bottom: Expression) -> str:
        return self.fraction(self.write(top), self.write(bottom))

    def radical(self, radicand: str, degree: int) -> str:
        if degree % 2:  # an odd radical sign is the real root
            return f"{{{self.group(radicand)}^{{1/{degree}}}}}"
        return rf"\sqrt{'' if degree == 2 else [degree]}{{{radicand}}}"

    def root_name(self, number: int) -> str:
        return rf"\hat\alpha_{{{number}}}"

    def polynomial_name(self, number: int) -> str:
        return rf"\hat\chi_{{{number}}}"

    def definition(self, name: str, polynomial: str, index: int, value: str | None) -> str:
        exact = rf"{name} = \operatorname{{root}}_{{{index}}}\left({polynomial}\right)"
        return exact + (rf" \approx \text{{{value}}}" if value else "")


def _with_dots(latex: str) -> str:
    """A space is no product sign before a digit."""
    return re.sub(r" \\, (?=[0-9])", r" \\cdot ", latex)


def latex_text(text: str) -> str:
    """Any text as LaTeX that shows it and does nothing else."""
    return rf"\text{{{text.translate(_LATEX_ESCAPES)}}}"


def displayed(write: Callable[[TerminalDisplay], str], whole: TerminalDisplay | None = None) -> str:
    """What ``write`` makes with a display whose own names are not among the symbols. One that is
    given for a ``whole`` result also names long radicals."""
    text = write(display := whole or TerminalDisplay())
    return write(other) if (other := display.again(naming_radicals=bool(whole))) else text


def shown(value: Value | Scalar) -> str:
    """A value for a terminal or a message, with huge integers abbreviated."""

    def write(display: TerminalDisplay) -> str:
        text, legend = display.write(value), display.legend()
        if len(legend) == 1 and text == display.root_name(1) and not display.symbols & {text}:
            return legend[0].partition(" = ")[2]
        separator = "\n" if isinstance(value, Matrix) else ", "
        return separator.join([text, *(f"where {line}" for line in legend)])

    return displayed(write)


def latex(value: Value | Operand, abbreviate: bool = False) -> str:
    """A value as LaTeX for mathematics mode."""
    display = LatexDisplay(abbreviate)
    return r",\quad ".join([display.write(value), *display.legend()])


def written(value: Value | Expression, style: str) -> str:
    if isinstance(value, Expression):
        return Notation().write(value)
    if style == "text":
        return Textbook().write(value)
    return shown(value) if style == "terminal" else latex(value, abbreviate=True)
