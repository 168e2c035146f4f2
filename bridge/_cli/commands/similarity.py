"""Commands for similarity over a field."""

from casbridge._api import similarity
from casbridge._cli.command import MATRIX, Argument, Command

COMMANDS = (
    Command(
        "segre",
        similarity.segre,
        "the Segre characteristic",
        [MATRIX, Argument("metric", "take A as a form relative to this metric", flag="--metric")],
    ),
    Command("jordan", similarity.jordan_form, "the Jordan form", [MATRIX], aliases=["jordan-form"]),
    Command(
        "frobenius",
        similarity.frobenius_form,
        "the rational canonical form",
        [MATRIX],
        aliases=["frobenius-form"],
    ),
    Command(
        "charpoly",
        similarity.charpoly,
        "the characteristic polynomial",
        [MATRIX, Argument("method", "the method", "text", "--method", similarity.CHARPOLY_METHODS)],
    ),
    Command("minpoly", similarity.minpoly, "the minimal polynomial", [MATRIX], generic=True),
    Command(
        "invariant-factors",
        similarity.invariant_factors,
        "the invariant factors",
        [MATRIX],
        generic=True,
    ),
)
