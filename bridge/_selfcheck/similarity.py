"""Planted Jordan structures, over Q, number fields and symbols."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from math import prod
from random import Random
from typing import Any, NamedTuple

from casbridge._functions.eigen import degeneracies, eigensystem
from casbridge._functions.formulas import matrix_power
from casbridge._functions.similar import similar
from casbridge._functions.similarity import (
    charpoly,
    frobenius_form,
    invariant_factors,
    jordan_form,
    segre,
)
from casbridge._selfcheck.planting import (
    Planter,
    Problem,
    companion_block,
    direct_sum,
    jordan_block,
    scrambled,
    verdict_problem,
)
from casbridge.algorithms.similarity.segre import Segre
from casbridge.backends.values import IMAGINARY_UNIT, Matrix, Polynomial, Scalar, square_root
from casbridge.backends.values.scalar import horner, power

_X = Polynomial.variable("x")
_GENERATORS = (1, 1, Fraction(1, 2), IMAGINARY_UNIT, square_root(2), Polynomial.variable("a"))
# Shifted by anything, these stay squarefree, and coprime to each other. Some split over Q(i) or
# Q(√2), and x⁴ + 3x² + 1 has all its roots on one vertical line.
_SHAPES = ([0], [0], [0], [1, 0], [-2, 0], [-1, -1, 0], [1, 0, 3, 0])


class _Planted(NamedTuple):
    """Each root of a key has Jordan blocks of the listed sizes."""

    sizes: dict[Polynomial, list[int]]
    generator: Scalar

    def matrix(self, random: Random) -> Matrix:
        blocks = [
            companion_block(f.coefficients()[:-1], size)
            for f, sizes in self.sizes.items()
            for size in sizes
        ]
        rows = direct_sum(*blocks)
        steps = (1 if isinstance(self.generator, Polynomial) else 3) * len(rows)
        return Matrix(scrambled(rows, random, [1, -1, self.generator], steps))

    def problem(
        self, function: Callable[..., Any], random: Random, is_right: Callable[[Any], bool]
    ) -> Problem:
        return Problem(function, {"A": self.matrix(random)}, str(self), is_right)

    def invariant_factors(self) -> list[Scalar]:
        return [
            prod(power(f, sizes[k]) for f, sizes in self.sizes.items() if k < len(sizes))
            for k in reversed(range(max(map(len, self.sizes.values()))))
        ]

    def is_described_by(self, result: Segre) -> bool:
        found = Counter(
            (f, sizes)
            for eigenvalue, sizes in result.blocks
            for f in self.sizes
            if not horner(f.coefficients(), eigenvalue)
        )
        return found == {(f, tuple(sizes)): f.degree for f, sizes in self.sizes.items()}

    def __str__(self) -> str:
        return "; ".join(f"blocks {sizes} at the roots of {f}" for f, sizes in self.sizes.items())


def _plant(random: Random, size: int) -> _Planted:
    generator = random.choice(_GENERATORS)
    room = size + 1 if isinstance(generator, Polynomial) else 2 * size + 1
    sizes: dict[Polynomial, list[int]] = {}
    while room:
        shape = random.choice([shape for shape in _SHAPES if len(shape) <= room])
        # Multiples of 3 keep the roots of different factors apart.
        shifted = horner([*shape, 1], _X - 3 * random.randint(-1, 1) * generator)
        assert isinstance(shifted, Polynomial)
        factor = Polynomial.univariate(shifted.coefficients("x"))
        if sizes and random.random() < 0.5:
            factor = random.choice([factor, *(f for f in sizes if f.degree <= room)])
        block = random.randint(1, min(4, room // factor.degree))
        sizes[factor] = sorted([*sizes.get(factor, []), block], reverse=True)
        room -= block * factor.degree
    return _Planted(sizes, generator)


def _segre(random: Random, size: int) -> Problem:
    planted = _plant(random, size)
    return planted.problem(segre, random, planted.is_described_by)


def _invariant_factors(random: Random, size: int) -> Problem:
    planted = _plant(random, size)
    return planted.problem(
        invariant_factors, random, lambda found: list(found) == planted.invariant_factors()
    )


def _charpoly(random: Random, size: int) -> Problem:
    planted = _plant(random, size)
    return Problem(
        charpoly,
        {"A": planted.matrix(random), "method": random.choice(["auto", "faddeev"])},
        str(planted),
        lambda found: bool(found == prod(planted.invariant_factors())),
    )


def _canonical_form(random: Random, size: int) -> Problem:
    planted = _plant(random, size)
    function = random.choice([jordan_form, frobenius_form])
    return planted.problem(function, random, lambda r: bool(r.verify()))


def _similar(random: Random, size: int) -> Problem:
    planted = _plant(random, size)
    sizes = dict(planted.sizes)
    if random.random() < 0.5:
        factor = random.choice(list(sizes))
        largest, *rest = sizes[factor]
        sizes[factor] = [largest - 1, *rest, 1] if largest > 1 else [sum(sizes[factor])]
    A, B = planted.matrix(random), planted._replace(sizes=sizes).matrix(random)
    return verdict_problem(similar, sizes == planted.sizes, A=A, B=B)


def _eigensystem(random: Random, size: int) -> Problem:
    planted = _plant(random, min(size, 3))
    true = Counter((sum(s), len(s)) for f, s in planted.sizes.items() for _ in range(f.degree))
    return planted.problem(
        eigensystem,
        random,
        lambda r: Counter((k, V.shape[1]) for (_, k), V in zip(r.values, r.vectors)) == true,
    )


def _power(random: Random, size: int) -> Problem:
    planted = _plant(random, min(size, 2))
    index = planted.sizes.get(_X, [0])[0]
    return planted.problem(matrix_power, random, lambda r: r.valid_from == index)


def _degeneracies(random: Random, size: int) -> Problem:
    """One block at a, which comes apart where a link vanishes, and meets a simple eigenvalue."""
    a, (met, *cuts) = Polynomial.variable("a"), random.sample(range(-5, 6), size + 1)
    block = jordan_block(a, size + 1)
    true: dict[object, object] = {(met,): ((size + 1, 1),)}
    for k, cut in enumerate(cuts):
        block[k][k + 1] = a - cut
        true[cut,] = (max(k + 1, size - k), min(k + 1, size - k)), (1,)
    A = Matrix(scrambled(direct_sum(block, [[met]]), random, [1, -1, a], size + 2))
    return Problem(
        degeneracies,
        {"A": A},
        f"the special values {true}",
        lambda found: {case.point: case.sizes for case in found.cases} == true,
    )


PLANTERS: tuple[Planter, ...] = (
    _segre,
    _invariant_factors,
    _charpoly,
    _canonical_form,
    _similar,
    _eigensystem,
    _power,
    _degeneracies,
)
