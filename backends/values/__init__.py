"""Exact values that belong to no engine: numbers, polynomials, rational functions, matrices.

Sums and products are plain Python. Canonical forms (cancelling a fraction, a minimal polynomial,
isolating roots, relating functions) borrow an engine, through ``services``.

>>> from casbridge.backends.values import square_root
>>> print((1 + square_root(2)) ** 2)
3 + 2*sqrt(2)
"""

from casbridge.backends.plain.rationals import Rational
from casbridge.backends.values.algebraic import (
    GAUSSIAN,
    IMAGINARY_UNIT,
    RATIONALS,
    AlgebraicNumber,
    NumberField,
    algebraic,
    square_root,
)
from casbridge.backends.values.algebraic_function import AlgebraicFunction
from casbridge.backends.values.domain import QQ, Domain, domain_of
from casbridge.backends.values.functions import ElementaryFunction
from casbridge.backends.values.matrix import Matrix
from casbridge.backends.values.polynomial import Polynomial, RationalFunction
from casbridge.backends.values.scalar import Element, Scalar, divide, simplest

__all__ = [
    "GAUSSIAN",
    "IMAGINARY_UNIT",
    "QQ",
    "RATIONALS",
    "AlgebraicFunction",
    "AlgebraicNumber",
    "Domain",
    "Element",
    "ElementaryFunction",
    "Matrix",
    "NumberField",
    "Polynomial",
    "Rational",
    "RationalFunction",
    "Scalar",
    "algebraic",
    "divide",
    "domain_of",
    "simplest",
    "square_root",
]
