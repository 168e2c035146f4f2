"""Input on which an engine's modular or heuristic method takes a wrong first turn."""

from fractions import Fraction
from itertools import chain
from math import prod
from random import Random

import pytest

import casbridge as cb
from casbridge._selfcheck.planting import direct_sum, unimodular
from casbridge.backends.values import Domain
from casbridge.backends.values.linear import determinant

# Engines work modulo the primes next to a power of 2.
UNLUCKY = prod(
    n
    for n in chain.from_iterable(
        range(2**k - 250, 2**k + 250) for k in (31, 59, 60, 61, 62, 63, 64)
    )
    if pow(2, n - 1, n) == 1
)


@pytest.mark.parametrize("order", [3, 26])
def test_a_matrix_that_is_singular_modulo_the_working_primes(engine, order):
    """L·diag(1, …, 1, UNLUCKY)·Lᵀ, for the lower triangular L of ones."""
    rows = [[min(i, j) + 1 for j in range(order)] for i in range(order)]
    rows[-1][-1] += UNLUCKY - 1
    A, identity = engine.rationals.matrix(rows), engine.rationals.identity(order)
    assert (A.rank(), A.kernel().shape[1], A.det()) == (order, 0, UNLUCKY)
    assert A.charpoly().coefficient(0) == (-1) ** order * UNLUCKY
    assert A.solve(identity).tolist()[-1][-1] == Fraction(1, UNLUCKY)
    assert engine.integers.smith_diagonal(rows) == [1] * (order - 1) + [UNLUCKY]
    assert determinant(engine.integers.hermite(rows)) == UNLUCKY


@pytest.mark.parametrize(
    "multiple",
    [2**59 + 131, 2**63 + 29, UNLUCKY // (2**63 + 29), UNLUCKY],
    ids=["FLINT's first", "PARI's first", "all others", "all"],
)
@pytest.mark.parametrize("seed", range(6))
def test_planted_invariant_factors_that_hold_the_working_primes(engine, multiple, seed):
    random, n = Random(seed), 3 + seed % 2
    diagonal = [multiple if k >= seed % 3 else 1 for k in range(n)]
    middle = cb.Matrix(direct_sum(*([[d]] for d in diagonal)))
    P, Q = (cb.Matrix(unimodular(n, random)) for _ in range(2))
    rows = (P @ middle @ Q).tolist()
    found, left, right = engine.integers.smith(rows)
    assert found == diagonal
    assert cb.Matrix(left) @ cb.Matrix(rows) @ cb.Matrix(right) == middle
    A, identity = engine.rationals.matrix(rows), engine.rationals.identity(n)
    assert A @ A.inverse() == identity
    for wide in (engine.rationals.hstack([A, identity]), engine.rationals.hstack([A, A, A])):
        kernel = wide.kernel()
        assert (wide @ kernel).is_zero() and kernel.rank() == wide.shape[1] - n
        assert wide.rref() == (A.solve(wide), list(range(n)))
    assert engine.rationals.vstack([wide, wide]).rank() == n


def test_polynomials_that_share_a_root_modulo_the_working_primes(engine):
    f, g, common = (engine.rationals.poly(c) for c in ([1, 1], [1 + UNLUCKY, 1], [2, 0, 1]))
    assert (f * common).gcd(g * common) == common
    assert f.resultant(g) == UNLUCKY
    assert [exponent for _, exponent in (f * g * common).factor()] == [1, 1, 1]


def test_a_jordan_block_that_vanishes_modulo_the_working_primes(backend):
    assert str(cb.segre([[1, UNLUCKY], [0, 1]], backend=backend)) == "[(2)]"
    assert str(cb.segre([[1, 1], [0, 1 + UNLUCKY]], backend=backend)) == "[(1)(1)]"


def test_coprime_polynomials_whose_values_share_large_factors(engine):
    """SymPy's heuristic gcd gives up on these."""
    if engine.name not in ("pari", "sympy", "flint"):
        pytest.skip("no symbols")
    ring = engine.ring(Domain(symbols=("b",)))
    b, plus = ring.variable(0), lambda k: ring.variable(0) + ring.element(k)
    f, g = b**153 * plus(1) ** 47, plus(2) ** 153 * plus(-1) ** 47
    assert f.gcd(g.scaled(Fraction(1, 3))) == ring.element(1)


def test_a_fraction_that_sympy_cannot_cancel_by_its_heuristic():
    entry = "b^153*(b+1)^47/((b+2)^153*(b-1)^47)"
    found = cb.charpoly([[entry, 1], [0, 0]], backend="sympy")
    assert found.coefficients()[1] == -cb.matrix([[entry]])[0, 0]
