"""Conversion from and to NumPy, SymPy, python-flint and cypari2."""

from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy
import pytest
import sympy

import casbridge as cb
from tests.input.values import half, i, root2, x, y
from tests.support import entry

WIDE = [[1, -2, 3], [4, 5, 6]]
RATIONAL = cb.matrix([[half, 10**30, 0], [-3, 4, Fraction(-2, 7)]])
SYMBOLIC = cb.matrix([[x * y - half, 1 / (x + i)], [2 - i, y]])


@pytest.fixture
def pari():
    return pytest.importorskip("cypari2").Pari()


@pytest.fixture
def flint():
    return pytest.importorskip("flint")


@pytest.mark.parametrize("dtype", ["i1", "i8", "f4", "f8", "g", "c8", "c16", "U2", object])
def test_from_numpy(dtype):
    array = numpy.array(WIDE, dtype)
    for data in (array, numpy.asfortranarray(array), list(array), [list(row) for row in array]):
        assert cb.matrix(data).tolist() == WIDE
    assert {type(v) for row in cb.matrix(array) for v in row} == {int}


def test_numpy_integers_do_not_overflow():
    A = cb.matrix(numpy.array([[2**64 - 1]], "u8"))
    assert (A @ A)[0, 0] == (2**64 - 1) ** 2


def test_to_numpy():
    assert numpy.asarray(RATIONAL).tolist() == RATIONAL.tolist()
    assert cb.matrix(numpy.asarray(SYMBOLIC)) == SYMBOLIC
    assert numpy.asarray(cb.matrix("[1/2 i]"), complex).tolist() == [[0.5, 1j]]


def test_from_scipy():
    sparse = pytest.importorskip("scipy.sparse")
    assert cb.matrix(sparse.csc_array(WIDE)).tolist() == WIDE
    with pytest.raises(cb.InputError, match="order"):
        cb.matrix(sparse.coo_array((10**9, 10**9)))


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (numpy.zeros((2, 2, 2)), "3 dimensions"),
        (numpy.zeros(2), "row 1"),
        (numpy.zeros((0, 2)), "empty"),
        (numpy.zeros((1, 1), "timedelta64[ns]"), "not numbers"),
        (numpy.ma.masked_equal(WIDE, 5), "masked"),
        (numpy.array([[1, numpy.nan]]), "row 1, column 2: NaN"),
    ],
)
def test_bad_arrays(array, cause):
    with pytest.raises(cb.InputError, match=cause):
        cb.matrix(array)


def test_from_sympy():
    from sympy.polys.matrices import DomainMatrix

    M = sympy.Matrix(WIDE)
    kinds = (sympy.ImmutableMatrix, sympy.SparseMatrix, sympy.Array, DomainMatrix.from_Matrix)
    for data in (M, *(kind(M) for kind in kinds), sympy.Transpose(sympy.ImmutableMatrix(M.T))):
        assert cb.matrix(data).tolist() == WIDE


X = sympy.Symbol("x")


@pytest.mark.parametrize(
    "number",
    [
        sympy.sqrt(2) + sympy.I / 3,
        sympy.cbrt(-2),
        sympy.sqrt(1 - sympy.sqrt(5)),
        sympy.GoldenRatio,
        sympy.cos(2 * sympy.pi / 7),
        sympy.tan(sympy.pi / 7),
        sympy.exp(-2 * sympy.pi * sympy.I / 5),
        sympy.AlgebraicNumber(sympy.sqrt(3), [2, 1]),
        *(sympy.CRootOf(X**4 + X + 1, k) for k in range(4)),
    ],
)
def test_algebraic_numbers_keep_their_place(number):
    value = entry(number)
    assert complex(value) == pytest.approx(complex(number.evalf(12)))
    assert entry(value.to_sympy()) == value


def test_to_sympy_and_back():
    for A in (RATIONAL, SYMBOLIC):
        assert cb.matrix(A.to_sympy()) == A
    assert cb.matrix("[1/2 x+i]").to_sympy() == sympy.Matrix([[sympy.S.Half, X + sympy.I]])
    r = sympy.Symbol("r", positive=True)
    assert cb.matrix([[r**2]]).to_sympy() == sympy.Matrix([[r**2]])
    assert entry(sympy.Poly(X**2 - 1)) == x * x - 1
    assert entry(sympy.Symbol("I")) != i


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ([[sympy.gamma(X)]], "put a symbol in its place"),
        ([[sympy.Function("exp")(X)]], "put a symbol in its place"),
        ([[sympy.EulerGamma]], "put a symbol in its place"),
        ([[sympy.zoo]], "infinity"),
        ([[X, sympy.Symbol("x", positive=True)]], "both called"),
        ([[sympy.Symbol("A", commutative=False)]], "not commutative"),
        ([[sympy.Poly(X + 3, modulus=5)]], "residues"),
        ([[X > 0]], "not an exact number"),
        (sympy.Matrix(WIDE).to_DM(sympy.GF(7)), "residues"),
        ([[sympy.MatrixSymbol("A", 2, 2)]], "row 1, column 1"),
    ],
)
def test_bad_sympy(data, cause):
    with pytest.raises(cb.InputError, match=cause):
        cb.matrix(data)


