"""Formulas as a textbook has them, for a terminal and in LaTeX."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby, pairwise
from math import acos, isqrt, log, pi

from casbridge.backends.generic.semialgebraic.space import Space, bound_in
from casbridge.backends.plain.sign_formulas import (
    EVERY_SIGN,
    FALSE,
    TRUE,
    ZERO,
    And,
    Cut,
    Factor,
    Formula,
    Not,
    Or,
    Sign,
    signs_in,
)
from casbridge.backends.values import (
    IMAGINARY_UNIT,
    Polynomial,
    Scalar,
    algebraic,
    divide,
    simplest,
    substitution,
)
from casbridge.backends.values.algebraic import from_root, root_of
from casbridge.backends.values.display import LatexDisplay, TerminalDisplay, latex_text
from casbridge.backends.values.functions import PI, atom, from_atoms
from casbridge.backends.values.polynomial import as_polynomial
from casbridge.backends.values.roots import Root
from casbridge.backends.values.symbols import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    RELATIONS,
    Signs,
    facts_of,
    is_complex,
)

_RELATIONS = {
    ZERO: ("=", "="),
    POSITIVE: (">", ">"),
    NEGATIVE: ("<", "<"),
    NONZERO: ("≠", r"\ne"),
    NONNEGATIVE: ("≥", r"\ge"),
    NONPOSITIVE: ("≤", r"\le"),
}
_LONG = 60  # characters of a polynomial that gets a name
_FEW = 4  # terms, of which a constant goes to the other side
_FINEST_TURN, _WIDTH = 60, 70


def value_at(space: Space, name: str, root: Root, side: int) -> Scalar:
    """That of the symbol, or of its real or imaginary part, where its coordinate is this root."""
    v, x = space.variables[name], simplest(from_root(root))
    if v.kind == "exp":
        return simplest(substitution.log(x) * (1 / v.unit))
    if v.kind != "cos":
        return x
    guess = Fraction(acos(float(x)) / pi).limit_denominator(_FINEST_TURN)
    angle: Scalar = from_atoms(Polynomial.variable(PI)) * guess
    if abs(guess * pi - acos(float(x))) > 1e-6 or substitution.cos(angle) != x:
        angle = substitution.function_value("acos", [x])
    return simplest(angle * (side / v.unit))


def rounded_at(space: Space, name: str, x: float, side: int) -> float:
    v = space.variables[name]
    if v.kind == "cos":
        return side * acos(max(-1, min(1, x))) / v.unit
    return log(max(x, 1e-300)) / v.unit if v.kind == "exp" else x


def intervals_of(formula: Formula) -> Iterator[tuple[Cut | None, Cut | None]]:
    """The lower and upper ends in the formula of one symbol."""
    for part in formula.parts if isinstance(formula, Or) else [formula]:
        cuts = [c for c in (part.parts if isinstance(part, And) else [part]) if isinstance(c, Cut)]
        low, high = (next((c for c in cuts if side not in c.signs), None) for side in (-1, 1))
        yield low, high


def polynomial_of(space: Space, f: Factor) -> Polynomial:
    """In the variables' labels, for print."""
    variables = [space.variables[name] for name in f.names]

    def label(name: str) -> Scalar:
        v = space.variables[name]
        if v.kind != "root":
            return v.value if v.kind == "number" else Polynomial.variable(v.label)
        inside = substitution.with_variables(v.radicand, label)
        return Polynomial.variable(atom("radical", [inside], v.degree))

    if all(v.kind not in ("number", "root") for v in variables):
        return Polynomial([v.label for v in variables], dict(f.terms))
    return as_polynomial(Polynomial(f.names, dict(f.terms))(*map(label, f.names)))


