"""Identities must be seen, near misses told from them, and the rest left undecided."""

from fractions import Fraction
from random import Random

import mpmath
import pytest
import sympy

import casbridge as cb
from casbridge.backends.generic.elementary import enclosures
from casbridge.backends.plain.ball import Ball
from casbridge.backends.running.choice import confined_to
from tests.spacetime.solutions import symmetric

NULL_FRAME = symmetric(g01="1", g22="1", g33="1")


def is_zero(formula, **options):
    """The tensor formula·du² is radiation, or nothing."""
    found = cb.segre_type(symmetric(g00=formula), NULL_FRAME, **{"assume": "1 > 0", **options})
    return {"[(1,111)]": True, "[(2,11)]": False}[found]


IDENTITIES = [
    ("sin(x)^2", "1 - cos(x)^2"),
    ("sin(2*x)", "2*sin(x)*cos(x)"),
    ("sin(x)", "2*sin(x/2)*cos(x/2)"),
    ("cos(x/2)*cos(x/3)", "(cos(x/6) + cos(5*x/6))/2"),
    ("sin(x - y)", "sin(x)*cos(y) - cos(x)*sin(y)"),
    ("sin(x + pi/3)", "sin(x)/2 + sqrt(3)*cos(x)/2"),
    ("cos(x + 1)", "cos(x)*cos(1) - sin(x)*sin(1)"),
    ("tan(x)", "sin(2*x)/(1 + cos(2*x))"),
    ("sec(x)^2 + csc(x)^2", "2 + tan(x)^2 + cot(x)^2"),
    ("sin(2*log(x))", "2*sin(log(x^3)/3)*cos(log(x))"),
    ("exp(x)", "exp(x/3)^3"),
    ("exp(x + y + 1)", "exp(x)*exp(y)*exp(1)"),
    ("exp(1/x + 1/y)", "exp((x + y)/(x*y))"),
    ("exp(exp(x))", "exp(exp(x/2)^2)"),
    ("exp(sin(x)^2)*exp(cos(x)^2)", "exp(1)"),
    ("exp(sqrt(2)*x)^2", "exp(sqrt(8)*x)"),
    ("cosh(x)^2", "1 + sinh(x)^2"),
    ("tanh(x/2)", "sinh(x)/(1 + cosh(x))"),
    ("sinh(asinh(x))", "x"),
    ("cosh(acosh(x))", "x"),
    ("tanh(atanh(x))", "x"),
    ("log(x*y)", "log(x) + log(y)"),
    ("log(x^2 - 1)", "log(x - 1) + log(x + 1)"),
    ("log(x^2)", "2*log(abs(x))"),
    ("log(12*sqrt(x)*exp(y))", "2*log(2) + log(3) + log(x)/2 + y"),
    ("2*log(sin(x))", "log(1 - cos(x)^2)"),
    ("exp(log(x)/2)", "sqrt(x)"),
    ("2^x*3^x", "6^x"),
    ("t^(2*p + 1)", "t*(t^p)^2"),
    ("(x*y)^p", "x^p*y^p"),
    ("sqrt(r)*r^(1/3)", "r^(5/6)"),
    ("x^0.123*x^0.877", "x"),
    ("sqrt(x^2)^3", "x^2*abs(x)"),
    ("sqrt(x/y)*sqrt(x*y)", "abs(x)"),
    ("sqrt(1 + cos(x))", "sqrt(2)*abs(cos(x/2))"),
    ("sqrt(2)*sqrt(3)", "sqrt(6)"),
    ("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"),
    ("2^(1/100)*2^(99/100)", "2"),
    ("cos(pi/5)", "(1 + sqrt(5))/4"),
    ("sin(-7*pi/6) + cos(3*pi)", "-1/2"),
    ("sqrt(pi)^2", "pi"),
    ("sin(1)^2", "(1 - cos(2))/2"),
    ("f(x + y, sin(x)^2)", "f(y + x, 1 - cos(x)^2)"),
    ("diff(f(x^2), x)", "2*x*partial(f(x^2), 1)"),
    ("diff(f(x, y), x, y)", "diff(f(x, y), y, x)"),
    ("diff(x^x, x)", "x^x*(1 + log(x))"),
]
DIFFERENT = [
    ("f(x)", "f(-x)"),
    ("f(1)", "f(2)"),
    ("diff(f(x, y), x)", "diff(f(x, y), y)"),
    ("exp(x^2)", "exp(x)^2"),
    ("exp(sqrt(2)*x)", "exp(x)"),
    ("sin(pi*x)", "sin(3*x)"),
    ("exp(pi*sqrt(163))", "262537412640768744"),
    ("sin(0.123)", "sin(1)"),
    ("sqrt(1 - sin(x))*sqrt(1 + sin(x))", "x"),
    ("sqrt(1 + sqrt(x))", "x^(1/4)"),
    ("exp(-2000)", "0"),
]
# True identities, or truths in a part of the domain, that the relations do not reach.
OUT_OF_REACH = [
    ("sqrt(x^2)", "x"),
    ("sqrt(1 - sin(x))*sqrt(1 + sin(x))", "abs(cos(x))"),
    ("sqrt(x^2 - 2)", "sqrt(x - sqrt(2))*sqrt(x + sqrt(2))"),
    ("sqrt(1 + x + 2*sqrt(x))", "1 + sqrt(x)"),
    ("exp(sqrt(1 + x + 2*sqrt(x)))", "exp(1 + sqrt(x))"),
    ("f(sqrt(1 + x + 2*sqrt(x)))", "f(1 + sqrt(x))"),
    ("log(sqrt(1 + x^2) + x)", "-log(sqrt(1 + x^2) - x)"),
    ("exp(x*log(3 + 2*sqrt(2)))", "exp(2*x*log(1 + sqrt(2)))"),
    ("log(1 + sqrt(2))", "-log(sqrt(2) - 1)"),
]


