"""The formulas of a spacetime, its cases, and its command.

Kerr, Israel, Kruskal, Stephani and Tolman are as in the folder metrics/ of
github.com/grtensor/grtensor. The Kretschmann scalars of the black holes are cases of the formula
of R. C. Henry, Astrophys. J. 535 (2000) 350, as SageManifolds' Kerr-Newman worksheet quotes it.
FLRW's Ricci scalar is that of SageManifolds' SM_Friedmann_equations.ipynb. Its Kretschmann scalar
is from alchetron.com/Kretschmann-scalar, whose k - a'^2 is a misprint: Milne's metric is flat.
"""

import dataclasses
import json
import pickle
from fractions import Fraction

import mpmath
import pytest
import sympy

import casbridge as cb
from casbridge._selfcheck.spacetime import metric_with_ricci
from casbridge.backends.generic.elementary import presenting
from casbridge.backends.generic.elementary.special_values import special_value
from casbridge.backends.plain.ball import Ball
from casbridge.backends.running.choice import confined_to
from tests.spacetime.samples import SAMPLES
from tests.spacetime.solutions import FLUID, SOLUTIONS, SPHERICAL, VACUUM
from tests.spacetime.test_input import run
from tests.spacetime.test_samples import read, types

M, Q, a, k, r, t, u, theta = sympy.symbols("M Q a k r t u theta")
c = a * sympy.cos(theta)
scale = sympy.Function("a")(t)
speed, pull = scale.diff(t) ** 2 + k, scale * scale.diff(t, 2)
OPEN = "ds^2 = exp(k*t + x) (-dt^2 + dx^2 + dy^2 + dz^2)"


def listed(name, **options):
    return cb.spacetime(*SOLUTIONS[name][:2], **options)


def equal(found, expected):
    return sympy.cancel(sympy.expand(sympy.sympify(found) - expected), extension=True) == 0


@pytest.mark.parametrize(
    ("name", "ricci_scalar", "kretschmann"),
    [
        ("Schwarzschild", 0, 48 * M**2 / r**6),
        ("Reissner-Nordström", 0, 48 * M**2 / r**6 - 96 * M * Q**2 / r**7 + 56 * Q**4 / r**8),
        (
            "Kerr",
            0,
            48 * M**2 * (r**6 - 15 * r**4 * c**2 + 15 * r**2 * c**4 - c**6) / (r**2 + c**2) ** 6,
        ),
        ("FLRW", 6 * (pull + speed) / scale**2, 12 * (pull**2 + speed**2) / scale**4),
    ],
)
def test_published_scalars(name, ricci_scalar, kretschmann):
    found = listed(name)
    assert sympy.cancel(found.ricci_scalar.to_sympy() - ricci_scalar) == 0
    assert sympy.cancel(found.kretschmann.to_sympy() - kretschmann) == 0


@pytest.mark.parametrize("signature", [1, -1])
def test_density_and_pressure_in_both_signatures(backend, signature):
    g = signature * listed("FLRW").metric.to_sympy()
    found = cb.spacetime(g, SPHERICAL, backend=backend)
    assert equal(found.density, 3 * speed / scale**2) and found.timelike_where == ()
    assert all(equal(p, -(2 * pull + speed) / scale**2) for p in found.pressures)
    assert equal(found.eigenvalues[0], -signature * 3 * speed / scale**2)
    assert found.signature == ("-+++" if signature > 0 else "+---")


def test_the_density_is_that_outside_the_horizon():
    found = read("Simpson-Visser")
    value = found.density.to_sympy().subs({M: 1, a: 3, r: 4})
    assert value == sympy.Rational(-9, 3125) and len(found.timelike_where) == 1
    assert read("Vaidya, with a null tetrad").density is None


def test_kerr_has_its_principal_directions_and_only_psi_2():
    found, delta = listed("Kerr"), r**2 - 2 * M * r + a**2
    assert [x == 0 for x in found.weyl_scalars] == [True, True, False, True, True]
    psi = found.weyl_scalars[2].to_sympy().subs({M: 2, r: 3, a: 8, theta: sympy.pi / 3})
    assert psi.expand() in [(-2 / (3 + s * 4 * sympy.I) ** 3).expand() for s in (1, -1)]
    assert {
        (tuple((v.to_sympy() * (r**2 + a**2)).applyfunc(sympy.cancel)), multiplicity)
        for v, multiplicity in found.principal_null_directions
    } == {((r**2 + a**2, s * delta, 0, a), 2) for s in (1, -1)}


def test_weyl_scalars_in_a_given_tetrad():
    sample, mass = SAMPLES["Vaidya, with a null tetrad"], sympy.Function("m")(u)
    both = read("Vaidya, with a null tetrad")
    alone = cb.spacetime(coordinates=sample.coordinates, **sample.options)
    for found in both, alone:
        assert list(found.weyl_scalars.to_sympy()) == [0, 0, -mass / r**3, 0, 0]
    assert (alone.metric.to_sympy() - both.metric.to_sympy()).applyfunc(sympy.cancel).is_zero_matrix
    wave = read("pp-wave, signature (+---), with a null tetrad")
    assert wave.weyl_scalars[:4] == (0, 0, 0, 0)
    assert wave.principal_null_directions == (((0, 1, 0, 0), 4),)


