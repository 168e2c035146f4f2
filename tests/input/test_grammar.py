"""One entry."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import casbridge as cb
from casbridge._input.reader import Reader
from tests.input.values import a, half, i, lam, mu, root2, x, y
from tests.support import entry

symbol = cb.Polynomial.variable


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1/5-3/5i", Fraction(1, 5) - Fraction(3, 5) * i),
        ("x^2*y-1", x * x * y - 1),
        ("2+3*4", 14),
        ("7-2-1", 4),
        ("8/4/2", 1),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-2", Fraction(1, 4)),
        ("--3", 3),
        ("2x y", 2 * x * y),
        ("2(x+1)(x-1)", 2 * x * x - 2),
        ("x^2y", x * x * y),
        ("(x^2-1)/(x-1)", x + 1),
        ("0^0", 1),
        ("1+2j", 1 + 2 * i),
        ("I*i", -1),
        ("1e3j", 1000 * i),
        ("ⅈ", i),
        ("−3", -3),
        ("–3", -3),
        ("２×３", 6),
        ("x²", x * x),
        ("2³", 8),
        ("10⁻²", Fraction(1, 100)),
        ("x²y¹⁰", x * x * y**10),
        ("x₁", symbol("x₁")),
        ("-½", -half),
        ("¾x", Fraction(3, 4) * x),
        ("√2/2", root2 * half),
        ("3√(1+1)", 3 * root2),
        ("λ·µ", lam * mu),
        ("2λμ^2", 2 * lam * mu * mu),
        ("iλ", i * lam),
        ("𝜆𝑥", symbol("λx")),
        ("lambda", symbol("lambda")),
        ("E*S*Pi", symbol("E") * symbol("S") * symbol("Pi")),
        ("1.5*^3", 1500),
        ("2*^-2", Fraction(1, 50)),
        ("1.5`20.*^3", 1500),
        ("0.25`", Fraction(1, 4)),
        ("1.5D+03", 1500),
        ("2.5000000000000000000 E-1", Fraction(1, 4)),
        ("Sqrt[8]", 2 * root2),
        (r"\[Lambda]^2", lam * lam),
        ("Fraction(1, 2)", half),
        ("Complex[1, -2]", 1 - 2 * i),
        ("sqrt(-4)", 2 * i),
        ("8^(2/3)", 4),
        ("Surd[-8, 3]", -2),
        ("(-1)^(-1/2)", -i),
        ("(-4)^(-1/4)", (1 - i) * half),
        ("(-4)^(1/4)", 1 + i),
        ("sqrt(2)*sqrt(3)-sqrt(6)", 0),
        ("sqrt(3+2sqrt(2))", 1 + root2),
        ("root(x^2-2, 0)", -root2),
        ("root((x-3)^2*(x^2+1), 1)", -i),
        ("sqrt(2) + polyval(i, 1, sqrt(8)) - 2i sqrt(2)", 1 + root2),
        ("polyval(1, 0, -2, a)", a * a - 2),
        ("polyval(1, 0, 0, 0, root(x^3-2, 1))", 2),
    ],
)
def test_an_entry_has_its_value(text, value):
    assert entry(text) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("1/0", "division by zero"),
        ("0^-1", "division by zero"),
        ("1/(x-x)", "division by zero"),
        ("1/(sqrt(2)^2-2)", "division by zero"),
        ("NaN", "NaN"),
        ("-Inf", "infinity"),
        ("∞", "infinity"),
        ("NA", "missing"),
        ("n/a", "missing"),
        ("TRUE", "truth value"),
        ("1+", "ends too early"),
        ("(1", "ends too early"),
        ("1 2", "unexpected '2'"),
        ("1.2.3", "unexpected"),
        ("1,5", "decimal comma"),
        ("5%", "percentage"),
        ("0x10", "unexpected"),
        ("1_000", "unexpected"),
        ("1½", "unexpected"),
        ("1 ½", "unexpected"),
        ("xⁿ", "unexpected"),
        ("٣", "unexpected"),
        ("sin x", "is a function"),
        ("zeta(x)", "the functions are"),
        ("x(y+1)", "write a product with *"),
        ("e^x", "write a power of e as exp"),
        ("root(x^2-2, 2)", "numbered 0 to 1"),
        ("root(a*y, 0)", "its only symbol"),
        ("__import__('os').system('true')", "unexpected"),
    ],
)
def test_a_bad_entry_is_refused_with_its_place_and_cause(text, cause):
    with pytest.raises(cb.InputError) as caught:
        cb.segre([[1, 2], [text, 4]])
    assert str(caught.value).startswith("A, row 2, column 1: ")
    assert cause in str(caught.value)


def test_named_variables_come_first():
    assert Reader(variables=("i", "j")).scalar("i*j+I") == symbol("i") * symbol("j") + i
    assert Reader(variables=("lambda",)).scalar("λ") == symbol("lambda")
    with pytest.raises(cb.InputError, match="write the product"):
        Reader(variables=("x", "y")).scalar("2xy")


@st.composite
def expressions(draw, depth=3):
    """A text, with its value at x = 3/7 in Python's own arithmetic."""
    if not depth:
        n = draw(st.integers(0, 99))
        return draw(st.sampled_from([(str(n), Fraction(n)), ("x", Fraction(3, 7))]))
    (s, p), (t, q) = draw(expressions(depth - 1)), draw(expressions(depth - 1))
    choices = [(f"{s}+{t}", p + q), (f"{s}-({t})", p - q), (f"({s})({t})", p * q)]
    choices += [(f"-({s})^2", -p * p), *([(f"({s})/({t})", p / q)] if q else [])]
    return draw(st.sampled_from(choices))


@given(expressions())
def test_a_random_expression_agrees_with_python(expression):
    text, expected = expression
    value = entry(text)
    parts = (
        [value.numerator, value.denominator]
        if isinstance(value, cb.RationalFunction)
        else [value, 1]
    )
    top, bottom = (
        p(*[Fraction(3, 7)] * len(p.variables)) if isinstance(p, cb.Polynomial) else p
        for p in parts
    )
    assert top == expected * bottom
    assert entry(str(value)) == value
