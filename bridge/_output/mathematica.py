"""The Wolfram Language."""

from __future__ import annotations

import re
from collections.abc import Sequence
from types import MappingProxyType

from casbridge._output.dialect import Dialect, isolated
from casbridge.backends.values import Matrix, Scalar
from casbridge.backends.values.algebraic_function import FormalRoot
from casbridge.backends.values.display import GREEK_LETTERS
from casbridge.backends.values.roots import Root

# Built-in names begin with a capital, and an underscore makes a pattern.
_FREE = re.compile(r"[a-z][A-Za-z0-9]*|(?![CDEIKNO]$)[A-Z][0-9]*")
_NAMED_CHARACTERS = {
    letter: f"\\[{name.title() if name.islower() else 'Capital' + name}]"
    for name, letter in GREEK_LETTERS.items()
    if name != "pi"  # that one is the constant
}
_FUNCTIONS = {
    "conj": "Conjugate",
    "atan": "ArcTan",
    "asin": "ArcSin",
    "LambertW": "ProductLog",
    **{f"bessel{letter}": f"Bessel{letter.upper()}" for letter in "jyik"},
}


class Mathematica(Dialect):
    language = "mathematica"
    pi = "Pi"
    constants = MappingProxyType({True: "True", False: "False", None: "None"})

    def is_free(self, name: str) -> bool:
        return _FREE.fullmatch(name) is not None

    def renamed(self, name: str) -> str:
        return "v" + name.replace("_", "")

    def symbol(self, name: str) -> str:
        return _NAMED_CHARACTERS.get(name) or super().symbol(name)

    def call(self, function: str, argument: str) -> str:
        return f"{_FUNCTIONS.get(function, function.title())}[{argument}]"

    def square_root(self, radicand: int) -> str:
        return f"Sqrt[{self.write(radicand)}]"

    def definition(self, name: str, root: Root | FormalRoot, modulus: Sequence[Scalar]) -> str:
        function = f"{self.polynomial_in('#1', root[0])} &"
        if isinstance(root, FormalRoot) or root.is_real:  # it too counts real roots first, upwards
            return f"{name} = Root[{function}, {root[1] + 1}];"
        # Its order of the other roots depends on its method, so they are named by their place.
        re, im, digits = isolated(root)
        place = f"({self.write(re)} + {self.group(self.write(im))}*I)/10^{digits}"
        return f"{name} = Root[{{{function}, SetAccuracy[{place}, {digits - 1}]}}];"

    def approximate(self, x: float) -> str:
        return f"{x:.16e}".replace("e+", "*^").replace("e", "*^")

    def matrix(self, matrix: Matrix) -> str:
        return self.sequence([self.sequence(list(map(self.write, row))) for row in matrix])

    def sequence(self, items: Sequence[str]) -> str:
        return "{" + ", ".join(items) + "}"

    def association(self, pairs: Sequence[tuple[str, str]]) -> str:
        return "<|" + ", ".join(f"{key} -> {value}" for key, value in pairs) + "|>"
