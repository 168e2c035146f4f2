"""The types of exact solutions, generically and at points."""

import dataclasses
import pickle
from random import Random

import pytest
import sympy

import casbridge as cb
from casbridge._input.metrics.arguments import read_metric
from casbridge._selfcheck.spacetime import (
    PETROV_TYPES,
    SEGRE_TYPES,
    canonical_pair,
    hidden_pair,
    metric_with_ricci,
)
from tests.spacetime.solutions import (
    FLUID,
    LISTED,
    MAXWELL,
    RADIATION,
    SOLUTIONS,
    SPHERE,
    SPHERICAL,
    VACUUM,
    static,
    symmetric,
    wave,
)

CARTESIAN = "t x y z"


def types(*args, **options):
    found = cb.classify_metric(*args, **options)
    return found.petrov, found.segre


def as_sympy(solution):
    rows = read_metric(solution.g, solution.coordinates, None, None, None).g
    return sympy.Matrix([[x.to_sympy() for x in row] for row in rows])


def changed(solution, change):
    """The metric in new coordinates; ``change`` gives the old ones in terms of them."""
    axes = sympy.symbols(solution.coordinates)
    old = sympy.Matrix(change(*axes))
    jacobian = old.jacobian(axes)
    return jacobian.T * as_sympy(solution).subs(dict(zip(axes, old)), simultaneous=True) * jacobian


@pytest.mark.parametrize("name", SOLUTIONS)
def test_exact_solutions(backend, name):
    g, coordinates, *expected = SOLUTIONS[name]
    found = cb.classify_metric(g, coordinates, backend=backend)
    assert [found.petrov, found.segre] == expected
    assert backend != "flint" or found.verify()


def test_every_petrov_type_has_a_solution():
    assert {solution.petrov for solution in SOLUTIONS.values()} == set(PETROV_TYPES)


@pytest.mark.parametrize("name", LISTED)
def test_other_signature_and_order(backend, name):
    solution = LISTED[name]
    order = Random(name).sample(range(4), 4)
    g = -as_sympy(solution).extract(order, order)
    axes = [solution.coordinates.split()[k] for k in order]
    assert types(g, axes, backend=backend) == solution[2:]


@pytest.mark.parametrize("name", LISTED)
def test_simple_change_of_coordinates(backend, name):
    solution = LISTED[name]
    g = changed(solution, lambda a, b, c, d: (a + d, b**2, 2 * c, 3 * d))
    assert types(g, solution.coordinates, backend=backend) == solution[2:]


@pytest.mark.parametrize("name", LISTED)
def test_curved_change_of_coordinates(name):
    solution = LISTED[name]
    g = changed(solution, lambda a, b, c, d: (a + b**2 + d, sympy.exp(b), c + a, d + a * b))
    assert types(g, solution.coordinates) == solution[2:]


@pytest.mark.parametrize(
    "name",
    [n if n == "FLRW" else pytest.param(n, marks=pytest.mark.slow) for n in LISTED if n != "Kerr"],
)
def test_dense_change_of_coordinates(name):
    solution = LISTED[name]
    g = changed(solution, lambda a, b, c, d: (2 * a + b + d, b - a + c, c + a + d, d + b - c))
    assert types(g, solution.coordinates) == solution[2:]


@pytest.mark.parametrize(
    "g",
    [
        symmetric(g00="2*M/r - 1", g01="sqrt(2*M/r)", g11="1", g22="r^2", g33="r^2*sin(theta)^2"),
        symmetric(g00="2*M/r - 1", g01="1", g22="r^2", g33="r^2*(1 - cos(2*theta))/2"),
        "diag(-((1 - M/(2*r))/(1 + M/(2*r)))^2, (1 + M/(2*r))^4, (1 + M/(2*r))^4*r^2, "
        "(1 + M/(2*r))^4*r^2*sin(theta)^2)",
        "diag(-1, 2*M/(3/2*(r - t)*sqrt(2*M))^(2/3), (3/2*(r - t)*sqrt(2*M))^(4/3), "
        "(3/2*(r - t)*sqrt(2*M))^(4/3)*sin(theta)^2)",
    ],
    ids=["Painlevé-Gullstrand", "Eddington-Finkelstein", "isotropic", "Lemaître"],
)
def test_schwarzschild_in_other_coordinates(backend, g):
    assert types(g, SPHERICAL, backend=backend) == ("D", VACUUM)


def test_coordinates_whose_hypersurfaces_are_all_null():
    inverse = sympy.ones(4) - sympy.eye(4)
    t = sympy.Symbol("t")
    assert types(inverse.inv() * sympy.exp(t), CARTESIAN) == ("O", RADIATION)
    inverse[0, 1] = inverse[1, 0] = 1 + t**2
    found = cb.classify_metric(inverse.inv(), CARTESIAN, at={"t": 1})
    assert found.petrov != "O" and found.verify()


