"""Inertia and the sign characteristic, against pairs planted in their canonical form."""

from collections import Counter
from itertools import product
from random import Random

import pytest

from casbridge._selfcheck.planting import direct_sum, jordan_block, unimodular
from casbridge.algorithms.congruence.determinant import pencil_determinant
from casbridge.algorithms.congruence.inertia import inertia_of
from casbridge.algorithms.congruence.signs import sign_characteristic
from casbridge.algorithms.enclosures import quotient
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.backends.plain.ball import Ball
from casbridge.backends.running.choice import run
from casbridge.backends.values import IMAGINARY_UNIT, Matrix, linear, square_root
from casbridge.backends.values.scalar import divide, horner

i, ROOT2 = IMAGINARY_UNIT, square_root(2)
MULTIPLIERS = {"Q": (-1, 1), "Q(i)": (-1, 1, i, -i), "Q(sqrt 2)": (-1, 1, ROOT2)}


def antidiagonal(sign, size):
    return [[sign * (j + k == size - 1) for k in range(size)] for j in range(size)]


def hidden(matrices, multipliers):
    P = Matrix(unimodular(matrices[0].shape[0], Random(1), multipliers))
    return [P.H @ X @ P for X in matrices]


def signs_job(backend, H, S):
    H, S = over_own_field(backend, H, S)
    return sign_characteristic(H, H.solve(S))


@pytest.mark.parametrize("field", MULTIPLIERS)
def test_inertia(backend, field):
    D = Matrix(direct_sum([[3]], [[0]], antidiagonal(1, 2), [[-2]], [[-1]], [[0]]))
    (H,) = hidden([D], MULTIPLIERS[field])
    assert run(backend, lambda b: inertia_of(*over_own_field(b, H))) == (2, 3, 2)


@pytest.mark.parametrize("field", MULTIPLIERS)
@pytest.mark.parametrize(
    "blocks",
    [
        [(0, 1, -1), (2, 1, 1), (5, 1, -1)],
        [(1, 2, -1), (3, 3, 1), (4, 1, -1)],
        [(1, 2, 1), (1, 2, -1), (1, 1, -1), (-1, 1, 1), (-1, 1, 1)],
        [(0, 3, -1), (0, 2, -1), (0, 1, 1)],
    ],
)
def test_planted_signs(backend, field, blocks):
    H = Matrix(direct_sum(*(antidiagonal(sign, size) for _, size, sign in blocks)))
    M = Matrix(direct_sum(*(jordan_block(t, size) for t, size, _ in blocks)))
    found = Counter()
    for t, size, positive, negative in run(
        backend, signs_job, *hidden([H, H @ M], MULTIPLIERS[field])
    ):
        found += Counter({(t, size, 1): positive, (t, size, -1): negative})
    assert found == Counter(blocks)


def test_signs_differ_between_conjugate_irrational_eigenvalues(backend):
    # With C² = 2, the form G·(C + c) has the sign of t + c at the eigenvalue t = ±√2.
    G, C = Matrix([[1, 0], [0, 2]]), Matrix([[0, 2], [1, 0]])
    H = Matrix.direct_sum(G @ (C + Matrix.identity(2) * c) for c in (0, 1, 5))
    S = H @ Matrix.direct_sum([C] * 3)
    assert run(backend, signs_job, *hidden([H, S], (1, i))) == [(-ROOT2, 1, 1, 2), (ROOT2, 1, 3, 0)]


def test_pencil_determinant_against_elimination(backend):
    random = Random(2)

    def entry():
        return divide(random.randint(-(10**9), 10**9) + random.randint(-9, 9) * i, 3)

    B, A = (Matrix([[entry() for _ in range(4)] for _ in range(4)]) for _ in range(2))
    found = run(backend, lambda b: pencil_determinant(*over_own_field(b, B, A), real=False))
    for x in range(5):
        assert horner(found, x) == linear.determinant((B * x - A).tolist())


def test_a_quotient_of_discs_holds_the_quotients_of_their_rims():
    random = Random(3)
    for _ in range(100):
        a, b = (Ball(random.randint(20, 99), random.randint(-99, 99), 5, 4) for _ in range(2))
        disc = quotient(lambda bits, a=a: a, lambda bits, b=b: b)(4)
        for u, v in product((5, -5j, 3 + 4j, -4 + 3j, -3 - 4j), repeat=2):
            exact = (complex(*a[:2]) + u) / (complex(*b[:2]) + v)
            assert abs(exact * 2**disc.bits - complex(*disc[:2])) < disc.radius
