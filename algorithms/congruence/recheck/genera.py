"""The second methods for genera and spinor genera (Conway and Sloane, chapter 15).

Blocks are split off in exact fractions. Symbols at 2 are compared by their Theorem 10, with no
canonical form, and spinor norms come from their rules in section 9.5, not from reflections.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, count, product
from math import gcd, prod

from casbridge.algorithms.congruence.arithmetic.approximation import denominator, integral_at
from casbridge.algorithms.congruence.arithmetic.genus import Genus, symbols_of
from casbridge.algorithms.congruence.arithmetic.invariants import RationalForm
from casbridge.algorithms.congruence.arithmetic.isotropic import rational_isometry
from casbridge.algorithms.congruence.arithmetic.padic import Constituent
from casbridge.algorithms.congruence.recheck.over_complex import inertia
from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.backends.interface import Backend
from casbridge.backends.plain.integer_matrices import Vectors
from casbridge.backends.values import Matrix


def genus_problems(backend: Backend, matrix: Matrix, found: Genus) -> Iterator[str]:
    determinant, gram = matrix.det(), integer_rows(matrix)
    if (*found.signature, 0, found.determinant) != (*inertia(backend, matrix), determinant):
        yield "the signature or the determinant is wrong"
    elif list(symbols_of(found)) != list(backend.integers.factor(2 * abs(found.determinant))):
        yield "the primes are not those of twice the determinant"
    else:
        for p, symbol in symbols_of(found).items():
            if not _are_equivalent(symbol, constituents(gram, p), p):
                yield f"the symbol at {p} is not one of this form"
            elif p == 2 and any(map(_can_walk, symbol, symbol[1:])):
                yield "the symbol at 2 is not the canonical one"


def differ_at(first: Vectors, second: Vectors, p: int) -> bool:
    """For forms of one determinant."""
    return not _are_equivalent(constituents(first, p), constituents(second, p), p)


def spinor_genera_differ(
    backend: Backend, A: RationalForm, B: RationalForm, primes: Sequence[int]
) -> bool:
    """For one indefinite genus. The rational congruence is the first method's, but is checked."""

    def classes(numbers: Sequence[int]) -> frozenset[tuple[int, str]]:
        return frozenset((p, name) for p, x in zip(primes, numbers) for name in _characters(x, p))

    norms = [_automorphous(A.gram, p) for p in primes]
    generators = [[r] * len(primes) for r in (-1, *primes)] + [[own[0] for own in norms]]
    for p, own in zip(primes, norms):
        generators += [[own[0] * x if q == p else 1 for q in primes] for x in own]
    basis: dict[tuple[int, str], frozenset[tuple[int, str]]] = {}

    def remainder(numbers: Sequence[int]) -> frozenset[tuple[int, str]]:
        rest = classes(numbers)
        while rest and min(rest) in basis:
            rest ^= basis[min(rest)]
        return rest

    for numbers in generators:
        if rest := remainder(numbers):
            basis[min(rest)] = rest
    if len(basis) == 2 * len(primes) + 1:
        return False
    Q = backend.rationals
    P = integral_at(backend, B.gram, A.gram, rational_isometry(backend, B, A), primes)
    d = denominator(P)
    if P.T @ Q.matrix(B.gram) @ P != Q.matrix(A.gram) or gcd(d, prod(primes)) > 1:
        raise ArithmeticError("the rational congruence is not what it should be")
    diagonal = backend.integers.smith_diagonal(integer_rows(P.scaled(d).value()))
    return bool(remainder([prod(d // gcd(d, x) for x in diagonal)] * len(primes)))


def _split(x: Fraction | int, p: int) -> tuple[int, int]:
    """The exponent of p in a p-adic integer, and an integer in the square class of its unit."""
    exponent = next(k for k in count() if x.numerator % p ** (k + 1))
    return exponent, x.numerator // p**exponent * x.denominator % (8 * p)


def _is_residue(unit: int, p: int) -> bool:
    return unit % 8 in (1, 7) if p == 2 else pow(unit, p // 2, p) == 1


def _characters(x: int, p: int) -> list[str]:
    """Those of the square classes that are not trivial at x."""
    exponent, unit = _split(x, p)
    holds = {"odd": exponent % 2, "no residue": not _is_residue(unit, p)}
    return [name for name, x in {**holds, "3 mod 4": p == 2 and unit % 4 == 3}.items() if x]


def _blocks(gram: Vectors, p: int) -> Iterator[tuple[int, int, int]]:
    """The exponent, the order and the unit of the determinant of each."""
    G = {(i, j): Fraction(x) for i, row in enumerate(gram) for j, x in enumerate(row)}
    while G:
        exponent, _, i, j = min((_split(x, p)[0], i != j, i, j) for (i, j), x in G.items() if x)
        a, b, c = (G[i, i], Fraction(), Fraction(1)) if i == j else (G[i, i], G[i, j], G[j, j])
        determinant, rest = a * c - b * b, {k for k, _ in G} - {i, j}
        yield exponent, len({i, j}), _split(determinant, p)[1]
        first = {k: (c * G[k, i] - b * G[k, j]) / determinant for k in rest}
        second = {k: (a * G[k, j] - b * G[k, i]) / determinant * (i != j) for k in rest}
        G = {(k, m): G[k, m] - first[k] * G[i, m] - second[k] * G[j, m] for k in rest for m in rest}


def constituents(gram: Vectors, p: int) -> list[Constituent]:
    blocks, found = list(_blocks(gram, p)), []
    for exponent in sorted({block[0] for block in blocks}):
        own = [(order, unit) for e, order, unit in blocks if e == exponent]
        odd = [unit for order, unit in own if order == 1 and p == 2]
        sign = 1 if _is_residue(prod(unit for _, unit in own), p) else -1
        found.append(Constituent(exponent, sum(n for n, _ in own), sign, sum(odd) if odd else None))
    return found


def _are_equivalent(first: Sequence[Constituent], second: Sequence[Constituent], p: int) -> bool:
    a, b = ([(c.exponent, c.dimension, c.oddity is None) for c in s] for s in (first, second))
    flipped = [c.exponent for c, d in zip(first, second) if c.sign != d.sign]
    if a != b or p > 2:
        return a == b and not flipped
    gaps = {
        c.exponent: c.oddity - (d.oddity or 0)
        for c, d in zip(first, second)
        if c.oddity is not None
    }
    return not any(
        (sum(gap for e, gap in gaps.items() if e < m) - 4 * sum(min(e, m) for e in flipped)) % 8
        for m in range(-1, first[-1].exponent + 2)
        if m not in gaps
    )


def _can_walk(before: Constituent, after: Constituent) -> bool:
    odd = {c.exponent for c in (before, after) if c.oddity is not None}
    return after.sign < 0 and all({e, e + 1} & odd for e in range(before.exponent, after.exponent))


def _automorphous(gram: Vectors, p: int) -> list[int]:
    """The norm of a reflection, and more numbers, whose quotients generate the spinor norms."""
    blocks = list(_blocks(gram, p))
    lines = [(e, unit) for e, order, unit in blocks if order == 1]
    units = [1, 3, 5, 7] if p == 2 else [1, next(u for u in count(2) if not _is_residue(u, p))]
    norms = [p**e * unit for e, unit in lines]
    norms += [2 * p**e * u for (e, order, _), u in product(blocks, units) if order == 2]
    reach, needed = (4, 3) if p == 2 else (1, 2)
    is_wide = any(sum(n for f, n, _ in blocks if 0 <= f - e < reach) >= needed for e, *_ in blocks)
    more = units * is_wide
    for (e, u), (f, v) in combinations(lines, 2) if p == 2 else ():
        gap, ratio = abs(e - f), u * v % 8
        more += [5] * (gap in (0, 2, 4)) + [1 + 2 * ratio] * (gap in (1, 3))
        more += [1 + ratio] * (gap == 0 and ratio in (1, 5))
    return norms + [norms[0] * x for x in more]
