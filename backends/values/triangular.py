"""Numbers as polynomials in named roots, reduced by a triangular set.

Exact work is put off, as in Calcium and Sage's QQbar. Roots are adjoined without factoring, so a
modulus may be reducible, and a number may be zero though its coordinates are not. Discs prove
"not zero" and order; only "zero" takes algebra: a gcd with the modulus, after which the discs say
which factor has the root (dynamic evaluation).
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from hashlib import blake2b
from math import lcm
from typing import Any, ClassVar, Self, overload

from casbridge.backends.plain.ball import Ball, evaluate, precisions
from casbridge.backends.plain.rationals import Rational, cleared, ratio
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import residues
from casbridge.backends.values.numeric import Numeric
from casbridge.backends.values.roots import Root, refined
from casbridge.backends.values.scalar import (
    Scalar,
    divide,
    rational,
    simplest,
)
from casbridge.backends.values.services import services

# Euclid's algorithm on Python fractions is far slower than an engine's past this degree.
_PLAIN_INVERSE_DEGREE = 6
# So is a product, from this degree on and with more than so many pairs of terms.
_PLAIN_PRODUCT_DEGREE, _PLAIN_PRODUCTS = 4, 15
_WRITTEN_SPLITTING_DEGREE = 720

Monomials = dict[tuple[int, ...], Rational]


class Extension:
    """base(θ) for a simple root θ of the monic ``modulus``, constant term first. Q has no base.

    The ``name`` of θ is a ``Root``, or a disc that sets it far apart from the other roots of the
    modulus of the ``source``: the level in which θ was first written. The modulus is known to be
    irreducible over the base only if ``proven``.
    """

    number: ClassVar[type[Residue]]  # the class of its elements

    def __init__(
        self,
        base: Self | None,
        modulus: Sequence[Scalar],
        name: Root | Ball,
        proven: bool = True,
        source: Self | None = None,
    ) -> None:
        self.base: Self | None = base
        self.modulus, self.name, self.proven = modulus, name, proven
        self._source: Self | None = source
        self.depth: int = 0 if base is None else base.depth + 1
        # The degree over Q if the tower ``is_proven``, and else a bound on it.
        self.degree: int = 1 if base is None else base.degree * (len(modulus) - 1)
        self.is_proven: bool = proven and (base is None or base.is_proven)

    @property
    def source(self) -> Self:
        return self._source or self

    @property
    def levels(self) -> tuple[Self, ...]:
        """The fields of the tower from the bottom to this one, without Q."""
        return () if self.base is None else (*self.base.levels, self)

    @property
    def radicand(self) -> int | None:
        """d if θ is named as the principal square root of the integer d."""
        return self.name.radicand if isinstance(self.name, Root) else None

    @cached_property
    def key(self) -> object:
        """Equal for towers in which equal coordinates mean equal numbers."""
        below = None if self.base is None else self.base.key
        if self.is_proven and isinstance(self.name, Root):
            return below, self.name
        return below, self.name, self.modulus_key, self.source.modulus_key

    @cached_property
    def has_short_moduli(self) -> bool:
        """Whether all of the tower's may be written out; see ``Deflated``."""
        is_plain = not any(isinstance(level.modulus, Deflated) for level in self.levels)
        return is_plain or self.degree <= _WRITTEN_SPLITTING_DEGREE

    @cached_property
    def modulus_key(self) -> bytes:
        return blake2b(_modulus_spelling(self.modulus).encode(), digest_size=32).digest()

    @cached_property
    def denominator(self) -> int:
        """An integer that makes θ an algebraic integer."""
        if isinstance(self.name, Root):
            return self.name.polynomial[-1]
        return lcm(*map(_denominator, self.source.modulus))

    def ball(self, bits: int) -> Ball:
        """A disc of radius at most 2^-bits around θ."""
        if isinstance(self.name, Root):
            return self.name.ball(bits)
        if self._source is not None:
            return self._source.ball(bits)
        known: Ball = vars(self).get("_finest", self.name)
        if not known.is_within(bits + 2):
            known = self._finest = refined(
                lambda bits: [enclosure(c, bits) for c in self.modulus], self.name, known, bits + 2
            )
        return known.at(bits + 3)

    def extends(self, other: Extension) -> bool:
        """Whether the other field is this one or a lower level of its tower."""
        field = self
        while field.depth > other.depth and field.base is not None:
            field = field.base
        return field == other

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Extension) and self.key == other.key)

    def __hash__(self) -> int:
        return hash(self.key)

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), (self.base, self.modulus, self.name, self.proven, self._source)


