"""Direct sums of canonical blocks, hidden by a random congruence."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from random import Random
from typing import Any, NamedTuple

from casbridge._functions import congruence
from casbridge._selfcheck.planting import (
    Planter,
    Problem,
    Table,
    companion_block,
    direct_sum,
    jordan_block,
    unimodular,
    verdict_problem,
)
from casbridge.algorithms.congruence.gaussian import transformed
from casbridge.backends.values import IMAGINARY_UNIT, Matrix, Scalar, divide, square_root
from casbridge.backends.values.scalar import rational

i = IMAGINARY_UNIT
Block = tuple[str, int, Scalar | None]


class Summand(NamedTuple):
    """A matrix over Z[i], and the canonical blocks that it is congruent to."""

    rows: Table
    blocks: list[Block]


def nilpotent(size: int) -> Summand:
    return Summand(jordan_block(0, size), [("J", size, 0)])


def delta(z: Scalar, size: int) -> Summand:
    """z·Δ_size."""
    weights = {size - 1: z, size: z * i}
    rows = [[weights.get(j + k, 0) for k in range(size)] for j in range(size)]
    return Summand(rows, [("Delta", size, divide(z, square_root(rational(z * z.conjugate()))))])


def irrational_deltas(d: int, c: int, size: int) -> Summand:
    """Blocks at the slopes t = ±√d, to the right of the origin where t + c > 0.

    H = [c d; d cd] and S = H·[0 d; 1 0] are symmetric, and v*Hv has the sign of t + c at t.
    """
    H, S = [[c, d], [d, c * d]], [[d, c * d], [c * d, d * d]]

    def entry(j: int, k: int) -> Scalar:
        h, s, antidiagonal = H[j % 2][k % 2], S[j % 2][k % 2], j // 2 + k // 2
        return {size - 1: h + i * s, size: i * h}.get(antidiagonal, 0)

    blocks: list[Block] = [
        ("Delta", size, divide(1 + i * t, square_root(1 + d)) * (1 if t + c > 0 else -1))
        for t in (square_root(d), -square_root(d))
    ]
    return Summand([[entry(j, k) for k in range(2 * size)] for j in range(2 * size)], blocks)


def gamma(size: int) -> Summand:
    rows: Table = [
        [(-1) ** k * (j + k == size - 1) - (-1) ** k * (j + k == size) for k in range(size)]
        for j in range(size)
    ]
    return Summand(rows, [("Gamma", size, None)])


def pair(polynomial: Sequence[Scalar], parameters: Sequence[Scalar], size: int) -> Summand:
    """[0 I; F 0], where F has one Jordan block at each root of x^d + Σ polynomial[k]·x^k."""
    F = companion_block(polynomial, size)
    rows = direct_sum(F, Matrix.identity(len(F)).tolist())
    return Summand(rows[len(F) :] + rows[: len(F)], [("H", 2 * size, mu) for mu in parameters])


def hidden(summands: Sequence[Summand], random: Random, kind: str = "star") -> Matrix:
    A = Matrix(direct_sum(*(summand.rows for summand in summands)))
    n = A.shape[0]
    scaling = Matrix(direct_sum(*([[random.choice((1, 1, 2, 1 + i))]] for _ in range(n))))
    P = Matrix(unimodular(n, random, (1, -1, i, -i), 2 * n))
    return transformed(transformed(A, scaling, kind == "star"), P, kind == "star")


def on_circle(random: Random, size: int) -> Summand:
    if random.random() < 0.25:
        return irrational_deltas(random.choice((2, 3)), random.choice((-2, 0, 1, 2)), size)
    return delta(random.choice((1, i, 1 + i, 3 + 4 * i, 2 - i)) * random.choice((1, -1)), size)


def star_summand(random: Random, size: int) -> Summand:
    root = square_root(2)
    pairs: list[tuple[list[Scalar], list[Scalar]]] = [
        ([-2], [2]),
        ([-1 - i], [1 + i]),
        ([divide(i, 3)], [-3 * i]),
        ([2, 0], [root * i, -root * i]),
    ]
    draw = random.random()
    if draw < 0.5:
        return on_circle(random, size)
    return nilpotent(size) if draw < 0.75 else pair(*random.choice(pairs), size)


def transpose_summand(random: Random, size: int) -> Summand:
    unit, third = (-1) ** size, (square_root(-3) - 1) / 2
    pairs: list[tuple[list[Scalar], list[Scalar]]] = [
        ([-unit], [unit]),
        ([divide(-1, 2)], [2]),
        ([i], [i]),
        ([1, 1], [third, third]),
    ]
    draw = random.random()
    if draw < 0.4:
        return gamma(size)
    return nilpotent(size) if draw < 0.65 else pair(*random.choice(pairs), size)


def random_summands(
    random: Random, size: int, make: Callable[[Random, int], Summand]
) -> list[Summand]:
    """Of order about 2·size + 1, with blocks of up to that size, some of them repeated."""
    summands: list[Summand] = []
    while (order := sum(len(summand.rows) for summand in summands)) <= 2 * size:
        repeat = summands and random.random() < 0.3
        summand = random.choice(summands) if repeat else make(random, random.randint(1, size))
        if order + len(summand.rows) <= 2 * size + 3:
            summands.append(summand)
    return summands


def blocks_of(summands: Sequence[Summand]) -> Counter[Block]:
    return Counter(block for summand in summands for block in summand.blocks)


def _any_kind(random: Random, size: int) -> tuple[str, list[Summand]]:
    kind = random.choice(("star", "star", "transpose"))
    return kind, random_summands(random, size, _MAKERS[kind])


def plant_form(random: Random, size: int) -> Problem:
    kind, summands = _any_kind(random, size)
    blocks = blocks_of(summands)
    return Problem(
        congruence.congruence_form,
        {"A": hidden(summands, random, kind), "kind": kind},
        f"the blocks {list(blocks.elements())}",
        lambda form: Counter(form.blocks) == blocks,
    )


def plant_regularization(random: Random, size: int) -> Problem:
    kind, summands = _any_kind(random, (size + 1) // 2)
    summands += random_summands(random, size, lambda _, order: nilpotent(order))
    sizes = sorted((n for t, n, _ in blocks_of(summands).elements() if t == "J"), reverse=True)
    return Problem(
        congruence.regularize,
        {"A": hidden(summands, random, kind), "kind": kind},
        f"the sizes {tuple(sizes)}",
        lambda result: list(result.sizes) == sizes,
    )


def plant_pair(random: Random, size: int) -> Problem:
    """The second matrix has the same summands, or one of them negated."""
    kind, summands = _any_kind(random, size)
    others = list(summands)
    if kind == "star" and random.random() < 0.7:
        extra = on_circle(random, random.randint(1, min(size, 3)))
        summands, others = [*summands, extra], [*others, negated(extra)]
    elif random.random() < 0.5:
        summands += [_MAKERS[kind](random, min(size, 2))]
        others += [nilpotent(len(summands[-1].rows))]
    equal = blocks_of(summands) == blocks_of(others)
    A, B = hidden(summands, random, kind), hidden(others, random, kind)
    return verdict_problem(congruence.congruent, equal, A=A, B=B, kind=kind)


def negated(summand: Summand) -> Summand:
    """Under P*AP, where only λΔ changes."""
    blocks = [(t, n, -x if t == "Delta" and x else x) for t, n, x in summand.blocks]
    return Summand([[-x for x in row] for row in summand.rows], blocks)


def plant_angles(random: Random, size: int) -> Problem:
    summands = random_summands(random, size, lambda random, _: on_circle(random, 1))
    points = Counter(x for _, _, x in blocks_of(summands).elements())

    def is_right(angles: Any) -> bool:
        radians = list(map(float, angles))
        return Counter(angle.point for angle in angles) == points and radians == sorted(radians)

    return Problem(
        congruence.canonical_angles,
        {"A": hidden(summands, random)},
        f"the points {list(points.elements())}",
        is_right,
    )


def plant_unitoid(random: Random, size: int) -> Problem:
    summands = random_summands(random, size, lambda random, _: on_circle(random, 1))
    summands.append(star_summand(random, random.randint(1, 2)))
    diagonal = all(order == 1 for _, order, _ in blocks_of(summands))
    return Problem(
        congruence.is_unitoid,
        {"A": hidden(summands, random)},
        "a unitoid" if diagonal else "no unitoid",
        lambda answer: answer is diagonal,
    )


def plant_inertia(random: Random, size: int) -> Problem:
    signs = [random.choice((1, -1, 0)) for _ in range(3 * size)]
    counts = signs.count(1), signs.count(-1), signs.count(0)
    H = hidden([delta(sign, 1) if sign else nilpotent(1) for sign in signs], random)
    return Problem(congruence.inertia, {"H": H}, f"{counts}", lambda found: found == counts)


def plant_sectors(random: Random, size: int) -> Problem:
    """One angle is turned to its opposite, and the sector must hold its slope."""
    summands = [on_circle(random, 1) for _ in range((size + 1) // 2)]
    slope = random.randint(-5, 5)
    A, B = (hidden([*summands, delta((1 + slope * i) * sign, 1)], random) for sign in (1, -1))
    return Problem(
        congruence.sector_test,
        {"A": A, "B": B, "M": 23, "N": 2},
        f"a sector around the slope {slope}",
        lambda test: test.sector is not None and test.sector[0] < slope < test.sector[1],
    )


def plant_rational_pair(random: Random, size: int) -> Problem:
    """Sums of two squares keep their class under the factors 2 and 5, and lose it under 3 and 7."""
    common = [[[random.choice((1, -1, 2, -3, 5, 0))]] for _ in range(size)]
    factor = random.choice((2, 3, 5, 7))
    A, B = (_unimodularly_hidden(direct_sum([[c]], [[c]], *common), random) for c in (1, factor))
    equal = factor in (2, 5)
    return verdict_problem(congruence.congruent, equal, A=A, B=B, over="QQ")


def plant_lattices(random: Random, size: int) -> Problem:
    """A definite lattice is a sum of indecomposable ones in only one way."""
    common = [random.choice(([[1]], [[3]], [[2, 1], [1, 2]], [[0]])) for _ in range(size)]
    first, second = random.choices(([[1, 0], [0, 11]], [[3, 1], [1, 4]]), k=2)
    A, B = (_unimodularly_hidden(direct_sum(X, *common), random) for X in (first, second))
    return verdict_problem(congruence.congruent, first == second, A=A, B=B, over="ZZ")


def _unimodularly_hidden(rows: Table, random: Random) -> Matrix:
    P = Matrix(unimodular(len(rows), random, (1, -1), 2 * len(rows)))
    return P.T @ Matrix(rows) @ P


_MAKERS = {"star": star_summand, "transpose": transpose_summand}

PLANTERS: tuple[Planter, ...] = (
    plant_form,
    plant_regularization,
    plant_pair,
    plant_angles,
    plant_unitoid,
    plant_inertia,
    plant_sectors,
    plant_rational_pair,
    plant_lattices,
)
