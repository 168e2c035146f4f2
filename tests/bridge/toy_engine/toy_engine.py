"""An engine from outside casbridge: SymPy's ``Matrix`` and ``Poly``, which ours does not use."""

from fractions import Fraction

import sympy

from casbridge.interface import Backend, Field, Mat, Poly


def fraction(x):
    return Fraction(int(x.p), int(x.q))


class ToyMat(Mat):
    def __init__(self, field, native):
        super().__init__(field, native.shape)
        self.native = native

    def tolist(self):
        return [list(map(fraction, row)) for row in self.native.tolist()]

    def __add__(self, other):
        return ToyMat(self.field, self.native + other.native)

    def __matmul__(self, other):
        return ToyMat(self.field, self.native * other.native)

    def rref(self):
        form, pivots = self.native.rref()
        return ToyMat(self.field, form), list(pivots)

    def det(self):  # optional
        return fraction(self.native.to_DM().to_field().det() * sympy.S.One)


class ToyPoly(Poly):
    def __init__(self, field, native):
        super().__init__(field)
        self.native = native

    def coefficients(self):
        return list(map(fraction, self.native.all_coeffs()[::-1])) if self.native else []

    def __add__(self, other):
        return ToyPoly(self.field, self.native + other.native)

    def __mul__(self, other):
        return ToyPoly(self.field, self.native * other.native)

    def __divmod__(self, other):
        return tuple(ToyPoly(self.field, f) for f in self.native.div(other.native))

    def factor(self):
        return [(ToyPoly(self.field, f), k) for f, k in self.native.factor_list()[1]]


class ToyField(Field):
    def matrix(self, rows):
        return ToyMat(self, sympy.Matrix(rows))

    def poly(self, coefficients):
        return ToyPoly(self, sympy.Poly(coefficients[::-1], sympy.Symbol("x"), domain="QQ"))


class Toy(Backend):
    name = "toy"
    rationals = ToyField()
