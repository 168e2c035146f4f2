"""Inverses, products and exports of results with roots in them, against NumPy and SymPy's own."""

from random import Random

import mpmath
import pytest
import sympy

import casbridge as cb
from casbridge.backends.generic.elementary import enclosures
from casbridge.backends.generic.elementary.special_values import special_value
from casbridge.backends.plain.ball import Ball
from casbridge.backends.running.choice import confined_to

numpy = pytest.importorskip("numpy")

POINT = {"a": 0.7, "b": -1.3, "c": 2.0, "p": 0.3}
SYMBOLIC = [
    "[-1, a, -1; 3, 1, -a; -1, 1, -a]",
    "[-b, 1, -1, 1; a, 2, b, a; 2, 1, 1, -b; -b, 2, 3, c]",
    "[2, 1, 2; cos(a), 1, cos(a); sin(a), 1, 2]",
    pytest.param("[1, sqrt(1-p), -1; -1, -sqrt(p), 2; sqrt(p), 3, 1]", marks=pytest.mark.slow),
    "[0 1 0; 0 0 1; a 0 0]",
    "[0 1 0 0; 0 0 1 0; 0 0 0 1; a 0 b 0]",
    "[0 a 1 0 0; 1 1 0 1 0; 0 0 0 a 0; 0 0 1 1 0; 1 0 0 0 1/b]",
    pytest.param("[i 1 0; 1/a 2 1; 1 0 a]", marks=pytest.mark.slow),
]


def at_point(M):
    exported = M.to_sympy()
    symbols = list(exported.free_symbols)
    function = sympy.lambdify(symbols, exported, "mpmath", cse=True, docstring_limit=0)
    return numpy.array(function(*(POINT[s.name] for s in symbols)).tolist(), complex)


@pytest.mark.parametrize("text", SYMBOLIC)
def test_a_transform_with_symbolic_roots_is_inverted(text):
    A = cb.matrix(text)
    found = cb.jordan_form(A)
    P, J, inverse = found.transform, found.form, found.inverse
    assert P @ J @ inverse == A and P @ J @ inverse != A.T
    assert P.T.inv() == inverse.T and P.rank() == A.shape[0]
    if text != SYMBOLIC[1]:  # SymPy is slow to evaluate the formula of a whole quartic
        assert inverse @ A @ P == J
        assert at_point(inverse) @ at_point(A) @ at_point(P) == pytest.approx(at_point(J), abs=1e-8)


def test_conjugate_columns_have_a_determinant_and_may_be_dependent():
    roots = [x for x, _ in cb.segre(SYMBOLIC[0]).blocks]
    V = cb.Matrix([[1, x, x * x] for x in roots])
    assert at_point(cb.Matrix([[V.det()]]))[0, 0] == pytest.approx(numpy.linalg.det(at_point(V)))
    W = cb.Matrix([[1, x, x + 2] for x in roots])
    assert (W.rank(), W.det()) == (2, 0)
    with pytest.raises(cb.InputError, match="singular"):
        W.inv()


def test_an_identity_among_functions_makes_a_matrix_singular():
    with pytest.raises(cb.InputError, match="singular"):
        cb.matrix("[cos(a), 1 - sin(a), 0; 1 + sin(a), cos(a), 0; 1, 2, 3]").inv()


def test_long_products_with_functions_and_fractions():
    A = cb.matrix("[(cos(a) + b + i)^2, 1/(a + b + 1); sqrt(p)*(a - b)^2, sin(a)/b]")
    assert at_point(A @ A @ A) == pytest.approx(numpy.linalg.matrix_power(at_point(A), 3))


def exports_agree(coefficients):
    polynomial = sympy.Poly(coefficients, sympy.Symbol("x"))
    for theirs in polynomial.all_roots(radicals=False):
        ours = cb.matrix([[theirs]])[0, 0]
        scale, root = theirs.as_coeff_Mul()
        near = root.eval_approx(5) if isinstance(root, sympy.CRootOf) else root
        assert complex(ours) == pytest.approx(complex(scale * near), rel=1e-4)
        exported = cb.Matrix([[ours]]).to_sympy()[0]
        assert exported == theirs or not exported.has(sympy.CRootOf)


@pytest.mark.parametrize(
    "coefficients",
    [
        [1, 0, 5, 0, 3],  # on the imaginary axis, which is the first cut
        [1, 0, 2, 0, 3, 0, 1],
        [1, 0, -2, 0, 9],
        [1, 0, -4, 0, 16 + 48],
        [1, -4, 11, -14, 10 + 2],
        [1, 0, 0, 0, 16, 32],  # SymPy rescales it
        [3, -1, 0, 2, 5, 1],
    ],
)
def test_complex_roots_are_numbered_as_sympy_does(coefficients):
    exports_agree(coefficients)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_the_numbering_of_random_polynomials(seed):
    random, x = Random(seed), sympy.Symbol("x")
    f = sympy.Poly([random.randint(1, 2), *(random.randint(-4, 4) for _ in range(2 + seed % 2))], x)
    inner = [x**2, (x - 1) ** 2, x**2 + x + 1][seed % 3]
    exports_agree(f.compose(sympy.Poly(inner)).all_coeffs())


@pytest.mark.parametrize("name", ["exp", "log", "atan", "asin", "erf", "LambertW", "bessely"])
def test_a_disc_holds_the_values_at_the_ends_of_its_argument(name, backend):
    x = Ball(3 << 97, 0, 1 << 60, 100)
    with confined_to(backend), mpmath.workprec(200):
        plain = name in ("exp", "log")
        disc = getattr(enclosures, name)(x) if plain else special_value(name, True, x)
        for end in (x.re - x.radius, x.re + x.radius):
            true = getattr(mpmath, name.lower())(
                *[1] * (name == "bessely"), mpmath.ldexp(end, -100)
            )
            assert abs(mpmath.ldexp(true.real, disc.bits) - disc.re) <= disc.radius < 1 << 80


def test_a_certificate_may_name_a_symbol_with_assumptions():
    record = cb.certificate(cb.degeneracies, "[1+g, -p; 0, 1]", assume="0 < p < 1")
    assert cb.verify(record) and not cb.verify({**record, "parameters": ["g", "q"]})
