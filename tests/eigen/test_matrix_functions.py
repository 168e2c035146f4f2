import pickle
from fractions import Fraction
from random import Random

import mpmath
import pytest
import sympy

import casbridge as cb
from casbridge._selfcheck.planting import companion_block, direct_sum, scrambled


def planted(seed, order):
    """Jordan blocks at rational and quadratic eigenvalues, negative and complex ones too."""
    random, blocks = Random(seed), []
    factors = [[-1], [-4], [2], [Fraction(-1, 2)], [-3], [1, 0], [2, -2], [1, -3]]
    while left := order - sum(map(len, blocks)):
        f = random.choice([f for f in factors if len(f) <= left])
        blocks.append(companion_block(f, random.randint(1, min(3, left // len(f)))))
    return cb.matrix(scrambled(direct_sum(*blocks), random, steps=3 * order))


@pytest.mark.parametrize(
    ("seed", "order"),
    [
        (0, 3),
        (1, 4),
        (2, 8),
        *(pytest.param(k, n, marks=pytest.mark.slow) for k in (3, 4, 5) for n in range(1, 9)),
    ],
)
def test_a_root_and_a_logarithm_are_undone(seed, order):
    A = planted(seed, order)
    root, log = cb.matrix_function(A, "sqrt(x)"), cb.matrix_function(A, "log(x)")
    assert cb.matrix(root) ** 2 == A and root.verify() and log.verify()
    with mpmath.workdps(50):
        gap = mpmath.expm(mpmath.matrix(log.at(digits=45))) - mpmath.matrix(A.to_sympy().evalf(50))
        assert mpmath.mnorm(gap, 1) < 1e-30
    if order < 8 or seed > 3:  # with many fields of eigenvalues, the exact comparison is too slow
        assert cb.matrix(cb.matrix_exp(log, 1)) == A


def test_roots_are_the_principal_ones(backend):
    swap = cb.matrix_function("[1 0 0 0; 0 0 1 0; 0 1 0 0; 0 0 0 1]", "sqrt(x)", backend=backend)
    assert cb.matrix(swap)[1:3, 1:3] == cb.matrix("[1+i 1-i; 1-i 1+i]") / 2
    cube = cb.matrix_function("[-8 0; 0 27]", "x^(1/3)", backend=backend)
    assert cb.matrix(cube) == cb.matrix("[1+i*sqrt(3) 0; 0 3]")


def test_powers_of_a_matrix():
    A = cb.matrix("[1 3; 0 4]")
    assert A ** Fraction(1, 2) == A**0.5 == [[1, 1], [0, 2]]
    assert A**3.0 == A @ A @ A == cb.matrix(cb.matrix_power(A, 3))
    assert A ** Fraction(-3, 2) == (A**0.5).inv() ** 3
    assert cb.matrix_power(A, "2*n - 1").verify() and cb.matrix_power(A, "-n").verify()
    assert cb.matrix("[8]") ** (1 / 3) == [[2]]
    odd = cb.matrix_power("[0 1 1; 0 0 1; 0 0 2]", "2*k + 1")
    assert odd.valid_from == 1 and odd.verify() and float(odd.at(2)[2][2]) == 32
    assert cb.matrix(odd).subs(k=1) == cb.matrix("[0 1 1; 0 0 1; 0 0 2]") ** 3


@pytest.mark.parametrize(
    ("A", "f", "true"),
    [
        ("[0 1 0; 0 0 1; 0 0 0]", "(exp(x) - 1)/x", "[1 1/2 1/6; 0 1 1/2; 0 0 1]"),
        ("[0 1; 0 0]", "cos(t*sqrt(x))", "[1 -t^2/2; 0 1]"),
        ("[0 1 0; 0 0 1; 1 1 0]", "1/(1 + x)", "[0 -1 1; 1 1 -1; -1 0 1]"),
        ("[1 1; 0 2]", "2^x", "[2 2; 0 4]"),
        ("[1 1; 0 -2]", "x/sqrt(x^2)", "[1 2/3; 0 -1]"),
        ("[0 pi/4; pi/4 0]", "tan(x)", "[0 1; 1 0]"),
        ("[0 1; -1 0]", "cosh(t*x)", "[cos(t) 0; 0 cos(t)]"),
        ("[0 1; 0 0]", "atan(x)", "[0 1; 0 0]"),
        ("[x 1; 0 x]", "x^2", "[x^2 2*x; 0 x^2]"),
        ("[4 1; 0 4]", sympy.sqrt(sympy.Symbol("x")), "[2 1/4; 0 2]"),
        ("[4 1; 0 4]", r"\sqrt{x}", "[2 1/4; 0 2]"),
    ],
    ids=str,
)
def test_other_functions(A, f, true):
    found = cb.matrix_function(A, f)
    assert cb.matrix(found) == cb.matrix(true) and found.verify()
    assert cb.verify(cb.certificate(cb.matrix_function, A, f))


def test_a_record_keeps_what_is_assumed_of_the_function():
    record = cb.certificate(cb.matrix_function, "[4]", "sqrt(k^2*x)", assume="k > 0")
    assert record["formula"] == [["2*k"]] and cb.verify(record)


@pytest.mark.parametrize(
    "A", ["[1 pi; -1 0]", "[0 -1 1; sqrt(2) 0 2; 2 1 0]", "[3 1 0; 1 2 1; 0 i 5]"]
)
def test_digits_agree_with_mpmath(A):
    with mpmath.workdps(40):
        M = mpmath.matrix(cb.matrix(A).to_sympy().evalf(40))
        peers = {
            "cos(x) + sin(x)": mpmath.cosm(M) + mpmath.sinm(M),
            "2^x": mpmath.expm(M * mpmath.log(2)),
        }
        peers |= {"cosh(x) - sinh(x)": mpmath.expm(-M), "log(x + 9)": mpmath.logm(M + 9 * M**0)}
        for f, true in peers.items():
            assert (
                mpmath.mnorm(mpmath.matrix(cb.matrix_function(A, f).at(digits=30)) - true) < 1e-25
            )


def test_values_digits_and_pickles():
    wave = cb.matrix_function("[a 1; 1 0]", "cos(t*z)", variable="z", assume="a > 0")
    true = mpmath.cosm(mpmath.matrix([[2, 1], [1, 0]]) / 2)
    copy = pickle.loads(pickle.dumps(wave))
    assert copy == wave and mpmath.mnorm(mpmath.matrix(copy.subs(a=2).at(0.5)) - true) < 1e-13
    with pytest.raises(cb.InputError, match="assumed"):
        wave.subs(a=-1)
    assert cb.matrix(cb.matrix_exp("[0 1; -w^2 0]").subs(w=0)) == cb.matrix("[1 t; 0 1]")
    assert cb.matrix(cb.matrix_power("[1 1; 1 0]").subs(n=10)) == [[89, 55], [55, 34]]
    assert repr(cb.matrix_power("[0 3; 2 0]").at(10**9, 3)[0]) == "[1.56e+389075625, 0]"


@pytest.mark.parametrize("A", ["[1 1; 1 0]", "[1 2; -2 1]", "[1-p p; q 1-q]", "[-1 1; 0 -1]"])
def test_a_power_is_good_input(A):
    power = cb.matrix(cb.matrix_power(A))
    assert power.subs(n=5) == cb.matrix(A) ** 5 and power.rank() == 2


def test_limits():
    weather = cb.matrix_power("[1/2 1/4 1/4; 1/2 0 1/2; 1/4 1/4 1/2]")
    assert weather.limit() == cb.matrix([["2/5", "1/5", "2/5"]] * 3)
    chain = cb.matrix_power("[1-p p; q 1-q]", assume="0 < p < 1, 0 < q < 1")
    assert chain.limit() == cb.matrix("[q/(p+q) p/(p+q); q/(p+q) p/(p+q)]")
    assert cb.matrix_power("[0 1; 1 0]", "2*n + 1").limit() == [[0, 1], [1, 0]]
    assert cb.matrix_exp("[0 1; -k -c]", assume="k > 0, c > 0").limit() == [[0, 0], [0, 0]]
    assert cb.matrix_exp("[0 1; 0 1]", "-t").limit() == [[1, -1], [0, 0]]
    for A in ("[0 1; 1 0]", "[1 1; 0 1]", "[0 -1; 1 0]", "[1 1; 1 0]"):
        assert cb.matrix_power(A).limit() is None and cb.matrix_exp(A).limit() is None
    with pytest.raises(cb.Undecided, match="assume="):
        cb.matrix_power("[1-p p; q 1-q]").limit()


@pytest.mark.parametrize("A", ["[2 1 0; 0 2 0; 1 0 3]", "[a b; b c]", "[0 1 0; 0 0 1; 1 1 0]"])
def test_projectors(A):
    A, found = cb.matrix(A), cb.eigensystem(A)
    one = A**0
    assert sum(found.projectors, one * 0) == one
    for (x, k), P in zip(found.values, found.projectors, strict=True):
        assert (
            P @ P == P and P.trace() == k and (A - one * x) ** k @ P == one * 0 and A @ P == P @ A
        )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("[0 1; 0 0]", "sqrt(x)"), "block of size 2 at the eigenvalue 0, where f has no deriv"),
        (("[1 1; 1 1]", "log(x)"), "block of size 1 at the eigenvalue 0, where f has no value"),
        (("[1 1; 1 0]", "1/(x^2 - x - 1)"), r"eigenvalue \(1 - sqrt\(5\)\)/2"),
        (("[pi/2 0; 0 1]", "tan(x)"), "eigenvalue pi/2"),
        (("[1 0; 0 2]", "1/log(x)"), "eigenvalue 1"),
        (("[0 1; 0 0]", "sqrt(x^2)"), "no derivative"),
        (("[1]", "abs(x)"), "f: abs is not analytic"),
        (("[1]", "sqrt(z)"), "f: it does not hold x"),
        (("[1]", "g(x)"), "f: cannot read 'g"),
        (("[1]", "e^x"), "write a power of e as exp"),
        (("[1]", abs), "f: expected text"),
        (("[1]", "x", "x y"), "one name"),
    ],
    ids=str,
)
def test_bad_input(arguments, message):
    with pytest.raises(cb.InputError, match=message):
        cb.matrix_function(*arguments)
