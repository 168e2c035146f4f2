import pickle
from fractions import Fraction
from random import Random

import mpmath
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

t, n = sympy.symbols("t n")
slow = pytest.mark.slow


def planted(seed, order):
    """Blocks at rational, quadratic and cubic eigenvalues, real and not, zero among them."""
    random, blocks = Random(seed), []
    factors = [[0], [1], [-2], [Fraction(1, 2)], [1, 0], [5, 2], [-1, -1], [-1, -1, 0]]
    while left := order - sum(map(len, blocks)):
        f = random.choice([f for f in factors if len(f) <= left])
        blocks.append(companion_block(f, random.randint(1, min(3, left // len(f)))))
    return scrambled(direct_sum(*blocks), random, steps=3 * order)


def sweep(quick, orders):
    cases = [
        (f"{name}-{order}", make(order))
        for order in orders
        for name, make in [
            ("planted", lambda order: planted(order, order)),
            ("dense", lambda order: random_rows(Random(order), order, bound=4)),
        ]
    ]
    return [pytest.param(A, id=name, marks=[] if len(A) in quick else slow) for name, A in cases]


def as_mpmath(rows):
    return mpmath.matrix([[mpmath.mpc(str(x.real), str(x.imag)) for x in row] for row in rows])


def evaluated(expression, point):
    """With each root replaced by its digits first, which spares SymPy finding them each time."""
    roots = {root: root.eval_approx(60) for root in expression.atoms(sympy.CRootOf)}
    return mpmath.matrix(expression.xreplace({**roots, **point}).evalf(40).tolist())


def assert_close(found, true, digits=25):
    assert mpmath.mnorm(found - true, 1) <= mpmath.mnorm(true, 1) * mpmath.mpf(10) ** -digits


@pytest.fixture(autouse=True)
def _precise():
    with mpmath.workdps(60):
        yield


@pytest.mark.parametrize("A", sweep((1, 3, 5, 12), range(1, 13)))
def test_digits_agree_with_mpmath_and_plain_powers(A):
    exact, power = sympy.Matrix(A), cb.matrix_power(A)
    true = mpmath.expm(mpmath.matrix((exact * sympy.Rational(-3, 7)).evalf(60).tolist()))
    assert_close(as_mpmath(cb.matrix_exp(A).at("-3/7", 30)), true)
    for k in (0, 7, 300):
        true = mpmath.matrix((cb.matrix(A) ** k).to_sympy().evalf(60).tolist())
        assert_close(as_mpmath(power.at(k, 30)), true)


@pytest.mark.parametrize("A", sweep((2,), (2, 3, 4, 6, 8)))
def test_formulas_are_real_and_agree_with_mpmath_and_plain_powers(A):
    exact, E, P = sympy.Matrix(A), cb.matrix_exp(A), cb.matrix_power(A)
    half, k = sympy.Rational(1, 2), P.valid_from + 3
    assert not E.to_sympy().has(sympy.I) and not P.to_sympy().has(sympy.I)
    true = mpmath.expm(mpmath.matrix((exact * half).evalf(60).tolist()))
    assert_close(evaluated(E.to_sympy(), {t: half}), true)
    assert_close(evaluated(P.to_sympy(), {n: k}), mpmath.matrix((exact**k).evalf(60).tolist()))
    assert E.verify() and P.verify()


@pytest.mark.parametrize(
    "A",
    [
        pytest.param(scrambled(companion_block([5, 2], 3), Random(0)), marks=slow),
        "[0 1 1; -2 2 0; 0 0 3]",
        pytest.param(scrambled(companion_block([-1, -1], 2), Random(1)), marks=slow),
        "[1 1; 1 0]",
        "[0 0 1 0; 0 0 0 1; -2 1 0 0; 1 -1 0 0]",
        "[0 1 0 0; 0 0 1 0; 0 0 0 1; -1 0 0 0]",
        "[1 i; i 3]",
        "[sqrt(2) 1; -1 sqrt(2)]",
        "[a b; -b a]",
        "[a 1 0; 0 a c; 0 0 b]",
        "[0 1; -k -c]",
        "[0 1; -k 0]",
        "[cos(a) -sin(a); sin(a) cos(a)]",
    ],
    ids=str,
)
def test_the_differential_equation_holds_exactly(A):
    E, exact = cb.matrix_exp(A).to_sympy(), cb.matrix(A).to_sympy()
    modes = {f: sympy.Dummy() for f in E.atoms(sympy.exp, sympy.cos, sympy.sin) if f.has(t)}
    residual = (E.diff(t) - exact * E).xreplace(modes)
    assert residual.applyfunc(lambda x: x.together().as_numer_denom()[0].expand()).is_zero_matrix
    assert E.subs(t, 0).applyfunc(sympy.cancel) == sympy.eye(E.rows)


@slow
@pytest.mark.parametrize("A", [planted(12, 12), random_rows(Random(12), 12, bound=4)], ids=len)
def test_a_formula_of_order_twelve(A):
    true = mpmath.expm(mpmath.matrix(sympy.Matrix(A).evalf(60).tolist()))
    assert_close(evaluated(cb.matrix_exp(A).to_sympy()[:1, :2], {t: sympy.S.One}), true[:1, :2])


def test_formulas_look_like_a_textbooks(backend):
    def first_row(result):
        return cb.certificate(result[0], result[1], backend=backend)["formula"][0]

    assert first_row((cb.matrix_exp, "[-1 2; -2 -1]")) == ["exp(-t)*cos(2*t)", "exp(-t)*sin(2*t)"]
    assert first_row((cb.matrix_power, "[2 1; 0 2]")) == ["2^n", "n*2^(n - 1)"]
    assert first_row((cb.matrix_power, "[1 1; -1 1]"))[0] == "2^(n/2)*cos(pi*n/4)"


def test_exported_expressions_are_in_sympys_own_normal_form():
    A = scrambled(direct_sum(jordan_block(0, 2), jordan_block(2, 2), [[0, 1], [-1, 1]]), Random(3))
    for found in (cb.matrix_exp(A).to_sympy(), cb.matrix_power(A).to_sympy()):
        assert found == found.applyfunc(rebuilt)


def rebuilt(x):
    return x.func(*map(rebuilt, x.args)) if x.args else x


def test_the_powers_of_a_rotation():
    a = sympy.Symbol("a")
    found = cb.matrix_power("[cos(a) -sin(a); sin(a) cos(a)]").to_sympy()
    assert found == sympy.rot_ccw_axis3(a * n)[:2, :2]


@slow
def test_roots_of_a_symbolic_quintic_stay_in_a_sum():
    A = companion_block([cb.matrix("[a]")[0, 0], 1, 0, 0, 0])
    found = cb.matrix_exp(A).to_sympy()[0, 0].subs({"a": 3}).subs(t, sympy.Rational(1, 2))
    true = mpmath.expm(mpmath.matrix(companion_block([3, 1, 0, 0, 0])) / 2)[0, 0]
    assert abs(found.evalf(30) - true) < 1e-25


@slow
def test_a_sum_over_many_roots_is_exact_at_zero():
    A = sympy.Matrix(companion_block([1, -3, 0, 0, 2, 0, 0, 0, 1]))
    corner = cb.matrix_exp(A).to_sympy()[0, 0]
    assert [corner.diff(t, k).subs(t, 0) for k in (0, 1, 9)] == [1, 0, (A**9)[0, 0]]
    assert float(corner.subs(t, 1)) == pytest.approx(float(mpmath.expm(mpmath.matrix(A))[0, 0]))


def test_valid_from_is_the_least_exponent(backend):
    A = sympy.Matrix(scrambled(direct_sum(jordan_block(0, 3), [[0]], [[2]]), Random(2)))
    found = cb.matrix_power(A, backend=backend)
    holds = [found.to_sympy().subs(n, k) == A**k for k in range(5)]
    assert found.valid_from == 3 and holds == [False, False, False, True, True]
    assert [float(x) for x in found.at(1)[0]] == list(map(float, A[0, :]))
    assert cb.matrix_power("[1 1; 1 0]").valid_from == 0


def test_zero_among_the_roots_of_an_unfactored_polynomial():
    A = cb.matrix("[2^(1/3) 3^(1/3); 5^(1/3) 0]") @ cb.matrix("[1 1; 1 1]")
    assert cb.matrix_power(A).valid_from == 1


def test_zeros_and_extreme_sizes_are_exact():
    assert repr(cb.matrix_exp("[1 1; 0 1]").at(0, 2)) == "[[1.0, 0], [0, 1.0]]"
    assert repr(cb.matrix_exp("[0 1; -1 -2]").at(1, 3)[1][1]) == "0"  # (1 - t)·exp(-t)
    assert repr(cb.matrix_exp("[0 -i; -i 0]").at(1, 3)[0]) == "[0.540, -0.841i]"
    assert repr(cb.matrix_exp("[0 1; 1 0]").at("i", 3)[0]) == "[0.540, 0.841i]"
    assert repr(cb.matrix_exp("[-1]").at(10**9, 5)) == "[[1.2495e-434294482]]"
    assert repr(cb.matrix_power("[1 1; -1 1]").at(1002, 3)[0]) == "[0, 6.55e+150]"
    assert repr(cb.matrix_power("[2 0; 0 1]").at(-1000, 3)[0]) == "[9.33e-302, 0]"
    close = cb.matrix_exp([[0, 1], [0, Fraction(1, 10**100)]])
    assert repr(close.at(0.1 + 0.2, 3)[0][1]) == "0.300"


def test_a_value_in_place_of_the_variable():
    assert cb.matrix_exp("[0 t; 0 0]", 1).to_sympy() == sympy.Matrix([[1, t], [0, 1]])
    assert repr(cb.matrix_exp("[1]", t=2).at(digits=4)) == "[[7.389]]"
    rabi = cb.matrix_exp("[0 1; 1 0]", "-i*t")
    assert repr(rabi.at(1, 3)[0]) == "[0.540, -0.841i]" and rabi.verify()
    assert repr(rabi).startswith("exp(-i*t*A)")
    s = sympy.Symbol("s", positive=True)
    assert cb.matrix_exp("[2]", s).to_sympy() == sympy.Matrix([[sympy.exp(2 * s)]])


def test_a_pickle_keeps_everything():
    found = cb.matrix_exp("[0 1 0; 0 0 1; 1 1 0]")
    data = pickle.dumps(found)
    assert b"casbridge." not in data
    assert (copy := pickle.loads(data)) == found and repr(copy) == repr(found)
    assert copy.at(1) == found.at(1) and found != cb.matrix_exp("[0 1 0; 0 0 1; 1 2 0]")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cb.matrix_exp("[t 1; 0 t]"), "t is a symbol of A"),
        (lambda: cb.matrix_power("[sin(n)]"), "n is a symbol of A"),
        (lambda: cb.matrix_exp("[1 2]"), "not square"),
        (lambda: cb.matrix_exp("[a]").at(1), "give them values"),
        (lambda: cb.matrix_exp("[1]").at(), "takes a value of t"),
        (lambda: cb.matrix_exp("[1]").at("x"), "must be a number"),
        (lambda: cb.matrix_exp("[1]").at(1, 0), "positive integer"),
        (lambda: cb.matrix_exp("[1]").at(10**20), "too large"),
        (lambda: cb.matrix_power("[1]").at(0.5), "must be an integer"),
        (lambda: cb.matrix_power("[0]").at(-1), "singular"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(cb.InputError, match=message):
        call()


def test_values_at_multiples_of_pi():
    assert repr(cb.matrix_exp("[0 1; -1 0]").at("pi/2", 2)) == "[[0, 1.0], [-1.0, 0]]"
    assert repr(cb.matrix_exp("[0 pi; -pi 0]").at(1, 2)) == "[[-1.0, 0], [0, -1.0]]"
    gate = cb.matrix_exp("[0 1; 1 0]", "-i*pi/2")
    assert gate.variable is None and repr(gate.at(digits=2)) == "[[0, -1.0i], [-1.0i, 0]]"
    assert repr(cb.matrix_exp("[0 1; 1 0]", "-i*pi*t").at(0.25, 3)[0]) == "[0.707, -0.707i]"
    assert repr(cb.matrix_exp("[-log(2) 0; log(2) 0]").at(1, 2)) == "[[0.50, 0], [0.50, 1.0]]"
    with pytest.raises(cb.Undecided, match="640 bits"):
        cb.matrix_exp("[1]").at("pi", 300)


def test_values_with_transcendental_entries():
    A = "[pi 1 0; 1 cos(1) 2; 0 3 i]"
    true = mpmath.matrix([[mpmath.pi, 1, 0], [1, mpmath.cos(1), 2], [0, 3, 1j]])
    assert_close(as_mpmath(cb.matrix_exp(A).at("log(2)", 30)), mpmath.expm(true * mpmath.log(2)))
    for k in (-2, 3, 1000):
        assert_close(as_mpmath(cb.matrix_power(A).at(k, 30)), true**k)
