"""The text of a record as numbers, at one random point of its symbols.

With radicals or functions in the entries, all engines share most of the arithmetic. This shares
none of it: it takes only the grammar's tree. A subclass supplies the numbers.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import reduce
from operator import add, mul
from random import Random
from typing import Any

from casbridge._input.grammar import Node, names_of, parse
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.polynomial import fresh_name
from casbridge.backends.values.symbols import PI_NAMES, RELATIONS, facts_of, is_complex

BITS = 1024


class Inconclusive(Exception):
    """The numbers show nothing either way."""


class Point(ABC):
    """``point[key]`` is that part of the answer, and ``inputs`` are the question's. A table has
    become a matrix, and a formula one number."""

    def __init__(
        self, record: Mapping[str, Any], assumed: Assumptions, seed: int | str = 0
    ) -> None:
        self.record, self.options = record, record["options"]
        self._random, self._roots = Random(seed), dict[Node, list[Any]]()
        self.point: dict[str, Any] = {}
        self._symbols = set(assumed.names)
        self._variable = fresh_name(self._symbols)
        conditions = [(str(c.value), RELATIONS[c.relation]) for c in assumed.inequalities()]
        for attempt in range(500):
            self.point = {text: self._drawn(name, attempt) for text, name in assumed.names.items()}
            self._roots.clear()
            if all(self._sign(self.value(text)) in signs for text, signs in conditions):
                return
        raise Inconclusive("no point was found at which the assumptions hold")

    @abstractmethod
    def number(self, real: str | int, imaginary: str | int = 0) -> Any: ...

    @abstractmethod
    def matrix(self, rows: Sequence[Sequence[Any]]) -> Any: ...

    @abstractmethod
    def call(self, name: str, *arguments: Any) -> Any:
        """A function of the grammar, named in lower case; "power"; or "pi"."""

    @abstractmethod
    def _sign(self, x: Any) -> int | None: ...

    @abstractmethod
    def _ordered_roots(self, p: Node, x: str, at: Mapping[str, Any]) -> list[Any]:
        """Real ones, then by real and imaginary part. One that seems real is taken to be."""

    def __getitem__(self, key: str) -> Any:
        return self.value(self.record[key])

    @property
    def inputs(self) -> Any:
        return self.value(self.record["inputs"])

    def value(self, data: Any, **at: Any) -> Any:
        """Of any part of the record, perhaps with other values for some symbols."""
        if isinstance(data, str):
            return self._evaluated(parse(data), at)
        if data and all(isinstance(row, list) and str in map(type, row) for row in data):
            return self.matrix([[self.value(x, **at) for x in row] for row in data])
        if not (data and all(data)):
            raise Inconclusive("a matrix has no entries")
        return [self.value(item, **at) for item in data]

    def integer(self, least: int, most: int) -> int:
        return self._random.randint(least, most)

    def unknown(self, polynomial: str | Node) -> str:
        """The variable of a polynomial that defines roots."""
        tree = parse(polynomial) if isinstance(polynomial, str) else polynomial
        return max(sorted(_names(tree)), key=lambda name: (name.rstrip("_") == "x", len(name)))

    def roots(self, polynomial: str) -> list[Any]:
        return self._ordered_roots(parse(polynomial), self.unknown(polynomial), {})

    def _drawn(self, name: str, attempt: int) -> Any:
        """Positive at first: an answer may be written for such values, where a root has a sign."""
        facts, random = facts_of(name), self._random
        if "integer" in facts:
            return self.number(random.randint(-attempt if attempt > 20 else 5, 9 + attempt))
        x, y = (self.number(random.randrange(2**30, 2**32)) / 2**31 for _ in "xy")
        if attempt > 20:
            x *= random.choice([1, -1]) * self.number(2) ** random.randint(
                -attempt // 30, attempt // 30
            )
        unit = self.number(0, 1)
        return unit * x if "imaginary" in facts else x + unit * y if is_complex(name) else x

    def _evaluated(self, node: Node, at: Mapping[str, Any]) -> Any:
        kind, text = node.kind, node.text
        if kind == "number":
            return self.number(text)
        if kind == "name":
            if text in at:
                return at[text]
            if text in PI_NAMES or (text == "i" and text not in self._symbols):
                return self.number(0, 1) if text == "i" else self.call("pi")
            return self.point.setdefault(text, self._drawn(text, 0))
        if kind == "call" and text in ("root", "rootsum"):
            return self._over_roots(node, at)
        parts = [self._evaluated(child, at) for child in node.children]
        match kind, text, parts:
            case ["sum" | "product", _, _]:
                return reduce(add if kind == "sum" else mul, parts)
            case ["negate" | "invert", _, [x]]:
                return -x if kind == "negate" else 1 / x
            case [_, "surd", [x, n]]:
                return -((-x) ** (1 / n)) if x.real < 0 else x ** (1 / n)
            case [_, "polyval", [*coefficients, x]]:
                return reduce(lambda total, c: total * x + c, coefficients)
            case [_, "atan2", [y, x]]:
                return self.call("arg", x + self.number(0, 1) * y)
        return self.call(text.lower() or kind, *parts)

    def _over_roots(self, node: Node, at: Mapping[str, Any]) -> Any:
        p, second, *summand = node.children
        x = second.text if summand else self.unknown(p)
        if at.keys() & names_of(p) - {x}:
            roots = self._ordered_roots(p, x, at)
        elif (roots := self._roots.get(p, [])) == []:
            roots = self._roots[p] = self._ordered_roots(p, x, {})
        if summand:
            return sum(self._evaluated(summand[0], {**at, x: root}) for root in roots)
        return roots[int(second.text)]


def _names(node: Node) -> set[str]:
    """Those outside any root that it holds."""
    if node.kind == "name":
        return {node.text} - {"i"}
    return set() if node.text == "root" else set().union(*map(_names, node.children))
