"""What other programs print, and their code. The samples of Maxima and R are their own output."""

from fractions import Fraction
from random import Random

import pytest
import sympy

import casbridge as cb
from casbridge._input.reader import Reader
from tests.input.values import a, b, half, i, root2, x, y

pytestmark = pytest.mark.filterwarnings("error::casbridge.CasbridgeWarning")

WIDE = [[1, -2, 3], [4, 5, -6]]
PPRINT = sympy.pretty(sympy.Matrix(WIDE), use_unicode=True)
MAXIMA = """\
                                [ 1  - 2   3  ]
(%o1)                           [             ]
                                [ 4   5   - 6 ]
"""
R = "     [,1] [,2] [,3]\n[1,]    1   -2    3\n[2,]    4    5   -6\n"
JULIA = "2×3 Matrix{Int64}:\n 1  -2   3\n 4   5  -6\n"


@pytest.mark.parametrize(
    "text",
    [
        PPRINT,
        f">>> pprint(M)\n{PPRINT}\n>>> ",
        f"In [3]: M\nOut[3]: \n{PPRINT}",
        "⎡1 -2 3⎤\n⎣4 5 -6⎦",
        "[1 -2  3]\n[       ]\n[4  5 -6]",
        MAXIMA,
        MAXIMA.strip().replace("(%o1)", "     "),
        f"(%i1) A: matrix([1,-2,3],[4,5,-6]);\n{MAXIMA}(%i2) ",
        "[ 1  - 2   3 ]\n[ 4   5   -6 ]",
        "      ┌             ┐\n      │ 1  - 2   3  │\n(%o1) │             │\n"
        "      │ 4   5   - 6 │\n      └             ┘",
        "(%i1) A: matrix([1,-2,3],\n[4,5,-6])$",
        "(%o8) matrix([1,-2,3],[4,5,-6])",
        "     [1    -2     3]\nA := [             ]\n     [4     5    -6]",
        R,
        R.strip(),
        f"> A\n{R}> ",
        "".join(f"## {line}\n" for line in R.splitlines()),
        "  x  y  z\na 1 -2  3\nb 4  5 -6",
        "  x  y  z\n1 1 -2  3\n2 4  5 -6",
        "     x  y  z\n[1,] 1 -2  3\n[2,] 4  5 -6",
        "      [,1] [,2] [,3]\nrow a    1   -2    3\nrow b    4    5   -6",
        "     [,1] [,2]\n[1,]    1   -2\n[2,]    4    5\n     [,3]\n[1,]    3\n[2,]   -6",
        "  x  y\na 1 -2\nb 4  5\n   z\na  3\nb -6",
        "matrix(c(1, 4, -2, 5, 3, -6), 2, 3)",
        "matrix(c(1, 4, -2, 5, 3, -6), ncol = 3)",
        "> A <- matrix(c(1L, -2L, 3L,\n+ 4:5, -6L), nrow=2, byrow=TRUE)  # by rows",
        "my.A = matrix(nr = 2, by = T, data = c(1, -2, 3, 4, 5, -6))",
        "rbind(c(1, -2, 3), second = c(4, 5, -6))",
        "A <- cbind(c(1, 4), c(-2, 5), c(3, -6))",
        "array(c(1, 4, -2, 5, 3, -6), dim = c(2, 3))",
        'structure(c(1, 4, -2, 5, 3, -6), dim = 2:3, dimnames = list(c("a", \n"b"), NULL))',
        JULIA,
        f"julia> A = [1 -2 3; 4 5 -6]\n{JULIA}\njulia> ",
        "2×3 Matrix{Rational{Int64}}:\n 1//1  -2//1   3//1\n 4//1   5//1  -6//1",
        "2×3 adjoint(::Matrix{Float64}) with eltype Float64:\n 1.0  -2.0   3.0\n 4.0   5.0  -6.0",
        "using LinearAlgebra\nA = Rational{BigInt}[1 -4//2 3; 4 5 -6]",
        "Float32[1.0f0 -2.0 3.0; 4.0 5.0 -6.0]",
        "[1; 4;; -2; 5;; 3; -6]",
        "A := Matrix(Integers(), 2, 3, [1,-2,3, 4,5,-6]); // Magma",
        "Matrix(Rationals(), 3, [1,-2,3, 4,5,-6])",
        "> Q := RationalField();\n> P<x> := PolynomialRing(Q);\n"
        "> Matrix(P, [[1,-2,3],\n> [4,5,-6]]);",
        "K := Rationals();\nMatrix(K, 3, [1,-2,3, 4,5,-6])",
        "RMatrixSpace(IntegerRing(), 2, 3) ! [1,-2,3, 4,5,-6]",
        "Matrix(2, 3, [Rationals() | 1,-2,3, 4,5,-6])",
        "M := RMatrixSpace(Integers(), 2, 3);\nA := M![1,-2,3, 4,5,-6];",
        "Matrix(Z, 3, \\[1,-2,3, 4,5,-6])",
        "Matrix(Q, 2, 3, [<1,1,1>, <1,2,-2>, <1,3,3>, <2,1,4>, <2,2,5>, <2,3,-6>])",
        "t(matrix(c(1, -2, 3, 4, 5, -6), 3))",
        "(A)\tmatrix(\n\t\t[1,\t-2,\t3],\n\t\t[4,\t5,\t-6]\n\t)",
        "> A;\n[ 1 -2  3]\n[ 4  5 -6]",
        "0\t1\t2\n0\t1\t-2\t3\n1\t4\t5\t-6",
    ],
)
def test_each_display_and_code_gives_the_same_matrix(text, read):
    assert cb.matrix(text).tolist() == WIDE
    assert read(text.replace("\n", "\r\n").encode("utf-16"), "A.txt") == WIDE