@stored("Deflated")
class Deflated(Sequence[Scalar]):
    """One of Cauchy's moduli: a monic polynomial over t - root, constant term first.

    Those of a polynomial of degree n have 2ⁿ terms in all, but a sum of its roots needs only their
    leading coefficients, and naming their field needs none. So each is made when it is first read.
    """

    def __init__(self, whole: Sequence[Scalar], root: Scalar) -> None:
        self.whole, self.root = whole, root
        self._length = len(whole) - 1
        self._descending: tuple[Scalar, ...] = (1,)

    def __len__(self) -> int:
        return self._length

    @overload
    def __getitem__(self, k: int) -> Scalar: ...
    @overload
    def __getitem__(self, k: slice) -> tuple[Scalar, ...]: ...
    def __getitem__(self, k: int | slice) -> Scalar | tuple[Scalar, ...]:
        if isinstance(k, slice):
            return tuple(self[j] for j in range(self._length)[k])
        place, known = self._length - 1 - range(self._length)[k], self._descending
        while len(known) <= place:
            following = plus(times(known[-1], self.root), self.whole[-1 - len(known)])
            known = self._descending = (*known, following)
        return known[place]

    def __reduce__(self) -> tuple[Any, tuple[object, ...]]:
        return type(self), (self.whole, self.root)


class Residue(Numeric):
    """A polynomial in the generator of a level, with ``lowered`` coefficients from below."""

    __slots__ = ("_coordinates", "_field", "_lowest")
    _level = 1

    def __init__(self, field: Extension, coordinates: tuple[Scalar, ...]) -> None:
        self._field = field
        self._coordinates = coordinates
        self._lowest: Rational | bool | None = None  # its value if rational, False if it is not

    def __bool__(self) -> bool:
        if self._field.is_proven or not isinstance(lowered(self), Residue):
            return any(self._coordinates)
        if not self._ball(64).contains_zero:
            return True
        return isinstance(x := self._simplest(), Residue) or x != 0

    def _simplest(self) -> Scalar:
        x = lowered(self)
        if not isinstance(x, Residue) or x._field.is_proven:
            return x
        if x._lowest is None:
            x._lowest = _hidden_rational(x)
        return x if x._lowest is False else x._lowest

    def _ball(self, bits: int) -> Ball:
        working = bits + 16
        while not (ball := rough(self, working)).is_within(bits):
            working += ball.radius.bit_length() - ball.bits + bits + 16
        return ball


def element(field: Extension, coefficients: Sequence[Scalar]) -> Residue:
    """The sum of coefficients[k]·θ^k, with coefficients in the base."""
    return field.number(field, tuple(_reduced(list(map(lowered, coefficients)), field)))


def enclosure(x: Scalar, bits: int) -> Ball:
    """A disc of radius at most 2^-bits around a number."""
    return x._ball(bits) if isinstance(x, Residue) else Ball.around(rational(x), bits)


def lowered(x: Scalar) -> Scalar:
    """The number in the lowest level that its coordinates show it to lie in."""
    if type(x) is int:
        return x
    if not isinstance(x, Residue):
        return simplest(x)
    if all(map(is_plain_zero, x._coordinates[1:])):
        return x._coordinates[0]
    return x if type(x) is x._field.number else x._field.number(x._field, x._coordinates)


def is_plain_zero(x: Scalar) -> bool:
    return type(x) is int and not x


def _made(field: Extension, coordinates: list[Any]) -> Any:
    if field.depth == 1:
        coordinates = [c if type(c) is int else _whole(c) for c in coordinates]
    if all(map(is_plain_zero, coordinates[1:])):
        return coordinates[0]
    return field.number(field, tuple(coordinates))


def _whole(x: Rational) -> Rational:
    return x.numerator if x.denominator == 1 else x


def plus(x: Any, y: Any) -> Any:
    """Of ``lowered`` numbers of one tower, as is ``times``; neither tests for zero."""
    mine = x._field.depth if isinstance(x, Residue) else 0
    theirs = y._field.depth if isinstance(y, Residue) else 0
    if mine == theirs:
        if not mine:
            return _whole(x + y)
        return _made(x._field, list(map(plus, x._coordinates, y._coordinates)))
    if mine < theirs:
        x, y = y, x
    if is_plain_zero(y):
        return x
    return type(x)(x._field, (plus(x._coordinates[0], y), *x._coordinates[1:]))


def times(x: Any, y: Any) -> Any:
    mine = x._field.depth if isinstance(x, Residue) else 0
    theirs = y._field.depth if isinstance(y, Residue) else 0
    if not mine and not theirs:
        return _whole(x * y)
    if mine < theirs:
        x, y = y, x
    field = x._field
    if type(y) is int and y in (0, 1):
        return x if y else 0
    if mine and theirs and y._field.degree >= _PLAIN_PRODUCT_DEGREE and field.has_short_moduli:
        first, second = monomials_of(x, field.depth), monomials_of(y, field.depth)
        is_long = len(first) * len(second) > _PLAIN_PRODUCTS
        if is_long and (found := services.tower_product(field, first, second)) is not None:
            return _from_monomials(field, found)
    if mine != theirs:
        return _made(field, [times(c, y) for c in x._coordinates])
    if mine == 1:
        (left, d), (right, e) = cleared(x._coordinates), cleared(y._coordinates)
        integral: list[Any] = residues.multiply(left, right, field.modulus)
        return _made(field, integral if d == e == 1 else [Fraction(c, d * e) for c in integral])
    product: list[Scalar] = [0] * (2 * len(x._coordinates) - 1)
    terms = [(k, b) for k, b in enumerate(y._coordinates) if not is_plain_zero(b)]
    for j, a in enumerate(x._coordinates):
        if not is_plain_zero(a):
            for k, b in terms:
                product[j + k] = plus(product[j + k], times(a, b))
    return _made(field, _reduced(product, field))


