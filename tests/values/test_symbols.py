"""What is assumed of symbols, and what follows for signs, roots and conjugates."""

import cmath
import pickle
import warnings
from fractions import Fraction
from random import Random

import mpmath
import pytest
import sympy

import casbridge as cb
from casbridge._input.assumptions import assuming, declarations_of
from casbridge.backends.values.signs import is_positive, is_real, possible_signs

pytestmark = pytest.mark.filterwarnings("error::casbridge.CasbridgeWarning")


def entry(text, assume=None):
    return cb.matrix([[text]], assume=assume)[0, 0]


def test_a_matrix_keeps_what_was_declared():
    assume = "a > 2, 0 < p < 1, z is complex, n is integer, I > 0"
    A = cb.matrix("[a p*I; z n]", assume=assume)
    text = declarations_of(A)
    assert text == (
        "I is positive, a is positive, n is integer, p is positive, z is complex, "
        "a - 2 > 0, p - 1 < 0"
    )
    for B in (A.inv(), A @ A - A, A.H, pickle.loads(pickle.dumps(A)), cb.matrix("[a p; z n]") + A):
        assert declarations_of(B) == text
    assert declarations_of(cb.matrix(str(A), assume=text)) == text
    assert declarations_of(cb.frobenius_form(A).form) == text
    facts = {s.name: s for s in A.to_sympy().free_symbols}
    assert facts["a"].is_positive and facts["n"].is_integer and facts["z"].is_real is None
    assert not declarations_of(cb.matrix("[a p; z n]").inv())
    roots = [cb.matrix("[root(x^2 - a, 0)]", assume=each) for each in ("a > 0", None)]
    assert list(map(declarations_of, roots)) == ["a is positive", ""]


def test_declarations_add_up_and_need_their_names():
    with assuming("a > 0"), assuming([sympy.Symbol("b") > sympy.Symbol("a"), "omega < 0"]):
        A = cb.matrix("[a b ω]")
    assert [is_positive(x) for x in A.tolist()[0]] == [True, True, False]
    with pytest.raises(cb.InputError, match="b does not occur"):
        cb.matrix("[a]", assume="b > 0")


@pytest.mark.parametrize(
    "assume",
    ["a > 0, a < 0", "a > 2, a < 1", "a^2 < 0", "a is complex, a > 1", "a is big", "a", "a > i*"],
)
def test_bad_assumptions(assume):
    with pytest.raises(cb.InputError, match=r"^assume: "):
        cb.matrix("[a]", assume=assume)


def test_subs_keeps_to_the_assumptions():
    A = cb.matrix("[sqrt(a^2) b n]", assume="a > b, b > 0, n is integer")
    assert A == [["a", "b", "n"]] and is_positive(A.subs(b=3)[0, 0] - 2)
    assert is_positive(A.subs(b="-c")[0, 1]) and A.subs(a=2, b=1, n=-4) == [[2, 1, -4]]
    for values in ({"a": -1}, {"a": 1, "b": 2}, {"n": "1/2"}, {"b": "i"}):
        with pytest.raises(cb.InputError, match="assumed"):
            A.subs(values)
    t = sympy.Symbol("t", positive=True)
    with pytest.warns(cb.CasbridgeWarning, match="assumed"):
        assert cb.matrix([[t]]).subs(t=-1) == [[-1]]


@pytest.mark.parametrize(
    ("text", "assume", "signs"),
    [
        ("x^2 + 1", None, {1}),
        ("x^2 - x + 1", None, {1}),
        ("(x - y)^2", None, {0, 1}),
        ("x^2 - x*y + y^2", None, {0, 1}),
        ("2 + cos(t)", None, {1}),
        ("-exp(t) - abs(x)", None, {-1}),
        ("x^3", None, {-1, 0, 1}),
        ("p*(1 - p)*a", "0 < p < 1, a < 0", {-1}),
        ("1 - p^2", "0 <= p <= 1", {0, 1}),
        ("a - c", "a > b > c, b != 7", {1}),
        ("a^2 - b^2", "a > b > 0", {1}),
        ("2*n - 1", "n is positive integer", {1}),
        ("log(a)", "a > 1", {1}),
        ("sqrt(a) - 1", "a > 0", {-1, 0, 1}),
        ("m^2 + z*conj(z) + 1", None, {1}),
        ("re(z)^2 + 1", None, {1}),
        ("1 - z*conj(z)", "re(z)^2 + im(z)^2 < 1", {1}),
        ("y^2", "y is imaginary", {-1, 0}),
        ("a - 1/2", "a^2*(a - 1) >= 0", {-1, 1}),
        ("exp(1) - pi", None, {-1}),
        ("sqrt(a)", None, None),
        ("z", "z is complex", None),
    ],
)
def test_signs(text, assume, signs):
    names = "b" if assume and "b !=" in assume else "1"
    assert possible_signs(cb.matrix([[text, names]], assume=assume)[0, 0]) == signs


