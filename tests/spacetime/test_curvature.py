"""Signatures, other dimensions, the tensors, and the energy conditions.

The values are those of the textbooks' exact solutions, or come from EinsteinPy and NumPy.
"""

import dataclasses
import json
import pickle
from fractions import Fraction
from itertools import product
from random import Random

import pytest
import sympy

import casbridge as cb
from tests.spacetime.test_input import run
from tests.spacetime.test_samples import GENERIC, METRICS, some

NO_DENSITY = (*GENERIC, "conformally flat, any factor")  # it is a root of a general quartic
STATIC = "-f dt^2 + dr^2/f + r^2 dΩ^2"
COSINE = "-f*dt^2 + dr^2/f + r^2*(dx^2/(1-x^2) + (1-x^2)*dφ^2)"
HAYWARD = {"where": "f = 1 - 2*m*r^2/(r^3 + 2*l^2*m)", "assume": "m > 0, r > 0"}
PLEBANSKI = (
    "((p^2+q^2)/P dp^2 + P/(p^2+q^2) (dτ + q^2 dσ)^2 + (p^2+q^2)/Q dq^2"
    " - Q/(p^2+q^2) (dτ - p^2 dσ)^2)/(1 - p*q)^2"
)
BIANCHI = (
    "σ1 = cos(ψ) dθ + sin(ψ) sin(θ) dφ, σ2 = sin(ψ) dθ - cos(ψ) sin(θ) dφ, σ3 = dψ + cos(θ) dφ"
)


def same(found, expected):
    names = {name: sympy.Symbol(name) for name in ["Q", "S", "N", "E", "I", "beta", "gamma"]}
    return sympy.cancel(sympy.sympify(str(found), names) - sympy.sympify(expected, names)) == 0


@pytest.mark.parametrize(("sign", "signature"), [("", "-+++"), ("-", "+---")])
def test_the_signature_is_the_written_one(sign, signature):
    cosmos = cb.spacetime(f"{sign}({COSINE})", where="f = 1 - r^2/L^2")
    assert same(cosmos.density, "3/L^2") and cosmos.signature == signature and cosmos.verify()
    (where,) = cosmos.valid_where
    assert [bool(where.to_sympy().subs("x", x)) for x in (-2, 0, 2)] == [False, True, False]
    assert where in str(cosmos)
    hole = cb.spacetime(f"{sign}({COSINE})", where="f = 1 - 2*M/r")
    assert same(hole.weyl_scalars[2], "-M/r^3")
    accelerated = cb.spacetime(
        f"{sign}(-F dt^2 + dy^2/F + dx^2/G + G dφ^2)/(A^2 (x + y)^2)",
        where="F = -1 + y^2 - 2*m*A*y^3 + e^2*A^2*y^4, G = 1 - x^2 - 2*m*A*x^3 - e^2*A^2*x^4",
    )
    assert same(accelerated.density, "e^2*A^4*(x + y)^4")


def test_a_signature_in_doubt_is_warned_of_and_can_be_chosen():
    simplified = "diag(r^2 - 1, -1/(r^2 - 1), -r^2/(x^2 - 1), -r^2*(x^2 - 1))", "t r x φ"
    with pytest.warns(cb.CasbridgeWarning, match="signature.*assume="):
        cb.spacetime(*simplified)
    assert cb.spacetime(*simplified, assume="-1 < x < 1").density == 3
    assert cb.spacetime(*simplified, assume="x > 1").density == -3


def values_in(found, point):
    """The density and Ψ₂, with each function and derivative a number that its name gives."""
    values = []
    for x in found.density, found.weyl_scalars[2]:
        x = sympy.sympify(0 if x is None else x).subs("θ", sympy.Symbol("theta"))
        for kind in sympy.Derivative, sympy.core.function.AppliedUndef:
            x = x.xreplace({y: Random(str(y)).randint(1, 9) for y in x.atoms(kind)})
        x = sympy.sympify(x).subs(point)
        values.append(
            complex(x.subs({y: Random(y.name).uniform(0.1, 0.5) for y in x.free_symbols}))
        )
    return values


