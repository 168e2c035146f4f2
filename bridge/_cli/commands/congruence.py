"""Commands for congruence."""

from casbridge._api import congruence
from casbridge._cli.command import MATRIX, SECOND_MATRIX, Argument, Command

_KIND = Argument(
    "kind", "star for P*AP (default), transpose for P^T A P", "text", "--kind", congruence.KINDS
)

COMMANDS = (
    Command(
        "congruent",
        congruence.congruent,
        "whether two matrices are congruent",
        [MATRIX, SECOND_MATRIX, _KIND],
    ),
    Command(
        "congruence-form",
        congruence.congruence_form,
        "the canonical form under congruence",
        [MATRIX, _KIND],
    ),
    Command(
        "regularize",
        congruence.regularize,
        "split off the singular part by congruence",
        [MATRIX, _KIND],
    ),
    Command(
        "is-unitoid", congruence.is_unitoid, "whether congruence can diagonalize a matrix", [MATRIX]
    ),
    Command(
        "canonical-angles",
        congruence.canonical_angles,
        "the canonical angles of a unitoid",
        [MATRIX],
        plots=True,
    ),
    Command("cosquare", congruence.cosquare, "the cosquare", [MATRIX, _KIND]),
    Command(
        "toeplitz-parts",
        congruence.toeplitz_parts,
        "the Hermitian H and S with A = H + iS",
        [MATRIX],
    ),
    Command(
        "inertia",
        congruence.inertia,
        "the numbers of positive, negative and zero eigenvalues",
        [Argument("H", "a Hermitian matrix")],
    ),
    Command(
        "sector-test",
        congruence.sector_test,
        "a heuristic that can refute congruence, but never prove it",
        [
            MATRIX,
            SECOND_MATRIX,
            Argument("M", "the last m of the steep lines (default 43)", "integer", "--M"),
            Argument("N", "the last n of the shallow lines (default 20)", "integer", "--N"),
        ],
        is_no=lambda test: not test,
        plots=True,
    ),
)
