"""What everyday matrices print. The formulas are the textbooks', and are model-labelled."""

import json
from random import Random

import mpmath
import pytest
import sympy

import casbridge as cb
from casbridge._verifying import at_a_point

TEXTBOOK = [
    (
        cb.matrix_exp,
        ["[d/2,w/2; w/2,-d/2]", "-i*t"],
        None,
        "[cos(R*t/2)-i*d*sin(R*t/2)/R, -i*w*sin(R*t/2)/R; "
        "-i*w*sin(R*t/2)/R, cos(R*t/2)+i*d*sin(R*t/2)/R]",
        {"R": "sqrt(d^2+w^2)"},
    ),
    (cb.matrix_exp, ["[0,1; 1,0]", "-i*pi/2"], None, "[0,-i; -i,0]", {}),
    (cb.matrix_exp, ["[0,1; 1,0]", "-i*t"], None, "[cos(t),-i*sin(t); -i*sin(t),cos(t)]", {}),
    (
        cb.matrix_exp,
        ["[0,1; -k/m,0]", "t"],
        "k > 0, m > 0",
        "[cos(R*t), sin(R*t)/R; -R*sin(R*t), cos(R*t)]",
        {"R": "sqrt(k/m)"},
    ),
    (
        cb.matrix_exp,
        ["[0,1; -w^2,-2*g]", "t"],
        None,
        "[exp(-g*t)*(cosh(R*t)+g*sinh(R*t)/R), exp(-g*t)*sinh(R*t)/R; "
        "-w^2*exp(-g*t)*sinh(R*t)/R, exp(-g*t)*(cosh(R*t)-g*sinh(R*t)/R)]",
        {"R": "sqrt(g^2-w^2)"},
    ),
    (
        cb.matrix_exp,
        ["[1,2; 2,2]", "-i*t"],
        None,
        "[exp(-3*i*t/2)*(cos(R*t/2)+i*sin(R*t/2)/R), "
        "-4*i*exp(-3*i*t/2)*sin(R*t/2)/R; "
        "-4*i*exp(-3*i*t/2)*sin(R*t/2)/R, "
        "exp(-3*i*t/2)*(cos(R*t/2)-i*sin(R*t/2)/R)]",
        {"R": "sqrt(17)"},
    ),
    (
        cb.matrix_exp,
        ["[0,-c,b; c,0,-a; -b,a,0]", "t"],
        None,
        "[1-(b^2+c^2)*Q, a*b*Q-c*S, a*c*Q+b*S; "
        "a*b*Q+c*S, 1-(a^2+c^2)*Q, b*c*Q-a*S; "
        "a*c*Q-b*S, b*c*Q+a*S, 1-(a^2+b^2)*Q]",
        {"Q": "(1-cos(R*t))/(a^2+b^2+c^2)", "S": "sin(R*t)/R", "R": "sqrt(a^2+b^2+c^2)"},
    ),
    (
        cb.matrix_power,
        ["[1-p,p; q,1-q]", "n"],
        None,
        "[(q+p*L)/(p+q), p*(1-L)/(p+q); q*(1-L)/(p+q), (p+q*L)/(p+q)]",
        {"L": "(1-p-q)^n"},
    ),
    (cb.matrix_function, ["[5,4; 4,5]", "sqrt(x)"], None, "[2,1; 1,2]", {}),
    (
        cb.matrix_function,
        ["[2,1; 1,2]", "log(x)"],
        None,
        "[log(3)/2,log(3)/2; log(3)/2,log(3)/2]",
        {},
    ),
    (cb.matrix_function, ["[0,-1; 1,0]", "log(x)"], None, "[0,-pi/2; pi/2,0]", {}),
    (
        cb.matrix_function,
        ["[a,1; 0,a]", "cos(t*x)"],
        None,
        "[cos(a*t),-t*sin(a*t); 0,cos(a*t)]",
        {},
    ),
]


def parsed(text, where):
    rows = text.strip("[]").replace("^", "**").split(";")
    names = {name: sympy.Symbol(name) for name in "QSRL"} | {"i": sympy.I}
    found = sympy.Matrix([[sympy.sympify(x, names) for x in row.split(",")] for row in rows])
    for name, part in where.items():
        found = found.subs(
            names[name],
            sympy.sympify(part.replace("^", "**"), names),
        )
    return found


