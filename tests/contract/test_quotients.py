from fractions import Fraction
from random import Random

import pytest


def test_quotients_modulo_a_polynomial(sample):
    x = sample.field.x
    modulus, divisor = x**3 - sample.field.poly([5]), sample.poly(1)
    numerators = [sample.poly(4), x.scaled(0), divisor]
    for f, quotient in zip(numerators, divisor.quotients_mod(numerators, modulus), strict=True):
        assert quotient.degree < 3 and quotient * divisor % modulus == f % modulus


@pytest.mark.parametrize("lead", [7, 2**61 - 1])
def test_long_quotients_and_short_ones_of_long_polynomials(engine, lead):
    Q, random = engine.rationals, Random(0)

    def long_polynomial(length):
        return [Fraction(random.getrandbits(6000) - 2**5999, 3) for _ in range(length)]

    modulus, divisor = Q.poly([*long_polynomial(6), lead]).monic(), Q.poly(long_polynomial(6))
    short, other = Q.poly([Fraction(1, 6), 0, Fraction(-3, 35)]), Q.poly(long_polynomial(5))
    found = divisor.quotients_mod([short * divisor, other, short.scaled(0)], modulus)
    assert found[0] == short and found[1] * divisor % modulus == other and not found[2]
    assert all(c == Fraction(c.numerator, c.denominator) for c in found[1].coefficients())
