"""Expected values, built without the reader."""

from fractions import Fraction

from casbridge.backends.values import IMAGINARY_UNIT, Polynomial, square_root

i = IMAGINARY_UNIT
a, b, x, y, lam, mu = map(Polynomial.variable, "abxyλμ")
half = Fraction(1, 2)
root2 = square_root(2)
