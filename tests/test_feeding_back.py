"""Every matrix and number that a function gives is good input again."""

import pickle
from collections.abc import Mapping
from fractions import Fraction
from random import Random

import mpmath
import pytest

import casbridge as cb
from casbridge.algorithms.layout import details
from casbridge.algorithms.results import Result
from casbridge.backends.values import Element
from tests.support import COMMANDS

pytestmark = pytest.mark.filterwarnings("ignore::casbridge.CasbridgeWarning")


def table(random, rows, columns, entries=range(-3, 4)):
    return cb.matrix([[random.choice(entries) for _ in range(columns)] for _ in range(rows)])


def square(random):
    kinds = [range(-3, 4), [0, 1, -1, 2, "i", "1+i"], [0, 1, -1, 2, "sqrt(2)"], [0, 1, 2, -1, "a"]]
    return table(random, 3, 3, random.choice(kinds))


def regular(random, order=3, entries=(0, 1, -1, 2, 3, "i")):
    return next(A for A in iter(lambda: table(random, order, order, entries), None) if A.det())


def integer(random, order=2):
    return regular(random, order, range(-4, 5))


def unitoid(random):
    P = regular(random)
    return P.H @ cb.matrix([[1, 0, 0], [0, "1+2i", 0], [0, 0, f"-1-{random.randint(1, 5)}i"]]) @ P


def symmetric(random):
    return (A := integer(random, 3)) + A.T


def polynomial(random, rows=2, columns=3, entries=(1, -2, "x", "x+1", "x^2-2", "2*x-3")):
    return table(random, rows, columns, entries)


def bivariate(random):
    return polynomial(random, 2, 3, (1, "x", "y", "x+y-1", "x-2*y", "y+3", "x+2"))


def plant(random):
    return [integer(random, 3), table(random, 3, 1, [1, 2]), table(random, 1, 3, [1, -1, 3]), [[0]]]


def conjugate(random, A):
    P = cb.matrix([[1, random.randint(1, 4)], [0, 1]]) @ cb.matrix([[1, 0], [2, 1]])
    return [A, P @ A @ P.inv()]


def pencil(random):
    return [table(random, 3, 3), table(random, 3, 3)]


INPUTS = {
    **dict.fromkeys(
        [
            "segre",
            "jordan_form",
            "frobenius_form",
            "charpoly",
            "minpoly",
            "invariant_factors",
            "eigensystem",
        ],
        lambda r: [square(r)],
    ),
    **dict.fromkeys(
        ["congruence_form", "regularize", "cosquare", "toeplitz_parts"], lambda r: [regular(r)]
    ),
    **dict.fromkeys(
        [
            "integer_canonical_form",
            "integer_invariants",
            "smith_form",
            "matrix_exp",
            "matrix_power",
        ],
        lambda r: [integer(r)],
    ),
    **dict.fromkeys(
        [
            "null_basis",
            "delta_w",
            "nabla_v",
            "trapezoidal_form",
            "smith_mcmillan",
            "eigenstructure",
        ],
        lambda r: [polynomial(r)],
    ),
    **dict.fromkeys(["congruence_diagonal", "quadratic_invariants"], lambda r: [symmetric(r)]),
    **dict.fromkeys(["similar", "intertwiners"], lambda r: conjugate(r, integer(r))),
    **dict.fromkeys(["null_space", "echelon_form", "pseudoinverse"], lambda r: [square(r)[:2]]),
    "singular_values": lambda r: [integer(r)],
    "solve": lambda r: [square(r)[:2], table(r, 2, 1)],
    "sylvester": lambda r: [square(r), integer(r), table(r, 3, 2)],
    "lyapunov": lambda r: [regular(r), symmetric(r)],
    "eigenvalue_series": lambda r: [integer(r) + cb.matrix("[h 1; 0 0]"), "h"],
    "matrix_function": lambda r: [integer(r), "cos(t*x)"],
    "congruent": lambda r: [(S := symmetric(r)), (P := integer(r, 3)).T @ S @ P],
    "simultaneously_similar": lambda r: [pair := [integer(r), integer(r)], [X.T for X in pair]],
    "unitarily_similar": lambda r: [A := regular(r, 2), A.T],
    "canonical_angles": lambda r: [unitoid(r)],
    "integer_classes": lambda r: [f"x^2 + {r.randint(2, 40)}"],
    "integer_centralizer": lambda r: [[[0, r.choice([2, 3, 7, 10])], [1, 0]]],
    "eigenvalues": lambda r: [polynomial(r, 2, 2), "x"],
    "kronecker": pencil,
    "strictly_equivalent": lambda r: [pair := pencil(r), [X * 2 for X in pair]],
    "linear_system": plant,
    "spectrum": lambda r: [bivariate(r), "x y"],
    "linearize": lambda r: [bivariate(r), "x", "x y"],
    "common_zeros": lambda r: [[f"x^2 + y - {r.randint(1, 9)}", "y^2 - x - 1"], "x y"],
    "zeros_and_poles": lambda r: [polynomial(r, 2, 2, ("1/x", "x+1", "x/(x^2+2)", 1, "1/(x-3)"))],
    "cases": lambda r: ["rank", integer(r) + integer(r) * cb.matrix("[t]")[0, 0]],
    **dict.fromkeys(
        ["stability", "is_diagonalizable", "count_real_eigenvalues"], lambda r: [integer(r)]
    ),
    "degeneracies": lambda r: [integer(r) + integer(r) * cb.matrix("[t]")[0, 0]],
    "multiparameter_eigenvalues": lambda r: [
        [[["x", r.randint(1, 5)], [1, "y"]], [["x+y", 1], [r.randint(1, 5), "x-1"]]],
        "x y",
    ],
}
# These give only types, counts and truth values, or formulas that the spacetimes' tests read back.
OTHERS = {
    "genus",
    *["classify", "classify_metric", "continued_fraction", "inertia", "is_unitoid", "petrov_type"],
    *["rank", "represent", "sector_test", "segre_type", "spacetime"],
}


