"""Results as code for another system: definitions of the names used, then one expression.

Each definition carries a comment "where name = …" in casbridge's grammar. It says what the
language may not (which root, which symbol), and lets the code be read back.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from casbridge._output.comments import comment
from casbridge.algorithms.layout import details
from casbridge.algorithms.results import Result
from casbridge.backends.errors import InputError
from casbridge.backends.values import AlgebraicFunction, AlgebraicNumber, Matrix
from casbridge.backends.values.algebraic import field_of, from_root, is_quotient, lowered
from casbridge.backends.values.algebraic_function import FormalRoot, formal_root_of
from casbridge.backends.values.display import GREEK_LETTERS
from casbridge.backends.values.notation import Notation, Term
from casbridge.backends.values.roots import Root
from casbridge.backends.values.scalar import SCALAR_TYPES, Scalar, Value
from casbridge.backends.values.symbols import PI_NAMES

_SPELLED_OUT = {letter: name for name, letter in GREEK_LETTERS.items()}
_ROOT_NAME = re.compile("root[0-9]+")
_PLAIN_TEXT = re.compile(r"(?:[-+\w =~^/.,)]|\((?!\*)|\*(?!\)))*+")
_LONGEST_SUM = 100


class Dialect(Notation, ABC):
    imaginary_unit = "I"
    most_root_mentions = None
    has_relative_roots = False
    language: ClassVar[str]
    constants: ClassVar[Mapping[bool | None, str]]

    def __init__(self) -> None:
        self.symbols: dict[str, str] = {}
        self.taken: Collection[str] = ()  # the user's names, which no other symbol may be given
        self.roots: dict[Hashable, str] = {}
        self._definitions: list[str] = []
        self._modulus: Sequence[Scalar] = ()

    @abstractmethod
    def is_free(self, name: str) -> bool:
        """Whether the name is a plain symbol there, with no meaning of its own."""

    @abstractmethod
    def renamed(self, name: str) -> str:
        """A longer name that is free, given one of ASCII letters, digits and underscores."""

    @abstractmethod
    def definition(self, name: str, root: Root | FormalRoot, modulus: Sequence[Scalar]) -> str:
        """The statement that gives the name its root, whose polynomial over the field below it
        is ``modulus``."""

    @abstractmethod
    def association(self, pairs: Sequence[tuple[str, str]]) -> str: ...

    def sequence(self, items: Sequence[str]) -> str:
        return f"[{', '.join(items)}]"

    def declarations(self) -> list[str]:
        return []

    def root_key(self, root: Root | FormalRoot, modulus: Sequence[Scalar]) -> Hashable:
        """Roots with the same key share a name."""
        return root

    def approximate(self, x: float) -> str:
        return repr(x)

    def program(self, result: object, witnesses: bool) -> str:
        expression = self._expression(result, witnesses)
        if any(new != name and new in self.symbols for name, new in self.symbols.items()):
            again = type(self)()  # a new name was that of a symbol met later
            again.taken = {*self.symbols}
            return again.program(result, witnesses)
        renamings = [
            comment(f"where {new} = {name} (renamed)", self.language)
            for name, new in self.symbols.items()
            if new != name and new.isidentifier() and name.isidentifier() and name not in "iIj"
        ]
        return "\n".join([*renamings, *self.declarations(), *self._definitions, expression])

    def symbol(self, name: str) -> str:
        """A user's name may be anything, even a command; only a free one is written as it is."""
        if name not in self.symbols:
            new = "".join(map(_ascii, name))
            new = new if new[:1].isalpha() else f"v{new}"
            while (
                not self.is_free(new)
                or _ROOT_NAME.fullmatch(new)
                or new in self.symbols.values()
                or (new != name and new in self.taken)
            ):
                new = self.renamed(new)
            self.symbols[name] = new
        return self.symbols[name]

    def square_root(self, radicand: int) -> str:
        return self.root(Root((-radicand, 0, 1), 1))

    def formal_root(self, root: FormalRoot) -> str:
        self._modulus = root.modulus
        return self.root(root)

    def meaning(self, root: Root | FormalRoot) -> str:
        """The root in casbridge's grammar."""
        if isinstance(root, FormalRoot):
            return Notation().root(root)
        value = from_root(root)
        return f"{Notation().root(root) if root.radicand is None else value} ~ {value.approx(8)}"

    def root(self, root: Root | FormalRoot) -> str:
        modulus = self._modulus
        key = self.root_key(root, modulus)
        if key not in self.roots:
            for c in modulus:  # the roots below it are defined first
                self.write(c)
            name = self.roots[key] = f"root{len(self.roots) + 1}"
            line = self.definition(name, root, modulus)
            legend = f"where {name} = {self.meaning(root)}"
            if _PLAIN_TEXT.fullmatch(legend):  # a symbol's name could end the comment
                line += " " + comment(legend, self.language)
            self._definitions.append(line)
        return self.roots[key]

    def polynomial_in(self, variable: str, coefficients: Sequence[Scalar]) -> str:
        """``variable`` is code, not a user's name."""
        powers = reversed(
            [(c, self._monomial([variable], [k])) for k, c in enumerate(coefficients)]
        )
        return self._sum(self._combination((c, monomial) for c, monomial in powers if c))

    def string(self, text: str) -> str:
        printable = "".join(c if c.isprintable() else " " for c in text)
        return '"' + printable.replace("\\", "\\\\").replace('"', '\\"') + '"'

    def _variable(self, name: str) -> str:
        return self.pi if name in PI_NAMES else super()._variable(name)

    def _sum(self, terms: Sequence[Term]) -> str:
        """In groups, since GP and Python parse a flat sum into a tree as deep as it is long."""
        while len(terms) > _LONGEST_SUM:
            groups = [terms[k : k + _LONGEST_SUM] for k in range(0, len(terms), _LONGEST_SUM)]
            terms = [Term(False, self.group(self._sum(group))) for group in groups]
        return super()._sum(terms)

    def _terms(self, x: Value | Scalar) -> list[Term]:
        if isinstance(x, AlgebraicFunction):
            self._modulus = formal_root_of(x).modulus
        elif isinstance(x, AlgebraicNumber) and not is_quotient(x):
            self._modulus = field_of(lowered(x)).modulus
        return super()._terms(x)

    def _expression(self, x: object, witnesses: bool) -> str:
        if x is None or isinstance(x, bool):
            return self.constants[x]
        if isinstance(x, str):
            return self.string(x)
        if isinstance(x, float):
            return self.approximate(x)
        if isinstance(x, (Matrix, *SCALAR_TYPES)):
            return self.write(x)
        if isinstance(x, Result):
            x = details(x, witnesses)
        if isinstance(x, Mapping):
            return self.association(
                [(self.string(str(k)), self._expression(v, witnesses)) for k, v in x.items()]
            )
        if isinstance(x, list | tuple):
            return self.sequence([self._expression(item, witnesses) for item in x])
        raise InputError(f"a value of type {type(x).__name__} is no result to export")


class Isolated(NamedTuple):
    """A root lies within 2 of re + im·i, and no other within 100, in units of 10^-digits."""

    re: int
    im: int
    digits: int


def isolated(root: Root) -> Isolated:
    digits = 20
    while True:
        balls = [Root(root.polynomial, k).ball(4 * digits) for k in range(len(root.polynomial) - 1)]
        points = [[round(part * 10**digits) for part in ball.centre] for ball in balls]
        re, im = points.pop(root.position)
        if all(max(abs(re - x), abs(im - y)) > 200 for x, y in points):
            return Isolated(re, im, digits)
        digits *= 2


def _ascii(character: str) -> str:
    if character.isascii() and (character.isalnum() or character == "_"):
        return character
    return _SPELLED_OUT.get(character, f"u{ord(character):x}")
