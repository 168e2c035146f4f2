"""The forms in which a metric may come, and the commands."""

import json

import numpy
import pytest
import sympy
from sympy import diffgeom

import casbridge as cb
from casbridge._cli.main import main
from casbridge._input.metrics.formulas import FormulaReader
from tests.spacetime.solutions import FLUID, MAXWELL, SOLUTIONS, SPHERICAL, VACUUM, static, wave
from tests.spacetime.test_metrics import CARTESIAN, as_sympy, types

SCHWARZSCHILD = static("1 - 2*M/r")
CHARGED = SOLUTIONS["Reissner-Nordström"]
AXES = sympy.symbols(SPHERICAL)


def test_matrices_text_and_files(tmp_path):
    path = tmp_path / "metric.txt"
    path.write_text("-1 0 0 0\n0 a(t)^2 0 0\n0 0 a(t)^2 0\n0 0 0 a(t)^2\n")
    diagonal = tmp_path / "diagonal.txt"
    diagonal.write_text("diag(-1,\n  t, t,\n  t)\n")
    t = sympy.Symbol("t")
    g = sympy.diag(-1, t, t, t)
    forms = [path, diagonal, path.read_text(), g, g.tolist(), sympy.Array(g), numpy.array(g)]
    for form in *forms, cb.matrix(g), cb.matrix(g / (1 + t)):
        assert types(form, CARTESIAN) == ("O", FLUID)
    for axes in "t,x,y,z", "(t, x, y, z)", list("txyz"), sympy.symbols("t x y z"):
        assert types(g, axes) == ("O", FLUID)


def test_sympy_derivatives():
    u, x, y = sympy.symbols("u x y")
    f = sympy.Function("f")
    harmonic = (f(x + y) + f(x - y)).diff(x, 2) - (f(x + y) + f(x - y)).diff(y, 2)
    chain = f(f(x)).diff(x) - sympy.Derivative(f(f(x)), x)
    for zero in harmonic, chain, sympy.Derivative(u * x**3, x, 2) - 6 * u * x:
        assert types(wave(zero * y**3), "u v x y") == ("O", VACUUM)
    assert types(wave(f(x * y).diff(x)), "u v x y")[0] == "N"


def test_diffgeom():
    patch = diffgeom.Patch("patch", diffgeom.Manifold("spacetime", 4))
    system = diffgeom.CoordSystem("chart", patch, sympy.symbols(SPHERICAL, real=True))
    fields, forms = system.base_scalars(), system.base_oneforms()
    for name in "Reissner-Nordström", "Vaidya":
        g = as_sympy(SOLUTIONS[name])
        g = g.subs(dict(zip(sympy.symbols(SOLUTIONS[name].coordinates), fields)))
        form = sum(
            g[a, b] * diffgeom.TensorProduct(forms[a], forms[b]) for a in range(4) for b in range(4)
        )
        assert types(form) == types(g, system) == types(g, fields) == SOLUTIONS[name][2:]
    with pytest.raises(cb.InputError, match="tensor products"):
        cb.classify_metric(forms[0])
    with pytest.raises(cb.InputError, match="not symmetric"):
        cb.classify_metric(form + diffgeom.TensorProduct(forms[0], forms[1]))


class StandIn:
    """The part of EinsteinPy's ``MetricTensor`` that is used."""

    def __init__(self, matrix, config):
        self.syms, self.config, self._matrix = list(AXES), config, matrix

    def tensor(self):
        return sympy.Array(self._matrix)

    def inv(self):
        raise AssertionError("this would call simplify")


def test_objects_like_those_of_einsteinpy():
    g = as_sympy(CHARGED)
    assert types(StandIn(g, "ll")) == types(StandIn(g.inv(), "uu"), AXES) == ("D", MAXWELL)
    with pytest.raises(cb.InputError, match="two lower indices"):
        cb.classify_metric(StandIn(g, "ul"))
    with pytest.raises(cb.InputError, match="own are t, r, theta, phi"):
        cb.classify_metric(StandIn(g, "ll"), "r t theta phi")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Minkowski", ("O", VACUUM)),
        ("Schwarzschild", ("D", VACUUM)),
        ("Kerr", ("D", VACUUM)),
        ("AntiDeSitter", ("O", VACUUM)),
        ("Godel", ("D", FLUID)),
    ],
)
def test_einsteinpy(name, expected):
    symbolic = pytest.importorskip("einsteinpy.symbolic")
    metric = getattr(symbolic.predefined, name)()
    assert types(metric) == expected
    if name == "Schwarzschild":
        assert types(metric.inv()) == expected
        assert cb.segre_type(symbolic.EinsteinTensor.from_metric(metric), metric) == VACUUM


@pytest.mark.parametrize(
    "text",
    [
        "-x^2/(y + 1)^3 - 1/x + (1/x)^2 + 2^(1/x)",
        "x/(y*z)/(2/3) - (-2)^n + (x^y)^z + x^(-1/2)",
        "(1 + sqrt(2))*root(x^3 - x - 1, 0)*x",
        "diff(f(x, y), x, 2, y) + partial(f(x*y, x), 1, 2)*pi",
        "tanh(x)/log(abs(x))",
    ],
)
def test_expressions_print_as_they_read(text):
    formula = FormulaReader().formula(text)
    point = dict(zip(sympy.symbols("x y z n"), (2, 3, 5, 7)))
    x, y = sympy.symbols("x y")
    concrete = sympy.Lambda((x, y), x**5 * y**3)

    def value(e):
        return sympy.sympify(e).replace(sympy.Function("f"), concrete).doit().subs(point).n(30)

    for again in str(formula), formula.to_sympy():
        assert abs(value(FormulaReader().formula(again)) - value(formula)) < 1e-15


