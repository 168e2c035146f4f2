"""Where a polynomial or rational matrix in up to three variables loses rank.

``variables`` is a list of names or SymPy symbols, or text such as "x, y". Left out, it is the
symbols of the input in sorted order.
"""

from __future__ import annotations

from casbridge._checks import spectra as checks
from casbridge._declaring.declaration import Argument, declared
from casbridge._declaring.rounding import Values, warn_of_close_values
from casbridge._functions import _spectrum_questions as questions
from casbridge._input.floats import Floats
from casbridge._input.options import check_option
from casbridge._input.variables import PolynomialReader
from casbridge.algorithms.results import Question
from casbridge.algorithms.spectrum import linearization, multiparameter, rational
from casbridge.algorithms.spectrum.linearize import (
    ConsistentPencil,
    HereditaryPencil,
    Linearization,
)
from casbridge.algorithms.spectrum.linearize import linearize as linearize_job
from casbridge.algorithms.spectrum.point import Point
from casbridge.algorithms.spectrum.rational import ZerosAndPoles
from casbridge.algorithms.spectrum.result import Spectrum
from casbridge.algorithms.spectrum.spectrum import spectrum as spectrum_job
from casbridge.backends.errors import Unsupported, warn
from casbridge.backends.running.choice import run
from casbridge.backends.values import Domain, Matrix, domain_of

__all__ = [
    "ConsistentPencil",
    "HereditaryPencil",
    "Linearization",
    "Point",
    "Spectrum",
    "ZerosAndPoles",
    "common_zeros",
    "linearize",
    "multiparameter_eigenvalues",
    "spectrum",
    "zeros_and_poles",
]

SPECTRUM_METHODS = ("auto", "linearization")
_METHOD = Argument("the method", choices=SPECTRUM_METHODS)


