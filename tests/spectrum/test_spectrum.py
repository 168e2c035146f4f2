import pickle
from random import Random

import pytest
import sympy

import casbridge as cb
from casbridge._selfcheck.polynomial import X, Y, Z, hidden
from tests.spectrum.support import at
from tests.support import entry

each_method = pytest.mark.parametrize("method", ["auto", "linearization"])


def dense(random, degree):
    exponents = ((i, j) for i in range(degree + 1) for j in range(degree + 1 - i))
    return cb.Polynomial("xy", {e: random.randint(-9, 9) or 1 for e in exponents})


def generic(m, n, degree=1, seed=0):
    random = Random(seed)
    return cb.Matrix([dense(random, degree) for _ in range(n)] for _ in range(m))


def places(found):
    return [point.coordinates for point in found.singular]


def assert_confirmed(F, points):
    for point in points:
        assert point.kernel.shape == (F.shape[1], 1) and any(map(any, point.kernel))
        assert not any(map(any, at(F, "xy", point.coordinates) @ point.kernel))


@pytest.mark.parametrize("n", [1, 2, 3, 5])
def test_a_generic_linear_pencil_has_its_points(backend, n):
    F = generic(n + 1, n)
    found = cb.spectrum(F, "x, y", backend=backend)
    assert (found.rank, found.regular, len(set(places(found)))) == (n, (), n * (n + 1) // 2)
    assert all(point.rank == n - 1 and point.isolated for point in found.singular)
    assert_confirmed(F, found.singular[:: 1 if n < 5 else 14])
    assert found == cb.spectrum(F, "x, y", "linearization") == cb.spectrum(F.T, "x, y")


def degrees_five_and_six(method, backend, step):
    random = Random(56)
    f, g = dense(random, 5), dense(random, 6)
    found = cb.common_zeros([f, g], "x, y", method, backend=backend)
    assert len(set(places(found))) == 30
    assert all(f(*point) == g(*point) == 0 for point in places(found)[::step])
    for x, y in (map(complex, point) for point in places(found)):
        assert abs(complex(f.to_sympy().subs({"x": x, "y": y}))) < 1e-6


def test_degrees_five_and_six_meet_in_thirty_points():
    degrees_five_and_six("auto", "auto", 29)


@pytest.mark.slow
@each_method
def test_each_of_the_thirty_points(backend, method):
    degrees_five_and_six(method, backend, 1)


@pytest.mark.slow
def test_each_point_of_larger_pencils():
    for n in (5, 6):
        assert_confirmed(F := generic(n + 1, n), cb.spectrum(F).singular)
    F = generic(9, 8)
    assert cb.spectrum(F) == cb.spectrum(F, method="linearization")
    assert len(cb.spectrum(generic(21, 20)).singular) == 210


def test_coordinates_of_high_degree_know_their_own_polynomials():
    found = cb.spectrum(generic(6, 5), "x, y")
    swapped = cb.spectrum(generic(6, 5), "y, x")
    assert {point[::-1] for point in places(swapped)} == set(places(found))
    y = found.singular[0].coordinates[1]
    assert y.minpoly == (y + 0).minpoly  # the sum has to compute it
    assert pickle.loads(pickle.dumps(found)) == found


@each_method
@pytest.mark.parametrize(
    ("F", "rank", "regular", "points"),
    [
        ("[0 0; 0 0; 0 0]", 0, {}, []),
        ("[1 2; 2 4]", 1, {}, []),
        ("[(x-1)^2*y*(x^2+y^2)]", 1, {"x-1": 2, "y": 1, "x^2+y^2": 1}, []),
        ("[y^2-2 0; 0 y]", 2, {"y": 1, "y^2-2": 1}, []),
        ("[x*y-1; x]", 1, {}, []),
        ("[x^2 x*y]", 1, {"x": 1}, [(0, 0, 0, False)]),
        ("[x*y-x; x*y-y]", 1, {}, [(0, 0, 0, True), (1, 1, 0, True)]),
        ("[x 0; y x; 0 y]", 2, {}, [(0, 0, 0, True)]),
        ("[x^2 x*y; x*y y^2]", 1, {}, [(0, 0, 0, True)]),
        ("[x y 0; 0 0 x; 0 0 y]", 2, {}, [(0, 0, 0, True)]),
        ("[x^2-x x*y; x*y-y y^2]", 1, {}, [(0, 0, 0, True), (1, 0, 0, True)]),
        ("[x y 0; 0 0 x-y]", 2, {"x-y": 1}, [(0, 0, 0, False)]),
    ],
)
def test_small_cases(backend, method, F, rank, regular, points):
    found = cb.spectrum(F, "x y", method, backend=backend)
    assert (found.rank, found.residual) == (rank, ())
    assert dict(found.regular) == {entry(f): k for f, k in regular.items()}
    assert [(*p.coordinates, p.rank, p.isolated) for p in found.singular] == points


@each_method
@pytest.mark.parametrize("engine", ["auto", "sympy"])
def test_gaussian_entries(engine, method):
    F = hidden(cb.matrix("[x^2+y^2 0; 0 x-i; 0 y^2-i]"), Random(0), (1, entry("i"), X), 2)
    found = cb.spectrum(F, "x, y", method, backend=engine)
    assert dict(found.regular) == {entry("x+i*y"): 1, entry("x-i*y"): 1}
    assert [(x, y * y) for x, y in places(found)] == [(entry("i"), entry("i"))] * 2
    assert found == cb.spectrum(F, "x, y")


def test_combinations_stand_in_for_many_minors(backend):
    """7×3 has 35 minors, and 13 Wronskians. One point is on the curve, and one off it."""
    F = cb.Matrix([*cb.matrix("[x*(x-2) 0 0; x*y 0 0; 0 x 0; 0 y-1 0; 0 0 1]"), [0] * 3, [0] * 3])
    found = cb.spectrum(hidden(F, Random(3), (1, -1, 2)), backend=backend)
    assert found.regular == ((X, 1),)
    assert [(p.coordinates, p.isolated) for p in found.singular] == [
        ((0, 1), False),
        ((2, 0), True),
    ]


def test_many_multiple_points_and_shared_coordinates():
    f, g = generic(2, 1, 3).T.tolist()[0]
    assert cb.common_zeros([f * f, f * g, g * g]) == cb.common_zeros([f, g])
    mirrored = cb.common_zeros([f(X, Y * Y), g(X, Y * Y)])
    assert len(set(mirrored.singular)) == 18
    assert {x for x, _ in places(mirrored)} == {x for x, _ in places(cb.common_zeros([f, g]))}


def test_ways_to_give_a_system():
    x, y = sympy.symbols("x y", real=True)
    expected = cb.common_zeros(["x^2 - 2", "y - x"], ["x", "y"])
    assert places(expected) == [(entry("-sqrt(2)"),) * 2, (entry("sqrt(2)"),) * 2]
    column = sympy.Matrix([x**2 - 2, y - x])
    for system in ("x^2 - 2, y - x", "x^2-2\ny-x\n", "[x^2-2 y-x]", column, list(column)):
        assert cb.common_zeros(system, (x, y)) == expected
    assert cb.common_zeros(x * y, "x y").regular[0][0].to_sympy() == x
    assert places(cb.common_zeros(["i - 1", "I + i"], "i, I")) == [(1, -1)]
    assert dict(cb.common_zeros(["t^3 - t", "t^2 - t"]).regular) == {entry("t"): 1, entry("t-1"): 1}


@pytest.mark.parametrize(
    ("F", "points", "residual"),
    [
        ("[x*z-1 y-z z^2-4]", [("-1/2", -2, -2), ("1/2", 2, 2)], []),
        ("[x y z; 1 x y]", [], ["y^2-x*z", "x*y-z", "x^2-y"]),
        ("[x^2 x*y y^2 y*z]", [], ["y", "x"]),
        ("[x*y y*z x*z]", [], ["y*z", "x*z", "x*y"]),
        ("[z z*(x-1) 0; 0 0 z; 0 0 x*y]", [], ["z", "x*y"]),
        ("[x*(x-1) x*y x*z y*(x-1) y^2 y*z]", [(1, 0, 0)], ["y", "x"]),
    ],
)
def test_three_variables(backend, F, points, residual):
    found = cb.spectrum(hidden(cb.matrix(F), Random(0), (1, -1, Z), 2), "x y z", backend=backend)
    assert places(found) == [tuple(map(entry, point)) for point in points]
    assert list(found.residual) == list(map(entry, residual))


def test_a_generic_pencil_of_polynomial_matrices_has_its_points():
    F = generic(4, 2) + generic(4, 2, seed=1) * Z
    points = cb.spectrum(F, "x y z").singular
    assert len(set(points)) == 12  # the coefficient of h³ in (1 + a + b)⁴, on P² × P¹
    assert not any(map(any, at(F, "xyz", points[0].coordinates) @ points[0].kernel))


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (cb.spectrum, ["[x a]", "x, y"], "F, row 1, column 2: the symbol a is not among"),
        (cb.spectrum, ["[x 1/y]", "x, y"], "1/y is not a polynomial"),
        (cb.spectrum, ["[x]", "x, x"], "named twice"),
        (cb.spectrum, ["[x]", ["x+1"]], "not the name of a variable"),
        (cb.spectrum, ["[x]", {"x", "y"}], "not a set"),
        (cb.spectrum, ["[x]", ""], "variables is empty"),
        (cb.spectrum, ["[a b c d]"], "at most 3 variables"),
        (cb.spectrum, ["[x]", "x", "fast"], "method must be one of"),
        (cb.common_zeros, [[]], "at least one polynomial"),
        (cb.common_zeros, [["x", "1/x"]], "polynomial 2: 1/x"),
        (cb.common_zeros, ["[x y; 1 x]"], "one row or one column"),
        (cb.zeros_and_poles, [("[1 x]", "[x y; x y]")], "T is singular"),
        (cb.zeros_and_poles, [("[1 x]", "[x]")], "T must be 2×2"),
        (cb.zeros_and_poles, [("[1/x]", "[x]")], "S, row 1, column 1"),
        (cb.linearize, ["[x y]", "z", "x y"], "lead is z"),
        (cb.linearize, ["[x]", "x"], "needs a second variable"),
        (cb.linearize, ["[0]", "x", "x y"], "F is zero"),
    ],
)
def test_bad_input(function, arguments, message):
    with pytest.raises(cb.InputError, match=message):
        function(*arguments)


def test_linearization_in_three_variables_names_what_works():
    with pytest.raises(cb.Unsupported, match='method="auto"'):
        cb.spectrum("[x y z]", method="linearization")