def at(matrix, point):
    values = {s: point[s.name] for s in matrix.free_symbols}
    return mpmath.matrix(matrix.xreplace(values).evalf(40).tolist())


def operations(matrix):
    return sum(map(sympy.count_ops, matrix))


@pytest.mark.parametrize(("function", "arguments", "assume", "formula", "where"), TEXTBOOK)
def test_a_formula_is_the_textbooks_and_hardly_longer(function, arguments, assume, formula, where):
    result, true = function(*arguments, assume=assume), parsed(formula, where)
    found, random = result.to_sympy(), Random(formula)
    for _ in range(2):
        point = {name: sympy.Rational(random.randint(1, 99), 37) for name in "abcdgkmpqtw"}
        point["n"] = random.randint(2, 9)
        assert mpmath.mnorm(at(found, point) - at(true, point), 1) < 1e-10
    assert operations(found) <= 1.5 * operations(true)
    assert result.verify() and "pi" not in result.generic_in


PEERS = {
    "exp(t*x)": lambda A: mpmath.expm(A * 0.75),
    "cos(t*x)": lambda A: mpmath.cosm(A * 0.75),
    "x^5": lambda A: A**5,
    "sqrt(x)": lambda A: by_eigenvectors(A, mpmath.sqrt),
    "log(x)": lambda A: by_eigenvectors(A, mpmath.log),
}
SYMBOLIC = ["[a b; c 1]", "[0 1; -a -b]", "[i*a b; b -i*a]", "[a -b; b a]", "[0 1/a; b 0]"]
BIQUADRATIC = ["[0 0 1 0; 0 0 0 1; a b 0 0; 1 c 0 0]", "[c a 0 0; 1 c b 0; 0 1 c 1; 0 0 1 c]"]


def by_eigenvectors(A, f):
    values, V = mpmath.eig(A)
    return V * mpmath.diag([f(mpmath.chop(x, 1e-25)) for x in values]) * V**-1


def seeded(seed):
    random, entries = (
        Random(seed),
        ["a", "b", "-a", "c", "a*b", "i*c", "1/b", "a-b", 0, 0, 1, 2, -3],
    )
    rows = [[random.choice(entries) for _ in range(2)] for _ in range(2)]
    return (
        cb.matrix(rows) + cb.matrix("[7/5 0; 0 0]")
        if seed % 2
        else cb.matrix(rows) + cb.matrix("[0 5; 7 0]")
    )


@pytest.mark.parametrize(
    "A",
    [
        *SYMBOLIC[:3],
        *(pytest.param(A, marks=pytest.mark.slow) for A in [*SYMBOLIC[3:], *BIQUADRATIC]),
        *(pytest.param(seeded(k), marks=pytest.mark.slow) for k in range(30)),
    ],
    ids=str,
)
def test_formulas_hold_on_both_sides_of_each_sign(A):
    exact, random = cb.matrix(A).to_sympy(), Random(0)
    found = {f: cb.matrix_function(A, f).to_sympy() for f in PEERS if exact.det() or "(x)" not in f}
    found["x^5"] = cb.matrix_power(A).to_sympy()
    for signs in [(1, 1, 1), (-1, 1, -1), (1, -1, -1), (-1, -1, 1)]:
        point = {s: sympy.Rational(k * random.randint(1, 200), 53) for s, k in zip("abc", signs)}
        point |= {"t": sympy.Rational(3, 4), "n": 5}
        with mpmath.workdps(40):
            for f, formula in found.items():
                true = PEERS[f](at(exact, point))
                assert mpmath.mnorm(at(formula, point) - true, 1) < 1e-20 * (
                    1 + mpmath.mnorm(true, 1)
                )


