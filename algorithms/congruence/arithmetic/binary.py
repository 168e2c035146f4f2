"""Binary forms over Z, as 2×2 matrices under similarity."""

from __future__ import annotations

from collections.abc import Iterator

from casbridge.algorithms.integer.deciding import similar_over_integers
from casbridge.algorithms.results import Question, Verdict, answering
from casbridge.backends.plain.integer_matrices import Table
from casbridge.backends.values import Matrix


def similarities(
    backend: str, first: Table, second: Table, certify: bool, signs: tuple[int, ...] = (1, -1)
) -> Iterator[tuple[Matrix, Verdict]]:
    """For each determinant, a mirror R and the verdict whose transform T gives the congruence TR.

    With J = [0 1; -1 0] and det T = 1, TᵀAT = B says that JA·T = T·JB.
    """

    def rotated(gram: Table, sign: int) -> Matrix:
        (a, b), (_, c) = gram
        return Matrix([[sign * b, c], [-a, -sign * b]])

    for sign in signs:
        pair = rotated(first, 1), rotated(second, sign)
        verdict = similar_over_integers(backend, *pair, True, certify)
        question = Question("similar", pair, {"over": "ZZ", "proper": True})
        yield Matrix([[1, 0], [0, sign]]), answering(question, verdict)
