from dataclasses import replace
from itertools import product
from random import Random

import pytest
import sympy

import casbridge as cb
from casbridge._selfcheck.planting import (
    companion_block,
    direct_sum,
    jordan_block,
    random_rows,
    scrambled,
)
from tests.support import entry


def nilpotent(*sizes):
    return scrambled(direct_sum(*(jordan_block(0, k) for k in sizes)), Random(sum(sizes[::2])))


def test_same_minimal_polynomial_and_rank_but_other_blocks(backend):
    A, B = nilpotent(3, 3, 1), nilpotent(3, 2, 2)
    verdict = cb.similar(A, B, backend=backend)
    assert not verdict and verdict.transform is None and verdict.verify()
    assert "(3, 3, 1) and (3, 2, 2)" in verdict.reason and verdict.assumes == ()
    assert [str(cb.segre(M, backend=backend)) for M in (A, B)] == ["[(3 3 1)]", "[(3 2 2)]"]


@pytest.mark.parametrize("multiplier", ["2", "i", "sqrt(2)"])
@pytest.mark.parametrize(
    "planted",
    [
        random_rows(Random(0), 5),
        direct_sum(companion_block([1, 0], 2), companion_block([1, 0]), [[3]], [[4]]),
        direct_sum([[2]], [[2]], [[2]]),
        direct_sum([[1]], [[2]], [[3]]),
    ],
)
def test_conjugates_get_a_witness(backend, planted, multiplier):
    random, multipliers = Random(3), [-1, entry(multiplier)]
    A, B = (cb.matrix(scrambled(planted, random, multipliers, steps=12)) for _ in range(2))
    verdict = cb.similar(A, B, backend=backend)
    assert verdict and verdict.verify()
    assert A @ verdict.transform == verdict.transform @ B


def test_all_small_two_by_two_matrices(backend):
    """Order 2 has one class for each trace and determinant, and the scalars."""
    matrices = [[[a, b], [c, d]] for a, b, c, d in product((0, 1), repeat=4)]

    def key(m):
        (a, b), (c, d) = m
        return a + d, a * d - b * c, a == d and b == c == 0

    for A, B in product(matrices, repeat=2):
        verdict = cb.similar(A, B, backend=backend)
        assert bool(verdict) == (key(A) == key(B)) and verdict.verify()


def test_reasons():
    assert "orders differ: 1 and 2" in cb.similar([[1]], "[1 0; 0 1]").reason
    assert "x^2 - 2 and x^2 - 3" in cb.similar("[0 2; 1 0]", "[0 3; 1 0]").reason
    A = random_rows(Random(1), 15)
    B = [[x + (i == j == 0) for j, x in enumerate(row)] for i, row in enumerate(A)]
    verdict, trace = cb.similar(A, B), sum(A[k][k] for k in range(15))
    assert f"degree 14: {-trace} and {-trace - 1}" in verdict.reason and verdict.verify()


def test_tampered_verdicts_fail():
    yes, no = cb.similar("[1 1; 0 2]", "[2 0; 0 1]"), cb.similar("[1 1; 0 1]", "[1 0; 0 1]")
    assert yes.verify() and no.verify()
    assert not replace(yes, transform=cb.matrix("[1 0; 0 1]")).verify()
    assert not replace(yes, transform=cb.matrix("[1 0; 1 0]")).verify()  # intertwines, singular
    assert not replace(yes, equivalent=False).verify()
    assert not replace(no, equivalent=True).verify()


@pytest.mark.parametrize("backend", ["auto", "pari", "sympy", "flint"])
class TestSymbols:
    @pytest.fixture(autouse=True)
    def _installed(self, backend):
        if backend not in ("auto", *cb.available_backends()):
            pytest.skip("not installed")

    def test_the_answer_is_generic_and_says_so(self, backend):
        result = cb.segre("[a 1; 0 b]", backend=backend)
        assert result.blocks == ((entry("a"), (1,)), (entry("b"), (1,)))
        assert result.generic_in == ("a", "b") and "generic" in repr(result)
        assert result.is_real is None
        verdict = cb.similar("[a 1; 0 b]", "[b 0; 0 a]", backend=backend)
        assert verdict and verdict.verify() and "generic a, b" in verdict.reason
        verdict = cb.similar("[a 1; 0 a]", "[a 0; 0 a]", backend=backend)
        assert not verdict and verdict.verify()

    @pytest.mark.parametrize("c", ["a", "1/(a+b)", "i*a"])
    def test_planted_structure(self, backend, c):
        if (backend, c) == ("flint", "i*a"):
            pytest.skip("FLINT has symbols over Q only")
        c = entry(c)
        planted = direct_sum(jordan_block(c, 2), [[c]], companion_block([-c - 1, 0]), [[1]])
        A = scrambled(planted, Random(4), [1, -1, entry("a")], steps=7)
        result = cb.segre(A, backend=backend)
        assert dict(result.blocks)[c] == (2, 1) and len(result.blocks) == 4
        assert cb.jordan_form(A, backend=backend).verify()
        assert cb.frobenius_form(A, backend=backend).verify()
        assert cb.similar(A, planted, backend=backend).verify()

    def test_a_symbol_in_every_entry(self, backend):
        A = [[f"a{i}{j}" for j in range(4)] for i in range(4)]
        J = cb.jordan_form(A, backend=backend)
        assert str(cb.segre(A, backend=backend)) == "[(1)(1)(1)(1)]" and J.verify()

    def test_numeric_roots_of_a_symbolic_matrix(self, backend):
        J = cb.jordan_form("[0 2 a; 1 0 b; 0 0 a]", backend=backend)
        assert J.form == cb.matrix("[-sqrt(2) 0 0; 0 sqrt(2) 0; 0 0 a]") and J.verify()

    def test_awkward_names_and_assumptions_survive(self, backend):
        names = sympy.symbols("I E S lambda Pi x", positive=True)
        A = sympy.Matrix([[names[0], names[1]], [0, sum(names[2:])]])
        J = cb.jordan_form(A, backend=backend)
        T = J.transform.to_sympy()
        assert (A * T - T * J.form.to_sympy()).expand().is_zero_matrix and T.det() != 0
        assert cb.charpoly(A, backend=backend).variables == ("x_",)

    def test_symbolic_roots_go_to_sympy(self, backend):
        A = sympy.Matrix([[0, sympy.Symbol("a")], [1, 0]])
        J = cb.jordan_form(A, backend=backend)
        T = J.transform.to_sympy()
        assert (A * T - T * J.form.to_sympy()).expand().is_zero_matrix and T.det() != 0


def test_a_cross_check_shows_the_answer():
    if len(cb.available_backends()) < 2:
        pytest.skip("needs two engines")
    assert "answer: not similar over Q" in str(cb.cross_check(cb.similar, "[1]", "[2]"))
