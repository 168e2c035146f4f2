"""Polynomial and rational matrices, of any shape and rank.

``variables`` is a list of names or SymPy symbols, or text such as "x, y". Left out, it is the
symbols of the input in sorted order.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

from casbridge._checks import polynomial as checks
from casbridge._declaring.declaration import Argument, asked, declared
from casbridge._declaring.rounding import Values, warn_of_close_eigenvalues, warn_of_close_values
from casbridge._input.floats import Floats
from casbridge._input.pencils import (
    CUSTOMARY_VARIABLES,
    constant_matrices,
    is_whole_matrix,
    listed_matrices,
    pencil,
)
from casbridge._input.reader import Reader
from casbridge._input.variables import PolynomialReader, variable_names
from casbridge.algorithms.generic import proviso
from casbridge.algorithms.polynomial import eigenstructure as structure
from casbridge.algorithms.polynomial import factorizations, mcmillan, strict_equivalence
from casbridge.algorithms.polynomial import kronecker as pencils
from casbridge.algorithms.polynomial.eigenstructure import Eigenstructure
from casbridge.algorithms.polynomial.factorizations import DeltaW, NablaV, TrapezoidalForm
from casbridge.algorithms.polynomial.kronecker import Eigenvalues, Kronecker
from casbridge.algorithms.polynomial.mcmillan import SmithMcMillan
from casbridge.algorithms.polynomial.polymat import coefficient_matrices
from casbridge.algorithms.results import Details, Question, Verdict, with_widths
from casbridge.algorithms.spectrum.free_basis import free_basis
from casbridge.backends.errors import InputError, warn
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix, domain_of
from casbridge.backends.values.functions import is_call
from casbridge.backends.values.matrix import size_text

__all__ = [
    "DeltaW",
    "Eigenstructure",
    "Kronecker",
    "NablaV",
    "SmithMcMillan",
    "TrapezoidalForm",
    "delta_w",
    "eigenstructure",
    "eigenvalues",
    "kronecker",
    "nabla_v",
    "null_basis",
    "smith_mcmillan",
    "strictly_equivalent",
    "trapezoidal_form",
]

T = TypeVar("T")

_FOR_PARAMETERS = (
    "for the eigenvalues λ of F - λI, with the symbols as parameters, use eigensystem or segre"
)


def _which_question(question: Question) -> Details:
    if "variables" in question.options:
        (F,), x = question.inputs, question.options["variables"]
        which = {"question": f"the values of {x} at which F loses rank"}
        if not {*domain_of(F).parameters} - {x}:
            return which
        found = run("auto", structure.eigenstructure, F, x)
        return {**which, **proviso(found.generic_in, found.nonzero, pencils.FOR_SPECIAL_VALUES)}
    return {"question": "the values of x at which F - xI is singular"}


@declared(
    "where a polynomial matrix loses rank, with partial multiplicities",
    '"[x^2 0; 0 x*(x-1)]" --variables x',
    checks.EIGENVALUES,
    note=_which_question,
)
def eigenvalues(
    F: object,
    variables: object = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Eigenvalues:
    """Each x at which F(x) has less than its normal rank, with its partial multiplicities.

    The order is that of ``segre``. A constant square A stands for A - xI, unless ``variables``
    names the variable in which it is constant. A lone symbol in F is the variable, no parameter:
    for the eigenvalues of a symbolic matrix use ``eigensystem`` or ``segre``. As that is easily
    mistaken, a square F with a symbol gets a warning unless ``variables`` is given. Beside the
    variable so named there may be parameters, for which the answer is the generic one: it holds
    wherever ``eigenstructure(F, variables).nonzero`` does not vanish.

    >>> eigenvalues("[x^2 0 x^2; 0 x*(x-1) 0]")
    ((0, (2, 1)), (1, (1,)))
    >>> eigenvalues("[a 1; 1 a]", "a")
    ((-1, (1,)), (1, (1,)))
    """
    reader, matrix, variable = _read_with_hint(F, variables, floats, "eigenvalues")
    if variables is None and _is_square(matrix) and not domain_of(matrix).symbols:
        asked(matrix)
        warn_of_close_eigenvalues(reader, matrix)
        return run(backend, pencils.constant_eigenvalues, matrix)
    asked(matrix, variables=variable)
    if variables is None and not domain_of(matrix).symbols:
        warn(
            f"F is constant and {size_text(matrix)}, so F - xI does not exist: it is read as a "
            'polynomial matrix of degree 0, which has no eigenvalues. Pass variables="x" if that '
            "is meant; for a pencil A - xB use kronecker(A, B)"
        )
    elif variables is None and _is_square(matrix):
        _warn_of_parameter(variable)
    return _watching(reader, lambda F: run(backend, pencils.eigenvalues, F, variable), matrix)


@declared(
    "finite and infinite eigenvalues and minimal indices of a polynomial matrix",
    '"[2 0; 0 1]" "[3 0; 0 1]" "[1 0; 0 0]"',
    checks.EIGENSTRUCTURE,
    regroup=lambda F: {"F": F[0] if len(F) == 1 else F},
    F=Argument("a polynomial matrix, or its coefficients F0 F1 …", many=True),
)
def eigenstructure(
    F: object,
    variables: object = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Eigenstructure:
    """Rank, finite and infinite eigenvalues, minimal indices and Jordan chains of
    F(x) = F₀ + F₁x + … + F_d·xᵈ, given as one matrix or as the list [F₀, F₁, …, F_d].

    The length of a list fixes d, even if its last matrices are zero.

    >>> K, C, M = "[2 0; 0 1]", "[3 0; 0 1]", "[1 0; 0 0]"
    >>> found = eigenstructure([K, C, M])
    >>> found.finite, found.infinite
    (((-2, (1,)), (-1, (1, 1))), (1,))
    """
    listed = listed_matrices(F)
    if listed is not None:
        (variable,) = PolynomialReader(variables, floats).variables(1, "eigenstructure")
        numbers = Reader(floats)
        terms = constant_matrices(numbers, {f"F[{k}]": C for k, C in enumerate(listed)}, variable)
        asked(with_widths(terms), variables=variable)
        return _watching(
            numbers, lambda *F: run(backend, structure.of_coefficients, F, variable), *terms
        )
    reader, matrix, variable = _read_with_hint(F, variables, floats, "eigenstructure")
    asked(with_widths(coefficient_matrices(matrix, variable)), variables=variable)
    if variables is None and not domain_of(matrix).symbols:
        warn(
            "F is constant, and is read as a polynomial matrix of degree 0, which has no "
            'eigenvalues. Pass variables="x" if that is meant; for the eigenvalues of F - xI use '
            "eigensystem(F) or segre(F)"
        )
    elif variables is None and _is_square(matrix) and variable not in CUSTOMARY_VARIABLES:
        _warn_of_parameter(variable)
    return _watching(reader, lambda F: run(backend, structure.eigenstructure, F, variable), matrix)


@declared("the Kronecker form of A - xB", '"[0 1 0; 0 0 3]" "[1 0 0; 0 0 1]"', checks.KRONECKER)
def kronecker(
    A: object, B: object, *, backend: str = "auto", floats: Floats = None, assume: object = None
) -> Kronecker:
    """Kronecker's invariants and form of the pencil A - xB, for constant matrices of one shape:
    left·A·right = form[0] and left·B·right = form[1]. There may be no rows, or no columns.
    Symbols other than x are parameters, and the form holds wherever ``nonzero`` does not vanish.

    >>> structure = kronecker("[0 1 0; 0 0 3]", "[1 0 0; 0 0 1]")
    >>> structure.right_indices, structure.finite
    ((1,), ((3, (1,)),))
    """
    reader = Reader(floats)
    pair = constant_matrices(reader, {"A": A, "B": B})
    asked(*with_widths(pair))
    return _watching(reader, partial(run, backend, pencils.kronecker), *pair)


@declared(
    "whether P·(A - xB)·Q = C - xD for constant invertible P and Q",
    '"[1 0]" "[0 1]" "[1 1]" "[1 2]"',
    checks.STRICTLY_EQUIVALENT,
    regroup=lambda A, B, C, D: {"first": (A, B), "second": (C, D)},
)
def strictly_equivalent(
    first: object,
    second: object,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Verdict:
    """Whether P·A·Q = C and P·B·Q = D for some invertible P and Q, where ``first`` is (A, B) and
    ``second`` is (C, D). The ``transform`` is (P, Q), over the field of the entries.

    >>> import casbridge
    >>> A, B, C, D = map(casbridge.matrix, ("[1 0]", "[0 1]", "[1 1]", "[1 2]"))
    >>> P, Q = strictly_equivalent((A, B), (C, D)).transform
    >>> P @ A @ Q == C and P @ B @ Q == D
    True
    """
    reader = Reader(floats)
    pair = pencil(reader, first, "AB"), pencil(reader, second, "CD")
    asked(*map(with_widths, pair))
    verdict = run(backend, strict_equivalence.strictly_equivalent, *pair)

    def values(*both: Sequence[Matrix]) -> Values:
        found = (run(backend, pencils.kronecker, *one).finite for one in both)
        return {"eigenvalue": [value for finite in found for value in finite]}

    if not verdict:
        warn_of_close_values(reader, values, *pair)
    return verdict


@declared("a free basis of the null space", '"[1 x x^2]"', checks.NULL_BASIS)
def null_basis(
    F: object,
    variables: object = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Matrix:
    """N with F·N = 0, such that each polynomial null vector is N·c for just one polynomial c.

    In one variable it is the minimal basis in Popov form. F may have one or two variables.

    >>> null_basis("[1 x x^2]").tolist()
    [[x, 0], [-1, x], [0, -1]]
    """
    reader = PolynomialReader(variables, floats)
    matrix, names = _polynomials(reader, F, "F"), reader.variables(2, "null_basis")
    asked(matrix, variables=", ".join(names))
    used = tuple(name for name in names if name in domain_of(matrix).symbols) or names[:1]
    if len(used) == 2:
        return run(backend, free_basis, matrix, used)
    return run(backend, factorizations.null_basis, matrix, used[0])


@declared("F·W = [delta, 0], W unimodular", '"[x^2 x^2+x]"', checks.DELTA_W)
def delta_w(
    F: object,
    variables: object = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> DeltaW:
    """F·W = [delta, 0] in one variable, with W unimodular and ``delta`` of full column rank.

    >>> import casbridge
    >>> F = casbridge.matrix("[x^2 x^2+x]")
    >>> factors = delta_w(F)
    >>> (F @ factors.W).tolist(), factors.delta.tolist()
    ([[x, 0]], [[x]])
    """
    return _in_one_variable(factorizations.delta_w, F, variables, backend, floats)


@declared("F = nabla·V, V without eigenvalues", '"[x^2 x^2+x]"', checks.NABLA_V)
def nabla_v(
    F: object,
    variables: object = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> NablaV:
    """F = nabla·V in one variable: ``nabla`` has full column rank, and V no finite eigenvalues.

    >>> import casbridge
    >>> F = casbridge.matrix("[x^2 x^2+x]")
    >>> factors = nabla_v(F)
    >>> factors.nabla @ factors.V == F, factors.V.tolist()
    (True, [[x, x + 1]])
    """
    return _in_one_variable(factorizations.nabla_v, F, variables, backend, floats)


@declared(
    "the lower trapezoidal form",
    '"[x x^2; 1 x+2]"',
    checks.TRAPEZOIDAL_FORM,
    aliases=["trapezoidal"],
)
def trapezoidal_form(
    F: object,
    variables: object = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> TrapezoidalForm:
    """left·F·right = form in one variable: lower trapezoidal, for a permutation ``left`` and a
    unimodular ``right``. Every eigenvalue of F is a root of a diagonal entry.

    >>> import casbridge
    >>> F = casbridge.matrix("[x x^2; 1 x+2]")
    >>> S = trapezoidal_form(F)
    >>> S.left @ F @ S.right == S.form, S.form.tolist()
    (True, [[x, 0], [0, 1]])
    """
    return _in_one_variable(factorizations.trapezoidal_form, F, variables, backend, floats)


@declared("the Smith-McMillan form", '"[1/s 1; 0 1/s]"', checks.SMITH_MCMILLAN)
def smith_mcmillan(
    R: object,
    variables: object = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> SmithMcMillan:
    """left·R·right = form for a rational matrix in one variable, with unimodular transforms.

    >>> import casbridge
    >>> R = casbridge.matrix("[1/s 1; 0 1/s]")
    >>> M = smith_mcmillan(R)
    >>> M.left @ R @ M.right == M.form, M.denominators
    (True, (s, s))
    """
    reader = PolynomialReader(variables, floats, rational=True)
    matrix = _polynomials(reader, R, "R")
    if variables is None and not domain_of(matrix).symbols:
        warn(
            "R is constant, and is read as a rational matrix without zeros or poles. Pass "
            'variables="s" if that is meant; for the coefficients of a numerator and a denominator '
            "use linear_system(num, den), and for the form over the integers smith_form(R)"
        )
    (variable,) = reader.variables(1, "smith_mcmillan")
    asked(matrix, variables=variable)

    def values(R: Matrix) -> Values:
        found = run(backend, mcmillan.smith_mcmillan, R, variable)
        return {"pole": found.denominators[:1], "zero": found.numerators[-1:]}

    warn_of_close_values(reader, values, matrix)
    return run(backend, mcmillan.smith_mcmillan, matrix, variable)


def _in_one_variable(
    job: Callable[..., T], F: object, variables: object, backend: str, floats: Floats
) -> T:
    reader = PolynomialReader(variables, floats)
    matrix, (variable,) = _polynomials(reader, F, "F"), reader.variables(1, job.__name__)
    asked(matrix, variables=variable)
    return run(backend, job, matrix, variable)


def _watching(reader: Reader | PolynomialReader, find: Callable[..., T], *matrices: Matrix) -> T:
    """``find(*matrices)``, with a warning if rounding may have split one of its eigenvalues."""

    def values(found: Any) -> Values:
        return {"eigenvalue": getattr(found, "finite", found)}

    result = find(*matrices)
    warn_of_close_values(reader, lambda *M: values(find(*M)), *matrices, found=values(result))
    return result


def _read_with_hint(
    F: object, variables: object, floats: Floats, function: str
) -> tuple[PolynomialReader, Matrix, str]:
    """A refusal names the function that was probably meant."""
    if is_whole_matrix(variables) and not _is_names(variables):
        raise InputError(
            f"the second argument of {function} names the variable; for the eigenvalues of a "
            "pencil A - xB use kronecker(A, B)"
        )
    hint = "; name the variable, and other symbols are parameters" * (variables is None)
    reader = PolynomialReader(variables, floats, hint=f"{hint}; {_FOR_PARAMETERS}", parameters=True)
    matrix = _polynomials(reader, F, "F") if variables is None else reader.matrix(F, "F")
    return reader, matrix, reader.variables(1, function)[0]


def _polynomials(reader: PolynomialReader, data: object, name: str) -> Matrix:
    matrix = reader.matrix(data, name)
    for call in filter(is_call, domain_of(matrix).symbols):
        raise InputError(f"{name} has {call}, which is not a polynomial{reader.hint}")
    return matrix


def _is_names(variables: object) -> bool:
    try:
        return bool(variable_names(variables))
    except InputError:
        return False


def _is_square(matrix: Matrix) -> bool:
    return matrix.shape[0] == matrix.shape[1]


def _warn_of_parameter(variable: str) -> None:
    warn(
        f"{variable} is read as the variable: these are the values of {variable} at which the "
        f'matrix loses rank. Pass variables="{variable}" if that is meant; {_FOR_PARAMETERS}'
    )
