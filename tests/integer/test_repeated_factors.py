"""Repeated factors, against the theorems of Steinitz and Bass, congruences, and brute force."""

import pickle
from dataclasses import replace
from itertools import combinations, product
from math import prod
from random import Random

import pytest

import casbridge as cb
from casbridge._selfcheck.planting import companion_block, direct_sum, random_rows, scrambled
from casbridge.algorithms.integer import any_order
from casbridge.backends.plain.integer_matrices import folded, identity, multiply
from tests.integer import families
from tests.integer.families import FAMILIES, Z, decided, glued, prime_power

pytestmark = pytest.mark.usefixtures("pari")
SMALLEST = "[0 1 0; 0 0 1; 0 0 5]", "[0 1 0; 0 0 2; 0 0 5]"
SAFE_PRIME = 1000000000000000000000000001783


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
def test_class_groups_alone_decide_each_family(no_search, family):
    for seed in 2, 3:
        verdict = decided(family, Random(seed))
        assert verdict.verify() and (verdict.transform is not None) == bool(verdict)


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
@pytest.mark.parametrize("first", range(0, 340, 20))
def test_seeded_families(family, first):
    for seed in range(first, first + 20):
        verdict = decided(family, Random(seed))
        assert not verdict or verdict.transform is not None


KNOWN = [
    # a coupling modulo 12
    ("7 -2 4 -5; -9 -4 8 13; -14 -1 2 15; 7 -2 4 -5",
     "-12 -12 12 0; -31 -33 33 0; -43 -45 45 0; 74 77 -77 0", False, False),
    # Bass: orders of conductors 2 and 1
    ("53 -40 22 26; 50 2 32 -73; -54 87 -9 -141; 14 11 12 -46",
     "102 -23 -34 39; -393 68 148 -137; -54 2 25 -14; -546 102 198 -195", False, False),
    # Bass: orders of conductors 6 and 3
    ("-72 0 -116 -174; -36 -18 -80 -84; 30 15 66 72; 10 -10 4 24",
     "14 -122 76 -220; -16 130 -92 238; 6 -12 12 -29; 12 -84 60 -156", False, False),
    # Bass: two ideals of an order of conductor 83
    ("-4746 -1010 -1163 -2658; 6648 1051 1314 4430; 2805 944 1020 886; 4713 991 1131 2675",
     "-213 2238 144 3750; 69 201 -47 29; -46 3624 32 5617; -46 -132 35 -20", False, True),
    # x² - 34 has no unit of norm -1
    ("-8 -42 39 -6; 7 -9 -7 9; 10 -16 -6 12; 21 15 -42 23",
     "-494 494 257 17; -693 693 366 17; 363 -363 -199 0; 297 -295 -159 0", True, False),
    # x² - 106 has one
    ("126 -83 83 0; 70 -57 23 -30; -120 69 -103 -30; 69 -36 71 34",
     "463 -294 75 1104; -183 15 -202 -533; 253 -84 173 678; -260 133 -97 -651", True, True),
    # a coupling of determinant -1 modulo 5
    ("-2 -3 0 -3; 3 3 1 3; 8 7 2 8; 0 1 -1 1",
     "4 -3 -3 0; 8 -7 -9 1; -5 5 7 -1; 0 0 1 0", True, False),
]  # fmt: skip


@pytest.mark.parametrize(("A", "B", "proper", "answer"), KNOWN)
def test_known_pairs(A, B, proper, answer):
    verdict = cb.similar(A, B, "ZZ", proper)
    assert bool(verdict) == answer == (verdict.transform is not None) and verdict.verify()


@pytest.mark.slow
def test_sums_of_cyclotomic_ideals():
    """A prime above 47 generates the class group Z/3 of the 23rd cyclotomic field."""
    one, prime, square = (prime_power([1] * 22, 47, 2, k) for k in range(3))
    free = direct_sum(one, one)
    assert not cb.similar(free, direct_sum(one, prime), over="ZZ")
    verdict = cb.similar(free, direct_sum(prime, square), over="ZZ")
    assert verdict and verdict.transform is not None and verdict.verify()


