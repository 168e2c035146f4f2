"""Each way of writing a metric gives that metric, or a message that names the cause."""

import pytest
import sympy

import casbridge as cb
from tests.spacetime.solutions import FLUID, MAXWELL, SPHERICAL, VACUUM

CARTESIAN = "t x y z"
HOLE, FLAT, COSMOS = ("D", VACUUM), ("O", VACUUM), ("O", FLUID)
SCALED = "ds^2 = -dt^2 + a(t)^2 (dx^2 + dy^2 + dz^2)"
STATIC = "diag(-f, 1/f, r^2, r^2*sin(theta)^2)"
pytestmark = pytest.mark.filterwarnings("error")


def types(*args, **options):
    found = cb.spacetime(*args, **options)
    return found.petrov, found.segre


@pytest.mark.parametrize(
    ("metric", "where", "expected"),
    [
        (
            r"ds^2 = -\left(1-\frac{2M}{r}\right)dt^2 + \left(1-\frac{2M}{r}\right)^{-1}dr^2"
            r" + r^2\left(d\theta^2+\sin^2\theta\,d\phi^2\right)",
            None,
            HOLE,
        ),
        (
            r"\begin{align} \mathrm{d}s^{2} &= -f(r)c^2\,\mathrm{d}t^2 + \frac{dr^2}{f(r)} \\"
            r" &\quad + r^2 d\Omega_2^2, \qquad f(r) = 1-\frac{2GM}{c^2 r}. \end{align}",
            None,
            HOLE,
        ),
        (
            r"ds^2=-(1-\frac{2Mr}{\rho^2})dt^2-\frac{4Mar\sin^2\theta}{\rho^2}dt\,d\varphi"
            r"+\frac{\rho^2}{\Delta}dr^2+\rho^2d\theta^2"
            r"+(r^2+a^2+\frac{2Ma^2r\sin^2\theta}{\rho^2})\sin^2\theta\,d\varphi^2",
            [r"\rho^2 = r^2+a^2\cos^2\theta", "Delta = r^2 - 2*M*r + a^2"],
            HOLE,
        ),
        ("ds² = −(1 − 2M/r)dt² + dr²/(1 − 2M/r) + r²(dθ² + sin²θdφ²)", None, HOLE),
        ("ds^2 = -f dv^2 + 2 dvdr + r^2 dOmega^2 where f = 1 - r_s/r", None, HOLE),
        (r"ds^2=-dt^2+a^2(t)\left[\frac{dr^2}{1-kr^2}+r^2d\Omega^2\right]", None, COSMOS),
        (r"ds^2=-dt^2+e^{2Ht}\,(dx^2+dy^2+dz^2)", None, FLAT),
        ("-dt**2 + exp(2*H*t)*(dx**2 + dy**2 + dz**2)", None, FLAT),
        ("ds^2 = -A_0 dt^2 + A_0 (dx^2 + dy^2 + dz^2)", None, FLAT),
        ("ds^2 = -dt^2 + A (dx^2 + dy^2 + dz^2)", "A = A(t)", COSMOS),
        ("ds^2 = -dt^2 + a(2*t)^2 (dx^2 + dy^2 + dz^2)", "a(s) = exp(s)", FLAT),
        (SCALED, "a'(t)^2 = H^2*a(t)^2", FLAT),
        (SCALED, ["a' = H*a", "a'' = H^2*a"], FLAT),
        (SCALED, r"\frac{\dot{a}^2}{a^2} = \frac{\Lambda}{3}", FLAT),
        (SCALED, "da/dt = a", FLAT),
        ("ds^2 = -dt^2 + a'(2*t)^2 (dx^2 + dy^2 + dz^2)", "a(s) = s + exp(s) - s", FLAT),
        ("ds^2 = -dt^2 + s1^2 + s2^2 + dz^2", "s1 = d(x*y); s2 = dx - dy", FLAT),
        (
            r"ds^2 = 2 d\zeta d\bar\zeta - 2 du dv - (\zeta^2 + \bar{\zeta}^2) du^2",
            None,
            ("N", VACUUM),
        ),
        (
            "ds^2 = 2 |dw|^2 - 2 du dv - 2 H(u, w, wbar) du^2",
            ["w = (x + i y)/sqrt(2)", "diff(H(u, w, wbar), w, wbar) = 0"],
            ("N", VACUUM),
        ),
        (
            "ds^2 = -2 du dv + dx^2 + dy^2 + p(x, y) du^2",
            "diff(p, x) = diff(q(x, y), y), diff(p, y) = -diff(q, x)",
            ("N", VACUUM),
        ),
    ],
)
def test_line_elements(metric, where, expected):
    assert types(metric, where=where) == expected


