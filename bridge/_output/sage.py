"""Sage, as typed at its prompt or in a .sage file. Algebraic numbers are elements of QQbar."""

from __future__ import annotations

import keyword
from collections.abc import Sequence
from types import MappingProxyType

from casbridge._output.dialect import Dialect, isolated
from casbridge.backends.errors import Unsupported
from casbridge.backends.values import Matrix, Scalar
from casbridge.backends.values.algebraic_function import FormalRoot
from casbridge.backends.values.roots import Root

_FUNCTIONS = {
    "conj": "conjugate",
    "abs": "abs_symbolic",
    "surd": "real_nth_root",
    "atan": "arctan",
    "asin": "arcsin",
    "LambertW": "lambert_w",
    **{f"bessel{letter}": f"bessel_{letter.upper()}" for letter in "jyik"},
}
# What the code itself calls, before or after Sage's preparser.
_TAKEN = {
    *("I", "QQ", "QQbar", "AA", "Integer", "RealNumber", "matrix", "PolynomialRing"),
    *("RealIntervalField", "ComplexIntervalField"),
    *("pi", "exp", "log", "cos", "sin", "sqrt", "erf"),
    *_FUNCTIONS.values(),
}


class Sage(Dialect):
    language = "sage"
    constants = MappingProxyType({True: "True", False: "False", None: "None"})

    def is_free(self, name: str) -> bool:
        return name not in _TAKEN and not keyword.iskeyword(name)

    def renamed(self, name: str) -> str:
        return f"{name}_"

    def call(self, function: str, argument: str) -> str:
        return super().call(_FUNCTIONS.get(function, function), argument)

    def radical(self, radicand: str, degree: int) -> str:
        """A fractional power of one of Sage's polynomials is an error unless it is a polynomial."""
        return f"sqrt({radicand})" if degree == 2 else f"exp(log({radicand})/{degree})"

    def definition(self, name: str, root: Root | FormalRoot, modulus: Sequence[Scalar]) -> str:
        if not isinstance(root, Root):
            raise Unsupported(
                "Sage has no exact type for a root of a polynomial with symbols in it; "
                "give the symbols values, or export for gp or mathematica"
            )
        if root.radicand is not None:
            return f"{name} = QQbar({self.write(root.radicand)}).sqrt()"
        re, im, digits = isolated(root)
        ranges = [
            f"({self.write(centre - 2)}/10^{digits}, {self.write(centre + 2)}/10^{digits})"
            for centre in (re, im)
        ]
        bits = max(abs(re), abs(im)).bit_length() + 64
        polynomial = f'QQ["x"]({self.sequence([self.write(c) for c in root.polynomial])})'
        if root.is_real:
            return (
                f"{name} = AA.polynomial_root({polynomial}, RealIntervalField({bits}){ranges[0]})"
            )
        box = f"ComplexIntervalField({bits})({', '.join(ranges)})"
        return f"{name} = QQbar.polynomial_root({polynomial}, {box})"

    def declarations(self) -> list[str]:
        names = sorted(self.symbols.values())
        if not names:
            return []
        targets = ", ".join(names) + "," * (len(names) == 1)
        return [f'{targets} = PolynomialRing(QQ, "{",".join(names)}").gens()']

    def matrix(self, matrix: Matrix) -> str:
        if 0 in matrix.shape:
            return "matrix(QQ, {}, {})".format(*matrix.shape)
        rows = [self.sequence(list(map(self.write, row))) for row in matrix]
        return f"matrix({self.sequence(rows)})"

    def association(self, pairs: Sequence[tuple[str, str]]) -> str:
        return "{" + ", ".join(f"{key}: {value}" for key, value in pairs) + "}"
