"""The names that the adapter takes from passagemath-flint and passagemath-modules."""

import random
from importlib import import_module
from typing import Any


def _from_sage(module: str, name: str) -> Any:
    return getattr(import_module(f"sage.{module}"), name)


# Sage's modules import each other in circles, which only a distribution's top level untangles.
_state = random.getstate()
import_module("sage.all__sagemath_modules")
import_module("sage.all__sagemath_flint")
random.setstate(_state)  # the import disturbs the program's own random numbers

VERSION = _from_sage("version", "version")
ZZ = _from_sage("rings.integer_ring", "ZZ")
QQ = _from_sage("rings.rational_field", "QQ")
ComplexBallField = _from_sage("rings.complex_arb", "ComplexBallField")
MatrixSpace = _from_sage("matrix.matrix_space", "MatrixSpace")
polynomials = QQ["x"]