@pytest.mark.filterwarnings("ignore::casbridge.CasbridgeWarning")
@pytest.mark.parametrize(
    "name", some([n for n in METRICS if n not in NO_DENSITY], "Kerr-Newman", "FLRW, listed")
)
def test_density_and_psi_2_in_the_cosine_and_the_other_convention(name):
    g, axes, options = METRICS[name]
    found = cb.spacetime(g, axes, **options)
    options = {k: x for k, x in options.items() if k == "assume" or "diff" in str(x)}
    charts = [([list(map(str, row)) for row in found.metric], found.coordinates)]
    for k, angle in enumerate(found.coordinates):
        if angle in ("θ", "theta"):
            rows = [
                [x.replace(f"sin({angle})^2", "(1-w^2)").replace(f"cos({angle})", "w") for x in row]
                for row in charts[0][0]
            ]
            rows[k][k] = f"({rows[k][k]})/(1-w^2)"
            charts.append((rows, [x.replace(angle, "w") for x in found.coordinates]))
    charts += [([[f"-({x})" for x in row] for row in rows], axes) for rows, axes in charts]
    point = {"theta": sympy.acos(sympy.Rational(1, 3)), "w": sympy.Rational(1, 3), "r": 0.9}
    first, *others = (values_in(cb.spacetime(*chart, **options), point) for chart in charts)
    assert all(values == pytest.approx(first) for values in others)


@pytest.mark.parametrize(
    ("element", "where", "axes", "segre"),
    [
        (f"{STATIC} + dz^2", "f = 1 - 2*M/r", "t r θ φ z", "[(1,1111)]"),
        (
            "-f (dt + 2*n*cos(θ) dφ)^2 + dr^2/f + (r^2 + n^2) dΩ^2",
            "f = (r^2 - 2*m*r - n^2)/(r^2 + n^2)",
            "t r θ φ",
            "[(1,111)]",
        ),
        (r"-dt^2 + a(t)^2 d\Omega^2_{3}", None, "t χ θ φ", "[1,(111)]"),
        (
            "-f dt^2 + dr^2/f + r^2 dΩ_n^2",
            "f = 1 - μ/r^3, n = 4",
            "t r θ_1 θ_2 θ_3 φ",
            "[(1,11111)]",
        ),
        ("dθ^2 + sin(θ)^2 dΩ_2^2", None, "θ θ_1 φ", "[(111)]"),
        ("-dΩ^2 + exp(Ω) (dx^2 + dy^2 + dz^2)", None, "Ω x y z", "[(1,111)]"),
        ("-dt^2 + a(t)^2 (σ1^2 + σ2^2 + σ3^2)", BIANCHI, "t θ φ ψ", "[1,(111)]"),
        ("H(u,x,y) du^2 - 2 du dv + dx^2 + dy^2", "H_{,xx} + H_{,yy} = 0", "u v x y", "[(1,111)]"),
        ("-(dx^0)^2 + a(x^0)^2 ((dx^1)^2 + (dx^2)^2)", None, "x_0 x_1 x_2", "[1,(11)]"),
        ("-(1 - m(v)/r^2) dv^2 + 2 dv dr + r^2 dΩ_3^2", None, "v r χ θ φ", "[(2,111)]"),
        ("-f dt^2 + dr^2/f + r^2 dΩ_3^2", "f = 1 + q^2/r^4", "t r χ θ φ", "[(1,1)(111)]"),
        ("-dt^2 + dx^2/A(t) + dy^2 + dz^2", "A(t)*t^2 = 1", "t x y z", "[(1,111)]"),
    ],
)
def test_as_papers_print_it(element, where, axes, segre):
    found = cb.spacetime(element, where=where)
    assert (found.coordinates, found.segre) == (tuple(axes.split()), segre)


@pytest.mark.parametrize("coordinates", [None, "t r theta phi"])
def test_slow_rotation_shares_its_angles_with_the_sphere(coordinates):
    element = f"{STATIC} - 4*J/r*sin(θ)^2*dt*dφ"
    assert cb.spacetime(element, coordinates, where="f = 1 - 2*M/r").petrov == "I"