def monomials_of(x: Any, depth: int) -> Monomials:
    """The nonzero terms of a number in the generators of a tower of that depth, the top first."""
    if not isinstance(x, Residue):
        return {(0,) * depth: x} if x else {}
    own = x._field.depth
    above = (0,) * (depth - own)
    if own == 1:
        return {(*above, k): c for k, c in enumerate(x._coordinates) if c}  # type: ignore[misc]
    parts = ((k, monomials_of(c, own - 1)) for k, c in enumerate(x._coordinates))
    return {(*above, k, *e): c for k, part in parts for e, c in part.items()}


def _from_monomials(field: Extension, terms: Monomials) -> Any:
    if field.base is None or not terms:
        return terms.get((), 0)
    parts: list[Monomials] = [{} for _ in range(len(field.modulus) - 1)]
    for e, c in terms.items():
        parts[e[0]][e[1:]] = c
    return _made(field, [_from_monomials(field.base, part) for part in parts])


def _reduced(work: list[Scalar], field: Extension) -> list[Scalar]:
    degree = len(field.modulus) - 1
    while len(work) > degree:
        if not is_plain_zero(lead := work.pop()):
            lead = times(lead, -1)
            for k, c in enumerate(field.modulus[:-1], len(work) - degree):
                if not is_plain_zero(c):
                    work[k] = plus(work[k], times(lead, c))
    return work + [0] * (degree - len(work))


def rough(x: Scalar, bits: int) -> Ball:
    """A disc around x from discs of this precision around the generators."""
    if not isinstance(x, Residue):
        return Ball.around(rational(x), bits)
    if not x._field.depth:
        return rough(x._coordinates[0], bits)
    coefficients = [c if type(c) is int else rough(c, bits) for c in x._coordinates]
    return evaluate(coefficients, x._field.ball(bits))


def spelling(x: Scalar) -> str:
    """Text that only equal numbers share."""
    if not isinstance(x, Residue):
        x = rational(x)
        return f"{x.numerator:x}/{x.denominator:x}"
    name = x._field.name
    numbers = (*name.polynomial, name.position) if isinstance(name, Root) else name
    tag = "" if isinstance(name, Root) else x._field.source.modulus_key.hex()
    return f"({' '.join(map(spelling, x._coordinates))} at {tag}{','.join(map(hex, numbers))})"


def _modulus_spelling(modulus: Sequence[Scalar]) -> str:
    if isinstance(modulus, Deflated):
        return f"{_modulus_spelling(modulus.whole)} over {spelling(modulus.root)}"
    return " ".join(map(spelling, modulus))


def _denominator(x: Scalar) -> int:
    """An integer that makes x an algebraic integer."""
    if not isinstance(x, Residue):
        return rational(x).denominator
    terms = [(k, c) for k, c in enumerate(x._coordinates) if not is_plain_zero(c)]
    return lcm(*(_denominator(c) * x._field.denominator**k for k, c in terms))


def _hidden_rational(x: Residue) -> Rational | bool:
    """The value of x if a relation that its tower does not show makes it rational; else False."""
    denominator = _denominator(x)
    ball = x._ball(denominator.bit_length() + 64)
    guess = ratio(round(ball.centre[0] * denominator), denominator)
    if not ball.meets(Ball.around(guess, ball.bits)):
        return False
    gap, field = plus(x, -guess), x._field
    if not gap._ball(4 * ball.bits).contains_zero:
        return False
    if field.proven:
        return False if any(gap._coordinates) else guess
    # θ is a simple root of the modulus, so of just one of the gcd and its cofactor.
    common = residues.euclid(gap._coordinates, field.modulus, inverted)[0]
    cofactor = element(field, residues.divided(field.modulus, common)[0])
    if len(common) == 1:
        return False
    for bits in precisions():
        if not cofactor._ball(bits).contains_zero:
            return guess
        if not gap._ball(bits).contains_zero:
            break
    return False


def inverted(x: Scalar) -> Scalar:
    """1/x written out. Where x shares a factor with the modulus, θ is a root of the cofactor."""
    x = simplest(lowered(x))
    if not isinstance(x, Residue):
        return divide(1, x)
    field, modulus = x._field, list(x._field.modulus)
    if field.degree > _PLAIN_INVERSE_DEGREE and (found := services.inverse(x)) is not None:
        return found
    common, inverse = residues.euclid(x._coordinates, modulus, inverted)
    if len(common) > 1:
        modulus = residues.divided(modulus, common)[0]
        inverse = residues.euclid(x._coordinates, modulus, inverted)[1]
    return lowered(element(field, inverse))
