"""The order in which "auto" tries the engines, where the usual one is not the best."""

from collections.abc import Sequence

from casbridge.algorithms.similarity.diagonal import diagonal_blocks, nonzero_entries
from casbridge.backends.running.choice import FASTEST_FIRST
from casbridge.backends.values import Matrix
from casbridge.backends.values.algebraic import field_of
from casbridge.backends.values.matrix import is_rational

_HIGH_DEGREE = 8


def engines_for(matrix: Matrix) -> Sequence[str]:
    """In a number field of high degree, PARI's own arithmetic is far faster than the generic."""
    entries = () if is_rational(matrix) else nonzero_entries(matrix)
    is_high = any(
        field_of(x).depth == 1 and field_of(x).degree > _HIGH_DEGREE for _, _, x in entries
    )
    is_whole = is_high and len(diagonal_blocks(matrix)) == 1
    return ("pari", *FASTEST_FIRST) if is_whole else FASTEST_FIRST