@pytest.mark.parametrize(
    ("element", "message"),
    [
        ("-e^(2U) dt^2+e^(-2U) (e^(2γ) (dρ^2+dz^2)+ρ^2 dφ^2)", r"U, γ .*as in U\(t, ρ\)"),
        ("-e^(2Φ) dt^2 + dr^2/(1 - b(r)/r) + r^2 dΩ^2", "Φ is read as a constant"),
        ("-A dt^2 + B dr^2 + r^2 dΩ^2", "A, B"),
        ("-dt^2 + a^2 (dr^2/(1 - k r^2) + r^2 dΩ^2)", "a is read"),
        ("H du^2 - 2 du dv + dx^2 + dy^2", "H is read"),
        ("-dt^2 + a(t)^2 dΣ^2", "a whole space"),
        ("-dt^2 + a(t)^2 dl^2", "a whole space"),
        ("-dt^2 + dr^2 + r^2 dΩ^2 + dφ^2", "angles of its own"),
    ],
)
def test_doubts(element, message):
    with pytest.warns(cb.CasbridgeWarning, match=message):
        cb.spacetime(element)


@pytest.mark.parametrize("space", [r"d\mathbf{x}^2", "dΩ_{d-2}^2", "dΩ_n^2", "dΩ_0^2"])
def test_a_space_of_unknown_dimension_is_refused(space):
    with pytest.raises(cb.InputError, match=r"dimension|components"):
        cb.spacetime(f"ds^2 = -dt^2 + a(t)^2 {space}")


def test_true_constants_are_listed_without_a_warning():
    assert str(cb.spacetime("-g^2 x^2 dt^2 + dx^2 + dy^2 + dz^2")).endswith("constants: g")
    assert cb.spacetime("-c^2 dt^2 + a_0^2 dΩ_3^2").constants == ("a_0", "c")


def test_kasners_constraints():
    element = "-dt^2 + t^(2*p1) dx^2 + t^(2*p2) dy^2 + t^(2*p3) dz^2"
    where = "p1 + p2 + p3 = p1^2 + p2^2 + p3^2 = 1"
    found = cb.spacetime(element, where=where)
    assert (found.petrov, found.matter) == ("I", "vacuum") and found.verify()
    for exponents in (-2, 3, 6), (-2, 6, 3):  # both roots of the quadratic
        p = {f"p{k}": sympy.Rational(x, 7) for k, x in enumerate(exponents, 1)}
        assert same(found.kretschmann.to_sympy().subs(p), "16*36/343/t^4")
        assert same(found.christoffel["y", "t", "y"].to_sympy().subs(p), f"{p['p2']}/t")
    assert cb.spacetime(element, where=where, at="p1 = -1/3").petrov == "D"
    with pytest.raises(cb.InputError, match="does not hold"):
        cb.spacetime(element, where=where, at="p1 = 1, p2 = 1, p3 = 1")


def test_plebanski_and_demianski_have_a_rational_psi_2():
    where = "P = k + 2*n*p - ε*p^2 + 2*m*p^3 - k*p^4, Q = k - 2*m*q + ε*q^2 - 2*n*q^3 - k*q^4"
    psi = cb.spacetime(PLEBANSKI, "τ σ p q", where).weyl_scalars[2].to_sympy()
    published = sympy.sympify("(1 + 5*I)*((1 - 2*3)/(3 + 2*I))^3").expand()
    assert "sqrt" not in str(psi)
    assert psi.subs({"m": 1, "n": 5, "p": 2, "q": 3}) in (-published, -published.conjugate())


@pytest.mark.slow
def test_the_form_of_podolsky_and_vratny():
    found = cb.spacetime(
        "(-Q/ρ^2 (dt - (a sin^2(θ) + 4 l sin^2(θ/2)) dφ)^2 + ρ^2/Q dr^2 + ρ^2/P dθ^2"
        " + P/ρ^2 sin^2(θ) (a dt - (r^2 + (a + l)^2) dφ)^2)/Ω^2",
        where="s = α/(a^2 + l^2)*a, w = l + a*cos(θ), Ω = 1 - s*r*w, ρ^2 = r^2 + w^2,"
        "P = (1 - s*r_p*w)*(1 - s*r_m*w),"
        "Q = (r - r_p)*(r - r_m)*(1 + s*(a - l)*r)*(1 - s*(a + l)*r)",
    )
    assert (found.petrov, found.segre) == ("D", "[(1,1)(11)]")


