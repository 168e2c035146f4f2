"""The warning that rounding may have split a multiple eigenvalue or hidden a cancellation."""

import warnings
from fractions import Fraction

import mpmath
import numpy
import pytest

import casbridge as cb
from casbridge._declaring.rounding import warn_of_close_eigenvalues, warn_of_close_values
from casbridge._input.reader import Reader


def warning(*matrices, floats="decimal", metric=None):
    reader = Reader(floats)
    with warnings.catch_warnings(record=True, action="always") as caught:
        g = None if metric is None else reader.square(metric)
        warn_of_close_eigenvalues(reader, *map(reader.square, matrices), metric=g)
    assert len(caught) <= 1 and all(w.category is cb.CasbridgeWarning for w in caught)
    return str(caught[0].message) if caught else None


def disguised(J, seed=0):
    P = numpy.random.default_rng(seed).standard_normal(numpy.shape(J))
    return P @ J @ numpy.linalg.inv(P)


@pytest.mark.parametrize("floats", ["decimal", "binary", "rational"])
@pytest.mark.parametrize("size", [2, 3, 5])
@pytest.mark.parametrize("defective", [0, 1])
def test_a_split_eigenvalue_is_shown(floats, size, defective):
    J = numpy.diag([2.0] * size + [7.0]) + numpy.diag([defective] * (size - 1) + [0], 1)
    shown = warning(disguised(J, size), floats=floats).partition("the eigenvalues ")[2]
    values = shown.partition(". The")[0].split(", ")
    assert len(set(values)) == size
    assert all(abs(complex(v.replace(" ", "").replace("i", "j")) - 2) < 0.01 for v in values)


@pytest.mark.parametrize(
    ("A", "floats"),
    [
        ([[0.3, 1], [0, 0.1 + 0.2]], "decimal"),
        ([[0.3, 0.1], [-0.1, 0.1]], "binary"),
        ([[1, 1], [0.1 + 0.2 - 0.3, 1]], "decimal"),
        (disguised(numpy.array([[1j, 1], [0, 1j]])), "decimal"),
        (disguised(numpy.array([[1, 1], [0, 1]])).astype("f4"), "decimal"),
        (disguised(numpy.array([[1, 1], [0, 1]])) * 1e-100, "decimal"),
        (numpy.round(disguised(numpy.array([[1, 1], [0, 1]])), 13), "decimal"),
        ("[0.3333333333333333 1; -0.1111111111111111 1]", "decimal"),
    ],
)
def test_each_kind_of_rounding_is_seen(A, floats):
    assert "multiple eigenvalue" in warning(A, floats=floats)


@pytest.mark.parametrize(
    ("A", "floats"),
    [
        (numpy.random.default_rng(1).standard_normal((30, 30)), "decimal"),
        (disguised(numpy.diag([1, 1 + 1e-6, 3])), "binary"),
        (numpy.diag([1e10 / 3, 1e-8 / 3, 2e-8 / 3]), "decimal"),
        ([[1 / 3, 1], [0, 1 / 3 + 1e-9]], "decimal"),
        ([[1 / 3, 1], [0, 1 / 3]], "decimal"),
        ([[1 / 3, 1], [-1 / 9, 1]], "rational"),
        ([[1, 1], [0, 1.00000000001]], "decimal"),
        ([[1, 1 / 3], [0, 1 + Fraction(1, 10**40)]], "decimal"),
        ([["a", 1 / 3], [0, "a"]], "decimal"),
    ],
)
def test_what_rounding_cannot_explain_gets_no_warning(A, floats):
    assert warning(A, floats=floats) is None


def test_the_precision_of_the_float_counts():
    with mpmath.workdps(50):
        third = mpmath.mpf(1) / 3
        apart, close = ([[third, 1], [0, third + mpmath.mpf(10) ** -k]] for k in (30, 50))
    assert warning(apart) is None
    assert warning(close)


def test_two_matrices_and_a_metric():
    D = numpy.diag([1.0, 2.0])
    assert warning(disguised(D), D)
    assert warning(disguised(D), D + 1.5) is None
    g = numpy.array([[3.0, 1], [1, -7]])
    assert warning(g / 3, metric=g)
    assert warning(g @ D / 3, metric=g) is None


def test_a_pole_and_a_zero():
    def check(text):
        reader = Reader("decimal")
        warn_of_close_values(
            reader, lambda r: {"pole": [r.denominator], "zero": [r.numerator]}, reader.scalar(text)
        )

    with pytest.warns(cb.CasbridgeWarning, match=r"pole -0.3333.* zero -0.3333.*cancellation"):
        check("(s + 0.3333333333333333)/(3s^2 + 7s + 2)")
    with warnings.catch_warnings(action="error"):
        check("(s + 0.3333333333333333)/(s^2 + 7s + 2)")
