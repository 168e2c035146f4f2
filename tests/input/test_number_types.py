"""No foreign number loses digits, or its ring, on the way in."""

from fractions import Fraction

import mpmath
import numpy
import pytest
import sympy

import casbridge as cb
from casbridge._input.reader import Reader
from tests.input.values import half, i, x
from tests.support import entry

ROWS = [[1, 2, 0], [3, 4, 6]]
TINY = Fraction(1, 10**30)
LARGE_PRIME = 2**127 - 1


def module(name):
    return pytest.importorskip(name)


def pari(code):
    return module("cypari2").Pari()(code)


def each(make):
    return [[make(value) for value in row] for row in ROWS]


def test_an_mpmath_float_keeps_its_digits_outside_its_precision():
    with mpmath.workdps(50):
        close = 1 + mpmath.mpf(10) ** -30
        forms = [[1, 1], [0, close]], mpmath.matrix([[1, 1], [0, close]])
        imaginary = mpmath.mpc(0, close)
    for A in forms:
        with pytest.raises(cb.InputError, match=r"row 2, column 2: .*rounded"):
            cb.segre(A)
        assert cb.matrix(A, floats="decimal")[1, 1] == 1 + TINY
        assert str(cb.segre(A, floats="decimal")) == "[(1)(1)]"
    assert cb.matrix([[imaginary]], floats="decimal")[0, 0] == (1 + TINY) * i


def test_mpmath_floats_that_show_no_rounding():
    with mpmath.workdps(60):
        values = [mpmath.mpf("-0.1"), mpmath.mpf(10**40 + 1), mpmath.mpc(0.5, 2), mpmath.mpf(0)]
    expected = [Fraction(-1, 10), 10**40 + 1, half + 2 * i, 0]
    assert cb.matrix([values]).tolist() == [expected]
    with mpmath.workdps(3):
        assert cb.matrix([values]).tolist() == [expected]
    for bad in (mpmath.inf, mpmath.nan):
        with pytest.raises(cb.InputError, match="not a number"):
            entry(bad)


def test_gmpy2():
    gmpy2 = module("gmpy2")
    values = [gmpy2.mpz(10**30), gmpy2.mpq(1, 2), gmpy2.mpfr("0.1", 200), gmpy2.mpc(0, -0.5)]
    assert cb.matrix([values]).tolist() == [[10**30, half, Fraction(1, 10), -half * i]]
    close = gmpy2.mpfr("1." + "0" * 29 + "1", 200)
    assert cb.matrix([[close]], floats="decimal")[0, 0] == 1 + TINY
    with pytest.raises(cb.InputError, match="rounded"):
        entry(close)


def test_sympy_domains():
    close = sympy.Float(1 + sympy.Rational(TINY), 50)
    A = sympy.Matrix([[close]]).to_DM(sympy.RealField(200))
    assert cb.matrix(A, floats="binary")[0, 0] == sympy.Rational(close)
    assert entry(sympy.QQ_I(1, 2)) == 1 + 2 * i
    assert cb.matrix(sympy.Matrix([[sympy.Symbol("x") / 2, sympy.I]]).to_DM()).tolist() == [
        [x / 2, i]
    ]


def test_a_frame_keeps_the_type_of_each_column():
    pandas = module("pandas")
    frame = pandas.DataFrame({"a": [2**62 + 1, 0], "b": numpy.array([0.1, 2], "f4")})
    assert cb.matrix(frame).tolist() == [[2**62 + 1, Fraction(1, 10)], [0, 2]]
    with pytest.raises(cb.InputError, match=r"row 2, column 1: .*missing"):
        cb.matrix(pandas.DataFrame({"a": pandas.array([1, None], "Int64")}))


def test_a_frame_whose_labels_are_in_two_orders_warns():
    frame = module("pandas").DataFrame([[1, 2], [3, 4]], index=["b", "a"], columns=["a", "b"])
    with pytest.warns(cb.CasbridgeWarning, match="different orders"):
        assert cb.matrix(frame).tolist() == [[1, 2], [3, 4]]
    assert cb.matrix(frame[frame.index]).tolist() == [[2, 1], [4, 3]]


