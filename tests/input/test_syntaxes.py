"""Whole matrices in the syntax of other systems."""

from fractions import Fraction

import numpy
import pytest
import sympy

import casbridge as cb
from tests.input.values import a, b, half, i, lam, mu, root2, x, y

WIDE = [[1, -2, 3], [4, 5, -6]]  # not square, so that a transposition shows


@pytest.mark.parametrize(
    "text",
    [
        "1 -2 3; 4 5 -6",
        "1,-2,3;4,5,-6",
        "1 -2 3;\n4 5 -6;",
        "[1 -2 3; 4 5 -6]",
        "(1 -2 3; 4 5 -6)",
        "[1 −2 3\r\n 4 5 −6]",
        "[1, -2, 3,\n 4, 5, -6]",
        "[1, -2,\n 3; 4, 5, -6]",
        "[1, -2, 3; 4 5, -6;]",
        "% the matrix\nsyms x y\nA = [1 -2 ...\n 3; % first\n 4 5 -6]; % done",
        "%{\n[9 9]\n%}\n[1 -2 3 % first row\n 4 5 -6]",
        ">> A =\n\n     1    -2     3\n     4     5    -6\n",
        "# name: A\n# type: matrix\n# rows: 2\n# columns: 3\n 1 -2 3\n 4 5 -6",
        "\\\\ GP\n/* a [comment] */ M = [1,-2,3;4,5,-6]; \\\\ done",
        "%12 = \n[1 -2  3]\n\n[4  5 -6]\n",
        "Mat([1,-2,3;4,5,-6])",
        "{{1, -2, 3}, {4, 5, -6}}",
        "(* Mathematica *)\nOut[3]= {{1, -2, 3},\n {4, 5, -6}} // MatrixForm",
        "MatrixForm[{{1, -2, 3}, {4, 5, -6}}]",
        "A := Matrix([[1,-2,3],[4,5,-6]]):",
        "with(LinearAlgebra):\nA := Matrix(2, 3, [[1,-2,3],[4,5,-6]], datatype = integer);",
        "Matrix(2,3,{(1, 1) = 1, (1, 2) = -2, (1, 3) = 3, (2, 1) = 4, (2, 2) = 5, (2, 3) = -6},"
        "datatype = anything,storage = rectangular,order = Fortran_order,shape = [])",
        "<1,4|-2,5|3,-6>",
        "<<1,4>|<-2,5>|<3,-6>>",
        "<<1|-2|3>,<4|5|-6>>",
        "<1,-2,3;4,5,-6>",
        "sage: A = matrix(QQ, [[1, -2, 3],\n....: [4, 5, -6]])",
        "R.<x> = QQ[]\nmatrix(ZZ, 2, 3, [1, -2, 3, 4, 5, -6])",
        "matrix(2, [1, -2, 3, 4, 5, -6])",
        "matrix(2, 3, {(0,0): 1, (0,1): -2, (0,2): 3, (1,0): 4, (1,1): 5, (1,2): -6})",
        "matrix([1,-2,3],[4,5,-6])",
        "[(1, -2, 3), (4, 5, -6)]",
        "((1, -2, 3), (4, 5, -6))",
        "[ 1|-2  3]\n[--+-----]\n[ 4| 5 -6]",
        "Matrix A (of size 2×3):\n[1 -2 3]\n[4 5 -6]",
        "[[1, -2, 3], [4, 5, -6,],]",
        "[['1', '-2', '3'], ['4', '5', '-6']]",
        "import numpy as np\nA = np.array([[1, -2, 3], [4, 5, -6]], dtype=int)  # two rows",
        str(numpy.array(WIDE)),
        repr(numpy.array(WIDE, dtype=float)),
        repr(sympy.Matrix(WIDE)),
        sympy.latex(sympy.Matrix(WIDE)),
        '{"name": "A", "matrix": [[1, "-2", 3.0], [4, 5, -6]]}',
        '// saved\n{"A": [[1, -2, 3], [4, 5, -6]]}',
        '{"columns": ["a", "b", "c"], "data": [[1, -2, 3], [4, 5, -6]]}',
        "[1, -2, 3]\n[4, 5, -6]\n",
        "| Column 1 | Column 2 | Column 3 |\n|---|---|---|\n| 1 | -2 | 3 |\n| 4 | 5 | -6 |",
        r"$A = \begin{pmatrix} 1 & -2 & 3 \\ 4 & 5 & -6 \end{pmatrix}$.",
        "\\[\\left(\\begin{array}{rr|r}\n1 & -2 & 3 \\\\[2pt] % a & b\n\\hline\n"
        "4 & \\phantom{-}5 & {-}6 \\\\\n\\end{array}\\right)\\]",
        r"\begin{equation}\begin{bmatrix*}[r] 1&-2&3\\4&5&-6\end{bmatrix*}\end{equation}",
    ],
)
def test_each_syntax_gives_the_same_matrix(text, read):
    assert cb.matrix(text).tolist() == WIDE
    assert read(text, "A.txt") == WIDE


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("[1 - 2 3]", [[-1, 3]]),
        ("[1 -2 + 3]", [[1, 1]]),
        ("[1+ 2 x *2 (1 -2)]", [[3, 2 * x, -1]]),
        ("[x (y + 1); (1) (2)]", [[x, y + 1], [1, 2]]),
        ("[1.0000 + 2.0000i   3.0000 - 1.0000i]", [[1 + 2 * i, 3 - i]]),
        ("[x - 1, 2; 0, x + 1]", [[x - 1, 2], [0, x + 1]]),
        ("[1; 2]", [[1], [2]]),
        ("<1, 2>", [[1], [2]]),
        ("Mat(5)", [[5]]),
        ("[a b; x y]", [[a, b], [x, y]]),
        ("a b; 1 2", [[a, b], [1, 2]]),
        ("[[x -1, 2 x], [0, 1]]", [[x - 1, 2 * x], [0, 1]]),
        ("[2.5000000000000000000000 E-1, 1]", [[Fraction(1, 4), 1]]),
        ("{{a b}, {x (y + 1)}}", [[a * b], [x * y + x]]),
        (r"{{1.5*^3, Sqrt[2]}, {2 I, \[Lambda] \[Mu]}}", [[1500, root2], [2 * i, lam * mu]]),
        ("{{12\\\n34}}", [[1234]]),
        (r'[["\u03bb", "1\/2"]]', [[lam, half]]),
        (repr([[half, 1j], [2, 3]]), [[half, i], [2, 3]]),
        (str(numpy.array([[1 + 2j, 0.5], [3, -10j]])), [[1 + 2 * i, half], [3, -10 * i]]),
    ],
)
def test_spaces_and_entries(text, rows):
    assert cb.matrix(text).tolist() == rows