def test_names_that_mean_something_elsewhere():
    assert types(static("1 - 2*E/r + lambda^2/r^2"), SPHERICAL) == ("D", MAXWELL)
    assert types("diag(-1, i, i, i)", "i j k l") == ("O", FLUID)
    assert types("diag(-1, gamma(t), gamma(t), gamma(t))", CARTESIAN) == ("O", FLUID)


@pytest.mark.parametrize(
    ("entry", "options", "message"),
    [
        ("t(1 - x)", {}, "both a symbol and a function"),
        ("f(t) + f(t, x)", {}, "different numbers of arguments"),
        ("e^(2*t)", {}, r"row 2, column 2: .*exp\("),
        ("1 + i*t", {}, "must be real"),
        (sympy.I, {}, "not real"),
        (sympy.Symbol("w", imaginary=True), {}, "not to be real"),
        (sympy.Symbol("w") + sympy.Symbol("w", positive=True), {}, "two different SymPy symbols"),
        ("sin(t, x)", {}, "one argument"),
        ("diff(t)", {}, "order of a derivative"),
        ("diff(t, 2)", {}, "a derivative is written"),
        ("partial(t, 1)", {}, "partial takes"),
        ("__import__('os')", {}, "cannot read"),
        ("nan", {}, "NaN"),
        (sympy.oo, {}, "infinity"),
        (0.1 + 0.2, {}, "floats="),
        ("((t + 1)^1000)^1000", {}, "limit is degree"),
        ("(t + x + y + z + 1)^500", {}, "limit is terms"),
        ("t^(1/10^7)", {}, "limit is exponent"),
        ("t", {"coordinates": None}, "coordinates are missing"),
        ("t", {"coordinates": "t x y"}, "four different names"),
        ("t", {"coordinates": "t x x z"}, "four different names"),
        ("t", {"coordinates": ["t", "x", "y", 3]}, "not a name"),
        ("t", {"at": {"M": 1}}, "at: 'M' is not a coordinate or a symbol"),
        ("t", {"at": "t"}, "expected text such as"),
        ("t", {"at": [1, 2, 3, 4]}, "expected a mapping"),
        ("t", {"at": "t=1, t=2"}, "two values"),
        ("t", {"at": "t=x, x=2*t"}, "depends on itself"),
        ("t", {"at": {"t": 1j}}, "at: t: .*not real"),
        ("a(t)", {"at": {"a(t)": "t^2"}}, "a formula goes in the metric"),
        ("a(t)*a(x)", {"at": {"a(t)": 1}}, "several arguments"),
        ("t", {"assume": "t"}, "not an inequality"),
        ("t", {"assume": "M > 0"}, "no symbol 'M'"),
        ("t", {"assume": "t > 1", "at": "t=1"}, "the assumption t > 1 does not hold"),
    ],
)
def test_bad_input(entry, options, message):
    g = [[-1, 0, 0, 0], [0, entry, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
    with pytest.raises(cb.InputError, match=message):
        cb.classify_metric(g, **{"coordinates": CARTESIAN, **options})


@pytest.mark.parametrize(
    "entry", ["EllipticK(x)", "Si(x)", sympy.airyai(sympy.Symbol("x")), sympy.gamma(AXES[0])]
)
def test_special_functions_are_not_taken_for_undefined_ones(entry):
    with pytest.raises(cb.Undecided, match=r"cannot decide zero for expressions in .*at="):
        cb.classify_metric(wave(entry), "t v x y")


def run(capsys, *words):
    status = main(list(words))
    output = capsys.readouterr()
    return status, output.out + output.err


def test_commands(capsys, tmp_path):
    assert run(capsys, "segre-type", "diag(3,1,1,1)", "diag(-1,1,1,1)") == (0, "[1,(111)]\n")
    assert run(capsys, "petrov-type", "0 0 1+i 0 0") == (0, "D\n")
    assert "generic" in run(capsys, "petrov-type", "0 0 p 0 q")[1]
    assert json.loads(run(capsys, "petrov-type", "0 0 0 1 0", "--json")[1])["value"] == "III"
    path = tmp_path / "charged.txt"
    path.write_text(CHARGED.g)
    command = "classify-metric", str(path), "--coordinates", "t,r,theta,phi"
    status, text = run(capsys, *command, "--cross-check")
    assert status == 0 and text.startswith(
        "Petrov type D, Segre type [(1,1)(11)]\nmatter: non-null"
    )
    document = json.loads(run(capsys, *command, "--json")[1])
    assert (document["petrov"], document["degenerate_where"][0]) == ("D", "Q")
    assert "Petrov type O" in run(capsys, *command, "--at", "r=Q^2/M", "--latex")[1]


def test_exit_statuses(capsys):
    command = "classify-metric", "--coordinates", SPHERICAL
    status, text = run(capsys, *command, SCHWARZSCHILD, "--at", "r=2, M=1")
    assert status == 2 and "singular" in text
    assert run(capsys, "classify-metric", SCHWARZSCHILD)[0] == 2
    open_sign = "diag(-f, f, f, f)".replace("f", "exp(k*t + r)")
    assert run(capsys, *command, open_sign)[0] == 3
    assert run(capsys, *command, open_sign, "--assume", "k > 1")[0] == 0


def test_a_declared_name_that_does_not_occur():
    with pytest.warns(cb.CasbridgeWarning, match="assume: n does not occur"):
        cb.spacetime(SCHWARZSCHILD, SPHERICAL, assume="n is integer, M is real")
