"""Systems with Kalman's four parts and planted zeros, behind a random change of state."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import prod
from random import Random
from typing import Any

from casbridge._functions.systems import linear_system
from casbridge._selfcheck.planting import Problem, Table, direct_sum, random_rows, unimodular
from casbridge.backends.values import Matrix, Polynomial, Scalar
from casbridge.backends.values.polynomial import as_polynomial


def plant_system(random: Random, size: int) -> Problem:
    """The transfer matrix is diagonal up to constant factors, so its entries' roots give the
    partial multiplicities. The three hidden parts have eigenvalues of their own."""
    channels = random.randint(1, min(size, 3))
    poles = [random.choices((-1, -2, -3, 0), k=random.randint(1, size)) for _ in range(channels)]
    zeros = [random.choices((1, -4, 2), k=random.randint(0, len(p) - 1)) for p in poles]
    A, B, C = (Matrix.direct_sum(side) for side in zip(*map(_controller_form, zeros, poles)))
    unseen, unreached, neither = (
        random.sample(range(start, start + 4), random.randint(0, 2)) for start in (5, 9, 13)
    )
    # States in the order: minimal, unobservable, uncontrollable, both.
    kinds = [0] * A.shape[0] + [1] * len(unseen) + [2] * len(unreached) + [3] * len(neither)
    table = direct_sum(A.tolist(), *([[x]] for x in (*unseen, *unreached, *neither)))
    for i, to in enumerate(kinds):
        for j, source in enumerate(kinds):
            if (to, source) in ((1, 0), (0, 2), (1, 2), (3, 2), (1, 3)):
                table[i][j] = random.randint(-2, 2)
    n = len(kinds)
    inputs: Table = B.tolist() + [[0] * channels] * (n - A.shape[0])
    outputs: Table = C.T.tolist() + [[0] * channels] * (n - A.shape[0])
    for k, kind in enumerate(kinds):
        if kind == 1:  # large entries, so that no further mode is hidden by chance
            inputs[k] = random_rows(random, 1, channels, 10**6)[0]
        elif kind == 2:
            outputs[k] = random_rows(random, 1, channels, 10**6)[0]
    A, B, C = _in_other_states(table, inputs, outputs, random)
    left, right = (Matrix(unimodular(channels, random)) for _ in range(2))
    expected = {
        "poles": _multiplicities(poles),
        "zeros": _multiplicities(zeros),
        "uncontrollable": _multiplicities([unreached + neither]),
        "unobservable": _multiplicities([unseen + neither]),
        "infinite_zeros": tuple(sorted((len(p) - len(z) for p, z in zip(poles, zeros)))[::-1]),
        "mcmillan_degree": sum(map(len, poles)),
        "is_stable": not any(0 in p for p in poles),
        "is_minimal": not any(kinds),
    }

    def is_right(found: Any) -> bool:
        return all(getattr(found, name) == value for name, value in expected.items())

    return Problem(linear_system, {"A": A, "B": B @ right, "C": left @ C}, str(expected), is_right)


def _controller_form(zeros: Sequence[int], poles: Sequence[int]) -> tuple[Matrix, Matrix, Matrix]:
    s, n = Polynomial.variable("s"), len(poles)
    top, bottom = (as_polynomial(prod(s - x for x in xs)).coefficients() for xs in (zeros, poles))
    shifts: list[list[Scalar]] = [[int(j == i + 1) for j in range(n)] for i in range(n - 1)]
    return (
        Matrix([*shifts, [-c for c in bottom[:-1]]]),
        Matrix([int(i == n - 1)] for i in range(n)),
        Matrix([[*top, *[0] * (n - len(top))]]),
    )


def _in_other_states(
    A: Table, B: Table, C_T: Table, random: Random
) -> tuple[Matrix, Matrix, Matrix]:
    """T·A·T⁻¹, T·B and C·T⁻¹ for a product T of elementary matrices."""
    for _ in range(4 * len(A) if len(A) > 1 else 0):
        (i, j), c = random.sample(range(len(A)), 2), random.choice((-1, 1))
        for rows, to, source, factor in ((A, i, j, c), (B, i, j, c), (C_T, j, i, -c)):
            rows[to] = [x + factor * y for x, y in zip(rows[to], rows[source])]
        for row in A:
            row[j] = row[j] - c * row[i]
    return Matrix(A), Matrix(B), Matrix(C_T).T


def _multiplicities(channels: Sequence[Sequence[int]]) -> tuple[tuple[int, tuple[int, ...]], ...]:
    counts = [Counter(roots) for roots in channels]
    return tuple(
        (x, tuple(sorted((count[x] for count in counts if count[x]), reverse=True)))
        for x in sorted(set().union(*counts))
    )