def test_modules_over_a_maximal_order_are_decided_before_their_transform(monkeypatch):
    monkeypatch.setattr("casbridge.algorithms.integer.deciding.cancelled", lambda *_: None)
    one, prime = (prime_power([5, 0], 3, 1, k) for k in range(2))
    A, B, C = (direct_sum(*[one] * (7 - k), *[prime] * k) for k in (0, 2, 3))
    verdict = pickle.loads(pickle.dumps(cb.similar(A, B, over="ZZ")))
    assert "maximal order" in verdict.reason and verdict.transform is not None and verdict.verify()
    assert not cb.similar(A, C, over="ZZ")


def test_the_reason_names_the_layer_and_the_invariant():
    verdict = cb.similar(*SMALLEST, over="ZZ")
    assert not verdict and verdict.assumes == ()
    assert "x with blocks of size 2" in verdict.reason and "modulo 5" in verdict.reason
    principal, other = (prime_power([5, 0], 3, 1, k) for k in (0, 1))
    pair = direct_sum(principal, principal), direct_sum(principal, other)
    verdict = cb.similar(*pair, over="ZZ")
    assert not verdict and verdict.assumes == ("GRH",)
    assert all(words in verdict.reason for words in ("x^2 + 5", "Steinitz", "class group Z/2"))
    assert cb.similar(*pair, over="ZZ", certify=True).assumes == ()
    assert pickle.loads(pickle.dumps(verdict)).verify()
    assert not replace(verdict, equivalent=True).verify()


@pytest.mark.parametrize("count", [10, pytest.param(300, marks=pytest.mark.slow)])
def test_the_two_methods_agree_on_lattices_of_one_genus(no_search, count):
    for seed in range(count):
        A, B, proper = families.neighbours(Random(seed))
        verdict = cb.similar(A, B, "ZZ", proper)
        assert verdict.verify(), seed
        assert not replace(verdict, equivalent=not verdict, transform=None).verify(), seed


@pytest.mark.parametrize("seed", [93, 96, 227])
def test_witnesses_where_steinitz_ideals_meet_the_conductor(no_search, seed):
    A, B, proper = families.neighbours(Random(seed))
    P = cb.similar(A, B, "ZZ", proper).transform
    assert cb.matrix(A) @ P == P @ cb.matrix(B) and P.det() in ([1] if proper else [1, -1])


@pytest.mark.parametrize("modulus", [SAFE_PRIME, (10**20 + 39) ** 2])
def test_large_primes_need_no_discrete_logarithms(no_search, modulus):
    verdicts = [decided(families.triangular, Random(seed), modulus) for seed in range(4)]
    assert set(map(bool, verdicts)) == {True, False} and all(v.verify() for v in verdicts)


def test_a_planted_pair_is_found_without_factoring_its_conductor():
    m = (10**60 + 7) * (10**70 + 33)
    A = glued([[0, 1], [0, 0]], [[2, 3], [5, 7]], identity(2, m))
    verdict = cb.similar(*(scrambled(A, Random(seed)) for seed in (1, 2)), over="ZZ")
    assert verdict and verdict.verify()


def test_units_that_fill_a_large_group_postpone_the_transform():
    """p is inert in Q(∛2), and the unit ∛2 - 1 generates the cubes in F_p³ˣ/F_pˣ."""
    p = 1000000000039
    x = [[p * entry for entry in row] for row in companion_block([-2, 0, 0])]
    one, cube, other = (
        families.on_lattice(x, Z.hermite_modulo([v], p))
        for v in ([1, 0, 0], [29, 27, 9], [0, 1, 0])
    )
    assert "every congruence" in cb.similar(one, cube, over="ZZ").reason  # (3 + ∛2)³
    assert not cb.similar(one, other, over="ZZ")


