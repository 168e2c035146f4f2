"""From anything that a user may give to checked values, with errors that name the place."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from itertools import chain, islice
from os import PathLike
from typing import Any, TypeVar

from casbridge._input import limits
from casbridge._input.arithmetic import Arithmetic
from casbridge._input.declarations import consistently, with_declared_units
from casbridge._input.evaluate import IMAGINARY_NAMES, evaluate, evaluate_text
from casbridge._input.files import FILE_NAME, load
from casbridge._input.floats import (
    CHOICES,
    Floats,
    exact_decimal,
    from_float,
    from_literal,
    from_rounded,
    not_a_number,
    roundings,
)
from casbridge._input.foreign import ForeignScalars, foreign_rows
from casbridge._input.formats import each_entry, julia, latex
from casbridge._input.formats.doubts import remark_doubt
from casbridge._input.grammar import UNSIGNED_NUMBER, Node, is_expression, parse, quoted
from casbridge._input.options import check_option
from casbridge._input.readings import Doubt, euler_doubt, formula_doubts, name_doubts, unit_doubts
from casbridge._input.residues import PrimeField, written_residue
from casbridge._input.sparse import Sparse
from casbridge._input.table_text import split_matrix
from casbridge.backends.errors import InputError
from casbridge.backends.values import (
    GAUSSIAN,
    Element,
    Matrix,
    Polynomial,
    Scalar,
    divide,
    simplest,
)
from casbridge.backends.values.approximation import Approximation
from casbridge.backends.values.expression import Expression, FormulaMatrix, as_input
from casbridge.backends.values.functions import PI, symbols_in
from casbridge.backends.values.matrix import integer_matrix, is_rational, mapped
from casbridge.backends.values.substitution import substitute

T = TypeVar("T")

_NUMBER = re.compile(f"([-+]?)({UNSIGNED_NUMBER})(?:/([1-9][0-9]*+))?")
_RESIDUE = re.compile(r"\s*+Mod\(([^,]++),([^,]+)\)\s*+")
_DIGITS = re.compile("[-0-9]*+")
_CONSTANT_POWER = re.compile(r"\b[Ee]xp[(\[]-?[0-9/]++[)\]]")
_PI_IN_A_CALL = re.compile(r"(?:[Ee]xp|[Cc]os|[Ss]in|[Tt]an|[Ll]og) ?[(\[].{0,40}?(?:\bpi\b|π)")
_SHORT_DIGITS = 600  # int() takes these under any sys.set_int_max_str_digits


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Put the place in front of the message of an ``InputError``."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None


def table(
    data: object,
    read_entry: Callable[[object], T],
    name: str = "",
    variables: Collection[str] = (),
) -> list[list[T]]:
    """The entries of a matrix in any accepted form, each read by ``read_entry``."""
    with naming(name):
        rows = _rectangular(data, variables)
    return [each_entry(row, i, read_entry, name) for i, row in enumerate(rows, 1)]


class Reader:
    """Reads the arguments of one call. Names in ``variables`` are symbols even if called i.

    With ``prime_fields``, elements of GF(p) are read as 0, …, p - 1, and set ``characteristic``.
    ``rounding`` has the relative rounding of each entry that holds a rounded float, and ``trees``
    the tree of each text that is more than a number.
    """

    def __init__(
        self, floats: Floats = None, variables: Collection[str] = (), *, prime_fields: bool = False
    ) -> None:
        if floats is not None:
            check_option("floats", floats, CHOICES)
        self.floats = floats
        self.variables = variables = with_declared_units(variables)
        self.rounding: dict[Scalar, Fraction] = {}
        self._known: dict[str, Scalar] = {}
        self._digits = min(limits.current().digits, _SHORT_DIGITS)
        self.factors: Collection[str] = ()  # other names that a bracket after them multiplies
        self.trees: dict[str, Node] = {}
        self._written: set[str] = set()  # the symbols in those texts
        self._unseen: list[Matrix] = []  # their symbols count only beside written ones
        self._symbols: set[str] = set()
        self._warned = False
        self._field = PrimeField(prime_fields)
        self.foreign = ForeignScalars(floats, self._field)

    @property
    def characteristic(self) -> int | None:
        """The p of the prime field that the entries read so far carry, if they carry one."""
        return self._field.characteristic

    def matrix(self, data: object, name: str = "") -> Matrix:
        matrix = consistently(lambda: self._matrix(data, name), self._known.clear)
        if is_rational(matrix):
            return matrix
        self._unseen.append(matrix)
        self._warn_once(self._name_doubts() if self._written else ())
        if "pi" in self._written - {*self.variables} and any(map(_PI_IN_A_CALL.search, self.trees)):
            return mapped(matrix, lambda x: substitute(x, {"pi": Polynomial.variable(PI)}))
        return matrix

    def _matrix(self, data: object, name: str) -> Matrix:
        if isinstance(data, Matrix) and 0 not in data.shape:
            return data
        if type(data) is list and data and type(data[0]) is list:
            fits = max(len(data), len(data[0])) <= limits.current().order
            if fits and (integers := integer_matrix(data)) is not None:
                return integers
        with naming(name):
            rows = _rectangular(data, self.variables)
        if isinstance(rows, Sparse):
            with naming(name):
                matrix = rows.read(self._entry)
        else:
            entries = [
                _integers(row, self._digits) or each_entry(row, i, self._entry, name)
                for i, row in enumerate(rows, 1)
            ]
            matrix = integer_matrix(entries) or Matrix(entries)
        return matrix

    def square(self, data: object, name: str = "") -> Matrix:
        matrix = self.matrix(data, name)
        if matrix.shape[0] != matrix.shape[1]:
            rows, columns = matrix.shape
            raise InputError(
                f"{name or 'the matrix'} is not square: it has {_count(rows, 'row')} "
                f"and {_count(columns, 'column')}"
            )
        return matrix

    def scalar(self, x: object) -> Scalar:
        return consistently(lambda: self._entry(x), self._known.clear)

    def _entry(self, x: object) -> Scalar:
        if type(x) is int:
            return x
        if type(x) is str:
            if (value := self._known.get(x)) is not None:
                return value
            if len(x) <= self._digits and x.isascii() and x.removeprefix("-").isdigit():
                return int(x)
        if self.floats is None:
            return self._scalar(x)
        with roundings() as found:
            value = self._scalar(x)
        if found:
            self.rounding[value] = max(found)
        return value

    def _scalar(self, x: object) -> Scalar:
        if isinstance(x, str):
            value = self._known[x] = self._text(x)
            return value
        if isinstance(x, int | Fraction | Element):
            return simplest(x)
        if isinstance(x, float):
            return from_float(float(x), self.floats)
        if isinstance(x, complex):
            return simplest(GAUSSIAN.element([self._scalar(x.real), self._scalar(x.imag)]))
        if isinstance(x, Decimal):
            if not x.is_finite():
                raise not_a_number("NaN" if x.is_nan() else "infinity")
            return exact_decimal(str(x))
        if x is None:
            raise InputError("the entry is missing (None)")
        if isinstance(x, Approximation):
            parts = [from_rounded(part, self.floats) for part in (x.real, x.imag)]
            return simplest(GAUSSIAN.element(parts))
        if isinstance(x, Expression):
            x = x.to_sympy()
        return simplest(self.foreign.read(x))

    def _text(self, text: str) -> Scalar:
        if number := _NUMBER.fullmatch(text):
            size: Scalar = from_literal(number[2], self.floats)
            if number[3]:
                size = divide(size, from_literal(number[3], self.floats))
            return -size if number[1] == "-" else size
        if residue := _RESIDUE.fullmatch(text):
            parts = (evaluate_text(part, self.floats) for part in residue.groups())
            return self._field.lift(written_residue(text, *parts))
        if "im" in text and julia.is_evident(text):
            text = julia.plain(text, self.variables)
        if text.strip().lower() == "n/a" and not {"n", "N"} & {*self.variables}:
            raise not_a_number(f"{quoted(text)}, a missing value,")
        plain = latex.formula(text) if latex.is_formula(text) else text
        tree = self.trees[text] = parse(plain, (*self.variables, *self.factors))
        value = evaluate(tree, Arithmetic(len(text)), self.floats, self.variables)
        self._written.update(symbols_in(value) if isinstance(value, Element) else ())
        self._warn_once(formula_doubts(text, tree, self.variables))
        self._warn_once(filter(None, [remark_doubt(text, self.variables)]))
        return value

    def _name_doubts(self) -> Iterator[Doubt]:
        while self._unseen:
            for x in chain.from_iterable(self._unseen.pop()):
                self._symbols.update(symbols_in(x) if isinstance(x, Element) else ())
        names, free = self._written | self._symbols, self._written - {*self.variables}
        yield from name_doubts(free, names)
        units = {text.strip() for text in self.trees} & {*IMAGINARY_NAMES}
        yield from unit_doubts(units - {*self.variables}, names)
        if (letters := free & {"e", "E"}) and any(map(_CONSTANT_POWER.search, self.trees)):
            yield euler_doubt(min(letters))

    def _warn_once(self, doubts: Iterable[Doubt]) -> None:
        for doubt in islice(doubts, not self._warned):
            self._warned = True
            doubt.warn()


def _integers(row: Sequence[Any], digits: int) -> list[Any] | None:
    """The row, if it holds only integers, or only short ones as text: the common cases."""
    if type(row[0]) is int:
        return list(row) if set(map(type, row)) == {int} else None
    try:
        short = max(map(len, row)) <= digits
        return list(map(int, row)) if short and _DIGITS.fullmatch("".join(row)) else None
    except (TypeError, ValueError):
        return None


def _rectangular(data: object, variables: Collection[str]) -> Sequence[Sequence[object]]:
    if isinstance(data, PathLike):
        data = load(data)
    if isinstance(data, str):
        if type(data) is str and len(data) < 300 and _is_file_name(data):
            raise InputError(
                f"{quoted(data)} looks like a file's name, but a str is the matrix itself; "
                "give a pathlib.Path, or use read_matrix"
            )
        data = split_matrix(data, variables)
    if isinstance(data, FormulaMatrix):
        data = as_input(data)
    data = data.tolist() if isinstance(data, Matrix) else foreign_rows(data)
    if isinstance(data, Sparse):
        return data
    if not _is_sequence(data):
        fields = " or ".join(f".{name}" for name in ("form", "transform") if name in dir(data))
        hint = fields and f"; give its {fields}"
        raise InputError(f"expected a matrix, not a value of type {type(data).__name__}{hint}")
    assert isinstance(data, Sequence)
    limits.check_shape(_length(data), 0)
    rows = [row if type(row) is list else foreign_rows(row) for row in data]
    for i, row in enumerate(rows, 1):
        if not _is_sequence(row):
            raise InputError(
                f"row {i} is a value of type {type(row).__name__}, not a list of entries; "
                "a matrix is a list of rows"
            )
        limits.check_shape(0, _length(row))
        if len(row) != len(rows[0]):
            raise InputError(
                f"the matrix is ragged: row {i} has {_count(len(row), 'column')}, "
                f"but row 1 has {len(rows[0])}"
            )
    if not rows or not rows[0]:
        raise InputError("the matrix is empty")
    return rows


def _is_file_name(text: str) -> bool:
    is_named = FILE_NAME.fullmatch(text) and not re.search(r"[\n#%]|\s[/\\]{2}", text)
    return bool(is_named) and not all(map(is_expression, text.split()))


def _length(x: Sequence[object]) -> int:
    try:
        return len(x)
    except OverflowError:  # a range
        return sys.maxsize


def _is_sequence(x: object) -> bool:
    return isinstance(x, Sequence) and not isinstance(x, str | bytes | bytearray)


def _count(n: int, noun: str) -> str:
    return f"{n} {noun}" if n == 1 else f"{n} {noun}s"