class Writer:
    """Long polynomials in the ``formulas`` get names, which ``legend`` explains."""

    def __init__(
        self, space: Space, display: TerminalDisplay, formulas: Sequence[Formula] = ()
    ) -> None:
        self.space, self.display = space, display
        self._is_latex = isinstance(display, LatexDisplay)
        self._uses = Counter(f for x in formulas for sign in signs_in(x) for f in {*sign.factors})
        self._is_rounding = False
        self._names: dict[object, tuple[str, str]] = {}

    def words(self, text: str) -> str:
        return latex_text(text) if self._is_latex else text

    def lines(self, lines: Sequence[str]) -> str:
        lines = [*lines, *(self.words("with ") + f"{a} = {b}" for a, b in self._names.values())]
        if self._is_latex and len(lines) > 1:
            return r"\begin{array}{l} " + r" \\ ".join(lines) + r" \end{array}"
        return "\n".join(lines)

    def write(self, formula: Formula) -> str:
        if len(self.space.coordinates) == 1:
            formula = _punctured(
                formula, self.space.variables[self.space.coordinates[0]].kind == "cos"
            )
            return self._with_decimals(lambda: self._write(formula))
        return self._write(formula)

    def _write(self, formula: Formula, is_inner: bool = False) -> str:
        if formula in (TRUE, FALSE):
            return self.words("everywhere" if formula == TRUE else "nowhere")
        if isinstance(formula, Sign | Cut):
            return self._chain([formula])
        if isinstance(formula, Not):
            if (bounds := self._bounds(formula.part)) and bounds[1] == ZERO:
                return f"{bounds[0]} {self._relation(NONZERO)} {bounds[2]}"
            text = self.words("everywhere") + self._except([formula])
        elif both := self._with_both_signs(getattr(formula, "parts", ()), formula):
            return both
        elif _is_spot(formula):
            return self._spots([formula])
        elif isinstance(formula, Or):
            spots = [part for part in formula.parts if _is_spot(part)]
            texts = [self._write(part, True) for part in formula.parts if part not in spots]
            texts += [self._spots(spots)] if spots else []
            if len(texts) > 2 and all(
                isinstance(x, Cut) and x.signs == ZERO for x in formula.parts
            ):
                ends = [text.partition(" = ")[2] for text in texts[1:]]
                texts = [self.words(", ").join([texts[0], *ends[:-1]]), ends[-1]]
            is_long = any(" and " in text or "except" in text for text in texts)
            text = self.words(", or " if is_long and not is_inner else " or ").join(texts)
            return self.display.group(text) if is_inner and len(texts) > 1 else text
        else:
            excepted = [part for part in formula.parts if isinstance(part, Not)]
            kept = [part for part in formula.parts if part not in excepted]
            text = self._conjunction(kept) + self._except(excepted)
            if not excepted:
                return text
        return self.display.group(text) if is_inner else text

    def point(self, values: Mapping[str, Scalar]) -> str:
        return ", ".join(
            f"{self.display.symbol(name)} = {self.display.write(x)}" for name, x in values.items()
        )

    def _except(self, parts: Sequence[Not]) -> str:
        if not parts:
            return ""
        inner = [x for p in parts for x in (p.part.parts if isinstance(p.part, Or) else [p.part])]
        word = "at" if all(map(_is_spot, inner)) else "where"
        return self.words(f", except {word} ") + self._write(
            inner[0] if len(inner) == 1 else Or(tuple(inner))
        )

    def _conjunction(self, parts: Sequence[Formula]) -> str:
        if len(parts) <= 1:
            return self._write(parts[0] if parts else TRUE)
        # Two bounds on one thing make a chain, and so do equations that share a side.
        groups: list[tuple[set[object], list[Formula]]] = []
        for k, part in enumerate(parts):
            left, signs, right = self._bounds(part) or ("", NONZERO, "")
            keys: set[object] = (
                {k} if signs == NONZERO else {left, right} if signs == ZERO else {(left,)}
            )
            if group := next((group for group in groups if group[0] & keys), None):
                group[0].update(keys)
                group[1].append(part)
            else:
                groups.append((keys, [part]))
        return self.words(" and ").join(self._chain(group) for _, group in groups)

    def _chain(self, parts: Sequence[Formula]) -> str:
        found = list(filter(None, map(self._bounds, parts)))
        if not found:
            return self._write(parts[0], True)
        if found[0][1] == ZERO:
            sides = [*(left for left, _, _ in found), *(right for _, _, right in found)]
            return " = ".join(dict.fromkeys(sides))
        low, high = ([b for b in found if side in b[1]] for side in (1, -1))
        if len(found) == 2 and low and high:
            below = f"{low[0][2]} {self._relation(_mirrored(low[0][1]))}"
            return f"{below} {high[0][0]} {self._relation(high[0][1])} {high[0][2]}"
        return self.words(" and ").join(f"{a} {self._relation(signs)} {b}" for a, signs, b in found)

    def _with_both_signs(self, parts: Sequence[Formula], whole: Formula) -> str | None:
        """As a = ±2, or a ≠ ±2."""
        signs = ZERO if isinstance(whole, Or) else NONZERO
        if len(parts) != 2 or not (
            isinstance(a := parts[0], Cut) and isinstance(b := parts[1], Cut)
        ):
            return None
        if a.signs != signs or b.signs != signs or self._end(a) != "-" + self._end(b):
            return None
        if sum(value_at(self.space, cut.name, *_place(cut)) for cut in (a, b)):
            return None
        left, _, right = self._bounds(b) or ("", signs, "")
        return f"{left} {self._relation(signs)} " + (r"\pm " if self._is_latex else "±") + right

    def _spots(self, spots: Sequence[Formula]) -> str:
        def side(spot: Formula, k: int) -> str:
            bounds = filter(None, map(self._bounds, getattr(spot, "parts", ())))
            return self.display.group(", ".join(str(b[k]) for b in bounds))

        if len(self.space.symbols) == 1:  # a complex one
            (name,) = self.space.symbols
            parts = ([from_root(_place(c)[0]) for c in getattr(x, "parts", ())] for x in spots)
            values = (self.display.write(simplest(a + b * IMAGINARY_UNIT)) for a, b in parts)
            return f"{self.display.symbol(name)} = " + self.words(", ").join(values)

        def each(k: int) -> str | None:
            cuts = tuple(dict.fromkeys(getattr(spot, "parts", ())[k] for spot in spots))
            return self._with_both_signs(cuts, Or(cuts))

        if len(spots) == 4 and each(0) and each(1):
            return self._with_decimals(lambda: f"{each(0)}{self.words(' and ')}{each(1)}")

        def listed() -> str:
            return self.words(", ").join(side(spot, 2) for spot in spots)

        return f"{side(spots[0], 0)} = " + self._with_decimals(listed)

    def _relation(self, signs: Signs) -> str:
        return _RELATIONS[signs][self._is_latex]

    def _bounds(self, formula: Formula) -> tuple[str, Signs, str] | None:
        """The two sides of a relation."""
        write = self.display.write
        if isinstance(formula, Cut):
            v = self.space.variables[formula.name]
            left = v.label if v.kind in ("re", "im") else v.symbol
            return write(Polynomial.variable(left)), formula.signs, self._end(formula)
        if not isinstance(formula, Sign) or formula.signs in (EVERY_SIGN, frozenset()):
            return None
        powers = [(f, len(list(group))) for f, group in groupby(formula.factors)]
        if len(formula.factors) > 1:
            texts = [self._factor(f) for f, _ in powers]
            texts = [self.display.group(t) if " + " in t or " - " in t else t for t in texts]
            texts = [self.display.power(t, k) if k > 1 else t for t, (_, k) in zip(texts, powers)]
            return self.display.times.join(texts), formula.signs, "0"
        (f,), signs = formula.factors, formula.signs
        p = polynomial_of(self.space, f)
        constant, terms = (
            p.terms.get((0,) * len(p.variables), 0),
            sorted(p.terms.items(), reverse=True),
        )
        if len(terms) <= 2 and (constant or p.degree == 1):  # a > 1/2, a = b
            (exponents, c), *rest = terms
            right = simplest(divide(-Polynomial(p.variables, dict(rest)), c))
            return (
                write(Polynomial(p.variables, {exponents: 1})),
                signs if algebraic(c) > 0 else _mirrored(signs),
                write(right),
            )
        if write(p).startswith("-"):
            p, constant, signs = as_polynomial(-p), -constant, _mirrored(signs)
            if len(terms) > _FEW:
                return self._factor(f, -1), signs, "0"
        if len(terms) > _FEW:
            return self._factor(f), signs, "0"
        if constant and (p.degree == 1 or algebraic(constant) < 0):
            return write(p - constant), signs, write(-constant)
        return min([write(p), *self._with_a_square(p)], key=len), signs, "0"

    def _factor(self, f: Factor, unit: int = 1) -> str:
        p = as_polynomial(polynomial_of(self.space, f) * unit)
        text = min([self.display.write(p), *self._with_a_square(p)], key=len)
        if len(text) > _LONG and (self._uses[f] > 1 or len(text) > 2 * _LONG):
            name = (
                self.display.symbol(f"p_{len(self._names) + 1}")
                if self._is_latex
                else "p" + "".join(chr(0x2080 + int(d)) for d in str(len(self._names) + 1))
            )
            return self._names.setdefault((f, unit), (name, text))[0]
        return text

    def _with_a_square(self, p: Polynomial) -> list[str]:
        """As (a - d)^2 + 4*b*c."""
        found = []
        for name in p.variables if len(p.variables) > 1 and len(p.terms) <= 12 else ():
            _, b, a = c if len(c := p.coefficients(name)) == 3 else (0, 0, 0)
            if b and isinstance(a, int) and a > 0 and isqrt(a) ** 2 == a:
                base = Polynomial.variable(name) * isqrt(a) + divide(b, 2 * isqrt(a))
                rest = self.display.write(p - base * base)
                square = self.display.power(self.display.group(self.display.write(base)), 2)
                found.append(f"{square} - {rest[1:]}" if rest[0] == "-" else f"{square} + {rest}")
        return [text for text in found if "/" not in text and "frac" not in text]

    def _end(self, cut: Cut) -> str:
        v, display = self.space.variables[cut.name], self.display
        root = Root(cut.polynomial, cut.position)
        x, value = from_root(root), value_at(self.space, cut.name, root, cut.side)
        if isinstance(value, int | Fraction):
            return display.write(value)
        turn = simplest(divide(value, Polynomial.variable(PI))) if v.kind == "cos" else None
        if isinstance(turn, int | Fraction):
            return _multiple(display, turn, display.pi)
        if self._is_rounding:
            is_plain = v.kind not in ("cos", "exp")
            return f"{x if is_plain else rounded_at(self.space, cut.name, float(x), cut.side):.6g}"
        if v.kind == "symbol" and len(cut.polynomial) == 5 and not any(cut.polynomial[1::2]):
            square = from_root(root_of(algebraic(x * x)))
            return "-" * (x < 0) + display.radical(display.write(square), 2)
        if v.kind != "cos":
            return display.write(value)
        call = display.call("acos", display.write(x)).replace("operatorname{acos}", "arccos")
        return _multiple(display, cut.side / v.unit, call)

    def _with_decimals(self, write: Callable[[], str]) -> str:
        exact, self._is_rounding = write(), True
        rounded, self._is_rounding = write(), False
        gap = "\n  " if len(exact + rounded) > _WIDTH and not self._is_latex else "  "
        return (
            exact
            if rounded == exact
            else exact + self.words(f"{gap}(about ") + rounded + self.words(")")
        )


