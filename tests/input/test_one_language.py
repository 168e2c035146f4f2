"""Matrices, systems and metrics read a formula alike, as text, as LaTeX and from SymPy."""

import random

import pytest
import sympy

import casbridge as cb

# A constant coefficient makes these metrics flat, which is rightly warned of.
pytestmark = pytest.mark.filterwarnings(
    "error::casbridge.CasbridgeWarning", "ignore:.*As a constant it makes the metric trivial"
)

a, b, m, omega = SYMBOLS = sympy.symbols("a b m omega")
POINT = {"a": sympy.Rational(3, 7), "b": 2, "m": sympy.Rational(5, 4), "omega": 3, "ω": 3}


def pmatrix(cell):
    return rf"\begin{{pmatrix}} {cell} \end{{pmatrix}}"


def in_matrix(formula):
    return cb.matrix(pmatrix(formula) if "\\" in str(formula) else [[formula]])[0, 0]


def in_system(formula):
    return cb.linear_system(transfer=[[formula]], variable="s").transfer[0, 0]


def in_metric(formula):
    g = [[-1, 0, 0, 0], [0, formula, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
    return cb.spacetime(g, "t x y z").metric[1][1]


def in_line_element(formula):
    return cb.spacetime(rf"ds^2 = -dt^2 + \left({formula}\right) dx^2 + dy^2 + dz^2").metric[1][1]


def value(formula):
    exported = sympy.sympify(formula)
    return exported.subs({x: POINT[x.name] for x in exported.free_symbols}).evalf(30)


def random_formula(rng, depth):
    """It is positive where the symbols are, so that it can be an entry of a metric."""
    if not depth:
        return rng.choice([*SYMBOLS, sympy.Rational(rng.randint(1, 9), rng.randint(1, 4))])
    x, y = random_formula(rng, depth - 1), random_formula(rng, depth - 1)
    z = rng.choice(SYMBOLS)
    return rng.choice(
        [
            *(x + y, x * y, x / y, x**2 + y, x / (y + z) ** 3),
            *(x * sympy.sqrt(z + 1), x * sympy.exp(-z), x + sympy.sin(2 * z) ** 2),
            *(x + sympy.log(1 + z), x * sympy.cosh(z), x + sympy.atan(z), x * sympy.pi),
        ]
    )


@pytest.mark.parametrize("seed", range(25))
def test_a_random_formula_in_three_notations(seed):
    formula = random_formula(random.Random(seed), 2)
    latex = rf"\left({sympy.latex(formula)}\right)"
    found = [in_line_element(latex)]
    for given in str(formula), latex, formula:
        found += [read(given) for read in (in_matrix, in_system, in_metric)]
    assert all(abs(value(x) / value(formula) - 1) < 1e-25 for x in found)


@pytest.mark.parametrize("read", [in_matrix, in_system, in_metric])
@pytest.mark.parametrize(
    ("given", "meant"),
    [
        ("a(a+1)(a+2)", a * (a + 1) * (a + 2)),
        ("1/(a(a+1)^2)", 1 / (a * (a + 1) ** 2)),
        ("1/2 a + 2b", a / 2 + 2 * b),
        ("a/b sin(m)", a / b * sympy.sin(m)),
        ("sech^2(a)", sympy.sech(a) ** 2),
        ("|a - b|", abs(a - b)),
        (r"\frac{a^2b^2}{2m}", a**2 * b**2 / (2 * m)),
        (r"2\left|a - b\right|", 2 * abs(a - b)),
        (r"\sin^2 2\omega + \tfrac12 ab", sympy.sin(2 * omega) ** 2 + a * b / 2),
        (r"3 + \sqrt[3]{-8}", 1),
        (r"\mathrm{e}^{-a} \cdot {b \over 2}", sympy.exp(-a) * b / 2),
    ],
)
def test_what_has_one_reading(read, given, meant):
    assert abs(value(read(given)) - value(meant)) < 1e-25


@pytest.mark.parametrize("read", [in_matrix, in_system, in_metric])
@pytest.mark.parametrize(
    "given",
    [
        *("1/(a+1)(b+2)", "a/2m", "a/b m", "1/a(a+1)", "1/2(a+b)", "2 + cos(30)", "a + b + ab"),
        *(r"\omega^2b^2/2m", r"\omega^2 b^2/2 m", r"\omega^{(2)}", r"m^{\rm eff}", r"\omega^0"),
        *(r"\sin^{-1} a", r"\sin a/2", r"2\frac{1}{2}", r"\phi + \varphi"),
    ],
)
def test_what_has_two_readings(read, given):
    with pytest.raises((cb.InputError, cb.CasbridgeWarning), match=r"may|brackets"):
        read(given)


def test_a_factor_after_a_divisor_keeps_its_documented_reading():
    with pytest.warns(cb.CasbridgeWarning, match=r"/2\*m, but may be /\(2\*m\)"):
        assert in_matrix(r"\hbar^2k^2/2m") == in_matrix("ħ^2*k^2*m/2")
    with pytest.raises(cb.InputError, match=r"may mean /\(2\*m\)"):
        in_line_element(r"\hbar^2k^2/2m")
    assert cb.matrix("[1/2+3/4i sqrt(3)/2i]") == cb.matrix("[1/2+3*i/4 sqrt(3)*i/2]")


@pytest.mark.parametrize(
    ("cell", "name"),
    [
        (r"\gamma_+", "γ_plus"),
        (r"\gamma_{-}", "γ_minus"),
        (r"\Gamma_{\rm eff}", "Γ_eff"),
        (r"\Gamma_\mathrm{eff}", "Γ_eff"),
        (r"J_\perp", "J_perp"),
        (r"n_\uparrow", "n_up"),
        (r"k_{\mu\nu}", "k_μν"),
        (r"t'", "tprime"),
        (r"t^{\prime\prime}", "tprimeprime"),
        (r"t'_1", "t1prime"),
        (r"\tilde\omega", "ωtilde"),
        (r"\tilde{\omega}_0", "ωtilde0"),
        (r"\tilde\pi", "pitilde"),
        (r"\dot\theta", "θdot"),
        (r"\mathcal{E}", "Ecal"),
    ],
)
def test_a_name_of_print_is_one_symbol_and_reads_back(cell, name):
    A = cb.matrix(pmatrix(f"{cell} & 2{cell} x"))
    assert cb.matrix([[name, f"2*{name}*x"]]) == A == cb.matrix(A.to_sympy()) == cb.matrix(repr(A))
    assert r"\text" not in cb.export(A, "latex") or name in ("k_μν", "pitilde")
    for language in ("latex", "gp", "sage", "mathematica"):
        assert cb.matrix(cb.export(A, language)) == A


@pytest.mark.parametrize(
    ("spellings", "exported"),
    [
        ([r"\bar z", r"\overline{z}", "z^*", r"z^{\ast}", "conj(z)"], sympy.conjugate),
        (["|z|", r"\left|z\right|", r"\lvert z\rvert", "abs(z)"], sympy.Abs),
        ([r"\Re z", r"\Re(z)", r"\operatorname{Re} z", r"\mathrm{Re}(z)", "re(z)"], sympy.re),
        ([r"\Im z", r"\mathrm{Im}\,z", "im(z)"], sympy.im),
    ],
)
def test_the_parts_of_a_complex_symbol(spellings, exported):
    formula, point = exported(sympy.Symbol("z")), 3 + 4 * sympy.I
    for given in (*spellings, formula, sympy.latex(formula)):
        A = cb.matrix([[given]], assume="z is complex")
        assert A.subs(z="3+4i").to_sympy()[0] == exported(point)


def test_a_star_ends_its_entry():
    assert cb.matrix("[m D; D^* -m]") == cb.matrix("[m D; conj(D) -m]")
    with pytest.raises(cb.InputError):
        cb.matrix("[1|x|-3]")


@pytest.mark.parametrize(
    ("before", "scalar"),
    [
        (r"\frac{1}{\sqrt2}", "1/sqrt(2)"),
        (r"$$H = \frac{\hbar\omega}{2}\,", "ħ*ω/2"),
        ("-", "-1"),
        (r"-i\cdot", "-i"),
        (r"e^{i\phi}(a+b)", "exp(i*φ)*(a+b)"),
    ],
)
def test_a_scalar_in_front_of_a_matrix(before, scalar):
    meant = cb.matrix([[scalar, f"({scalar})*(x-1)"]])
    assert cb.matrix(before + pmatrix("1 & x-1")) == meant
    assert cb.matrix(before + r"\left(\begin{array}{cc} 1 & x-1 \end{array}\right)") == meant


@pytest.mark.parametrize(
    "before", ["1 + ", "a - 2", r"\det", r"\exp", r"\tau\otimes", "Let A be ", "(2) ", "f(", "P"]
)
def test_what_stands_in_front_may_be_no_scalar(before):
    with pytest.raises((cb.InputError, cb.CasbridgeWarning)):
        cb.matrix(before + pmatrix("1 & 2"))


def test_the_entries_of_a_matrix_symbol():
    M = sympy.MatrixSymbol("M", 2, 2)
    assert cb.matrix(M) == cb.matrix("[M_0_0 M_0_1; M_1_0 M_1_1]")
    assert cb.matrix(M * M.T).to_sympy().expand() == (M * M.T).as_explicit().expand()
    for backend in ("auto", "sympy"):
        assert cb.charpoly(M, backend=backend).to_sympy().has(M[0, 1] * M[1, 0])
