"""PARI/GP. Its sqrt(2) is a float, so an algebraic number is a Mod in a variable of its own.

A root is kept under a name that depends only on the root, and is defined unless an earlier export
has done so. That lets the values of several exports be combined.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from hashlib import blake2b
from types import MappingProxyType

from casbridge._output.dialect import Dialect
from casbridge.backends.errors import Unsupported
from casbridge.backends.pari.export import with_related_square_roots
from casbridge.backends.values import Matrix, Scalar
from casbridge.backends.values.algebraic_function import FormalRoot
from casbridge.backends.values.functions import Atom
from casbridge.backends.values.notation import Notation
from casbridge.backends.values.roots import Root
from casbridge.backends.values.symbols import PI_NAMES

# GP has a thousand functions, among them quit, theta and gamma, and gains more with each release.
# None is a letter with a number, or ends in an underscore.
_FREE = re.compile(r"(?![IO]$)[A-Za-z](?:_?[0-9]+)?|\w+_|alpha|beta|lambda|mu|nu|rho|tau")
_PRINCIPAL = -1  # in place of the label of a root
_ROOT_NAME = re.compile(r"\broot[1-9][0-9]*\b")


class Gp(Dialect):
    language = "gp"
    constants = MappingProxyType({True: "1", False: "0", None: "[]"})

    def __init__(self) -> None:
        super().__init__()
        self._variables: list[str] = []
        self._lasting: dict[str, str] = {}  # for each name of a root, the one in GP's process
        self._below: dict[str, set[str]] = {}  # the roots in a root's polynomial, and in theirs

    def is_free(self, name: str) -> bool:
        return _FREE.fullmatch(name) is not None

    def renamed(self, name: str) -> str:
        return f"{name}_"

    def call(self, function: str, argument: str) -> str:
        raise Unsupported(f"GP has no exact {function}(…); export for mathematica or sage")

    def meaning(self, root: Root | FormalRoot) -> str:
        if isinstance(root, FormalRoot) and root.label == _PRINCIPAL:
            return Notation().radical(Notation().write(-root.modulus[0]), len(root.modulus) - 1)
        return super().meaning(root)

    def _variable(self, name: str) -> str:
        """To algebra, π is a symbol, and a radical is a root like any other."""
        if isinstance(name, Atom) and name.kind == "radical":
            modulus = (-name.arguments[0], *[0] * (name.number - 1), 1)
            return self.formal_root(FormalRoot(modulus, _PRINCIPAL))
        return self.symbol("pi") if name in PI_NAMES else super()._variable(name)

    def root_key(self, root: Root | FormalRoot, modulus: Sequence[Scalar]) -> Hashable:
        return root, tuple(modulus)

    def definition(self, name: str, root: Root | FormalRoot, modulus: Sequence[Scalar]) -> str:
        written = self.polynomial_in("#", modulus)
        below = set(_ROOT_NAME.findall(written))
        self._below[name] = below = below.union(*(self._below[other] for other in below))
        which = Notation().root(root) if isinstance(root, Root) else root[1]
        meaning = f"{which} {_ROOT_NAME.sub(lambda match: self._lasting[match[0]], written)}"
        own = self._lasting[name] = f"root_{blake2b(meaning.encode(), digest_size=6).hexdigest()}"
        # A Mod's variable must rank above those in its coefficients. Numbers rank below x where
        # they can, so that polynomials over them, such as GP's own charpoly, can be formed.
        lower, higher = (f'{own} = {create}("{own}")' for create in ("varlower", "varhigher"))
        if not isinstance(root, Root):
            variable = higher
        elif below:  # this one can only if it is created before those below it
            all_new = " && ".join(_is_new(self._lasting[x]) for x in [name, *sorted(below)])
            self._variables.insert(0, f"if({all_new}, {lower});")
            variable = f"if({own} == '{own}, {higher})"
        else:
            variable = lower
        value = f"Mod({own}, {written.replace('#', own)})"
        return f"if({_is_new(own)}, {variable}; {own} = {value});\n{name} = {own};"

    def declarations(self) -> list[str]:
        return self._variables

    def matrix(self, matrix: Matrix) -> str:
        if 0 in matrix.shape:
            return "matrix({}, {})".format(*matrix.shape)
        rows = [", ".join(map(self.write, row)) for row in with_related_square_roots(matrix)]
        return _rows(rows)

    def association(self, pairs: Sequence[tuple[str, str]]) -> str:
        return f"Map({_rows([f'{key}, {value}' for key, value in pairs]) if pairs else ''})"


def _is_new(name: str) -> str:
    return f'type({name}) == "t_POL"'


def _rows(rows: Sequence[str]) -> str:
    """Without a semicolon, brackets make a vector."""
    return f"[{'; '.join(rows)}]" if len(rows) > 1 else f"Mat([{rows[0]}])"