@pytest.mark.parametrize(
    "metric",
    [
        "diag(-1, 1, r^2, r^2 sin^2 θ)",
        "diag(-1, 1, r^2, r^2*sinθ*sinθ)",
        "diag(-1, D(R)(r)^2, R(r)^2, R^2(r)*sin(vartheta)^2)",
        "diag(-1, (dR/dr)^2, R(r)^2, R(r)^2*sin(ϑ)^2)",
        "[-1 0 0 0; 0 R'(r)^2 0 0; 0 0 R(r)^2 0; 0 0 0 R(r)^2*sin(θ)^2]",
        r"{{-1,0,0,0}, {0,D[R[r],r]^2,0,0}, {0,0,R[r]^2,0}, {0,0,0,R[r]^2 Sin[\[Theta]]^2}}",
        r"g = \mathrm{diag}(-1, 1, (r + r_0)^2, (r + r_{0})^2\sin^2\theta)",
        "diag(-1, 1, (r + r_0)^2, (r + r0)^2*sin(θ)^2)",
    ],
)
def test_flat_space_in_many_spellings(metric):
    assert types(metric, SPHERICAL) == FLAT


def test_a_function_may_be_called_d():
    assert types("diag(-1, D(t), D(t), D(t))", CARTESIAN) == COSMOS


@pytest.mark.parametrize(
    "metric",
    [
        "diag(-1, H[x](t)^2, H[y](t)^2, H[z](t)^2)",
        "diag(-1, h[x,x](t), h[y,y](t), h[z,z](t))",
        "diag(-1, Subscript[a, 1][t], Subscript[a, 2][t], Subscript[a, 3][t])",
        "diag(-1, a[1](t)^2, a[2](t)^2, a[3](t)^2)",
        "ds^2 = -dt^2 + a[1][t]^2 dx^2 + a[2][t]^2 dy^2 + a[3][t]^2 dz^2",
        "ds^2 = -p t dt^2 + t^(2 p[1]) dx^2 + t^(2 p[2]) dy^2 + t^(2 p[3]) dz^2",
    ],
)
def test_indices_tell_three_scale_factors_apart(metric):
    """Bianchi I is algebraically general, unless two of them are proportional."""
    assert cb.spacetime(metric, CARTESIAN).petrov == "I"


def test_indexed_names_in_every_argument():
    kasner = "diag(-1, t^(2*p[1]), t^(2*p[2]), t^(2*p[3]))"
    axes, powers = "t x[1] x[2] x[3]", "p[1] = 2/3, p[2] = p_1, p[3] = -1/3"
    assert types(kasner, axes, where=powers) == types(kasner, axes, at=powers) == ("D", VACUUM)
    assert types("ds^2 = -dt^2 + dr^2 + r^2 (dθ[2]^2 + sin(θ[2])^2 dφ[2]^2)") == FLAT
    lemaitre = "diag(-1, diff(R(r, t), r)^2, R(r, t)^2, R(r, t)^2*sin(theta)^2)"
    assert types(lemaitre, SPHERICAL, where="R(r, t) = (t[c](r) - t)^(2/3)") == HOLE


def test_square_brackets_still_call_a_function():
    found = cb.spacetime("diag(-1, f[t]/f[2], Sqrt[4], 1)", CARTESIAN, "f[s] = s^2")
    assert [found.metric[k][k].to_sympy() for k in (1, 2)] == [sympy.Symbol("t") ** 2 / 4, 2]
    assert types("ds^2 = -dt^2 + a[t](dx)^2 + a[t](dy^2 + dz^2)") == COSMOS


def test_a_repeated_derivative_as_maple_saves_it():
    """With a linear scale factor this is flat space in Milne's coordinates, times a plane."""
    assert types("diag(-1, a(t)^2, 1, 1)", CARTESIAN, where="diff(a(t),`$`(t,2)) = 0") == FLAT


def test_equations_of_sympy():
    t, r, theta, phi, M = axes = sympy.symbols("t r theta phi M", positive=True)
    f, F = sympy.Symbol("f"), sympy.Function("F")(r)
    for x, where in (f, {f: 1 - 2 * M / r}), (F, sympy.Eq(F.diff(r), (1 - F) / r)):
        found = cb.spacetime(
            sympy.diag(-x, 1 / x, r**2, (r * sympy.sin(theta)) ** 2), axes[:4], where
        )
        assert (found.petrov, found.segre) == HOLE
        assert found.kretschmann.to_sympy().free_symbols <= {t, r, phi, M}


