"""PARI/GP. Its sqrt(2) is a float, so an algebraic number is a Mod in a variable of its own."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from types import MappingProxyType

from casbridge._output.dialect import Dialect
from casbridge.backends.pari.export import with_related_square_roots
from casbridge.backends.values import Matrix, Scalar
from casbridge.backends.values.algebraic_function import FormalRoot
from casbridge.backends.values.roots import Root

# GP has a thousand functions, among them quit, theta and gamma, and gains more with each release.
# None is a letter with a number, or ends in an underscore.
_FREE = re.compile(r"(?![IO]$)[A-Za-z](?:_?[0-9]+)?|\w+_|alpha|beta|lambda|mu|nu|rho|tau")


class Gp(Dialect):
    language = "gp"
    constants = MappingProxyType({True: "1", False: "0", None: "[]"})

    def __init__(self) -> None:
        super().__init__()
        self._variables: list[str] = []

    def is_free(self, name: str) -> bool:
        return _FREE.fullmatch(name) is not None

    def renamed(self, name: str) -> str:
        return f"{name}_"

    def root_key(self, root: Root | FormalRoot, modulus: Sequence[Scalar]) -> Hashable:
        return root, tuple(modulus)

    def definition(self, name: str, root: Root | FormalRoot, modulus: Sequence[Scalar]) -> str:
        # A Mod's variable must rank above those in its coefficients. Numbers rank below all
        # symbols, so that polynomials over them, such as GP's own charpoly, can be formed.
        if isinstance(root, Root):
            self._variables.insert(0, f'{name} = varlower("{name}");')
        else:
            self._variables.append(f'{name} = varhigher("{name}");')
        return f"{name} = Mod({name}, {self.polynomial_in(name, modulus)});"

    def declarations(self) -> list[str]:
        return self._variables

    def matrix(self, matrix: Matrix) -> str:
        if 0 in matrix.shape:
            return "matrix({}, {})".format(*matrix.shape)
        rows = [", ".join(map(self.write, row)) for row in with_related_square_roots(matrix)]
        return _rows(rows)

    def association(self, pairs: Sequence[tuple[str, str]]) -> str:
        return f"Map({_rows([f'{key}, {value}' for key, value in pairs]) if pairs else ''})"


def _rows(rows: Sequence[str]) -> str:
    """Without a semicolon, brackets make a vector."""
    return f"[{'; '.join(rows)}]" if len(rows) > 1 else f"Mat([{rows[0]}])"