@pytest.mark.parametrize("name", ["Robinson-Trautman II", "Robinson-Trautman III", "Kasner"])
def test_directions_and_tetrads_pass_the_second_method(name):
    found = listed(name)
    assert sum(multiplicity for _, multiplicity in found.principal_null_directions) == 4
    assert found.verify()
    again = cb.spacetime(found.metric, found.coordinates, tetrad=found.tetrad)
    assert types(again) == types(found)
    assert cb.segre_type(found.einstein, found.metric) == found.segre


@pytest.mark.slow
def test_cases_can_be_assumed():
    for found in cb.spacetime(OPEN), read("spherical, one free function"):
        assert found.segre is None
        for case in found.cases:
            for assume in case.where, ", ".join(case.where), [x.to_sympy() for x in case.where]:
                assert (
                    cb.spacetime(found.metric, found.coordinates, assume=assume).segre == case.segre
                )
    with pytest.raises(cb.Undecided, match=r"Petrov type is O.*\[1,\(111\)\] where.*\[\(1,11\)1\]"):
        cb.classify_metric(OPEN)


@pytest.mark.slow
def test_a_case_without_a_point_is_not_listed():
    def conformal(constant):  # the gradient of the exponent has the square -4·m
        m = f"(x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + {constant})"  # Motzkin's, least at x = y = 1
        return cb.spacetime(f"ds^2 = exp(({m} + 1)*t + ({m} - 1)*z) (-dt^2 + du^2 + dv^2 + dz^2)")

    positive = conformal(2)  # and no sum of squares
    assert positive.petrov == "O" and positive.segre == "[1,(111)]"
    with pytest.raises(cb.Undecided, match="no proof that it is never"):
        conformal("999999/1000000").cases  # noqa: B018


def test_pickles_and_verify():
    found = pickle.loads(pickle.dumps(cb.spacetime(OPEN)))
    assert found.cases[0].where and found.einstein[0, 0] != 0
    assert pickle.loads(pickle.dumps(found)).cases == found.cases
    assert found.verify() and found == cb.spacetime(OPEN)
    first, second = found.cases
    swapped = (
        dataclasses.replace(first, where=second.where),
        dataclasses.replace(second, where=first.where),
    )
    for change in (
        {"petrov": "D"},
        {"cases": (first,)},
        {"cases": swapped},
        {"kretschmann": found.ricci_scalar},
    ):
        assert not dataclasses.replace(found, **change).verify()


def test_a_certificate_keeps_what_sympy_symbols_were_declared_to_be():
    x, v, y = sympy.Symbol("x", positive=True), *sympy.symbols("v y")
    g = sympy.Matrix(
        [
            [sympy.Abs(x + 1, evaluate=False) ** 3 - x**3, 1, 0, 0],
            [1, 0, 0, 0],
            [0, 0, 1, 0],
            [0, 0, 0, 1],
        ]
    )
    record = json.loads(json.dumps(cb.certificate(cb.spacetime, g, [u, v, x, y])))
    assert cb.verify(record).method == "recomputed" and cb.verify(record)
    assert not cb.verify({**record, "petrov": "III"})


@pytest.mark.parametrize("order", ["0", "2", "-3/2", "n"])
@pytest.mark.parametrize("letter", "jyik")
def test_bessel_functions_satisfy_their_equation(letter, order):
    f, sign = f"bessel{letter}({order}, x)", "+" if letter in "jy" else "-"
    equation = f"x^2*diff({f}, x, 2) + x*diff({f}, x) + ({sign} x^2 - ({order})^2)*{f}"
    for miss, expected in ("0", "O"), (f, "N"):
        found = cb.spacetime(f"-2 du dv + dx^2 + dy^2 + y^3 ({equation} + {miss}) du^2")
        assert found.petrov == expected and found.assumes


@pytest.mark.parametrize(
    "zero",
    [
        "besselj(1, x)*bessely(0, x) - besselj(0, x)*bessely(1, x) - 2/(pi*x)",
        "besseli(0, x)*besselk(1, x) + besseli(1, x)*besselk(0, x) - 1/x",
        "besselj(1, -x) + besselj(1, x)",
        "asin(x) + acos(x) - pi/2",
        "sin(2*atan(x)) - 2*x/(1 + x^2)",
        "erf(x) + erf(-x)",
        "LambertW(x)*exp(LambertW(x)) - x",
    ],
)
def test_identities_of_special_functions(zero):
    assert cb.spacetime(f"-2 du dv + dx^2 + dy^2 + y^3 ({zero}) du^2").petrov == "O"


@pytest.mark.parametrize("zero", ["LambertW(x*exp(x)) - x", "atan(x) + atan(1/x) - pi/2"])
def test_hidden_identities_are_not_called_nonzero(zero):
    with pytest.raises(cb.Undecided):
        cb.spacetime(f"-2 du dv + dx^2 + dy^2 + y^3 ({zero}) du^2").petrov  # noqa: B018