MAXIMA_FORMULAS = """\
                      [    1        2             1    ]
                      [  - -       x  - 1      ------- ]
                      [    2                   sqrt(2) ]
(%o3)                 [                                ]
                      [   1                    1 - x   ]
                      [ -----  (- 2 %i y) - x  ------  ]
                      [ x + 1                   2      ]
                      [                        y  + 3  ]
"""


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (
            MAXIMA_FORMULAS,
            [[-half, x * x - 1, root2 / 2], [1 / (x + 1), -2 * i * y - x, (1 - x) / (y * y + 3)]],
        ),
        ("(%o2)      [ 1  - 2 ]", [[1, -2]]),
        ("[ x     2 ]\n[ -  - x  ]\n[ 2       ]", [[x / 2, -x * x]]),
        ("[28    ]\n[--  -9]\n[13    ]", [[Fraction(28, 13), -9]]),
        ("[    3/2    ]\n[ 3 2     1 ]", [[6 * root2, 1]]),
        ("(%o1) [ a (b + 1)  1.5b1 ]", [[a * b + a, 15]]),
        ("matrix([%i, 1],\n[-1/2,%i*x])", [[i, 1], [-half, i * x]]),
        ("[1+2im 0; im 3im]", [[1 + 2 * i, 0], [i, 3 * i]]),
        ("[1//2 1/2im; 1/1//2 -1//2*im]", [[half, -i / 2], [2, -i / 2]]),
        ("ComplexF64[1.0 + 2.0im 0.0 - 0.5im]", [[1 + 2 * i, -i / 2]]),
        ("2×2 Diagonal{Int64, Vector{Int64}}:\n 1  ⋅\n ⋅  2", [[1, 0], [0, 2]]),
        (" 1  ⋅  2\n ⋅  2  ⋅", [[1, 0, 2], [0, 2, 0]]),
        ("1×2 Matrix{Num}:\n 1 + x  -2y", [[1 + x, -2 * y]]),
        ("     [,1]   [,2]\n[1,] 1+2i 0.0-3i", [[1 + 2 * i, -3 * i]]),
        ('     [,1]  [,2]   \n[1,] "x"   "a + b"\n[2,] "1/2" "0"    ', [[x, a + b], [half, 0]]),
        ("structure(1:6, dim = 2:3)", [[1, 3, 5], [2, 4, 6]]),
        ("MatrixAlgebra(Rationals(), 2) ! [1, 1/2, 0, 1]", [[1, half], [0, 1]]),
        ([["1//2", "1+2im"]], [[half, 1 + 2 * i]]),
        # Rows that only look drawn.
        ("[x + 1     2]\n[x - 1     3]\n[x + 2     4]", [[x + 1, 2], [x - 1, 3], [x + 2, 4]]),
        ("    x + 1  2\ny + x + 1  3", [[x + 1, 2], [x + y + 1, 3]]),
        ("  Data\n0    1\n1    0", [[0, 1], [1, 0]]),
    ],
)
def test_entries(text, rows):
    assert cb.matrix(text).tolist() == rows


