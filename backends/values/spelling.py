"""Formulas as a person writes them: factored, with common factors taken out, and few minus signs.

Every step is an identity that holds for all complex values. Only the look is chosen here.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import gcd, isqrt, lcm
from typing import NamedTuple

from casbridge.backends.plain.rationals import Rational
from casbridge.backends.values import expression as formulas
from casbridge.backends.values.algebraic import IMAGINARY_UNIT
from casbridge.backends.values.expression import (
    Expression,
    held,
    kind_of,
    name_of,
    parts_of,
    rational_of,
    written_size,
)
from casbridge.backends.values.functions import from_atoms, in_atoms, is_call
from casbridge.backends.values.polynomial import Polynomial, fraction_parts, used_variables
from casbridge.backends.values.scalar import Element, Scalar, divide, is_number, simplest
from casbridge.backends.values.symbols import PI_NAMES, meaning

HALF = Fraction(1, 2)
UNIT = formulas.number(IMAGINARY_UNIT)
_FACTORED_TERMS = 80
# The places of factors in a product, as in 2*i*pi*sqrt(b)*a*(a + b)*t*(1 + t)*exp(t)*sin(t).
_NUMBER, _CONSTANT, _RADICAL, _SYMBOL, _BRACKET = range(5)
_TIME, _POLYNOMIAL, _GROWTH, _CALL, _SUM_OF_CALLS = range(5, 10)


class Product(NamedTuple):
    """A rational number times principal powers."""

    number: Rational
    powers: dict[Expression, Rational]

    def times(self, *others: Product) -> Product:
        number, powers = self.number, dict(self.powers)
        for other in others:
            number *= other.number
            for base, exponent in other.powers.items():
                powers[base] = powers.get(base, 0) + exponent
        return Product(number, {base: e for base, e in powers.items() if e})

    def raised(self, n: int) -> Product:
        return Product(Fraction(self.number) ** n, {x: e * n for x, e in self.powers.items()})

    def scaled(self, factor: Rational) -> Product:
        return Product(self.number * factor, self.powers)

    @property
    def size(self) -> int:
        return sum(written_size(x) + 1 + (abs(e) != 1) + (e < 0) for x, e in self.powers.items())


def as_product(x: Expression) -> Product:
    if (number := rational_of(x)) is not None:
        return Product(number, {})
    if kind_of(x) == "product":
        return Product(1, {}).times(*map(as_product, parts_of(x)))
    if kind_of(x) == "power" and (exponent := rational_of(parts_of(x)[1])) is not None:
        return Product(1, {parts_of(x)[0]: exponent})
    return Product(1, {x: 1})


def factors_in(x: Expression) -> Sequence[Expression]:
    return parts_of(x) if kind_of(x) == "product" else [x]


def as_formula(product: Product) -> Expression:
    number, powers = product.number, dict(product.powers)
    has_calls = any(_place(x, e) >= _GROWTH for x, e in powers.items())
    for x, e in product.powers.items():
        if number < 0 and e == 1 and kind_of(x) == "sum":
            terms = [as_product(term).scaled(-1) for term in parts_of(x)]
            if any(t.number > 0 for t in terms) or (number == -1 and len(powers) == 1):
                del powers[x]
                number, powers = -number, Product(1, powers).times(_sum(terms)).powers
        elif has_calls and e == HALF and (d := rational_of(x)) and _cancels(d, number.denominator):
            number, powers[x] = number * d, -HALF
    ordered = sorted(
        powers.items(), key=lambda item: (_place(*item), name_of(item[0]) != "n", name_of(item[0]))
    )
    return formulas.multiply(_number(number), *(formulas.raise_to(x, e) for x, e in ordered))


def _cancels(radicand: Rational, denominator: int) -> bool:
    """√5/5 is 1/√5 and √33/11 is 3/√33, but √6/2 stays."""
    return not denominator % radicand or (denominator > 3 and not radicand % denominator)


def collected(terms: Sequence[Product]) -> Product:
    """Their sum, with the factors that some or all of them share written once."""
    if len(terms) < 2:
        return terms[0] if terms else Product(0, {})
    common = Product(1, {})
    for x, e in terms[0].powers.items():
        exponents = {term.powers.get(x, 0) for term in terms}
        if len(exponents) == 1 or (kind_of(x) == "symbol" and min(exponents) > 0):
            common.powers[x] = min(e, *exponents)
    if common.powers:
        terms = [term.times(common.raised(-1)) for term in terms]
    if len(terms := _grouped(list(terms))) == 1:
        return common.times(terms[0])
    denominators = [term.number.denominator for term in terms]
    content = Fraction(1, lcm(*denominators) if min(denominators) > 1 else 1)
    if common.powers or content != 1:
        content *= gcd(*(term.number.numerator for term in terms))
    content *= -1 if all(term.number < 0 for term in terms) else 1
    return common.times(_sum(term.scaled(1 / content) for term in terms)).scaled(content)


def _grouped(terms: list[Product]) -> list[Product]:
    """First by exponentials, then by other calls, then by what saves most."""
    while True:
        counts = Counter(item for term in terms for item in term.powers.items())
        merits = {
            (x, e): (_place(x, e) == _GROWTH, _place(x, e) == _CALL, (n - 1) * written_size(x))
            for (x, e), n in counts.items()
            if n > 1 and (parts_of(x) or kind_of(x) in ("value", "pi"))
        }
        if not merits:
            return terms
        x, e = max(merits, key=merits.__getitem__)
        inside = [term.powers.get(x) == e for term in terms]
        group = collected([term for term, chosen in zip(terms, inside) if chosen])
        terms = [term for term, chosen in zip(terms, inside) if not chosen]
        terms.insert(inside.index(True), group)


def _sum(given: Iterable[Product]) -> Product:
    """As it stands, but from a positive term, unless that is the root in -b + sqrt(d)."""
    terms: list[Product] = []
    for term in given:
        (x, e), *others = term.powers.items() or [(UNIT, 0)]
        is_bracket = not others and e == 1 and kind_of(x) == "sum" and abs(term.number) == 1
        terms += [as_product(y).scaled(term.number) for y in parts_of(x)] if is_bracket else [term]
    k = next((k for k, term in enumerate(terms) if term.number > 0), 0)
    if k and (not _is_root(terms[k]) or _is_root(terms[0])):
        terms.insert(0, terms.pop(k))
    return as_product(formulas.add(*map(as_formula, terms)))


def _is_root(term: Product) -> bool:
    places = {_place(x, e) for x, e in term.powers.items() if e > 0}
    return bool(places & {_NUMBER, _RADICAL}) and max(places) < _GROWTH


def _place(x: Expression, exponent: Rational) -> int:
    match kind := kind_of(x):
        case "number" | "pi":
            return _NUMBER if kind == "number" else _CONSTANT
        case "exp" | "power":
            return _GROWTH
        case "symbol" | "sum" | "product" if exponent.denominator > 1:
            return _RADICAL
        case "symbol":
            return _TIME if name_of(x) in ("t", "x") else _SYMBOL
        case "sum" | "product":
            is_in_time = "t" in formulas.names([x], "symbol")
            return _SUM_OF_CALLS if has_calls(x) else _POLYNOMIAL if is_in_time else _BRACKET
    return _POLYNOMIAL if kind == "value" else _RADICAL if name_of(x) in ("re", "im") else _CALL


def has_calls(x: Expression) -> bool:
    if kind_of(x) == "power":
        return rational_of(parts_of(x)[1]) is None
    return (
        any(map(has_calls, parts_of(x))) if kind_of(x) in ("sum", "product") else bool(parts_of(x))
    )


@lru_cache(maxsize=4096)
def _number(x: Rational) -> Expression:
    return formulas.number(x)


def factored(x: Scalar) -> Product:
    """A value as a quotient of its factors, where those are shorter than their product."""
    if not isinstance(x := simplest(x), Element):
        return Product(x, {})
    if is_number(x):
        return as_product(formulas.number(x))
    top, bottom = map(_polynomial, fraction_parts(in_atoms(x)))
    return top.times(bottom.raised(-1))


def factors_of(p: Polynomial) -> list[tuple[Polynomial, int]]:
    """Irreducible ones, if they are cheap to find; else p itself."""
    is_rational = not any(isinstance(c, Element) for c in p.terms.values())
    if len(p.terms) == 1:
        return [(Polynomial.variable(n), k) for n, k in zip(p.variables, *p.terms) if k]
    return (
        p.factor() if is_rational and p.degree > 1 and len(p.terms) <= _FACTORED_TERMS else [(p, 1)]
    )


def leading(p: Polynomial) -> Scalar:
    """The coefficient of the term that is written first."""
    return p.terms[max(p.terms, key=lambda e: (sum(e), e))]


def _polynomial(p: Polynomial) -> Product:
    whole, factors = _expanded(p), factors_of(p)
    if len(p.terms) < 2 or sum(k for _, k in factors) == 1:
        return whole
    scale = leading(p)
    for f, k in factors:
        scale = divide(scale, leading(f) ** k)
    split = factored(scale).times(*(_expanded(f).raised(k) for f, k in factors))
    return split if split.size < whole.size else whole


def _expanded(p: Polynomial) -> Product:
    used = used_variables(p)
    names = [_variable(name, meaning(name)) if name in used else UNIT for name in p.variables]
    terms = [
        factored(p.terms[e]).times(Product(1, {x: k for x, k in zip(names, e) if k}))
        for e in sorted(p.terms, key=lambda e: (sum(e), e), reverse=True)
    ]
    if len(terms) < 2:
        return collected(terms)
    numbers = [term.number for term in terms]
    content = Fraction(gcd(*(c.numerator for c in numbers)), lcm(*(c.denominator for c in numbers)))
    content *= 1 if numbers[0] > 0 else -1
    terms = [term.scaled(1 / content) for term in terms]
    common = Product(1, {x: min(term.powers.get(x, 0) for term in terms) for x in names})
    terms = [term.times(common.raised(-1)) for term in terms]
    return common.times(_sum(_with_squares(terms))).scaled(content)


def _with_squares(terms: list[Product]) -> list[Product]:
    """a² - 2ab + b² as (a - b)², as it stands in a discriminant."""
    roots = [
        (term, Product(isqrt(int(term.number)), {x: e // 2 for x, e in term.powers.items()}))
        for term in (terms if 3 < len(terms) <= 12 else ())
        if term.number > 0
        and isqrt(int(term.number)) ** 2 == term.number
        and not any(e % 2 for e in term.powers.values())
    ]
    for (first, a), (second, b) in combinations(roots, 2):
        for side in (1, -1):
            if (cross := a.times(b).scaled(2 * side)) in terms:
                rest = [term for term in terms if term not in (first, second, cross)]
                return [_sum([a, b.scaled(side)]).raised(2), *_with_squares(rest)]
    return terms


@lru_cache(maxsize=1024)
def _variable(name: str, assumed: object) -> Expression:
    if name in PI_NAMES:
        return formulas.PI
    return held(from_atoms(Polynomial.variable(name))) if is_call(name) else formulas.symbol(name)
