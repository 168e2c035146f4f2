"""Forms over Z that are not symmetric, and forms over GF(p), against brute force."""

from itertools import combinations, product
from random import Random

import pytest

import casbridge as cb
from casbridge.backends.plain.integer_matrices import folded, multiply, transposed
from tests.congruence.test_over_integers import recognised, scrambled

TREFOIL = cb.matrix("[-1 1; 0 -1]")


def moved(A, P, p=0):
    return tuple(map(tuple, multiply(multiply(transposed(P), A), P, p)))


def test_seifert_matrices(backend):
    assert recognised(TREFOIL, TREFOIL.T, backend)
    granny = cb.Matrix.direct_sum([TREFOIL] * 3)
    assert recognised(granny, scrambled(granny), backend)
    eight = cb.matrix("[1 1; 0 -1]")
    assert recognised(eight, scrambled(eight.T), backend)
    with pytest.raises(cb.Unsupported, match="A \\+ Aᵀ is definite"):
        twice = cb.Matrix.direct_sum([eight] * 2)
        cb.congruent(twice, scrambled(twice), over="ZZ", backend=backend)


def test_definite_symmetric_parts_against_all_small_transforms():
    """With the symmetric part diag(2, 2, 3), a transform permutes the first two, and changes
    signs."""
    group = [
        multiply(
            [[0, 1, 0], [1, 0, 0], [0, 0, 1]] if swap else [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
            [[a, 0, 0], [0, b, 0], [0, 0, 1]],
        )
        for swap, a, b in product((0, 1), (1, -1), (1, -1))
    ]
    forms = [
        ((2, a, b), (-a, 2, c), (-b, -c, 3))
        for a, b, c in [(1, 3, 4), (1, 4, 3), (-1, 4, -3), (1, 5, 0), (1, 0, -5)]
    ]
    for k, (A, B) in enumerate(combinations(forms, 2)):
        verdict = cb.congruent(scrambled(cb.Matrix(A), k), B, over="ZZ")
        assert bool(verdict) == any(moved(A, P) == B for P in group) and verdict.verify()


def test_a_form_that_is_not_congruent_to_its_transpose():
    """The binary form 2x² + xy + 3y² has no automorphism of determinant -1."""
    verdict = cb.congruent("[2 1; 0 3]", "[2 0; 1 3]", over="ZZ")
    assert not verdict and verdict.verify()
    A, B = (
        cb.Matrix.direct_sum([-TREFOIL] * 5 + [cb.matrix(X)]) for X in ("[2 1; 0 3]", "[2 0; 1 3]")
    )
    verdict = cb.congruent(A, scrambled(B), over="ZZ")
    assert not verdict and verdict.verify()


@pytest.mark.parametrize(
    "p, n",
    [(2, 1), (2, 2), (2, 3), (3, 1), (3, 2), (5, 2), pytest.param(3, 3, marks=pytest.mark.slow)],
)
def test_prime_fields_against_brute_force(p, n):
    tables = [tuple(map(tuple, folded(x, n))) for x in product(range(p), repeat=n * n)]
    group = [P for P in tables if cb.Matrix(P).det() % p]
    forms = [
        A
        for A in tables
        if any(
            all((A[i][j] - s * A[j][i]) % p == 0 for i in range(n) for j in range(n))
            for s in (1, -1)
        )
    ]
    orbits, over = [], f"GF({p})"
    for k, A in enumerate(forms):
        if not any(k in orbit for orbit in orbits):
            orbits.append(sorted(map(forms.index, {moved(A, P, p) for P in group})))
    assert list(cb.classify(forms, "congruent", over=over)) == orbits
    for orbit in orbits:
        for k in orbit:
            P = cb.congruent(forms[orbit[0]], forms[k], over=over).transform.tolist()
            assert moved(forms[orbit[0]], P, p) == forms[k] and tuple(map(tuple, P)) in group
    for first, second in combinations(orbits, 2):
        verdict = cb.congruent(forms[first[-1]], forms[second[-1]], over=over)
        assert not verdict and verdict.verify()


@pytest.mark.parametrize("p", [2, 7, 2**89 - 1])
@pytest.mark.parametrize("sign", [1, -1])
def test_planted_forms_over_a_prime_field(p, sign, backend):
    random = Random(p)
    X = cb.Matrix([[random.randrange(p) for _ in range(7)] for _ in range(7)])
    A = cb.Matrix.direct_sum([X + X.T * sign, cb.Matrix([[int(sign > 0), 0], [0, 0]])])
    record = cb.certificate(cb.congruent, A, scrambled(A), over=f"GF({p})", backend=backend)
    assert record["equivalent"] and cb.verify(record).ok and cb.verify(record).method == "proof"


def test_a_diagonal_form_over_a_prime_field(backend):
    found = cb.congruence_diagonal("[0 1 0; 1 0 0; 0 0 7]", over="GF(7)", backend=backend)
    assert moved([[0, 1, 0], [1, 0, 0], [0, 0, 0]], found.transform.tolist(), 7) == tuple(
        map(tuple, found.form)
    )
    assert found.entries[2] == 0 and found.verify()
    with pytest.raises(cb.InputError, match="no diagonal form"):
        cb.congruence_diagonal("[0 1; 1 0]", over="GF(2)")
    with pytest.raises(cb.Unsupported, match="symmetric and for skew"):
        cb.congruent("[1 1; 0 1]", "[1 2; 0 1]", over="GF(5)")