@pytest.mark.parametrize("name", SEGRE_TYPES)
def test_every_segre_type_of_the_einstein_tensor(backend, name):
    T, g = hidden_pair(*canonical_pair(name, [1, -2, 3, 5], -1), Random(name), 4)
    found = cb.classify_metric(
        metric_with_ricci(T, g), CARTESIAN, dict.fromkeys("txyz", 0), backend=backend
    )
    assert (found.petrov, found.segre, found.degenerate_where) == ("O", name, ())
    assert found.matter


@pytest.mark.parametrize(
    ("name", "matter"),
    [
        ("Schwarzschild", "vacuum"),
        ("de Sitter", "vacuum with a cosmological constant"),
        ("Reissner-Nordström", "non-null electromagnetic field"),
        ("FLRW", "perfect fluid"),
        ("Vaidya", "pure radiation (null dust or a null electromagnetic field)"),
    ],
)
def test_matter(name, matter):
    assert cb.classify_metric(*SOLUTIONS[name][:2]).matter == matter


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Kerr", ["M"]),
        ("de Sitter", []),
        ("Reissner-Nordström", ["Q", "M*r - Q**2"]),
        ("Kerr-Newman", ["Q", "(M*r - Q**2)**2 + (M*a*cos(theta))**2"]),
        ("FLRW", ["a(t)*diff(a(t), t, 2) - diff(a(t), t)**2 - k"]),
        ("Vaidya", ["m(u)", "diff(m(u), u)"]),
        ("Kasner family", ["u", "u + 1", "u - 1", "u + 2", "2*u + 1"]),
    ],
)
def test_degenerate_where(backend, name, expected):
    found = cb.classify_metric(*SOLUTIONS[name][:2], backend=backend).degenerate_where
    wanted = [sympy.sympify(x, {"Q": sympy.Symbol("Q")}).expand() for x in expected]
    assert len(found) == len(wanted)
    assert all(x.to_sympy() in wanted or -x.to_sympy() in wanted for x in found)


def test_types_change_only_where_it_is_announced():
    g = wave("x^3 + (y - 1)*x*y^2")
    generic = cb.classify_metric(g, "u v x y")
    changes = 0
    for x in range(-1, 2):
        for y in (-1, 0, 1, sympy.Rational(2, 3), sympy.Rational(-2, 3)):
            point = {"x": x, "y": y}
            if types(g, "u v x y", at=point) != (generic.petrov, generic.segre):
                changes += 1
                assert any(e.to_sympy().subs(point) == 0 for e in generic.degenerate_where)
    assert changes >= 5


@pytest.mark.parametrize(
    ("name", "at", "expected"),
    [
        ("Reissner-Nordström", "r = Q^2/M", ("O", MAXWELL)),
        ("Reissner-Nordström", {"Q": 0}, ("D", VACUUM)),
        ("Reissner-Nordström", {"r": 4, "Q": 2, "M": 1, "theta": 1}, ("O", MAXWELL)),
        ("Kerr-Newman", "r=Q^2/M, theta=pi/2, M=1", ("O", MAXWELL)),
        ("Kerr-Newman", "r=4, Q=2, M=1, a=1/2, theta=1.5707963268", ("D", MAXWELL)),
        ("Kerr", "r=exp(2), theta=1, M=log(2), a=sqrt(2)", ("D", VACUUM)),
        ("Kerr", "r=3, theta=pi/5, M=1, a=0.5", ("D", VACUUM)),
        ("Kasner family", "u=1, t=2", ("D", VACUUM)),
        ("Kasner family", "u=0", ("O", VACUUM)),
        ("Kasner family", "u=sqrt(2), t=3", ("I", VACUUM)),
        ("Vaidya", {"diff(m(u), u)": 0}, ("D", VACUUM)),
        ("Vaidya", {"m(u)": 0, "u": 1}, ("O", RADIATION)),  # the derivative is still free
        ("FLRW", "t=0", ("O", FLUID)),
        ("Robinson-Trautman II", "m=0", ("III", VACUUM)),
    ],
)
def test_at_a_point(backend, name, at, expected):
    assert types(*SOLUTIONS[name][:2], at=at, backend=backend) == expected


def test_derivatives_come_before_values():
    assert types(wave("x^2 - y^2"), "u v x y", at="x=0, y=0") == ("N", VACUUM)
    assert types(wave("sin(x)"), "u v x y", at="x=pi") == ("O", VACUUM)
    assert types(wave("sin(x)"), "u v x y", at="x=355/113") == ("N", RADIATION)


