"""The float rule, for floats of every library and for their text."""

import io
import math
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import casbridge as cb
from tests.input.values import i


def value(x, floats=None):
    return cb.matrix([[x]], floats=floats)[0, 0]


@pytest.mark.parametrize(
    ("x", "expected"),
    [
        (0.1, Fraction(1, 10)),
        (-0.0, 0),
        (0.123456789012, Fraction(123456789012, 10**12)),
        (2.0**53 - 1, 2**53 - 1),
        (1e300, 10**300),
        (1e-300, Fraction(1, 10**300)),
        (0.5 - 0.1j, Fraction(1, 2) - Fraction(1, 10) * i),
        (Decimal("-0.1234567890123456789"), Fraction(-1234567890123456789, 10**19)),
        (numpy.float32(0.1), Fraction(1, 10)),
        (numpy.float16(0.5), Fraction(1, 2)),
        (numpy.float32(16777215), 16777215),
        (numpy.longdouble("0.1"), Fraction(1, 10)),
        (numpy.longdouble(0.1), Fraction(1, 10)),
        (numpy.complex64(0.1j), Fraction(1, 10) * i),
        (sympy.Float("0.1"), Fraction(1, 10)),
        (sympy.Float("-0.1", 50), Fraction(-1, 10)),
        ("1.000000000000000056e-01", Fraction(1, 10)),
        ("0.10000000000000001", Fraction(1, 10)),
        ("9.007199254740991000e+15", 2**53 - 1),
        ("1e-400", Fraction(1, 10**400)),
        ("123456789012345678901234567890.0", 123456789012345678901234567890),
    ],
)
def test_a_float_that_shows_no_rounding_is_exact(x, expected):
    assert value(x) == expected


@pytest.mark.parametrize(
    "x",
    [
        1 / 3,
        0.1 + 0.2,
        0.1234567890123,
        2.0**53,
        1j / 3,
        numpy.float32(1 / 3),
        numpy.float32(2**24),
        numpy.longdouble(1) / 3,
        sympy.Float(1 / 3),
        sympy.Rational(1, 3).evalf(8),
        sympy.sqrt(2).evalf(50),
        "0.3333333333333333",
        "3.333333333333333148e-01",
        "0." + "3" * 38,
        "9007199254740992.0",
    ],
)
def test_a_rounded_float_is_refused_with_the_choices(x):
    with pytest.raises(cb.InputError, match=r'row 1, column 1: .*"decimal".*"binary".*"rational"'):
        value(x)


@pytest.mark.parametrize("x", [1 / 3, "3.333333333333333148e-01", sympy.Float(1 / 3)])
def test_the_three_choices(x):
    assert value(x, "decimal") == Fraction(3333333333333333, 10**16)
    assert value(x, "binary") == Fraction(1 / 3)
    assert value(x, "rational") == Fraction(1, 3)


def test_the_choices_follow_the_precision_of_the_float():
    third = numpy.float32(1 / 3)
    assert value(third, "decimal") == Fraction(33333334, 10**8)
    assert value(third, "binary") == Fraction(float(third))
    assert value(-third, "rational") == Fraction(-1, 3)
    fine = sympy.Rational(10**20 + 1, 10**20 + 3)
    assert value(fine.evalf(60), "rational") == Fraction(fine.p, fine.q)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_each_choice_rounds_back_to_the_float(x):
    for floats in ("decimal", "binary", "rational"):
        assert float(value(x, floats)) == x
        assert value(f"{x:.18e}", floats) == value(x, floats)


@given(st.fractions(-1000, 1000, max_denominator=10**5))
def test_rational_recovers_a_small_fraction(x):
    assert value(float(x), "rational") == x


@pytest.mark.parametrize("floats", [None, "decimal", "binary", "rational"])
@pytest.mark.parametrize("x", [math.nan, -math.inf, Decimal("NaN"), numpy.float32("inf")])
def test_no_choice_reads_nan_or_infinity(x, floats):
    with pytest.raises(cb.InputError, match="not a number"):
        value(x, floats)


def test_an_unknown_choice_is_refused():
    with pytest.raises(cb.InputError, match="floats must be one of"):
        value(1, "round")


@pytest.mark.parametrize("options", [{}, {"delimiter": ","}, {"header": "a b", "footer": "end"}])
def test_savetxt_output_is_read_as_its_floats(read, options):
    def text(rows):
        numpy.savetxt(stream := io.StringIO(), numpy.array(rows), **options)
        return stream.getvalue()

    tenth = Fraction(1, 10)
    assert read(text([[0.1, -2], [1e-5, 0]])) == [[tenth, -2], [tenth**5, 0]]
    assert read(text([[0.1 - 2j, 3], [-1j, 0]])) == [[tenth - 2 * i, 3], [-i, 0]]
    with pytest.raises(cb.InputError, match=r"row 2, column 1: .*rounded"):
        read(text([[1, 2], [1 / 3, 4]]))
    assert read(text([[1, 2], [1 / 3, 4]]), floats="rational")[1][0] == Fraction(1, 3)
