"""Commands for Segre and Petrov types."""

from casbridge._api import spacetime
from casbridge._cli.command import Argument, Command

_TENSOR = "a file, - for standard input, or text such as 'diag(-1, a(t)^2, a(t)^2, a(t)^2)'"
_ASSUME = Argument("assume", "inequalities, such as '0 < a < M, r > 2*M'", "text", "--assume")

COMMANDS = (
    Command(
        "segre-type",
        spacetime.segre_type,
        "the Lorentzian Segre type of a symmetric tensor; with symbols, the generic one",
        [
            Argument("T", f"a tensor with lower indices: {_TENSOR}"),
            Argument("metric", "the metric"),
            _ASSUME,
        ],
    ),
    Command(
        "petrov-type",
        spacetime.petrov_type,
        "the Petrov type of a Weyl tensor",
        [Argument("weyl", "the five Weyl scalars, such as '0 0 1+i 0 0', or the 3×3 matrix Q")],
        generic=True,
    ),
    Command(
        "classify-metric",
        spacetime.classify_metric,
        "the Petrov and Segre types of a spacetime, from its metric",
        [
            Argument("g", f"the metric: {_TENSOR}"),
            Argument(
                "coordinates", "such as 't, r, theta, phi'", "text", "--coordinates", required=True
            ),
            Argument("at", "exact values, such as 'r=3*M, theta=pi/2'", "text", "--at"),
            _ASSUME,
        ],
    ),
)
