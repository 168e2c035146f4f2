"""A transfer matrix from coefficients, roots or formulas, and which symbol is its variable."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from os import PathLike
from typing import Any, NamedTuple

from casbridge._input.arithmetic import Arithmetic
from casbridge._input.evaluate import evaluate
from casbridge._input.foreign import library_of
from casbridge._input.grammar import Node, names_of, nodes_of
from casbridge._input.nesting import depth_of, exact_json, is_table, one_level
from casbridge._input.pencils import CUSTOMARY_VARIABLES, is_whole_matrix
from casbridge._input.reader import Reader, naming, table
from casbridge._input.readings import Doubt, product_doubt
from casbridge.algorithms.systems.structure import StateSpace
from casbridge.backends.errors import InputError, collected_warnings
from casbridge.backends.values import Matrix, Polynomial, Scalar, divide, domain_of, simplest
from casbridge.backends.values.display import GREEK_LETTERS, shown
from casbridge.backends.values.functions import in_atoms, is_call, symbols_in, with_inner_names
from casbridge.backends.values.matrix import mapped
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.scalar import horner
from casbridge.backends.values.substitution import substitute

_VARIABLE = re.compile(r"(?<![^\W\d])[sz](?!\w)")
_GREEK = "|".join(GREEK_LETTERS)
# What may be run together with the variable: Ts, RCs, T1s, taus and ms, and after it sT and sRC.
_FIRST = rf"{_GREEK}|[A-Zα-ω][a-z]?|[a-z](?=_?[0-9])"
_BEFORE = rf"(?!ep|ab)[a-z]{{1,2}}|(?:{_FIRST})(?:[A-Zα-ω0-9]|_[^\W_])*"
_AFTER = r"[A-Zα-ω]\w{0,4}"
PAIR = "for a state-space system give A, B and C, or name a pair: linear_system(A=A, B=B)"
FORMS = "give A, B, C and D; or num and den; or one transfer matrix, system object or file"
_Table = list[list[list[Scalar]]]


class SystemInput(NamedTuple):
    given: StateSpace | Matrix
    variable: str
    dt: Scalar | None
    denominators: Matrix | None = None
    positive: tuple[str, ...] = ()
    rounding: Mapping[Scalar, Fraction] = {}  # of the entries of ``given``, as a ``Reader`` has it


def of_formulas(
    reader: Reader, data: object, written: str | None, chosen: str | None, dt: Any, named: bool
) -> SystemInput:
    """``named`` says that the caller has called it a transfer matrix."""
    cells = _cells(reader, data)
    matrix = reader.matrix(cells, "the transfer matrix")
    symbols = domain_of(matrix).parameters
    variable = written or _variable_among(symbols, dt, constant=False)
    if not (written or named) and _may_be_state_matrix(matrix, variable):
        advice = f'Pass it as transfer=, or give A, B and C and another variable= than "{variable}"'
        taken = f"a transfer matrix in {variable} without finite poles"
        Doubt("the square matrix", taken, f"A, with a parameter {variable}", advice).warn()
    bottoms = Matrix([_denominator(reader, x, variable) for x in row] for row in cells)
    tops = Matrix([simplest(x * y) for x, y in zip(*rows)] for rows in zip(matrix, bottoms))
    return of_transfer(tops, bottoms, variable, chosen, dt)


def _may_be_state_matrix(matrix: Matrix, variable: str) -> bool:
    """As a Jacobian with a rate s: a polynomial of degree 1, or with a minus on its diagonal."""
    n, columns = matrix.shape
    if n != columns or n == 1 or variable not in CUSTOMARY_VARIABLES & {*domain_of(matrix).symbols}:
        return False
    tops = (fraction_parts(in_atoms(x))[0] for row in matrix for x in row)
    is_linear = all(variable not in p.variables or len(p.coefficients(variable)) < 3 for p in tops)
    decays = any(str(matrix[k, k]).startswith("-") for k in range(n))
    return (is_linear or decays) and _is_polynomial(matrix, variable)


def _cells(reader: Reader, data: object) -> list[list[object]]:
    """One formula stays one, even where its spaces could part the entries of a row."""
    given = data if is_table(data) else [[data]]
    cells = table(given, lambda x: x, "the transfer matrix", reader.variables)
    if isinstance(data, str) and not is_whole_matrix(data) and len(cells[0]) > 1:
        with suppress(InputError):
            taken, other = f"the one formula {shown(reader.scalar(data))}", "a row of entries"
            Doubt("the text", taken, other, "For a row, put it in square brackets").warn()
            return [[data]]
    return cells


def _denominator(reader: Reader, cell: object, variable: str) -> Scalar:
    """The product of the divisors as they are written, so that a pole which cancels is seen; 1
    unless they are polynomials, since a fraction within a fraction cancels by itself."""
    tree = reader.trees.get(cell) if isinstance(cell, str) else None
    if library_of(cell) == "sympy" and getattr(cell, "is_Mul", False):
        tree = reader.foreign.tree(cell)
    divisors = Node("product", children=(Node("number", "1"), *(_divisors(tree) if tree else ())))
    value = evaluate(divisors, Arithmetic(len(str(cell))), reader.floats, reader.variables)
    return value if _is_polynomial(Matrix([[value]]), variable) else 1


def _divisors(tree: Node) -> Iterator[Node]:
    match tree:
        case Node("product" | "negate", _, factors):
            for factor in factors:
                yield from _divisors(factor)
        case Node("invert", _, [divisor]):
            yield divisor
        case Node("power", _, [base, Node("negate", _, [Node("number", n)])]) if n.isdigit():
            yield base
        case Node("power", _, [base, Node("value", _, _, int() as k)]) if k < 0:
            yield base


def _is_polynomial(matrix: Matrix, variable: str) -> bool:
    bottoms = (fraction_parts(in_atoms(x))[1] for row in matrix for x in row)
    return all(variable not in symbols_in(x) for x in bottoms)


def variable_doubts(
    trees: Collection[Node], variable: str, declared: Collection[str]
) -> Iterator[Doubt]:
    """Of Ts in 1/(Ts + 1), unless Ts*s or Ls*s shows that s is a subscript; and of I in I*s."""
    products = (x.children for tree in trees for x in nodes_of(tree) if x.kind == "product")
    terms = [{(x.children[0] if x.kind == "power" else x).text for x in xs} for xs in products]
    coefficients = {name for term in terms if variable in term for name in term}
    if "I" not in declared and {"I", variable} in terms:
        advice = 'For the unit write 1i; for a symbol pass positive="I", or choose another name'
        yield Doubt("I", "the imaginary unit", "a symbol, such as an inertia", advice)
    x = re.escape(variable)
    pattern = re.compile(f"({_BEFORE})({x})|({x})({_AFTER})")
    glued = list(filter(None, map(pattern.fullmatch, sorted(names_of(*trees) - {*GREEK_LETTERS}))))
    if not any(name[0] in coefficients or name[0] in declared for name in glued):
        yield from (product_doubt(name[0], filter(None, name.groups())) for name in glued)


def of_coefficients(
    reader: Reader, parts: Mapping[str, Any], written: str | None, chosen: str | None, dt: Any
) -> SystemInput:
    num, den = (_coefficient_table(reader, parts[name], name) for name in ("num", "den"))
    depth = depth_of(parts["den"])  # 0 for text
    if len(den) > 1 and (depth == 2 or (not depth and "unnamed" in parts)):
        raise InputError(
            "two arguments are num and den, and den is one list of coefficients or a matrix of "
            f"such lists; {PAIR}"
        )
    if len(den) == len(den[0]) == 1:
        den = [den[0] * len(num[0])] * len(num)
    if (len(num), len(num[0])) != (len(den), len(den[0])):
        raise InputError(f"num is {len(num)}×{len(num[0])}, but den is {len(den)}×{len(den[0])}")
    lists = [cell for part in (num, den) for row in part for cell in row]
    if all(len(cell) == 1 for cell in lists):  # whole polynomials, or constants
        written = written or _variable_among(domain_of(*lists).parameters, dt, constant=True)
    name = written or _customary(domain_of(*(c for c in lists if len(c) == 1)).parameters, dt)
    if any(len(cell) > 1 and name in domain_of(cell).parameters for cell in lists):
        raise not_constant("a list of coefficients", name)
    if "unnamed" in parts and name not in domain_of(*lists).parameters:
        _check_pair(parts["num"], parts["den"], num, den)
    x = Polynomial.variable(name)
    tops, bottoms = (
        Matrix([horner(cell[::-1], x) for cell in row] for row in part) for part in (num, den)
    )
    return of_transfer(tops, bottoms, name, chosen, dt)


def _check_pair(first: Any, second: Any, num: _Table, den: _Table) -> None:
    """A square matrix and a vector to match are also A and B. A column is no list of den."""
    sizes = {len(num), len(num[0][0]), len(den[0][0])}
    if len(sizes) > 1 or len(num[0]) > 1 or depth_of(first) > 2 or not is_whole_matrix(first):
        return
    doubt = Doubt("the pair of arguments", "num and den", "A and B", f"Name num= and den=; {PAIR}")
    with collected_warnings():
        is_column = is_table(second) and len(table(second, lambda x: x)) > 1
    if is_column:
        raise doubt.refusal()
    doubt.warn()


def _coefficient_table(reader: Reader, data: Any, name: str) -> _Table:
    """Outputs by inputs by coefficients. As in SciPy, two levels are the outputs of one input."""
    if isinstance(data, str) and re.match(r"\s*\[\s*\[\s*\[", data):
        data = exact_json(data)
    elif isinstance(data, str) and not is_whole_matrix(data) and _VARIABLE.search(data):
        data = [data]
    elif isinstance(data, str | PathLike | Matrix) or _is_sympy_matrix(data):
        rows = reader.matrix(data, name)
        data = (rows.T if rows.shape[1] == 1 else rows).tolist()
    depth, data = depth_of(data), one_level(data)
    cells = [[[[data]]], [[data]], None, data][min(depth, 3)] or [[row] for row in data]
    read = []
    for i, row in enumerate(cells, 1):
        if len(one_level(row)) != len(one_level(cells[0])):
            raise InputError(f"{name} is ragged: row {i} is not as long as row 1")
        places = [f"{name}, row {i}, column {j + 1}" for j in range(len(one_level(row)))]
        read.append(
            [
                numbers(reader, cell, place if depth > 1 else name, "coefficient")
                for cell, place in zip(one_level(row), places)
            ]
        )
    if not all(cell for row in read for cell in row):
        raise InputError(f"{name} has an empty list of coefficients")
    return read


def numbers(reader: Reader, data: Any, name: str, noun: str) -> list[Scalar]:
    numbers = []
    for k, x in enumerate(one_level(data) if depth_of(data) else [data], 1):
        with naming(f"{name}, {noun} {k}"):
            numbers.append(reader.scalar(x))
    return numbers


def from_roots(reader: Reader, data: Any, name: str, variable: str) -> Scalar:
    product: Scalar = 1
    for root in numbers(reader, data, name, "entry"):
        product = product * (Polynomial.variable(variable) - root)
    return simplest(product)


def of_transfer(
    tops: Matrix, bottoms: Matrix, written: str, chosen: str | None, dt: Any
) -> SystemInput:
    """The variable becomes s or z, unless it was chosen or a parameter has that name."""
    symbols = domain_of(tops, bottoms).parameters
    written = next((name for name in symbols if name == written), written)  # keeps assumptions
    for call in filter(is_call, domain_of(tops, bottoms).symbols):
        if written in with_inner_names([call]):
            raise InputError(
                f"{call} is not rational in {written}; replace a delay by a Padé approximant"
            )
    dt = True if dt is None and written == "z" else dt
    name = "z" if dt else "s"
    if dt and written == "s" and not chosen:
        advice = 'dt makes the time discrete, but nothing is discretized. Write z, or variable="s"'
        Doubt("s", "z", "Laplace's variable", advice).warn()
    if chosen or name in symbols:
        name = written
    if name != written:
        tops, bottoms = _renamed(tops, written, name), _renamed(bottoms, written, name)
    if not all(map(all, bottoms)):
        raise InputError("den has a denominator that is zero")
    transfer = Matrix(map(divide, a, b) for a, b in zip(tops, bottoms))
    return SystemInput(transfer, name, dt or None, bottoms)


def _variable_among(symbols: Sequence[str], dt: object, constant: bool) -> str:
    """``constant`` says that a matrix without the variable leaves no doubt."""
    usual = _customary(symbols, dt)
    if usual in symbols or (constant and not CUSTOMARY_VARIABLES & {*symbols}):
        return usual
    if not symbols:
        advice = f'Pass variable="{usual}" if that is meant; else {FORMS}'
        Doubt("the one constant matrix", "a static gain without poles or zeros", "A", advice).warn()
        return usual
    if len(symbols) > 1:
        raise InputError(f"which of {', '.join(symbols)} is the variable? Pass it as variable=")
    if symbols[0] not in CUSTOMARY_VARIABLES:
        advice = f'Pass variable="{symbols[0]}", or for a gain variable="{usual}"'
        Doubt(symbols[0], "the variable of the transfer matrix", "a gain", advice).warn()
    return symbols[0]


def _customary(symbols: Sequence[str], dt: object) -> str:
    first, second = ("z", "s") if dt else ("s", "z")
    return second if second in symbols and first not in symbols else first


def _renamed(matrix: Matrix, old: str, new: str) -> Matrix:
    return mapped(matrix, lambda x: substitute(x, {old: Polynomial.variable(new)}))


def not_constant(what: str, variable: str) -> InputError:
    return InputError(
        f"{what} has the symbol {variable}, which is the variable of the transfer matrix; "
        "if it is a parameter, name another variable with variable="
    )


def _is_sympy_matrix(data: object) -> bool:
    return getattr(data, "is_Matrix", False) is True
