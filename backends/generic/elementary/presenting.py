"""A quotient as a person would write it: factored, with whole coefficients, as one fraction."""

from __future__ import annotations

from fractions import Fraction

from casbridge.backends.generic.elementary.quotients import Algebra, Quotient
from casbridge.backends.values import Rational
from casbridge.backends.values.expression import (
    ZERO,
    Expression,
    add,
    kind_of,
    multiply,
    number,
    parts_of,
    raise_to,
)
from casbridge.backends.values.scalar import primitive, rational

_MOST_TERMS = 1000  # more are slow to factor, and unlikely to make a formula shorter


def whole_factor(algebra: Algebra, k: int) -> tuple[Expression, Rational]:
    """Factor k times the positive number that makes its coefficients coprime integers."""
    factor = algebra.factors[k]
    scale = primitive([*factor.terms().values(), 1])[-1]
    return algebra.expression(factor.scaled(scale)), scale


def rationalized(x: Quotient) -> Quotient:
    """With no sum of square roots in the denominator, if that is shorter."""
    algebra, x = x.algebra, x and x.factored()
    norms = {k: found for k in x.powers if (found := algebra.norm(k))}
    if all(x.powers[k] > 0 for k in norms):
        return x
    top, rest = (
        x.poly,
        Quotient(algebra, algebra.unit, {k: e for k, e in x.powers.items() if k not in norms}),
    )
    for k, (norm, cofactor) in norms.items():
        exponent = x.powers[k]
        factor = algebra.factors[k] if exponent > 0 else cofactor
        top = algebra.times(top, algebra.budget.power(factor, abs(exponent)))
        if exponent < 0:
            if not norm or max(norm.term_count, top.term_count) > _MOST_TERMS:
                return x
            rest *= Quotient(algebra, norm, {}).factored_anew() ** exponent
    return min(x, Quotient(algebra, top, {}).factored_anew() * rest, key=_length)


def _length(x: Quotient) -> int:
    return sum(x.algebra.factors[k].term_count for k in x.powers)


def presented(x: Quotient, *further: Expression) -> Expression:
    """Times any further factors, which join the numerator."""
    if not x:
        return ZERO
    algebra, x = x.algebra, x.factored()
    constant, powers = Fraction(rational(x.poly.leading)), dict(x.powers)
    for k, radicand in reversed(algebra.radicands.items()):
        # (1 - cos)(1 + cos) is sin², and √p/p is 1/√p.
        shares = [Fraction(powers.get(j, 0), e) for j, e in radicand.powers.items()]
        same_side = all(s > 0 for s in shares) or all(s < 0 for s in shares)
        if shares and same_side and (k in powers or algebra.generators[k].kind == "sin"):
            whole = int(min(shares, key=abs))
            constant /= Fraction(rational(radicand.poly.leading)) ** whole
            powers[k] = powers.get(k, 0) + whole * algebra.generators[k].degree
            for j, e in radicand.powers.items():
                powers[j] -= whole * e
    above: list[Expression] = []
    below: list[Expression] = []
    for k, exponent in sorted(powers.items()):
        generator = algebra.generator(k)
        if (
            generator
            and generator.kind == "number"
            and generator.tail
            and generator.tail.is_constant
        ):
            whole, exponent = divmod(exponent, generator.degree)
            constant *= Fraction(rational(generator.tail.leading)) ** whole
        if not exponent:
            continue
        if generator:
            formula = generator.to_the(abs(exponent))
        else:
            base, scale = whole_factor(algebra, k)
            if (
                constant < 0
                and exponent % 2
                and min(map(rational, algebra.factors[k].terms().values())) < 0
            ):
                base, scale = (
                    _positive_first(algebra.expression(algebra.factors[k].scaled(-scale))),
                    -scale,
                )
            formula, constant = (
                raise_to(base, abs(exponent)),
                constant / Fraction(scale) ** exponent,
            )
        (above if exponent > 0 else below).append(formula)
    bottom = multiply(number(constant.denominator), *below)
    return multiply(
        number(constant.numerator),
        *above,
        *further,
        *([] if bottom == 1 else [raise_to(bottom, -1)]),
    )


def _positive_first(x: Expression) -> Expression:
    terms = parts_of(x) if kind_of(x) == "sum" else [x]
    return add(*sorted(terms, key=lambda term: str(term)[0] == "-"))