def test_only_what_is_no_theorem_is_assumed():
    assert read("Ellis-Bronnikov drainhole").assumes == ()
    assert "erf" in read("black hole smeared by a Gaussian").assumes[0]


@pytest.mark.parametrize("q", [Fraction(1, 7), Fraction(9, 10), Fraction(23, 3)])
@pytest.mark.parametrize("engine", ["auto", "sympy"])  # Arb, and our own series
def test_enclosures_of_special_functions(q, engine):
    with mpmath.workprec(170), confined_to(engine):
        x = mpmath.mpf(q.numerator) / q.denominator
        true = {(f, 0): getattr(mpmath, f.lower())(x) for f in ("atan", "asin", "erf", "LambertW")}
        true |= {
            (f"bessel{c}", n): getattr(mpmath, f"bessel{c}")(n, x) for c in "jyik" for n in (0, 1)
        }
        for (name, order), value in true.items():
            if not mpmath.im(value):
                ends = special_value(name, order == 1, Ball.around(q, 128)).real_interval
                low, high = (mpmath.mpf(end.numerator) / end.denominator for end in ends)
                assert low <= value <= high < low + mpmath.mpf(2) ** -40, name


@pytest.mark.parametrize(
    ("g", "coordinates", "where", "expected"),
    [
        (
            "ds^2 = w^2/(2*m*r(u,w)) du^2 + 2 du dw + r^2 dΩ^2",
            "u w θ φ",
            "r(u,w) = 2*m + u*w/(4*m)",
            ("D", [VACUUM]),
        ),
        (
            "ds^2 = 16 m^2 (r(u,v) - 2 m)/(r*(u^2 - v^2)) (du^2 - dv^2) + r^2 dΩ^2",
            "u v θ φ",
            "diff(r,u) = 4*u*m*(2*m - r)/(r*(v^2 - u^2));"
            "diff(r,v) = 4*v*m*(r - 2*m)/(r*(v^2 - u^2))",
            ("D", [VACUUM]),
        ),
        (
            "ds^2 = (dx^2 + dy^2 + dz^2 - 9*diff(V(x,y,z,t), t)^2/Θ(t)^2 dt^2)/V^2",
            "x y z t",
            "diff(V,x,y) = 0, diff(V,x,z) = 0, diff(V,y,z) = 0, diff(V,y,y) = diff(V,x,x), "
            "diff(V,z,z) = diff(V,x,x), diff(V,t,z,x) = 0",
            ("O", [FLUID]),
        ),
        (
            "ds^2 = diff(R(r,t), r)^2/(1 + f(r)) dr^2 + R^2 dΩ^2 - dt^2",
            "r θ φ t",
            "diff(R,t) = sqrt(2*m(r)/R + f), diff(R,t,t) = -m/R^2",
            ("D", [FLUID]),
        ),
    ],
    ids=["Israel", "Kruskal", "Stephani", "Tolman"],
)
def test_metrics_of_a_public_collection(g, coordinates, where, expected):
    assert types(cb.spacetime(g, coordinates, where)) == expected


def test_the_command(capsys):
    status, text = run(capsys, "spacetime", OPEN)
    assert status == 0 and text.startswith("petrov: O\ncases:")
    document = json.loads(run(capsys, "spacetime", OPEN, "--assume", "k > 1", "--json")[1])
    assert (document["segre"], document["weyl_scalars"]) == (FLUID, ["0"] * 5)
    sample = SAMPLES["Vaidya, with a null tetrad"]
    words = "--coordinates", sample.coordinates, "--tetrad", sample.options["tetrad"]
    assert "weyl scalars: (0, 0, -m(u)/r^3, 0, 0)" in run(capsys, "spacetime", "", *words)[1]


@pytest.mark.parametrize("signature", [1, -1])
@pytest.mark.parametrize(("flux", "segre"), [(1, "[1,111]"), (9, "[ZZ11]")])
def test_eigenvalues_that_are_roots_of_a_quartic(flux, segre, signature):
    ricci = cb.matrix([[-2, flux, 0, 0], [flux, 9, 1, 0], [0, 1, -5, 1], [0, 0, 1, 15]])
    g = metric_with_ricci(ricci, cb.matrix("[-1 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1]") * signature)
    found = cb.spacetime(g, "t x y z", at="t=0, x=0, y=0, z=0")
    assert found.segre == segre and (found.density is None) == (flux == 9)
    assert len(set(found.eigenvalues)) == 4 and found.verify()


def test_a_long_norm_is_not_factored_to_shorten_a_formula(monkeypatch):
    """The formula keeps its root in the denominator, and its value."""
    element = "ds^2 = -dt^2 + dr^2 + (1 + sqrt(r))^2 dx^2 + dy^2"
    monkeypatch.setattr(presenting, "_MOST_TERMS", 0)
    scalar = cb.spacetime(element).ricci_scalar.to_sympy()
    assert scalar.subs(r, 4) == sympy.Rational(1, 48)  # -2 f''/f, for f = 1 + √r