def _multiple(display: TerminalDisplay, q: Fraction | int, text: str) -> str:
    top = text if abs(q.numerator) == 1 else f"{abs(q.numerator)}{display.times}{text}"
    whole = display.fraction(top, str(q.denominator)) if q.denominator > 1 else top
    return "-" * (q < 0) + whole if q else "0"


def _mirrored(signs: Signs) -> Signs:
    return frozenset(-s for s in signs)


def _is_spot(formula: Formula) -> bool:
    parts = formula.parts if isinstance(formula, And) else ()
    return len(parts) == 2 and all(isinstance(x, Cut) and x.signs == ZERO for x in parts)


def _punctured(formula: Formula, is_angle: bool) -> Formula:
    """Intervals that only single points part, as one interval without those points."""
    ends = list(intervals_of(formula))
    gaps = [
        replace(a, signs=NONZERO)
        for (_, a), (b, _) in pairwise(ends)
        if a and b and (a.signs, _place(a)) == (NEGATIVE, _place(b)) and b.signs == POSITIVE
    ]
    if not gaps or len(gaps) < len(ends) - 1:
        return formula
    low, high = ends[0][0], ends[-1][1]
    if is_angle and not low and high and high.polynomial == (1, 1):  # at π, the circle closes
        return And((*gaps, *[replace(high, signs=NONZERO)] * (0 not in high.signs)))
    return And((*filter(None, (low, high)), *gaps))


def _place(cut: Cut) -> tuple[Root, int]:
    return Root(cut.polynomial, cut.position), cut.side


def scope_of(space: Space) -> str:
    """What is assumed, with the range of each angle."""
    parts = []
    for text, name in space.symbols.items():
        kinds = (k for k in ("integer", "rational", "imaginary") if k in facts_of(name))
        if kind := next(kinds, "complex" * is_complex(name)):
            parts.append(f"{text} is {kind}")
    for c in space.record.inequalities():
        symbol, slope, end = bound_in(c.value) or (c.value, 1, 0)
        signs = RELATIONS[c.relation] if algebraic(slope) > 0 else _mirrored(RELATIONS[c.relation])
        parts.append(f"{symbol} {_RELATIONS[signs][0]} {end}")
    for name, v in space.variables.items():
        if v.kind == "cos" and len([b for b in space.bounds if b[0] == name]) < 2 + 2 * (
            v.unit < 1
        ):
            parts.append(f"-pi < {v.symbol} ≤ pi")
    return ", ".join(dict.fromkeys(parts))