def pmatrix(cell):
    return rf"\begin{{pmatrix}} {cell} \end{{pmatrix}}"


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        (r"-\frac{1}{2}", -half),
        (r"\tfrac12x", half * x),
        (r"\frac{x+1}{2}^{2}", (x + 1) ** 2 * half**2),
        (r"\frac{\frac{1}{2}}{\sqrt2}", root2 * half**2),
        (r"{x+1 \over 2}", (x + 1) * half),
        (r"2xy^2", 2 * x * y * y),
        (r"x^{1+1}y", x * x * y),
        (r"\lambda\mu - \mathrm{i}", lam * mu - i),
        (r"\lambda\left(\lambda+1\right)", lam * lam + lam),
        (r"x\frac{y}{2}", x * y * half),
        (r"\sqrt[3]{-8}", -2),
        (r"1.5 \times 10^{-1}", Fraction(3, 20)),
        (r"a_{12}^2 b_n", cb.Polynomial.variable("a12") ** 2 * cb.Polynomial.variable("b_n")),
    ],
)
def test_latex_entries(cell, value):
    assert cb.matrix(pmatrix(cell)).tolist() == [[value]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("[]", "empty"),
        ("[;]", "empty"),
        ("[1 2; 3]", "row 2 has 1 column, but row 1 has 2"),
        ("[1, , 2]", "row 1, column 2: the entry is empty"),
        ("[[1, null]]", "row 1, column 2"),
        ("[1 2; 3 4", "closing ']' is missing"),
        ("[1 2]]", "closes nothing"),
        ("[1 2; 3 4]'", "nothing applied"),
        ("[1,2;3,4]~", "nothing applied"),
        ("[1 2; 3 4]/2", "nothing applied"),
        ("2*[1 2; 3 4]", "cannot read"),
        ("{{1, 2}, {3, 4}} // Transpose", "nothing applied"),
        ("Transpose[{{1, 2}, {3, 4}}]", "cannot read"),
        ("Matrix([[1, 2], [3, 4]]).T", "nothing applied"),
        ("a = 2\nA = [a 1; 0 a]", "row"),
        ("A = [1 2]\nB = [3 4]", "nothing applied"),
        ("[1, x -1; 2, x -2]", "ambiguous"),
        ("[1,5 2,5; 3,5 4,5]", "ambiguous"),
        ("[[1 2] [3 4]; [5 6] [7 8]]", "blocks"),
        ("[[1; 2], [3; 4]]", "unexpected ';'"),
        ("(1,2) (3,4)\n(5,6) (7,8)", "pairs"),
        ("[[7 % 3, 1]]", "unexpected '%'"),
        ("{{Root[-2 + #1^3 & , 1, 0]}}", "write root(polynomial, k)"),
        ("<1,2|3>", "ragged"),
        ("matrix(GF(5), [[1, 2], [3, 4]])", "GF(5)"),
        ("Matrix([[1, 2], [0, 3]], shape=symmetric)", "shape=symmetric"),
        ("Matrix(3, 3, [[1, 2], [3, 4]])", "stated size"),
        ("Matrix([1, 2])", "a column to SymPy"),
        (str(numpy.zeros((40, 40), int)), "abbreviated"),
        ("1.0e+03 *\n 1.0 2.0\n 3.0 4.0", "mat2str"),
        ("Columns 1 through 4\n1 2 3 4\nColumns 5 through 8\n5 6 7 8", "mat2str"),
        ("# name: A\n# type: sparse matrix\n1 1 5\n2 2 6\n3 3 7", "Octave"),
        ('{"form": [[1]], "transform": [[2]]}', '"matrix"'),
        ('{"shape": [2, 2], "entries": [[0, 0, 5]]}', '"matrix"'),
        ('{"matrix": [[1]], "matrix": [[2]]}', "twice"),
        (r"1 + " + pmatrix("1"), "nothing applied"),
        (pmatrix("1") + "^T", "nothing applied"),
        (pmatrix("1") + "=" + pmatrix("2"), "more than one"),
        (pmatrix(r"1 & \cdots"), r"row 1, column 2"),
        (pmatrix(r"2\frac{1}{2}"), "mixed number"),
        (pmatrix("x^23"), "unexpected '3'"),
        (pmatrix("2e-1"), "e may be a symbol"),
        (pmatrix(r"1\,000"), "unexpected"),
        (pmatrix(r"\sin x/2"), "argument of sin in brackets"),
        (pmatrix(r"\sin^{-1} x"), "inverse function"),
        (pmatrix("f(x)"), "functions are"),
    ],
)
def test_what_cannot_be_read_surely_is_refused(text, cause):
    with pytest.raises(cb.InputError) as caught:
        cb.matrix(text)
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ([], "A: the matrix is empty"),
        ([[]], "A: the matrix is empty"),
        ([[1, 2], [3]], "A: the matrix is ragged: row 2 has 1 column"),
        ([[1, 2]], "A is not square: it has 1 row and 2 columns"),
        ([1, 2], "A: row 1 is a value of type int"),
        (["12", "34"], "A: row 1 is a value of type str"),
        ([[1, None], [3, 4]], "A, row 1, column 2: the entry is missing"),
        ([[1, 2], [3, [4]]], "A, row 2, column 2: a value of type list"),
        ([["1", "2"], ["3", b"4"]], "A, row 2, column 2: a value of type bytes"),
        ({(0, 0): 1}, "A: expected a matrix, not a value of type dict"),
        (None, "A: expected a matrix"),
    ],
)
def test_bad_python_data_is_refused_with_its_place(data, cause):
    with pytest.raises(cb.InputError) as caught:
        cb.segre(data)
    assert str(caught.value).startswith(cause)
    assert isinstance(caught.value, ValueError)