@pytest.mark.parametrize("text", ["sqrt(-pi)", "sqrt(1 - exp(1))", "log(-2)", "(-pi)^(1/3)"])
def test_a_root_of_a_negative_constant_is_not_real(text):
    true = complex(sympy.sympify(text.replace("^", "**")))
    unknown = cb.matrix([[text.replace("-", "-c*", 1)]])
    for A in (cb.matrix([[text]]), unknown.subs(c=1)):
        assert is_real(A[0, 0]) is False and complex(A.H[0, 0]) == pytest.approx(true.conjugate())
        found = cb.matrix_exp(A)
        assert complex(found.at(1)[0][0]) == pytest.approx(cmath.exp(true)) and found.verify()
        assert complex(cb.cosquare(A)[0, 0]) == pytest.approx(true / true.conjugate())
        H, S = cb.toeplitz_parts(A)
        assert [float(H[0, 0]), float(S[0, 0])] == pytest.approx([true.real, true.imag])
        with pytest.raises(TypeError, match="not real"):
            float(A[0, 0])
        with pytest.raises(cb.InputError, match="not Hermitian"):
            cb.inertia([[0, A[0, 0]], [A[0, 0], 0]])
        with pytest.raises(cb.InputError, match="not real"):
            cb.jordan_form(A, real=True)
    assert complex(unknown.H.subs(c=1)[0, 0]) == pytest.approx(true.conjugate())


def test_a_root_of_a_negative_function_is_not_real():
    A = cb.matrix("[sqrt(-1-y^2)]")
    assert A.H == -A and cb.cosquare(A) == [[-1]]
    assert cb.toeplitz_parts(A) == ([[0]], cb.matrix("[sqrt(1 + y^2)]"))
    with pytest.raises(cb.InputError, match="not real"):
        cb.jordan_form(A, real=True)
    H, S = cb.toeplitz_parts("[sqrt(a)]")
    assert (H.subs(a=-4), S.subs(a=-4), H.subs(a=4), S.subs(a=4)) == ([[0]], [[2]], [[2]], [[0]])


def test_an_identity_of_positive_arguments_warns_until_they_are_declared():
    A = "[sqrt(a)*sqrt(b) 1; sqrt(a*b) 1]"
    with pytest.warns(cb.CasbridgeWarning, match="a > 0, b > 0"):
        assert cb.matrix(A).rank() == 1
    assert cb.matrix(A, assume="a > 0, b > 0").rank() == 1
    assert cb.matrix(A, assume="a < 0, b < 0").rank() == 2
    assert cb.matrix("[sqrt(a)*sqrt(b) - sqrt(a*b)]").subs(a=-1, b=-1) == [[-2]]
    with pytest.warns(cb.CasbridgeWarning, match="k > 0"):
        assert cb.jordan_form("[0 sqrt(k); -sqrt(k) 0]", real=True).verify()
    assert cb.jordan_form(cb.matrix("[0 sqrt(k); -sqrt(k) 0]", assume="k > 0"), real=True).verify()


def test_surd():
    A = cb.matrix("[surd(a, 3)]")
    assert A.subs(a=-8) == [[-2]] and A.subs(a=27) == [[3]] and A.H == A and A**3 == [["a"]]
    assert cb.matrix(str(A)) == A and A.to_sympy().subs("a", -8).evalf()[0] == pytest.approx(-2)
    B = cb.matrix("[surd(a, 3) a^(2/3)]")
    assert cb.matrix(cb.export(B, "latex")) == B
    assert cb.matrix_exp("[surd(a, 3) abs(a); 0 1]").verify()
    assert float(entry("surd(-pi, 3)")) == pytest.approx(-(cmath.pi ** (1 / 3)))


