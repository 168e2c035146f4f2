"""Entries with exp, log, sin, cos and roots of symbols."""

import pickle

import numpy
import pytest
import sympy

import casbridge as cb
from casbridge.backends.values.functions import constant_sign
from tests.support import entry

ROTATION = "[cos(t) -sin(t); sin(t) cos(t)]"
POINT = {"t": 0.7, "a": 1.3, "b": 0.4}


def rounded(matrix):
    values = {sympy.Symbol(name): value for name, value in POINT.items()}
    return numpy.array(cb.matrix(matrix).to_sympy().xreplace(values).evalf().tolist(), complex)


def eigenvalues(A, **options):
    return [x for x, _ in cb.segre(A, **options).blocks]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("cos(t)^2 + sin(t)^2", "1"),
        ("sin(a + b)", "sin(a)*cos(b) + cos(a)*sin(b)"),
        ("tan(t/2)", "sin(t)/(1 + cos(t))"),
        ("cos(t + pi/3)", "(cos(t) - sqrt(3)*sin(t))/2"),
        ("exp(i*t)*exp(-i*t)", "cosh(a)^2 - sinh(a)^2"),
        ("exp(t/2)*exp(t/3)", "exp(5*t/6)"),
        ("exp(2*log(a))", "a^2"),
        ("2^t*3^t", "6^t"),
        ("sqrt(8*a)", "2*sqrt(2)*sqrt(a)"),
        ("a^(1/2)*a^(1/3)", "a^(5/6)"),
        ("1/(sqrt(a + 1) - sqrt(a))", "sqrt(a + 1) + sqrt(a)"),
        ("sqrt(a^4 + 2*a^2 + 1)", "a^2 + 1"),
        ("cos(2)", "2*cos(1)^2 - 1"),
    ],
)
def test_identities(left, right):
    x, y = entry(left), entry(right)
    assert x == y and hash(x) == hash(y) and x != y + 1 and x != y * entry("cos(t)")
    assert entry(str(x)) == x == pickle.loads(pickle.dumps(x))
    assert rounded([[x]]) == pytest.approx(rounded([[y]]))
    assert cb.matrix(cb.matrix([[x]]).to_sympy()) == [[y]]


@pytest.mark.parametrize(
    "text", ["[sqrt(a^2) 1; 0 a]", "[log(a*b) 1; 0 log(a^2)/2 + log(b^2)/2 + sqrt(a^2) - a]"]
)
def test_an_identity_that_hangs_on_a_sign_is_undecided(text):
    with pytest.raises(cb.Undecided, match="sign"):
        cb.segre(text)


def test_the_sign_of_a_constant():
    texts = ["exp(-1/10) - 1", "pi - 3", "exp(pi) - pi^3 + 8", "log(6) - log(2) - log(3)", "cos(2)"]
    assert [constant_sign(entry(text)) for text in texts] == [-1, 1, 1, 0, -1]
    assert float(entry("exp(1)*cos(2)")) == pytest.approx(numpy.e * numpy.cos(2))


def test_constants_that_are_not_known_to_be_independent():
    assert str(cb.segre("[exp(1) 1; 0 pi - log(2)]")) == "[(1)(1)]"
    with pytest.raises(cb.Undecided):  # equal, since 3 + 2√2 is the square of 1 + √2
        cb.segre("[log(3 + 2*sqrt(2)) 1; 0 2*log(1 + sqrt(2))]")


@pytest.mark.parametrize(
    ("A", "expected"),
    [
        (ROTATION, ["exp(-i*t)", "exp(i*t)"]),
        ("[cosh(t) sinh(t); sinh(t) cosh(t)]", ["exp(t)", "exp(-t)"]),
        ("[sqrt(a) 1; 0 1]", ["1", "sqrt(a)"]),
        ("[0 2a; a 0]", ["-sqrt(2)*a", "sqrt(2)*a"]),
        ("[0 a; 1 0]", ["-sqrt(a)", "sqrt(a)"]),
        ("[a b; b -a]", ["-sqrt(a^2 + b^2)", "sqrt(a^2 + b^2)"]),
        ("[0 0 2a; a 0 0; 0 a 0]", [f"2^(1/3)*a*exp({2 * k}*pi*i/3)" for k in range(3)]),
        ("[cos(pi/7) -sin(pi/7); sin(pi/7) cos(pi/7)]", ["exp(pi*i/7)", "exp(-pi*i/7)"]),
    ],
)
def test_eigenvalues_equal_the_textbook_ones(A, expected):
    found = eigenvalues(A)
    assert sorted(found.index(entry(text)) for text in expected) == list(range(len(expected)))
    J = cb.jordan_form(A)
    T = rounded(J.transform)
    assert J.verify() and rounded(A) @ T == pytest.approx(T @ rounded(J.form))
    assert cb.similar(A, cb.matrix(str(J.form))) and cb.similar(A, J.form).verify()


def test_planted_blocks_under_a_rotation(backend):
    """x² - a has two roots with different blocks, which only the relation of √a shows."""
    J = cb.matrix("[sqrt(a) 1 0 0; 0 sqrt(a) 0 0; 0 0 -sqrt(a) 0; 0 0 0 -sqrt(a)]")
    P = cb.matrix("[cos(t) 0 -sin(t) 0; 0 1 0 0; sin(t) 0 cos(t) 0; 0 1 0 1]")
    A = P @ J @ P.inv()
    assert dict(cb.segre(A, backend=backend).blocks) == {J[0, 0]: (2,), J[2, 2]: (1, 1)}
    assert cb.minpoly(A, backend=backend) == entry("(x^2 - a)*(x - sqrt(a))")
    assert cb.segre(A, backend=backend).generic_in == ("a", "t")


def test_symbolic_roots_combine():
    assert sum(eigenvalues("[0 0 a; 1 0 b; 0 1 1]")) == 1
    roots = eigenvalues("[0 0 0 a; 1 0 0 0; 0 1 0 1; 0 0 1 0]")  # of x⁴ - x² - a
    assert [sum(x + y == 0 for y in roots) for x in roots] == [1] * 4
    values = rounded([roots])[0]
    assert [[x + y == 0 for y in roots] for x in roots] == numpy.isclose(
        values[:, None], -values
    ).tolist()


def test_sympy_entries_keep_their_symbols():
    t = sympy.Symbol("t", positive=True)
    A = sympy.Matrix([[sympy.cos(t), sympy.sqrt(t)], [sympy.pi, sympy.exp(-t)]])
    assert cb.matrix(A).to_sympy() == A


def test_matrix_methods_know_the_identities():
    R = cb.matrix(ROTATION)
    assert R.det() == 1 and R.inv() == R.T and R**3 == R.subs(t="3*t")
    assert R.subs({"t": "pi/2"}) == [[0, -1], [1, 0]]
    assert cb.matrix("[1 - cos(t), sin(t); sin(t), 1 + cos(t)]").rank() == 1
    with pytest.raises(cb.InputError, match="pole"):
        cb.matrix("[tan(t)]").subs(t="pi/2")
