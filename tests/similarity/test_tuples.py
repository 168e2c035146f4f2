"""Simultaneous and unitary similarity, against brute force and planted transforms."""

import pickle
from dataclasses import replace
from itertools import product
from random import Random

import pytest

import casbridge as cb
from casbridge._selfcheck.planting import random_rows, unimodular
from casbridge.backends.plain.integer_matrices import folded

X = cb.matrix("[1 1; 0 1]")


def conjugates(matrices, seed=0):
    P = cb.Matrix(unimodular(matrices[0].shape[0], Random(seed), (1, -1), 12))
    return [P.inv() @ A @ P for A in matrices]


def unit(n, i, j):
    return cb.Matrix([[int((r, c) == (i, j)) for c in range(n)] for r in range(n)])


def sums(*modules):
    return [cb.Matrix.direct_sum(blocks) for blocks in zip(*modules)]


def test_a_yes_and_a_no_are_proofs(backend):
    for other, expected in ([X.T, X], True), ([X, "[1 0; 2 1]"], False):
        record = cb.certificate(cb.simultaneously_similar, [X, X.T], other, backend=backend)
        checked = cb.verify(record)
        assert (record["equivalent"], checked.ok, checked.method) == (expected, True, "proof")
    assert "3 and 4" in record["reason"]


@pytest.mark.parametrize("p", [2, pytest.param(3, marks=pytest.mark.slow)])
def test_pairs_of_order_two_against_brute_force(p):
    matrices = [cb.Matrix(folded(x, 2)) for x in product(range(p), repeat=4)]
    place = {tuple(x for row in A for x in row): k for k, A in enumerate(matrices)}
    actions = [
        [
            place[tuple(int(x) % p for row in P.inv() @ A @ P * P.det() ** 2 for x in row)]
            for A in matrices
        ]
        for P in matrices
        if P.det() % p
    ]
    orbits, pairs = {}, list(product(range(len(matrices)), repeat=2))
    for k, (a, b) in enumerate(pairs):
        orbits.setdefault(min((g[a], g[b]) for g in actions), []).append(k)
    tuples = [[matrices[a], matrices[b]] for a, b in pairs]
    found = cb.classify(tuples, cb.simultaneously_similar, over=f"GF({p})")
    assert list(found) == list(orbits.values())


@pytest.mark.parametrize("over", [None, "GF(2)", "GF(101)"])
def test_modules_that_no_trace_tells_apart(over, backend):
    """Sums of the indecomposable modules of k[x, y]/(x, y)², which Krull and Schmidt classify."""
    top, bottom = [unit(3, 0, 2), unit(3, 1, 2)], [unit(3, 0, 1), unit(3, 0, 2)]
    simple = [cb.Matrix([[0]])] * 2
    first = sums(top, simple, bottom, simple)
    for other, expected in (
        (sums(simple, bottom, simple, top), True),
        (sums(top, top, simple, simple), False),
    ):
        verdict = cb.simultaneously_similar(first, conjugates(other), over, backend=backend)
        assert bool(verdict) == expected and verdict.verify()


def test_few_solutions_are_invertible_over_a_small_field():
    projections = [unit(10, k, k) for k in range(10)]
    verdict = cb.simultaneously_similar(projections, conjugates(projections), "GF(2)")
    assert verdict and verdict.verify()


@pytest.mark.parametrize("entry", ["2", "i", "sqrt(2)", "a", "cos(t)"])
def test_any_entries(entry):
    pair = [cb.Matrix(random_rows(Random(1), 3)), cb.matrix(f"[{entry} 1 0; 0 0 1; 1 0 2]")]
    verdict = cb.simultaneously_similar(pair, others := conjugates(pair))
    T = verdict.transform
    assert T.det() and all(A @ T == T @ B for A, B in zip(pair, others)) and verdict.verify()
    assert not replace(verdict, transform=T.T).verify()
    verdict = cb.simultaneously_similar(pair, [A.T for A in pair])
    assert not verdict and verdict.verify()


@pytest.mark.parametrize(
    "As, Bs, words",
    [
        (X, X, "list of matrices"),
        ([], [], "has none"),
        ([X], [X, X], "equally long"),
        ([X, "[1]"], [X, X], "orders 2, 1"),
        ([X, "[1 2]"], [X, X], r"As\[1\]"),
    ],
)
def test_bad_tuples(As, Bs, words):
    with pytest.raises(cb.InputError, match=words):
        cb.simultaneously_similar(As, Bs)


@pytest.mark.parametrize(
    "A", ["[1 2 0; 0 i 1; 3 0 0]", "[1 1 0; 1 2 0; 0 0 5]", "[sqrt(2) 1 0; 0 1 0; 0 0 1]"]
)
def test_planted_unitary_pairs(A, backend):
    A, K = cb.matrix(A), cb.matrix("[0 1 i; -1 0 2; i -2 0]")
    V = (A**0 - K) @ (A**0 + K).inv()
    verdict = pickle.loads(pickle.dumps(cb.unitarily_similar(A, B := V.H @ A @ V, backend=backend)))
    T, near = verdict.certificate, verdict.approximate_transform(20)
    assert T.det() and A @ T == T @ B and A.H @ T == T @ B.H and verdict.verify()
    P = near.transform
    assert all(
        abs(complex(x)) <= 1e-20
        for M in (P.H @ P - A**0, P.H @ A @ P - B)
        for row in M
        for x in row
    )
    assert near.verify() and not replace(near, transform=T * 2).verify()


def test_similar_but_not_unitarily():
    A, B = "[1 1; 0 2]", "[1 2; 0 2]"
    assert cb.similar(A, B) and not cb.unitarily_similar(A, B)
    # It takes a word of length 6 to tell this matrix from its transpose.
    N = cb.matrix("[0 1 0; 0 0 2; 0 0 0]")
    record = cb.certificate(cb.unitarily_similar, N, N.T)
    assert len(record["evidence"]["word"]) == 6 and cb.verify(record).method == "proof"
    classes = cb.classify([A, B, "[2 0; i 1]", "[1]"], "unitarily_similar")
    assert list(classes) == [[0, 2], [1], [3]] and classes.verify()


def test_a_symbol_is_complex_in_both_matrices():
    A, B = "[0 z; 0 0]", "[0 conj(z); 0 0]"
    for pair in (A, B), (B, A):
        verdict = cb.unitarily_similar(*pair)
        assert verdict and verdict.verify()
    assert list(cb.classify([A, B], cb.unitarily_similar)) == [[0, 1]]