def test_declarations_of_sympy():
    y, s, dummy = sympy.Symbol("y", imaginary=True), sympy.Symbol("s"), sympy.Dummy("y")
    a, b = sympy.symbols("a b", negative=True)
    assert cb.matrix([[y]]).H == [[-y]]
    system = cb.linear_system(1 / (s + 1 + sympy.sqrt(a) * sympy.sqrt(b)))
    with pytest.raises(cb.Undecided, match="stable just for"):
        system.is_stable  # noqa: B018
    assert cb.linear_system(1 / (s + 1 - sympy.sqrt(a) * sympy.sqrt(b))).is_stable
    assert cb.linear_system(1 / (s + y)).is_stable is False
    M = sympy.Matrix([[dummy, y], [sympy.Symbol("pi"), sympy.cos(sympy.Symbol("pi")) + sympy.pi]])
    assert cb.matrix(M).to_sympy() == M
    assert cb.matrix(M).subs({dummy: 1, sympy.Symbol("pi"): 0}) == [[1, y], [0, 1 + sympy.pi]]


def test_stability_under_assumptions():
    with assuming("0 < p < 1, k > p"):
        assert cb.linear_system("1/(s^2 + (1 - p)*s + k - p)").is_stable
        assert cb.linear_system("1/(s^2 + (1 - p)*s + k - p)").verify()
    with pytest.warns(cb.CasbridgeWarning, match="q is no symbol"):
        assert cb.linear_system("1/(I*s + 1)", positive="I, q").is_stable


def test_a_complex_symbol(backend):
    A = cb.matrix("[m D; conj(D) -m]")
    assert A.H == A and declarations_of(A) == "D is complex"
    found = cb.eigensystem(A, orthonormal=True, backend=backend)
    size = entry("sqrt(m^2 + abs(D)^2)", "D is complex")
    assert [x for x, _ in found.values] == [-size, size] and found.verify()
    D, m = sympy.symbols("D m")
    assert cb.matrix(sympy.Matrix([[m, D], [D.conjugate(), -m]])) == A
    assert found.values[1][0].to_sympy().subs({m: 12, D: 3 + 4 * sympy.I}).expand() == 13
    assert cb.matrix_exp(A, backend=backend).verify()


def test_congruence_conjugates_symbols_and_roots():
    C = cb.cosquare("[z 1; 0 sqrt(a)]", assume="z is complex")
    assert C.subs(z="1 + i", a=-4) == cb.cosquare("[1+i 1; 0 2*i]")
    assert cb.cosquare("[y]", assume="y is imaginary") == [[-1]]
    A = cb.matrix("[m D; conj(D) -m]")
    found = cb.congruence_diagonal(A)
    assert found.transform.H @ A @ found.transform == found.form and found.verify()
    R = cb.regularize(B := cb.matrix("[1 z; 2 2*z]", assume="z is complex"))
    assert R.transform.H @ B @ R.transform == R.form and R.verify()


def test_a_metric_takes_the_same_assumptions():
    g = "[-1 0 0 0; 0 (a-1)*t^2 0 0; 0 0 t^2 0; 0 0 0 t^2]"
    assert cb.spacetime(cb.matrix(g, assume="a > 1"), "t x y z").verify()
    with pytest.raises(cb.InputError, match=r"Lorentzian|signature"):
        cb.classify_metric(cb.matrix(g, assume="a < 1"), "t x y z")
    assert cb.spacetime(g.replace("a", "I"), "t x y z", assume="I > 1, t is real, t != 0").verify()
    with pytest.warns(cb.CasbridgeWarning, match="q does not occur"):
        cb.spacetime(g, "t x y z", assume="a > 1, q is positive")
    with pytest.raises(cb.InputError, match="not to be real"):
        cb.spacetime(g, "t x y z", assume="a is complex")


def test_a_symbol_is_complex_in_every_entry():
    assert cb.matrix("[sqrt(z^4) abs(z)^2 re(z) im(z)]").subs(z="2*i") == [[4, 4, 0, 2]]
    assert cb.matrix("[conj(k) im(k)]", assume="k is real") == [["k", 0]]
    assert declarations_of(cb.matrix("[sqrt(a)]").H) == "a is real"


