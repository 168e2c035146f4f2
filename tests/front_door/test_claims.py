"""Claims as people write them: right, in another convention, and wrong."""

import json
import pickle
from fractions import Fraction

import pytest

import casbridge as cb
from casbridge._cli.main import main

A, DEFECTIVE, SMITH = "[1 2; 3 4]", "[3 1 0; -1 1 0; 0 0 5]", "[2 0 68; 0 4 36; 0 0 97]"
P, J = "[1 1 0; -1 0 0; 0 0 1]", "[2 1 0; 0 2 0; 0 0 5]"
TWO, WIDE, SPIRAL = "[2 0 0; 0 2 0; 0 0 3]", "[1 2 3; 2 4 6]", "[1 -5; 1 -3]"
CIRCLE = (["x^2 + y^2 = 1", "y = x + 1"],)
ZZ = {"over": "ZZ"}

# For each call: the right claims, and the wrong ones with a piece of what they are told.
TABLE = [
    (cb.jordan_form, [DEFECTIVE], {},
     [J, "[5 0 0; 0 2 1; 0 0 2]", "[2 0 0; 1 2 0; 0 0 5]", (P, J), (J, P),
      f"({P}, {J})",
      ("[0 -3 -3; 0 3 0; 7 0 0]", "[5 0 0; 0 2 1; 0 0 2]"), "[2.0000 1.0000 0; 0 2.0000 0; 0 0 5]"],
     [("diag(2, 2, 5)", "sizes [2], not [1, 1]"), ("[2 1 0; 0 2 0; 0 0 6]", "5 is missing"),
      ("[2 3 0; 0 2 0; 0 0 5]", "entry (1, 2) is 3"), ("[2 0 0; 0 2 1; 0 0 5]", "different"),
      ("[2 1 0; 1 2 0; 0 0 5]", "both sides"), (A, "order 3"),
      (("[1 1 0; -1 0 1; 0 0 1]", J), "column 3 of P is no eigenvector"),
      (("[1 1 0; -1 0 0; 0 0 0]", J), "singular"),
      (("[0 -1 0; 1 1 0; 0 0 1]", J), "P⁻¹ would do")]),
    (cb.jordan_form, [A], {},
     ["[-0.3723 0; 0 5.3723]", "diag(5.37, -0.37)", "diag((5+sqrt(33))/2, (5-sqrt(33))/2)",
      ("[-1.4574 0.4574; 1.0000 1.0000]", "[-0.3723 0; 0 5.3723]")],
     [("[-0.3725 0; 0 5.3723]", "-0.3725 is no eigenvalue"), ("diag(5, 0)", "missing"),
      (("[-1.4674 0.4574; 1.0000 1.0000]", "[-0.3723 0; 0 5.3723]"), "column 1")]),
    (cb.jordan_form, [SPIRAL], {"real": True}, ["[-1 1; -1 -1]", "[-1 -1; 1 -1]"],
     [("[-1 2; -2 -1]", "real Jordan"), ("diag(-1+i, -1-i)", "real Jordan")]),
    (cb.jordan_form, ["[a 1; 1 a]"], {}, ["diag(a-1, a+1)", ("[1 1; 1 -1]", "diag(a+1, a-1)")],
     [("diag(a, a+1)", "a is no eigenvalue")]),
    (cb.jordan_form, [A], {"over": "GF(3)"}, ["[1 1; 0 1]", "[4 0; 1 -2]"],
     [("[1 0; 0 1]", "sizes")]),
    (cb.frobenius_form, [TWO], {},
     ["[2 0 0; 0 0 -6; 0 1 5]", "[0 1 0; -6 5 0; 0 0 2]", "[5 -6 0; 1 0 0; 0 0 2]",
      ("[1 0 0; 0 1 2; 0 1 3]", "[2 0 0; 0 0 -6; 0 1 5]")],
     [(TWO, "x - 2, x^2 - 5*x + 6"), ("[2 0 0; 0 0 6; 0 1 5]", "rows 2 to 3"),
      (("[1 0 0; 0 1 2; 0 1 4]", "[2 0 0; 0 0 -6; 0 1 5]"), "column 2")]),
    (cb.eigensystem, [DEFECTIVE], {},
     [[2, 2, 5], "5, 2, 2", {5: 1, 2: 2}, "{2: 2, 5: 1}", "diag(2, 5, 2)", [(5, 1), (2, 2)],
      [(5, 1, [[0, 0, 3]]), (2, 2, [[-1, 1, 0]])], ([2, 5, 2], "[1 0 -1; -1 0 1; 0 2 0]")],
     [([2, 5], "given 1 time, and has multiplicity 2"), ([2, 5, 5], "too often"),
      ({2: 2, 4: 1}, "5 is missing"), ([(5, 1, [[0, 0, 0]]), (2, 2, [[-1, 1, 0]])], "vector 1"),
      ([(5, 1, [[0, 0, 1]]), (2, 2, [])], "dimension 1"),
      (([2, 2, 5], P), "column 2 is no eigenvector")]),
    (cb.eigensystem, [TWO], {}, [([2, 3, 2], "[1 0 1; 1 0 -1; 0 1 0]")],
     [(([2, 3, 2], "[1 0 2; 1 0 2; 0 1 0]"), "dimension 2")]),
    (cb.eigensystem, ["[2 1; 1 2]"], {"orthonormal": True},
     [([3, 1], "[0.7071 -0.7071; 0.7071 0.7071]")], [(([3, 1], "[1 -1; 1 1]"), "length 1")]),
    (cb.eigensystem, ["[0 -2; 1 0]"], {}, ["1.414i, -1.414i", "0.0+1.414j, 0.0-1.414j"],
     [("0.0+1.424j, 0.0-1.414j", "no eigenvalue"), ("1.414, -1.414", "missing")]),
    (cb.charpoly, [DEFECTIVE], {},
     ["x^3 - 9x^2 + 24x - 20", "(2 - λ)^2 (5 - λ)", [1, -9, 24, -20], "s^3 - 9.0s^2 + 24.0s - 20"],
     [("x^3 - 9x^2 + 24x + 20", "degree 0 is -20, not 20"), ("(x-2)(x-5)", "degree is 2"),
      ([-20, 24, -9, 1], "coefficient"), ("0", "degree")]),
    (cb.charpoly, [A], {}, ["1 -5 -2", "x^2 - 5x - 2 = 0"], [("1, -5, 2", "degree 0")]),
    (cb.singular_values, ["[0 2; 3 0]"], {}, [[2, 3], "3.00, 2.00"], [([2, 2], "3, 2")]),
    (cb.charpoly, ["[x 1; 1 0]"], {}, ["t^2 - x*t - 1"], [("t^2 + x*t - 1", "degree 1")]),
    (cb.charpoly, [A], {"over": "GF(5)"}, ["x^2 + 3", "x^2 - 5x - 2"], [("x^2 + 2", "degree 0")]),
    (cb.minpoly, [TWO], {}, ["x^2 - 5x + 6", "(t - 3)(t - 2)"], [("(x-2)^2 (x-3)", "degree is 3")]),
    (cb.rank, [WIDE], {}, [1, "1", 1.0], [(2, "is 1, not 2")]),
    (cb.inertia, ["diag(1, 2, -3)"], {}, [(2, 1, 0), "2, 1, 0"], [((1, 2, 0), "is 2, 1, 0")]),
    (cb.matrix_exp, ["[0 1; -1 0]"], {},
     ["[cos(t), sin(t); -sin(t), cos(t)]",
      "[(exp(i*t) + exp(-i*t))/2, sin(t); -sin(t), 1 - 2*sin(t/2)^2]"],
     [("[cos(t), -sin(t); sin(t), cos(t)]", "entry (1, 2)"),
      ("[cos(t), sin(abs(t)); -sin(t), cos(t)]", "entry (1, 2)"),
      ("[1]", "shape")]),
    (cb.matrix_exp, ["[0 1; -1 0]", 1], {}, ["[0.5403 0.8415; -0.8415 0.5403]"],
     [("[0.5403 0.8415; -0.8415 0.5413]", "entry (2, 2)")]),
    (cb.matrix_exp, ["[1/3 0; 0 0]"], {}, ["[exp(0.333*t), 0; 0, 1]"],
     [("[exp(0.343*t), 0; 0, 1]", "entry (1, 1)")]),
    (cb.matrix_power, ["[-2 1; 0 -2]"], {},
     ["[(-2)^n, n*(-2)^(n-1); 0, (-2)^n]", "[(-1)^n*2^n, -n*(-2)^n/2; 0, 2^n*cos(pi*n)]"],
     [("[-2^n, n*(-2)^(n-1); 0, (-2)^n]", "entry (1, 1)")]),
    (cb.matrix_function, ["[5 4; 4 5]", "sqrt(x)"], {}, ["[2 1; 1 2]", "[2.0 1.0; 1.0 2.0]"],
     [("[1 2; 2 1]", "should be 2"), ("[sqrt(5) 2; 2 sqrt(5)]", "entry (1, 1)")]),
    (cb.matrix_function, ["[2 1; 0 2]", "log(x)"], {}, ["[log(8)/3, 1/2; 0, log(2)]"],
     [("[log(2), 1; 0, log(2)]", "entry (1, 2)")]),
    (cb.matrix_function, ["[0 1; 1 0]", "sin(t*x)"], {}, ["[0, sin(t); -sin(-t), 0]"],
     [("[0, sinh(t); sinh(t), 0]", "entry (1, 2)")]),
    (cb.smith_form, [SMITH], {},
     ["diag(1, 2, 388)", "diag(388, 2, 1)", "diag(-1, 2, 388)", [1, 2, 388]],
     [("diag(2, 1, 388)", "2, does not divide the next, 1"), ("diag(1, 4, 194)", "1, 2, 388"),
      (SMITH, "off the diagonal"), ([1, 2], "should be")]),
    (cb.smith_form, ["[2 0; 0 3]"], {},
     [("[1 1; 3 2]", "[1 0; 0 6]", "[-1 3; 1 -2]"), ("[1 0; 0 6]", "[1 1; 3 2]", "[-1 3; 1 -2]")],
     [(("[1/2 0; 0 2]", "[1 0; 0 6]", "[1 0; 0 1]"), "no integer matrix"),
      (("[1 0; 0 1]", "[1 0; 0 6]", "[1 0; 0 1]"), "differ")]),
    (cb.smith_form, ["[x 0; 0 x+1]"], {}, ["diag(1, x^2+x)", "diag(2x^2+2x, -3)"],
     [("[x 0; 0 x+1]", "does not divide"),
      (("[1/x 0; 0 x]", "diag(1, x^2+x)", "[1 0; 0 1]"), "no inverse")]),
    (cb.smith_form, ["[x 1; 1 x]"], {"over": "GF(2)"}, ["diag(1, x^2 - 1)", "diag((x+1)^2, 3)"],
     [("diag(x+1, x+1)", "should be")]),
    (cb.smith_form, ["[4 0; 0 6]"], {"over": "ZZ/8"}, ["diag(6, 4)"], [("diag(2, 0)", "2, 4")]),
    (cb.smith_form, ["[4 0; 0 0]"], {"over": "QQ"}, ["diag(1, 0)"], [("diag(1, 1)", "1, 0")]),
    (cb.echelon_form, ["[2 4 6; 1 2 4]"], {},
     ["[1 2 0; 0 0 1]", ("[2 -3; -1/2 1]", "[1 2 0; 0 0 1]"), ("[1 2 0; 0 0 1]", "[2 -3; -1/2 1]"),
      ("[1 2 0; 0 0 1]", (0, 2))],
     [("[1 2 3; 0 0 1]", "not in the reduced form"), ("[1 3 0; 0 0 1]", "entry (1, 2)"),
      (("[2 3; -1/2 1]", "[1 2 0; 0 0 1]"), "differ"), (("[1 2 0; 0 0 1]", (0, 1)), "pivots")]),
    (cb.echelon_form, ["[2 4; 3 5]"], ZZ, ["[1 1; 0 2]"], [("[1 0; 0 1]", "entry (2, 2)")]),
    (cb.null_space, [WIDE], {},
     ["[-2 -3; 1 0; 0 1]", [[3, 0, -1], [1, 1, -1]], "[0.8944 -0.4472 0; 0.9487 0 -0.3162]"],
     [([[3, 0, -1]], "dimension 2"), ([[3, 0, -1], [6, 0, -2]], "dependent"), ([], "dimension 2"),
      ([[3, 0, -1], [1, 1, 1]], "vector 2"), ([[1, 2], [3, 4]], "3 entries")]),
    (cb.null_space, [A], {}, [[], "[]"], [([1, 1], "vector 1"), ([0, 0], "zero")]),
    (cb.null_space, [WIDE], ZZ, [[[3, 0, -1], [1, 1, -1]]],
     [([[6, 0, -2], [1, 1, -1]], "do not generate")]),
    (cb.null_space, ["[2]"], {"over": "ZZ/8"}, [[4], [12]], [([2], "vector 1"), ([0], "generate")]),
    (cb.solve, [WIDE, [1, 2]], {},
     [[1, 0, 0], "[0; 2; -1]", "[1 - 2s - 3t; s; t]", "[0.0714; 0.1429; 0.2143]", True],
     [([1, 1, 0], "equation 1 gives 3, not 1"), (None, "there is a solution"), ([1, 0], "3×1")]),
    (cb.solve, ["[1 1; 1 1.0001]", "[2; 2.0001]"], {}, ["[1.00; 1.00]"],
     [("[2.00; 0.00]", "no solution")]),
    (cb.solve, ["[2]", "[1]"], ZZ, [None, "no"], [([Fraction(1, 2)], "there is no solution")]),
    (cb.common_zeros, CIRCLE, {},
     [[(-1, 0), (0, 1)], "[(0, 1), (-1, 0)]", [{"y": 1, "x": 0}, {"x": -1, "y": 0}]],
     [([(0, 1)], "(-1, 0) is missing"), ([(1, 0), (0, 1), (-1, 0)], "(1, 0) is no solution")]),
    (cb.common_zeros, [["x^3 = 2x^2"]], {}, [[0, 2], [2, 0, 0], {0: 2, 2: 1}], [([2], "missing")]),
    (cb.common_zeros, [["x*y", "x^2"]], {}, [], [([(0, 0)], "infinitely many")]),
    (cb.similar, ["[1 1; 0 2]", "[2 0; 0 1]"], {}, [True, "yes", "[1 1; 1 0]", "[3 -2; 3 0]"],
     [(False, "yes"), ("[0 1; 1 -1]", "inverse would do"), ("[1 0; 1 0]", "singular")]),
    (cb.similar, ["[1 1; 0 2]", "[2 0; 0 1]"], ZZ, ["[1 1; 1 0]"], [("[2 1; 2 0]", "determinant")]),
    (cb.similar, ["[1 1; 0 2]", "[2 0; 0 1]"], {"over": "QQ"}, [], [("[i 1; i 0]", "rational")]),
    (cb.similar, ["[1 1/10^6; 0 1]", "[1 0; 0 1]"], {}, [False],
     [(True, "no"), ("[1.00 0; 0 1.00]", "there is no transform")]),
    (cb.congruent, ["[1 0; 0 -1]", "[0 2; 2 0]"], {}, [True, "[1 1; 1 -1]", "[i i; -i i]"],
     [(False, "yes"), ("[1 1; 1 1]", "entry (1, 2)")]),
    (cb.congruent, ["[1 0; 0 1]", "[2 0; 0 2]"], ZZ, [False], [("[1 1; 1 -1]", "determinant")]),
    (cb.congruent, ["[1]", "[2]"], {}, ["[sqrt(2)]", "[1.414]"], [("[1.424]", "entry (1, 1)")]),
]  # fmt: skip
each_call = pytest.mark.parametrize(
    ("function", "args", "options", "right", "wrong"), TABLE, ids=[row[0].__name__ for row in TABLE]
)


