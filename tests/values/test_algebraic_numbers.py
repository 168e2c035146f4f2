import cmath
import pickle
from decimal import Decimal
from fractions import Fraction
from math import isqrt
from random import Random

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st

import casbridge as cb
from casbridge._selfcheck.planting import companion_block, direct_sum, random_rows
from tests.support import entry

NUMBERS = {
    "sqrt(2)": 2**0.5,
    "sqrt(3)": 3**0.5,
    "sqrt(6)/2": 6**0.5 / 2,
    "1 - 2i": 1 - 2j,
    "sqrt(-3)": cmath.sqrt(-3),
    "2^(1/3)": 2 ** (1 / 3),
    "(-8)^(1/3)": (-8) ** (1 / 3),
    "sqrt(1 + sqrt(2))": (1 + 2**0.5) ** 0.5,
    "sqrt(i)": cmath.sqrt(1j),
    "root(x^3 - 2, 1)": 2 ** (1 / 3) * cmath.exp(-2j * cmath.pi / 3),
}


@given(st.sampled_from(sorted(NUMBERS)), st.sampled_from(sorted(NUMBERS)))
def test_arithmetic_across_fields(first, second):
    x, y, u, v = entry(first), entry(second), NUMBERS[first], NUMBERS[second]
    for exact, rounded in [(x + y, u + v), (x * y, u * v), (x / (y + 3), u / (v + 3))]:
        assert complex(exact) == pytest.approx(rounded)
        assert complex(exact.conjugate()) == pytest.approx(complex(rounded).conjugate())
        assert exact.minpoly(exact) == 0
        assert entry(str(exact)) == exact == pickle.loads(pickle.dumps(exact))
    assert x + y == y + x and hash(x + y) == hash(y + x)
    assert (x + y) - y == x and (x == y) == (first == second)


def test_equality_ignores_the_spelling():
    spellings = ["sqrt(2) + sqrt(3)", "sqrt(5 + 2*sqrt(6))", "root(x^4 - 10*x^2 + 1, 3)"]
    assert len({entry(text) for text in spellings}) == 1
    assert entry(spellings[0]).minpoly == entry("x^4 - 10*x^2 + 1")
    assert entry("sqrt(2*1009^2)") == 1009 * entry("sqrt(2)")
    assert entry("sqrt(2) + sqrt(3)") != entry("sqrt(2) + sqrt(3) + 1/10^40")
    half = entry("sqrt(2)") * entry("sqrt(2)") / 4
    assert half == Fraction(1, 2) and hash(half) == hash(Fraction(1, 2)) and half != 1


def test_order_is_exact():
    near = Fraction(isqrt(2 * 10**120), 10**60)
    assert near < entry("sqrt(2)") < near + Fraction(1, 10**60)
    assert entry("sqrt(2)") <= entry("sqrt(8)/2") < entry("sqrt(2) + 1/10^90")
    with pytest.raises(TypeError, match="real"):
        assert entry("i") < 1


def test_realness_is_exact():
    z = entry("root(x^3 - 2, 1)")
    assert (z + z.conjugate()).is_real and (z * z.conjugate()).is_real
    assert not entry("1 + sqrt(-2)/10^50").is_real


def test_approximations():
    assert str(entry("sqrt(2)").approx(40)) == "1.414213562373095048801688724209698078570"
    tiny = entry("sqrt(10^40 + 1) - 10^20 + i").approx(10)
    assert (tiny.real, tiny.imag) == (Decimal("5e-21"), 1)
    assert entry("root(x^4 + 3*x^2 + 1, 3)").approx(5).real == 0
    assert float(entry("2^(1/3)")) == pytest.approx(2 ** (1 / 3))


def eigenvalues(*polynomials, backend):
    blocks = [companion_block(entry(text).coefficients()[:-1]) for text in polynomials]
    return [complex(x) for x, _ in cb.segre(direct_sum(*blocks), backend=backend).blocks]


@pytest.mark.parametrize(
    "polynomials",
    [
        ["x^4 + 3*x^2 + 1"],  # all on the imaginary axis
        ["x^4 + 3*x^2 + 1", "x^2 + 1", "x^2 + 2*x + 2", "x - 7"],
        ["x^4 - 2*x^2 + 9", "x^4 + 4*x^2 + 36"],  # ±√2 ± i and ±√2 ± 2i
        ["x^8 + 4*x^6 + 102*x^4 + 148*x^2 + 961"],
        ["x^8 - 2*x^6 + 59*x^4 - 58*x^2 + 121"],
    ],
)
def test_equal_real_parts_are_ordered_by_imaginary_part(backend, polynomials):
    rounded = [z for text in polynomials for z in numpy.roots(entry(text).coefficients()[::-1])]
    expected = sorted(rounded, key=lambda z: (abs(z.imag) > 1e-9, round(z.real, 6), z.imag))
    assert eigenvalues(*polynomials, backend=backend) == pytest.approx(expected)


def test_equal_irrational_real_parts_within_one_polynomial(backend):
    """The roots ±√2 + i·(±1 ± √5)/2 have one minimal polynomial."""
    x = entry("sqrt(2) + i*(1 + sqrt(5))/2")
    heights = sorted((a + b * 5**0.5) / 2 for a in (-1, 1) for b in (-1, 1))
    expected = [complex(sign * 2**0.5, height) for sign in (-1, 1) for height in heights]
    assert eigenvalues(str(x.minpoly), backend=backend) == pytest.approx(expected)


def test_real_parts_that_differ_late(backend):
    A = direct_sum([[0, -1], [1, 0]], companion_block([1, Fraction(1, 10**120), 3, 0]))
    values = [x for x, _ in cb.segre(A, backend=backend).blocks]
    assert [x.approx(3).real.compare(0) for x in values] == [-1, -1, 0, 0, 1, 1]


@pytest.mark.parametrize("seed", range(3))
def test_roots_keep_their_identity_in_sympy(seed):
    for x, _ in cb.segre(random_rows(Random(seed), 5)).blocks:
        exported = x.to_sympy()
        assert complex(exported.evalf(5)) == pytest.approx(complex(x), rel=1e-3)
        assert entry(exported) == x


def test_approximations_keep_trailing_zeros():
    assert str(entry("1/2 - 25i").approx(3)) == "0.500 - 25.0i"