@pytest.mark.parametrize(
    "name",
    [
        "atan",
        "asin",
        "acos",
        "asinh",
        "acosh",
        "atanh",
        "acoth",
        "asec",
        "erf",
        "erfc",
        "lambertw",
        "abs",
        "sign",
        "log10",
        "besselj",
        "besselk",
    ],
)
def test_the_functions_of_a_metric_are_entries(name):
    order = [1] * name.startswith("bessel")
    A = cb.matrix([[f"{name}({'1, ' * len(order)}x)", 1], [1, 0]])
    assert cb.matrix(str(A)) == A == cb.matrix(A.to_sympy()) and cb.jordan_form(A).verify()
    assert cb.matrix(cb.export(A, "mathematica")) == A == cb.matrix(cb.export(A, "sage"))
    assert cb.matrix(cb.export(A, "latex")) == A
    for x in (0.25, -3, 2 + 1j):
        true = getattr(mpmath, "fabs" if name == "abs" else name)(*order, x)
        assert complex(A.subs(x=x)[0, 0]) == pytest.approx(complex(true))


def test_identities_of_special_functions():
    assert entry("tan(atan(x))") == entry("x") and entry("4*atan(1)") == entry("pi")
    assert entry("erf(-x) + erf(x)") == 0 and entry("abs(x)", "x < 0") == entry("-x")
    assert entry("abs(a + i*b)") == entry("sqrt(a^2 + b^2)") and entry("erf(i*x)") != entry(
        "erf(x)*i"
    )
    assert entry("sin(n*pi)", "n is integer") == 0
    assert entry("(-1)^n*cos(n*pi)", "n is integer") == 1
    with pytest.raises(cb.Undecided):  # it is zero at every integer
        cb.matrix("[sin(n*pi/2)*cos(n*pi/2)]", assume="n is integer").rank()
    with pytest.raises(cb.Undecided, match="sign of x"):
        cb.segre("[abs(x) 1; 0 x]")
    assert cb.matrix(cb.matrix_power("[1 1; 1 0]")).subs(n=10) == [[89, 55], [55, 34]]


def test_a_curvature_computes_with_every_value():
    R = cb.spacetime("diag(-1, t^2, t^2, t^2)", "t x y z").ricci_scalar
    x = entry("6/t^2")
    assert R == x and x == R and R + R == 2 * x and R != x + 1 and R == x.to_sympy()
    assert x - R == 0 and R * R / x == R and -R == -x and R**-1 == entry("t^2/6")
    assert cb.matrix("[t]") * R == [["6/t"]] == R * cb.matrix("[t]")
    S = cb.spacetime("diag(-1, a(t)^2, a(t)^2, a(t)^2)", "t x y z").ricci_scalar
    assert (
        S - S == 0 and (S + S) / S == 2 and (S + x).to_sympy().equals(S.to_sympy() + x.to_sympy())
    )


def test_a_long_argument():
    A = cb.matrix("[cos(10^4300)]")
    assert A == cb.matrix("[cos(-10^4300)]") == cb.matrix(str(A)) and A.rank() == 1


def test_our_names_keep_clear_of_the_users():
    A = cb.matrix("[2^(1/3) α₁]")
    assert cb.matrix(repr(A)) == A and "where α₂ = root" in str(cb.jordan_form(A.T @ A))
    A = cb.matrix("[lambda lambda_]")
    assert cb.matrix(cb.export(A, "sage")) == A
    assert cb.export(cb.matrix("{{Pi, 1}}"), "mathematica") == "{{Pi, 1}}"
    wide = cb.matrix([range(11)])
    assert "bmatrix" not in cb.export(wide, "latex") and cb.matrix(cb.export(wide, "latex")) == wide


def test_factors_and_the_value_at_a_matrix():
    A = cb.matrix("[a 1 0; 0 a 0; 0 0 2]")
    assert cb.charpoly(A).factor() == [(entry("x - 2"), 1), (entry("x - a"), 2)]
    assert entry("2*(x^2 - y^2)^3").factor() == [(entry("x + y"), 3), (entry("x - y"), 3)]
    assert entry("x^4 - 4").factor() == [(entry("x^2 + 2"), 1), (entry("x^2 - 2"), 1)]
    assert cb.charpoly(A)(A) == 0 * A and entry("t^2 + 1")([[1, 2], [0, 1]]) == [[2, 4], [0, 2]]
    with pytest.raises(cb.InputError, match="square"):
        entry("t")(cb.matrix("[1 2]"))