@each_call
def test_claims(function, args, options, right, wrong):
    for claim in right:
        found = cb.check(function, *args, claim=claim, **options)
        assert found and found.ok and not found.problems, (claim, found)
    for claim, words in wrong:
        found = cb.check(function, *args, claim=claim, **options)
        assert not found and words in "\n".join(found.problems), (claim, found)


@each_call
def test_our_own_answer_is_a_right_claim(function, args, options, right, wrong):
    if right:
        assert cb.check(function, *args, claim=function(*args, **options), **options)


@pytest.mark.parametrize(
    ("claim", "digits", "ok", "right_digits"),
    [
        ("-0.3723, 5.3723", None, True, 5),
        ("-0.3722, 5.3722", None, True, 5),
        ("-0.3723, 5.3723", 6, False, 5),
        ("-0.3723, 5.3713", None, False, 4),
        ("-0.3723, 5.3713", 4, True, 4),
        ([-0.3723, 5.3723], None, False, 5),
        ([-0.3723, 5.3723], 5, True, 5),
        ([-0.37228132326901, 5.37228132326901], None, True, 15),
        ("-0.37228132326901431, 5.3722813232690172", None, True, 15),
        ([-0.37228132328, 5.372281323269014], None, False, 11),
        ("(5 - sqrt(33))/2, (5 + sqrt(33))/2", None, True, None),
    ],
)
def test_digits(claim, digits, ok, right_digits):
    found = cb.check(cb.eigensystem, A, claim=claim, digits=digits)
    assert (found.ok, found.digits) == (ok, right_digits), found


