"""Commands for similarity over a ring, integer matrices and quadratic forms."""

from casbridge._api import integer
from casbridge._api.similar import similar
from casbridge._cli.command import MATRIX, SECOND_MATRIX, Argument, Command

_PROPER = Argument("proper", "allow only transforms of determinant 1", "switch", "--proper")

COMMANDS = (
    Command(
        "similar",
        similar,
        "whether two matrices are similar",
        [
            MATRIX,
            SECOND_MATRIX,
            Argument("over", "QQ, ZZ or ZZ/m; by default the entries' field", "text", "--over"),
            _PROPER,
            Argument("certify", "do not assume GRH; may be slow", "switch", "--certify"),
        ],
    ),
    Command(
        "integer-canonical-form",
        integer.integer_canonical_form,
        "the canonical form of a 2×2 matrix over Z",
        [MATRIX, _PROPER],
    ),
    Command(
        "integer-classes",
        integer.integer_classes,
        "one 2×2 matrix for each class over Z with a given characteristic polynomial",
        [Argument("polynomial", "a monic quadratic, such as 'x^2-10'", "text"), _PROPER],
    ),
    Command(
        "integer-invariants",
        integer.integer_invariants,
        "the gcds of the minors of A, and the ideals of those of xI - A",
        [MATRIX],
    ),
    Command(
        "intertwiners",
        integer.intertwiners,
        "a Z-basis of the integer S with AS = SB",
        [MATRIX, SECOND_MATRIX],
    ),
    Command(
        "represent",
        integer.represent,
        "integers x and y with ax² + bxy + cy² = n",
        [Argument("form", "a, b and c, as in '1 0 -2'", "text"), Argument("n", "n", "integer")],
    ),
    Command(
        "continued-fraction",
        integer.continued_fraction,
        "the preperiod and the period of (p + √d)/q",
        [Argument(name, "an integer", "integer") for name in "pqd"],
    ),
    Command(
        "smith",
        integer.smith_form,
        "the Smith form over Z or K[x]",
        [MATRIX],
        aliases=["smith-form"],
    ),
)
