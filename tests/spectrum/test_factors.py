"""Linearization's steps, free null bases, and coprime fractions."""

from itertools import combinations

import pytest
import sympy

import casbridge as cb
from tests.spectrum.test_spectrum import generic, places
from tests.support import entry


@pytest.mark.parametrize(("lead", "order"), [("x", "x, y"), ("y", "y, x")])
def test_the_steps_satisfy_the_papers_equations(backend, lead, order):
    F = cb.matrix("[x^2-y 1; y x; 1 x*y-3]")
    steps = cb.linearize(F, lead, backend=backend)
    powers = reversed(range(steps.F1.shape[1] // 2))
    stack = cb.Matrix(row for k in powers for row in cb.Matrix.identity(2) * entry(lead) ** k)
    assert steps.F1 @ stack == F == steps.matrix
    for before, after in zip(steps.consistent, steps.consistent[1:]):
        assert before.B @ after.A == before.A @ after.B
        assert after.A.shape[1] <= after.A.shape[0] == before.A.shape[1]
    assert set(steps.points) == set(places(cb.spectrum(F, order))) != set()
    pencil = steps.hereditary[0]
    ((value, _),) = pencil.points
    assert cb.null_basis(pencil.A - pencil.B * value).shape[1] == 1
    assert steps == cb.linearize(F, lead)


def test_lines_transposes_and_null_spaces(backend):
    steps = cb.linearize("[y*(x-1) y*(y-2)]", "x", backend=backend)
    assert steps.transposed
    assert [(p.value, p.line, p.points) for p in steps.hereditary] == [
        (0, True, ()),
        (2, False, ((1, 2),)),
    ]
    F = cb.matrix("[x; y-1]") @ cb.matrix("[1 x+y]")
    steps = cb.linearize(F, "x", backend=backend)
    assert steps.matrix @ steps.cofactor == F and steps.points == ((0, 1),)


@pytest.mark.parametrize(
    "F",
    [
        "[x y]",
        "[x y 1+x*y]",
        "[x^2 x*y y^2]",
        "[x y 0 0; 0 x y x-1]",
        generic(1, 3, 2),
        generic(2, 4),
    ],
)
def test_the_null_basis_is_free(backend, F):
    """A basis over the fractions is one of the module just when its maximal minors are coprime."""
    F = cb.matrix(F)
    N = cb.null_basis(F, backend=backend)
    n, k = N.shape
    assert k == n - F.shape[0] and not any(map(any, F @ N))
    rows = [[sympy.Poly(f, *sympy.symbols("x y")) for f in row] for row in N.to_sympy().tolist()]
    minors = (
        [r[0] for r in rows]
        if k == 1
        else [a * d - b * c for (a, b), (c, d) in combinations(rows, 2)]
    )
    assert sympy.gcd_list([minor.as_expr() for minor in minors]).is_number
    assert N == cb.null_basis(F)


@pytest.mark.parametrize(
    ("R", "zeros", "poles", "zero_points"),
    [
        ("[x/y]", {"x": 1}, {"y": 1}, []),
        ("[1/y 1/y]", {}, {"y": 1}, []),
        ("[1/y 0; 0 x/y]", {"x": 1}, {"y": 2}, []),
        ([["(x-1)/(x+y)"], ["y/(x+y)"]], {}, {"x+y": 1}, [(1, 0)]),
        ("[0 0]", {}, {}, []),
        (("[x*y x]", "[y 1; 0 x-y]"), {"x": 1}, {}, []),
    ],
)
def test_zeros_and_poles(backend, R, zeros, poles, zero_points):
    found = cb.zeros_and_poles(R, "x, y", backend=backend)
    assert dict(found.zeros.regular) == {entry(f): k for f, k in zeros.items()}
    assert dict(found.poles.regular) == {entry(f): k for f, k in poles.items()}
    assert places(found.zeros) == zero_points
