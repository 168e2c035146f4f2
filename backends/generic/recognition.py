"""Finding the roots of a polynomial that lie in the tower of its coefficients, without factoring.

Lattice reduction guesses and substitution proves, so a miss costs only the look of the answer.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from casbridge.backends.interface import Backend
from casbridge.backends.values import AlgebraicNumber, Scalar, algebraic
from casbridge.backends.values.algebraic import coordinates_of, enclosure, field_of, lowered
from casbridge.backends.values.joining import field_of_all
from casbridge.backends.values.scalar import horner

_MOST_MONOMIALS = 16
_BITS_A_MONOMIAL = 40


def roots_in_the_tower(
    backend: Backend, monic: Sequence[Scalar], roots: Sequence[AlgebraicNumber]
) -> list[AlgebraicNumber]:
    """Those roots that are rational combinations of the generators and the terms of the trace."""
    generators = [s.generator for s in field_of_all(map(field_of, monic)).levels]
    monomials = list(dict.fromkeys([1, *generators, *_monomials(lowered(monic[-2]))]))
    if len(monomials) > _MOST_MONOMIALS:
        return []
    size = len(monomials) + 1
    bits = _BITS_A_MONOMIAL * size
    found = []
    for root in roots:
        discs = [enclosure(x, bits + 8).at(bits) for x in (root, *monomials)]
        rows = [[int(j == k) for j in range(size)] + [d.re, d.im] for k, d in enumerate(discs)]
        relation = next(row for row in backend.integers.lll(rows) if row[0])
        guess = algebraic(
            sum(Fraction(-c, relation[0]) * x for c, x in zip(relation[1:], monomials))
        )
        is_near = enclosure(guess, 2 * bits).meets(enclosure(root, 2 * bits))
        if is_near and not horner(monic, guess) and guess not in found:
            found.append(guess)
    return found


def _monomials(x: Scalar) -> Iterator[Scalar]:
    if isinstance(x, AlgebraicNumber):
        for k, c in enumerate(coordinates_of(x)):
            yield from (m * field_of(x).generator ** k for m in _monomials(c))
    elif x:
        yield 1
