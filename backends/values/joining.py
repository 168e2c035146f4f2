"""Putting towers of roots on one another, and moving numbers between them.

``common_field`` factors nothing large, and so may give a tower that is not proven. ``join`` gives
a proven one, as engines need, at whatever cost.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache, partial, reduce
from math import gcd, isqrt

from casbridge.backends.plain.ball import Ball, evaluate, precisions
from casbridge.backends.values.algebraic import (
    RATIONALS,
    AlgebraicNumber,
    NumberField,
    algebraic,
    coordinates_of,
    enclosure,
    field_of,
    from_root,
    lowered,
)
from casbridge.backends.values.cyclotomic import (
    image_in,
    knows_all_square_roots,
    shared_bottom,
    shared_field,
)
from casbridge.backends.values.roots import Root, locate
from casbridge.backends.values.scalar import Scalar
from casbridge.backends.values.services import services
from casbridge.backends.values.triangular import Deflated, is_plain_zero

# A modulus is factored at once if the product of its degree and the field's is at most this,
_FACTORED_DEGREE = 16
# or, over a quadratic field, this: the eigenvalues of a complex matrix are written so.
_FACTORED_OVER_QUADRATIC = 256


def field_of_all(fields: Iterable[NumberField]) -> NumberField:
    """Their ``common_field``, whatever their order."""
    ordered = sorted(set(fields), key=_rank)
    return reduce(common_field, ordered, RATIONALS)


def join(first: NumberField, second: NumberField) -> NumberField:
    """A proven field that contains both. It extends the first, if that is proven and the two do
    not share a cyclotomic field."""
    if second.is_proven and second.extends(first):
        return second
    if first.is_proven and first.extends(second):
        return first
    if shared := shared_field(first, second):
        return shared
    if not first.is_proven:
        first = join(RATIONALS, first)
    return _stacked(first, second, True)


def embed(x: Scalar, field: NumberField) -> Scalar:
    """The number x, which lies in the field, written in the field's own tower."""
    x = lowered(x)
    if not isinstance(x, AlgebraicNumber) or field.extends(field_of(x)):
        return x
    source = field_of(x).source
    larger, generator = _adjoin(field, source, False)
    if larger != field and field.is_proven:
        larger, generator = _adjoin(field, source, True)
    if larger != field:
        raise ValueError(f"{x!r} is written in a field that the given one does not contain")
    coordinates = [embed(c, field) for c in coordinates_of(x)]
    used = (k for k, c in enumerate(coordinates) if k and not is_plain_zero(c))
    terms = (coordinates[k] * _power(field, source, generator, k) for k in used)
    return lowered(sum(terms, coordinates[0]))


def over_their_field(coefficients: Iterable[Scalar]) -> tuple[NumberField, tuple[Scalar, ...]]:
    numbers = list(map(lowered, coefficients))
    field = field_of_all(map(field_of, numbers))
    return field, tuple(embed(c, field) for c in numbers)


@lru_cache(maxsize=4096)
def common_field(first: NumberField, second: NumberField) -> NumberField:
    """A tower that holds both, found without costly factoring; it may not be proven."""
    if first.extends(second) or second.extends(first):
        return first if first.depth >= second.depth else second
    if second.depth > first.depth or (first.depth == 1 and second.degree < first.degree):
        first, second = second, first
    if shared := shared_field(first, second):
        return shared
    if (bottom := shared_bottom(first, second)) and not first.extends(bottom):
        first = _stacked(bottom, first, False)
    return _stacked(first, second, False)


@lru_cache(maxsize=1024)
def conjugate_generator(field: NumberField) -> AlgebraicNumber:
    source = field.source
    if source.is_real and all(c.conjugate() == c for c in source.modulus):
        return field.generator
    name = source.name.conjugate() if isinstance(source.name, Ball) else source.root.conjugate()
    if isinstance(name, Root) and len(name.polynomial) == len(source.modulus):
        if (image := image_in(field.levels[0], name)) is not None:
            return algebraic(image)
        p = name.polynomial
        if p == p[::-1]:  # on the unit circle, the conjugate is the inverse
            inverse = field.source.element([Fraction(-c, p[0]) for c in p[1:]])
            if locate(p, partial(enclosure, inverse)) == name:
                return inverse
        return from_root(name)
    base, modulus = over_their_field(c.conjugate() for c in source.modulus)
    if source.base is not None and source.base.extends(base):
        # The conjugate of an irreducible polynomial is so over a field that conjugation keeps.
        kept = all(s.is_real or s.radicand for s in source.base.levels)
        return NumberField(source.base, modulus, name, source.proven and kept).generator
    return NumberField(base, modulus, name, proven=False).generator


def _rank(field: NumberField) -> tuple[int, object]:
    """Small levels go to the bottom, where factoring over them is cheap."""
    names = [
        (len(s.modulus), isinstance(s.name, Ball), abs(s.radicand or 0), s.name)
        for s in field.levels
    ]
    return -field.depth, names


def _stacked(field: NumberField, other: NumberField, exact: bool) -> NumberField:
    for level in () if field.extends(other) else other.levels:
        field = _adjoin(field, level.source, exact)[0]
    return field


_powers: dict[tuple[NumberField, NumberField], list[Scalar]] = {}


