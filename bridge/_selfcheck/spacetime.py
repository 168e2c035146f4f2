"""Planted Segre and Petrov types: canonical tensors in a random basis, and metrics whose types
are known from how they were built."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import comb
from random import Random

from casbridge._functions.spacetime import classify_metric, petrov_type, segre_type
from casbridge._selfcheck.planting import Planter, Problem, direct_sum, unimodular
from casbridge.algorithms.spacetime.petrov_type import matrix_of
from casbridge.backends.values import IMAGINARY_UNIT, Matrix, Scalar, divide, simplest
from casbridge.backends.values.scalar import power

# The block that holds the timelike direction, and which eigenvalue each further block has;
# 0 is that of the first block.
SEGRE_TYPES = {
    "[1,111]": ("1", (1, 2, 3)),
    "[1,1(11)]": ("1", (1, 2, 2)),
    "[(1,1)11]": ("1", (0, 1, 2)),
    "[(1,1)(11)]": ("1", (0, 1, 1)),
    "[1,(111)]": ("1", (1, 1, 1)),
    "[(1,11)1]": ("1", (0, 0, 1)),
    "[(1,111)]": ("1", (0, 0, 0)),
    "[ZZ11]": ("Z", (0, 1)),
    "[ZZ(11)]": ("Z", (1, 1)),
    "[2,11]": ("2", (1, 2)),
    "[2,(11)]": ("2", (1, 1)),
    "[(2,1)1]": ("2", (0, 1)),
    "[(2,11)]": ("2", (0, 0)),
    "[3,1]": ("3", (1,)),
    "[(3,1)]": ("3", (0,)),
}
PETROV_TYPES = ("I", "II", "D", "III", "N", "O")


def canonical_pair(name: str, values: Sequence[Scalar], step: Scalar) -> tuple[Matrix, Matrix]:
    """T and g, given four different real eigenvalues and a nonzero step within the first block."""
    first, others = SEGRE_TYPES[name]
    x = values[0]
    heads: dict[str, tuple[list[list[Scalar]], list[list[Scalar]]]] = {
        "1": ([[-x]], [[-1]]),
        "Z": ([[step, x], [x, -step]], [[0, 1], [1, 0]]),
        "2": ([[0, x], [x, step]], [[0, 1], [1, 0]]),
        "3": ([[0, 0, x], [0, x, step], [x, step, 0]], [[0, 0, 1], [0, 1, 0], [1, 0, 0]]),
    }
    T, g = heads[first]
    return (
        Matrix(direct_sum(T, *([[values[k]]] for k in others))),
        Matrix(direct_sum(g, *([[1]] for _ in others))),
    )


def hidden_pair(T: Matrix, g: Matrix, random: Random, steps: int) -> tuple[Matrix, Matrix]:
    """In a random basis, and in either signature."""
    P, signature = Matrix(unimodular(4, random, (-2, -1, 1, 2), steps)), random.choice((1, -1))
    return P.T @ T @ P, P.T @ g @ P * signature


def hidden_scalars(name: str, random: Random, rotations: int) -> list[Scalar]:
    """Canonical Weyl scalars, after null rotations about each of the two null vectors in turn."""

    def gaussian() -> Scalar:
        return random.choice((-2, -1, 1, 2, 3)) + IMAGINARY_UNIT * random.randint(-2, 2)

    a, b = gaussian(), gaussian()
    canonical: dict[str, list[Scalar]] = {
        "I": [a, 0, a * random.choice((0, 1, 2, IMAGINARY_UNIT)), 0, a],  # Ψ₀ ≠ ±3Ψ₂
        "II": [0, 0, a, 0, b],
        "D": [0, 0, a, 0, 0],
        "III": [0, 0, 0, a, 0],
        "N": [0, 0, 0, 0, a],
        "O": [0] * 5,
    }
    psi = canonical[name]
    for _ in range(rotations):
        z = gaussian()
        psi = [
            simplest(sum(comb(n, k) * power(z, n - k) * psi[k] for k in range(n + 1)))
            for n in reversed(range(5))
        ]
    return psi


def plant_segre_type(random: Random, size: int) -> Problem:
    name = random.choice(list(SEGRE_TYPES))
    values = random.sample(range(-3 * size, 3 * size), 4)
    pair = canonical_pair(name, values, random.choice((-2, -1, 1, 3)))
    T, g = hidden_pair(*pair, random, 3 * size)
    return Problem(segre_type, {"T": T, "metric": g}, name, lambda found: found == name)


def plant_petrov_type(random: Random, size: int) -> Problem:
    name = random.choice(PETROV_TYPES)
    psi = hidden_scalars(name, random, size)
    weyl = random.choice((Matrix([psi]), matrix_of(psi)))
    return Problem(petrov_type, {"weyl": weyl}, name, lambda found: found == name)


def metric_with_ricci(ricci: Matrix, g: Matrix) -> list[list[str]]:
    """A metric in t, x, y, z that at the origin is g, and has this Ricci tensor up to a multiple
    of g: it is e^(2φ)·g with φ = -Ricci(x, x)/4, and so conformally flat."""
    form = " + ".join(
        f"({ricci[i, j]})*{a}*{b}" for i, a in enumerate("txyz") for j, b in enumerate("txyz")
    )
    return [[f"({x})*exp(-({form})/2)" for x in row] for row in g]


def plant_conformally_flat(random: Random, size: int) -> Problem:
    planted = plant_segre_type(random, size)
    T, g = planted.arguments["T"], planted.arguments["metric"]
    assert isinstance(T, Matrix) and isinstance(g, Matrix)
    point = dict.fromkeys("txyz", 0)
    arguments = {"g": metric_with_ricci(T, g), "coordinates": "t x y z", "at": point}
    return _classification(arguments, "O", planted.planted)


def plant_kasner(random: Random, size: int) -> Problem:
    """Vacuum, of type D if two exponents are equal and else I, with the space axes mixed."""
    u = random.randint(1, 1 + min(size, 2))
    exponents = [divide(2 * p, 1 + u + u * u) for p in (-u, 1 + u, u + u * u)]
    P = unimodular(3, random, steps=size)
    space = [
        [
            " + ".join(f"({row[i] * row[j]})*t^({p})" for row, p in zip(P, exponents))
            for j in range(3)
        ]
        for i in range(3)
    ]
    g = [["-1", "0", "0", "0"], *(["0", *row] for row in space)]
    return _classification({"g": g, "coordinates": "t x y z"}, "D" if u == 1 else "I", "[(1,111)]")


def _classification(arguments: Mapping[str, object], petrov: str, segre: str) -> Problem:
    return Problem(
        classify_metric,
        arguments,
        f"{petrov} and {segre}",
        lambda found: (found.petrov, found.segre) == (petrov, segre),
    )


PLANTERS: tuple[Planter, ...] = (
    plant_segre_type,
    plant_petrov_type,
    plant_conformally_flat,
    plant_kasner,
)