@pytest.mark.parametrize(
    ("metric", "options", "message"),
    [
        ("ds^2 = -dt^2 + a (t)^2 (dx^2 + dy^2 + dz^2)", {}, "a product or a function"),
        ("ds^2 = -dt^2 + A (dx^2 + dy^2 + dz^2)", {}, "a product or a function"),
        ("ds^2 = -(1 - x/2M) dt^2 + dx^2 + dy^2 + dz^2", {}, r"may mean /\(2\*M\)"),
        ("ds^2 = -sin^-1(x) dt^2 + dx^2 + dy^2 + dz^2", {}, "inverse function or a power"),
        ("ds^2 = -sin x/2 dt^2 + dx^2 + dy^2 + dz^2", {}, "in brackets"),
        ("ds^2 = -dt^2 + dx^2 + dy^2 + dq^2", {}, "dq is not the differential"),
        ("ds^2 = -dt^2 + dx^2 + dy^2 + dz", {}, "two differentials"),
        ("A ds^2 = -dt^2 + dx^2 + dy^2 + dz^2", {}, "is written ds"),
        ("ds^2 = -dt^2 + dz^2 + dw^2", {"where": "w = x + i*y"}, "must be real"),
        ("ds^2 = -(1 - x[s]/x) dt^2 + dx^2 + dy^2 + dz^2", {}, r"x\*s or a name x_s"),
        ("diag(-1, sqrt(1 - t^2), sqrt(t^2 - 1), 1)", {}, "no real value.*elsewhere.*no real"),
        ("diag(-1, D[1](f)(t), 1, 1)", {}, "write a derivative"),
        ("diag(-1, 1 + diff(f, t), 1, 1)", {}, "f is a constant"),
        ("diag(-1, R'(t, x), 1, 1)", {}, "by which argument"),
        ("diag(-1, f, 1, 1)", {"where": "f = 2 + I^2"}, "imaginary unit"),
        ("diag(-1, f, 1, 1)", {"where": "f = g, g = f + 1"}, "depends on itself"),
        ("diag(-1, f, 1, 1)", {"where": "f = x, f = x + 1"}, "inconsistent"),
        ("diag(-1, f, 1, 1)", {"where": "f > 0"}, "assume="),
        ("diag(-1, t, 1, 1)", {"where": "t = 1"}, "is a coordinate"),
        ("diag(-1, p, q, 1)", {"where": "p^3 + q^3 = 1"}, "solve it for one"),
        ("diag(-1, f, 1, 1)", {"at": "f = x^2"}, "where="),
        (SCALED, {"where": ["a' = a", "a'' = 2*a"]}, "inconsistent"),
        (SCALED, {"where": ["a'^2 = 1/a", "a'' = 1/(2*a^2)"]}, "inconsistent"),
        (SCALED, {"where": "a' = x"}, "does not depend on x"),
        (SCALED, {"where": "a' = t, a'' = 2*t", "at": "t = 1/2"}, "inconsistent"),
        ("diag(-1, a(t, x), 1, 1)", {"where": "diff(a, t) = x, diff(a, x) = 0"}, "inconsistent"),
        ("diag(-1, 1, 1, 1)", {"tetrad": "[1,1,0,0; 1,-1,0,0; 0,0,1,i; 0,0,1,-i]"}, "l·n"),
        (None, {"tetrad": "[1,1,0,0; 1,-1,0,0; 0,0,1,i; 0,0,1,i]"}, "conjugate"),
    ],
)
def test_refusals(metric, options, message):
    with pytest.raises(cb.InputError, match=message):
        cb.spacetime(metric, CARTESIAN, **options)


@pytest.mark.parametrize(
    ("metric", "where", "message"),
    [
        ("diag(-1, 1, r^2, r^2*sin(th)^2)", None, "not as the coordinate theta"),
        ("diag(-1, a(tau), 1, 1)", None, "no coordinate among its arguments"),
        ("diag(-1, R_r^2, R(r)^2, 1)", None, "not as a derivative of R"),
        ("diag(-1, pd(R(r), r)^2, R(r)^2, 1)", None, "read as an undefined function"),
        ("ds^2 = -f dt^2 + dr^2/f + r^2 dΩ^2", None, "f has no definition"),
        ("diag(-1, H[r](t/r), 1, 1)", None, r"read as H\(r\) times the bracket"),
        (STATIC, "F = 1 - 2*M/r", "defined but not used"),
        ("ds^2 = -dt^2 + dr^2/(1 - kr^2) + r^2 dΩ^2", None, r"read as the product k\*r"),
    ],
)
def test_warnings(metric, where, message):
    with pytest.warns(cb.CasbridgeWarning, match=message):
        cb.spacetime(metric, SPHERICAL, where)


def test_a_definition_in_at_keeps_its_released_reading():
    with pytest.warns(cb.CasbridgeWarning, match="looks like a definition.*where="):
        assert cb.classify_metric(STATIC, SPHERICAL, "f=1-2*M/r").segre == MAXWELL
    assert cb.classify_metric(STATIC, SPHERICAL, where="f=1-2*M/r").segre == VACUUM


def test_a_tetrad_in_complex_coordinates():
    tetrad = "[0, 1, 0, 0; 1, -(w^2 + wbar^2), 0, 0; 0, 0, 1, 0; 0, 0, 0, 1]"
    found = cb.spacetime(coordinates="u v w wbar", tetrad=tetrad)
    assert (found.petrov, found.segre) == ("N", VACUUM) and found.weyl_scalars[:4] == (0, 0, 0, 0)


@pytest.mark.parametrize("f", ["log(w) + log(wbar)", "sqrt(w) + sqrt(wbar)"])
def test_holomorphic_functions_are_harmonic(f):
    element = f"ds^2 = 2 dw dwbar - 2 du dv + ({f}) du^2"
    assert types(element, where="w = x + i*y") == ("N", VACUUM)


def test_a_matrix_with_functions():
    assert (
        types(cb.matrix("[-1 0 0 0; 0 1 0 0; 0 0 r^2 0; 0 0 0 r^2*sin(theta)^2]"), SPHERICAL)
        == FLAT
    )
