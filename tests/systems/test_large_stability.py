"""Stability proven by intervals, on matrices with planted eigenvalues."""

import pickle
import sys
from fractions import Fraction
from random import Random

import pytest

import casbridge as cb
from casbridge.algorithms.systems import structure
from casbridge.algorithms.systems.lyapunov import proven_stability

numpy = pytest.importorskip("numpy")


def planted(eigenvalues, seed=0, grade=1):
    """A triangular matrix in a basis of small integers, and in units that grow by ``grade``."""
    n, random = len(eigenvalues), Random(seed)
    above = [[Fraction(random.randint(-9, 9), 97) for _ in range(n)] for _ in range(n)]
    T = cb.Matrix([0] * i + [x] + above[i][i + 1 :] for i, x in enumerate(eigenvalues))
    P = cb.Matrix(
        [(random.randint(-1, 1) + n * (i == j)) * grade**i for j in range(n)] for i in range(n)
    )
    return P @ T @ P.inv()


@pytest.mark.parametrize("grade", [1, 10])
@pytest.mark.parametrize(
    ("discrete", "inside", "edge"), [(False, -1, 0), (True, 0, 1), (True, Fraction(1, 2), -1)]
)
def test_the_side_of_the_edge_is_proven_or_left_open(discrete, inside, edge, grade):
    for digits in (1, 6, 12, 14, 15, 16, 17, 30):
        for side in (1, 0, -1):
            last = edge + Fraction(side, 10**digits) * (inside - edge)
            verdict = proven_stability(planted([inside] * 11 + [last], digits, grade), discrete)
            assert verdict is (side > 0) or (verdict is None and (digits > 6 or not side))


def test_complex_entries_mirrored_eigenvalues_and_a_descriptor():
    i = cb.matrix("[i]")[0, 0]
    assert proven_stability(planted([-1 + 5 * i] * 12), False) is True
    assert proven_stability(planted([i / 2] * 11 + [2 * i]), True) is False
    assert proven_stability(planted([1, -1] * 6), False) is False
    E = planted(range(-12, 0), 1)
    assert proven_stability(E @ planted([-2] * 12), False, E) is True
    assert proven_stability(E @ planted([-2] * 12), True, E) is False
    assert proven_stability(cb.Matrix.identity(12) * cb.Polynomial.variable("a"), False) is None


@pytest.mark.parametrize("shift", [5, 12])
def test_a_float_model_needs_no_poles(monkeypatch, shift):
    monkeypatch.delattr(structure, "poles")
    A, B, C = map(numpy.random.default_rng(0).standard_normal, [(60, 60), (60, 2), (2, 60)])
    A -= shift * numpy.eye(60)
    system = pickle.loads(pickle.dumps(cb.linear_system(A, B, C, floats="binary")))
    assert system.is_stable == (numpy.linalg.eigvals(A).real.max() < 0) == (shift == 12)


def test_a_hidden_mode_does_not_count_and_numpy_is_optional(monkeypatch):
    A = cb.Matrix.direct_sum([planted(range(-12, 0)), cb.Matrix([[1]])])
    plant = A, [[1]] * 12 + [[0]], [[1] * 13]
    assert cb.linear_system(*plant).is_stable
    monkeypatch.setitem(sys.modules, "numpy", None)
    assert proven_stability(A, False) is None
    assert cb.linear_system(*plant).is_stable


def test_the_warning_of_rounding_comes_with_the_poles():
    A = numpy.array(planted([*range(-11, 0), 0]), float)
    system = cb.linear_system(A, [[1]] * 12, [[1] * 12], floats="binary")
    with pytest.warns(UserWarning, match="imaginary axis"):
        system.is_stable  # noqa: B018
