"""A sign that is claimed must be the sign at every point."""

from random import Random

import pytest
import sympy

import casbridge as cb


def proven_sign(formula, assume=None):
    """With g = diag(-1, 1, 1, 1) this tensor has real eigenvalues just if the formula is positive:
    its discriminant is 4·formula."""
    T = f"[0, ({formula}) - 1, 0, 0; ({formula}) - 1, 2*({formula}) + 2, 0, 0; 0,0,0,0; 0,0,0,0]"
    try:
        found = cb.segre_type(T, "diag(-1, 1, 1, 1)", assume=assume)
    except cb.Undecided:
        return 0
    return {"[1,1(11)]": 1, "[ZZ(11)]": -1}[found]


@pytest.mark.parametrize(
    ("formula", "assume", "sign"),
    [
        ("r^2 + a^2*cos(t)^2", None, 1),
        ("-exp(x) - sqrt(y)", None, -1),
        ("x^4 - x + 1", None, 1),
        ("x^2 - x*y + y^2 + z^2 - z + 1", None, 1),
        ("2 + sin(x) - cos(x)", None, 1),
        ("1 + 2*sin(x)*cos(x)", None, 1),
        ("1 + x - 2*sqrt(x)", None, 1),
        ("cosh(x) - 1/2", None, 1),
        ("x^2 + pi - 3", None, 1),
        ("exp(1) - 3", None, -1),
        ("r - M", "r > 2*M, M > 0", 1),
        ("r^2 - a*M", "0 < a < M < r", 1),
        ("sin(x) + cos(x)^2", "sin(x) > 0", 1),
        ("x^2 + pi - 4", None, 0),
        ("x^4 - 2*x + 1/2", None, 0),
        ("1 + sin(x) - cos(x)", None, 0),
        ("1 - sqrt(x)", None, 0),
        ("log(1 + x^2) - 1", None, 0),
        ("r - M", "r > 2*M", 0),
        ("r - 3*M", "r > 2*M, M > 0", 0),
        ("x - 10^9", "x > 0", 0),
        ("diff(f(x), x)", "f(x) > 0", 0),
    ],
)
def test_signs(formula, assume, sign):
    assert proven_sign(formula, assume) == sign


@pytest.mark.parametrize("count", [20, pytest.param(500, marks=pytest.mark.slow)])
def test_claimed_signs_hold_at_random_points(count):
    x, y = sympy.symbols("x y")
    atoms = [1, 1, x, y, x - y, sympy.sin(x), sympy.cos(x), sympy.sqrt(y - 1), sympy.exp(y)]
    claims = 0
    for seed in range(count):
        random = Random(seed)
        squares = [(random.choice(atoms) - random.choice(atoms)) ** 2 for _ in range(2)]
        formula = sum(squares) + random.choice(atoms) * random.choice(atoms) + x**2 * y + 1
        if sign := proven_sign(str(formula.expand()), "y > 1, x + y > 0"):
            claims += 1
            value = sympy.lambdify((x, y), formula, "math")
            for _ in range(200):
                b = 1 + 4 * random.random() ** 3
                assert sign * value(random.uniform(-b, 5), b) > -1e-9, formula
    assert claims >= count // 10
