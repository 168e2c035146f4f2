from fractions import Fraction
from math import prod

import pytest

from casbridge import Unsupported
from casbridge.backends.values import divide, domain_of
from tests.support import entry


def test_arithmetic(sample):
    f, g, h = sample.poly(3), sample.poly(2), sample.poly(1)
    assert (f * g).value("t") == f.value("t") * g.value("t")
    assert (f - g).value("t") == f.value("t") - g.value("t")
    assert divmod(f * g + h, g) == (f, h)
    assert divmod(h, g) == (sample.field.poly([]), h)
    constant = sample.poly(0)
    assert divmod(f * constant, constant) == (f, sample.field.poly([]))
    assert (f - f).degree == -1 and (f - f).coefficients() == []
    assert f.derivative().coefficients() == [k * f.coefficient(k) for k in (1, 2, 3)]
    assert f.compose(h)(2) == f(h(2))
    assert f.monic().coefficient(0) == divide(f.coefficient(0), f.leading)


def test_gcd_and_resultant(sample):
    field = sample.field
    x, y = sample.scalar(), sample.scalar()
    common, f, g = sample.poly(2), field.poly([-x, 1]), field.poly([-x - 1, 1]) * field.poly([y, 2])
    assert (common * f).gcd(common * f * f + common) == common.monic()
    found, s, t = (common * f).xgcd(common * field.poly([-x - 1, 1]))
    assert found == common.monic() == s * common * f + t * common * field.poly([-x - 1, 1])
    zero = field.poly([])
    assert zero.xgcd(f)[0] == f == f.xgcd(zero)[0] and not zero.gcd(zero)
    cubic = g * field.x
    assert f.resultant(cubic) == cubic(x) == -cubic.resultant(f)
    assert (common * f).resultant(common) == 0 and field.poly([3]).resultant(g) == 9


def test_factoring(sample):
    field, shift = sample.field, sample.field.poly([sum(sample.generators), 1])
    quadratic = field.poly([-7, 0, 1]).compose(shift)
    planted = [(shift, 2), (field.poly([5, 1]), 1), (quadratic, 2), (field.poly([-3, 0, 1]), 1)]
    f = prod((g**k for g, k in planted), start=field.poly([Fraction(2, 3)]))
    assert {(g.value(), k) for g, k in f.factor()} == {(g.value(), k) for g, k in planted}
    assert [(g.degree, k) for g, k in f.squarefree()] == [(3, 1), (3, 2)]


@pytest.mark.parametrize(
    ("generator", "coefficients", "degrees"),
    [
        ("i", [1, 0, 0, 0, 1], [2, 2]),
        ("sqrt(2)", [1, 0, -10, 0, 1], [2, 2]),
        ("2^(1/3)", [-2, 0, 0, 1], [1, 2]),
        ("sqrt(2)+i", [1, 0, 0, 0, 1], [1, 1, 1, 1]),
    ],
)
def test_rational_polynomials_split_over_number_fields(engine, generator, coefficients, degrees):
    f = engine.field(domain_of([entry(generator)])).poly(coefficients)
    factors = [g for g, _ in f.factor()]
    assert sorted(g.degree for g in factors) == degrees
    assert prod(factors[1:], start=factors[0]) == f


@pytest.mark.parametrize("c", ["3", "i", "sqrt(2)"])
def test_several_variables(engine, c):
    def element(text):
        return ring.element(entry(text.replace("c", f"({c})")))

    try:
        ring = engine.ring(domain_of([entry(f"x + y + z + {c}")]))
    except Unsupported:
        assert engine.name not in ("flint", "pari", "sympy")
        pytest.skip("no such ring")
    f, g, h = element("x*y - c"), element("y^2 + z/2"), element("z - c")
    assert (f * g - h).value() == f.value() * g.value() - h.value()
    assert [(f * g).degree(k) for k in range(3)] == [1, 3, 1] and (f - f).degree(0) == -1
    assert (f * g).total_degree == 4 and (f - f).is_constant and not h.is_constant
    assert (f * g).divided_by(g) == f and (f * g + h).divided_by(g) is None
    assert f.divided_by(h) is None and element("2").divided_by(h) is None
    assert (f * g * h).scaled(3).gcd(f * h * h) == f * h and f.gcd(h) == element("1")
    assert (f * g).derivative(1) == element("x*(y^2 + z/2) + 2*y*(x*y - c)")
    assert f.substitute(1, h) == element("x*(z - c) - c") and h.substitute(0, f) == h
    assert (g.term_count, (g - g).term_count, (g - g).coefficients(0)) == (2, 0, [])
    assert g.coefficients(1) == [element("z/2"), element("0"), element("1")]
    assert f.resultant(g, 1) == element("c^2 + x^2*z/2") and f.resultant(h, 0) == h
    line, cubic = element("y - x"), element("y^3 + z")
    assert line.resultant(cubic, 1) == element("x^3 + z") == -cubic.resultant(line, 1)
    product = f * f * g * h * element("x^2 - c^2*y^2")
    planted = [(f, 2), (g, 1), (h, 1)]
    planted += [(element("x - c*y"), 1), (element("x + c*y"), 1)]
    assert {(p.value(), k) for p, k in product.factor()} == {(p.value(), k) for p, k in planted}


@pytest.mark.parametrize(
    "roots",
    [
        [(0, 0), (1, 0), (-3, 0)],
        [(0, 1), (0, -1), (10**30, 0), (Fraction(1, 10**20), 0)],
        [(1, 0), (1 + Fraction(1, 10**40), 0), (1, Fraction(1, 10**30)), (1, Fraction(-1, 10**30))],
        [(2**1100 + k, 0) for k in (-1, 0, 2)],
        [(Fraction(k, 2**400), 0) for k in (-3, 1, 2)],
        [(sign + Fraction(k, 3**700), 0) for sign in (1, -1) for k in (1, -1)],
        [
            (5, 0),
            (1, 0),
            (1 + Fraction(1, 3**100), 0),
            *((1, Fraction(k, 3**400)) for k in (1, -1)),
        ],
    ],
)
def test_root_isolation(engine, roots):
    f = prod(entry("x") - re - im * entry("i") for re, im in roots)
    scale = prod(Fraction(c).denominator for c in f.coefficients())
    discs = engine.isolate_roots([int(c * scale) for c in f.coefficients()], 50)
    assert len(discs) == len(roots) and all(disc.is_within(50) for disc in discs)
    holds = [
        [
            (re * 2**d.bits - d.re) ** 2 + (im * 2**d.bits - d.im) ** 2 <= d.radius**2
            for re, im in roots
        ]
        for d in discs
    ]
    assert [sum(row) for row in holds] == [sum(c) for c in zip(*holds)] == [1] * len(roots)
