"""Functions of a matrix in closed form, and series of its eigenvalues."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from casbridge._checks import formulas as checks
from casbridge._declaring.declaration import Argument, asked, declared
from casbridge._functions.eigen import read_square
from casbridge._input import limits
from casbridge._input.declarations import OTHER_SPELLING
from casbridge._input.floats import Floats
from casbridge._input.reader import Reader, naming
from casbridge._input.scalar_functions import read_function
from casbridge._input.variables import variable_names
from casbridge.algorithms.functions.closed_form import ClosedForm, closed_form
from casbridge.algorithms.functions.scalar_functions import Analytic, Exponential, Power, X
from casbridge.algorithms.functions.series import EigenvalueSeries
from casbridge.algorithms.functions.series import eigenvalue_series as series_job
from casbridge.algorithms.results import Question
from casbridge.algorithms.similarity.diagonal import nonzero_entries
from casbridge.backends.errors import InputError
from casbridge.backends.running.choice import run
from casbridge.backends.values import AlgebraicNumber, Matrix, Polynomial, Scalar, domain_of
from casbridge.backends.values import expression as formulas
from casbridge.backends.values.display import shown
from casbridge.backends.values.expression import Expression, held, symbol
from casbridge.backends.values.functions import unknowns_in
from casbridge.backends.values.polynomial import fresh_name
from casbridge.backends.values.substitution import substitute

__all__ = [
    "ClosedForm",
    "EigenvalueSeries",
    "eigenvalue_series",
    "matrix_exp",
    "matrix_function",
    "matrix_power",
]


@declared(
    "e^(tA) in closed form",
    "'[-1 2; -2 -1]'",
    checks.CLOSED_FORM,
    aliases=["exp"],
    t="the name of the variable, or its value",
)
def matrix_exp(
    A: object,
    t: object = "t",
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> ClosedForm:
    """e^(tA) in closed form: the E with E′ = A·E and E(0) = I. It is real if A is.

    ``t`` names the variable. It may carry a factor, as in "-i*t", or be a value: 1 gives e^A.

    >>> print(matrix_exp("[-1 2; -2 -1]"))
    exp(t*A)
    formula:
      [ exp(-t)*cos(2*t), exp(-t)*sin(2*t)]
      [-exp(-t)*sin(2*t), exp(-t)*cos(2*t)]
    """
    matrix, time = read_square(A, floats), _scalar(t, "t", floats)
    question, own = asked(matrix, t=time), _symbols(matrix)
    if _is_symbol(time) and str(time) in own:
        raise InputError(
            f'{time} is a symbol of A, so it cannot be the time too; name another, as in t="s", '
            "or give t=1 for e^A"
        )
    function, new = Exponential(None, time), [x for x in unknowns_in(time) if x not in own]
    if isinstance(time, Polynomial) and len(new) == 1:
        rate = substitute(time, {new[0]: 1})
        if rate * Polynomial.variable(new[0]) == time:
            function = Exponential(new[0], rate)
    return run(backend, closed_form, matrix, function, question)


@declared(
    "A^n in closed form",
    "'[1 1; 1 0]'",
    checks.CLOSED_FORM,
    aliases=["power"],
    n="the exponent, such as k, 2*n + 1 or 1/2",
)
def matrix_power(
    A: object,
    n: object = "n",
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> ClosedForm:
    """Aⁿ in closed form, for all integers n ≥ ``valid_from``. It is real if A is.

    ``n`` names the variable, or is a multiple of it plus an integer, such as "2*n + 1". Any other
    exponent, such as "1/2", gives the principal power.

    >>> print(matrix_power("[2 1; 0 2]"))
    A^n
    formula:
      [2^n, n*2^(n - 1)]
      [  0,         2^n]
    """
    matrix, exponent = read_square(A, floats), _scalar(n, "n", floats)
    if _is_symbol(exponent) and str(exponent) in _symbols(matrix):
        raise InputError(
            f"{exponent} is a symbol of A, so it cannot be the exponent too; name another, as in "
            'n="k"'
        )
    question, function = asked(matrix, n=exponent), _analytic(matrix, _power_of(X, exponent))
    if function.variable and isinstance(exponent, Polynomial) and exponent.degree == 1:
        match exponent.coefficients(function.variable):
            case [int() as shift, int() as step]:
                whole = Power(function.variable, step, shift)
                return run(backend, closed_form, matrix, whole, question)
    return run(backend, closed_form, matrix, function, question)


@declared(
    "f(A) in closed form, such as a square root or a logarithm",
    "'[5 4; 4 5]' 'sqrt(x)'",
    checks.CLOSED_FORM,
    f=Argument("the function, such as 'sqrt(x)', 'log(x)' or 'cos(t*x)'", "text"),
    variable="the name that stands for A in it",
)
def matrix_function(
    A: object,
    f: object,
    variable: object = "x",
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> ClosedForm:
    """f(A) = p(A), for the polynomial p that agrees with f at each eigenvalue, in as many
    derivatives as its largest Jordan block needs. Roots and logarithms are the principal ones.

    ``f`` is text or a SymPy expression in the ``variable``, and may hold other symbols.

    >>> print(matrix_function("[5 4; 4 5]", "sqrt(x)"))
    sqrt(A)
    formula:
      [2, 1]
      [1, 2]
    """
    matrix, names = read_square(A, floats), variable_names(variable)
    if len(names) != 1:
        raise InputError(f"variable must be one name, not {len(names)}")
    with naming("f"):
        written = read_function(f, names[0], floats)
    question = asked(matrix, f=written, variable=str(names[0]))
    function = _analytic(matrix, formulas.replaced(written, {symbol(str(names[0])): X}))
    return run(backend, closed_form, matrix, function, question)


@declared(
    "how the eigenvalues move and split near one value of a parameter",
    "'[0 1; h 0]' h",
    checks.SERIES,
    aliases=["series"],
    parameter=Argument("the symbol that varies", "text"),
    at=Argument("its value", "text"),
    order=Argument("the highest exponent, such as 2 or 2/3", "text"),
)
def eigenvalue_series(
    A: object,
    parameter: object,
    at: object = 0,
    order: object = 1,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> EigenvalueSeries:
    """Each eigenvalue as Σ c·(parameter - at)^e over the rational exponents e ≤ ``order``.

    At an ordinary point this is perturbation theory, degenerate or not. At an exceptional point
    the exponents are fractions.

    >>> print(eigenvalue_series("[0 h; h 1]", "h", order=4))
    eigenvalues near h = 0, to order 4
    series:
      1 + h^2 - h^4 + …
      -h^2 + h^4 + …
    """
    names = variable_names(parameter)
    if len(names) != 1:
        raise InputError(f"parameter must be one name, not {len(names)}")
    matrix = Reader(floats, names).square(A, "A")
    spellings = (names[0], OTHER_SPELLING.get(names[0]))
    own = [name for spelling in spellings for name in _symbols(matrix) if name == spelling]
    if not own:
        others = (
            f"its symbols are {', '.join(_symbols(matrix))}" if _symbols(matrix) else "it has none"
        )
        raise InputError(f"{names[0]} is no symbol of A; {others}")
    point, last = _scalar(at, "at", floats), _scalar(order, "order", floats)
    if own[0] in unknowns_in(point):
        raise InputError(f"at must not hold the parameter {own[0]} itself")
    if not isinstance(last, int | Fraction) or last < 0:
        raise InputError(f"order must be a rational number that is not negative, not {shown(last)}")
    limits.check("degree", int(last * matrix.shape[0]), "the order is too high")
    asked(matrix, parameter=str(own[0]), at=point, order=last)
    return run(backend, series_job, matrix, own[0], point, last)


def with_values(question: Question, mapping: Mapping[Any, Any]) -> ClosedForm:
    """The question is asked again, so the answer is right at special values too."""
    (A,), options = question.inputs, dict(question.options)
    written = options.get("f") or held(options["t" if "t" in options else "n"])
    leaves = [y for y in formulas.nodes([written]) if formulas.kind_of(y) == "value"]
    # One matrix holds all, so that what is assumed of a symbol anywhere is checked.
    row = Matrix([[*(x for row in A for x in row), *map(formulas.number_of, leaves)]])
    (values,), n = row.subs(mapping), A.shape[0]
    A = Matrix(values[k : k + n] for k in range(0, n * n, n))
    written = formulas.replaced(written, dict(zip(leaves, map(held, values[n * n :]))))
    if "f" in options:
        x = symbol(fresh_name(domain_of(values).symbols))
        return matrix_function(
            A, formulas.replaced(written, {symbol(options["variable"]): x}), str(x)
        )
    return (matrix_exp if "t" in options else matrix_power)(A, formulas.number_of(written))


def principal_power(A: Matrix, exponent: object) -> Matrix:
    return Reader().matrix(matrix_power(A, exponent))


def _power_of(base: Expression, exponent: Scalar) -> Expression:
    return Expression("power", (base, held(exponent)))


def _analytic(matrix: Matrix, formula: Expression) -> Analytic:
    values = map(formulas.number_of, formulas.nodes([formula]))
    new = {name for x in values for name in unknowns_in(x)} - {*_symbols(matrix)}
    return Analytic(new.pop() if len(new) == 1 else None, formula)


def _symbols(matrix: Matrix) -> list[str]:
    entries = (x for _, _, x in nonzero_entries(matrix) if not isinstance(x, AlgebraicNumber))
    return sorted({name for x in entries for name in unknowns_in(x)})


def _is_symbol(x: Scalar) -> bool:
    return any(x == Polynomial.variable(name) for name in unknowns_in(x)[:1])


def _scalar(given: object, place: str, floats: Floats) -> Scalar:
    with naming(place):
        if isinstance(given, bool):
            raise InputError(f"expected a name, not {given}")
        # As an exponent, i and j are names; as a time, i is the imaginary unit.
        return Reader(floats, ("i", "j") if place == "n" else ()).scalar(given)