def test_schwarzschilds_tensors(backend):
    hole = cb.spacetime(STATIC, where="f = 1 - 2*M/r", backend=backend)
    assert same(hole.christoffel["r", "t", "t"], "M*(r - 2*M)/r^3")
    assert same(hole.riemann["t", "r", "t", "r"], "2*M/(r^2*(r - 2*M))")
    assert same(hole.riemann[0, 1, 1, 0], "-2*M/(r^2*(r - 2*M))") and hole.riemann[0, 1, 1, 1] == 0
    assert hole.weyl["theta", "t", "θ", 0] == hole.weyl[0][2][0][2] != 0
    assert [len(str(x).splitlines()) for x in (hole.christoffel, hole.weyl)] == [9, 6]
    assert pickle.loads(pickle.dumps(hole.riemann)) == hole.riemann
    assert r"\Gamma^{r}" in hole.christoffel._repr_latex_()
    for index in ("z", 0, 0), (4, 0, 0), (0, 0, 0, 0):
        with pytest.raises(IndexError):
            hole.christoffel[index]


@pytest.mark.parametrize(
    ("element", "f", "signature", "scalar", "kretschmann"),
    [
        ("-f dt^2 + dr^2/f + r^2 dφ^2", "r^2/l^2 - M", "-++", "-6/l^2", "12/l^4"),
        ("-f dt^2 + dr^2/f + r^2 dΩ_3^2", "1 - μ/r^2", "-++++", "0", "72*μ^2/r^8"),
        ("f dt^2 - dr^2/f", "1 + r^2", "+-", "2", "4"),
        ("f dτ^2 + dr^2/f + r^2 dΩ^2", "1 - 2*M/r", "++++", "0", "48*M^2/r^6"),
        ("dr^2/f + r^2 dΩ_3^2", "1 - k*r^2", "++++", "12*k", "24*k^2"),
        ("(-dt^2 - du^2 + dx^2 + dy^2)/f", "y^2", "--++", "-12", "24"),
    ],
)
def test_other_dimensions_and_signatures(element, f, signature, scalar, kretschmann):
    found = cb.spacetime(element, where=f"f = {f}")
    assert found.signature == signature and f"({signature})" in str(found)
    assert same(found.ricci_scalar, scalar) and same(found.kretschmann, kretschmann)
    for field in "petrov", "weyl_scalars", "principal_null_directions":
        with pytest.raises(cb.Unsupported, match="four dimensions"):
            getattr(found, field)
    assert cb.verify(
        json.loads(json.dumps(cb.certificate(cb.spacetime, element, where=f"f = {f}")))
    )


def test_classify_metric_keeps_to_four_lorentzian_dimensions():
    with pytest.raises(cb.InputError, match=r"spacetime\(\) takes any dimension"):
        cb.classify_metric(f"{STATIC} + dz^2", where="f = 1")
    with pytest.raises(cb.InputError, match="not Lorentzian"):
        cb.classify_metric("dr^2 + r^2 dΩ_3^2")


@pytest.mark.parametrize("n", [2, *(pytest.param(n, marks=pytest.mark.slow) for n in (3, 4, 5))])
def test_einsteinpy_has_the_same_tensors(n):
    symbolic = pytest.importorskip("einsteinpy.symbolic")
    random, axes = Random(n), sympy.symbols(f"q:{n}")
    g = sympy.diag(-sympy.exp(axes[1]), 1, *(random.choice(axes[:k]) ** k for k in range(2, n)))
    g[0, 1] = g[1, 0] = axes[-1]
    found = cb.spacetime(g, axes)
    christoffel = symbolic.ChristoffelSymbols.from_metric(symbolic.MetricTensor(g.tolist(), axes))
    riemann = symbolic.RiemannCurvatureTensor.from_christoffels(christoffel)
    point = {x: sympy.Float(random.random(), 30) for x in axes}
    for ours, theirs in (found.christoffel, christoffel), (found.riemann, riemann):
        differences = sympy.flatten(ours.to_sympy() - theirs.tensor())
        assert all(abs(x.xreplace(point)) < 1e-20 for x in differences) and ours.components


