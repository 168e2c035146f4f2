"""The arguments of the functions of ``spectra``, read into the questions that they ask."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from os import PathLike
from typing import Any, NamedTuple

from casbridge._declaring.declaration import asked
from casbridge._functions.systems import linear_system
from casbridge._input.equations import is_table, read_equations
from casbridge._input.files import named_variables
from casbridge._input.floats import Floats
from casbridge._input.foreign import foreign_rows
from casbridge._input.pencils import is_whole_matrix
from casbridge._input.reader import Reader
from casbridge._input.systems import is_system
from casbridge._input.variables import PolynomialReader, variable_names
from casbridge.algorithms.results import Question, with_widths
from casbridge.algorithms.systems.system import LinearSystem, given_as
from casbridge.backends.errors import InputError, Unsupported, collected_warnings, warn
from casbridge.backends.values import Domain, Matrix, Scalar, domain_of
from casbridge.backends.values.functions import Atom
from casbridge.backends.values.matrix import size_text

_USUAL_VARIABLES = {*"sztxy", "lambda", "λ", "mu", "μ"}


class TooManyUnknowns(Unsupported, InputError):
    """Callers may catch it as either."""


class Fractional(NamedTuple):
    """A ``system`` without symbols, or else the ``matrices``: R alone, or S and T."""

    question: Question
    system: LinearSystem | None
    matrices: Sequence[Matrix] = ()
    rounding: Mapping[Scalar, Fraction] = {}


def variables_of(question: Question) -> tuple[str, ...]:
    return tuple(question.options["variables"])


def of_spectrum(reader: PolynomialReader, F: object, method: str) -> Question:
    matrix = reader.matrix(F, "F")
    options = {"variables": _unknowns(reader, "spectrum"), "method": method}
    return asked(matrix, **options)


def of_equations(reader: PolynomialReader, polynomials: object, method: str) -> Question:
    column = read_equations(reader, polynomials)
    options = {"variables": _unknowns(reader, "common_zeros"), "method": method}
    return asked(column, **options)


def of_multiparameter(reader: PolynomialReader, matrices: object) -> Question:
    if isinstance(matrices, str | Matrix | PathLike) or not isinstance(matrices, Iterable):
        raise InputError("matrices must be a list of two or three matrices, one for each equation")
    read = tuple(reader.matrix(_as_matrix(W, k), f"W{k}") for k, W in enumerate(matrices, 1))
    names = _unknowns(reader, "multiparameter_eigenvalues")
    if len(read) < 2 or len(read) != len(reader.symbols):
        raise InputError(
            "there must be two matrices in two variables or three in three, not "
            f"{len(read)} in ({', '.join(reader.symbols)}); spectrum takes a single matrix"
        )
    for k, W in enumerate(read, 1):
        if W.shape[0] != W.shape[1]:
            raise InputError(f"W{k} must be square, not {size_text(W)}; spectrum takes any shape")
    return asked(read, variables=names)


def of_fraction(R: object, variables: object, floats: Floats, backend: str = "auto") -> Fractional:
    if _is_meant_as_system(R, variables, floats):
        return _of_system(R, variables, floats, backend)
    pair = _as_pair(R)
    reader = PolynomialReader(variables, floats, rational=pair is None)
    if pair is None:
        matrices = [reader.matrix(R, "R")]
    else:
        matrices = S, T = [reader.matrix(pair[0], "S"), reader.matrix(pair[1], "T")]
        if T.shape != (n := S.shape[1], n):
            raise InputError(f"S is {size_text(S)}, so T must be {n}×{n}, not {size_text(T)}")
    if not reader.symbols:
        raise InputError(
            "R is constant, so it has no variable in which to have zeros or poles. Give "
            "coefficients as a tuple (num, den) and a system as (A, B, C, D); segre gives the "
            'eigenvalues of a matrix; and if a constant is meant, give variables="s"'
        )
    given = matrices[0] if pair is None else tuple(matrices)
    options = {"variables": _variables(reader, 2, "zeros_and_poles")}
    return Fractional(asked(given, **options), None, matrices, reader.rounding)


def of_linearization(
    F: object, lead: object, variables: object = None, floats: Floats = None
) -> Question:
    """Its variables are μ and then the leading λ."""
    leads = variable_names(lead)
    if len(leads) != 1:
        raise InputError(f"lead is one variable, not {', '.join(leads)}")
    if variables is None:
        variables = sorted({*leads, *domain_of(Reader(floats, leads).matrix(F, "F")).symbols})
    reader = PolynomialReader(variables, floats)
    matrix, names = reader.matrix(F, "F"), _variables(reader, 2, "linearize")
    if leads[0] not in names:
        raise InputError(f"lead is {leads[0]}, but the variables are {', '.join(names)}")
    if len(names) == 1:
        raise InputError(f"linearize needs a second variable besides {leads[0]}; give variables")
    ordered = names[1 - names.index(leads[0])], leads[0]
    return asked(matrix, lead=leads[0], variables=ordered)


def _unknowns(reader: PolynomialReader, function: str) -> tuple[str, ...]:
    if len(names := Domain(symbols=reader.symbols).parameters) > 3:
        raise TooManyUnknowns(
            f"{function} takes at most 3 variables, not {len(names)}: {', '.join(names)}; "
            "msolve and Singular solve systems in more unknowns"
        )
    return _variables(reader, 3, function)


def _variables(reader: PolynomialReader, most: int, function: str) -> tuple[str, ...]:
    _refuse_constants(reader.symbols, function)
    return reader.variables(most, function)


def _refuse_constants(symbols: Sequence[str], function: str) -> None:
    """A number such as pi is not to be taken for one more unknown."""
    if constants := [name for name in symbols if isinstance(name, Atom)]:
        raise Unsupported(f"{function} needs algebraic coefficients, and {constants[0]} is none")


def _as_matrix(W: object, number: int) -> object:
    """One entry stands for a matrix of order 1, but a row may be half of a single matrix."""
    if is_whole_matrix(W):
        return W
    if isinstance(foreign_rows(W), list | tuple):
        raise InputError(f"W{number} is a flat list; give a list of matrices, each as its rows")
    return W if isinstance(W, str) else [[W]]


def _is_meant_as_system(R: Any, variables: object, floats: Floats) -> bool:
    """Two equally long rows are a matrix if they hold a variable, and else (num, den)."""
    if isinstance(R, Mapping) or (isinstance(R, PathLike) and len(named_variables(R)) > 1):
        return True
    if not is_system(R):
        return isinstance(R, list) and len(R) == 4 and all(map(is_table, R[:3]))
    if not isinstance(R, tuple) or len(R) != 2 or any(map(is_table, R)):
        return True
    rows = list(map(foreign_rows, R))
    if not all(isinstance(row, list | tuple) for row in rows) or len(rows[0]) != len(rows[1]):
        return True
    given = () if variables is None else variable_names(variables)
    with collected_warnings():
        reader = Reader(floats, given)
        symbols = set(domain_of([reader.scalar(x) for row in rows for x in row]).parameters)
    if symbols and not given and not symbols & _USUAL_VARIABLES:
        warn(
            f"R is read as the two rows of a matrix in {', '.join(sorted(symbols))}; for "
            "coefficients (num, den) with gains, give linear_system(num, den)"
        )
    return not symbols or (len(given) == 1 and given[0] not in symbols)


def _of_system(R: object, variables: object, floats: Floats, backend: str) -> Fractional:
    names = None if variables is None else variable_names(variables)
    variable = names[0] if names and len(names) == 1 else None
    system = linear_system(R, variable=variable, backend=backend, floats=floats)
    given: Any = given_as(system)
    parts = [given] if isinstance(given, Matrix) else [M for M in given if M is not None]
    _refuse_constants(domain_of(*parts).symbols, "zeros_and_poles")
    if system.generic_in or (names and not variable):
        if len(system.generic_in) > 1 or variable:
            raise InputError(
                f"the system depends on {', '.join(system.generic_in)}; linear_system gives its "
                "poles and zeros for generic gains"
            )
        return of_fraction(system.transfer, names or (system.variable, *system.generic_in), floats)
    if not isinstance(given, Matrix):
        given = dict(zip("ABCDE", with_widths(parts)))
    options = {"variables": (system.variable,)}
    return Fractional(asked(given, **options), system)


def _as_pair(R: object) -> Sequence[object] | None:
    """(S, T), unless these are the two rows of one matrix."""
    if isinstance(R, list | tuple) and len(R) == 2:
        rows = map(foreign_rows, R)
        if not any(isinstance(row, list | tuple) and not is_table(row) for row in rows):
            return R
    return None