_MPMATH = {
    "sqrt({})": mpmath.sqrt,
    "({})^(1/3)": lambda x: mpmath.root(x, 3),
    "({})^(-3/2)": lambda x: mpmath.sqrt(x) ** -3,
    "log({})": lambda x: mpmath.log(x) if x else 1 / 0,
    "exp({})": mpmath.exp,
    "conj({})": mpmath.conj,
    "abs({})": abs,
    "im({})": mpmath.im,
}
_ASSUME = "a is real, b is real, p > 0, q < 0, z is complex, y is imaginary"


def random_formula(random, depth):
    """Its text, and its value as a function of the point."""
    if not depth:
        leaf = random.choice([*"aabbpqzy", "pi"])
        return leaf, lambda point: point.get(leaf, mpmath.pi)
    text, f = random_formula(random, depth - 1)
    if random.random() < 0.55:
        form, function = random.choice(list(_MPMATH.items()))
        return form.format(text), lambda point: mpmath.chop(function(f(point)))
    other, g = random_formula(random, random.randrange(depth))
    if random.random() < 0.5:
        return f"({text})*({other})", lambda point: mpmath.chop(f(point) * g(point))
    return f"({text} - 3*{other})", lambda point: mpmath.chop(f(point) - 3 * g(point))


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in range(1, 9))]
)
def test_random_formulas_agree_with_mpmath(seed):
    warnings.simplefilter("ignore", cb.CasbridgeWarning)  # a mark would yield to the module's
    random = Random(seed)
    for _ in range(60):
        text, value = random_formula(random, random.choice((2, 3, 3)))
        for _ in range(2):
            u = [Fraction(n, 7) for n in random.sample([2, 3, 5, 11, 13, 17, 19], 7)]
            a, b, x, y = (n * random.choice((1, -1)) for n in u[:4])
            point = {"a": (a, 0), "b": (b, 0), "p": (u[4], 0), "q": (-u[5], 0), "y": (0, y)}
            point["z"] = x, u[6] * random.choice((1, 0, -1))
            with mpmath.workdps(50):
                rounded = {n: mpmath.mpc(*map(mpmath.convert, z)) for n, z in point.items()}
                try:
                    true = complex(value(rounded))
                except ZeroDivisionError:
                    continue
            A = cb.matrix([[text, "a + b + p + q + z + y"]], assume=_ASSUME)
            signs = possible_signs(A[0, 0])
            exact = {n: f"{re} + ({im})*i" for n, (re, im) in point.items()}
            assert complex(A.subs(exact)[0, 0]) == pytest.approx(true), (text, exact)
            assert complex(A.H.subs(exact)[0, 0]) == pytest.approx(true.conjugate()), (text, exact)
            assert signs is None or (not true.imag and mpmath.sign(true.real) in signs), text


def test_proven_signs_hold_on_a_grid():
    random, grid = Random(1), [Fraction(k, 2) for k in range(-5, 6)]
    terms = {
        "1": lambda a, b: 1,
        "a": lambda a, b: a,
        "b": lambda a, b: b,
        "a*b": lambda a, b: a * b,
        "a^2": lambda a, b: a * a,
        "abs(a - b)": lambda a, b: abs(a - b),
    }

    def polynomial(size):
        chosen = {term: random.choice((-2, -1, 1, 2)) for term in random.sample([*terms], size)}
        text = " + ".join(f"({c})*{term}" for term, c in chosen.items())
        return text, lambda *point: sum(c * terms[term](*point) for term, c in chosen.items())

    proven = 0
    for _ in range(40):
        (x, f), (y, g), (strict, h), (weak, k) = map(polynomial, (2, 1, 2, 2))
        points = [(a, b) for a in grid for b in grid if h(a, b) > 0 and k(a, b) <= 0]
        if points:
            A = cb.matrix([[f"({x})*({y})", "a + b"]], assume=f"{strict} > 0, {weak} <= 0")
            signs = possible_signs(A[0, 0])
            assert {mpmath.sign(f(*point) * g(*point)) for point in points} <= signs
            proven += len(signs) < 3
    assert proven > 5


def test_a_symbol_means_the_same_in_all_arguments():
    assert cb.similar("[abs(z)^2]", "[z*conj(z)]") and cb.similar("[z*conj(z)]", "[abs(z)^2]")
    assert cb.lyapunov("[z]", "[conj(z) + z]").particular == [[-1]]
    assert cb.similar("[sqrt(a^2)]", cb.matrix("[a]", assume="a > 0"))
    assert not cb.unitarily_similar("[z]", "[conj(z)]")
    assert len(cb.classify(iter(["[z]", "[conj(z)]", "[z]"]))) == 2
