"""A matrix with angles and exponentials as a rational one, in which exp(ik) is a variable."""

from __future__ import annotations

from fractions import Fraction
from itertools import islice, product
from operator import mul
from typing import NamedTuple

from casbridge.backends.errors import Unsupported
from casbridge.backends.generic.semialgebraic.space import UNIT, Space
from casbridge.backends.values import (
    IMAGINARY_UNIT,
    Matrix,
    Polynomial,
    Scalar,
    divide,
    domain_of,
    simplest,
)
from casbridge.backends.values.functions import length
from casbridge.backends.values.scalar import power
from casbridge.backends.values.substitution import exp, with_variables


class RationalModel(NamedTuple):
    """Some ``variables`` of the ``matrix`` stand for the ``exponentials`` of these values."""

    matrix: Matrix
    variables: tuple[str, ...]
    exponentials: dict[str, Scalar]

    def in_the_symbols(self, f: Polynomial) -> Scalar:
        """Divided by powers of the exponentials, so that 2z² + z + 2 becomes 4·cos(k) + 1."""
        if not self.exponentials:
            return f
        degrees = [len(f.coefficients(name)) - 1 for name in self.exponentials]
        halves = product(*({d // 2, (d + 1) // 2} for d in degrees))
        middles = (sum(map(mul, half, self.exponentials.values())) for half in halves)
        values = (
            exp(self.exponentials[n]) if n in self.exponentials else Polynomial.variable(n)
            for n in f.variables
        )
        whole = f(*values)
        return min((simplest(whole * exp(-middle)) for middle in middles), key=length)


def rational_model(matrix: Matrix, parameters: tuple[str, ...]) -> RationalModel:
    if not domain_of(matrix).has_functions:
        return RationalModel(matrix, parameters, {})
    space = Space(entries := [x for row in matrix for x in row])
    piece, *others = space.pieces(entries)
    images: dict[str, Scalar] = {UNIT: IMAGINARY_UNIT}
    exponentials = {}
    for name, v in space.variables.items():
        if others or v.kind not in ("number", "symbol", "cos", "sin", "exp"):
            raise Unsupported(
                "hypersurfaces need entries that are rational in the symbols, or in their cos, sin "
                "and exp; .real has the structure at all real values"
            )
        z = Polynomial.variable(space.variables[v.symbol].symbol if v.kind == "sin" else v.symbol)
        mean, half = (
            (z + power(z, -1)) * Fraction(1, 2),
            (power(z, -1) - z) * IMAGINARY_UNIT * Fraction(1, 2),
        )
        images[name] = {"cos": mean, "sin": half, "exp": z}.get(v.kind, v.value)
        if v.kind in ("cos", "exp"):
            exponentials[v.symbol] = z * v.unit * (IMAGINARY_UNIT if v.kind == "cos" else 1)
    found = (
        simplest(divide(*(with_variables(p, images.__getitem__) for p in pair)))
        for pair in piece.fractions
    )
    return RationalModel(
        Matrix(list(islice(found, len(row))) for row in matrix), parameters, exponentials
    )