def values_in(x):
    if isinstance(x, Result):
        x = details(x, witnesses=True)
    if isinstance(x, cb.Matrix | Element):
        yield x
    elif isinstance(x, Mapping | list | tuple):
        for part in x.values() if isinstance(x, Mapping) else x:
            yield from values_in(part)


def assert_good_input(x):
    assert pickle.loads(pickle.dumps(x)) == x
    if not isinstance(x, cb.Matrix):
        assert cb.matrix([[str(x)]])[0, 0] == x
        assert cb.segre([[x, 1], [0, x]]).blocks == ((x, (2,)),)
        assert str(cb.segre([[x, 1], [0, x + Fraction(1, 10**30)]])) == "[(1)(1)]"
    elif 0 not in x.shape:
        assert cb.matrix(str(x)) == cb.matrix(repr(x)) == x
        assert x.rank() == x.T.rank()
        if x.shape[0] == x.shape[1]:
            assert cb.similar(x, x.T) and not cb.similar(x, x + x**0)


def test_every_function_is_listed():
    assert {c.function.__name__.lstrip("_") for c in COMMANDS.values()} <= {*INPUTS, *OTHERS}


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 8))]
)
@pytest.mark.parametrize("name", sorted(INPUTS))
def test_results_are_good_input(name, seed):
    result = getattr(cb, name)(*INPUTS[name](Random(f"{name}{seed}")))
    for x in list(values_in(result))[:8]:
        assert_good_input(x)


@pytest.mark.parametrize("seed", range(4))
def test_a_canonical_form_is_its_own(seed):
    A, C, Z = square(Random(seed)), regular(Random(seed)), integer(Random(seed))
    for reduce in (cb.jordan_form, cb.frobenius_form):
        form = reduce(A).form
        assert cb.similar(A, form).verify() and cb.similar(form, A) and reduce(form).form == form
    for kind in ("star", "transpose"):
        form = cb.congruence_form(C, kind=kind).form
        assert cb.congruent(C, form, kind=kind) and cb.congruence_form(form, kind=kind).form == form
    form = cb.integer_canonical_form(Z).form
    assert cb.similar(Z, form, over="ZZ") and cb.integer_canonical_form(form).form == form


def test_values_stay_exact_inside_sympy():
    import sympy

    form, a = cb.jordan_form("[1 1; 1 0]").form, sympy.Symbol("a")
    golden = (1 + sympy.sqrt(5)) / 2
    assert sympy.Matrix(form.tolist()) == sympy.diag(1 - golden, golden)
    assert a * form[1, 1] == a * golden and sympy.Matrix(cb.matrix("[1/a]"))[0] == 1 / a
    assert form[1, 1] == sympy.sqrt(golden + 1) and form[1, 1] != sympy.sqrt(golden)
    assert cb.matrix("[a^2 - 1]")[0, 0] == (a - 1) * (a + 1)
    digits = cb.matrix_exp("[1+i]").at(1, 40)
    assert abs(sympy.Matrix(digits)[0] - sympy.exp(1 + sympy.I).evalf(50)) < 1e-38
    with mpmath.workdps(50):
        assert abs(mpmath.matrix(digits)[0] - mpmath.exp(1 + 1j)) < 1e-38


def test_closed_forms_and_their_rounded_values():
    flow = cb.matrix_exp("[0 1; -1 0]")
    assert cb.matrix(flow) == cb.matrix("[cos(t) sin(t); -sin(t) cos(t)]")
    assert cb.matrix(cb.matrix_exp("[1 2; 3 4]", 1)).det() == cb.matrix("[exp(5)]")[0, 0]
    with pytest.raises(cb.InputError, match=r"row 1, column 1.*floats="):
        cb.matrix(flow.at(1, 3))
    assert cb.matrix(flow.at(1, 3), floats="decimal") == cb.matrix("[0.54 0.841; -0.841 0.54]")
    third = cb.matrix_power("[3*i]").at(-1)
    assert cb.matrix(third, floats="rational") == cb.matrix("[-i/3]")
    with pytest.raises(cb.InputError, match=r"Reduction; give its \.form"):
        cb.segre(cb.jordan_form("[1]"))


def test_curvature():
    """De Sitter space has G = -3·g."""
    found = cb.spacetime("-dt^2 + exp(2*t)*(dx^2 + dy^2 + dz^2)")
    assert cb.matrix(found.einstein) == cb.matrix(found.metric) * -3


def test_constants_become_floats():
    import math

    values = [x for x, _ in cb.segre("[pi 1; 1 0]").blocks]
    true = [(math.pi + sign * math.hypot(math.pi, 2)) / 2 for sign in (-1, 1)]
    assert list(map(float, values)) == pytest.approx(true)
    small, imaginary, symbolic = cb.matrix("[pi*exp(-600), i/pi, a*pi]").tolist()[0]
    assert float(small) == pytest.approx(math.pi * math.exp(-600), abs=0, rel=1e-12)
    assert complex(imaginary) == pytest.approx(1j / math.pi)
    barely = cb.matrix("[pi + i*exp(-700)]")[0, 0]
    for x, cause in [
        (imaginary, "not real"),
        (barely, "not real"),
        (symbolic, "until a has a value"),
    ]:
        with pytest.raises(TypeError, match=cause):
            float(x)
