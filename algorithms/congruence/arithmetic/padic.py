"""An integer form at one prime: its Jordan blocks, and its symbol.

The symbols and their canonical form at 2 are those of Conway and Sloane, "Sphere Packings, Lattices
and Groups", chapter 15, section 7.
"""

from __future__ import annotations

from itertools import groupby
from math import prod
from typing import NamedTuple

from casbridge.backends.plain.digits import integer_text
from casbridge.backends.plain.integer_matrices import Table, Vectors, beside, identity, multiply
from casbridge.backends.plain.integer_primes import jacobi
from casbridge.backends.plain.stored import stored


class Block(NamedTuple):
    """On ``basis`` the form is p^exponent·unit. The order is 1 or, for an even plane at 2, 2."""

    exponent: int
    unit: Table
    basis: Table


@stored("JordanConstituent")
class Constituent(NamedTuple):
    """All blocks of the scale p^exponent. ``oddity`` is None unless p is 2 and the type is odd. In
    a canonical symbol, the first of a compartment has the oddity of all of it."""

    exponent: int
    dimension: int
    sign: int
    oddity: int | None


Symbol = tuple[Constituent, ...]


def valuation(n: int, p: int) -> int:
    exponent = 0
    while n % p == 0:
        n, exponent = n // p, exponent + 1
    return exponent


def jordan_blocks(gram: Vectors, p: int, modulus: int) -> tuple[list[Block], Table]:
    """Blocks of ascending scale that are orthogonal modulo a power of p, and vectors for the rest,
    on which the form vanishes modulo that power."""
    blocks: list[Block] = []
    exponent, q = 0, modulus
    # Each row has a vector's products with the vectors that are left, and then the vector.
    rows = beside([[x % q for x in row] for row in gram], identity(len(gram)))
    while (n := len(rows)) and q > 1:
        pairs = ([i, j] for i in range(n) for j in range(i) if rows[i][j] % p)
        places = next(([i] for i in range(n) if rows[i][i] % p), None) or next(pairs, None)
        if places is None:
            rows = [[x // p for x in row[:n]] + row[n:] for row in rows]
            exponent, q = exponent + 1, q // p
            continue
        if len(places) == 2 and p > 2:
            i, j = places
            rows[i] = [x + y for x, y in zip(rows[i], rows[j])]
            for row in rows:
                row[i] += row[j]
            continue
        tops = [rows.pop(k) for k in places]
        unit = [[top[k] % q for k in places] for top in tops]
        blocks.append(Block(exponent, unit, [top[n:] for top in tops]))
        for k, top in zip(places, multiply(unit_inverse(unit, q), tops, modulus)):
            rows = [[(x - row[k] * y) % modulus for x, y in zip(row, top)] for row in rows]
        rows = [[x for k, x in enumerate(row) if k not in places] for row in rows]
    return blocks, [row[len(rows) :] for row in rows]


def unit_determinant(unit: Table) -> int:
    return unit[0][0] if len(unit) == 1 else unit[0][0] * unit[1][1] - unit[0][1] * unit[1][0]


def unit_inverse(unit: Table, modulus: int) -> Table:
    c = pow(unit_determinant(unit), -1, modulus)
    if len(unit) == 1:
        return [[c]]
    return [[c * unit[1][1], -c * unit[0][1]], [-c * unit[1][0], c * unit[0][0]]]


def blocks_at(gram: Vectors, determinant: int, p: int) -> list[Block]:
    """Of a nonsingular form, with each unit known modulo p, or modulo 16."""
    return jordan_blocks(gram, p, p ** (valuation(determinant, p) + (4 if p == 2 else 1)))[0]


def symbol_of(blocks: list[Block], p: int) -> Symbol:
    """The canonical one: forms have the same just when they are congruent over the p-adic
    integers."""
    found = []
    for exponent, group in groupby(blocks, lambda block: block.exponent):
        units = [block.unit for block in group]
        determinant = prod(map(unit_determinant, units))
        sign = jacobi(2, determinant % 8) if p == 2 else jacobi(determinant, p)
        odd = [unit[0][0] for unit in units if p == 2 and len(unit) == 1]
        found.append(Constituent(exponent, sum(map(len, units)), sign, sum(odd) if odd else None))
    return _fused_and_walked(found) if p == 2 else tuple(found)


def _compartments(symbol: Symbol | list[Constituent]) -> list[int | None]:
    """For each odd constituent, where its run of odd ones with consecutive scales begins."""
    starts: list[int | None] = []
    for k, own in enumerate(symbol):
        start = starts[-1] if k and symbol[k - 1].exponent == own.exponent - 1 else None
        starts.append(None if own.oddity is None else k if start is None else start)
    return starts


def _fused_and_walked(symbol: list[Constituent]) -> Symbol:
    """Oddities are added up in each compartment, and signs walk to the front of each train."""
    starts, signs = _compartments(symbol), [own.sign for own in symbol]
    totals = [
        sum(own.oddity or 0 for own, start in zip(symbol, starts) if start == k)
        for k in range(len(symbol))
    ]
    for k in reversed(range(1, len(symbol))):
        odd = [start for start in starts[k - 1 : k + 1] if start is not None]
        if signs[k] < 0 and symbol[k].exponent - symbol[k - 1].exponent <= len(odd):
            signs[k - 1], signs[k] = -signs[k - 1], 1
            for start in set(odd):
                totals[start] += 4
    return tuple(
        own._replace(sign=sign, oddity=None if own.oddity is None else total % 8)
        for own, sign, total in zip(symbol, signs, totals)
    )


def symbol_terms(symbol: Symbol, p: int) -> list[str]:
    """One for each compartment, as [2^+1 4^+2]_3, and for each other constituent, as 9^-1."""
    terms, starts = [], _compartments(symbol)
    for k, (own, start) in enumerate(zip(symbol, starts)):
        members = [own] if start is None else [c for c, s in zip(symbol, starts) if s == k]
        text = " ".join(f"{integer_text(p**c.exponent)}^{c.sign * c.dimension:+}" for c in members)
        if members:
            subscript = "" if p > 2 else "_II" if start is None else f"_{own.oddity}"
            terms.append((f"[{text}]" if len(members) > 1 else text) + subscript)
    return terms