@pytest.mark.parametrize("exponents", [(1, 0), (1, 1)])
def test_a_large_field_beside_a_small_one_needs_no_class_group(monkeypatch, exponents):
    monkeypatch.setattr(any_order, "quick_search", lambda *_: ())
    monkeypatch.setattr(any_order, "by_search", lambda *_: None)
    random = Random(1)
    block, coupling = random_rows(random, 10), identity(10, 0)[:4]
    A, B = (
        scrambled(
            glued(direct_sum(*(prime_power([5, 0], 3, 1, k) for k in ks)), coupling, block), random
        )
        for ks in ((0, 0), exponents)
    )
    verdict = cb.similar(A, B, over="ZZ")
    assert bool(verdict) == (sum(exponents) % 2 == 0) and verdict.verify()


def test_a_dense_pair_of_order_twenty(backend):
    random = Random(20)
    A = random_rows(random, 20 if backend != "sympy" else 13)
    verdict = cb.similar(scrambled(A, random), scrambled(A, random), "ZZ", True, backend=backend)
    assert verdict and verdict.verify()


def short_conjugator(A, B, bound):
    """Brute force over the small combinations of a basis of the solutions of A·T = T·B."""
    places = list(product(range(3), repeat=2))
    system = [[A[i][k] * (j == m) - B[m][j] * (i == k) for k, m in places] for i, j in places]
    if not (kernel := Z.kernel(system)):
        return False
    *basis, last = Z.lll(kernel)
    for weights in product(sorted(range(-bound, bound + 1), key=abs), repeat=len(basis)):
        (start,) = multiply([weights], basis) if basis else [[0] * 9]
        for t in range(bound + 1):
            a, b, c, d, e, f, g, h, i = (x + t * y for x, y in zip(start, last))
            if abs(a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)) == 1:
                return True
    return False


@pytest.mark.parametrize(
    ("diagonal", "bound"),
    [
        ((0, 0, 5), 1),
        *(
            pytest.param(diagonal, 3, marks=pytest.mark.slow)
            for diagonal in [(0, 0, 5), (0, 0, 7), (1, 1, -7), (0, 0, 4), (1, 1, 1), (-1, -1, 11)]
        ),
    ],
)
def test_all_small_matrices_of_order_three_against_brute_force(no_search, diagonal, bound):
    """Every class with integer eigenvalues has such a triangular member."""
    p, q, r = diagonal
    entries = product(range(bound + 1), range(-bound, bound + 1), range(-bound - 1, bound + 2))
    matrices = [[[p, a, b], [0, q, c], [0, 0, r]] for a, b, c in entries]
    assert_classes_agree_with_brute_force(matrices, 2 + bound // 2)


@pytest.mark.slow
@pytest.mark.parametrize("roots", [(0, 0, 0), (0, 0, 2), (1, 1, 1), (1, 1, -1), (-1, -1, 2)])
def test_all_matrices_of_signs_against_brute_force(roots):
    """Three values fix a monic cubic."""
    matrices = [
        A
        for entries in product((-1, 0, 1), repeat=9)
        if sum(entries[::4]) == sum(roots)
        for A in [folded(entries, 3)]
        if all(
            Z.determinant([[c * (i == j) - x for j, x in enumerate(r)] for i, r in enumerate(A)])
            == prod(c - root for root in roots)
            for c in range(3)
        )
    ]
    assert_classes_agree_with_brute_force(matrices, 3)


def assert_classes_agree_with_brute_force(matrices, bound):
    classes = cb.classify(matrices, over="ZZ")
    for first, *others in classes:
        assert all(short_conjugator(matrices[first], matrices[k], 4) for k in others)
    for (j, *_), (k, *_) in combinations(classes, 2):
        assert not short_conjugator(matrices[j], matrices[k], bound)