def test_flint(flint):
    assert cb.matrix(flint.fmpz_mat(WIDE)).tolist() == WIDE
    assert cb.matrix(WIDE).to_flint() == flint.fmpz_mat(WIDE)
    assert RATIONAL.to_flint()[1, 2] == flint.fmpq(-2, 7)
    assert cb.matrix(RATIONAL.to_flint()) == RATIONAL
    assert entry(flint.fmpq_poly([1, 0, 3], 2)) == (3 * x * x + 1) / 2
    assert entry((x * y * y - half).to_flint()) == x * y * y - half
    with pytest.raises(cb.InputError, match="residues"):
        cb.matrix(flint.nmod_mat(WIDE, 7))
    with pytest.raises(cb.InputError, match="not an exact number"):
        cb.matrix(flint.arb_mat(WIDE))
    with pytest.raises(cb.Unsupported):
        SYMBOLIC.to_flint()


def test_from_pari(pari):
    assert cb.matrix(pari("[1,-2,3;4,5,6]")).tolist() == WIDE
    assert cb.matrix(pari("[[1,-2,3],[4,5,6]]")).tolist() == WIDE
    assert cb.matrix(pari("[x*y-1/2, 1/(x+I); 2-I, y]")) == SYMBOLIC
    assert cb.matrix(pari("Mat([quadgen(8), quadgen(-3), -0.1, 0.])")).tolist() == [
        [root2, entry("(1+sqrt(-3))/2"), Fraction(-1, 10), 0]
    ]
    assert entry(pari(0.1)) == Fraction(1, 10)
    assert cb.matrix(pari("Mat(1/3.)"), floats="rational")[0, 0] == Fraction(1, 3)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("Mat(Mod(2, 5))", "residues"),
        ("Mat(Mod(x, x^2-2))", "which complex root"),
        ("Mat(sqrt(2))", "rounded"),
        ("Mat(x + O(x^3))", "t_SER"),
        ("[[1,2]~, [3,4]~]", "columns"),
        ("[;]", "empty"),
    ],
)
def test_bad_pari(pari, code, cause):
    with pytest.raises(cb.InputError, match=cause):
        cb.matrix(pari(code))


def test_a_rounded_double_stays_rounded_inside_pari(pari):
    with pytest.raises(cb.InputError, match="rounded"):
        entry(pari(0.1 + 0.2))


def test_to_pari(pari):
    assert cb.matrix(WIDE).to_pari() == pari("[1,-2,3;4,5,6]")
    for A in (RATIONAL, SYMBOLIC):
        assert cb.matrix(A.to_pari()) == A
    assert cb.matrix("[sqrt(2) sqrt(6); 1 sqrt(3)]").to_pari().matdet() == 0
    assert cb.matrix("[sqrt(2) 0; 0 sqrt(3)]").to_pari().matdet() ** 2 == 6
    names = [cb.Polynomial.variable(name) for name in ("I", "I_", "quit", 'system("true")')]
    assert len(cb.matrix([names]).to_pari().variables()) == 4


@pytest.mark.parametrize("text", ["[-3 1 2; 1 -1 0; 1 0 -2]", "[sqrt(2) 1; 1 0]", "[0 a; 1 1]"])
def test_a_witness_still_holds_in_pari(pari, text):
    A, J = cb.matrix(text), cb.jordan_form(text)
    P = J.transform.to_pari()
    assert A.to_pari() * P == P * J.form.to_pari()
    assert J.form.to_pari()[0, 0] != J.form.to_pari()[1, 1]


def test_pari_objects_are_not_touched_off_the_main_thread(pari):
    A = pari("[1,2;3,4]")
    with ThreadPoolExecutor(1) as pool, pytest.raises(cb.Unsupported, match="main thread"):
        pool.submit(cb.matrix, A).result()
