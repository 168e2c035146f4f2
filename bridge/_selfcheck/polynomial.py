"""Planted Kronecker and Smith structures, curves and points, behind unimodular factors."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import product
from math import prod
from random import Random
from typing import Any, NamedTuple

from casbridge._functions import polynomial as api
from casbridge._functions import spectra
from casbridge._selfcheck.planting import Planter, Problem, jordan_block, unimodular
from casbridge._selfcheck.systems import plant_system
from casbridge.backends.values import (
    IMAGINARY_UNIT,
    RATIONALS,
    Matrix,
    Polynomial,
    Scalar,
    divide,
    square_root,
)
from casbridge.backends.values.matrix import rows_of
from casbridge.backends.values.polynomial import as_polynomial, terms_in
from casbridge.backends.values.towers import roots_of_irreducible

X, Y, Z = map(Polynomial.variable, "xyz")
# Irreducible over Q and over Q(i), and monic.
CURVES = (X - 1, X, Y - 2, Y, X - Y, X * Y - 1, X - Y * Y, X * X + Y * Y - 5, X * X - 2)


def hidden(
    matrix: Matrix, random: Random, multipliers: Sequence[Scalar], steps: int | None = None
) -> Matrix:
    left, right = (Matrix(unimodular(n, random, multipliers, steps)) for n in matrix.shape)
    return left @ matrix @ right


def kronecker_pencil(
    right: Sequence[int],
    left: Sequence[int],
    finite: Sequence[tuple[Scalar, int]],
    infinite: Sequence[int],
) -> tuple[Matrix, Matrix]:
    """A and B of the Kronecker form with these indices, (eigenvalue, size) pairs and sizes."""

    def shifts(k: int) -> list[Matrix]:
        return [
            Matrix(([int(j == i + s) for j in range(k + 1)] for i in range(k)), k + 1)
            for s in (1, 0)
        ]

    blocks = [
        *map(shifts, right),
        *([M.T for M in shifts(k)] for k in left),
        *([Matrix(jordan_block(x, k)), Matrix.identity(k)] for x, k in finite),
        *([Matrix.identity(k), Matrix(jordan_block(0, k))] for k in infinite),
    ]
    A, B = map(Matrix.direct_sum, zip(*blocks))
    return A, B


def plant_kronecker(random: Random, size: int) -> Problem:
    right, left, infinite = (
        tuple(sorted(random.randint(low, size) for _ in range(random.randint(0, 2))))
        for low in (0, 0, 1)
    )
    values: list[Scalar] = [0, 1, -2, *([IMAGINARY_UNIT] if random.random() < 0.3 else [])]
    finite = [(random.choice(values), random.randint(1, 3)) for _ in range(size)]
    A, B = kronecker_pencil(right, left, finite, infinite)
    P, Q = (Matrix(unimodular(n, random)) for n in A.shape)
    return Problem(
        api.kronecker,
        {"A": P @ A @ Q, "B": P @ B @ Q},
        f"right indices {right}, left indices {left}, finite {finite}, infinite {infinite}",
        lambda found: (
            (found.right_indices, found.left_indices) == (right, left)
            and found.infinite == infinite[::-1]
            and _blocks(found.finite) == Counter(finite)
        ),
    )


class PlantedSmith(NamedTuple):
    matrix: Matrix
    form: Matrix
    diagonal: list[Scalar]
    blocks: list[tuple[Scalar, int]]  # (eigenvalue, partial multiplicity)


def smith_matrix(random: Random, size: int) -> PlantedSmith:
    factors: list[tuple[Scalar, list[Scalar]]] = [(X, [0]), (X - 1, [1])]
    factors.append((X * X - 2, [square_root(2), -square_root(2)]))
    if random.random() < 0.3:
        factors[1] = X - IMAGINARY_UNIT, [IMAGINARY_UNIT]
    rank = random.randint(1, size)
    exponents = [sorted(random.choice((0, 0, 0, 1, 2)) for _ in range(rank)) for _ in factors]
    diagonal: list[Scalar] = [
        prod(f ** e[k] for (f, _), e in zip(factors, exponents)) for k in range(rank)
    ]
    form = _padded([Matrix([[f]]) for f in diagonal], random, 2)
    blocks = [(x, k) for (_, xs), e in zip(factors, exponents) for x in xs for k in e if k]
    return PlantedSmith(
        hidden(form, random, (1, -1, 2, X, 1 - X), rank + 3), form, diagonal, blocks
    )


def plant_eigenvalues(random: Random, size: int) -> Problem:
    planted = smith_matrix(random, size)
    return Problem(
        api.eigenvalues,
        {"F": planted.matrix, "variables": "x"},
        f"the eigenvalues and partial multiplicities {planted.blocks}",
        lambda found: _blocks(found) == Counter(planted.blocks),
    )


def plant_smith_mcmillan(random: Random, size: int) -> Problem:
    planted = smith_matrix(random, size)
    scale = divide(1, X * (X + 3))
    return Problem(
        api.smith_mcmillan,
        {"R": planted.matrix * scale},
        f"the diagonal {planted.diagonal}, divided by x(x + 3)",
        lambda found: bool(found.form == planted.form * scale and found.verify()),
    )


def plant_factorization(random: Random, size: int) -> Problem:
    planted = smith_matrix(random, size)
    functions: list[Any] = [api.delta_w, api.nabla_v, api.trapezoidal_form]
    return Problem(
        random.choice(functions),
        {"F": planted.matrix},
        f"rank {len(planted.diagonal)}, and factors that verify",
        lambda found: bool(found.rank == len(planted.diagonal) and found.verify()),
    )


def plant_null_basis(random: Random, size: int) -> Problem:
    """[I, 0]·V has the last columns of V⁻¹ for a free null basis, and any other is that times a
    unimodular matrix: V·N must be [0; U] with a constant determinant."""
    rank, nullity = random.randint(1, 1 + size // 2), random.randint(1, 2)
    multipliers = (1, -1, X, X + 1, *random.choice([(), (Y, X - Y)]))
    V = Matrix(unimodular(rank + nullity, random, multipliers, size + 3))
    F = hidden(Matrix.identity(rank) * X, random, (1, X), 2) @ Matrix(rows_of(V)[:rank])

    def is_right(N: Matrix) -> bool:
        if N.shape != (rank + nullity, nullity):
            return False
        *top, (a, *b) = rows = (V @ N).tolist()
        minor = top[-1][0] * b[0] - top[-1][1] * a if b else a
        return not any(map(any, rows[:rank])) and as_polynomial(minor).degree == 0

    return Problem(api.null_basis, {"F": F}, f"a free basis of {nullity} vectors", is_right)


def plant_spectrum(random: Random, size: int, method: str = "auto") -> Problem:
    """A direct sum of blocks of rank one, each a curve times the equations of some points."""
    curves: Counter[Scalar] = Counter()
    points: set[tuple[Scalar, ...]] = set()
    blocks = []
    for _ in range(random.randint(1, (size + 1) // 2)):
        factors = random.choices(CURVES, k=random.randint(0, 1)) * random.randint(1, 2)
        curves.update(factors)
        equations, zeros = _point_set(random) if random.random() < 0.8 else ([1], [])
        points.update(zeros)
        block = Matrix([equations]) * prod(factors)
        blocks.append(random.choice([block, block.T]))
    blocks += [Matrix([[1]])] * random.randint(0, 1)
    F = hidden(_padded(blocks, random, 1), random, (1, -1, 2, 1, -1, X, Y), 3)
    expected = {
        point: (
            sum(any(_at(f, point) for row in block for f in row) for block in blocks),
            all(_at(f, point) for f in curves),
        )
        for point in points
    }
    return Problem(
        spectra.spectrum,
        {"F": F, "variables": "x, y", "method": method},
        f"rank {len(blocks)}, curves {dict(curves)}, points with (rank, isolated) {expected}",
        lambda found: (
            (found.rank, dict(found.regular), len(found.singular))
            == (len(blocks), curves, len(expected))
            and {p.coordinates: (p.rank, p.isolated) for p in found.singular} == expected
        ),
    )


def plant_linearization(random: Random, size: int) -> Problem:
    return plant_spectrum(random, size, "linearization")


def plant_space_spectrum(random: Random, size: int) -> Problem:
    """A surface, a line and a point in three variables; the point may be on the line."""
    a, b, c, d = (random.randint(0, 1) for _ in range(4))
    line: list[Scalar] = [Y - a, X - Z - b]
    blocks = [Matrix([line]), Matrix([[X - c], [Y - d], [Z - 1]]), Matrix([[X * Y - Z]])]
    points = [] if (c, d) == (1 + b, a) else [(c, d, 1)]
    return Problem(
        spectra.spectrum,
        {"F": hidden(Matrix.direct_sum(blocks), random, (1, -1, Z), size), "variables": "x, y, z"},
        f"the surface xy = z, the line {line} and the points {points}",
        lambda found: (
            (found.regular, list(found.residual)) == (((X * Y - Z, 1),), line)
            and [point.coordinates for point in found.singular] == points
        ),
    )


def plant_zeros_and_poles(random: Random, size: int) -> Problem:
    zero, pole, common = random.sample(CURVES, 3)
    S, T, G = (
        hidden(Matrix.direct_sum([Matrix([[f]]), Matrix([[1]])]), random, (1, -1, X), 1 + size // 2)
        for f in (zero, pole, common)
    )
    return Problem(
        spectra.zeros_and_poles,
        {"R": [S @ G, T @ G], "variables": "x, y"},
        f"zeros on {zero} and poles on {pole}",
        lambda found: (found.zeros.regular, found.poles.regular) == (((zero, 1),), ((pole, 1),)),
    )


def _point_set(random: Random) -> tuple[list[Scalar], list[tuple[Scalar, ...]]]:
    """Coprime equations, and their common zeros."""
    a, b = random.randint(0, 1), random.choice((0, 1, 2))
    root, i = square_root(2), IMAGINARY_UNIT
    cubic = roots_of_irreducible([-1, -1, 0, 1], RATIONALS)
    choices: list[tuple[list[Scalar], Any]] = [
        ([X - a, Y - b], [(a, b)]),
        ([(X - a) ** 2, (Y - b) ** 2], [(a, b)]),
        ([X - a, Y * (Y - 2)], product([a], [0, 2])),
        ([X * X + 1, Y - b], product([i, -i], [b])),
        ([X * X - 2, Y * Y + 1], product([root, -root], [i, -i])),
        ([X * Y - 1, X * X * Y - 2 * Y + X], [(1, 1), (-1, -1)]),
        ([Y**3 - Y - 1, X - Y * Y], [(y * y, y) for y in cubic]),
        ([X * X, X * Y, Y * Y], [(0, 0)]),
    ]
    equations, zeros = random.choice(choices)
    return equations, list(zeros)


def _padded(blocks: list[Matrix], random: Random, most: int) -> Matrix:
    rows, columns = random.randint(0, most), random.randint(0, most)
    return Matrix.direct_sum([*blocks, Matrix([[0] * columns] * rows, columns)])


def _at(f: Scalar, point: Sequence[Scalar]) -> Scalar:
    return Polynomial(("x", "y"), terms_in(as_polynomial(f), ("x", "y")))(*point)


def _blocks(eigenvalues: Any) -> Counter[tuple[Scalar, int]]:
    return Counter((x, size) for x, sizes in eigenvalues for size in sizes)


PLANTERS: tuple[Planter, ...] = (
    plant_kronecker,
    plant_eigenvalues,
    plant_smith_mcmillan,
    plant_factorization,
    plant_null_basis,
    plant_system,
    plant_spectrum,
    plant_linearization,
    plant_space_spectrum,
    plant_zeros_and_poles,
)
