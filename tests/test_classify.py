from functools import partial
from itertools import combinations, product
from random import Random

import pytest

import casbridge as cb
from casbridge._cli.main import main
from casbridge._functions import classifying
from casbridge._selfcheck.planting import direct_sum, jordan_block, scrambled, unimodular

SMALL = [[[a, b], [c, d]] for a, b, c, d in product(range(-1, 3), repeat=4)]


def test_planted_jordan_structures(backend):
    shapes = [(3, 3, 1), (3, 2, 2), (7,), (2,)]
    order = [0, 1, 0, 2, 1, 3, 0]
    random = Random(0)
    matrices = [
        scrambled(direct_sum(*(jordan_block(2, size) for size in shapes[k])), random) for k in order
    ]
    classes = cb.classify(iter(matrices), cb.similar, backend=backend)
    assert classes == [[0, 2, 6], [1, 4], [3], [5]] and classes.labels == order


def test_classes_do_not_depend_on_how_the_field_is_written():
    matrices = ["[0 2; 1 0]", "[sqrt(2) i; 0 -sqrt(2)]", "[0 2/x; x 0]", "[0 3; 1 0]"]
    classes = cb.classify(matrices)
    assert classes == [[0, 1, 2], [3]] and classes.generic_in == ("x",)


@pytest.mark.parametrize("modulus", [2, 4, 6])
def test_modulo_m_against_orbits(modulus):
    residues = list(product(range(modulus), repeat=4))
    units = [
        t
        for t in residues
        if all((t[0] * t[3] - t[1] * t[2]) % p for p in (2, 3) if modulus % p == 0)
    ]

    def least_conjugate(matrix):
        (a, b), (c, d) = matrix
        return min(
            tuple(
                x * pow(p * s - q * r, -1, modulus) % modulus
                for x in (
                    (p * a + q * c) * s - (p * b + q * d) * r,
                    (p * b + q * d) * p - (p * a + q * c) * q,
                    (r * a + s * c) * s - (r * b + s * d) * r,
                    (r * b + s * d) * p - (r * a + s * c) * q,
                )
            )
            for p, q, r, s in units
        )

    orbits = {}
    for k, matrix in enumerate(SMALL):
        orbits.setdefault(least_conjugate(matrix), []).append(k)
    assert cb.classify(SMALL, over=f"ZZ/{modulus}") == list(orbits.values())


@pytest.mark.parametrize("proper", [False, True])
def test_over_the_integers_against_all_pairs(proper):
    matrices = SMALL[::3]
    labels = cb.classify(matrices, partial(cb.similar, over="ZZ"), proper=proper).labels
    for j, k in combinations(range(len(matrices)), 2):
        verdict = cb.similar(matrices[j], matrices[k], over="ZZ", proper=proper)
        assert (labels[j] == labels[k]) == bool(verdict)


def test_incomplete_invariants_are_settled_by_comparing():
    random = Random(1)
    first, second = direct_sum([[1, 1], [0, 6]], [[0]]), direct_sum([[1, 2], [0, 6]], [[0]])
    matrices = [scrambled(m, random) for m in (first, second, second, first)]
    assert cb.classify(matrices, "similar", over="ZZ") == [[0, 3], [1, 2]]


@pytest.mark.parametrize(
    ("kind", "expected"), [("star", [0, 1, 0, 2, 1]), ("transpose", [0, 0, 0, 1, 0])]
)
def test_congruence(backend, kind, expected):
    forms = ["[1 0; 0 1]", "[1 0; 0 -1]", "[2 0; 0 3]", "[0 1; 0 0]", "[0 1; 1 0]"]
    changes = [cb.matrix(unimodular(2, Random(k))) for k in range(len(forms))]
    matrices = [P.T @ cb.matrix(A) @ P for A, P in zip(forms, changes)]
    assert cb.classify(matrices, cb.congruent, kind=kind, backend=backend).labels == expected


def test_pairs_are_not_compared(monkeypatch):
    calls = []
    counting = lambda *a, **k: calls.append(a) or cb.similar(*a, **k)  # noqa: E731
    monkeypatch.setitem(classifying._RELATIONS, "similar", (counting, ("over",)))
    assert len(cb.classify(SMALL, over="ZZ")) > 30 and len(calls) == 1


def test_bad_input():
    assert cb.classify([]) == []
    for arguments, options, message in [
        (([[[1]], [[1, "1/0"]]],), {}, "matrix 1, row 1, column 2"),
        (([[[1]]], "equal"), {}, "similar or congruent"),
        (([[[1]]],), {"kind": "star"}, "no option kind"),
        (([[[1]]],), {"over": "RR"}, "over must be"),
        (([[["i"]]],), {"over": "QQ"}, "matrix 0 has entries"),
        (("[1 2; 3 4]",), {}, "list of matrices"),
    ]:
        with pytest.raises(cb.InputError, match=message):
            cb.classify(*arguments, **options)


def test_command(capsys):
    assert main(["classify", "[1 1; 0 6]", "[1 2; 0 6]", "[6 0; 1 1]", "--over", "ZZ"]) == 0
    assert capsys.readouterr().out == "2 classes\nclasses: ((0, 2), (1))\n"


def test_congruence_over_rings():
    forms = ["[1 0; 0 1]", "[2 0; 0 2]", "[3 0; 0 3]", "[2 1; 1 1]"]
    assert cb.classify(forms, "congruent", over="QQ") == [[0, 1, 3], [2]]
    assert cb.classify(forms, "congruent", over="ZZ") == [[0, 3], [1], [2]]


def test_prime_fields():
    matrices = ["[1 0; 0 6]", "[1 0; 0 1]", "[1 1; 0 6]", "[1 1/2; 0 1]"]
    classes = cb.classify(matrices, over="GF(5)")
    assert classes == [[0, 1], [2, 3]] and classes.verify()
    carried = cb.classify(["[Mod(1, 5), 0; 0, 6]", *matrices[1:]])
    assert carried == classes and carried.verify()