def formula(random, depth):
    X, L = sympy.symbols("x y")
    if not depth:
        fraction = sympy.Rational(random.randint(-30, 30), random.choice([1, 1, 2, 12]))
        return random.choice([X, L, sympy.I, sympy.sqrt(2), fraction, fraction])
    p, q = formula(random, depth - 1), formula(random, random.randrange(depth))
    return random.choice([p + q, p - q, p * q, p / (q + sympy.Rational(1, 7)), p**2, -p])


@pytest.mark.parametrize("count", [25, pytest.param(1000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("unicode", [True, False])
def test_pprint_reads_back(unicode, count):
    random = Random(count)
    for _ in range(count):
        height, width = random.randint(1, 3), random.randint(1, 3)
        M = sympy.Matrix(height, width, lambda *_: formula(random, random.randint(0, 3)))
        text = sympy.pretty(M, use_unicode=unicode, num_columns=random.choice([40, 200]))
        assert cb.matrix(text) == cb.matrix(M), text


@pytest.mark.parametrize("unicode", [True, False])
@pytest.mark.parametrize(
    "entry",
    [
        "2^(1/3)",
        "2^(2/3)/3",
        "sqrt(1+sqrt(2))",
        "sqrt(2+sqrt(3)/2)/5",
        "(1+sqrt(2))^(1/3)",
        "3^(1/12)",
    ],
)
def test_pprint_of_roots(entry, unicode):
    M = sympy.Matrix([[1, sympy.sympify(entry)], [sympy.Symbol("x") * sympy.sympify(entry), -1]])
    assert cb.matrix(sympy.pretty(M, use_unicode=unicode)) == cb.matrix(M)


def test_printed_frames():
    pandas = pytest.importorskip("pandas")
    X = sympy.Symbol("x")
    plain = pandas.DataFrame([[1, -2.5, 3], [-4, 5, 60]])
    frames = [
        plain,
        plain.T,
        plain[[0]],
        plain[:1],
        plain.rename_axis(index="k"),
        plain.rename_axis(index="k", columns="l"),
        plain.set_axis(["first", "second", "third"], axis=1),
        plain.set_axis(["col 1", "col 2", "col 3"], axis=1).set_axis(["r 1", "r 2"]),
        plain.set_axis([10, 20, 30], axis=1).set_axis(["a", "b"]),
        plain * (1 + 2j),
        pandas.DataFrame([[X + 1, -X], [1 - 2 * X, 3]], columns=["a", "b"]),
        pandas.DataFrame([range(1000, 1030), range(30)]),
    ]
    for frame in frames:
        with pandas.option_context("display.max_columns", None, "display.width", 80):
            assert cb.matrix(str(frame)) == cb.matrix(frame), str(frame)
    assert cb.matrix(str(plain).strip()) == cb.matrix(plain)
    for shape in ((70, 2), (2, 70)):
        with pytest.raises(cb.InputError, match="abbreviated"):
            cb.matrix(str(pandas.DataFrame(1, range(shape[0]), range(shape[1]))))


@pytest.mark.parametrize(
    "text",
    [
        "1×2 Matrix{Float64}:\n 0.333333  1.0",
        "          [,1] [,2]\n[1,] 0.3333333    1",
        "          0  1\n0  0.333333  1",
    ],
)
def test_a_display_that_uses_all_its_digits_warns(text):
    with pytest.warns(cb.CasbridgeWarning, match="rounds what it prints"):
        assert 0 < Fraction(1, 3) - cb.matrix(text)[0, 0] < Fraction(1, 10**6)


@pytest.mark.parametrize(
    "text",
    [
        "matrix(GF(7), [[1, 9], [-4, 1/2]])",
        "F := FiniteField(7);\nA := Matrix(F, 2, 2, [1, 2, 3, 4]);",
        "GL(2, GF(7)) ! [1, 2, 3, 4]",
        "MatrixAlgebra(GF(7), 2) ! [1, 2, 3, 4]",
        "[Mod(1, 7) Mod(2, 7)]\n\n[Mod(3, 7) Mod(4, 7)]",
    ],
)
def test_code_brings_its_prime_field(text):
    reader = Reader(prime_fields=True)
    assert (reader.matrix(text).tolist(), reader.characteristic) == ([[1, 2], [3, 4]], 7)
    with pytest.raises(cb.InputError, match="residues modulo 7"):
        cb.integer_invariants(text)


@pytest.mark.parametrize("ring", ["GF(4)", "GF(2^3, 'a')", "GF(5, 2)"])
def test_code_over_another_finite_field_is_unsupported(ring):
    with pytest.raises(cb.Unsupported, match="no prime field"):
        Reader(prime_fields=True).matrix(f"Matrix({ring}, [[1, 0], [0, 1]])")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9×9 Matrix{Int64}:\n 1  2  …  9\n ⋮     ⋱\n 1  2  …  9", "abbreviated"),
        ("3×2 Matrix{Int64}:\n 1  2\n 3  4", "stated size 3×2"),
        ("1×1 Matrix{zzModRingElem}:\n 1", "residues"),
        (R + ' [ reached getOption("max.print") -- omitted 8 rows ]', "abbreviated"),
        (R.replace("[1,]", "[7,]"), "out of turn"),
        (R + R, "not one whole matrix"),
        ("1 2\n1 2 3", "ragged"),
        ("5 7\n0 1 2\n1 3 4", "ragged"),
        ("  2 3\n1 2 3", "ragged"),
        ("1 2 ... 9\n1 2 ... 9", "abbreviated"),
        ("[1 2; ⋮ ⋮; 3 4]", "abbreviated"),
        ("⎡1  ⋯⎤\n⎢    ⎥\n⎣⋮  ⋱⎦", "abbreviated"),
        ("  ⎡1  2⎤\n2⋅⎢    ⎥\n  ⎣3  4⎦", "nothing applied"),
        ("      -1\n⎡1  2⎤\n⎢    ⎥\n⎣3  4⎦", "nothing applied"),
        (PPRINT.rpartition("\n")[0], "nothing applied"),
        (f"{PPRINT}\n\n{PPRINT}", "nothing applied"),
        ("⎡ 2 ⎤\n⎢x 1⎥\n⎢ ⎥\n⎣0 1⎦", "differ in length"),
        ("[ a b ]\n[     ]\n[ x y ]", "one entry or several"),
        ("(%o6)  Col 1 = [ 1 ] Col 3 = [ 2 ]", "not numbered"),
        ("(%o6)  Col 1 = [ 1 ] Col 2 = [ 2 ] . x", "nothing applied"),
        ("(%o6) 2 Col 1 = [ 1 ] Col 2 = [ 2 ]", "nothing applied"),
        ("matrix(c(1, 2, 3), 2, 2)", "R would repeat"),
        ("rbind(c(1, 2), 3)", "differ in length"),
        ("matrix(c(1, 2), 1) * 2", "nothing applied"),
        ("matrix(rep(1, 4), nrow = 2)", "cannot follow"),
        ("array([[7//2, 1]])", "rounds down"),
        ("Matrix(K, [[1, 2]])", "cannot follow"),
        ("sage: A = matrix(GF(5), [[1, 2]])\nsage: A\n[1 2]", "modulus"),
    ],
)
def test_what_is_cut_short_or_changed_is_refused(text, cause):
    with pytest.raises(cb.InputError, match=cause):
        cb.matrix(text)


MAXIMA_COLUMNS = """
                              [  2  ]
              [ 2 x ]         [ x   ]
(%o3) Col 1 = [     ] Col 2 = [     ]
              [ - 1 ]         [ a b ]
         [ 1 ]
         [ - ]
 Col 3 = [ 2 ]
         [   ]
         [ 3 ]
         [ 4 ]
 Col 4 = [   ]
         [ 5 ]
"""


def test_a_display_that_maxima_broke_into_columns():
    assert cb.matrix(MAXIMA_COLUMNS) == cb.matrix("[2x x^2 1/2 4; -1 a*b 3 5]")
    assert cb.matrix("(%o6)  Col 1 = [ 1 ] Col 2 = [ - 2 ]").tolist() == [[1, -2]]
    with pytest.raises(cb.InputError, match="display2d"):
        cb.matrix(MAXIMA_COLUMNS.removesuffix("         [ 5 ]\n"))