def test_a_type_that_changes_with_a_sign_is_undecided():
    g = "diag(-f, f, f, f)".replace("f", "(t^2 + x^2)^(-2)*exp(t*x)")
    with pytest.raises(cb.Undecided, match=r"sign of .*choose a point with at="):
        cb.classify_metric(g, CARTESIAN)
    # With Ω = exp(kt + x), the gradient of log Ω is timelike just if k² > 1.
    g = "diag(-f, f, f, f)".replace("f", "exp(k*t + x)")
    with pytest.raises(cb.Undecided, match=r"sign of .*k - 1.*at="):
        cb.classify_metric(g, CARTESIAN)
    assert types(g, CARTESIAN, assume="k > 1") == types(g, CARTESIAN, "k=2") == ("O", FLUID)
    assert types(g, CARTESIAN, assume="0 < k < 1") == ("O", "[(1,11)1]")
    assert types(g, CARTESIAN, "k=1") == ("O", RADIATION)


def test_assumptions_of_sympy_symbols():
    def metric(x):
        return wave(x**3 + sympy.Abs(x) ** 3)

    with pytest.raises(cb.Undecided, match=r"sign of x.* N with .* positive, and O with"):
        cb.classify_metric(metric(sympy.Symbol("x", real=True)), "u v x y")
    x = sympy.Symbol("x", positive=True)
    g = wave(sympy.Abs(x + 1 - sympy.Symbol("a", negative=True), evaluate=False) ** 3 - x**3)
    assert types(g, "u v x y") == ("N", RADIATION)
    with pytest.raises(cb.InputError, match="the assumption x > 0 does not hold"):
        cb.classify_metric(g, "u v x y", at={"x": -1})
    assert types(wave("x^3 + abs(x)^3"), "u v x y", assume=sympy.Symbol("x") < 0) == ("O", VACUUM)


def test_assumptions_of_sympy_functions():
    u, x = sympy.symbols("u x")
    m = sympy.Function("m", positive=True)(u)
    found = cb.classify_metric(wave(m * m.diff(u) * x**2), "u v x y")
    assert [e.to_sympy() for e in found.degenerate_where] == [m.diff(u)]


@pytest.mark.parametrize(
    ("g", "at", "message"),
    [
        ("[-1 r 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1]", None, "not symmetric: row 1, column 2"),
        ("[-1 r 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1]", "r=0", "not symmetric"),
        ("diag(-1, 1, 1, sin(r)^2 + cos(r)^2 - 1)", None, "degenerate"),
        (f"diag(1 - 2*M/r, 1/(1 - 2*M/r), {SPHERE})", None, "not Lorentzian"),
        ("diag(-1, -exp(r), 1, 1 + t^2)", None, "not Lorentzian"),
        ("diag(r^2 - r + 1, 1, 1, 2 + sin(theta))", None, "not Lorentzian"),
        ("diag(-r, 1, 1, 1)", "r=-1", "not Lorentzian at this point"),
        ("diag(-cos(r), 1, 1, 1)", "r=2", "not Lorentzian at this point"),
        (static("1 - 2*M/r"), "r=2*M", r"singular at this point: it divides by -2\*M/r \+ 1"),
        (static("1 - 2*M/r"), "r=0", "singular at this point: it divides by r"),
        (static("1 - 2*M/r"), "theta=pi", "degenerate at this point"),
        ("diag(-1, 1 + sqrt(t), 1, 1)", "t=0", "singular at this point"),  # in its derivative
        ("diag(-1, log(t), 1, 1)", "t=-1", "no real value, as t is negative"),
        ("diag(-1, sqrt(-1 - t^2), 1, 1)", None, "no real value"),
        ("diag(-1, 1/(t - t), 1, 1)", None, "singular: it divides by"),
    ],
)
def test_bad_metrics(g, at, message):
    with pytest.raises(cb.InputError, match=message):
        cb.classify_metric(g, SPHERICAL, at)


def test_no_answer_without_a_lorentzian_point():
    motzkin = "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1"  # never negative, and no sum of squares
    with pytest.raises((cb.Undecided, cb.InputError), match="Lorentzian"):
        cb.classify_metric(f"diag({motzkin}, 1, 1, 1)", CARTESIAN)


def test_verify_can_fail():
    found = cb.classify_metric(*SOLUTIONS["Reissner-Nordström"][:2])
    assert pickle.loads(pickle.dumps(found)) == found
    assert pickle.loads(pickle.dumps(found)).verify()
    for change in {"petrov": "II"}, {"petrov": "O"}, {"segre": "[1,1(11)]"}, {"segre": VACUUM}:
        assert not dataclasses.replace(found, **change).verify()


def test_cross_check():
    check = cb.cross_check(cb.classify_metric, *SOLUTIONS["Vaidya"][:2])
    assert check.agree and check.value.generic_in == ("m", "r", "theta", "u")


def test_kasner_with_thirteenth_roots_verifies():
    found = cb.classify_metric("diag(-1, t^(-6/13), t^(8/13), t^(24/13))", "t x y z")
    assert (found.petrov, found.matter) == ("I", "vacuum") and found.verify()
