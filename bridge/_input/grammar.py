"""The one grammar of formulas. It builds a tree and computes nothing.

sum     = product {("+" | "-") product}
product = signed {("*" | "/" | nothing) signed}        2x and 3/5i are 2*x and (3/5)*i
signed  = {"+" | "-"} atom ["^*"] [("^" | "**") signed]
atom    = number | name | name "(" sum {"," sum} ")" | "(" sum ")" | "|" sum "|" | "√" atom

A capitalized function may take square brackets, as in Mathematica's Sqrt[2], and a power may stand
before a function's argument, as in sin^2(x). A variable is no function, and no function is its own
argument, so s(s + 1) is a product. LaTeX and SymPy are brought to the same tree.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from casbridge._input import limits
from casbridge._input.function_names import ELEMENTARY
from casbridge._input.spelling import FUNCTIONS, plain_entry
from casbridge.backends.errors import InputError

JOINT = "\u2062"  # the invisible times, between factors that touch in print
UNSIGNED_NUMBER = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
# λμ, iλ and πi are products, as in print. 0x1F and 1_000 would be too, so they are no numbers.
_TOKEN = re.compile(
    rf"([\s{JOINT}]*+)(?:(?P<other_base>0[xXbBoO][0-9A-Fa-f]+|[0-9]++_\w*)"
    rf"|(?P<number>{UNSIGNED_NUMBER})"
    r"|(?P<name>[α-ωiIj](?=[α-ω])|π(?=[A-Za-z])|[^\W\d]\w*+|∞)"
    r"|(?P<operator>\*\*|\^\*|[-+*/^(),|√\[\]])|(?P<other>\S))"
)
_RAISED_CALL = re.compile(r"\^\(?-?[0-9]++\)?\s*+\(")
_HINTS = {
    ",": 'for a decimal comma in a file, give decimal=","',
    "\ufffd": 'the file is not UTF-8 here; name its code page, as in encoding="cp1253"',
    "…": "the text is abbreviated",
    "%": "write a percentage as a fraction",
    "'": "write a conjugate as conj(z), and a primed symbol as tprime",
    "|": "put * between a factor and |z|",
}


Kind = Literal[
    "number", "name", "call", "sum", "product", "negate", "invert", "power",
    "value", "pi", "symbol", "undefined", "special", "substitution",
]  # fmt: skip


class Node(NamedTuple):
    """``text`` is a number's digits, or a name; a power's children are base and exponent.

    Text leaves open what a name is. An object does not, and has further kinds: an exact ``value``,
    pi, a symbol whatever it is called, an undefined function, a special function that its library
    knows, and a substitution, whose children are a formula and then each symbol and its value.
    """

    kind: Kind
    text: str = ""
    children: tuple[Node, ...] = ()
    value: Any = None


class LooseDivisor(NamedTuple):
    """The ``value`` of an inverse after which a factor stands without a sign, as in r/2M. They are
    ``close`` if in print they would be one divisor."""

    divisor: str
    factor: str
    close: bool


def nodes_of(tree: Node) -> Iterator[Node]:
    waiting = [tree]
    while waiting:
        yield (node := waiting.pop())
        waiting += node.children[::-1]


def names_of(*trees: Node) -> set[str]:
    return {node.text for tree in trees for node in nodes_of(tree) if node.kind == "name"}


def parse(text: str, variables: Collection[str] = ()) -> Node:
    limits.check("file_size", len(text), "the text is too long")
    parser = _Parser(text, variables)
    try:
        tree = parser.sum()
    except RecursionError:
        raise too_deep_for_python() from None
    if parser.kind != "end":
        raise parser.unexpected()
    return tree


def is_expression(text: str) -> bool:
    try:
        parse(text)
    except InputError:
        return False
    return True


def quoted(text: str) -> str:
    """User text for a one-line message."""
    text = text.replace(JOINT, "")
    return repr(text if len(text) <= 40 else f"{text[:24]}…{text[-12:]}")


def too_deep_for_python() -> InputError:
    return InputError("the entry is nested too deep for Python's recursion limit")


class _Parser:
    def __init__(self, text: str, variables: Collection[str]) -> None:
        self._text, self._plain = text, plain_entry(text).rstrip()
        self._variables = variables
        self._tokens = _TOKEN.finditer(self._plain)
        self._room = limits.current().nesting
        self.kind = self.token = self._gap = ""
        self._start = 0  # of the gap before the token
        self._advance()

    def unexpected(self) -> InputError:
        if not self._text.strip():
            return InputError("the entry is empty")
        cause = "it ends too early" if self.kind == "end" else f"unexpected {quoted(self.token)}"
        if self.token in _HINTS:
            cause += f" ({_HINTS[self.token]})"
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
        self._gap, self._start = (match[1], match.start()) if match else ("", len(self._plain))
        if self.kind == "name" and not self.token.isascii() and not _is_name(self.token):
            self.kind = "other"
        return token

    def _product(self) -> Node:
        factors, divisor = [self._signed()], ""
        while self.token in ("*", "/", "(", "√") or self.kind == "name":
            spaced = bool(self._gap.strip(JOINT))
            sign = self._advance() if self.token in ("*", "/") else ""
            start, factor = self._start, self._signed()
            written = self._plain[start : self._start].strip()
            if divisor and not sign and _may_divide(factors, factor, spaced):
                is_bare = divisor[0] != "(" and _base(factors[-1]).kind != "call"
                close = not spaced or (divisor[0].isalpha() and written[0].isalpha())
                loose = LooseDivisor(divisor, written, is_bare and close)
                factors[-1] = factors[-1]._replace(value=loose)
            divisor = written if sign == "/" else ""
            factors.append(Node("invert", children=(factor,)) if divisor else factor)
        return factors[0] if len(factors) == 1 else Node("product", children=tuple(factors))

    def _signed(self) -> Node:
        if self._room < 0:
            raise limits.exceeded("nesting", f"{quoted(self._text)} is nested too deep")
        self._room -= 1
        negative = False
        while self.token in ("+", "-"):
            negative ^= self._advance() == "-"
        node = self._atom()
        if self.token == "^*":
            self._advance()
            node = Node("call", "conj", (node,))
        if self.token in ("^", "**"):
            self._advance()
            node = Node("power", children=(node, self._signed()))
        self._room += 1
        return Node("negate", children=(node,)) if negative else node

    def _atom(self) -> Node:
        if self.kind == "number":
            return Node("number", self._advance())
        if self.token == "√":
            self._advance()
            if self.token == "√":
                raise self.unexpected()
            return Node("call", "sqrt", (self._atom(),))
        if self.token == "|":
            self._advance()
            return Node("call", "abs", self._until("|", listed=False))
        name = self._advance() if self.kind == "name" else None
        if name and self.token == "^" and self._is_raised_function(name):
            return self._raised_function(name)
        return self._named(name)

    def _is_raised_function(self, name: str) -> bool:
        """The rarer names of functions, such as sech and sign, may be symbols too."""
        is_called = name.lower() in ELEMENTARY and _RAISED_CALL.match(self._plain, self._start)
        return name in FUNCTIONS or bool(is_called)

    def _raised_function(self, name: str) -> Node:
        """sin^2(x) is sin(x)^2, but sin^-1(x) would be another function."""
        self._advance()
        if self.token != "(" and self.kind != "number":
            raise self.unexpected()
        exponent = self._atom()
        if exponent.kind != "number" or self.token != "(":
            raise InputError(f"cannot read {quoted(self._text.strip())}: write {name}(…)^n")
        return Node("power", children=(self._named(name), exponent))

    def _named(self, name: str | None) -> Node:
        """What follows a name, or without one a sum in brackets."""
        if name is None:
            if self.token != "(":
                raise self.unexpected()
            self._advance()
            return self._until(")", listed=False)[0]
        if self.token == "[" and name[0].isupper() and len(name) > 1:
            self._advance()
            return Node("call", name.lower(), self._until("]", listed=True))
        if self.token != "(" or JOINT in self._gap or self._is_factor(name):
            return Node("name", "pi" if name == "π" else name)
        self._advance()
        return Node("call", name, self._until(")", listed=True))

    def _until(self, closer: str, listed: bool) -> tuple[Node, ...]:
        parts = [self.sum()]
        while listed and self.token == ",":
            self._advance()
            parts.append(self.sum())
        if self.token != closer:
            raise self.unexpected()
        self._advance()
        return tuple(parts)

    def _is_factor(self, name: str) -> bool:
        """Whether the name multiplies the bracket that opens here. x(t) is left as a call."""
        if name in FUNCTIONS:
            return False
        inside, depth = [], 0
        for match in _TOKEN.finditer(self._plain, self._start):
            inside.append(token := match[match.lastgroup or 0])
            depth += (token == "(") - (token == ")")
            if not depth or token == ",":
                break
        recurs = any(x == name and after != "(" for x, after in pairwise(inside))
        return not depth and len(inside) > 3 and (recurs or name in self._variables)


def _base(node: Node) -> Node:
    return _base(node.children[0]) if node.kind in ("power", "invert") else node


def _may_divide(before: list[Node], factor: Node, spaced: bool) -> bool:
    """Not in a coefficient such as 3/5i or 1/2 x, nor for a function that is set apart."""
    if spaced and _base(factor).kind == "call" and _base(factor).text.lower() in ELEMENTARY:
        return False
    is_unit = factor.kind == "name" and factor.text in ("i", "I", "j")
    is_plain = spaced and before[-1].children[0].kind == "number"
    return not (is_unit or is_plain) or bool(names_of(*before[-2:]) - {"i", "I", "j"})


def _is_name(token: str) -> bool:
    """Python's \\w also takes ½, Ⅳ and raised letters, which are no part of a symbol."""
    return token == "∞" or all(
        c.isascii() or unicodedata.category(c) in ("Ll", "Lu", "Lo") or (k and "₀" <= c <= "ₜ")
        for k, c in enumerate(token)
    )
