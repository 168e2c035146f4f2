"""Values in square roots: the roots of quadratics, and of quadratics in (x - m)²."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from math import comb, gcd, isqrt, lcm, prod
from typing import cast

from casbridge.backends.plain.ball import only_meeting
from casbridge.backends.plain.rationals import Rational
from casbridge.backends.values.algebraic import (
    AlgebraicNumber,
    NumberField,
    field_of,
    is_quotient,
    lowered,
)
from casbridge.backends.values.algebraic import square_root as root_of_rational
from casbridge.backends.values.algebraic_function import (
    AlgebraicFunction,
    FormalRoot,
    formal_root_of,
    in_its_root,
)
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.expression import Expression, number, raise_to
from casbridge.backends.values.functions import (
    Atom,
    ElementaryFunction,
    atom,
    atoms_in,
    from_atoms,
    in_atoms,
    length,
    unknowns_in,
)
from casbridge.backends.values.polynomial import Polynomial, fraction_parts
from casbridge.backends.values.scalar import Element, Scalar, divide, power, simplest
from casbridge.backends.values.services import services
from casbridge.backends.values.signs import is_proven_real, possible_signs
from casbridge.backends.values.spelling import (
    HALF,
    UNIT,
    Product,
    as_formula,
    as_product,
    collected,
    factored,
    factors_of,
    leading,
)
from casbridge.backends.values.symbols import ANY_SIGN, NONPOSITIVE, Signs

# Beyond these a root keeps its name: the degree of its field, and the characters of its polynomial.
_HIGHEST_DEGREE, _LONGEST_NUMBERS = 64, 80
_LONGEST_SIGN_SEARCH = 60


class Factor(str):
    """A formula that is taken as it stands, and known by its text. A radical has a ``square``."""

    formula: Expression
    is_real: bool
    square: Combination | None


# The square root of an integer without square factors, perhaps a negative one, and other factors.
Mode = tuple[int, tuple[Factor, ...]]


class Combination:
    """A sum of values times modes, such as cos(t), i·√3 or √(a² + b²)·exp(t)."""

    def __init__(self, terms: Iterable[tuple[Mode, Scalar]] = ()) -> None:
        sums: dict[Mode, Scalar] = {}
        for mode, c in terms:
            sums[mode] = sums[mode] + c if mode in sums else c
        self.terms = {mode: x for mode, c in sums.items() if (x := simplest(c))}

    @staticmethod
    def of(x: Scalar) -> Combination:
        """With no look inside the value; ``in_radicals`` takes it apart."""
        return Combination([((1, ()), x)])

    @staticmethod
    def holding(
        x: Expression, real: bool = False, square: Combination | None = None
    ) -> Combination:
        factor = Factor(x)
        factor.formula, factor.is_real, factor.square = x, real, square
        return Combination([((1, (factor,)), 1)])

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Combination) -> Combination:
        return Combination([*self.terms.items(), *other.terms.items()])

    def __sub__(self, other: Combination) -> Combination:
        return self + other * -1

    def __mul__(self, other: Combination | Scalar) -> Combination:
        return Combination(self.products(other))

    def products(self, other: Combination | Scalar) -> Iterator[tuple[Mode, Scalar]]:
        """The terms of the product, before like ones are added."""
        if not isinstance(other, Combination):
            yield from ((mode, c * other) for mode, c in self.terms.items())
            return
        for (d, these), a in self.terms.items():
            for (e, those), b in other.terms.items():
                shared, squared = gcd(d, e), [f for f in these if f.square and f in those]
                factors = tuple(sorted(f for f in these + those if f not in squared))
                scale = -shared if d < 0 and e < 0 else shared
                terms = [((d * e // shared**2, factors), a * b * scale)]
                for f in squared:
                    terms = list(Combination(terms).products(f.square or 0))
                yield from terms

    @property
    def constant(self) -> Scalar | None:
        """The value, if it has no mode but 1."""
        return self.terms.get((1, ()), 0) if self.terms.keys() <= {(1, ())} else None

    @property
    def is_real(self) -> bool:
        """Whether that is evident."""
        return all(
            d > 0 and all(f.is_real for f in factors) and is_proven_real(c)
            for (d, factors), c in self.terms.items()
        )

    @property
    def has_named_roots(self) -> bool:
        raws = (in_atoms(c) for c in self.terms.values() if isinstance(c, Element))
        return any(
            any(isinstance(c, Element) for c in top.terms.values()) or _numbered_roots(top)
            for top, _ in map(fraction_parts, raws)
        )

    def parts(self) -> tuple[Combination, Combination]:
        """The a and b in a + i·b, as it is written."""
        return (
            Combination(term for term in self.terms.items() if term[0][0] > 0),
            Combination(((-d, f), c) for (d, f), c in self.terms.items() if d < 0),
        )

    def signed(self) -> tuple[int, Combination]:
        """Of x and -x always the same one, with the sign that gives x."""
        first, look = min(factors for _, factors in self.terms), Fraction()
        for (d, factors), x in self.terms.items():
            if isinstance(c := leading(fraction_parts(in_atoms(x))[0]), Element):
                c = -1 if str(c).startswith("-") else 1
            look += c * isqrt(abs(d) << 64) if factors == first else 0
        return (-1, self * -1) if look < 0 else (1, self)

    def written_terms(self) -> list[Product]:
        """In the order in which the factors came, but each radical after what it is added to."""
        ranks: dict[object, int] = {}

        def place(mode: Mode) -> tuple[int, ...]:
            d, factors = mode
            calls = tuple(f for f in factors if not f.square)
            return ranks.setdefault(calls, len(ranks)), d < 0, len(factors), abs(d)

        return [_written(mode, self.terms[mode]) for mode in sorted(self.terms, key=place)]

    def formula(self) -> Expression:
        return as_formula(collected(self.written_terms()))


ONE, IMAGINARY = Combination.of(1), Combination([((-1, ()), 1)])


def _written(mode: Mode, c: Scalar) -> Product:
    d, factors = mode
    found = Product(1, {UNIT: 1} if d < 0 else {})
    if abs(d) > 1:
        found.powers[number(abs(d))] = HALF
    coefficient = factored(c)
    for f in factors:
        part = as_product(f.formula)
        square = f.square and f.square.constant
        if isinstance(square, Element) and (other := factored(c * square)).size < coefficient.size:
            c, coefficient, part = c * square, other, part.raised(-1)  # √d/d is 1/√d
        found = found.times(part)
    return found.times(coefficient)


def in_radicals(x: Scalar) -> Combination:
    """Roots that square roots do not give stay in the coefficients."""
    if not isinstance(x := simplest(x), Element) or is_quotient(x):
        return Combination.of(x)
    if isinstance(x, AlgebraicNumber | AlgebraicFunction):
        x = lowered(x) if isinstance(x, AlgebraicNumber) else x
        if not isinstance(x, AlgebraicNumber | AlgebraicFunction) or not (powers := _powers_for(x)):
            return Combination.of(x)
        pairs = zip(in_its_root(x), powers)
        return Combination(term for c, p in pairs if c for term in in_radicals(c).products(p))
    top, bottom = fraction_parts(in_atoms(x))
    for name in _numbered_roots(top):
        root = in_radicals(FormalRoot(name.arguments, name.number).element([0, 1]))
        if not root.has_named_roots:
            shares = (in_radicals(from_atoms(divide(c, bottom))) for c in top.coefficients(name))
            return reduce(lambda total, share: total * root + share, reversed(list(shares)))
    if not any(isinstance(c, Element) for c in top.terms.values()):
        return Combination.of(x)
    by_mode: dict[Mode, dict[tuple[int, ...], Scalar]] = {}
    for exponents, c in top.terms.items():
        for mode, share in in_radicals(c).terms.items():
            by_mode.setdefault(mode, {})[exponents] = share
    return Combination(
        (mode, from_atoms(divide(Polynomial(top.variables, by_mode[mode]), bottom)))
        for mode in sorted(by_mode, key=lambda mode: (mode[1], mode[0] < 0, abs(mode[0])))
    )


def radical_formula(x: object) -> Expression | None:
    """Of a value whose exact text names a root that square roots give; else None."""
    if isinstance(x, AlgebraicNumber):
        if is_quotient(x) or all(level.radicand for level in field_of(x).levels):
            return None
    elif isinstance(x, ElementaryFunction):
        if not _numbered_roots(fraction_parts(in_atoms(simplest(x)))[0]):
            return None
    elif not isinstance(x, AlgebraicFunction) or not any(in_its_root(x)[1:]):
        return None
    found = in_radicals(x)
    return None if found.has_named_roots else found.formula()


def as_nested_radicals(x: Scalar) -> Scalar:
    is_quartic = isinstance(x, AlgebraicFunction) and len(in_its_root(x)) == 4
    formula = radical_formula(x) if is_quartic else None
    return x if formula is None else cast(Scalar, services.value_of(formula))


def _numbered_roots(p: Polynomial) -> list[Atom]:
    return [name for name in atoms_in(p) if name.kind == "root"]


def _powers_for(x: AlgebraicNumber | AlgebraicFunction) -> Sequence[Combination]:
    """Those of the root in which x is written."""
    if isinstance(x, AlgebraicFunction):
        root = formal_root_of(x)
        if len(root.modulus) not in (3, 5):
            return ()
        return _powers(root.element([0, 1]), root.modulus, root, Assumptions(root.modulus).key)
    field = field_of(x)
    if field.radicand:
        return ONE, _of_rational(field.radicand)
    source = field.source
    if len(source.modulus) not in (3, 5) or field.degree > _HIGHEST_DEGREE:
        return ()
    return _powers_in(source)


@lru_cache(maxsize=256)
def _powers_in(field: NumberField) -> Sequence[Combination]:
    if any(in_radicals(c).has_named_roots for c in field.modulus):
        return ()
    if max(len(repr(in_radicals(c).formula())) for c in field.modulus) > _LONGEST_NUMBERS:
        return ()
    return _powers.__wrapped__(field.generator, tuple(field.modulus))


@lru_cache(maxsize=256)
def _powers(root: Scalar, modulus: Sequence[Scalar], *key: object) -> Sequence[Combination]:
    """Discs, at the point that numbers roots with symbols, say which signs give this root."""
    degree = len(modulus) - 1
    mean = simplest(divide(modulus[-2], -degree))
    shifted = [
        simplest(sum(modulus[k] * comb(k, j) * power(mean, k - j) for k in range(j, degree + 1)))
        for j in range(degree)
    ]
    if degree == 2:
        gaps = [_some_root(in_radicals(-shifted[0]), -shifted[0])]
        squares = [in_radicals(-shifted[0])]
    elif shifted[1]:
        return ()
    else:
        middle = simplest(shifted[2] * -HALF)
        inner = _some_root(in_radicals(d := middle * middle - shifted[0]), d)
        squares = [in_radicals(middle) + inner * side for side in (1, -1)]
        gaps = [_some_root(square, middle, apart=True) for square in squares]
    choices = [(gap * side, square) for gap, square in zip(gaps, squares) for side in (1, -1)]
    own, *discs = map(services.plain_disc, [root - mean, *(_value(gap) for gap, _ in choices)])
    known = [disc for disc in discs if disc]
    if own is None or len(known) < degree or (k := only_meeting(own, known)) is None:
        return ()
    gap, square = choices[k]
    shifts = [ONE, gap, square, square * gap] if degree == 4 else [ONE, gap]
    return [
        sum(
            (in_radicals(comb(n, j) * power(mean, n - j)) * shifts[j] for j in range(n + 1)),
            Combination(),
        )
        for n in range(degree)
    ]


def _some_root(square: Combination, guide: Scalar, apart: bool = False) -> Combination:
    """One of the two, with squares taken out. It is i·√-d if the ``guide`` looks negative."""
    if _is_constant(square):
        return square_root(square, apart)
    signs, top = _signs_if_cheap(guide), fraction_parts(in_atoms(guide))[0].terms.values()
    looks_negative = all(not isinstance(c, Element) and c < 0 for c in top)
    is_negative = bool(guide) and (signs <= NONPOSITIVE or (looks_negative and -1 in signs))
    outside: Scalar = 1
    if (value := square.constant) is not None:
        for p, side in zip(fraction_parts(in_atoms(value)), (1, -1)):
            outside *= prod(power(from_atoms(f), side * (k // 2)) for f, k in factors_of(p))
    square = square * divide(-1 if is_negative else 1, outside * outside)
    is_real = value is not None and not signs >= {-1, 1}
    root = _radical(square, is_real) * outside
    return root * IMAGINARY if is_negative else root


def _is_constant(x: Combination) -> bool:
    return not unknowns_in(_value(x))


def _signs_if_cheap(x: Scalar) -> Signs:
    return (possible_signs(x) if length(x) <= _LONGEST_SIGN_SEARCH else None) or ANY_SIGN


def square_root(x: Combination, apart: bool = True) -> Combination:
    """The principal one. That of a + b·√d is taken apart if this needs no nested root, or if
    ``apart`` asks for its real and imaginary part."""
    if isinstance(value := x.constant, int | Fraction):
        return _of_rational(value)
    sign = evident_sign(x)
    if sign < 0:
        return square_root(x * -1) * IMAGINARY
    a, others = x.terms.get((1, ()), 0), [term for term in x.terms.items() if term[0] != (1, ())]
    if len(others) == 1 and not isinstance(a, Element):
        (d, factors), b = others[0]
        if not factors and not isinstance(b, Element):
            norm = _of_rational(a * a - b * b * d)
            if (norm.constant is not None and (sign or d < 0)) or (apart and d < 0):
                p, q = (square_root((Combination.of(a) + norm * s) * HALF) for s in (1, -1))
                return p + q * (1 if b > 0 else -1)
    return _radical(x, sign > 0)


def evident_sign(x: Combination) -> int:
    """Of a real constant in square roots, if a disc shows it; else 0."""
    if not x.is_real or not all(f.square for _, factors in x.terms for f in factors):
        return 0
    disc = services.plain_disc(_value(x)) if _is_constant(x) else None
    return disc.real_sign if disc else 0


def _radical(square: Combination, real: bool) -> Combination:
    """With the square part of its rational factor outside."""
    shares = [factored(c).number for c in square.terms.values()]
    content = gcd(*(c.numerator for c in shares)), lcm(*(c.denominator for c in shares))
    scale = divide(*(c for n in content for c in _of_rational(n).terms.values()))
    inside = square * divide(1, scale * scale)
    return Combination.holding(raise_to(inside.formula(), HALF), real, inside) * scale


def _of_rational(x: Rational) -> Combination:
    if not isinstance(root := simplest(root_of_rational(x)), AlgebraicNumber):
        return Combination.of(root)
    return Combination([((field_of(root).radicand or 1, ()), in_its_root(root)[1])])


def _value(x: Combination) -> Scalar:
    """Of one in square roots alone, for discs: it is in no normal form."""
    return sum(
        prod(
            (Polynomial.variable(atom("radical", [_value(f.square or ONE)], 2)) for f in factors),
            start=in_atoms(c) * root_of_rational(d),
        )
        for (d, factors), c in x.terms.items()
    )
