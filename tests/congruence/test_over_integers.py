"""Congruence over Z, against planted transforms, brute force and PARI's own search."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest

import casbridge as cb
from casbridge._selfcheck.planting import random_rows, unimodular
from casbridge.algorithms.congruence.arithmetic import isometry
from tests.congruence.examples import diagonal


def d_plus(n):
    """D_n with the vector (½, …, ½); for n = 8 it is E8."""
    rows = [[0] * k + [-1, 1] + [0] * (n - k - 2) for k in range(n - 2)]
    basis = cb.Matrix([[2] + [0] * (n - 1), *rows, [Fraction(1, 2)] * n])
    return basis @ basis.T


def scrambled(A, seed=0):
    P = cb.Matrix(unimodular(A.shape[0], Random(seed), (1, -1), 4 * A.shape[0]))
    return P.T @ A @ P


def recognised(A, B, backend="auto"):
    verdict = cb.congruent(A, B, over="ZZ", backend=backend)
    P = verdict.transform
    return P.T @ A @ P == B and cb.smith_form(P).form == cb.Matrix.identity(P.shape[0])


def skew(*divisors):
    return cb.Matrix.direct_sum(cb.Matrix([[0, d], [-d, 0]]) for d in divisors)


def test_e8_is_recognised(backend):
    assert recognised(d_plus(8), scrambled(d_plus(8)), backend)
    verdict = cb.congruent(d_plus(8), cb.Matrix.identity(8), over="ZZ", backend=backend)
    assert not verdict and "All values of A are even" in verdict.reason


def test_the_even_unimodular_lattices_of_rank_16(backend):
    twice = cb.Matrix.direct_sum([d_plus(8)] * 2)
    verdict = cb.congruent(twice, d_plus(16), over="ZZ", backend=backend)
    assert not verdict and "determinants 1 and 4" in verdict.reason
    assert cb.congruent(twice, d_plus(16), over="QQ", backend=backend)


def test_the_search_alone_tells_them_apart(monkeypatch):
    monkeypatch.setattr(isometry, "_short_vectors_differ", lambda *_: None)
    twice = cb.Matrix.direct_sum([d_plus(8)] * 2)
    assert "search" in cb.congruent(twice, d_plus(16), over="ZZ", backend="flint").reason


def test_isospectral_lattices_beside_many_equal_summands(backend):
    """Schiemann's pair of determinant 1729 has the same numbers of vectors of each norm."""
    first = cb.matrix("[4 2 0 1; 2 8 3 1; 0 3 10 5; 1 1 5 10]")
    second = cb.matrix("[4 0 1 1; 0 8 1 -4; 1 1 8 2; 1 -4 2 10]")
    common = [cb.matrix("[2 1; 1 2]")] * 3 + [cb.Matrix.identity(3)]
    A, B = (cb.Matrix.direct_sum([*common, X]) for X in (first, second))
    verdict = cb.congruent(A, scrambled(B), over="ZZ", backend=backend)
    assert not verdict and verdict.verify() and recognised(A, scrambled(A), backend)


def test_an_engine_takes_over_a_long_search(monkeypatch):
    pytest.importorskip("cypari2")
    monkeypatch.setattr(isometry, "_PATIENCE", 0)
    assert recognised(d_plus(12), scrambled(d_plus(12)), "pari")
    assert recognised(scrambled(diagonal(1, 2, 7)), diagonal(1, 2, 7), "pari")
    assert not cb.congruent("[1 0 0; 0 3 1; 0 1 8]", "[1 0 0; 0 4 1; 0 1 6]", over="ZZ")


@pytest.mark.parametrize("sign", [1, -1])
def test_semidefinite_and_lopsided_forms(backend, sign):
    A = diagonal(1, 1, 10**30, 0, 0) * sign
    assert recognised(scrambled(A, 1), scrambled(A, 2), backend)
    assert not cb.congruent(diagonal(1, 6, 0), diagonal(2, 3, 0), over="ZZ", backend=backend)


@pytest.mark.parametrize("count", [40, pytest.param(400, marks=pytest.mark.slow)])
def test_definite_forms_against_qfisom(count):
    pari, random, groups = pytest.importorskip("cypari2").Pari(), Random(count), {}
    for _ in range(count):
        n = random.choice((3, 4))
        X = cb.Matrix(random_rows(random, n, bound=1))
        A = X.T @ X + cb.Matrix.identity(n)
        groups.setdefault((n, cb.charpoly(A).coefficients()[0]), []).append(A)
    pairs = [pair for group in groups.values() for pair in combinations(group[:5], 2)]
    answers = [pari.qfisom(A.to_pari(), B.to_pari()).type() == "t_MAT" for A, B in pairs]
    assert [bool(cb.congruent(A, scrambled(B), over="ZZ")) for A, B in pairs] == answers
    assert len(set(answers)) == 2


@pytest.mark.parametrize("determinant", [-1, -4, -9, -10, -12, 0, 11])
def test_binary_forms_against_brute_force(determinant):
    span = range(-4, 5)
    forms = [(a, b, c) for a, b, c in product(span, repeat=3) if a * c - b * b == determinant]
    moves = [m for m in product(range(-7, 8), repeat=4) if abs(m[0] * m[3] - m[1] * m[2]) == 1]
    a, b, c = forms[0]
    orbit = {
        (
            a * p * p + 2 * b * p * r + c * r * r,
            a * p * q + b * (p * s + q * r) + c * r * s,
            a * q * q + 2 * b * q * s + c * s * s,
        )
        for p, q, r, s in moves
    }
    A = cb.Matrix([[a, b], [b, c]])
    for u, v, w in forms:
        B = cb.Matrix([[u, v], [v, w]])
        assert recognised(A, B) if (u, v, w) in orbit else not cb.congruent(A, B, over="ZZ")


def test_binary_forms_of_one_genus():
    assert not cb.congruent(diagonal(1, -82), diagonal(2, -41), over="ZZ")
    assert recognised(diagonal(1, -82, 0), scrambled(diagonal(-1, 82, 0)))


def test_skew_forms(backend):
    A = cb.Matrix.direct_sum([skew(2, 3, 4), cb.Matrix([[0]])])
    B = cb.Matrix.direct_sum([skew(1, 2, 12), cb.Matrix([[0]])])
    assert recognised(scrambled(A), scrambled(B, 1), backend)
    verdict = cb.congruent(skew(1, 4), skew(2, 2), over="ZZ", backend=backend)
    assert not verdict and "(1, 1, 4, 4) and (2, 2, 2, 2)" in verdict.reason and verdict.verify()


def test_a_rational_transform_is_no_witness():
    verdict = cb.congruent(diagonal(1, 1), diagonal(2, 2), over="ZZ")
    assert not replace(verdict, equivalent=True, transform=cb.matrix("[1 1; 1 -1]")).verify()
    with pytest.raises(cb.InputError, match="1/2 is not an integer"):
        cb.congruent("[1/2]", "[1]", over="ZZ")


def test_a_skew_witness_stays_short():
    random = Random(1)
    X = cb.Matrix([[random.randint(-3, 3) for _ in range(21)] for _ in range(21)])
    A, B = X - X.T, scrambled(X - X.T)
    P = cb.congruent(A, B, over="ZZ").transform
    assert P.T @ A @ P == B and P.det() in (1, -1)
    assert max(abs(x) for row in P for x in row) < 10**30