def test_pressures_have_directions(capsys):
    hole = cb.spacetime(STATIC, **HAYWARD)
    assert hole.pressure_directions.names == ("r", "θ", "φ") and "along θ, φ" in str(hole)
    assert pickle.loads(pickle.dumps(hole.pressure_directions)).names == ("r", "θ", "φ")
    cosmos = cb.spacetime("-dt^2 + t^4 (dx^2 + dz^2) + t^2 dy^2")
    assert str(cosmos.pressure_directions) == "(y, x, z)" and same(cosmos.pressures[0], "-8/t^2")
    text = run(capsys, "spacetime", STATIC, "--where", "f = 1 + Q^2/r^2")[1]
    assert "pressure directions: (r, θ, φ)" in text and "Γ^θ_rθ = 1/r" in text
    assert "dominant: everywhere" in text


def test_haywards_energy_conditions():
    hole = cb.spacetime(STATIC, **HAYWARD)
    holds = hole.energy_conditions
    for m, r in product((2, 8), (1, 2, 3, 4)):
        expected = {"null": True, "weak": True, "strong": r**3 >= m, "dominant": r**3 <= 4 * m}
        assert {name: x.contains(m=m, l=1, r=r, t=0) for name, x in holds.items()} == expected
    assert hole.verify() and not holds["null"].contains(m=-1, l=1, r=1)
    swapped = holds | {"strong": holds["dominant"]}
    assert not dataclasses.replace(hole, energy_conditions=swapped).verify()


def test_energy_conditions_on_functions():
    star = cb.spacetime("-(1 - 2*m(u)/r) du^2 - 2 du dr + r^2 dΩ^2")
    region, slope = star.energy_conditions["weak"], sympy.Function("m")("u").diff("u")
    assert [region.contains({"diff(m(u), u)": x}, r=1) for x in (-1, 0, 1)] == [True, True, False]
    assert region.to_sympy().has(slope) and star.verify()
    cosmos = cb.spacetime("-dt^2 + a(t)^2 (dx^2 + dy^2 + dz^2)", assume="a(t) > 0")
    assert str(cosmos.energy_conditions["strong"]) == "diff(a(t), t, t) ≤ 0"
    assert not cb.spacetime("-dt^2 + dr^2 + (r^2 + 1) dΩ^2").energy_conditions["null"]
    with pytest.raises(cb.Unsupported, match="Lorentzian"):
        cb.spacetime("dθ^2 + sin(θ)^2 dφ^2").energy_conditions  # noqa: B018


def test_energy_conditions_with_a_flux_against_all_observers():
    """The eigenvalues have a square root, and are complex in places."""
    numpy = pytest.importorskip("numpy")
    found = cb.spacetime("-dt^2 + t^2*r^2 dr^2 + r^2 dΩ^2", assume="t > 0, r > 0")
    angles = numpy.linspace(0, numpy.pi, 400)
    rays = numpy.array([angles * 0 + 1, numpy.cos(angles), numpy.sin(angles), angles * 0])
    seen = set()
    for t, r in product([Fraction(k, 7) for k in (2, 4, 6, 11, 17, 40)], repeat=2):
        point = {"t": t, "r": r, "θ": 1}
        g, G = (
            numpy.array(x.to_sympy().subs(point), float) for x in (found.metric, found.einstein)
        )
        k = rays / numpy.sqrt(abs(g.diagonal()))[:, None]
        seen.add(holds := bool((k * (G @ k)).sum(axis=0).min() > 0))
        assert found.energy_conditions["null"].contains(t=t, r=r) == holds
    assert seen == {True, False}
