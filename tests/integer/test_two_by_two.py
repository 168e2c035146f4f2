"""Order 2: the paper's examples, all small matrices, class numbers, and huge entries."""

from collections import defaultdict
from dataclasses import replace
from itertools import combinations, product
from math import isqrt
from random import Random

import pytest

import casbridge as cb
from casbridge._selfcheck.planting import scrambled, unimodular
from tests.integer.test_represent import solvable

PAPER = [
    ("[1 1; 0 6]", "[1 2; 0 6]"),
    ("[0 2; 5 0]", "[0 1; 10 0]"),
    ("[0 2; 41 0]", "[0 1; 82 0]"),
]


@pytest.mark.parametrize("pair", PAPER)
def test_the_papers_pairs(pair, backend):
    verdict = cb.similar(*pair, over="ZZ", backend=backend)
    assert not verdict and verdict.verify() and verdict.assumes == () and verdict.transform is None
    for over in ["QQ", *(f"ZZ/{m}" for m in range(2, 201))]:
        verdict = cb.similar(*pair, over=over, backend=backend)
        assert verdict and verdict.verify(), over


@pytest.mark.parametrize(
    ("A", "B", "words"),
    [
        ("[1 2; 3 4]", "[1 2; 3 5]", "characteristic polynomials differ"),
        ("[1 0; 0 1]", "[1 1; 0 1]", "scalar"),
        ("[0 2; 2 0]", "[0 1; 4 0]", "Δ₁ of the entries differ: 2 and 1"),
        ("[1 2; 0 1]", "[1 3; 0 1]", "(2, x + 1) and (3, x + 2)"),
        (*PAPER[0], "[1 1; 0 6] and [1 2; 0 6]"),
        (*PAPER[1], "neither 2 nor -2 is a square modulo 5"),
        (*PAPER[2], "different cycles"),
        ("[0 -14; 1 0]", "[0 -7; 2 0]", "(1, 0, 14) and (2, 0, 7)"),
    ],
)
def test_the_reason_is_the_simplest(A, B, words):
    verdict = cb.similar(A, B, over="ZZ")
    assert not verdict and words in verdict.reason and verdict.verify()


def by_qfbsolve(pari, A, B, targets):
    """The determinant on PARI's kernel; ``Qfb`` refuses reducible forms, which get a search."""
    (a, b), (c, d), (p, q), (r, s) = *A, *B
    system = [a - p, -r, b, 0, -q, a - s, 0, b, c, 0, d - p, -r, 0, c, -q, d - s]
    kernel = [pari.matrix(2, 2, list(v)) for v in pari.matkerint(pari.matrix(4, 4, system))]
    if len(kernel) != 2:
        return A == B
    u, w, both = (int(pari.matdet(S)) for S in (*kernel, kernel[0] + kernel[1]))
    v = both - u - w
    D = v * v - 4 * u * w
    if D >= 0 and isqrt(D) ** 2 == D:
        return any(solvable((u, v, w), n, 100) for n in targets)
    sign = -1 if D < 0 and u < 0 else 1
    form = pari.Qfb(sign * u, sign * v, sign * w)
    return any(len(pari.qfbsolve(form, sign * n)) for n in targets if D > 0 or sign * n > 0)


@pytest.mark.parametrize("proper", [False, True])
@pytest.mark.parametrize("bound", [2, pytest.param(4, marks=pytest.mark.slow)])
def test_classes_of_all_small_matrices(pari, backend, bound, proper):
    """Each matrix against one member of each class that has its characteristic polynomial."""
    classes = defaultdict(dict)
    for a, b, c, d in product(range(-bound, bound + 1), repeat=4):
        A = [[a, b], [c, d]]
        reduction = cb.integer_canonical_form(A, proper, backend=backend)
        assert reduction.verify()
        members = classes[a + d, a * d - b * c]
        members.setdefault(reduction.form, A)
        for form, B in members.items():
            verdict = cb.similar(A, B, "ZZ", proper, backend=backend)
            truth = by_qfbsolve(pari, A, B, (1,) if proper else (1, -1))
            assert bool(verdict) == (form == reduction.form) == truth, (A, B)
            assert verdict.verify() and verdict.reason
    for (t, n), members in classes.items():
        if t * t != 4 * n:
            listed = cb.integer_classes(f"x^2 - ({t})*x + ({n})", proper, backend=backend)
            assert set(members) <= set(listed)