@pytest.mark.parametrize(("left", "right"), IDENTITIES)
def test_identities(backend, left, right):
    assert is_zero(f"{left} - ({right})", backend=backend)
    assert not is_zero(f"{left} - ({right})*(1 + 10^-30)", backend=backend)


@pytest.mark.parametrize(("left", "right"), DIFFERENT)
def test_differences(backend, left, right):
    assert not is_zero(f"{left} - ({right})", backend=backend)


@pytest.mark.parametrize(("left", "right"), OUT_OF_REACH)
def test_hidden_identities_are_never_called_nonzero(left, right):
    with pytest.raises(cb.Undecided, match=r"cannot decide whether|sign of x"):
        is_zero(f"{left} - ({right})")


def test_integer_symbols_are_not_generic_in_angles():
    n = sympy.Symbol("n", integer=True)
    with pytest.raises(cb.Undecided):
        is_zero(sympy.sin(n * sympy.pi / 2) * sympy.cos(n * sympy.pi / 2))
    assert not is_zero(sympy.sin(n * sympy.Symbol("phi")))


def random_formula(random, depth):
    x, y = sympy.symbols("x y", positive=True)
    if not depth:
        return random.choice([x, y, x / 2, x + y, 2 * x - y, x + 1, x * y, sympy.Integer(2)])
    a = random_formula(random, depth - 1)
    if random.random() < 0.5:
        b = random_formula(random, random.randrange(depth))
        return random.choice([a + b, a * b, a / b])
    functions = [sympy.sin, sympy.cos, sympy.exp, sympy.tanh]
    return random.choice(functions + [sympy.log, sympy.sqrt] * bool(a.is_positive))(a)


@pytest.mark.parametrize("count", [25, pytest.param(600, marks=pytest.mark.slow)])
def test_formulas_rewritten_by_sympy(count):
    decided = 0
    for seed in range(count):
        formula = random_formula(Random(seed), 2 + seed % 2)
        difference = formula - sympy.expand_trig(formula.expand())
        try:
            assert is_zero(difference)
            assert not is_zero(difference + (formula or 1) * sympy.Symbol("z"))
            decided += 1
        except cb.Undecided:
            pass
    assert decided > 0.85 * count


@pytest.mark.parametrize("bits", [64, 300])
@pytest.mark.parametrize("engine", ["auto", "sympy"])  # Arb, and our own series
def test_enclosures_hold_the_true_values(bits, engine):
    random = Random(bits)

    def check(ball, true):
        low, high = (mpmath.mpf(end.numerator) / end.denominator for end in ball.real_interval)
        assert low <= true <= high
        assert high - low <= max(1, abs(true)) * mpmath.mpf(2) ** (40 - bits)

    enclosures.pi.cache_clear()
    with mpmath.workprec(4 * bits), confined_to(engine):
        check(enclosures.pi(bits), mpmath.pi)
        for _ in range(60):
            q = Fraction(random.randint(1, 10**4), random.randint(1, 10**3) * 10)
            x, true = Ball.around(q, bits), mpmath.mpf(q.numerator) / q.denominator
            check(enclosures.exp(x), mpmath.exp(true))
            check(enclosures.exp(Ball.around(-q, bits)), mpmath.exp(-true))
            check(enclosures.log(x), mpmath.log(true))
            check(enclosures.integer_power(x, -3), true**-3)
            for ball, function in zip(enclosures.cos_and_sin(x), (mpmath.cos, mpmath.sin)):
                check(ball, function(true))


def test_wide_discs_give_no_false_precision():
    wide = Ball(1 << 64, 0, 1 << 70, 64)  # 1 ± 64
    for function in enclosures.log, enclosures.reciprocal:
        with pytest.raises(enclosures.Imprecise):
            function(wide)
    assert not enclosures.cos_and_sin(wide)[0].real_sign
