"""Commands for polynomial and rational matrices."""

from casbridge._api import polynomial
from casbridge._cli.command import MATRIX, SECOND_MATRIX, Argument, Command
from casbridge._input.floats import Floats

_F = Argument(
    "F", "a polynomial matrix: a file, - for standard input, or text such as '[x 1; 0 y]'"
)
_R = Argument("R", "a rational matrix: a file, - for standard input, or text such as '[1/s s]'")
_VARIABLES = Argument(
    "variables", "such as 'x,y'; by default the symbols, sorted", "text", "--variables"
)
_METHOD = Argument("method", "the method", "text", "--method", polynomial.SPECTRUM_METHODS)


def _common_zeros(
    polynomials: list[object],
    variables: object = None,
    method: str = "auto",
    *,
    backend: str = "auto",
    floats: Floats = None,
) -> polynomial.Spectrum:
    """A single argument may hold the whole system, as a file does."""
    system = polynomials[0] if len(polynomials) == 1 else polynomials
    return polynomial.common_zeros(system, variables, method, backend=backend, floats=floats)


def _zeros_and_poles(
    R: object,
    denominator: object = None,
    variables: object = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
) -> polynomial.ZerosAndPoles:
    fraction = R if denominator is None else (R, denominator)
    return polynomial.zeros_and_poles(fraction, variables, backend=backend, floats=floats)


COMMANDS = (
    Command(
        "spectrum",
        polynomial.spectrum,
        "where a matrix in up to three variables loses rank",
        [_F, _VARIABLES, _METHOD],
        plots=True,
    ),
    Command(
        "common-zeros",
        _common_zeros,
        "all solutions of polynomial equations in up to three variables",
        [
            Argument("polynomials", "polynomials, or a file with one on each line", many=True),
            _VARIABLES,
            _METHOD,
        ],
        plots=True,
    ),
    Command(
        "zeros-and-poles",
        _zeros_and_poles,
        "zeros and poles of a rational matrix",
        [
            _R,
            Argument("denominator", "a matrix T, to take R·T⁻¹", flag="--denominator"),
            _VARIABLES,
        ],
        plots=True,
    ),
    Command(
        "linearize",
        polynomial.linearize,
        "the steps of Kublanovskaya's linearization",
        [_F, Argument("lead", "the leading variable", "text", "--lead", required=True), _VARIABLES],
    ),
    Command(
        "eigenvalues",
        polynomial.eigenvalues,
        "finite eigenvalues with their partial multiplicities",
        [_F, _VARIABLES],
    ),
    Command(
        "kronecker",
        polynomial.kronecker,
        "the Kronecker structure of A - xB",
        [MATRIX, SECOND_MATRIX],
    ),
    Command(
        "null-basis", polynomial.null_basis, "a free basis of the null space", [_F, _VARIABLES]
    ),
    Command("delta-w", polynomial.delta_w, "F·W = [delta, 0], W unimodular", [_F, _VARIABLES]),
    Command("nabla-v", polynomial.nabla_v, "F = nabla·V, V without eigenvalues", [_F, _VARIABLES]),
    Command(
        "trapezoidal-form",
        polynomial.trapezoidal_form,
        "the lower trapezoidal form",
        [_F, _VARIABLES],
        aliases=["trapezoidal"],
    ),
    Command(
        "smith-mcmillan", polynomial.smith_mcmillan, "the Smith-McMillan form", [_R, _VARIABLES]
    ),
)
