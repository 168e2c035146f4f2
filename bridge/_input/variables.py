"""Matrices of polynomials or rational functions in the variables that a call names."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial

from casbridge._input.floats import Floats
from casbridge._input.reader import Reader, naming
from casbridge.backends.errors import InputError
from casbridge.backends.values import Matrix, Polynomial, RationalFunction, Scalar, domain_of
from casbridge.backends.values.display import shown
from casbridge.backends.values.functions import atoms_in, from_atoms, in_atoms
from casbridge.backends.values.matrix import is_rational
from casbridge.backends.values.polynomial import fraction_parts, used_variables


class PolynomialReader:
    """Reads the arguments of one call. Without ``variables``, they are the symbols, sorted.
    The ``hint`` ends a refusal that a parameter among the symbols may have caused. With
    ``parameters``, a matrix in which the given variable occurs may also have other symbols."""

    def __init__(
        self,
        variables: object,
        floats: Floats,
        *,
        rational: bool = False,
        hint: str = "",
        parameters: bool = False,
    ) -> None:
        self._given = None if variables is None else variable_names(variables)
        self._reader = Reader(floats, self._given or ())
        self.rounding = self._reader.rounding
        self._rational, self.hint, self._parameters = rational, hint, parameters
        self._seen: dict[str, str] = {}  # a name in an entry may carry SymPy's assumptions

    def matrix(self, data: object, name: str) -> Matrix:
        matrix = self._reader.matrix(data, name)
        given = [x for x in domain_of(matrix).parameters if x in (self._given or ())]
        check = partial(self._check_in, given[0]) if self._parameters and given else self._check
        for i, row in enumerate(() if is_rational(matrix) else matrix, 1):
            for j, x in enumerate(row, 1):
                with naming(f"{name}, row {i}, column {j}"):
                    check(x)
        return matrix

    def scalar(self, entry: object) -> Scalar:
        self._check(value := self._reader.scalar(entry))
        self._reader.matrix(Matrix([[value]]))  # for the doubts about its names
        return value

    @property
    def symbols(self) -> tuple[str, ...]:
        """The variables that were given, or else the symbols that were read, which may be none."""
        return self._given or tuple(sorted(self._seen))

    def variables(self, most: int, function: str) -> tuple[str, ...]:
        """The variables of all that was read; x if there are none."""
        names = self.symbols or ("x",)
        if len(names) > most:
            allowed = "one variable" if most == 1 else f"at most {most} variables"
            found = f"{len(names)}: {', '.join(names)}"
            raise InputError(f"{function} takes {allowed}, not {found}{self.hint}")
        return tuple(self._seen.get(name, name) for name in names)

    def _check_in(self, variable: str, x: Scalar) -> None:
        calls = [from_atoms(Polynomial.variable(call)) for call in atoms_in(in_atoms(x))]
        if variable in domain_of([fraction_parts(in_atoms(x))[1], *calls]).symbols:
            raise InputError(f"{shown(x)} is not a polynomial in {variable}{self.hint}")
        self._seen[variable] = variable

    def _check(self, x: Scalar) -> None:
        symbols = domain_of([x]).symbols
        if isinstance(x, RationalFunction) and not self._rational:
            raise InputError(f"{shown(x)} is not a polynomial{self.hint}")
        for symbol in symbols:
            if self._given is not None and symbol not in self._given:
                raise InputError(
                    f"the symbol {symbol} is not among the variables ({', '.join(self._given)})"
                    + self.hint
                )
        self._seen.update(zip(symbols, symbols))


def split_system(text: str) -> list[str]:
    """The polynomials in a text, which has line ends, semicolons or commas between them."""
    pieces, start, depth = [], 0, 0
    for k, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if character in ",;\n" and depth <= 0:
            pieces.append(text[start:k])
            start = k + 1
    return [piece for piece in (*pieces, text[start:]) if piece.strip()]


def variable_names(variables: object) -> tuple[str, ...]:
    """From text such as "x, y", one symbol, or a sequence of names and symbols."""
    if isinstance(variables, str):
        variables = variables.replace(",", " ").split()
    if isinstance(variables, set | frozenset):
        raise InputError("variables must be in order: give a list, not a set")
    items = list(variables) if isinstance(variables, Iterable) else [variables]
    names: Sequence[str] = [_name(item) for item in items]
    if not names:
        raise InputError("variables is empty; name at least one")
    for k, name in enumerate(names):
        if name in names[:k]:
            raise InputError(f"the variable {name} is named twice")
    return tuple(names)


def _name(item: object) -> str:
    with naming("variables"):
        written = [item.strip()] if isinstance(item, str) and item.strip() != "π" else []
        value = Reader(variables=written).scalar(item)
        if isinstance(value, Polynomial):
            name = used_variables(value)[0]
            if value == Polynomial.variable(name):
                return name
        raise InputError(f"{shown(value)} is not the name of a variable")
