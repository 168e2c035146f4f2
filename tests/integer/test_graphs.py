"""Matrices whose eigenvalues repeat many times, and rational ones."""

from itertools import combinations
from random import Random

import pytest

import casbridge as cb
from casbridge._selfcheck.planting import random_rows, unimodular
from casbridge.algorithms.integer import any_order


def paley(q):
    squares = {x * x % q for x in range(1, q)}
    return cb.Matrix([[int((i - j) % q in squares) for j in range(q)] for i in range(q)])


def triangular(n, switched=()):
    """The line graph of Kₙ, after Seidel's switching at some edges."""
    edges = list(combinations(range(n), 2))
    return cb.Matrix(
        [
            [int(len({*e} & {*f}) == 1) ^ (e in switched) ^ (f in switched) for f in edges]
            for e in edges
        ]
    )


CHANG = triangular(8, [(0, 1), (2, 3), (4, 5), (6, 7)])


def disguised(A, seed=0):
    P = cb.Matrix(unimodular(A.shape[0], Random(seed), (1, -1), 4 * A.shape[0]))
    return P.inv() @ A @ P


@pytest.mark.parametrize("A", [paley(13), triangular(8)], ids=lambda A: A.shape[0])
def test_a_graph_in_another_basis(A):
    T = cb.similar(A, B := disguised(A), over="ZZ", proper=True).transform
    assert A @ T == T @ B and T.det() == 1


@pytest.mark.parametrize("over", ["ZZ", "ZZ/2", "ZZ/12"])
def test_a_chang_graph_is_no_line_graph(over):
    """Their ranks modulo 2 are 8 and 6 (Brouwer and van Eijl)."""
    assert not cb.similar(triangular(8), disguised(CHANG), over=over)


def test_a_graph_modulo_a_prime_power():
    verdict = cb.similar(CHANG, disguised(CHANG), over="ZZ/24")
    assert verdict and verdict.verify()


@pytest.mark.parametrize("copies", [7, 8])
def test_an_ideal_class_survives_cancelling(copies):
    """By Steinitz's theorem, k copies of the other class of x² + 5 are free just for even k."""
    free, other = (cb.Matrix.direct_sum([A] * copies) for A in cb.integer_classes("x^2 + 5"))
    verdict = cb.similar(disguised(free), disguised(other, 1), over="ZZ")
    assert bool(verdict) == (copies % 2 == 0) and verdict.verify()


def test_rational_matrices(backend):
    forms = ["[0 1/10; 1 0]", "[0 1; 1/10 0]", "[0 1/5; 1/2 0]", "[0 1; 10 0]"]
    for B, expected in zip(forms[1:], (True, False, False)):
        record = cb.certificate(cb.similar, forms[0], B, over="ZZ", backend=backend)
        checked = cb.verify(record)
        assert (record["equivalent"], checked.ok, checked.method) == (expected, True, "proof")
    assert list(cb.classify(forms, over="ZZ", backend=backend)) == [[0, 1], [2], [3]]
    A = cb.matrix("[1/2 1 0; 0 1/3 1; 2 0 0]")
    T = cb.similar(A, B := disguised(A), over="ZZ", backend=backend).transform
    assert A @ T == T @ B and T.det() in (1, -1)


def test_a_large_matrix_with_two_invariant_factors(monkeypatch):
    """The short search alone finds it, without the lattice of all intertwiners."""
    monkeypatch.setattr(any_order, "prepared", None)
    A = cb.Matrix.direct_sum([cb.Matrix(random_rows(Random(0), 14)), cb.Matrix.identity(2)])
    T = cb.similar(A := disguised(A), B := disguised(A, 1), over="ZZ").transform
    assert A @ T == T @ B and T.det() in (1, -1)