@pytest.mark.parametrize(
    ("A", "values"),
    [
        ("[a b; c d]", "(a + d - sqrt((a - d)^2 + 4*b*c))/2, (a + d + sqrt((a - d)^2 + 4*b*c))/2"),
        ("[i*g 1; 1 -i*g]", "-sqrt(1 - g^2), sqrt(1 - g^2)"),
        ("[0 a; -b^2-1 0]", "-i*sqrt(a*(b^2 + 1)), i*sqrt(a*(b^2 + 1))"),
        ("[0 g/2; g/2 0]", "-g/2, g/2"),
        ("[0 -1; 1 -1]", "-(1 + i*sqrt(3))/2, (-1 + i*sqrt(3))/2"),
        ("[0 1; 1+i 0]", "-sqrt(1 + i), sqrt(1 + i)"),
        ("[sqrt(2) 1; 1 0]", "(sqrt(2) - sqrt(6))/2, (sqrt(2) + sqrt(6))/2"),
        ("[0 1 0 0; 0 0 1 0; 0 0 0 1; -2 0 4 0]", "-sqrt(2 + sqrt(2)), -sqrt(2 - sqrt(2))"),
        ("[0 1 0 0; 0 0 1 0; 0 0 0 1; a 0 2 0]", "sqrt(1 + sqrt(a + 1))"),
    ],
)
def test_eigenvalues_are_shown_and_exported_in_radicals(A, values):
    found = [x for x, _ in cb.eigensystem(A).values]
    assert {*values.split(", ")} <= {*map(repr, found)}
    for x in found:
        assert cb.matrix([[repr(x), x.to_sympy()]]) == cb.matrix([[x, x]])
        assert not x.to_sympy().has(sympy.CRootOf)


def test_exact_text_keeps_its_spelling():
    (x, _), (y, _) = cb.eigensystem("[0 a; 1 1]").values
    assert (str(x), str(cb.matrix("[g/2]")[0, 0])) == ("root(x^2 - x - a, 0)", "1/2*g")
    assert repr(x) != repr(y)
    assert len({repr(x) for x, _ in cb.eigensystem("[0 1 0; 0 0 1; a 1 0]").values}) == 3


def test_a_long_formula_names_its_parts():
    rabi = cb.matrix_exp("[d/2 R/2; R/2 -d/2]", "-i*t")
    assert "cos(S*t/2) - i*d*sin(S*t/2)/S" in str(rabi)
    assert str(rabi).endswith("where S = sqrt(R^2 + d^2)")
    assert r"S = \sqrt{R^{2} + d^{2}}" in rabi._repr_latex_()
    general = cb.matrix_exp("[a b c d; e f g h; k l m n; o p q r]")
    assert len(str(general)) < 4000 and general.to_sympy().shape == (4, 4)


def test_latex_keeps_numbers_apart():
    shown = cb.matrix_power("[2 1; 0 2]")._repr_latex_()
    assert r"A^{n}" in shown and r"n \cdot 2^{n - 1}" in shown


def test_pi_is_not_generic():
    for result in (
        cb.matrix_exp("[0 1; 1 0]", "-i*pi/2"),
        cb.eigensystem(A := "[pi 1; 0 2]"),
        cb.jordan_form(A),
        cb.segre(A),
        cb.similar(A, "[2 0; 0 pi]"),
        cb.similar(A, "[2 0; 0 1]"),
    ):
        assert "generic" not in repr(result) and not result.generic_in and result.verify()
    assert "for generic a;" in repr(cb.segre("[pi 1; 0 a]"))


@pytest.mark.parametrize("has_arb", [True, False])
def test_a_record_counts_by_the_value_of_its_formula(has_arb, monkeypatch):
    if not has_arb:
        monkeypatch.setattr(at_a_point, "find_spec", lambda name: None)
    for call, right, wrong in [
        ((cb.matrix_power, "[-2 1; 0 3]"), "2^n*cos(pi*n)", "-2^n"),
        ((cb.matrix_exp, "[0 1; 1 0]"), "1/2*exp(t) + 1/2*exp(-t)", "cos(t)"),
        ((cb.matrix_function, "[-1 1; 0 -1]", "log(x)"), "log(-1)", "-i*pi"),
    ]:
        record = json.loads(json.dumps(cb.certificate(*call)))
        for text, holds in [(right, True), (wrong, False), ("1 +", False)]:
            record["formula"][0][0] = text
            assert bool(cb.verify(record)) is holds