def test_an_unknown_backend_is_refused():
    with pytest.raises(cb.InputError, match="unknown backend 'maple'"):
        cb.segre([[1]], backend="maple")


def test_a_legend_may_define_one_name_by_another():
    form = cb.jordan_form("[2^(1/3) 3^(1/3); 5^(1/3) 7^(1/3)]").form
    assert cb.matrix(repr(form)) == form == cb.matrix(cb.export(form, "latex"))
    assert cb.matrix("[p]\nwhere p = q + 1\nwhere q = sqrt(2)").tolist() == [[root2 + 1]]
    with pytest.raises(cb.InputError, match="uses itself"):
        cb.matrix("[p]\nwhere p = q + 1\nwhere q = p")


@pytest.mark.parametrize(
    "text",
    [
        "diag(1, -2)",
        "A = diag([1 -2]);",
        "diag([1; -2])",
        "A <- diag(c(1, -2))",
        "np.diag([1, -2])",
        "DiagonalMatrix[{1, -2}]",
        "\x1b[32m1\x1b[0m 0\n0 -2",
        '{"matrix": [[1, 0,], [0, -2],],}',
    ],
)
def test_diagonals_colours_and_trailing_commas(text):
    assert cb.matrix(text).tolist() == [[1, 0], [0, -2]]


@pytest.mark.parametrize(
    "text",
    [
        "diag(3)",
        "A <- diag(2, 3)",
        "diag([1 2; 3 4])",
        "diag([1 2], 1)",
        "diag(1, 2)/2",
        "diag(c(1), c(2))",
        "diag([])",
        "1,cos(t) more\n3,4",
    ],
)
def test_a_diagonal_or_a_cell_that_may_mean_something_else_is_refused(text):
    with pytest.raises(cb.InputError):
        cb.matrix(text)


def test_a_no_break_space_groups_an_integer_between_commas():
    assert cb.matrix("1,3\xa0000\n4,5").tolist() == [[1, 3000], [4, 5]]


@pytest.mark.parametrize("name", ["A.csv", "my data/2.xlsx:Sheet1", r"C:\data\A.mat"])
def test_the_name_of_a_file_as_text_gets_the_remedy(name):
    with pytest.raises(cb.InputError, match="use read_matrix"):
        cb.matrix(name)