def _power(field: NumberField, source: NumberField, generator: Scalar, k: int) -> Scalar:
    if len(_powers) > 1024:
        _powers.clear()
    powers = _powers.get((field, source), [1])
    while len(powers) <= k:
        powers = _powers[field, source] = [*powers, powers[-1] * generator]
    return powers[k]


@lru_cache(maxsize=16384)
def _adjoin(field: NumberField, source: NumberField, exact: bool) -> tuple[NumberField, Scalar]:
    """field(θ) for the generator θ of the source, and θ as an element of it."""
    assert source.base is not None
    if field.extends(source):
        return field, source.generator
    for level in field.levels:
        if _is_same_root(level.source, source):
            return field, level.generator
    if field.depth and (image := _evident_image(field, source)) is not None:
        return field, image
    if field.base is not None and _holds(field.base, source, exact):
        return field, _adjoin(field.base, source, exact)[1]
    if (wider := _stacked(field, source.base, exact)) != field:
        return _adjoin(wider, source, exact)
    modulus: Sequence[Scalar] = tuple(embed(c, field) for c in source.modulus)
    proven = source.proven and (field == source.base or _stays_irreducible(field, source))
    for level in field.levels:
        if level.source.modulus_key == source.modulus_key:  # another root: Cauchy's moduli
            modulus, proven = Deflated(modulus, level.generator), False
    size = field.degree * (len(modulus) - 1)
    cheap = size <= (_FACTORED_OVER_QUADRATIC if field.degree <= 2 else _FACTORED_DEGREE)
    if len(modulus) > 2 and not proven and field.is_proven and (exact or cheap):
        factor = _factor_with(source, services.factors(field, list(modulus)))
        modulus, proven = tuple(map(lowered, factor)), True
    if len(modulus) == 2:
        return field, lowered(-modulus[0])
    larger = NumberField(field, modulus, source.name, proven, source)
    return larger, larger.generator


def _holds(field: NumberField, source: NumberField, exact: bool) -> bool:
    """Whether the source's generator is found in a lower level, as when that was the top."""
    assert source.base is not None
    is_below = field.depth > 0 and _stacked(field, source.base, exact) == field
    return is_below and _adjoin(field, source, exact)[0] == field


def _is_same_root(first: NumberField, second: NumberField) -> bool:
    a, b = first.name, second.name
    if isinstance(a, Ball) and isinstance(b, Ball):
        return first.modulus_key == second.modulus_key and a.meets(b)
    if first.modulus_key == second.modulus_key and type(a) is not type(b):
        disc, named = (a, second) if isinstance(a, Ball) else (b, first)
        return isinstance(disc, Ball) and disc.meets(named.ball(disc.bits + 2))
    return a == b


def _evident_image(field: NumberField, source: NumberField) -> Scalar | None:
    """The generator of the source as a product of square roots, or of roots of unity."""
    if (image := image_in(field.levels[0], source.name)) is not None:
        return image
    if (d := source.radicand) is None:
        return None
    radicals = {s.radicand: s.generator for s in field.levels if s.radicand is not None}
    if (factors := square_class(d, list(radicals))) is None:
        return None
    product: Scalar = 1
    for radicand in factors:
        product = product * radicals[radicand]
    square = algebraic(product * product)
    size = abs(d * int(square))
    image = product * Fraction(isqrt(size), abs(int(square)))
    return lowered(image if enclosure(image, 8).meets(source.ball(8)) else -image)


def square_class(d: int, radicands: Sequence[int]) -> list[int] | None:
    """Radicands whose product with d is a square, by elimination over a coprime base."""
    base: list[int] = []
    waiting = [abs(n) for n in (d, *radicands)]
    while waiting:
        n = waiting.pop()
        if shared := next((b for b in base if gcd(b, n) > 1), None):
            common = gcd(shared, n)
            base.remove(shared)
            waiting += [common, shared // common, n // common]
        elif n > 1:
            base.append(n)
    base = [b for b in base if isqrt(b) ** 2 != b]

    def parities(n: int) -> int:
        bits = int(n < 0)
        for k, b in enumerate(base, 1):
            while n % b == 0:
                n, bits = n // b, bits ^ 1 << k
        return bits

    rows: list[tuple[int, set[int]]] = []
    for k, n in enumerate([*radicands, d]):
        bits, used = parities(n), {k}
        for pivot, others in rows:
            if bits ^ pivot < bits:
                bits, used = bits ^ pivot, used ^ others
        rows.append((bits, used))
    return None if bits else [n for k, n in enumerate(radicands) if k in used]


def _stays_irreducible(field: NumberField, source: NumberField) -> bool:
    """For a modulus that is irreducible over Q, and whose root is no ``_evident_image``."""
    if source.depth > 1 or not field.is_proven:
        return False
    if gcd(field.degree, source.degree) == 1:
        return True
    if source.radicand is not None:
        if all(s.radicand is not None for s in field.levels) or knows_all_square_roots(
            field, source.radicand
        ):
            return True
        return source.radicand < 0 and all(s.is_real for s in field.levels)
    return field.degree == 2 and (field.radicand or 0) < 0 and source.is_real


def _factor_with(source: NumberField, factors: list[list[Scalar]]) -> list[Scalar]:
    for bits in precisions():
        if len(factors) <= 1:
            break
        ball = source.ball(bits)
        factors = [
            f for f in factors if evaluate([enclosure(c, bits) for c in f], ball).contains_zero
        ]
    (factor,) = factors
    return factor