@declared(
    "where a matrix in up to three variables loses rank",
    '"[x - 1, 0; y^2, x - 1; 0, y^2]"',
    checks.SPECTRUM,
    method=_METHOD,
)
def spectrum(
    F: object,
    variables: object = None,
    method: str = "auto",
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Spectrum:
    """All complex points at which F, in one to three variables, has less than its normal rank.

    ``method="linearization"`` is Kublanovskaya's, for two variables. It gives the same result.

    >>> S = spectrum("[x*(x-1); x*(y-2)]", "x, y")
    >>> S.regular, S.singular[0].coordinates
    (((x, 1),), (1, 2))
    """
    reader = PolynomialReader(variables, floats)
    question = questions.of_spectrum(reader, F, method)
    _warn_of_pi(variables, question)
    if not reader.symbols:
        warn(
            "F is constant, so its rank never falls; segre(F) gives the eigenvalues of a matrix, "
            'and variables="x" says that this is meant'
        )
    return _spectrum(reader, question, backend)


def _one_or_many(polynomials: list[object]) -> dict[str, object]:
    """The command's one word may hold the whole system, as a file does."""
    return {"polynomials": polynomials[0] if len(polynomials) == 1 else polynomials}


@declared(
    "all solutions of polynomial equations in up to three variables",
    '"x^2 + y^2 = 1" "y = x^2 - 1"',
    checks.COMMON_ZEROS,
    regroup=_one_or_many,
    polynomials=Argument("equations or polynomials, or a file with one on each line", many=True),
    method=_METHOD,
)
def common_zeros(
    polynomials: object,
    variables: object = None,
    method: str = "auto",
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Spectrum:
    """All complex solutions of f₁ = f₂ = … = 0, as the ``spectrum`` of the column of the f.

    Each is a polynomial, or an equation: text such as "x^2 = y", or SymPy's ``Eq``. ``.points`` has
    the isolated solutions, and ``.regular`` the common factors. If all f are zero, so is the rank,
    and every point is a solution.

    >>> zeros = common_zeros(["x^5 - x - 1", "y = x^2"], "x, y").points
    >>> len(zeros), all(y == x * x for x, y in (point.coordinates for point in zeros))
    (5, True)
    """
    reader = PolynomialReader(variables, floats)
    question = questions.of_equations(reader, polynomials, method)
    _warn_of_pi(variables, question)
    return _spectrum(reader, question, backend)


@declared(
    "where two or three matrices in as many parameters are all singular",
    '"[x - 1, y; y, x + 1]" "[x + y - 3]"',
    checks.MULTIPARAMETER,
    matrices=Argument("a square matrix for each parameter", many=True),
)
def multiparameter_eigenvalues(
    matrices: object,
    variables: object = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Spectrum:
    """The (λ, μ) at which W₁(λ, μ)·x₁ = 0 and W₂(λ, μ)·x₂ = 0 have nonzero solutions; or the same
    for three square polynomial ``matrices`` in three variables.

    It is the spectrum of the determinants. Each point has ``.vectors``: for each equation a matrix
    whose columns are a basis of its solutions.

    >>> found = multiparameter_eigenvalues(["[x - 1, y; 0, 1]", "[x + y - 3]"], "x, y")
    >>> [(point.coordinates, point.vectors[0].tolist()) for point in found.points]
    [((1, 2), [[1], [0]])]
    """
    reader = PolynomialReader(variables, floats)
    question = questions.of_multiparameter(reader, matrices)
    _warn_of_pi(variables, question)
    job = multiparameter.multiparameter_eigenvalues
    found, singular = run(backend, job, *question.inputs, questions.variables_of(question))
    for k in singular:
        warn(
            f"det W{k + 1} is identically zero, so that equation has a solution at every point; "
            f"spectrum(W{k + 1}) tells where its rank falls further"
        )
    return found


@declared(
    "zeros and poles of a rational matrix",
    '"[1/s, 0; 1, (s + 1)/(s - 2)]"',
    checks.ZEROS_AND_POLES,
    regroup=lambda R, denominator=None: {"R": R if denominator is None else (R, denominator)},
    denominator=Argument("a matrix T, to take R·T⁻¹", "source"),
)
def zeros_and_poles(
    R: object,
    variables: object = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> ZerosAndPoles:
    """The spectra of S and T in R = S·T⁻¹, after their common right factors are cancelled.

    R has rational entries in one or two variables, or is a pair ``(S, T)`` of polynomial matrices.
    It may also be a system as ``linear_system`` takes it in one argument: an object of
    python-control, SciPy or SymPy, or a tuple such as ``(num, den)`` or ``(A, B, C, D)``.

    >>> found = zeros_and_poles(("[(x-1)*(x+y)]", "[(y-2)*(x+y)]"), "x, y")
    >>> found.zeros.regular, found.poles.regular
    (((x - 1, 1),), ((y - 2, 1),))
    """
    read = questions.of_fraction(R, variables, floats, backend)
    names = questions.variables_of(read.question)
    _warn_of_pi(variables, read.question)
    if read.system is not None:
        return rational.with_question(read.question, run(backend, rational.of_system, read.system))
    job = rational.of_fraction if len(read.matrices) == 2 else rational.of_rational_matrix
    found = run(backend, job, *read.matrices, names)
    if len(names) == 1:
        warn_of_close_values(
            read,
            lambda *shaken: _poles_and_zeros(run(backend, job, *shaken, names)),
            *read.matrices,
            found=_poles_and_zeros(found),
        )
    return rational.with_question(read.question, found)


@declared(
    "the steps of Kublanovskaya's linearization",
    '"[x - y; y^2 - 4]" --lead x',
    checks.LINEARIZATION,
    lead=Argument("the leading variable", is_flag=True),
)
def linearize(
    F: object,
    lead: object,
    variables: object = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Linearization:
    """F(λ, μ) = F₁(μ)·[λ^s·I; …; I] for λ = ``lead``, with Kublanovskaya's pencils and points.

    >>> steps = linearize("[x - y; y^2 - 4]", "x")
    >>> steps.F1.tolist(), steps.points
    ([[1, -y], [0, y^2 - 4]], ((-2, -2), (2, 2)))
    """
    question = questions.of_linearization(F, lead, variables, floats)
    return run(backend, linearize_job, *question.inputs, *questions.variables_of(question)[::-1])


def _spectrum(reader: PolynomialReader, question: Question, backend: str) -> Spectrum:
    (matrix,), method = question.inputs, question.options["method"]
    variables = questions.variables_of(question)
    check_option("method", method, SPECTRUM_METHODS)
    if method == "linearization" and len(variables) == 3:
        raise Unsupported('method="linearization" is for two variables; use method="auto"')
    if method == "linearization" and len(variables) == 2:
        return run(backend, linearization.spectrum, matrix, variables)

    def solved(F: Matrix) -> Spectrum:
        return run(backend, spectrum_job, F, Domain(domain_of(F).numbers, variables))

    found = solved(matrix)
    if len(variables) == 1:
        kind = "eigenvalue" if question.command == "spectrum" else "zero"
        warn_of_close_values(
            reader, lambda F: {kind: solved(F).regular}, matrix, found={kind: found.regular}
        )
    return found


def _warn_of_pi(variables: object, question: Question) -> None:
    if variables is None and {"pi", "π"} & {*questions.variables_of(question)}:
        warn(
            "pi is taken for one of the variables, since coefficients must be algebraic numbers; "
            "give variables if that is meant"
        )


def _poles_and_zeros(found: ZerosAndPoles) -> Values:
    return {"pole": found.poles.regular, "zero": found.zeros.regular}