def test_a_frame_with_a_column_of_labels_warns():
    frame = module("pandas").DataFrame({"a": [1, 3], "b": [2, 4], "name": ["x", "y"]})
    with pytest.warns(cb.CasbridgeWarning, match="set_index"):
        assert cb.matrix(frame)[0, 2] == x
    assert cb.matrix(frame.set_index("name")).tolist() == [[1, 2], [3, 4]]


def test_a_unit_is_ignored_with_a_warning():
    class Quantity(numpy.ndarray):
        unit = "km"

    with pytest.warns(cb.CasbridgeWarning, match="unit km"):
        assert cb.matrix(numpy.array(ROWS).view(Quantity)).tolist() == ROWS


OVER_A_PRIME_FIELD = {
    "galois": (7, lambda: module("galois").GF(7, compile="python-calculate")(ROWS)),
    "galois entries": (7, lambda: each(module("galois").GF(7, compile="python-calculate"))),
    "nmod_mat": (7, lambda: module("flint").nmod_mat(ROWS, 7)),
    "fmpz_mod": (LARGE_PRIME, lambda: each(module("flint").fmpz_mod_ctx(LARGE_PRIME))),
    "fq_default": (7, lambda: each(module("flint").fq_default_ctx(7))),
    "DomainMatrix": (7, lambda: sympy.Matrix(ROWS).to_DM(sympy.GF(7))),
    "SymPy entries": (7, lambda: each(sympy.GF(7))),
    "PARI Mod": (7, lambda: pari("[1,2,0;3,4,6]*Mod(1,7)")),
    "PARI t_FFELT": (7, lambda: pari("[1,2,0;3,4,6]*ffgen(7)^0")),
    "text": (7, lambda: "[Mod(8, 7), Mod(1/4, 7), 0; 3, 4, Mod(-1, 7)]"),
}


@pytest.mark.parametrize("kind", OVER_A_PRIME_FIELD)
def test_a_prime_field_is_kept_or_refused(kind):
    prime, make = OVER_A_PRIME_FIELD[kind]
    reader = Reader(prime_fields=True)
    assert reader.matrix(make()).tolist() == ROWS
    assert reader.characteristic == prime
    with pytest.raises(cb.InputError, match=f"residues modulo {prime}"):
        cb.integer_invariants(make())


@pytest.mark.parametrize(
    "make",
    [
        lambda: module("galois").GF(8, compile="python-calculate")(ROWS),
        lambda: each(module("flint").fq_default_ctx(2, 3)),
        lambda: pari("Mat(ffgen(8)^0)"),
        lambda: pari("Mat(Mod(Mod(1,2)*x, x^3+x+1))"),
    ],
)
def test_other_finite_fields_are_unsupported(make):
    with pytest.raises(cb.Unsupported, match=r"GF\(2\^3\)"):
        Reader(prime_fields=True).matrix(make())


def extension():
    from sympy.polys.agca.extensions import FiniteExtension

    return FiniteExtension(sympy.Poly(sympy.Symbol("x") ** 2 - 2))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: "[Mod(1, 5), Mod(1, 7)]", r"GF\(7\), but an earlier one in GF\(5\)"),
        (lambda: "[Mod(1, 6)]", "residues modulo 6"),
        (lambda: each(sympy.GF(6)), "residues modulo 6"),
        (lambda: "[Mod(1/5, 5)]", "no inverse"),
        (lambda: [[sympy.GF(5)["x"].gens[0]]], "residues"),
        (lambda: [[module("flint").nmod_poly([1, 2], 5)]], "residues"),
        (lambda: [[extension().generator]], "which complex root"),
        (lambda: sympy.Matrix([[1]]).to_DM().convert_to(extension()), "which complex root"),
        (lambda: pari("Mat(1 + O(5^3))"), "p-adic"),
        (lambda: mpmath.iv.matrix([[1]]), "interval"),
        (lambda: module("flint").acb_mat([[1]]), "interval"),
        (lambda: [list(numpy.ma.masked_equal([1, 2], 2))], "column 2: the entry is masked"),
    ],
)
def test_a_ring_that_would_be_lost_is_refused(make, cause):
    with pytest.raises(cb.InputError, match=cause):
        Reader(prime_fields=True).matrix(make())