def test_a_tiny_error_in_an_exact_claim_is_an_error():
    assert not cb.check(cb.eigensystem, TWO, claim=[2, 2, 3 + Fraction(1, 10**500)])
    assert not cb.check(cb.matrix_exp, "[1]", claim="[exp(t) + t/10^500]")


def test_what_holds_for_one_sign_only_is_not_called_right():
    with pytest.raises(cb.Undecided):
        cb.check(cb.matrix_exp, "[a]", claim="[exp(t*sqrt(a^2))]")
    rotation = "[cos(t), -sin(t); sin(t), cos(t)]"
    both = ["cos(t) + sqrt(cos(t)^2 - 1)", "cos(t) - sqrt(cos(t)^2 - 1)"]
    assert cb.check(cb.eigensystem, rotation, claim=both)


def test_the_result():
    found = cb.check(cb.jordan_form, DEFECTIVE, claim="diag(2, 2, 5)")
    assert found.method == "proof" and found.answer.form == cb.matrix(J)
    assert str(found).startswith("WRONG") and pickle.loads(pickle.dumps(found)) == found
    assert cb.check(cb.rank, "[a b]", claim=1).method == "recomputed"


@pytest.mark.parametrize(
    ("function", "claim", "error", "words"),
    [
        (cb.jordan_form, "[1 2; 3 +]", cb.InputError, "the claim"),
        (cb.jordan_form, object(), cb.InputError, "the claim"),
        (cb.jordan_form, (A, A, A), cb.InputError, "3 parts"),
        (cb.eigensystem, A, cb.InputError, "2 eigenvalues"),
        (cb.eigensystem, [float("nan"), 1.0], cb.InputError, "NaN"),
        (cb.jordan_form, "[NaN 0; 0 5.3723]", cb.InputError, "NaN"),
        (cb.jordan_form, "[-inf 0; 0 5]", cb.InputError, "infinity"),
        (cb.eigensystem, "null, 5.3723", cb.InputError, "a missing value"),
        (cb.eigensystem, "1/0, 1", cb.InputError, "zero"),
        (cb.charpoly, "x^2 - y", cb.InputError, "variable"),
        (cb.matrix_exp, "[exp(s) 0; 0 1]", cb.InputError, 't="s"'),
        (cb.regularize, A, cb.Unsupported, "cross_check"),
        (len, A, cb.InputError, "computing functions"),
    ],
)
def test_what_is_no_claim(function, claim, error, words):
    with pytest.raises(error, match=words):
        cb.check(function, A, claim=claim)


def test_a_rounded_formula_is_quoted_with_the_values_of_its_symbols():
    found = cb.check(cb.eigensystem, "[q 0; 0 1]", claim="2.000*q, 1.000")
    q = float(str(found).partition("values at q = ")[2].split()[0])
    assert not found and float(found.problems[0].split()[0]) == pytest.approx(2 * q)


def test_the_command(capsys, tmp_path):
    (tmp_path / "P.csv").write_text("1,1,0\n-1,0,0\n0,0,1\n")
    assert main(["check", "jordan", DEFECTIVE, "--claim", f"{tmp_path}/P.csv", "--claim", J]) == 0
    assert capsys.readouterr().out == "right (proof)\n"
    assert main(["check", "smith", SMITH, "--claim", "diag(2, 1, 388)", "--json"]) == 4
    assert "does not divide" in json.loads(capsys.readouterr().out)["problems"][0]
    assert main(["check", "eigensystem", A, "--claim", "-0.37, 5.38", "--digits", "2"]) == 0
    assert main(["check", "similar", A, A, "--over", "ZZ", "--claim", "no", "--timeout", "60"]) == 4
    assert main(["check", "jordan", A]) == main(["check", "nothing", A, "--claim", A]) == 2