@pytest.mark.parametrize("step", [37, pytest.param(1, marks=pytest.mark.slow)])
def test_class_numbers(pari, backend, step):
    for D in range(-2000, 2001, step):
        if D % 4 > 1 or (D >= 0 and isqrt(D) ** 2 == D):
            continue
        orders = [D // f**2 for f in range(1, 45) if D % f**2 == 0 and D // f**2 % 4 < 2]
        numbers = {d: int(pari.quadclassunit(d)[0]) for d in orders}
        f = f"x^2 - {D % 2}*x - ({D // 4})"
        listed = cb.integer_classes(f, backend=backend)
        assert len(listed) == sum(numbers.values()), D
        assert all(cb.integer_canonical_form(A, backend=backend).form == A for A in listed)
        narrow = sum(h if d > 0 and pari.quadunitnorm(d) < 0 else 2 * h for d, h in numbers.items())
        assert len(cb.integer_classes(f, True, backend=backend)) == narrow, D


def test_published_class_numbers(backend):
    for f, number in {"x^2-10": 2, "x^2-82": 4, "x^2+5": 2, "x^2-5": 2, "(t-1)*(t-6)": 3}.items():
        listed = cb.integer_classes(f, backend=backend)
        assert len(listed) == number
        assert not any(cb.similar(A, B, "ZZ", backend=backend) for A, B in combinations(listed, 2))


@pytest.mark.parametrize("signs", [(1, 1), (1, -1), (0, 1)], ids=["real", "complex", "split"])
def test_planted_pairs_with_100_digit_entries(backend, signs):
    random = Random(1)
    c, b = (sign * random.randrange(10**100) for sign in signs)
    A = [[random.randrange(10**90), b], [c, 7]]
    verdict = cb.similar(A, scrambled(A, random, range(1, 99), 120), "ZZ", True, backend=backend)
    assert verdict and verdict.transform is not None and verdict.verify()


def test_words_in_sl2_are_conjugate_just_when_one_is_a_rotation_of_the_other(backend):
    def matrix(word):
        a, b, c, d = 1, 0, 0, 1
        for k in word:
            a, b, c, d = a * k + b, a, c * k + d, c
        return [[a, b], [c, d]]

    random = Random(2)
    word = [random.randint(1, 9) for _ in range(1600)]
    A = matrix(word)
    assert A[0][0] > 10**1000
    for other, proper, truth in [
        (word[700:] + word[:700], True, True),
        (word[701:] + word[:701], True, False),
        (word[701:] + word[:701], False, True),
        (word[::-1], False, False),
    ]:
        verdict = cb.similar(A, matrix(other), "ZZ", proper, backend=backend)
        assert bool(verdict) == truth and verdict.verify() and verdict.assumes == ()


def test_verify_can_fail():
    A, B = [[1, 2], [3, 4]], [[4, 3], [2, 1]]
    verdict = cb.similar(A, B, over="ZZ")
    assert verdict.verify()
    assert not replace(verdict, transform=verdict.transform * 2).verify()
    assert not replace(verdict, transform=cb.Matrix(unimodular(2, Random(1)))).verify()
    assert not replace(verdict, equivalent=False, transform=None).verify()
    assert not replace(cb.similar(*PAPER[2], over="ZZ"), equivalent=True).verify()
    reduction = cb.integer_canonical_form(A)
    assert not replace(reduction, form=cb.matrix(B)).verify()
