"""The one function that decides similarity, over a field or over a ring of integers."""

from __future__ import annotations

from casbridge._input.floats import Floats
from casbridge._input.reader import Reader
from casbridge.algorithms.results import Verdict
from casbridge.algorithms.similarity.similar import similar as similar_over_field
from casbridge.backends.choice import run

__all__ = ["similar"]


def similar(A: object, B: object, *, backend: str = "auto", floats: Floats = None) -> Verdict:
    """Whether A·T = T·B for some invertible T over the field of the entries.

    >>> import casbridge
    >>> A, B = casbridge.matrix("[0 2; 41 0]"), casbridge.matrix("[0 1; 82 0]")
    >>> T = similar(A, B).transform
    >>> A @ T == T @ B
    True
    """
    reader = Reader(floats)
    return run(backend, similar_over_field, reader.square(A, "A"), reader.square(B, "B"))
