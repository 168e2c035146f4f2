"""A record's parts, read with the care that a stranger's data needs."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any, TypeVar, cast

from casbridge._checker.formulas import Formula, Formulas, Limits
from casbridge._checker.matrices import Table
from casbridge._checker.numbers import Gaussian, Number
from casbridge._checker.outcomes import Beyond, Damaged, OverLimit, require
from casbridge._checker.polynomials import Poly, is_real, primitive
from casbridge._checker.roots import Algebraic, Root, isolated, square_root
from casbridge.backends.plain.ball import Ball
from casbridge.backends.plain.rationals import Rational

T = TypeVar("T")

# Keys that say how a record was made, or hold the question. All others state the answer.
ENVELOPE = frozenset(
    {"format_version", "command", "inputs", "options", "casbridge_version", "evidence"}
    | {"backend", "line", "digest", "id", "status", "warnings", "cross_check"}
)
PROSE = frozenset({"reason", "special_values"})  # sentences for people, which no check reads
_SWITCHES = frozenset({"proper", "certify", "real"})
_SHORT_INTEGERS = re.compile(r"(?:-?[0-9]{1,300}+,)*+")
_KINDS = {dict: "an object", list: "a list", str: "text", bool: "true or false"}


class Part:
    """A piece of JSON. Each method reads it as one thing, and names its place if it is not."""

    def __init__(self, data: object, place: str, source: _Source) -> None:
        self._data, self._place, self._source = data, place, source

    def __getitem__(self, key: str) -> Part:
        members = self._as(dict)
        if key not in members:
            if members is self._source.evidence and not members:
                raise Beyond
            raise Damaged(f'{self._place or "the record"} lacks "{key}"')
        self._source.read.add((id(members), key))
        return Part(members[key], f"{self._place}.{key}".lstrip("."), self._source)

    def __contains__(self, key: str) -> bool:
        return key in self._as(dict)

    def __iter__(self) -> Iterator[Part]:
        for k, item in enumerate(self._as(list)):
            yield Part(item, f"{self._place}[{k}]", self._source)

    def items(self, count: int) -> list[Part]:
        """Those of a list that must have this length."""
        if len(self._as(list)) != count:
            raise Damaged(f"{self._place} must have {count} item{'s' * (count != 1)}")
        return list(self)

    @property
    def is_null(self) -> bool:
        return self._data is None

    def text(self) -> str:
        return self._as(str)

    def flag(self) -> bool:
        return self._as(bool)

    def formula(self) -> Formula:
        if type(self._data) is int:
            if self._data.bit_length() * 0.3 > self._source.limits.digits:
                raise OverLimit("digits", f"{self._place}: a number has too many digits")
            return Formula(None, (self._data,) if self._data else ())
        if isinstance(self._data, float):
            raise Beyond
        text = self._as(str)
        try:
            found = self._source.formulas.read(text)
        except Damaged as error:
            raise type(error)(*error.args[:-1], f"{self._place}: {error.args[-1]}") from None
        if "i" in text and not is_real((*found.top, *found.bottom)):
            self._source.complex_keys.add(self._place.partition("[")[0])
        return found

    def number(self) -> Number:
        """A Gaussian rational."""
        letter, top, _ = self.formula()
        if letter is not None:
            raise Beyond
        return top[0] if top else 0

    def rational(self) -> Rational:
        if isinstance(x := self.number(), Gaussian):
            raise Beyond
        return x

    def integer(self) -> int:
        x = self.rational()
        require(x.denominator == 1, f"{self._place} is not an integer")
        return x.numerator

    def quotient(self, variable: str = "x") -> tuple[Poly, Poly]:
        """The numerator and the denominator of a rational function over Q(i), as written."""
        letter, top, bottom = self.formula()
        if letter not in (None, variable) or variable == "i":
            raise Beyond
        return top, bottom

    def polynomial(self, variable: str = "x") -> Poly:
        top, bottom = self.quotient(variable)
        if bottom != (1,):
            raise Beyond
        return top

    def algebraic(self) -> Algebraic:
        """A polynomial over Q(i) in one square root, or in one root that the evidence locates."""
        found = self.formula()
        if found.letter is None:
            return Algebraic(found.top)
        if not found.has_root or found.bottom != (1,):
            raise Beyond
        return Algebraic(found.top, self._source.root(found.letter))

    def table(self, entry: Callable[[Part], T]) -> list[list[T]]:
        """A matrix, with entries such as ``Part.polynomial`` or ``Part.algebraic`` reads."""
        return [list(map(entry, row)) for row in self._rows()]

    def matrix(self) -> Table:
        """Of Gaussian rationals."""
        return [[*(row._short_integers() or map(Part.number, row))] for row in self._rows()]

    def integer_matrix(self) -> list[list[int]]:
        """All is read first: beside a symbol, a fraction is ``Beyond`` a proof and no fault."""
        rows = self.matrix()
        if all(type(x) is int for row in rows for x in row):
            return cast(list[list[int]], rows)
        return self.table(Part.integer)

    def width_without_rows(self) -> int | None:
        """Of an input such as "zeros(0, 3)", which a list of rows cannot give."""
        found = isinstance(self._data, str) and re.fullmatch(r"zeros\(0, (\d{1,9})\)", self._data)
        return int(found[1]) if found else None

    def square(self) -> Table:
        """A square matrix of Gaussian rationals that is not empty."""
        rows = self.matrix()
        require(rows and len(rows) == len(rows[0]), f"{self._place} is not a square matrix")
        return rows

    def _rows(self) -> list[Part]:
        if isinstance(self._data, str):  # a matrix in one of the syntaxes that casbridge reads
            raise Beyond
        rows = list(self)
        widths = {len(row._as(list)) for row in rows}
        if len(widths) > 1:
            raise Damaged(f"{self._place} has rows of different lengths")
        if max([len(rows), *widths]) > self._source.limits.order:
            raise OverLimit("order", f"{self._place} has too many rows or columns")
        return rows

    def _short_integers(self) -> list[int] | None:
        """The row, in the common case."""
        row = self._as(list)
        try:
            if self._source.limits.digits >= 300 and _SHORT_INTEGERS.fullmatch(",".join(row) + ","):
                return list(map(int, row))
        except (TypeError, ValueError):
            pass
        return None

    def _as(self, kind: type[T]) -> T:
        if not isinstance(self._data, kind):
            raise Damaged(f"{self._place} must be {_KINDS[kind]}")
        return self._data


class Record(Part):
    """``record[key]`` is a part of the answer, and ``options`` has those that are set.

    ``complex_keys`` are those in which a number that is not real has been read, and ``hypotheses``
    what a proof had to assume of the question.
    """

    def __init__(self, data: dict[str, Any], limits: Limits) -> None:
        source = _Source(data["evidence"], limits)
        super().__init__(data, "", source)
        self.limits, self.complex_keys = limits, source.complex_keys
        self.hypotheses: list[str] = []
        self.evidence = Part(data["evidence"], "evidence", source)
        self.options: Mapping[str, Any] = {
            name: x for name, x in data["options"].items() if x is not None and x is not False
        }
        for name in _SWITCHES & self.options.keys():
            self.option(name).flag()

    def inputs(self, count: int) -> list[Part]:
        return self["inputs"].items(count)

    def option(self, name: str) -> Part:
        return self["options"][name]

    def unread(self) -> list[str]:
        """The keys of the answer that no proof has looked at, or not at every key inside."""

        def is_read(data: object) -> bool:
            if isinstance(data, dict):
                return all((id(data), k) in self._source.read and is_read(data[k]) for k in data)
            return not isinstance(data, list) or all(is_read(x) for x in data if type(x) is not str)

        data = self._as(dict)
        return [
            key
            for key in data
            if key not in ENVELOPE | PROSE
            and not ((id(data), key) in self._source.read and is_read(data[key]))
        ]


class _Source:
    """What the parts of one record share."""

    def __init__(self, evidence: object, limits: Limits) -> None:
        self.evidence, self.limits, self.formulas = evidence, limits, Formulas(limits)
        self.read: set[tuple[int, str]] = set()
        self.complex_keys: set[str] = set()
        self._roots: dict[str, Root] = {}

    def root(self, text: str) -> Root:
        if text not in self._roots:
            inside, _, position = text[5:-1].partition(",")
            part = Part(inside, "a root", self)
            if text.startswith("sqrt"):
                if not (radicand := part.integer()):
                    raise Beyond
                self._roots[text] = square_root(radicand)
            else:
                roots = self._located.get(_integer_polynomial(part), [])
                k = Part(position, "a root's number", self).integer()
                require(k < len(roots), "the evidence does not locate a root that is named")
                self._roots[text] = roots[k]
        return self._roots[text]

    @cached_property
    def _located(self) -> dict[tuple[int, ...], list[Root]]:
        located = {}
        for entry in Part(self.evidence, "evidence", self)["roots"]:
            p, bits = _integer_polynomial(entry["polynomial"]), entry["bits"].integer()
            require(bits > 0, "the bits of a root are not positive")
            if bits * len(p) * 0.3 > self.limits.digits:
                raise OverLimit("digits", "the centres of roots have too many digits")
            centres = [map(Part.integer, centre.items(2)) for centre in entry["centres"]]
            factor = entry["factor"].polynomial() if "factor" in entry else None
            located[p] = isolated(p, [Ball(x, y, 0, bits) for x, y in centres], factor)
        return located


def _integer_polynomial(part: Part) -> tuple[int, ...]:
    p = part.polynomial()
    if len(p) < 2 or not is_real(p):
        raise Beyond
    return primitive(p)
