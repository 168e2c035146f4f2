"""Reading the formulas that casbridge writes, as far as they hold one symbol or one root.

entry   = sum | product "/" factor            the only place for a divisor with a symbol
sum     = ["-"] product {("+" | "-") product}
product = factor {("*" | "/") factor}
factor  = digits | "i" | letter ["^" digits] | "(" sum ")" | "polyval(" {sum ","} letter ")"
letter  = name | "sqrt(" integer ")" | "root(" polynomial "," digits ")"

Two sums are never multiplied, so a value is no larger than its text. Other text is ``Beyond``.
"""

from __future__ import annotations

import re
from typing import NamedTuple, Protocol

from casbridge._checker.numbers import Gaussian, Number, quotient
from casbridge._checker.outcomes import Beyond, Damaged, OverLimit
from casbridge._checker.polynomials import Poly, trimmed
from casbridge.backends.plain.digits import parse_digits

_ROOT = re.compile(r"\bsqrt\(-?[0-9]++\)|\broot\([^(),]*+, ?[0-9]++\)")
_TOKEN = re.compile(r"[0-9]++|[^\W\d]\w*+|[^ ]")
_ROOT_MARK = "\0"
# Names that casbridge surely reads as one symbol: I, j and ⅈ are i to it, and λμ is a product.
_LETTER = re.compile(
    "(?![Ij]$)[A-Za-z][0-9_]*|[α-ορσ-ω][0-9_]*|(?:alpha|beta|gamma|delta|epsilon|zeta|eta|theta"
    "|kappa|lambda|lam|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega)[0-9_]*"
)

_Terms = dict[int, Number]  # by exponent


class Limits(Protocol):
    @property
    def order(self) -> int: ...
    @property
    def digits(self) -> int: ...
    @property
    def degree(self) -> int: ...
    @property
    def nesting(self) -> int: ...


class Formula(NamedTuple):
    """top/bottom in the ``letter``: a name, the text of a root, or None for a number."""

    letter: str | None
    top: Poly
    bottom: Poly = (1,)

    @property
    def has_root(self) -> bool:
        return self.letter is not None and self.letter.endswith(")")


class Formulas:
    """Remembers what it has read: conjugate columns differ only in the number of their root."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._known: dict[str, Formula] = {}

    def read(self, text: str) -> Formula:
        root = _ROOT.search(text) if "(" in text else None
        if _ROOT_MARK in text:
            raise Damaged("the formula has a NUL character")
        if root:
            text = text.replace(root[0], _ROOT_MARK)
        if text not in self._known:
            self._known[text] = _Parser(text, self.limits).entry()
        found = self._known[text]
        return found._replace(letter=root[0]) if root and found.letter == _ROOT_MARK else found


class _Parser:
    def __init__(self, text: str, limits: Limits) -> None:
        self.tokens = ["", *reversed(_TOKEN.findall(text))]
        self.limits = limits
        self.letter: str | None = None
        self.bottom: _Terms = {0: 1}

    def entry(self) -> Formula:
        top = self.sum(0)
        self.expect("")
        dense = (
            trimmed(terms.get(k, 0) for k in range(max(terms) + 1)) for terms in (top, self.bottom)
        )
        return Formula(self.letter, *dense)

    def takes(self, token: str) -> bool:
        if self.tokens[-1] != token:
            return False
        self.tokens.pop()
        return True

    def expect(self, token: str) -> None:
        if not self.takes(token):
            raise Beyond

    def sum(self, depth: int) -> _Terms:
        if depth > min(self.limits.nesting, 100):
            raise OverLimit("nesting", "the formula is nested too deep")
        total: _Terms = {}
        sign = -1 if self.takes("-") else 1
        while sign:
            for k, c in self.product(depth, whole=not depth and not total).items():
                total[k] = total.get(k, 0) + sign * c
            sign = 1 if self.takes("+") else -1 if self.takes("-") else 0
        return total

    def product(self, depth: int, whole: bool) -> _Terms:
        terms = self.factor(depth)
        while self.tokens[-1] in ("*", "/"):
            divides, other = self.tokens.pop() == "/", self.factor(depth)
            if divides and not any(other.values()):
                raise Damaged("the formula divides by zero")
            if divides and set(other) == {0}:
                terms = {k: quotient(c, other[0]) for k, c in terms.items()}
            elif divides and whole and not self.tokens[-1]:
                self.bottom = other
            elif divides or min(len(terms), len(other)) > 1:
                raise Beyond
            else:
                terms = {j + k: a * b for j, a in terms.items() for k, b in other.items()}
                self.admit_degree(max(terms))
        return terms

    def factor(self, depth: int) -> _Terms:
        if self.takes("("):
            inner = self.sum(depth + 1)
            self.expect(")")
            return inner
        if self.takes("polyval"):
            return self.polyval(depth + 1)
        if self.takes("i"):
            return {0: Gaussian(0, 1)}
        if not self.takes_letter():
            return {0: self.digits()}
        return {self.admit_degree(self.digits()) if self.takes("^") else 1: 1}

    def polyval(self, depth: int) -> _Terms:
        self.expect("(")
        arguments = [self.sum(depth)]
        while self.takes(","):
            arguments.append(self.sum(depth))
        self.expect(")")
        letter = arguments.pop()
        if letter != {1: 1} or not arguments or any(set(c) != {0} for c in arguments):
            raise Beyond
        self.admit_degree(len(arguments) - 1)
        return {k: c[0] for k, c in enumerate(reversed(arguments))}

    def takes_letter(self) -> bool:
        token = self.tokens[-1]
        if token != _ROOT_MARK and not token.isidentifier():
            return False
        if self.letter not in (None, token) or not (
            token == _ROOT_MARK or _LETTER.fullmatch(token)
        ):
            raise Beyond
        self.letter = self.tokens.pop()
        return True

    def digits(self) -> int:
        if not (self.tokens[-1].isascii() and self.tokens[-1].isdigit()):
            raise Beyond
        if len(self.tokens[-1]) > self.limits.digits:
            raise OverLimit("digits", "a number has too many digits")
        return parse_digits(self.tokens.pop())

    def admit_degree(self, degree: int) -> int:
        if degree > self.limits.degree:
            raise OverLimit("degree", "the degree is too high")
        return degree
