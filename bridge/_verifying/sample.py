"""The text of a record as Arb's intervals, at one random point of its symbols.

With radicals or functions in the entries, all engines share most of the arithmetic. This shares
none of it: it takes only the grammar's tree, and needs python-flint.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from operator import add, mul
from random import Random
from typing import Any

from flint import acb, acb_mat, acb_poly, arb, fmpq

from casbridge._input.grammar import Node, parse
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.polynomial import fresh_name
from casbridge.backends.values.symbols import PI_NAMES, RELATIONS, facts_of, is_complex

BITS = 1024
_NARROW = arb(2) ** -64
_METHODS = {"conj": "conjugate", "besselj": "bessel_j", "bessely": "bessel_y"}


class Inconclusive(Exception):
    """The intervals show nothing either way."""


class Sample:
    """``sample[key]`` is that part of the answer, and ``inputs`` are the question's. A table has
    become a matrix of intervals, and a formula one interval."""

    def __init__(self, record: Mapping[str, Any], assumed: Assumptions) -> None:
        self.record, self.options = record, record["options"]
        self._random, self._roots = Random(0), dict[Node, list[Any]]()
        self.point: dict[str, Any] = {}
        self._symbols = set(assumed.names)
        self._variable = fresh_name(self._symbols)
        conditions = [(str(c.value), RELATIONS[c.relation]) for c in assumed.inequalities()]
        for attempt in range(500):
            self.point = {text: self._drawn(name, attempt) for text, name in assumed.names.items()}
            self._roots.clear()
            if all(_sign(self.value(text)) in signs for text, signs in conditions):
                return
        raise Inconclusive("no point was found at which the assumptions hold")

    def __getitem__(self, key: str) -> Any:
        return self.value(self.record[key])

    @property
    def inputs(self) -> Any:
        return self.value(self.record["inputs"])

    @property
    def variable(self) -> Any:
        """The value of the variable of a characteristic polynomial."""
        return self.value(self._variable)

    def value(self, data: Any, **at: Any) -> Any:
        """Of any part of the record, perhaps with other values for some symbols."""
        if isinstance(data, str):
            return self._evaluated(parse(data), at)
        if data and all(isinstance(row, list) and str in map(type, row) for row in data):
            return acb_mat([[self.value(x, **at) for x in row] for row in data])
        if not (data and all(data)):
            raise Inconclusive("a matrix has no entries")
        return [self.value(item, **at) for item in data]

    def coefficients(self, text: str) -> list[Any]:
        """Of a polynomial in that variable, constant term first."""
        return list(acb_poly(self.value(text, **{self._variable: acb_poly([0, 1])})).coeffs())

    def identity(self, M: Any) -> Any:
        """That of the order of M."""
        return acb_mat([[int(i == j) for j in range(M.nrows())] for i in range(M.nrows())])

    def adjoint(self, M: Any) -> Any:
        """The conjugate transpose, or the transpose if the options say so."""
        is_plain = self.options.get("kind") == "transpose" or self.options.get("over")
        return M.transpose() if is_plain else M.conjugate().transpose()

    def minor(self, M: Any, order: int) -> Any:
        """A random combination of the minors of this order: zero if the rank is less."""
        if not 0 < order <= min(M.nrows(), M.ncols()):
            return acb(order <= 0)
        left, right = (
            acb_mat([[self._random.randrange(-999, 1000) for _ in range(n)] for _ in range(order)])
            for n in (M.nrows(), M.ncols())
        )
        return (left * M * right.transpose()).det()

    def rank(self, M: Any, rank: int) -> Any:
        """Zero if M has this rank. A lower one cannot be told from a lack of digits."""
        if self.minor(M, rank).contains(0):
            raise Inconclusive("a matrix could not be shown to have its rank")
        return self.minor(M, rank + 1)

    def _drawn(self, name: str, attempt: int) -> Any:
        """Positive at first: an answer may be written for such values, where a root has a sign."""
        facts, random = facts_of(name), self._random
        if "integer" in facts:
            return acb(random.randint(-attempt if attempt > 20 else 5, 9 + attempt))
        x, y = (arb(fmpq(random.randrange(2**30, 2**32), 2**31)) for _ in "xy")
        if attempt > 20:
            x *= random.choice([1, -1]) * arb(2) ** random.randint(-attempt // 30, attempt // 30)
        return acb(0, x) if "imaginary" in facts else acb(x, y if is_complex(name) else 0)

    def _evaluated(self, node: Node, at: Mapping[str, Any]) -> Any:
        kind, text = node.kind, node.text
        if kind == "number":
            return acb(arb(text))
        if kind == "name":
            if text in at or text in PI_NAMES or (text == "i" and text not in self._symbols):
                return at[text] if text in at else acb(0, 1) if text == "i" else acb.pi()
            return self.point.setdefault(text, self._drawn(text, 0))
        if kind == "call" and text in ("root", "rootsum"):
            return self._over_roots(node, at)
        parts = [self._evaluated(child, at) for child in node.children]
        match kind, text, parts:
            case ["sum" | "product", _, _]:
                return reduce(add if kind == "sum" else mul, parts)
            case ["negate" | "invert", _, [x]]:
                return -x if kind == "negate" else 1 / x
            case ["power", _, [x, y]]:
                whole = y.unique_fmpz() if y.is_exact() else None
                return x ** (y if whole is None else int(whole))
            case [_, "re" | "im" | "abs", [x]]:
                return acb(abs(x) if text == "abs" else x.real if text == "re" else x.imag)
            case [_, "surd", [x, n]]:
                return -((-x) ** (1 / n)) if x.real < 0 else x ** (1 / n)
            case [_, "polyval", [*coefficients, x]]:
                return reduce(lambda total, c: total * x + c, coefficients)
        if not hasattr(acb, method := _METHODS.get(text.lower(), text.lower())):
            raise Inconclusive(f"there are no intervals for {text}")
        return getattr(parts[-1], method)(*parts[:-1])

    def _over_roots(self, node: Node, at: Mapping[str, Any]) -> Any:
        p, second, *summand = node.children
        names = sorted(_names(p), key=lambda name: (name.rstrip("_") == "x", len(name)))
        x = second.text if summand else names[-1]
        if at or p not in self._roots:
            f = self._evaluated(p, {**at, x: acb_poly([0, 1])})
            try:
                roots = sorted(f.roots(tol=arb(2) ** -(BITS // 2), maxprec=4 * BITS), key=_place)
            except ValueError:
                raise Inconclusive("the roots of a polynomial could not be told apart") from None
            if not at:
                self._roots[p] = roots
        else:
            roots = self._roots[p]
        if summand:
            return sum(self._evaluated(summand[0], {**at, x: root}) for root in roots)
        return roots[int(second.text)]


def excludes_zero(values: Iterable[Any]) -> bool:
    """Whether one of these numbers and matrices is proven not to be zero."""
    entries: Sequence[Any] = [
        x for v in values for x in (v.entries() if isinstance(v, acb_mat) else [acb(v)])
    ]
    if any(not x.contains(0) for x in entries):
        return True
    if not all(x.rad() < _NARROW for x in entries):
        raise Inconclusive("the intervals are too wide")
    return False


def _sign(x: Any) -> int | None:
    return None if x.contains(0) else 1 if x.real > 0 else -1


def _place(root: Any) -> tuple[object, ...]:
    """The order in which the text counts roots: real ones, then by real and imaginary part."""
    parts = ((part.mid() * 2 ** (BITS // 4) + 0.5).floor() for part in (root.real, root.imag))
    return not root.imag.contains(0), *(part.unique_fmpz() for part in parts)


def _names(node: Node) -> set[str]:
    """Those outside any root that it holds."""
    if node.kind == "name":
        return {node.text} - {"i"}
    return set() if node.text == "root" else set().union(*map(_names, node.children))
