"""The grammar of one entry. It builds a tree and computes nothing.

sum     = product {("+" | "-") product}
product = signed {("*" | "/" | nothing) signed}        2x and 3/5i are 2*x and (3/5)*i
signed  = {"+" | "-"} atom [("^" | "**") signed]
atom    = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
"""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

from casbridge.backends.errors import InputError

_DEEPEST = 100
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W\d]\w*)|(?P<operator>\*\*|[-+*/^(),])|(?P<other>\S))"
)


class Node(NamedTuple):
    """``text`` is a number's digits, or a name; a power's children are base and exponent."""

    kind: Literal["number", "name", "call", "sum", "product", "negate", "invert", "power"]
    text: str = ""
    children: tuple[Node, ...] = ()


def parse(text: str) -> Node:
    parser = _Parser(text)
    tree = parser.sum()
    if parser.kind != "end":
        raise parser.unexpected()
    return tree


def quoted(text: str) -> str:
    """User text for a one-line message."""
    return repr(text if len(text) <= 40 else f"{text[:24]}…{text[-12:]}")


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = _TOKEN.finditer(text.replace("−", "-").rstrip())
        self._depth = 0
        self.kind = self.token = ""
        self._advance()

    def unexpected(self) -> InputError:
        if not self._text.strip():
            return InputError("the entry is empty")
        cause = "it ends too early" if self.kind == "end" else f"unexpected {quoted(self.token)}"
        return InputError(f"cannot read {quoted(self._text.strip())}: {cause}")

    def sum(self) -> Node:
        terms = [self._product()]
        while self.token in ("+", "-"):
            terms.append(self._product())
        return terms[0] if len(terms) == 1 else Node("sum", children=tuple(terms))

    def _advance(self) -> str:
        token, match = self.token, next(self._tokens, None)
        self.kind = (match and match.lastgroup) or "end"
        self.token = match[self.kind] if match else ""
        return token

    def _product(self) -> Node:
        factors = [self._signed()]
        while self.token in ("*", "/", "(") or self.kind == "name":
            divides = self.token in ("*", "/") and self._advance() == "/"
            factor = self._signed()
            factors.append(Node("invert", children=(factor,)) if divides else factor)
        return factors[0] if len(factors) == 1 else Node("product", children=tuple(factors))

    def _signed(self) -> Node:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise InputError(f"{quoted(self._text)} is nested more than {_DEEPEST} deep")
        negative = False
        while self.token in ("+", "-"):
            negative ^= self._advance() == "-"
        node = self._atom()
        if self.token in ("^", "**"):
            self._advance()
            node = Node("power", children=(node, self._signed()))
        self._depth -= 1
        return Node("negate", children=(node,)) if negative else node

    def _atom(self) -> Node:
        if self.kind == "number":
            return Node("number", self._advance())
        name = self._advance() if self.kind == "name" else None
        if self.token != "(":
            if name is None:
                raise self.unexpected()
            return Node("name", name)
        self._advance()
        arguments = [self.sum()]
        while name is not None and self.token == ",":
            self._advance()
            arguments.append(self.sum())
        if self.token != ")":
            raise self.unexpected()
        self._advance()
        return arguments[0] if name is None else Node("call", name, tuple(arguments))
