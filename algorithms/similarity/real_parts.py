"""Real and imaginary parts of eigenvalues and their vectors, for real symbols and atoms."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from casbridge.algorithms.enclosures import imaginary_sign
from casbridge.backends.interface import Poly
from casbridge.backends.values import (
    IMAGINARY_UNIT,
    AlgebraicNumber,
    Element,
    Scalar,
    simplest,
)
from casbridge.backends.values.algebraic import (
    algebraic,
    compare_by_real_part,
    field_of,
    from_root,
    minimal_coefficients,
    root_of,
    sign,
    square_root,
)
from casbridge.backends.values.functions import has_real_coefficients
from casbridge.backends.values.signs import possible_signs
from casbridge.backends.values.substitution import formal_parts
from casbridge.backends.values.symbols import NONZERO

Parts = tuple[Scalar, Scalar]

_HALF = Fraction(1, 2)
# Above this degree, a minimal polynomial costs more than a neat formula is worth.
_SEARCHED_DEGREE = 48


def parts(x: Scalar) -> Parts:
    """(Re x, Im x)."""
    if not isinstance(x, Element) or has_real_coefficients(x):
        return simplest(x), 0
    return formal_parts(x)


def short_parts(x: AlgebraicNumber, cubics_too: bool = False) -> Parts | None:
    """The parts of a number that is not real, if they can be written as a textbook would: with
    square roots, or as a rational number and one real root. Two real roots of higher degree hide
    their relations from later arithmetic, which only a cubic can afford."""
    if field_of(x).degree > _SEARCHED_DEGREE:
        return None
    p = minimal_coefficients(x)
    degree = len(p) - 1
    mean = simplest(Fraction(-p[-2], degree * p[-1]))
    if degree == 2:
        size = square_root(Fraction(4 * p[0] * p[2] - p[1] ** 2, 4 * p[2] ** 2))
        return mean, simplest(size * imaginary_sign(x))
    if not compare_by_real_part(x, algebraic(mean)):
        return mean, _named((mean - x) * IMAGINARY_UNIT)
    if degree == 4 or (degree == 3 and cubics_too):
        a, b = map(_named, parts(x))
        if degree == 3 or max(field_of(a).degree, field_of(b).degree) <= 2:
            return a, b
    return None


def _named(x: Scalar) -> Scalar:
    return simplest(from_root(root_of(algebraic(x))))


def is_upper(b: Scalar) -> bool:
    """Whether b > 0; of an expression in symbols and its negative, just one counts as that."""
    if isinstance(b, Element) and not isinstance(b, AlgebraicNumber):
        return str(b) > str(-b)
    return sign(b) > 0


def completed_square(quadratic: Poly) -> Parts:
    """(a, c) for a monic polynomial that is (x - a)² + c."""
    q, p, _ = quadratic.coefficients()
    return simplest(-p * _HALF), simplest(q - p * p * _HALF * _HALF)


def proven_sign(x: Scalar) -> int:
    """The sign that a real expression has wherever it is not zero, or 0 if none is proven."""
    found = (possible_signs(x) or NONZERO) - {0}
    return min(found) if len(found) == 1 else 0


def at_complex_root(coefficients: Sequence[Scalar], powers: Sequence[Parts]) -> Parts:
    """The parts of a polynomial at a number, given those of the number's powers."""
    re: Scalar = 0
    im: Scalar = 0
    for (c, d), (a, b) in zip(map(parts, coefficients), powers):
        re, im = (re + c * a, im + c * b) if c else (re, im)
        re, im = (re - d * b, im + d * a) if d else (re, im)
    return simplest(re), simplest(im)


def powers_of(root: Element, own: Parts, count: int) -> list[Parts]:
    """The parts of root^0, …, root^(count-1), given its ``own``."""
    a, b = own
    if count > 2 and isinstance(a, AlgebraicNumber) and field_of(a).depth > 1:
        return [parts(root**k) for k in range(count)]  # products of a and b would be longer
    powers: list[Parts] = [(1, 0)]
    while len(powers) < count:
        re, im = powers[-1]
        powers.append((simplest(re * a - im * b), simplest(re * b + im * a)))
    return powers
